"""The Plotly figure of a project's margins: a bar for each pair, or for many pairs a count at each margin."""

import html
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from acoustics.projects.building.worst_cases import least_margin
from acoustics.projects.storage.wording import VERDICTS, counted, signed

from .table import Line

_MOST_BARS = 30
# Beyond these, the figures over the bars would run into each other on a laptop.
_MOST_LABELLED, _MOST_LABELLED_TWINS = 24, 10
_NAMES_IN_HOVER = 6
_LABEL_LENGTH = 20
_TWO_ROOMS = re.compile("(.+?) (and|above) (.+)")
_MARKERS: dict[str, dict[str, Any]] = {
    "fail": {"color": "#b3261e"},
    "advice": {"color": "#7d93a5"},
    "marginal": {"color": "#d9a83c", "pattern": {"shape": "/", "fillmode": "overlay", "size": 6}},
    "pass": {"color": "#4f9a72"},
}


def _text(name: str, length: int = 80) -> str:
    """Shortened in the middle, since names tend to differ at their ends."""
    half = length // 2
    return html.escape(name if len(name) <= length else f"{name[: half - 1]}…{name[-half:]}", quote=False)


def _labels(names: Sequence[str]) -> list[str]:
    """Cutting the middle out of a long name of two rooms would take the second room's number with it.

    So it goes by the rooms' numbers if those tell it from the others, and else has a line for each room.
    """
    rooms = [_TWO_ROOMS.fullmatch(name) if len(name) > _LABEL_LENGTH else None for name in names]
    numbers = [found and _by_numbers(*found.groups()) for found in rooms]
    labels = []
    for name, found, short in zip(names, rooms, numbers, strict=True):
        if short and numbers.count(short) == 1:
            labels.append(_text(short, 2 * _LABEL_LENGTH))
        elif found:
            labels.append(f"{_text(found[1], _LABEL_LENGTH)}<br>{found[2]} {_text(found[3], _LABEL_LENGTH)}")
        else:
            labels.append(_text(name, _LABEL_LENGTH))
    return labels


def _by_numbers(first: str, joint: str, second: str) -> str:
    words = [room.partition(" ")[0] for room in (first, second)]
    return f" {joint} ".join(words) if all(re.search(r"\d", word) for word in words) else ""


def _trace(verdict: str, x: Sequence[float], y: list[Any], hover: list[str]) -> dict[str, Any]:
    style = {"type": "bar", "name": VERDICTS[verdict], "marker": _MARKERS[verdict], "hoverinfo": "text"}
    return style | {"x": x, "y": y, "hovertext": hover}


def _impact_of(line: Line) -> dict[str, Any] | None:
    return line.impact if line.impact and line.impact["margin_db"] is not None else None


def _each_pair(lines: list[Line]) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """A pair with impact sound has a second bar, in outline, to the right of its first."""
    impacts = {place: found for place, line in enumerate(lines) if (found := _impact_of(line))}
    width = 0.36 if impacts else 0.6
    labelled = len(lines) <= (_MOST_LABELLED_TWINS if impacts else _MOST_LABELLED)
    style = {
        "textposition": "outside" if labelled else "none",
        "cliponaxis": False,
        "constraintext": "none",
        "width": width,
    }
    traces: list[dict[str, Any]] = []
    for verdict in _MARKERS:
        own = {
            place - 0.2 if place in impacts else place: line
            for place, line in enumerate(lines)
            if line.airborne_verdict == verdict and line.margin_db is not None
        }
        hover = [f"{_text(line.name)}: {line.margin} dB" for line in own.values()]
        trace = _trace(verdict, list(own), [line.margin_db for line in own.values()], hover)
        traces.append(trace | style | {"text": [line.margin for line in own.values()]})
    colours = [_MARKERS[impact["verdict"]]["color"] for impact in impacts.values()]
    hover = [
        f"{_text(lines[place].name)}, impact sound: {impact['margin']} dB. {impact['label']}"
        for place, impact in impacts.items()
    ]
    outlined = _trace(
        "pass", [place + 0.2 for place in impacts], [each["margin_db"] for each in impacts.values()], hover
    )
    marker = {"color": "#fff", "line": {"color": colours, "width": 2}}
    labels = {"name": "Impact sound", "marker": marker, "text": [each["margin"] for each in impacts.values()]}
    traces.append(outlined | style | labels)
    ticks = {
        "tickvals": list(range(len(lines))),
        "autotickangles": [0, -30, -60],
        "ticklabeloverflow": "allow",
        "ticktext": _labels([line.name for line in lines]),
    }
    margins = [0, *(margin for trace in traces for margin in trace["y"])]
    room = max(max(margins) - min(margins), 4) / 4
    return traces, {
        "xaxis": ticks
        | {"range": [-0.6, max(len(lines), 6) - 0.4], "zeroline": False, "tickfont": {"size": 10}},
        "yaxis": {
            "title": {"text": "Margin, dB"},
            "range": [min(margins) - room * (min(margins) < 0), max(margins) + room],
        },
    }


def _names(lines: list[Line]) -> str:
    more = len(lines) - _NAMES_IN_HOVER
    names = [_text(line.name) for line in lines[:_NAMES_IN_HOVER]] + [f"and {more:,} more"] * (more > 0)
    margins = " to ".join(
        dict.fromkeys(signed(pick(least_margin(line) or 0 for line in lines)) for pick in (min, max))
    )
    return "<br>".join([f"<b>{counted(len(lines), 'pair')} at {margins} dB</b>", *names])


def _by_margin(lines: list[Line]) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    groups: dict[str, dict[int, list[Line]]] = {verdict: defaultdict(list) for verdict in _MARKERS}
    for line in lines:
        if line.verdict in groups:
            # Down, so that a pair that fails by a fraction is not counted at 0.
            groups[line.verdict][math.floor(least_margin(line) or 0)].append(line)
    of_two = " (the smaller of airborne and impact)" * any(map(_impact_of, lines))
    traces = [
        _trace(verdict, list(at), list(map(len, at.values())), list(map(_names, at.values())))
        | {"width": 0.8}
        for verdict, at in groups.items()
    ]
    margins = [-2, 2, *(margin for at in groups.values() for margin in at)]
    limit = {"type": "line", "x0": -0.5, "x1": -0.5, "yref": "paper", "y0": 0, "y1": 1}
    return traces, {
        "xaxis": {
            "title": {"text": f"Margin over the requirement{of_two}, dB"},
            "range": [min(margins) - 1, max(margins) + 1],
            "dtick": 1 if max(margins) - min(margins) <= 20 else 5,
            "zeroline": False,
        },
        "yaxis": {"title": {"text": "Room pairs"}},
        "shapes": [limit | {"line": {"width": 1, "dash": "dot"}}],
    }


def margin_chart(lines: Sequence[Line]) -> dict[str, Any] | None:
    judged = [line for line in lines if line.margin_db is not None or _impact_of(line)]
    if not judged:
        return None
    traces, axes = (_each_pair if len(judged) <= _MOST_BARS else _by_margin)(judged)
    layout = {"height": 200, "barmode": "relative", "showlegend": True, "legend": {"traceorder": "normal"}}
    return {"data": [trace for trace in traces if trace["x"]], "layout": layout | axes}
