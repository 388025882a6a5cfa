"""What a search is asked for, and what it settles for where that cannot be had."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from acoustics.engine.impact.verdict import ImpactVerdict, error_of
from acoustics.engine.spectra.decibels import Array, first
from acoustics.engine.verdict import Requirement, doubt_db

from ..calculation import Evaluation
from ..calculation.resolving.engine_input import engine_requirement
from .variants import Calculator, as_judged

LOWEST_GOAL, HIGHEST_GOAL = 1, 150
# A pair that is only just possible would ask more of its specified paths than any product gives.
SPARE_DB = 1
NOT_CLEAR = "Nothing was found that passes by more than its uncertainty, so these pass within the margin."


def _tidy(level_db: float) -> float:
    """A whole number as an int, so that it prints without decimals."""
    return int(level_db) if level_db % 1 == 0 else level_db


def judged_decimals(evaluation: Evaluation) -> int:
    verdict = evaluation.verdict
    return 0 if verdict.value is None else verdict.requirement.decimals_for(evaluation.result)


@dataclass(frozen=True)
class Target:
    """The level in dB that the quantity of `requirement` must reach, before any deduction.

    With `clear`, an offer is also to pass by more than its own uncertainty.
    """

    requirement: Requirement
    quantity_name: str
    goal: float
    clear: bool = False

    @classmethod
    def of_rating(cls, evaluation: Evaluation, goal: float) -> "Target":
        """In ASTC or R′w, whatever the pair's requirement."""
        return cls(Requirement("", "rating", goal), evaluation.result.method.standard.rating_name, goal)

    @classmethod
    def of_requirement(
        cls,
        evaluation: Evaluation,
        goal: float | None = None,
        *,
        with_margin: bool = True,
        with_doubt: bool = True,
    ) -> "Target":
        """By default the limit with its deduction and the design margin or, if larger, the uncertainty of estimates.

        Without a verdict, in the pair's rating.
        """
        verdict = evaluation.verdict
        if verdict.value is None:
            return cls.of_rating(evaluation, evaluation.result.rating if goal is None else _tidy(goal))
        clear = goal is None and with_margin and with_doubt
        margin = max(
            verdict.design_margin_db * with_margin, doubt_db(evaluation.result, verdict.requirement) * clear
        )
        needed = verdict.limit + verdict.requirement.deduction_db + margin
        steps = 10 ** judged_decimals(evaluation)
        goal = math.ceil(round(needed * steps, 6)) / steps if goal is None else goal
        return cls(engine_requirement(evaluation.requirement), verdict.quantity_name, _tidy(goal), clear)

    def value(self, evaluation: Evaluation) -> float:
        return _tidy(first(as_judged(evaluation.result, self.requirement)))


def impact_verdict(evaluation: Evaluation) -> ImpactVerdict | None:
    """None unless impact sound is judged."""
    verdict = evaluation.impact and evaluation.impact.verdict
    return verdict if verdict and verdict.margin_db is not None else None


def _impact_doubt_db(evaluation: Evaluation) -> float:
    impact = evaluation.impact
    if not (impact and impact.verdict) or impact.specification:
        return 0
    judged = impact.laboratory if impact.verdict.laboratory else impact.result
    return error_of(judged) if judged else 0


class Aim(NamedTuple):
    """The level in dB for airborne sound, and any margin in dB for impact sound. `concession` is what it gives up.

    Variants, whose open specified paths pass no sound, must exceed the goal by `spare_db`.
    """

    goal: float
    impact_margin_db: float | None = None
    concession: str = ""
    spare_db: float = 0

    @property
    def for_variants(self) -> "Aim":
        return self._replace(goal=self.goal + self.spare_db, spare_db=0)

    def met_by(self, airborne: Any, impact_margin_db: Any) -> Any:
        """Also for batches."""
        return (airborne >= self.goal) & (
            self.impact_margin_db is None or impact_margin_db >= self.impact_margin_db
        )


def standing(evaluation: Evaluation, target: Target) -> tuple[float, float]:
    """What an aim is held against."""
    verdict = impact_verdict(evaluation)
    return target.value(evaluation), math.nan if verdict is None else float(verdict.margin_db or 0)


def clear_aim(evaluation: Evaluation, target: Target) -> Aim:
    """The target, and whatever more a clear pass takes at this evaluation's uncertainty."""
    verdict = impact_verdict(evaluation)
    goal = max(target.goal, Target.of_requirement(evaluation).goal) if target.clear else target.goal
    doubt = _impact_doubt_db(evaluation) if target.clear else 0
    return Aim(goal, max(verdict.design_margin_db, doubt) if verdict else None)


def aims_for(evaluation: Evaluation, target: Target) -> list[Aim]:
    """The highest first, without those that are met. What is only recommended is given up last, and not worsened."""
    value, impact_now = standing(evaluation, target)
    verdict, highest = impact_verdict(evaluation), clear_aim(evaluation, target)
    usual = Aim(
        Target.of_requirement(evaluation, with_doubt=False).goal if target.clear else target.goal,
        verdict.design_margin_db if verdict else None,
        NOT_CLEAR,
    )
    aims = [highest, usual]
    if verdict and not verdict.required:
        limit = f"{verdict.quantity_name} of {verdict.limit_in_words}"
        words = f"Nothing was found that also gives the recommended {limit}. These do not make it worse."
        held = min(impact_now, verdict.design_margin_db)
        aims += [Aim(aim.goal, held, f"{words} {aim.concession}".strip()) for aim in (highest, usual)]
    elif verdict and target.clear and evaluation.requirement.binding != "required":
        words = f"Nothing was found that also gives the recommended {target.quantity_name}. These do not make it worse."
        held = min(value, usual.goal)
        aims += [
            Aim(held, aim.impact_margin_db, f"{words} {aim.concession}".strip()) for aim in (highest, usual)
        ]
    distinct = {aim[:2]: aim for aim in reversed(aims)}
    unmet = [aim for aim in aims if distinct[aim[:2]] is aim and not aim.met_by(value, impact_now)]
    spares = (0,) if all(each.fixed for each in evaluation.specifications) else (SPARE_DB, 0)
    return [aim._replace(spare_db=spare) for aim in unmet for spare in spares]


class Pursuit:
    """A calculator that scores variants against the first of these aims, and notes which of them were met.

    A score of the goal or more meets both limits. Below it, the shortfalls add up.
    """

    def __init__(self, calculator: Calculator, aims: list[Aim], present: tuple[float, float]) -> None:
        self.calculator, self.aims, self.present = calculator, aims, present
        self.met: set[Aim] = set()

    @property
    def gave_up(self) -> bool:
        return self.calculator.gave_up

    def __call__(self, variants: Array) -> tuple[Array, Array, Array]:
        exact, judged, promise, impact = self.calculator(variants)
        self.met.update(aim for aim in self.aims if aim.for_variants.met_by(judged, impact).any())
        goal, needed, *_ = self.aims[0].for_variants
        if needed is None:
            return exact, judged, promise
        lacking = np.maximum(needed - impact, 0)
        score = np.where(lacking == 0, judged, np.minimum(judged, goal) - lacking)
        # Not even the nearest may buy one kind of sound with the other.
        no_worse = Aim(min(self.present[0], goal), min(self.present[1], needed)).met_by(judged, impact)
        # The promise of a spectrum counts each decibel twice.
        idle = (1 + self.calculator.method.detailed) * (np.maximum(exact - goal - 1, 0) + lacking)
        return exact, np.where(no_worse, score, math.nan), np.where(np.isnan(idle), -math.inf, promise - idle)
