"""Nothing typed for one record or place silently serves another."""

import json
import re
from urllib.parse import urlencode

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.projects.calculation.entered_for import RULES, rank_of, subjects_of
from acoustics.projects.models import Draft, RoomPair
from acoustics.projects.screens.editor.form.fields import LISTS, tree, walk
from tests.accessibility import assert_accessible
from tests.building_blocks import evaluated, example, stored_project
from tests.projects.screens.editor.driving import Form, enter, expect_result, field, settle, stored

pytestmark = pytest.mark.any_database

SLAB, WALL, BLOCK = "HCON203(Mean)", "CON200", "BLK190(NW)"
STUDS = [
    {"code": f"STUD-{letter}", "kind": "wall", "structure": "framed", "stc": stc}
    for letter, stc in (("A", 58), ("B", 52), ("C", 55))
]
MASS = "separating.mass_kg_m2"
KIJ = {"type": "given-kij", "kij_db": {"Ff": 9, "Fd": 8, "Df": 7}, "reference": "Site test"}
KIJ_FIELDS = [f"junctions.1.kij_db.{path}" for path in ("Ff", "Fd", "Df")]
TYPES = [f"junctions.{index}.type" for index in range(4)]
DECAY = dict.fromkeys((125, 250, 500, 1000, 2000, 4000), 0.2)


def concrete(facade=None, **keys):
    """A concrete wall between slabs, with further keys for J2."""
    data = example("RR-333 4.1-H1") | keys
    data["junctions"][1] |= facade or {}
    return data


def studs(**separating):
    junctions = [{"type": "framed-on-heavy", "assembly": code} for code in (SLAB, WALL, SLAB, WALL)]
    return concrete() | {"separating": {"assembly": "STUD-A", **separating}, "junctions": junctions}


def bare_studs():
    """Needs no mass."""
    return studs() | {"junctions": [{"type": "none"}] * 4}


@pytest.fixture
def store(user, catalog):
    return lambda *pairs: stored_project(user, *pairs, assemblies=STUDS).pairs.first()


def test_every_key_of_the_schema_says_what_it_is_entered_for():
    for list_key, kinds in LISTS.items():
        for kind in kinds:
            nodes = walk(tree({f"{list_key}.0.type": kind}))
            assert [name for name, node in nodes if node.is_field and rank_of(name) is None] == []
    for rule in RULES:
        parts = [f"{part}.0" if part in LISTS else part for part in rule.parts.split()]
        known = {subject for part in parts for subject in subjects_of({}, part)}
        assert set(f"{rule.cleared_by} {rule.doubted_by}".split()) <= known


def test_a_mass_goes_with_its_assembly_and_comes_back_with_it(user, store):
    form = Form(user, pair := store(studs(mass_kg_m2=56.8)))
    before = stored(pair)
    assert form.send({"separating.assembly": "STUD-B"}) == 422
    assert form.news == "Cleared, as entered for STUD-A: Separating wall, Mass (56.8 kg/m²)."
    form.reload()
    assert (form.fields[MASS], stored(pair)) == ("", before)
    assert "Was 56.8 kg/m², for STUD-A." in form.text
    assert form.send({MASS: "56.8"}) == 200
    assert form.send({"separating.assembly": "STUD-C", MASS: "30"}) == 200
    assert (stored(pair).separating.mass_kg_m2, form.news) == (30, "")
    assert form.send({"separating.assembly": "stud-c"}) == 200
    assert form.send({"separating.assembly": "STUD-A"}) == 200
    assert stored(pair) == before
    assert "Mass (30 kg/m²). Restored: Separating wall, Mass (56.8 kg/m²)." in form.news


