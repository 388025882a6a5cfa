"""Proposes which rooms form a dwelling. Two dwellings taken for one would hide a pair, so doubt keeps rooms apart."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import count
from typing import NamedTuple

from ...schema.plans import Use
from ..answers import RoomAnswer
from ..building import Building, Room
from .labels import Labelling, labellings
from .words import meanings_of

# The most rooms of a kind that one dwelling is taken to have.
_MOST = {"kitchen": 1, "living": 2, "bedroom": 6}
_MOST_ROOMS = 40
_WAYS = ("stair", "passage")
_NO_DWELLING: dict[str, Use] = {
    "common": "common",
    "shaft": "shaft",
    "plant": "other",
    "outdoors": "outdoors",
}
# The share of its groups, and of the doors, that must bear a labelling out.
_AGREEMENT = 0.8


class RoomProposal(NamedTuple):
    rooms: dict[str, RoomAnswer]
    basis: str


def _kind(room: Room) -> str:
    """A meaning of room_words.toml, or nothing."""
    kind = next(iter(meanings_of(room.title, "room_words.toml")), "")
    # The name counts first, since programs mark rooms as external that are not.
    return "outdoors" if room.outdoors and not kind else kind


class _Rooms:
    """What each room is, and which rooms one can walk to from it."""

    def __init__(self, building: Building) -> None:
        self.by_id = building.room_by_id
        self.kind = {room.id: _kind(room) for room in building.rooms}
        self.links: dict[str, list[str]] = {key: [] for key in self.kind}
        for contact in building.contacts:
            first, second = contact.rooms
            # A stair's void is not always cut out of the slab.
            flight = contact.orientation == "vertical" and self.kind[first] == self.kind[second] == "stair"
            if flight or contact.open or any(opening.kind == "door" for opening in contact.openings):
                self.links[first].append(second)
                self.links[second].append(first)

    def lived_in(self, group: Iterable[str]) -> bool:
        """A lounge or a kitchen alone may be an office's."""
        kinds = {self.kind[key] for key in group}
        return "bedroom" in kinds or ("kitchen" in kinds and not kinds.isdisjoint(("living", "room")))

    def too_much(self, group: Collection[str]) -> bool:
        """Whether these must be more than one dwelling."""
        if len(group) > _MOST_ROOMS:
            return True
        kinds = Counter(self.kind[key] for key in group)
        by_storey = defaultdict(list)
        for key in group:
            if self.kind[key] not in _WAYS:
                by_storey[self.by_id[key].storey].append(self.kind[key])
        floors_alike = len(by_storey) > 1 == len({tuple(sorted(floor)) for floor in by_storey.values()})
        # Where no kitchen is named, each living room may have its own.
        open_kitchens = kinds["living"] > 1 and not kinds["kitchen"]
        return floors_alike or open_kitchens or any(kinds[kind] > most for kind, most in _MOST.items())


def _labelled_groups(rooms: _Rooms, labelling: Labelling) -> dict[str, list[str]]:
    """Its groups that are like one dwelling; but no group if most are not, or if doors lead from one to another."""
    labels = {key: label for key, label in labelling.labels.items() if rooms.kind[key] not in _NO_DWELLING}
    groups = defaultdict(list)
    for key, label in labels.items():
        beyond = {
            labels[other] for other in rooms.links[key] if other in labels and rooms.kind[other] in _MOST
        }
        if rooms.kind[key] not in _WAYS or beyond <= {label}:
            groups[label].append(key)
    # "En-suite 1" reads like a dwelling's name, but such a label leaves most living quarters without one.
    passed_over = sum(kind in _MOST and key not in labels for key, kind in rooms.kind.items())
    stated = labelling.stated and len(labels) > passed_over
    homes = {label: group for label, group in groups.items() if stated or rooms.lived_in(group)}
    whole = {
        label: group
        for label, group in homes.items()
        if not rooms.too_much(group)
        and (stated or (len(group) > 1 and {"kitchen", "living"} & {rooms.kind[key] for key in group}))
    }
    inner = {key for group in homes.values() for key in group if rooms.kind[key] not in _WAYS}
    doors = [labels[key] == labels[other] for key in inner for other in rooms.links[key] if other in labels]
    agreed = len(whole) >= _AGREEMENT * len(homes) and sum(doors) >= _AGREEMENT * len(doors)
    return whole if agreed else {}


