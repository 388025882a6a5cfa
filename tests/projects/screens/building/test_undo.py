"""Undoing a deletion, a sharing and a replacement."""

import html

import pytest
from playwright.sync_api import expect

from acoustics.projects import storage
from acoustics.projects.building import deleting, sharing
from acoustics.projects.models import Membership
from acoustics.projects.schema import CONSTRUCTION_KEYS, PairSpec, validated
from acoustics.projects.storage import history, own_record_saving, saving
from acoustics.projects.storage.summaries import summary_of
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.projects.screens.building.test_constructions import preview_replacing, preview_sharing
from tests.projects.screens.pages.steps import H1, H5, ratings, url

OLD, NEW = "CFS-S152-W32", "CFS-S152-W33"
OWN = {"code": "MINE", "structure": "framed", "stc": 60}


@pytest.fixture
def project(user, catalog):
    alternative = {"name": "Laminate"} | {key: H5[key] for key in CONSTRUCTION_KEYS if key in H5}
    rich = {"locked": ["J1"], "alternatives": [alternative], "in_model": "wall-1"}
    return stored_project(
        user,
        H1 | {"name": "A", "separating": {"assembly": OLD, "mass_kg_m2": 40}} | rich,
        H5 | {"name": "B", "construction": "W1"},
        H5 | {"name": "C", "construction": "W1"},
        H1 | {"name": "D", "separating": {"assembly": NEW}},
        H1 | {"name": "E", "separating": {"assembly": "MINE"}},
        assemblies=[OWN],
    )


def everything(project):
    return [
        (row.pk, row.construction_id, storage.pair_spec(row), summary_of(row), row.record_uses.count())
        for row in project.pairs.all()
    ]


def delete(client, project, *names):
    pks = project.pairs.filter(name__in=names).values_list("pk", flat=True)
    client.post(url("delete-pairs", project), {"pairs": list(pks)})


def share(client, project, source, *names):
    client.post(url("share", project), preview_sharing(client, project, source, *names)[1])


def replace(client, project, old=OLD, new=NEW):
    client.post(
        url("replace", project), preview_replacing(client, project, f"assembly:{old.lower()}", new)[1]
    )


def undo(client, project, index=-1):
    step = list(project.undo_steps.all())[index]
    return html.unescape(client.post(f"{url('undo', project)}?step={step.pk}", follow=True).text)


def edit(project, name, **keys):
    row = project.pairs.get(name=name)
    saving.save_pair(
        row, validated(PairSpec, storage.pair_spec(row).as_data() | keys), project.owner, row.stamp
    )


def separating(project, name):
    return storage.pair_spec(project.pairs.get(name=name)).separating


def test_all_is_as_it_was_after_undoing_each_change_in_turn(client, project):
    states = []
    for change, *names in ((delete, "B"), (replace,), (share, "A", "C", "D"), (delete, "A", "C", "D", "E")):
        states.append(everything(project))
        change(client, project, *names)
    for state in reversed(states):
        assert everything(project) != state
        assert "Undone: " in undo(client, project)
        assert everything(project) == state
    assert not project.undo_steps.exists()


def test_a_deleted_pair_comes_back_beside_what_was_made_since(client, user, project):
    delete(client, project, "A", "B")
    saving.add_pairs(project, [validated(PairSpec, H1 | {"name": "A", "in_model": "wall-1"})], user)
    edit(project, "C", separating={"assembly": NEW})
    said = undo(client, project)
    assert [(row.name, row.values.get("in_model")) for row in project.pairs.all()] == [
        *((name, None) for name in ("A 2", "B", "C", "D", "E")),
        ("A", "wall-1"),
    ]
    assert separating(project, "B").assembly == NEW
    for words in (
        "another pair now has the name: “A 2”",
        "“W1” has been edited since",
        "No longer on the plans",
    ):
        assert words in said


def test_a_deleted_pair_follows_a_renamed_record_and_says_if_that_is_gone(client, project):
    row = project.own_records.get()
    delete(client, project, "E")
    own_record_saving.change_record(row, storage.own_record(row).model_copy(update={"code": "OURS"}), 1)
    undo(client, project)
    assert separating(project, "E").assembly == "OURS"
    delete(client, project, "E")
    own_record_saving.delete_record(row)
    assert "Cannot be calculated with the records as they now are: “E”." in undo(client, project)


