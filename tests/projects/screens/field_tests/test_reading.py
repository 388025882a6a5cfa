"""Tables as meters and consultants save them, to the rows of the form."""

import pytest

from acoustics.projects.screens.field_tests.intake import found_in, intake
from catalog.reading import read_pasted, read_spectra, write_xlsx
from tests.field_readings import BACKGROUND, METER, RECEIVED, SOURCE, TAPPED, TIMES, table

SHORT = {
    "source_db": "S",
    "receiving_db": "R",
    "source_corners_db": "SC",
    "receiving_corners_db": "RC",
    "background_db": "B",
    "reverberation_s": "T",
    "out": "-",
    "": "?",
}


def roles(taken):
    """Such as "S1 R1 B T": what each row is, with the position of the source."""
    short = ((SHORT.get(row.role, row.role), row.position) for row in taken.rows)
    return " ".join(name + position * (name[0] in "SR") for name, position in short)


def pasted(text, sound="airborne", standard="iso"):
    return intake(found_in(read_pasted(text)), sound, standard)


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Source|Receiving|Background|T", "S1 R1 B T"),
        ("L1 (dB)|L2 (dB)|B2 (dB)|T2 (s)", "S1 R1 B T"),
        ("SOURCE ROOM SPL|Receiver room SPL|Background, receiving room|RT60 receiving room", "S1 R1 B T"),
        ("Senderaum|Empfangsraum|Grundgeräusch|Nachhallzeit", "S1 R1 B T"),
        ("Émission|Réception|Bruit de fond|TR", "S1 R1 B T"),
        ("src_1|src_2|rcv_1|rcv_2|bkg|rt_1|rt_2", "S1 S1 R1 R1 B T T"),
        ("L1 Pos 1|L1 Pos 2|L2 Pos 1|L2 Pos 2|Lb|T20|T30", "S1 S2 R1 R2 B T -"),
        (
            "Source pos 1|Source pos 2|Source pos 3|Receive pos 1|Receive pos 2|Receive pos 3",
            "S1 S1 S1 R1 R1 R1",
        ),
        (
            "Source, speaker A, mic 1|Source, speaker B, mic 1|Receiving LS1 M1|Receiving LS2 M1",
            "S1 S2 R1 R2",
        ),
        ("Source P1 M1|Source P1 M2|Source P2 M1|Receiving, source position 2", "S1 S1 S2 R2"),
        ("Source 1|Source 2|Source average|Receiving|Receiving corrected|D|DnT|R'", "S1 S1 - R1 - -"),
        ("Source|Receiving|Receiving corner 1|Source corner|Kitchen", "S1 R1 RC1 SC1 ?"),
        ("Source LZeq|Source LZFmax|Receiving LAeq|Receiving LZeq|EDT|T30", "S1 - R1 T"),
        ("Tapping pos 1|Tapping pos 2|Tapping pos 3|Background|T", "R1 R2 R3 B T"),
        ("L1|L2|L3|L4|Background", "? ? ? ? B"),
        ("DnT (dB)|R′ (dB)|Shifted reference curve", "dnt -"),
        ("L'nT", "lnt"),
        ("NR|ATL", "nr -"),
    ],
)
def test_headings_say_what_each_line_is(headings, expected, across):
    columns = {
        heading: {band: level - n for band, level in RECEIVED.items()}
        for n, heading in enumerate(headings.split("|"))
    }
    assert roles(pasted(table(columns, across=across))) == expected


def lines(*rows):
    return "\n".join("\t".join(map(str, row.values() if isinstance(row, dict) else row)) for row in rows)


def test_a_heading_merged_over_columns_of_microphones():
    columns = (SOURCE, SOURCE, RECEIVED, RECEIVED, BACKGROUND, TIMES, RECEIVED)
    text = lines(
        ["Test 3: source room Flat 1, receiving room Flat 2"],
        [],
        ["", "Source room", "", "Receiving room", "", "Background", "Reverberation"],
        ["Frequency", "Mic 1", "Mic 2", "Mic 1", "Mic 2", "", "", "Sabins"],
        *([band, *(values[band] for values in columns)] for band in SOURCE),
    )
    assert roles(pasted(text)) == "S1 S1 R1 R1 B T ?"


def test_sections_of_rows_and_columns_that_number_the_positions():
    sections = lines(
        ["", *SOURCE],
        ["Source room"],
        *([name, *SOURCE.values()] for name in ("Mic 1", "Mic 2", "Average")),
        ["Receiving room"],
        *([name, *RECEIVED.values()] for name in ("Mic 1", "Mic 2")),
        ["Background", *BACKGROUND.values()],
    )
    assert roles(pasted(sections)) == "S1 S1 - R1 R1 B"
    rows = [("Source", 1, 1), ("", 2, 1), ("Receiving", 1, 1), ("", "", 2), ("", 2, 1)]
    numbered = lines(["Room", "Speaker", "Mic", *SOURCE], *([*row, *SOURCE.values()] for row in rows))
    assert roles(pasted(numbered)) == "S1 S2 R1 R1 R2"


