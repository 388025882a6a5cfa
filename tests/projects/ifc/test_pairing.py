"""From contacts and answers to room pairs."""

from dataclasses import replace
from itertools import product

import pytest

from acoustics.engine.working.notes import UNREVIEWED
from acoustics.projects.calculation import Context, evaluate
from acoustics.projects.ifc.answers import Judging, RoomAnswer, TypeAnswer
from acoustics.projects.ifc.building import Opening
from acoustics.projects.ifc.judged import judged_contacts
from acoustics.projects.ifc.pairing.details import meeting_kinds, options_for
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.ifc.pairing.pairs import PairMaker
from acoustics.projects.samples import designs
from acoustics.projects.schema import PairSpec, validated
from catalog.shipped import shipped_library
from tests.projects.ifc.drawn import answers, building, edge, floor, stack, wall

GERMANY = Context(shipped_library(), "DIN-4109-1")
CANADA = Context(shipped_library())


def made(*contacts, context=GERMANY, **changes):
    elements = Elements(building(*contacts), answers(**changes), context.library)
    return list(PairMaker(elements, replace(context, library=elements.library), {}).pairs())


def pair(contact, **changes):
    (one,) = made(contact, **changes)
    assert not one.problem
    return one.data


def result(data, context=GERMANY):
    return evaluate(validated(PairSpec, data), context)


def test_a_plain_model_gives_the_pair_that_a_consultant_would_type():
    typed = designs.calcium_silicate()[0] | {"name": "Typed", "impact": False}
    typed["junctions"][3]["role"] = "corridor"
    data = pair(wall())
    assert result(data).result.path_ratings == result(typed).result.path_ratings
    assert (data["name"], data["level"], data["in_model"]) == ("A and B", "Level 1", "A B horizontal")
    assert [one.get("role") for one in data["junctions"]] == [None, "facade", None, "corridor"]
    assert "assumed" not in str(data) and "volumes_m3" not in data


def test_a_floor_takes_its_screed_as_a_lining_and_impact_sound_with_it():
    beside, above = (one.data for one in made(floor(), wall(), impact=True))
    assert above["separating"] == {"assembly": "WF-CON200", "source_lining": "FF-SCREED55-S20"}
    assert above["impact"] and "impact" not in beside


def test_dwellings_decide_which_pairs_are_judged_and_by_what():
    rooms = {"B": RoomAnswer(use="dwelling", dwelling="a"), "D": RoomAnswer(use="outdoors")}
    found = made(
        *map(wall, ("AB", "AC", "AD", "AS")),
        rooms=rooms,
        judging={"common": Judging(requirement="IT-DPCM-1997")},
    )
    assert {one.name: one.data.get("requirement") for one in found} == {
        "A and C": None,
        "S and A": "IT-DPCM-1997",
    }


def test_what_cannot_be_a_pair_is_listed_with_the_reason():
    contacts = (wall("AB", open=True), wall("AC", area_m2=0.4), wall("AD", separating=""), wall("AE"))
    found = judged_contacts(building(*contacts), answers(left_out=["A E horizontal"]))
    reasons = [one.unchecked for one in found]
    assert all(
        word in reason for word, reason in zip(("open", "1 m²", "no wall", "left out"), reasons, strict=True)
    )
    assert made(*contacts, left_out=["A E horizontal"]) == []


def test_a_lining_alone_parts_no_rooms():
    (one,) = made(wall(separating="furring"))
    assert not one.data and "“Furring”" in one.problem


def test_linings_go_with_their_rooms_when_the_stair_becomes_the_source():
    data = pair(wall("AS", "furring party", J2=edge("t", "furring inner", "inner"), depths_m=(3, 6)))
    assert (data["source_room"], data["depths_m"]) == ("S", [6, 3])
    for part in (data["separating"], data["junctions"][1]):
        assert (part.get("source_lining"), part["receiving_lining"]) == (None, "L-SS41")


def test_a_door_is_specified():
    data = pair(wall("AS", openings=[Opening(id="d", kind="door", area_m2=2.1)]))
    assert data["airborne"] == [{"type": "opening", "name": "Door", "area_m2": 2.1, "specified": True}]
    assert "provided that" in result(data).verdict.provided_that


def test_an_unresolved_shape_is_a_t_which_has_3_db_less_than_a_cross():
    """ISO 12354-1 E.3.2 and E.3.3: 8.7 against 5.7 dB."""
    junction = pair(wall(J4=edge("unresolved", "inner")))["junctions"][3]
    assert junction["type"] == "rigid-t" and "least favourable" in junction["assumed"]


