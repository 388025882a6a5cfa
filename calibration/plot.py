"""Estimated against known ratings, as SVG."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from .trials import Trial, rms

_SIDE, _LEFT, _TOP, _ACROSS, _DOWN = 300, 56, 34, 380, 384
_INK, _GRID, _BLUE, _ORANGE = "#17232e", "#dde3e8", "#0b6285", "#c2570c"
_BAND_DB = 4


def _text(x: float, y: float, words: object, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}>{escape(str(words))}</text>'


def _dot(x: float, y: float, count: int = 1) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{2 * count**0.3:.1f}" fill="{_BLUE}" fill-opacity="0.6"/>'


def _cross(x: float, y: float) -> str:
    return f'<path d="M{x - 3:.1f} {y - 3:.1f}l6 6m0 -6l-6 6" stroke="{_ORANGE}" stroke-width="1.5"/>'


def _panel(held: Trial, other: Trial | None) -> str:
    trials = [held, other] if other else [held]
    values = [value for trial in trials for value in (*trial.known, *trial.estimated)]
    low, high = int(min(values) - 1) // 10 * 10, int(max(values)) // 10 * 10 + 10
    scale = _SIDE / (high - low)

    def at(known: float, estimated: float) -> tuple[float, float]:
        return (known - low) * scale, _SIDE - (estimated - low) * scale

    band = _BAND_DB * scale
    rest = _SIDE - band
    parts = [
        f'<path d="M0 {_SIDE}V{rest:.1f}L{rest:.1f} 0H{_SIDE}V{band:.1f}L{band:.1f} {_SIDE}z" fill="#eef4f7"/>'
    ]
    for tick in range(low, high + 1, 10):
        x, y = at(tick, tick)
        parts.append(f'<path d="M{x:.1f} 0V{_SIDE}M0 {y:.1f}H{_SIDE}" stroke="{_GRID}"/>')
        parts += [_text(x, _SIDE + 16, tick), _text(-7, y + 4, tick, "end")]
    parts.append(f'<path d="M0 {_SIDE}L{_SIDE} 0" stroke="{_INK}" stroke-width="0.7"/>')
    parts += [_dot(*at(*point), count) for point, count in Counter(zip(*held[2:4], strict=True)).items()]
    parts += [_dot(12, 14, 2), _text(22, 18, f"kept out of the fit: rms {rms(held.errors):.1f}", "start")]
    if other:
        parts += [_cross(*at(*point)) for point in zip(other.known, other.estimated, strict=True)]
        parts += [_cross(12, 32), _text(22, 36, f"other sources: rms {rms(other.errors):.1f}", "start")]
    parts += [
        _text(0, -12, held.name, "start", ' font-weight="600" font-size="14"'),
        _text(_SIDE / 2, _SIDE + 34, "Known"),
        _text(-_SIDE / 2, -34, "Estimated", more=' transform="rotate(-90)"'),
    ]
    return "\n".join(parts)


def scatter(panels: Sequence[tuple[Trial, Trial | None]]) -> str:
    """A panel for each model, with its rows that were held out and those from other sources."""
    width, height = 2 * _ACROSS, (len(panels) + 1) // 2 * _DOWN + 28
    placed = (
        f'<g transform="translate({_LEFT + number % 2 * _ACROSS} {_TOP + number // 2 * _DOWN})">{_panel(*panel)}</g>'
        for number, panel in enumerate(panels)
    )
    note = (
        f"The band is ±{_BAND_DB} points. A larger dot holds more rows. Some other sources give Rw, not STC."
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="Inter, sans-serif" font-size="12" fill="{_INK}">\n'
        "<title>Estimated against known ratings</title>\n"
        f'<rect width="{width}" height="{height}" fill="#fff"/>\n{"".join(placed)}\n'
        f"{_text(_LEFT, height - 12, note, 'start')}\n</svg>\n"
    )
