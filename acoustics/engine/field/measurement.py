"""From the readings of a field test to its spectra and ratings."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..spectra.bands import THIRDS_HZ, by_band
from ..spectra.decibels import Array, Values, level, round_half_up
from ..standards import REFERENCE_ABSORPTION_M2
from . import levels
from .quantities import QUANTITIES, Reference, quantities_of
from .rating import Rating, rate
from .readings import CORNER_BANDS_HZ, Finished, Position, Readings, Room, Setting

_IN_CORNERS = np.isin(THIRDS_HZ, CORNER_BANDS_HZ)
_SILENCE_DB = 200
_NOWHERE = np.zeros(len(THIRDS_HZ), dtype=bool)
_NO_VALUES = np.full(len(THIRDS_HZ), math.nan)


class Working(NamedTuple):
    """The levels at one position of the source, or at all of them together; in dB at THIRDS_HZ."""

    source: Array
    received: Array
    corrected: Array
    # As `corrected`, but with the corners of a small room. `source` has its own in it.
    receiving: Array
    limited: Array

    @property
    def correction(self) -> Array:
        return self.received - self.corrected


@dataclass(frozen=True, eq=False)
class Measurement:
    """`spectra` are in dB at THIRDS_HZ by the key of their quantity. A finished spectrum has no `positions`."""

    setting: Setting
    spectra: dict[str, Array]
    limited_hz: tuple[int, ...]
    octave: bool = False
    positions: tuple[Working, ...] = ()
    background: Array = field(default_factory=_NO_VALUES.copy)
    reverberation: Array = field(default_factory=_NO_VALUES.copy)

    @cached_property
    def ratings(self) -> dict[str, Rating]:
        """By the key of the quantity."""
        rated = (QUANTITIES[key] for key in self.spectra if QUANTITIES[key].rating_key)
        return {quantity.key: rate(quantity, self.spectra[quantity.key], self.octave) for quantity in rated}

    @cached_property
    def bands_hz(self) -> tuple[int, ...]:
        return tuple(by_band(next(iter(self.spectra.values()))))

    @cached_property
    def overall(self) -> Working | None:
        """The positions' energy means, for a reader. Under ISO, the spectra are not worked out from them."""
        if not self.positions:
            return None
        *columns, limited = zip(*self.positions, strict=True)
        source, received, corrected, receiving = map(levels.energy_mean, columns)
        return Working(source, received, corrected, receiving, np.any(limited, axis=0))

    def is_bound(self, rating: Rating, term: str = "") -> bool:
        """Whether a band at the limit of measurement enters it, so that the insulation is at least this good."""
        low, high = rating.range_hz(term)
        return any(low <= band <= high for band in self.limited_hz)

    def at_best(self, rating: Rating) -> Rating:
        """As it would be if no sound at all had come through in the bands at the limit of measurement."""
        quantity = rating.quantity
        gain = np.isin(THIRDS_HZ, self.limited_hz) * (-_SILENCE_DB if quantity.impact else _SILENCE_DB)
        return rate(quantity, self.spectra[quantity.key] + gain, self.octave)


def _offsets(setting: Setting, time_s: Values) -> dict[Reference, Values]:
    """What each reference adds to a level difference, and takes from an impact level; in dB.

    ISO 16283-1 (2) and (4), ISO 16283-2 (1) and (3).
    """
    room_m2 = levels.absorption(setting.receiving.volume_m3, time_s, setting.standard, setting.temperature_c)
    offsets: dict[Reference, Values] = {
        "time": levels.standardizing_term(time_s),
        "absorption": level(REFERENCE_ABSORPTION_M2 / room_m2),
    }
    if setting.area_m2 is not None:
        offsets["area"] = level(setting.area_m2 / room_m2)
    return offsets


def _spectra(setting: Setting, plain_db: Array, offsets: dict[Reference, Values]) -> dict[str, Array]:
    sign = -1 if setting.impact else 1
    return {
        quantity.key: plain_db + sign * offsets[quantity.reference]
        for quantity in quantities_of(setting.standard.key, setting.sound)
        if quantity.reference in offsets
    }


