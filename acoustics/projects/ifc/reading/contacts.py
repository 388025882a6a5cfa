"""Puts together all that is known of two rooms that face each other."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import shapely

from ...schema.plans import Segment
from ..building import Contact, Edge, Opening, Stack
from .element_types import Types
from .geometry.bodies import Filling, Space
from .geometry.edges import junctions_of
from .geometry.patches import SLIVER_M, Facet, Neighbours, Patch
from .geometry.placing import Frame
from .geometry.plans import point, rings
from .geometry.rays import Scene
from .geometry.sections import Junction
from .geometry.separating import NO_GAP_M, Between, Cell, between
from .geometry.solids import Figure, middle_of, polygons_of, united, without_slivers
from .geometry.stacks import core_of
from .model.texts import line

# Another construction that covers less is a detail, such as the end of a wall that abuts.
_SMALLEST_OTHER_M2 = 0.25
# A smaller hole in a floor is for services, and will be closed.
_SMALLEST_WELL_M2 = 1.0
# A stub of wall does not part rooms that are open to each other over this much of their area.
_OPEN_SHARE = 0.85


def _sides(patch: Patch) -> tuple[float, float]:
    if len(patch) > 1:
        return sum(facet.size[0] for facet in patch), max(facet.size[1] for facet in patch)
    trimmed = without_slivers(patch[0].figure, SLIVER_M)
    left, bottom, right, top = trimmed.bounds
    return right - left, top - bottom


def _depths(cells: list[Cell]) -> tuple[float, float]:
    first, second = max(cells, key=lambda cell: round(cell.figure.area, 2)).depths
    return round(first, 3), round(second, 3)


def _is_built(cell: Cell) -> bool:
    narrow = cell.facet.size[0] >= SLIVER_M and without_slivers(cell.figure, SLIVER_M).is_empty
    return bool(core_of(cell.stack)) and not narrow


def _is_open(found: dict[Facet, Between]) -> bool:
    """A gap with nothing in it may only lack its wall, so it is open only where the rooms touch or a hole is cut."""
    passable = sum(
        (one.bare if facet.far - facet.near < NO_GAP_M else one.voided).area for facet, one in found.items()
    )
    if any(_is_built(cell) for one in found.values() for cell in one.cells):
        return passable > _OPEN_SHARE * sum(facet.figure.area for facet in found)
    return passable > sum(one.bare.area for one in found.values()) / 2


def _wells(found: Between) -> Figure:
    return united(part for part in polygons_of(found.bare) if part.area >= _SMALLEST_WELL_M2)


def _openings(found: Iterable[Between]) -> tuple[Opening, ...]:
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


def _in_plan(facet: Facet, figure: Figure) -> Figure:
    return shapely.transform(figure, lambda uv: uv @ facet.axes[:2, :2])


@dataclass
class ContactReader:
    scene: Scene
    frame: Frame
    types: Types
    storey_of: dict[Space, str]

    def _stacks(self, cells: list[Cell], main: Patch) -> tuple[Stack, tuple[Stack, ...]]:
        """The one that covers most of the main patch, and those of other types."""
        stacks: dict[tuple[str, ...], Stack] = {}
        in_main: dict[tuple[str, ...], float] = defaultdict(float)
        in_all: dict[tuple[str, ...], float] = defaultdict(float)
        for cell in sorted(
            filter(_is_built, cells), key=lambda cell: (cell.facet not in main, -round(cell.solid_area, 2))
        ):
            stack = self.types.stack(cell.stack, cell.facet.axes[2])
            key = tuple(part.type for part in stack)
            stacks.setdefault(key, stack)
            in_main[key] += cell.solid_area * (cell.facet in main)
            in_all[key] += cell.solid_area
        ranked = sorted(stacks, key=lambda key: (-round(in_main[key], 2), -round(in_all[key], 2)))
        elsewhere = tuple(stacks[key] for key in ranked[1:] if in_all[key] >= _SMALLEST_OTHER_M2)
        return stacks[ranked[0]] if ranked else (), elsewhere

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
        rooms, stacked = neighbours[:2], neighbours[2]
        found = {facet: between(facet, rooms, self.scene) for patch in patches for facet in patch}
        # Where rooms are partly open to each other, the main patch is the largest that has a wall or floor.
        built = (
            patch
            for patch in patches
            if any(_is_built(cell) for facet in patch for cell in found[facet].cells)
        )
        is_open = _is_open(found)
        main = patches[0] if is_open else next(built, patches[0])
        cells = [cell for one in found.values() for cell in one.cells]
        separating, elsewhere = ((), ()) if is_open else self._stacks(cells, main)
        figures = {
            facet: facet.figure - _wells(one) if stacked and separating else facet.figure
            for facet, one in found.items()
        }
        floor = united(_in_plan(facet, figure) for facet, figure in figures.items()) if stacked else None
        sides, middle = _sides(main), main[len(main) // 2]
        junctions = [] if is_open else junctions_of(main, rooms, self.scene)
        return Contact(
            rooms=(rooms[0].id, rooms[1].id),
            orientation="vertical" if stacked else "horizontal",
            area_m2=round(sum(figure.area for figure in figures.values()), 3),
            sides_m=(round(sides[0], 3), round(sides[1], 3)),
            depths_m=_depths(found[middle].cells),
            open=is_open,
            patches=len(patches),
            separating=separating,
            elsewhere=elsewhere,
            open_area_m2=round(sum(one.bare.area for one in found.values()), 3),
            openings=_openings(found.values()),
            edges=tuple(self._edge(junction, sides[index % 2]) for index, junction in enumerate(junctions)),
            storey=self.storey_of[
                rooms[0] if stacked else max(rooms, key=lambda room: round(room.floor_level, 2))
            ],
            lines=() if stacked else tuple(dict.fromkeys(map(_line, found))),
            outline=rings(floor) if floor else (),
            at=point(*(middle_of(floor) if floor else middle.point(*middle_of(middle.figure))[:2])),
        )
