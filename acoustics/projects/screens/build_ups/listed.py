"""The few fields of a value that a code's table or a maker's sheet lists."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms

from acoustics.projects.calculation import suitability
from acoustics.projects.models import OwnRecord
from acoustics.projects.schema import validated
from acoustics.projects.screens.editor.form.choices import Place
from acoustics.projects.screens.own_records.fields import QuantityField, field_for
from acoustics.projects.screens.own_records.layout import Section, bound_sections
from acoustics.projects.screens.own_records.record_forms import CHOICE_LABELS
from acoustics.projects.storage import RECORD_TYPES
from catalog.records.wording import EDGES, PATHS
from catalog.validation import InvalidInputError, Problem

from .setting import Setting

# The area in m² and the length in m to which NRC normalizes its junctions, as in RR-337's tables.
_NRC_SIZES = {
    "wall-floor": (12.5, 5),
    "wall-ceiling": (12.5, 5),
    "wall-wall": (12.5, 2.5),
    "floor-wall": (20, 5),
}
# Makers list these sums, and a record keeps what they add to ΔRw.
_SUMS = {"delta_c": "Δ(Rw + C)", "delta_ctr": "Δ(Rw + Ctr)"}
_RATINGS = ("stc", "rw", "delta_stc", "delta_rw", "delta_lw", "delta_l_db", *PATHS)


def _assembly(iso: bool, floor: bool) -> Iterator[Section]:
    yield Section(
        "Rating and mass",
        ("rw", "c", "ctr", "mass_kg_m2") if iso else ("stc", "mass_kg_m2"),
        "A junction with concrete, masonry or CLT needs the mass.",
    )
    yield Section("Construction", ("structure", "surface") if floor else ("structure",), columns=2)
    if floor:
        yield Section("Impact sound", ("ln_w", "ln_eq_w") if iso else ("iic",))


def _lining(iso: bool, floor: bool, airborne: bool) -> Iterator[Section]:
    if airborne:
        yield Section("Airborne sound", ("delta_rw", *_SUMS) if iso else ("delta_stc",))
    if floor:
        yield Section("Impact sound", ("delta_lw", "base_surface", "soft_covering"))
        yield Section("ΔL by band", ("band_width", "delta_l_db"), rare=True)


def _junction(iso: bool, edge_kind: str) -> Iterator[Section]:
    yield Section(
        "Flanking ratings" if iso else "Flanking STC",
        ("quantity",) * iso + tuple(PATHS),
        f"{EDGES[edge_kind]}. Give the three paths, or only their combined value.",
        columns=5 if iso else 4,
    )
    yield Section(
        "Sizes that the values refer to",
        ("lab_area_m2", "lab_length_m", "same_separating"),
        "Take them from the test." if iso else "NRC’s standard sizes are proposed. Check them in the report.",
        columns=2,
    )


class ListedForm(forms.Form):
    """After `is_valid()`, `record` is what was entered."""

    def __init__(self, data: Any, setting: Setting, place: Place) -> None:
        super().__init__(data, auto_id="listed-%s")
        self.setting, self.place, self.model = setting, place, RECORD_TYPES[setting.use.makes]
        self.iso = place.method.standard.key == "iso"
        self.edge_kind = suitability.edge_kind(place.orientation, place.edge)
        self.layout = [*self._sections(), Section("Reference", ("source", "code", "description"), columns=3)]
        self.fields = {key: self._field(key) for section in self.layout for key in section.keys}
        source, code = self.fields["source"], self.fields["code"]
        source.label, source.help_text = "Listed in", "The table, report or sheet, and the row or page."
        source.widget.attrs["aria-required"] = "true"
        code.widget.attrs = {"placeholder": setting.proposed_code(), "autocomplete": "off"}
        self.fields["description"].widget = forms.TextInput({"autocomplete": "off"})
        if setting.use.makes == OwnRecord.Kind.JUNCTION and not self.iso:
            self.initial["lab_area_m2"], self.initial["lab_length_m"] = _NRC_SIZES[self.edge_kind]

    def _sections(self) -> Iterator[Section]:
        floor = self.setting.use.fits == "floor"
        if self.setting.use.makes == OwnRecord.Kind.ASSEMBLY:
            return _assembly(self.iso, floor)
        if self.setting.use.makes == OwnRecord.Kind.LINING:
            return _lining(self.iso, floor, airborne=self.place.key != "covering")
        return _junction(self.iso, self.edge_kind)

    def _field(self, key: str) -> forms.Field:
        if key in PATHS:
            return QuantityField("rw" if self.iso else "stc", label=PATHS[key])
        if key in _SUMS:
            return QuantityField(key, label=_SUMS[key])
        if key == "same_separating":
            separating = self.place.separating
            label = (
                f"The values are for this separating assembly{f', {separating.code}' if separating else ''}"
            )
            return forms.BooleanField(label=label, required=False, initial=True)
        return field_for(key, self.model.model_fields[key], CHOICE_LABELS.get(key))

    @property
    def sections(self) -> list[Any]:
        return bound_sections(self, self.layout)

    def _values(self) -> dict[str, Any]:
        values = {key: value for key, value in self.cleaned_data.items() if value not in (None, "")}
        values |= {"listed": True, "code": values.get("code") or self.setting.proposed_code()}
        if self.setting.use.makes == OwnRecord.Kind.ASSEMBLY:
            return values | {"kind": self.setting.use.fits}
        if self.setting.use.makes == OwnRecord.Kind.LINING:
            terms = {key: values[key] - values.get("delta_rw", 0) for key in _SUMS if key in values}
            return values | terms | {"position": self.setting.use.fits}
        rating = "rw" if self.iso else "stc"
        paths = {name: {rating: values.pop(name)} for name in PATHS if name in values}
        if values.pop("same_separating") and self.place.separating:
            values["tested_separating"] = self.place.separating.code
        return values | {"kind": self.edge_kind, "paths": paths}

    def clean(self) -> None:
        unreadable = bool(self.errors)
        ratings = [key for key in _RATINGS if key in self.fields]
        if not unreadable and all(self.cleaned_data[key] is None for key in ratings):
            self.add_error(ratings[0], "Enter the listed value.")
        if not self.cleaned_data.get("source"):
            self.add_error("source", "Name the table, report or sheet that lists it.")
        if self.cleaned_data.get("delta_rw") is None and any(
            self.cleaned_data.get(key) is not None for key in _SUMS
        ):
            self.refuse([Problem(("delta_rw",), "Enter ΔRw too.")])
        try:
            self.record = validated(self.model, self._values())
        except InvalidInputError as error:
            # A path is not missing just because its number could not be read.
            self.refuse(each for each in error.problems if not (unreadable and each.place[:1] == ("paths",)))
        else:
            if taken := self.setting.record_named(self.record.code):
                self.add_error("code", f"There is a record {taken.code} already. Choose another code.")
            if not self.errors and (misfit := self.place.misfit(self.record)) and misfit.refused:
                self.add_error(None, misfit.text)

    def refuse(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            first, second, *_ = (*problem.place, "", "")
            key = str(second or "Ff") if first == "paths" else str(first)
            if key not in self.errors:
                self.add_error(key if key in self.fields else None, problem.message)
