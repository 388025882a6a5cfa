"""Single-number ratings of impact sound: Ln,w (CI) and ΔLw by ISO 717-2, and IIC by ASTM E989."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .bands import OCTAVES_HZ, THIRDS_HZ, Spectrum, span
from .decibels import Array, level, round_half_up, transmission
from .ratings import Contour, whole

RATED_THIRDS = span(100, 3150)
_SHAPE_DB = np.array([2, 2, 2, 2, 2, 2, 1, 0, -1, -2, -3, -6, -9, -12, -15, -18])

# Ln,r,0 of ISO 717-2 Table 4, and the reference covering of its Annex B (recalled), from 100 to 3150 Hz.
REFERENCE_FLOOR_DB = np.array([67, 67.5, 68, 68.5, 69, 69.5, 70, 70.5, 71, 71.5, 72, 72, 72, 72, 72, 72])
REFERENCE_COVERING_DB = np.array([0, 0, 0, 2, 6, 10, 14, 18, 22, 26, 30, 30, 30, 30, 30, 30])
REFERENCE_FLOOR_LN_W, REFERENCE_FLOOR_CI, REFERENCE_FLOOR_IIC = 78, -11, 28
REFERENCE_COVERING_DELTA_LW = 19


@dataclass(frozen=True, eq=False)
class ImpactContour(Contour):
    """A curve that levels must keep below. The rating is `offset_db` + `sign` × its value at 500 Hz."""

    offset_db: int = 0
    sign: int = 1

    def fit(self, values_db: Array, decimals: int = 0) -> Any:
        """The rating in dB of levels at `bands_hz`; NaN where a band is missing."""
        # Rounded before they are mirrored about the curve, so that a half goes up and not down.
        levels = round_half_up(values_db * self.steps_per_db) / self.steps_per_db
        return self.offset_db - self.sign * super().fit(2 * self.shape_db - levels, decimals)

    def curve(self, rating: float) -> Array:
        """The curve in dB at `bands_hz`, as it lies for a rating."""
        return self.shape_db + self.sign * (rating - self.offset_db)


LN_W = ImpactContour("Ln,w", THIRDS_HZ[RATED_THIRDS], _SHAPE_DB, steps_per_db=10, total_limit_db=32)
LN_W_OCTAVES = ImpactContour(
    "Ln,w",
    OCTAVES_HZ[span(125, 2000, OCTAVES_HZ)],
    np.array([2, 2, 0, -3, -16]),
    steps_per_db=10,
    total_limit_db=10,
    offset_db=-5,
)
IIC = ImpactContour(
    "IIC",
    THIRDS_HZ[RATED_THIRDS],
    _SHAPE_DB,
    steps_per_db=1,
    total_limit_db=32,
    single_limit_db=8,
    offset_db=110,
    sign=-1,
)


def level_sum(levels_db: Array, axis: int = -1) -> Any:
    """Energy sum of levels, in dB."""
    return level(transmission(-levels_db).sum(axis=axis))


def octave_sums(levels: Spectrum) -> Array:
    """Levels in dB at OCTAVES_HZ. An octave holds the energy of its three thirds: their sum, not their mean."""
    if levels.octave:
        return levels.values[..., 1::3]
    return level_sum(levels.values.reshape(*levels.values.shape[:-1], len(OCTAVES_HZ), 3))


def adapted_level(levels_db: Array) -> Any:
    """Rating plus CI in dB, from the levels of the range that the term sums; ISO 717-2 A.2.1."""
    return round_half_up(level_sum(round_half_up(levels_db, 1))) - 15


def weighted_levels(levels_db: Array, octave: bool = False) -> Array:
    """[Xw, Xw + CI, Xw + CI,50-2500] in dB on the last axis, of levels at all THIRDS_HZ or all OCTAVES_HZ."""
    if octave:
        rated = summed = span(125, 2000, OCTAVES_HZ)
        contour, enlarged = LN_W_OCTAVES, span(63, 2000, OCTAVES_HZ)
    else:
        contour, rated, summed, enlarged = LN_W, RATED_THIRDS, span(100, 2500), span(50, 2500)
    sums = (adapted_level(levels_db[..., bands]) for bands in (summed, enlarged))
    return np.stack((contour.fit(levels_db[..., rated]), *sums), axis=-1)


def weighted_improvement(improvement_db: Array) -> Any:
    """ΔLw in dB of a covering's ΔL at THIRDS_HZ; ISO 717-2 clause 5."""
    return REFERENCE_FLOOR_LN_W - LN_W.fit(REFERENCE_FLOOR_DB - improvement_db[..., RATED_THIRDS])


def equivalent_level(bare_db: Array) -> Any:
    """Ln,eq,0,w in dB of a bare heavy floor's Ln at THIRDS_HZ; ISO 717-2 Annex B (recalled)."""
    return LN_W.fit(bare_db[..., RATED_THIRDS] - REFERENCE_COVERING_DB) + REFERENCE_COVERING_DELTA_LW


@dataclass(frozen=True)
class ImpactRatings:
    """Every rating that the bands of an impact level allow; None for the others.

    `ln_eq_w` means something only if the level is that of a bare heavy floor.
    """

    ln_w: int | None = None
    ci: int | None = None
    ci_50_2500: int | None = None
    iic: int | None = None
    ln_eq_w: int | None = None


@dataclass(frozen=True)
class CoveringRatings:
    """The ratings of a covering's ΔL on the heavy reference floor; None where its bands do not allow them."""

    delta_lw: int | None = None
    ci_delta: int | None = None
    delta_iic: int | None = None

    @property
    def delta_llin(self) -> int | None:
        return None if self.delta_lw is None or self.ci_delta is None else self.delta_lw + self.ci_delta


def _finite(spectrum: Spectrum) -> Array:
    return np.where(np.isfinite(spectrum.values), spectrum.values, math.nan)


def rate_impact(levels: Spectrum) -> ImpactRatings:
    """Of Ln, L′n or L′nT. Octave data has no IIC and no Ln,eq,0,w: both are defined in one-third octaves only."""
    values = _finite(levels)
    rating, with_ci, enlarged = weighted_levels(values[1::3] if levels.octave else values, levels.octave)
    weighted = whole(rating), whole(with_ci - rating), whole(enlarged - rating)
    if levels.octave:
        return ImpactRatings(*weighted)
    return ImpactRatings(*weighted, whole(IIC.fit(values[RATED_THIRDS])), whole(equivalent_level(values)))


def rate_covering(improvement: Spectrum) -> CoveringRatings:
    """ΔLw and CI,Δ by ISO 717-2 clause 5 and A.2.2, and ΔIIC by ASTM E2179 (recalled); one-third octaves only."""
    covered = np.full(len(THIRDS_HZ), math.nan)
    covered[RATED_THIRDS] = REFERENCE_FLOOR_DB - _finite(improvement)[RATED_THIRDS]
    rated = rate_impact(Spectrum(covered))
    if improvement.octave or rated.ln_w is None or rated.ci is None or rated.iic is None:
        return CoveringRatings()
    return CoveringRatings(
        REFERENCE_FLOOR_LN_W - rated.ln_w, REFERENCE_FLOOR_CI - rated.ci, rated.iic - REFERENCE_FLOOR_IIC
    )
