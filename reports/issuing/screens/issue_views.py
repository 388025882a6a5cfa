"""Reviewing and issuing a report, an issued report's page and files, and what has changed since."""

import io
from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect

from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.jobs import attempts, files
from acoustics.projects.models import Project
from acoustics.projects.screens.tabs import download, post_only
from reports.documents import PdfUnavailableError, ReportError, check_pdf_support
from reports.issuing import jobs
from reports.issuing.changes import Changes, changes_since
from reports.issuing.choice import Choice
from reports.issuing.editions import cited_codes, confirmations_in
from reports.issuing.making import ATTACHMENT_NAME, next_revision
from reports.issuing.review import review
from reports.issuing.screens.tab_views import issued_in_brief, page, reports_tab
from reports.issuing.snapshot import Snapshot, take_snapshot
from reports.models import IssuedReport, ReportJob

MAX_NOTE_LENGTH = 200
_ROWS_PER_PAGE = 200


class IssueForm(forms.Form):
    note = forms.CharField(
        label="Note (optional)",
        required=False,
        max_length=MAX_NOTE_LENGTH,
        help_text="Printed on the first page: what this revision is for, such as “For building permit”.",
    )
    # What was reviewed. Nothing else is issued.
    revision = forms.IntegerField(min_value=1, max_value=1_000_000)
    fingerprint = forms.CharField()

    def clean_note(self) -> str:
        note = " ".join(self.cleaned_data["note"].split())
        if not note.isprintable():
            raise forms.ValidationError("Remove the control characters from this text.")
        return note


def _latest_changes(project: Project) -> Changes | None:
    latest = project.issued_reports.defer("results").first()
    return changes_since(latest, project) if latest else None


def _review_page(
    request: HttpRequest, project: Project, snapshot: Snapshot, form: IssueForm, error: str = ""
) -> HttpResponse:
    attempts.notice_interruptions()
    choice, found = Choice.posted(request.POST or request.GET), review(snapshot)
    context = {
        "choice": choice,
        "snapshot": snapshot,
        "review": found,
        "revision": next_revision(project),
        "changes": _latest_changes(project),
        "under_way": jobs.issue_under_way(project),
        "short": jobs.is_short(snapshot),
        "form": form,
        "cited_codes": cited_codes(snapshot),
        "confirmed": request.POST.getlist("editions"),
        "error": error,
    }
    return page(request, project, "review", context, 409 if error else 422 if form.errors else 200)


def show_review(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    choice = Choice.posted(request.POST or request.GET)
    try:
        check_pdf_support()
        return _review_page(request, project, take_snapshot(project, choice), IssueForm())
    except (ReportError, PdfUnavailableError) as error:
        return reports_tab(request, project, choice, error)


def issue(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if refused := post_only(request):
        return refused
    choice, form = Choice.posted(request.POST), IssueForm(request.POST)
    try:
        snapshot = take_snapshot(project, choice)
    except ReportError as error:
        return reports_tab(request, project, choice, error)
    if not form.is_valid():
        return _review_page(request, project, snapshot, form)
    try:
        if form.cleaned_data["fingerprint"] != snapshot.fingerprint:
            raise ReportError("The project or its data changed while you were reviewing it. Look again.")
        revision, note = form.cleaned_data["revision"], form.cleaned_data["note"]
        job = jobs.ask_to_issue(
            project, request.user, snapshot, choice.scope, revision, note, request.POST.getlist("editions")
        )
        if job.state == ReportJob.State.FAILED:
            raise ReportError(job.problem)
    except ReportError as error:
        return _review_page(request, project, snapshot, form, str(error))
    if job.state == ReportJob.State.DONE:
        messages.success(request, f"{job} has been issued.")
        return redirect(issued_in_brief().get(project=project, revision=revision))
    if job.active:
        messages.success(
            request, f"{job} is being made from the project as you reviewed it. You can go on working."
        )
    return redirect("reports:project", project.pk)


def since_last_issue(request: HttpRequest, project_id: int) -> HttpResponse:
    """A fragment for the project's pages."""
    project = access.get_project(request.user, project_id)
    return page(request, project, "since", {"changes": _latest_changes(project)})


def _issued_page(request: HttpRequest, issued: IssuedReport, status: int = 200, **more: Any) -> HttpResponse:
    issued.refresh_from_db(fields=["snapshot", "summaries"])
    changes = changes_since(issued, issued.project)
    context = {
        "issued": issued,
        "latest": issued_in_brief().filter(project=issued.project).first(),
        "counts": Counter(summary["verdict"] for summary in issued.summaries),
        "qualified": sum(bool(summary["caveats"]) for summary in issued.summaries),
        "confirmations": confirmations_in(issued.confirmations),
        "changes": changes,
        "page": Paginator(changes.results, _ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return page(request, issued.project, "issued", context | more, status)


def show_issued(request: HttpRequest, issue_id: int) -> HttpResponse:
    return _issued_page(request, access.get_part(issued_in_brief(), request.user, issue_id))


def issued_pdf(request: HttpRequest, issue_id: int) -> HttpResponseBase:
    issued = access.get_part(issued_in_brief(), request.user, issue_id)
    try:
        return download(files.open_checked(issued), issued.file_name)
    except files.DamagedFileError as error:
        return _issued_page(request, issued, 409, damage=error)


def issued_project_file(request: HttpRequest, issue_id: int) -> HttpResponseBase:
    """The PDF's attachment, which browsers' own PDF viewers often hide."""
    from pypdf import PdfReader  # slow to import

    issued = access.get_part(issued_in_brief(), request.user, issue_id)
    try:
        with files.open_checked(issued) as pdf:
            content = PdfReader(pdf).attachments[ATTACHMENT_NAME][0]
    except files.DamagedFileError as error:
        return _issued_page(request, issued, 409, damage=error)
    return download(io.BytesIO(content), f"{issued.file_name.removesuffix('.pdf')}.json", "application/json")
