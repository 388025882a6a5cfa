"""What is asked about each type, and what its fields hold."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.http import QueryDict

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import Current, building_of
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.ifc.building import ElementType, MaterialLayer
from acoustics.projects.ifc.judged import type_uses
from acoustics.projects.ifc.proposals.types import TypeProposal, propose_type, propose_types
from acoustics.projects.screens.build_ups.sizes import steel_text, thickness_text

from .place import TypePlace

WITH_A_RECORD = ("assembly", "lining")
_KINDS = {"curtain-wall": "Curtain wall", "flooring": "Floor finish"}


class Typed(NamedTuple):
    """The texts of one type's fields. `source` is "layers" or "record"."""

    role: str = ""
    source: str = "layers"
    layers: str = ""
    steel: str = ""
    record: str = ""

    def __str__(self) -> str:
        return self.layers or self.record or ("specified" if self.role == "specified" else "nothing")

    @classmethod
    def posted(cls, data: QueryDict, key: str) -> "Typed":
        return cls(*(str(data.get(f"{key}.{name}", "")).strip() for name in cls._fields))


class Questions:
    def __init__(self, current: Current) -> None:
        self.current, self.answers, self.project = current, current.answers, current.upload.project
        self.units, self.library = self.project.units, storage.context_of(self.project).library
        self.uses = type_uses(current.building, self.answers)
        self.codes = Counter(answer.code.casefold() for answer in self.answers.types.values())
        asked = (Question(self, current.building.type_by_id[key]) for key in self.uses.asked_for)
        self.by_key = {question.key: question for question in asked}

    @cached_property
    def proposals(self) -> dict[str, TypeProposal]:
        return propose_types(self.current.building, self.answers, self.library)

    @cached_property
    def earlier_types(self) -> dict[str, ElementType] | None:
        """Of the model that was imported, or else of the one read before. None for a first model."""
        row, upload = self.current.row, self.current.upload
        if row.imported_id == upload.pk or not self.answers.types:
            return None
        earlier = (
            row.imported or self.project.model_uploads.exclude(building="").exclude(pk=upload.pk).first()
        )
        return building_of(earlier.building).type_by_id if earlier and earlier.building else None


@dataclass
class Question:
    among: Questions
    of_type: ElementType

    @cached_property
    def key(self) -> str:
        """It names the fields, and stays the same if another model is uploaded while the form is open."""
        return f"t{hashlib.sha256(self.of_type.id.encode()).hexdigest()[:10]}"

    @property
    def stored(self) -> TypeAnswer | None:
        return self.among.answers.types.get(self.of_type.id)

    @property
    def proposal(self) -> TypeProposal:
        return self.among.proposals[self.of_type.id]

    @property
    def is_new(self) -> bool:
        return self.among.earlier_types is not None and self.of_type.id not in self.among.earlier_types

    @property
    def counts(self) -> dict[str, int]:
        return {name: uses[self.of_type.id] for name, uses in self.among.uses._asdict().items()}

    @property
    def kind(self) -> str:
        return _KINDS.get(self.of_type.kind, self.of_type.kind.capitalize())

    @property
    def thickness(self) -> str:
        return thickness_text(self.of_type.thickness_mm, self.among.units)

    def _in_words(self, layers: Iterable[MaterialLayer]) -> list[tuple[str, str]]:
        def material(layer: MaterialLayer) -> str:
            return layer.material + (f", {layer.density_kg_m3:g} kg/m³" if layer.density_kg_m3 else "")

        return [(thickness_text(one.thickness_mm, self.among.units), material(one)) for one in layers]

    @property
    def layers(self) -> list[tuple[str, str]]:
        return self._in_words(self.of_type.layers)

    @property
    def is_outdated(self) -> bool:
        return bool(self.stored) and self.among.answers.is_outdated(self.of_type)

    @property
    def former_layers(self) -> list[tuple[str, str]]:
        return self._in_words(self.among.answers.layers_seen[self.of_type.id])

    @property
    def namesakes(self) -> list["Question"]:
        """While it has no answer, the types of its name that the model before had in other thicknesses."""
        earlier = () if self.stored else (self.among.earlier_types or {}).values()
        found = (Question(self.among, one) for one in earlier if one.name == self.of_type.name)
        return [one for one in found if one.stored]

    @property
    def roles(self) -> dict[str, str]:
        return {
            "assembly": "A wall" if self.of_type.upright else "A floor",
            "lining": "A lining" if self.of_type.upright else "A topping or ceiling",
            "specified": "Specified",
            "ignored": "Nothing",
        }

    def place(self, role: str) -> TypePlace:
        return TypePlace(self.of_type, role, self.among.answers, self.among.library)

    @cached_property
    def own_build_up(self) -> Any:
        """The project's record that an import made of this type's layers, if no other type has taken it up."""
        if not self.stored or self.stored.role not in WITH_A_RECORD:
            return None
        shelf, code = self.place(self.stored.role).shelf, self.stored.code
        record = shelf.get(code) if shelf.is_own(code) else None
        made_here = record and record.build_up and record.description == self.of_type.name
        return (
            record if made_here and (self.stored.build_up or self.among.codes[code.casefold()] == 1) else None
        )

    @property
    def answered(self) -> Typed:
        return self._typed(self.stored)

    @cached_property
    def first(self) -> Typed:
        """The answer, or else the proposal. An answer that was only the proposal for former layers gives way."""
        if self.is_outdated:
            former = self.of_type.model_copy(
                update={"layers": self.among.answers.layers_seen[self.of_type.id]}
            )
            proposed = (propose_type(former, alone=alone).answer for alone in (False, True))
            if self.answered in (self._typed(one) for one in proposed if one):
                return self._typed(self.proposal.answer)
        return self._typed(self.stored or self.proposal.answer)

    def _typed(self, answer: TypeAnswer | None) -> Typed:
        if answer is None:
            return Typed()
        if layered := (answer if answer.build_up else answer.code and self.own_build_up):
            return Typed(
                answer.role, "layers", layered.build_up, steel_text(layered.steel_mm, self.among.units)
            )
        return Typed(answer.role, "record", record=answer.code) if answer.code else Typed(answer.role)
