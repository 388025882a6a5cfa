"""A mass on a spring, in one-third-octave bands: a dip at f0 and a rise above it."""

from typing import Any

import numpy as np

from ...spectra.decibels import Values
from ..heavy_elements import HZ


def resonance(stiffness_mn_m3: Values, first_kg_m2: Values, second_kg_m2: Values) -> Any:
    """f0 in Hz of two masses with a spring between them; ISO 12354-1 (D.1)."""
    return (stiffness_mn_m3 * 1e6 * (1 / first_kg_m2 + 1 / second_kg_m2)) ** 0.5 / (2 * np.pi)


def sprung_gain(f0_hz: Values, rise_db: Values, dip_db: Values, dip_octaves: Values, bypass: Values) -> Any:
    """The gain in dB at THIRDS_HZ over the two masses joined as one.

    It rises by `rise_db` per decade until it meets `bypass`, the transmission factor of the other paths.
    """
    ratio = HZ / f0_hz
    above = ratio**4
    through_spring = (1 + above * above) ** (-rise_db / 80)
    dip = dip_db * np.exp(-0.5 * (np.log2(ratio) / dip_octaves) ** 2)
    return -10 * np.log10(through_spring + bypass * above / (1 + above)) - dip


def absorbing(fibre_mm: Values, half_fibre_mm: float) -> Any:
    """From 0 for an empty cavity towards 1: the first fibre does the most."""
    return fibre_mm / (fibre_mm + half_fibre_mm)
