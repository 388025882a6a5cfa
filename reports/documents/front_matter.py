"""The pages before the first worksheet: title, overview, contents and summary, which run on, and then the plans."""

from collections.abc import Sequence
from typing import Any

from reports.documents.overview import overview_of
from reports.documents.parts import Part, first_pages
from reports.documents.plans import coverage_of, print_plans
from reports.documents.printing import print_template
from reports.documents.report import Report
from reports.documents.requirements import cited_requirements
from reports.documents.specifications import pairs_alike, strictest
from reports.documents.summary import PairSummary, tally, warning_numbers

_TEMPLATE = "front/pages"
_SUMMARY_ROWS_AT_ONCE = 250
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


def front_matter(
    report: Report, summaries: Sequence[PairSummary], worksheets: Sequence[Part], tests: Sequence[Part]
) -> list[Part]:
    """The summary names worksheets by number, not by page, so that a long one is laid out only once."""
    numbers = {part.title: number for number, part in enumerate(worksheets, 1)}
    cited, warnings = cited_requirements(report, summaries), warning_numbers(summaries, numbers)
    requirements, coverage = list(cited.values()), coverage_of(report, summaries)
    context = {
        "pair_count": len(summaries),
        "with_impact": any(pair.impact for pair in summaries),
        "tally": tally(summaries),
        "overview": overview_of(summaries),
        "coverage": coverage,
        "requirements": requirements[:_REQUIREMENTS_IN_OVERVIEW],
        "more_requirements": len(requirements[_REQUIREMENTS_IN_OVERVIEW:]),
        "requirements_to_explain": [
            each for each in requirements if each.remarks or each.number > _REQUIREMENTS_IN_OVERVIEW
        ],
        "specified": _specifications(summaries, numbers),
        "warnings": warnings,
    }
    rows = [
        (
            pair,
            pair.requirement and cited[pair.requirement].number,
            number := numbers.get(pair.spec.name),
            [] if number else sorted({warnings[text] for text in pair.warnings}),
        )
        for pair in summaries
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