def test_pairs_that_no_longer_fit_wait_until_they_do(client, project, monkeypatch):
    delete(client, project, "A")
    with monkeypatch.context() as patch:
        patch.setattr(deleting, "MAX_PAIRS", 4)
        assert "Nothing was undone." in undo(client, project)
    assert "Undone: 1 room pair restored." in undo(client, project)


def test_undoing_a_sharing_leaves_a_pair_that_has_moved_on(client, project):
    share(client, project, "B", "A", "D")
    sharing.give_own(project.pairs.get(name="D"))
    said = undo(client, project)
    assert "Partly undone: 1 room pair restored." in said and "another construction by now: “D”" in said
    assert [ratings(project)[name] for name in "AD"] == [46, 48]


@pytest.mark.parametrize(
    "later",
    [{"assembly": "MINE"}, {"assembly": NEW, "mass_kg_m2": 70}],
    ids=["another record", "a value for it"],
)
def test_undoing_a_replacement_keeps_later_edits(client, project, later):
    replace(client, project)
    edit(project, "B", separating=later)
    edit(project, "A", bands="octave")
    assert "that part of it has been edited since: “B”, “C”." in undo(client, project)
    assert separating(project, "B").as_data() == later
    assert separating(project, "A").as_data() == {"assembly": OLD, "mass_kg_m2": 40}
    assert storage.pair_spec(project.pairs.get(name="A")).bands == "octave"
    assert separating(project, "D").assembly == NEW


def test_undoing_a_replacement_reaches_no_pair_that_joined_later(client, project):
    replace(client, project)
    share(client, project, "B", "D")
    assert "now share its construction: “B”, “C”." in undo(client, project, 0)
    assert [separating(project, name).assembly for name in "ABD"] == [OLD, NEW, NEW]
    undo(client, project)
    assert "Undone: 2 room pairs restored." in undo(client, project)
    assert [separating(project, name).assembly for name in "ABD"] == [OLD, OLD, NEW]


def test_a_replaced_record_that_was_deleted_since_is_not_brought_back(client, project):
    replace(client, project, "MINE")
    own_record_saving.delete_record(project.own_records.get())
    before = everything(project)
    assert "because it could then not be calculated: “E”." in undo(client, project)
    assert everything(project) == before


def test_a_step_is_undone_once_by_an_editor_of_its_own_project(client, user, colleague, project, monkeypatch):
    monkeypatch.setattr(history, "MOST_PROJECT_STEPS", 2)
    for name in "ABC":
        delete(client, project, name)
    assert [str(step) for step in project.undo_steps.all()] == ["Deleted “B”", "Deleted “C”"]
    query, other = f"?step={project.undo_steps.last().pk}", stored_project(user, H1)
    assert "Nothing was changed" in client.post(url("undo", other) + query, follow=True).text
    client.post(url("undo", project) + query)
    assert "Nothing was changed" in client.post(url("undo", project) + query, follow=True).text
    Membership.objects.create(project=project, user=colleague, role="viewer")
    client.force_login(colleague)
    assert client.post(f"{url('undo', project)}?step={project.undo_steps.get().pk}").status_code == 403
    assert list(ratings(project)) == ["C", "D", "E"]


def test_undoing_from_the_message_and_from_the_list(signed_in_page, project):
    page = signed_in_page
    page.goto(project.get_absolute_url())
    for later in (False, True):
        page.get_by_label("Select B").check()
        page.get_by_role("button", name="Delete selected").click()
        page.get_by_role("button", name="Delete", exact=True).click()
        expect(page.get_by_text("Deleted 1 room pair.")).to_be_visible()
        if later:
            page.get_by_text("More", exact=True).click()
            page.get_by_role("link", name="Undo a recent change").click()
            expect(page.get_by_role("cell", name="Deleted “B”")).to_be_visible()
            assert_accessible(page)
        page.get_by_role("button", name="Undo").click()
        expect(page.get_by_text("Undone: 1 room pair restored.")).to_be_visible()
