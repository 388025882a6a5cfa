"""Frequency bands, and spectra over them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .decibels import Array, Values, level, reduction, transmission

THIRDS_HZ: tuple[int, ...] = (
    *(50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500),
    *(630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000),
)
OCTAVES_HZ = THIRDS_HZ[1::3]
_LOWEST_TO_CENTRE = np.divide(THIRDS_HZ[0::3], OCTAVES_HZ)
BAND_LIMITS_HZ = 10 ** (np.arange(16.5, 38) / 10)
_CENTRES_HZ = np.array([math.nan, *THIRDS_HZ, math.nan])


def span(low_hz: int, high_hz: int, bands_hz: tuple[int, ...] = THIRDS_HZ) -> slice:
    return slice(bands_hz.index(low_hz), bands_hz.index(high_hz) + 1)


def band_number(hz: float) -> int:
    """The number of the one-third-octave band that holds a frequency; 20 is the 100 Hz band."""
    return round(level(hz))


def band_centre(hz: Values) -> Any:
    """The one of THIRDS_HZ whose band holds a frequency; NaN beyond them."""
    return _CENTRES_HZ[BAND_LIMITS_HZ.searchsorted(hz)]


def name_bands(bands_hz: Iterable[int]) -> str:
    return ", ".join(str(band) for band in bands_hz) + " Hz"


def missing_bands(values: Array, bands_hz: tuple[int, ...]) -> list[int]:
    finite = np.isfinite(values).reshape(-1, len(bands_hz))
    if np.count_nonzero(finite) == finite.size:
        return []
    present: Any = finite.all(axis=0)
    return [band for band, found in zip(bands_hz, present, strict=True) if not found]


def only_octave_centres(bands_hz: Iterable[int]) -> bool:
    return set(bands_hz) <= set(OCTAVES_HZ)


@dataclass(frozen=True, slots=True, eq=False)
class Spectrum:
    """Values at THIRDS_HZ, NaN where there is none. Octave data stands at its centre frequencies."""

    values: Array
    octave: bool = False

    @classmethod
    def of(cls, by_band: Mapping[int, float] | None, *, octave: bool = False) -> "Spectrum":
        by_band = by_band or {}
        return cls(np.array([by_band.get(band, math.nan) for band in THIRDS_HZ], dtype=float), octave)

    @property
    def empty(self) -> bool:
        return not np.isfinite(self.values).any()

    def octave_levels(self) -> Array:
        """Reductions in dB at OCTAVES_HZ; three thirds are averaged by their transmission factors."""
        if self.octave:
            return self.values[..., 1::3]
        thirds = self.values.reshape(*self.values.shape[:-1], len(OCTAVES_HZ), 3)
        return reduction(transmission(thirds).mean(axis=-1))

    def octave_loss_factors(self) -> Array:
        """η at OCTAVES_HZ; the lowest third stands for its octave, as in ISO 12354-1 C.1."""
        return self.values[..., 1::3] if self.octave else self.values[..., 0::3]

    def octave_times(self) -> Array:
        """Ts in s at OCTAVES_HZ: that which the loss factor of the lowest third gives at the octave's centre."""
        return self.values[..., 1::3] if self.octave else self.values[..., 0::3] * _LOWEST_TO_CENTRE


def by_band(values: Array, bands_hz: tuple[int, ...] = THIRDS_HZ) -> dict[int, float]:
    return {band: float(value) for band, value in zip(bands_hz, values, strict=True) if math.isfinite(value)}


def _fill(measured: Mapping[int, float]) -> dict[int, float]:
    known = sorted(THIRDS_HZ.index(band) for band in measured)
    numbers = range(known[0], known[-1] + 1)
    values = np.interp(numbers, known, [measured[THIRDS_HZ[number]] for number in known])
    return {THIRDS_HZ[number]: float(value) for number, value in zip(numbers, values, strict=True)}


def fill_levels(measured_db: Mapping[int, float]) -> dict[int, float]:
    """Fill the gaps of a TL spectrum, linearly over band number and rounded down. Never extrapolates."""
    filled = _fill(measured_db)
    return {band: measured_db.get(band, math.floor(round(value, 6))) for band, value in filled.items()}


def fill_decays(measured_s: Mapping[int, float]) -> dict[int, float]:
    """Fill the gaps of a Ts spectrum, linearly in lg Ts over band number. Never extrapolates."""
    filled = _fill({band: math.log(value) for band, value in measured_s.items()})
    return {band: measured_s.get(band, round(math.exp(value), 4)) for band, value in filled.items()}
