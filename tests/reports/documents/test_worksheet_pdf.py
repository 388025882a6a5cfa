import io
import re

import pytest
from pypdf import PdfReader

from acoustics.projects.samples import SAMPLES
from tests.building_blocks import example, project_spec
from tests.reports.documents.odd_pairs import OWN_RECORDS, iso_detailed, twelve_junctions, with_alternatives
from tests.reports.documents.papers import (
    assert_nothing_clipped_or_overprinted,
    filled_parts,
    firm,
    lines_of,
    pages_of,
    pdf_of,
    report_of,
    text_of,
    worksheet_pdf,
)

SAMPLE_PAIRS = [
    (spec, pair) for spec in (each.spec() for each in SAMPLES.values()) for pair in spec.room_pairs
]
PARTICULARS = {"number": "24-117", "client": "Harbourfront Homes", "address": "120 Water Street\nHalifax"}
# The longest of each kind; A4 is narrower, and so has more lines that wrap.
ALSO_ON_A4 = (
    "RR-333 4.2-H2",
    "RR-337 4.2-H5",
    "RR-337 4.2-V2",
    "Annex L heavy, detailed",
    "Annex L heavy, simplified",
)
ON_PAPER = [
    pytest.param(project, pair, paper, id=f"{pair.name}, {paper}")
    for project, pair in SAMPLE_PAIRS
    for paper in (("letter", "a4") if pair.name in ALSO_ON_A4 else ("letter",))
]


@pytest.mark.parametrize(("project", "pair", "paper"), ON_PAPER)
def test_each_worked_example_fits_its_pages(project, pair, paper):
    placed = pair.model_copy(update={"level": "3", "source_room": "Living room", "receiving_room": "Bedroom"})
    project = project.model_copy(update={**PARTICULARS, "room_pairs": (placed,)})
    pdf = pdf_of(report_of(project, single=True, firm=firm(paper)))
    pages = pages_of(pdf)
    if pair.impact:
        assert min(filled_parts(pdf)) > 0.25
    elif pair.method == "simplified":
        assert len(pages) == 2
    else:
        assert len(pages) == 4 and pages[3].startswith("Appendix: all bands")
    for number, page in enumerate(pages, 1):
        assert "DRAFT" in page and f"Page {number} of {len(pages)}" in page and pair.name in page
    # A page that continues the table starts with its head and a whole block.
    assert re.match(
        r"(Calculation .{60,140} base 10\. )?Quantity ISO symbol .{20,70} (Separating|Junction \d:|Result)",
        pages[1],
    )
    size = PdfReader(io.BytesIO(pdf)).pages[0].mediabox
    assert (round(size.width), round(size.height)) == {"letter": (612, 792), "a4": (595, 842)}[paper]
    assert_nothing_clipped_or_overprinted(pdf)


def test_the_simplified_sheet_has_the_values_of_rr_333_example_4_1_h2():
    pdf = worksheet_pdf(example("RR-333 4.1-H2"))
    text = text_of(pdf)
    paths = re.findall(r"10 lg\(12\.5/[\d.]+\) (\d+)", text)
    assert paths == ["73", "71", "71", "72", "72", "72", "71", "70", "70", "72", "72", "72"]
    for words in (
        "ASTC 57 Pass",
        "NBC 2020, 5.8.1.1",
        "Gypsum concrete topping",
        "460/300 = 1.53",
        "Measured by the National Research Council Canada.",
        "applied to ASTC by analogy",
        "Northfield Acoustics",
        "2026-03-04",
        "Prepared by Ada",
        "Seal",
    ):
        assert words in text


def test_the_detailed_sheet_has_the_rows_of_rr_333_example_4_2_h1():
    pdf = worksheet_pdf(example("RR-333 4.2-H1"))
    pages = pages_of(pdf)
    for row in (
        "125 250 500 1000 2000 4000 STC",
        "41 49 55 62 69 75 59",
        "0.324 0.250 0.240 0.170 0.093 0.060",
        "0.799",
        "42 51 58 65 72 78 61",
        "15.3 15.7 16.3 17.0 17.9 18.9",
        "This verdict rests on interpolated data.",
        "Contour, ASTC 57",
    ):
        assert row in " ".join(pages[:3])
    *apparent, rating = map(
        int, re.search(r"ATL of all paths .*? 1\.1((?: \d+){7})", text_of(pdf))[1].split()
    )
    # The method reproduces NRC's ATL to 1 dB (docs/validation.md).
    assert apparent == pytest.approx([39, 47, 54, 62, 69, 76], abs=1) and rating == 57
    assert "125 160 200 250 315 400 500 630 800 1000 1250 1600 2000 2500 3150 4000 STC" in pages[3]


