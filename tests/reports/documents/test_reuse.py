"""A report made with the pages of an earlier one is, byte for byte, the report made without them."""

import datetime
import re
from dataclasses import replace

import pytest
from django.test import override_settings

from catalog.shipped import shipped_library
from reports.documents import Citation, printing
from reports.documents.report import Confirmation
from reports.documents.sheets import worksheet
from reports.press.printers import OwnPress
from tests.building_blocks import example, project_spec
from tests.reports.documents.papers import firm, pages_of, pdf_of, picture, report_of

STEEL, OTHER = example("RR-337 4.2-H5") | {"name": "A"}, example("RR-333 4.1-H1") | {"name": "B"}
# Only A is built of it.
WALL = shipped_library().assemblies[STEEL["separating"]["assembly"]]


def report(*pairs, project=None, **keys):
    return report_of(project_spec(*(pairs or (STEEL, OTHER)), **project or {}), **keys)


def issued():
    citation = report().context.requirement_record().citation
    day = datetime.date(2026, 5, 6)
    return report(
        date=day, revision=2, issue_note="Permit", confirmations=(Confirmation(citation, "Ada", day),)
    )


def with_corrected_catalog():
    wall = WALL.model_copy(update={"description": "As tested again"})
    library = shipped_library()
    shelf = type(library.assemblies)(
        "assembly", [wall if each is WALL else each for each in library.assemblies]
    )
    return report(catalog=replace(library, assemblies=shelf))


# Each with the worksheets that it must have printed again.
CHANGES = {
    "day and revision": (issued, ""),
    "order": (lambda: report(OTHER, STEEL), ""),
    "pair": (lambda: report(STEEL, OTHER | {"sides_m": [4.4, 2.5]}), "B"),
    "record": (lambda: report(project={"assemblies": [WALL.model_dump() | {"description": "Ours"}]}), "A"),
    "catalog": (with_corrected_catalog, "A"),
    "source": (lambda: report(sources=report().sources | {"RR-337": Citation("Second edition")}), "A"),
    "requirement": (lambda: report(STEEL | {"requirement": {"quantity": "astc", "limit": 55}}, OTHER), "A"),
    "units": (lambda: report(project={"units": "imperial"}), "AB"),
    "logo": (lambda: report(firm=replace(firm(), logo_png=picture(colour="teal"))), "AB"),
    "paper": (lambda: report(firm=firm("a4")), "AB"),
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """The folder of its pages, and the PDF."""
    folder = tmp_path_factory.mktemp("pages")
    with override_settings(PRINTED_PAGES_ROOT=folder):
        return folder, pdf_of(report())


@pytest.fixture
def printed(first, settings, monkeypatch):
    """The names of the pairs whose worksheets are printed, with the first report's pages at hand."""
    settings.PRINTED_PAGES_ROOT, names, print_html = first[0], [], OwnPress.print

    def noting(press, html, paper):
        names.extend(re.findall(r"<h2>([AB])</h2>", html))
        return print_html(press, html, paper)

    monkeypatch.setattr(OwnPress, "print", noting)
    return names


@pytest.mark.parametrize("change", CHANGES)
def test_after_a_change(change, first, printed, settings, tmp_path):
    make, expected = CHANGES[change]
    reusing = pdf_of(make())
    assert "".join(sorted(printed)) == expected
    settings.PRINTED_PAGES_ROOT = tmp_path
    assert reusing == pdf_of(make()) != first[1]


def test_a_revision_shows_nothing_of_the_draft_whose_pages_it_has(printed):
    pages = pages_of(pdf_of(issued()))
    assert not printed
    title_blocks = [page for page in pages if "Room depths" in page or "Room heights" in page]
    assert ["Date: 2026-05-06 Status: Revision 2" in page for page in title_blocks] == [True, True]
    assert not any("DRAFT" in page or "2026-03-04" in page for page in pages)


def test_another_version_prints_afresh(printed, monkeypatch):
    for module in (printing, worksheet):
        monkeypatch.setattr(module, "__version__", "9.9.9")
    assert "Calculated with Flankwise 9.9.9" in " ".join(pages_of(pdf_of(report())))
    assert sorted(printed) == ["A", "B"]


def test_another_press_prints_afresh(first, printed, monkeypatch):
    monkeypatch.setattr(printing.printers()._press, "fingerprint", b"with other fonts")
    assert pdf_of(report()) == first[1]
    assert sorted(printed) == ["A", "B"]