@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_no_reading_that_fits_does_worse_than_the_one_taken(method):
    unknown = edge("unresolved")
    data = pair(wall(J2=unknown, J4=edge("unresolved", "outer", "")), method=method)
    taken = result(data).result.exact("rating")
    for code, *shapes in product(("W-CS240", "W-CS175"), *[("rigid-t", "rigid-cross")] * 2):
        junctions = list(data["junctions"])
        junctions[1] = junctions[1] | {"type": shapes[0], "assembly": code}
        junctions[3] = junctions[3] | {"type": shapes[1]}
        assert result(data | {"junctions": junctions}).result.exact("rating") >= taken


def test_an_edge_that_may_have_no_formula_is_specified_unless_a_reading_with_one_fails():
    mixed = {"separating": "clt", "J1": edge("cross", "deck"), "J3": edge("cross", "deck")}
    contact = wall(**mixed, J2=edge("t", "clt"), J4=edge("t", "clt", "studs"))
    lenient = {"dwelling": Judging(requirement={"quantity": "r_w", "limit": 20})}
    assert pair(contact, judging=lenient)["junctions"][3]["type"] == "specified"
    assert pair(contact)["junctions"][3]["type"] == "clt-t"


def test_staggered_masonry_has_its_own_formula_and_needs_no_review():
    stepped = edge("staggered", "inner", "", runs_on_in=1, runs_on_area_m2=6)
    junction = pair(floor(separating="slab", J1=stepped))["junctions"][0]
    assert junction.items() >= {"type": "staggered", "assembly": "W-CS115", "receiving_area_m2": 6}.items()
    assert "assumed" not in junction


def test_a_slab_that_runs_on_under_a_stud_wall_is_taken_to_carry_the_sound():
    """Along a slab Kij is −5 dB (E.3.6); into a stud wall it is over 10 dB (E.3.5)."""
    stepped = edge("staggered", "", "studs", runs_on_in=0, runs_on_area_m2=8)
    junction = pair(floor(J1=stepped))["junctions"][0]
    expected = {
        "type": "thickness-change",
        "path": "Fd",
        "source_area_m2": 8,
        "source_lining": "FF-SCREED55-S20",
    }
    assert junction.items() >= expected.items() and "staggered" in junction["assumed"]


def test_a_timber_floor_that_runs_on_has_no_formula_and_so_no_pass_without_a_proviso():
    walls = dict.fromkeys(("J2", "J3", "J4"), edge("t", "clt"))
    stepped = edge("staggered", "clt", "", runs_on_in=1, runs_on_area_m2=8)
    lenient = {"dwelling": Judging(requirement={"quantity": "r_w", "limit": 20})}
    data = pair(floor(separating="deck", J1=stepped, **walls), judging=lenient)
    assert "provided that J1" in result(data).verdict.provided_that


def test_a_corner_joins_the_flank_of_the_room_that_ends_there():
    junction = pair(wall(J4=edge("corner", "inner", "", runs_on_in=1)))["junctions"][3]
    assert (junction["type"], junction["path"]) == ("corner", "Fd")


def test_a_build_up_s_own_lining_raises_no_warning_where_a_corner_passes_it_by():
    types = {"inner": TypeAnswer(role="assembly", code="LINED", build_up="G13_SS41(610)_CON150")}
    elements = Elements(
        building(wall(J4=edge("corner", "inner", "", runs_on_in=1))), answers(types=types), GERMANY.library
    )
    context = replace(GERMANY, library=elements.library)
    (one,) = PairMaker(elements, context, {}).pairs()
    assert not any("no effect" in note.text for note in result(one.data, context).result.warnings)


def test_a_curtain_wall_makes_a_specified_junction():
    assert pair(wall(J2=edge("t", "glass", "outer")))["junctions"][1]["description"] == "Glass"


def test_wood_frame_gets_the_detailed_method_and_a_flag_for_a_screed_that_cannot_count():
    frame = {"J1": edge("cross", "screed joists"), "J3": edge("t", "joists")}
    data = pair(
        wall(separating="wood", **frame, J2=edge("t", "wood"), J4=edge("t", "wood")),
        standard="astm",
        context=CANADA,
    )
    below, facade, above, _ = data["junctions"]
    assert (data["method"], below["detail"], facade["detail"]) == (
        "detailed",
        "floor-double-wall",
        "facade-double-wall",
    )
    assert "FF-SCREED55-S20 is not counted" in below["assumed"] and "source_lining" not in below
    assert "is a T" in above["assumed"] and "assumed" not in facade


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"patches": 2, "area_m2": 15}, "several patches"),
        ({"open_area_m2": 2}, "only if it is closed"),
        ({"separating": "studs party"}, "“Studs” stands beside W-CS240"),
        ({"separating": "furring furring party"}, "another lining"),
    ],
)
def test_what_is_simplified_about_the_separating_element_is_flagged(changes, words):
    separating = pair(wall(**changes))["separating"]
    assert separating["assembly"] == "W-CS240" and words in separating["assumed"]


