"""A thin leaf of one or more sheets: the mass law, less the coincidence dip of each single sheet."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...formulae import homogeneous
from ...spectra.decibels import Array, Values
from ...standards import ISO
from ..heavy_elements import HZ, LABORATORY_SIDES_M, critical_frequency
from ..layer_masses import typical_mass
from ..layers import Layer
from .constants import FrameConstants

# The formulae rise without limit, but no laboratory could measure an R of more dB than this.
MOST_DB = 110
# Longitudinal wave speeds in m/s. That of gypsum board and the rest puts fc where RR-337's walls have it.
_SPEEDS_M_S = {"OSB": 2700, "PLY": 3000, "CON": 3800, "GCON": 2700, "SCR": 3300, "LWC": 2200}
_BOARD_SPEED_M_S = 1870
# τ of a limp laboratory specimen of 1 kg/m²; ISO 12354-1 (B.2) below fc.
_LIMP = homogeneous.mass_law(ISO, HZ, 1.0) * 2 * homogeneous.forced_radiation(ISO, HZ, LABORATORY_SIDES_M)
# The powers of f/fc by which the coincidence dip opens and closes, read off RR-337's walls.
_DIP_OPENS, _DIP_CLOSES = 11, 1.5


def _thin_board(layer: Layer) -> float:
    """1 for fire-rated board up to 13 mm whose mass is not given, falling to 0 at 15.9 mm."""
    if layer.material != "G" or layer.density_kg_m3:
        return 0.0
    return min(max((15.9 - layer.thickness_mm) / (15.9 - 13), 0.0), 1.0)


class Leaf(NamedTuple):
    """A row for each sheet. Screwed sheets slide on each other, so each bends by itself."""

    sheets_kg_m2: Array
    critical_hz: Array
    # From 0 to 1.
    poured: Array
    thin_board: Array

    @classmethod
    def of(cls, layers: Iterable[Layer]) -> "Leaf":
        rows = sorted(
            (
                typical_mass(layer, 0) / layer.count,
                critical_frequency(
                    layer.thickness_mm / 1000, _SPEEDS_M_S.get(layer.material, _BOARD_SPEED_M_S)
                ),
                layer.role in ("slab", "deck"),
                _thin_board(layer),
            )
            for layer in layers
            if layer.part != "resilient"
            for _ in range(layer.count)
        )
        return cls(*np.array(rows, dtype=float).T[..., None])

    def mass(self, thin_board_excess: float = 0.0) -> Any:
        """In kg/m²."""
        return (self.sheets_kg_m2 * (1 + thin_board_excess * self.thin_board)).sum(axis=-2)

    def mean(self, by_sheet: Array) -> Any:
        """Weighted by mass."""
        return (self.sheets_kg_m2 * by_sheet).sum(axis=-2) / self.sheets_kg_m2.sum(axis=-2)


def mass_law(mass_kg_m2: Values) -> Any:
    """R in dB at THIRDS_HZ of a limp leaf."""
    return 10 * np.log10(1 + mass_kg_m2**2 / _LIMP)


def coincidence_dip(k: FrameConstants, leaf: Leaf) -> Any:
    """What a leaf loses against the mass law, in dB at THIRDS_HZ."""
    ratio = HZ / leaf.critical_hz
    peak = np.where(leaf.poured > 0, k.topping_coincidence, k.board_coincidence)
    return leaf.mean(10 * np.log10(1 + peak / (ratio**-_DIP_OPENS + ratio**_DIP_CLOSES)))


def single_leaf(k: FrameConstants, leaf: Leaf) -> Any:
    """R in dB at THIRDS_HZ."""
    return np.maximum(mass_law(leaf.mass(k.thin_board_excess)) - coincidence_dip(k, leaf), 0)
