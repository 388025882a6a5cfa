"""A room pair as built: its elements in situ with their linings, which every path starts from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from ..spectra.decibels import Array, anywhere
from ..working.linings import Correction, Layer
from ..working.method import Method
from ..working.once import once
from . import edge_losses
from .in_situ import Element, Placement, in_situ, with_both_leaves
from .inputs import JunctionInputs, RoomPair
from .layout import ENDS, EdgeLayout, End, Joint, Layout

_UNLINED = Correction(True)


class Site(Layout):
    def __init__(self, pair: RoomPair, method: Method | None = None) -> None:
        super().__init__(pair, method)
        junctions = cast("tuple[Junction, ...]", pair.junctions)
        self.edges = [Edge(self, index, junction) for index, junction in enumerate(junctions)]
        for edge in self.edges:
            if edge.junction.structural:
                self.structure_at[edge.position].append(edge)
        self.leaves_used: set[End] = set()
        self.forced_by_sides: dict[tuple[float, float], Array] = {}

    def release(self) -> None:
        """Undo the reference cycles, so that a result's arrays are freed with it rather than by a later collection."""
        for edge in self.edges:
            del edge.block
        del self.block, self.edges, self.structure_at

    @once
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
            lambda: edge_losses.of_separating(self),
        )
        element = in_situ(at, self.block, self.log)
        return with_both_leaves(element, at, self.block, self.log) if at.assembly.whole else element

    @once
    def layers(self) -> dict[End, Layer | None]:
        separating, layer = self.pair.separating, self.log.layer
        return {
            "D": layer(self.block, "D", separating.source_lining, ("separating", "source_lining")),
            "d": layer(self.block, "d", separating.receiving_lining, ("separating", "receiving_lining")),
        }


class Edge(EdgeLayout):
    """What a kind of junction reads its elements and linings from. Each is worked out when first asked for."""

    site: Site
    junction: Junction

    def __init__(self, site: Site, index: int, junction: Junction) -> None:
        super().__init__(site, index, junction)
        self._elements: dict[End, Element] = {}
        self._layers: dict[End, Layer | None] = {}

    @once
    def joint(self) -> Joint | None:
        return self.junction.joint(self)

    @once
    def mirrored(self) -> bool:
        """Whether F and f are alike in all that decides their losses, so that one is worked out for both."""
        if self.junction.source.assembly is not self.junction.receiving.assembly:
            return False
        if not self.method.detailed or not self.assembly("F").reverberant:
            return True
        return not anywhere(self.area_m2["F"] != self.area_m2["f"]) and edge_losses.symmetric(self)

    def element(self, end: End) -> Element:
        found = self._elements.get(end)
        if found is None:
            found = self._elements[end] = self.site.element if end in "Dd" else self._flanking_element(end)
        return found

    def _flanking_element(self, end: End) -> Element:
        twin = self._elements.get("F")
        if not (twin and self.mirrored):
            return self._place(end)
        # Without reverberation an element's absorption length is its area, (13).
        return twin if twin.ts_s is not None else twin._replace(absorption_m=self.area_m2[end])

    def _place(self, end: End) -> Element:
        names = (self.label("F"), self.label("f")) if end == "F" and self.mirrored else (self.label(end),)
        area = self.area_m2[end]
        if self.junction.undivided and self.on_whole_element("Ff"):
            # (C.5) for one room alone would shorten Ts by a ratio of areas that (J.2) then adds again.
            area = self.area_m2["F"] + self.area_m2["f"]
        at = Placement(
            ",".join(names),
            " and ".join(names),
            self.assembly(end),
            (self.length_m, self.depth_m[end]),
            area,
            self.junction.losses,
            self.place_of(end),
            lambda: edge_losses.of_flanking(self, end),
            self.site.forced_by_sides,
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
        one, other = self.layer(source), self.layer(receiving)
        return Correction(self.method.detailed, one, other) if one or other else _UNLINED


@dataclass(frozen=True, eq=False, kw_only=True)
class Junction(JunctionInputs):
    """What every kind of junction does at its edge. The kinds are in `junctions`."""

    def joint(self, edge: Edge) -> Joint | None:
        return None

    def add_paths(self, edge: Edge) -> None:
        raise NotImplementedError
