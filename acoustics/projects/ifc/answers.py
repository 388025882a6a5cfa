"""What a model cannot tell, as the user has answered it. Stored as JSON, so it may only gain keys with defaults."""

from typing import Annotated, Any, Literal

from pydantic import Field

from catalog.records.base import Steel
from catalog.validation import Line, Strict, Typed

from ..schema.plans import Use
from ..schema.values import RequirementChoice
from .building import Building, ElementType, MaterialLayer, Room

# A pair is named for what lies beside a dwelling's room: another dwelling, the same one, or a room of another use.
Relation = Literal["dwelling", "common", "shaft", "other", "within"]
RELATIONS: dict[Relation, str] = {
    "dwelling": "Between dwellings",
    "common": "Dwelling and corridor or stair",
    "shaft": "Dwelling and lift shaft or chute",
    "other": "Dwelling and other use",
    "within": "Within a dwelling",
}
Step = Literal["dwellings", "types", "junctions"]


class RoomAnswer(Strict):
    use: Use = "other"
    dwelling: Line = ""


class Judging(Strict):
    """Without a `requirement` of their own, such pairs take the project's."""

    judged: bool = True
    requirement: RequirementChoice | None = None


class TypeAnswer(Strict):
    """What a type counts as: a wall or floor, a lining on one, something whose data is unknown, or nothing.

    `code` names its record. With a `build_up`, importing writes the project's own record of that code, and then
    clears the `build_up`: from there on the record is the one place that holds the layers.
    """

    role: Literal["assembly", "lining", "specified", "ignored"]
    code: Line = ""
    build_up: Line = ""
    steel_mm: Steel | None = None


def label_of(room: Room) -> str:
    """What a model says of a room's dwelling and use."""
    return room.title + (f" ({', '.join(sorted(room.zones))})" if room.zones else "")


class Answers(Strict):
    """Rooms, types and meetings are keyed by id, and an answer is kept while its subject is out of the model."""

    rooms: dict[str, RoomAnswer] = {}
    # By room, its `label_of` when it was answered.
    labels_seen: dict[str, str] = {}
    judging: dict[Relation, Judging] = {}
    smallest_area_m2: Annotated[float, Field(ge=0, le=20), Typed] = 1
    standard: Literal["astm", "iso"] = "astm"
    # Under "simplified", a pair whose junctions need the detailed method gets it.
    method: Literal["simplified", "detailed"] = "simplified"
    impact: bool = False
    types: dict[str, TypeAnswer] = {}
    # By type, the layers that the model had when it was answered.
    layers_seen: dict[str, tuple[MaterialLayer, ...]] = {}
    # The keys of a junction in the project file, less its assemblies.
    details: dict[str, dict[str, Any]] = {}
    # The keys of the contacts that the user leaves unchecked.
    left_out: tuple[str, ...] = ()

    def use_of(self, room: str) -> Use:
        return self.rooms.get(room, RoomAnswer()).use

    def relabelled(self, building: Building) -> list[Room]:
        """A revision may give a room to another dwelling or use, and leave it its id."""
        return [one for one in building.rooms if self.labels_seen.get(one.id) not in (None, label_of(one))]

    def is_outdated(self, of_type: ElementType) -> bool:
        """A revision may give a type other layers, and leave it its name and thickness."""
        return self.layers_seen.get(of_type.id, of_type.layers) != of_type.layers
