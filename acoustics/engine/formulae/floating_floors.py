"""The reduction of impact sound by a floating floor on a heavy floor; ISO 12354-2 Annex C.

m′ is the mass of the floating layer in kg/m², and s′ the dynamic stiffness beneath it in MN/m³. A screed is of
cement or calcium sulfate; asphalt counts as a dry floor.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..spectra.decibels import Values, lg

SCREED_RANGE_KG_M2, SCREED_RANGE_MN_M3 = (60, 160), (4, 50)  # (C.4)
DRY_RANGE_KG_M2, DRY_RANGE_MN_M3 = (15, 60), (10, 50)  # (C.5)


def floating_resonance(stiffness_mn_m3: Values, mass_kg_m2: Values) -> Any:
    """f0 in Hz; (C.2)."""
    return 160 * (stiffness_mn_m3 / mass_kg_m2) ** 0.5


def screed_improvement(hz: Values, resonance_hz: Values) -> Any:
    """ΔL in dB, which is 0 up to f0; (C.1)."""
    return 30 * np.maximum(lg(hz / resonance_hz), 0)


def dry_floor_improvement(hz: Values, resonance_hz: Values) -> Any:
    """ΔL in dB, which is 0 up to f0; (C.3)."""
    return 40 * np.maximum(lg(hz / resonance_hz), 0)


def screed_weighted_improvement(stiffness_mn_m3: Values, mass_kg_m2: Values) -> Any:
    """ΔLw in dB; (C.4)."""
    return 13 * lg(mass_kg_m2) - 14.2 * lg(stiffness_mn_m3) + 20.8


def dry_floor_weighted_improvement(stiffness_mn_m3: Values, mass_kg_m2: Values) -> Any:
    """ΔLw in dB; (C.5)."""
    return (-0.21 * mass_kg_m2 - 5.45) * lg(stiffness_mn_m3) + 0.46 * mass_kg_m2 + 23.8


def stiffness_of_layers(stiffnesses_mn_m3: Iterable[float]) -> float:
    """s′ in MN/m³ of resilient layers on top of each other, each covering the whole floor; (C.6)."""
    return 1 / sum(1 / stiffness for stiffness in stiffnesses_mn_m3)
