"""The page that imports a schedule, and the template for one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.building.schedule.applying import apply_schedule, plan_schedule
from acoustics.projects.building.schedule.columns import CHOICES, GUIDE, write_schedule
from acoustics.projects.models import Project
from acoustics.projects.schema import MAX_PAIRS
from catalog.exchange import waiting
from catalog.exchange.importing import Upload
from catalog.exchange.preview import columns_context
from catalog.reading import CSV_TYPE, MAX_FILE_BYTES, XLSX_TYPE

from ..pages.files import download
from ..tabs import render_tab

_MOST_ERRORS_SHOWN = 200


class ScheduleForm(forms.Form):
    file = forms.FileField(
        label="Schedule",
        allow_empty_file=True,
        help_text=f"CSV or xlsx, up to {MAX_FILE_BYTES // 1024**2} MB and {MAX_PAIRS:,} room pairs.",
        error_messages={"required": "Choose a file."},
    )


def _purpose(project: Project) -> str:
    return f"schedule of project {project.pk}"


def _page(request: HttpRequest, project: Project, context: dict[str, Any], status: int = 200) -> HttpResponse:
    shared = {"tab": "pairs", "form": ScheduleForm(), "guide": GUIDE, "has_pairs": project.pairs.exists()}
    return render_tab(request, project, "building/schedule.html", shared | context, status)


def _preview(request: HttpRequest, project: Project, upload: Upload, token: str = "") -> HttpResponse:
    plan = plan_schedule(project, upload)
    kept = token or (plan.headings and waiting.keep(upload, _purpose(project), request.user))
    context = {
        "plan": plan,
        "filename": upload.filename,
        "errors": plan.errors[:_MOST_ERRORS_SHOWN],
        "more_errors": max(len(plan.errors) - _MOST_ERRORS_SHOWN, 0),
        "token": plan.ready and kept,
        "kept": kept,
        "columns": columns_context(plan.headings, CHOICES, upload.columns, has_errors=bool(plan.errors)),
    }
    return _page(request, project, context, 409 if token else 200)


def _expired(request: HttpRequest, project: Project) -> HttpResponse:
    messages.warning(request, waiting.EXPIRED)
    return redirect("projects:schedule", project.pk)


def _apply(request: HttpRequest, project: Project, token: str) -> HttpResponse:
    upload = waiting.fetch(token, _purpose(project), request.user)
    if upload is None:
        return _expired(request, project)
    try:
        plan = apply_schedule(project, upload, request.POST.get("fingerprint", ""), request.user)
    except PlanChangedError as error:
        messages.warning(request, str(error))
        return _preview(request, project, upload, token)
    waiting.discard(token)
    counts = f"{len(plan.new):,} new, {len(plan.changed):,} changed, {plan.unchanged:,} unchanged"
    messages.success(request, f"Imported {upload.filename}: {counts}.")
    return redirect(project)


def import_schedule(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if request.method != "POST":
        return _page(request, project, {})
    if "token" in request.POST:
        return _apply(request, project, request.POST["token"])
    if "kept" in request.POST:
        upload = waiting.corrected(request.POST, CHOICES, _purpose(project), request.user)
        return _preview(request, project, upload) if upload else _expired(request, project)
    form = ScheduleForm(request.POST, request.FILES)
    if not form.is_valid():
        return _page(request, project, {"form": form}, 422)
    file = form.cleaned_data["file"]
    return _preview(request, project, Upload(file.read(MAX_FILE_BYTES + 1), file.name))


def export_schedule(request: HttpRequest, project_id: int, extension: str) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    content_type = CSV_TYPE if extension == "csv" else XLSX_TYPE
    return download(write_schedule(project, extension), content_type, project, f"-schedule.{extension}")
