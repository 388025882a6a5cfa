"""Undo and redo in the editor."""

import json
import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.projects import storage
from acoustics.projects.building import sharing
from acoustics.projects.models import RoomPair, UndoStep
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.screens.improve.locks import set_lock
from acoustics.projects.storage import history, own_record_saving
from tests.accessibility import assert_accessible
from tests.building_blocks import example, stored_project
from tests.projects.screens.editor.driving import Form, enter, expect_result, field, settle, stored

H1, H5 = example("RR-337 4.2-H1"), example("RR-337 4.2-H5")
LINING = "junctions.0.source_lining"


def button(form, way):
    """What it sends and what it says, or None while it has nothing to offer."""
    found = re.search(rf'value="({way} \d+)" title="([^"]*)"', form.text)
    return found and found.groups()


def press(form, way):
    return form.send({"_step": button(form, way)[0]})


@pytest.mark.any_database
def test_a_removed_junction_comes_back_with_its_locks(user, pair):
    RoomPair.objects.filter(pk=pair.pk).update(locked=["J1", "J2.source_lining", "separating"])
    form = Form(user, pair)
    form.send({"_action": "remove junctions 0"})
    set_lock(pair, "separating", locked=False)
    found = []
    for way in ("undo", "redo", "undo"):
        press(form, way)
        found.append(stored(pair).locked)
    assert found == [("J1", "J2.source_lining"), ("J1.source_lining",), ("J1", "J2.source_lining")]


def test_steps_are_undone_and_redone_in_turn_and_outlive_the_page(user, pair):
    form, versions = Form(user, pair), [stored(pair)]
    assert button(form, "undo") is None
    for change in ({"sides_m.0": "6"}, {LINING: "CFS-F02"}, {"_action": "remove junctions 3"}):
        form.send(change)
        versions.append(stored(pair))
    said = []
    for version in versions[2::-1]:
        form.reload()
        said.append(button(form, "undo")[1])
        press(form, "undo")
        assert stored(pair) == version
    assert said == [
        "Undo: Removing a junction",
        "Undo: J1, Lining in the source room",
        "Undo: Width of the wall",
    ]
    assert button(form, "undo") is None
    for version in versions[1:3]:
        press(form, "redo")
        assert stored(pair) == version
    form.send({"level": "2"})
    assert button(form, "redo") is None


@pytest.mark.any_database
def test_a_button_acts_once_and_only_on_the_step_that_it_named(user, pair):
    form = Form(user, pair)
    form.send({"level": "1"})
    form.send({"level": "2"})
    order = {"_step": button(form, "undo")[0]}
    form.send(order)
    for sent in (order, {"_step": "undo"}, {"_step": "redo 0"}):
        form.send(sent)
        assert "Nothing was changed" in form.news
    assert stored(pair).level == "1"


def test_typing_in_one_field_is_one_step_and_the_history_is_bounded(user, pair, monkeypatch):
    monkeypatch.setattr(history, "MOST_PAIR_STEPS", 3)
    form = Form(user, pair)
    for text in ("Ch", "Check", "Check this"):
        form.send({"notes": text, "_typing": "a"})
    press(form, "undo")
    assert stored(pair).notes == stored(pair).level == "" and not button(form, "undo")
    for level in "12345":
        form.send({"level": level})
    assert [step.before.get("level") for step in pair.undo_steps.all()] == ["2", "3", "4"]


@pytest.mark.any_database
def test_only_my_own_step_is_undone(user, pair, colleague):
    mine = Form(user, pair)
    mine.send({"level": "2"})
    theirs = Form(colleague, pair)
    assert button(theirs, "undo") is None
    theirs.send({LINING: "CFS-F02"})
    assert press(mine, "undo") == 200
    assert (stored(pair).level, stored(pair).junctions[0].source_lining) == ("", "CFS-F02")


@pytest.mark.any_database
def test_what_a_colleague_changed_since_waits_for_a_choice(user, pair, colleague):
    mine = Form(user, pair)
    mine.send({"sides_m.0": "6"})
    Form(colleague, pair).send({"sides_m.0": "7"})
    assert press(mine, "undo") == 409
    assert "Bo changed the same thing" in mine.text
    assert stored(pair).sides_m[0] == 7
    assert mine.send({"_choice.sides_m.0": "mine"}) == 200
    assert stored(pair).sides_m[0] == 5


def test_a_draft_is_undone_first_and_can_be_redone(user, pair):
    form = Form(user, pair)
    form.send({"level": "2"})
    assert form.send({"sides_m.0": "wide"}) == 422
    assert button(form, "undo")[1] == "Undo: Changes that are not saved"
    assert press(form, "undo") == 200
    assert (form.fields["sides_m.0"], stored(pair).level, pair.drafts.count()) == ("5", "2", 0)
    press(form, "undo")
    press(form, "redo")
    assert press(form, "redo") == 422
    assert (form.fields["sides_m.0"], stored(pair).level) == ("wide", "2")