@pytest.mark.parametrize("contact", [wall, floor])
def test_rooms_with_a_gap_between_them_pass_only_provided_that_it_is_closed(contact):
    data = pair(contact(open_area_m2=2), impact=True)
    assert [(one["area_m2"], one["specified"]) for one in data["airborne"]] == [(2, True)]
    verdict = result(data, Context(shipped_library(), "IT-DPCM-1997")).verdict
    assert "Gap to be closed" in verdict.provided_that


def test_a_lining_that_is_not_counted_keeps_its_code_in_the_warning():
    warnings = result(pair(wall(J4=edge("t", "furring furring inner")))).result.warnings
    assert "J4: the lining L-SS41 is not counted" in warnings[0].text


def test_a_wall_of_two_types_is_taken_as_the_weaker():
    separating = pair(wall(elsewhere=[stack("inner")]))["separating"]
    assert separating["assembly"] == "W-CS115" and "varies" in separating["assumed"]


def test_a_wall_whose_faces_differ_is_flagged_where_it_is_seen_from_behind():
    assert "other way round" in pair(wall(J2=edge("t", "outer*")))["junctions"][1]["assumed"]
    assert pair(wall(separating="outer*"))["source_room"] == "B"


def test_a_reading_warns_until_it_is_reviewed():
    data = pair(wall(J4=edge("unresolved", "inner")))
    before = result(data)
    assert UNREVIEWED in before.verdict.caveats and before.result.warnings[0].text.startswith("J4: the model")
    data["junctions"][3]["reviewed"] = True
    after = result(data)
    assert UNREVIEWED not in after.verdict.caveats and after.result.rating == before.result.rating
    assert any("has reviewed" in note.text for note in after.result.assumptions)


def test_sizes_from_a_model_are_not_called_mistyped():
    caveats = result(pair(wall(sides_m=(0.6, 2.5)))).verdict.caveats
    assert not any("mistyped" in one for one in caveats) and any(
        "outside its range" in one for one in caveats
    )


def test_a_volume_that_is_typed_later_is_checked_again():
    data = pair(wall(sides_m=(1.2, 2.5)))
    assert data["volumes_m3"] == [50, 50] and not result(data).result.warnings
    assert "given as 500 m³" in result(data | {"volumes_m3": [500, 50]}).result.warnings[0].text


def test_a_detail_is_asked_once_for_each_meeting_of_types_and_follows_each_edge_s_shape():
    contacts = (wall("AB"), wall("CD", J4=edge("cross", "inner")))
    elements = Elements(building(*contacts), answers(), GERMANY.library)
    kinds = {kind.key: kind for kind in meeting_kinds(elements)}
    assert len(kinds) == 4 and kinds["party | wall-wall | inner"].shapes == {"t": 1, "cross": 1}
    detail = {"type": "flexible", "isolated": "flanking", "load_kn_m2": 50, "stiffness_mn_m3": 100}
    found = [
        one.data["junctions"][3] for one in made(*contacts, details={"party | wall-wall | inner": detail})
    ]
    assert [(one["type"], one.get("shape", "t")) for one in found] == [
        ("flexible", "t"),
        ("flexible", "cross"),
    ]


@pytest.mark.parametrize(
    ("separating", "walls", "floors"),
    [
        ("party", "studs", "slab"),
        ("clt", "clt", "deck"),
        ("wood", "wood", "joists"),
        ("studs", "inner", "slab"),
    ],
)
def test_every_detail_that_is_offered_can_be_calculated(separating, walls, floors):
    sides = {"J2": edge("t", walls), "J4": edge("staggered", walls, "", runs_on_in=1, runs_on_area_m2=5)}
    contact = wall(separating=separating, J1=edge("cross", floors), J3=edge("t", floors), **sides)
    numbers = {
        "load_kn_m2": 50,
        "stiffness_mn_m3": 100,
        "kij_db": {"Ff": 9, "Fd": 8, "Df": 8},
        "reference": "A test",
    }
    for kind in meeting_kinds(Elements(building(contact), answers(), CANADA.library)):
        for option in options_for(kind.meeting, CANADA.library):
            detail = option.keys | {key: numbers[key] for key in option.asks_for}
            data = pair(contact, details={kind.key: detail}, standard="astm", context=CANADA)
            assert result(data, CANADA).result.rating > 0


def test_layers_that_wait_to_be_imported_are_calculated_already():
    types = {"party": TypeAnswer(role="assembly", code="PARTY", build_up="CON250")}
    assert pair(wall(), types=types)["separating"]["assembly"] == "PARTY"
