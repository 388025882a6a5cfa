"""The Reports tab: the choice of room pairs, drafts, and the list of what has been made."""

import io
from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone

from acoustics.accounts.people import name_of
from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.from_model.current import waiting_model
from acoustics.projects.building.worst_cases import FIELDS
from acoustics.projects.jobs import attempts
from acoustics.projects.models import Project
from acoustics.projects.screens.tabs import download, post_only
from reports.documents import PdfUnavailableError, ReportError, check_pdf_support, write_report
from reports.issuing import jobs
from reports.issuing.choice import Choice
from reports.issuing.clearing import clear_up
from reports.issuing.making import next_revision
from reports.issuing.snapshot import take_snapshot
from reports.models import IssuedReport, ReportJob, Scope
from reports.press.errors import INSTALL_COMMANDS

_LISTED = ("name", "level", "construction__name", "rating_name", "rating", "problem")
_MOST_JOBS_LISTED = 8


def issued_in_brief() -> QuerySet[IssuedReport]:
    return IssuedReport.objects.defer("snapshot", "summaries", "results")


def page(
    request: HttpRequest, project: Project, name: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    can_edit = (access.role_in(project, request.user) or Role.VIEWER) >= Role.EDITOR
    shared = {"project": project, "tab": "reports", "can_edit": can_edit}
    shared["waiting"] = waiting_model(project)
    return render(request, f"reports/issuing/{name}.html", shared | context, status=status)


def _made(project: Project) -> dict[str, Any]:
    attempts.notice_interruptions()
    revision = next_revision(project)
    own = jobs.listed().filter(project=project).select_related("asked_by")
    latest_try = own.filter(revision=revision).order_by("-state_since").values_list("pk", flat=True)[:1]
    ended = own.filter(Q(revision=None) | Q(pk__in=list(latest_try))).exclude(state__in=ReportJob.ACTIVE)
    shown = [*own.filter(state__in=ReportJob.ACTIVE), *ended.order_by("-state_since")[:_MOST_JOBS_LISTED]]
    return {
        "jobs": [(job, attempts.lacks_worker(job)) for job in sorted(shown, key=lambda job: -job.pk)],
        "issued_reports": list(issued_in_brief().filter(project=project)),
        "kept_days": attempts.KEPT_FOR.days,
    }


def reports_tab(
    request: HttpRequest, project: Project, choice: Choice, error: Exception | None = None
) -> HttpResponse:
    """With the choice as it was made, and why it came to nothing."""
    pairs = list(project.pairs.values_list(*FIELDS, *_LISTED, named=True))
    no_pdf = isinstance(error, PdfUnavailableError)
    context = {
        "choice": choice,
        "pairs": pairs,
        "impossible": [pair.name for pair in pairs if pair.problem],
        "counts": {scope.value: len(Choice(scope).among(pairs)) for scope in (Scope.ALL, Scope.WORST)},
        "short": jobs.SHORT_WORKSHEETS if len(pairs) <= jobs.SHORT_PAIRS else 0,
        "error": None if no_pdf else error,
        "install_commands": INSTALL_COMMANDS if no_pdf else None,
    }
    return page(
        request, project, "reports", context | _made(project), 503 if no_pdf else 422 if error else 200
    )


def show_reports(request: HttpRequest, project_id: int) -> HttpResponse:
    """A POST changes nothing: it brings a choice that is too long for an address."""
    project = access.get_project(request.user, project_id)
    clear_up()
    return reports_tab(request, project, Choice.posted(request.POST or request.GET))


def reports_made(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    return page(request, project, "made", _made(project))


def draft(request: HttpRequest, project_id: int) -> HttpResponseBase:
    """Viewers too, as a draft changes nothing in the project."""
    project = access.get_project(request.user, project_id)
    if refused := post_only(request):
        return refused
    choice, user = Choice.posted(request.POST), request.user
    try:
        check_pdf_support()
        snapshot = take_snapshot(project, choice)
        if jobs.is_short(snapshot):
            report, pdf = snapshot.draft(name_of(user), timezone.localdate(), choice.scope), io.BytesIO()  # type: ignore[arg-type]
            write_report(report, pdf)
            pdf.seek(0)
            return download(pdf, report.file_name)
        jobs.ask_for_draft(project, user, snapshot, choice.scope)
    except (ReportError, PdfUnavailableError) as error:
        return reports_tab(request, project, choice, error)
    messages.success(request, "The draft is being made from the project as it is now. You can go on working.")
    return redirect("reports:project", project.pk)
