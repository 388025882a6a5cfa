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
from ..answers import Relation
from ..building import Contact, Edge
from ..judged import judged_contacts, judging_of
from ..storey_plans import contact_name
from .elements import Element, Elements
from .least_favourable import least_favourable, rank_of
from .readings import ROOMS, EdgeReader
from .sizes import sizes_of
from .source_room import source_first

Data = dict[str, Any]
_LONGEST_DOUBT = 1000
_NO_EDGE = Edge(shape="unresolved")


class Made(NamedTuple):
    """`data` has the keys of a pair, and is empty if there is a `problem`. `source` is the id of its source room."""

    contact: Contact
    name: str
    source: str
    data: Data
    problem: str = ""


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
        contacts = [
            (source_first(contact, self.elements, self.sources.get(contact.key)), relation)
            for contact, relation, _ in judged
        ]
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
        shared, doubts = sizes_of(self.building, contact)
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
            "standard": self.answers.standard,
            "orientation": contact.orientation,
            "requirement": requirement
            if requirement is None or isinstance(requirement, str)
            else requirement.as_data(),
            "impact": self.answers.impact and contact.orientation == "vertical",
        }

    def _role(self, contact: Contact, number: int, edge: Edge) -> Data:
        if suitability.flanking_position(contact.orientation, number) != "wall":
            return {}
        uses = {self.answers.use_of(room) for room in edge.behind} - {"outdoors"}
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
