"""A laboratory's own table, with its other quantities and its own headings."""

import pytest

from catalog.exchange.importing import Upload, plan_import
from catalog.exchange.layout import ASSEMBLIES, JUNCTIONS, LININGS
from tests.catalog.reading.samples import STUDS, across, down, formatted_workbook, sample_file, text_of

pytestmark = pytest.mark.django_db


def planned(data, layout=ASSEMBLIES, columns=None):
    defaults = {"source": "Lab"} | ({"structure": "heavy"} if layout is ASSEMBLIES else {})
    content = data if isinstance(data, bytes) else text_of(data, "\t").encode()
    return plan_import(layout, Upload(content, "lab", defaults, columns or {}))


def only_record(plan):
    assert not plan.errors
    [entry] = plan.new
    return entry.row.to_record()


@pytest.mark.parametrize(
    ("data", "layout", "note"),
    [
        (
            sample_file("field-rating.csv"),
            ASSEMBLIES,
            "R′w is a field value with flanking, not the laboratory’s",
        ),
        (sample_file("astc.csv"), ASSEMBLIES, "ASTC is a field value with flanking"),
        (sample_file("impact-improvement.csv"), ASSEMBLIES, "ΔLw is an impact rating, which is not used"),
        *(
            ([["code", "mass", heading], ["W1", 300, 48]], ASSEMBLIES, note)
            for heading, note in {
                "R’w (dB)": "R′w is",
                "R′w (C; Ctr)": "R′w is",
                "Rw'": "R′w is",
                "DnT,w + Ctr": "DnT,w is",
                "FSTC": "ASTC is",
                "Rw + Ctr": "adaptation term added",
                "R' 125 Hz": "R′ is",
                "Dn,e 125": "not a transmission loss",
                "L'n,w": "impact rating in a building",
                "AIIC": "impact rating in a building",
                "L'nT 125": "impact level in a building",
                "Ln,w + CI": "adaptation term added",
            }.items()
        ),
        ([["code", "mass", "ΔR'w"], ["L1", 30, 8]], LININGS, "field"),
        ([["code", "mass", "IIC"], ["L1", 30, 8]], LININGS, "impact rating"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_field_or_impact_rating_is_named_and_never_taken_or_suggested(data, layout, note):
    plan = planned(data, layout)
    assert note in plan.notes[0]
    assert not any("Did you mean" in str(error) for error in plan.errors)
    assert not any(
        {"rw", "stc", "delta_rw", "125", "ln_w", "iic", "ln_125"} & entry.after.keys() for entry in plan.new
    )


@pytest.mark.parametrize(
    ("data", "notes"),
    [
        (sample_file("lab-table.csv"), ["“Deficiencies” was left out", "“95% confidence” was left out"]),
        (sample_file("meter-range.csv"), ["“6.3”, “8” were left out"]),
        (sample_file("frequenz.csv"), []),
        (across(STUDS | {6000: 70}), ["“6000” was left out"]),
        (down(STUDS, ("Fréquence [Hz]", "W1")), []),
        (down(STUDS, ("1/3 octave band centre frequency, Hz", "W1")), []),
        (down({band / 1000: value for band, value in STUDS.items()}, ("f (kHz)", "W1")), []),
        (
            [["Hz", "L'n", "W1", "T20", "DnT"], *((f, 60, v, 1, v) for f, v in STUDS.items())],
            ["L′n is", "DnT is"],
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_only_the_specimen_becomes_a_record(data, notes):
    plan = planned(data)
    record = only_record(plan)
    assert (record.code, record.tl_db) == ("W1", STUDS)
    assert all(note in " ".join(plan.notes) for note in notes)


def test_a_code_may_look_like_a_quantity():
    assert only_record(planned([["code", "stc", "mass"], ["T20", 50, 300]])).code == "T20"


def test_a_total_is_refused_for_what_it_is():
    [error] = planned([["code", "stc"], ["A", 50], ["B", 52], ["Total", 102], ["-----"]]).errors
    assert "Row 4, column A: “Total” looks like a total" in str(error)


def test_two_halves_are_refused_for_what_they_are():
    assert any("second table" in error.cause for error in planned(sample_file("two-halves.csv")).errors)


@pytest.mark.parametrize(
    "data",
    [
        sample_file("rw-with-terms.csv"),
        [["code", "mass", "Rw"], ["W1", 300, "51(−1; −5) dB"]],
        [["code", "mass", "Rw (C, Ctr) [dB]"], ["W1", 300, "51 (-1,-5)"]],
    ],
    ids=["heading", "cell", "commas"],
)
def test_rw_with_its_terms(data):
    record = only_record(planned(data))
    assert (record.rw, record.c, record.ctr) == (51, -1, -5)


def test_terms_in_two_places_are_refused():
    [error] = planned([["code", "mass", "Rw", "C"], ["W1", 300, "51 (-1;-5)", -2]]).errors
    assert "c is also given in row 2, column C" in error.cause


def test_a_junctions_path_with_its_terms():
    heading = ["code", "kind", "lab area", "lab length", "Ff Rw (C;Ctr)", "Fd_rw", "Df_rw"]
    record = only_record(planned([heading, ["J1", "wall-floor", 10, 4, "51 (-1;-5)", 60, 60]], JUNCTIONS))
    assert (record.paths["Ff"].rw, record.paths["Ff"].ctr) == (51, -5)


def test_a_cells_own_unit_must_be_its_columns():
    def with_mass(code):
        return planned(formatted_workbook([["code", "stc", "mass"], ["W1", (50, '0" dB"'), (62, code)]]))

    assert only_record(with_mass('0" kg/m²"')).mass_kg_m2 == 62
    assert "The unit of “62 psf” cannot be read" in with_mass('0" psf"').errors[0].cause


def test_zeros_for_unmeasured_bands_are_pointed_out():
    assert "probably means not measured" in planned(across(STUDS | {4000: 0, 5000: 0})).new[0].notes[0]


def test_the_user_says_what_a_column_is():
    rows = [["Mark", "Load (kg/m2)", "Class", "stc"], ["W1", 300, 50, 12]]
    refused = planned(rows)
    assert (len(refused.errors), [each.key for each in refused.headings]) == (1, ["", "", "", "stc"])
    record = only_record(planned(rows, columns={1: "code", 2: "mass_kg_m2", 3: "stc"}))
    assert (record.code, record.mass_kg_m2, record.stc) == ("W1", 300, 50)
    assert "The unit “kg/m2”" in planned(rows, columns={1: "code", 2: "thickness_mm"}).errors[0].cause
