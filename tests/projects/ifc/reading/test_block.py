"""The sample block, against the dimensions in its plan."""

import itertools
import math

import ifcopenshell
import pytest
import shapely
from pytest import approx

from acoustics.projects.ifc.building import Building
from acoustics.projects.ifc.reading import read_building
from acoustics.projects.samples.apartment_block import plan, write_block
from acoustics.projects.samples.apartment_block.builder import global_id
from acoustics.projects.samples.apartment_block.writing import room_name
from tests.projects.ifc.reading.made import contact, from_room, materials, names, pairs, room

MID_HEIGHT = 0.09 + 2.6 / 2


def test_rooms(block):
    assert len(block.rooms) == 2 * len(plan.ROOMS)
    for storey, drawn in itertools.product((0, 1), plan.ROOMS.values()):
        read = room(block, room_name(drawn, storey))
        assert read.long_name == drawn.use
        assert read.floor_area_m2 == approx(drawn.area_m2, abs=0.001)
        assert read.volume_m3 == approx(drawn.area_m2 * (2.6 if drawn.flat else 2.69), abs=0.001)
        assert read.storey == block.storeys[storey].id
    assert (room(block, "3.2").zones, room(block, "S1").zones) == (("Flat 3",), ())
    assert block.problems == ()
    assert Building.model_validate(block.as_data()).as_data() == block.as_data()


def test_the_pairs_are_the_rooms_that_face_each_other(block):
    def face(one, other):
        gaps = sorted(max(a[0], b[0]) - min(a[1], b[1]) for a, b in ((one.x, other.x), (one.y, other.y)))
        return gaps[0] <= -0.2 and gaps[1] <= 0.8

    rooms = plan.ROOMS.values()
    beside = {
        tuple(sorted((room_name(one, storey), room_name(other, storey))))
        for one, other in itertools.combinations(rooms, 2)
        for storey in (0, 1)
        if face(one, other)
    }
    assert pairs(block) == beside | {(room_name(one, 0), room_name(one, 1)) for one in rooms}


def test_a_party_wall(block):
    found = contact(block, "1.1", "2.1")
    assert found.rooms == tuple(sorted(found.rooms))
    assert (found.orientation, found.patches, found.open, found.open_area_m2) == ("horizontal", 1, False, 0)
    assert (found.area_m2, *found.sides_m, *found.depths_m) == approx((3.48 * 2.6, 3.48, 2.6, 6, 6))
    assert [part.element for part in found.separating] == [global_id("Party wall 0")]
    floor, left, ceiling, right = found.edges
    # Seen from the west, north is on the left.
    north, south = from_room(found, "1.1", (left, right))
    assert [edge.shape for edge in (floor, north, ceiling, south)] == ["t", "t", "cross", "staggered"]
    assert not any(edge.doubt for edge in found.edges)
    assert north.midpoint_m == approx((6.13, 7.4, MID_HEIGHT))
    assert north.behind == (global_id("S0"),)
    assert set(ceiling.behind) == {global_id("3.1"), global_id("4.1")}
    assert [names(block, flank) for flank in floor.flanks] == [["Floating screed 90", "Floor slab 240"]] * 2
    assert [names(block, flank) for flank in ceiling.flanks] == [["Floor slab 240", "Floating screed 90"]] * 2
    assert found.rooms[south.runs_on_in] == global_id("2.1")
    assert south.runs_on_area_m2 == approx((3.92 - 3) * 2.6, abs=0.01)
    assert [names(block, flank) for flank in from_room(found, "1.1", south.flanks)] == [["Partition 120"], []]


def test_a_floor(block):
    found = contact(block, "3.3", "1.3")
    assert found.rooms == (global_id("3.3"), global_id("1.3"))
    assert (found.orientation, found.storey) == ("vertical", block.storeys[1].id)
    assert (found.area_m2, *found.sides_m, *found.depths_m) == approx((3.88 * 3.8, 3.88, 3.8, 2.6, 2.6))
    assert materials(block, found.separating) == [
        "Cement screed",
        "Mineral wool, impact sound",
        "Reinforced concrete",
    ]
    assert [(edge.shape, *names(block, edge.flanks[1]), len(edge.behind)) for edge in found.edges] == [
        ("t", "Facade 340", 0),
        ("cross", "Partition 120", 2),
        ("cross", "Partition 120", 2),
        ("cross", "Party wall 260", 4),
    ]


