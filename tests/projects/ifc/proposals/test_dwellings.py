from collections import defaultdict

import pytest

from acoustics.projects.ifc.answers import RoomAnswer
from acoustics.projects.ifc.building import Building
from acoustics.projects.ifc.proposals.dwellings import propose_rooms

FLAT = ("Hall", "Living room", "Kitchen", "Bedroom", "Bathroom")


def building(rooms, doors=()):
    """By id, each room's name, long name, storey and zones."""
    size = {"volume_m3": 30, "floor_area_m2": 12}
    wall = {"orientation": "horizontal", "area_m2": 9, "sides_m": (3, 3), "depths_m": (3, 3), "storey": "0"}
    door = {"id": "door", "kind": "door", "area_m2": 2}
    return Building(
        storeys=[{"id": str(n), "name": f"Floor {n}", "elevation_m": 3 * n} for n in range(2)],
        rooms=[
            size | {"id": key, "name": name, "long_name": long_name, "storey": str(storey), "zones": zones}
            for key, (name, long_name, storey, *zones) in rooms.items()
        ],
        contacts=[wall | {"rooms": pair, "openings": [door]} for pair in doors],
    )


def block(name, zones=lambda flat: (), *, doors=True, uses=FLAT):
    """Flats 1 and 2 on the ground floor, and 3 and 4 above, each with a hall that opens on the floor's corridor."""
    rooms, links = {}, []
    for storey in (0, 1):
        rooms[f"corridor {storey}"] = ("", "Corridor", storey)
    for flat in (1, 2, 3, 4):
        storey = (flat - 1) // 2
        for number, use in enumerate(uses, 1):
            rooms[f"{flat}/{number}"] = (name(flat, number, storey), use, storey, *zones(flat))
            links.append((f"{flat}/1", f"{flat}/{number}" if number > 1 else f"corridor {storey}"))
    return rooms, links if doors else []


def dwellings(proposal):
    found = defaultdict(set)
    for key, answer in proposal.rooms.items():
        if answer.use == "dwelling":
            found[answer.dwelling].add(key)
    return found


def assert_four_flats(proposal):
    assert sorted(map(sorted, dwellings(proposal).values())) == [
        [f"{flat}/{number}" for number in range(1, 6)] for flat in range(1, 5)
    ]
    assert proposal.rooms["corridor 0"] == proposal.rooms["corridor 1"] == RoomAnswer(use="common")


@pytest.mark.parametrize(
    ("name", "first"),
    [
        (lambda flat, room, storey: f"{flat}.{room}", "1"),
        (lambda flat, room, storey: f"{'AB'[flat % 2 == 0]}{storey}0{room}", "A, Floor 0"),
        (lambda flat, room, storey: f"0{storey}-{'FGHJ'[flat - 1]}-{room}", "00-F"),
        (lambda flat, room, storey: f"Apt 1{flat}", "Apt 11"),
        (lambda flat, room, storey: f"WE0{flat}.{room}", "WE01"),
        (lambda flat, room, storey: f"{storey}0{flat}{'ABCDE'[room - 1]}", "001"),
    ],
)
def test_names_tell_the_flats_even_without_doors(name, first):
    proposal = propose_rooms(building(*block(name, doors=False)), {})
    assert_four_flats(proposal)
    assert proposal.rooms["1/1"].dwelling == first


def test_zones_come_before_names_and_the_flats_zone_before_others():
    rooms = block(lambda flat, room, storey: f"{flat}.{room}", lambda flat: ("Heated", f"Wohnung {flat}"))
    proposal = propose_rooms(building(*rooms), {})
    assert list(dwellings(proposal)) == [f"Wohnung {flat}" for flat in range(1, 5)]
    assert proposal.basis == "4 dwellings are proposed from the model’s zones."


@pytest.mark.parametrize("uses", [FLAT, ("Прихожая", "Гостиная", "Кухня", "Спальня", "Ванная")])
def test_a_storeys_number_or_a_fire_compartment_is_not_taken_for_a_flat(uses):
    rooms = block(
        lambda flat, room, storey: f"{storey}.{flat * 5 + room:02}",
        lambda flat: [f"Fire {flat > 2}"],
        uses=uses,
    )
    proposal = propose_rooms(building(*rooms), {})
    assert_four_flats(proposal)
    assert proposal.basis == "4 dwellings are proposed from the model’s doors."


def test_no_dwelling_is_invented():
    offices = block(lambda flat, room, storey: f"{flat}.{room}", uses=("Lobby", "Lounge", "Office", "Office"))
    unlinked = block(lambda flat, room, storey: "", doors=False)
    for rooms in (offices, unlinked):
        proposal = propose_rooms(building(*rooms), {})
        assert not dwellings(proposal)
        assert "none is proposed" in proposal.basis


def test_what_is_no_part_of_a_flat_is_told_by_its_words():
    uses = {
        "common": ["Treppenhaus", "Lift lobby", "Cage d’escalier", "Лестничная клетка", "Stair to roof"],
        "shaft": ["Aufzugsschacht", "Ascensor", "Refuse chute"],
        "other": ["Lift machine room", "Källare", "Haustechnik"],
        "outdoors": ["Dachterrasse", "Balcón", "Лоджия"],
    }
    proposal = propose_rooms(building({name: ("", name, 0) for names in uses.values() for name in names}), {})
    assert {key: answer.use for key, answer in proposal.rooms.items()} == {
        name: use for use, names in uses.items() for name in names
    }


def test_answers_stay_and_a_new_room_joins_by_its_name_or_its_door():
    rooms, doors = block(lambda flat, room, storey: f"{flat}.{room}")
    known = propose_rooms(building(rooms, doors), {}).rooms
    known |= {f"1/{n}": RoomAnswer(use="dwelling", dwelling="5") for n in range(1, 6)} | {"2/5": RoomAnswer()}
    rooms |= {"named": ("1.6", "Study", 0), "linked": ("", "Store", 1), "adrift": ("", "Store", 1)}
    rooms |= {"5/1": ("5.1", "Living room", 1), "5/2": ("5.2", "Bedroom", 1)}
    proposal = propose_rooms(building(rooms, [*doors, ("3/4", "linked")]), known)
    assert {key: proposal.rooms[key] for key in known} == known
    assert [proposal.rooms[key].dwelling for key in ("named", "linked", "adrift", "5/1")] == [
        "5",
        "3",
        "",
        "5 (2)",
    ]


def test_flats_with_no_kitchen_named_are_not_merged_by_their_storeys_number():
    uses = ("Hall", "Living room", "Bedroom", "Bedroom", "Bathroom")
    rooms = block(lambda flat, room, storey: f"{storey}.{flat * 5 + room:02}", uses=uses)
    assert_four_flats(propose_rooms(building(*rooms), {}))


@pytest.mark.parametrize("name", ["En-suite 1", "AC unit 1"])
def test_a_room_that_is_named_like_a_dwelling_joins_no_flats(name):
    rooms, doors = block(lambda *_: "", uses=(*FLAT[:4], name))
    assert_four_flats(propose_rooms(building(rooms, doors), {}))
