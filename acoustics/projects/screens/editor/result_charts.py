"""The result panel's charts, as Plotly figures."""

from collections.abc import Mapping

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.spectra.decibels import fixed
from acoustics.projects.calculation.chart_series import Bar, Line
from acoustics.projects.drawings.rooms import percent
from catalog.screens.spectrum_charts import Figure, band_label

_BAR_HEIGHT = 17
_STRONG, _SOFT = "#0b6285", "#8fbdd1"
_LINES = {
    "result": {"color": _STRONG, "width": 2.5},
    "contour": {"color": "#c2641a", "width": 1.5, "dash": "dash"},
    "direct": {"color": "#566573", "width": 1.2},
    "flanking": {"color": "#4a9fc4", "width": 1.5, "dash": "dot"},
    "airborne": {"color": "#7a5aa6", "width": 1.2, "dash": "dashdot"},
}


def paths_figure(bars: list[Bar], nouns: Mapping[str, str], decimals: int) -> Figure:
    """`nouns` name the bars' blocks."""
    most = max(bar.share for bar in bars)
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": [f"{nouns[bar.block]}  <b>{bar.key}</b>" for bar in bars],
        "x": [round(100 * bar.share, 2) for bar in bars],
        "text": [f"{percent(bar.share)} · {fixed(bar.rating, decimals)} dB" for bar in bars],
        "textposition": "outside",
        "textfont": {"size": 11},
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "marker": {"color": [_STRONG if bar.share == most else _SOFT for bar in bars]},
    }
    layout = {
        "height": _BAR_HEIGHT * len(bars) + 8,
        "margin": {"l": 8, "r": 92, "t": 4, "b": 4},
        "xaxis": {"visible": False, "range": [0, 101 * most]},
        "yaxis": {"type": "category", "autorange": "reversed", "dtick": 1},
    }
    return {"data": [trace], "layout": layout}


def spectra_figure(lines: list[Line]) -> Figure | None:
    traces = [
        {
            "name": line.name,
            "x": [THIRDS_HZ.index(band) for band in line.values],
            "y": [round(value, 1) for value in line.values.values()],
            "text": [f"{band} Hz" for band in line.values],
            "hovertemplate": "%{text}: %{y} dB",
            "mode": "lines",
            "line": _LINES[line.kind],
        }
        for line in lines
    ]
    ticks = range(1, len(THIRDS_HZ), 3)
    x_axis = {
        "title": {"text": "Frequency (Hz)"},
        "tickvals": list(ticks),
        "ticktext": [band_label(THIRDS_HZ[tick]) for tick in ticks],
        "zeroline": False,
    }
    layout = {"height": 270, "xaxis": x_axis, "yaxis": {"title": {"text": "dB"}, "dtick": 10}}
    return {"data": traces, "layout": layout} if traces else None
