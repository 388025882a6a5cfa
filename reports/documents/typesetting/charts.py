"""The worksheet's charts as SVG. Dashes and labels tell the series apart, so that they read in grey."""

import math
from collections.abc import Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from acoustics.engine.spectra.bands import OCTAVES_HZ
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation.chart_series import Bar, Line

WIDTH = 400
MOST_BARS = 16
# A level such as 88.9, and a gap.
_LABEL_WIDTH_EM = 2.8
_INK, _MUTED, _GRID = "#17232e", "#566573", "#dde3e8"
_BAR_FILLS = {"D": "#3f7cb0", "A": "#8795a1"}
_FLANKING_FILL = "#e3c55a"
_STROKES = {
    "result": ("#17693f", 2, ""),
    "contour": (_INK, 0.7, ""),
    "direct": ("#2f6ca3", 1.2, "5 2.5"),
    "flanking": ("#9a7410", 1.2, "1.5 2"),
    "airborne": (_MUTED, 1.2, "7 2 1.5 2"),
}


def _text(x: float, y: float, words: str, anchor: str = "middle", fill: str = _MUTED) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{fill}">{escape(words)}</text>'


def _path(steps: str, colour: str, width: float = 0.6, dash: str = "") -> str:
    dashes = f' stroke-dasharray="{dash}"' if dash else ""
    return f'<path d="{steps}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>'


def _svg(name: str, height: int, shapes: list[str], font_size: float = 10) -> SafeString:
    return mark_safe(
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(name)}" '
        f'width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}">'
        f'<g font-family="Inter, sans-serif" font-size="{font_size:.3g}">{"".join(shapes)}</g></svg>'
    )


def percent(share: float) -> str:
    return "<1" if share < 0.005 else figure(share * 100, 0)


def paths_chart(bars: Sequence[Bar], rated_in: str = "dB") -> SafeString:
    """Each path's share of the sound, over its name and single number. Of many, the strongest are drawn."""
    strongest = sorted(bars, key=lambda bar: -bar.share)[:MOST_BARS]
    left, top, base = 18 if rated_in == "dB" else 28, 13, 84
    step = (WIDTH - left) / max(len(strongest), 8)
    shapes = [_text(0, base - 3, "%", "start"), _text(0, base + 22, rated_in, "start")]
    for number, bar in enumerate(bar for bar in bars if bar in strongest):
        x, height = left + step * (number + 0.5), (base - top) * bar.share / strongest[0].share
        fill = _BAR_FILLS.get(bar.block, _FLANKING_FILL)
        shapes += [
            f'<rect x="{x - step * 0.32:.1f}" y="{base - height:.1f}" width="{step * 0.64:.1f}" '
            f'height="{height:.1f}" fill="{fill}" stroke="{_MUTED}" stroke-width="0.4"/>',
            _text(x, base - height - 3, percent(bar.share), fill=_INK),
            _text(x, base + 11, bar.key, fill=_INK),
            _text(x, base + 22, figure(bar.rating, 1)),
        ]
    shapes.append(_path(f"M{left} {base}H{WIDTH}", _MUTED))
    return _svg("Share of the sound by path", base + 25, shapes, min(10, step / _LABEL_WIDTH_EM))


def spectrum_chart(lines: Sequence[Line], quantity: str = "Sound insulation") -> SafeString:
    strokes = [_STROKES[line.kind] for line in lines]
    return _lines_chart(f"{quantity} by frequency, with the fitted contour", lines, strokes)


def spectra_chart(spectra: Sequence[tuple[str, Line]], quantity: str = "Sound insulation") -> SafeString:
    """Of up to four designs, each with a short name."""
    lines = [line._replace(name=name) for name, line in spectra]
    strokes = [stroke for kind, stroke in _STROKES.items() if kind != "contour"]
    return _lines_chart(f"{quantity} by frequency of each design", lines, strokes[: len(lines)])


def _lines_chart(name: str, lines: Sequence[Line], strokes: Sequence[tuple[str, float, str]]) -> SafeString:
    bands = sorted({band for line in lines for band in line.values})
    levels = [level for line in lines for level in line.values.values()]
    tick = 10 if max(levels) - min(levels) < 90 else 20
    low, high = tick * math.floor(min(levels) / tick), tick * (math.floor(max(levels) / tick) + 1)
    left, right, top, base = 24, WIDTH - 14, 18, 180

    def x(band: int) -> float:
        return left + (right - left) * bands.index(band) / (len(bands) - 1)

    def y(level: float) -> float:
        return base - (base - top) * (level - low) / (high - low)

    shapes = [_text(left - 4, 8, "dB", "end"), _text(WIDTH, base + 24, "Hz", "end")]
    for level in range(low, high + 1, tick):
        shapes += [
            _path(f"M{left} {y(level):.1f}H{right}", _GRID),
            _text(left - 4, y(level) + 3, figure(level, 0), "end"),
        ]
    for band in (band for band in bands if band in OCTAVES_HZ):
        shapes += [_path(f"M{x(band):.1f} {top}V{base}", _GRID), _text(x(band), base + 13, str(band))]
    legend = 0.0
    for line, stroke in zip(lines, strokes, strict=True):
        points = "L".join(f"{x(band):.1f} {y(level):.1f}" for band, level in line.values.items())
        shapes += [
            _path(f"M{points}M{legend:.1f} {base + 31}h16", *stroke),
            _text(legend + 19, base + 34.5, line.name, "start", _INK),
        ]
        legend += 27 + 5.4 * len(line.name)
    return _svg(name, base + 38, shapes)
