"""The kinds of meeting between types, and the details that each may be built with."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from acoustics.engine.junctions.framed import LAYOUTS
from catalog.library import Library
from catalog.records import AssemblyRecord

from ...calculation import suitability
from ...calculation.junction_choice import Meeting, suits, usual_junction
from ..judged import judged_contacts
from .elements import Element, Elements

Keys = dict[str, Any]
Shape = Literal["cross", "t"]
SHAPES: tuple[Shape, ...] = ("cross", "t")
SPECIFIED: Keys = {"type": "specified"}
_TIMBER_DETAILS = (*dict.fromkeys(detail for detail, _ in LAYOUTS), "coupled-walls")


class Option(NamedTuple):
    """A detail, as the keys that tell it from the others. `asks_for` are the keys that the user must add."""

    keys: Keys
    asks_for: tuple[str, ...] = ()

    def is_in(self, detail: Mapping[str, Any]) -> bool:
        return self.keys == {key: value for key, value in detail.items() if key not in self.asks_for}


def meeting_key(separating: Element, flanking: Element, orientation: str, edge: int) -> str:
    return " | ".join((separating.type.id, suitability.edge_kind(orientation, edge), flanking.type.id))


def options_for(meeting: Meeting, library: Library) -> list[Option]:
    """First the usual one, which has no keys, as it follows each edge's shape."""
    options = [Option({})]
    if meeting.structures == {"heavy"}:
        options += [Option({"type": "rigid-cross"})] * bool(_tests(meeting, library, exact=True))
        options += [
            Option({"type": "flexible", "isolated": isolated}, ("load_kn_m2", "stiffness_mn_m3"))
            for isolated in ("separating", "flanking")
        ]
    if meeting.structures == {"clt"}:
        options += [Option({"type": "clt-cross", "continuous": one}) for one in ("separating", "flanking")]
    if _are_wood_build_ups(meeting):
        timber = ({"type": "timber-frame", "detail": detail} for detail in _TIMBER_DETAILS)
        options += [Option(keys) for keys in timber if suits(keys, meeting, library)]
    if meeting.flanking.structure != "framed":
        options.append(Option({"type": "no-contact"}))
    options += [Option({"type": "measured", "data": code}) for code in _tests(meeting, library)]
    if meeting.structures != {"framed"}:
        options.append(Option({"type": "given-kij"}, ("kij_db", "reference")))
    return [*options, Option(SPECIFIED)]


def _are_wood_build_ups(meeting: Meeting) -> bool:
    both = (meeting.separating, meeting.flanking)
    return all(one.structure == "framed" and one.frame_material == "wood" and one.build_up for one in both)


def _tests(meeting: Meeting, library: Library, *, exact: bool = False) -> list[str]:
    """The codes of the measured junctions of assemblies that are built alike, or of these very ones."""
    wanted = (meeting.separating.code.casefold(), meeting.flanking.code.casefold())
    return [
        test.code
        for test in library.junctions.offered()
        if test.kind == meeting.kind
        and suits({"type": "measured", "data": test.code}, meeting, library)
        and not (exact and (test.tested_separating.casefold(), test.tested_flanking.casefold()) != wanted)
    ]


def with_shape(detail: Keys, meeting: Meeting, library: Library, standard: str) -> list[Keys]:
    """The keys of a junction that is built so and has the meeting's shape; several if no formula is just for that."""
    kind = detail.get("type")
    if kind is None:
        return [usual_junction(meeting, library, standard).keys]
    if kind == "rigid-cross":
        return [{"type": f"rigid-{meeting.shape}"}]
    if kind == "flexible":
        return [detail | {"shape": meeting.shape}]
    if kind == "clt-cross" and meeting.shape == "t":
        # The data of F.3.2.2 is for flanking panels that are cut at the T.
        return [{"type": "clt-t"}, *[detail] * (detail["continuous"] == "flanking")]
    return [detail]


@dataclass
class MeetingKind:
    """A separating and a flanking type at one kind of edge. `shapes` counts its edges by their shape."""

    key: str
    separating: Element
    flanking: Element
    meeting: Meeting
    shapes: Counter[str] = field(default_factory=Counter)

    def usual(self, library: Library, standard: str) -> list[Keys]:
        """What the usual detail comes to, at the shapes that it is met in."""
        found = [one for one in SHAPES if self.shapes[one] or self.shapes.keys() - set(SHAPES)]
        each = (usual_junction(replace(self.meeting, shape=one), library, standard).keys for one in found)
        return list({str(keys): keys for keys in each}.values())

    def chosen(self, details: Mapping[str, Keys], library: Library) -> Option | None:
        """None if it has no answer, or one that no longer suits its types' records."""
        options = options_for(self.meeting, library) if self.key in details else ()
        return next((option for option in options if option.is_in(details[self.key])), None)


def meeting_of(separating: Element, flanking: Element, orientation: str, edge: int) -> Meeting:
    assert isinstance(separating.record, AssemblyRecord) and isinstance(flanking.record, AssemblyRecord)
    return Meeting(separating.record, flanking.record, orientation, edge)


def _meetings(elements: Elements) -> Iterator[tuple[Element, Element, str, int, str]]:
    for contact, _, unchecked in judged_contacts(elements.building, elements.answers):
        stacks = () if unchecked else (contact.separating, *contact.elsewhere)
        cores = filter(None, (elements.separating(stack, contact.orientation) for stack in stacks))
        for separating in {one.type.id: one for one in cores}.values():
            for number, edge in enumerate(contact.edges, 1):
                position = suitability.flanking_position(contact.orientation, number)
                flanks = (elements.flanking(stack, position) for stack in edge.flanks)
                for flanking in {one.type.id: one for one in flanks if one and one.record}.values():
                    yield separating, flanking, contact.orientation, number, edge.shape


def meeting_kinds(elements: Elements) -> list[MeetingKind]:
    """Of the pairs that are judged. Every type must have its answer."""
    kinds: dict[str, MeetingKind] = {}
    for separating, flanking, orientation, edge, shape in _meetings(elements):
        key = meeting_key(separating, flanking, orientation, edge)
        if key not in kinds:
            kinds[key] = MeetingKind(
                key, separating, flanking, meeting_of(separating, flanking, orientation, edge)
            )
        kinds[key].shapes[shape] += 1
    return list(kinds.values())
