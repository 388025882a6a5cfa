"""Judging impact sound against a requirement's limit for it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..rooms.inputs import RoomPair
from ..spectra.decibels import figure, first, round_half_up
from ..spectra.rated import NO_LINING, Lining
from ..verdict import SHARE_THAT_MATTERS, Requirement, Verdict, rests_on
from ..working.notes import LEAST_LOSSES, Note
from .calculate import calculate_impact
from .laboratory import LaboratoryRating, laboratory_rating
from .result import CLASSES, LABORATORY_QUANTITIES, QUANTITY_NAMES, ImpactResult

# About the best that a floating floor or a thick carpet on underlay does.
BEST_COVERING_DB = 40
# The standard deviation that is quoted for the simplified method of 2000, and the bound on a framed floor's IIC.
ESTIMATE_UNCERTAINTY_DB, FRAMED_IIC_UNCERTAINTY_DB = 2.0, 2.5
_BY_ROUNDING = "It passes only by rounding"
_ADVICE_NAMES = {
    "pass": "Meets the {}",
    "marginal": "Meets the {}, within the margin",
    "fail": "Short of the {}",
}


@dataclass(frozen=True)
class ImpactVerdict(Verdict):
    """`margin_db` is what is left to the limit after the allowance; plus is good, for a level and a class alike."""

    @property
    def required(self) -> bool:
        return self.requirement.impact_binding == "required"

    @property
    def laboratory(self) -> bool:
        return self.requirement.impact_quantity in LABORATORY_QUANTITIES

    @property
    def value_is_specified(self) -> bool:
        """A laboratory limit is then simply asked of the finished floor, and nothing is predicted."""
        return self.laboratory and bool(self.provided_that)

    @property
    def higher_is_better(self) -> bool:
        return self.requirement.impact_quantity in CLASSES

    @property
    def allowance_db(self) -> float:
        return self.requirement.impact_allowance_db

    @property
    def label(self) -> str:
        """A limit that is only advice is met or not; it is never failed."""
        if self.required or self.outcome == "unknown":
            return super().label
        guidance = self.requirement.impact_binding == "guidance"
        return _ADVICE_NAMES[self.outcome].format("guidance" if guidance else "recommendation")

    @property
    def tone(self) -> str:
        return "advice" if self.outcome == "fail" and not self.required else self.outcome

    @property
    def limit_in_words(self) -> str:
        return (
            f"at least {figure(self.limit)}" if self.higher_is_better else f"at most {figure(self.limit)} dB"
        )


def specified_covering(weighted_db: Any) -> Lining:
    return replace(NO_LINING, code="Specified", basis="specified", delta_lw=weighted_db)


def margin_of(exact: Any, requirement: Requirement) -> Any:
    """The margin in dB of a value, rounded to a whole number, after the allowance."""
    sign = 1 if requirement.impact_quantity in CLASSES else -1
    over = sign * (round_half_up(exact) - (requirement.impact_limit or math.nan))
    return round_half_up(over - requirement.impact_allowance_db, 6) + 0.0


def applies(pair: RoomPair, requirement: Requirement) -> bool:
    """A limit for the laboratory is one for the separating floor."""
    quantity = requirement.impact_quantity
    return bool(quantity) and (quantity not in LABORATORY_QUANTITIES or (pair.vertical and not pair.diagonal))


def impact_value(pair: RoomPair, requirement: Requirement) -> Any:
    """What the impact limit judges, before rounding, of a pair or a batch; NaN where there is no verdict.

    A covering that is still to be specified counts as the best that could be.
    """
    quantity, soft = requirement.impact_quantity, requirement.soft_coverings_count
    if not applies(pair, requirement):
        return np.float64(math.nan)
    if pair.covering == "specified":
        if quantity in LABORATORY_QUANTITIES:
            return np.float64(100 if quantity in CLASSES else 0)
        pair = replace(pair, covering=specified_covering(float(BEST_COVERING_DB)))
    try:
        if quantity in LABORATORY_QUANTITIES:
            return laboratory_rating(pair, quantity, soft_coverings=soft).exact
        return calculate_impact(pair, soft_coverings=soft).exact(quantity)
    except InputError:
        return np.float64(math.nan)


def impact_margin(pair: RoomPair, requirement: Requirement) -> Any:
    return margin_of(impact_value(pair, requirement), requirement)


def without_verdict(requirement: Requirement, design_margin_db: float, *reasons: str) -> ImpactVerdict:
    assert requirement.impact_limit is not None
    name = QUANTITY_NAMES[requirement.impact_quantity]
    return ImpactVerdict(
        "unknown",
        requirement,
        name,
        requirement.impact_limit,
        design_margin_db,
        caveats=reasons,
        information=tuple(filter(None, (requirement.impact_note,))),
    )


def with_value(verdict: ImpactVerdict, exact: float, doubt_db: float = 0) -> ImpactVerdict:
    left = first(margin_of(exact, verdict.requirement))
    close = (
        f"It passes by {figure(left)} dB, less than the {figure(doubt_db)} dB by which such estimates err."
    )
    return replace(
        verdict,
        outcome="fail"
        if left < 0
        else "marginal"
        if left < max(verdict.design_margin_db, doubt_db)
        else "pass",
        value=int(round_half_up(exact)),
        margin_db=left,
        caveats=(*verdict.caveats, *([close] if 0 <= left < doubt_db else [])),
    )


def subject_to(verdict: ImpactVerdict, condition: str, shortfall: str) -> ImpactVerdict:
    """With a specified covering. That is the least that passes, so it nearly always leans on the rounding."""
    provided_that = f"This holds provided that {condition}." if condition else ""
    others = (caveat for caveat in verdict.caveats if not (condition and caveat.startswith(_BY_ROUNDING)))
    caveats = tuple(filter(None, (provided_that, shortfall, *others)))
    return replace(verdict, provided_that=provided_that, caveats=caveats)


def error_of(found: ImpactResult | LaboratoryRating) -> float:
    """In dB: the method's, or that of the least certain estimate that it uses; 0 if nothing is estimated."""
    if not found.estimated:
        return 0
    as_stated = isinstance(found, LaboratoryRating) and found.block is None
    errors = [first(data.uncertainty_db) for data in found.data if data.basis == "estimated"]
    return float(np.nanmax([FRAMED_IIC_UNCERTAINTY_DB if as_stated else ESTIMATE_UNCERTAINTY_DB, *errors]))


