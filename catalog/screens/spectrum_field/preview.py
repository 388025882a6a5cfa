"""The chart and ratings beside a spectrum field, and the view that renews them as the user types."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum, name_bands, only_octave_centres
from acoustics.engine.spectra.impact_ratings import (
    IIC,
    LN_W,
    LN_W_OCTAVES,
    ImpactRatings,
    rate_covering,
    rate_impact,
)
from acoustics.engine.spectra.lining_ratings import rate_lining
from acoustics.engine.spectra.ratings import RW, RW_OCTAVES, STC, Contour, Ratings, rate_spectrum
from catalog.reading import ReadError
from catalog.reading.spectra.rating import unmeasured_zeros
from catalog.records.impact import covering_texts, level_texts

from ..reading_grid import grid_html, posted_corrections
from ..spectrum_charts import rating_texts, spectrum_figure
from .cells import KINDS, Bands, Cells

# For each kind that is rated: its ratings' names by ASTM and by ISO, and their contours in one-third octaves.
_RATED: dict[str, tuple[tuple[str, Contour], ...]] = {
    "level": (("STC", STC), ("Rw", RW)),
    "improvement": (("ΔSTC", STC), ("ΔRw", RW)),
    "impact": (("IIC", IIC), ("Ln,w", LN_W)),
    "flanking-impact": (("Ln,f,w", LN_W),),
    "covering": (("ΔLw", IIC),),  # which, like IIC, has no contour in octaves
}
_IN_OCTAVES: dict[Contour, Contour] = {RW: RW_OCTAVES, LN_W: LN_W_OCTAVES}


def _lacking(bands: Bands, kind: str, octave: bool) -> list[str]:
    """Why a rating is not shown, or is in doubt."""
    if not bands or kind not in _RATED:
        return []
    if octave and not only_octave_centres(bands):
        return ["The bands are set to octaves, but there are values at one-third octaves."]
    if not octave and len(bands) > 2 and only_octave_centres(bands):
        return ["There are values at octave centres only. If this is octave data, set the bands to octaves."]
    reasons = []
    for name, in_thirds in _RATED[kind]:
        contour = _IN_OCTAVES.get(in_thirds) if octave else in_thirds
        if contour is None:
            reasons.append(f"Octave data has no {name}.")
        elif len(missing := [band for band in contour.bands_hz if band not in bands]) > 4:
            reasons.append(f"{name} needs {contour.bands_hz[0]} to {contour.bands_hz[-1]} Hz.")
        elif missing:
            reasons.append(f"{name} needs {name_bands(missing)}.")
    if zeros := unmeasured_zeros(bands, lining=kind in ("improvement", "covering"))[1]:
        reasons.append(f"{zeros} If so, clear such cells.")
    return reasons


def _rated(spectrum: Spectrum, kind: str) -> tuple[dict[str, str], Ratings | ImpactRatings | None]:
    """The ratings in words, and those whose contours the chart draws."""
    match kind:
        case "level":
            ratings = rate_spectrum(spectrum)
            return rating_texts(ratings), ratings
        case "improvement":
            return rating_texts(rate_lining(spectrum), change=True), None
        case "impact":
            levels = rate_impact(spectrum)
            return level_texts(levels), levels
        case "flanking-impact":
            return level_texts(replace(rate_impact(spectrum), iic=None), "Ln,f,w"), None
        case "covering":
            return covering_texts(rate_covering(spectrum)), None
    return {}, None


def preview_html(cells: Cells, kind: str, field_id: str) -> str:
    bands, errors = cells.read(kind)
    can_be_rated = bands and not errors and (not cells.octave or only_octave_centres(bands))
    ratings, fitted = _rated(Spectrum.of(bands, octave=cells.octave), kind) if can_be_rated else ({}, None)
    chart = bands and spectrum_figure(
        {"Values": bands},
        KINDS[kind].axis_title,
        fitted=fitted,
        octave=cells.octave,
        lower_bound_hz=bands.lower_bound_hz,
        height=220,
    )
    context = {
        "ratings": ratings,
        "hints": [f"{band} Hz: {error}" for band, error in errors.items()][:3]
        or _lacking(bands, kind, cells.octave),
        "chart": chart,
        "chart_id": f"{field_id}-chart",
    }
    return render_to_string("catalog/spectrum_preview.html", context)


@require_POST
def spectrum_preview(request: HttpRequest) -> HttpResponse:
    """Takes the cells by band, and perhaps a paste. Stores nothing."""
    sent = request.POST
    kind = sent.get("kind", "")
    if kind not in KINDS:
        return HttpResponseBadRequest("There is no such kind of spectrum.")
    texts = {band: sent.get(str(band), "") for band in THIRDS_HZ}
    cells = Cells(texts, sent.get("pasted", ""), sent.get("octave") == "true")
    notes: tuple[str, ...] = ()
    field_id, pasted, grid = sent.get("id", "spectrum"), cells.pasted, ""
    if cells.pasted:
        first_band = {str(band): band for band in THIRDS_HZ}.get(sent.get("first_band", ""))
        try:
            cells, reading = cells.with_paste(kind, first_band, posted_corrections(sent, pasted))
        except ReadError as error:
            return JsonResponse({"error": str(error), "grid": grid_html(error, pasted, f"{field_id}-grid")})
        # What this field's own kind of quantity is needs no remark.
        notes = (*reading.only().notes, *reading.notes)
        grid = grid_html(reading, pasted, f"{field_id}-grid")
    return JsonResponse(
        {
            "cells": cells.texts,
            "octave": cells.octave,
            "notes": notes,
            "invalid": list(cells.read(kind)[1]),
            "preview": preview_html(cells, kind, field_id),
            "grid": grid,
        }
    )
