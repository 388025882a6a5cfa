"""The admin's forms. They gather a record's values; `problems()` of the row judges them."""

from typing import Any

from django import forms
from django.urls import reverse

from acoustics.engine.spectra.bands import fill_decays, fill_levels, only_octave_centres

from ..models import CatalogRecord
from ..records.wording import BINDINGS, BOARD_FIXINGS, FRAME_MATERIALS, PATHS
from ..screens.spectrum_field import Bands, SpectrumField
from ..validation import Problem
from .fields import FactField, NumberField, ReportField, YesNoField

PATH_NUMBERS = {"stc": "STC", "rw": "ISO rating (dB)", "c": "C (dB)", "ctr": "Ctr (dB)"}


class CodedForm(forms.ModelForm):
    change_reason = forms.CharField(
        label="Reason for this change",
        required=False,
        max_length=300,
        widget=forms.TextInput(attrs={"class": "vLargeTextField"}),
        help_text="Optional. Kept in the history.",
    )
    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.latest = self.instance.history.order_by("-history_id").first() if self.instance.pk else None
        self.initial["version"] = str(self.latest.history_id) if self.latest else ""

    def clean(self) -> dict[str, Any]:
        seen = self.cleaned_data.get("version")
        if self.latest and seen and seen != self.initial["version"]:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["version"] = self.initial["version"]
            raise forms.ValidationError(
                f"{self.latest.history_user or 'Someone'} changed this record while you were editing it. "
                "Open its history in another tab to see how. Saving again replaces their values with yours."
            )
        return self.cleaned_data

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if not self.errors:
            self.complete()
            for problem in self.instance.problems():
                self.add_error(self.field_at(problem), problem.message)
        if self.errors and self.cleaned_data.get("report") and self.add_prefix("report") in self.files:
            self.add_error("report", "Choose the PDF again: a browser forgets it when a form is refused.")
        if not self.errors and isinstance(self.instance, CatalogRecord):
            self.instance.apply_record(self.instance.to_record())

    def complete(self) -> None:
        """Set those of the row's values that have no form field of their own name."""

    def field_at(self, problem: Problem) -> str | None:
        name = str(problem.place[0]) if problem.place else ""
        return name if name in self.fields else None


class RequirementForm(CodedForm):
    binding = FactField(BINDINGS, label="The limit is")
    impact_binding = FactField(BINDINGS, label="The limit is")
    soft_coverings_count = YesNoField(label="Soft coverings count")
    impact_allowance_db = NumberField(label="Added to the predicted level (dB)", required=False)

    def complete(self) -> None:
        self.instance.impact_allowance_db = self.instance.impact_allowance_db or 0


class LaboratoryForm(CodedForm):
    report = ReportField()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        row = self.instance
        if row.report:
            link = reverse("catalog:laboratory-report", args=[row.page_name, row.code])
            self.fields["report"].widget.link = link
        if "build_up" in self.fields:
            self.fields["build_up"].required = row.is_build_up
        for name in self.spectrum_names():
            self.fields[name].widget.octave = row.band_width == "octave"

    def spectrum_names(self) -> list[str]:
        return [name for name, field in self.fields.items() if isinstance(field, SpectrumField)]

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        # A project's own form adds its fields of these names later, with its own rules.
        for name in self.base_fields.keys() & {"source", "structure"}:
            if name in data and not (data[name] or data.get("build_up") or self.instance.is_build_up):
                self.add_error(name, self.fields[name].error_messages["required"])
        thirds = data.get("band_width") == "third" and not data.get("interpolate")
        for name in self.spectrum_names():
            bands = data.get(name) or ()
            entered = {name, "band_width", "interpolate"}.intersection(self.changed_data)
            if thirds and entered and len(bands) > 2 and only_octave_centres(bands):
                other = ", or ask for the gaps to be interpolated" if "interpolate" in self.fields else ""
                self.add_error(name, f"These are octave centres only. Set the bands to octaves{other}.")
        return data


