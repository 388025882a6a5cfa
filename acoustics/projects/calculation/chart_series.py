"""What the charts of a result show. The page's Plotly charts and the PDF's SVG charts take the same series."""

from typing import Literal, NamedTuple

from acoustics.engine.impact.result import ImpactResult, total_level
from acoustics.engine.result import Result
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import combine
from acoustics.engine.working.steps import PathKind

_KINDS: dict[PathKind, str] = {"direct": "Direct", "flanking": "Total flanking", "airborne": "Airborne"}


class Bar(NamedTuple):
    """A path: its single number in dB, and its part of the sound from 0 to 1."""

    key: str
    route: str
    block: str
    rating: float
    share: float


class Line(NamedTuple):
    name: str
    kind: Literal["result", "contour", "direct", "flanking", "airborne"]
    values: dict[int, float]


def path_bars(result: Result | ImpactResult) -> list[Bar]:
    return [
        Bar(path.key, path.label, block.key, result.path_ratings[path.key], result.shares[path.key])
        for block in result.blocks
        for path in block.paths
        if path.key not in result.unrated
    ]


def spectrum_lines(result: Result) -> list[Line]:
    """In dB by band; empty in the simplified method."""
    method, contour = result.method, result.method.contour
    if not method.detailed:
        return []
    lines = [
        Line("ATL" if method.nrc else "R′", "result", by_band(result.spectrum, method.bands_hz)),
        Line(
            f"Contour, {method.standard.rating_name} {result.rating}",
            "contour",
            by_band(contour.shape_db + result.rating, contour.bands_hz),
        ),
    ]
    for kind, name in _KINDS.items():
        if paths := [path.values for path in result.paths if path.kind == kind]:
            lines.append(Line(name, kind, by_band(combine(paths), method.bands_hz)))
    return lines


# An impact path is a level under ISO, where lower is better, and a class under ASTM.
impact_bars = path_bars


def impact_lines(result: ImpactResult) -> list[Line]:
    """In dB by band; empty in the simplified method."""
    if not result.detailed:
        return []
    contour, bands_hz = result.method.contour, result.bands_hz
    fitted = by_band(contour.curve(result.rating), contour.bands_hz)
    lines = [
        Line("L′n", "result", by_band(result.normalized, bands_hz)),
        Line(f"Contour, {result.rating_name} {result.rating}", "contour", fitted),
    ]
    for kind in ("direct", "flanking"):
        if paths := [path for path in result.paths if path.kind == kind]:
            lines.append(Line(_KINDS[kind], kind, by_band(total_level(paths), bands_hz)))
    return lines
