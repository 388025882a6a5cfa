"""Writes a report. Each pair is printed by itself, so that time and memory grow only with the pages."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import BinaryIO

from acoustics.projects.calculation import evaluate
from acoustics.projects.schema import PairSpec
from reports.documents.front.front_matter import front_matter
from reports.documents.front.summary import PairSummary, summarize
from reports.documents.margins import bind_with_margins
from reports.documents.parts import Part, UnderWay, first_pages
from reports.documents.printing import check_pdf_support, page_store, print_template, printers
from reports.documents.report import Report, ReportError
from reports.documents.sheets.field_sheet import print_test_sheet, sheet_title
from reports.documents.sheets.worksheet import worksheet_context
from reports.press.binding import Binder, Bookmark
from reports.press.errors import PdfUnavailableError
from reports.press.pages import Printed

Progress = Callable[[int, int], None]


def write_report(report: Report, out: BinaryIO, progress: Progress | None = None) -> None:
    """Write a PDF/A-3 file. Nothing is written until every page has been made.

    `progress(done, total)` is called before each worksheet and test sheet is awaited and at the end, in the
    caller's thread, and may raise to cancel. Raises PdfUnavailableError or ReportError.
    """
    wanted, tell = set(report.worksheets), progress or (lambda done, total: None)
    pairs = [pair for pair in report.project.room_pairs if pair.name in wanted or not report.single]
    with _threads() as (threads, aside):
        supported = aside.submit(check_pdf_support)
        summaries = [summarize(pair, report.context) for pair in pairs]
        chosen = [summary for summary in summaries if summary.spec.name in wanted]
        _check_chosen(wanted, chosen)
        tests = [test for summary in summaries for test in summary.tests]
        worksheets = [
            Part(each.spec.name, UnderWay(threads.submit(_print_worksheet, report, each.spec)))
            for each in chosen
        ]
        sheets = [
            Part(sheet_title(test), UnderWay(threads.submit(print_test_sheet, report, test)))
            for test in tests
        ]
        # The summary is printed meanwhile; only the contents wait for the worksheets.
        front = None if report.single else aside.submit(front_matter, report, summaries, worksheets, sheets)
        supported.result()
        steps = len(chosen) + len(tests) + 1
        for done, part in enumerate([*worksheets, *sheets]):
            tell(done, steps)
            _ = part.printed.pages
        tell(steps - 1, steps)
        binder = _bind(report, front.result() if front else [], worksheets, sheets, threads)
    tell(steps, steps)
    binder.write(out)


def warm_up() -> None:
    """Clear up old pages and, if Pango is there, start a printer, which takes longer than a worksheet does."""
    page_store().clear_up()
    with contextlib.suppress(PdfUnavailableError, ReportError):
        check_pdf_support()


@contextlib.contextmanager
def _threads() -> Iterator[tuple[Executor, Executor]]:
    """One to wait for each printer, with one more to have the next HTML ready; and one aside from their queue."""
    pools = ThreadPoolExecutor(printers().count + 1, "printing"), ThreadPoolExecutor(1, "front-matter")
    try:
        yield pools
    finally:
        for pool in pools:
            pool.shutdown(cancel_futures=True)
        page_store().clear_up()


def _print_worksheet(report: Report, spec: PairSpec) -> Printed:
    context = worksheet_context(report, evaluate(spec, report.context), on_paper=True)
    return print_template("sheets/worksheet", report, context)


def _check_chosen(wanted: set[str], chosen: Sequence[PairSummary]) -> None:
    if unknown := wanted - {summary.spec.name for summary in chosen}:
        raise ReportError(f"The project has no room pair “{min(unknown)}”.")
    if problems := [summary.problem for summary in chosen if summary.problem]:
        more = f" {len(problems) - 1} more cannot be calculated either." if problems[1:] else ""
        raise ReportError(problems[0] + more)


def _bind(
    report: Report,
    front: Sequence[Part],
    worksheets: Sequence[Part],
    tests: Sequence[Part],
    threads: Executor,
) -> Binder:
    parts = [*front, *worksheets, *tests]
    heads = [part.title for part in front] + [
        f"Worksheet {number}: {part.title}" if front else part.title
        for number, part in enumerate(worksheets, 1)
    ]
    heads += [part.title for part in tests]
    titled = [(head, part.printed.pages) for head, part in zip(heads, parts, strict=True)]
    binder, starts = bind_with_margins(report, titled, threads.map), first_pages(parts, 0)
    binder.worksheet_pages = starts[len(front) : len(front) + len(worksheets)]
    for part, page in zip(front, starts, strict=False):
        if not part.continues:
            binder.bookmarks.append(Bookmark(part.title, page))
    for title, chapter, first in (
        ("Worksheets", worksheets, len(front)),
        ("Field tests", tests, len(parts) - len(tests)),
    ):
        if front and chapter:
            marks = [Bookmark(part.title, page) for part, page in zip(chapter, starts[first:], strict=False)]
            binder.bookmarks.append(Bookmark(title, starts[first], marks))
    if report.attachment:
        description = "The Flankwise project file that this report was calculated from"
        binder.attach(*report.attachment, description, report.date)
    return binder
