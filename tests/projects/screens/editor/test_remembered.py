"""A part that is remembered from the last request is the one that would be made afresh."""

import random

import pytest

from acoustics.projects.models import OwnRecord, Project
from acoustics.projects.screens.editor import remembered
from acoustics.projects.storage import own_record_saving
from catalog.models import Lining, Revision
from catalog.records import AssemblyRecord
from tests.building_blocks import example, stored_project
from tests.projects.screens.editor.driving import Form

pytestmark = pytest.mark.any_database

EDITS = {
    "depths_m.0": ("3", "4.5"),
    "sides_m.0": ("4", "6"),
    "method": ("simplified", "detailed"),
    "separating.assembly": ("CON150", "CON200", "BLK190(NW)"),
    "separating.source_lining": ("", "L-SS41"),
    "separating.specified": ("", "on"),
    "junctions.0.source_lining": ("", "HCON203-F01"),
    "junctions.0.assembly": ("HCON203(Mean)", "CON200"),
    "junctions.1.role": ("", "facade"),
    "junctions.2.type": ("rigid-t", "rigid-cross"),
    "junctions.2.length_m": ("", "3.3", "three"),
    "junctions.3.edge": ("", "2"),
    "impact": ("", "on"),
}


def bodies(form):
    page = form.response.context
    return [section.body for section in (*page["junctions"], page["separating"])]


def assert_as_if_afresh(form):
    kept = bodies(form)
    remembered._latest.cache_clear()
    form.reload()
    assert kept == bodies(form)


def test_only_the_junction_that_was_edited_is_made_again(user, catalog):
    form = Form(user, stored_project(user, example("RR-333 4.2-H2")).pairs.get())
    form.send()
    before = bodies(form)
    assert form.send({"junctions.0.source_lining": "", "depths_m.0": "3.7"}) == 200
    assert [old is new for old, new in zip(before, bodies(form), strict=True)] == [False, *[True] * 4]


def test_after_any_edit(user, catalog):
    form, chance = Form(user, stored_project(user, example("RR-333 4.2-H2")).pairs.get()), random.Random(1)
    saved = 0
    for name in chance.choices(list(EDITS), k=24):
        saved += form.send({name: chance.choice(EDITS[name])}) == 200
        form.pair.drafts.all().delete()
        form.reload()
        assert_as_if_afresh(form)
    assert saved > 12


def test_after_a_change_made_elsewhere(user, catalog):
    data = example("RR-333 4.2-H2")
    data["junctions"][0]["length_m"] = 5
    data["junctions"][1] = {"type": "specified", "description": "Bulkhead"}
    project = stored_project(user, data)
    form, floor = Form(user, project.pairs.get()), data["junctions"][0]

    def own(thickness):
        return AssemblyRecord(code=floor["assembly"], kind="floor", build_up=f"CON{thickness}")

    def retire():
        Lining.objects.filter(code=floor["source_lining"]).update(status="retired")
        Revision.renew()

    def made_anew():
        row = OwnRecord.objects.get()
        row.delete()
        row.save()

    for change in (
        retire,
        lambda: own_record_saving.add_record(project, "assemblies", own(220)),
        lambda: own_record_saving.change_record(OwnRecord.objects.get(), own(260), 1),
        made_anew,
        lambda: Project.objects.update(units="imperial"),
        lambda: Project.objects.update(requirement={"name": "Own", "quantity": "astc", "limit": 40}),
    ):
        before = bodies(form)
        change()
        form.reload()
        assert bodies(form) != before
        assert_as_if_afresh(form)
