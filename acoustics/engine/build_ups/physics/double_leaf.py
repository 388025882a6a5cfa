"""Two leaves on a frame: sound passes through the cavity and through the frame, and the two paths add."""

from typing import Any, NamedTuple

import numpy as np

from ...spectra.decibels import Values, reduction, transmission
from ..heavy_elements import HZ
from .constants import Constants
from .leaves import Leaf, coincidence_dip, mass_law


class DoubleLeaf(NamedTuple):
    """Sizes are in mm. What is absent is 0, and what is present is 1."""

    first: Leaf
    last: Leaf
    depth_mm: Values
    fibre_mm: Values
    spacing_mm: Values
    frame_mm: Values
    # Of steel studs that join the leaves.
    steel_mm: Values
    staggered: Values
    two_frames: Values
    joists: Values
    trusses: Values
    # Lines of channel per metre on each face.
    first_channels: Values
    last_channels: Values
    furring: Values


def double_leaf(k: Constants, wall: DoubleLeaf) -> Any:
    """R in dB at THIRDS_HZ."""
    first, last = wall.first.mass_kg_m2, wall.last.mass_kg_m2
    filled = wall.fibre_mm / (wall.fibre_mm + 30)
    light = (wall.steel_mm > 0) * np.clip(2 - 2 * wall.steel_mm, 0, 1)
    soft = (
        np.minimum(wall.first_channels + wall.last_channels, 1) + wall.staggered + 2 * wall.two_frames + light
    )
    f0 = 1900 * np.sqrt((1 / first + 1 / last) / wall.depth_mm) * np.where(soft > 0.5, 1.1, 1.6)
    x = HZ / f0
    air = 1 / ((1 - x**2) ** 2 + 0.6 * x**2) + transmission(10 + 25 * filled) * x**2 / (1 + x**2)
    bridge = transmission(7 + 8 * soft**0.5)
    dips = coincidence_dip(k, wall.first) + coincidence_dip(k, wall.last)
    return mass_law(k, first + last) + reduction(air + bridge) - 0.6 * dips


def bare_iic(k: Constants, floor: DoubleLeaf, stc: Values) -> Any:
    """The IIC of a framed floor with no covering."""
    return stc - 6 - 22 * floor.first.mean(floor.first.poured)[..., 0]
