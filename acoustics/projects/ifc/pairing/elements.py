"""The elements that lie one behind another in a model, as one assembly with its linings."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import starmap
from typing import NamedTuple

from catalog.library import Library
from catalog.records import AssemblyRecord, LiningRecord

from ...calculation import suitability
from ...calculation.resolving.build_up_parts import own_lining
from ..answers import Answers
from ..building import Building, ElementType, Stack
from ..judged import judged_contacts, type_uses
from ..type_records import built_record


class Uncounted(NamedTuple):
    """The codes of a lining and its base. Unless it is `crowded` out by another, no method covers it there."""

    lining: str
    base: str
    crowded: bool

    def __str__(self) -> str:
        why = (
            f"{self.base} has another lining on that face"
            if self.crowded
            else f"no method covers it on {self.base}"
        )
        return f"The lining {self.lining} is not counted, as {why}."


Doubt = str | Uncounted


@dataclass(frozen=True)
class Element:
    """Without a `record` it is specified. `linings` are the codes of those on its near and its far face.

    `doubts` are sentences for the user to review.
    """

    type: ElementType
    record: AssemblyRecord | None
    linings: tuple[str | None, str | None] = (None, None)
    covering: str | None = None
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)


def is_lopsided(record: AssemblyRecord | None) -> bool:
    """Whether it matters which face of it a room sees."""
    estimate = record and record.estimate
    if not estimate:
        return False
    return len(set(estimate.linings)) > 1 or len({leaf.mass_kg_m2 for leaf in estimate.leaves or ()}) > 1


def _rating(record: AssemblyRecord) -> float:
    return record.ratings.rw or record.ratings.stc or 0


class Elements:
    """`library` includes the records that the answers are yet to write."""

    def __init__(self, building: Building, answers: Answers, library: Library) -> None:
        self.building, self.answers = building, answers
        self.uses = type_uses(building, answers)
        answered = (key for key in self.uses.asked_for if key in answers.types)
        built = {key: built_record(building.type_by_id[key], answers.types[key]) for key in answered}
        self.new_records = {key: record for key, record in built.items() if record}
        self.library = library.with_own(
            [one for one in self.new_records.values() if isinstance(one, AssemblyRecord)],
            [one for one in self.new_records.values() if isinstance(one, LiningRecord)],
        )

    @property
    def unanswered(self) -> list[str]:
        """The types that have no answer, one for other layers, or one whose record is gone."""

        def is_answered(key: str) -> bool:
            answer = self.answers.types.get(key)
            if answer is None or self.answers.is_outdated(self.building.type_by_id[key]):
                return False
            return bool(answer.role in ("specified", "ignored") or self._assembly(key) or self._lining(key))

        return [key for key in self.uses.asked_for if not is_answered(key)]

    def _assembly(self, key: str) -> AssemblyRecord | None:
        answer = self.answers.types[key]
        return self.library.assemblies.get(answer.code) if answer.role == "assembly" else None

    def _lining(self, key: str) -> LiningRecord | None:
        answer = self.answers.types[key]
        return self.library.linings.get(answer.code) if answer.role == "lining" else None

    def _name(self, key: str) -> str:
        return f"“{self.building.type_by_id[key].name[:60]}”"

    @cached_property
    def _in_use(self) -> list[Element]:
        found = {record.code: (key, record) for key in self.uses.asked_for if (record := self._assembly(key))}
        return [Element(self.building.type_by_id[key], record) for key, record in found.values()]

    def any_at(self, position: suitability.Position) -> list[Element]:
        """All the building's walls, or all its floors, bare."""
        return [one for one in self._in_use if one.type.upright == (position == "wall")]

    def flanking(self, stack: Stack, position: suitability.Position) -> Element | None:
        """The first wall or floor from the room outward. What stands behind it is an outer leaf, and is left out."""
        for index, part in enumerate(stack):
            of_type, record = self.building.type_by_id[part.type], self._assembly(part.type)
            if self.answers.types[part.type].role == "specified":
                return Element(of_type, None)
            if record:
                doubts: list[Doubt] = list(self._facing(record, part.turned))
                lining = self._lining_on(record, stack[:index][::-1], position, position == "ceiling", doubts)
                return Element(of_type, record, (lining, None), doubts=tuple(doubts))
        return None

    def core_of(self, stack: Stack) -> int | None:
        """The place of the best wall or floor in a stack that parts two rooms."""
        ratings = {at: _rating(one) for at, part in enumerate(stack) if (one := self._assembly(part.type))}
        return max(ratings, key=ratings.__getitem__, default=None)

    def separating(self, stack: Stack, orientation: str) -> Element | None:
        """`stack` runs from the source room. None if it holds no wall or floor."""
        index = self.core_of(stack)
        if index is None:
            return None
        core, record = stack[index], self._assembly(stack[index].type)
        assert record is not None
        doubts: list[Doubt] = list(self._facing(record, core.turned))
        for part in (*stack[:index], *stack[index + 1 :]):
            if self.answers.types[part.type].role in ("assembly", "specified"):
                doubts.append(f"{self._name(part.type)} stands beside {record.code}, and is not counted.")
        near, far = stack[:index][::-1], stack[index + 1 :]
        positions = suitability.separating_positions(orientation)
        linings = (
            self._lining_on(record, near, positions[0], 0, doubts),
            self._lining_on(record, far, positions[1], 1, doubts),
        )
        coverings = [one.code for one in self._linings(near) if one.impact_only and orientation == "vertical"]
        of_type = self.building.type_by_id[core.type]
        return Element(of_type, record, linings, coverings[-1] if coverings else None, tuple(doubts))

    def uncounted(self) -> dict[Uncounted, ElementType]:
        """Each lining that some pair would leave out, with the type of its base."""
        judged = [one.contact for one in judged_contacts(self.building, self.answers) if not one.unchecked]
        between = {
            (stack, one.orientation): None for one in judged for stack in (one.separating, *one.elsewhere)
        }
        beside = {
            (stack, suitability.flanking_position(one.orientation, number)): None
            for one in judged
            for number, edge in enumerate(one.edges, 1)
            for stack in edge.flanks
        }
        found = filter(None, (*starmap(self.separating, between), *starmap(self.flanking, beside)))
        return {doubt: one.type for one in found for doubt in one.doubts if isinstance(doubt, Uncounted)}

    @staticmethod
    def _facing(record: AssemblyRecord, turned: bool) -> Iterator[str]:
        if turned and is_lopsided(record):
            yield f"The faces of {record.code} differ, and here the model has them the other way round."

    def _linings(self, stack: Stack) -> list[LiningRecord]:
        return [lining for part in stack if (lining := self._lining(part.type))]

    def _lining_on(
        self,
        base: AssemblyRecord,
        outward: Stack,
        position: suitability.Position,
        face: int,
        doubts: list[Doubt],
    ) -> str | None:
        """A face takes one lining: the first from the base that suits it. Each other adds to the `doubts`."""
        chosen = None
        for lining in self._linings(outward):
            if lining.impact_only:
                continue
            misfit = suitability.lining_misfit(lining, base, position, self.answers.standard)
            if misfit and misfit.refused:
                doubts.append(Uncounted(lining.code, base.code, crowded=False))
            elif chosen or own_lining(base, face):
                doubts.append(Uncounted(lining.code, base.code, crowded=True))
            else:
                chosen = lining.code
        return chosen
