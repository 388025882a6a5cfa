"""The form of an estimate, and its preview."""

import json
from collections.abc import Iterable
from typing import Any

from django import forms

from acoustics.projects.calculation.resolving.engine_input import DataRecord
from acoustics.projects.estimates import Estimate, Inputs
from acoustics.projects.schema import validated
from acoustics.projects.storage import RECORD_TYPES
from acoustics.projects.storage.own_record_saving import record_named, unused_code
from acoustics.projects.storage.own_record_uses import FIELDS
from catalog.library import Library
from catalog.screens.record_pages import PAGES
from catalog.screens.spectrum_charts import spectrum_figure
from catalog.validation import InvalidInputError, Problem

from .fields import field_for, record_choice
from .layout import Section, bound_sections
from .listing import ratings_in_brief


class EstimateForm(forms.Form):
    """Once cleaned, `estimate` and `record` are set if the inputs allow them, even if the code is refused."""

    code = forms.CharField(
        label="Code", required=False, help_text="Leave it empty for the one that the preview shows."
    )

    def __init__(self, data: Any, inputs: type[Inputs], library: Library) -> None:
        super().__init__(data)
        self.inputs, self.library = inputs, library
        self.estimate: Estimate | None = None
        self.record: Any = None
        for key, info in inputs.model_fields.items():
            if key.endswith(("assembly", "lining")):
                self.fields[key] = record_choice(
                    key, info, library.linings if key.endswith("lining") else library.assemblies
                )
            else:
                self.fields[key] = field_for(key, info, inputs.choice_labels.get(key))

    @property
    def sections(self) -> list[Any]:
        groups = [
            Section(heading, keys, rare=all(key.endswith("by_band") for key in keys), columns=6)
            for heading, keys in self.inputs.groups.items()
        ]
        return bound_sections(self, [*groups, Section("Record", ("code",), columns=6)])

    @property
    def conditions(self) -> str:
        return json.dumps(self.inputs.only_for)

    def clean(self) -> None:
        for key, (chooser, choices) in self.inputs.only_for.items():
            if self.cleaned_data.get(chooser) not in choices:
                self.cleaned_data.pop(key, None)
                self.errors.pop(key, None)
        given = {
            key: value
            for key, value in self.cleaned_data.items()
            if value not in (None, "") and key != "code"
        }
        try:
            inputs = validated(self.inputs, given)
            if not self.errors:
                self._make(inputs.estimate(self.library))
        except InvalidInputError as error:
            self.refuse(error.problems)

    def _make(self, estimate: Estimate) -> None:
        kind = self.inputs.makes
        model = RECORD_TYPES[kind]
        code = self.cleaned_data["code"] or unused_code(self.library, kind, estimate.values["code"])
        try:
            self.record = validated(model, estimate.values | {"code": code})
        except InvalidInputError as error:
            problem = error.problems[0]
            if problem.place == ("code",):
                raise
            title = model.model_fields[str(problem.place[0])].title
            self.add_error(
                None, f"These inputs give a result that no record can hold. {title}: {problem.message}"
            )
            return
        self.estimate = estimate
        if taken := record_named(self.library, kind, self.record.code):
            self.add_error("code", f"There is a record {taken.code} already. Choose another code.")

    def refuse(self, problems: Iterable[Problem]) -> None:
        already = set(self.errors)
        for problem in problems:
            key = str(problem.place[0]) if problem.place else None
            if key not in already:
                self.add_error(key if key in self.fields else None, problem.message)

    def preview(self) -> dict[str, Any]:
        if self.estimate is None:
            return {}
        record: DataRecord = self.record
        chart = PAGES[FIELDS[self.inputs.makes]](record, self.library)["chart"]
        if self.estimate.shown_db:
            chart = spectrum_figure({"R": self.estimate.shown_db}, "Sound reduction index R (dB)")
        if chart:
            chart["layout"]["height"] = 260
        return {"ratings": ratings_in_brief(record), "chart": chart}
