"""The block's constructions and its plan, in metres between finished faces.

┌─────────┬────────────┬──────┬──────────┐
│ Kitchen │   Stair    │ Lift │ Bathroom │
│         └──────────┬─┴──────┴──────────┤
│     Living room    │                   │
├──────────┬─────────┤    Living room    │
│ Bathroom │ Bedroom ├───────────────────┤
│          │         │      Bedroom      │
└──────────┴─────────┴───────────────────┘
      west flat            east flat
"""

from typing import Literal, NamedTuple

from .parts import Construction, Layer, Span

_PLASTER = Layer("Gypsum plaster", 10)
_SLAB = Layer("Reinforced concrete", 240, 2400)

FACADE = Construction(
    "Facade 340",
    "wall",
    (
        Layer("Gypsum plaster", 15),
        Layer("Calcium silicate masonry", 175, 2000),
        Layer("EPS insulation", 140),
        Layer("Render", 10),
    ),
)
PARTY_WALL = Construction("Party wall 260", "wall", (_PLASTER, _SLAB, _PLASTER))
STAIR_WALL = Construction(
    "Stair wall 260", "wall", (_PLASTER, Layer("Calcium silicate masonry", 240, 2000), _PLASTER)
)
PARTITION = Construction(
    "Partition 120", "wall", (_PLASTER, Layer("Calcium silicate masonry", 100, 2000), _PLASTER)
)
NEW_PARTITION = Construction(
    "Brick partition 120", "wall", (_PLASTER, Layer("Clay brick", 100, 1800), _PLASTER)
)
SLAB = Construction("Floor slab 240", "floor", (_SLAB,))
ROOF = Construction(
    "Flat roof 405", "roof", (Layer("Bitumen membrane", 5), Layer("EPS insulation", 160), _SLAB)
)
SCREED = Construction(
    "Floating screed 90",
    "flooring",
    (Layer("Cement screed", 60, 2000), Layer("Mineral wool, impact sound", 30)),
)

# Between the façades. A room's height is from its screed to the slab above; the stair and the lift have no screed.
WIDTH, DEPTH, ROOM_HEIGHT = 12.26, 10.4, 2.6
STOREY_HEIGHT = SCREED.thickness_m + ROOM_HEIGHT + SLAB.thickness_m
# From one block to the next.
REPEAT_EVERY = 16

Flat = Literal["west", "east"]


class Room(NamedTuple):
    """`number` follows the flat's own in the room's name. A room of no flat has a letter for it."""

    flat: Flat | None
    number: str
    use: str
    x: Span
    y: Span

    @property
    def area_m2(self) -> float:
        return (self.x[1] - self.x[0]) * (self.y[1] - self.y[0])


class Wall(NamedTuple):
    """Doors and windows are given by where they begin and end along it."""

    construction: Construction
    x: Span
    y: Span
    doors: tuple[Span, ...] = ()
    windows: tuple[Span, ...] = ()
    turned: bool = False


DOOR_HEIGHT = 2.1
WINDOW_HEIGHTS = (0.9, 2.2)

ROOMS = {
    "west living": Room("west", "1", "Living room", (0, 6), (3.92, 7.4)),
    "west kitchen": Room("west", "2", "Kitchen", (0, 2.9), (7.4, DEPTH)),
    "west bedroom": Room("west", "3", "Bedroom", (2.12, 6), (0, 3.8)),
    "west bathroom": Room("west", "4", "Bathroom", (0, 2), (0, 3.8)),
    "east living": Room("east", "1", "Living room", (6.26, WIDTH), (3, 7.4)),
    "east bedroom": Room("east", "2", "Bedroom", (6.26, WIDTH), (0, 2.88)),
    "east bathroom": Room("east", "3", "Bathroom", (10.06, WIDTH), (7.52, DEPTH)),
    "stair": Room(None, "S", "Stair", (3.16, 7.74), (7.66, DEPTH)),
    "lift": Room(None, "L", "Lift shaft", (8, 9.8), (7.66, DEPTH)),
}
WALLS = {
    "south facade": Wall(
        FACADE, (-0.34, 12.6), (-0.34, 0), windows=((0.6, 1.4), (3.2, 5), (7, 8.4), (10, 11.4)), turned=True
    ),
    "north facade": Wall(
        FACADE, (-0.34, 12.6), (DEPTH, 10.74), windows=((0.7, 2.2), (4.7, 6.2), (10.8, 11.6))
    ),
    "west facade": Wall(FACADE, (-0.34, 0), (0, DEPTH), windows=((4.6, 6.8),), turned=True),
    "east facade": Wall(FACADE, (WIDTH, 12.6), (0, DEPTH), windows=((4.1, 6.3),)),
    "party wall": Wall(PARTY_WALL, (6, 6.26), (0, 7.4)),
    "stair south wall": Wall(STAIR_WALL, (2.9, 10.06), (7.4, 7.66), doors=((4.7, 5.65), (6.5, 7.45))),
    "stair west wall": Wall(STAIR_WALL, (2.9, 3.16), (7.66, DEPTH)),
    "lift west wall": Wall(STAIR_WALL, (7.74, 8), (7.66, DEPTH), doors=((7.9, 8.8),)),
    "lift east wall": Wall(STAIR_WALL, (9.8, 10.06), (7.66, DEPTH)),
    "west bedroom wall": Wall(PARTITION, (0, 6), (3.8, 3.92), doors=((0.9, 1.7), (2.4, 3.2))),
    "west bathroom wall": Wall(PARTITION, (2, 2.12), (0, 3.8)),
    "east bedroom wall": Wall(PARTITION, (6.26, WIDTH), (2.88, 3), doors=((8.4, 9.2),)),
    "east bathroom wall": Wall(PARTITION, (10.06, WIDTH), (7.4, 7.52), doors=((10.4, 11.2),)),
}

# The next revision, on the top storey: the west bedroom's wall moves 0.3 m north, and it takes in the bathroom;
# a wall of a new type parts a study from the east bedroom.
REVISED_ROOMS = {key: room for key, room in ROOMS.items() if key != "west bathroom"} | {
    "west living": ROOMS["west living"]._replace(y=(4.22, 7.4)),
    "west bedroom": ROOMS["west bedroom"]._replace(x=(0, 6), y=(0, 4.1)),
    "east bedroom": ROOMS["east bedroom"]._replace(x=(6.26, 9.6)),
    "east study": Room("east", "4", "Study", (9.72, WIDTH), (0, 2.88)),
}
REVISED_WALLS = {key: wall for key, wall in WALLS.items() if key != "west bathroom wall"} | {
    "west bedroom wall": Wall(PARTITION, (0, 6), (4.1, 4.22), doors=((2.4, 3.2),)),
    "east bedroom wall": WALLS["east bedroom wall"]._replace(doors=((8.4, 9.2), (10, 10.8))),
    "east study wall": Wall(NEW_PARTITION, (9.6, 9.72), (0, 2.88)),
}
