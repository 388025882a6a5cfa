"""Importing a model, and changing or undoing what it made."""

import pytest
from django.urls import reverse

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import current_model
from acoustics.projects.building.from_model.importing import import_model
from acoustics.projects.building.from_model.planning import plan_import
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.building.replacing import Replacement, plan_replacement, replace
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.schema.project_file import read_project, write_project
from acoustics.projects.storage import own_record_saving, saving
from tests.projects.ifc.drawn import floor, wall
from tests.projects.screens.model.imports import LAYERS, answer, imported, spec_of, upload


def test_importing_writes_pairs_records_and_plans_and_a_second_time_nothing(project):
    imported(project, wall("AB"), wall("CD"), floor("CA"))
    assert [(row.name, row.construction.name) for row in project.pairs.all()] == [
        ("A and B", "A and B"),
        ("C and D", "A and B"),
        ("C above A", ""),
    ]
    assert project.own_records.get().values["build_up"] == LAYERS["party"].build_up
    current = current_model(project)
    assert current.is_imported and current.answers.types["party"] == TypeAnswer(role="assembly", code="PARTY")
    assert len(project.plans.get().values["marks"]) == 3
    again = plan_import(current)
    assert (again.steps, again.gone, len(again.staying)) == ([], [], 3)


@pytest.mark.any_database
def test_nothing_is_saved_if_the_project_changed_after_the_preview(project):
    fingerprint = plan_import(upload(project, wall())).fingerprint
    answer(project, method="detailed")
    with pytest.raises(PlanChangedError):
        import_model(project, fingerprint, project.owner)
    assert not (project.pairs.exists() or project.own_records.exists() or project.plans.exists())


def test_a_failure_at_the_last_moment_leaves_nothing(project, monkeypatch):
    monkeypatch.setattr(storage, "set_plans", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        imported(project, wall())
    assert not (project.pairs.exists() or project.own_records.exists())


def test_changing_a_type_changes_all_its_pairs_and_their_junctions(project):
    imported(project, wall("AB"), wall("CD", sides_m=(4, 2.5)), floor("CA"))
    before = dict(project.pairs.values_list("name", "rating"))
    studs = TypeAnswer(role="assembly", code="PARTY", build_up="G13_SS64(406)_G13")
    answer(project, types=current_model(project).answers.types | {"party": studs})
    assert len(imported(project).changed) == 3
    assert {one.type for one in spec_of(project, "C and D").junctions} == {"framed-on-heavy"}
    assert all(project.pairs.get(name=name).rating < before[name] - 10 for name in ("A and B", "C and D"))
    assert project.own_records.count() == 1


@pytest.mark.any_database
def test_a_pair_from_a_project_file_keeps_which_room_is_its_source(project):
    imported(project, wall(depths_m=(3, 6)))
    copy = saving.create_project(project.owner, read_project(write_project(storage.project_spec(project))))
    # Under these names a new pair would begin in the other room.
    imported(copy, wall(depths_m=(3, 6)), B="1")
    spec = storage.pair_spec(copy.pairs.get())
    assert (spec.source_room, spec.depths_m) == ("A", (3, 6))


def test_renaming_or_replacing_a_record_is_a_change_of_its_type(project):
    imported(project, wall("AB"))
    row = project.own_records.get()
    own_record_saving.change_record(
        row, storage.own_record(row).model_copy(update={"code": "PW1"}), row.version
    )
    change = Replacement("assembly", "W-CS115", "W-BRICK215")
    replace(project, change, plan_replacement(project, change).fingerprint, project.owner)
    assert current_model(project).is_imported
    plan = imported(project, wall("AB"), wall("CD"))
    new = spec_of(project, "C and D")
    assert (new.separating.assembly, new.junctions[3].assembly, plan.edited) == ("PW1", "W-BRICK215", {})


@pytest.mark.any_database
def test_a_project_from_a_file_takes_a_model_without_doubling_or_overwriting_its_pairs(project):
    imported(project, wall())
    copy = saving.create_project(project.owner, read_project(write_project(storage.project_spec(project))))
    plan = imported(copy, wall(separating="inner", sides_m=(4, 2.5)))
    spec = storage.pair_spec(copy.pairs.get())
    assert (spec.sides_m, spec.separating.assembly) == ((4, 2.5), "PARTY")
    assert "only its sizes" in plan.changed[0].cautions[0]


def undo_last(client, project):
    address = reverse("projects:undo", args=[project.pk], query={"step": project.undo_steps.last().pk})
    return client.post(address, follow=True).text


def test_undoing_a_replacement_takes_the_answers_back_too(project, client):
    imported(project, wall("AB"), floor("CA"))
    row = project.own_records.get()
    other = storage.own_record(row).model_copy(update={"code": "OTHER"})
    own_record_saving.add_record(project, row.kind, other)
    before, change = current_model(project).row, Replacement("assembly", "PARTY", "OTHER")
    replace(project, change, plan_replacement(project, change).fingerprint, project.owner)
    assert current_model(project).answers.types["party"].code == "OTHER"
    undo_last(client, project)
    after = current_model(project).row
    for column in ("answers", "imported_answers", "imported_pairs"):
        assert getattr(after, column) == getattr(before, column)
    assert plan_import(current_model(project)).steps == []


def test_a_pair_that_is_brought_back_after_a_revision_is_renewed_by_the_next_import(project, client):
    imported(project, wall("AB"), wall("CD"))
    client.post(reverse("projects:pair-delete", args=[project.pairs.get(name="C and D").pk]))
    imported(project, wall("AB"), wall("CD", sides_m=(4, 2.5)))
    assert "The model has been imported since" in undo_last(client, project)
    assert imported(project).gone == []
    assert spec_of(project, "C and D").sides_m == (4, 2.5)
