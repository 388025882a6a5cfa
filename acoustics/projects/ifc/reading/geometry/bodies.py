"""The things that a ray can meet. They compare by identity, since a file may repeat a GlobalId."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ...building import COVERING_KINDS, UPRIGHT_KINDS, Kind, MaterialLayer, title_of
from .solids import Array, Figure, extent, normals_and_areas, shadow, volume


@dataclass(eq=False)
class Body:
    id: str
    name: str
    solids: list[Array]

    @property
    def triangles(self) -> Array:
        return self.solids[0] if len(self.solids) == 1 else np.concatenate(self.solids)


@dataclass(eq=False)
class Space(Body):
    """A room. Its one solid is turned outward. `filed_under` is the id of the storey that the file puts it in."""

    long_name: str = ""
    zones: tuple[str, ...] = ()
    outdoors: bool = False
    filed_under: str = ""

    @property
    def title(self) -> str:
        return title_of(self.name, self.long_name) or self.id

    @cached_property
    def volume(self) -> float:
        return volume(self.triangles)

    @cached_property
    def footprint(self) -> Figure:
        return shadow(self.triangles)

    @cached_property
    def heights(self) -> tuple[float, float]:
        low, high = extent(self.triangles)
        return float(low[2]), float(high[2])

    @cached_property
    def floor_level(self) -> float:
        """The height under which a quarter of its floor lies, so that neither a pit nor a landing decides."""
        normals, areas = normals_and_areas(self.triangles)
        levels = self.triangles[:, :, 2].min(axis=1)
        order = levels.argsort()
        floor = np.cumsum((areas * np.maximum(-normals[:, 2], 0))[order])
        return float(levels[order][np.searchsorted(floor, floor[-1] / 4)])


@dataclass(eq=False)
class Element(Body):
    """A wall, slab or covering, with its openings uncut.

    A wall's `layers` follow one another along `layers_towards`; a floor's run from the top.
    `thickness` is at least that of its layers, and `drawn_thickness` is that of its body alone.
    """

    kind: Kind = "wall"
    type_name: str = ""
    thickness: float = 0
    drawn_thickness: float = 0
    layers: tuple[MaterialLayer, ...] = ()
    layers_towards: Array = field(default_factory=lambda: np.zeros(3))
    layer_order_known: bool = True

    @property
    def upright(self) -> bool:
        return self.kind in UPRIGHT_KINDS

    @property
    def covering(self) -> bool:
        return self.kind in COVERING_KINDS

    @property
    def longest_crossing(self) -> float:
        """A line that stays longer in a wall runs along it, or round a bend."""
        return 1.5 * self.thickness + 0.03


@dataclass(eq=False)
class Filling(Body):
    """A door or window, in the shape of its opening."""

    kind: Literal["door", "window"] = "door"
    host: Element | None = None


@dataclass(eq=False)
class Void(Body):
    """An opening that no door or window fills: a doorway, a stairwell, or only a recess."""

    host: Element


@dataclass(eq=False)
class Member(Body):
    """A column or beam. It closes a gap in a wall, but is no part of a stack."""

    column: bool = False
