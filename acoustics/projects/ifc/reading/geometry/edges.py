"""The junctions at the four edges of the main patch, each from sections at three places."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from .bodies import Space
from .patches import SLIVER_M, Facet, Patch
from .rays import Scene
from .sections import IN_LINE_M, REACH_M, Junction, Section
from .solids import Array, polygons_of, without_slivers
from .stacks import core_of

# J1 to J4: the axis of the facet along which each edge is left, and in which sense.
SIDES = ((1, -1), (0, -1), (1, 1), (0, 1))
_SHARES = (0.5, 0.2, 0.8)
_WORDS = {
    "cross": "a cross",
    "t": "a T",
    "staggered": "staggered",
    "corner": "a corner",
    "unresolved": "unresolved",
}


class _Stretch(NamedTuple):
    facet: Facet
    start: Array
    end: Array
    # As it is seen from the side that it faces.
    length: float


def _stretches(facet: Facet, axis: int, sign: int) -> list[_Stretch]:
    """The parts of the rim that face one way, in order."""
    trimmed = polygons_of(without_slivers(facet.figure, SLIVER_M)) or [facet.figure]
    corners = shapely.get_coordinates(
        shapely.orient_polygons(max(trimmed, key=lambda part: part.area)).exterior
    )
    steps = np.diff(corners, axis=0)
    # Counter-clockwise, the outside is to the right.
    lengths = sign * (steps[:, 1] if axis == 0 else -steps[:, 0])
    squarely = lengths > 0.5 * np.linalg.norm(steps, axis=1)
    stretches = []
    for index in np.flatnonzero(squarely if squarely.any() else lengths > 0):
        start, end = sorted(corners[index : index + 2], key=lambda corner: corner[1 - axis])
        stretches.append(_Stretch(facet, start, end, lengths[index]))
    return sorted(stretches, key=lambda stretch: stretch.start[1 - axis])


def _places(patch: Patch, side: tuple[int, int]) -> list[tuple[Facet, Array]]:
    """The middle of the rim that faces that way, and a place towards each of its ends."""
    axis, sign = side
    facets = patch if axis else [patch[0 if sign < 0 else -1]]
    stretches = [stretch for facet in facets for stretch in _stretches(facet, axis, sign)]
    # The notch that a column makes is no part of the edge.
    shortest = min(IN_LINE_M, max(stretch.length for stretch in stretches) / 2)
    stretches = [stretch for stretch in stretches if stretch.length >= shortest]
    ends = np.cumsum([stretch.length for stretch in stretches])
    places = []
    for share in _SHARES:
        index = int(np.searchsorted(ends, share * ends[-1] - 1e-3))
        facet, start, end, length = stretches[index]
        margin = min(0.5, 0.15 / length)
        along = min(max(1 - (ends[index] - share * ends[-1]) / length, margin), 1 - margin)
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


def junctions_of(patch: Patch, rooms: tuple[Space, Space], scene: Scene) -> list[Junction]:
    around = cache(lambda facet: facet.surroundings(scene, REACH_M))
    return [
        _agreed(
            [Section(facet, at, side, rooms, around(facet)).junction() for facet, at in _places(patch, side)]
        )
        for side in SIDES
    ]
