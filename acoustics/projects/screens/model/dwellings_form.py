"""The form of the Dwellings step: what each room is, and how each kind of neighbour is judged."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from acoustics.engine.impact.result import CLASSES
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.standards import STANDARDS
from acoustics.projects.calculation import Context, entered_for
from acoustics.projects.ifc.answers import RELATIONS, Answers, Judging, Relation, RoomAnswer
from acoustics.projects.ifc.building import Building
from acoustics.projects.ifc.judged import judged_contacts, judging_of
from acoustics.projects.schema import DEFAULT_REQUIREMENT, validated
from acoustics.projects.schema.plans import USES
from acoustics.projects.schema.units import SizeError, parse_size, size_text, size_with_unit, symbol
from acoustics.projects.storage.starters import standard_for
from acoustics.projects.storage.wording import limit_in_words, without_unit
from catalog.records import RequirementRecord
from catalog.records.wording import IMPACT_QUANTITIES, QUANTITIES
from catalog.validation import InvalidInputError

ROOM = "room."
_USE_BY_TITLE = {title.casefold(): use for use, title in USES.items() if use != "dwelling"}
_PROJECTS, _NOT_JUDGED, _OWN = "", "<none>", "<own>"
_AT_SHAFTS = {DEFAULT_REQUIREMENT: "NBC-2020-STC55"}
_LARGEST_SMALLEST_M2 = 20
# What an own limit does not take over from the project's requirement.
_OF_THE_CODE = {"code", "floor_limit", "clause", "other_route_stc", "other_route", "sourcing"}


class Pairs(NamedTuple):
    checked: int
    unchecked: int


def room_text(answer: RoomAnswer) -> str:
    """One field says both use and dwelling, so that the largest model stays within the fields that a form may have."""
    return answer.dwelling or "Unnamed" if answer.use == "dwelling" else USES[answer.use]


def _room_answer(text: str) -> RoomAnswer:
    use = _USE_BY_TITLE.get(" ".join(text.casefold().split()))
    return validated(RoomAnswer, {"use": use} if use else {"use": "dwelling", "dwelling": text})


def _needs_bands(requirement: RequirementRecord) -> bool:
    return requirement.impact_quantity.endswith("_ci50")


def proposed_settings(answers: Answers, context: Context) -> Answers:
    """What the project's requirement suggests, for all that has not been answered yet."""
    requirement, changes = context.requirement_record(), dict[str, Any]()
    at_shafts = _AT_SHAFTS.get(requirement.code)
    if at_shafts and context.library.requirements.get(at_shafts):
        changes["judging"] = {"shaft": Judging(requirement=at_shafts)} | answers.judging
    if not answers.rooms:
        impact = bool(requirement.impact_quantity) and requirement.impact_binding == "required"
        changes["standard"] = standard_for(requirement) or answers.standard
        changes |= {
            "impact": impact,
            "method": "detailed" if impact and _needs_bands(requirement) else "simplified",
        }
    return answers.model_copy(update=changes)


