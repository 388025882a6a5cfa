"""Bodies as arrays of triangles, shaped (triangle, corner, xyz), in metres. Their faces may be turned either way."""

import math
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

Array = NDArray[np.float64]
Figure: TypeAlias = shapely.Geometry
UP = np.array([0.0, 0.0, 1.0])
# A face steeper than 45° is upright.
UPRIGHT = math.sqrt(0.5)
NOTHING = shapely.Polygon()
# Weights of a triangle's corners for a point that lies on no diagonal of the faces opposite.
_OFF_CENTRE = np.array([0.3137, 0.3719, 0.3144])
_BOX = np.array(
    [
        [[corner >> bit & 1 for bit in range(3)] for corner in triangle]
        for a, b, c, d in ((0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5))
        for triangle in ((a, b, c), (a, c, d))
    ]
)


def area_vectors(triangles: Array) -> Array:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def normals_and_areas(triangles: Array) -> tuple[Array, Array]:
    vectors = area_vectors(triangles)
    areas = np.linalg.norm(vectors, axis=1)
    return vectors / np.maximum(areas, 1e-30)[:, None], areas


def extent(triangles: Array) -> tuple[Array, Array]:
    return triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))


def box(low: Array, high: Array) -> Array:
    return low + _BOX * (high - low)


def axes_towards(normal: Array) -> Array:
    """Rows: to the right, up and ahead for an upright face; x, y and down for a flat one."""
    if abs(normal[2]) >= UPRIGHT:
        return np.diag([1.0, 1.0, -1.0])
    x, y = normal[:2] / math.hypot(*normal[:2])
    return np.array([[y, -x, 0], UP, [x, y, 0]])


def turned_by(angle: float) -> Array:
    """Rows: the axes of a frame that is turned about the vertical."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin, 0], [-sin, cos, 0], UP])


def main_angle(directions: Array, weights: Array) -> float:
    """The turn, within about ±45°, that sets most of these directions in plan square."""
    quarter = math.pi / 2
    # The range ends beside 45°, so that rounding cannot flip a building that stands at just that angle.
    start = math.radians(-44.37)
    angles = (np.arctan2(directions[:, 1], directions[:, 0]) - start) % quarter
    bins = np.floor(np.degrees(angles) * 2).astype(int)
    chosen = bins == np.bincount(bins, weights).round(3).argmax()
    return float(angles[chosen][weights[chosen].argmax()]) + start


def crossings(triangles: Array, point: Array, direction: Array) -> Array:
    """The distances from the point, in order, at which a whole line passes through the faces."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    offset = point - triangles[:, 0]
    x, y, z = direction
    cross_with_direction = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    p, normal = second @ cross_with_direction.T, np.cross(first, second)
    determinant = (first * p).sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        u = (offset * p).sum(axis=1) / determinant
        v = (first * (offset @ cross_with_direction.T)).sum(axis=1) / determinant
        distances = (offset * normal).sum(axis=1) / determinant
        return np.sort(distances[(abs(determinant) > 1e-12) & (u >= 0) & (v >= 0) & (u + v <= 1)])


def broadest_face(triangles: Array, upright: bool | None = None) -> tuple[Array, Array]:
    """A point on the largest triangle, and its normal. `upright` chooses among the sides, or the top and bottom."""
    normals, areas = normals_and_areas(triangles)
    if upright is not None:
        areas = areas * np.where((abs(normals[:, 2]) < (UPRIGHT if upright else 0.2)) == upright, 1, 1e-6)
    largest = areas.argmax()
    return _OFF_CENTRE @ triangles[largest], normals[largest]


def thickness(triangles: Array, upright: bool) -> float:
    point, normal = broadest_face(triangles, upright)
    through = crossings(triangles, point, normal)
    # A bent wall may be met again, far away.
    near = through[abs(through) < 1.5]
    return float(np.ptp(near if len(near) > 1 else through)) if len(through) else 0


def _turned_alike(triangles: Array) -> bool:
    """Whether each edge is run along once in each direction."""
    _, corners = np.unique(triangles.reshape(-1, 3).round(5), axis=0, return_inverse=True)
    starts = corners.reshape(-1, 3)
    ends = np.roll(starts, 1, axis=1)
    forth, back = (np.sort((a * starts.size + b).ravel()) for a, b in ((starts, ends), (ends, starts)))
    return bool((forth == back).all() and np.diff(forth).all())