def test_every_facade_shows_its_plaster_to_the_room(block):
    flanks = [flank for one in block.contacts for edge in one.edges for flank in edge.flanks]
    facades = [flank for flank in flanks if names(block, flank) == ["Facade 340"]]
    assert len({flank[0].element for flank in facades}) == 8
    assert not any(flank[0].turned for flank in facades)
    layers = block.type_by_id[facades[0][0].type].layers
    assert [(one.material, one.thickness_mm, one.density_kg_m3) for one in layers] == list(plan.FACADE.layers)


def test_a_door_belongs_to_the_pair_that_it_joins(block):
    (door,) = contact(block, "1.1", "S0").openings
    assert (door.kind, door.name) == ("door", "Door 1 in the stair south wall 0")
    assert door.area_m2 == approx(0.95 * 2.1)
    assert contact(block, "1.2", "S0").openings == contact(block, "1.1", "2.1").openings == ()


def test_open_plan(block):
    found = contact(block, "1.1", "1.2")
    assert (found.open, found.separating, found.edges) == (True, (), ())
    assert found.area_m2 == found.open_area_m2 == approx(2.9 * 2.6)


def test_the_plan_is_measured_from_the_outer_corner(block):
    assert [(one.name, one.elevation_m) for one in block.storeys] == [("Ground floor", 0), ("Floor 1", 2.93)]
    bathroom = room(block, "1.4")
    assert set(*bathroom.outline) == {(0.34, 0.34), (2.34, 0.34), (2.34, 4.14), (0.34, 4.14)}
    assert bathroom.label_at == (1.34, 2.24)
    assert set(*contact(block, "1.1", "2.1").lines) == {(6.47, 4.26), (6.47, 7.74)}
    walls = shapely.Polygon()
    for ring in block.storeys[0].walls:
        walls ^= shapely.Polygon(ring)
    drawn = sum(
        (wall.x[1] - wall.x[0]) * (wall.y[1] - wall.y[0])
        - wall.construction.thickness_m * sum(end - start for start, end in wall.doors)
        for wall in plan.WALLS.values()
    )
    assert walls.area == approx(drawn, abs=0.05)


def _without_places(building):
    data = building.model_dump(exclude={"source", "ifc_schema"})
    for found in data["contacts"]:
        for edge in found["edges"]:
            del edge["midpoint_m"]
    return data


@pytest.mark.parametrize(("schema", "turn"), [("IFC2X3", 38), ("IFC4X3", -27)])
def test_schema_unit_turn_and_distance_change_nothing(block, tmp_path, schema, turn):
    path = write_block(tmp_path / "far.ifc", storeys=2, schema=schema, millimetres=False, turn_degrees=turn)
    file = ifcopenshell.open(path)
    far = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((500_000.0, 5_000_000.0, 0.0)))
    roots = [one for one in file.by_type("IfcLocalPlacement") if not one.PlacementRelTo]
    site = file.createIfcLocalPlacement(None, far)
    for placement in roots:
        placement.PlacementRelTo = site
    file.write(path)
    read = read_building(path)
    assert read.ifc_schema.startswith(schema)
    assert _without_places(read) == _without_places(block)
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    place = 500_000 + 6.13 * cos - 7.4 * sin, 5_000_000 + 6.13 * sin + 7.4 * cos, MID_HEIGHT
    assert min(math.dist(edge.midpoint_m, place) for edge in contact(read, "1.1", "2.1").edges) < 0.002


def test_a_revision_keeps_ids_and_order(block, tmp_path):
    stages = []
    path = write_block(tmp_path / "revised.ifc", storeys=2, revised=True)
    revised = read_building(path, lambda *stage: stages.append(stage))
    assert {one.name for one in revised.types if one not in block.types} == {"Brick partition 120"}
    before, after = (contact(one, "3.1", "4.1") for one in (block, revised))
    assert after.rooms == before.rooms
    assert [edge.shape for edge in after.edges] == [edge.shape for edge in before.edges]
    assert after.area_m2 == approx(before.area_m2 - 0.3 * 2.6)
    fractions = [fraction for fraction, _ in stages]
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