def _needs_corners(room: Room, setting: Setting) -> bool:
    return room.small and not setting.standard.nrc


def _corner_level(corners: list[Array]) -> Array:
    """The loudest corner in each band, averaged over the positions of the source; NaN if one has none."""
    return levels.energy_mean([rows.max(axis=0) if len(rows) else _NO_VALUES for rows in corners])


def _with_corners(level_db: Array, corner_db: Array) -> Array:
    return np.where(_IN_CORNERS, levels.with_corners(level_db, corner_db), level_db)


def _workings(readings: Readings, setting: Setting, background: Array) -> tuple[Working, ...]:
    """ISO 16283 corrects each position by itself. Under ASTM we pool them first."""
    positions = readings.positions
    if setting.standard.nrc:
        positions = (Position(*map(np.concatenate, zip(*positions, strict=True))),)

    def corrected(level_db: Array) -> tuple[Array, Array]:
        if not len(readings.background):
            return level_db, _NOWHERE
        return levels.background_corrected(level_db, background, setting.standard)

    source_corner = _corner_level([position.source_corners for position in positions])
    corner, corner_limited = corrected(_corner_level([position.receiving_corners for position in positions]))
    workings = []
    for position in positions:
        source = _NO_VALUES if setting.impact else levels.energy_mean(position.source)
        received = round_half_up(levels.energy_mean(position.receiving), 1)
        clear, limited = corrected(received)
        receiving = clear
        if _needs_corners(setting.source, setting):
            source = _with_corners(source, source_corner)
        if _needs_corners(setting.receiving, setting):
            receiving, limited = _with_corners(clear, corner), limited | (corner_limited & _IN_CORNERS)
        workings.append(Working(source, received, clear, receiving, limited))
    return tuple(workings)


def _reverberation(readings: Readings, setting: Setting) -> Array:
    """The arithmetic mean. A small room takes that of the 63 Hz octave in its three bands; ISO 16283-1, 10.4."""
    time_s = readings.reverberation.mean(axis=0) if len(readings.reverberation) else _NO_VALUES
    if _needs_corners(setting.receiving, setting):
        return np.where(_IN_CORNERS, readings.reverberation_63_s or math.nan, time_s)
    return time_s


def measure(readings: Readings, setting: Setting) -> Measurement:
    """A band has a result only if every reading has it."""
    background = levels.energy_mean(readings.background) if len(readings.background) else _NO_VALUES
    workings, time_s = _workings(readings, setting, background), _reverberation(readings, setting)
    if setting.impact:
        plain = levels.energy_mean([each.receiving for each in workings])
    else:
        # ISO 16283-1 (6). T is the same for every position, so DnT and R′ average as D does.
        plain = -levels.energy_mean([each.receiving - each.source for each in workings])
    offsets: dict[Reference, Values] = {"room": 0.0}
    if len(readings.reverberation):
        offsets |= _offsets(setting, time_s)
        plain = np.where(np.isfinite(time_s), plain, math.nan)
    limited = np.any([each.limited for each in workings], axis=0) & np.isfinite(plain)
    limited_hz = tuple(band for band, at_limit in zip(THIRDS_HZ, limited, strict=True) if at_limit)
    spectra = _spectra(setting, plain, offsets)
    return Measurement(setting, spectra, limited_hz, False, workings, background, time_s)


def convert(finished: Finished, setting: Setting) -> Measurement:
    """With the quantities that follow from it by the room's volume and the area alone, as T cancels."""
    given, values = finished.quantity, finished.spectrum.values
    offsets = _offsets(setting, levels.REFERENCE_TIME_S)
    spectra = {given.key: values}
    if given.reference in offsets:
        relative = {reference: offset - offsets[given.reference] for reference, offset in offsets.items()}
        spectra |= _spectra(setting, values, relative)
    return Measurement(setting, spectra, finished.limited_hz, finished.spectrum.octave)
