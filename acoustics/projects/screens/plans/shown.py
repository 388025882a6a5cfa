"""A storey's drawings and lists, as templates/projects/plans/storey.html takes them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.safestring import SafeString

from acoustics.projects.building.plan_verdicts import Coverage, Legend, Marked, MarkedPlan, PlacedPair
from acoustics.projects.drawings.plans import plan_svg
from acoustics.projects.drawings.storey import whole_window
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.plans import PlanSpec

# What a laptop leaves beside the list.
WIDTH, HEIGHT = 820, 410


class Shown(NamedTuple):
    title: str
    marks: list[Marked]
    drawing: SafeString
    legend: Legend
    bases: list[str]
    with_impact: bool


def _bases(marks: Iterable[Marked]) -> list[str]:
    """What the verdicts rest on, said once for the list."""
    briefs = (
        brief
        for each in marks
        if each.pair
        for brief in (each.pair.brief, each.pair.brief["impact"])
        if brief
    )
    lines = (
        line for brief in briefs for line in brief["conditions"].splitlines() if "provided that" not in line
    )
    return list(dict.fromkeys(line.replace("This verdict rests", "Some verdicts rest") for line in lines))


def shown_views(storey: MarkedPlan, units: str, sound: str = "both") -> Iterator[Shown]:
    """`sound` bears only on a view that has both."""
    plan, window = storey.plan, whole_window(storey.plan, WIDTH, HEIGHT)
    for view in storey.views():
        shown = sound if view.with_impact else "both"
        marks = [marked for marked in view.marks if marked.tones(shown)]
        drawn = [marked.drawn(shown) for marked in marks]
        drawing = plan_svg(plan, drawn, window, WIDTH, units, f"{plan.name}: {view.title}")
        yield Shown(view.title, marks, drawing, storey.legend(marks, shown), _bases(marks), view.with_impact)


def unsaved_plans(
    plans: Sequence[PlanSpec], pairs: Iterable[tuple[PairSpec, dict[str, Any]]], units: str
) -> dict[str, Any]:
    """The context of templates/projects/plans/unsaved.html, for pairs with their summaries. Nothing is a link."""
    coverage = Coverage(plans, (PlacedPair(spec.in_model, spec.name, brief) for spec, brief in pairs))
    storeys = [storey for storey in coverage.storeys if storey.marks]
    return {
        "coverage": coverage,
        "storeys": [
            (storey.plan.name, storey.counts, list(shown_views(storey, units))) for storey in storeys
        ],
    }
