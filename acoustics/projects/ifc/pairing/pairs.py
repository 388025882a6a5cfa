"""A room pair for each contact that is judged."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from catalog.validation import MAX_NAME_LENGTH, InvalidInputError

from ...calculation import Context, suitability
from ...calculation.junction_choice import DETAILED_ONLY
from ...schema import PairSpec, validated
from ...schema.pair import MAX_AIRBORNE_PATHS
from ..answers import Relation, RoomAnswer
from ..building import Contact, Edge
from ..judged import judged_contacts, judging_of
from ..storey_plans import contact_name
from .elements import Element, Elements, is_lopsided
from .least_favourable import least_favourable, rank_of
from .readings import ROOMS, EdgeReader

Data = dict[str, Any]
# The share of a size, or of the shared area, below which a difference is not worth stating.
_SLIGHT = 0.01
_OPEN_AREA_THAT_MATTERS_M2 = 0.1
_LONGEST_DOUBT = 1000
_NO_EDGE = Edge(shape="unresolved")


class Made(NamedTuple):
    """`data` has the keys of a pair, and is empty if there is a `problem`. `source` is the id of its source room."""

    contact: Contact
    name: str
    source: str
    data: Data
    problem: str = ""


def _turned_round(contact: Contact) -> Contact:
    """As seen from the second room. The edges keep their numbers."""

    def back(stack: Any) -> Any:
        return tuple(part.model_copy(update={"turned": not part.turned}) for part in reversed(stack))

    edges = tuple(
        edge.model_copy(
            update={
                "flanks": edge.flanks[::-1],
                "runs_on_in": None if edge.runs_on_in is None else 1 - edge.runs_on_in,
            }
        )
        for edge in contact.edges
    )
    stacks = {"separating": back(contact.separating), "elsewhere": tuple(map(back, contact.elsewhere))}
    return contact.model_copy(
        update={"rooms": contact.rooms[::-1], "depths_m": contact.depths_m[::-1], "edges": edges} | stacks
    )


def _in_brief(sentences: list[str]) -> str:
    text = " ".join(dict.fromkeys(sentences))
    return text if len(text) <= _LONGEST_DOUBT else text[: _LONGEST_DOUBT - 1] + "…"


@dataclass
class PairMaker:
    """`context` has the library of the `elements`. `sources` has the source room of each pair that exists already."""

    elements: Elements
    context: Context
    sources: Mapping[str, str]

    def __post_init__(self) -> None:
        self.building, self.answers = self.elements.building, self.elements.answers
        # A building repeats its rooms from storey to storey, and their readings are weighed once.
        self._weighed: dict[str, list[Data]] = {}

    def pairs(self) -> Iterator[Made]:
        """Storey by storey from the lowest, walls before floors."""
        judged = [one for one in judged_contacts(self.building, self.answers) if not one.unchecked]
        contacts = [(self._oriented(one.contact), one.relation) for one in judged]
        names = Counter(contact_name(self.building, contact) for contact, _ in contacts)
        given = Counter[str]()

        def place(item: tuple[Contact, Relation]) -> tuple[float, str, str, str]:
            contact = item[0]
            height = self.building.storey_by_id[contact.storey].elevation_m
            return height, contact.orientation, contact_name(self.building, contact), contact.key

        for contact, relation in sorted(contacts, key=place):
            name, level = (
                contact_name(self.building, contact),
                self.building.storey_by_id[contact.storey].name,
            )
            name = f"{name} ({level[:40]})" if names[name] > 1 else name
            given[name] += 1
            name = f"{name[: MAX_NAME_LENGTH - 8]} ({given[name]})" if given[name] > 1 else name
            labels = {"name": name[:MAX_NAME_LENGTH], "level": level, "in_model": contact.key}
            try:
                data = validated(
                    PairSpec, self._pair(contact, relation) | labels | self._rooms(contact)
                ).as_data()
            except InvalidInputError as error:
                yield Made(contact, name, contact.rooms[0], {}, " ".join(map(str, error.problems)))
            except LookupError as error:
                yield Made(contact, name, contact.rooms[0], {}, error.args[0])
            else:
                yield Made(contact, name, contact.rooms[0], data)

    def _use(self, room: str) -> str:
        return self.answers.rooms.get(room, RoomAnswer()).use

    def _oriented(self, contact: Contact) -> Contact:
        """The source room first: the upper, or as before, or that which sees a wall's first layer, or by use."""
        if contact.orientation == "vertical":
            return contact
        if source := self.sources.get(contact.key):
            return contact if source == contact.rooms[0] else _turned_round(contact)
        core, wall = (
            self.elements.core_of(contact.separating),
            self.elements.separating(contact.separating, "horizontal"),
        )
        if core is not None and wall and is_lopsided(wall.record):
            return _turned_round(contact) if contact.separating[core].turned else contact
        first, second = (
            (self._use(one) == "dwelling", self.building.room_by_id[one].title) for one in contact.rooms
        )
        return contact if first <= second else _turned_round(contact)

    def _rooms(self, contact: Contact) -> Data:
        titles = (self.building.room_by_id[room].title[:MAX_NAME_LENGTH] for room in contact.rooms)
        return {f"{room}_room": title for room, title in zip(ROOMS, titles, strict=True)}

    def _pair(self, contact: Contact, relation: Relation) -> Data:
        """Raises LookupError if nothing that parts the rooms is a wall or floor."""
        stacks = (contact.separating, *contact.elsewhere)
        found = [self.elements.separating(stack, contact.orientation) for stack in stacks]
        ways = {(one.record.code, *one.linings): one for one in found if one and one.record}
        built = list(ways.values())
        if not built:
            names = " and ".join(
                f"“{self.building.type_by_id[part.type].name}”" for part in contact.separating
            )
            raise LookupError(
                f"Only {names} parts these rooms. Under Types, make one of them a wall or floor."
            )
        shared, doubts = self._sizes(contact)
        shared |= self._judging(contact, relation)
        if len(built) > 1:
            codes = "; ".join(" + ".join(filter(None, key)) for key in ways)
            doubts.append(
                f"What parts the rooms varies ({codes}). All of it was imported as the least favourable."
            )
        if None in found:
            doubts.append(
                "In places, nothing that parts the rooms counts as a wall or floor. They are taken as the rest."
            )
        pairs = [shared | self._construction(contact, one, shared, doubts) for one in built]
        return pairs[0] if len(pairs) == 1 else min(pairs, key=lambda pair: rank_of(pair, self.context))

    def _judging(self, contact: Contact, relation: Relation) -> Data:
        requirement = judging_of(self.answers, relation).requirement
        return {
            "name": "Reading",
            "in_model": "reading",
            "standard": self.answers.standard,
            "orientation": contact.orientation,
            "requirement": requirement
            if requirement is None or isinstance(requirement, str)
            else requirement.as_data(),
            "impact": self.answers.impact and contact.orientation == "vertical",
        }

    def _sizes(self, contact: Contact) -> tuple[Data, list[str]]:
        """With the doors, and with what there is to review about them."""
        sides, depths = (
            [max(round(size, 2), 0.1) for size in sizes] for sizes in (contact.sides_m, contact.depths_m)
        )
        area, end = round(contact.area_m2, 2), sides[0] * sides[1]
        volumes = [max(round(self.building.room_by_id[room].volume_m3, 1), 1) for room in contact.rooms]
        sizes: Data = {"sides_m": sides, "depths_m": depths}
        if abs(area - end) > _SLIGHT * area:
            sizes["separating_area_m2"] = area
        if any(
            abs(volume - end * depth) > _SLIGHT * volume
            for volume, depth in zip(volumes, depths, strict=True)
        ):
            sizes["volumes_m3"] = volumes
        doubts = []
        if contact.patches > 1:
            doubts.append(
                "The rooms meet in several patches. The area is their sum; the edges are the largest’s."
            )
        if contact.open_area_m2 >= _OPEN_AREA_THAT_MATTERS_M2:
            doubts.append(
                "In places the model has nothing between the rooms. That gap was imported as a specified opening, "
                "so the result holds only if it is closed."
            )
        return sizes | {
            "airborne": self._openings(contact, min(area, sizes.get("separating_area_m2", end)))
        }, doubts

    @staticmethod
    def _openings(contact: Contact, area_m2: float) -> list[Data]:
        """No model says what a door reaches, or what closes a gap, so each is specified."""
        areas = [(one.kind.capitalize(), one.area_m2) for one in contact.openings]
        if len(areas) > 1:
            areas = [(f"{name} {number}", area) for number, (name, area) in enumerate(areas, 1)]
        gaps = [("Gap to be closed", contact.open_area_m2)] * (
            contact.open_area_m2 >= _OPEN_AREA_THAT_MATTERS_M2
        )
        if len(areas) + len(gaps) > MAX_AIRBORNE_PATHS:
            areas = [("Doors and windows", sum(area for _, area in areas))]
        areas += gaps
        # A door's frame may reach past the rooms' faces, and the engine needs some wall to be left.
        scale = min(1, (1 - _SLIGHT) * area_m2 / (sum(area for _, area in areas) or 1))
        return [
            {
                "type": "opening",
                "name": name,
                "area_m2": max(round(area * scale, 2), 0.01),
                "specified": True,
            }
            for name, area in areas
        ]

    def _role(self, contact: Contact, number: int, edge: Edge) -> Data:
        if suitability.flanking_position(contact.orientation, number) != "wall":
            return {}
        uses = {self._use(room) for room in edge.behind} - {"outdoors"}
        outside = not uses and any(edge.flanks)
        return {"role": "facade" if outside else "corridor" if uses == {"common"} else "interior"}

    def _construction(self, contact: Contact, element: Element, shared: Data, doubts: list[str]) -> Data:
        assert element.record
        edges = contact.edges or (_NO_EDGE,) * 4
        readings, assumed = [], []
        for number, edge in enumerate(edges, 1):
            found = EdgeReader(self.elements, element, contact.orientation, number, edge).read()
            readings.append([keys | self._role(contact, number, edge) for keys in found.junctions])
            assumed.append(_in_brief([found.assumed]))
        separating = {
            "assembly": element.record.code,
            "assumed": _in_brief([*doubts, *map(str, element.doubts)]),
        }
        separating |= {
            f"{room}_lining": code for room, code in zip(ROOMS, element.linings, strict=True) if code
        }
        keys: Data = {"separating": separating, "covering": element.covering}
        keys["method"] = self._method(
            element, [one for each in readings for one in each], shared["requirement"]
        )
        question = json.dumps([shared, keys, readings])
        if question not in self._weighed:
            self._weighed[question] = least_favourable(shared | keys, readings, self.context)
        chosen = zip(self._weighed[question], assumed, strict=True)
        return keys | {"junctions": [junction | {"assumed": text} for junction, text in chosen]}

    def _method(self, element: Element, junctions: list[Data], requirement: Any) -> str:
        """The detailed one where a junction needs it, or where the code has no other for mixed construction."""
        assemblies = self.context.library.assemblies
        records = [element.record, *(assemblies.get(one.get("assembly", "")) for one in junctions)]
        mixed = len({record.structure == "framed" for record in records if record}) > 1
        judged_by = None if isinstance(requirement, dict) else self.context.requirement_record(requirement)
        needed = any(one["type"] in DETAILED_ONLY for one in junctions)
        return (
            "detailed"
            if needed or (mixed and judged_by and judged_by.mixed_simplified_warning)
            else self.answers.method
        )
