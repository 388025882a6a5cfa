"""A comparison's Plotly figures. Each column keeps its colour, marker and dash in both."""

import html
from collections.abc import Sequence
from typing import Any

from acoustics.engine.spectra.bands import OCTAVES_HZ
from acoustics.projects.calculation.comparison import Comparison

_STYLES = (
    ("#4a5966", "circle-open", "solid"),
    ("#0b6285", "diamond", "dash"),
    ("#c2641a", "x-thin-open", "dot"),
    ("#7a5aa6", "square-open", "dashdot"),
)
_NAME_LENGTH = 40


def _trace(index: int, name: str, mode: str, x: list[str], y: Sequence[float | None]) -> dict[str, Any]:
    colour, symbol, dash = _STYLES[index % len(_STYLES)]
    short = name if len(name) <= _NAME_LENGTH else f"{name[: _NAME_LENGTH - 1]}…"
    return {
        "type": "scatter",
        "mode": mode,
        "name": html.escape(short, quote=False),
        "x": x,
        "y": y,
        "line": {"color": colour, "dash": dash, "width": 2},
        "marker": {
            "color": colour,
            "symbol": symbol,
            "size": 11 if index == 0 else 8,
            "line": {"width": 2, "color": colour},
        },
    }


def _figure(
    data: list[dict[str, Any]], xaxis: dict[str, Any], y_title: str, **layout: Any
) -> dict[str, Any] | None:
    if not data:
        return None
    # Left to itself, Plotly starts grouped markers at zero, where no difference shows.
    values = [value for trace in data for value in trace["y"] if value is not None]
    yaxis = {"title": {"text": y_title}, "range": [min(values) - 3, max(values) + 3]}
    layout |= {"height": 320, "showlegend": True, "hovermode": "x unified"}
    return {"data": data, "layout": layout | {"xaxis": xaxis | {"type": "category"}, "yaxis": yaxis}}


def paths_figure(comparison: Comparison, *, impact: bool = False) -> dict[str, Any] | None:
    rows = comparison.impact_paths if impact else comparison.paths
    keys, data = [row.label for row in rows], []
    for index, column in enumerate(comparison.columns):
        if any(row.figures[index] for row in rows):
            values = [found.value if (found := row.figures[index]) else None for row in rows]
            data.append(_trace(index, column.name, "markers", keys, values))
    xaxis = {"title": {"text": "Path"}, "categoryarray": keys}
    return _figure(data, xaxis, "Rating of the path (dB)", scattermode="group", scattergap=0.35)


def spectra_figure(comparison: Comparison, *, impact: bool = False) -> dict[str, Any] | None:
    data, lines = [], [column.impact_spectrum if impact else column.spectrum for column in comparison.columns]
    for index, (column, line) in enumerate(zip(comparison.columns, lines, strict=True)):
        if line:
            values = [round(value, 1) for value in line.values.values()]
            data.append(_trace(index, column.name, "lines", list(map(str, line.values)), values))
    bands = sorted({band for line in lines if line for band in line.values})
    xaxis = {
        "title": {"text": "Frequency (Hz)"},
        "categoryarray": list(map(str, bands)),
        "tickvals": [str(band) for band in bands if band in OCTAVES_HZ],
    }
    names = " or ".join(dict.fromkeys(line.name for line in lines if line))
    return _figure(data, xaxis, f"{names} (dB)")
