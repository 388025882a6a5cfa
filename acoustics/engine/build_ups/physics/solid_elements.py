"""A homogeneous element or a panel of CLT as a laboratory specimen; ISO 12354-1 Annexes B and C."""

from typing import Any, NamedTuple

import numpy as np

from ...formulae import homogeneous, losses
from ...spectra.decibels import Array
from ...standards import ISO
from .. import heavy_elements
from ..heavy_elements import HZ, LABORATORY_SIDES_M


class Solid(NamedTuple):
    """In kg/m², m and m/s. The thickness is that which bends: plaster adds only mass."""

    mass_kg_m2: float
    thickness_m: float
    speed_m_s: float
    internal_loss: float

    @property
    def critical_hz(self) -> float:
        return heavy_elements.critical_frequency(self.thickness_m, self.speed_m_s)

    @property
    def density_kg_m3(self) -> float:
        return self.mass_kg_m2 / self.thickness_m

    @property
    def loss_factor(self) -> Array:
        """η_tot,lab at THIRDS_HZ; (C.3)."""
        mass = min(self.mass_kg_m2, losses.LABORATORY_MASS_LIMIT_KG_M2)
        return losses.laboratory_loss_factor(HZ, self.internal_loss, mass)


def heavy_reduction(solid: Solid) -> Any:
    """R in dB at THIRDS_HZ."""
    material = homogeneous.Material(solid.density_kg_m3, solid.speed_m_s)
    return heavy_elements.laboratory_reduction(
        material, solid.mass_kg_m2, solid.critical_hz, solid.loss_factor
    )


def clt_reduction(solid: Solid) -> Any:
    """R in dB at THIRDS_HZ."""
    return heavy_reduction(solid)


def impact_level(solid: Solid) -> Any:
    """Ln in dB at THIRDS_HZ; ISO 12354-2 (B.2)."""
    radiation = homogeneous.free_radiation(ISO, HZ, solid.critical_hz, LABORATORY_SIDES_M)
    ts = losses.reverberation_time(HZ, solid.loss_factor)
    return 155 - 30 * np.log10(solid.mass_kg_m2) + 10 * np.log10(ts * radiation * HZ / 1000)
