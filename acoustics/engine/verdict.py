"""Judging a result against a requirement."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .calculate import separating_stc
from .result import QUANTITY_NAMES, Result
from .spectra.decibels import figure, first, round_half_up
from .uncertainty import uncertainty
from .working.notes import INCOMPLETE, Note

Outcome = Literal["pass", "marginal", "fail", "unknown"]
OUTCOME_NAMES: dict[str, str] = {
    "pass": "Pass",
    "marginal": "Pass within the margin",
    "fail": "Fail",
    "unknown": "No verdict",
}
# Were paths with this share of the sound 10 dB worse than calculated, the result would fall by 1 dB.
_SHARE_THAT_MATTERS = 0.03


@dataclass(frozen=True)
class Requirement:
    """Levels in dB. `quantity` is a key of QUANTITY_NAMES, or "rating" for ASTC or R′w as the pair has."""

    name: str
    quantity: str
    limit: float
    floor_limit: float | None = None
    deduction_db: float = 0
    clause: str = ""
    small_area_m2: float | None = None
    other_route_stc: float | None = None
    other_route: str = ""
    mixed_simplified_warning: str = ""
    note: str = ""
    judged_to_tenths: bool = False
    unmeasured_junctions_warning: str = ""
    binding: str = "required"
    sourcing: str = ""
    impact_quantity: str = ""
    impact_limit: float | None = None
    impact_allowance_db: float = 0
    impact_binding: str = "required"
    soft_coverings_count: bool = True
    impact_note: str = ""

    def decimals_for(self, result: Result) -> int:
        """ASTM's classes are whole numbers, whatever is asked."""
        return int(self.judged_to_tenths and not result.method.nrc and self.quantity != "stc")

    def limit_for(self, result: Result) -> float:
        return self.floor_limit if result.pair.vertical and self.floor_limit is not None else self.limit


@dataclass(frozen=True)
class Verdict:
    """`value` is the predicted quantity; `margin_db` is what is left of it over the limit after the deduction.

    `caveats` qualify the outcome and go wherever it goes; `information` does not bear on it.
    `provided_that` is the first of the caveats where paths are specified. `unchecked` names limits not judged.
    """

    outcome: Outcome
    requirement: Requirement
    quantity_name: str
    limit: float
    design_margin_db: float
    value: float | None = None
    margin_db: float | None = None
    likelihood: float | None = None
    caveats: tuple[str, ...] = ()
    information: tuple[str, ...] = ()
    provided_that: str = ""
    unchecked: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return OUTCOME_NAMES[self.outcome]

    @property
    def likelihood_in_words(self) -> str:
        """In steps of 5 %, and never as a certainty: it is only an estimate."""
        if self.likelihood is None:
            return ""
        if not 0.05 <= self.likelihood <= 0.95:
            return "over 95 %" if self.likelihood > 0.5 else "under 5 %"
        return f"about {figure(5 * round_half_up(self.likelihood * 20), 0)} %"


def _small(result: Result, requirement: Requirement) -> Any:
    if requirement.small_area_m2 is None or requirement.quantity == "stc":
        return False
    shared = 0 if result.pair.diagonal else result.area_m2
    return np.reshape(shared, -1 if np.ndim(shared) else ()) < requirement.small_area_m2


def judged_value(result: Result, requirement: Requirement) -> Any:
    """The quantity that a requirement judges, in dB before rounding and deduction; also for a batch."""
    if requirement.quantity == "stc":
        return separating_stc(result.pair)
    decimals = requirement.decimals_for(result)
    value = result.exact(requirement.quantity, decimals)
    if requirement.small_area_m2 is None:
        return value
    return np.where(_small(result, requirement), result.exact("dn_w", decimals), value)


def margin(result: Result, requirement: Requirement) -> Any:
    """The margin in dB over the limit, after the deduction; NaN where there is no verdict. Also for a batch."""
    value = round_half_up(judged_value(result, requirement), requirement.decimals_for(result))
    # Without the last rounding, 54.6 − 2 − 52.6 is not 0 but a little less.
    return round_half_up(value - requirement.deduction_db - requirement.limit_for(result), 6)


