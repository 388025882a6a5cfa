"""A lining as a mass on a spring; ISO 12354-1 (D.1) and (D.2): a dip at f0, a rise above it, and a ceiling."""

from typing import Any, NamedTuple

import numpy as np

from ...spectra.decibels import Values, reduction, transmission
from ..heavy_elements import HZ
from .constants import Constants


class OverCavity(NamedTuple):
    """In kg/m² and mm. What is absent is 0, and what is present is 1."""

    base_kg_m2: Values
    mass_kg_m2: Values
    depth_mm: Values
    fibre_mm: Values
    porous: Values
    # How the board is held: free of the base, or on resilient channels or Z-bars. Otherwise it is rigidly fixed.
    free: Values
    resilient: Values
    z_bars: Values


def resonance(stiffness_mn_m3: Values, base_kg_m2: Values, mass_kg_m2: Values) -> Any:
    """f0 in Hz; (D.1)."""
    return np.sqrt(stiffness_mn_m3 * 1e6 * (1 / base_kg_m2 + 1 / mass_kg_m2)) / (2 * np.pi)


def _on_spring(f0: Values, slope_db: Values, dip_db: Values, ceiling_db: Values) -> Any:
    ratio = HZ / f0
    rise = slope_db / 8 * np.log10(1 + ratio**8)
    return reduction(
        transmission(rise) + transmission(ceiling_db) * ratio**2 / (1 + ratio**2)
    ) - dip_db * np.exp(-(np.log2(ratio) ** 2) / 0.7)


def over_cavity(k: Constants, lining: OverCavity) -> tuple[Any, Any]:
    """f0 in Hz, and ΔR in dB at THIRDS_HZ."""
    filled = lining.fibre_mm / (lining.fibre_mm + 5)
    depth = lining.depth_mm + 3 + 5 * lining.porous
    f0 = resonance((160 - 49 * filled) / depth, lining.base_kg_m2, lining.mass_kg_m2)
    return f0, _on_spring(
        f0, 20 + 8 * filled, 5.0, 8 + 10 * lining.free + 6 * (lining.resilient + lining.z_bars)
    )


def on_resilient_layer(k: Constants, f0: Values, poured: Values) -> Any:
    """ΔR in dB at THIRDS_HZ."""
    return _on_spring(f0, 30.0, 8 - 3 * poured, 20.0)


def bonded(base_kg_m2: Values, mass_kg_m2: Values) -> Any:
    """ΔR in dB at THIRDS_HZ of a layer that moves with its base: the mass law."""
    return np.full_like(HZ, 20) * np.log10(1 + mass_kg_m2 / base_kg_m2)