@pytest.mark.parametrize(
    ("facade", "change", "cleared", "doubted"),
    [
        ({"losses": {"total_factor": 0.03}}, {"1.assembly": BLOCK}, ["losses.total_factor"], []),
        ({"losses": {"ts_s": DECAY}}, {"1.assembly": BLOCK}, ["losses.ts_s"], []),
        ({"losses": {"perimeter_m": 3}}, {"1.assembly": BLOCK}, ["losses.perimeter_m"], []),
        ({"losses": {"perimeter_m": 3}}, {"1.type": "rigid-cross"}, [], ["losses.perimeter_m"]),
        ({"losses": {"constant": 0.5}}, {"1.receiving_assembly": BLOCK}, [], ["losses.constant"]),
        ({"description": "Grouted"}, {"1.assembly": BLOCK}, [], ["description"]),
        ({"description": "Grouted"}, {"1.type": "rigid-cross"}, ["description"], []),
        ({"length_m": 2, "source_area_m2": 7}, {"1.assembly": BLOCK}, [], []),
        ({"length_m": 2, "source_area_m2": 7}, {"1.edge": "4"}, ["length_m", "source_area_m2"], ["assembly"]),
        ({"source_area_m2": 7}, {"1.role": "corridor"}, [], ["source_area_m2"]),
        ({"role": "corridor"}, {"1.edge": "1"}, ["assembly", "role"], []),
        (KIJ, {"1.receiving_assembly": BLOCK}, [], ["kij_db.Ff", "kij_db.Fd", "kij_db.Df"]),
        (KIJ, {"1.assembly": BLOCK, "1.kij_db.Fd": "6"}, [], ["kij_db.Ff", "kij_db.Df"]),
        (KIJ, {"1.type": "given-dvn"}, ["kij_db.Ff", "kij_db.Fd", "kij_db.Df", "reference"], []),
        ({"type": "corner", "path": "Fd"}, {"1.type": "thickness-change"}, ["path"], []),
    ],
)
def test_what_becomes_of_a_junctions_values(user, store, facade, change, cleared, doubted):
    form = Form(user, store(concrete(facade)))
    before, changes = form.fields, {f"junctions.{name}": text for name, text in change.items()}
    status = form.send(changes)
    texts = form.response.context["state"].form.texts
    gone = [name for name, text in before.items() if text and name[0] == "j" and not texts.get(name)]
    assert {name.removesuffix(":exact") for name in gone} == {f"junctions.1.{key}" for key in cleared}
    assert form.news.count("J2, ") == len(cleared)
    assert set(form.doubts) == {f"junctions.1.{key}" for key in doubted}
    assert status == 422 or not doubted


def test_the_times_of_one_test_do_not_serve_another(user, store):
    data = example("RR-337 4.2-H1")
    data["junctions"][0] |= {"lab_flanking_ts_s": DECAY}
    form = Form(user, pair := store(data))
    assert form.send({"junctions.0.data": "CFS-WF-LBd-21"}) == 200
    assert not stored(pair).junctions[0].lab_flanking_ts_s
    assert "125: 0.2; 250: 0.2" in form.news


def test_a_doors_rating_does_not_become_a_vents(user, store):
    door = {"type": "opening", "name": "Door", "area_m2": 2, "data": {"stc": 30}}
    form = Form(user, store(concrete(airborne=[door])))
    assert form.send({"airborne.0.type": "small-element"}) == 422
    assert (form.fields["airborne.0.data.stc"], form.fields["airborne.0.name"]) == ("", "")


def test_a_target_for_one_standard_is_confirmed_for_the_other(user, store):
    form = Form(user, store(concrete(requirement={"limit": 50})))
    assert (form.send({"standard": "iso"}), form.doubts) == (422, ["requirement"])


def test_a_doubt_outlasts_other_edits_a_reload_and_the_removal_of_another_junction(user, store):
    form = Form(user, pair := store(concrete(KIJ)))
    assert (form.send({"separating.assembly": BLOCK}), form.doubts) == (422, KIJ_FIELDS)
    assert form.send({"level": "2"}) == 422
    form.reload()
    assert form.send({"_action": f"confirm {KIJ_FIELDS[0]}", KIJ_FIELDS[1]: "6"}) == 422
    assert (form.send({"_action": "remove junctions 0"}), form.doubts) == (422, ["junctions.0.kij_db.Df"])
    assert stored(pair).separating.assembly == WALL
    assert form.send({"_action": "confirm all"}) == 200
    assert (stored(pair).separating.assembly, stored(pair).junctions[0].kij_db.Df) == (BLOCK, 7)


