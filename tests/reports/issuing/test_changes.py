import re

import pytest

from acoustics.projects import storage
from acoustics.projects.building.edits import pair_edits, record_edits
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.storage import saving
from catalog.models import Assembly, Lining, MeasuredJunction, Requirement
from catalog.shipped import shipped_library
from reports.issuing.changes import changes_since
from tests.building_blocks import example, stored_project
from tests.catalog.curating import W32
from tests.reports.documents.papers import starter
from tests.reports.issuing.steps import H1, H5, correct, edit, issue, signed_in, url, words


@pytest.fixture
def issued(project, user, press):
    return issue(project, user)


def since(issued):
    issued.project.refresh_from_db()
    return changes_since(issued, issued.project)


def test_nothing_has_changed_at_first_nor_after_an_edit_is_taken_back(project, user, issued):
    assert since(issued).in_brief == ""
    edit(project, H1, depths_m=[3, 3])
    edit(project, H1, depths_m=[4, 4])
    correct(Assembly, "CON200", warning="Not used here.")
    assert "Nothing has changed since Revision 1" in words(signed_in(user).get(url("since", project)))


def test_an_edit_is_told_in_words_with_its_result(project, user, issued):
    edit(project, H1, name="Party wall", junctions=example(H5)["junctions"], depths_m=[4, 4.25])
    changes = since(issued)
    assert changes.in_brief == "1 verdict changed, 1 result moved, 1 room pair edited"
    text = words(signed_in(user).get(url("issued", issued)))
    assert re.search(
        r"Party wall Verdict changed ASTC 46 \(−1 dB\) Fail \d warnings? ASTC 48 \(\+1 dB\) Pass", text
    )
    assert f"Renamed from “{H1}”. Depths: 4 m and 4.25 m (was 4 m and 4 m)." in text
    assert "J1 floor, lining in the source room: CFS-F02 (was none)." in text


def test_pairs_added_removed_and_made_again(project, user, issued):
    saving.delete_pairs(project, project.pairs.values_list("pk", flat=True))
    saving.add_pairs(project, [validated(PairSpec, example(name)) for name in (H1, "RR-333 4.1-V1")], user)
    changes = since(issued)
    assert [move.name for move in (*changes.added, *changes.removed)] == ["RR-333 4.1-V1", H5]
    assert changes.in_brief == "1 room pair added, 1 room pair removed"


def test_an_edit_of_a_shared_construction_is_told_once(tower, user, press):
    issued = issue(tower, user)
    edit(tower, "Unit 2", separating={"assembly": "CFS-S152-W33"})
    assert since(issued).edits == {
        ("Separating wall, assembly: CFS-S152-W33 (was CFS-S152-W32).",): ["Unit 2", "Unit 4", "Unit 6"]
    }


def test_catalog_values_from_what_to_what(project, issued):
    paths = MeasuredJunction.objects.by_code("CFS-WF-LBc-13").paths | {"Ff": {"stc": 49}}
    correct(Assembly, "CFS-S152-W32", stc=44, tl_db=W32 | {125: 20})
    correct(MeasuredJunction, "CFS-WF-LBc-13", paths=paths)
    correct(Lining, "CFS-F02", status="retired")
    correct(Requirement, "NBC-2020-ASTC47", limit=50)
    changes = since(issued)
    assert {record.code: record.edits for record in changes.records} == {
        "CFS-S152-W32": ["STC: 44 (was 54).", "Transmission loss: 20 dB at 125 Hz (was 32)."],
        "CFS-WF-LBc-13": ["Path Ff: By ASTM E413: 49 (was 50)."],
        "CFS-F02": ["It has been retired."],
        "NBC-2020-ASTC47": ["Limit: 50 (was 47)."],
    }
    assert [(move.name, move.verdict_changed) for move in changes.moved] == [(H5, True), (H1, False)]
    assert not changes.edits


def test_a_new_caveat_is_not_called_a_moved_result(issued):
    correct(Lining, "CFS-F02", estimated=True)
    assert since(issued).in_brief == "1 caveat changed, 1 catalog record changed"


def test_a_pair_that_became_impossible_and_changed_settings(project, user, issued):
    details = storage.project_details(project).model_copy(
        update={"client": "Birch Ltd", "design_margin_db": 2}
    )
    saving.update_project(project, details, project.version)
    correct(Lining, "CFS-F02", position="wall")
    text = words(signed_in(user).get(url("issued", issued)))
    assert re.search(r"ASTC 48 \(\+1 dB\) Pass \d warnings? Cannot be calculated", text)
    assert "Client: “Birch Ltd” (was none). Design margin: 2 dB (was 0 dB)." in text


def test_sizes_are_in_the_projects_units_unless_that_hides_the_change():
    def edits(**changes):
        old, new = (
            validated(PairSpec, example(H1) | keys) for keys in ({"depths_m": [3.048, 3.048]}, changes)
        )
        return pair_edits(old, new, shipped_library(), "imperial")

    assert edits(depths_m=[3.048, 3.81]) == ["Depths: 10'-0\" and 12'-6\" (was 10'-0\" and 10'-0\")."]
    assert edits(depths_m=[3.048, 3.049]) == ["Depths: 3.048 m and 3.049 m (was 3.048 m and 3.048 m)."]


def test_a_value_that_becomes_zero_or_a_long_text_is_not_missed():
    old = shipped_library().assemblies["CFS-S152-W32"]
    new = old.model_copy(update={"c": 0, "description": old.description + " Taped."})
    assert record_edits(old, new) == ["Description: changed.", "C: 0 (was none)."]


def test_impact_sound_and_the_layers_of_a_build_up_are_followed(user, catalog, press):
    name = "calcium-silicate-vertical"
    project = stored_project(user, starter(name, impact=False))
    first = issue(project, user)
    edit(project, name, impact=True)
    assert since(first).in_brief == "1 verdict changed, 1 result moved, 1 room pair edited"
    assert list(since(first).edits) == [("Impact sound: yes (was no).",)]
    second = issue(project, user)
    assert since(second).in_brief == ""
    correct(Lining, "FF-SCREED55-S20", build_up="RES30[45]_SCR55")
    changes = since(second)
    assert changes.records[0].edits == ["Build-up: “RES30[45]_SCR55” (was “RES30[20]_SCR55”)."]
    (move,) = changes.moved
    assert move.after["impact"]["rating"] > move.before["impact"]["rating"]
