"""A room pair laid out: the separating element, and each junction at its edge."""

from collections.abc import Container
from functools import cached_property
from typing import Literal

from . import perimeters
from .decibels import Values, anywhere, figure
from .elements import Element, Placement, in_situ
from .errors import InputError, Place
from .frame import frame_for
from .inputs import Assembly, Role, RoomPair, Surface
from .junctions.base import Joint, Junction
from .linings import Correction, Layer
from .log import Log
from .steps import Block, size

# Capitals face the source room. D and d are the separating element, F and f the flanking ones.
End = Literal["D", "d", "F", "f"]
ENDS: dict[str, tuple[End, End]] = {"Ff": ("F", "f"), "Fd": ("F", "d"), "Df": ("D", "f"), "Dd": ("D", "d")}
_DEFAULT_ROLES: dict[int, Role] = {1: "interior", 2: "facade", 3: "interior", 4: "corridor"}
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
    return {"facade": "façade", "corridor": "corridor wall", "interior": "interior wall"}[role_at(edge, role)]


class Site:
    def __init__(self, pair: RoomPair) -> None:
        self.pair = pair
        self.frame = frame_for(pair.standard, pair.detailed, pair.octave)
        self.log = Log(self.frame, pair.notes)
        self.noun = "floor" if pair.vertical else "wall"
        self.title = f"separating {self.noun}"
        self.block = Block("D", self.title.capitalize(), self.frame)
        self.diagonal = pair.diagonal
        stated = pair.separating.area_m2
        self.element_area_m2 = pair.sides_m[0] * pair.sides_m[1] if stated is None else stated
        self.area_m2 = _DIAGONAL_AREA_M2 if self.diagonal else self.element_area_m2
        self.edges = [Edge(self, index, junction) for index, junction in enumerate(pair.junctions)]
        self.structure_at: dict[int, list[Edge]] = {1: [], 2: [], 3: [], 4: []}
        for edge in self.edges:
            if edge.junction.structural:
                self.structure_at[edge.position].append(edge)
        self.leaves_used: set[End] = set()

    def release(self) -> None:
        """Undo the reference cycles, so that a result's arrays are freed with it rather than by a later collection."""
        for edge in self.edges:
            del edge.block
        del self.block, self.edges, self.structure_at

    @cached_property
    def element(self) -> Element:
        separating = self.pair.separating
        at = Placement(
            "D",
            "D",
            separating.assembly,
            self.pair.sides_m,
            self.element_area_m2,
            separating.losses,
            ("separating", "assembly"),
            lambda: perimeters.of_separating(self),
        )
        return in_situ(at, self.block, self.log)

    @cached_property
    def layers(self) -> dict[End, Layer | None]:
        separating, layer = self.pair.separating, self.log.layer
        return {
            "D": layer(self.block, "D", separating.source_lining, ("separating", "source_lining")),
            "d": layer(self.block, "d", separating.receiving_lining, ("separating", "receiving_lining")),
        }


class Edge:
    """A junction in its place: what a junction kind reads its sizes and elements from."""

    def __init__(self, site: Site, index: int, junction: Junction) -> None:
        pair = site.pair
        self.site, self.frame, self.log, self.junction = site, site.frame, site.log, junction
        self.number = index + 1
        self.name = f"J{self.number}"
        self.place: Place = ("junctions", index)
        self.position = junction.edge or self.number
        self.role = role_at(self.position, junction.role)
        self.floor = is_floor(pair.vertical, self.position)
        self.noun = edge_noun(pair.vertical, self.position, junction.role)
        self.block = Block(self.name, f"Junction {self.number}: {self.noun}", self.frame)
        whole_m = pair.sides_m[(self.position - 1) % 2]
        self.length_m = whole_m if junction.length_m is None else junction.length_m
        self.surfaces: dict[End, Surface] = {"F": junction.source, "f": junction.receiving}
        self.area_m2: dict[End, Values] = {"D": site.element_area_m2, "d": site.element_area_m2}
        self.depth_m: dict[End, Values] = {}
        for (end, surface), depth in zip(self.surfaces.items(), pair.depths_m, strict=True):
            self.area_m2[end] = self.length_m * depth if surface.area_m2 is None else surface.area_m2
            self.depth_m[end] = depth if surface.area_m2 is None else surface.area_m2 / self.length_m
        self.assemblies: dict[End, Assembly | None] = {
            "D": pair.separating.assembly,
            "d": pair.separating.assembly,
            "F": junction.source.assembly,
            "f": junction.receiving.assembly,
        }
        self._properties: dict[tuple[End, str], Values] = {}
        self._elements: dict[End, Element] = {}
        self._layers: dict[End, Layer | None] = {}
        if junction.length_m is not None and anywhere(self.length_m > whole_m * 1.001):
            self.warn(f"its length of {figure(self.length_m)} m exceeds that side of the separating element.")

    def warn(self, text: str, *keys: str) -> None:
        self.log.warn(f"{self.name}: {text}", (*self.place, *keys))

    def doubt(self, text: str, *keys: str) -> None:
        self.log.doubt(f"{self.name}: {text}", (*self.place, *keys))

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
        if (end, name) not in self._properties:
            self._properties[end, name] = self.assembly(end).need(name, self.place_of(end))
        return self._properties[end, name]

    @cached_property
    def joint(self) -> Joint | None:
        return self.junction.joint(self)

    @cached_property
    def mirrored(self) -> bool:
        """Whether F and f are alike in all that decides their losses, so that one is worked out for both."""
        if self.junction.source.assembly is not self.junction.receiving.assembly:
            return False
        if not self.frame.detailed or not self.assembly("F").reverberant:
            return True
        return not anywhere(self.area_m2["F"] != self.area_m2["f"]) and perimeters.symmetric(self)

    def element(self, end: End) -> Element:
        if end not in self._elements:
            self._elements[end] = self.site.element if end in "Dd" else self._flanking_element(end)
        return self._elements[end]

    def _flanking_element(self, end: End) -> Element:
        twin = self._elements.get("F")
        if not (twin and self.mirrored):
            return self._place(end)
        # Without reverberation an element's absorption length is its area, (13).
        return twin if twin.ts_s is not None else Element(twin.direct, twin.flanking, self.area_m2[end])

    def _place(self, end: End) -> Element:
        names = [self.label("F"), self.label("f")] if end == "F" and self.mirrored else [self.label(end)]
        at = Placement(
            ",".join(names),
            " and ".join(names),
            self.assembly(end),
            (self.length_m, self.depth_m[end]),
            self.area_m2[end],
            self.junction.losses,
            self.place_of(end),
            lambda: perimeters.of_flanking(self, end),
        )
        return in_situ(at, self.block, self.log)

    def layer(self, end: End) -> Layer | None:
        if end in "Dd":
            return self.site.layers[end]
        if end not in self._layers:
            place = (*self.place, "source_lining" if end == "F" else "receiving_lining")
            self._layers[end] = self.log.layer(self.block, self.label(end), self.surfaces[end].lining, place)
        return self._layers[end]

    def has_read_lining(self, end: End) -> bool:
        return end in self._layers

    @property
    def reverberates(self) -> bool:
        """Whether the losses of a flanking element have entered a path."""
        return any(end in "Ff" and element.ts_s is not None for end, element in self._elements.items())

    def correction(self, path: str) -> Correction:
        source, receiving = ENDS[path]
        return Correction(self.frame.detailed, self.layer(source), self.layer(receiving))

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
