"""Recalculating stored pairs after something that they depend on has changed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from acoustics import __version__
from catalog.models import CatalogRecord
from catalog.validation import InvalidInputError

from ..calculation import Context, Evaluation, evaluate
from ..models import Project, ResultChange, RoomPair
from . import catalog_uses, conversion
from .locking import holding
from .summaries import OUT_OF_DATE, SUMMARY_FIELDS, set_summary, summary, verdicts_of

WATCHED = (
    "rating",
    "rating_name",
    "quantity_name",
    "judged_value",
    "limit",
    "margin_db",
    "verdict",
    "problem",
    "caveats",
    "impact",
)
_CODES_NAMED = 5
_UPDATED = f"Flankwise was updated to {__version__}"


@dataclass(frozen=True)
class Move:
    """A pair's result before and after, as the values of a ResultChange."""

    pair: RoomPair
    before: dict[str, Any]
    after: dict[str, Any]

    @property
    def verdict_changed(self) -> bool:
        return verdicts_of(self.before) != verdicts_of(self.after)

    @property
    def waiting(self) -> bool:
        """Its calculation is deferred, so `after` has no result."""
        return self.after["problem"] == OUT_OF_DATE["problem"]

    @property
    def was_waiting(self) -> bool:
        return self.before["problem"] == OUT_OF_DATE["problem"]

    @property
    def newly_refused(self) -> bool:
        was_sound = self.was_waiting or not self.before["problem"]
        return was_sound and bool(self.after["problem"]) and not self.waiting


def _watched(row: RoomPair) -> dict[str, Any]:
    return {key: getattr(row, key) for key in WATCHED}


def _summary_and_uses(row: RoomPair, context: Context) -> tuple[dict[str, Any], set[catalog_uses.Key]]:
    spec = conversion.pair_spec(row)
    try:
        outcome: Evaluation | InvalidInputError = evaluate(spec, context)
    except InvalidInputError as error:
        outcome = error
    return summary(outcome), catalog_uses.pair_keys(spec, context.library, context.requirement)


def recalculate(
    project: Project, pairs: QuerySet[RoomPair] | None = None, context: Context | None = None
) -> list[Move]:
    """Renew the summaries and record uses of the project's pairs, or of those given. Call it while `holding`."""
    context = context or conversion.context_of(project)
    moves, changed = [], []
    wanted: dict[int | None, set[catalog_uses.Key]] = {}
    # A building repeats its rooms, and pairs of one construction and size have one result.
    known: dict[str, tuple[dict[str, Any], set[catalog_uses.Key]]] = {}
    for row in conversion.each_with_inputs(project.pairs.all() if pairs is None else pairs):
        inputs = repr((row.construction_id, row.values, [found.values for found in row.alternatives.all()]))
        if inputs not in known:
            known[inputs] = _summary_and_uses(row, context)
        new, wanted[row.pk] = known[inputs]
        before = _watched(row)
        if set_summary(row, new):
            changed.append(row)
        if _watched(row) != before:
            moves.append(Move(row, before, _watched(row)))
    # An upsert, because bulk_update builds a CASE for every field and is many times slower.
    RoomPair.objects.bulk_create(
        changed, update_conflicts=True, unique_fields=["pk"], update_fields=SUMMARY_FIELDS
    )
    if wanted:
        catalog_uses.record_uses(project, wanted)
    return moves


def _recalculate_and_tell(pairs: QuerySet[RoomPair], cause: str, user: Any) -> None:
    for project_id in sorted(set(pairs.values_list("project", flat=True))):
        with holding(project_id) as project:
            ResultChange.objects.bulk_create(
                ResultChange(
                    pair=move.pair,
                    cause=cause,
                    changed_by=user,
                    before=move.before,
                    after=move.after,
                    verdict_changed=move.verdict_changed,
                )
                for move in recalculate(project, pairs.filter(project=project))
                if not move.was_waiting
            )


def on_records_changed(records: Iterable[CatalogRecord], user: Any, **_: Any) -> None:
    """Receives the catalog's `records_changed`. Pairs that were refused may have waited for these records."""
    records = list(records)
    codes = [record.code for record in records]
    more = f" and {len(codes) - _CODES_NAMED} more" if len(codes) > _CODES_NAMED else ""
    pairs = RoomPair.objects.filter(catalog_uses.pairs_using(records) | ~Q(problem=""))
    named = f"{', '.join(codes[:_CODES_NAMED])}{more}"
    # Without a user it is a new version's correction, and its formulae may have moved these pairs as well.
    _recalculate_and_tell(
        pairs, f"{named} changed in the catalog" if user else f"{_UPDATED}, which also corrects {named}", user
    )


def recalculate_outdated() -> None:
    """After an upgrade, which may have corrected a formula."""
    pairs = RoomPair.objects.exclude(calculated_by=__version__)
    _recalculate_and_tell(pairs, _UPDATED, None)
