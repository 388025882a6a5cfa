"""The verdicts on a storey's plan, for screen and paper. A glyph and a kind of line repeat each colour."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import product
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from ..schema.plans import PlanMark, PlanSpec, Point
from .storey import INK, Box, Storey, Window, steps, text, within


class _Look(NamedTuple):
    """`glyph` is a path about its own middle, so that it needs no font."""

    colour: str
    tint: str
    width: float
    dashes: str
    glyph: str


# Worst first.
_LOOKS = {
    "fail": _Look("#b3261e", "#f0b4ae", 6, "none", "M-2.5 -2.5l5 5m0 -5l-5 5"),
    "unknown": _Look(
        "#4a5966", "#e4e9ee", 3, "2 2", "M-2 -1.7c0 -2.4 4 -2.4 4 0c0 1.4 -2 1.3 -2 2.7m0 1.3v1.4"
    ),
    "unchecked": _Look("#4a5966", "#f4f6f8", 2, "2 3", "M-3 0h6"),
    "advice": _Look("#0b6285", "#d3e7f0", 3.5, "9 2 2 2", "M0 -3.7v1.5m0 1.2v4.5"),
    "marginal": _Look("#855400", "#fbe7a6", 4, "7 3", "M0 -3.5v4.5m0 1.2v1.5"),
    "pass": _Look("#17693f", "#dff1e5", 3, "none", "M-3 0.2l2.1 2.2l3.9 -4.8"),
}
TONES = tuple(_LOOKS)
_BADGE_HEIGHT, _GLYPH_WIDTH, _DIGIT_WIDTH, _GAP = 15, 12, 6.4, 3
# The nearest first: in fine steps, then in coarse ones.
_NUDGES = sorted(
    {*product(range(-48, 49, 6), repeat=2), *product(range(-320, 321, 16), repeat=2)},
    key=lambda nudge: (math.hypot(*nudge), nudge),
)


class Drawn(NamedTuple):
    """`tones` are those of the verdicts shown, airborne first. `title` says them in words."""

    mark: PlanMark
    number: int
    tones: tuple[str, ...]
    title: str
    link: str = ""

    @property
    def tone(self) -> str:
        return min(self.tones, key=TONES.index)


def _badge_width(number: int | None, tones: Sequence[str]) -> float:
    return (_DIGIT_WIDTH * len(str(number)) + 5 if number else 0) + _GLYPH_WIDTH * len(tones)


def _rect(box: Box, style: str) -> str:
    return f'<rect x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}" height="{box.height:.1f}" {style}/>'


def _badge(centre: Point, number: int | None, tones: Sequence[str]) -> str:
    """Only a failure is white on dark, so that it stands out in grey too."""
    box = Box.at(centre, _badge_width(number, tones), _BADGE_HEIGHT)
    first, shapes = box.right - _GLYPH_WIDTH * len(tones), _rect(box, 'fill="#fff"')
    for index, tone in enumerate(tones):
        look, x = _LOOKS[tone], first + _GLYPH_WIDTH * (index + 0.5)
        ground, ink = (look.colour, "#fff") if tone == "fail" else (look.tint, look.colour)
        shapes += _rect(Box.at((x, centre[1]), _GLYPH_WIDTH, _BADGE_HEIGHT), f'fill="{ground}"')
        shapes += (
            f'<path transform="translate({x:.1f} {centre[1]:.1f})" d="{look.glyph}" fill="none" '
            f'stroke="{ink}" stroke-width="1.6"/>'
        )
    if number:
        shapes += text(((box.left + first) / 2, centre[1]), str(number), 10, INK, ' font-weight="600"')
    worst = _LOOKS[min(tones, key=TONES.index)]
    return shapes + _rect(box, f'rx="1.5" fill="none" stroke="{worst.colour}"')


def _wall(lines: Sequence[Sequence[Point]], look: _Look) -> str:
    """On white, so that the gaps of a broken line show against the wall."""
    line = f'<path d="{steps(lines)}" fill="none" stroke-width="{look.width}"'
    return f'{line} stroke="#fff"/>{line} stroke="{look.colour}" stroke-dasharray="{look.dashes}"/>'


def _floor(rings: Sequence[Sequence[Point]], look: _Look) -> str:
    return (
        f'<path d="{steps(rings, "z")}" fill="{look.tint}" fill-rule="evenodd" stroke="{look.colour}" '
        f'stroke-width="{look.width * 0.4:.1f}" stroke-dasharray="{look.dashes}"/>'
    )


def _spots_on(storey: Storey, mark: PlanMark) -> Iterator[Point]:
    """Where a badge needs no line to its wall or floor, the best first."""
    x, y = storey.place(mark.at)
    if rings := storey.runs(mark.outline):
        # Below the middle, which leaves that to the room's name.
        for across, down in ((0, 14), *_NUDGES[:80]):
            clearance = 18 if (across, down) == (0, 14) else 8
            if all(within((x + across, y + down + edge), rings) for edge in (-8, clearance)):
                yield x + across, y + down
    yield x, y
    for (x0, y0), (x1, y1) in sorted(storey.runs(mark.lines), key=lambda line: -math.dist(*line)):
        yield from ((x0 + (x1 - x0) * part, y0 + (y1 - y0) * part) for part in (0.5, 0.35, 0.65, 0.2, 0.8))


def _place_badges(storey: Storey, marks: Sequence[Drawn]) -> tuple[dict[int, Point], str]:
    """By number, the middle of each; and the lines to those that had to stand aside."""

    def settle(drawn: Drawn, spots: Iterator[Point]) -> Point | None:
        size = (_badge_width(drawn.number, drawn.tones) + _GAP, _BADGE_HEIGHT + _GAP)
        if spot := next((spot for spot in spots if storey.is_free(Box.at(spot, *size))), None):
            storey.take(Box.at(spot, *size))
        return spot

    def extent(drawn: Drawn) -> float:
        box = Box.around(
            [drawn.mark.at, *(p for run in (*drawn.mark.lines, *drawn.mark.outline) for p in run)]
        )
        return box.width + box.height

    # The smallest have the least choice.
    found = {
        drawn.number: settle(drawn, _spots_on(storey, drawn.mark)) for drawn in sorted(marks, key=extent)
    }
    centres, leaders = {}, ""
    for drawn in marks:
        x, y = storey.place(drawn.mark.at)
        centre = found[drawn.number]
        if centre is None:
            centre = settle(drawn, ((x + across, y + down) for across, down in _NUDGES)) or (x, y)
            leaders += f'<path d="{steps([[(x, y), centre]])}" stroke="{INK}" stroke-width="0.7"/>'
            leaders += f'<circle cx="{x:.1f}" cy="{y:.1f}" r="1.6" fill="{INK}"/>'
        centres[drawn.number] = centre
    return centres, leaders


def _shape(storey: Storey, drawn: Drawn) -> str:
    """A pointer may take it for its badge; the keyboard and a screen reader meet only that."""
    look, lines = _LOOKS[drawn.tone], storey.runs(drawn.mark.lines)
    shape = _wall(lines, look) if lines else _floor(storey.runs(drawn.mark.outline), look)
    if not drawn.link:
        return shape
    reach = f'<path class="reach" d="{steps(lines)}" fill="none" stroke="transparent" stroke-width="16"/>'
    return (
        f'<a href="{escape(drawn.link)}" data-mark="{drawn.number}" tabindex="-1" aria-hidden="true">'
        f"<title>{escape(drawn.title)}</title>{reach * bool(lines)}{shape}</a>"
    )


def _named_badge(centre: Point, drawn: Drawn) -> str:
    halo = Box.at(centre, _badge_width(drawn.number, drawn.tones) + 8, _BADGE_HEIGHT + 9)
    shapes = _rect(halo, 'class="halo" rx="4" fill="none" pointer-events="all"')
    shapes = f"<title>{escape(drawn.title)}</title>{shapes}{_badge(centre, drawn.number, drawn.tones)}"
    named = f'class="badge" data-mark="{drawn.number}" aria-label="{escape(drawn.title)}"'
    return (
        f'<a href="{escape(drawn.link)}" {named}>{shapes}</a>'
        if drawn.link
        else f'<g role="img" {named}>{shapes}</g>'
    )


def plan_svg(
    plan: PlanSpec, marks: Sequence[Drawn], window: Window, width: float, units: str, name: str
) -> SafeString:
    """Give it the walls or the floors, in the order of their numbers: both together would hide each other."""
    storey = Storey(plan, window, width)
    centres, leaders = _place_badges(storey, marks)
    storey.keep_clear(ring for drawn in marks for ring in storey.runs(drawn.mark.outline))
    worst_last = sorted(marks, key=lambda drawn: -TONES.index(drawn.tone))
    floors = any(drawn.mark.orientation == "vertical" for drawn in marks)
    return storey.svg(
        name,
        units,
        storey.tinted_rooms(by_dwelling=not floors),
        storey.walls(),
        *(_shape(storey, drawn) for drawn in worst_last),
        leaders,
        storey.labels(),
        *(_named_badge(centres[drawn.number], drawn) for drawn in marks),
        role="group",
    )


def legend_svg(tone: str, *, floor: bool) -> SafeString:
    look = _LOOKS[tone]
    sample = (
        _floor([[(2, 3), (26, 3), (26, 14), (2, 14)]], look)
        if floor
        else _wall([[(1, 8.5), (27, 8.5)]], look)
    )
    return mark_safe(
        '<svg xmlns="http://www.w3.org/2000/svg" aria-hidden="true" width="44" height="17" viewBox="0 0 44 17">'
        f"{sample}{_badge((37, 8.5), None, [tone])}</svg>"
    )
