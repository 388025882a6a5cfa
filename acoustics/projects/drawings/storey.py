"""A storey to scale: its rooms, walls and labels, on which plans.py marks the verdicts.

Sizes are in pixels, so that words keep their size at any scale. Styles are presentation attributes, as in sketch.py.
"""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import pairwise, product
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from acoustics.bidi import isolated

from ..schema.plans import PlanRoom, PlanSpec, Point, Use
from ..schema.units import METRES, symbol

INK, MUTED, WALL = "#17232e", "#46535f", "#b9c2ca"
# None is green or red, which the verdicts have.
DWELLING_TINTS = ("#dfebf8", "#f7ecd9", "#ebe3f6", "#d9f0f2", "#f8e6f0", "#f3f2d6")
USE_TINTS: dict[Use, str] = {"common": "#eceff2", "shaft": "#d3d9de", "other": "#fff", "outdoors": "#fff"}
# In pixels to the metre. Below the least, a room has no space for its number.
LEAST_SCALE, _EASY_SCALE, _MOST_SCALE = 11, 20, 48
_MOST_PIXELS = 8000
_MARGIN, _FOOT, _LINE, _TEXT_SIZE, _CELL = 22, 16, 11, 9.5, 48


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def at(cls, centre: Point, width: float, height: float) -> "Box":
        x, y = centre
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> list[Point]:
        return list(product((self.left, self.right), (self.top, self.bottom)))

    def meets(self, other: "Box") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.top <= other.bottom and other.top <= self.bottom


class Window(NamedTuple):
    """The part of a storey that is drawn, in metres; its `top` is the least y."""

    bounds: Box
    scale: float


def _bounds(plan: PlanSpec) -> Box:
    """A wall far from every room, such as one of the garden, would make the rest small."""
    points = [point for room in plan.rooms for ring in room.outline for point in ring]
    points += [
        point for mark in plan.marks for run in (*mark.lines, *mark.outline, (mark.at,)) for point in run
    ]
    box = Box.around(points or [point for ring in plan.walls for point in ring] or [(0, 0)])
    return Box(box.left - 0.5, box.top - 0.5, box.right + 0.5, box.bottom + 0.5)


def _fitted(bounds: Box, width: float, height: float) -> float:
    """It may be higher than `height` where that makes it easy to read."""
    upright = max((height - 2 * _MARGIN - _FOOT) / bounds.height, _EASY_SCALE)
    return min((width - 2 * _MARGIN) / bounds.width, upright, _MOST_SCALE)


def whole_window(plan: PlanSpec, width: float, height: float) -> Window:
    """For a screen, where what is too large can be scrolled."""
    bounds = _bounds(plan)
    least = min(LEAST_SCALE, _MOST_PIXELS / max(bounds.width, bounds.height))
    return Window(bounds, max(_fitted(bounds, width, height), least))


def page_windows(
    plan: PlanSpec, points: Sequence[Point], width: float, height: float, most_height: float
) -> list[tuple[Window, list[int]]]:
    """For paper: the storey in as many parts as keep it legible, each with the indices of the points in it."""
    bounds, across, down = _bounds(plan), width - 2 * _MARGIN, most_height - 2 * _MARGIN - _FOOT
    columns, rows = (
        math.ceil(size * LEAST_SCALE / room) if points else 1
        for size, room in ((bounds.width, across), (bounds.height, down))
    )
    wide, high = bounds.width / columns, bounds.height / rows
    cells: dict[tuple[int, int], list[int]] = defaultdict(list) if points else {(0, 0): []}
    for index, (x, y) in enumerate(points):
        cells[int((bounds.bottom - y) / high), int((x - bounds.left) / wide)].append(index)
    windows = []
    for (row, column), indices in sorted(cells.items()):
        left, bottom = bounds.left + column * wide, bounds.bottom - row * high
        part = Box(left, bottom - high, left + wide, bottom)
        windows.append((Window(part, min(_fitted(part, width, height), down / high)), indices))
    return windows


