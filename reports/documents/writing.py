"""Writes a report. Each pair is printed by itself, so that time and memory grow only with the pages."""

import contextlib
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, BinaryIO

from acoustics.projects.calculation import evaluate
from reports.documents.field_sheet import print_test_sheet, sheet_title
from reports.documents.front_matter import front_matter
from reports.documents.parts import Part, first_pages
from reports.documents.printing import (
    PdfUnavailableError,
    check_pdf_support,
    print_sample,
    print_template,
)
from reports.documents.report import Report, ReportError
from reports.documents.summary import PairSummary, summarize
from reports.documents.worksheet import worksheet_context

if TYPE_CHECKING:
    from reports.documents.binding import Binder

Progress = Callable[[int, int], None]
_MARGINS_AT_ONCE = 200


def write_report(report: Report, out: BinaryIO, progress: Progress | None = None) -> None:
    """Write a PDF/A-3 file. Nothing is written until every page has been made.

    `progress(done, total)` is called before each worksheet and test sheet and at the end, and may raise to cancel.
    Raises PdfUnavailableError or ReportError.
    """
    check_pdf_support()
    wanted = set(report.worksheets)
    pairs = [pair for pair in report.project.room_pairs if pair.name in wanted or not report.single]
    summaries = [summarize(pair, report.context) for pair in pairs]
    chosen = [summary for summary in summaries if summary.spec.name in wanted]
    _check_chosen(wanted, chosen)
    tests = [test for summary in summaries for test in summary.tests]
    tell, steps = progress or (lambda done, total: None), len(chosen) + len(tests) + 1
    worksheets, sheets = [], []
    for done, summary in enumerate(chosen):
        tell(done, steps)
        context = worksheet_context(report, evaluate(summary.spec, report.context), on_paper=True)
        worksheets.append(Part(summary.spec.name, print_template("worksheet", report, context)))
    for done, test in enumerate(tests, len(chosen)):
        tell(done, steps)
        sheets.append(Part(sheet_title(test), print_test_sheet(report, test)))
    tell(steps - 1, steps)
    front = [] if report.single else front_matter(report, summaries, worksheets, sheets)
    binder = _bind(report, front, worksheets, sheets)
    tell(steps, steps)
    binder.write(out)


def warm_up() -> None:
    """Load the libraries and fonts, which takes longer than a worksheet does. Without Pango, do nothing."""
    with contextlib.suppress(PdfUnavailableError):
        from reports.documents.binding import Binder

        Binder().add(print_sample().pdf)


def _check_chosen(wanted: set[str], chosen: Sequence[PairSummary]) -> None:
    if unknown := wanted - {summary.spec.name for summary in chosen}:
        raise ReportError(f"The project has no room pair “{min(unknown)}”.")
    if problems := [summary.problem for summary in chosen if summary.problem]:
        more = f" {len(problems) - 1} more cannot be calculated either." if problems[1:] else ""
        raise ReportError(problems[0] + more)


def _bind(
    report: Report, front: Sequence[Part], worksheets: Sequence[Part], tests: Sequence[Part]
) -> "Binder":
    from reports.documents.binding import Binder  # pypdf is slow to import

    binder, parts = Binder(), [*front, *worksheets, *tests]
    for part in parts:
        binder.add(part.printed.pdf)
    heads = [part.title for part in front] + [
        f"Worksheet {number}: {part.title}" if front else part.title
        for number, part in enumerate(worksheets, 1)
    ]
    heads += [part.title for part in tests]
    titles = [head for head, part in zip(heads, parts, strict=True) for _ in range(part.printed.page_count)]
    for start in range(0, len(titles), _MARGINS_AT_ONCE):
        pages = list(enumerate(titles[start : start + _MARGINS_AT_ONCE], start + 1))
        binder.overlay(
            print_template("margins", report, {"pages": pages, "page_count": len(titles)}).pdf, start
        )
    starts = first_pages(parts, 0)
    binder.worksheet_pages = starts[len(front) : len(front) + len(worksheets)]
    for part, page in zip(front, starts, strict=False):
        if not part.continues:
            binder.bookmark(part.title or "Cover", page)
    for title, chapter, first in (
        ("Worksheets", worksheets, len(front)),
        ("Field tests", tests, len(parts) - len(tests)),
    ):
        if front and chapter:
            parent = binder.bookmark(title, starts[first])
            for part, page in zip(chapter, starts[first:], strict=False):
                binder.bookmark(part.title, page, parent)
    if report.attachment:
        binder.attach(report.attachment, report.date)
    return binder
