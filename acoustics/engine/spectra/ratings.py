"""Single-number ratings of a spectrum: STC by ASTM E413, and Rw (C; Ctr) by ISO 717-1."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from .bands import OCTAVES_HZ, THIRDS_HZ, Spectrum, missing_bands, name_bands, span
from .decibels import Array, reduction, round_half_up, transmission


@dataclass(frozen=True, eq=False)
class Contour:
    """A reference curve, relative to its value at 500 Hz, and the rule for fitting it."""

    name: str
    bands_hz: tuple[int, ...]
    shape_db: Array
    steps_per_db: int
    total_limit_db: int
    single_limit_db: float = math.inf
    # The sound level spectra of C and Ctr, as two rows.
    sounds_db: Array | None = None

    @cached_property
    def _in_steps(self) -> tuple[Array, Array]:
        steps = float(self.steps_per_db)
        return self.shape_db * steps, steps * np.arange(1, len(self.bands_hz) + 1)

    def fit(self, values_db: Array, decimals: int = 0) -> Any:
        """The rating in dB of values at `bands_hz`; NaN where a band is missing. With 1 decimal, in shifts of 0.1 dB.

        Works in whole steps, so that a total exactly at the limit passes. The deficiencies at rating r are
        the greatest of k·r − (sum of the k lowest headrooms), which gives r without a search.
        """
        steps = self.steps_per_db
        shape, counts = self._in_steps
        headroom = round_half_up(values_db * steps) - shape
        headroom.sort(axis=-1)
        by_total = ((headroom.cumsum(axis=-1) + self.total_limit_db * steps) / counts).min(axis=-1)
        highest = np.minimum(by_total, headroom[..., 0] / steps + self.single_limit_db)
        return np.floor(np.round(highest * 10**decimals, 6)) / 10**decimals if decimals else np.floor(highest)

    def rate(self, values_db: Array) -> Any:
        """As `fit`, but a missing or non-finite band is an error."""
        if missing := missing_bands(values_db, self.bands_hz):
            raise InputError(f"{self.name} needs a value at {name_bands(missing)}.")
        return self.fit(values_db)


# Sound level spectra No. 1 (pink noise) and No. 2 (traffic) of ISO 717-1, at THIRDS_HZ.
_PINK_TO_3150 = np.array(
    [
        -40,
        -36,
        -33,
        -29,
        -26,
        -23,
        -21,
        -19,
        -17,
        -15,
        -13,
        -12,
        -11,
        -10,
        -9,
        -9,
        -9,
        -9,
        -9,
        math.nan,
        math.nan,
    ]
)
_PINK_TO_5000 = np.array(
    [-41, -37, -34, -30, -27, -24, -22, -20, -18, -16, -14, -13, -12, -11, -10, -10, -10, -10, -10, -10, -10]
)
_TRAFFIC = np.array(
    [-25, -23, -21, -20, -20, -18, -16, -15, -14, -13, -12, -11, -9, -8, -9, -10, -11, -13, -15, -16, -18]
)
ENLARGED_RANGES_HZ = ((50, 3150), (50, 5000), (100, 5000))

STC = Contour(
    "STC",
    THIRDS_HZ[span(125, 4000)],
    np.array([-16, -13, -10, -7, -4, -1, 0, 1, 2, 3, 4, 4, 4, 4, 4, 4]),
    steps_per_db=1,
    total_limit_db=32,
    single_limit_db=8,
)
RW = Contour(
    "Rw",
    THIRDS_HZ[span(100, 3150)],
    np.array([33, 36, 39, 42, 45, 48, 51, 52, 53, 54, 55, 56, 56, 56, 56, 56]) - 52,
    steps_per_db=10,
    total_limit_db=32,
    sounds_db=np.array([_PINK_TO_3150, _TRAFFIC])[:, span(100, 3150)],
)
RW_OCTAVES = Contour(
    "Rw",
    OCTAVES_HZ[span(125, 2000, OCTAVES_HZ)],
    np.array([36, 45, 52, 55, 56]) - 52,
    steps_per_db=10,
    total_limit_db=10,
    sounds_db=np.array([[-21, -14, -8, -5, -4], [-14, -10, -7, -4, -6]], dtype=float),
)


def adapted_rating(values_db: Array, sound_db: Any, decimals: int = 0) -> Any:
    """Rating plus adaptation term in dB, for a sound level spectrum; ISO 717-1 4.5."""
    return round_half_up(
        reduction(transmission(round_half_up(values_db, 1) - sound_db).sum(axis=-1)), decimals
    )


def weighted_columns(values_db: Array, contour: Contour, decimals: int = 0) -> Array:
    """[Xw, Xw + C, Xw + Ctr] in dB on the last axis, of values at the contour's bands."""
    adapted = adapted_rating(values_db[..., None, :], contour.sounds_db, decimals)
    return np.concatenate((contour.fit(values_db, decimals)[..., None], adapted), axis=-1)


def enlarged_terms(thirds_db: Array) -> dict[str, tuple[int, int]]:
    """(C, Ctr) in dB for each enlarged range of ISO 717-1 Annex B that a spectrum at THIRDS_HZ covers."""
    rating = RW.fit(thirds_db[span(100, 3150)])
    terms = {}
    for low_hz, high_hz in ENLARGED_RANGES_HZ:
        bands = span(low_hz, high_hz)
        if np.isfinite(thirds_db[bands]).all():
            pink = _PINK_TO_3150 if high_hz == 3150 else _PINK_TO_5000
            c, ctr = (adapted_rating(thirds_db[bands], sound[bands]) - rating for sound in (pink, _TRAFFIC))
            terms[f"{low_hz}–{high_hz}"] = (int(c), int(ctr))
    return terms


@dataclass(frozen=True)
class Ratings:
    """Every rating that a spectrum's bands allow; None for the others."""

    stc: float | None = None
    rw: float | None = None
    c: float | None = None
    ctr: float | None = None
    enlarged: dict[str, tuple[int, int]] = field(default_factory=dict)


def whole(value: float) -> int | None:
    return int(value) if math.isfinite(value) else None


def rate_spectrum(spectrum: Spectrum) -> Ratings:
    """Octave data has no STC: ASTM E413 is defined in one-third octaves only."""
    values = np.where(np.isfinite(spectrum.values), spectrum.values, math.nan)
    if spectrum.octave:
        rw, with_c, with_ctr = weighted_columns(values[1::3][span(125, 2000, OCTAVES_HZ)], RW_OCTAVES)
        return Ratings(None, whole(rw), whole(with_c - rw), whole(with_ctr - rw))
    rw, with_c, with_ctr = weighted_columns(values[span(100, 3150)], RW)
    stc = whole(STC.fit(values[span(125, 4000)]))
    return Ratings(stc, whole(rw), whole(with_c - rw), whole(with_ctr - rw), enlarged_terms(values))
