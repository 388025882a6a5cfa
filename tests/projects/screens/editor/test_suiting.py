"""Choosing an assembly leads to a pair that can be calculated, and specifying takes one step."""

import pytest

from acoustics.projects.storage.starters import STARTERS, start_pair
from tests.building_blocks import stored_project
from tests.projects.screens.editor.driving import Form, stored

pytestmark = pytest.mark.any_database
SEPARATING = "separating.assembly"


@pytest.fixture
def started(user, catalog):
    return lambda key: Form(user, start_pair(stored_project(user), STARTERS[key], "Pair", user))


def types(form):
    return [junction.type for junction in stored(form.pair).junctions]


def choose(form, changes):
    """One at a time, as a picker does. Each must be saved."""
    for name, code in changes.items():
        assert form.send({name: code}) == 200, (name, form.errors, form.doubts)


def assemblies(data):
    flanking = {f"junctions.{at}.assembly": one["assembly"] for at, one in enumerate(data["junctions"])}
    return {SEPARATING: data["separating"]["assembly"]} | flanking


def test_a_stud_wall_changes_every_rigid_junction_and_says_so(started):
    form = started("concrete-horizontal")
    choose(form, {SEPARATING: "W-SS92-2+2"})
    assert types(form) == ["framed-on-heavy"] * 4
    assert form.news == "J1, J2, J3 and J4 are now “Framed on heavy”, as one is framed and one heavy."
    assert "does not provide for the simplified method" in form.text
    assert form.send({"_action": "switch method"}) == 200
    assert stored(form.pair).method == "detailed"
    assert "switch method" not in form.text


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize(
    ("start", "goal"),
    [
        ("block-horizontal", "wood-horizontal"),
        ("steel-horizontal", "wood-horizontal"),
        ("steel-vertical", "wood-vertical"),
        ("clt-vertical", "wood-vertical"),
    ],
)
def test_pickers_alone_lead_from_one_design_to_another(started, start, goal, backwards):
    form, wanted = started(start), STARTERS[goal].spec("Pair")
    choose(form, dict(list(assemblies(STARTERS[goal].data).items())[:: -1 if backwards else 1]))
    assert stored(form.pair).junctions == wanted.junctions
    assert stored(form.pair).method == "detailed"


def test_a_type_that_needs_the_detailed_method_brings_it(started):
    form = started("steel-horizontal")
    form.send({"junctions.0.type": "given-dvn"})
    assert form.fields["method"] == "detailed"
    assert "only that can calculate “Given Dv,ij,n”" in form.news


def test_a_type_that_the_user_chose_stays_while_it_suits(started):
    form = started("concrete-horizontal")
    choose(form, {"junctions.1.type": "rigid-cross", "junctions.3.type": "specified"})
    choose(form, {"junctions.1.assembly": "W-CS175", SEPARATING: "W-CS240"})
    assert (types(form), form.news) == (["rigid-cross", "rigid-cross", "rigid-cross", "specified"], "")


def test_a_junction_that_nothing_described_is_calculated_once_something_does(started):
    form = started("tower-horizontal")
    choose(form, {SEPARATING: "CON200"})
    assert types(form) == ["rigid-cross", "specified", "rigid-cross", "framed-on-heavy"]


def test_the_name_of_an_unknown_element_does_not_pass_to_a_chosen_one(started):
    form = started("tower-horizontal")
    assert form.send({"junctions.1.assembly": "W-SS92-1+1"}) == 422
    assert form.doubts == ["junctions.1.description"]


@pytest.mark.parametrize("kind", ["none", "specified"])
def test_a_junction_without_an_assembly_still_offers_one(started, kind):
    form = started("concrete-horizontal")
    choose(form, {"junctions.1.type": kind})
    assert "junctions.1.assembly" in form.fields
    choose(form, {"junctions.1.assembly": "W-CS175"})
    assert (types(form)[1], stored(form.pair).junctions[1].assembly) == ("rigid-t", "W-CS175")


def test_a_lining_that_the_new_assembly_cannot_take_is_cleared_and_named(started):
    form = started("block-horizontal")
    choose(form, {SEPARATING: "W-SS92-2+2"})
    assert stored(form.pair).separating.source_lining is None
    assert "Lining in the source room (L-SS41)" in form.news


def test_a_build_up_is_not_asked_for_its_mass_or_leaves(started):
    form = started("wood-horizontal")
    assert [name for name in form.fields if "mass" in name or "leaf" in name] == []
    form = started("steel-horizontal")
    assert {"separating.mass_kg_m2", "separating.source_leaf"} <= set(form.fields)


def test_a_door_is_specified_in_one_step_and_gets_its_rating_back(started):
    form = started("concrete-horizontal")
    form.send({"_action": "add airborne opening"})
    assert form.send({"airborne.0.area_m2": "2", "airborne.0.data.stc": "45"}) == 200
    before = stored(form.pair)
    assert form.send({"airborne.0.specified": "on"}) == 200
    assert "airborne.0.data.stc" not in form.fields
    assert "Provided that" in form.text
    choose(form, {"airborne.0.least": "50"})
    assert stored(form.pair).airborne[0].least == 50
    assert form.send({"airborne.0.specified": ""}) == 200
    assert stored(form.pair) == before


def test_the_basis_of_two_verdicts_is_said_once(started):
    form = started("tower-vertical")
    choose(form, {"junctions.0.assembly": "CON200"})
    assert form.text.count("This verdict rests on estimated") == 1


def test_impact_sound_that_needs_the_detailed_method_offers_it(started):
    form = started("concrete-vertical")
    choose(form, {"impact": "on"})
    assert 'value="switch method"' in form.text
    choose(form, {"_action": "switch method"})
    assert "<dt>AIIC</dt>" in form.text


def test_an_unchecked_impact_limit_is_turned_on_from_the_verdict(started):
    form = started("concrete-vertical")
    assert "covering" not in form.fields
    assert 'value="switch impact"' in form.text
    assert form.send({"_action": "switch impact"}) == 200
    assert stored(form.pair).impact
    assert "covering" in form.fields
    assert 'value="switch impact"' not in form.text
