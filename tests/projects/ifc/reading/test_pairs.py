"""Which rooms make a pair, how large it is, and what parts them."""

import math

import numpy as np
import pytest
from pytest import approx

from acoustics.projects.ifc.reading import contacts
from acoustics.projects.samples.apartment_block.builder import global_id
from acoustics.projects.samples.apartment_block.parts import Box, Construction, Layer
from tests.projects.ifc.reading.made import (
    HEIGHT,
    UPSTAIRS,
    contact,
    cuboid,
    from_room,
    listed,
    names,
    pairs,
    prism,
    room,
)

FURRING = Construction("Furring", "wall", (Layer("Board", 50),))
SCREED = Construction("Screed", "flooring", (Layer("Screed", 80),))
CEILING = Construction("Ceiling", "ceiling", (Layer("Board", 20),))


def test_far_rooms_slivers_and_corners_make_no_pair(model):
    model.space("A", (0, 4))
    model.space("Near enough", (4.8, 8))
    model.space("Too far", (-4, -0.9))
    model.space("Sliver", (3.85, 4.6), (-3, -0.2))
    model.space("Corner", (-4, -0.2), (3.9, 6))
    model.space("Too high", (0, 4), z=(4.6, 7))
    assert pairs(model.read()) == {("A", "Near enough")}


def test_a_nearer_room_hides_a_farther_one(model):
    model.space("A", (0, 4))
    model.space("Shaft", (4.1, 4.5), (0, 1))
    model.space("B", (4.6, 8))
    assert contact(model.read()).area_m2 == approx(2 * 2.5)


def test_a_room_round_a_corner_has_two_patches(model):
    model.space("A", (0, 4))
    ring = [(4.2, 3.2), (4.2, 0), (8, 0), (8, 6), (0, 6), (0, 3.2)]
    model.reshape(model.space("B", (0, 1)), prism(ring, *HEIGHT))
    model.wall("East", (4, 4.2), (0, 3), of=FURRING._replace(layers=(Layer("Board", 200),)))
    model.wall("North", (0, 4.2), (3, 3.2))
    building = model.read()
    found = contact(building)
    assert (found.patches, found.area_m2, found.sides_m, len(found.lines)) == (2, 7 * 2.5, (4, 2.5), 2)
    assert from_room(found, "A", found.depths_m) == approx((3, 2.8))
    assert [names(building, stack) for stack in (found.separating, *found.elsewhere)] == [
        ["Wall"],
        ["Furring"],
    ]


def test_a_wall_with_its_furring_in_order(model):
    model.space("A", (0, 3.9))
    model.space("B", (4.2, 8))
    model.wall("Furring", (3.9, 3.95), (0, 3), of=FURRING)
    wall = model.wall("Core", (4, 4.2), (0, 3))
    model.opening("Door", wall, Box((4, 4.2), (1, 2), (0, 2)))
    model.void(model.file.by_guid(global_id("Furring")), (3.8, 4), (1, 2), (0, 2))
    building = model.read()
    found = contact(building)
    assert from_room(found, "A", names(building, found.separating)) == ("Furring", "Wall")
    assert (found.elsewhere, found.open_area_m2, [one.area_m2 for one in found.openings]) == ((), 0, [2])


def test_rooms_drawn_to_the_middle_of_the_wall_are_not_open(model):
    model.space("A", (0, 4.1))
    model.space("B", (4.1, 8.2))
    model.wall("Between", (4, 4.2), (0, 3))
    model.shell()
    building = model.read()
    assert names(building, contact(building).separating) == ["Wall"]
    assert [edge.shape for edge in contact(building).edges] == ["t"] * 4


def test_the_end_of_a_wall_does_not_part_open_rooms(model):
    model.space("A", (0, 4))
    model.space("B", (4, 8))
    model.wall("Abutting", (4, 8), (1, 1.3))
    assert contact(model.read()).open


@pytest.mark.parametrize(("column", "open_area"), [(False, 1.5 + 1), (True, 1.5)])
def test_a_partly_open_pair(model, column, open_area):
    model.neighbours()
    model.void(model.wall("Between", (4, 4.2), (0, 2.6)), (3.9, 4.3), (1, 1.75), (0, 2))
    if column:
        model.product("IfcColumn", "Column", cuboid((4, 4.2), (2.6, 3), HEIGHT))
    found = contact(model.read())
    assert (found.area_m2, found.open, len(found.separating)) == (7.5, False, 1)
    assert found.open_area_m2 == approx(open_area)


def test_a_recess_is_no_opening(model):
    model.neighbours()
    model.void(model.wall("Between", (4, 4.2), (0, 3)), (3.9, 4.1), (1, 2), (0, 2))
    assert contact(model.read()).open_area_m2 == 0


def test_a_door_that_nearly_fills_its_wall(model):
    model.space("A", (0, 4), (0, 1.1), (0, 2.2))
    model.space("B", (4.2, 8), (0, 1.1), (0, 2.2))
    model.opening("Door", model.wall("Between", (4, 4.2), (0, 1.1)), Box((4, 4.2), (0.05, 1.05), (0, 2.1)))
    found = contact(model.read())
    assert (len(found.separating), [one.area_m2 for one in found.openings]) == (1, [2.1])