def test_iso_in_octaves_with_unequal_rooms_fits_its_pages():
    pair = iso_detailed(bands="octave", waterhouse=True, depths_m=[2.5, 3.2], requirement="ADE-NEW")
    pdf = worksheet_pdf(pair, **OWN_RECORDS)
    text, pages = text_of(pdf), pages_of(pdf)
    assert "Waterhouse correction of the source room" in text and "STC" not in text
    assert pages[3].startswith("Appendix") and "63 125 250 500 1000 2000 4000 Rating" in pages[3]
    assert_nothing_clipped_or_overprinted(pdf)


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_unequal_rooms_in_feet_fit_three_pages(paper):
    pdf = worksheet_pdf(
        example("RR-333 4.2-H2") | {"depths_m": [3.3, 5.1]}, paper, units="imperial", **PARTICULARS
    )
    text = text_of(pdf)
    assert pages_of(pdf)[3].startswith("Appendix")
    assert any("Laboratory TL of D" in page and "Direct TL in situ" in page for page in pages_of(pdf))
    assert all(
        row in text for row in ("Laboratory TL of F1 and f1", "TL in situ of F1 R", "TL in situ of f1 R")
    )


def test_the_longest_texts_and_twelve_junctions_break_nothing():
    name = ("Suite 1204 to the neighbour’s living room " + "x" * 200)[:200]
    notes = ("Seal every joint. " * 400 + "\n" + "y" * 2700 + " THE END").strip()
    pair = twelve_junctions("iso", name=name, level="L" * 200, notes=notes)
    details = {"name": "Harbour " * 25, "client": "c" * 200, "address": "Street\n" * 140, "units": "imperial"}
    pdf = worksheet_pdf(pair, "a4", **OWN_RECORDS, **details)
    text = text_of(pdf)
    assert text.count("Seal every joint.") >= 399 and "THE END" in text
    assert all(f"Junction {number}:" in text for number in range(1, 13))
    assert "No path is counted here." in text and "Signature and date" in text
    assert_nothing_clipped_or_overprinted(pdf)


def test_users_text_stays_text():
    name = '<img src="file:///x"> "}</style>\\A & (ü) ../{{ 7 }}'
    project = project_spec(example("RR-337 4.2-H1") | {"name": name, "notes": "<b>bold</b>"}, name=name)
    pdf = pdf_of(report_of(project))
    pages, reader = pages_of(pdf), PdfReader(io.BytesIO(pdf))
    assert all(name in page for page in pages)
    assert "<b>bold</b>" in pages[-1]
    assert reader.outline[-1][0].title == name
    assert reader.metadata.title.startswith(name)
    assert reader.xmp_metadata.dc_title["x-default"] == reader.metadata.title
    single = report_of(project, single=True)
    assert re.fullmatch(r"\w[\w .()-]+ - DRAFT\.pdf", single.file_name)


def test_a_file_name_is_short_enough_in_any_script():
    project = project_spec(example("RR-337 4.2-H1") | {"name": "室" * 200}, name="/" * 5)
    assert report_of(project, single=True, revision=3).file_name == "室" * 26 + " - Revision 3.pdf"


def test_the_shipped_font_has_our_signs_and_a_character_that_no_font_has_is_marked():
    signs = "η Σ α Δ ′ − ≥ ² ³ × Жя ệ ğ"
    # No font has a character that Unicode has not assigned.
    pdf = worksheet_pdf(example("RR-337 4.2-H1") | {"notes": f"{signs} \U000e0fff\U00050000"})
    assert signs in text_of(pdf)
    assert "□ stands for a character that no font on the server has." in text_of(pdf)
    fonts = PdfReader(io.BytesIO(pdf)).pages[0]["/Resources"]["/Font"].values()
    assert all("+Inter" in font["/BaseFont"] for font in fonts)


def test_alternatives_marked_for_the_report_get_a_page():
    pdf = worksheet_pdf(with_alternatives())
    page = next(page for page in pages_of(pdf) if "Comparison of alternatives" in page)
    assert "ASTC 57 58 (+1) 46 (−11) –" in lines_of(pdf)
    assert "With a topping" in page and "Cannot be calculated." in page and "different methods" in page
    assert "Kept to myself" not in text_of(pdf)
    assert_nothing_clipped_or_overprinted(pdf)
