"""What a model of boxes is described with."""

from typing import Literal, NamedTuple

Span = tuple[float, float]


class Box(NamedTuple):
    """From and to, in metres: eastward, northward and upward."""

    x: Span
    y: Span
    z: Span

    @property
    def size(self) -> tuple[float, ...]:
        return tuple(high - low for low, high in self)


class Layer(NamedTuple):
    material: str
    thickness_mm: float
    density_kg_m3: float | None = None


class Construction(NamedTuple):
    """The layers of a level element run from the top."""

    name: str
    kind: Literal["wall", "floor", "roof", "flooring", "ceiling", "cladding"]
    layers: tuple[Layer, ...]

    @property
    def thickness_m(self) -> float:
        return sum(layer.thickness_mm for layer in self.layers) / 1000
