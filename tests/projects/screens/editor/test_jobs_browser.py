"""Nine ordinary jobs, each from a new project to its worksheet, counting the screens and the fields."""

import re
from typing import NamedTuple

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.engine.working.notes import INCOMPLETE
from acoustics.projects import storage
from acoustics.projects.calculation import evaluate
from acoustics.projects.models import RoomPair
from acoustics.projects.storage.starters import STARTERS, start_pair
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.projects.screens.build_ups.driving import build, list_value
from tests.projects.screens.editor.driving import enter, field, settle

MOST_SCREENS, MOST_FIELDS, MOST_WARNINGS = 4, 20, 3
NBC = "NBC-2020-ASTC47"


class Job(NamedTuple):
    requirement: str
    starter: str
    quantity: str
    impact_quantity: str = ""


JOBS = [
    Job(NBC, "tower-horizontal", "ASTC"),
    Job(NBC, "tower-vertical", "ASTC", "IIC"),
    Job(NBC, "wood-horizontal", "ASTC"),
    Job(NBC, "wood-vertical", "ASTC"),
    Job(NBC, "clt-vertical", "ASTC"),
    Job(NBC, "block-horizontal", "ASTC"),
    Job("DIN-4109-1", "calcium-silicate-horizontal", "R′w", "L′n,w"),
    Job("DIN-4109-1", "calcium-silicate-vertical", "R′w", "L′n,w"),
    Job("ADE-NEW", "cavity-horizontal", "DnT,w + Ctr"),
    Job("ADE-NEW", "cavity-vertical", "DnT,w + Ctr", "L′nT,w"),
    Job("FR-1999", "lined-concrete-horizontal", "DnT,w + C"),
    Job("ADE-NEW", "office-horizontal", "DnT,w"),
]
# Notes each field that is given a value, across pages.
_COUNT_FIELDS = """
addEventListener("input", ({ target }) => { sessionStorage[`${location.pathname} ${target.name}`] = 1; }, true);
"""


def _start(page, job):
    page.goto(reverse("projects:new"))
    page.get_by_label("Name", exact=True).fill(job.starter)
    page.locator("[name=requirement]").select_option(job.requirement)
    page.get_by_role("button", name="Create project").click()
    page.get_by_label(STARTERS[job.starter].title).check()
    page.get_by_label("Name", exact=True).fill("Unit 1 to unit 2")
    page.get_by_role("button", name="Create room pair").click()


def _check_result(page, job):
    expect(page.locator("#result-name")).to_have_text(job.quantity)
    sounds = ["result", "impact"] if job.impact_quantity else ["result"]
    for sound in sounds:
        expect(page.locator(f"#{sound}-margin")).to_be_visible()
        expect(page.locator(f"#{sound}-verdict")).to_be_in_viewport(ratio=1)
    if job.impact_quantity:
        expect(page.locator("#impact-name")).to_have_text(job.impact_quantity)
    expect(page.locator("#result-inputs summary")).to_contain_text("estimated")
    expect(page.locator("#field-junctions > section")).to_have_count(4)
    expect(page.locator("#result")).not_to_contain_text(INCOMPLETE)
    assert page.locator("#result-warnings li").count() <= MOST_WARNINGS, job


def test_each_job_reaches_its_verdicts_and_its_worksheet(signed_in_page, catalog):
    page, screens = signed_in_page, []
    page.set_viewport_size({"width": 1280, "height": 720})
    page.add_init_script(_COUNT_FIELDS)
    page.on("framenavigated", lambda frame: screens.append(frame.url))
    for job in JOBS:
        screens.clear()
        _start(page, job)
        _check_result(page, job)
        value = page.locator("#result-value").inner_text()
        page.get_by_role("link", name="Worksheet", exact=True).click()
        expect(page.locator("main")).to_contain_text(re.compile(rf"{re.escape(job.quantity)}\s*{value}"))
        fields = page.evaluate(
            "() => { const count = sessionStorage.length; sessionStorage.clear(); return count; }"
        )
        assert len(screens) <= MOST_SCREENS and 2 <= fields <= MOST_FIELDS, job


def test_a_specification_is_fixed_and_the_others_share_what_is_left(signed_in_page, user, catalog):
    page = signed_in_page
    project = stored_project(user, requirement="ADE-NEW")
    page.goto(project.get_absolute_url())
    expect(page.get_by_label("Concrete tower, stacked")).to_be_hidden()
    assert_accessible(page)
    page.get_by_label("Office, side by side").check()
    page.get_by_role("button", name="Create room pair").click()
    expect(page.locator("#result-verdict")).to_contain_text("provided that")
    assert_accessible(page)

    def least():
        pair = RoomPair.objects.get()
        found = evaluate(storage.pair_spec(pair), storage.context_of(project)).specifications
        return {each.path: each.least for each in found}

    before = least()
    page.get_by_role("link", name="Fix at: the figure of A1").click()
    expect(field(page, "airborne.0.least")).to_be_focused()
    enter(page, "airborne.0.least", int(before["A1"]) + 10)
    expect(page.get_by_role("link", name="Fixed: the figure of A1")).to_be_visible()
    settle(page)
    assert least()["A1"] == before["A1"] + 10
    assert sum(least().values()) - 10 <= sum(before.values())


@pytest.mark.any_database
@pytest.mark.parametrize("job", [job for job in JOBS if job.impact_quantity][::3] + JOBS[-1:])
def test_a_jobs_worksheet_prints(client, user, catalog, job):
    pair = start_pair(stored_project(user, requirement=job.requirement), STARTERS[job.starter], "Pair", user)
    client.force_login(user)
    assert client.get(reverse("reports:worksheet", args=[pair.pk])).getvalue().startswith(b"%PDF")


def test_every_picker_opens_and_a_vinyl_plank_is_listed_built_or_specified(signed_in_page, user, catalog):
    page = signed_in_page
    pair = start_pair(stored_project(user, requirement=NBC), STARTERS["tower-vertical"], "Pair", user)
    page.goto(pair.get_absolute_url())
    page.evaluate("document.querySelectorAll('#editor-inputs .fold').forEach(fold => fold.open = true)")
    for picker in page.locator("[data-pick]:not([data-pick^=junctions]), [data-pick^='junctions.0']").all():
        picker.click()
        expect(page.locator("#picker-options")).to_be_attached()
        page.keyboard.press("Escape")

    def specified_and_value():
        expect(page.locator("#editor-problems")).to_be_empty()
        verdict = page.locator("#impact-verdict").inner_text()
        return "provided that" in verdict, int(page.locator("#impact-value").inner_text())

    list_value(page, "covering", delta_lw=12, source="Maker’s sheet", code="VINYL")
    expect(field(page, "covering")).to_have_text("VINYL")
    specified, listed = specified_and_value()
    assert not specified
    build(page, "covering", "RES30[20]_SCR55")
    assert specified_and_value()[1] > listed
    enter(page, "covering", "specified")
    settle(page)
    assert specified_and_value() == (True, 55)
    enter(page, "covering", "VINYL")
    settle(page)
    assert specified_and_value() == (False, listed)
