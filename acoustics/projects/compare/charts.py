"""A comparison's Plotly figures. Each column keeps its colour, marker and dash in both."""

import html
from typing import Any

from .comparison import Comparison

_STYLES = (
    ("#4a5966", "circle-open", "solid"),
    ("#0b6285", "diamond", "dash"),
    ("#c2641a", "x-thin-open", "dot"),
    ("#7a5aa6", "square-open", "dashdot"),
)
_NAME_LENGTH = 40


def _trace(index: int, name: str, mode: str, x: list[str], y: list[float | None]) -> dict[str, Any]:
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
    data: list[dict[str, Any]], x_title: str, y_title: str, order: list[str]
) -> dict[str, Any] | None:
    xaxis = {"type": "category", "categoryarray": order, "title": {"text": x_title}}
    layout = {"height": 320, "showlegend": True, "hovermode": "x unified", "xaxis": xaxis}
    return {"data": data, "layout": layout | {"yaxis": {"title": {"text": y_title}}}} if data else None


def paths_figure(comparison: Comparison) -> dict[str, Any] | None:
    keys = [row.label for row in comparison.paths]
    data = [
        _trace(
            index,
            column.name,
            "markers",
            keys,
            [found.value if (found := row.figures[index]) else None for row in comparison.paths],
        )
        for index, column in enumerate(comparison.columns)
        if column.evaluation
    ]
    figure = _figure(data, "Path", "Rating of the path (dB)", keys)
    return figure and figure | {"layout": figure["layout"] | {"scattermode": "group", "scattergap": 0.45}}


def spectra_figure(comparison: Comparison) -> dict[str, Any] | None:
    lines = [
        (index, column, line) for index, column in enumerate(comparison.columns) if (line := column.spectrum)
    ]
    data = [
        _trace(
            index,
            column.name,
            "lines",
            list(map(str, line.values)),
            [round(v, 1) for v in line.values.values()],
        )
        for index, column, line in lines
    ]
    bands = sorted({band for _, _, line in lines for band in line.values})
    names = " or ".join(dict.fromkeys(line.name for _, _, line in lines))
    return _figure(data, "Frequency (Hz)", f"{names} (dB)", list(map(str, bands)))
