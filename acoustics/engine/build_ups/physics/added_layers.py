"""A lining as a mass on a spring; ISO 12354-1 (D.1) and (D.2): a dip at f0, a rise above it, and a ceiling."""

from typing import Any, NamedTuple

import numpy as np

from ...formulae.linings import interior_improvement
from ...spectra.decibels import Values, lg, transmission
from .constants import LiningConstants
from .resonance import absorbing, resonance, sprung_gain

# s′ × depth of a filled cavity, in MN/m³ × mm; (D.2).
FILLED_SPRING = 111
# A screed rises as in Annex L, and loses up to 5 dB at f0. The ceiling is our choice.
_SCREED_RISE_DB, _SCREED_DIP_DB, _SCREED_DIP_OCTAVES, _SCREED_CEILING_DB = 30, 5, 0.4, 40
_ROWS_OF_D1_HZ = (160, 200, 250, 315, 400, 500, 630, 1600, 2000)


class OverCavity(NamedTuple):
    """In kg/m² and mm."""

    base_kg_m2: Values
    mass_kg_m2: Values
    depth_mm: Values
    fibre_mm: Values
    # From 0 to 1. A board that is neither free of the base nor on channels or Z-bars is fixed rigidly.
    porous: Values
    free: Values
    channels: Values


def bonded(base_kg_m2: Values, mass_kg_m2: Values) -> Any:
    """ΔR in dB of a layer that moves with its base: the mass law."""
    return 20 * lg(1 + mass_kg_m2 / base_kg_m2)


def cavity_resonance(k: LiningConstants, lining: OverCavity) -> Any:
    """f0 in Hz."""
    empty = 1 - absorbing(lining.fibre_mm, k.half_fibre_mm)
    depth = lining.depth_mm + k.trapped_air_mm + k.pores_mm * lining.porous
    return resonance(FILLED_SPRING * k.empty_stiffening**empty / depth, lining.base_kg_m2, lining.mass_kg_m2)


def over_cavity(k: LiningConstants, lining: OverCavity) -> Any:
    """ΔR in dB at THIRDS_HZ."""
    fibre = absorbing(lining.fibre_mm, k.half_fibre_mm)
    held = np.maximum(k.free_db * lining.free, k.channel_db * lining.channels)
    # An empty cavity carries the sound itself, so freeing the board then gains half as much.
    ceiling = k.rigid_db + held * (1 + fibre) / 2 + k.fibre_db * fibre
    # Dabs and strapping damp the resonance, and so does fibre.
    dip = k.dip_db + k.undamped_dip_db * (1 - fibre) * np.maximum(lining.free, lining.channels)
    gain = sprung_gain(cavity_resonance(k, lining), k.rise_db, dip, k.dip_octaves, transmission(ceiling))
    return bonded(lining.base_kg_m2, lining.mass_kg_m2) + gain


def boards_on_layer(k: LiningConstants, f0_hz: Values) -> Any:
    """The gain in dB at THIRDS_HZ over the same boards bonded. A stiff layer damps less, so its dip is deeper."""
    dip = k.layer_dip_db * (np.minimum(f0_hz, 630) / 200) ** k.layer_dip_growth
    return sprung_gain(f0_hz, k.layer_rise_db, dip, k.layer_dip_octaves, transmission(k.layer_ceiling_db))


def screed_on_layer(f0_hz: Values) -> Any:
    """The gain in dB at THIRDS_HZ over the same screed bonded."""
    return sprung_gain(
        f0_hz, _SCREED_RISE_DB, _SCREED_DIP_DB, _SCREED_DIP_OCTAVES, transmission(_SCREED_CEILING_DB)
    )


def tabulated_improvement(f0_hz: float, base_rw_db: float) -> float:
    """ΔRw in dB by Table D.1, with lines drawn between its rows so that it has no steps."""
    if f0_hz <= _ROWS_OF_D1_HZ[0]:
        return interior_improvement(max(f0_hz, 30), base_rw_db)
    rows = [interior_improvement(hz, base_rw_db) for hz in _ROWS_OF_D1_HZ]
    return float(np.interp(np.log(f0_hz), np.log(_ROWS_OF_D1_HZ), rows))
