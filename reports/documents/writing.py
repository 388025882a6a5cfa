"""Writes a report. Each pair is printed by itself, so that time and memory grow only with the pages."""

import contextlib
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from acoustics.projects.calculation import evaluate
from reports.documents.field_sheet import print_test_sheet, sheet_title
from reports.documents.plans import coverage_of, print_plans
from reports.documents.printing import (
    PdfUnavailableError,
    Printed,
    check_pdf_support,
    print_sample,
    print_template,
)
from reports.documents.report import Report, ReportError
from reports.documents.specifications import pairs_alike, strictest
from reports.documents.summary import PairSummary, flag_numbers, requirement_numbers, summarize, tally
from reports.documents.worksheet import worksheet_context

if TYPE_CHECKING:
    from reports.documents.binding import Binder

Progress = Callable[[int, int], None]
_SUMMARY_ROWS_AT_ONCE = 250
_MARGINS_AT_ONCE = 200


class _Part(NamedTuple):
    """`title` stands in the running head. A part that `continues` the one before gets no bookmark."""

    title: str
    printed: Printed
    continues: bool = False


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
        worksheets.append(_Part(summary.spec.name, print_template("worksheet", report, context)))
    for done, test in enumerate(tests, len(chosen)):
        tell(done, steps)
        sheets.append(_Part(sheet_title(test), print_test_sheet(report, test)))
    tell(steps - 1, steps)
    front = [] if report.single else _front_matter(report, summaries, worksheets, sheets)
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


def _starts(parts: Sequence[_Part], first: int) -> list[int]:
    """The page on which each part starts, and the one after the last."""
    return list(accumulate((part.printed.page_count for part in parts), initial=first))


def _front_matter(
    report: Report, summaries: Sequence[PairSummary], worksheets: Sequence[_Part], tests: Sequence[_Part]
) -> list[_Part]:
    """The summary names worksheets by number, not by page, so that a long one is laid out only once."""
    numbers = {part.title: number for number, part in enumerate(worksheets, 1)}
    requirements, flags = requirement_numbers(summaries), flag_numbers(summaries, numbers)
    demands = {summary.spec.name: summary.demands for summary in summaries if summary.demands}
    coverage = coverage_of(report, summaries)
    context = {
        "coverage": coverage,
        "pair_count": len(summaries),
        "test_count": len(tests),
        "failed_tests": sum(test.verdict.outcome == "fail" for each in summaries for test in each.tests),
        "with_impact": any(summary.impact for summary in summaries),
        "unchecked": sum(bool(summary.unchecked) for summary in summaries),
        "demands": demands,
        "strictest": strictest(demands),
        "demands_alike": pairs_alike(demands),
        "tally": tally(summaries),
        "qualified": sum(
            bool(summary.caveats or (summary.impact and summary.impact.caveats)) for summary in summaries
        ),
        "requirements": requirements,
        "flags": flags,
    }
    cover = _Part("", print_template("cover", report, context))
    parts = []
    for start in range(0, len(summaries) or 1, _SUMMARY_ROWS_AT_ONCE):
        end = start + _SUMMARY_ROWS_AT_ONCE
        rows = [
            (
                summary,
                summary.requirement and requirements[summary.requirement],
                number := numbers.get(summary.spec.name),
                [] if number else sorted({flags[text] for text in summary.flags}),
            )
            for summary in summaries[start:end]
        ]
        shown = {"rows": rows, "continues": start > 0, "ends": end >= len(summaries)}
        parts.append(_Part("Summary", print_template("summary", report, context | shown), start > 0))
    plans = print_plans(report, coverage, numbers)
    parts += [_Part("Plans", printed, index > 0) for index, printed in enumerate(plans)]
    return [cover, _contents(report, context, cover.printed.page_count, parts, worksheets, tests), *parts]


def _contents(
    report: Report,
    context: dict[str, Any],
    pages_before: int,
    chapters: Sequence[_Part],
    worksheets: Sequence[_Part],
    tests: Sequence[_Part],
) -> _Part:
    """It names pages that follow it, so it is printed again if it is longer than was assumed."""
    length = 1
    while True:
        starts = _starts([*chapters, *worksheets, *tests], pages_before + length + 1)
        listed = list(
            zip((part.title for part in (*worksheets, *tests)), starts[len(chapters) :], strict=False)
        )
        pages = {
            "summary_page": starts[0],
            "plans_page": next(
                (page for part, page in zip(chapters, starts, strict=False) if part.title == "Plans"), None
            ),
            "pages": listed[: len(worksheets)],
            "tests": listed[len(worksheets) :],
        }
        printed = print_template("contents", report, context | pages)
        if printed.page_count == length:
            return _Part("Contents", printed)
        length = printed.page_count


def _bind(
    report: Report, front: Sequence[_Part], worksheets: Sequence[_Part], tests: Sequence[_Part]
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
    starts = _starts(parts, 0)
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
