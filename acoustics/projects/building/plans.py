"""What a change to many pairs would do, worked out without saving.

A preview shows a plan. Applying makes the plan again while holding the project, and goes ahead only if its
fingerprint is the one that was shown.
"""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import F
from django.utils import timezone

from catalog.validation import InvalidInputError

from .. import storage
from ..calculation import Context, evaluate
from ..models import Project, RoomPair
from ..schema import PairSpec
from ..storage.recalculating import Move, recalculate
from ..storage.summaries import summary, summary_of, verdicts_of, warnings_of
from ..storage.wording import SEVERITY, with_margin

MOST_STEPS_SHOWN = 500
_LABELS = {"name", "level", "source_room", "receiving_room", "construction", "in_model", "notes"}
_RESULT_KEYS = ("rating", "rating_name", "judged_value", "margin_db", "verdict", "problem")


def _figures(brief: dict[str, Any]) -> list[Any]:
    return [part.get(key) for part in (brief, brief["impact"] or {}) for key in _RESULT_KEYS]


@dataclass
class Step:
    """One pair as it would be. `row` is None for a new one; `after` is its summary, as it is stored."""

    row: RoomPair | None
    spec: PairSpec
    after: dict[str, Any]
    warnings: tuple[str, ...] = ()
    details: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    @property
    def before(self) -> dict[str, Any] | None:
        return with_margin(summary_of(self.row)) if self.row else None

    @property
    def shown_after(self) -> dict[str, Any]:
        return with_margin(self.after)

    @property
    def verdict_changed(self) -> bool:
        return self.row is not None and verdicts_of(summary_of(self.row)) != verdicts_of(self.after)

    @property
    def moved(self) -> bool:
        return self.row is None or _figures(summary_of(self.row)) != _figures(self.after)

    @property
    def refused(self) -> bool:
        """A pair that already cannot be calculated may need several changes, so it blocks none of them."""
        return bool(self.after["problem"]) and not (self.row and self.row.problem)


class Forecaster:
    """Makes steps. A building repeats its rooms from level to level, and those are calculated once."""

    def __init__(self, project: Project, context: Context | None = None) -> None:
        self.context = context or storage.context_of(project)
        self._known: dict[str, tuple[dict[str, Any], tuple[str, ...]]] = {}

    def step(self, row: RoomPair | None, spec: PairSpec) -> Step:
        inputs = spec.model_dump_json(exclude=_LABELS, exclude_defaults=True)
        if inputs not in self._known:
            self._known[inputs] = self._outcome(spec)
        return Step(row, spec, *self._known[inputs])

    def _outcome(self, spec: PairSpec) -> tuple[dict[str, Any], tuple[str, ...]]:
        try:
            evaluation = evaluate(spec, self.context)
        except InvalidInputError as error:
            return summary(error), ()
        return summary(evaluation), warnings_of(evaluation)


@dataclass
class Plan:
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def refused(self) -> list[Step]:
        return [step for step in self.steps if step.refused]

    @property
    def ready(self) -> bool:
        return bool(self.steps) and not self.refused

    @property
    def fingerprint(self) -> str:
        """Differs if the plan would now do anything else. Edits of other pairs do not matter."""
        steps = [
            (
                step.row and (step.row.pk, step.row.stamp),
                step.spec.as_data(),
                _figures(step.after),
            )
            for step in self.steps
        ]
        return hashlib.sha256(json.dumps(steps, sort_keys=True).encode()).hexdigest()

    @property
    def counts(self) -> dict[str, int]:
        """Of the verdicts that the plan leads to."""
        return dict(Counter(step.after["verdict"] for step in self.steps))

    @property
    def verdict_changes(self) -> int:
        return sum(step.verdict_changed for step in self.steps)

    @property
    def other_moves(self) -> int:
        return sum(step.moved and not step.verdict_changed for step in self.steps)

    @property
    def shown(self) -> list[Step]:
        """What needs the closest look comes first."""

        def urgency(step: Step) -> tuple[Any, ...]:
            changes = (step.refused, step.verdict_changed, step.row is not None and step.moved)
            return (*(not change for change in changes), SEVERITY[step.after["verdict"]])

        return sorted(self.steps, key=urgency)[:MOST_STEPS_SHOWN]

    @property
    def not_shown(self) -> int:
        return max(len(self.steps) - MOST_STEPS_SHOWN, 0)

    @property
    def warnings(self) -> list[tuple[str, int]]:
        """Those that the pairs would carry, each with the number of pairs."""
        return Counter(text for step in self.steps for text in dict.fromkeys(step.warnings)).most_common()

    def confirm(self, fingerprint: str) -> None:
        if not self.ready or fingerprint != self.fingerprint:
            raise PlanChangedError


class PlanChangedError(Exception):
    """Nothing was saved: the change no longer does what its preview showed."""

    def __init__(self) -> None:
        super().__init__(
            "The project or the catalog changed after the preview was made, so nothing was saved. "
            "This is the preview as it stands now."
        )


def stored_pairs(project: Project) -> list[RoomPair]:
    return list(storage.with_inputs(project.pairs.all()))


def finish(project: Project, steps: Iterable[Step], user: Any) -> list[Move]:
    """After the steps' inputs are written: mark their pairs as edited, and renew their results."""
    pairs = project.pairs.filter(pk__in=[step.row.pk for step in steps if step.row])
    pairs.update(version=F("version") + 1, updated_at=timezone.now(), updated_by=user)
    project.constructions.filter(pairs=None).delete()
    return recalculate(project, pairs)
