"""The forms of a project's own records.

They extend the curators' forms, so that spectra, interpolation and paths are entered in one way. Those keep
a record's values on a catalog row, which here is never saved.
"""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from acoustics.projects.calculation.resolving.engine_input import DataRecord
from acoustics.projects.models import OwnRecord
from acoustics.projects.schema import validated
from acoustics.projects.storage import RECORD_TYPES
from acoustics.projects.storage.own_record_saving import record_named
from catalog.admin import forms as curation
from catalog.library import Library
from catalog.models import Assembly, Lining, MeasuredJunction
from catalog.records import wording
from catalog.validation import InvalidInputError, Problem

from .fields import field_for
from .layout import LAYOUTS, bound_sections

_ASSEMBLY_CODES = ("base_assembly", "tested_separating", "tested_flanking")
CHOICE_LABELS = {
    "structure": wording.STRUCTURES,
    "kind": wording.USES | wording.EDGES,
    "surface": wording.MATERIALS,
    "base_surface": wording.MATERIALS,
    "position": wording.POSITIONS,
    "quantity": {"flanking": "Flanking TL or STC", "dnf": "Dn,f"},
}


class RecordForm(curation.LaboratoryForm):
    """After `is_valid()`, `record` is what was entered. `stored` is the row being edited, if any."""

    kind: ClassVar[str]
    record: DataRecord
    report = change_reason = None  # type: ignore[assignment]
    hide_catalog = forms.BooleanField(required=False)
    leave_uses = forms.BooleanField(required=False)

    def __init__(
        self,
        data: Any,
        start: DataRecord | None,
        library: Library,
        catalog: Library,
        stored: OwnRecord | None,
    ) -> None:
        self.library, self.catalog, self.stored, self.start = library, catalog, stored, start
        self.hidden_record: DataRecord | None = None
        self.keys = RECORD_TYPES[self.kind].model_fields
        values = start.model_dump() if start else {}
        row = self._meta.model(**{key: value for key, value in values.items() if key != "source"})
        super().__init__(data, instance=row)
        laid_out = {key for section in LAYOUTS[self.kind] for key in section.keys}
        for key in laid_out - self.fields.keys():
            self.fields[key] = field_for(key, self.keys[key], CHOICE_LABELS.get(key))
            if key in _ASSEMBLY_CODES:
                self.fields[key].widget.attrs["list"] = "assembly-codes"
        self.initial = {**values, **self.initial, "version": stored.version if stored else ""}

    @property
    def sections(self) -> list[Any]:
        return bound_sections(self, LAYOUTS[self.kind])

    @property
    def assembly_codes(self) -> SafeString:
        options = format_html_join(
            "", '<option value="{}">', ([each.code] for each in self.library.assemblies)
        )
        return format_html('<datalist id="assembly-codes">{}</datalist>', options)

    @property
    def hides(self) -> DataRecord | None:
        """The catalog record that the stored one takes the place of."""
        return record_named(self.catalog, self.kind, self.stored.code) if self.stored else None

    @property
    def seen_version(self) -> int:
        version = self.cleaned_data["version"]
        return int(version) if version.isdecimal() and len(version) < 12 else 0

    def _post_clean(self) -> None:
        row, unreadable = self.instance, bool(self.errors)
        typed = {key: self.cleaned_data.setdefault(key, None) for key in self.fields}
        for key in (self.keys.keys() & typed.keys()) - {"source"}:
            setattr(row, key, typed[key])
        self.complete()
        data = {key: typed[key] if key == "source" else getattr(row, key) for key in self.keys}
        self._keep_marks_without_a_cell(data)
        given = {key: value for key, value in data.items() if value not in (None, "")}
        try:
            self.record = validated(RECORD_TYPES[self.kind], given)
        except InvalidInputError as error:
            # A path is not missing just because one of its numbers could not be read.
            self.refuse(each for each in error.problems if not (unreadable and each.place[:1] == ("paths",)))
        else:
            self._ask_before_hiding()

    def _keep_marks_without_a_cell(self, data: dict[str, Any]) -> None:
        """A project file may mark a band that has no value in the main spectrum, which no cell can show."""
        shown = getattr(self.start, "tl_db", None) or getattr(self.start, "delta_tl_db", None) or {}
        now = data.get("tl_db") or data.get("delta_tl_db") or {}
        for key in ("interpolated_hz", "lower_bound_hz"):
            if marked := getattr(self.start, key, ()):
                data[key] = sorted({*data[key], *(set(marked) - shown.keys() - now.keys())})

    def _ask_before_hiding(self) -> None:
        found = record_named(self.catalog, self.kind, self.record.code)
        if found and found is not self.hides:
            self.hidden_record = found
            if not self.cleaned_data["hide_catalog"]:
                self.add_error(
                    "code", f"The catalog has {found.code} too. Choose another code, or tick the box."
                )

    def refuse(self, problems: Iterable[Problem]) -> None:
        already = set(self.errors)
        for problem in problems:
            key = self.field_at(problem)
            if key not in already:
                self.add_error(key if key in self.fields else None, problem.message)


class AssemblyForm(RecordForm, curation.AssemblyForm):
    kind = OwnRecord.Kind.ASSEMBLY

    class Meta:
        model = Assembly
        fields = ()


class LiningForm(RecordForm, curation.LiningForm):
    kind = OwnRecord.Kind.LINING

    class Meta:
        model = Lining
        fields = ()


class JunctionForm(RecordForm, curation.JunctionForm):
    kind = OwnRecord.Kind.JUNCTION

    class Meta:
        model = MeasuredJunction
        fields = ()


FORMS: dict[str, type[RecordForm]] = {form.kind: form for form in (AssemblyForm, LiningForm, JunctionForm)}
