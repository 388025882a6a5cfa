import io

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.building.edits import pair_edits
from acoustics.projects.calculation.field_tests_of import tests_of as results_of
from reports.documents.sheets.field_sheet import write_test_sheet
from tests.building_blocks import project_spec
from tests.field_readings import AS_TESTED, FLOOR, IMPACT, ISO_RECORDS, WALL, flat, levels
from tests.reports.documents.papers import assert_nothing_clipped_or_overprinted, pages_of, pdf_of, report_of


def sheet_of(pair, test, **keys):
    report, out = report_of(project_spec(pair | {"field_tests": [test]}, **keys), single=True), io.BytesIO()
    write_test_sheet(report, results_of(report.project.room_pairs[0], report.context)[0], out)
    assert_nothing_clipped_or_overprinted(out.getvalue())
    (page,) = pages_of(out.getvalue())
    return page


def test_the_sheet_gives_the_result_its_limit_and_what_it_is_not():
    page = sheet_of(WALL | AS_TESTED, IMPACT | {"tester": "<b>Zoë</b>"}, requirement="IBC-2021-FIELD")
    for words in (
        "NISR ≥ 69, against at least 45: margin +24 dB or more",
        "AIIC ≥ 68",
        "At the limit of measurement: 3150 Hz.",
        "Tested by: <b>Zoë</b>",
        "This sheet is not an accredited test certificate.",
    ):
        assert words in page


def test_a_report_has_the_sheet_even_without_the_worksheet_and_lists_it_as_a_change():
    report = report_of(project_spec(WALL | {"field_tests": [levels()]}), worksheets=[])
    front, sheet = pages_of(pdf_of(report))
    assert "Field tests: 1 airborne" in front
    assert "NIC 50" in sheet and "Page 2 of 2" in sheet
    (old,), (new,) = project_spec(WALL).room_pairs, report.project.room_pairs
    assert pair_edits(old, new, report.catalog, "metric") == ["Field test 1 (airborne) is added."]


def test_the_longest_sheet_is_one_page():
    name, bands = "Wide Words " * 18, THIRDS_HZ
    position = {
        "source_db": [flat(120, bands) | {125: 60}] * 4,
        "receiving_db": [flat(0, bands), flat(30, bands), flat(70, bands)],
        "receiving_corners_db": [flat(70, bands[:3])],
    }
    test = levels(background=35, bands=bands) | {"positions": [position] * 10, "reverberation_63_s": 1}
    test |= {"tester": name, "reference": name, "notes": "Word\n" * 200, "enclosed": False}
    pair = FLOOR | {"name": name, "source_room": name, "receiving_room": name, "volumes_m3": [300, 9]}
    details = dict.fromkeys(("name", "number", "client", "prepared_by", "checked_by"), name)
    page = sheet_of(pair, test, **ISO_RECORDS, **details, address="Street\n" * 140, requirement="DIN-4109-1")
    assert "more; Flankwise lists them all" in page
