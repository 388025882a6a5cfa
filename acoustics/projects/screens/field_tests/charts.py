"""The Plotly figures of measured against predicted."""

import html
from typing import Any

from acoustics.projects.calculation.field_tests import FieldResult
from acoustics.projects.calculation.field_tests.accuracy import Accuracy, Point
from acoustics.projects.calculation.field_tests.wording import comparison_text
from catalog.screens.spectrum_charts import Figure, spectrum_figure

_ACCENT, _MUTED, _PREDICTED = "#0b6285", "#566573", "#c2641a"
_AROUND_DB = 3


def _limit_marker(lower_is_better: bool) -> str:
    return "triangle-down" if lower_is_better else "triangle-up"


def spectrum_chart(test: FieldResult) -> Figure:
    rating, limited = test.main_rating, test.measurement.limited_hz
    quantity, measured = rating.quantity, test.spectrum
    predicted = {
        band: value
        for band, value in test.predicted_spectrum.items()
        if min(measured) <= band <= max(measured)
    }
    lines = {
        "Measured": (measured, {"marker": {"size": 6, "color": _ACCENT}}),
        "Predicted": (
            predicted,
            {"mode": "lines", "line": {"color": _PREDICTED, "dash": "dash", "width": 2}},
        ),
        f"Contour, {quantity.rating_name} {rating.value}": (
            rating.curve,
            {"mode": "lines", "line": {"color": _MUTED, "dash": "dot", "width": 1.5}},
        ),
        "At the limit of measurement": (
            {band: measured[band] for band in limited},
            {
                "mode": "markers",
                "marker": {"size": 12, "color": _ACCENT, "symbol": _limit_marker(quantity.impact)},
            },
        ),
    }
    spectra = {
        name: {band: round(value, 1) for band, value in values.items()}
        for name, (values, _) in lines.items()
        if values
    }
    figure = spectrum_figure(spectra, f"{quantity.symbol} (dB)", height=300)
    for trace in figure["data"]:
        trace.update(lines[trace["name"]][1])
    return figure


def _hover(point: Point) -> str:
    text = comparison_text(point.beside)
    name = html.escape(point.test.pair.name, quote=False)
    figures = f"Measured {text.measured}, predicted {text.predicted}: {text.better_by} dB"
    return f"{name}, test {point.test.number}<br>{figures}"


def _markers(name: str, points: list[Point], symbol: str) -> dict[str, Any]:
    # Ratings are whole numbers, so tests fall on each other.
    together: dict[tuple[int, int], list[Point]] = {}
    for point in points:
        together.setdefault((point.beside.predicted, point.beside.measured), []).append(point)
    return {
        "name": name,
        "mode": "markers+text",
        "x": [x for x, _ in together],
        "y": [y for _, y in together],
        "text": [f" ×{len(group)}" if len(group) > 1 else "" for group in together.values()],
        "textposition": "middle right",
        "hovertext": ["<br>".join(map(_hover, group[:5])) for group in together.values()],
        "hoverinfo": "text",
        "marker": {"size": 10, "color": _ACCENT, "symbol": symbol},
    }


def accuracy_chart(accuracy: Accuracy) -> Figure:
    """Each test at its prediction and its measurement."""
    lower_is_better = accuracy.points[0].beside.quantity.lower_is_better
    values = [value for point in accuracy.points for value in (point.beside.measured, point.beside.predicted)]
    ends = [min(values) - _AROUND_DB, max(values) + _AROUND_DB]

    def diagonal(name: str, offset: float, colour: str, dash: str) -> dict[str, Any]:
        line = {"color": colour, "dash": dash, "width": 1.5}
        y = [end + offset for end in ends]
        return {"name": name, "mode": "lines", "x": ends, "y": y, "line": line, "hoverinfo": "skip"}

    data = [diagonal("As predicted", 0, _MUTED, "solid")]
    if accuracy.mean_db is not None and accuracy.spread_db is not None:
        data.append(diagonal("Mean", accuracy.mean_db * (-1 if lower_is_better else 1), _PREDICTED, "dash"))
    for name, firm, symbol in (
        ("Test", True, "circle"),
        ("Bound", False, f"{_limit_marker(lower_is_better)}-open"),
    ):
        if points := [point for point in accuracy.points if point.beside.firm == firm]:
            data.append(_markers(name, points, symbol))
    better = {"text": "Better than predicted", "showarrow": False, "xref": "paper", "yref": "paper"}
    better |= {"x": 0.98 if lower_is_better else 0.02, "y": 0.02 if lower_is_better else 0.98}
    axis = {"range": ends, "dtick": 2 if ends[1] - ends[0] <= 20 else 5, "zeroline": False}
    layout = {
        "height": 340,
        "showlegend": True,
        "annotations": [better | {"font": {"size": 11, "color": _MUTED}}],
        "xaxis": axis | {"title": {"text": f"Predicted {accuracy.name} (dB)"}},
        "yaxis": axis | {"title": {"text": f"Measured {accuracy.name} (dB)"}},
    }
    return {"data": data, "layout": layout}
