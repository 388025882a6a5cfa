"""The columns of a room-pair schedule: finding them in a user's file, and writing a project's own."""

from collections.abc import Iterator, Mapping
from typing import Any

from catalog.reading import Column, Table, find_table, read_tables, write_csv, write_xlsx

from ... import storage
from ...models import Project
from ...schema.units import size_text, symbol
from .sizes import COLUMNS, SIZE_KEYS, UNIT_SPELLINGS, sizes_of

SHEET = "Schedule"
# The keys of a pair, by column.
TEXT_KEYS = {
    "name": "name",
    "level": "level",
    "source room": "source_room",
    "receiving room": "receiving_room",
}
GUIDE = (
    ("Name", "Unique in the project. A name that the project has already updates that pair."),
    ("Level", "Optional."),
    ("Source room", "Optional. Of stacked rooms, the upper one."),
    ("Receiving room", "Optional."),
    ("Construction", "The name of a construction, or of a room pair in the project. The row then shares it."),
    ("Width", "Along J1 and J3. Side by side: the length of the separating wall, along the floor."),
    (
        "Depth",
        "Side by side: the source room, at right angles to the wall. Stacked: the floor along J2 and J4.",
    ),
    ("Height", "From floor to ceiling. Side by side: of the separating wall. Stacked: of the upper room."),
    ("Receiving depth", "Optional, side by side only: if the receiving room is deeper or shallower."),
    ("Receiving height", "Optional, stacked only: if the lower room is higher or lower."),
)


def _size(key: str, *aliases: str) -> Column:
    # "Width in mm", as well as "Width (mm)".
    return Column(key, (*aliases, *(f"{name} in" for name in (key, *aliases))), units=tuple(UNIT_SPELLINGS))


def _of_room(size: str, *rooms: str) -> list[str]:
    """“Receiver depth”, “Receiver room depth”, “Depth of receiver”, and so on."""
    names = [name for room in rooms for name in (room, f"{room} room")]
    return [form for name in names for form in (f"{name} {size}", f"{size} {name}", f"{size} of {name}")]


_SOURCE = ("source", "src", "sending", "from")
_RECEIVING = ("receiving", "receiver", "receive", "rec", "recv", "rcv", "to")
_COLUMNS = (
    Column("name", ("room pair", "pair", "pair name", "room pair name"), required=True),
    Column("construction", ("construction from", "construction name", "same as", "based on")),
    _size("width", "room width"),
    _size("depth", "room depth", *_of_room("depth", *_SOURCE)),
    _size("height", "room height", *_of_room("height", *_SOURCE, "upper")),
    _size("receiving depth", *_of_room("depth", *_RECEIVING)),
    _size("receiving height", *_of_room("height", *_RECEIVING, "lower")),
    Column("level", ("storey", "story", "floor")),
    Column("source room", ("source", "from room")),
    Column("receiving room", ("receiving", "receiver", "receiver room", "to room")),
)


CHOICES = {column.key: column.key.capitalize() for column in _COLUMNS}


def read_schedule(data: bytes, filename: str, chosen: Mapping[int, str]) -> Table:
    """Raises ReadError."""
    return find_table(read_tables(data, filename), _COLUMNS, sheet_name=SHEET, chosen=chosen)


def _rows(project: Project) -> Iterator[list[Any]]:
    unit = symbol("length", project.units)
    yield [
        *map(str.capitalize, TEXT_KEYS),
        "Construction",
        *(f"{key.capitalize()} ({unit})" for key in SIZE_KEYS),
    ]
    for row in storage.each_with_inputs(project.pairs.all()):
        spec = storage.pair_spec(row)
        sizes: dict[str, Any] = sizes_of(spec)
        if spec.depths_m[0] == spec.depths_m[1]:
            del sizes[COLUMNS[spec.orientation][-1]]
        if project.units == "imperial":
            sizes = {key: size_text(size, project.units) for key, size in sizes.items()}
        texts = [getattr(spec, key) for key in TEXT_KEYS.values()]
        yield [*texts, spec.construction or spec.name, *map(sizes.get, SIZE_KEYS)]


def write_schedule(project: Project, extension: str) -> bytes:
    """The project's pairs as they stand, to add rows to. Importing it unchanged changes nothing."""
    return write_csv(_rows(project)) if extension == "csv" else write_xlsx({SHEET: _rows(project)})
