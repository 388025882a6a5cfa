"""Which of the three questions about a model still has something unanswered."""

from catalog.library import Library

from ...ifc.answers import Answers, Step
from ...ifc.building import Building
from ...ifc.pairing.details import meeting_kinds
from ...ifc.pairing.elements import Elements


def first_open(building: Building, answers: Answers, library: Library) -> Step | None:
    if any(room.id not in answers.rooms for room in building.rooms) or answers.relabelled(building):
        return "dwellings"
    elements = Elements(building, answers, library)
    if elements.unanswered:
        return "types"
    if not all(kind.chosen(answers.details, elements.library) for kind in meeting_kinds(elements)):
        return "junctions"
    return None
