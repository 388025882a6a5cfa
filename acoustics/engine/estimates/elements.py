"""Laboratory values of a homogeneous wall or floor, estimated; ISO 12354-1 Annex B and C.2."""

import math
from typing import Any, NamedTuple

import numpy as np

from .. import homogeneous, losses
from ..bands import THIRDS_HZ
from ..decibels import Array, Values, level, lg, reduction, transmission
from ..inputs import Material
from ..standards import ISO, Standard

HZ = np.array(THIRDS_HZ, dtype=float)
LABORATORY_SIDES_M = (3.75, 2.65)
RESONANT_LIMIT_DB = 8
# The air of Table B.2.
_TABLE_AIR = Standard("iso", "", "", 340.0, 1.21)


class TypicalMaterial(NamedTuple):
    """A row of Table B.3. Where it gives a range of densities in kg/m³, the user must choose."""

    name: str
    densities_kg_m3: tuple[float, float]
    longitudinal_speed_m_s: float
    internal_loss: float


MATERIALS = {
    "concrete": TypicalMaterial("Concrete", (2200, 2200), 3800, 0.005),
    "calcium-silicate": TypicalMaterial("Calcium-silicate blocks", (1800, 1800), 2500, 0.01),
    "aerated-concrete": TypicalMaterial("Autoclaved aerated concrete blocks", (400, 800), 1900, 0.0125),
    "lightweight-blocks": TypicalMaterial("Lightweight aggregate blocks", (1400, 1400), 2200, 0.01),
    "dense-blocks": TypicalMaterial("Dense aggregate blocks", (2000, 2000), 3200, 0.01),
    "brick": TypicalMaterial("Bricks", (1500, 2000), 2700, 0.01),
    "plasterboard": TypicalMaterial("Plasterboard of natural gypsum", (860, 860), 1490, 0.0141),
    "plasterboard-flue-gas": TypicalMaterial("Plasterboard with flue-gas gypsum", (680, 680), 1810, 0.0125),
    "chipboard": TypicalMaterial("Chipboard", (760, 760), 2200, 0.01),
}


class MassLaw(NamedTuple):
    """Rw = slope · lg m′ + offset in dB, between two masses in kg/m². Some laws fix C or Ctr in dB."""

    name: str
    slope: float
    offset: float
    least_mass_kg_m2: float
    greatest_mass_kg_m2: float = math.inf
    c: float | None = None
    ctr: float | None = None

    def rating(self, mass_kg_m2: float) -> float:
        return self.slope * math.log10(mass_kg_m2) + self.offset

    def terms(self, mass_kg_m2: float) -> tuple[float, float]:
        """(C, Ctr) in dB: the law's own, or else those of (B.12)."""
        c, ctr = mass_law_terms(mass_kg_m2)
        return c if self.c is None else self.c, ctr if self.ctr is None else self.ctr


MASS_LAWS = {
    "iso": MassLaw("(B.11)", 37.5, -42, 150),
    "austria": MassLaw("(B.13) A", 32.4, -26, 100),
    "france": MassLaw("(B.13) F", 40, -45, 150, c=-1),
    "britain": MassLaw("(B.13) GB", 21.65, -2.3, 50),
    "italy": MassLaw("(B.13) I", 20, 0, 80),
    "germany": MassLaw("the German law of B.4", 30.9, -22.2, 65, 720, c=-1.6, ctr=-4.6),
}


def mass_law_terms(mass_kg_m2: float) -> tuple[float, float]:
    """(C, Ctr) in dB; (B.12). Of the −1 to −2 that it gives for C, the lower is taken."""
    return -2.0, min(max(16 - 9 * math.log10(mass_kg_m2), -7), -1)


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
    material: Material, mass_kg_m2: float, critical_hz: float, loss_factor: Array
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


def resonant_by_radiation(
    measured_db: Array, airborne_radiation: Values, structural_radiation: Values
) -> Any:
    """R* in dB from the radiation factors σa and σs; (B.1)."""
    return measured_db + level(airborne_radiation / structural_radiation)


def airborne_radiation(critical_hz: float, loss_factor: Values) -> tuple[Array, Array]:
    """(σa, σs) at THIRDS_HZ of a homogeneous 10 m² specimen; (B.7)."""
    free = homogeneous.free_radiation(ISO, HZ, critical_hz, LABORATORY_SIDES_M)
    resonant_part = math.pi * critical_hz * free / (4 * HZ * loss_factor)
    forced = homogeneous.forced_radiation(ISO, HZ, LABORATORY_SIDES_M)
    return (forced + resonant_part * free) / (1 + resonant_part), free


def resonant_single_leaf(measured_db: Array, critical_hz: float) -> Any:
    """R* in dB at THIRDS_HZ of a framed single leaf: 8 dB more below fc; B.2."""
    return measured_db + np.where(critical_hz > HZ, RESONANT_LIMIT_DB, 0)


def resonant_by_subtraction(measured_db: Array, mass_kg_m2: float) -> Any:
    """R* in dB at THIRDS_HZ: the forced part taken out up to 88 000 / m′ Hz, by at most 8 dB; (B.8)."""
    forced = (
        homogeneous.mass_law(ISO, HZ, mass_kg_m2)
        * 2
        * homogeneous.forced_radiation(ISO, HZ, LABORATORY_SIDES_M)
    )
    left = np.maximum(1 - forced / transmission(measured_db), transmission(RESONANT_LIMIT_DB))
    return measured_db + np.where(88_000 / mass_kg_m2 >= HZ, -10 * lg(left), 0)
