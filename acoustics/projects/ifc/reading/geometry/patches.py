"""Where the faces of two rooms look at each other."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from .bodies import Space
from .rays import Boxes, Scene, Surroundings
from .solids import (
    NOTHING,
    UPRIGHT,
    Array,
    Figure,
    axes_towards,
    extent,
    main_angle,
    normals_and_areas,
    polygons_of,
    shadow,
    turned_by,
    united,
    without_slivers,
)

WIDEST_WALL_M = 0.8
DEEPEST_FLOOR_M = 2.0
SLIVER_M = 0.2
# How far a room may reach into the one beside it, and into the one above it.
_OVERLAP_M = 0.1
_OVERLAP_UPWARD_M = 1.2
# A smaller step in a room's face does not end a patch.
_STEP_M = 0.06
_FACING = math.cos(math.radians(20))
_SMOOTH = math.cos(math.radians(30))


@dataclass(eq=False)
class _Face:
    """`plane` gives the third coordinate from the first two and 1, in the frame whose rows are `axes`."""

    room: Space
    normal: Array
    axes: Array
    plane: Array
    figure: Figure
    bounds: tuple[Array, Array]

    @property
    def flat(self) -> bool:
        return abs(self.normal[2]) >= UPRIGHT


@dataclass(eq=False)
class Facet:
    """A flat piece of a patch. Along the third of its `axes`, the first room ends at `near` and the second begins
    at `far`. For a wall, the other two run to the right and up."""

    axes: Array
    figure: Figure
    near: float
    far: float

    def point(self, u: float, v: float, share: float = 0.5) -> Array:
        return np.array([u, v, self.near + share * (self.far - self.near)]) @ self.axes

    def surroundings(self, scene: Scene, reach: float = 0) -> Surroundings:
        """What lies in the gap, within 1.5 m of it, or within reach of its rim."""
        left, bottom, right, top = self.figure.bounds
        first, last = sorted((self.near, self.far))
        margin = np.array([reach, reach, 1.5])
        return Surroundings(
            scene, self.axes, (left, bottom, first) - margin, margin + np.array([right, top, last])
        )

    @property
    def size(self) -> tuple[float, float]:
        left, bottom, right, top = self.figure.bounds
        return right - left, top - bottom


# From left to right. It has several facets only along a curved wall.
Patch = list[Facet]
# The first room, the second, and whether they are stacked.
Neighbours = tuple[Space, Space, bool]


def area_of(patch: Patch) -> float:
    return sum(facet.figure.area for facet in patch)


def _plane(normal: Array, point: Array, axes: Array) -> Array:
    u, v, w = axes @ normal
    return np.array([-u, -v, normal @ point]) / w


def _faces(room: Space) -> Iterator[_Face]:
    triangles = room.triangles
    normals, areas = normals_and_areas(triangles)
    while len(triangles):
        largest = areas.argmax()
        normal, point = normals[largest], triangles[largest, 0]
        alike = (normals @ normal > 0.999) & (abs((triangles - point) @ normal).max(axis=1) < 0.002)
        alike[largest] = True
        axes = axes_towards(normal)
        figure = shadow(triangles[alike] @ axes.T)
        if not figure.is_empty:
            yield _Face(room, normal, axes, _plane(normal, point, axes), figure, extent(triangles[alike]))
        triangles, normals, areas = triangles[~alike], normals[~alike], areas[~alike]


def _seen_from(axes: Array, figure: Figure, own_axes: Array, plane: Array) -> Figure:
    turn = own_axes @ axes[:2].T
    return shapely.transform(figure, lambda uv: np.c_[uv, uv @ plane[:2] + plane[2]] @ turn)


def _where_between(figure: Figure, gap: Array, least: float, most: float) -> Figure:
    """The part in which the gap, a plane, is within the limits."""
    corners = shapely.get_coordinates(figure)
    gaps = corners @ gap[:2] + gap[2]
    if gaps.min() > most or gaps.max() < least:
        return NOTHING
    if np.ptp(gaps) < 0.01 or (gaps.min() >= least and gaps.max() <= most):
        return figure
    rising = gap[:2] / (gap[:2] @ gap[:2])
    along = np.array([-gap[1], gap[0]]) / np.linalg.norm(gap[:2]) * figure.length
    first, last = (corners[0] + rising * (limit - gaps[0]) for limit in (least, most))
    return figure & shapely.Polygon([first - along, first + along, last + along, last - along])


def _facing(face: _Face, others: Sequence[_Face]) -> Iterator[tuple[_Face, Facet]]:
    """What is seen from the face, with nearer rooms hiding farther ones."""
    seen = []
    for other in others:
        most, least = DEEPEST_FLOOR_M if face.flat else WIDEST_WALL_M, -_OVERLAP_M
        if other.room is face.room:
            # Where two of a room's own bodies touch, each hides the other's face.
            least = -0.001 if face.normal @ other.normal < -0.999 else 0.001
        elif face.flat and other.room.floor_level < face.bounds[0][2] - 1.8:
            least = -_OVERLAP_UPWARD_M
        plane = _plane(other.normal, np.array([0, 0, other.plane[2]]) @ other.axes, face.axes)
        figure = _seen_from(face.axes, other.figure, other.axes, other.plane)
        figure = _where_between(figure, plane - face.plane, least, most + 0.001) & face.figure
        if figure.area > 1e-4:
            centre = np.array([*figure.centroid.coords[0], 1])
            facet = Facet(face.axes, united(polygons_of(figure)), centre @ face.plane, centre @ plane)
            seen.append((other, facet))
    seen.sort(key=lambda one: one[1].far - one[1].near)
    for index, (other, facet) in enumerate(seen):
        gap = facet.far - facet.near
        nearer = [one.figure for _, one in seen[:index] if one.far - one.near < gap - 0.02]
        figure = facet.figure - united(nearer) if nearer else facet.figure
        if figure.area > 1e-4 and (face.flat or face.normal @ other.normal < -_FACING):
            yield other, replace(facet, figure=figure)


def _merged(facets: list[Facet]) -> list[Facet]:
    """Joins what lies in nearly one plane, and parts what does not touch."""
    groups: list[tuple[Facet, list[Figure]]] = []
    for facet in sorted(facets, key=lambda one: -one.figure.area):
        centre = facet.figure.centroid
        ends = np.array([facet.point(centre.x, centre.y, share) for share in (0, 1)])
        for first, figures in groups:
            ahead = first.axes[2]
            if (
                ahead @ facet.axes[2] > 0.99995
                and abs(ends @ ahead - (first.near, first.far)).max() < _STEP_M
            ):
                figures.append(_seen_from(first.axes, facet.figure, facet.axes, np.array([0, 0, facet.near])))
                break
        else:
            groups.append((facet, [facet.figure]))
    return [
        replace(first, figure=part)
        for first, figures in groups
        for part in polygons_of(figures[0] if len(figures) == 1 else _without_cracks(figures))
    ]


def _without_cracks(figures: list[Figure]) -> Figure:
    grown = united(figure.buffer(0.002, join_style="mitre") for figure in figures)
    return grown.buffer(-0.002, join_style="mitre").simplify(0.001)


def _chained(facets: list[Facet]) -> Iterator[Patch]:
    """Strings the facets of a curved wall together."""
    if len(facets) == 1:
        yield facets
        return
    bounds = [facet.figure.bounds for facet in facets]
    lefts, rights = (
        np.array(
            [
                facet.point(one[side], (one[1] + one[3]) / 2, 0)
                for facet, one in zip(facets, bounds, strict=True)
            ]
        )
        for side in (0, 2)
    )
    aheads = np.array([facet.axes[2] for facet in facets])
    following: dict[int, int] = {}
    for index, right in enumerate(rights):
        bend = aheads @ aheads[index]
        distances = np.where(
            (bend > _SMOOTH) & (bend <= 0.99995), np.linalg.norm(lefts - right, axis=1), np.inf
        )
        if distances.min() < 0.15:
            following[index] = int(distances.argmin())
    left_over = set(range(len(facets)))
    followers = set(following.values())
    for start in sorted(left_over, key=lambda index: index in followers):
        chain, at = [], start
        while at in left_over:
            left_over.remove(at)
            chain.append(facets[at])
            at = following.get(at, -1)
        if chain:
            yield chain


def _squared(facet: Facet) -> Facet:
    """A floor's facet, in a frame along its own sides."""
    sides = np.diff(shapely.get_coordinates(facet.figure.exterior), axis=0)
    axes = turned_by(main_angle(sides, np.linalg.norm(sides, axis=1))) * [[1], [1], [-1]]
    return replace(facet, axes=axes, figure=_seen_from(axes, facet.figure, facet.axes, np.zeros(3)))