class DwellingsForm(forms.Form):
    """`start` has an answer for every room. The rooms are no fields of Django's, which would take seconds to show."""

    standard = forms.ChoiceField(label="Standard", choices=entered_for.STANDARDS)
    method = forms.ChoiceField(
        label="Method",
        choices={"simplified": "Simplified", "detailed": "Detailed"},
        help_text="A pair whose junctions need the detailed method gets it.",
    )
    smallest_area = forms.CharField(
        label="Smallest shared area", required=False, help_text="Smaller contacts are listed as not checked."
    )
    impact = forms.BooleanField(label="Calculate impact sound on floors above a dwelling", required=False)

    changes: dict[str, Any]

    def __init__(self, data: Any, building: Building, start: Answers, context: Context, units: str) -> None:
        area = size_text(start.smallest_area_m2, units, "area")
        super().__init__(data, initial=dict(start) | {"smallest_area": area})
        self.building, self.start, self.context, self.units = building, start, context, units
        self.requirement = context.requirement_record()
        self.fields["smallest_area"].widget.attrs |= {
            "data-unit": symbol("area", units),
            "inputmode": "decimal",
        }
        self.room_texts = {
            room.id: self.data.get(ROOM + room.id, room_text(start.rooms[room.id])) for room in building.rooms
        }
        self.room_errors: dict[str, str] = {}
        for relation in RELATIONS:
            self._add_judging(relation, judging_of(start, relation))

    def _add_judging(self, relation: Relation, judging: Judging) -> None:
        own, shelf, title = judging.requirement, self.context.library.requirements, RELATIONS[relation]
        records = {record.code: record for record in shelf.offered()}
        if isinstance(own, str) and (retired := shelf.get(own)):
            records[own] = retired
        choices = [
            (_PROJECTS, f"The project’s requirement · {limit_in_words(self.requirement)}"),
            (_OWN, "An own limit…"),
            (_NOT_JUDGED, "Not judged"),
            ("Catalog", [(code, f"{each.name} · {limit_in_words(each)}") for code, each in records.items()]),
        ]
        self.fields[relation] = forms.ChoiceField(
            choices=choices, required=False, widget=forms.Select({"aria-label": f"{title}: judged by"})
        )
        self.fields[f"{relation}_limit"] = forms.CharField(
            required=False,
            widget=forms.TextInput({"aria-label": f"{title}: own limit", "inputmode": "decimal"}),
        )
        self.initial[relation] = (
            _NOT_JUDGED
            if not judging.judged
            else _OWN
            if isinstance(own, RequirementRecord)
            else own or _PROJECTS
        )
        # A figure that was meant for another quantity is asked for again.
        if isinstance(own, RequirementRecord) and own.quantity == self.requirement.quantity:
            self.initial[f"{relation}_limit"] = figure(own.limit, 4)

    @cached_property
    def rooms(self) -> dict[str, RoomAnswer]:
        """With those that are out of the model. One that is wrongly filled in stays as it was."""
        rooms = dict(self.start.rooms)
        for key, text in self.room_texts.items():
            try:
                if not text.strip():
                    self.room_errors[key] = "Give a dwelling’s name or a use."
                elif text != room_text(rooms[key]):
                    rooms[key] = _room_answer(text)
            except InvalidInputError as error:
                self.room_errors[key] = error.problems[0].message
        return rooms

    def _smallest_area(self) -> float:
        text = self["smallest_area"].value() or ""
        if text == self.initial["smallest_area"]:
            return self.start.smallest_area_m2
        area = parse_size(text, self.units, "area")
        if not 0 <= area <= _LARGEST_SMALLEST_M2:
            raise SizeError(f"Enter from 0 to {size_with_unit(_LARGEST_SMALLEST_M2, self.units, 'area')}.")
        return area

    @cached_property
    def pairs(self) -> Mapping[Relation, Pairs]:
        """What each relation would have if it were judged."""
        try:
            smallest = self._smallest_area()
        except SizeError:
            smallest = self.start.smallest_area_m2
        changes = {
            "rooms": self.rooms,
            "judging": dict.fromkeys(RELATIONS, Judging()),
            "smallest_area_m2": smallest,
        }
        found = judged_contacts(self.building, self.start.model_copy(update=changes))
        counts = Counter((each.relation, bool(each.unchecked)) for each in found)
        return {relation: Pairs(counts[relation, False], counts[relation, True]) for relation in RELATIONS}

    def relations(self) -> list[tuple[Relation, str, Pairs, forms.BoundField, forms.BoundField]]:
        return [
            (key, title, self.pairs[key], self[key], self[f"{key}_limit"]) for key, title in RELATIONS.items()
        ]

    @property
    def quantity(self) -> str:
        return QUANTITIES[self.requirement.quantity]

    def _own_limit(self, relation: Relation, text: str) -> RequirementRecord:
        """A deduction or an impact limit must not lapse because the airborne figure differs."""
        kept = {key: value for key, value in self.requirement.as_data().items() if key not in _OF_THE_CODE}
        note = f"The airborne limit is the author’s. All else is as in: {self.requirement.name}."
        own = {
            "name": f"Own limit: {RELATIONS[relation].lower()}",
            "limit": without_unit(text, "dB"),
            "note": note,
        }
        return validated(RequirementRecord, kept | own)

    def _judging(self, relation: Relation) -> Judging:
        choice = self.cleaned_data[relation]
        if choice == _OWN:
            return Judging(requirement=self._own_limit(relation, self.cleaned_data[f"{relation}_limit"]))
        return Judging(judged=False) if choice == _NOT_JUDGED else Judging(requirement=choice or None)

    def _check_verdict(self, relation: Relation, requirement: RequirementRecord) -> None:
        standard, impact = self.cleaned_data["standard"], requirement.impact_quantity
        needs = {QUANTITIES[requirement.quantity]: standard_for(requirement)}
        if self.cleaned_data["impact"] and impact and not requirement.impact_judges_laboratory:
            needs[IMPACT_QUANTITIES[impact]] = "astm" if impact in CLASSES else "iso"
        for name, needed in needs.items():
            if needed not in (None, standard):
                self.add_error(
                    relation,
                    f"Its limit is for {name}, but the pairs are calculated as {STANDARDS[standard].rating_name}. "
                    "Choose another requirement, or another standard below.",
                )
                return
        if (
            self.cleaned_data["impact"]
            and _needs_bands(requirement)
            and self.cleaned_data["method"] != "detailed"
        ):
            self.add_error(
                relation, f"{IMPACT_QUANTITIES[impact]} needs the detailed method. Choose it below."
            )

    def _why_no_pair(self) -> str:
        if all(self.rooms[key].use != "dwelling" for key in self.room_texts):
            return "No room belongs to a dwelling. Make one with “New dwelling”, and click its rooms."
        if any(pairs.checked for pairs in self.pairs.values()):
            return "Every kind of neighbour is set to “Not judged”. Choose a requirement, or divide the dwellings."
        return "No room of a dwelling shares a closed wall or floor of the smallest area with another room indoors."

    def clean(self) -> None:
        rooms, judging = self.rooms, dict(self.start.judging)
        if self.room_errors:
            self.add_error(
                None, "Some rooms need a dwelling or a use; they are marked in the table of rooms."
            )
        try:
            smallest = self._smallest_area()
        except SizeError as error:
            self.add_error("smallest_area", str(error))
        if self.errors:
            return
        for relation in (relation for relation in RELATIONS if any(self.pairs[relation])):
            try:
                judging[relation] = self._judging(relation)
            except InvalidInputError as error:
                self.add_error(f"{relation}_limit", error.problems[0].message)
                continue
            if judging[relation].judged:
                self._check_verdict(relation, self.context.requirement_record(judging[relation].requirement))
        if not self.errors and not any(
            pairs.checked and judging[key].judged for key, pairs in self.pairs.items()
        ):
            self.add_error(None, f"There is no pair to judge. {self._why_no_pair()}")
        settings = {key: self.cleaned_data[key] for key in ("standard", "method", "impact")}
        self.changes = settings | {"rooms": rooms, "judging": judging, "smallest_area_m2": smallest}
