from django.db.models.fields.json import KT
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from acoustics.projects import access, storage
from acoustics.projects.building.from_model.current import waiting_model
from acoustics.projects.building.from_model.reviewing import count_open
from acoustics.projects.building.plan_verdicts import SOUNDS, Coverage, PlacedPair
from acoustics.projects.models import Project
from acoustics.projects.storage.summaries import SUMMARY_FIELDS

from ..tabs import ids_in, render_tab
from .shown import shown_views


def _placed_pairs(project: Project) -> list[PlacedPair]:
    rows = project.pairs.values("pk", "name", *SUMMARY_FIELDS, in_model=KT("values__in_model"))
    return [
        PlacedPair(row["in_model"], row["name"], row, reverse("projects:pair", args=[row["pk"]]))
        for row in rows
    ]


def _chosen(request: HttpRequest, coverage: Coverage) -> tuple[int, int | None]:
    """The storey's index, and the number of the mark whose pair is asked for. At first, one with a failure."""
    wanted, storeys = ids_in(request.GET.getlist("pair")), coverage.storeys
    for index, storey in enumerate(storeys):
        for marked in storey.marks:
            if marked.pair and marked.pair.brief["pk"] in wanted:
                return index, marked.number
    asked = [number - 1 for number in ids_in(request.GET.getlist("storey")) if 0 < number <= len(storeys)]
    first = min(range(len(storeys)), key=lambda at: (not storeys[at].counts["fail"], not storeys[at].marks))
    return (asked[0] if asked else first), None


def show_plans(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    shared = {"tab": "plans", "waiting": waiting_model(project)}
    if not (plans := storage.stored_plans(project)):
        return render_tab(request, project, "plans/none.html", shared)
    coverage = Coverage(plans, _placed_pairs(project))
    index, number = _chosen(request, coverage)
    sound = asked if (asked := request.GET.get("sound", "")) in SOUNDS else "both"
    context = shared | {
        "coverage": coverage,
        "storeys": [(storey.plan.name, storey.counts) for storey in coverage.storeys],
        "storey_number": index + 1,
        "storey_name": plans[index].name,
        "views": list(shown_views(coverage.storeys[index], project.units, sound)),
        "to_review": count_open(project),
        "sounds": SOUNDS,
        "sound": sound,
        "chosen_mark": number,
        "not_found": "pair" in request.GET and number is None,
    }
    return render_tab(request, project, "plans/page.html", context)
