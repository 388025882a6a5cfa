"""Which of the elements that a ray meets make up one wall or floor."""

from typing import NamedTuple

from .bodies import Element, Filling, Space, Void
from .rays import Hit

# A wider cavity, with no room beyond it, ends a stack.
_CAVITY_M = 0.2
# How far within a room's own body a floor finish may lie, and a suspended ceiling may hang.
FINISH_M = 0.3
PLENUM_M = 1.2


class Met(NamedTuple):
    start: float
    end: float
    element: Element


def _crosses(element: Element, length: float, vertical: bool) -> bool:
    """Whether a ray that stays so long in the element goes through it, and not along it."""
    if vertical:
        return not element.upright
    if element.kind == "roof":
        return length <= 3 * element.thickness
    return element.upright and length <= max(element.longest_crossing, 0.5 * (element.kind == "curtain-wall"))


def _is_cut_out(hit: Hit, hits: list[Hit]) -> bool:
    """A lining's opening for a door in the wall behind it does not count."""
    voids = (one for one in hits if isinstance(one.body, Void) and one.body.host is hit.body)
    fillings = (
        one
        for one in hits
        if isinstance(one.body, Filling) and one.body.host and one.body.host.kind != "curtain-wall"
    )
    return any(void.start < hit.start + 0.01 and void.end > hit.end - 0.01 for void in voids) and not any(
        one.start < hit.end + _CAVITY_M and one.end > hit.start - _CAVITY_M for one in fillings
    )


def crossed(hits: list[Hit], vertical: bool) -> list[Met]:
    return [
        Met(hit.start, hit.end, hit.body)
        for hit in hits
        if isinstance(hit.body, Element)
        and _crosses(hit.body, hit.end - hit.start, vertical)
        and not _is_cut_out(hit, hits)
    ]


def span_of(room: Space, hits: list[Hit], at: float) -> Hit | None:
    """The stretch of the room that is nearest to a place on the ray."""
    own = (hit for hit in hits if hit.body is room)
    return min(own, key=lambda hit: max(hit.start - at, at - hit.end), default=None)


def stack_in(met: list[Met], start: float, end: float, downward: bool | None) -> list[Met]:
    """What lies between two places, and what lines it on either side. `downward` is None for a level ray."""
    start, end = sorted((start, end))
    stack = [one for one in met if one.end > start - 0.03 and one.start < end + 0.03]
    if downward is not None:
        # Rooms are often drawn from slab to slab, through their floor finish and their ceiling.
        for one in met:
            before, after = start - one.end, one.start - end
            above, below = (before, after) if downward else (after, before)
            lies_on = 0 < above < FINISH_M and one.element.kind != "ceiling"
            hangs = 0 < below < (PLENUM_M if one.element.kind == "ceiling" else 0)
            if one not in stack and (lies_on or hangs):
                stack.append(one)
    if not stack:
        return []
    first, last = min(one.start for one in stack), max(one.end for one in stack)
    for one in met:
        if one.end > last and one.start < last + _CAVITY_M:
            stack.append(one)
            last = one.end
    for one in reversed(met):
        if one.start < first and one.end > first - _CAVITY_M:
            stack.append(one)
            first = one.start
    return _once_each([one for one in met if one in stack])


def _once_each(stack: list[Met]) -> list[Met]:
    """An element with a cavity is met twice, and one that was drawn twice over is there only once."""
    kept: list[Met] = []
    for one in stack:
        for index, other in enumerate(kept):
            shared = min(one.end, other.end) - max(one.start, other.start)
            twin = one.element.type_name == other.element.type_name and shared > 0.9 * (one.end - one.start)
            if twin or one.element is other.element:
                kept[index] = Met(min(one.start, other.start), max(one.end, other.end), other.element)
                break
        else:
            kept.append(one)
    return kept


def core_of(stack: list[Met]) -> list[Met]:
    return [one for one in stack if not one.element.covering]
