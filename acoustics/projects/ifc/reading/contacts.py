"""Puts together all that is known of two rooms that face each other."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ...schema.plans import Segment
from ..building import Contact, Edge, Opening, Stack
from .element_types import Types
from .geometry.bodies import Filling, Space
from .geometry.edges import REACH_M, Junction, junctions_of
from .geometry.patches import SLIVER_M, Facet, Neighbours, Patch, area_of
from .geometry.placing import Frame
from .geometry.plans import point, rings
from .geometry.rays import Scene, Surroundings
from .geometry.separating import NO_GAP_M, Between, Cell, between
from .geometry.solids import Figure, middle_of, united, without_slivers
from .geometry.stacks import core_of
from .model.texts import line

# Another construction that covers less is a detail, such as the end of a wall that abuts.
_SMALLEST_OTHER_M2 = 0.25


def _sides(patch: Patch) -> tuple[float, float]:
    if len(patch) > 1:
        return sum(facet.size[0] for facet in patch), max(facet.size[1] for facet in patch)
    trimmed = without_slivers(patch[0].figure, SLIVER_M)
    left, bottom, right, top = trimmed.bounds
    return right - left, top - bottom


def _depths(cells: list[Cell]) -> tuple[float, float]:
    first, second = max(cells, key=lambda cell: round(cell.figure.area, 2)).depths
    return round(first, 3), round(second, 3)


def _openings(found: list[Between]) -> tuple[Opening, ...]:
    inside: dict[Filling, float] = defaultdict(float)
    whole: dict[Filling, float] = defaultdict(float)
    for one in found:
        for filling, (part, area) in one.fillings.items():
            inside[filling] += part
            whole[filling] = max(whole[filling], area)
    return tuple(
        # A door's opening often begins below the floor finish.
        Opening(
            id=one.id,
            kind=one.kind,
            name=one.name,
            area_m2=round(whole[one] if area > 0.85 * whole[one] else area, 3),
        )
        for one, area in sorted(inside.items(), key=lambda item: item[0].id)
        if area > min(0.2, whole[one] / 2)
    )


def _line(facet: Facet) -> Segment:
    left, _, right, _ = facet.figure.bounds
    return point(*facet.point(left, 0)[:2]), point(*facet.point(right, 0)[:2])


def _in_plan(facet: Facet) -> Figure:
    return shapely.transform(facet.figure, lambda uv: uv @ facet.axes[:2, :2])


@dataclass
class Survey:
    scene: Scene
    frame: Frame
    types: Types
    storey_of: dict[Space, str]

    def _around(self, facet: Facet, reach: float) -> Surroundings:
        left, bottom, right, top = facet.figure.bounds
        low = np.array([left - reach, bottom - reach, min(facet.near, facet.far) - 1.5])
        return Surroundings(
            self.scene, facet.axes, low, np.array([right + reach, top + reach, facet.far + 1.5])
        )

    def _stacks(self, main: list[Cell], others: list[Cell]) -> tuple[Stack, tuple[Stack, ...]]:
        """The one that covers most of the main patch, and those of other types."""
        areas: dict[tuple[str, ...], list[float]] = defaultdict(lambda: [0, 0])
        stacks: dict[tuple[str, ...], Stack] = {}
        for cells in (main, others):
            for cell in sorted(cells, key=lambda cell: -round(cell.figure.area, 2)):
                if core_of(cell.stack):
                    stack = self.types.stack(cell.stack, cell.facet.axes[2])
                    key = tuple(part.type for part in stack)
                    stacks.setdefault(key, stack)
                    areas[key][0] += cell.figure.area * (cells is main)
                    narrow = (
                        cell.facet.size[0] >= SLIVER_M and without_slivers(cell.figure, SLIVER_M).is_empty
                    )
                    areas[key][1] += cell.figure.area * (not narrow)
        ranked = sorted(
            (key for key in areas if areas[key][1]), key=lambda key: [-round(area, 2) for area in areas[key]]
        )
        if not ranked:
            return (), ()
        return stacks[ranked[0]], tuple(
            stacks[key] for key in ranked[1:] if areas[key][1] >= _SMALLEST_OTHER_M2
        )

    def _edge(self, junction: Junction, length: float) -> Edge:
        x, y, z = self.frame.to_model(junction.point).round(3).tolist()
        first, second = (self.types.stack(flank, junction.outward) for flank in junction.flanks)
        return Edge(
            shape=junction.shape,
            midpoint_m=(x, y, z),
            flanks=(first, second),
            runs_on_in=junction.runs_on_in,
            runs_on_area_m2=round(junction.runs_on_m * length, 2) if junction.runs_on_m else None,
            behind=tuple(sorted(room.id for room in junction.behind)),
            doubt=line(junction.doubt),
        )

    def contact(self, neighbours: Neighbours, patches: list[Patch]) -> Contact:
        rooms, stacked, main = neighbours[:2], neighbours[2], patches[0]
        facets = [facet for patch in patches for facet in patch]
        around: Callable[[Facet], Surroundings] = cache(
            lambda facet: self._around(facet, REACH_M * (facet in main))
        )
        found = [between(facet, rooms, around(facet)) for facet in facets]
        main_cells = [cell for one in found[: len(main)] for cell in one.cells]
        separating, elsewhere = self._stacks(
            main_cells, [cell for one in found[len(main) :] for cell in one.cells]
        )
        area = sum(map(area_of, patches))
        passable = sum(
            (one.bare if facet.far - facet.near < NO_GAP_M else one.voided).area
            for facet, one in zip(facets, found, strict=True)
        )
        bare = min(area, sum(one.bare.area for one in found))
        is_open = not separating and passable > 0.5 * bare > 0
        sides = _sides(main)
        junctions = [] if is_open else junctions_of(main, rooms, around)
        middle = main[len(main) // 2]
        return Contact(
            rooms=(rooms[0].id, rooms[1].id),
            orientation="vertical" if stacked else "horizontal",
            area_m2=round(area, 3),
            sides_m=(round(sides[0], 3), round(sides[1], 3)),
            depths_m=_depths(main_cells),
            open=is_open,
            patches=len(patches),
            separating=separating,
            elsewhere=elsewhere,
            open_area_m2=round(bare, 3),
            openings=_openings(found),
            edges=tuple(self._edge(junction, sides[index % 2]) for index, junction in enumerate(junctions)),
            storey=self.storey_of[rooms[0] if stacked else max(rooms, key=lambda room: room.floor_level)],
            lines=() if stacked else tuple(dict.fromkeys(map(_line, facets))),
            outline=rings(united(map(_in_plan, facets))) if stacked else (),
            at=point(*middle.point(*middle_of(middle.figure))[:2]),
        )
