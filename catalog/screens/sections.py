"""A section through an assembly or lining, drawn to scale from its layers.

Plain SVG with presentation attributes, without styles or patterns, so that WeasyPrint prints it alike.
The markup holds none of a record's own text, so it is safe to insert as it is.
"""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Literal, NamedTuple

from acoustics.engine.build_ups.layers import Layer, layers_of

from .section_symbols import INK, Band, deck, hatching, path, rect, symbol

Base = Literal["", "first", "last"]
WIDTH = 300
_MARGIN = 10
_LINE_HEIGHT = 16
_LETTER_WIDTH = 6.5
_BASE_DEPTH = 16
_LEADER = "#8795a1"
_CAVITY = ("frame", "channel", "air", "fill")


class Frame(NamedTuple):
    """In pixels: how much of the element is shown, the most depth that it may take, and a millimetre."""

    length: float
    depth: float
    scale: float


def _usual_frame(layers: Sequence[Layer], *, upright: bool, labels: bool) -> Frame:
    if not upright:
        return Frame(WIDTH, 170, 1.5 if sum(each.count * each.thickness_mm for each in layers) < 60 else 0.5)
    if not labels:
        return Frame(170, WIDTH, 0.5)
    return Frame(max(250, _LINE_HEIGHT * (len(layers) + 1)), 220, 0.5)


def _lay_out(layers: Sequence[Layer], frame: Frame) -> list[Band]:
    """Fibre lies in the cavity that it stands beside, and adds no depth. Without one, it takes its own."""
    runs = [list(run) for _, run in groupby(layers, lambda layer: layer.role in _CAVITY)]
    solid = [[layer for layer in run if layer.role != "fill"] or run for run in runs]
    total_mm = sum(layer.count * layer.thickness_mm for run in solid for layer in run)
    scale = min(frame.scale, frame.depth / total_mm)
    bands: list[Band] = []
    top = 0.0
    for run, deep in zip(runs, solid, strict=True):
        placed, start = [], top
        for layer in run:
            height = max(layer.thickness_mm * scale, 2) * layer.count
            placed.append(Band(layer, top, height, frame.length, scale))
            top += height if layer in deep else 0
        bands += placed if deep == run else _with_fibre_inside(placed, start, top)
    return bands


def _with_fibre_inside(cavity: Sequence[Band], start: float, end: float) -> list[Band]:
    """In the layer before it, unless only the one after it is a frame."""
    groups = [list(group) for _, group in groupby(cavity, lambda band: band.layer.role == "fill")]
    placed = []
    for number, group in enumerate(groups):
        if group[0].layer.role != "fill":
            placed += group
            continue
        wanted = sum(band.height for band in group)
        depth = min(wanted, end - start)
        before = groups[number - 1][-1].layer.role if number else ""
        after = groups[number + 1][0].layer.role if groups[number + 1 :] else ""
        backward = before == "frame" or (before and after != "frame")
        top = min(max(group[0].top - (depth if backward else 0), start), end - depth)
        for band in group:
            placed.append(Band(band.layer, top, band.height * depth / wanted, band.length, band.scale))
            top = placed[-1].bottom
    return placed


def _shapes(bands: Sequence[Band]) -> str:
    """Fibre lies behind channels, and those behind all else."""
    drawn = []
    for number, band in enumerate(bands):
        poured = bands[number - 1] if number and bands[number - 1].layer.role == "slab" else None
        shape = deck(band, poured) if band.layer.role == "deck" else symbol(band)
        drawn.append(({"fill": 0, "channel": 1}.get(band.layer.role, 2), number, shape))
    return "".join(shape for *_, shape in sorted(drawn))


def _hint_of_base(top: float, length: float) -> str:
    ground = rect(0, top, length, _BASE_DEPTH, "#eef1f3", ' stroke="none"')
    return ground + hatching(top, _BASE_DEPTH, length, 6, "#a9b4be")


def _text(x: float, y: float, band: Band) -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}">{escape(band.layer.label)}</text>'


def _labels_of_floor(bands: Sequence[Band]) -> tuple[str, float]:
    """Beside their layers, pushed down where they would touch. Also gives the depth that they reach."""
    shapes, y = "", -float(_LINE_HEIGHT)
    for band in bands:
        anchor = band.top + band.height * {"frame": 0.25, "air": 0.25, "fill": 0.6}.get(band.layer.role, 0.5)
        y = max(anchor, y + _LINE_HEIGHT)
        shapes += path(f"M{band.length + 3} {anchor:.1f}h6L{band.length + 22} {y:.1f}h5", _LEADER, 0.7)
        shapes += _text(band.length + 32, y, band)
    return shapes, y


