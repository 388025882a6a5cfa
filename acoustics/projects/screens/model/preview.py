"""The last step: what the model would make of the project, and importing it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import Current, current_model
from acoustics.projects.building.from_model.importing import import_model, set_checked
from acoustics.projects.building.from_model.planning import ImportPlan, plan_import
from acoustics.projects.building.from_model.questions import first_open
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.ifc.storey_plans import contact_name
from acoustics.projects.storage.locking import ConflictError

from ..plans.shown import unsaved_plans
from ..tabs import ids_in
from .steps import about_the_model, render_step


def _import(request: HttpRequest, current: Current, afresh: list[str]) -> HttpResponse:
    """Raises PlanChangedError."""
    project, keep = current.upload.project, ids_in(request.POST.getlist("keep"))
    plan = import_model(project, request.POST.get("fingerprint", ""), request.user, afresh=afresh, keep=keep)
    deleted = sum(row.pk not in keep for row in plan.gone)
    counts = {
        "new": len(plan.came),
        "changed": len(plan.changed),
        "deleted": deleted,
        "unchanged": len(plan.staying),
    }
    said = ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)
    messages.success(request, f"Imported {current.upload.file_name}. Room pairs: {said}.")
    return redirect("projects:plans", project.pk)


def _shown(current: Current, plan: ImportPlan, afresh: list[str]) -> dict[str, Any]:
    built = {step.spec.construction or (step.spec.in_model,): step.spec for step in plan.of_the_model}
    parts = [part for spec in built.values() for part in (spec.separating, *spec.junctions)]
    names = {step.spec.in_model: step.spec.name for step in plan.of_the_model}
    verdicts = ((step.spec, step.after) for step in plan.of_the_model)
    return unsaved_plans(plan.plans, verdicts, current.upload.project.units) | {
        "plan": plan,
        "revises": bool(plan.changed or plan.staying or plan.gone),
        "to_review": sum(bool(part.assumed) and not part.reviewed for part in parts),
        "unchecked": [
            (
                contact.key,
                contact_name(current.building, contact),
                current.building.storey_by_id[contact.storey].name,
                why,
                contact.key in plan.answers.left_out,
            )
            for contact, _, why in plan.unchecked
        ],
        "edited": [(key, names.get(key, plan.made[key].name), edits) for key, edits in plan.edited.items()],
        "afresh": afresh,
        "gone": [(row, bool(row.values.get("field_tests") or row.alternatives.all())) for row in plan.gone],
    }


@about_the_model
def preview_import(request: HttpRequest, current: Current) -> HttpResponse:
    project, status = current.upload.project, 200
    afresh = request.GET.getlist("afresh")
    if request.method == "POST":
        try:
            if "fingerprint" in request.POST:
                return _import(request, current, afresh)
            keys = request.POST.get("take_in") or request.POST.get("leave_out", "")
            set_checked(
                project, request.POST.get("stamp", ""), keys.split(","), checked="take_in" in request.POST
            )
            return redirect(request.get_full_path())
        except (PlanChangedError, ConflictError):
            messages.warning(request, str(PlanChangedError()))
            current, status = current_model(project) or current, 409
    if step := first_open(current.building, current.answers, storage.context_of(project).library):
        return redirect(f"projects:model-{step}", project.pk)
    return render_step(
        request, current, "preview", _shown(current, plan_import(current, afresh), afresh), status
    )
