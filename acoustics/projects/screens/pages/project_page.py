"""A project's table of room pairs."""

from collections import Counter

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.building import deleting
from acoustics.projects.building.from_model.current import waiting_model
from acoustics.projects.models import Project
from acoustics.projects.storage import saving
from acoustics.projects.storage.wording import counted, impact_limit_in_words, limit_in_words
from catalog.library.stored import catalog_library
from catalog.records import RequirementRecord
from catalog.records.limits import impact_limit

from ..editor.lifecycle import starter_choice
from ..tabs import ids_in, post_only, render_tab
from ..undo import report_with_undo
from .changes import unseen_counts
from .margin_chart import margin_chart
from .table import Table

ROWS_PER_PAGE = 200


def requirement_of(project: Project) -> RequirementRecord | None:
    choice = storage.project_details(project).requirement
    return catalog_library().requirements.get(choice) if isinstance(choice, str) else choice


def show_project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    table, requirement = Table(project, request.GET), requirement_of(project)
    context = {
        "tab": "pairs",
        "table": table,
        "sort": table.sort,
        "page": Paginator(table.shown, ROWS_PER_PAGE).get_page(request.GET.get("page")),
        "chart": margin_chart(table.shown),
        "requirement": requirement,
        "limit": requirement and limit_in_words(requirement),
        "impact_limit": requirement and impact_limit_in_words(requirement),
        "impact_standing": requirement and (limit := impact_limit(requirement)) and limit.standing,
        "waiting": waiting_model(project),
        "unseen": unseen_counts([project]).get(project.pk),
    }
    if not table.lines:
        context |= starter_choice(project)
    return render_tab(request, project, "pages/project.html", context)


def delete_selection(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if refused := post_only(request):
        return refused
    chosen = ids_in(request.POST.getlist("pairs")) & set(project.pairs.values_list("pk", flat=True))
    if chosen:
        deleting.delete(project, chosen, request.user)
        report_with_undo(request, project, f"Deleted {counted(len(chosen), 'room pair')}.")
    else:
        messages.warning(request, "Nothing was deleted. Tick the room pairs first.")
    return redirect(reverse("projects:project", args=[project.pk], query=request.GET))


def set_impact(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if refused := post_only(request):
        return refused
    calculated = request.POST.get("impact") != "off"
    rows = saving.set_impact_on_floors(project, request.user, calculated=calculated)
    floors, counts = counted(len(rows), "floor"), Counter(row.impact["verdict"] for row in rows if row.impact)
    words = {"fail": "Failing it", "unknown": "Without a verdict on it", "advice": "Short of what is advised"}
    found = "".join(f" {text}: {counts[key]:,}." for key, text in words.items() if counts[key])
    if not rows:
        messages.info(request, "Nothing was changed: there is no pair of stacked rooms left to do that for.")
    elif not calculated:
        messages.success(request, f"Impact sound is no longer calculated for {floors}.")
    else:
        level = messages.WARNING if counts["fail"] or counts["unknown"] else messages.SUCCESS
        messages.add_message(request, level, f"Impact sound is now calculated for {floors}.{found}")
    return redirect(project)
