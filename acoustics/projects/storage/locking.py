"""Changes to one project take turns, and none overlaps a change to the catalog."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from acoustics.compiled_queries import compiled
from catalog.models import Revision

from ..models import Project


class ConflictError(Exception):
    """Someone saved after the form was made. `current` is the row as it now stands."""

    def __init__(self, current: Any) -> None:
        super().__init__("This was changed by someone else in the meantime.")
        self.current = current


def hold_catalog() -> None:
    """Until the transaction ends. Otherwise a summary could be stored from a record that is just being corrected.

    SQLite needs nothing: it has one writer at a time.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(Revision._meta.db_table)} FOR SHARE")


@compiled
def _locked(pk: int) -> QuerySet[Project]:
    return Project.objects.select_for_update(no_key=connection.vendor == "postgresql").filter(pk=pk)


@contextmanager
def holding(project_id: int) -> Iterator[Project]:
    """A transaction in which nothing that the project's results depend on can change; gives its fresh row."""
    with transaction.atomic():
        hold_catalog()
        if not (found := _locked(project_id)):
            raise Project.DoesNotExist
        yield found[0]


@contextmanager
def changing(project_id: int) -> Iterator[Project]:
    """As `holding`, and marks the project as changed. All or nothing."""
    with holding(project_id) as project:
        yield project
        mark_changed(project_id)


def mark_changed(project_id: int) -> None:
    Project.objects.filter(pk=project_id).update(updated_at=timezone.now())
