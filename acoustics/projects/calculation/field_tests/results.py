"""From a validated field test to its result."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acoustics.engine.field.doubts import doubts
from acoustics.engine.field.flags import reading_flags, room_flags
from acoustics.engine.field.judging import FieldVerdict, judge_test, name_with_term
from acoustics.engine.field.measurement import Measurement, convert, measure
from acoustics.engine.field.quantities import METHOD_NAMES, QUANTITIES, Quantity
from acoustics.engine.field.rating import Rating
from acoustics.engine.field.readings import Finished, Position, Readings, Room, Setting
from acoustics.engine.result import Result
from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum, by_band
from acoustics.engine.spectra.decibels import Array
from acoustics.engine.standards import STANDARDS
from acoustics.engine.working.notes import Note, WithNotes
from catalog.records import RequirementRecord

from ...schema import PairSpec
from ...schema.field_tests import FieldTestSpec
from ..impact import Impact
from ..resolving.engine_input import engine_requirement
from .predictions import Beside, Prediction, prediction_for, side_by_side


def _rows(spectra: Iterable[dict[int, float]]) -> Array:
    return np.array([Spectrum.of(each).values for each in spectra]).reshape(-1, len(THIRDS_HZ))


def readings_of(test: FieldTestSpec) -> Readings:
    positions = tuple(
        Position(*map(_rows, (at.source_db, at.receiving_db, at.source_corners_db, at.receiving_corners_db)))
        for at in test.positions
    )
    background, times = (_rows(test.spectra(key).values()) for key in ("background_db", "reverberation_s"))
    return Readings(positions, background, times, test.reverberation_63_s, test.averaged)


def room_names(pair: PairSpec) -> tuple[str, str]:
    first, second = ("Upper room", "Lower room") if pair.orientation == "vertical" else ("Room 1", "Room 2")
    return pair.source_room or first, pair.receiving_room or second


def setting_of(test: FieldTestSpec, pair: PairSpec, diagonal: bool = False) -> Setting:
    end_m2 = pair.sides_m[0] * pair.sides_m[1]
    volumes = pair.volumes_m3 or [end_m2 * depth for depth in pair.depths_m]
    rooms = [
        Room(volume, min(*pair.sides_m, depth)) for volume, depth in zip(volumes, pair.depths_m, strict=True)
    ]
    source, receiving = rooms[::-1] if test.direction == "reverse" else rooms
    return Setting(
        STANDARDS[test.standard or pair.standard],
        test.sound,
        source,
        receiving._replace(volume_m3=test.volume_m3 or receiving.volume_m3),
        test.area_m2 or (None if diagonal else pair.separating_area_m2 or end_m2),
        test.temperature_c,
        test.enclosed,
    )


def measured(test: FieldTestSpec, setting: Setting) -> tuple[Measurement, tuple[Note, ...]]:
    """With its notes, whose places are keys of the test."""
    if test.quantity:
        spectrum = Spectrum.of(test.values_db, octave=test.band_width == "octave")
        given = QUANTITIES[test.quantity]
        measurement = convert(Finished(given, spectrum, tuple(sorted(set(test.limited_hz)))), setting)
        text = f"{given.symbol} was entered as a finished spectrum; its readings and corrections were not checked."
        if len(measurement.spectra) > 1:
            text += " The other quantities follow from it by the rooms’ sizes."
        return measurement, (*room_flags(setting), Note("assumption", text))
    readings = readings_of(test)
    measurement = measure(readings, setting)
    return measurement, (
        *doubts(readings, setting),
        *room_flags(setting),
        *reading_flags(readings, measurement),
    )


@dataclass(frozen=True)
class FieldResult(WithNotes):
    """One test. `number` counts from 1 within its pair. `result` is None if the pair cannot be predicted."""

    spec: FieldTestSpec
    number: int
    pair: PairSpec
    measurement: Measurement
    notes: tuple[Note, ...]
    verdict: FieldVerdict
    result: Result | None
    impact: Impact | None

    @property
    def method_name(self) -> str:
        return METHOD_NAMES[self.measurement.setting.standard.key, self.spec.sound]

    @property
    def rooms(self) -> tuple[str, str]:
        """The pair's rooms by name, in the direction tested."""
        names = room_names(self.pair)
        return names[::-1] if self.spec.direction == "reverse" else names

    @cached_property
    def prediction(self) -> Prediction:
        return prediction_for(
            self.measurement.setting, self.spec.direction == "reverse", self.result, self.impact
        )

    @cached_property
    def beside(self) -> tuple[Beside, ...]:
        return side_by_side(self.measurement, self.notes, self.prediction)

    @cached_property
    def main_rating(self) -> Rating:
        """That of the quantity that is judged; else of the one that was entered, or the usual one."""
        ratings = self.measurement.ratings
        return ratings.get(self.verdict.quantity_key) or next(iter(ratings.values()))

    def matters(self, quantity: Quantity, term: str = "") -> bool:
        """Whether a reader is shown it: Dn and the sums with a term only where they are entered or judged."""
        if term:
            return name_with_term(quantity, term) == self.verdict.quantity_name
        return quantity.key != "dn" or quantity.key in (self.main_rating.quantity.key, self.spec.quantity)

    @property
    def spectrum(self) -> dict[int, float]:
        """Of the main quantity, in dB."""
        return by_band(self.measurement.spectra[self.main_rating.quantity.key])

    @property
    def predicted_spectrum(self) -> dict[int, float]:
        """Of the main quantity, where both have bands of one width."""
        alike = self.prediction.octave == self.measurement.octave
        return self.prediction.spectra.get(self.main_rating.quantity.key, {}) if alike else {}

    @property
    def better_by_band(self) -> dict[int, float]:
        sign, predicted = -1 if self.measurement.setting.impact else 1, self.predicted_spectrum
        return {
            band: sign * (value - predicted[band])
            for band, value in self.spectrum.items()
            if band in predicted
        }


def field_results(
    pair: PairSpec, result: Result | None, requirement: RequirementRecord, impact: Impact | None = None
) -> tuple[FieldResult, ...]:
    """A validated test can always be worked out, so nothing is refused here."""
    found = []
    for number, test in enumerate(pair.field_tests, 1):
        measurement, notes = measured(test, setting_of(test, pair, bool(result and result.pair.diagonal)))
        verdict = judge_test(
            measurement,
            notes,
            engine_requirement(requirement.as_printed(for_tests=True)),
            pair.orientation == "vertical",
        )
        found.append(FieldResult(test, number, pair, measurement, notes, verdict, result, impact))
    return tuple(found)
