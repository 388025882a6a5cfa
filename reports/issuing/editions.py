"""Who confirmed, at issuing, that a code which the report cites is the edition in force."""

import datetime
from collections.abc import Container, Iterable
from contextlib import suppress
from typing import Any

from django.utils import timezone

from acoustics.accounts.people import name_of
from catalog.validation import InvalidInputError
from reports.documents.report import Confirmation
from reports.issuing.snapshot import Snapshot


def cited_codes(snapshot: Snapshot) -> dict[str, str]:
    """The citations of the codes that its pairs are judged by, each with how well it is sourced."""
    records = []
    for pair in snapshot.project.room_pairs:
        with suppress(InvalidInputError):
            records.append(snapshot.context.requirement_record(pair.requirement))
    return {record.citation: record.sourcing for record in records if record.cites_code}


def confirm(snapshot: Snapshot, ticked: Container[str], user: Any) -> list[dict[str, str]]:
    """As a report stores them. What the snapshot does not cite cannot be confirmed."""
    signature = {"by": name_of(user), "at": timezone.now().isoformat()}
    return [{"citation": each, **signature} for each in cited_codes(snapshot) if each in ticked]


def confirmations_in(stored: Iterable[dict[str, str]]) -> tuple[Confirmation, ...]:
    return tuple(
        Confirmation(
            each["citation"], each["by"], timezone.localdate(datetime.datetime.fromisoformat(each["at"]))
        )
        for each in stored
    )
