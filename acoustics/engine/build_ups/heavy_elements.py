"""Laboratory values of a homogeneous wall or floor, estimated; ISO 12354-1 Annex B and C.2."""

from typing import Any

import numpy as np

from ..formulae import homogeneous, losses
from ..formulae.homogeneous import Material
from ..spectra.bands import THIRDS_HZ
from ..spectra.decibels import Array, Values, reduction
from ..standards import ISO, Standard

HZ = np.array(THIRDS_HZ, dtype=float)
LABORATORY_SIDES_M = (3.75, 2.65)
# The air of Table B.2.
_TABLE_AIR = Standard("iso", "", "", 340.0, 1.21)


def critical_frequency(thickness_m: float, longitudinal_speed_m_s: float) -> float:
    """fc in Hz; under (B.2)."""
    return ISO.sound_speed_m_s**2 / (1.8 * longitudinal_speed_m_s * thickness_m)


def effective_critical_frequency(hz: Array, critical_hz: float, thickness_m: float, speed_m_s: Values) -> Any:
    """fc,eff in Hz of a thick element; (B.9)."""
    shear = 4.05 * thickness_m * hz / speed_m_s
    return critical_hz * (shear + np.sqrt(1 + shear**2))


def framed_laboratory_loss_factor(mass_kg_m2: float, critical_hz: float, internal: float) -> Any:
    """η_tot,lab at THIRDS_HZ of a 10 m² specimen in a heavy frame; (C.1) with (C.2)."""
    long, short = LABORATORY_SIDES_M
    return losses.total_loss_factor(
        ISO,
        HZ,
        internal=internal,
        mass_kg_m2=mass_kg_m2,
        critical_hz=critical_hz,
        area_m2=long * short,
        radiation=homogeneous.free_radiation(ISO, HZ, critical_hz, LABORATORY_SIDES_M),
        perimeter_m=2 * (long + short) * losses.laboratory_absorption(mass_kg_m2, critical_hz),
    )


def laboratory_reduction(
    material: Material, mass_kg_m2: float, critical_hz: Values, loss_factor: Array
) -> Any:
    """R in dB at THIRDS_HZ of a 10 m² specimen, with Annex B read as Annex L reads it."""
    return homogeneous.reduction_in_place(
        ISO,
        HZ,
        mass_kg_m2=mass_kg_m2,
        critical_hz=critical_hz,
        material=material,
        loss_factor=loss_factor,
        radiation=homogeneous.free_radiation(ISO, HZ, critical_hz, LABORATORY_SIDES_M),
        forced=homogeneous.forced_radiation(ISO, HZ, LABORATORY_SIDES_M),
    )


def tabulated_reduction(material: Material, thickness_m: float, internal: float) -> Any:
    """R in dB at THIRDS_HZ as Table B.2 was made: with (B.9), and one value from fc/1.12 to 1.4 fc."""
    speed = material.longitudinal_speed_m_s
    mass, critical_hz = material.density_kg_m3 * thickness_m, critical_frequency(thickness_m, float(speed))
    near = (critical_hz / 1.12 < HZ) & (1.4 * critical_hz > HZ)
    hz = np.where(near, critical_hz, HZ)
    effective = np.where(
        hz > critical_hz, effective_critical_frequency(hz, critical_hz, thickness_m, speed), critical_hz
    )
    loss_factor = losses.laboratory_loss_factor(hz, internal, mass)
    factor = homogeneous.transmission_factor(
        _TABLE_AIR,
        hz,
        mass_kg_m2=mass,
        critical_ratio=np.where(hz > critical_hz, np.minimum(effective / hz, 1), critical_hz / hz),
        at_critical=near,
        loss_factor=loss_factor,
        radiation=np.where(
            near, 0.71**-0.5, homogeneous.free_radiation(_TABLE_AIR, hz, critical_hz, LABORATORY_SIDES_M)
        ),
        forced=homogeneous.forced_radiation(_TABLE_AIR, hz, LABORATORY_SIDES_M),
    )
    return reduction(np.maximum(factor, homogeneous.plateau(_TABLE_AIR, material, loss_factor)))
