"""The spectrum that stands for a covering of which only ΔLw is known; our own choice.

It rises by 40 lg(f/f0), like (C.3) and the reference covering of ISO 717-2, from the highest f0 that gives that ΔLw.
"""

import math
from functools import cache

import numpy as np

from ..formulae.floating_floors import dry_floor_improvement
from ..spectra.bands import THIRDS_HZ, Spectrum
from ..spectra.decibels import Array, Values
from ..spectra.impact_ratings import weighted_improvement

_HIGHEST_DB = 60


@cache
def _by_whole_rating() -> Array:
    resonances_hz = np.geomspace(THIRDS_HZ[-1], 5, 1000)[:, None]
    spectra = dry_floor_improvement(np.array(THIRDS_HZ), resonances_hz)
    return spectra[weighted_improvement(spectra).searchsorted(np.arange(_HIGHEST_DB + 1))]


def typical_covering(weighted_db: Values) -> Spectrum:
    """ΔL in dB for a ΔLw, rounded down. A harmful one is the same in every band."""
    weighted = np.atleast_1d(weighted_db)
    whole = np.clip(np.nan_to_num(weighted[..., 0]), 0, _HIGHEST_DB).astype(int)
    return Spectrum(
        np.where(np.isnan(weighted), math.nan, _by_whole_rating()[whole] + np.minimum(weighted, 0))
    )
