"""The formulae of a field test. Levels are in dB with bands on the last axis, and readings on the first."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..spectra.decibels import Array, Values, level, round_half_up
from ..standards import Standard

REFERENCE_TIME_S = 0.5


class BackgroundRule(NamedTuple):
    """The greatest margin over the background that is a limit of measurement, and what is then subtracted."""

    limit_tenths: int
    at_limit_db: float


# ISO 16283-1, 9.2: 6 dB or less. ASTM E336: below 5 dB.
BACKGROUND_RULES = {"iso": BackgroundRule(60, 1.3), "astm": BackgroundRule(49, 2.0)}
_CLEAR_TENTHS = 100


def energy_mean(levels_db: Any) -> Array:
    """10 lg of the mean of 10^(L/10); ISO 16283-1 (9), ISO 16283-2 (11)."""
    return level((10 ** (np.asarray(levels_db) / 10)).mean(axis=0))


def background_corrected(level_db: Array, background_db: Array, standard: Standard) -> tuple[Array, Array]:
    """The level without the background, and whether each band is at the limit of measurement.

    ISO 16283-1, 9.2 and ASTM E336. Both are first taken to 0.1 dB, and compared in whole tenths.
    """
    rule = BACKGROUND_RULES[standard.key]
    tenths = round_half_up(level_db * 10)
    margin = tenths - round_half_up(background_db * 10)
    limited = margin <= rule.limit_tenths
    subtracted = -level(1 - 10 ** (-np.maximum(margin, rule.limit_tenths) / 100))
    correction = np.where(limited, rule.at_limit_db, np.where(margin >= _CLEAR_TENTHS, 0, subtracted))
    return tenths / 10 - correction, limited


def with_corners(level_db: Array, corner_db: Array) -> Array:
    """The level of a small room at 50, 63 and 80 Hz; ISO 16283-1, clause 8."""
    return energy_mean([corner_db, level_db, level_db])


def absorption(volume_m3: float, time_s: Values, standard: Standard, temperature_c: float) -> Any:
    """A in m²: 0.16 V/T under ISO 16283, and 55.26 V/(c T) under ASTM (recalled)."""
    constant = 55.26 / (20.047 * math.sqrt(273.15 + temperature_c)) if standard.nrc else 0.16
    return constant * volume_m3 / time_s


def standardizing_term(time_s: Values) -> Any:
    """10 lg(T/T0) in dB; ISO 16283-1 (2), ISO 16283-2 (1)."""
    return level(time_s / REFERENCE_TIME_S)
