"""Who may see and change what. Every view of a project's content gets its object from here.

An outsider gets 404, so that nothing is learnt. A member who lacks the role gets 403.
"""

from enum import IntEnum
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from acoustics.compiled_queries import compiled

from .models import Membership, Project, RoomPair

M = TypeVar("M", bound=Model)


class Role(IntEnum):
    VIEWER = 1
    EDITOR = 2
    OWNER = 3


def projects_for(user: Any) -> QuerySet[Project]:
    shared = Membership.objects.filter(user=user).values("project")
    return Project.objects.filter(Q(owner=user) | Q(pk__in=shared), deleted_at=None)


def deleted_projects_for(user: Any) -> QuerySet[Project]:
    return Project.objects.filter(owner=user, deleted_at__isnull=False)


def orphaned_projects_for(user: Any) -> QuerySet[Project]:
    """Projects whose owner was removed. An administrator may hand them to someone, without opening them."""
    return Project.objects.filter(owner__is_active=False) if user.is_superuser else Project.objects.none()


@compiled
def _roles(project: int, user: int) -> QuerySet[Membership, str]:
    return Membership.objects.filter(project=project, user=user).values_list("role", flat=True)


def role_in(project: Project, user: Any) -> Role | None:
    if project.deleted_at:
        return None
    if project.owner_id == user.pk:
        return Role.OWNER
    return next((Role[role.upper()] for role in _roles(project.pk, user.pk)), None)


def require(project: Project, user: Any, need: Role) -> Role:
    role = role_in(project, user)
    if role is None:
        raise Http404
    if role < need:
        who = "the project’s owner" if need is Role.OWNER else "an editor of this project"
        raise PermissionDenied(f"Only {who} can do this.")
    return role


def get_project(user: Any, pk: int, need: Role = Role.VIEWER) -> Project:
    project = get_object_or_404(Project, pk=pk)
    require(project, user, need)
    return project


def get_part(rows: QuerySet[M], user: Any, pk: Any, need: Role = Role.VIEWER, *, via: str = "project") -> M:
    """A row that belongs to a project. `via` is the lookup that leads there, such as "pair__project"."""
    row = get_object_or_404(rows.select_related(via), pk=pk)
    project: Any = row
    for name in via.split("__"):
        project = getattr(project, name)
    require(project, user, need)
    return row


@compiled
def _pairs(pk: int) -> QuerySet[RoomPair]:
    return RoomPair.objects.filter(pk=pk).select_related("project", "construction")


def get_pair(user: Any, pk: int, need: Role = Role.VIEWER) -> RoomPair:
    for row in _pairs(int(pk)):
        require(row.project, user, need)
        return row
    raise Http404
