"""The model's page: its upload, the progress of its reading, and what was found."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRedirect

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.from_model.current import Current, current_model
from acoustics.projects.ifc.limits import MAX_MODEL_BYTES, MAX_ROOMS, MEGABYTE
from acoustics.projects.ifc.output import building_counts
from acoustics.projects.ifc.process import caller
from acoustics.projects.jobs import attempts, files, model_uploads
from acoustics.projects.jobs.model_clearing import clear_up
from acoustics.projects.jobs.model_uploads import UploadError
from acoustics.projects.models import ModelUpload, Project

from ..tabs import download, post_only, render_tab
from .steps import STEPS

_LIMIT = f"{MAX_MODEL_BYTES // MEGABYTE} MB"
_TOO_LARGE = f"This file is larger than the limit of {_LIMIT}. {caller.ASK_FOR_LESS}"
MOST_PROBLEMS_SHOWN = 200


class UploadForm(forms.Form):
    file = forms.FileField(
        label="IFC file",
        max_length=255,
        widget=forms.FileInput(
            {"accept": ".ifc,.ifczip,.zip", "data-most-bytes": MAX_MODEL_BYTES, "data-too-large": _TOO_LARGE}
        ),
        help_text=f"IFC2x3 or IFC4, zipped or not, up to {_LIMIT} unpacked and {MAX_ROOMS:,} rooms.",
        error_messages={"required": "Choose a file.", "empty": "This file is empty. Ask for it again."},
    )

    def clean_file(self) -> UploadedFile:
        if self.cleaned_data["file"].size > MAX_MODEL_BYTES:
            raise forms.ValidationError(_TOO_LARGE)
        return self.cleaned_data["file"]


def _found(current: Current) -> dict[str, Any]:
    building, row = current.building, current.row
    imported = model_uploads.listed().filter(pk=row.imported_id).first() if row.imported_id else None
    return {
        "imported": imported,
        "is_revised": imported is not None and imported != current.upload,
        "counts": building_counts(building).items(),
        "problems": building.problems[:MOST_PROBLEMS_SHOWN],
        "more_problems": len(building.problems[MOST_PROBLEMS_SHOWN:]),
        "steps": [(f"projects:model-{key}", title) for key, title in STEPS.items()],
    }


def _page(request: HttpRequest, project: Project, form: UploadForm) -> HttpResponse:
    # In this order, so that a reading which ends in between is not missed by both.
    pending, current = model_uploads.pending(project), current_model(project)
    context = {
        "tab": "plans",
        "form": form,
        "pending": pending,
        "no_worker": pending and attempts.lacks_worker(pending),
        "current": current,
        "install_command": "" if caller.has_libraries() else caller.INSTALL_COMMAND,
    }
    found = _found(current) if current else {}
    return render_tab(request, project, "model/upload.html", context | found, 422 if form.errors else 200)


def show_model(request: HttpRequest, project_id: int) -> HttpResponse:
    if request.method != "POST":
        project = access.get_project(request.user, project_id)
        clear_up()
        return _page(request, project, UploadForm())
    project = access.get_project(request.user, project_id, Role.EDITOR)
    form = UploadForm(request.POST, request.FILES)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            model_uploads.accept(project, request.user, file, file.name)
            return redirect("projects:model", project.pk)
        except UploadError as error:
            form.add_error("file", str(error))
    return _page(request, project, form)


def show_progress(request: HttpRequest, project_id: int) -> HttpResponse:
    """By project, as the upload that a page is watching may since have been cleared up."""
    project = access.get_project(request.user, project_id)
    pending = model_uploads.pending(project)
    if pending and pending.active:
        context = {"pending": pending, "no_worker": attempts.lacks_worker(pending)}
        return render(request, "projects/model/upload/progress.html", context)
    page = redirect("projects:model", project.pk)
    return HttpResponseClientRedirect(page.url) if request.headers.get("HX-Request") else page


def _upload(request: HttpRequest, upload_id: int, need: Role = Role.EDITOR) -> ModelUpload:
    return access.get_part(model_uploads.listed(), request.user, upload_id, need)


def cancel(request: HttpRequest, upload_id: int) -> HttpResponse:
    upload = _upload(request, upload_id)
    if refused := post_only(request):
        return refused
    if not attempts.cancel(upload) and model_uploads.listed().filter(pk=upload.pk, state=upload.State.DONE):
        messages.warning(request, f"“{upload}” had been read before it could be cancelled.")
    return redirect("projects:model", upload.project_id)


def read_again(request: HttpRequest, upload_id: int) -> HttpResponse:
    upload = _upload(request, upload_id)
    if refused := post_only(request):
        return refused
    model_uploads.read_again(upload)
    return redirect("projects:model", upload.project_id)


def discard(request: HttpRequest, upload_id: int) -> HttpResponse:
    upload = _upload(request, upload_id)
    if refused := post_only(request):
        return refused
    try:
        model_uploads.discard(upload)
        messages.success(request, f"“{upload}” was discarded.")
    except UploadError as error:
        messages.error(request, str(error))
    return redirect("projects:model", upload.project_id)


def download_file(request: HttpRequest, upload_id: int) -> HttpResponseBase:
    upload = _upload(request, upload_id, Role.VIEWER)
    if not upload.file:
        raise Http404
    try:
        return download(files.open_checked(upload), upload.file_name, "application/octet-stream")
    except files.DamagedFileError as error:
        messages.error(request, f"The stored file {error}. What was read from it is not affected.")
        return redirect("projects:model", upload.project_id)
