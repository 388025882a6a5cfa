"""What the steps of a model's import share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.from_model.current import Current, current_model

from ..tabs import render_tab

STEPS = {"dwellings": "Dwellings", "types": "Types", "junctions": "Junction details", "preview": "Preview"}
CHANGED_MEANWHILE = (
    "Someone changed the answers or the model while this page was open. What you entered is still here: "
    "check it, and save again to put it in their place."
)


def about_the_model(view: Callable[[HttpRequest, Current], HttpResponse]) -> Callable[..., HttpResponse]:
    """For an editor, once a model has been read."""

    @wraps(view)
    def checked(request: HttpRequest, project_id: int) -> HttpResponse:
        current = current_model(access.get_project(request.user, project_id, Role.EDITOR))
        return view(request, current) if current else redirect("projects:model", project_id)

    return checked


def render_step(
    request: HttpRequest, current: Current, step: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    steps = [(f"projects:model-{key}", title, key == step) for key, title in STEPS.items()]
    shared = {"tab": "plans", "current": current, "steps": steps, "step_title": STEPS[step]}
    return render_tab(request, current.upload.project, f"model/{step}.html", shared | context, status)
