import pytest
from pytest import approx

from acoustics.projects.samples.apartment_block.builder import global_id
from acoustics.projects.samples.apartment_block.parts import Box, Construction, Layer
from tests.projects.ifc.reading.made import (
    HEIGHT,
    UPSTAIRS,
    contact,
    cuboid,
    edge_at,
    from_room,
    names,
    prism,
)

NORTH_EDGE = (4.1, 3, 1.25)


@pytest.fixture
def parted(model):
    model.neighbours()
    model.wall("Between", (4, 4.2), (0, 3))
    return model


@pytest.mark.parametrize(
    ("goes_on_to", "rooms", "shape", "doubt"),
    [
        (None, True, "t", ""),
        (6, True, "cross", ""),
        (3.8, True, "cross", "it may be a T, since the separating element goes on for less than 1 m"),
        (
            6,
            False,
            "cross",
            "it may be a T, since what goes on has no room beside it and may be a fin or a screen",
        ),
    ],
)
def test_cross_or_t(parted, goes_on_to, rooms, shape, doubt):
    parted.shell()
    if goes_on_to:
        parted.wall("Beyond", (4, 4.2), (3.2, goes_on_to))
    if rooms:
        parted.space("C", (0, 4), (3.2, 6))
    edge = edge_at(contact(parted.read()), *NORTH_EDGE)
    assert (edge.shape, edge.doubt, edge.behind) == (shape, doubt, (global_id("C"),) * rooms)


def test_a_wall_that_goes_on_over_part_of_the_height(parted):
    parted.shell()
    parted.space("C", (0, 4), (3.2, 6))
    parted.wall("Low", (4, 4.2), (3.2, 6), (0, 1))
    edge = edge_at(contact(parted.read()), *NORTH_EDGE)
    assert (edge.shape, edge.doubt) == ("t", "part of the edge is a cross")


def test_a_missing_flank_is_unresolved(parted):
    parted.wall("North of A", (0, 4.2), (3, 3.2))
    building = parted.read()
    found = contact(building)
    edge = edge_at(found, *NORTH_EDGE)
    assert (edge.shape, edge.doubt) == ("unresolved", "the model has no wall here for B")
    assert [names(building, flank) for flank in from_room(found, "A", edge.flanks)] == [["Wall"], []]
    assert [(one.shape, one.flanks) for one in found.edges[::2]] == [("unresolved", ((), ()))] * 2


def test_a_corner(model):
    model.space("A", (0, 4))
    model.reshape(
        model.space("B", (0, 1)), prism([(4.2, 3.2), (4.2, 0), (8, 0), (8, 6), (2, 6), (2, 3.2)], *HEIGHT)
    )
    model.wall("Between", (4, 4.2), (0, 3.2))
    model.wall("North", (0, 4), (3, 3.2))
    found = contact(model.read())
    edge = edge_at(found, *NORTH_EDGE)
    assert (edge.shape, found.rooms[edge.runs_on_in], edge.runs_on_area_m2) == (
        "corner",
        global_id("B"),
        None,
    )


@pytest.mark.parametrize(("offset", "shape", "area"), [(0.3, "t", None), (1.2, "staggered", approx(3))])
def test_only_a_large_offset_is_staggered(model, offset, shape, area):
    model.space("A", (0, 4))
    model.space("B", (4.2, 8), (0, 3 + offset))
    model.wall("Between", (4, 4.2), (0, 3.2 + offset))
    model.wall("North of A", (0, 4), (3, 3.2))
    model.wall("North of B", (4.2, 8), (3 + offset, 3.2 + offset))
    edge = edge_at(contact(model.read()), *NORTH_EDGE)
    assert (edge.shape, edge.runs_on_area_m2) == (shape, area)


