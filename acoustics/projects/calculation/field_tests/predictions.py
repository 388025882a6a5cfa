"""What was predicted for a field test: the same quantity, in the direction tested."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from acoustics.engine.field.doubts import BELOW_BACKGROUND
from acoustics.engine.field.judging import name_with_term
from acoustics.engine.field.levels import REFERENCE_TIME_S, absorption
from acoustics.engine.field.measurement import Measurement
from acoustics.engine.field.quantities import QUANTITIES, Quantity
from acoustics.engine.field.readings import Setting
from acoustics.engine.result import Result
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import level, round_half_up
from acoustics.engine.spectra.rated import Lining
from acoustics.engine.working.notes import Note

from ..impact import Impact


@dataclass(frozen=True)
class Prediction:
    """`ratings` are by the key of a quantity and its term. Only the detailed method has `spectra`."""

    ratings: dict[tuple[str, str], int] = field(default_factory=dict)
    spectra: dict[str, dict[int, float]] = field(default_factory=dict)
    octave: bool = False
    remarks: tuple[str, ...] = ()
    # The parts that are only specified, in words.
    specified: str = ""
    # Why there is none.
    reason: str = ""


class Beside(NamedTuple):
    """A measured single number beside its prediction.

    `bound`: a band at the limit of measurement enters it. `firm`: it would be no different without the background.
    """

    quantity: Quantity
    term: str
    measured: int
    predicted: int
    bound: bool
    firm: bool

    @property
    def name(self) -> str:
        return name_with_term(self.quantity, self.term)

    @property
    def key(self) -> str:
        return "_".join(filter(None, (self.quantity.rating_key, self.term)))

    @property
    def better_by(self) -> int:
        """In dB; plus means better than predicted."""
        return (self.measured - self.predicted) * (-1 if self.quantity.lower_is_better else 1)


def _rests_on(notes: Sequence[Note], estimated: bool = False) -> tuple[str, ...]:
    estimated = estimated or any(note.kind == "estimated" for note in notes)
    return ("The prediction rests on estimated data.",) * estimated


def _airborne(result: Result, reverse: bool) -> Prediction:
    method, direction = result.method, result.directions[reverse]
    if method.nrc:
        room_m2 = absorption(float(direction.volume_m3), REFERENCE_TIME_S, method.standard, 20)
        values = {"atl": direction.apparent, "nnr": direction.apparent + level(room_m2 / result.area_m2)}
        singles = {(key, ""): method.single(each) for key, each in values.items()}
    else:
        values = {"r": direction.apparent, "dnt": direction.standardized, "dn": direction.normalized}
        singles = {
            (key, term): single
            for key, each in values.items()
            for term, single in zip(("", "c", "ctr"), method.weighted(each), strict=True)
        }
    ratings = {key: int(round_half_up(single)) for key, single in singles.items() if math.isfinite(single)}
    spectra = {key: by_band(each, method.bands_hz) for key, each in values.items()} if method.detailed else {}
    specified = ", ".join(each.path for each in result.specifications)
    return Prediction(ratings, spectra, method.octave, _rests_on(result.notes), specified)


def _leaves_soft_out(impact: Impact) -> bool:
    verdict = impact.verdict
    return bool(verdict and not verdict.laboratory and not verdict.requirement.soft_coverings_count)


def _impact(impact: Impact | None, reverse: bool) -> Prediction:
    if impact is None:
        return Prediction(reason="Impact sound is not predicted for this pair. Turn it on among its inputs.")
    if impact.result is None:
        return Prediction(
            reason=f"Impact sound cannot be predicted. {impact.problem and impact.problem.message}"
        )
    if reverse:
        return Prediction(reason="Impact sound is predicted only from the floor of the pair’s source room.")
    result = impact.result
    normalized, standardized = ("anispl", "rtnispl") if result.method.astm else ("ln", "lnt")
    values = {normalized: result.normalized, standardized: result.standardized}
    ratings = {
        (key, term): result.quantities[name]
        for key in values
        for term, ending in {"": "", "ci": "_ci", "ci_50_2500": "_ci50"}.items()
        if (name := QUANTITIES[key].rating_key + ending) in result.quantities
    }
    spectra = {key: by_band(each, result.bands_hz) for key, each in values.items()} if result.detailed else {}
    remarks = _rests_on(result.shared_notes, result.estimated)
    linings = (result.pair.covering, result.pair.separating.source_lining)
    if _leaves_soft_out(impact) and any(isinstance(each, Lining) and each.soft for each in linings):
        remarks += ("The prediction leaves the soft covering out, as the requirement does.",)
    specified = "the covering" if result.pair.covering == "specified" or impact.specification else ""
    return Prediction(ratings, spectra, result.method.octave, remarks, specified)


def prediction_for(
    setting: Setting, reverse: bool, result: Result | None, impact: Impact | None
) -> Prediction:
    if result is None:
        return Prediction(reason="The pair cannot be calculated at present.")
    if result.method.standard != setting.standard:
        return Prediction(
            reason=f"The pair is calculated as {result.method.standard.rating_name}, and this test is to the other "
            "standard. Change the standard of either."
        )
    return _impact(impact, reverse) if setting.impact else _airborne(result, reverse)


def side_by_side(
    measurement: Measurement, notes: Sequence[Note], prediction: Prediction
) -> tuple[Beside, ...]:
    shows_nothing = any(note.caveat == BELOW_BACKGROUND for note in notes)
    found = []
    for key, rating in measurement.ratings.items():
        best = measurement.at_best(rating) if measurement.limited_hz else rating
        for term in ("", *rating.terms):
            value, predicted = rating.with_term(term), prediction.ratings.get((key, term))
            if value is not None and predicted is not None:
                firm = best.with_term(term) == value and not shows_nothing
                found.append(
                    Beside(rating.quantity, term, value, predicted, measurement.is_bound(rating, term), firm)
                )
    return tuple(found)
