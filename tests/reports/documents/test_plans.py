import io
import re

import pytest
from django.core.management import call_command
from pypdf import PdfReader

from acoustics.projects.schema.project_file import write_project
from reports.documents.front import front_matter, plans
from tests.projects.drawings.rows_of_rooms import planned_project
from tests.reports.documents.papers import (
    assert_nothing_clipped_or_overprinted,
    filled_parts,
    firm,
    pages_of,
    pdf_of,
    report_of,
    text_of,
)

pytestmark = pytest.mark.once
WALL = "Wall 2A2 2A3"


@pytest.fixture(scope="module", params=["letter", "a4"])
def pdf(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(front_matter, "_PAGES_WITHOUT_CONTENTS", 0)
        return pdf_of(report_of(planned_project(), [WALL], firm=firm(request.param)))


def chapter(pdf):
    """By the running head, the numbers of its pages from 0."""
    return [number for number, page in enumerate(pages_of(pdf)) if re.search(r"Plans Page \d+ of", page)]


def test_the_chapter_says_what_is_checked_and_what_is_not(pdf):
    pages = pages_of(pdf)
    text = " ".join(pages[number] for number in chapter(pdf))
    assert "5 are checked for airborne sound, and 2 are not." in pages[0]
    for words in (
        "shows 4 walls and 3 floors to be judged. 5 are checked for airborne sound, and 2 are not.",
        "Room “Attic” gave no geometry.",
        "It was left out by the author. Level 1: 1. The project no longer has its room pair. Level 1: 2.",
        "1 1A1 and 1A2 Not checked. It was left out by the author.",
        "1 Wall 2A1 2A2 ASTC 45 margin −2 dB Fail, with a caveat –",
        "2 Wall 2A2 2A3 ASTC 58 margin +11 dB Pass, with a caveat 1",
    ):
        assert words in text
    text = re.sub(r" margin \S+ dB", "", text)
    assert re.search(r"3 Floor 1A1 2A1 ASTC \d+ Pass IIC \d+ Meets the recommendation, provided that…", text)
    assert re.search(r"4 Floor 1A2 2A2 ASTC \d+ Pass Not checked", text)


def test_it_follows_the_summary_in_contents_and_bookmarks(pdf):
    reader, numbers = PdfReader(io.BytesIO(pdf), strict=True), chapter(pdf)
    marks = {item.title: reader.get_destination_page_number(item) for item in reader.outline[:3]}
    assert list(marks) == ["Overview and summary", "Plans", "Worksheets"]
    assert (marks["Plans"], marks["Worksheets"]) == (numbers[0], numbers[-1] + 1)
    assert f"Plans {numbers[0] + 1} Worksheets 1. {WALL} {numbers[-1] + 2}" in pages_of(pdf)[0]


def test_its_pages_are_filled_with_vectors_in_embedded_fonts(pdf):
    assert_nothing_clipped_or_overprinted(pdf)
    reader, filled = PdfReader(io.BytesIO(pdf)), filled_parts(pdf)
    for number in chapter(pdf):
        resources = reader.pages[number]["/Resources"]
        assert filled[number] > 0.3
        assert not list(reader.pages[number].images)
        for font in resources["/Font"].values():
            assert "/FontFile3" in font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]


def test_a_chapter_printed_in_runs_opens_once_and_loses_no_storey(monkeypatch):
    monkeypatch.setattr(plans, "_ROWS_AT_ONCE", 1)
    text = text_of(pdf_of(report_of(planned_project(), [])))
    assert [
        text.count(words)
        for words in ("Each storey has its own numbers", "Level 1: walls", "Level 2: floors")
    ] == [1, 1, 1]


def test_a_single_worksheet_has_no_plans():
    assert "tower.ifc" not in text_of(pdf_of(report_of(planned_project(), [WALL], single=True)))


def test_the_command_prints_the_plans_even_of_one_pair(catalog, tmp_path):
    spec = planned_project()
    (tmp_path / "a.json").write_bytes(
        write_project(spec.model_copy(update={"room_pairs": spec.room_pairs[:1]}))
    )
    call_command("calculate", tmp_path / "a.json", "--pdf", tmp_path / "a.pdf", stdout=io.StringIO())
    assert "1 is checked for airborne sound, and 6 are not." in text_of((tmp_path / "a.pdf").read_bytes())
