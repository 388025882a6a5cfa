"""The chapter of plans: what they cover, then each storey's drawings with their keys."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from django.utils.safestring import SafeString

from acoustics.projects.building.plan_verdicts import Coverage, Legend, Marked, MarkedPlan, PlacedPair
from acoustics.projects.drawings.plans import plan_svg
from acoustics.projects.drawings.storey import page_windows
from reports.documents.front.summary import PairSummary
from reports.documents.printing import print_template
from reports.documents.report import Report
from reports.press.pages import Printed

# In pixels of a drawing, which is as wide as the page. The most fits on Letter with a heading and some rows.
_WIDTH, _HEIGHT, _MOST_HEIGHT = 820, 380, 760
_ROWS_AT_ONCE = 600


class Figure(NamedTuple):
    """`rows` have each mark with the number of its worksheet."""

    title: str
    drawing: SafeString
    legend: Legend
    rows: list[tuple[Marked, int | None]]
    with_impact: bool


def coverage_of(report: Report, summaries: Sequence[PairSummary]) -> Coverage:
    pairs = (
        PlacedPair(
            each.spec.in_model,
            each.spec.name,
            each.brief,
            qualifiers=(each.qualifier, each.impact.qualifier if each.impact else ""),
        )
        for each in summaries
    )
    return Coverage(report.project.plans, pairs)


def _figures(storey: MarkedPlan, units: str, worksheets: Mapping[str, int]) -> Iterator[Figure]:
    for view in storey.views():
        points = [marked.mark.at for marked in view.marks]
        windows = page_windows(storey.plan, points, _WIDTH, _HEIGHT, _MOST_HEIGHT)
        for number, (window, indices) in enumerate(windows, 1):
            marks = [view.marks[index] for index in indices]
            part = f", part {number} of {len(windows)}" * (len(windows) > 1)
            title = f"{storey.plan.name}: {view.title.lower()}{part}"
            yield Figure(
                title,
                plan_svg(storey.plan, [marked.drawn() for marked in marks], window, _WIDTH, units, title),
                storey.legend(marks),
                [(marked, worksheets.get(marked.name) if marked.pair else None) for marked in marks],
                any(marked.impact for marked in marks),
            )


def print_plans(report: Report, coverage: Coverage, worksheets: Mapping[str, int]) -> Iterator[Printed]:
    """A tall building is printed in several runs, which bounds the memory."""
    runs: list[list[Figure]] = [[]] if coverage.storeys else []
    for storey in coverage.storeys:
        if sum(len(figure.rows) for figure in runs[-1]) > _ROWS_AT_ONCE:
            runs.append([])
        runs[-1] += _figures(storey, report.project.units, worksheets)
    for index, figures in enumerate(runs):
        context = {"coverage": coverage, "figures": figures, "opens": not index}
        yield print_template("front/plans", report, context)