class AssemblyForm(LaboratoryForm):
    loadbearing = YesNoField(label="Loadbearing")
    frame_material = FactField(
        FRAME_MATERIALS, label="Frame", help_text="Of a framed assembly. Improve keeps to it."
    )
    tl_db = SpectrumField(label="Transmission loss (TL or R)", lower_bounds=True)
    resonant_tl_db = SpectrumField(
        label="Resonant-only transmission loss", help_text="Used on flanking paths where given."
    )
    ts_s = SpectrumField(label="Structural reverberation time", kind="seconds")
    ln_db = SpectrumField(label="Impact sound level (Ln)", kind="impact")
    interpolate = forms.BooleanField(
        label="Fill gaps between one-third octaves by interpolation",
        required=False,
        help_text="Transmission loss is rounded down. Results that rest on it are marked “interpolated”.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        """Bands that the form can fill again are left empty, so that they follow a correction."""
        super().__init__(*args, **options)
        row = self.instance
        for name, fill in (("ts_s", fill_decays), ("tl_db", fill_levels)):
            stored = Bands(getattr(row, name))
            measured = {band: value for band, value in stored.items() if band not in row.interpolated_hz}
            refillable = bool(measured) and measured != stored and fill(measured) == stored
            self.initial[name] = Bands(
                measured if refillable else stored, row.lower_bound_hz * (name == "tl_db")
            )
            self.initial["interpolate"] = self.initial.get("interpolate") or refillable

    def complete(self) -> None:
        row, typed, shown = self.instance, self.cleaned_data["tl_db"] or Bands(), self.initial["tl_db"]
        marked = {band for band in row.interpolated_hz if band in typed and typed[band] == shown.get(band)}
        if self.cleaned_data["interpolate"] and row.band_width == "third":
            row.tl_db = fill_levels(typed) if typed else None
            row.ts_s = row.ts_s and fill_decays(row.ts_s)
            marked |= (row.tl_db or {}).keys() - typed.keys()
        row.interpolated_hz, row.lower_bound_hz = sorted(marked), list(typed.lower_bound_hz)


class LiningForm(LaboratoryForm):
    delta_tl_db = SpectrumField(label="Improvement (ΔTL or ΔR)", kind="improvement", lower_bounds=True)
    delta_l_db = SpectrumField(label="Reduction of impact sound (ΔL)", kind="covering")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["delta_tl_db"] = Bands(self.instance.delta_tl_db, self.instance.lower_bound_hz)

    def complete(self) -> None:
        self.instance.lower_bound_hz = list((self.cleaned_data["delta_tl_db"] or Bands()).lower_bound_hz)


def _path_fields() -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for name, path in PATHS.items():
        for key, label in PATH_NUMBERS.items():
            fields[f"{name}_{key}"] = NumberField(label=f"{path}, {label}", required=False)
        fields[f"{name}_lower_bound"] = forms.BooleanField(label=f"{path}, lower bound (≥)", required=False)
        fields[f"{name}_spectrum_db"] = SpectrumField(label=f"{path} by band", lower_bounds=True)
    return fields


PathFields: Any = type("PathFields", (forms.Form,), _path_fields())


class JunctionForm(LaboratoryForm, PathFields):
    loadbearing = YesNoField(label="Loadbearing wall")
    board_fixing = FactField(
        BOARD_FIXINGS, label="Wall board", help_text="On the side that the flanking paths run along."
    )
    ln_f_db = SpectrumField(
        label="Flanking impact level (Ln,f)",
        kind="flanking-impact",
        help_text="With the covering that was tested.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, path in self.instance.paths.items():
            self.initial.update({f"{name}_{key}": value for key, value in path.items()})

    def complete(self) -> None:
        self.instance.paths = {}
        for name in PATHS:
            path = {key: self.cleaned_data[f"{name}_{key}"] for key in (*PATH_NUMBERS, "spectrum_db")}
            # One band that is a lower bound makes the path's rating one.
            bound = (
                self.cleaned_data[f"{name}_lower_bound"] or (path["spectrum_db"] or Bands()).lower_bound_hz
            )
            if bound or any(value is not None for value in path.values()):
                self.instance.paths[name] = path | {"lower_bound": bool(bound)}

    def field_at(self, problem: Problem) -> str | None:
        if problem.place[:1] != ("paths",):
            return super().field_at(problem)
        name, key, *_ = (*problem.place[1:], "stc") if problem.place[1:] else ("Ff", "stc")
        return f"{name}_{key}"