def test_confirming_covers_only_what_was_shown(user, store):
    form = Form(user, store(concrete(KIJ)))
    form.send({"separating.assembly": BLOCK})
    assert form.send({"_action": "confirm all", "junctions.1.assembly": BLOCK}) == 422
    assert form.doubts == KIJ_FIELDS
    assert form.send({"junctions.1.assembly": WALL}) == 200


def test_values_and_locks_stay_with_their_junction_when_another_is_removed(user, store):
    pair = store(concrete({"length_m": 2}, locked=["J1", "J2.source_lining", "separating"]))
    form = Form(user, pair)
    assert form.send({"_action": "remove junctions 0"}) == 200
    assert (stored(pair).junctions[0].length_m, stored(pair).locked) == (
        2,
        ("J1.source_lining", "separating"),
    )
    assert form.news == "No longer marked as decided under Improve: what was J1."


@pytest.mark.parametrize(
    ("name", "turned", "needed"),
    [("RR-333 4.1-H1", "vertical", [SLAB, WALL, WALL]), ("RR-333 4.1-V1", "horizontal", [WALL, SLAB, SLAB])],
)
def test_turned_rooms_wait_for_their_floor_and_walls(user, store, name, turned, needed):
    form = Form(user, pair := store(example(name)))
    before, names = stored(pair), ["separating.assembly", "junctions.0.assembly", "junctions.2.assembly"]
    assert (form.send({"orientation": turned}), form.doubts) == (422, TYPES)
    assert form.send({"_action": "confirm all"}) == 422
    assert [form.fields[name] for name in names] == ["", "", ""]
    assert stored(pair) == before
    assert [form.send({"_action": f"use {name}"}) for name in names] == [422, 422, 200]
    assert [form.fields[name] for name in names] == needed


def test_rooms_that_wait_to_be_turned_are_drawn_with_the_sizes_in_the_form(user, store):
    form = Form(user, store(example("RR-333 4.1-H1")))
    assert form.send({"orientation": "vertical"}) == 422
    assert set(re.findall(r">([\d.]+ × [\d.]+) m<", form.text)) == {"4 × 2.5", "5 × 2.5"}


def test_turning_back_restores_all_that_was_cleared(user, store):
    data = concrete({"length_m": 2.123456, "losses": {"ts_s": DECAY}}, separating_area_m2=11, depths_m=[4, 3])
    data["junctions"][0] |= {"source_lining": "HCON203-F01"}
    form = Form(user, pair := store(data))
    before = stored(pair)
    form.send({"orientation": "vertical"})
    form.reload()
    for name in ("separating_area_m2", "junctions.0.source_lining", "junctions.1.length_m"):
        assert form.fields[name] == ""
    assert set(form.doubts) == {*TYPES, "sides_m.1", "depths_m.0", "depths_m.1"}
    assert form.send({"orientation": "horizontal"}) == 200
    assert stored(pair) == before


def test_turning_leaves_other_pairs_and_alternatives_their_sizes(user, store):
    shared = concrete(construction="W")
    kept = {key: shared[key] for key in ("standard", "method", "orientation", "separating", "junctions")}
    floors = {"separating.assembly": SLAB, "junctions.0.assembly": WALL, "junctions.2.assembly": WALL}
    for pair, advice in (
        (store(shared, shared | {"name": "B"}), "give this pair its own copy"),
        (store(concrete(alternatives=[kept | {"name": "Old"}])), "side by side: “Old”"),
    ):
        form = Form(user, pair)
        form.send({"orientation": "vertical", **floors})
        assert form.send({"_action": "confirm all"}) == 422
        assert advice in form.errors["Rooms"]


@pytest.mark.parametrize("mass_first", [True, False])
def test_a_merge_does_not_give_one_persons_mass_to_the_others_assembly(user, store, mass_first):
    pair, edits = store(bare_studs()), [{"separating.assembly": "STUD-B"}, {MASS: "56.8"}]
    first, second = Form(user, pair), Form(user, pair)
    first.send(edits[mass_first])
    assert second.send(edits[not mass_first]) == 200
    assert (stored(pair).separating.assembly, stored(pair).separating.mass_kg_m2) == ("STUD-B", None)
    assert "as entered for STUD-A: Separating wall, Mass (56.8 kg/m²)" in second.news


