"""What meets what in a room pair: the sizes, names and assemblies at each edge."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from typing import Literal

from ..errors import InputError, Place
from ..spectra.decibels import Values, anywhere, figure
from ..working.method import Method, method_for
from ..working.note_log import Log
from ..working.once import once
from ..working.steps import Block, size
from .inputs import Assembly, JunctionInputs, Role, RoomPair, Surface


@dataclass(frozen=True, eq=False)
class Joint:
    """Kij in dB by path. "Dd" is into the separating element's continuation, where it has one."""

    indices: dict[str, Values]
    # Whether (C.4) holds for these indices; it does not for an element that merely runs on.
    absorbs: bool = True
    symmetric: bool = True
    # The path, if any, that lies along one heavy element which runs on past the junction.
    runs_on: str = ""


# Capitals face the source room. D and d are the separating element, F and f the flanking ones.
End = Literal["D", "d", "F", "f"]
ENDS: dict[str, tuple[End, End]] = {"Ff": ("F", "f"), "Fd": ("F", "d"), "Df": ("D", "f"), "Dd": ("D", "d")}
_DEFAULT_ROLES: dict[int, Role] = {1: "interior", 2: "facade", 3: "interior", 4: "corridor"}
_WALLS = {"facade": "façade", "corridor": "corridor wall", "interior": "interior wall"}
# ISO 12354-1 4.2.3.2: the area that stands in where the rooms share none.
_DIAGONAL_AREA_M2 = 10.0


def is_floor(vertical: bool, edge: int) -> bool:
    """Whether the flanking element at an edge is a floor or ceiling."""
    return not vertical and edge in (1, 3)


def role_at(edge: int, role: Role | None) -> Role:
    """NRC's Standard Scenario has the façade at edge 2 and the corridor at edge 4."""
    return role or _DEFAULT_ROLES[edge]


def edge_noun(vertical: bool, edge: int, role: Role | None = None) -> str:
    if is_floor(vertical, edge):
        return "floor" if edge == 1 else "ceiling"
    return _WALLS[role_at(edge, role)]


class Layout:
    """The separating element, and by edge the junctions that stand for the structure there."""

    def __init__(self, pair: RoomPair, method: Method | None = None) -> None:
        self.pair = pair
        self.method = self.frame = method or method_for(pair.standard, pair.detailed, pair.octave)
        self.log = Log(self.method, pair.notes)
        self.noun = "floor" if pair.vertical else "wall"
        self.title = f"separating {self.noun}"
        self.block = Block("D", self.title.capitalize(), self.method)
        self.diagonal = pair.diagonal
        stated = pair.separating.area_m2
        self.element_area_m2 = pair.sides_m[0] * pair.sides_m[1] if stated is None else stated
        self.area_m2 = _DIAGONAL_AREA_M2 if self.diagonal else self.element_area_m2
        self.structure_at: dict[int, list[EdgeLayout]] = {1: [], 2: [], 3: [], 4: []}


