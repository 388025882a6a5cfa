"""The first step: which rooms form a dwelling, and by what their walls and floors are judged."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import Current, save_answers
from acoustics.projects.drawings.dwellings import dwellings_svg
from acoustics.projects.drawings.storey import DWELLING_TINTS, USE_TINTS, whole_window
from acoustics.projects.ifc.answers import Answers, label_of
from acoustics.projects.ifc.building import ModelError
from acoustics.projects.ifc.proposals.dwellings import propose_rooms
from acoustics.projects.ifc.storey_plans import plans_of
from acoustics.projects.schema.plans import USES
from acoustics.projects.storage.locking import ConflictError
from catalog.validation import InvalidInputError

from .dwellings_form import DwellingsForm, proposed_settings
from .steps import CHANGED_MEANWHILE, about_the_model, render_step

_WIDTH, _HEIGHT = 900, 350
_TAGS = {"common": "Corridor", "shaft": "Shaft", "other": "Other", "outdoors": "Outdoors"}


@about_the_model
def ask_dwellings(request: HttpRequest, current: Current) -> HttpResponse:
    project = current.upload.project
    context, proposal = storage.context_of(project), propose_rooms(current.building, current.answers.rooms)
    try:
        start = proposed_settings(current.answers, context)
    except InvalidInputError as error:
        messages.error(request, f"Choose the project’s requirement first. {error.problems[0].message}")
        return redirect("projects:settings", project.pk)
    start = start.model_copy(update={"rooms": current.answers.rooms | proposal.rooms})
    data = request.POST if request.method == "POST" else None
    form = DwellingsForm(data, current.building, start, context, project.units)
    if "recount" in request.POST:
        return render(request, "projects/model/dwellings_counts.html", {"form": form})
    stamp, status = request.POST.get("stamp", current.stamp), 200 if data is None else 422
    if form.is_valid():
        try:
            save_answers(project, stamp, **form.changes)
        except ConflictError:
            form.add_error(None, CHANGED_MEANWHILE)
            stamp, status = current.stamp, 409
        else:
            return redirect("projects:model-types", project.pk)
    shown = _rooms_shown(current, form, project.units) | {
        "form": form,
        "stamp": stamp,
        "basis": proposal.basis,
    }
    return render_step(request, current, "dwellings", shown, status)


def _rooms_shown(current: Current, form: DwellingsForm, units: str) -> dict[str, Any]:
    building, known = current.building, current.answers.rooms
    new = {room.id for room in building.rooms if known and room.id not in known}
    relabelled = current.answers.relabelled(building)
    marked = new | {room.id for room in relabelled}
    try:
        plans, undrawn = plans_of(building, Answers(), ""), ""
    except ModelError as error:
        plans, undrawn = (), str(error)
    storeys = [
        (
            plan.name,
            sum(room.id in new for room in plan.rooms),
            dwellings_svg(plan, whole_window(plan, _WIDTH, _HEIGHT), _WIDTH, units, marked),
        )
        for plan in plans
    ]
    rooms = sorted(
        building.rooms, key=lambda room: (building.storey_by_id[room.storey].elevation_m, room.title)
    )
    rows = [
        (
            room,
            building.storey_by_id[room.storey].name,
            form.room_texts[room.id],
            room.id in new,
            form.room_errors.get(room.id),
        )
        for room in rooms
    ]
    uses = [{"name": USES[use], "tag": _TAGS[use], "tint": tint} for use, tint in USE_TINTS.items()]
    return {
        "storeys": storeys,
        "undrawn": undrawn,
        "rows": rows,
        "answered": bool(known),
        "new_count": len(new),
        "relabelled": [
            (label_of(room), current.answers.labels_seen[room.id], form.room_texts[room.id])
            for room in relabelled
        ],
        "palette": {"uses": uses, "tints": DWELLING_TINTS},
    }
