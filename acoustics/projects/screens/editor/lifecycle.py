"""Creating, duplicating and deleting a room pair."""

from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, QueryDict
from django.shortcuts import redirect, render

from acoustics.projects.access import Role, get_pair, get_project
from acoustics.projects.building import deleting
from acoustics.projects.calculation.entered_for import ORIENTATIONS
from acoustics.projects.models import Project
from acoustics.projects.storage import context_of, saving
from acoustics.projects.storage.starters import STARTERS, Starter, start_pair
from acoustics.projects.storage.wording import limit_in_words
from catalog.records import RequirementRecord
from catalog.validation import MAX_NAME_LENGTH, InvalidInputError

from ..undo import report_with_undo


class NewPairForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH)
    starter = forms.ChoiceField(
        choices=[(key, starter.title) for key, starter in STARTERS.items()],
        error_messages=dict.fromkeys(("required", "invalid_choice"), "Choose a construction to start from."),
    )


class Design(NamedTuple):
    """A row of starters: one for each way that the rooms may lie, with its key, or None."""

    name: str
    judged_by: str
    starters: list[tuple[str, Starter] | None]


def _designs(project: Project) -> tuple[list[Design], list[Design]]:
    """Those that the project's requirement can judge, first the ones designed to it; and the others."""
    context = context_of(project)
    try:
        requirement = context.requirement_record()
    except InvalidInputError:
        requirement = RequirementRecord.model_construct()
    rows: dict[str, dict[str, tuple[str, Starter]]] = {}
    for key, starter in sorted(STARTERS.items(), key=lambda item: item[1].requirement != requirement.code):
        rows.setdefault(starter.design, {})[starter.data["orientation"]] = key, starter
    suited: list[Design] = []
    others: list[Design] = []
    for name, row in rows.items():
        _, starter = next(iter(row.values()))
        own = starter.own_requirement(requirement)
        own = context.library.requirements.get(own) if isinstance(own, str) else own
        design = Design(name, limit_in_words(own) if own else "", [row.get(way) for way in ORIENTATIONS])
        (suited if starter.suits(requirement) else others).append(design)
    return suited, others


def starter_choice(project: Project, posted: QueryDict | None = None) -> dict[str, Any]:
    """What the template editor/starters.html needs."""
    suited, others = _designs(project)
    name = saving.unused_name(project, f"Room pair {project.pairs.count() + 1}")
    first = next(key for key, _ in filter(None, suited[0].starters))
    form = NewPairForm(posted, initial={"name": name, "starter": first})
    folded = {key for design in others for key, _ in filter(None, design.starters)}
    return {
        "starter_form": form,
        "suited_designs": suited,
        "other_designs": others,
        "other_chosen": form["starter"].value() in folded,
    }


def new_pair(request: HttpRequest, project_id: int) -> HttpResponse:
    project = get_project(request.user, project_id, Role.EDITOR)
    choice = starter_choice(project, request.POST if request.method == "POST" else None)
    form = choice["starter_form"]
    if form.is_valid():
        chosen = form.cleaned_data
        try:
            return redirect(start_pair(project, STARTERS[chosen["starter"]], chosen["name"], request.user))
        except InvalidInputError as error:
            for problem in error.problems:
                form.add_error("name" if problem.place == ("name",) else None, problem.message)
    return render(request, "projects/editor/new.html", {"project": project, "form": form, **choice})


def duplicate_pair(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        copy = saving.duplicate_pair(pair, request.user)
    except InvalidInputError as error:
        messages.error(request, f"The room pair was not duplicated. {error.problems[0].message}")
        return redirect(pair)
    messages.success(request, f"This is a copy of “{pair.name}”. Changing it leaves the original as it is.")
    return redirect(copy)


def delete_pair(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return render(request, "projects/editor/delete.html", {"pair": pair})
    deleting.delete(pair.project, [pair.pk], request.user)
    report_with_undo(request, pair.project, f"“{pair.name}” was deleted.")
    return redirect(pair.project)
