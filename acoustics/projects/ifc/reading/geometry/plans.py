"""Storeys by height, and what is drawn of each."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ....schema.plans import Point, Ring
from ...building import Storey
from .bodies import Body, Element, Filling, Member, Space, Void
from .rays import Scene
from .solids import Figure, cut, polygons_of, shadow, united

_CUT_ABOVE_FLOOR_M = 1.2
# Rooms whose floors differ by less share a plan.
_ONE_LEVEL_M = 1.2


class Level(NamedTuple):
    """A storey as the file states it."""

    id: str
    name: str
    elevation: float


def point(x: float, y: float) -> Point:
    return round(float(x), 2) + 0.0, round(float(y), 2) + 0.0


def rings(figure: Figure) -> tuple[Ring, ...]:
    rounded = shapely.set_precision(shapely.MultiPolygon(polygons_of(figure.simplify(0.01))), 0.01)
    return tuple(
        tuple(point(*corner) for corner in ring.coords[:-1])
        for polygon in polygons_of(rounded.simplify(0.001).normalize())
        for ring in (polygon.exterior, *polygon.interiors)
    )


def _by_height(rooms: Sequence[Space]) -> list[tuple[float, list[Space]]]:
    """The heights with the most floor come first, and each takes the rooms that are nearest to it."""
    areas: Counter[float] = Counter()
    for room in rooms:
        areas[round(room.floor_level, 2)] += room.footprint.area
    groups: dict[float, list[Space]] = {}
    for height, _ in areas.most_common():
        if all(abs(height - other) > _ONE_LEVEL_M for other in groups):
            groups[height] = []
    for room in rooms:
        groups[min(groups, key=lambda height: abs(height - room.floor_level))].append(room)
    return list(groups.items())


def _named(groups: list[tuple[float, list[Space]]], levels: Sequence[Level]) -> list[Level]:
    """Each by a storey at its height, or else by the one that its rooms are filed under, if no other has that."""
    free = {level.id: level for level in levels}
    named: dict[float, Level] = {}
    for by_height in (True, False):
        for height, rooms in groups:
            filed = Counter(room.filed_under for room in rooms)
            fitting = [
                level
                for level in free.values()
                if (abs(level.elevation - height) <= _ONE_LEVEL_M if by_height else filed[level.id])
            ]
            if fitting and height not in named:
                best = min(fitting, key=lambda level: (-filed[level.id], abs(level.elevation - height)))
                free.pop(best.id)
                named[height] = best if by_height else best._replace(elevation=height)
    return [named.get(height, Level(f"level{height:+.2f}", "", height)) for height, _ in groups]


def walls_above(scene: Scene, floor: float) -> tuple[Ring, ...]:
    """With gaps for the doors."""
    # The odd millimetre keeps the cut off sills and joints.
    height = floor + _CUT_ABOVE_FLOOR_M + 0.0013
    walls, doorways = [], []
    plane = np.array([[-1e9, -1e9, height], [1e9, 1e9, height]])
    solids = scene.within(*plane)
    holes: dict[Body, list[Figure]] = defaultdict(list)
    for body, solid in solids:
        if isinstance(body, Void):
            holes[body.host].append(cut(solid, height))
    for body, solid in solids:
        if (isinstance(body, Element) and body.upright) or (isinstance(body, Member) and body.column):
            walls.append(cut(solid, height) - united(holes[body]))
        elif isinstance(body, Filling) and body.kind == "door":
            doorways.append(shadow(solid).buffer(0.01, join_style="mitre"))
    # Growing and shrinking closes the cracks between walls that only touch.
    joined = united(shapely.buffer(walls, 0.01, join_style="mitre")).buffer(-0.01, join_style="mitre")
    return rings(joined - united(doorways))


def storeys_of(rooms: Sequence[Space], levels: Sequence[Level]) -> list[tuple[Storey, float, list[Space]]]:
    """From the lowest up, each with the height of its floor and its rooms."""
    groups = _by_height(rooms)
    storeys = []
    for level, (floor, members) in zip(_named(groups, levels), groups, strict=True):
        name = level.name or f"Level at {floor:+.2f} m".replace("-", "−")
        storeys.append(
            (Storey(id=level.id, name=name, elevation_m=round(level.elevation, 3) + 0.0), floor, members)
        )
    return sorted(storeys, key=lambda one: one[1])