def _labels_of_wall(bands: Sequence[Band], right: float) -> str:
    """One below the other, from the first face, each with a line that ends in a dot on its layer."""
    length = bands[0].length
    step = min(length / len(bands), 1.5 * _LINE_HEIGHT)
    shapes = ""
    for number, band in enumerate(bands):
        x, y = band.top + band.height / 2, length / 2 + step * (number - (len(bands) - 1) / 2)
        spaced = band.layer.role == "frame" or band.layer.material in ("ZB", "WFUR")
        dot = min((abs(member - y), member) for member in band.members)[1] if spaced else y
        shapes += path(f"M{x:.1f} {dot:.1f}V{y:.1f}H{right + 20:.1f}", INK, 0.5)
        shapes += f'<circle cx="{x:.1f}" cy="{dot:.1f}" r="1.6"/>' + _text(right + 26, y, band)
    return shapes


def layers_svg(
    layers: Sequence[Layer],
    *,
    upright: bool = False,
    base: Base = "",
    labels: bool = True,
    frame: Frame | None = None,
) -> str:
    """The first layer is at the top or, if `upright`, on the left. `base` is the side that a lining is fixed to.

    Without labels, an upright drawing stands in the middle of the frame's depth, so that all are one size.
    """
    if not layers:
        return ""
    frame = frame or _usual_frame(layers, upright=upright, labels=labels)
    bands = _lay_out(layers, frame._replace(depth=frame.depth - (_BASE_DEPTH if base else 0)))
    near, far = 0.0, max(band.bottom for band in bands)
    shapes = _hint_of_base(-_BASE_DEPTH if base == "first" else far, frame.length) if base else ""
    shapes += _shapes(bands)
    near, far = near - _BASE_DEPTH * (base == "first"), far + _BASE_DEPTH * (base == "last")
    words, margin = "", _MARGIN if labels else 1
    beside = 52 + _LETTER_WIDTH * max(len(layer.label) for layer in layers) if labels else 0
    box: tuple[float, float, float, float]
    if upright:
        words = _labels_of_wall(bands, far) if labels else ""
        across = far - near if labels else max(frame.depth, far - near)
        box = ((near + far - across) / 2 - 1, -margin, across + 2 + beside, frame.length + 2 * margin)
    else:
        words, reach = _labels_of_floor(bands) if labels else ("", 0)
        box = (-1, near - margin, frame.length + 2 + beside, max(far, reach) - near + 2 * margin)
    x, y, width, height = map(round, box)
    name = escape("Section: " + "; ".join(layer.label for layer in layers))
    turned = ' transform="matrix(0 1 1 0 0 0)"' if upright else ""
    pen = 0.8 if frame.scale > 0.3 else 0.5
    lettering = words and f'<g font-family="Inter, sans-serif" font-size="12" fill="#17232e">{words}</g>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="section" role="img" aria-label="{name}" '
        f'width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">'
        f'<g stroke="{INK}" stroke-width="{pen}" stroke-linejoin="round"{turned}>{shapes}</g>{lettering}</svg>'
    )


def lining_svg(
    layers: Sequence[Layer], position: str, *, labels: bool = True, frame: Frame | None = None
) -> str:
    """`layers` run from the base outward. It lies on a floor, hangs under a "ceiling", or else stands on a wall."""
    if position == "floor":
        return layers_svg(layers[::-1], base="last", labels=labels, frame=frame)
    return layers_svg(layers, upright=position != "ceiling", base="first", labels=labels, frame=frame)


def record_layers(record: object) -> list[Layer]:
    """In the order of its short code. Empty if they are not known."""
    if short_code := getattr(record, "short_code", ""):
        return layers_of(short_code)
    material = {"concrete": "CON", "hollowcore": "HCON"}.get(getattr(record, "surface", ""))
    thickness_mm = getattr(record, "thickness_mm", None)
    solid = getattr(record, "structure", "") == "heavy"
    return [Layer(material, thickness_mm)] if solid and material and thickness_mm else []


def section_svg(record: object, *, labels: bool = True, used_as: str = "", frame: Frame | None = None) -> str:
    """A wall upright, a floor lying with its top up. Empty for a record whose layers are not known.

    `used_as` is "wall", "floor" or "ceiling", in place of what the record says.
    """
    layers = record_layers(record)
    if not hasattr(record, "position"):
        upright = (used_as or getattr(record, "kind", "")) == "wall"
        return layers_svg(layers, upright=upright, labels=labels, frame=frame)
    position = used_as or record.position
    if getattr(record, "build_up", ""):
        return lining_svg(layers, position, labels=labels, frame=frame)
    # A tested floor covering is written from the top down. Of other linings, the order is not known.
    base: Base = "last" if position == "floor" else ""
    return layers_svg(layers, upright=position == "wall", base=base, labels=labels, frame=frame)