def turned_outward(triangles: Array) -> Array:
    """The body's skin with every normal pointing out, and without faces that lie within it."""
    if _turned_alike(triangles):
        return triangles if volume(triangles) > 0 else triangles[:, ::-1]
    skin = []
    for triangle, normal in zip(triangles, normals_and_areas(triangles)[0], strict=True):
        through = crossings(triangles, _OFF_CENTRE @ triangle, normal)
        inside_ahead, inside_behind = (through > 1e-4).sum() % 2, (through < -1e-4).sum() % 2
        if not (inside_ahead and inside_behind):
            skin.append(triangle[::-1] if inside_ahead else triangle)
    return np.array(skin).reshape(-1, 3, 3)


def volume(skin: Array) -> float:
    return float((area_vectors(skin) * (skin[:, 0] - skin[0, 0])).sum() / 3)


def is_closed(skin: Array) -> bool:
    vectors = area_vectors(skin)
    return bool(np.linalg.norm(vectors.sum(axis=0)) < 0.005 * np.linalg.norm(vectors, axis=1).sum())


def is_tangled(skin: Array) -> bool:
    """Whether some of it is enclosed twice, or inside out, so that its `volume` is wrong.

    The solid angles of all faces tell how often a point is enclosed. It is asked on both sides of the largest.
    """
    normals, areas = normals_and_areas(skin)
    largest = areas.argsort()[-24:]
    points = np.concatenate([_OFF_CENTRE @ skin[largest] + step * normals[largest] for step in (-2e-3, 2e-3)])
    corners = skin.transpose(1, 0, 2)[:, None] - points[:, None]
    a, b, c = corners / np.linalg.norm(corners, axis=3, keepdims=True)
    halves = np.arctan2((a * np.cross(b, c)).sum(axis=2), 1 + (a * b + b * c + c * a).sum(axis=2))
    times = halves.sum(axis=1) / (2 * math.pi)
    return bool(times.min() < -0.5 or times.max() > 1.5)


def shadow(triangles: Array) -> Figure:
    """What the triangles cover, seen along the third axis."""
    seen = triangles[abs(area_vectors(triangles)[:, 2]) > 1e-7][:, :, :2]
    if not len(seen):
        return NOTHING
    return areas_of(shapely.union_all(shapely.polygons(seen), grid_size=1e-4)).simplify(5e-4)


def polygons_of(figure: Figure) -> list[Figure]:
    if figure.geom_type == "Polygon":
        return [] if figure.is_empty else [figure]
    return [polygon for part in getattr(figure, "geoms", ()) for polygon in polygons_of(part)]


def areas_of(figure: Figure) -> Figure:
    """Without stray lines and points, and without the grid that it was snapped to."""
    return shapely.set_precision(shapely.MultiPolygon(polygons_of(figure)), 0)


def united(figures: Iterable[Figure]) -> Figure:
    return shapely.union_all([NOTHING, *figures])


def without_slivers(figure: Figure, width: float) -> Figure:
    if figure.area < width**2 * 0.98:
        return NOTHING
    half = width / 2 - 5e-4
    return figure.buffer(-half, join_style="mitre").buffer(half, join_style="mitre")


def middle_of(figure: Figure) -> tuple[float, float]:
    """The centroid if that is well within the largest part, and else the point that is farthest from its rim."""
    part = max(polygons_of(figure), key=lambda polygon: polygon.area)
    point = part.centroid
    if part.area < 0.98 * part.convex_hull.area:
        radius = shapely.maximum_inscribed_circle(part, 0.02)
        if not part.contains(point) or part.boundary.distance(point) < 0.8 * radius.length:
            return radius.coords[0]
    return point.x, point.y


def cut(triangles: Array, height: float) -> Figure:
    """The level section through a body."""
    above = triangles[:, :, 2] > height
    passing = above != np.roll(above, 1, axis=1)
    starts, ends = triangles[passing], np.roll(triangles, 1, axis=1)[passing]
    shares = (height - starts[:, 2:]) / (ends[:, 2:] - starts[:, 2:])
    segments = (starts + shares * (ends - starts))[:, :2].reshape(-1, 2, 2)
    if not len(segments):
        return NOTHING
    lines = shapely.union_all(shapely.linestrings(segments), grid_size=1e-3)
    cells = polygons_of(areas_of(shapely.polygonize(shapely.get_parts(lines))))
    if len(cells) > 1 or any(cell.interiors for cell in cells):
        slanting = np.array([0.8253, 0.5647, 0])
        points = (np.array([*cell.representative_point().coords[0], height]) for cell in cells)
        inside = [(crossings(triangles, point, slanting) > 0).sum() % 2 for point in points]
        cells = [cell for cell, kept in zip(cells, inside, strict=True) if kept]
    return united(cells)
