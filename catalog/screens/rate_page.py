"""The "Rate a spectrum" page. Nothing is stored."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from acoustics.engine.spectra.bands import OCTAVES_HZ, THIRDS_HZ
from acoustics.engine.spectra.lining_ratings import REFERENCE_NAME

from ..reading import LIMITS_IN_WORDS, MAX_FILE_BYTES, ReadError, Reading, read_pasted, read_spectra
from ..reading.quantities import quantity_named
from ..reading.spectra.impact_rating import read_as
from .rate_results import result_of
from .reading_grid import grid_html, posted_corrections

MAX_CHARTS = 100
FIRST_BANDS = [
    ("", "The bands are in the text"),
    *((f"third-{band}", f"One-third octaves from {band} Hz") for band in THIRDS_HZ[:5]),
    *((f"octave-{band}", f"Octaves from {band} Hz") for band in OCTAVES_HZ[:2]),
]

_HEADINGS = {"impact": "Ln", "normalized": "L′n", "standardized": "L′nT", "covering": "ΔL"}


class RateForm(forms.Form):
    source = forms.ChoiceField(
        choices={"text": "Paste", "file": "Upload a file"}, initial="text", widget=forms.RadioSelect
    )
    text = forms.CharField(
        label="Bands and values",
        required=False,
        strip=False,
        help_text="From a spreadsheet or a report, with the bands across or down. Titles and notes may stay.",
        widget=forms.Textarea(
            {"rows": 12, "wrap": "off", "spellcheck": "false", "placeholder": "125\t38\n160\t40\n…"}
        ),
    )
    first_band = forms.ChoiceField(label="If you paste values alone", choices=FIRST_BANDS, required=False)
    file = forms.FileField(
        label="Laboratory file",
        required=False,
        allow_empty_file=True,
        help_text=f"CSV or xlsx, {LIMITS_IN_WORDS}. It is not stored.",
    )
    kind = forms.ChoiceField(
        label="The values are",
        choices={
            "level": "Transmission loss (TL or R)",
            "lining": "A lining’s improvement (ΔTL or ΔR)",
            "impact": "Impact level in the laboratory (Ln)",
            "normalized": "Impact level in a building (L′n)",
            "standardized": "The same, standardized (L′nT)",
            "covering": "A floor covering’s reduction (ΔL)",
        },
        help_text="A heading such as R, Ln or ΔL says so by itself.",
        initial="level",
        widget=forms.RadioSelect,
    )

    reading: Reading | None = None
    grid = ""

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        source = given["text"]
        if given["source"] == "file" and given["file"] is not None:
            source = given["file"].read(MAX_FILE_BYTES + 1)
        outcome: Reading | ReadError
        try:
            outcome = self.reading = self._read(given, source)
        except ReadError as error:
            outcome = error
            self.add_error(given["source"], str(error))
        self.grid = grid_html(outcome, source, "grid", "rate-form")

    def _read(self, given: dict[str, Any], source: str | bytes) -> Reading:
        corrections = posted_corrections(self.data, source)
        if isinstance(source, bytes):
            return read_spectra(source, given["file"].name, corrections)
        if given["source"] == "file":
            raise ReadError("Choose a file.")
        width, _, band = given["first_band"].partition("-")
        first_band_hz = int(band) if band else None
        return read_pasted(source, first_band_hz, octave=width == "octave", corrections=corrections)


@require_http_methods(["GET", "HEAD", "POST"])
def rate(request: HttpRequest) -> HttpResponse:
    form = RateForm(request.POST, request.FILES) if request.method == "POST" else RateForm()
    context: dict[str, Any] = {"form": form, "reference": REFERENCE_NAME, "max_charts": MAX_CHARTS}
    if form.is_valid() and form.reading:
        kind = form.cleaned_data["kind"]
        spectra = [read_as(each, quantity_named(_HEADINGS.get(kind, ""))) for each in form.reading.spectra]
        results = [
            result_of(
                spectrum, lining=kind == "lining", chart_id=f"spectrum-{number}" * (number < MAX_CHARTS)
            )
            for number, spectrum in enumerate(spectra)
        ]
        context.update(results=results, notes=form.reading.notes, delta=kind == "lining")
    fragment = request.method == "POST" and "HX-Request" in request.headers
    template = "catalog/rate_result.html" if fragment else "catalog/rate.html"
    return render(request, template, context, status=422 if form.errors else 200)
