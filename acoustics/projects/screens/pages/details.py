"""Making a project, and changing its settings without overwriting a colleague's."""

from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from pydantic import ValidationError

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.models import Project
from acoustics.projects.schema import ProjectDetails, ProjectSpec
from acoustics.projects.schema.project_file import FORMAT, ProjectFileError
from acoustics.projects.storage import saving
from acoustics.projects.storage.locking import holding
from acoustics.projects.storage.recalculating import Move
from acoustics.projects.storage.wording import impact_limit_in_words, limit_in_words, verdicts_changed
from catalog.library.stored import catalog_library
from catalog.records import RequirementRecord
from catalog.validation import MAX_NAME_LENGTH, InvalidInputError

from ..tabs import render_tab
from .details_form import UNITS, DetailsForm, typed


def _usual_details(user: Any) -> ProjectDetails:
    """A consultant mostly works to one code and in one system of units: those of their latest project."""
    blank = ProjectDetails.model_construct(name="", prepared_by=user.get_full_name()[:MAX_NAME_LENGTH])
    latest = user.owned_projects.filter(deleted_at=None).order_by("-pk").first()
    if latest is None:
        return blank
    offered = {record.code for record in catalog_library().requirements.offered()}
    usual = {"units": latest.units}
    if isinstance(latest.requirement, str) and latest.requirement in offered:
        usual["requirement"] = latest.requirement
    return blank.model_copy(update=usual)


def new_project(request: HttpRequest) -> HttpResponse:
    form = DetailsForm(request.POST if request.method == "POST" else None, _usual_details(request.user))
    if form.is_valid():
        try:
            spec = ProjectSpec.model_validate(form.details.as_data() | {"format": FORMAT, "room_pairs": []})
            return redirect(saving.create_project(request.user, spec))
        except ProjectFileError as error:
            form.add_error(None, str(error))
    return render(request, "projects/pages/new.html", {"form": form}, status=422 if form.errors else 200)


@dataclass
class Merge:
    """`details` has what either person changed; where both did, the `clashes`, it has the later typing."""

    details: ProjectDetails
    theirs: ProjectDetails
    taken: list[str]
    clashes: list[str]
    moves: list[Move] = field(default_factory=list)


def _merge(start: ProjectDetails, mine: ProjectDetails, theirs: ProjectDetails) -> Merge:
    changed = [key for key, value in theirs if value not in (getattr(start, key), getattr(mine, key))]
    clashes = [key for key in changed if getattr(mine, key) != getattr(start, key)]
    taken = {key: getattr(theirs, key) for key in changed if key not in clashes}
    return Merge(mine.model_copy(update=taken), theirs, list(taken), clashes)


def _save(project: Project, start: ProjectDetails, mine: ProjectDetails) -> Merge:
    with holding(project.pk) as row:
        merge = _merge(start, mine, storage.project_details(row))
        if not merge.clashes:
            merge.moves = saving.update_project(row, merge.details, row.version)
    return merge


def _label(key: str) -> str:
    return str(DetailsForm.base_fields[key].label)


def _in_words(details: ProjectDetails, key: str) -> str:
    value = getattr(details, key)
    if isinstance(value, RequirementRecord):
        return "; ".join(
            filter(None, (f"{value.name}: {limit_in_words(value)}", impact_limit_in_words(value)))
        )
    return UNITS[value] if key == "units" else typed(details)[key]


def _start_of(request: HttpRequest, project: Project) -> ProjectDetails:
    """The details that the form was made from."""
    try:
        return ProjectDetails.model_validate_json(request.POST.get("start", ""))
    except ValidationError:
        return storage.project_details(project)


def show_settings(request: HttpRequest, project_id: int) -> HttpResponse:
    saves = request.method == "POST"
    project = access.get_project(request.user, project_id, Role.EDITOR if saves else Role.VIEWER)
    start = _start_of(request, project)
    form, clashes = DetailsForm(request.POST if saves else None, start), []
    if form.is_valid():
        try:
            merge = _save(project, start, form.details)
        except InvalidInputError as error:
            form.add_problems(error)
        else:
            if not merge.clashes:
                kept = ", ".join(_label(key).lower() for key in merge.taken)
                also = f" What a colleague changed meanwhile was kept: {kept}." if kept else ""
                messages.success(request, f"Settings saved.{verdicts_changed(merge.moves)}{also}")
                return redirect(project)
            start, form = merge.theirs, DetailsForm(None, merge.details)
            clashes = [(_label(key), _in_words(start, key)) for key in merge.clashes]
    context = {"tab": "settings", "form": form, "start": start.model_dump_json(), "clashes": clashes}
    return render_tab(
        request, project, "pages/settings.html", context, 409 if clashes else 422 if form.errors else 200
    )
