"""An edit that reaches many pairs leaves most of them to the next reader, and never leaves an old verdict."""

import re

import pytest
from django.urls import reverse

from acoustics.projects import storage
from acoustics.projects.calculation import evaluate
from acoustics.projects.models import ResultChange, RoomPair
from acoustics.projects.storage import own_record_saving, recalculating
from acoustics.projects.storage.deferring import FEW, bring_up_to_date
from acoustics.projects.storage.summaries import OUT_OF_DATE, summary, summary_of
from catalog.models import Lining
from catalog.records import AssemblyRecord
from catalog.validation import InvalidInputError
from reports.issuing.choice import Choice
from reports.issuing.snapshot import take_snapshot
from tests.building_blocks import example, stored_project
from tests.forms import form_fields
from tests.reports.issuing.steps import correct, edit, signed_in, words
from tests.test_access import OF_A_PROJECT, WITHOUT_A_PROJECT, address, ids  # noqa: F401

pytestmark = pytest.mark.usefixtures("catalog")
# With the same sizes, the first fails at ASTC 46 and the second, with a topping, passes.
H1, H5 = example("RR-337 4.2-H1"), example("RR-337 4.2-H5")
MANY = FEW + 4
OWN = {"code": "OWN", "structure": "heavy", "mass_kg_m2": 400, "stc": 60}
EDITING = {"projects:pair", "projects:pair-save", "projects:pair-choices", "projects:pair-build-up"}


def sharing(user, pair=H5, construction="Party wall", others=(), **keys):
    """The first pair is the largest, and the last the smallest."""
    pairs = [
        pair | {"name": f"Unit {at}", "construction": construction, "sides_m": [5 - at / 5, 2.5]}
        for at in range(MANY)
    ]
    return stored_project(user, *pairs, *others, **keys)


def with_own_wall(user, **keys):
    pair = example("RR-333 4.1-H1") | {"method": "simplified", "separating": {"assembly": "OWN"}}
    return sharing(user, pair, "", assemblies=[OWN], **keys)


def deferred(project):
    return project.pairs.filter(calculated_by="").count()


def assert_current(project):
    context = storage.context_of(project)
    for row in project.pairs.all():
        assert summary_of(row) == summary(evaluate(storage.pair_spec(row), context))


def test_the_edit_leaves_no_old_result_and_the_next_page_has_the_new_ones(user):
    project = sharing(user)
    assert "fail" not in set(project.pairs.values_list("verdict", flat=True))
    edit(project, "Unit 0", junctions=H1["junctions"])
    assert [summary_of(row) for row in project.pairs.all()[1 : MANY - 1]] == [OUT_OF_DATE] * (MANY - 2)
    page = words(signed_in(user).get(project.get_absolute_url()))
    assert "a moment ago" not in page
    assert_current(project)
    assert not ResultChange.objects.exists()


def test_a_second_edit_does_not_wait_for_the_pairs_of_the_first(user):
    project, client = sharing(user), signed_in(user)
    edit(project, "Unit 0", junctions=H1["junctions"])
    pair = project.pairs.get(name="Unit 0")
    fields = form_fields(client.get(pair.get_absolute_url()).text) | {"depths_m.0": "6"}
    saved = client.post(reverse("projects:pair-save", args=[pair.pk]), fields, headers={"HX-Request": "true"})
    assert (saved.status_code, deferred(project)) == (200, MANY - 2)


@pytest.mark.any_database
def test_every_route_calculates_deferred_pairs_first_or_shows_nothing_of_them(user, ids):  # noqa: F811
    def answer(name):
        response = client.get(address(name, ids), query_params={"_field": "separating.assembly"})
        return response.status_code, re.sub(rb"\w{64}", b"", response.getvalue())

    client, left = signed_in(user), set()
    for name in (*OF_A_PROJECT, *WITHOUT_A_PROJECT):
        RoomPair.objects.filter(pk=ids["pair_id"]).update(**OUT_OF_DATE)
        found = answer(name)
        if RoomPair.objects.filter(calculated_by="").exists():
            left.add(name)
            bring_up_to_date()
            assert found == answer(name), name
    assert left == EDITING


def test_a_door_that_only_the_smallest_wall_cannot_hold_is_refused(user):
    project = sharing(user)
    # The two smallest walls have 7 and 7.5 m².
    door = {"type": "opening", "name": "Door", "area_m2": 7.2, "data": {"stc": 50}}
    with pytest.raises(InvalidInputError, match=f"“Unit {MANY - 1}” could then not be calculated"):
        edit(project, "Unit 0", airborne=[door])
    assert_current(project)


def test_a_record_that_only_one_pairs_junctions_cannot_use_is_refused(user):
    wall = {"separating": {"assembly": "OWN"}, "method": "simplified"}
    rigid = example("RR-333 4.1-H1") | wall | {"sides_m": [9, 3]}
    unknown = rigid | {"junctions": [{"type": "specified", "description": "Not known yet"}] * 4}
    rigid["junctions"] = [rigid["junctions"][0] | {"assembly": "OWN"}, *unknown["junctions"][1:]]
    project = sharing(user, unknown, "", [rigid], assemblies=[OWN])
    framed = AssemblyRecord(**OWN | {"structure": "framed"})
    with pytest.raises(InvalidInputError, match=r"“RR-333 4\.1-H1” could then not be calculated"):
        own_record_saving.change_record(project.own_records.get(), framed, 1)
    assert_current(project)


def test_a_records_page_lists_what_moved_in_the_deferred_pairs_too(user):
    project, client = with_own_wall(user), signed_in(user)
    path = reverse("projects:record-edit", args=[project.own_records.get().pk])
    saved = client.post(path, OWN | {"stc": 40, "version": 1, "kind": "wall"})
    assert deferred(project) == MANY - 1
    assert f"{MANY} results moved; {MANY} verdicts changed" in words(client.get(saved.url))
    assert_current(project)


def test_a_deferred_pair_that_is_edited_follows_the_records_that_it_now_uses(user):
    project = sharing(user, H1)
    edit(project, "Unit 0", junctions=H5["junctions"])
    edit(project, "Unit 1", notes="Seen on site")
    assert Lining.objects.by_code("CFS-F02").uses.filter(pair__name="Unit 1").exists()


def test_a_catalog_change_is_told_from_the_result_that_the_edit_gave(user):
    project = sharing(user, H1)
    edit(project, "Unit 0", junctions=H5["junctions"])
    correct(Lining, "CFS-F02", warning="Withdrawn by its maker.", estimated=True)
    changes = ResultChange.objects.all()
    assert len(changes) == MANY
    assert all(change.before["rating"] > 46 for change in changes)
    assert_current(project)


def test_a_start_calculates_what_a_backup_or_a_stop_left_deferred(user):
    project = sharing(user)
    edit(project, "Unit 0", junctions=H1["junctions"])
    recalculating.recalculate_outdated()
    assert_current(project)
    assert not ResultChange.objects.exists()


def test_a_snapshot_leaves_no_deferred_pair_out(user):
    project = sharing(user)
    edit(project, "Unit 0", junctions=H1["junctions"])
    snapshot = take_snapshot(project, Choice())
    assert (len(snapshot.worksheets), deferred(project)) == (MANY, 0)
