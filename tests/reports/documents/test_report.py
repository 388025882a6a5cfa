import dataclasses
import io
import re

import pytest
from pypdf import PdfReader

from acoustics.projects.samples import SAMPLES
from reports.documents import Attachment, ReportError, margins, write_report
from reports.documents.front import front_matter
from tests.building_blocks import example, project_spec
from tests.reports.documents.papers import (
    assert_nothing_clipped_or_overprinted,
    pages_of,
    pdf_of,
    report_of,
    text_of,
)

pytestmark = pytest.mark.once

CHOSEN = ("RR-333 4.2-H1", "RR-337 4.2-H1")
PROJECT_FILE = '{"name": "Tour à l’est"}'.encode()


def project():
    broken = example("RR-333 4.1-H1") | {"name": "Broken", "separating": {"assembly": "GONE"}}
    # Enough pairs for the summary to run over a page, which moves every worksheet.
    more = [example("RR-337 4.2-H5") | {"name": f"Flat {number}"} for number in range(45)]
    return project_spec(*map(example, CHOSEN), broken, *more, design_margin_db=2, notes="Seal the joints.")


@pytest.fixture(scope="module")
def issued():
    """With contents, though it is short."""
    calls = []
    report = report_of(
        project(),
        CHOSEN,
        revision=3,
        issue_note="For permit",
        attachment=Attachment("Tour à.json", PROJECT_FILE),
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(front_matter, "_PAGES_WITHOUT_CONTENTS", 5)
        pdf = pdf_of(report, lambda *call: calls.append(call))
    return pdf, PdfReader(io.BytesIO(pdf), strict=True), calls


def test_the_summary_has_all_pairs_and_says_which_cannot_be_calculated(issued):
    pages = pages_of(issued[0])
    assert "Revision 3, issued by Ada For permit" in pages[0]
    assert "a selection, with worksheets for 2 of 48 room pairs" in pages[0]
    assert re.search("1 Pass 45 Pass within the margin 1 Fail 1 No verdict", pages[0])
    assert "Seal the joints." in pages[0]
    summary = " ".join(pages[:3])
    assert "RR-337 4.2-H1 Simplified ASTC 46 ASTC 47 [1] −1 Fail" in summary
    assert all(f"Flat {number} Simplified ASTC 48" in summary for number in range(45))
    assert "This verdict rests on interpolated data." in summary
    assert re.search("Cannot be calculated.*no assembly “GONE”", summary)
    assert_nothing_clipped_or_overprinted(issued[0])


def test_page_numbers_contents_links_and_bookmarks_agree(issued):
    pdf, reader, _ = issued
    pages = pages_of(pdf)
    starts = [number for number, page in enumerate(pages, 1) if "is required: margin" in page]
    assert (starts, len(pages)) == ([4, 8], 9)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of 9" in page and "Revision 3" in page and "DRAFT" not in page
    assert "Contents Worksheets 1. RR-333 4.2-H1 4 2. RR-337 4.2-H1 8" in pages[0]
    assert "Worksheet 2: RR-337 4.2-H1" in pages[7]

    def links(page):
        targets = (link.get_object()["/Dest"][0].get_object() for link in page.annotations)
        return list(dict.fromkeys(reader.get_page_number(target) + 1 for target in targets))

    assert links(reader.pages[0]) == [4, 8]
    marks = [*reader.outline[:-1], *reader.outline[-1]]
    assert [(mark.title, reader.get_destination_page_number(mark) + 1) for mark in marks] == [
        *[("Overview and summary", 1), ("Worksheets", 4)],
        *zip(CHOSEN, starts, strict=True),
    ]


def test_it_has_what_pdf_a_3_asks_of_a_file(issued):
    pdf, reader, _ = issued
    root, xmp = reader.root_object, reader.xmp_metadata
    assert pdf.startswith(b"%PDF-1.7\n%") and len(reader.trailer["/ID"]) == 2
    assert (xmp.pdfaid_part, xmp.pdfaid_conformance) == ("3", "B")
    assert (xmp.dc_title["x-default"], xmp.dc_creator) == (reader.metadata.title, [reader.metadata.author])
    assert (xmp.pdf_producer, xmp.xmp_creator_tool) == (reader.metadata.producer, reader.metadata.creator)
    (intent,) = root["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1" and intent["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    (file,) = reader.attachment_list
    assert (file.content, file.alternative_name) == (PROJECT_FILE, "Tour à.json")
    assert (file.subtype, file.associated_file_relationship) == ("/application/json", "/Source")
    assert file.modification_date and root["/AF"][0].get_object() == file.pdf_object


def test_every_font_is_embedded_and_the_logo_only_once(issued):
    subsets, images = {}, set()
    for page in issued[1].pages:
        objects = page["/Resources"]["/XObject"]
        forms = [each for each in objects.values() if each["/Subtype"] == "/Form"]
        for resources in (each["/Resources"] for each in (page, *forms)):
            for font in resources["/Font"].values():
                descriptor = font["/DescendantFonts"][0]["/FontDescriptor"]
                data = descriptor["/FontFile3"].get_data()
                assert subsets.setdefault(descriptor["/FontName"], data) == data
        for image in (each for each in objects.values() if each["/Subtype"] == "/Image"):
            assert not image["/Interpolate"].value
            images.add(image.idnum)
        assert all(link.get_object()["/F"] == 4 for link in page.annotations or ())
    assert subsets and len(images) == 1


def test_progress_counts_up_to_its_total(issued):
    assert issued[2] == [(0, 3), (1, 3), (2, 3), (3, 3)]


def test_progress_can_cancel_and_then_nothing_is_written():
    def cancel(done, total):
        if done:
            raise InterruptedError

    out = io.BytesIO()
    with pytest.raises(InterruptedError):
        write_report(report_of(project(), CHOSEN[1:]), out, cancel)
    assert not out.getvalue()


@pytest.mark.parametrize(
    ("name", "words"), [("Broken", "“Broken”.*no assembly “GONE”"), ("Nope", "no room pair “Nope”")]
)
def test_a_worksheet_that_cannot_be_made_is_refused(name, words):
    with pytest.raises(ReportError, match=words):
        pdf_of(report_of(project(), [name]))


def test_a_summary_printed_in_parts_loses_no_pair(monkeypatch):
    monkeypatch.setattr(front_matter, "_SUMMARY_ROWS_AT_ONCE", 2)
    monkeypatch.setattr(margins, "_LINES_AT_ONCE", 2)
    pairs = [example("RR-337 4.2-H1") | {"name": f"Flat {number}"} for number in range(5)]
    pages = pages_of(pdf_of(report_of(project_spec(*pairs), [])))
    assert [re.findall(r"Flat (\d) Simplified", page) for page in pages] == [["0", "1"], ["2", "3"], ["4"]]
    assert all("DRAFT" in page and f"Page {number} of 3" in page for number, page in enumerate(pages, 1))


def test_a_project_without_pairs_says_so():
    report = dataclasses.replace(report_of(project_spec()), author="")
    assert "The project has no room pairs." in text_of(pdf_of(report))


def test_the_summary_leads_with_the_value_that_is_judged_and_its_deduction():
    keys = SAMPLES["iso"].data() | {"requirement": {"quantity": "r_w_ctr", "limit": 45, "deduction_db": 2}}
    pair = keys.pop("room_pairs")[0]
    summary = pages_of(pdf_of(report_of(project_spec(pair, **keys), [])))[0]
    # Annex L: R′w (C; Ctr) = 57 (−1; −7).
    assert "R′w + Ctr 50, less 2 R′w 57 R′w + Ctr 45 [1] +3" in summary


def test_each_part_of_the_summary_is_printed_once(monkeypatch):
    printed, print_template = [], front_matter.print_template

    def counting(name, *rest):
        printed.append(name)
        return print_template(name, *rest)

    monkeypatch.setattr(front_matter, "_SUMMARY_ROWS_AT_ONCE", 1)
    monkeypatch.setattr(front_matter, "print_template", counting)
    pairs = [example("RR-337 4.2-H5") | {"name": name} for name in "ABC"]
    pdf_of(report_of(project_spec(*pairs), ["A"]))
    assert printed.count("front/pages") == 3


def test_the_summary_spells_out_the_warnings_of_pairs_without_a_worksheet():
    pairs = [example("RR-333 4.2-H1") | {"name": name, "level": "2"} for name in "AB"]
    summary = pages_of(pdf_of(report_of(project_spec(*pairs), [])))[0]
    assert summary.count("1 – Level: 2 This verdict rests on interpolated data. Warnings: see note 1.") == 2
    assert summary.count("1. CON200 is measured at") == 1
