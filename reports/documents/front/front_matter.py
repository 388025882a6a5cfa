"""The pages before the first worksheet: title, overview, contents and summary, which run on, and then the plans."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from reports.documents.front.overview import overview_of
from reports.documents.front.plans import coverage_of, print_plans
from reports.documents.front.requirements import cited_requirements
from reports.documents.front.summary import PairSummary, caveat_letters, tally, warning_numbers, with_letters
from reports.documents.parts import Part, first_pages
from reports.documents.printing import print_template
from reports.documents.report import Report
from reports.documents.sheets.specifications import pairs_alike, strictest

_TEMPLATE = "front/pages"
_SUMMARY_ROWS_AT_ONCE = 250
_LINES_ON_LAST_PAGE = 11
# A report needs contents if more pages than this follow its summary.
_PAGES_WITHOUT_CONTENTS = 20
# Contents of more entries fill enough of a page for the summary to start on the next.
_ENTRIES_BEFORE_SUMMARY = 40
# The overview has room for so many; the others follow the summary.
_REQUIREMENTS_IN_OVERVIEW, _PRODUCTS_IN_OVERVIEW = 3, 5


def _specifications(summaries: Sequence[PairSummary], numbers: dict[str, int]) -> dict[str, Any]:
    demands = {pair.spec.name: pair.demands for pair in summaries if pair.demands}
    products = strictest(demands)
    cut_short = len(products) > _PRODUCTS_IN_OVERVIEW
    return {
        "pair_count": len(demands),
        "first": products[:_PRODUCTS_IN_OVERVIEW],
        "all": products if cut_short else [],
        # A single pair's are on its worksheet.
        "alike": pairs_alike(demands)
        if len(demands) > 1 or demands.keys() - numbers.keys() or cut_short
        else [],
    }


def _held(summaries: Sequence[PairSummary], groups: Sequence[Any], remark_count: int) -> dict[str, int]:
    """How many of the last rows and groups of specifications stay together, so that no page is left nearly empty.

    A count above their number says that even all of them are too few, and hold on to what comes before.
    """

    def needed(heights: Sequence[int], lines: int) -> int:
        return bisect_left(list(accumulate(reversed(heights), initial=0)), lines)

    of_groups = [1 + len(demands) for demands, _ in groups]
    of_rows = [
        1 + bool(pair.place or pair.caveats) + len(pair.caveats) // 2 + 2 * bool(pair.impact)
        for pair in summaries
    ]
    left = _LINES_ON_LAST_PAGE - sum(of_groups) - remark_count
    return {"groups": needed(of_groups, _LINES_ON_LAST_PAGE), "rows": needed(of_rows, left)}


def front_matter(
    report: Report, summaries: Sequence[PairSummary], worksheets: Sequence[Part], tests: Sequence[Part]
) -> list[Part]:
    """The summary names worksheets by number, not by page, so that a long one is laid out only once."""
    numbers = {part.title: number for number, part in enumerate(worksheets, 1)}
    cited, warnings = cited_requirements(report, summaries), warning_numbers(summaries, numbers)
    requirements, coverage = list(cited.values()), coverage_of(report, summaries)
    context: dict[str, Any] = {
        "pair_count": len(summaries),
        "with_impact": any(pair.impact for pair in summaries),
        "tally": tally(summaries),
        "overview": overview_of(summaries, report.unlike_the_model),
        "coverage": coverage,
        "requirements": requirements[:_REQUIREMENTS_IN_OVERVIEW],
        "more_requirements": len(requirements[_REQUIREMENTS_IN_OVERVIEW:]),
        "requirements_to_explain": [
            each for each in requirements if each.remarks or each.number > _REQUIREMENTS_IN_OVERVIEW
        ],
        "specified": _specifications(summaries, numbers),
        "warnings": warnings,
    }
    letters = context["caveat_letters"] = caveat_letters(summaries)
    lines = [with_letters(pair, letters) for pair in summaries]
    context["held"] = _held(lines, context["specified"]["alike"], len(warnings) + len(requirements))
    rows = [
        (
            pair,
            pair.requirement and cited[pair.requirement].number,
            number := numbers.get(pair.spec.name),
            [] if number else sorted({warnings[text] for text in pair.warnings}),
        )
        for pair in lines
    ]
    runs = [
        {"rows": rows[start:end], "continues": start > 0, "ends": end >= len(rows)}
        for start in range(0, len(rows), _SUMMARY_ROWS_AT_ONCE)
        for end in [start + _SUMMARY_ROWS_AT_ONCE]
    ]
    first = runs.pop(0) if runs and len(worksheets) + len(tests) <= _ENTRIES_BEFORE_SUMMARY else {}
    chapters = [
        Part("Summary", print_template(_TEMPLATE, report, context | run), bool(run["continues"]))
        for run in runs
    ]
    plans = print_plans(report, coverage, numbers)
    chapters += [Part("Plans", printed, index > 0) for index, printed in enumerate(plans)]
    return [_opening(report, context | first | {"opens": True}, chapters, worksheets, tests), *chapters]


def _opening(
    report: Report,
    context: dict[str, Any],
    chapters: Sequence[Part],
    worksheets: Sequence[Part],
    tests: Sequence[Part],
) -> Part:
    """Its contents name pages that follow it, so it is printed again if its length is not what was assumed."""
    title = "Overview and summary" if "rows" in context else "Overview"
    following = [*chapters, *worksheets, *tests]
    if first_pages(following, 0)[-1] <= _PAGES_WITHOUT_CONTENTS:
        return Part(title, print_template(_TEMPLATE, report, context))
    length = 2 + (len(following) + 2 * len(context.get("rows", ()))) // 60
    while True:
        entries = list(zip(following, first_pages(following, length + 1), strict=False))
        contents = {
            "chapters": [(part, page) for part, page in entries[: len(chapters)] if not part.continues],
            "worksheets": entries[len(chapters) :][: len(worksheets)],
            "tests": entries[len(chapters) + len(worksheets) :],
        }
        printed = print_template(_TEMPLATE, report, context | {"contents": contents})
        if printed.page_count == length:
            return Part(title, printed)
        length = printed.page_count
