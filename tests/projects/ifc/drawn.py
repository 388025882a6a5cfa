"""Buildings written out by hand, as a model of 5 × 4 × 2.5 m rooms would be read."""

from acoustics.projects.ifc.answers import Answers, RoomAnswer, TypeAnswer
from acoustics.projects.ifc.building import Building, Contact, Edge, ElementType, Part, Room, Storey

# By id: its kind, what it counts as, and its record in the shipped catalog.
TYPES = {
    "party": ("wall", "assembly", "W-CS240"),
    "inner": ("wall", "assembly", "W-CS115"),
    "outer": ("wall", "assembly", "W-CS175"),
    "studs": ("wall", "assembly", "W-SS75-1+1"),
    "wood": ("wall", "assembly", "W-WS-DOUBLE-1+1"),
    "clt": ("wall", "assembly", "W-CLT105"),
    "furring": ("wall", "lining", "L-SS41"),
    "glass": ("curtain-wall", "specified", ""),
    "slab": ("floor", "assembly", "WF-CON200"),
    "joists": ("floor", "assembly", "F-WI302-GCON38"),
    "deck": ("floor", "assembly", "WF-CLT175"),
    "screed": ("flooring", "lining", "FF-SCREED55-S20"),
    "tiles": ("flooring", "ignored", ""),
}


def stack(names):
    """Such as "screed slab". A type with a star is met from its last layer."""
    return tuple(Part(element=name, type=name.strip("*"), turned="*" in name) for name in names.split())


def edge(shape, first="", second=None, **more):
    return Edge(shape=shape, flanks=(stack(first), stack(first if second is None else second)), **more)


def wall(rooms="AB", separating="party", **changes):
    """`changes` are keys of the contact, or J1 to J4."""
    edges = {
        "J1": edge("cross", "tiles screed slab"),
        "J2": edge("t", "outer"),
        "J3": edge("cross", "slab screed"),
        "J4": edge("t", "inner", behind=("S",)),
    }
    return _contact(rooms, "horizontal", (5, 2.5), (4, 4), separating, edges, changes)


def floor(rooms="CA", separating="tiles screed slab", **changes):
    inner = edge("cross", "inner", behind=("B",))
    edges = {"J1": inner, "J2": edge("t", "outer"), "J3": inner, "J4": edge("cross", "party", behind=("B",))}
    return _contact(rooms, "vertical", (5, 4), (2.5, 2.5), separating, edges, changes)


def _contact(rooms, orientation, sides, depths, separating, edges, changes):
    edges = tuple(changes.pop(name, usual) for name, usual in edges.items())
    sides = changes.pop("sides_m", sides)
    values = {"area_m2": sides[0] * sides[1], "depths_m": depths, "lines": (((0, 0), (0, 5)),)} | changes
    return Contact(
        rooms=tuple(rooms),
        orientation=orientation,
        sides_m=sides,
        separating=stack(separating),
        edges=edges,
        storey="1",
        **values,
    )


def building(*contacts, **names):
    """Of the rooms A to F, and the stair S."""
    square = (((0, 0), (4, 0), (4, 5), (0, 5)),)
    return Building(
        storeys=[Storey(id="1", name="Level 1", elevation_m=0)],
        rooms=[
            Room(id=key, name=names.get(key, key), storey="1", volume_m3=50, floor_area_m2=20, outline=square)
            for key in "ABCDEFS"
        ],
        types=[
            ElementType(id=key, name=key.title(), kind=kind, thickness_mm=100)
            for key, (kind, *_) in TYPES.items()
        ],
        contacts=contacts,
    )


def answers(**changes):
    """Each room is a dwelling of its own, but for the stair."""
    rooms = {key: RoomAnswer(use="dwelling", dwelling=key) for key in "ABCDEF"} | {
        "S": RoomAnswer(use="common")
    }
    types = {key: TypeAnswer(role=role, code=code) for key, (_, role, code) in TYPES.items()}
    merged = {"rooms": rooms | changes.pop("rooms", {}), "types": types | changes.pop("types", {})}
    return Answers(**{"standard": "iso"} | merged | changes)