@pytest.mark.parametrize("related", [True, False])
def test_a_window_that_is_already_cut_out(parted, related):
    north = parted.shell()[3]
    pieces = (((0, 1), HEIGHT), ((1, 3.9), (0, 0.3)), ((1, 3.9), (2.3, 2.5)), ((3.9, 8.2), HEIGHT))
    parted.reshape(north, *(cuboid(x, (3, 3.2), z) for x, z in pieces))
    hole = Box((1, 3.9), (3, 3.2), (0.3, 2.3))
    parted.opening("Window", north, hole, "window") if related else parted.product(
        "IfcWindow", "Window", cuboid(*hole)
    )
    edge = edge_at(contact(parted.read()), *NORTH_EDGE)
    assert (edge.shape, edge.doubt) == ("t", "")
    assert [flank[0].element for flank in edge.flanks] == [global_id("North")] * 2


def test_a_low_ceiling_in_one_room_is_no_stagger(model):
    model.space("A", (0, 4), z=(0, 2.2))
    model.space("B", (4.2, 8.2), z=(0, 3.6))
    model.wall("Between", (4, 4.2), (0, 3), (0, 3.6))
    model.shell(z=(0, 3.6))
    model.slab("Hung", (0, 4), (0, 3), (2.2, 2.22), Construction("Hung", "ceiling", (Layer("Board", 20),)))
    building = model.read()
    found = contact(building)
    assert found.edges[2].shape == "t"
    flanks = from_room(found, "A", found.edges[2].flanks)
    assert [names(building, flank) for flank in flanks] == [["Hung", "Slab"], ["Slab"]]


def test_a_balcony_puts_a_cross_in_doubt(model):
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4))
    model.slab("Between", (0, 4), (-2, 3), (2.5, 2.7))
    model.wall("Facade", (0, 4), (-0.2, 0), (0, 5.2))
    south = contact(model.read()).edges[0]
    assert south.shape == "cross"
    assert "a balcony" in south.doubt


def test_in_open_plan_the_junction_is_where_the_floor_meets_a_wall(model):
    for name, z in (("A", UPSTAIRS), ("B", HEIGHT)):
        model.space(name, (0, 4), z=z)
        model.space(f"Kitchen {name}", (4, 9), z=z)
    model.slab("Between", (0, 9), (0, 3), (2.5, 2.7))
    model.wall("Facade", (9, 9.2), (0, 3), (0, 5.2))
    east = contact(model.read()).edges[3]
    assert (east.shape, east.midpoint_m) == ("t", (4, 1.5, 2.6))
    assert east.doubt == "both rooms run on past this edge, so it was read 5.0 m farther on"


def test_a_slab_with_a_stairwell_does_not_flank_the_stair(model):
    model.space("A", (0, 4))
    model.space("B", (4.2, 8), z=(0, 5.2))
    model.wall("Between", (4, 4.2), (0, 3), (0, 5.2))
    model.void(model.slab("Ceiling", (0, 8), (0, 3), (2.5, 2.7)), (4.2, 8), (0, 3), (2.4, 2.8))
    found = contact(model.read())
    top = found.edges[2]
    assert (top.shape, found.rooms[top.runs_on_in]) == ("staggered", global_id("B"))
    assert top.runs_on_area_m2 == approx(2.7 * 3)


def test_a_curtain_wall_is_one_element(parted):
    curtain = parted.product("IfcCurtainWall", "Glazing")
    panels = [
        parted.product("IfcPlate", f"Panel {x}", cuboid((x + 0.03, x + 1.82), (3.05, 3.08), HEIGHT))
        for x in (0, 1.85, 3.7, 5.55)
    ]
    parted.api("aggregate.assign_object", products=panels, relating_object=curtain)
    building = parted.read()
    edge = edge_at(contact(building), *NORTH_EDGE)
    assert (edge.shape, [[part.element for part in flank] for flank in edge.flanks]) == (
        "t",
        [[curtain.GlobalId]] * 2,
    )
    glazing = building.type_by_id[edge.flanks[0][0].type]
    assert (glazing.kind, glazing.name, glazing.thickness_mm) == ("curtain-wall", "Glazing", 30)