def judge_laboratory(
    rating: LaboratoryRating, requirement: Requirement, design_margin_db: float
) -> ImpactVerdict:
    caveats = dict.fromkeys(note.caveat for note in rating.notes if note.caveat)
    verdict = _resting_on(without_verdict(requirement, design_margin_db, *caveats), rating)
    return with_value(verdict, first(rating.exact), error_of(rating))


def judge_building(result: ImpactResult, requirement: Requirement, design_margin_db: float) -> ImpactVerdict:
    quantity = requirement.impact_quantity
    exact = first(result.exact(quantity))
    if math.isnan(exact):
        return without_verdict(requirement, design_margin_db, _why_not(result, quantity))
    notes = (*result.notes, *result.shared_notes)
    caveats = _qualifications(result, notes)
    if quantity.endswith("_ci50") and result.estimated:
        caveats.append("CI,50-2500 rests on estimates, which may be 5 dB off below 100 Hz.")
    verdict = with_value(
        _resting_on(without_verdict(requirement, design_margin_db, *caveats), result),
        exact,
        error_of(result),
    )
    tenths = round_half_up(exact, 1)
    if verdict.outcome != "fail" and not result.detailed and tenths + verdict.allowance_db > verdict.limit:
        rounding = f"{_BY_ROUNDING} {figure(exact, 1)} down to a whole number."
        verdict = replace(verdict, caveats=(*verdict.caveats, rounding))
    if not result.pair.vertical or result.pair.diagonal:
        beside = "The limit is applied as between stacked rooms. Confirm that it holds for rooms that lie like these."
        verdict = replace(verdict, information=(beside, *verdict.information))
    return verdict


def _resting_on(verdict: ImpactVerdict, found: ImpactResult | LaboratoryRating) -> ImpactVerdict:
    # A level that is estimated here may be that of a record which is otherwise measured.
    bases = rests_on((*found.notes, *([Note("estimated", "")] if found.estimated else [])), found.data)
    return replace(verdict, rests_on=bases, caveats=(*bases, *verdict.caveats))


def _qualifications(result: ImpactResult, notes: tuple[Note, ...]) -> list[str]:
    """The caveats of notes that bear on the whole result, or on paths that matter."""
    reach: dict[str, list[Any]] = {}
    for note in notes:
        if note.caveat:
            # A higher result is a worse one here.
            caveat = note.caveat.replace("higher", "better") if note.caveat == LEAST_LOSSES else note.caveat
            reach.setdefault(caveat, []).extend(note.reach or [()])
    return [caveat for caveat, places in reach.items() if result.share_at(places) >= SHARE_THAT_MATTERS]


def _why_not(result: ImpactResult, quantity: str) -> str:
    name = QUANTITY_NAMES[quantity]
    if result.method.astm != (quantity in CLASSES):
        return (
            f"The impact limit is for {name}, but this pair is calculated as {result.rating_name}. "
            "Change the standard or the requirement."
        )
    if not result.detailed:
        return f"The impact limit is for {name}, and the simplified method gives no CI. Choose the detailed method."
    return f"{name} needs every path from 50 Hz, and some of the data starts higher. Add its lowest bands."