@pytest.mark.any_database
def test_a_value_that_an_edit_cleared_comes_back(user, catalog):
    pair = stored_project(user, H1 | {"separating": H1["separating"] | {"mass_kg_m2": 40}}).pairs.get()
    form, first = Form(user, pair), stored(pair)
    form.send({"separating.assembly": "CFS-S152-W33"})
    assert stored(pair).separating.mass_kg_m2 is None
    assert button(form, "undo")[1] == "Undo: Separating wall, Assembly and 1 more"
    press(form, "undo")
    assert stored(pair) == first


@pytest.mark.any_database
def test_a_colleagues_value_for_the_record_that_goes_is_cleared_aloud_and_redone(user, pair, colleague):
    form = Form(user, pair)
    form.send({"separating.assembly": "CFS-S152-W33"})
    Form(colleague, pair).send({"separating.mass_kg_m2": "60"})
    theirs = stored(pair)
    press(form, "undo")
    assert stored(pair).separating.mass_kg_m2 is None
    assert "Cleared, as entered for CFS-S152-W33" in form.news
    press(form, "redo")
    assert stored(pair) == theirs


def test_a_shared_construction_is_undone_for_all_but_not_one_that_the_pair_took_later(user, catalog):
    shared = [H1 | {"name": name, "construction": "W1"} for name in "AB"]
    project = stored_project(user, *shared, H5 | {"name": "C"})
    first, second, third = project.pairs.all()
    form = Form(user, first)
    form.send({LINING: "CFS-F02", "junctions.0.receiving_lining": "CFS-F02"})
    press(form, "undo")
    assert "So too in 1 other pair of “W1”." in form.news
    assert RoomPair.objects.get(pk=second.pk).rating == 46
    press(form, "redo")
    plan = sharing.plan_sharing(third.construction, [first.pk])
    sharing.share(third.construction, [first.pk], plan.fingerprint, user)
    press(form, "undo")
    assert "Not undone, because the pair has since taken the construction “C”" in form.news
    assert RoomPair.objects.get(pk=third.pk).rating == 48


@pytest.mark.any_database
def test_an_offer_of_improve_is_a_step_among_the_edits(user, pair):
    form = Form(user, pair)
    built = json.dumps(validated(PairSpec, H5).only_construction().as_data())
    form.client.post(
        reverse("projects:improve-apply", args=[pair.pk]), {"stamp": pair.stamp, "construction": built}
    )
    form.reload()
    form.send({"level": "2"})
    seen = []
    for way in ("undo", "undo", "redo"):
        press(form, way)
        seen.append(RoomPair.objects.values_list("level", "rating").get())
    assert seen == [("", 48), ("", 46), ("", 48)]
    assert "Last change applied" in form.client.get(reverse("projects:compare", args=[pair.pk])).text


def test_a_renamed_record_is_followed_and_a_deleted_one_is_told(user, catalog):
    own = {"code": "MINE", "structure": "framed", "stc": 60}
    project = stored_project(user, H1 | {"separating": {"assembly": "MINE"}}, assemblies=[own])
    pair, row = project.pairs.get(), project.own_records.get()
    form = Form(user, pair)
    form.send({"separating.assembly": "CFS-S152-W32"})
    own_record_saving.change_record(row, storage.own_record(row).model_copy(update={"code": "OURS"}), 1)
    press(form, "undo")
    assert stored(pair).separating.assembly == "OURS"
    press(form, "redo")
    own_record_saving.delete_record(row)
    assert press(form, "undo") == 422
    assert "Not undone yet" in form.news and "OURS" in form.errors["Separating wall, Assembly"]
    assert stored(pair).separating.assembly == "CFS-S152-W32"


def test_keys_and_buttons(signed_in_page, pair):
    page, undo = signed_in_page, signed_in_page.locator("#editor-undo")
    page.goto(pair.get_absolute_url())
    for room in ("source", "receiving"):
        enter(page, f"junctions.0.{room}_lining", "CFS-F02")
        settle(page)
    expect_result(page, 48)
    level = field(page, "level")
    level.press_sequentially("12")
    settle(page)
    level.press_sequentially("3")
    settle(page)
    # The field's own undo, and then its redo.
    page.keyboard.press("Control+z")
    expect(level).not_to_have_value("123")
    settle(page)
    assert not UndoStep.objects.filter(undone=True).exists()
    level.fill("4")
    # Pressed before that is saved, it takes back all that was typed there.
    undo.click()
    expect(level).to_have_value("")
    expect(undo).to_have_text("Undo: J1, Lining in the receiving room")
    assert_accessible(page)
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    expect(undo).to_be_disabled()
    expect_result(page, 46)
    page.reload()
    page.keyboard.press("Control+Shift+z")
    page.keyboard.press("Control+y")
    expect(page.locator("#editor-redo")).to_have_text("Redo: Level")
    expect_result(page, 48)
