from collections.abc import Mapping
from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from acoustics.engine.spectra.bands import THIRDS_HZ, name_bands
from catalog.reading import ReadError

from .cells import KINDS, Bands, Cells
from .preview import preview_html


class SpectrumWidget(forms.Widget):
    """Posts NAME_50 … NAME_5000, and NAME_paste for text that the browser has not placed in them."""

    use_fieldset = True
    kind = "level"
    label = ""
    band_width_field = "band_width"
    # Whether the form starts as octave data; a bound form's own choice takes over.
    octave = False

    class Media:
        css = {"all": ["css/spectrum-field.css", "css/reading.css"]}
        js = [forms.Script("js/reading.js", defer=True), forms.Script("js/spectrum-field.js", defer=True)]

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Cells:
        texts = {band: data.get(f"{name}_{band}", "") for band in THIRDS_HZ}
        return Cells(texts, data.get(f"{name}_paste", ""), data.get(self.band_width_field) == "octave")

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_paste"

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        cells = value if isinstance(value, Cells) else Cells(Cells.of(value).texts, octave=self.octave)
        attrs = self.build_attrs(self.attrs, attrs)
        field_id = attrs.get("id", name)
        errors = cells.read(self.kind)[1]
        context = {
            "widget": self,
            "name": name,
            "id": field_id,
            "disabled": attrs.get("disabled"),
            "unit": KINDS[self.kind].unit,
            "pasted": cells.pasted,
            "cells": [(band, cells.texts.get(band, ""), band in errors) for band in THIRDS_HZ],
            "preview": preview_html(cells, self.kind, field_id),
        }
        return render_to_string("catalog/spectrum_field.html", context)


class SpectrumField(forms.Field):
    """Cleans to `Bands`, a dict of values by band in Hz, or to None when left empty.

    `kind` is "level", "improvement", "impact" (Ln), "flanking-impact" (Ln,f), "covering" (ΔL),
    "unrated" (in dB, such as Dv,ij,n) or "seconds".
    With `lower_bounds`, “≥” may stand before a value.
    `band_width_field` names the form's choice between "third" and "octave", which a paste sets.
    """

    widget = SpectrumWidget

    def __init__(
        self,
        *,
        kind: str = "level",
        lower_bounds: bool = False,
        band_width_field: str = "band_width",
        required: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(required=required, **options)
        self.kind, self.lower_bounds = kind, lower_bounds
        self.widget.kind, self.widget.label = kind, str(self.label or "Spectrum")
        self.widget.band_width_field = band_width_field

    def to_python(self, value: Any) -> Bands | None:
        cells = value if isinstance(value, Cells) else Cells.of(value)
        if cells.pasted.strip():
            cells = self._pasted(cells)
        bands, errors = cells.read(self.kind)
        if errors:
            raise forms.ValidationError([f"{band} Hz: {error}" for band, error in errors.items()])
        if bands.lower_bound_hz and not self.lower_bounds:
            raise forms.ValidationError(
                f"This spectrum cannot keep a lower bound. Remove “≥” at {name_bands(bands.lower_bound_hz)}."
            )
        return bands or None

    def _pasted(self, cells: Cells) -> Cells:
        try:
            placed, _ = cells.with_paste(self.kind)
        except ReadError as error:
            raise forms.ValidationError(f"The pasted text was not read. {error}") from None
        if placed.octave and not cells.octave:
            raise forms.ValidationError("The pasted text is octave data. Set the bands to octaves.")
        return placed

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return Cells.of(self.to_python(data)) != Cells.of(initial)
        except forms.ValidationError:
            return True
