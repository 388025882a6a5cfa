"""The shape of a junction, from rays at three places along an edge of the main patch."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from ...building import Shape
from .bodies import Member, Space
from .patches import DEEPEST_FLOOR_M, SLIVER_M, WIDEST_WALL_M, Facet, Patch
from .rays import Hit, Surroundings, Vector
from .separating import NO_GAP_M
from .solids import Array, polygons_of, without_slivers
from .stacks import Met, core_of, crossed, span_of, stack_in

# J1 to J4: the axis of the facet along which each edge is left, and in which sense.
SIDES = ((1, -1), (0, -1), (1, 1), (0, 1))
# How far around a patch the rays look.
REACH_M = 3.5
# ISO 12354-1 takes flanks that are offset by less than this to be in line.
_IN_LINE_M = 0.5
_STUB_M = 1.0
_SHARES = (0.5, 0.2, 0.8)
_WORDS = {
    "cross": "a cross",
    "t": "a T",
    "staggered": "staggered",
    "corner": "a corner",
    "unresolved": "unresolved",
}


@dataclass
class Junction:
    """`outward` is the direction in which the flanks were met."""

    shape: Shape
    point: Array
    outward: Array
    flanks: tuple[list[Met], list[Met]] = field(default_factory=lambda: ([], []))
    runs_on_in: Literal[0, 1] | None = None
    runs_on_m: float = 0
    behind: tuple[Space, ...] = ()
    doubt: str = ""


class _Side(NamedTuple):
    """What one room has at the edge. Places are measured outward from the edge."""

    # Where the room ends, with any rooms that it is open to.
    ends: float
    stack: list[Met]
    behind: Space | None = None
    open_to: Space | None = None

    @property
    def core(self) -> tuple[float, float]:
        core = core_of(self.stack)
        return min(one.start for one in core), max(one.end for one in core)


class _Station:
    """A place on an edge, and the section through it."""

    def __init__(
        self, facet: Facet, at: Array, side: tuple[int, int], rooms: tuple[Space, Space], around: Surroundings
    ) -> None:
        self.facet, self.at, self.rooms, self.around = facet, at, rooms, around
        self.axis, self.sign = side
        self.vertical = around.is_vertical(self.axis)
        self.stacked = around.is_vertical(2)
        self.downward = self.sign < 0 if self.vertical else None
        hits = self._across(-0.1)
        spans = span_of(rooms[0], hits, facet.near - 0.01), span_of(rooms[1], hits, facet.far + 0.01)
        self.depths = [span.end - span.start if span else 1 for span in spans]
        stack = stack_in(crossed(hits, self.stacked), facet.near, facet.far, True if self.stacked else None)
        core = core_of(stack)
        # Rooms may be drawn to the middle of the wall, or begin inside the slab.
        self.faces = (
            min([facet.near, *(one.start for one in core)]),
            max([facet.far, *(one.end for one in core)]),
        )
        self.core = (min(one.start for one in core), max(one.end for one in core)) if core else self.faces

    def _point(self, beyond: float, depth: float) -> Vector:
        u, v = self.at.tolist()
        return (u, v + self.sign * beyond, depth) if self.axis else (u + self.sign * beyond, v, depth)

    def _across(self, beyond: float) -> list[Hit]:
        return self.around.ray(self._point(beyond, 0), 2)

    def _outward(self, index: int, inset: float) -> list[Hit]:
        inset = min(inset, self.depths[index] / 2)
        depth = self.faces[1] + inset if index else self.faces[0] - inset
        return self.around.ray(self._point(0, depth), self.axis, self.sign)

    def _side(self, index: int, inset: float) -> _Side | None:
        hits = self._outward(index, inset)
        span = span_of(self.rooms[index], hits, -0.05)
        if span is None or span.start > 0:
            return None
        met = [one for one in crossed(hits, self.vertical) if one.end > span.start + 0.3 or one.end > -0.05]
        rooms = [hit for hit in hits if isinstance(hit.body, Space) and hit.start > span.start]
        reach = DEEPEST_FLOOR_M if self.vertical else WIDEST_WALL_M
        ends, open_to = span.end, None
        # A wall or slab within the room's own body ends it, unless it is a ceiling.
        ends = min([ends, *(one.start for one in core_of(met) if one.start > -0.3 and one.end < span.end)])
        while True:
            beyond = min(
                (
                    hit
                    for hit in rooms
                    if hit.end > ends + 0.1 and hit.body is not open_to and hit is not span
                ),
                key=lambda hit: hit.start,
                default=None,
            )
            if beyond and beyond.start < ends + reach + 0.01:
                stack = stack_in(met, ends, max(ends, beyond.start), self.downward)
            else:
                nearest = min((one.start for one in core_of(met) if one.end > ends - 0.03), default=np.inf)
                looks = reach if self.vertical else _IN_LINE_M
                stack = (
                    stack_in(met, ends, max(ends, nearest), self.downward) if nearest < ends + looks else []
                )
                last = max((one.end for one in stack), default=-np.inf)
                beyond = beyond if beyond and beyond.start < last + _IN_LINE_M else None
            behind = beyond.body if beyond and isinstance(beyond.body, Space) else None
            if core_of(stack):
                return _Side(ends, stack, behind, open_to)
            if not beyond or beyond.start > ends + NO_GAP_M:
                return _Side(ends, [], behind, open_to)
            ends, open_to = beyond.end, open_to or behind

    def _goes_on(self, beyond: float, within: float = 0.05) -> bool:
        """Whether a wall or slab carries on in the separating element's plane."""
        met = core_of(crossed(self._across(beyond), self.stacked))
        return any(one.end > self.core[0] - within and one.start < self.core[1] + within for one in met)

    def _rooms_beside(self, beyond: float) -> list[Space]:
        near = (
            hit
            for hit in self._across(beyond)
            if hit.end > self.faces[0] - 0.6 and hit.start < self.faces[1] + 0.6
        )
        return [hit.body for hit in near if isinstance(hit.body, Space)]

    def _with_two_flanks(self, junction: Junction, sides: tuple[_Side, _Side]) -> Junction:
        past = max(side.core[1] for side in sides)
        behind = tuple(dict.fromkeys(side.behind for side in sides if side.behind))
        junction = replace(junction, flanks=(sides[0].stack, sides[1].stack), behind=behind)
        if not self._goes_on(past + 0.2):
            offset = self._goes_on(past + 0.2, _IN_LINE_M) and self._goes_on(past + _STUB_M, _IN_LINE_M)
            if offset:
                return replace(
                    junction,
                    shape="t",
                    doubt="it may be a cross, since the separating element goes on out of line",
                )
            return replace(junction, shape="t")
        doubt = ""
        if not any(not room.outdoors for room in (*behind, *self._rooms_beside(past + _STUB_M))):
            outside = (
                "a balcony or a canopy"
                if self.stacked
                else "a foundation"
                if self.downward
                else "a parapet"
                if self.vertical
                else "a fin or a screen"
            )
            doubt = f"it may be a T, since what goes on has no room beside it and may be {outside}"
        elif not self._goes_on(past + _STUB_M) and not self._ends_at_element(past):
            doubt = f"it may be a T, since the separating element goes on for less than {_STUB_M:g} m"
        return replace(junction, shape="cross", doubt=doubt)

    def _ends_at_element(self, past: float) -> bool:
        """Whether what goes on is short only because the space beyond the flanks is narrow."""
        hits = (hit for index in (0, 1) for hit in crossed(self._outward(index, 0.1), self.vertical))
        return any(past + 0.2 < one.start < past + _STUB_M for one in core_of(list(hits)))

    def _with_one_flank(
        self, junction: Junction, sides: tuple[_Side, _Side], runs: Literal[0, 1]
    ) -> Junction:
        flank, running = sides[1 - runs], sides[runs]
        beyond = min(flank.core[1] + 0.2, running.ends - 0.05)
        junction = replace(
            junction,
            flanks=([], flank.stack) if runs == 0 else (flank.stack, []),
            runs_on_in=runs,
            behind=(flank.behind,) if flank.behind else (),
        )
        if not self._goes_on(beyond):
            if any(
                isinstance(hit.body, Member) and hit.end > self.core[0] and hit.start < self.core[1]
                for hit in self._across(beyond)
            ):
                return replace(
                    junction,
                    shape="corner",
                    doubt="it may be staggered, since a column or beam stands at the edge",
                )
            return replace(junction, shape="corner")
        # Close to the separating element, the room may end sooner than it does farther in.
        close = span_of(self.rooms[runs], self._outward(runs, 0.05), -0.05)
        seen = close.end if close and _IN_LINE_M < close.end < running.ends else running.ends
        return replace(junction, shape="staggered", runs_on_m=seen)

    def _read(self, inset: float) -> Junction:
        junction = Junction("unresolved", self.facet.point(*self.at), self.facet.axes[self.axis] * self.sign)
        first, second = self._side(0, inset), self._side(1, inset)
        if first is None or second is None:
            return replace(junction, doubt="the rooms are too irregular at this edge")
        sides = first, second
        stops = [side.ends < _IN_LINE_M for side in sides]
        if first.stack and second.stack and any(stops):
            # A room that ends at a lower ceiling, or at a thicker wall, still has its flank in line with the other's.
            near, far = sorted(sides, key=lambda side: side.ends)
            if all(stops) or far.ends < near.core[1] + 0.1:
                return self._with_two_flanks(junction, sides)
        for runs in (0, 1):
            if not stops[runs] and stops[1 - runs] and sides[1 - runs].stack:
                return self._with_one_flank(junction, sides, 1 if runs else 0)
        found = [side.stack if stop else [] for side, stop in zip(sides, stops, strict=True)]
        missing = " and ".join(
            room.title
            for room, side, stop in zip(self.rooms, sides, stops, strict=True)
            if stop and not side.stack
        )
        element = ("floor" if self.downward else "floor or roof") if self.vertical else "wall"
        doubt = (
            f"the model has no {element} here for {missing}"
            if missing
            else "both rooms run on past this edge"
        )
        behind = tuple(
            dict.fromkeys(
                side.behind for side, stack in zip(sides, found, strict=True) if stack and side.behind
            )
        )
        return replace(junction, flanks=(found[0], found[1]), behind=behind, doubt=doubt)

    def junction(self) -> Junction:
        """Looks a little way into each room. Where that shows nothing, as at a column or a shaft, it looks nearer and farther."""
        readings = []
        for inset in (0.3, 0.08, 0.9):
            readings.append(self._read(inset))
            if readings[-1].shape != "unresolved":
                return readings[-1]
        return readings[0]


