"""A building of boxes in rows, with plans and pairs whose results are known. It needs no IFC library."""

from itertools import product

from acoustics.projects.ifc.answers import Answers
from acoustics.projects.ifc.building import Building
from acoustics.projects.ifc.storey_plans import plans_of
from tests.building_blocks import project_spec
from tests.projects.screens.pages.steps import STACKED, bare_wall

DEPTH_M, HEIGHT_M, WALL_M = 5, 2.5, 0.2


def _box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _id(storey, row, column):
    return f"{storey + 1}{'ABCDEFGHIJKLMNOP'[row]}{column + 1}"


def _contact(first, second, orientation, sides, **place):
    return {
        "rooms": (_id(*first), _id(*second)),
        "orientation": orientation,
        "area_m2": sides[0] * sides[1],
        "sides_m": sides,
        "depths_m": (4, 4),
        "separating": [{"element": "e", "type": "t"}],
        "storey": str(first[0]),
    } | place


def building(storeys=2, rows=1, columns=4, width_m=4, **keys):
    """Room "2A3" is the third of the first row on Level 2. The highest storey is listed first."""
    rooms, contacts, step, rise = [], [], width_m + WALL_M, DEPTH_M + WALL_M
    for here in product(range(storeys), range(rows), range(columns)):
        storey, row, column = here
        x, y = column * step, row * rise
        outline, middle = [_box(x, y, x + width_m, y + DEPTH_M)], (x + width_m / 2, y + DEPTH_M / 2)
        sizes = {"volume_m3": 50, "floor_area_m2": 20, "outline": outline, "label_at": middle}
        rooms.append({"id": _id(*here), "name": _id(*here), "storey": str(storey), **sizes})
        if column:
            line = [(x - WALL_M / 2, y), (x - WALL_M / 2, y + DEPTH_M)]
            place = {"lines": [line], "at": (line[0][0], middle[1])}
            contacts.append(
                _contact((storey, row, column - 1), here, "horizontal", (DEPTH_M, HEIGHT_M), **place)
            )
        if row:
            line = [(x, y - WALL_M / 2), (x + width_m, y - WALL_M / 2)]
            place = {"lines": [line], "at": (middle[0], line[0][1])}
            contacts.append(
                _contact((storey, row - 1, column), here, "horizontal", (width_m, HEIGHT_M), **place)
            )
        if storey:
            below = (storey - 1, row, column)
            contacts.append(_contact(here, below, "vertical", (width_m, DEPTH_M), outline=outline, at=middle))
    walls = [_box(-WALL_M, -WALL_M, columns * step, rows * rise)]
    walls += [room["outline"][0] for room in rooms if room["storey"] == "0"]
    levels = [
        {"id": str(storey), "name": f"Level {storey + 1}", "elevation_m": 3 * storey, "walls": walls}
        for storey in reversed(range(storeys))
    ]
    types = [{"id": "t", "name": "Concrete", "kind": "wall", "thickness_mm": 1000 * WALL_M}]
    return Building(storeys=levels, rooms=rooms, types=types, contacts=contacts, **keys)


def each_its_own(model, **keys):
    return Answers(rooms={room.id: {"use": "dwelling", "dwelling": room.id} for room in model.rooms}, **keys)


def wall_pair(key, stc):
    return bare_wall(f"Wall {key}", stc, in_model=f"{key} horizontal")


def floor_pair(key, **keys):
    return STACKED | {"name": f"Floor {key}", "in_model": f"{key} vertical"} | keys


def planned_project(**keys):
    """Two storeys of three flats under ASTC 47, so four walls and three floors.

    On Level 1 one wall is left out and the other has no pair. On Level 2 one wall fails and one passes;
    the floors pass, with impact sound on one only. "Lobby" is on no plan.
    """
    lost = {"kind": "room", "message": "Room “Attic” gave no geometry."}
    model = building(columns=3, problems=[lost])
    plans = plans_of(model, each_its_own(model, left_out=["1A1 1A2 horizontal"]), "tower.ifc")
    pairs = [
        wall_pair("2A1 2A2", 45),
        wall_pair("2A2 2A3", 58),
        floor_pair("1A1 2A1", impact=True, covering="specified"),
        floor_pair("1A2 2A2"),
        floor_pair("1A3 2A3"),
        bare_wall("Lobby", 49),
    ]
    return project_spec(*pairs, plans=[plan.as_data() for plan in plans], **keys)
