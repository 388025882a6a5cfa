"""Which of a building's contacts are judged, and which types they are made of."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..schema.units import size_with_unit
from .answers import Answers, Judging, Relation, RoomAnswer
from .building import Building, Contact, Stack

_NOT_JUDGED = Judging(judged=False)


class Judged(NamedTuple):
    """`unchecked` says why no pair can be made of it; it is empty if one can."""

    contact: Contact
    relation: Relation
    unchecked: str


def judging_of(answers: Answers, relation: Relation) -> Judging:
    return answers.judging.get(relation, _NOT_JUDGED if relation == "within" else Judging())


def relation_of(contact: Contact, answers: Answers) -> Relation | None:
    """None unless a room of a dwelling faces another room indoors."""
    home, other = sorted(
        (answers.rooms.get(room, RoomAnswer()) for room in contact.rooms),
        key=lambda room: room.use != "dwelling",
    )
    if home.use != "dwelling" or other.use == "outdoors":
        return None
    same = other.use == "dwelling" and other.dwelling.casefold() == home.dwelling.casefold()
    return "within" if same else other.use


def _unchecked(contact: Contact, answers: Answers, units: str) -> str:
    if contact.open:
        return "The rooms are open to each other."
    if contact.area_m2 < answers.smallest_area_m2:
        return f"The rooms share less than {size_with_unit(answers.smallest_area_m2, units, 'area')}."
    if not contact.separating:
        return (
            f"The model has no {'floor' if contact.orientation == 'vertical' else 'wall'} between the rooms."
        )
    return "It was left out by the author." if contact.key in answers.left_out else ""


def judged_contacts(building: Building, answers: Answers, units: str = "metric") -> Iterator[Judged]:
    for contact in building.contacts:
        relation = relation_of(contact, answers)
        # Open plan is no fault within a dwelling.
        if relation and judging_of(answers, relation).judged and not (relation == "within" and contact.open):
            yield Judged(contact, relation, _unchecked(contact, answers, units))


def flanking_stacks(contact: Contact) -> Iterator[Stack]:
    return (stack for edge in contact.edges for stack in edge.flanks)


class TypeUses(NamedTuple):
    """By type, the number of pairs in which it separates, flanks, or is all that parts the rooms."""

    separating: Counter[str]
    flanking: Counter[str]
    alone: Counter[str]

    @property
    def asked_for(self) -> list[str]:
        """The most used first, and those that separate before those that only flank."""
        return list(dict.fromkeys(key for uses in self[:2] for key, _ in uses.most_common()))


def type_uses(building: Building, answers: Answers) -> TypeUses:
    uses = TypeUses(Counter(), Counter(), Counter())
    for contact, _, unchecked in judged_contacts(building, answers):
        if not unchecked:
            between = (contact.separating, *contact.elsewhere)
            uses.separating.update(list(dict.fromkeys(part.type for stack in between for part in stack)))
            uses.flanking.update(
                list(dict.fromkeys(part.type for stack in flanking_stacks(contact) for part in stack))
            )
            uses.alone.update(part.type for part in contact.separating if len(contact.separating) == 1)
    return uses
