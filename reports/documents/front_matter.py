"""The pages of a report that come before its first worksheet."""

from collections.abc import Sequence
from typing import Any

from reports.documents.parts import Part, first_pages
from reports.documents.plans import coverage_of, print_plans
from reports.documents.printing import print_template
from reports.documents.report import Report
from reports.documents.specifications import pairs_alike, strictest
from reports.documents.summary import PairSummary, flag_numbers, requirement_numbers, tally

_SUMMARY_ROWS_AT_ONCE = 250


def front_matter(
    report: Report, summaries: Sequence[PairSummary], worksheets: Sequence[Part], tests: Sequence[Part]
) -> list[Part]:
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
    cover = Part("", print_template("cover", report, context))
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
        parts.append(Part("Summary", print_template("summary", report, context | shown), start > 0))
    plans = print_plans(report, coverage, numbers)
    parts += [Part("Plans", printed, index > 0) for index, printed in enumerate(plans)]
    return [cover, _contents(report, context, cover.printed.page_count, parts, worksheets, tests), *parts]


def _contents(
    report: Report,
    context: dict[str, Any],
    pages_before: int,
    chapters: Sequence[Part],
    worksheets: Sequence[Part],
    tests: Sequence[Part],
) -> Part:
    """It names pages that follow it, so it is printed again if it is longer than was assumed."""
    length = 1
    while True:
        starts = first_pages([*chapters, *worksheets, *tests], pages_before + length + 1)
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
            return Part("Contents", printed)
        length = printed.page_count
