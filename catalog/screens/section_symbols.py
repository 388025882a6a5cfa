"""How each layer looks in a section, in a draughtsman's symbols, which tell materials apart without colour.

A layer is drawn lying: x runs along it, and y through the build-up. Sizes are in pixels.
"""

from collections.abc import Callable
from dataclasses import dataclass

from acoustics.engine.build_ups.layers import Layer

INK = "#33424f"
_HATCH, _WOOD, _STEEL = "#6f7d89", "#e2c79b", "#b2d3e2"
_FILLS = {
    **dict.fromkeys(("OSB", "PLY", "CLT", "LAM"), _WOOD),
    **dict.fromkeys(("CON", "HCON", "BLK", "LWC"), "#cfd5da"),
    **dict.fromkeys(("GCON", "SCR", "CS", "AAC"), "#e9e7e0"),
    **dict.fromkeys(("UDLY", "FOAM", "RES"), "#cfe3ec"),
    **dict.fromkeys(("CAR", "VIN"), "#8fa1b0"),
    "BRK": "#ecd0c2",
}
_LUMBER_MM, _STAGGERED_STUD_MM, _USUAL_SPACING_MM = 38, 89, 406
_SOLID_BLOCK_KG_M3 = 1800


@dataclass(frozen=True)
class Band:
    """Where a layer lies in the drawing. `scale` is pixels to the millimetre."""

    layer: Layer
    top: float
    height: float
    length: float
    scale: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def fill(self) -> str:
        return _FILLS.get(self.layer.material, "#f1f3f5")

    def positions(self, spacing_mm: float) -> list[float]:
        """Centres of repeated parts, set symmetrically along the drawing, and clear of its ends."""
        step = max(spacing_mm * self.scale, 12)
        count = int((self.length - min(step, 66 * self.scale)) // step) + 1
        return [(self.length - step * (count - 1)) / 2 + step * number for number in range(count)]

    @property
    def members(self) -> list[float]:
        """Staggered studs have the stated spacing on each face."""
        spacing_mm = self.layer.spacing_mm or _USUAL_SPACING_MM
        return self.positions(spacing_mm / 2 if self.layer.material == "SWS" else spacing_mm)


def rect(x: float, y: float, width: float, height: float, fill: str, more: str = "") -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}"{more}/>'


def path(steps: str, stroke: str = INK, width: float = 0.8, fill: str = "none") -> str:
    return f'<path d="{steps}" fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>' if steps else ""