@pytest.mark.parametrize("across", [False, True])
def test_a_table_for_each_room_under_its_title(across):
    parts = (
        f"{title}\n{table({'Mic 1': values, 'Mic 2': values}, across=across)}"
        for title, values in METER.items()
    )
    assert roles(pasted("\n\n".join(parts))) == "S1 S1 R1 R1 B B T T"


def test_a_file_or_a_sheet_for_each_reading():
    files = {
        "Flat 2 source.csv": SOURCE,
        "RECEIVE_01.CSV": RECEIVED,
        "bkgd.txt": BACKGROUND,
        "831_Data.007.csv": SOURCE,
    }
    found = [
        each
        for name, values in files.items()
        for each in found_in(
            read_spectra(table({"LZeq": values, "LZFmax": values}, ",").encode(), name), name
        )
    ]
    assert roles(intake(found, "airborne", "astm")) == "S1 R1 B ?"
    book = write_xlsx({name: [["Hz", "Pos 1"], *values.items()] for name, values in METER.items()})
    assert (
        roles(intake(found_in(read_spectra(book, "test.xlsx"), "test.xlsx"), "airborne", "iso"))
        == "S1 R1 B T"
    )


@pytest.mark.parametrize("name", ["T2.csv", "Receiving room 4.csv", "Source.csv", "ATL.csv"])
def test_a_files_name_does_not_overrule_its_headings(name):
    columns = {f"{room} pos {n}": METER[room] for room in ("Source", "Receiving") for n in (1, 2, 3)}
    found = found_in(read_spectra(table(columns).encode(), name), name)
    assert roles(intake(found, "airborne", "iso")) == "S1 S1 S1 R1 R1 R1"


def test_a_sheet_for_each_room_with_a_column_for_each_position_of_the_source():
    heads = ["Hz", "Source position 1", "Source position 2"]
    book = write_xlsx(
        {room: [heads, *([b, x, x] for b, x in METER[room].items())] for room in ("Source", "Receiving")}
    )
    assert roles(intake(found_in(read_spectra(book)), "airborne", "iso")) == "S1 S2 R1 R2"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_semicolons_and_decimal_commas_give_the_same_rows(encoding):
    saved = f"Prüfung 7\r\n\r\n{table(METER, ';').replace('.', ',')}\r\n".encode(encoding)
    taken, clean = intake(found_in(read_spectra(saved, "7.csv")), "airborne", "iso"), pasted(table(METER))
    assert [(row.role, row.texts) for row in taken.rows] == [(row.role, row.texts) for row in clean.rows]
    assert clean.rows[3].texts[250] == "1.441"


def test_headings_may_tell_the_sound_and_that_levels_are_averages():
    assert pasted(table({"Li 1": TAPPED[0], "Background": BACKGROUND})).sound == "impact"
    assert pasted(table({"Receiving": RECEIVED})).sound == ""
    assert pasted(table({"Source avg": SOURCE, "Receiving avg": RECEIVED})).averaged
    assert not pasted(table(METER)).averaged


@pytest.mark.parametrize(("heading", "sign"), [("DnT", "≥"), ("L′nT", "≤")])
def test_a_finished_spectrum_keeps_its_limits_of_measurement(heading, sign):
    (row,) = pasted(table({heading: RECEIVED | {3150: f"{sign} 30.6"}})).rows
    assert (row.texts[2500], row.texts[3150]) == ("27.3", f"{sign}30.6")


def test_a_meters_export_gives_its_one_third_octave_leq():
    octaves = {band: SOURCE[band] for band in (125, 250, 500, 1000, 2000, 4000)}
    exports = {
        "Source 1.csv": lines(
            ["1/1 Octave"],
            ["Frequency (Hz)", *octaves],
            ["Overall 1/1 Spectra", *octaves.values()],
            [],
            ["1/3 Octave"],
            ["Frequency (Hz)", *SOURCE],
            *([f"{kind} 1/3 Spectra", *SOURCE.values()] for kind in ("Overall", "Max", "Min")),
        ),
        "2024-04-04_Receiving_001_RTA_3rd_Report.txt": lines(
            ["# Hardware Configuration"],
            ["", "Mic Sensitivity:", "21.3 mV/Pa"],
            [],
            ["# RTA Results"],
            ["", "Band", "[Hz]", *(f"{band}.0" for band in RECEIVED)],
            *(["", kind, "[dB]", *RECEIVED.values()] for kind in ("LZFmax", "LZFmin", "LZF", "LZeq")),
        ),
    }
    found = [
        each for name, text in exports.items() for each in found_in(read_spectra(text.encode(), name), name)
    ]
    assert roles(intake(found, "airborne", "astm")) == "- S1 R1"
