"""A thin leaf of one or more sheets: the mass law, less the coincidence dip of each single sheet."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...spectra.decibels import Array, Values
from ..heavy_elements import HZ, critical_frequency
from ..layer_masses import typical_mass
from ..layers import Layer
from .constants import Constants

# Longitudinal wave speeds in m/s. Gypsum board's puts the dip where RR-337's walls have it.
_SPEEDS_M_S = {
    "G": 1680,
    "GR": 1680,
    "OSB": 2400,
    "PLY": 2700,
    "CON": 3500,
    "GCON": 2400,
    "SCR": 3000,
    "LWC": 2200,
}
_OTHER_SPEED_M_S = 1700


class Leaf(NamedTuple):
    """A row for each sheet, in kg/m² and Hz. Screwed sheets slide on each other, so each bends by itself."""

    sheets_kg_m2: Array
    critical_hz: Array
    # 1 for a poured topping, and 0 for a board.
    poured: Array

    @classmethod
    def of(cls, layers: Iterable[Layer]) -> "Leaf":
        rows = sorted(
            (
                typical_mass(layer, 0),
                critical_frequency(
                    layer.thickness_mm / 1000, _SPEEDS_M_S.get(layer.material, _OTHER_SPEED_M_S)
                ),
                layer.role in ("slab", "deck"),
            )
            for layer in layers
        )
        return cls(*np.array(rows, dtype=float).T[..., None])

    @property
    def mass_kg_m2(self) -> Any:
        return self.sheets_kg_m2.sum(axis=-2)

    def mean(self, by_sheet: Array) -> Any:
        """Weighted by mass."""
        return (self.sheets_kg_m2 * by_sheet).sum(axis=-2) / self.mass_kg_m2


def mass_law(k: Constants, mass_kg_m2: Values) -> Any:
    """R in dB at THIRDS_HZ of a limp leaf."""
    return 10 * np.log10(2 + (mass_kg_m2 * HZ) ** 2 * 10 ** (k.mass_law_db / 10))


def coincidence_dip(k: Constants, leaf: Leaf) -> Any:
    """What a leaf loses against the mass law, in dB at THIRDS_HZ."""
    ratio = HZ / leaf.critical_hz
    return leaf.mean(10 * np.log10(1 + 25 / (ratio**-9 + ratio**1.5)))


def single_leaf(k: Constants, leaf: Leaf) -> Any:
    """R in dB at THIRDS_HZ."""
    return mass_law(k, leaf.mass_kg_m2) - coincidence_dip(k, leaf)
