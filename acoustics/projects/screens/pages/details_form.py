"""The form of a project's details. It only carries text: the schema validates."""

from typing import Any

from django import forms

from acoustics.engine.impact.result import CLASSES, LABORATORY_QUANTITIES
from acoustics.projects.schema import ProjectDetails, validated
from acoustics.projects.storage.wording import limit_in_words, without_unit
from catalog.library.stored import catalog_library
from catalog.records import RequirementRecord
from catalog.records.wording import BINDINGS, IMPACT_QUANTITIES, QUANTITIES
from catalog.validation import InvalidInputError

UNITS = {"metric": "Metric (m)", "imperial": "Feet and inches"}
_OWN = "target_"
_IMPACT_CHOICES = {"": "No limit"} | {
    key: f"{name}{' in the laboratory' * (key in LABORATORY_QUANTITIES)}, at {'least' if key in CLASSES else 'most'}"
    for key, name in IMPACT_QUANTITIES.items()
}
_TARGET_KEYS = (
    "name",
    "quantity",
    "limit",
    "floor_limit",
    "deduction_db",
    "judged_to_tenths",
    "small_area_m2",
    "clause",
    "note",
    "binding",
    "impact_quantity",
    "impact_limit",
    "impact_allowance_db",
    "impact_binding",
    "soft_coverings_count",
)


def _line(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, help_text=help_text)


def _lines(label: str, rows: int, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, required=False, help_text=help_text, widget=forms.Textarea({"rows": rows})
    )


class _NumberField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return without_unit(super().to_python(value) or "", self.widget.attrs["data-unit"])


def _number(label: str, unit: str, help_text: str = "") -> forms.CharField:
    widget = forms.TextInput({"data-unit": unit, "inputmode": "decimal"})
    return _NumberField(label=label, required=False, help_text=help_text, widget=widget)


def _text(value: Any) -> str:
    return "" if value is None else str(value) if isinstance(value, str | bool) else f"{value:.15g}"


def typed(details: ProjectDetails) -> dict[str, str]:
    """The details as the form's fields hold them."""
    values = dict(details)
    if isinstance(target := details.requirement, RequirementRecord):
        values |= {"requirement": "", **{_OWN + key: getattr(target, key) for key in _TARGET_KEYS}}
    return {key: _text(value) for key, value in values.items()}


class DetailsForm(forms.Form):
    name = forms.CharField(label="Name", error_messages={"required": "Give the project a name."})
    number = _line("Project number")
    client = _line("Client")
    address = _lines("Address", 2)
    prepared_by = _line("Prepared by")
    checked_by = _line("Checked by")
    notes = _lines("Notes", 4, "Printed in the report.")
    units = forms.ChoiceField(
        label="Units", choices=UNITS, help_text="How sizes are shown. Switching changes no result."
    )
    requirement = forms.ChoiceField(
        label="Requirement",
        required=False,
        help_text="A room pair may have its own. Confirm the edition in force.",
    )
    design_margin_db = _number(
        "Design margin",
        "dB",
        "A pass by less than this reads “Pass within the margin”. "
        "Even at 0, so does a pass by less than the uncertainty of its estimates.",
    )
    target_name = _line("Name of the target")
    target_quantity = forms.ChoiceField(label="Quantity", choices=QUANTITIES, required=False)
    target_limit = _number("At least", "dB")
    target_floor_limit = _number("For stacked rooms", "dB", "If it differs.")
    target_deduction_db = _number("Deduction", "dB", "Taken off the prediction.")
    target_judged_to_tenths = forms.ChoiceField(
        label="Judged to",
        choices={"False": "1 dB", "True": "0.1 dB"},
        required=False,
        help_text="ASTC is always whole.",
    )
    target_small_area_m2 = _number("Judge Dn,w under", "m²", "Of shared area.")
    target_clause = _line("Clause or source")
    target_note = _lines("Note", 2, "Printed with every verdict.")
    target_binding = forms.ChoiceField(label="The airborne limit is", choices=BINDINGS, required=False)
    target_impact_quantity = forms.ChoiceField(label="Impact sound", choices=_IMPACT_CHOICES, required=False)
    target_impact_limit = _number("Impact limit", "dB")
    target_impact_allowance_db = _number("Impact allowance", "dB", "Counted against the prediction.")
    target_impact_binding = forms.ChoiceField(label="The impact limit is", choices=BINDINGS, required=False)
    target_soft_coverings_count = forms.ChoiceField(
        label="Soft coverings", choices={"True": "Count", "False": "Do not count"}, required=False
    )

    details: ProjectDetails

    def __init__(self, data: Any, start: ProjectDetails) -> None:
        super().__init__(data, initial={"target_quantity": "rating"} | typed(start))
        self.start = start
        shelf = catalog_library().requirements
        records = {record.code: record for record in shelf.offered()}
        if isinstance(start.requirement, str) and (current := shelf.get(start.requirement)):
            # Under the spelling that is stored, and even if it is retired, so that saving does not change it.
            records = {start.requirement: current} | {
                code: record for code, record in records.items() if record is not current
            }
        choices = {
            code: f"{record.name} · {limit_in_words(record)}{' (retired)' * shelf.is_retired(code)}"
            for code, record in records.items()
        }
        field: Any = self.fields["requirement"]
        field.choices = choices | {"": "The project’s own target…"}

    def _target(self, values: dict[str, Any]) -> dict[str, Any]:
        """What only a project file can give a target is kept."""
        start = self.start.requirement
        kept = start.as_data() if isinstance(start, RequirementRecord) else {}
        kept = {key: value for key, value in kept.items() if key not in _TARGET_KEYS}
        return kept | {key: values[_OWN + key] for key in _TARGET_KEYS if _OWN + key in values}

    def clean(self) -> None:
        values = {key: text.replace("\r\n", "\n") for key, text in self.cleaned_data.items() if text}
        data: dict[str, Any] = {key: text for key, text in values.items() if not key.startswith(_OWN)}
        if self.cleaned_data.get("requirement") == "":
            data["requirement"] = self._target(values)
        try:
            self.details = validated(ProjectDetails, data)
        except InvalidInputError as error:
            self.add_problems(error)

    def add_problems(self, error: InvalidInputError) -> None:
        for problem in error.problems:
            key = f"{_OWN}{problem.place[1]}" if len(problem.place) > 1 else "".join(map(str, problem.place))
            if key not in self.errors:
                self.add_error(key if key in self.fields else None, problem.message)
