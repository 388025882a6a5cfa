"""Changes to one project take turns, but for edits of unrelated pairs. None overlaps a change to the catalog."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from acoustics.compiled_queries import compiled, update
from catalog.models import Revision

from ..models import Construction, Project, RoomPair

_CATALOG_LOCK = f"SELECT 1 FROM {Revision._meta.db_table} FOR SHARE"
# The first key of the projects' advisory locks.
_PROJECTS = int.from_bytes(b"Proj")


class ConflictError(Exception):
    """Someone saved after the form was made. `current` is the row as it now stands."""

    def __init__(self, current: Any) -> None:
        super().__init__("This was changed by someone else in the meantime.")
        self.current = current


def _on_postgresql(*statements: str) -> None:
    """SQLite needs no lock: it has one writer at a time."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("; ".join(statements))


def _project_lock(project_id: int, mode: str = "") -> str:
    """Not the project's row, since those who share the lock still write that."""
    return f"SELECT pg_advisory_xact_lock{mode}({_PROJECTS}, {project_id % 2**31:d})"


def hold_catalog() -> None:
    """Until the transaction ends. Otherwise a summary could be stored from a record that is just being corrected."""
    _on_postgresql(_CATALOG_LOCK)


@contextmanager
def holding(project_id: int) -> Iterator[Project]:
    """A transaction in which nothing that the project's results depend on can change; gives its fresh row."""
    with transaction.atomic():
        _on_postgresql(_CATALOG_LOCK, _project_lock(project_id))
        yield Project.objects.select_for_update(no_key=connection.vendor == "postgresql").get(pk=project_id)


@compiled
def _held_construction(pair: int) -> QuerySet[Construction]:
    rows = Construction.objects.filter(pairs=pair).select_related("project")
    return rows.select_for_update(of=("self",), no_key=True)


@contextmanager
def holding_pair(pair: RoomPair) -> Iterator[Project]:
    """As `holding`, for a change that reaches only the pairs of this one's construction. Others are edited meanwhile.

    It must not go on to `holding`: two that did would wait for each other.
    """
    with transaction.atomic():
        _on_postgresql(_CATALOG_LOCK, _project_lock(pair.project_id, "_shared"))
        if not (found := _held_construction(pair.pk)):
            raise Http404
        yield found[0].project


@contextmanager
def changing(project_id: int) -> Iterator[Project]:
    """As `holding`, and marks the project as changed. All or nothing."""
    with holding(project_id) as project:
        yield project
        mark_changed(project_id)


def mark_changed(project_id: int) -> None:
    """From here to the end of the transaction, edits of unrelated pairs take turns too."""
    update(Project, {"id": project_id}, {"updated_at": timezone.now()})
