"""Finds what lies along a line. Lines run along the axes of a patch, which makes each a test in two dimensions."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from .bodies import Body, Element
from .solids import Array, box, extent

Vector = tuple[float, float, float]
# Keeps a line off the round coordinates at which triangles meet.
_ASIDE = (1.37e-4, 2.91e-4, 2.03e-4)
_TOUCHING_M = 0.02


class Hit(NamedTuple):
    """Where a ray enters and leaves a body, from its start. What lies behind the start is negative."""

    start: float
    end: float
    body: Body


class Boxes:
    """An index of boxes, each a lowest and a highest corner."""

    def __init__(self, extents: Sequence[tuple[Array, Array]]) -> None:
        self.low, self.high = np.array(extents).reshape(-1, 2, 3).transpose(1, 0, 2)
        # The tree is flat, so it is laid over the two axes that tell the boxes apart best.
        crowding = (self.high - self.low + 2).sum(axis=0) / (np.ptp(self.low, axis=0) + 2 if extents else 1)
        self._axes = np.sort(crowding.argsort()[:2])
        self._tree = shapely.STRtree(shapely.box(*self.low[:, self._axes].T, *self.high[:, self._axes].T))

    def meeting(self, low: Array, high: Array) -> list[int]:
        found = np.sort(self._tree.query(shapely.box(*low[self._axes], *high[self._axes])))
        return found[((self.low[found] <= high) & (self.high[found] >= low)).all(axis=1)].tolist()


class Scene:
    def __init__(self, bodies: Sequence[Body]) -> None:
        self.solids = [(body, solid) for body in bodies for solid in body.solids]
        self.boxes = Boxes([extent(solid) for _, solid in self.solids])

    def within(self, low: Array, high: Array) -> list[tuple[Body, Array]]:
        return [self.solids[index] for index in self.boxes.meeting(low, high)]


def _is_level(body: Body) -> bool:
    return isinstance(body, Element) and not body.upright and body.kind != "roof"


class Surroundings:
    """The part of a scene between two corners, in the frame whose rows are `axes`."""

    def __init__(self, scene: Scene, axes: Array, low: Array, high: Array) -> None:
        self.scene, self.axes = scene, axes
        low, high = extent(box(low, high) @ axes)
        self.solids = []
        for body, solid in scene.within(low, high):
            if len(solid) > 200 and _is_level(body):
                # A slab may span the whole building, and counts only for vertical rays.
                solid = solid[((solid.min(axis=1) <= high) & (solid.max(axis=1) >= low))[:, :2].all(axis=1)]
            self.solids.append((body, solid @ axes.T))
        self._triangles = np.concatenate([solid for _, solid in self.solids])
        self._solid_of = np.repeat(np.arange(len(self.solids)), [len(solid) for _, solid in self.solids])
        self._low, self._high = (
            np.ascontiguousarray(pick(self._triangles, axis=1).T) for pick in (np.min, np.max)
        )

    def is_vertical(self, axis: int) -> bool:
        return abs(self.axes[axis, 2]) > 0.5

    def ray(self, start: Vector, axis: int, sign: int = 1) -> list[Hit]:
        i, j = (axis + 1) % 3, (axis + 2) % 3
        x, y = start[i] + _ASIDE[i], start[j] + _ASIDE[j]
        low, high = self._low, self._high
        near = np.flatnonzero((low[i] < x) & (high[i] > x) & (low[j] < y) & (high[j] > y))
        through = defaultdict(list)
        for (a, b, c), solid in zip(
            self._triangles[near].tolist(), self._solid_of[near].tolist(), strict=True
        ):
            ax, ay, bx, by, cx, cy = a[i] - x, a[j] - y, b[i] - x, b[j] - y, c[i] - x, c[j] - y
            p, q, r = bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx
            if (p > 0) == (q > 0) == (r > 0) and abs(p + q + r) > 1e-10:
                depth = (p * a[axis] + q * b[axis] + r * c[axis]) / (p + q + r)
                through[solid].append(sign * (depth - start[axis]))
        spans: dict[Body, list[tuple[float, float]]] = defaultdict(list)
        for solid, depths in through.items():
            depths.sort()
            # An odd number means that the body is not closed.
            ends = (depths[0], depths[-1]) if len(depths) % 2 else depths
            spans[self.solids[solid][0]] += zip(ends[::2], ends[1::2], strict=True)
        hits: list[Hit] = []
        for body, found in spans.items():
            for enters, leaves in sorted(found):
                if hits and hits[-1].body is body and enters < hits[-1].end + _TOUCHING_M:
                    hits[-1] = Hit(hits[-1].start, max(leaves, hits[-1].end), body)
                else:
                    hits.append(Hit(enters, leaves, body))
        return sorted(hits, key=lambda hit: (round(hit.start + hit.end, 3), hit.body.id))