def _places(patch: Patch, side: tuple[int, int]) -> list[tuple[Facet, Array]]:
    """The middle of the rim that faces that way, and a place towards each of its ends."""
    axis, sign = side
    stretches = []
    for facet in patch if axis else [patch[0 if sign < 0 else -1]]:
        figure = max(
            polygons_of(without_slivers(facet.figure, SLIVER_M)) or [facet.figure], key=lambda part: part.area
        )
        corners = shapely.get_coordinates(shapely.orient_polygons(figure).exterior)
        steps = np.diff(corners, axis=0)
        # Counter-clockwise, the outside is to the right.
        facing = sign * (steps[:, 1] if axis == 0 else -steps[:, 0])
        squarely = facing > 0.5 * np.linalg.norm(steps, axis=1)
        own = [
            (
                facet,
                *sorted((corners[index], corners[index + 1]), key=lambda corner: corner[1 - axis]),
                facing[index],
            )
            for index in np.flatnonzero(squarely if squarely.any() else facing > 0)
        ]
        stretches += sorted(own, key=lambda stretch: stretch[1][1 - axis])
    longest = max(stretch[3] for stretch in stretches)
    # The notch that a column makes is no part of the edge.
    stretches = [stretch for stretch in stretches if stretch[3] >= min(_IN_LINE_M, longest / 2)]
    ends = np.cumsum([stretch[3] for stretch in stretches])
    places = []
    for share in _SHARES:
        index = int(np.searchsorted(ends, share * ends[-1] - 1e-3))
        facet, start, end, length = stretches[index]
        margin = min(0.5, 0.15 / length)
        along = np.clip(1 - (ends[index] - share * ends[-1]) / length, margin, 1 - margin)
        places.append((facet, start + along * (end - start)))
    return places


