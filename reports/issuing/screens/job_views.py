"""A job's progress, its buttons, and the draft that it made."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django_htmx.http import trigger_client_event

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.jobs import attempts, files
from acoustics.projects.screens.tabs import download, post_only
from reports.documents import ReportError
from reports.issuing import jobs
from reports.models import ReportJob


def _job_to_steer(request: HttpRequest, job_id: int) -> ReportJob:
    """Editors steer any job; viewers only their own drafts."""
    job = access.get_part(jobs.listed(), request.user, job_id)
    if job.revision is not None or job.asked_by_id != request.user.pk:
        access.require(job.project, request.user, Role.EDITOR)
    return job


def progress(request: HttpRequest, job_id: int) -> HttpResponse:
    job = access.get_part(jobs.listed(), request.user, job_id)
    attempts.notice_interruptions()
    job = jobs.listed().get(pk=job.pk)
    response = render(
        request, "reports/issuing/progress.html", {"job": job, "no_worker": attempts.lacks_worker(job)}
    )
    return response if job.active else trigger_client_event(response, "job-ended")


def cancel(request: HttpRequest, job_id: int) -> HttpResponse:
    job = _job_to_steer(request, job_id)
    if refused := post_only(request):
        return refused
    if not attempts.cancel(job) and jobs.listed().filter(pk=job.pk, state=ReportJob.State.DONE).exists():
        done = "The draft was ready" if job.revision is None else f"{job} had been issued"
        messages.warning(request, f"{done} before it could be cancelled.")
    return redirect("reports:project", job.project_id)


def run_again(request: HttpRequest, job_id: int) -> HttpResponse:
    job = _job_to_steer(request, job_id)
    if refused := post_only(request):
        return refused
    try:
        jobs.run_again(job, request.user)
    except ReportError as error:
        messages.error(request, str(error))
    return redirect("reports:project", job.project_id)


def draft_pdf(request: HttpRequest, job_id: int) -> HttpResponseBase:
    job = access.get_part(jobs.listed(), request.user, job_id)
    if not job.file:
        raise Http404
    try:
        return download(files.open_checked(job), job.file_name)
    except files.DamagedFileError as error:
        messages.error(request, f"The draft’s file {error}. Make a new draft.")
        return redirect("reports:project", job.project_id)
