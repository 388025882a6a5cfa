"""How the catalog is changed, and how other apps hear of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from ..models import CatalogRecord, Revision
from ..validation import InvalidInputError

# Sent once per save, action or import: inside its transaction, after the revision has changed.
# Arguments: `records`, the saved model instances; `user`, or None where a new version corrected them.
records_changed = Signal()
# Sent in the same transaction, before any record is saved.
records_changing = Signal()


@dataclass
class Changes:
    user: Any
    reason: str
    records: list[CatalogRecord] = field(default_factory=list)

    def save(self, row: CatalogRecord) -> None:
        """Check and save a row, with who and why in its history. Raises InvalidInputError."""
        if problems := row.problems():
            raise InvalidInputError(problems)
        row._history_user = self.user  # type: ignore[attr-defined]
        row._change_reason = self.reason  # type: ignore[attr-defined]
        row.save()
        self.records.append(row)


@contextmanager
def changing_records(user: Any, reason: str = "") -> Iterator[Changes]:
    """All or nothing, and one at a time. `records_changed` is sent at the end if anything was saved.

    with changing_records(user, "Imported from walls.xlsx") as changes:
        row = Assembly.objects.by_code(record.code) or Assembly()
        changes.save(row.apply_record(record))
    """
    with transaction.atomic():
        Revision.hold()
        records_changing.send(sender=CatalogRecord)
        changes = Changes(user, reason)
        yield changes
        if changes.records:
            records_changed.send(sender=CatalogRecord, records=changes.records, user=user)
