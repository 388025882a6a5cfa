"""A storey's rooms, which static/js/dwellings.js tints and tags with their dwelling or use."""

from collections.abc import Container, Sequence
from html import escape

from django.utils.safestring import SafeString

from ..schema.plans import PlanRoom, PlanSpec, Point
from .storey import INK, MUTED, Storey, Window, crossings, steps, text, text_width

_LINE, _LETTER, _SIZE = 11.5, 6.2, 9.5


def _clear_span(point: Point, rings: Sequence[Sequence[Point]]) -> float:
    """How wide a line of text may be that has its middle here."""
    return 2 * min((abs(x - point[0]) for x in crossings(point[1], rings)), default=0)


def _cut(words: str, width: float) -> str:
    if text_width(words) <= width:
        return words
    kept = words[: int(width / 3)]
    while kept and text_width(f"{kept}…") > width:
        kept = kept[:-1]
    return f"{kept}…" if len(kept) > 2 else ""


def _room(storey: Storey, room: PlanRoom, rings: list[list[Point]], *, new: bool) -> str:
    x, y = storey.place(room.label_at)
    wide, high = (
        _clear_span((x, y), rings),
        _clear_span((y, x), [[(b, a) for a, b in ring] for ring in rings]),
    )
    names = list(dict.fromkeys(filter(None, (room.name, room.long_name))))
    upright = high > 1.5 * wide and wide < max(map(text_width, ("Corridor", *names)))
    wide, high = (high, wide) if upright else (wide, high)
    lines = list(filter(None, (_cut(name, wide - 2) for name in names)))[: max(int(high / _LINE) - 1, 0)]
    top = y - _LINE * len(lines) / 2
    words = text(
        (x, top),
        "",
        _SIZE,
        INK,
        f' class="tag" font-weight="600" data-letters="{max(int(wide / _LETTER), 2)}"',
    )
    words += "".join(text((x, top + _LINE * at), line) for at, line in enumerate(lines, 1))
    turned = f' transform="rotate(-90 {x:.1f} {y:.1f})"' * upright
    edge = (
        f'stroke="{INK}" stroke-width="2" stroke-dasharray="5 3"'
        if new
        else f'stroke="{MUTED}" stroke-width="0.5"'
    )
    return (
        f'<g class="room" data-room="{escape(room.id)}"><title></title>'
        f'<path d="{steps(rings, "z")}" fill="#fff" fill-rule="evenodd" {edge}/><g{turned}>{words}</g></g>'
    )


def dwellings_svg(
    plan: PlanSpec, window: Window, width: float, units: str, new: Container[str]
) -> SafeString:
    """A room that is `new` has a broken outline."""
    storey = Storey(plan, window, width)
    rooms = (_room(storey, room, rings, new=room.id in new) for room, rings in storey.rooms)
    return storey.svg(f"The rooms of {plan.name}", units, storey.walls(), *rooms, role="group")
