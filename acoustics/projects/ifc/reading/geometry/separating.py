"""What lies between two rooms: a facet is divided by the outlines of the elements, and a ray crosses each part."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from .bodies import Body, Element, Filling, Member, Space, Void
from .patches import Facet
from .rays import Scene, Surroundings
from .solids import (
    NOTHING,
    Figure,
    extent,
    middle_of,
    normals_and_areas,
    polygons_of,
    shadow,
    united,
    without_slivers,
)
from .stacks import FINISH_M, PLENUM_M, Met, core_of, crossed, span_of, stack_in

# Rooms that are nearer than this touch.
NO_GAP_M = 0.05
_NARROWEST_OPENING_M = 0.1


@dataclass
class Cell:
    """A part of a facet that is built alike throughout. The stack's places are along the facet's third axis."""

    facet: Facet
    figure: Figure
    stack: list[Met]
    depths: tuple[float, float]
    # Without its doors and windows, so that a lining that stops at a door is not another kind of wall.
    solid_area: float = 0


@dataclass
class Between:
    """`bare` has no element in it. Of that, `voided` is where the model cuts a hole in one."""

    cells: list[Cell] = field(default_factory=list)
    # The area of each door or window in the facet, and its whole area.
    fillings: dict[Filling, tuple[float, float]] = field(default_factory=dict)
    bare: Figure = NOTHING
    voided: Figure = NOTHING


def _outlines(facet: Facet, around: Surroundings) -> dict[Body, Figure]:
    """Of the bodies that stand in the gap or line it."""
    vertical = around.is_vertical(2)
    left, bottom, right, top = facet.figure.bounds
    first, last = sorted((facet.near, facet.far))
    faces = defaultdict(list)
    for body, solid in around.solids:
        if isinstance(body, Space) or not len(solid):
            continue
        before = after = 0.03
        if isinstance(body, Element):
            if body.upright == vertical:
                continue
            before, after = FINISH_M, PLENUM_M if body.kind == "ceiling" else FINISH_M
        low, high = (
            np.array([left + 0.01, bottom + 0.01, first - before]),
            np.array([right - 0.01, top - 0.01, last + after]),
        )
        own_low, own_high = extent(solid)
        if (own_low > high).any() or (own_high < low).any():
            continue
        if isinstance(body, Element) and body.upright:
            # Only the stretch of a bent wall that runs here, and not the end of one that abuts.
            near = ((solid.min(axis=1) <= high) & (solid.max(axis=1) >= low)).all(axis=1)
            solid = solid[near & (abs(normals_and_areas(solid)[0][:, 2]) > 0.7)]
        faces[body].append(solid)
    return {body: shadow(np.concatenate(solids)) for body, solids in faces.items()}


def _divided(figure: Figure, outlines: dict[Body, Figure]) -> list[tuple[Figure, set[Body]]]:
    cells: list[tuple[Figure, set[Body]]] = [(figure, set())]
    for body, outline in outlines.items():
        divided = []
        for cell, bodies in cells:
            divided += [(cell & outline, bodies | {body}), (cell - outline, bodies)]
        cells = [(united(polygons_of(cell)), bodies) for cell, bodies in divided if cell.area > 1e-3]
    return cells


def _cell(
    facet: Facet, figure: Figure, present: set[Body], rooms: tuple[Space, Space], around: Surroundings
) -> Cell:
    vertical = around.is_vertical(2)
    hits = around.ray((*middle_of(figure), 0), 2)
    first, second = span_of(rooms[0], hits, facet.near - 0.01), span_of(rooms[1], hits, facet.far + 0.01)
    near, far = first.end if first else facet.near, second.start if second else facet.far
    met = [one for one in crossed(hits, vertical) if one.element in present]
    # A room that reaches into the one above has their floor at the foot of the upper one.
    stack = stack_in(met, near, max(near, far) if vertical else far, True if vertical else None)
    return Cell(facet, figure, stack, (near - first.start if first else 0, second.end - far if second else 0))


def _is_across(filling: Filling, outline: Figure, around: Surroundings) -> bool:
    if filling.host is None:
        low, high = extent(filling.triangles @ around.axes.T)
        return bool((high - low).argmin() == 2)
    hits = around.ray((*middle_of(outline), 0), 2)
    return not any(hit.body is filling.host for hit in hits) or any(
        one.element is filling.host for one in crossed(hits, around.is_vertical(2))
    )


def between(facet: Facet, rooms: tuple[Space, Space], scene: Scene) -> Between:
    around = facet.surroundings(scene)
    outlines = {body: outline for body, outline in _outlines(facet, around).items() if not outline.is_empty}
    found = Between()
    for body, outline in outlines.items():
        if isinstance(body, Filling) and (body.host is None or body.host in outlines):
            inside = (outline & facet.figure).area
            if inside > 0.02 * outline.area and _is_across(body, outline, around):
                found.fillings[body] = (inside, outline.area)
    filled = united(outlines[filling] for filling in found.fillings)
    bare = []
    dividing: dict[Body, Figure] = {
        body: outline for body, outline in outlines.items() if isinstance(body, Element | Void)
    }
    for figure, present in _divided(facet.figure, dividing):
        cell = _cell(facet, figure, present, rooms, around)
        cell.solid_area = (figure - filled).area
        found.cells.append(cell)
        if not core_of(cell.stack):
            bare.append(figure)
    if bare:
        closed = united(
            [filled, *(outline for body, outline in outlines.items() if isinstance(body, Member))]
        )
        found.bare = without_slivers(united(bare) - closed, min(_NARROWEST_OPENING_M, facet.size[0] / 2))
        found.voided = found.bare & united(
            outline for body, outline in outlines.items() if isinstance(body, Void)
        )
    return found