def crossings(y: float, rings: Iterable[Sequence[Point]]) -> Iterator[float]:
    """Where the rings cross a level line."""
    sides = (side for ring in rings for side in pairwise((*ring, *ring[:1])))
    return (x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in sides if (y0 > y) != (y1 > y))


def within(point: Point, rings: Iterable[Sequence[Point]]) -> bool:
    """By the even-odd rule."""
    return sum(x > point[0] for x in crossings(point[1], rings)) % 2 == 1


def text_width(words: str, size: float = _TEXT_SIZE) -> float:
    """Of Inter, erring on the wide side."""

    def ems(letter: str) -> float:
        if letter in "mwMW" or unicodedata.east_asian_width(letter) in "WF":
            return 1
        return 0.3 if letter in " .,:'ijlI" else 0.58 if letter.islower() else 0.7

    return size * sum(map(ems, words))


def text(centre: Point, words: str, size: float = _TEXT_SIZE, colour: str = MUTED, extra: str = "") -> str:
    return (
        f'<text x="{centre[0]:.1f}" y="{centre[1] + size * 0.36:.1f}" font-size="{size}" text-anchor="middle" '
        f'fill="{colour}"{extra}>{escape(isolated(words))}</text>'
    )


def steps(runs: Iterable[Sequence[Point]], end: str = "") -> str:
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in run) + end for run in runs if run)


def _area(rings: Iterable[Sequence[Point]]) -> float:
    return max((Box.around(ring).width * Box.around(ring).height for ring in rings if ring), default=0)


