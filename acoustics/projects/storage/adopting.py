"""Giving a pair another construction, and taking that back. Raises what `saving` raises."""

from typing import Any, NamedTuple

from catalog.validation import InvalidInputError, refusal

from ..calculation import Context, Evaluation, evaluate
from ..models import RoomPair, UndoStep
from ..schema import ConstructionSpec, validated
from . import alternatives, conversion
from .history import record_pair_step
from .locking import ConflictError, changing
from .saving import fresh_pair, save_pair
from .summaries import summary, summary_of, verdicts_of, warnings_of

KEPT_BY_UNDO = "Before undoing"


class Effect(NamedTuple):
    """What a construction would do to a pair: `after` has the fields of its summary."""

    pair: RoomPair
    after: dict[str, Any]
    warnings: tuple[str, ...] = ()

    @property
    def verdict_changes(self) -> bool:
        return verdicts_of(summary_of(self.pair)) != verdicts_of(self.after)


def effects(pair: RoomPair, construction: ConstructionSpec, context: Context | None = None) -> list[Effect]:
    """On every pair that shares this one's construction, itself included. Nothing is saved."""
    context, found = context or conversion.context_of(pair.project), []
    for row in conversion.each_with_inputs(pair.construction.pairs.all()):
        try:
            evaluation = evaluate(conversion.pair_spec(row).with_construction(construction), context)
        except InvalidInputError as error:
            found.append(Effect(row, summary(error)))
        else:
            found.append(Effect(row, summary(evaluation), warnings_of(evaluation)))
    return found


def adopt(
    pair: RoomPair, construction: ConstructionSpec, description: str, user: Any, stamp: str
) -> Evaluation:
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk, stamp)
        spec = conversion.pair_spec(row)
        before, after = spec.only_construction(), construction.only_construction()
        if before == after:
            raise refusal("The pair is built that way already.")
        evaluation = save_pair(row, spec.with_construction(after), user, stamp)[1]
        record_pair_step(row, user, description=description, before=before.as_data(), after=after.as_data())
    return evaluation


def last_applied(pair: RoomPair) -> UndoStep | None:
    """By anyone."""
    return pair.undo_steps.filter(kind=UndoStep.Kind.APPLIED, undone=False).last()


def construction_before(step: UndoStep) -> ConstructionSpec:
    return validated(ConstructionSpec, step.before)


def construction_after(step: UndoStep) -> ConstructionSpec:
    return validated(ConstructionSpec, step.after)


def undo(pair: RoomPair, step: UndoStep, user: Any, stamp: str) -> tuple[Evaluation, str]:
    """Take back the latest step. A design edited since is kept as an alternative, whose name is given."""
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk, stamp)
        if last_applied(row) != step:
            raise ConflictError(row)
        spec, before, kept = conversion.pair_spec(row), construction_before(step), ""
        if spec.only_construction() not in (construction_after(step), before):
            kept = str(alternatives.keep(row, KEPT_BY_UNDO, any_name=True))
            # Those edits are taken back with it.
            row.undo_steps.filter(pk__gt=step.pk).delete()
        evaluation = save_pair(row, spec.with_construction(before), user, stamp)[1]
        row.undo_steps.filter(pk=step.pk).delete()
    return evaluation, kept
