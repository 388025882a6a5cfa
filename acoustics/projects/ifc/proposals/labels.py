"""The ways in which zones and names may tell which dwelling a room is in."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..building import Building, Room

_DWELLING = re.compile(
    r"(?<![^\W\d_])(?:apartment|apartamento|appartement|appartamento|appt?|apto?|flat|unit|dwelling|suite|wohnung|wohneinheit"
    r"|whg|we|top|logement|lgt|woning|lägenhet|lgh|leilighet|lejlighed|asunto|vivienda|alloggio|квартира|кв)"
    r"(?:[ ._#№-]*[a-z]?\d+(?:[./-]\d+)*[a-z]?|[ ._#-]+[a-z])(?![^\W_])",
    re.IGNORECASE,
)
_NUMBERINGS = (
    re.compile(r"(.*\w)[ ._/-]+[^\W\d_]{0,3}\d+[a-z]?"),  # 2.4, 03-H-3
    re.compile(r"([^\W\d_]+)\d{2,}[a-z]?"),  # A102
    re.compile(r"(.*\d)[ ._/-]*[^\W\d_]+"),  # 204B
    re.compile(r"(.*\d)\d\d"),  # 20401
)


class Labelling(NamedTuple):
    """By room, what may be its dwelling. It is `stated` if a word such as "flat" says that it is one."""

    source: str
    labels: dict[str, str]
    stated: bool


def _stated(text: str) -> str:
    return found[0] if (found := _DWELLING.search(text)) else ""


def labellings(building: Building) -> Iterator[Labelling]:
    """The most trusted first. Each comes again with the storey added, since a label may repeat on every floor."""
    sizes = Counter(zone for room in building.rooms for zone in room.zones)
    named = Counter(_stated(room.title) for room in building.rooms)

    def zone(room: Room, *, stated: bool) -> str:
        zones = [name for name in room.zones if not stated or _stated(name)]
        return min(zones, key=sizes.__getitem__, default="")

    def less_room_number(room: Room) -> str:
        """WE03.2 is a room of WE03, unless other rooms are called so too."""
        label = _stated(room.title)
        found = re.fullmatch(r"(.*\d)[./-]\d+", label)
        return found[1] if found and named[label] == 1 else ""

    def numbered(pattern: re.Pattern[str]) -> Callable[[Room], str]:
        return lambda room: found[1] if (found := pattern.fullmatch(room.name)) else ""

    ways: list[tuple[str, Callable[[Room], str], bool]] = [
        ("zones", lambda room: zone(room, stated=True), True),
        ("room names", less_room_number, False),
        ("room names", lambda room: _stated(room.title), True),
        ("zones", lambda room: zone(room, stated=False), False),
        *(("room numbers", numbered(pattern), False) for pattern in _NUMBERINGS),
    ]
    storeys = {room.id: building.storey_by_id[room.storey].name for room in building.rooms}
    for source, label_of, stated in ways:
        labels = {room.id: label[:90] for room in building.rooms if (label := label_of(room))}
        if labels:
            yield Labelling(source, labels, stated)
            yield Labelling(
                source, {key: f"{one}, {storeys[key][:90]}" for key, one in labels.items()}, stated
            )
