"""Tables as reports, meters and PDFs have them: the right values, or a refusal that names the cause."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.reading import Position, ReadError, read_pasted, read_spectra, read_tables
from catalog.reading.quantities import Kind, spectrum_quantity
from tests.catalog.reading.samples import (
    OCTAVES,
    STUDS,
    STUDS_RATINGS,
    across,
    down,
    formatted_workbook,
    sample_file,
    text_of,
)

RATED = tuple(STUDS_RATINGS.values())
UNRATED = (None,) * 4
LABELS, VALUES = (" ".join(map(str, numbers)) for numbers in (STUDS, STUDS.values()))
SHORT = VALUES.removesuffix(" 65")


def ratings(result):
    return {each["name"]: tuple(each[key] for key in STUDS_RATINGS) for each in result}


def named(text, **options):
    return {each.name: each.values for each in read_pasted(text, **options).spectra}


def lines(heading, row):
    return "\n".join([heading, *(row(band, value) for band, value in STUDS.items())])


@pytest.mark.parametrize(
    ("file", "expected", "note"),
    [
        ("name-ends-in-number.txt", {"Type 2": (49, None, None, None)}, "“STC rating”"),
        ("rating-before-bands.txt", {"W1": RATED}, "B (“STC”), U (“Test report”)"),
        ("95-percent-heading.txt", {"Specimen TL": RATED}, "C (“95% Confidence”), D (“Deficiencies”)"),
        ("numbered-specimens.txt", {"Wall 1": RATED, "Wall 2": (52, 54, -6, -13)}, ""),
        ("bound-by-format.xlsx", {"R": RATED}, "Lower bounds (≥) at 2000, 2500 Hz"),
        ("lab-table.csv", {"W1": RATED}, "C (“Deficiencies”), D (“95% confidence”)"),
        ("two-halves.csv", {"T.L.": RATED}, "Joined with its higher bands"),
        ("impact-levels.csv", {"Ln (dB)": UNRATED}, "Ln is an impact level"),
        (
            "field-sheet.csv",
            {"LZeq source": UNRATED, "T20 (s)": UNRATED, "DnT": RATED},
            "“T20 (s)” is a reverberation time, not airborne sound insulation",
        ),
        ("zero-for-unmeasured.csv", {"R": (None, 51, -6, -13)}, "beside 57 dB, probably means not measured"),
        ("meter-range.txt", {"Wall": RATED}, "Ignored 6.3, 8, 10,"),
        ("6000-for-6300.csv", {"Model": RATED}, "Ignored 6000, 8000 Hz"),
        ("mass-under-table.xlsx", {"Wall": RATED}, "“Mass: 40” was ignored"),
        ("summary-beside-table.xlsx", {"R": RATED}, "D (“Rw”), E (“51”)"),
        ("quantity-in-label.csv", {"W1": RATED}, "R′ is a field value"),
        ("unrounded-frequencies.csv", {"R": RATED}, ""),
        ("khz-heading.csv", {"R": RATED}, ""),
        ("octave-column.txt", {"R(dB)": RATED}, "column C"),
        ("two-halves.txt", {"T.L.": RATED}, "D (“DEF.”)"),
        ("unnamed-columns.txt", {"Column B": RATED, "Column C": (51, 53, -6, -13)}, ""),
    ],
)
def test_files(rate, file, expected, note):
    result, notes = rate(sample_file(file), "--json")
    assert (ratings(result), len(result)) == (expected, len(expected))
    assert note in notes if note else not notes


def test_json_says_why_a_spectrum_is_not_rated(rate):
    level, _, difference = rate(sample_file("field-sheet.csv"), "--json")[0]
    assert "STC and Rw do not apply" in level["note"]
    assert "not a laboratory’s" in difference["note"]
    assert rate(sample_file("impact-levels.csv"))[0].splitlines()[1].split()[2:] == ["n/a"] * 4


def test_an_improvement_is_rated_only_as_a_lining(rate):
    rows = down(dict.fromkeys(STUDS, 6), ("f", "ΔR (dB)"))
    assert "Rate it as a lining" in rate(rows, "--json")[0][0]["note"]
    assert rate(rows, "--json", "--lining")[0][0]["delta_rw"] == 6


@pytest.mark.parametrize(
    ("changed", "expected"), [({100: 0}, (49, None)), ({500: 0}, (None, None)), ({5000: 0}, (49, 51))]
)
def test_a_zero_among_high_values_withholds_only_the_ratings_that_need_it(rate, changed, expected):
    [result], _ = rate(down(STUDS | changed), "--json")
    assert (result["stc"], result["rw"]) == expected
    assert "probably means not measured" in result["note"]


def test_levels_without_a_heading_are_cautioned(rate):
    assert "fall with frequency" in rate(down({band: 100 - value for band, value in STUDS.items()}))[1]


@pytest.mark.parametrize(
    ("kind", "headings"),
    [
        (Kind.FIELD, "R'|R’ [dB]|DnT|D nT (dB)|D2m,nT|ASTC|R'w|Apparent TL|Flat 2 DnT|ATL|D_nT"),
        (Kind.IMPACT, "Ln|Ln,0|Ln,f|NISPL|Impact sound pressure level|Floor A Ln|Impact"),
        (Kind.FIELD_IMPACT, "L'nT|LnT|L′n (dB)|ANISPL|Impact sound level L'nT|Standardized impact level"),
        (Kind.IMPACT_IMPROVEMENT, "ΔL|∆L (dB)|delta L|?L (dB)|Reduction of impact sound pressure level"),
        (Kind.IMPACT_RATING, "ΔLw|Ln,w|Ln,eq,0,w|Ln,f,w|IIC|ΔIIC"),
        (Kind.FIELD_IMPACT_RATING, "L'nT,w|L′n,w|AIIC|FIIC|NISR"),
        (Kind.LEVEL, "LZeq|LAeq source|Leq|LZFmax|Background|Source room level|SPL"),
        (Kind.TIME, "T20|T30 (s)|RT60|T [s]|Reverberation time|EDT"),
        (Kind.COMPANION, "Deficiencies|C.L.|DEF.|TL uncertainty|95 % CI|STC 49 contour|Reference curve"),
        (Kind.LABORATORY, "R|TL (dB)|Sound reduction index|Dn,f|R, corrected for background noise"),
        (None, "W1|L1|D|LN-200|Wall(s)|Impact-resistant board|Floor, IIC 55|Kiln brick|Wall STC 50|C"),
    ],
)
def test_quantities(kind, headings):
    found = {
        text: quantity and quantity.kind
        for text in headings.split("|")
        for quantity in [spectrum_quantity(text)]
    }
    assert found == dict.fromkeys(found, kind)


@pytest.mark.parametrize(
    ("rows", "kinds"),
    [
        (
            [["f", "L1", "L2", "T", "R"], [125, 95, 60, 1, 35], [160, 95, 58, 1, 37]],
            "LEVEL LEVEL TIME LABORATORY",
        ),
        ([["f", *"ABDER"], [125, *[40] * 5], [160, *[42] * 5]], "- - - - LABORATORY"),
        ([["f of the band and Ln of the floor"], ["125 60"], ["160 62"]], "IMPACT"),
        ([["f", "L1", "L2"], [125, 5, 6], [160, 7, 8]], "- -"),
        ([["Name", "Ln 125 Hz", "Ln 160 Hz"], ["F1", 60, 62]], "IMPACT"),
        ([["Name", "Quantity", 125, 160], ["F1", "R", 40, 42], ["F1", "Ln", 60, 62]], "LABORATORY IMPACT"),
        ([["f", "F1"], ["Hz", "Ln (dB)"], [125, 60], [160, 62]], "IMPACT"),
        ([["Ln (dB)", 125, 160], ["F1", 60, 62]], "IMPACT"),
        ([["Normalized impact sound pressure level"], ["f", "F1"], [125, 60], [160, 62]], "IMPACT"),
        ([["Airborne insulation and impact level"], ["f", "F1"], [125, 40], [160, 42]], "-"),
    ],
)
def test_a_quantity_is_found_wherever_it_is_named(rows, kinds):
    spectra = read_pasted(text_of(rows, ";")).spectra
    assert [each.quantity.kind.name if each.quantity else "-" for each in spectra] == kinds.split()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"Wall {LABELS}\nConcrete 200 {VALUES}", "Concrete 200"),
        (f"Wall {LABELS}\nType 1 {VALUES}\nType 2 {VALUES}", "Type 1|Type 2"),
        (f"{LABELS}\n1 {VALUES}\n2 {VALUES}", "1|2"),
        (f"Wall {LABELS}\nBlock 140 mm {VALUES}\n2x4 studs {VALUES}", "Block 140 mm|2x4 studs"),
        (f"Table 2 {LABELS} Rw C Ctr\nType 7 {VALUES} 51 -6 -13", "Type 7"),
        (f"Test Mass STC {LABELS} Rw (C;Ctr)\nType 7 40 49 {VALUES} 51 (-6;-13)", "Type 7"),
        (f"1/3 octave band {LABELS} Year\nW1 {VALUES} 2019\nDeficiencies 8 4 1", "W1"),
        (f"Hz {LABELS}\nTL {VALUES}\nSTC 49 contour 33 36 39 42", "TL"),
        ("Wall " + " ".join(f"R' {band} Hz" for band in STUDS) + f"\nW1 {VALUES}", "W1"),
        (lines("Hz 100 mm 200 mm", lambda f, v: f"{f} {v} {v}"), "100 mm|200 mm"),
        (lines("Frequency\nTL Confidence Deficiencies", lambda f, v: f"{f} {v} 0.5 0"), "TL"),
        (lines("f R", lambda f, v: f"{f} {v} ± 0.5"), "Pasted spectrum"),
        (f"Hz 40 {LABELS} 6000\nW1 12 {VALUES} 70", "W1"),
        (lines("Frequency (Hz) Wall A Wall B", lambda f, v: f"{f} {v} {v}"), "Wall A|Wall B"),
        (lines("Hz 1 2", lambda f, v: f"{f} {v} {v}"), "1|2"),
        (lines("Frequency Concrete 200 mm", lambda f, v: f"{f} {v}"), "Concrete 200 mm"),
        (lines("Hz  Type 2 bare  Type 2 lined", lambda f, v: f"{f} {v} {v}"), "Type 2 bare|Type 2 lined"),
        (
            lines("Frequency 95 % confidence limit Transmission loss", lambda f, v: f"{f} 1 {v}"),
            "Transmission loss",
        ),
        (lines("Freq Deficiency TL", lambda f, v: f"{f} {'4 ' * (f < 200)}{v}"), "TL"),
        (
            lines(
                "Freq TL Contour Deficiency", lambda f, v: f"{f} {v}{' 40' * (f > 100)}{' 4' * (f == 160)}"
            ),
            "TL",
        ),
        (lines("Freq TL Deficiencies", lambda f, v: f"{f} {v}"), "TL"),
        (lines("f R", lambda f, v: f"{f} {v}{' Rw = 51 dB' * (f == 160)}") + "\nSTC 50\nPage 2 of 3", "R"),
        (lines("f R", lambda f, v: f"{f} {v}") + "\nRw C Ctr\n51 -6 -13", "R"),
        (lines("f (kHz) R", lambda f, v: f"{f / 1000} {v}".replace(".", ",")), "R"),
        (lines("Hz octave third", lambda f, v: f"{f} {'33 ' * (f in OCTAVES)}{v}"), "third"),
    ],
    ids=lambda value: value[:30],
)
def test_text_with_only_spaces(text, names):
    assert named(text) == dict.fromkeys(names.split("|"), STUDS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Wall {LABELS}\nType 2 {VALUES}", "Row 2: The row has a number before its first band"),
        (f"Wall {LABELS}\nW1 {VALUES} 49", "they could start at “19” or at “25”"),
        (f"Wall {LABELS}\nType 2 {SHORT}", "Row 2: “2” may be part of the row’s name"),
        (f"Wall {LABELS} STC\nType 12 {VALUES}", "does not give its own rating"),
        (f"Wall {LABELS} STC\nW1 {'40 ' * 400}", "far more numbers"),
        (f"Wall STC {LABELS}\nW1 49 {SHORT}", "Row 2: A value is missing"),
        (f"Wall {LABELS}\nW1 {VALUES.replace('47', '4O')}", "Row 2: “4O” is not a number"),
        (
            lines("Hz TL CL DEF", lambda f, v: f"{f} {v} 0.4" if f != 500 else "500 0.4 2"),
            "Row 9: A value is missing",
        ),
        (lines("Hz LZeq behind wall R", lambda f, v: f"{f} 60 {v}"), "cannot be matched"),
    ],
    ids=lambda value: value[:30],
)
def test_text_whose_numbers_are_not_all_accounted_for(text, message):
    with pytest.raises(ReadError, match=re.escape(message)):
        read_pasted(text)


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(
    st.sampled_from(["W1", "Type 2", "Wall 12", "Block 140", "Slab 200", "3", "A 1 2", "Type 2 lined"]),
    st.lists(st.sampled_from([("STC", 49), ("Rw", 51), ("Mass", 40), ("No.", 7)]), max_size=2, unique=True),
    st.lists(st.sampled_from([("STC", 49), ("Ctr", -13), ("Page", 31), ("", 49)]), max_size=2, unique=True),
)
def test_no_number_around_a_row_shifts_its_bands(name, before, after):
    columns = [("Specimen", name), *before, *STUDS.items(), *after]
    with suppress(ReadError):
        assert read_pasted(text_of(zip(*columns, strict=True), " ")).only().values == STUDS


@pytest.mark.parametrize(
    "rows",
    [
        down({6.3: -999, 8: "under"} | STUDS | {6000: 60, 25000: 3}),
        across({25000: 1, 6000: 2} | dict(reversed(STUDS.items())) | {32: 9}),
        across({f"TL ({band} Hz)": value for band, value in STUDS.items()}),
        down({1000 * 2 ** (n / 3): value for n, value in enumerate(STUDS.values(), -10)}),
        [["Frequency", "W1"], ["kHz", "dB"], *((band / 1000, value) for band, value in STUDS.items())],
        [["f / kHz", *(band / 1000 for band in STUDS)], ["W1", *STUDS.values()]],
        [*across(STUDS), ["", "Rw", "C", "Ctr", "Area"], ["", 51, -6, -13, 10]],
        [
            ["f", "", "W1"],
            *((band, "", value) for band, value in STUDS.items()),
            ["", "Rw", 51],
            ["", "C", -6],
        ],
        [["f", "W1", "Summary", "Value"], *((*item, f"Fact {n}", n) for n, item in enumerate(STUDS.items()))],
        [["f", "Remark", "W1"], *((band, f"Note {band}", value) for band, value in STUDS.items())],
        [["f", "R", "Rw", "Mass", "R'max"], *((*item, 51, 40, 80) for item in STUDS.items())],
    ],
    ids=[
        "meter",
        "falling",
        "quantity",
        "base two",
        "kHz below",
        "kHz across",
        "ratings below",
        "ratings in the column",
        "long summary",
        "remarks before",
        "ratings in every row",
    ],
)
def test_other_labels_and_other_numbers(rows):
    assert list(named(text_of(rows, ";")).values()) == [STUDS]


def test_pairs_beyond_the_bands_are_left_out():
    assert read_pasted("6.3: 9; 125: 38; 6000: 70").only().values == {125: 38}


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (16, '0" ft"', "16 ft"),
        (12.55, "0.0\\'", "12.55'"),
        (150, '# ?/?\\"', '150"'),
        (5200, '#,##0\\ "mm"', "5200 mm"),
        (5200, '0.0," m"', "5.2 m"),
        (3.8, 'General" m"', "3.8 m"),
        (3.8, "0.0\\ [$m-409]", "3.8 m"),
        (69, "\\≥0", "≥69"),
        (69, '[>=60]">"0;0', ">69"),
        (59, '[>=60]">"0;0', "59"),
        (-2, '+0" dB";[Red]\\-0" dB"', "-2 dB"),
        (-2, "0_);(0)", "-2"),
        (0, '0;-0;"n/a"', "0"),
        (1250, "0.00E+00", "1250"),
        (1250, '#" "##0', "1250"),
        ("16", '@" ft"', "16 ft"),
        ("16", '0" ft"', "16"),
    ],
)
def test_a_number_keeps_what_its_format_shows(value, code, text):
    assert read_tables(formatted_workbook([[(value, code)]])).sheets[0].rows[1][1].checked_text() == text


@pytest.mark.parametrize(("code", "message"), [('"≤"0', "upper bound"), ('0"\'-"0\\"', "splits its number")])
def test_a_format_that_cannot_be_used_is_refused(code, message):
    with pytest.raises(ReadError, match=f"row 9, column B: .*{message}"):
        read_spectra(formatted_workbook(down(STUDS | {500: (60, code)})))


@pytest.mark.parametrize(
    ("text", "corrections", "names"),
    [
        (f"Wall {LABELS}\nType 2 {VALUES}", {Position(row=2): "from-2"}, "Type 2"),
        (f"Wall {LABELS}\nW1 {VALUES} 49", {Position(row=2): "from-1"}, "W1"),
        (f"Wall {LABELS}\nW1 {VALUES}\nW2 {SHORT}", {Position(row=3): "out"}, "W1"),
        (lines("Hz A B", lambda f, v: f"{f} {v}{' 3' * (f < 200)}"), {Position(column=3): "out"}, "A"),
        (lines("Hz;A;B", lambda f, v: f"{f};x{v};{v}"), {Position(column=2): "out"}, "B"),
        (lines("Hz;Contour", lambda f, v: f"{f};{v}"), {Position(column=2): "values"}, "Contour"),
        (lines("Hz;W1", lambda f, v: f"{f};{v}") + "\n1200;4", {Position(row=20): "out"}, "W1"),
        (lines("Wall;Party\nHz;A", lambda f, v: f"{f};{v}"), {Position(row=1): "name"}, "Party"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_corrections(text, corrections, names):
    assert named(text, corrections=corrections) == {names: STUDS}


def test_a_row_can_be_declared_to_be_the_bands():
    text = "Band no.;17;18;19\nx;50;63;80\nW1;20;22;24"
    with pytest.raises(ReadError, match="No frequency bands"):
        read_pasted(text)
    assert named(text, corrections={Position(row=2): "bands"}) == {"W1": {50: 20, 63: 22, 80: 24}}
    with pytest.raises(ReadError, match="Row 1: No cell here names a band"):
        read_pasted(text, corrections={Position(row=1): "bands"})


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(
    st.sampled_from(["two-halves.txt", "two-halves.csv", "rating-before-bands.txt", "meter-range.txt"]),
    st.dictionaries(
        st.builds(Position, row=st.integers(1, 4)) | st.builds(Position, column=st.integers(1, 9)),
        st.sampled_from(["bands", "values", "name", "out", "from-1", "from-9"]),
        max_size=4,
    ),
)
def test_any_corrections_give_spectra_or_a_read_error(file, corrections):
    with suppress(ReadError):
        assert any(each.values for each in read_spectra(sample_file(file), file, corrections).spectra)


def test_a_rating_that_nearly_agrees_does_not_excuse_a_number_in_the_name():
    heading = "Specimen 100 125 160 200 250 315 400 500 630 800 1000 1250 1600 2000 2500 3150 4000 5000 STC"
    with pytest.raises(ReadError, match="may be part of the row’s name"):
        read_pasted(f"{heading}\nWall 2 36 37 38 39 41 43 45 47 49 51 53 55 57 58 59 60 61 51")


@pytest.mark.parametrize(
    ("title", "kind"),
    [
        ("Apparent sound reduction index R' according to ISO 16283-1", Kind.FIELD),
        ("Field test: DnT,w (C; Ctr)", Kind.FIELD),
        ("Sound reduction index R, to be compared with R'", None),
    ],
)
def test_a_title_may_say_that_the_values_are_from_the_field(title, kind):
    (found,) = read_pasted(lines(f"{title}\nHz\tdB", "{}\t{}".format)).spectra
    assert (found.quantity and found.quantity.kind) is kind
