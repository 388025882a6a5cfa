"""Moves a model into the building's own frame, and mends what only the bodies together can show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .bodies import Body, Element, Filling, Space
from .rays import Boxes, Scene
from .solids import (
    UPRIGHT,
    Array,
    axes_towards,
    box,
    broadest_face,
    crossings,
    cut,
    extent,
    main_angle,
    normals_and_areas,
    turned_by,
)
from .stacks import FINISH_M

# What lies farther than this from all rooms is the site's, not the building's.
_SITE_M = 5.0


class Frame(NamedTuple):
    """Heights are the model's own."""

    axes: Array
    origin: Array

    def to_model(self, point: Array) -> Array:
        return (point + self.origin) @ self.axes


def near_rooms(rooms: Sequence[Space], bodies: Sequence[Body]) -> list[Body]:
    boxes = Boxes([extent(room.triangles) for room in rooms])
    extents = ((body, *extent(body.triangles)) for body in bodies)
    return [body for body, low, high in extents if boxes.meeting(low - _SITE_M, high + _SITE_M)]


def move_to_own_frame(rooms: Sequence[Space], others: Sequence[Body]) -> Frame:
    normals, areas = normals_and_areas(np.concatenate([room.triangles for room in rooms]))
    axes = turned_by(main_angle(normals, areas * (abs(normals[:, 2]) < UPRIGHT)))
    walls = [body for body in others if isinstance(body, Element) and body.upright]
    corner = np.min([extent(body.triangles @ axes.T)[0] for body in (*rooms, *walls)], axis=0)
    origin = corner * (1, 1, 0)
    for body in (*rooms, *others):
        body.solids = [solid @ axes.T - origin for solid in body.solids]
        if isinstance(body, Element):
            body.layers_towards = axes @ body.layers_towards
    return Frame(axes, origin)


def _plug(wall: Element, filling: Filling) -> Array | None:
    """The piece of a straight wall at a door or window, if that lies in the wall."""
    axes = axes_towards(broadest_face(wall.triangles, upright=True)[1])
    (wall_low, wall_high), (low, high) = (extent(body.triangles @ axes.T) for body in (wall, filling))
    straight = wall_high[2] - wall_low[2] < wall.longest_crossing
    inner_low, inner_high = np.maximum(low - 0.03, wall_low), np.minimum(high + 0.03, wall_high)
    if not straight or (inner_high - inner_low <= (*(high - low)[:2] / 2, 0)).any():
        return None
    return box(np.append(inner_low[:2], wall_low[2]), np.append(inner_high[:2], wall_high[2])) @ axes


def close_cut_openings(bodies: Sequence[Body]) -> None:
    """Some exports cut doors and windows out of the walls, and rays would pass through them."""
    walls = Scene(
        [body for body in bodies if isinstance(body, Element) and body.kind in ("wall", "cladding")]
    )
    plugs = []
    for filling in (body for body in bodies if isinstance(body, Filling)):
        low, high = extent(filling.triangles)
        centre = (low + high) / 2 + 0.0013
        for wall in dict.fromkeys(body for body, _ in walls.within(low - 0.03, high + 0.03)):
            assert isinstance(wall, Element)
            if filling.host not in (None, wall):
                continue
            if (plug := _plug(wall, filling)) is not None:
                filling.host = wall
                if not len(crossings(wall.triangles, centre, broadest_face(wall.triangles, upright=True)[1])):
                    plugs.append((wall, plug))
    for wall, plug in plugs:
        wall.solids.append(plug)


def tell_floorings_from_ceilings(coverings: Sequence[Element], rooms: Sequence[Space]) -> None:
    """For flat coverings that the file does not say more of: those at a room's floor are floorings."""
    boxes = Boxes([extent(room.triangles) for room in rooms])
    for covering in coverings:
        point, _ = broadest_face(covering.triangles, upright=False)
        low, high = extent(covering.triangles)
        near = [rooms[index] for index in boxes.meeting(point - (0, 0, 0.5), point + np.array([0, 0, 0.5]))]
        lies = any(low[2] - FINISH_M < room.floor_level < high[2] + 0.05 for room in near)
        covering.kind = "flooring" if lies else "ceiling"


def overlaps(rooms: Sequence[Space]) -> Iterator[tuple[Space, Space, float]]:
    """Rooms that share some of their volume, with roughly how much."""
    boxes = Boxes([extent(room.triangles) for room in rooms])
    for index, room in enumerate(rooms):
        for other in (
            rooms[at] for at in boxes.meeting(boxes.low[index] + 0.1, boxes.high[index] - 0.1) if at > index
        ):
            bottom, top = max(room.heights[0], other.heights[0]), min(room.heights[1], other.heights[1])
            if top > bottom and (room.footprint & other.footprint).area > 0.1:
                heights = bottom + (top - bottom) * np.array([0.1671, 0.5013, 0.8337])
                shared = [(cut(room.triangles, at) & cut(other.triangles, at)).area for at in heights]
                yield room, other, float(np.mean(shared)) * (top - bottom)


def containers(shared: Sequence[tuple[Space, Space, float]]) -> dict[Space, list[Space]]:
    """Spaces that stand for a flat or a storey, with the rooms that they hold. Parking bays fill less of a garage."""
    held = defaultdict(list)
    for *pair, volume in shared:
        small, large = sorted(pair, key=lambda room: room.volume)
        flat = (small.footprint & large.footprint).area > 0.9 * small.footprint.area
        if flat and volume > 0.6 * small.volume and large.footprint.area > 1.05 * small.footprint.area:
            held[large].append(small)
    return {
        space: rooms
        for space, rooms in held.items()
        if len(rooms) > 1 and sum(room.footprint.area for room in rooms) > 0.7 * space.footprint.area
    }