class _Groups:
    """Rooms that belong together. Two groups that have names are never joined."""

    def __init__(self, rooms: _Rooms, free: Iterable[str], named: Mapping[str, list[str]]) -> None:
        self.rooms = rooms
        self.name = {key: name for name, group in named.items() for key in group}
        self.of = {key: [key] for key in free} | {key: group for group in named.values() for key in group}

    def join(self, keys: Iterable[str]) -> bool:
        joined = list(dict.fromkeys(member for key in keys for member in self.of[key]))
        names = {self.name[key] for key in joined if key in self.name}
        if len(names) > 1 or self.rooms.too_much(joined):
            return False
        self.of.update(dict.fromkeys(joined, joined))
        return True

    def join_by_doors(self) -> None:
        """First the rooms that open into each other; then each hall or stair that serves only one dwelling."""
        kind, links = self.rooms.kind, self.rooms.links
        ways = {key for key in self.of if kind[key] in _WAYS and key not in self.name}
        for key in [key for key in self.of if key not in ways]:
            for other in links[key]:
                if other in self.of and other not in ways:
                    self.join((key, other))
        waiting = [key for key in self.of if key in ways]
        for key in sorted(waiting, key=lambda key: -sum(kind[other] in _MOST for other in links[key])):
            if key not in ways:
                continue
            way = self._flights(key, ways)
            served = [other for one in way for other in links[one] if other in self.of and other not in ways]
            homes = [other for other in served if self._home(other)]
            # What lies between a dwelling's own hall and the common parts is one of those.
            shared = any(
                other not in self.of for one in way for other in links[one] if kind[other] != "outdoors"
            )
            outside = shared and all(kind[other] in _WAYS for other in homes)
            if homes and not outside and self.join((*way, *served)):
                ways.difference_update(way)

    def _home(self, key: str) -> bool:
        return any(one in self.name or self.rooms.kind[one] in _MOST for one in self.of[key])

    def _flights(self, key: str, ways: set[str]) -> list[str]:
        """A stair counts as one with its other storeys."""
        found = [key]
        for one in found if self.rooms.kind[key] == "stair" else ():
            found += [
                other
                for other in self.rooms.links[one]
                if other in ways and other not in found and self.rooms.kind[other] == "stair"
            ]
        return found


def _named_groups(labelled: dict[str, list[str]], known: Mapping[str, RoomAnswer]) -> dict[str, list[str]]:
    """A label stands for the dwelling that the user gave its rooms. If they were given several, doors decide."""
    named = defaultdict(list)
    for key, answer in known.items():
        if answer.use == "dwelling":
            named[answer.dwelling].append(key)
    taken = {name.casefold() for name in named}
    for label, group in labelled.items():
        given = {known[key].dwelling for key in group if key in known and known[key].use == "dwelling"}
        new = [key for key in group if key not in known]
        if len(given) == 1:
            named[given.pop()] += new
        elif len(new) == len(group):
            name = _unused(label, taken)
            named[name] += new
    return named


def _unused(name: str, taken: set[str]) -> str:
    """The name, or else the first number, that no dwelling has. It is then taken."""
    candidates = (f"{name} ({n})" if n > 1 else name for n in count(1)) if name else map(str, count(1))
    found = next(one for one in candidates if one.casefold() not in taken)
    taken.add(found.casefold())
    return found


def propose_rooms(building: Building, known: Mapping[str, RoomAnswer]) -> RoomProposal:
    """An answer for every room of the building. Those that are `known` stay as they are."""
    rooms = _Rooms(building)
    known = {key: known[key] for key in rooms.kind if key in known}
    tried = ((one.source, _labelled_groups(rooms, one)) for one in labellings(building))
    source, labelled = next((found for found in tried if found[1]), ("", {}))
    named = _named_groups(labelled, known)
    free = [key for key, kind in rooms.kind.items() if key not in known and kind not in _NO_DWELLING]
    groups = _Groups(rooms, free, named)
    groups.join_by_doors()

    answers, taken, by_doors = dict(known), {name.casefold() for name in named}, False
    for key in free:
        group = groups.of[key]
        name = next((groups.name[one] for one in group if one in groups.name), None)
        if key not in answers and (name is not None or (len(group) > 1 and rooms.lived_in(group))):
            by_doors |= any(one not in groups.name for one in group)
            home = RoomAnswer(use="dwelling", dwelling=_unused("", taken) if name is None else name)
            answers = dict.fromkeys(group, home) | answers
    left = [key for key in rooms.kind if key not in answers]
    for key in left:
        kind = rooms.kind[key]
        answers[key] = RoomAnswer(use=_NO_DWELLING.get(kind, "common" if kind in _WAYS else "other"))
    strays = sum(rooms.kind[key] in _MOST for key in left)
    basis = _basis(answers, len(answers) - len(known), bool(known), [source, "doors" * by_doors], strays)
    return RoomProposal({key: answers[key] for key in rooms.kind}, basis)


def _basis(answers: dict[str, RoomAnswer], new: int, revised: bool, sources: list[str], strays: int) -> str:
    dwellings = len({answer.dwelling for answer in answers.values() if answer.use == "dwelling"})
    by = " and ".join(filter(None, sources))
    rest = f"; {strays} of its kitchens, living rooms and bedrooms could not be placed." if strays else "."
    if revised and not new:
        return "These are your earlier answers."
    if revised:
        rooms = "1 new room is" if new == 1 else f"{new} new rooms are"
        return (
            f"Your earlier answers are kept, and {rooms} proposed from the model’s {by or 'room names'}{rest}"
        )
    if not dwellings:
        return "Nothing in the model’s zones, names or doors shows which rooms form a dwelling, so none is proposed."
    found = "1 dwelling is" if dwellings == 1 else f"{dwellings} dwellings are"
    return f"{found} proposed from the model’s {by}{rest}"
