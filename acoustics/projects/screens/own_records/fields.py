"""Form fields for the keys of a pydantic model, which alone judges what they hold."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, get_args, get_origin

from django import forms
from django.utils.text import Truncator
from pydantic.fields import FieldInfo

from acoustics.projects.schema.units import SizeError, parse_size
from catalog.admin.fields import NumberField
from catalog.library import Shelf
from catalog.reading.numbers import looks_like_number
from catalog.screens.spectrum_field import SpectrumField

_UNITS = {
    "kg_m2": "kg/m²",
    "kg_m3": "kg/m³",
    "mn_m3": "MN/m³",
    "per_m2": "per m²",
    "m_s": "m/s",
    "m2": "m²",
    "m": "m",
    "mm": "mm",
    "hz": "Hz",
    "percent": "%",
    **dict.fromkeys(("db", "rw", "c", "ctr", "w", "lw"), "dB"),
}
_SIZES: dict[str, tuple[Any, int]] = {"mm": ("length", 1000), "m": ("length", 1), "m²": ("area", 1)}
_BANDS = {"third": "One-third octaves", "octave": "Octaves"}
_SPECTRA = {"ln_db": "impact", "ln_f_db": "flanking-impact", "delta_l_db": "covering"}
_PARAGRAPHS = ("description", "warning")


class QuantityField(NumberField):
    """A bare number is in the unit shown, as in a laboratory's report. A size may bring its own unit."""

    def __init__(self, key: str, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.unit = next((unit for end, unit in _UNITS.items() if f"_{key}".endswith(f"_{end}")), "")
        if self.unit:
            self.widget.attrs["data-unit"] = self.unit

    def to_python(self, value: Any) -> float | None:
        text = str(value or "").strip()
        if self.unit not in _SIZES or not text or looks_like_number(text):
            return super().to_python(value)
        dimension, scale = _SIZES[self.unit]
        try:
            return round(parse_size(text, "metric", dimension) * scale, 6)
        except SizeError:
            raise forms.ValidationError(f"Enter a number in {self.unit}, or a size with its unit.") from None


def _leaves(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) in (Literal, dict, None):
        yield annotation
    else:
        for part in get_args(annotation):
            yield from _leaves(part)


def field_for(key: str, info: FieldInfo, labels: Mapping[str, str] | None = None) -> forms.Field:
    """`labels` words the choices of a key that has some."""
    options: dict[str, Any] = {"label": info.title, "help_text": info.description or ""}
    if not info.is_required():
        options["initial"] = info.default
    kind = next(_leaves(info.annotation))
    field: forms.Field
    if get_origin(kind) is dict:
        return SpectrumField(kind=_SPECTRA.get(key, "unrated"), **options)
    if get_origin(kind) is Literal:
        words = {"": "Not stated", **_BANDS, **(labels or {})}
        choices = [("", "Choose…")] * info.is_required() + [(value, words[value]) for value in get_args(kind)]
        field = forms.ChoiceField(choices=choices, required=False, **options)
    elif kind is bool:
        field = forms.BooleanField(required=False, **options)
    elif kind is float:
        field = QuantityField(key, **options)
    else:
        widget = (
            forms.Textarea({"rows": 2}) if key in _PARAGRAPHS else forms.TextInput({"autocomplete": "off"})
        )
        field = forms.CharField(required=False, widget=widget, **options)
    if info.is_required():
        field.widget.attrs["aria-required"] = "true"
    return field


def record_choice(key: str, info: FieldInfo, shelf: Shelf[Any]) -> forms.Field:
    """One of the project's or the catalog's records, by code."""
    groups: dict[str, list[tuple[str, str]]] = {"This project": [], "Catalog": []}
    for record in shelf.offered():
        label = " · ".join(filter(None, (record.code, Truncator(record.description).chars(70))))
        groups["This project" if shelf.is_own(record.code) else "Catalog"].append((record.code, label))
    blank = ("", "Choose…" if info.is_required() else "The same" if key == "receiving_assembly" else "None")
    choices: list[Any] = [blank, *(group for group in groups.items() if group[1])]
    return forms.ChoiceField(
        choices=choices, required=False, label=info.title, help_text=info.description or ""
    )
