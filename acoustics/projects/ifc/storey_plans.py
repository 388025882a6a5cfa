"""A building's storeys as the plans of a project file."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from textwrap import shorten
from typing import Any

from catalog.validation import MAX_NAME_LENGTH

from ..schema.plans import MAX_NOTES, MAX_ON_A_PLAN, MAX_PLANS, MAX_POINTS, PlanSpec, Point, point_count
from .answers import RELATIONS, Answers, RoomAnswer
from .building import Building, Contact, ModelError, Room
from .judged import Judged, judged_contacts, judging_of, relation_of

_Lay = Callable[[Iterable[Point]], list[Point]]
_SCOPE = (
    "Only walls and floors between a dwelling’s room and another room indoors are marked. "
    "Rooms that meet only at an edge are not."
)
_UPRIGHT = 1.2
_LONGEST_NOTE = 1000
_LONGEST_TITLE = (MAX_NAME_LENGTH - len(" above ")) // 2


def plans_of(
    building: Building, answers: Answers, source: str, units: str = "metric"
) -> tuple[PlanSpec, ...]:
    """Lowest first; the first has the notes on the whole building. Raises ModelError if no file could hold them."""
    rooms, marks, laid = defaultdict(list), defaultdict(list), _laid_along_the_page(building)
    for room in building.rooms:
        rooms[room.storey].append(_room(room, answers.rooms.get(room.id, RoomAnswer()), laid))
    for judged in judged_contacts(building, answers, units):
        marks[judged.contact.storey].append(_mark(building, judged, laid))
    plans: list[dict[str, Any]] = [
        {
            "name": storey.name.strip() or f"At {storey.elevation_m:.2f} m",
            "elevation_m": round(storey.elevation_m, 3),
            "source": "".join(filter(str.isprintable, source))[:MAX_NAME_LENGTH],
            "walls": [laid(run) for run in storey.walls],
            "rooms": rooms[storey.id],
            "marks": marks[storey.id],
        }
        for storey in sorted(building.storeys, key=lambda storey: storey.elevation_m)
        if rooms[storey.id] or marks[storey.id]
    ]
    if sum(map(point_count, plans)) > MAX_POINTS:
        # The rooms alone still show where each mark is.
        plans = [plan | {"walls": ()} for plan in plans]
    _check_size(plans)
    if plans:
        plans[0]["notes"] = [_SCOPE, *_not_judged(building, answers), *_not_read(building)]
    return tuple(map(PlanSpec.model_validate, plans))


def _check_size(plans: list[dict[str, Any]]) -> None:
    crowded = any(len(plan[key]) > MAX_ON_A_PLAN for plan in plans for key in ("rooms", "marks"))
    if crowded or len(plans) > MAX_PLANS or sum(map(point_count, plans)) > MAX_POINTS:
        raise ModelError(
            f"The plans would be too large: a project holds {MAX_PLANS} storeys, with {MAX_POINTS:,} points in all "
            f"and {MAX_ON_A_PLAN:,} walls and floors on each. Ask the architect for one building or wing at a time."
        )


def _laid_along_the_page(building: Building) -> _Lay:
    """A long building that stands upright is given a quarter turn, since screens and drawings are wider than high."""
    points = [point for room in building.rooms for ring in room.outline for point in ring] or [(0, 0)]
    wide, high = (max(values) - min(values) for values in zip(*points, strict=True))
    turned = high > _UPRIGHT * wide
    return lambda run: [(round(y, 3), round(-x, 3)) if turned else (round(x, 3), round(y, 3)) for x, y in run]


def _room(room: Room, answer: RoomAnswer, laid: _Lay) -> dict[str, Any]:
    return {
        "id": room.id,
        "name": room.name,
        "long_name": room.long_name,
        "use": answer.use,
        "dwelling": answer.dwelling if answer.use == "dwelling" else "",
        "outline": [laid(run) for run in room.outline],
        "label_at": laid([room.label_at])[0],
    }


def contact_name(building: Building, contact: Contact) -> str:
    titles = (building.room_by_id[room].title[:_LONGEST_TITLE] for room in contact.rooms)
    return (" above " if contact.orientation == "vertical" else " and ").join(titles)


def _mark(building: Building, judged: Judged, laid: _Lay) -> dict[str, Any]:
    contact = judged.contact
    return {
        "key": contact.key,
        "name": contact_name(building, contact),
        "orientation": contact.orientation,
        "lines": [laid(run) for run in contact.lines],
        "outline": [laid(run) for run in contact.outline],
        "at": laid([contact.at])[0],
        "unchecked": judged.unchecked,
    }


def _not_judged(building: Building, answers: Answers) -> Iterator[str]:
    counts = Counter(relation_of(contact, answers) for contact in building.contacts if not contact.open)
    for relation, title in RELATIONS.items():
        if counts[relation] and not judging_of(answers, relation).judged:
            noun = "wall or floor" if counts[relation] == 1 else "walls and floors"
            yield f"Not judged, by the author’s choice: {title.lower()} ({counts[relation]:,} {noun})."


def _not_read(building: Building) -> Iterator[str]:
    """A room that is missing takes its pairs with it, and nothing on a plan would show that."""
    messages = [problem.message for problem in building.problems if problem.kind == "room"]
    shown = MAX_NOTES - len(RELATIONS) - 2
    yield from (shorten(message, _LONGEST_NOTE, placeholder=" …") for message in messages[:shown])
    if messages[shown:]:
        yield f"The model has {len(messages) - shown:,} more such problems with its rooms."
