"""Judging a field test against a requirement. No allowance for prediction and no design margin applies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..spectra.decibels import figure
from ..verdict import OUTCOME_NAMES, Outcome, Requirement
from ..working.notes import Note
from .doubts import BELOW_BACKGROUND
from .measurement import Measurement
from .quantities import METHOD_NAMES, QUANTITIES, Quantity, quantities_of
from .rating import TERM_NAMES

_LABORATORY = {"stc": "STC", "iic": "IIC", "ln_w_lab": "Ln,w"}
# The endings of a requirement's quantity, and their terms.
_ENDINGS = {"": "", "_c": "c", "_ctr": "ctr", "_ci50": "ci_50_2500"}
_JUDGED = {
    quantity.rating_key + ending: (quantity, term)
    for quantity in QUANTITIES.values()
    for ending, term in _ENDINGS.items()
    if quantity.rating_key
}


@dataclass(frozen=True)
class FieldVerdict:
    """`margin_db` is positive where the limit is met. With `bound`, the insulation is at least as good as `value`."""

    outcome: Outcome
    requirement: Requirement
    quantity_name: str = ""
    # The key of the quantity whose rating is judged.
    quantity_key: str = ""
    limit: float | None = None
    lower_is_better: bool = False
    binding: str = "required"
    # An impact limit that is not required is met or not, as in a prediction; it is never failed.
    advice: bool = False
    value: int | None = None
    margin_db: float | None = None
    bound: bool = False
    caveats: tuple[str, ...] = ()
    information: tuple[str, ...] = ()

    @property
    def tone(self) -> str:
        return "advice" if self.advice and self.outcome == "fail" else self.outcome

    @property
    def label(self) -> str:
        if not self.advice or self.outcome == "unknown":
            return OUTCOME_NAMES[self.outcome]
        met = "Meets" if self.outcome == "pass" else "Short of"
        return f"{met} the {'guidance' if self.binding == 'guidance' else 'recommendation'}"


def name_with_term(quantity: Quantity, term: str) -> str:
    return f"{quantity.rating_name} + {TERM_NAMES[term]}" if term else quantity.rating_name


def team_uncertainty_db(quantity: Quantity, term: str = "") -> float | None:
    """The standard uncertainty between teams in one building; ISO 12999-1, which has none for the other terms."""
    if quantity.standard != "iso":
        return None
    return ({"": 1.0} if quantity.impact else {"": 0.9, "c": 0.9, "ctr": 1.1}).get(term)


def _asked(measurement: Measurement, requirement: Requirement, stacked: bool) -> tuple[str, FieldVerdict]:
    """The key of the quantity that is judged, and a verdict with the limit but no outcome yet."""
    setting = measurement.setting
    if setting.impact:
        notes = [requirement.impact_note]
        if not stacked:
            notes.append(
                "The impact limit is applied although the rooms are side by side. Confirm that it holds for them."
            )
        if not (requirement.soft_coverings_count or requirement.impact_note):
            notes.append("Soft floor coverings do not count: the test must be made without them.")
        return requirement.impact_quantity, FieldVerdict(
            "unknown",
            requirement,
            limit=requirement.impact_limit,
            binding=requirement.impact_binding,
            advice=requirement.impact_binding != "required",
            information=tuple(filter(None, notes)),
        )
    key, notes = requirement.quantity, [requirement.note]
    if key == "rating":
        key = "astc" if setting.standard.nrc else "r_w"
    small = requirement.small_area_m2
    if small is not None and key not in _LABORATORY and (setting.area_m2 or 0) < small:
        key = "dn_w"
        notes.insert(0, f"The shared area is under {figure(small)} m², so Dn,w is judged.")
    if requirement.binding != "required":
        notes.insert(
            0, f"The limit is {'guidance' if requirement.binding == 'guidance' else 'only recommended'}."
        )
    limit = requirement.floor_limit if stacked and requirement.floor_limit is not None else requirement.limit
    return key, FieldVerdict(
        "unknown",
        requirement,
        limit=limit,
        binding=requirement.binding,
        information=tuple(filter(None, notes)),
    )


def _why_not(measurement: Measurement, quantity: Quantity, term: str) -> str:
    setting, name = measurement.setting, name_with_term(quantity, term)
    if quantity not in quantities_of(setting.standard.key, setting.sound):
        method = METHOD_NAMES[setting.standard.key, setting.sound]
        return f"The requirement is for {name}, which {method} does not give. Change the standard or the requirement."
    if quantity.key in measurement.ratings:
        return f"{name} needs results from 50 Hz up, which this test does not have."
    if quantity.reference == "area" and setting.area_m2 is None:
        return f"The rooms share no partition, so there is no {name}."
    return f"{name} needs the receiving room’s reverberation time, which this test does not have."


def judge_test(
    measurement: Measurement, notes: Sequence[Note], requirement: Requirement, stacked: bool
) -> FieldVerdict:
    key, verdict = _asked(measurement, requirement, stacked)
    if not key or verdict.limit is None:
        return FieldVerdict(
            "unknown", requirement, caveats=("The requirement has no limit for impact sound.",)
        )
    if key in _LABORATORY:
        reason = f"The limit is for {_LABORATORY[key]} in a laboratory, which a field test does not judge."
        return replace(
            verdict, quantity_name=_LABORATORY[key], lower_is_better=key == "ln_w_lab", caveats=(reason,)
        )
    (quantity, term), limit = _JUDGED[key], verdict.limit
    verdict = replace(
        verdict,
        quantity_name=name_with_term(quantity, term),
        quantity_key=quantity.key,
        lower_is_better=quantity.lower_is_better,
    )
    rating = measurement.ratings.get(quantity.key)
    value = rating.with_term(term) if rating else None
    if rating is None or value is None:
        return replace(verdict, caveats=(_why_not(measurement, quantity, term),))

    def margin(found: float | None) -> float:
        return round(((found or 0) - limit) * (-1 if quantity.lower_is_better else 1), 6) + 0.0

    caveats = list(dict.fromkeys(note.caveat for note in notes if note.caveat))
    bound, information = measurement.is_bound(rating, term), list(verdict.information)
    outcome: Outcome = "pass" if margin(value) >= 0 else "fail"
    if BELOW_BACKGROUND in caveats:
        outcome = "unknown"
    elif outcome == "fail" and bound and margin(measurement.at_best(rating).with_term(term)) >= 0:
        outcome = "unknown"
        caveats.insert(
            0,
            "The test does not show that the limit is met, but the background may be the cause. "
            "Repeat it when it is quieter.",
        )
    if (spread := team_uncertainty_db(quantity, term)) and abs(margin(value)) < 2 * spread:
        information.insert(
            0, f"The margin is small: between teams, the standard uncertainty is {spread} dB (ISO 12999-1)."
        )
    return replace(
        verdict,
        outcome=outcome,
        value=value,
        margin_db=margin(value),
        bound=bound,
        caveats=tuple(caveats),
        information=tuple(information),
    )
