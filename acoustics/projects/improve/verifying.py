"""From a variant to an offer, which is calculated by the ordinary path."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from acoustics.engine.spectra.decibels import Array, figure
from acoustics.engine.standards import FLANKING_LIMIT_DB
from catalog.library import Library
from catalog.records import AssemblyRecord, LiningRecord
from catalog.validation import InvalidInputError, refusal

from ..calculation import Context, Evaluation, evaluate
from ..schema import PairSpec
from . import wording
from .parts import Slot, edited
from .skipped import Skipped
from .targets import Aim, Target, clear_aim, impact_verdict, standing

# That a specified path can be fixed at.
_LOWEST_FIGURE = 5


@dataclass(frozen=True)
class Offer:
    """A construction, calculated by the ordinary path. `value` is in the target's quantity.

    `flags` are the warnings that the pair does not have now, and any of fire safety.
    `name` is one to keep it under. `records` are those that it needs and the project does not have yet.
    """

    evaluation: Evaluation
    value: float
    changes: tuple[wording.Change, ...]
    flags: tuple[str, ...]
    points: float
    name: str = ""
    records: tuple[AssemblyRecord | LiningRecord, ...] = ()
    from_layers: bool = False

    @property
    def weakest_rating(self) -> str:
        result = self.evaluation.result
        return figure(result.path_ratings[result.weakest.key], 1)

    @property
    def impact_in_words(self) -> str:
        """What its limit judges, or else the headline; empty without impact sound."""
        return impact_in_words(self.evaluation)

    @property
    def provisos(self) -> list[str]:
        return provisos_of(self.evaluation)


def provisos_of(evaluation: Evaluation) -> list[str]:
    """What its verdicts are subject to."""
    verdicts = (evaluation.verdict, impact_verdict(evaluation))
    return [verdict.provided_that for verdict in verdicts if verdict and verdict.provided_that]


def impact_in_words(evaluation: Evaluation) -> str:
    impact = evaluation.impact
    if impact and impact.verdict and impact.verdict.value is not None:
        return f"{impact.verdict.quantity_name} {figure(impact.verdict.value)}"
    return " ".join(map(str, impact.headline)) if impact and impact.headline else ""


def warnings_of(evaluation: Evaluation) -> list[str]:
    notes = (*evaluation.result.warnings, *(evaluation.impact.warnings if evaluation.impact else ()))
    return [note.text for note in notes]


def _fixed_higher(evaluation: Evaluation, more_db: int) -> PairSpec:
    spec = evaluation.spec
    parts: dict[Any, list[Any]] = {"junctions": list(spec.junctions), "airborne": list(spec.airborne)}
    for each in evaluation.specifications:
        if each.taken is not None and not each.fixed:
            found, index = parts[each.place[0]], int(each.place[1])
            found[index] = found[index].model_copy(
                update={"least": max(int(each.taken) + more_db, _LOWEST_FIGURE)}
            )
    return spec.model_copy(update={key: tuple(found) for key, found in parts.items()})


@dataclass(frozen=True)
class Verifier:
    """`context` holds the records that the slots' options bring, and `stored` only those that the project has."""

    slots: list[Slot]
    present: Evaluation
    context: Context
    stored: Library
    target: Target
    skipped: Skipped

    def offer(self, variant: Array, aim: Aim | None = None) -> Offer | None:
        """None if it is refused, or does not meet the aim."""
        chosen = [
            (slot, slot.options[index]) for slot, index in zip(self.slots, variant, strict=True) if index
        ]
        edits: dict[int, dict[str, Any]] = {}
        for slot, option in chosen:
            edits.setdefault(slot.element, {}).update(option.edits)
        spec, library = edited(self.present.spec, edits), self.context.library
        try:
            evaluation = evaluate(spec, self.context)
            if math.isnan(self.target.value(evaluation)):
                raise refusal(evaluation.verdict.caveats[0])
        except InvalidInputError as error:
            self.skipped.refused([option.new for _, option in chosen], error)
            return None
        changes = wording.changes(self.present.spec, chosen, library)
        if aim and (stricter := self._asking_more(evaluation, aim)):
            changes += (wording.specified(self.present, stricter),)
            evaluation = stricter
        if aim and not aim.met_by(*standing(evaluation, self.target)):
            return None
        # A target may lie below the requirement, which a change for impact sound must not break.
        if spec.impact and evaluation.verdict.outcome == "fail" != self.present.verdict.outcome:
            return None
        known = set(warnings_of(self.present))
        flags = [text for text in warnings_of(evaluation) if text not in known]
        if unsafe := [record.code for record in evaluation.records if record.fire_safety]:
            flags.append(f"The fire-safety warning of {wording.listed(unsafe)} still stands.")
        return Offer(
            evaluation,
            self.target.value(evaluation),
            changes,
            (*flags, *wording.cautions(self.present.spec, spec, chosen, library)),
            sum(option.disturbance.points for _, option in chosen),
            wording.name(chosen, changes),
            tuple(self._new_records(evaluation)),
            any(option.from_layers for _, option in chosen),
        )

    def _new_records(self, evaluation: Evaluation) -> Iterator[AssemblyRecord | LiningRecord]:
        for record in evaluation.records:
            if isinstance(record, AssemblyRecord | LiningRecord):
                shelf = self.stored.linings if isinstance(record, LiningRecord) else self.stored.assemblies
                if not shelf.get(record.code):
                    yield record

    def _asking_more(self, evaluation: Evaluation, aim: Aim) -> Evaluation | None:
        """An open specified path takes the least that the requirement asks, so for a higher aim it must be fixed.

        All rise by as much, and so still share the allowance equally.
        """
        taken = [
            each.taken for each in evaluation.specifications if each.taken is not None and not each.fixed
        ]
        if not taken or self.target.value(evaluation) >= aim.goal:
            return None
        steps = range(1, int(FLANKING_LIMIT_DB - max(taken)) + 1)

        @cache
        def raised(more_db: int) -> Evaluation:
            return evaluate(_fixed_higher(evaluation, more_db), self.context)

        def reaches(more_db: int, *, clearly: bool) -> bool:
            goal = clear_aim(raised(more_db), self.target).goal if clearly else 0
            return self.target.value(raised(more_db)) >= max(aim.goal, goal)

        for clearly in (self.target.clear and not aim.concession, False):
            if (at := bisect_left(steps, True, key=partial(reaches, clearly=clearly))) < len(steps):
                return raised(steps[at])
        return None
