"""Estimates from a short code. A bad layer is an InputError whose place is (its index,); see docs/estimates.md."""

from functools import lru_cache
from typing import cast

from ..errors import InputError
from .estimated import AssemblyEstimate, Kind, LiningBase, LiningEstimate
from .families import framed, linings, solid
from .families.arrangement import Placed, placed
from .layers import STEEL_RANGE_MM, parse

__all__ = ["AssemblyEstimate", "LiningBase", "LiningEstimate", "estimate_assembly", "estimate_lining"]

# What a lining is worked out for until it is put on something.
REFERENCE_BASE = "CON150"


def _layers(short_code: str, steel_mm: float | None) -> Placed:
    layers = placed(parse(short_code))
    least, most = STEEL_RANGE_MM
    steel = [layer for layer in layers if layer.material in ("SS", "SJ")]
    if steel and steel_mm is not None and not least <= steel_mm <= most:
        raise steel[0].refusal(
            f"The steel is {steel_mm:g} mm thick. Give {least:g} to {most:g} mm: 25 gauge is 0.46 mm."
        )
    return layers


@lru_cache(maxsize=2048)
def estimate_assembly(short_code: str, kind: str = "any", steel_mm: float | None = None) -> AssemblyEstimate:
    """A wall, written from either face, or a floor from its top. `kind` is wall, floor or any."""
    if kind not in ("wall", "floor", "any"):
        raise InputError("A build-up is used as a wall, a floor or any.")
    layers = _layers(short_code, steel_mm)
    family = solid if solid.has_core(layers) else framed
    return family.estimate(layers, cast(Kind, kind), steel_mm)


@lru_cache(maxsize=4096)
def estimate_lining(
    short_code: str, steel_mm: float | None = None, base: LiningBase | None = None
) -> LiningEstimate:
    """A lining, floating floor or ceiling, written from the base outward. With no base, on 150 mm of concrete."""
    layers = _layers(short_code, steel_mm)
    if base is None:
        reference = estimate_assembly(REFERENCE_BASE).as_base()
        return linings.estimate(
            layers, steel_mm, reference, "Shown on 150 mm of concrete until it is put on a base."
        )
    return linings.estimate(layers, steel_mm, solid.with_spectrum(base))
