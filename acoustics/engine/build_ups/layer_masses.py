"""The mass per area of each layer that a short code names. Tracks, plates, bracing and screws are not counted."""

import math
from functools import lru_cache

import numpy as np

from .layers import MATERIALS, Layer, layers_of

# By nominal thickness in mm: the least for fire-rated board, and the board that was tested; RR-337 note 2 and 3.2.1.
GYPSUM_BOARD_KG_M2 = {12.7: 8.7, 13: 8.7, 15.9: 11.0, 16: 11.0}
DENSITIES_KG_M3 = {
    # RR-337 2.3.1
    "CON": 2260,
    "GCON": 1950,
    # ASHRAE Handbook, Fundamentals
    "GFB": 12,
    "MFB": 30,
    "CFL": 42.5,
    "CFS": 75,
    "PLY": 460,
    # EN 12524
    "OSB": 650,
    "AIR": 0,
}
# EN 12524
_STEEL_KG_M3, _SOFTWOOD_KG_M3 = 7800, 500
# The face of a stud or joist; RR-337 Tables 2.2.1 and 2.3.1. Sawn lumber has the same.
_FRAME_WIDTH_MM = 38
# The section of RC13 is 13 × 60 mm of 0.46 mm steel; RR-337 note 4.
_CHANNEL_MM2 = (13 + 60) * 0.46
# The sheet of CORSTE14, counted as if it were flat; RR-337 3.2.2.
_DECK_STEEL_MM = 0.76
_GYPSUM_BOARD_LINE = ((0, *GYPSUM_BOARD_KG_M2, 32), (0, *GYPSUM_BOARD_KG_M2.values(), 22))
# A thickness in mm, its mass in kg/m² (RR-333), and the power of thickness by which the mass grows: the voids
# grow faster than the shells. Hollowcore's meets RR-333's 431 kg/m² at 305 mm; block's is our choice.
_HOLLOW = {"HCON": (203, 305, 0.85), "BLK": (190, 238, 0.7)}
_RESILIENT_KG_M3 = 30


def _member_kg_m(layer: Layer, steel_mm: float | None) -> float | None:
    """Of one stud, joist or channel. A steel one is its web and two flanges."""
    depth = layer.thickness_mm
    if layer.material in ("WS", "WJ"):
        return depth * _FRAME_WIDTH_MM * _SOFTWOOD_KG_M3 / 1e6
    if layer.material in ("SS", "SJ") and steel_mm:
        return (depth + 2 * _FRAME_WIDTH_MM) * steel_mm * _STEEL_KG_M3 / 1e6
    return _CHANNEL_MM2 * _STEEL_KG_M3 / 1e6 if (layer.material, depth) == ("RC", 13) else None


def _one_kg_m2(layer: Layer, steel_mm: float | None) -> float | None:
    if layer.density_kg_m3 is not None:
        return None
    if layer.material in DENSITIES_KG_M3:
        return DENSITIES_KG_M3[layer.material] * layer.thickness_mm / 1000
    if layer.material == "G":
        return GYPSUM_BOARD_KG_M2.get(layer.thickness_mm)
    if (layer.material, layer.thickness_mm) == ("CORSTE", 14):
        return _STEEL_KG_M3 * _DECK_STEEL_MM / 1000
    member = _member_kg_m(layer, steel_mm)
    return member * 1000 / layer.spacing_mm if member and layer.spacing_mm else None


def spacing_mm(layer: Layer) -> float:
    """Of studs, joists or channels: the usual one where the code gives none."""
    usual = MATERIALS[layer.material].spacing_mm
    return layer.spacing_mm or (usual.usual if usual else math.inf)


def typical_mass(layer: Layer, steel_mm: float) -> float:
    """In kg/m², of any layer of a build-up. What `layer_masses` does not know takes typical figures."""
    thickness, material = layer.thickness_mm, layer.material
    usual = MATERIALS[material].density_kg_m3
    if layer.density_kg_m3:
        one = layer.density_kg_m3 * thickness / 1000
    elif material == "G":
        one = float(np.interp(thickness, *_GYPSUM_BOARD_LINE))
    elif material in _HOLLOW:
        known_mm, known_kg_m2, power = _HOLLOW[material]
        one = known_kg_m2 * (thickness / known_mm) ** power
    elif usual:
        one = usual.usual * thickness / 1000
    elif material == "CORSTE":
        one = _STEEL_KG_M3 * _DECK_STEEL_MM / 1000
    elif layer.part == "resilient":
        one = _RESILIENT_KG_M3 * thickness / 1000
    else:
        one = _typical_member_kg_m(layer, steel_mm) * 1000 / spacing_mm(layer)
    return layer.count * one


def _typical_member_kg_m(layer: Layer, steel_mm: float) -> float:
    depth, wood = layer.thickness_mm, _SOFTWOOD_KG_M3 / 1e6
    match layer.material:
        case "SWS":
            return 2 * 89 * _FRAME_WIDTH_MM * wood
        case "WI":  # two flanges of 38 × 64 mm on a web of 10 mm OSB
            return 2 * 64 * _FRAME_WIDTH_MM * wood + 10 * (depth - 76) * DENSITIES_KG_M3["OSB"] / 1e6
        case "WT":  # two chords and a diagonal of 38 × 89 mm
            return 3 * 89 * _FRAME_WIDTH_MM * wood
        case "WFUR":
            return depth * _FRAME_WIDTH_MM * wood
        case "RC" | "FC" | "ZB":
            return _CHANNEL_MM2 * (depth + 60) / (13 + 60) * _STEEL_KG_M3 / 1e6
    return _member_kg_m(layer, steel_mm) or 0.0


@lru_cache(maxsize=1024)
def layer_masses(short_code: str, steel_mm: float | None = None) -> tuple[float, ...]:
    """In kg/m², in the order of the code. Empty unless that of every layer is known.

    `steel_mm` is the thickness of the steel of studs and joists.
    """
    masses = []
    for layer in layers_of(short_code):
        if (mass := _one_kg_m2(layer, steel_mm)) is None:
            return ()
        masses.append(layer.count * mass)
    return tuple(masses)