def _is_sliver(patch: Patch) -> bool:
    if len(patch) == 1:
        return without_slivers(patch[0].figure, SLIVER_M).is_empty
    width = sum(facet.size[0] for facet in patch)
    return min(width, area_of(patch) / width) < SLIVER_M


def _patches(facets: list[Facet], stacked: bool) -> list[Patch]:
    merged = _merged(facets)
    patches = ([_squared(facet)] for facet in merged) if stacked else _chained(merged)

    def rank(patch: Patch) -> tuple[float, ...]:
        # Of two that are as large, the same one leads in every revision.
        return -round(area_of(patch), 2), *patch[0].point(*patch[0].figure.centroid.coords[0]).round(2)

    return sorted((patch for patch in patches if not _is_sliver(patch)), key=rank)


class Faces:
    """The flat faces of all rooms."""

    def __init__(self, rooms: Sequence[Space]) -> None:
        self._of_room = {room: list(_faces(room)) for room in rooms}
        self._all = [face for faces in self._of_room.values() for face in faces]
        self._boxes = Boxes([face.bounds for face in self._all])
        self._normals = np.array([face.normal for face in self._all])

    def _opposite(self, face: _Face) -> list[_Face]:
        reach = (-_OVERLAP_UPWARD_M, DEEPEST_FLOOR_M) if face.flat else (-_OVERLAP_M, WIDEST_WALL_M)
        shifts = np.outer(reach, face.axes[2]) * 1.01
        near = np.array(
            self._boxes.meeting(face.bounds[0] + shifts.min(axis=0), face.bounds[1] + shifts.max(axis=0))
        )
        opposite = (self._all[index] for index in near[self._normals[near] @ face.axes[2] < -0.3])
        return [other for other in opposite if other.flat == face.flat]

    def patches_from(self, room: Space) -> dict[Neighbours, list[Patch]]:
        """With each room below it, and each beside it that has a later id. The largest patch comes first."""
        facets = defaultdict(list)
        for face in self._of_room[room]:
            if face.normal[2] >= UPRIGHT:
                continue
            others = self._opposite(face)
            wanted = {other.room for other in others if face.flat or other.room.id > room.id} - {room}
            for other, facet in _facing(face, others) if wanted else ():
                if other.room in wanted:
                    facets[room, other.room, face.flat].append(facet)
        found = {pair: _patches(pieces, pair[2]) for pair, pieces in facets.items()}
        return {pair: patches for pair, patches in found.items() if patches}
