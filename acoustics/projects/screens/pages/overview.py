"""The list of projects, and how they enter and leave it."""

from collections import Counter, defaultdict
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from acoustics.accounts.people import name_of
from acoustics.projects import access
from acoustics.projects.access import Role
from acoustics.projects.building.from_model.sample import BLOCK_TITLE, add_sample_block
from acoustics.projects.ifc.building import ModelError
from acoustics.projects.models import Membership, Project, RoomPair
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema.project_file import ProjectFileError
from acoustics.projects.storage import saving
from acoustics.projects.storage.locking import holding

from ..searching import matches, natural
from ..tabs import post_only, render_tab
from .changes import unseen_counts

_FROM_A_MODEL = "model"

_PER_PAGE = 50
_SORTS = {
    "name": lambda project: natural(project.name),
    "client": lambda project: natural(project.client),
    "changed": lambda project: project.updated_at,
}


def _rows(projects: list[Project], user: Any) -> list[dict[str, Any]]:
    counts: dict[int, dict[str, int]] = defaultdict(dict)
    pairs = RoomPair.objects.filter(project__in=projects).order_by()
    for project_id, verdict, count in pairs.values_list("project", "verdict").annotate(Count("pk")):
        counts[project_id][verdict] = count
    roles = dict(Membership.objects.filter(user=user).values_list("project", "role"))
    unseen = unseen_counts(projects)
    return [
        {
            "project": project,
            "owner": name_of(project.owner),
            "role": roles.get(project.pk),
            "counts": counts[project.pk],
            "pairs": sum(counts[project.pk].values()),
            "unseen": unseen.get(project.pk),
        }
        for project in projects
    ]


def list_projects(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    everything = list(access.projects_for(user).select_related("owner").defer("notes"))
    query, whose, sort = (request.GET.get(key, "") for key in ("q", "whose", "sort"))
    sort = sort if sort.removeprefix("-") in _SORTS else "-changed"
    found = [
        project
        for project in everything
        if whose != ("shared" if project.owner_id == user.pk else "mine")
        and matches(query, project.name, project.number, project.client, project.address)
    ]
    found.sort(key=_SORTS[sort.removeprefix("-")], reverse=sort.startswith("-"))
    page = Paginator(found, _PER_PAGE).get_page(request.GET.get("page"))
    own = {project.pk: project for project in everything if project.owner_id == user.pk}
    context = {
        "total": len(everything),
        "has_shared": len(own) < len(everything),
        "query": query,
        "whose": whose,
        "sort": sort,
        "page": page,
        "namesakes": {name for name, count in Counter(each.name for each in everything).items() if count > 1},
        "rows": _rows(list(page), user),
        "moved": sorted(
            ((own[pk], unseen) for pk, unseen in unseen_counts(own.values()).items()),
            key=lambda entry: -entry[1]["verdicts"],
        ),
        "samples": {key: sample.title for key, sample in SAMPLES.items()} | {_FROM_A_MODEL: BLOCK_TITLE},
        "deleted": access.deleted_projects_for(user).order_by("-deleted_at"),
        "orphans": access.orphaned_projects_for(user).filter(deleted_at=None).count(),
    }
    return render(request, "projects/pages/list.html", context)


@require_POST
def add_sample(request: HttpRequest) -> HttpResponse:
    key = request.POST.get("sample", "")
    if key not in (*SAMPLES, _FROM_A_MODEL):
        messages.error(request, "There is no such sample project.")
        return redirect("projects:list")
    try:
        if key == _FROM_A_MODEL:
            return redirect("projects:plans", add_sample_block(request.user).pk)
        return redirect(saving.create_project(request.user, SAMPLES[key].spec()))
    except ProjectFileError as error:
        messages.error(
            request, f"The sample needs records that the catalog no longer has. {error.messages[0]}"
        )
    except ModelError as error:
        messages.error(request, str(error))
    return redirect("projects:list")


def delete_project(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.OWNER)
    if request.method != "POST":
        return render_tab(request, project, "pages/delete.html", {})
    with holding(project.pk) as row:
        access.require(row, request.user, Role.OWNER)
        row.deleted_at = timezone.now()
        row.save(update_fields=["deleted_at"])
    messages.success(request, f"Deleted “{project.name}”. You can restore it under Deleted projects, below.")
    return redirect("projects:list")


def restore_project(request: HttpRequest, project_id: int) -> HttpResponse:
    deleted = access.deleted_projects_for(request.user).filter(pk=project_id)
    project = deleted.first() or access.get_project(request.user, project_id, Role.OWNER)
    if refused := post_only(request):
        return refused
    deleted.update(deleted_at=None)
    messages.success(request, f"Restored “{project.name}”.")
    return redirect(project)
