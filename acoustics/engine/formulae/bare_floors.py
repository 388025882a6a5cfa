"""The impact level of a bare homogeneous floor; ISO 12354-2 Annex B."""

from typing import Any

from ..spectra.decibels import Values, level, lg
from ..standards import REFERENCE_HZ

HOMOGENEOUS_RANGE_KG_M2 = (100, 600)  # (B.5)


def homogeneous_level(hz: Values, mass_kg_m2: Values, decay_s: Values, radiation: Values) -> Any:
    """Ln in dB in one-third octaves, from Ts and σ; (B.2). With their values in situ it is Ln,situ."""
    return 155 - 30 * lg(mass_kg_m2) + level(decay_s * radiation * hz / REFERENCE_HZ)


def reciprocal_level(hz: Values, reduction_db: Values, octave: bool = False) -> Any:
    """Ln in dB from R of the same floor, up to about 1 kHz; (B.3), and (B.4) in octaves."""
    return (43 if octave else 38) + 30 * lg(hz) - reduction_db


def homogeneous_equivalent_level(mass_kg_m2: Values) -> Any:
    """Ln,eq,0,w in dB; (B.5)."""
    return 164 - 35 * lg(mass_kg_m2)