def judge(result: Result, requirement: Requirement, design_margin_db: float = 0) -> Verdict:
    quantity = "dn_w" if _small(result, requirement) else requirement.quantity
    name = QUANTITY_NAMES.get(quantity, result.method.standard.rating_name)
    limit = requirement.limit_for(result)
    exact = first(judged_value(result, requirement))
    information = _information(result, requirement, quantity)
    if math.isnan(exact):
        reason = _why_not(result, quantity, name)
        return Verdict(
            "unknown", requirement, name, limit, design_margin_db, caveats=(reason,), information=information
        )
    left = first(margin(result, requirement))
    exact_left = exact - requirement.deduction_db - limit
    caveats = _caveats(result, requirement)
    decimals = requirement.decimals_for(result)
    # Annex K knows nothing of paths that are left out, or of inputs and formulae that are in doubt.
    likely = quantity != "stc" and not qualifying_notes(result)
    if left >= 0 and not decimals and round_half_up(exact_left, 1) < 0:
        caveats.append(f"It passes only by rounding {figure(exact, 1)} up to a whole number.")
    return Verdict(
        "fail" if left < 0 else "marginal" if left < design_margin_db else "pass",
        requirement,
        name,
        limit,
        design_margin_db,
        float(round_half_up(exact, 1)) if decimals else int(round_half_up(exact)),
        left,
        uncertainty(result).likelihood(exact_left) if likely else None,
        tuple(caveats),
        information,
    )


def _why_not(result: Result, quantity: str, name: str) -> str:
    method = result.method
    if quantity == "stc":
        return (
            "The requirement is for the STC of the separating assembly, which this pair's data does not give."
        )
    if method.nrc or quantity == "astc":
        return (
            f"The requirement is for {name}, but this pair is calculated as {method.standard.rating_name}. "
            "Change the standard or the requirement."
        )
    column, term = (3, "Ctr") if quantity.endswith("ctr") else (2, "C")
    lacking = dict.fromkeys(data.code for data in result.data if math.isnan(first(data.ratings[..., column])))
    return f"{name} cannot be worked out: there is no {term} for {', '.join(lacking)}."


def qualifying_notes(result: Result) -> list[Note]:
    """The notes whose caveat belongs with a verdict. Those that share a caveat are weighed together."""
    notes = [note for note in result.notes if note.caveat]

    def matters(caveat: str) -> bool:
        reach = [place for note in notes if note.caveat == caveat for place in note.reach]
        return result.share_at(reach) >= _SHARE_THAT_MATTERS

    return [note for note in notes if not note.reach or matters(note.caveat)]


def _caveats(result: Result, requirement: Requirement) -> list[str]:
    kinds = {note.kind for note in result.notes}
    caveats = []
    if soft := [kind for kind in ("estimated", "interpolated") if kind in kinds]:
        caveats.append(f"This verdict rests on {' and '.join(soft)} data.")
    caveats += dict.fromkeys(note.caveat for note in qualifying_notes(result))
    if requirement.quantity == "stc" and INCOMPLETE in caveats:
        caveats.remove(INCOMPLETE)
    if requirement.mixed_simplified_warning and not result.method.detailed and _mixed(result):
        caveats.append(requirement.mixed_simplified_warning)
    return caveats


def _mixed(result: Result) -> bool:
    pair = result.pair
    surfaces = [surface for junction in pair.junctions for surface in (junction.source, junction.receiving)]
    assemblies = [pair.separating.assembly, *(surface.assembly for surface in surfaces if surface.assembly)]
    return len({assembly.reverberant for assembly in assemblies}) > 1


def _information(result: Result, requirement: Requirement, quantity: str) -> tuple[str, ...]:
    lines = []
    if quantity != requirement.quantity and requirement.small_area_m2 is not None:
        small = f"The shared area is under {figure(requirement.small_area_m2)} m²"
        lines.append(f"{'The rooms share no area' if result.pair.diagonal else small}, so Dn,w is judged.")
    if requirement.decimals_for(result):
        lines.append("The value is judged to 0.1 dB, not rounded to a whole number.")
    if requirement.other_route:
        stc = first(separating_stc(result.pair)) if requirement.other_route_stc is not None else math.nan
        found = "" if math.isnan(stc) else f" The separating assembly has STC {figure(stc, 0)}."
        lines.append(f"{requirement.other_route}{found}")
    if requirement.note:
        lines.append(requirement.note)
    return tuple(lines)
