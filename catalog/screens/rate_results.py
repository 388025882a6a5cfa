"""What "Rate a spectrum" shows of each spectrum: its ratings, its chart, and the arithmetic of the fit."""

from collections.abc import Iterable
from typing import Any

from acoustics.engine.spectra.decibels import figure, round_half_up
from acoustics.engine.spectra.impact_ratings import IIC, ImpactContour, ImpactRatings
from acoustics.engine.spectra.ratings import STC, Contour, Ratings, whole

from ..reading import NamedSpectrum
from ..reading.spectra.impact_rating import RatedImpact
from ..reading.spectra.rating import Rated
from .spectrum_charts import LEVEL_AXIS, aligned, fitted_curve, signed, spectrum_figure

Result = dict[str, Any]


def _fit(spectrum: NamedSpectrum, name: str, contour: Contour, rating: float) -> Result:
    """The contour's value and the shortfall in each band, of values rounded as its standard asks."""
    digits = 0 if contour.steps_per_db == 1 else 1
    sign = -1 if isinstance(contour, ImpactContour) else 1
    levels = fitted_curve(contour, rating)
    short = {
        band: max(0.0, sign * (level - float(round_half_up(spectrum.values[band], digits))))
        for band, level in levels.items()
    }
    return {
        "name": f"{name} {figure(rating)}",
        "shortfall": "Deficiency" if contour in (STC, IIC) else "Unfavourable deviation",
        "cells": {
            band: (figure(level), f"{short[band]:.{digits}f}" if short[band] > 0.01 else "")
            for band, level in levels.items()
        },
        "total": f"{sum(short.values()):.{digits}f}",
        "limit": contour.total_limit_db,
        "band_limit": whole(contour.single_limit_db),
    }


def _details(
    rated: Rated | RatedImpact,
    axis_title: str,
    fitted: Ratings | ImpactRatings | None,
    contours: Iterable[tuple[Contour, float | None]],
) -> Result:
    spectrum = rated.spectrum
    fits = [
        _fit(spectrum, name, contour, rating)
        for name, (contour, rating) in zip(rated.names, contours, strict=True)
        if fitted and rating is not None
    ]
    bands = [
        {
            "band": band,
            "value": ("≥ " if band in spectrum.lower_bound_hz else "")
            + aligned(value, spectrum.values.values()),
            "fits": [fit["cells"].get(band, ("", "")) for fit in fits],
        }
        for band, value in spectrum.values.items()
    ]
    chart = spectrum_figure(
        {"As read": spectrum.values},
        axis_title,
        fitted=fitted,
        rating_names=rated.names,
        octave=spectrum.octave,
        lower_bound_hz=spectrum.lower_bound_hz,
    )
    return {"fits": fits, "bands": bands, "figure": chart}


def _airborne(rated: Rated, detailed: bool) -> Result:
    ratings, shown = rated.ratings, signed if rated.lining else figure

    def text(rating: float | None, contour: Contour) -> str:
        return "" if rating is None else ("≥ " if rated.is_lower_bound(contour) else "") + shown(rating)

    known = ratings.c is not None and ratings.ctr is not None
    result = {
        "rated": rated,
        "is_rated": rated.is_insulation,
        "by_astm": text(ratings.stc, STC),
        "by_iso": text(ratings.rw, rated.rw_contour),
        "term_names": "ΔC; ΔCtr" if rated.lining else "C; Ctr",
        "terms": f"({figure(ratings.c or 0)}; {figure(ratings.ctr or 0)})" if known else "",
        "others": {
            f"C; Ctr for {name} Hz": f"{figure(c)}; {figure(ctr)}"
            for name, (c, ctr) in ratings.enlarged.items()
        },
        "cautions": rated.cautions,
    }
    if not (detailed and rated.is_insulation):
        return result
    axis_title, fitted = ("Improvement (dB)", None) if rated.lining else (LEVEL_AXIS, ratings)
    return result | _details(rated, axis_title, fitted, ((STC, ratings.stc), (rated.rw_contour, ratings.rw)))


def _impact(rated: RatedImpact, detailed: bool) -> Result:
    level, covering = rated.level, rated.covering
    if rated.is_covering:
        by_astm, by_iso, term = covering.delta_iic, covering.delta_lw, covering.ci_delta
    else:
        by_astm, by_iso, term = level.iic, level.ln_w, level.ci
    others = {
        "CI,50-2500": level.ci_50_2500,
        "Ln,eq,0,w, if this is a bare heavy floor": level.ln_eq_w,
        "ΔLlin": covering.delta_llin,
    }
    result = {
        "rated": rated,
        "is_rated": True,
        "by_astm": "" if by_astm is None else figure(by_astm),
        "by_iso": "" if by_iso is None else figure(by_iso),
        "term_names": "CI,Δ" if rated.is_covering else "CI",
        "terms": "" if term is None else f"({figure(term)})",
        "others": {name: figure(value) for name, value in others.items() if value is not None},
        "cautions": [*rated.cautions, *rated.spectrum.notes],
        "is_covering": rated.is_covering,
    }
    if not detailed:
        return result
    contours = ((IIC, level.iic), (rated.iso_contour, level.ln_w))
    return result | _details(rated, f"{rated.quantity.symbol} (dB)", level, contours)


def result_of(spectrum: NamedSpectrum, *, lining: bool, chart_id: str) -> Result:
    """Without a `chart_id` it has neither chart nor bands."""
    if impact := RatedImpact.of(spectrum):
        return _impact(impact, bool(chart_id)) | {"chart_id": chart_id}
    return _airborne(Rated.of(spectrum, lining=lining), bool(chart_id)) | {"chart_id": chart_id}
