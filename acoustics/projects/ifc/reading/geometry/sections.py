"""The shape of a junction at one place on an edge, from rays out of both rooms and past their flanks."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from ...building import Shape
from .bodies import Member, Space, Void
from .patches import DEEPEST_FLOOR_M, WIDEST_WALL_M, Facet
from .rays import Hit, Surroundings, Vector
from .separating import NO_GAP_M
from .solids import Array
from .stacks import Met, core_of, crossed, span_of, stack_in

# How far past an edge the rays look.
REACH_M = 3.5
# Flanks that are offset by less are taken to be in line.
IN_LINE_M = 0.5
_STUB_M = 1.0
# How far into each room the ray to its flank starts. The others are tried where a column or shaft hides the flank.
_INSETS_M = (0.3, 0.08, 0.9)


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

    # The room and those that it is open to, one after the other.
    rooms: list[Hit]
    ends: float
    stack: list[Met]
    behind: Space | None

    @property
    def stops(self) -> bool:
        return self.ends < IN_LINE_M

    @property
    def past(self) -> float:
        return max(one.end for one in core_of(self.stack))


def _behind(*sides: _Side) -> tuple[Space, ...]:
    return tuple(dict.fromkeys(side.behind for side in sides if side.behind))


class Section:
    """At the point `at` on a facet's rim. `side` is the facet's axis that leaves the edge, and in which sense."""

    def __init__(
        self, facet: Facet, at: Array, side: tuple[int, int], rooms: tuple[Space, Space], around: Surroundings
    ) -> None:
        self.facet, self.at, self.rooms, self.around = facet, at, rooms, around
        self.axis, self.sign = side
        self.vertical, self.stacked = around.is_vertical(self.axis), around.is_vertical(2)
        self.downward = self.sign < 0 if self.vertical else None
        self._blank = Junction("unresolved", facet.point(*at), facet.axes[self.axis] * self.sign)
        hits = self._across(-0.1)
        spans = span_of(rooms[0], hits, facet.near - 0.01), span_of(rooms[1], hits, facet.far + 0.01)
        self.depths = [span.end - span.start if span else 1 for span in spans]
        gap = facet.near, max(facet.near, facet.far)
        core = core_of(stack_in(crossed(hits, self.stacked), *gap, True if self.stacked else None))
        self.core = (min(one.start for one in core), max(one.end for one in core)) if core else gap
        # Rooms may be drawn to the middle of the wall, or begin inside the slab.
        self.faces = min(gap[0], self.core[0]), max(gap[1], self.core[1])

    def _point(self, beyond: float, depth: float) -> Vector:
        u, v = self.at.tolist()
        return (u, v + self.sign * beyond, depth) if self.axis else (u + self.sign * beyond, v, depth)

    def _across(self, beyond: float) -> list[Hit]:
        return self.around.ray(self._point(beyond, 0), 2)

    def _outward(self, index: int, inset: float) -> list[Hit]:
        inset = min(inset, self.depths[index] / 2)
        depth = self.faces[1] + inset if index else self.faces[0] - inset
        return self.around.ray(self._point(0, depth), self.axis, self.sign)

    def _flank(self, met: list[Met], ends: float, next_room: Hit | None) -> tuple[list[Met], Hit | None]:
        """What stands where a room ends, and the next room if it is right behind that."""
        if (
            next_room
            and next_room.start < ends + (DEEPEST_FLOOR_M if self.vertical else WIDEST_WALL_M) + 0.01
        ):
            return stack_in(met, ends, max(ends, next_room.start), self.downward), next_room
        nearest = min((one.start for one in core_of(met) if one.end > ends - 0.03), default=np.inf)
        if nearest > ends + (DEEPEST_FLOOR_M if self.vertical else IN_LINE_M):
            return [], None
        stack = stack_in(met, ends, max(ends, nearest), self.downward)
        return stack, next_room if next_room and next_room.start < stack[-1].end + IN_LINE_M else None

    def _side(self, index: int, inset: float) -> _Side | None:
        hits = self._outward(index, inset)
        span = span_of(self.rooms[index], hits, -0.05)
        if span is None or span.start > 0:
            return None
        met = [one for one in crossed(hits, self.vertical) if one.end > min(span.start + 0.3, -0.05)]
        others = sorted((hit for hit in hits if isinstance(hit.body, Space)), key=lambda hit: hit.start)
        passed = [span]
        # A wall or slab within the room's own body ends it.
        ends = min([span.end, *(one.start for one in core_of(met) if one.start > -0.3)])
        while True:
            onward = (hit for hit in others if hit.start > passed[-1].start and hit.end > ends + 0.1)
            stack, beyond = self._flank(met, ends, next(onward, None))
            behind = beyond.body if beyond and isinstance(beyond.body, Space) else None
            if core_of(stack):
                return _Side(passed, ends, stack, behind)
            if beyond is None:
                return _Side(passed, ends, [], None)
            holes = (hit for hit in hits if isinstance(hit.body, Void))
            if beyond.start > ends + NO_GAP_M and not any(
                hit.start < beyond.start and hit.end > ends for hit in holes
            ):
                return _Side(passed, ends, [], behind)
            passed.append(beyond)
            ends = beyond.end

    def _goes_on(self, beyond: float, within: float = 0.05) -> bool:
        """Whether a wall or slab carries on in the separating element's plane."""
        met = core_of(crossed(self._across(beyond), self.stacked))
        return any(one.end > self.core[0] - within and one.start < self.core[1] + within for one in met)

    def _beside(self, beyond: float, within: float) -> list[Hit]:
        low, high = self.faces[0] - within, self.faces[1] + within
        return [hit for hit in self._across(beyond) if hit.end > low and hit.start < high]

    def _doubt_of_cross(self, past: float, behind: tuple[Space, ...]) -> str:
        beside = (hit.body for hit in self._beside(past + _STUB_M, 0.6))
        if not any(isinstance(room, Space) and not room.outdoors for room in (*behind, *beside)):
            outside = {None: "a fin or a screen", True: "a foundation", False: "a parapet"}[self.downward]
            outside = "a balcony or a canopy" if self.stacked else outside
            return f"it may be a T, since what goes on has no room beside it and may be {outside}"
        if self._goes_on(past + _STUB_M):
            return ""
        met = (one for index in (0, 1) for one in core_of(crossed(self._outward(index, 0.1), self.vertical)))
        if any(past + 0.2 < one.start < past + _STUB_M for one in met):
            # It is short only because the room beyond the flanks is narrow.
            return ""
        return f"it may be a T, since the separating element goes on for less than {_STUB_M:g} m"

    def _with_two_flanks(self, first: _Side, second: _Side) -> Junction:
        past = max(first.past, second.past)
        junction = replace(self._blank, flanks=(first.stack, second.stack), behind=_behind(first, second))
        if self._goes_on(past + 0.2):
            return replace(junction, shape="cross", doubt=self._doubt_of_cross(past, junction.behind))
        offset = all(self._goes_on(past + beyond, IN_LINE_M / 2) for beyond in (0.2, _STUB_M))
        doubt = "it may be a cross, since the separating element goes on a little out of line"
        return replace(junction, shape="t", doubt=doubt if offset else "")

    def _with_one_flank(self, flanked: _Side, running: _Side, runs: Literal[0, 1]) -> Junction:
        flanks: tuple[list[Met], list[Met]] = (flanked.stack, []) if runs else ([], flanked.stack)
        junction = replace(self._blank, flanks=flanks, runs_on_in=runs, behind=_behind(flanked))
        beyond = min(flanked.past + 0.2, running.ends - 0.05)
        if not self._goes_on(beyond):
            framed = any(isinstance(hit.body, Member) for hit in self._beside(beyond, 0))
            doubt = "it may be staggered, since a column or beam stands at the edge"
            return replace(junction, shape="corner", doubt=doubt if framed else "")
        # Close to the separating element, the room may end sooner than it does farther in.
        close = span_of(self.rooms[runs], self._outward(runs, 0.05), -0.05)
        seen = close.end if close and IN_LINE_M < close.end < running.ends else running.ends
        return replace(junction, shape="staggered", runs_on_m=seen)

    def _from(self, first: _Side, second: _Side) -> Junction:
        near, far = sorted((first, second), key=lambda side: side.ends)
        if not near.stops:
            return replace(self._blank, doubt="both rooms run on past this edge")
        # A room that ends at a lower ceiling, or at a thicker wall, still has its flank in line with the other's.
        if near.stack and far.stack and (far.stops or far.ends < near.past + 0.1):
            return self._with_two_flanks(first, second)
        if near.stack and not far.stops:
            return self._with_one_flank(near, far, 0 if far is first else 1)
        sides = zip(self.rooms, (first, second), strict=True)
        missing = " and ".join(room.title[:50] for room, side in sides if side.stops and not side.stack)
        element = {None: "wall", True: "floor", False: "floor or roof"}[self.downward]
        return replace(
            self._blank,
            flanks=(first.stack if first.stops else [], second.stack if second.stops else []),
            behind=_behind(*(side for side in (first, second) if side.stops and side.stack)),
            doubt=f"the model has no {element} here for {missing}",
        )

    def _farther_on(self, first: _Side, second: _Side) -> Junction | None:
        """Where both rooms run on, as in open plan, the junction is where the separating element meets a flank."""
        distance = min(first.ends, second.ends)
        one, other = (
            next(hit.body for hit in side.rooms if hit.end >= distance - 0.01) for side in (first, second)
        )
        assert isinstance(one, Space) and isinstance(other, Space)
        at = np.array(self._point(distance, 0)[:2])
        facet = replace(self.facet, figure=shapely.LineString([self.at, at]))
        around = facet.surroundings(self.around.scene, REACH_M)
        here, there = (
            Section(facet, place, (self.axis, self.sign), (one, other), around) for place in (self.at, at)
        )
        if not all(here._goes_on(distance * share) for share in (0.23, 0.51, 0.89)):
            return None
        junction = there.junction(farther=False)
        if junction.shape == "unresolved":
            return None
        doubt = f"both rooms run on past this edge, so it was read {distance:.1f} m farther on"
        return replace(junction, point=self._blank.point, doubt=doubt)

    def junction(self, farther: bool = True) -> Junction:
        tried = []
        for inset in _INSETS_M:
            first, second = self._side(0, inset), self._side(1, inset)
            if first and second:
                junction = self._from(first, second)
                if junction.shape != "unresolved":
                    return junction
                tried.append((first, second, junction))
        if not tried:
            return replace(self._blank, doubt="the rooms are too irregular at this edge")
        first, second, junction = tried[0]
        return (
            farther and not first.stops and not second.stops and self._farther_on(first, second)
        ) or junction
