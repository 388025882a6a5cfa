"""Concrete, masonry or CLT as a laboratory specimen; ISO 12354-1 Annexes B and C, and ISO 12354-2 Annex B."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...formulae import homogeneous, losses
from ...formulae.bare_floors import homogeneous_level
from ...spectra.decibels import Array
from ...standards import ISO
from ..heavy_elements import HZ, LABORATORY_SIDES_M, critical_frequency, laboratory_reduction
from ..layer_masses import typical_mass
from ..layers import Layer
from ..materials import MATERIALS

# Annex B steps by up to 4 dB as fc passes a band or the specimen's first mode. So it is worked out at these
# fixed values of fc, and averaged over those near the element's: a millimetre then never makes a jump.
_GRID_OCTAVES = np.arange(np.log2(10), np.log2(8000), 1 / 9)[:, None]
_SPREAD_OCTAVES = 0.25


class Stuff(NamedTuple):
    speed_m_s: float
    internal_loss: float
    # Of fc, as a standard deviation.
    spread_octaves: float = _SPREAD_OCTAVES


class Hollow(NamedTuple):
    """The shells of a hollow unit vibrate by themselves above `shell_hz`, and cost it up to `shell_db`."""

    thickness_mm: float
    density_kg_m3: float
    shell_hz: float
    shell_db: float


_ROWS_OF_B3 = {
    "CON": "concrete",
    "CS": "calcium-silicate",
    "BRK": "brick",
    "AAC": "aerated-concrete",
    "LWC": "lightweight-blocks",
}
STUFFS = {
    code: Stuff(MATERIALS[row].longitudinal_speed_m_s, MATERIALS[row].internal_loss)
    for code, row in _ROWS_OF_B3.items()
} | {
    # These give RR-333's fc and internal loss.
    "HCON": Stuff(3480, 0.015),
    "BLK": Stuff(3450, 0.015),
    # Stiffer along its face grain than across it, so its dip is wide. Set by the two floors of Hongisto and others.
    "CLT": Stuff(1400, 0.05, 0.7),
}
# Set by RR-333's spectra of these two.
_HOLLOW = {"HCON": Hollow(203, 1500, 1400, 4), "BLK": Hollow(190, 1250, 700, 6)}
_SOLID_KG_M3 = 2000


class Solid(NamedTuple):
    """In kg/m² and m. The thickness is that which bends: plaster adds only mass."""

    mass_kg_m2: float
    thickness_m: float
    stuff: Stuff
    shell_loss_db: Any = 0.0

    @classmethod
    def of(cls, layers: Sequence[Layer]) -> "Solid":
        """Layers that are bonded to each other. Any CLT among them decides how they bend."""
        layers = sorted(layers, key=lambda layer: layer.code)
        bending = [layer for layer in layers if layer.part == "clt"]
        bending = bending or [layer for layer in layers if layer.role == "slab"]
        thickness_mm = sum(layer.thickness_mm for layer in bending)
        structural = [layer for layer in bending if layer.material in STUFFS]
        weights = [typical_mass(layer, 0) for layer in structural]
        stuff = np.average([_stuff(layer, thickness_mm) for layer in structural], axis=0, weights=weights)
        return cls(
            sum(typical_mass(layer, 0) for layer in layers),
            thickness_mm / 1000,
            Stuff(*stuff.tolist()),
            np.average([_shell_loss(layer) for layer in structural], axis=0, weights=weights),
        )

    @property
    def critical_hz(self) -> float:
        return critical_frequency(self.thickness_m, self.stuff.speed_m_s)

    @property
    def density_kg_m3(self) -> float:
        return self.mass_kg_m2 / self.thickness_m

    @property
    def loss_factor(self) -> Array:
        """η_tot,lab at THIRDS_HZ; (C.3)."""
        mass = min(self.mass_kg_m2, losses.LABORATORY_MASS_LIMIT_KG_M2)
        return losses.laboratory_loss_factor(HZ, self.stuff.internal_loss, mass)

    @property
    def decay_s(self) -> Array:
        return losses.reverberation_time(HZ, self.loss_factor)

    def _near(self) -> tuple[Array, Array]:
        """The values of fc in Hz to average over, and their weights."""
        distance = (_GRID_OCTAVES - np.log2(self.critical_hz)) / self.stuff.spread_octaves
        near = np.abs(distance[:, 0]) < 4
        weights = np.exp(-0.5 * distance[near] ** 2)
        return 2 ** _GRID_OCTAVES[near], weights / weights.sum()

    def reduction(self) -> Any:
        """R in dB at THIRDS_HZ, with Annex B read as Annex L reads it."""
        critical_hz, weights = self._near()
        material = homogeneous.Material(self.density_kg_m3, self.stuff.speed_m_s)
        each = laboratory_reduction(material, self.mass_kg_m2, critical_hz, self.loss_factor)
        return np.maximum((weights * each).sum(axis=0) - self.shell_loss_db, 0)

    def impact_level(self) -> Any:
        """Ln in dB at THIRDS_HZ; ISO 12354-2 (B.2). What a hollow unit's shells cost R, they add to Ln; (B.3)."""
        critical_hz, weights = self._near()
        radiation = homogeneous.free_radiation(ISO, HZ, critical_hz, LABORATORY_SIDES_M)
        each = homogeneous_level(HZ, self.mass_kg_m2, self.decay_s, radiation)
        return (weights * each).sum(axis=0) + self.shell_loss_db


def _voids(layer: Layer, hollow: Hollow) -> float:
    """1 for a unit as hollow as the tested one, and 0 for one as dense as solid block."""
    density = 1000 * typical_mass(layer, 0) / layer.thickness_mm
    return min(max((_SOLID_KG_M3 - density) / (_SOLID_KG_M3 - hollow.density_kg_m3), 0), 1)


def _stuff(layer: Layer, thickness_mm: float) -> Stuff:
    """The webs of a hollow unit shear, so it stiffens more slowly with thickness than a solid one."""
    stuff, hollow = STUFFS[layer.material], _HOLLOW.get(layer.material)
    if not hollow:
        return stuff
    faster = (hollow.thickness_mm / thickness_mm) ** (_voids(layer, hollow) / 2)
    return stuff._replace(speed_m_s=stuff.speed_m_s * faster)


def _shell_loss(layer: Layer) -> Array:
    """In dB at THIRDS_HZ. Larger voids ring lower."""
    if not (hollow := _HOLLOW.get(layer.material)):
        return np.zeros_like(HZ)
    ratio = (HZ / hollow.shell_hz * (layer.thickness_mm / hollow.thickness_mm) ** 2.5) ** 2
    return _voids(layer, hollow) * hollow.shell_db * ratio / (1 + ratio)
