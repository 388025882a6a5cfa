"""What a model's geometry says of a building. It is stored as JSON, so it may only gain keys with defaults.

Ids are GlobalIds. Sizes are in metres, and texts are single lines of at most 200 characters. Points in plan are
measured from the building's own corner and turned to its main walls; only `midpoint_m` is in the model's frame.
"""

from functools import cached_property
from typing import Literal

from catalog.validation import Strict

from ..schema.plans import Point, Ring, Segment

Shape = Literal["cross", "t", "staggered", "corner", "unresolved"]
Kind = Literal["wall", "curtain-wall", "floor", "roof", "flooring", "ceiling", "cladding"]
UPRIGHT_KINDS = ("wall", "curtain-wall", "cladding")
COVERING_KINDS = ("flooring", "ceiling", "cladding")


def title_of(name: str, long_name: str) -> str:
    return " ".join(dict.fromkeys(filter(None, (name, long_name))))


class Storey(Strict):
    """The rooms at one height. `walls` is a cut through the walls, filled by the even-odd rule."""

    id: str
    name: str
    elevation_m: float
    walls: tuple[Ring, ...] = ()


class Room(Strict):
    """`storey` is the one that its floor is at. `zones` names the zones and groups that hold it."""

    id: str
    name: str
    long_name: str = ""
    storey: str
    volume_m3: float
    floor_area_m2: float
    zones: tuple[str, ...] = ()
    # The model marks it as external.
    outdoors: bool = False
    outline: tuple[Ring, ...] = ()
    label_at: Point = (0, 0)

    @property
    def title(self) -> str:
        return title_of(self.name, self.long_name) or self.id


class MaterialLayer(Strict):
    material: str
    thickness_mm: float
    density_kg_m3: float | None = None


class ElementType(Strict):
    """Elements that are built alike. `id` is made from its name and thickness, so that it outlives a new export.

    A floor's layers run from the top. A wall's run from the face that most rooms see.
    """

    id: str
    name: str
    kind: Kind
    thickness_mm: float
    layers: tuple[MaterialLayer, ...] = ()

    @property
    def upright(self) -> bool:
        return self.kind in UPRIGHT_KINDS

    @property
    def covering(self) -> bool:
        return self.kind in COVERING_KINDS

    @property
    def symmetric(self) -> bool:
        return self.layers == self.layers[::-1]


class Part(Strict):
    """An element that lies in the way. It is `turned` if it is a wall and its last layer is met first."""

    element: str
    type: str
    turned: bool = False


Stack = tuple[Part, ...]


class Edge(Strict):
    """`flanks` has the elements beside each of the two rooms, from the room outward; none where none was found.

    At a staggered edge or a corner, room `runs_on_in` (0 or 1) reaches past the edge and has no flank there.
    `behind` has the rooms beyond the flanks; a façade has none. `doubt` says what else the shape could be.
    """

    shape: Shape
    midpoint_m: tuple[float, float, float] = (0, 0, 0)
    flanks: tuple[Stack, Stack] = ((), ())
    runs_on_in: Literal[0, 1] | None = None
    # Of the separating element beyond the edge, as far as that room sees it.
    runs_on_area_m2: float | None = None
    behind: tuple[str, ...] = ()
    doubt: str = ""


class Opening(Strict):
    """A door or window in the separating element."""

    id: str
    kind: Literal["door", "window"]
    name: str = ""
    area_m2: float


class Contact(Strict):
    """Two rooms that face each other: the upper first, or else by id. It is `open` if no element parts them.

    `sides_m`, `depths_m`, `separating` and `edges` are those of the main patch, and `area_m2` is that of all
    `patches`. The edges are J1 to J4: side by side, the floor, the left wall as seen from the first room, the
    ceiling and the right wall. `sides_m` is the length of J1 and J3, then of J2 and J4.
    """

    rooms: tuple[str, str]
    orientation: Literal["horizontal", "vertical"]
    area_m2: float
    sides_m: tuple[float, float]
    depths_m: tuple[float, float]
    open: bool = False
    patches: int = 1
    # From the first room to the second. Empty, though not `open`, if the model has no element in the gap.
    separating: Stack = ()
    # What parts the rooms in other places, where that is of other types.
    elsewhere: tuple[Stack, ...] = ()
    # Where no element was found. A stairwell or a gallery's void counts here, but not in `area_m2`.
    open_area_m2: float = 0
    openings: tuple[Opening, ...] = ()
    edges: tuple[Edge, ...] = ()
    # In plan, on this storey: the middle of the wall, or the outline of the floor and a point within it.
    storey: str
    lines: tuple[Segment, ...] = ()
    outline: tuple[Ring, ...] = ()
    at: Point = (0, 0)

    @property
    def key(self) -> str:
        """The same in every revision of the model."""
        return " ".join((*sorted(self.rooms), self.orientation))


class ModelProblem(Strict):
    """Something that was not understood. `ids` are the rooms or elements that it concerns."""

    kind: Literal["room", "element", "file"]
    message: str
    ids: tuple[str, ...] = ()


class Building(Strict):
    """`source` is the program that wrote the model, and `ifc_schema` is such as IFC2X3."""

    source: str = ""
    ifc_schema: str = ""
    storeys: tuple[Storey, ...] = ()
    rooms: tuple[Room, ...] = ()
    types: tuple[ElementType, ...] = ()
    contacts: tuple[Contact, ...] = ()
    problems: tuple[ModelProblem, ...] = ()

    @cached_property
    def room_by_id(self) -> dict[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def type_by_id(self) -> dict[str, ElementType]:
        return {one.id: one for one in self.types}

    @cached_property
    def storey_by_id(self) -> dict[str, Storey]:
        return {storey.id: storey for storey in self.storeys}


class ModelError(ValueError):
    """The file cannot be used. The message names the cause, and what to ask the architect for."""
