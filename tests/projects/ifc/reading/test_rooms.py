import pytest
import shapely
from pytest import approx

from acoustics.projects.samples.apartment_block.builder import global_id
from tests.projects.ifc.reading.made import (
    HEIGHT,
    UPSTAIRS,
    contact,
    cuboid,
    listed,
    names,
    pairs,
    prism,
    room,
)


@pytest.mark.parametrize("turned", [slice(0, None, 3), slice(None)])
def test_faces_turned_the_wrong_way(model, turned):
    body = cuboid((0, 4), (0, 3), HEIGHT)
    body[turned] = body[turned, ::-1]
    model.reshape(model.neighbours()[0], body)
    model.reshape(model.wall("Between", (4, 4.2), (0, 3)), body * (0.05, 1, 1) + (4, 0, 0))
    building = model.read()
    assert (room(building, "A").volume_m3, contact(building).area_m2) == (30, 7.5)
    assert names(building, contact(building).separating) == ["Wall"]


def test_a_room_of_two_bodies(model):
    model.reshape(model.neighbours()[0], cuboid((0, 1), (0, 3), HEIGHT), cuboid((1, 4), (0, 3), HEIGHT))
    building = model.read()
    assert room(building, "A").volume_m3 == 30
    assert contact(building).depths_m == (4, 4)


def test_the_face_between_a_room_s_bodies_sees_no_neighbour(model):
    bodies = cuboid((0, 4), (0, 3), (2.7, 3.7)), cuboid((0.5, 3.5), (0.5, 2.5), (3.7, 5.2))
    model.reshape(model.space("A", (0, 4)), *bodies)
    model.space("B", (0, 4))
    building = model.read()
    assert (room(building, "A").volume_m3, contact(building).area_m2, listed(building)) == (12 + 9, 12, [])


@pytest.mark.parametrize(
    "second",
    [
        cuboid((0, 4), (0, 3), HEIGHT),
        cuboid((-1, 2), (0.5, 2.5), (0, 2.4)),
        cuboid((-2, -1), (0, 3), HEIGHT)[:, ::-1],
    ],
    ids=["drawn twice", "overlapping", "inside out"],
)
def test_a_room_whose_bodies_do_not_add_up_is_listed(model, second):
    model.reshape(model.space("A", (0, 4)), cuboid((0, 4), (0, 3), HEIGHT), second)
    (problem,) = listed(model.read())
    assert "“A” overlaps itself or is partly inside out" in problem.message


def test_the_label_of_an_l_lies_within_it(model):
    ring = [(1, 1), (1, 8), (0, 8), (0, 0), (8, 0), (8, 1)]
    model.reshape(model.space("A", (0, 1)), prism(ring, *HEIGHT))
    read = room(model.read(), "A")
    assert (read.floor_area_m2, set(*read.outline)) == (15, set(ring))
    assert shapely.Polygon(ring).buffer(-0.4).contains(shapely.Point(read.label_at))


def test_what_has_no_geometry_is_listed(model):
    model.neighbours()
    model.space("C", (9, 12)).Representation = None
    model.wall("Between", (4, 4.2), (0, 3)).Representation.Representations[0].Items[0].Depth = 0.0
    building = model.read()
    assert [(one.kind, one.message, one.ids) for one in listed(building)] == [
        ("room", "The room “C” gave no geometry, and is left out.", (global_id("C"),)),
        ("element", "The wall “Between” gave no geometry, and is left out.", (global_id("Between"),)),
    ]
    assert (contact(building).open, contact(building).separating) == (False, ())


@pytest.mark.parametrize(
    ("stated", "words"), [(global_id("A"), "shares its GlobalId"), ("", "has no GlobalId")]
)
def test_rooms_without_an_id_of_their_own_stay_apart(model, stated, words):
    model.neighbours()[1].GlobalId = stated
    building = model.read()
    assert pairs(building) == {("A", "B")}
    (problem,) = listed(building)
    assert f"“B” {words}" in problem.message
    assert building.room_by_id[problem.ids[0]].name == "B"


def test_names_become_short_printable_lines(model):
    first, second = model.neighbours()
    first.LongName, second.LongName = "Bed\n\x07room\u202e <b>", "x" * 1000
    building = model.read()
    assert room(building, "A").long_name == "Bed room <b>"
    assert len(room(building, "B").long_name) == 200


@pytest.mark.parametrize(("marked", "expected"), [("B", [False, True]), ("AB", [False, False])])
def test_outdoors_counts_unless_every_room_is_marked(model, marked, expected):
    for space in (one for one in model.neighbours() if one.Name in marked):
        common = model.api("pset.add_pset", product=space, name="Pset_SpaceCommon")
        model.api("pset.edit_pset", pset=common, properties={"IsExternal": True})
    building = model.read()
    assert [room(building, name).outdoors for name in "AB"] == expected


def test_a_space_that_holds_rooms_is_their_zone(model):
    model.neighbours()
    model.space("Flat 1", (-0.2, 8.4), (-0.2, 3.2))
    model.space("C", (8.6, 12))
    building = model.read()
    assert {one.name: one.zones for one in building.rooms} == {"A": ("Flat 1",), "B": ("Flat 1",), "C": ()}
    assert pairs(building) == {("A", "B"), ("B", "C")}
    assert [one.ids for one in listed(building)] == [(global_id("Flat 1"),)]


def test_a_room_that_reaches_into_the_one_above_still_makes_a_pair(model):
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4), z=(0, 3.5))
    model.slab("Between", (0, 4), (0, 3), (2.5, 2.7))
    building = model.read()
    assert (contact(building).area_m2, names(building, contact(building).separating)) == (12, ["Slab"])
    (problem,) = listed(building)
    assert f"overlap by about {12 * 0.8:.1f} m³" in problem.message


def test_storeys_go_by_height(model):
    model.storey("Ground floor", 0)
    model.space("Cellar", (0, 4), z=(-2.7, -0.2))
    model.space("Hall", (0, 4))
    model.space("Sunken", (4.2, 6), z=(-0.5, 2.5))
    model.space("Misfiled", (0, 4), z=UPSTAIRS)
    model.storey("First floor", 2.7)
    model.storey("Parapet", 5.4)
    building = model.read()
    assert [(one.name, one.elevation_m) for one in building.storeys] == [
        ("Level at −2.70 m", approx(-2.7)),
        ("Ground floor", 0),
        ("First floor", approx(2.7)),
    ]
    storeys = [one.id for one in building.storeys]
    rooms = ("Cellar", "Hall", "Sunken", "Misfiled")
    assert [storeys.index(room(building, name).storey) for name in rooms] == [0, 1, 1, 2]
