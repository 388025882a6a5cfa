"""The first page of a report."""

import io
import re

import pytest
from pypdf import PdfReader

from acoustics.engine.working.notes import UNREVIEWED
from acoustics.projects.calculation import evaluate
from acoustics.projects.storage.summaries import summary
from reports.documents.front import front_matter
from tests.building_blocks import example, project_spec
from tests.reports.documents.papers import (
    assert_nothing_clipped_or_overprinted,
    filled_parts,
    firm,
    pages_of,
    pdf_of,
    report_of,
    starter,
)

pytestmark = pytest.mark.once

# RR-337 gives ASTC 46 and 48 for these.
H1, H5 = example("RR-337 4.2-H1"), example("RR-337 4.2-H5")


def front_of(*pairs, **keys):
    return " ".join(pages_of(pdf_of(report_of(project_spec(*pairs), [], **keys))))


def test_it_says_what_was_checked_how_it_came_out_and_what_that_rests_on():
    page = front_of(
        H1 | {"name": "Close"},
        H5 | {"name": "Far off", "requirement": {"name": "Client’s wish", "limit": 55}},
        starter("tower-vertical"),
        starter("wood-horizontal"),
        example("RR-337 4.2-V2"),
    )
    for words in (
        "5 room pairs: 3 walls, 2 floors. Airborne sound is judged for 5, and impact sound for 1.",
        "Impact sound is not checked for 1 floor with a limit for it: RR-337 4.2-V2.",
        "Failing, the worst first: Far off (airborne −7 dB); Close (airborne −1 dB).",
        "1 room pair passes only provided that",
        "1 room pair passes by a route that is for design only.",
        "(NBC 2020, 5.8.1.1), for 4 room pairs: ASTC ≥ 47 (required, in the building).",
        "For floors: IIC ≥ 55 (recommended,",
        "Measured data, in 3 room pairs:",
        "Estimates, not tested, in 2 room pairs: WF-CON200 ±3 dB",
        "Floor covering: The finished floor reaches IIC 55",
    ):
        assert words in page
    # An own target has no edition.
    assert page.count("The edition is not confirmed yet.") == 1 and "Contents" not in page


def test_an_impact_limit_is_called_required_for_floors_only():
    wall, floor = (
        starter(f"calcium-silicate-{way}", requirement="ADE-NEW") for way in ("horizontal", "vertical")
    )
    page = front_of(wall, floor)
    assert "For floors: L′nT,w ≤ 62 dB (required, in the building). It is also applied to 1 other" in page
    assert page.count("Impact sound: required") == page.count("Impact sound: by the limit for floors") == 1


def test_it_counts_the_readings_of_a_model_that_are_not_reviewed():
    def read(name, reviewed):
        return H5 | {
            "name": name,
            "separating": H5["separating"] | {"assumed": "Open.", "reviewed": reviewed},
        }

    page = front_of(read("A", False), read("B", False), read("C", True), H1)
    assert "not reviewed, in 2 room pairs" in page and "reviewed by the author, in 1 room pair" in page


def test_the_summary_counts_warnings_as_the_table_does():
    report = report_of(project_spec(starter("tower-vertical", sides_m=[30, 4])), [])
    stored = summary(evaluate(report.project.room_pairs[0], report.context))
    page = " ".join(pages_of(pdf_of(report)))
    airborne, impact = stored["warning_count"], stored["impact"]["warning_count"]
    assert airborne and f"{stored['weakest_path']} {airborne} –" in page
    assert impact and f"{stored['impact']['weakest_path']} {impact} This" in page


@pytest.mark.parametrize(
    ("scope", "ending", "words"),
    [
        ("worst", ", worst cases", "the worst verdict"),
        ("selection", ", a selection", "need not be the worst"),
    ],
)
def test_the_title_says_how_the_worksheets_were_chosen(scope, ending, words):
    pdf = pdf_of(report_of(project_spec(H1, H5), [], scope=scope))
    assert PdfReader(io.BytesIO(pdf)).metadata.title == f"Test project: airborne sound insulation{ending}"
    assert f"between rooms: {ending[2:]}" in pages_of(pdf)[0] and words in pages_of(pdf)[0]


@pytest.mark.parametrize(("count", "paper"), [(12, "letter"), (14, "a4"), (17, "a4")])
def test_a_summary_that_runs_over_leaves_no_page_nearly_empty(count, paper):
    pairs = [H5 | {"name": f"Flat {number}", "level": "2"} for number in range(count)]
    pdf = pdf_of(report_of(project_spec(*pairs), [], firm=firm(paper)))
    assert min(filled_parts(pdf)) > 0.2
    assert_nothing_clipped_or_overprinted(pdf)


@pytest.mark.parametrize(
    ("key", "note_lines", "second_page"),
    [("calcium-silicate-vertical", 28, "Summary of all"), ("tower-vertical", 33, "Rests on")],
)
def test_what_is_specified_does_not_go_to_the_second_page_alone(key, note_lines, second_page):
    report = report_of(project_spec(starter(key)), [], revision=1, issue_note="Note\n" * note_lines)
    assert pages_of(pdf_of(report))[1].startswith(second_page)


def test_with_many_failing_pairs_it_stays_a_page_and_the_contents_lead_to_the_summary(monkeypatch):
    monkeypatch.setattr(front_matter, "_ENTRIES_BEFORE_SUMMARY", 0)
    monkeypatch.setattr(front_matter, "_PAGES_WITHOUT_CONTENTS", 0)
    pairs = [H1 | {"name": f"Flat {number} and its neighbour"} for number in range(60)]
    first, second, *_ = pages_of(pdf_of(report_of(project_spec(*pairs), [pairs[0]["name"]])))
    more = int(re.search(r"and (\d+) more", first)[1])
    assert first.count("(airborne −1 dB)") + more == 60
    assert "Summary of all room pairs 2" in first and second.startswith("Summary of all room pairs")


def test_a_caveat_that_many_pairs_have_is_spelled_out_once():
    read = H5 | {"separating": H5["separating"] | {"assumed": "Open."}}
    page = front_of(*(read | {"name": name} for name in "ABCD"), H1)
    assert page.count(UNREVIEWED) == 1 and f"Caveat A. {UNREVIEWED}" in page
    assert page.count("See caveat A.") == 4
