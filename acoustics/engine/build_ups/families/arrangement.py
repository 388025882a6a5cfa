"""Reading layers as leaves and the cavity between them, and noting what was assumed on the way."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from ...errors import InputError
from ...spectra.decibels import figure
from ..estimated import Estimated
from ..layer_masses import spacing_mm, typical_mass
from ..layers import MATERIALS, UNSTATED_STEEL_MM, Layer, Part

IN_A_CAVITY: tuple[Part, ...] = ("studs", "joists", "channel", "fibre", "gap")
# A batt may be squeezed into a cavity somewhat shallower than itself.
_SQUEEZE = 1.5


@dataclass(frozen=True, kw_only=True)
class PlacedLayer(Layer):
    """A layer that knows its index in the short code."""

    index: int

    def refusal(self, message: str) -> InputError:
        return InputError(message, (self.index,))

    @property
    def plain(self) -> Layer:
        return Layer(
            self.material,
            self.thickness_mm,
            self.count,
            self.spacing_mm,
            self.density_kg_m3,
            self.stiffness_mn_m3,
        )


Placed = tuple[PlacedLayer, ...]


def placed(layers: Iterable[Layer]) -> Placed:
    found = tuple(PlacedLayer(**vars(layer), index=index) for index, layer in enumerate(layers))
    for layer in found:
        if layer.material == "CAR":
            raise layer.refusal(
                "Carpet is not estimated. Remove it, and enter it as the floor’s covering, listed or specified."
            )
    return found


def of_part(layers: Placed, *parts: Part) -> Placed:
    return tuple(layer for layer in layers if layer.part in parts)


def runs(layers: Placed, *parts: Part) -> list[Placed]:
    """Each unbroken run of layers of these parts."""
    return [tuple(run) for within, run in groupby(layers, lambda layer: layer.part in parts) if within]


def mass_of(layers: Iterable[Layer], steel_mm: float | None = None) -> float:
    """In kg/m². Sorted, so that not even the last digit depends on the order."""
    return sum(sorted(typical_mass(layer, steel_mm or UNSTATED_STEEL_MM) for layer in layers))


def depth_of(layers: Iterable[Layer]) -> float:
    """In mm. Fibre stands in a cavity and adds none."""
    return sum(sorted(layer.count * layer.thickness_mm for layer in layers if layer.part != "fibre"))


class Cavity(NamedTuple):
    """In mm."""

    depth_mm: float
    fibre_mm: float
    frames: Placed
    channels: Placed

    @classmethod
    def of(cls, layers: Placed) -> "Cavity":
        depth, fibre = depth_of(layers), of_part(layers, "fibre")
        if fibre and not depth:
            raise fibre[0].refusal(
                "Fibre adds no depth. Put the studs, channels or air gap that it fills beside it, "
                "or enter a slab that carries the next layer as a resilient layer (RES)."
            )
        filled = sum(layer.thickness_mm for layer in fibre)
        if filled > _SQUEEZE * depth:
            raise fibre[-1].refusal(
                f"{filled:g} mm of fibre does not fit a cavity of {depth:g} mm. Use less, or deepen the cavity."
            )
        return cls(depth, min(filled, depth), of_part(layers, "studs", "joists"), of_part(layers, "channel"))


@dataclass
class Remarks:
    """The warnings and assumptions of an estimate, as they are gathered."""

    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    impact_warnings: list[str] = field(default_factory=list)

    def check(
        self, what: str, value: float, least: float, most: float, unit: str, *, impact: bool = False
    ) -> None:
        if not least <= round(value, 2) <= most:
            (self.impact_warnings if impact else self.warnings).append(
                f"{what} is {figure(value)} {unit}; the estimate is made for {least:g} to {most:g} {unit}."
            )

    def take_over(self, *parts: Estimated) -> None:
        for part in parts:
            self.warnings += part.warnings
            self.assumptions += part.assumptions
            self.impact_warnings += part.impact_warnings

    def note_usual_values(self, layers: Placed) -> None:
        for layer in layers:
            material = MATERIALS[layer.material]
            if material.spacing_mm and not layer.spacing_mm:
                self.assumptions.append(f"The {layer.name} are taken to be {spacing_mm(layer):g} mm apart.")
            if layer.role == "slab" and not layer.density_kg_m3:
                self.assumptions.append(f"The {layer.name} is taken to weigh {mass_of([layer]):.0f} kg/m².")

    def about(self, layers: Placed, steel_mm: float | None, thickness_mm: float = 0) -> dict[str, Any]:
        """The fields that every estimate has."""
        return {
            "layers": tuple(layer.plain for layer in layers),
            "mass_kg_m2": round(mass_of(layers, steel_mm), 1),
            "thickness_mm": round(thickness_mm or depth_of(layers), 1),
            "warnings": tuple(dict.fromkeys(self.warnings)),
            "assumptions": tuple(dict.fromkeys(self.assumptions)),
            "impact_warnings": tuple(dict.fromkeys(self.impact_warnings)),
        }

    def uncertainty(self, family_db: float) -> float:
        """Outside what was checked, the family's error is taken half as large again."""
        return round(family_db * (1.5 if self.warnings else 1), 1)
