"""A spectrum's ratings in words, and its Plotly figure with the fitted contours."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.spectra.decibels import figure, fixed
from acoustics.engine.spectra.impact_ratings import IIC, LN_W, LN_W_OCTAVES, ImpactContour, ImpactRatings
from acoustics.engine.spectra.ratings import RW, RW_OCTAVES, STC, Contour, Ratings

Figure = dict[str, Any]
LEVEL_AXIS = "TL or R (dB)"
_COLOURS = ("#0b6285", "#7a5aa6", "#3f8a5f")
_CONTOUR_LINES = (
    {"color": "#c2641a", "dash": "dash", "width": 1.5},
    {"color": "#566573", "dash": "dot", "width": 1.5},
)


def signed(value: float) -> str:
    return ("+" if value > 0 else "") + figure(value, 1)


def aligned(value: float, among: Iterable[float]) -> str:
    """With as many decimals as the longest of a spectrum's values has, up to three."""
    return fixed(value, max(len(figure(each, 3).partition(".")[2]) for each in among))


def rating_texts(ratings: Ratings, *, change: bool = False) -> dict[str, str]:
    """{"STC": "55", "Rw (C; Ctr)": "56 (−1; −5) dB"}, without those that are unknown."""
    delta = "Δ" if change else ""
    shown = signed if change else lambda value: figure(value, 1)
    texts = {} if ratings.stc is None else {f"{delta}STC": shown(ratings.stc)}
    if ratings.rw is None:
        return texts
    if change or ratings.c is None or ratings.ctr is None:
        return texts | {f"{delta}Rw": f"{shown(ratings.rw)} dB"}
    return texts | {"Rw (C; Ctr)": f"{shown(ratings.rw)} ({figure(ratings.c)}; {figure(ratings.ctr)}) dB"}


def band_label(band: int) -> str:
    return f"{band / 1000:g}k" if band >= 1000 else str(band)


def _line(name: str, values: Mapping[int, float], **style: Any) -> Figure:
    """Bands stand at their numbers, which spaces them evenly."""
    return {
        "name": name,
        "x": [THIRDS_HZ.index(band) for band in values],
        "y": list(values.values()),
        "text": [f"{band} Hz" for band in values],
        "hovertemplate": "%{text}: %{y}",
        **style,
    }


def fitted_curve(contour: Contour, rating: float) -> dict[int, float]:
    levels = contour.curve(rating) if isinstance(contour, ImpactContour) else contour.shape_db + rating
    return dict(zip(contour.bands_hz, levels.tolist(), strict=True))


def _contours(ratings: Ratings | ImpactRatings, octave: bool, names: tuple[str, str] | None) -> list[Figure]:
    fitted: tuple[tuple[Contour, float | None], ...]
    if isinstance(ratings, ImpactRatings):
        fitted = ((IIC, ratings.iic), (LN_W_OCTAVES if octave else LN_W, ratings.ln_w))
    else:
        fitted = ((STC, ratings.stc), (RW_OCTAVES if octave else RW, ratings.rw))
    return [
        _line(
            f"{names[number] if names else contour.name} {figure(rating)} contour",
            fitted_curve(contour, rating),
            mode="lines",
            line=_CONTOUR_LINES[number],
        )
        for number, (contour, rating) in enumerate(fitted)
        if rating is not None
    ]


def spectrum_figure(
    spectra: Mapping[str, Mapping[int, float]],
    axis_title: str,
    *,
    fitted: Ratings | ImpactRatings | None = None,
    rating_names: tuple[str, str] | None = None,
    octave: bool = False,
    interpolated_hz: Collection[int] = (),
    lower_bound_hz: Collection[int] = (),
    height: int = 320,
) -> Figure:
    """The marks apply to the first spectrum: a ring where interpolated, a triangle for a lower bound."""
    marks = dict.fromkeys(interpolated_hz, "circle-open") | dict.fromkeys(lower_bound_hz, "triangle-up")
    lines = [
        _line(
            name,
            values,
            mode="lines+markers",
            line={"color": _COLOURS[number % len(_COLOURS)], "width": 2},
            marker={
                "size": 7,
                "symbol": [marks.get(band, "circle") if not number else "square" for band in values],
            },
        )
        for number, (name, values) in enumerate(spectra.items())
    ]
    lines += _contours(fitted, octave, rating_names) if fitted else []
    ticks = range(1, len(THIRDS_HZ), 3)
    x_axis = {
        "title": {"text": "Frequency (Hz)"},
        "tickvals": list(ticks),
        "ticktext": [band_label(THIRDS_HZ[tick]) for tick in ticks],
        "zeroline": False,
    }
    y_axis = {"title": {"text": axis_title}}
    layout = {"height": height, "showlegend": len(lines) > 1, "xaxis": x_axis, "yaxis": y_axis}
    return {"data": lines, "layout": layout}