class Storey:
    """Keeps track of the space that is taken, so that nothing is written over anything else."""

    def __init__(self, plan: PlanSpec, window: Window, least_width: float) -> None:
        self.plan, (self._bounds, self.scale) = plan, window
        self.width = max(least_width, round(self._bounds.width * self.scale + 2 * _MARGIN))
        self.height = round(self._bounds.height * self.scale + 2 * _MARGIN + _FOOT)
        self._left = (self.width - self._bounds.width * self.scale) / 2
        self.frame = Box(0, 0, self.width, self.height - _FOOT)
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)
        outlines = ((room, self.runs(room.outline)) for room in plan.rooms)
        # The largest first, so that a room within another lies on top.
        self.rooms = sorted(
            (each for each in outlines if self._shows(each[1])), key=lambda each: -_area(each[1])
        )

    def place(self, point: Point) -> Point:
        return (
            self._left + (point[0] - self._bounds.left) * self.scale,
            _MARGIN + (self._bounds.bottom - point[1]) * self.scale,
        )

    def runs(self, runs: Iterable[Sequence[Point]]) -> list[list[Point]]:
        return [[self.place(point) for point in run] for run in runs if run]

    def _shows(self, runs: Sequence[Sequence[Point]]) -> bool:
        return any(Box.around(run).meets(self.frame) for run in runs)

    def _cells(self, box: Box) -> Iterator[tuple[int, int]]:
        left, top, right, bottom = (int(side // _CELL) for side in box)
        return product(range(left, right + 1), range(top, bottom + 1))

    def is_free(self, box: Box) -> bool:
        framed = (
            box.left >= 0 and box.top >= 0 and box.right <= self.width and box.bottom <= self.frame.bottom
        )
        return framed and not any(
            box.meets(other) for cell in self._cells(box) for other in self._taken[cell]
        )

    def take(self, box: Box) -> None:
        for cell in self._cells(box):
            self._taken[cell].append(box)

    def keep_clear(self, rings: Iterable[Sequence[Point]]) -> None:
        for start, end in (side for ring in rings for side in pairwise((*ring, ring[0]))):
            count = min(math.ceil(math.dist(start, end) / 6), _MOST_PIXELS // 6)
            for step in range(count):
                x, y = (a + (b - a) * step / count for a, b in zip(start, end, strict=True))
                self.take(Box.at((x, y), 1, 1))

    def tinted_rooms(self, *, by_dwelling: bool) -> str:
        names = sorted({room.dwelling.casefold() for room in self.plan.rooms if room.use == "dwelling"})
        tints = {name: DWELLING_TINTS[index % len(DWELLING_TINTS)] for index, name in enumerate(names)}
        shapes = []
        for room, rings in self.rooms:
            tint = USE_TINTS.get(room.use) or (tints[room.dwelling.casefold()] if by_dwelling else "#fff")
            dashes = ' stroke-dasharray="3 2"' * (room.use == "outdoors")
            shapes.append(f'<path d="{steps(rings, "z")}" fill="{tint}"{dashes}/>')
        return f'<g fill-rule="evenodd" stroke="{WALL}" stroke-width="0.7">{"".join(shapes)}</g>'

    def walls(self) -> str:
        rings = steps((ring for ring in self.runs(self.plan.walls) if self._shows([ring])), "z")
        return rings and f'<path d="{rings}" fill="{WALL}" fill-rule="evenodd" pointer-events="none"/>'

    def labels(self) -> str:
        """A dwelling is named in the largest of its rooms that has the space."""
        named, shapes = set[str](), []
        for room, rings in self.rooms:
            names = list(dict.fromkeys(filter(None, (room.name, room.long_name))))
            wordings = [("", names), ("", names[:1]), ("", names[1:])]
            if room.use == "dwelling" and room.dwelling not in (*names, " ".join(names)):
                # A bare number could be taken for that of a mark.
                heading = f"Dwelling {room.dwelling}" if len(room.dwelling) < 4 else room.dwelling
                wordings = [(heading, names), (heading, names[:1])] * (heading not in named) + wordings
            for heading, lines in wordings:
                if shape := self._label(room, rings, heading, lines):
                    named.add(heading)
                    shapes.append(shape)
                    break
        return f'<g pointer-events="none" aria-hidden="true">{"".join(shapes)}</g>'

    def _label(self, room: PlanRoom, rings: list[list[Point]], heading: str, names: list[str]) -> str:
        """Across the room, or else along it. Empty if it has no space."""
        lines = [heading, *names] if heading else names
        if not lines:
            return ""
        size = (max(map(text_width, lines)) + 2, _LINE * len(lines))
        middle = self.place(room.label_at)
        shifts = sorted(product((0, -7, 7, -16, 16, -32, 32), repeat=2), key=lambda shift: math.hypot(*shift))
        for upright, (across, down) in product((False, True), shifts):
            x, y = middle[0] + across, middle[1] + down
            box = Box.at((x, y), *(size[::-1] if upright else size))
            if self.is_free(box) and all(within(corner, rings) for corner in box.corners):
                self.take(box)
                top = y - _LINE * (len(lines) - 1) / 2
                words = heading and text((x, top), heading, colour=INK, extra=' font-weight="600"')
                words += "".join(
                    text((x, top + _LINE * at), name) for at, name in enumerate(names, bool(heading))
                )
                return f'<g transform="rotate(-90 {x:.1f} {y:.1f})">{words}</g>' if upright else words
        return ""

    def _scale_bar(self, units: str) -> str:
        unit = symbol("length", units)
        most = 130 / self.scale / METRES[unit]
        count = max(step * 10**power for step in (1, 2, 5) for power in range(7) if step * 10**power <= most)
        length, y, words = count * METRES[unit] * self.scale, self.height - 5, f"{count} {unit}"
        return (
            f'<path class="scale-bar" d="M8 {y - 5}v5h{length:.1f}v-5" fill="none" stroke="{MUTED}"/>'
            + text((14 + length + text_width(words) / 2, y - 3), words)
        )

    def svg(self, name: str, units: str, *layers: str, role: str = "img") -> SafeString:
        """The inner picture cuts off what lies outside the window."""
        return mark_safe(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="plan-drawing" role="{role}" aria-label="{escape(name)}" '
            f'viewBox="0 0 {self.width} {self.height}" style="--drawn-width: {self.width}px" '
            f'font-family="Inter, sans-serif"><svg width="{self.width}" height="{self.frame.bottom}" '
            f'viewBox="0 0 {self.width} {self.frame.bottom}">{"".join(layers)}</svg>{self._scale_bar(units)}</svg>'
        )