@pytest.mark.parametrize(("upper", "lower"), [(2.78, 1.9), (2.7, 2.5), (2.6, 1.9)])
def test_a_floor_is_the_same_wherever_the_rooms_end(model, upper, lower):
    model.space("A", (0, 4), z=(upper, 5.2))
    model.space("B", (0, 4), z=(0, lower))
    model.slab("Screed", (0, 4), (0, 3), (2.7, 2.78), SCREED)
    model.slab("Between", (0, 4), (0, 3), (2.5, 2.7))
    model.slab("Ceiling", (0, 4), (0, 3), (1.9, 1.92), CEILING)
    building = model.read()
    assert names(building, contact(building).separating) == ["Screed", "Slab", "Ceiling"]


@pytest.mark.parametrize(("well", "area", "is_open"), [((0, 1), 9, False), ((0, 4), 12, True)])
def test_a_stairwell_is_taken_out_of_the_floor(model, well, area, is_open):
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4))
    model.void(model.slab("Between", (-1, 5), (-1, 4), (2.5, 2.7)), well, (0, 3), (2.4, 2.8))
    found = contact(model.read())
    assert (found.area_m2, found.open_area_m2, found.open) == (area, 3 * well[1], is_open)


def test_a_missing_slab_is_not_open_plan(model):
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4))
    model.slab("Ceiling", (0, 4), (0, 3), (2.5, 2.52), CEILING)
    building = model.read()
    found = contact(building)
    assert (found.open, found.separating, found.open_area_m2) == (False, (), 12)
    assert "has no floor slabs" in building.problems[-1].message


def test_rooms_under_a_sloping_roof(model):
    def under_roof(x, bottom=0, above=0):
        return prism([(x[0], 0), (x[1], 0), (x[1], 3), (x[0], 3)], bottom, lambda x, y: 1.5 + y / 2 + above)

    for space, x in zip(model.neighbours(), ((0, 4), (4.2, 8.2)), strict=True):
        model.reshape(space, under_roof(x))
    model.reshape(model.wall("Between", (4, 4.2), (0, 3)), under_roof((4, 4.2)))
    roof = cuboid((0, 8.2), (-0.2, 3.2), (1.5, 1.7))
    roof[:, :, 2] += roof[:, :, 1] / 2
    model.reshape(model.shell()[2], roof)
    building = model.read()
    found = contact(building)
    assert (room(building, "A").volume_m3, found.area_m2, *found.sides_m) == approx((4 * 6.75, 6.75, 3, 3))
    assert [(edge.shape, *names(building, edge.flanks[0])) for edge in found.edges] == [
        ("t", "Slab"),
        ("t", "Wall"),
    ] * 2


def test_a_curved_wall_is_one_patch(model):
    def arc(radius, steps):
        return [
            (radius * math.cos(angle), radius * math.sin(angle))
            for angle in np.linspace(0, math.pi / 2, steps)
        ]

    model.reshape(model.space("A", (0, 1)), prism([(0, 0), *arc(3, 41)], *HEIGHT))
    inner, outer = arc(3, 41), arc(3.2, 41)

    def band(inner, outer):
        return [
            prism([inner[i], outer[i], outer[i + 1], inner[i + 1]], *HEIGHT) for i in range(len(inner) - 1)
        ]

    model.reshape(model.space("B", (0, 1)), *band(arc(3.2, 34), arc(6, 34)))
    model.reshape(model.wall("Between", (0, 1), (0, 0.2)), *band(inner, outer))
    model.slab("Floor", (-1, 7), (-1, 7), (-0.2, 0))
    model.slab("Ceiling", (-1, 7), (-1, 7), (2.5, 2.7))
    model.wall("South", (0, 7), (-0.2, 0))
    model.wall("West", (-0.2, 0), (0, 7))
    building = model.read()
    found = contact(building)
    assert (found.patches, names(building, found.separating), found.open_area_m2) == (1, ["Wall"], 0)
    assert 3 <= round(found.area_m2 / 2.5 / (math.pi / 2), 2) <= 3.2
    assert found.sides_m == approx((found.area_m2 / 2.5, 2.5), abs=0.02)
    assert [edge.shape for edge in found.edges] == ["t"] * 4


def test_a_room_that_spans_storeys_meets_each(model):
    model.space("Stair", (4.2, 8), z=(0, 5.2))
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4))
    building = model.read()
    for name in "AB":
        found = contact(building, name, "Stair")
        assert (found.area_m2, found.storey) == (7.5, room(building, name).storey)


def test_a_pair_that_fails_is_listed(model, monkeypatch):
    model.neighbours()
    monkeypatch.delattr(contacts, "between")
    building = model.read()
    assert (len(building.rooms), building.contacts) == (2, ())
    assert [set(one.ids) for one in listed(building)] == [{global_id("A"), global_id("B")}]


def test_an_opening_that_a_proxy_fills_is_a_gap(model):
    model.neighbours()
    model.void(model.wall("Between", (4, 4.2), (0, 3)), (3.9, 4.3), (1, 2), (0, 2))
    door = model.product("IfcBuildingElementProxy", "Door", cuboid((4, 4.05), (1, 2), (0, 2)))
    model.api("feature.add_filling", opening=model.file.by_type("IfcOpeningElement")[0], element=door)
    assert contact(model.read()).open_area_m2 == 2


def test_an_opening_in_a_wall_s_part_is_a_gap(model):
    model.neighbours()
    part = model.product("IfcBuildingElementPart", "Core", cuboid((4, 4.2), (0, 3), HEIGHT))
    model.api("aggregate.assign_object", products=[part], relating_object=model.product("IfcWall", "Between"))
    model.void(part, (3.9, 4.3), (1, 2), (0, 2))
    assert contact(model.read()).open_area_m2 == 2