def _built_of(junction: Junction) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(one.element.type_name for one in core_of(stack)) for stack in junction.flanks)


def _agreed(readings: list[Junction]) -> Junction:
    """The reading that most places give, and what the others say against it."""
    votes = Counter((one.shape, one.runs_on_in) for one in readings)
    verdict, count = votes.most_common(1)[0]
    alike = [one for one in readings if (one.shape, one.runs_on_in) == verdict]
    builds = Counter(map(_built_of, alike))
    chosen = max(alike, key=lambda one: builds[_built_of(one)])
    others = " or ".join(dict.fromkeys(_WORDS[shape] for shape, runs in votes if (shape, runs) != verdict))
    doubts = [one.doubt for one in (chosen, *alike) if one.doubt][:1]
    if count == 1:
        chosen = replace(chosen, shape="unresolved", runs_on_in=None, runs_on_m=0)
        doubts = [f"it is {_WORDS[verdict[0]]} in the middle, and {others} towards its ends"]
    elif others:
        doubts.append(
            f"part of the edge is {others}" + (" the other way" if others == _WORDS[verdict[0]] else "")
        )
    elif len(builds) > 1:
        doubts.append("other elements flank part of the edge")
    behind = tuple(dict.fromkeys(room for one in alike for room in one.behind))
    return replace(chosen, point=readings[0].point, behind=behind, doubt="; ".join(doubts))


def junctions_of(
    patch: Patch, rooms: tuple[Space, Space], around: Callable[[Facet], Surroundings]
) -> list[Junction]:
    return [
        _agreed(
            [_Station(facet, at, side, rooms, around(facet)).junction() for facet, at in _places(patch, side)]
        )
        for side in SIDES
    ]
