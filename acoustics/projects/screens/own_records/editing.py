"""The pages that add, estimate, change and delete a project's own records."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.calculation.resolving.engine_input import DataRecord
from acoustics.projects.estimates import ESTIMATES
from acoustics.projects.models import OwnRecord, Project
from acoustics.projects.storage import own_record_saving
from acoustics.projects.storage.locking import ConflictError
from acoustics.projects.storage.own_record_uses import FIELDS, estimates_resting_on
from acoustics.projects.storage.recalculating import Move
from catalog.library.stored import catalog_library
from catalog.reading import LIMITS_IN_WORDS
from catalog.validation import InvalidInputError

from .estimate_forms import EstimateForm
from .listing import differences
from .moves import remember_moves
from .record_forms import FORMS

REFUSED, CONFLICT = 422, 409
_ESTIMATES_REST_ON = ("build_up", "mass_kg_m2", "short_code", "steel_mm", "rw", "tl_db", "resonant_tl_db")


def _own(request: HttpRequest, record_id: int) -> OwnRecord:
    return access.get_part(OwnRecord.objects.all(), request.user, record_id, Role.EDITOR)


def saved(request: HttpRequest, row: OwnRecord, moves: list[Move], warning: str = "") -> HttpResponse:
    if warning:
        messages.warning(request, warning)
    messages.success(request, f"{row.code} is saved.{'' if moves else ' No result moved.'}")
    remember_moves(request, row, moves)
    url = reverse("projects:record", args=[row.pk])
    return HttpResponseClientRedirect(url) if request.headers.get("HX-Request") else redirect(url)


def old_estimates(before: OwnRecord, after: OwnRecord) -> str:
    """A warning, if records were estimated once from values that have now changed."""
    changed = any(before.values.get(key) != after.values.get(key) for key in _ESTIMATES_REST_ON)
    if (
        changed
        and after.kind == OwnRecord.Kind.ASSEMBLY
        and (codes := estimates_resting_on(before.project, after.code))
    ):
        return f"Estimated from its old values, and not worked out again: {', '.join(codes)}."
    return ""


def _record_form(
    request: HttpRequest,
    project: Project,
    kind: str,
    heading: str,
    start: DataRecord | None,
    stored: OwnRecord | None = None,
) -> HttpResponse:
    data = request.POST.copy() if request.method == "POST" else None
    form = FORMS[kind](data, start, storage.context_of(project).library, catalog_library(), stored)
    context: dict[str, Any] = {
        "project": project,
        "heading": heading,
        "form": form,
        "limits": LIMITS_IN_WORDS,
    }
    status = 200 if data is None else REFUSED
    if data is not None and form.is_valid():
        try:
            if stored is None:
                return saved(request, *own_record_saving.add_record(project, kind, form.record))
            carry = not (form.hides and form.cleaned_data["leave_uses"])
            row, moves = own_record_saving.change_record(
                stored, form.record, form.seen_version, carry_uses=carry
            )
            return saved(request, row, moves, old_estimates(stored, row))
        except InvalidInputError as error:
            form.refuse(error.problems)
        except ConflictError as conflict:
            # They have now seen the other version, so saving again is no longer in silence.
            data["version"], status = conflict.current.version, CONFLICT
            context["conflict"] = differences(storage.own_record(conflict.current), form.record)
    return render(request, "projects/own_records/form.html", context, status=status)


def _copied(project: Project, kind: str, original: DataRecord, suffix: str) -> DataRecord:
    library = storage.context_of(project).library
    code = own_record_saving.unused_code(library, kind, f"{original.code[:50]}-{suffix}")
    return original.model_copy(update={"code": code})


def _copy_layers(project: Project, kind: str, code: str) -> HttpResponse:
    return redirect(reverse("projects:build-up-new", args=[project.pk], query={FIELDS[kind]: code}))


def new(request: HttpRequest, project_id: int, kind: str) -> HttpResponse:
    """`?copy=CODE` starts from a catalog record."""
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if "copy" not in request.GET:
        return _record_form(request, project, kind, f"New {OwnRecord.Kind(kind).label.lower()}", None)
    original = own_record_saving.record_named(catalog_library(), kind, request.GET["copy"])
    if original is None:
        raise Http404("The catalog has no such record.")
    if getattr(original, "build_up", ""):
        return _copy_layers(project, kind, original.code)
    return _record_form(
        request, project, kind, f"Copy of {original.code}", _copied(project, kind, original, "OWN")
    )


def duplicate(request: HttpRequest, record_id: int) -> HttpResponse:
    row = _own(request, record_id)
    if row.values.get("build_up"):
        return _copy_layers(row.project, row.kind, row.code)
    start = _copied(row.project, row.kind, storage.own_record(row), "COPY")
    return _record_form(request, row.project, row.kind, f"Copy of {row.code}", start)


def edit(request: HttpRequest, record_id: int) -> HttpResponse:
    row = _own(request, record_id)
    if row.values.get("build_up"):
        return redirect("projects:build-up-edit", row.pk)
    return _record_form(request, row.project, row.kind, f"Edit {row.code}", storage.own_record(row), row)


def delete(request: HttpRequest, record_id: int) -> HttpResponse:
    row = _own(request, record_id)
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        own_record_saving.delete_record(row)
    except InvalidInputError as error:
        messages.error(request, str(error))
        return redirect("projects:record", row.pk)
    messages.success(request, f"{row.code} is deleted.")
    return redirect("projects:records", row.project_id)


def estimate(request: HttpRequest, project_id: int, name: str) -> HttpResponse:
    """A POST with `?preview` stores nothing."""
    project = access.get_project(request.user, project_id, Role.EDITOR)
    inputs, posted = ESTIMATES[name], request.method == "POST"
    form = EstimateForm(request.POST if posted else None, inputs, storage.context_of(project).library)
    previewing = posted and "preview" in request.GET
    if form.is_valid() and not previewing:
        try:
            return saved(request, *own_record_saving.add_record(project, inputs.makes, form.record))
        except InvalidInputError as error:
            form.refuse(error.problems)
    context = {"project": project, "heading": inputs.heading, "purpose": inputs.purpose, "form": form}
    context |= {"limits": LIMITS_IN_WORDS, **form.preview()}
    if previewing:
        return render(request, "projects/own_records/preview.html", context)
    return render(request, "projects/own_records/estimate.html", context, status=REFUSED if posted else 200)