def test_a_merge_asks_only_about_what_nobody_has_confirmed(user, store):
    pair = store(concrete(KIJ))
    theirs, bystander, mine = (Form(user, pair) for _ in range(3))
    theirs.send({"separating.assembly": BLOCK})
    theirs.send({"_action": "confirm all"})
    assert bystander.send({"level": "2"}) == 200
    assert (mine.send({KIJ_FIELDS[0]: "12"}), mine.doubts) == (422, KIJ_FIELDS[:1])
    assert mine.send({"_action": "confirm all"}) == 200


@pytest.mark.parametrize(("first", "mass"), [({MASS: "40"}, None), ({"separating.assembly": "STUD-B"}, 40)])
def test_unanswered_requests_tell_which_assembly_a_mass_was_typed_for(user, store, first, mass):
    form = Form(user, pair := store(bare_studs()))
    lost = form.fields | first
    form.post(lost)
    assert form.send({MASS: "40", "separating.assembly": "STUD-B", "_unconfirmed": urlencode(lost)}) == 200
    assert stored(pair).separating.mass_kg_m2 == mass


@pytest.mark.parametrize("left_out", ["", "_shown"])
def test_a_plain_post_is_told_on_the_next_page(user, store, left_out):
    form = Form(user, pair := store(bare_studs() | {"separating": {"assembly": "STUD-A", "mass_kg_m2": 40}}))
    fields = {name: text for name, text in form.fields.items() if name != left_out}
    address = reverse("projects:pair-save", args=[pair.pk])
    page = form.client.post(address, fields | {"separating.assembly": "STUD-B"}, follow=True)
    assert "Mass (40 kg/m²)" in page.text
    assert stored(pair).separating.mass_kg_m2 is None


def test_a_draft_of_1_0_0_is_checked_when_it_is_opened(user, store):
    form = Form(user, pair := store(studs(mass_kg_m2=56.8)))
    typed = vars(form.response.context["state"].form)
    typed["texts"] |= {"separating.assembly": "STUD-B", "junctions.0.assembly:aside": WALL}
    Draft.objects.create(pair=pair, user=user, typed=json.dumps(typed))
    form.reload()
    assert (form.fields["separating.assembly"], form.fields[MASS]) == ("STUD-B", "")
    assert "Mass (56.8 kg/m²)" in form.news


def test_in_the_browser_a_mass_does_not_survive_its_assembly(signed_in_page, store):
    page, pair = signed_in_page, store(studs(mass_kg_m2=56.8))
    page.goto(pair.get_absolute_url())
    enter(page, "separating.assembly", "STUD-B")
    expect(field(page, MASS)).to_have_value("")
    expect(page.locator("#editor-news")).to_contain_text("STUD-A: Separating wall, Mass (56.8 kg/m²)")
    assert stored(pair).separating.assembly == "STUD-A"
    enter(page, MASS, 30)
    data = studs(assembly="STUD-B", mass_kg_m2=30)
    expect_result(page, evaluated(data, assemblies=STUDS).result.rating)
    assert stored(pair).separating.mass_kg_m2 == 30


def test_in_the_browser_a_wall_does_not_become_the_floor(signed_in_page, store):
    page, pair = signed_in_page, store(concrete())
    page.goto(pair.get_absolute_url())
    enter(page, "orientation", "vertical")
    expect(field(page, "separating.assembly")).to_have_text("Choose…")
    expect(page.get_by_role("link", name="Worksheet PDF")).to_have_count(0)
    assert RoomPair.objects.get().stamp == pair.stamp
    assert_accessible(page)
    for part, code in (("separating", SLAB), ("junctions.0", WALL), ("junctions.2", WALL)):
        field(page, part).get_by_role("button", name=f"Use {code}").click()
        expect(field(page, f"{part}.assembly")).to_be_focused()
    enter(page, "junctions.3.type", "rigid-cross")
    page.get_by_role("button", name="These still hold").click()
    settle(page)
    expect(page.locator("#editor-problems")).to_be_empty()
    published = evaluated(example("RR-333 4.1-V1")).spec
    assert stored(pair) == published.model_copy(update={"name": pair.name, "notes": stored(pair).notes})