def hatching(top: float, height: float, length: float, step: int, colour: str = _HATCH) -> str:
    """Lines at 45°, cut off at the ends."""
    lines = []
    for start in range(step - int(height // step + 1) * step, int(length), step):
        low, high = max(0, -start), min(height, length - start)
        if high > low:
            lines.append(f"M{start + low:.1f} {top + height - low:.1f}l{high - low:.1f} {low - high:.1f}")
    return path("".join(lines), colour, 0.5)


def _scattered(band: Band, mark: str, along: int, across: int, width: float = 1.1) -> str:
    rows = max(1, int(band.height // across))
    marks = (
        f"M{x + (row * 7 + x * 5) % (along - 4):.0f} "
        f"{band.top + band.height * (row + 0.3 + x % 5 / 10) / rows:.1f}{mark}"
        for row in range(rows)
        for x in range(3, int(band.length) - along + 2, along)
    )
    return path("".join(marks), _HATCH, width)


def _sheets(band: Band) -> str:
    each = band.height / band.layer.count
    return "".join(
        rect(0, band.top + each * n, band.length, each, band.fill) for n in range(band.layer.count)
    )


def _concrete(band: Band) -> str:
    stones = _scattered(band, "l2 -3l2 3z", 41, 24, 0.5) if band.height > 14 else ""
    return _sheets(band) + _scattered(band, "h1.2", 17, 10) + stones


def _screed(band: Band) -> str:
    return _sheets(band) + (_scattered(band, "h0.9", 11, 6, 0.9) if band.height > 3 else "")


def _hollowcore(band: Band) -> str:
    height = band.height
    width = min(height * 0.66, 160 * band.scale)
    corner = f' rx="{width / 2:.1f}"'
    return _sheets(band) + "".join(
        rect(x - width / 2, band.top + height * 0.16, width, height * 0.68, "#fff", corner)
        for x in band.positions(width * 1.36 / band.scale)
        if width / 2 < x < band.length - width / 2
    )


def _block(band: Band) -> str:
    """Two cores to a block of 400 mm, unless it is too dense to have any."""
    if (band.layer.density_kg_m3 or 0) >= _SOLID_BLOCK_KG_M3:
        return _masonry(band)
    step, middle, shapes = max(200 * band.scale, 12), band.length / 2, _sheets(band)
    reach = int(middle // step) + 1
    for number in range(-reach, reach):
        left, right = (
            max(middle + step * (number + 0.14), 0),
            min(middle + step * (number + 0.86), band.length),
        )
        if right - left > 2:
            shapes += rect(left, band.top + band.height * 0.19, right - left, band.height * 0.62, "#fff")
        if number % 2 and 0 < middle + step * number < band.length:
            shapes += path(f"M{middle + step * number:.1f} {band.top:.1f}v{band.height:.1f}")
    return shapes


def _masonry(band: Band) -> str:
    material = band.layer.material
    courses = band.positions(75 if material == "BRK" else 250)
    joints = "".join(f"M{x:.1f} {band.top:.1f}v{band.height:.1f}" for x in courses)
    step = {"AAC": 13, "LWC": 10}.get(material, 7)
    return _sheets(band) + hatching(band.top, band.height, band.length, step) + path(joints, width=0.6)


def _cross_laminated(band: Band) -> str:
    """An odd number of plies of about 35 mm, of which every other shows the ends of its boards."""
    plies = band.layer.count * min(max(2 * round((band.layer.thickness_mm / 35 - 1) / 2) + 1, 3), 9)
    each = band.height / plies
    glue = "".join(f"M0 {band.top + each * n:.1f}H{band.length:.1f}" for n in range(1, plies))
    ends = "".join(
        f"M{x:.1f} {band.top + each * n:.1f}v{each:.1f}"
        for n in range(1, plies, 2)
        for x in band.positions(89)
    )
    return _sheets(band) + path(glue + ends, width=0.5)


def _resilient(band: Band) -> str:
    teeth = int(band.length // min(max(band.height, 5), 20))
    half = band.length / max(teeth, 1) / 2
    tooth = f"l{half:.2f} {-band.height:.1f}l{half:.2f} {band.height:.1f}"
    return _sheets(band) + path(f"M0 {band.bottom:.1f}{tooth * teeth}", "#0b6285", 0.6)


def _timber(x: float, top: float, width: float, height: float) -> str:
    """A member that is cut through, with its cross."""
    left = x - width / 2
    cross = f"M{left:.1f} {top:.1f}l{width:.1f} {height:.1f}m{-width:.1f} 0l{width:.1f} {-height:.1f}"
    return rect(left, top, width, height, _WOOD) + path(cross, width=0.5)


def _lumber(band: Band) -> str:
    return "".join(_timber(x, band.top, _LUMBER_MM * band.scale, band.height) for x in band.members)


def _staggered_studs(band: Band) -> str:
    depth = min(_STAGGERED_STUD_MM * band.scale, band.height * 0.9)
    return "".join(
        _timber(x, band.bottom - depth if number % 2 else band.top, _LUMBER_MM * band.scale, depth)
        for number, x in enumerate(band.members)
    )


def _flanged(band: Band) -> str:
    """An I-joist's web is cut through; a truss's is seen beyond the cut."""
    truss = band.layer.material == "WT"
    flange = min(_LUMBER_MM * band.scale, band.height / 3)
    width, web = 64 * band.scale, max((_LUMBER_MM if truss else 10) * band.scale, 2)
    seen = ' stroke-width="0.5" stroke-dasharray="3 1.5"' if truss else ""
    return "".join(
        rect(x - web / 2, band.top, web, band.height, "#f6ecda" if truss else _WOOD, seen)
        + _timber(x, band.top, width, flange)
        + _timber(x, band.bottom - flange, width, flange)
        for x in band.members
    )


def _steel_section(band: Band) -> str:
    flange, lip = 41 * band.scale, min(12 * band.scale, band.height / 3)
    profile = f"v{-lip:.1f}h{-flange:.1f}v{band.height - 2:.1f}h{flange:.1f}v{-lip:.1f}"
    starts = (f"M{x + flange / 2:.1f} {band.top + 1 + lip:.1f}" for x in band.members)
    return path("".join(start + profile for start in starts), width=1.8)


def _z_bars(band: Band) -> str:
    flange = 28 * band.scale
    profile = f"h{flange:.1f}v{band.height - 2:.1f}h{flange:.1f}"
    return path("".join(f"M{x - flange:.1f} {band.top + 1:.1f}{profile}" for x in band.members), width=1.8)


def _channel(band: Band) -> str:
    """Channels run across the framing, so the section shows one from its side. A resilient one has slots."""
    middle, slot = band.top + band.height / 2, 56 * band.scale
    if band.layer.material != "RC":
        return rect(0, band.top, band.length, band.height, "#aab4bd", ' stroke-width="0.4"')
    slots = "".join(f"M{x - slot / 2:.1f} {middle:.1f}h{slot:.1f}" for x in band.positions(100))
    return rect(0, band.top, band.length, band.height, _STEEL, ' stroke="none"') + path(slots, "#0b6285", 1.2)


def _fibre(band: Band) -> str:
    ground = rect(0, band.top, band.length, band.height, "#fbf3d5", ' stroke="none"')
    if band.layer.material.startswith("CF"):
        return ground + _scattered(band, "q1.5 -2.5 3 0", 9, 7, 0.5)
    loops = max(1, int(band.length // min(14, max(band.height * 0.6, 5))))
    step = band.length / (loops + 0.14)
    bend, wide, back = min(step * 0.42, band.height / 2), step * 0.64, step * 0.14
    rise = max(band.height - 1.5 * bend - 1, 0)
    turns = (
        f"l{-back:.2f} {-way * rise:.1f}c0 {-way * bend:.1f} {wide:.2f} {-way * bend:.1f} {wide:.2f} 0"
        for way in (1, -1)
    )
    start = f"M{back:.2f} {band.top + (band.height + rise) / 2:.1f}"
    return ground + path(start + "".join(turns) * loops, "#a8862a", 0.6)


def deck(band: Band, poured: Band | None) -> str:
    ribs = max(1, int(band.length // 30))
    step = band.length / ribs
    rib = f"h{step * 0.3:.2f}l{step * 0.2:.2f} {band.height:.1f}h{step * 0.3:.2f}l{step * 0.2:.2f} {-band.height:.1f}"
    profile = f"M0 {band.top:.1f}" + rib * ribs
    return (path(f"{profile}v-1H0z", "none", fill=poured.fill) if poured else "") + path(profile, width=1.2)


_SYMBOLS: dict[str, Callable[[Band], str]] = {
    "CON": _concrete,
    **dict.fromkeys(("GCON", "SCR", "PLA"), _screed),
    "HCON": _hollowcore,
    "BLK": _block,
    **dict.fromkeys(("CS", "BRK", "AAC", "LWC"), _masonry),
    "CLT": _cross_laminated,
    "RES": _resilient,
    **dict.fromkeys(("WS", "WJ", "WFUR"), _lumber),
    "SWS": _staggered_studs,
    **dict.fromkeys(("WI", "WT"), _flanged),
    **dict.fromkeys(("SS", "SJ"), _steel_section),
    "ZB": _z_bars,
    **dict.fromkeys(("RC", "FC"), _channel),
    **dict.fromkeys(("GFB", "MFB", "CFL", "CFS"), _fibre),
    "AIR": lambda band: "",
}


def symbol(band: Band) -> str:
    """A material without a symbol of its own is drawn as plain sheets."""
    return _SYMBOLS.get(band.layer.material, _sheets)(band)