class EdgeLayout:
    """A junction in its place: its sizes and assemblies, and how it words a note or a refusal."""

    def __init__(self, site: Layout, index: int, junction: JunctionInputs) -> None:
        pair = site.pair
        self.site, self.log, self.junction = site, site.log, junction
        self.method = self.frame = site.method
        self.number = index + 1
        self.name = f"J{self.number}"
        self.place: Place = ("junctions", index)
        self.position = junction.edge or self.number
        self.role = role_at(self.position, junction.role)
        self.floor = is_floor(pair.vertical, self.position)
        self.noun = edge_noun(pair.vertical, self.position, self.role)
        self.block = Block(self.name, f"Junction {self.number}: {self.noun}", self.method)
        whole_m = pair.sides_m[(self.position - 1) % 2]
        self.length_m = whole_m if junction.length_m is None else junction.length_m
        self.surfaces: dict[End, Surface] = {"F": junction.source, "f": junction.receiving}
        self.area_m2: dict[End, Values] = {"D": site.element_area_m2, "d": site.element_area_m2}
        self.depth_m: dict[End, Values] = {}
        self._measure("F", pair.depths_m[0])
        self._measure("f", pair.depths_m[1])
        self.assemblies: dict[End, Assembly | None] = {
            "D": pair.separating.assembly,
            "d": pair.separating.assembly,
            "F": junction.source.assembly,
            "f": junction.receiving.assembly,
        }
        if junction.length_m is not None and anywhere(self.length_m > whole_m * 1.001):
            self.warn(f"its length of {figure(self.length_m)} m exceeds that side of the separating element.")

    def _measure(self, end: End, room_depth_m: Values) -> None:
        stated = self.surfaces[end].area_m2
        self.area_m2[end] = self.length_m * room_depth_m if stated is None else stated
        self.depth_m[end] = room_depth_m if stated is None else stated / self.length_m

    @once
    def joint(self) -> Joint | None:
        """Its Kij; None where the junction is not described by them."""
        raise NotImplementedError

    @property
    def overhead(self) -> bool:
        """Whether the rooms see the last face of the flanking element, rather than its first."""
        return self.floor and self.position == 3

    def warn(self, text: str, *keys: str) -> None:
        self.log.warn(f"{self.name}: {text}", (*self.place, *keys))

    def doubt(self, text: str, *keys: str) -> None:
        self.log.doubt(f"{self.name}: {text}", (*self.place, *keys))

    def out_of_range(self, what: str, text: str, *keys: str) -> None:
        self.log.out_of_range(what, f"{self.name}: {text}", (*self.place, *keys))

    def omit(self, text: str) -> None:
        self.log.omit(f"{self.name}: {text}", self.place)

    def omit_paths_without(self, data: Container[str]) -> None:
        if omitted := [path for path in ("Ff", "Fd", "Df") if path not in data]:
            self.omit(f"the sum leaves out {' and '.join(omitted)}, for which no data is given.")

    def assume(self, text: str) -> None:
        self.log.note("assumption", f"{self.name}: {text}", self.place)

    def refuse(self, text: str, *keys: str) -> InputError:
        return InputError(text, (*self.place, *keys))

    def label(self, end: End) -> str:
        return end if end in "Dd" else f"{end}{self.number}"

    def route(self, path: str) -> str:
        separating = self.site.title
        return (
            f"{self.noun if path[0] == 'F' else separating} to {self.noun if path[1] == 'f' else separating}"
        )

    def place_of(self, end: End) -> Place:
        if end in "Dd":
            return ("separating", "assembly")
        own = end == "f" and self.junction.receiving.assembly is not self.junction.source.assembly
        return (*self.place, "receiving_assembly" if own else "assembly")

    def assembly(self, end: End) -> Assembly:
        found = self.assemblies[end]
        if found is None:
            raise InputError("Choose the flanking assembly.", self.place_of(end))
        return found

    def mass(self, end: End) -> Values:
        return self._property(end, "mass_kg_m2")

    def critical_hz(self, end: End) -> Values:
        return self._property(end, "critical_hz")

    def _property(self, end: End, name: str) -> Values:
        value = getattr(self.assemblies[end], name, None)
        # A plain number is the usual case, and a pair asks for some sixty of them.
        if type(value) is float and value == value:
            return value
        return self.assembly(end).need(name, self.place_of(end))

    def on_whole_element(self, path: str) -> bool:
        """Whether an end of the path has the effective losses of (C.5), being part of a larger element."""
        losses = (
            self.site.pair.separating.losses if end in "Dd" else self.junction.losses for end in ENDS[path]
        )
        return self.method.detailed and any(each.whole_sides_m for each in losses)

    def record_sizes(self, *ends: End) -> None:
        def record(block: Block) -> None:
            source = "" if self.junction.length_m is None else "Given"
            block.parameter("Junction length", f"l_{self.number}", source, self.length_m, "m", 2)
            for end in ends:
                self._record_area(block, end)

        self.block.later(record)

    def _record_area(self, block: Block, end: End) -> None:
        stated = self.surfaces[end].area_m2 is not None
        block.parameter(
            f"Area of {self.label(end)}",
            f"S_{self.label(end)}",
            "Given" if stated else "",
            self.area_m2[end],
            "m²",
            2,
            None if stated else lambda: f"{size(self.length_m)} × {size(self.depth_m[end])}",
        )
