"""Judging a result against a requirement."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from .calculate import separating_stc
from .junctions.framed import TimberFrame
from .result import QUANTITY_NAMES, Result
from .spectra.decibels import figure, first, round_half_up
from .spectra.rated import Lining, Rated
from .uncertainty import estimate_variances, uncertainty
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

    @property
    def column(self) -> int:
        """Which of Xw, Xw + C and Xw + Ctr it judges."""
        return 2 if self.quantity.endswith("_ctr") else 1 if self.quantity.endswith("_c") else 0

    def decimals_for(self, result: Result) -> int:
        """ASTM's classes are whole numbers, whatever is asked."""
        return int(self.judged_to_tenths and not result.method.nrc and self.quantity != "stc")

    def limit_for(self, result: Result) -> float:
        return self.floor_limit if result.pair.vertical and self.floor_limit is not None else self.limit


@dataclass(frozen=True)
class Verdict:
    """`value` is the predicted quantity; `margin_db` is what is left of it over the limit after the deduction.

    `caveats` qualify the outcome and go wherever it goes; `information` does not bear on it.
    Among the caveats, `provided_that` gives what is specified and `rests_on` the basis of the data.
    `unchecked` names limits that are not judged.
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
    rests_on: tuple[str, ...] = ()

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


def _shaped(result: Result, column: int) -> Iterator[tuple[Rated, Any]]:
    """Each single number that was given a shape, and whether that shape has a better C or Ctr than it is known to."""
    for data in result.data:
        if data.spectrum is None and data.basis != "specified":
            term = data.ratings[..., 1 + column] - data.ratings[..., 1]
            # A lining's gain nearly always shrinks at low frequencies, so an unstated term is not taken as 0.
            yield (
                data,
                ~(term >= 0) if isinstance(data, Lining) else term < result.method.contour_terms_db[column],
            )


def judged_value(result: Result, requirement: Requirement) -> Any:
    """The quantity that a requirement judges, in dB before rounding and deduction; also for a batch."""
    if requirement.quantity == "stc":
        return separating_stc(result.pair)
    decimals = requirement.decimals_for(result)
    value = result.exact(requirement.quantity, decimals)
    if requirement.column and result.method.detailed:
        for _, overstated in _shaped(result, requirement.column):
            value = np.where(overstated, math.nan, value)
    if requirement.small_area_m2 is None:
        return value
    return np.where(_small(result, requirement), result.exact("dn_w", decimals), value)


def margin(result: Result, requirement: Requirement) -> Any:
    """The margin in dB over the limit, after the deduction; NaN where there is no verdict. Also for a batch."""
    value = round_half_up(judged_value(result, requirement), requirement.decimals_for(result))
    # Without the last rounding, 54.6 − 2 − 52.6 is not 0 but a little less.
    return round_half_up(value - requirement.deduction_db - requirement.limit_for(result), 6)


def doubt_db(result: Result, requirement: Requirement) -> float:
    """The uncertainty by which a pair must pass to pass clearly; 0 unless estimates from layers matter to it."""
    variances = estimate_variances(result)
    if variances and requirement.quantity == "stc":
        separating = result.pair.separating
        parts = (separating.assembly, separating.source_lining, separating.receiving_lining)
        return float(round_half_up(np.sqrt(np.nansum([part.uncertainty_db**2 for part in parts if part])), 1))
    if sum(sensitivity for sensitivity, _ in variances.values()) < _SHARE_THAT_MATTERS:
        return 0.0
    return float(round_half_up(uncertainty(result).standard_db or 0.0, 1))


def judge(result: Result, requirement: Requirement, design_margin_db: float = 0) -> Verdict:
    quantity = "dn_w" if _small(result, requirement) else requirement.quantity
    name = QUANTITY_NAMES.get(quantity, result.method.standard.rating_name)
    limit = requirement.limit_for(result)
    exact = first(judged_value(result, requirement))
    information = _information(result, requirement, quantity)
    about = Verdict("unknown", requirement, name, limit, design_margin_db, information=information)
    about = replace(about, unchecked=_unchecked(result, requirement))
    if math.isnan(exact):
        return replace(about, caveats=(_why_not(result, requirement, quantity, name),))
    left = first(margin(result, requirement))
    exact_left = exact - requirement.deduction_db - limit
    caveats = _caveats(result, requirement)
    decimals = requirement.decimals_for(result)
    # Annex K knows nothing of paths that are left out, or of inputs and formulae that are in doubt.
    likely = quantity != "stc" and not qualifying_notes(result)
    # What is specified is the least that passes, so it nearly always leans on the rounding.
    least = any(specification.taken and not specification.fixed for specification in result.specifications)
    if left >= 0 and not (decimals or least) and round_half_up(exact_left, 1) < 0:
        caveats.append(f"It passes only by rounding {figure(exact, 1)} up to a whole number.")
    doubt = doubt_db(result, requirement)
    if 0 <= left < doubt:
        caveats.append(f"It passes by {figure(left)} dB, less than its uncertainty of {figure(doubt, 1)} dB.")
    rests_on = _rests_on(result)
    provided_that, hopeless = _provisos(result)
    return replace(
        about,
        outcome="fail" if left < 0 else "marginal" if left < max(design_margin_db, doubt) else "pass",
        value=float(round_half_up(exact, 1)) if decimals else int(round_half_up(exact)),
        margin_db=left,
        likelihood=uncertainty(result).likelihood(exact_left) if likely else None,
        caveats=tuple(filter(None, (provided_that, hopeless, *rests_on, *caveats))),
        provided_that=provided_that,
        rests_on=rests_on,
    )


def _unchecked(result: Result, requirement: Requirement) -> tuple[str, ...]:
    if not (requirement.impact_quantity and result.pair.vertical) or result.pair.impact:
        return ()
    limit = {"required": "required", "recommended": "recommended", "guidance": "guideline"}
    return (
        f"Impact sound is not checked, though this floor has a {limit[requirement.impact_binding]} limit for it.",
    )


def _provisos(result: Result) -> tuple[str, str]:
    """What the verdict is subject to, and which paths cannot make up for the others."""
    unit = "" if result.method.nrc else " dB"
    conditions = [
        f"{each.path} ({each.name}) reaches {each.quantity} {figure(each.taken)}{unit}"
        + (" in place" if each.place[0] == "junctions" else "")
        for each in result.specifications
        if each.taken is not None
    ]
    hopeless = [each for each in result.specifications if each.least is None]
    goal = "requirement" if any(each.taken is None for each in hopeless) else "design margin"
    return (
        f"This holds provided that {in_words(conditions)}." if conditions else "",
        f"No rating of {in_words([each.path for each in hopeless])} would meet the {goal}: the other paths "
        "use it up."
        if hopeless
        else "",
    )


def in_words(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def _why_not(result: Result, requirement: Requirement, quantity: str, name: str) -> str:
    method = result.method
    if quantity == "stc":
        return (
            "The requirement is for the STC of the separating assembly, which this pair's data does not give."
        )
    if method.nrc or quantity in ("astc", "nnic"):
        return (
            f"The requirement is for {name}, but this pair is calculated as {method.standard.rating_name}. "
            "Change the standard or the requirement."
        )
    column, term = 1 + requirement.column, ("", "C", "Ctr")[requirement.column]
    if method.detailed:
        codes = dict.fromkeys(data.code for data, better in _shaped(result, requirement.column) if better)
        return (
            f"{name} cannot be worked out by band: a single number does not give the {term} of {', '.join(codes)}. "
            "Give a spectrum, build it from layers, or use the simplified method."
        )
    lacking = dict.fromkeys(data.code for data in result.data if math.isnan(first(data.ratings[..., column])))
    return f"{name} cannot be worked out: there is no {term} for {', '.join(lacking)}."


def qualifying_notes(result: Result) -> list[Note]:
    """The notes whose caveat belongs with a verdict. Those that share a caveat are weighed together."""
    notes = [note for note in result.notes if note.caveat]

    def matters(caveat: str) -> bool:
        reach = [place for note in notes if note.caveat == caveat for place in note.reach]
        return result.share_at(reach) >= _SHARE_THAT_MATTERS

    return [note for note in notes if not note.reach or matters(note.caveat)]


def _rests_on(result: Result) -> tuple[str, ...]:
    kinds = {note.kind for note in result.notes} | {data.basis for data in result.data}
    soft = " and ".join(kind for kind in ("estimated", "interpolated") if kind in kinds)
    lists = "; ".join(dict.fromkeys(data.reference for data in result.data if data.basis == "listed"))
    bases = (soft and f"{soft} data", lists and f"values listed in {lists}")
    return tuple(f"This verdict rests on {basis}." for basis in bases if basis)


def _caveats(result: Result, requirement: Requirement) -> list[str]:
    caveats = list(dict.fromkeys(note.caveat for note in qualifying_notes(result)))
    if requirement.quantity == "stc" and INCOMPLETE in caveats:
        caveats.remove(INCOMPLETE)
    if requirement.mixed_simplified_warning and not result.method.detailed and _mixed(result):
        caveats.append(requirement.mixed_simplified_warning)
    timber = any(isinstance(junction, TimberFrame) for junction in result.pair.junctions)
    if timber and requirement.unmeasured_junctions_warning:
        caveats.append(requirement.unmeasured_junctions_warning)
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
