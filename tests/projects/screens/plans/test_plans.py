import html
import re

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from playwright.sync_api import expect

from acoustics.engine.working.notes import UNREVIEWED
from acoustics.projects import storage
from acoustics.projects.ifc.storey_plans import plans_of
from acoustics.projects.schema.project_file import read_project
from acoustics.projects.screens.plans.shown import unsaved_plans
from acoustics.projects.storage import saving
from acoustics.projects.storage.summaries import summary
from catalog.validation import refusal
from tests.accessibility import assert_accessible
from tests.building_blocks import evaluated, stored_project
from tests.projects.drawings.rows_of_rooms import building, each_its_own, planned_project, wall_pair
from tests.projects.screens.pages.steps import client_of, url
from tests.reports.issuing.steps import words


@pytest.fixture
def project(user, catalog):
    return saving.create_project(user, planned_project())


def badges(markup):
    return [html.unescape(name) for name in re.findall(r'class="badge"[^>]* aria-label="([^"]*)"', markup)]


def test_plans_are_stored_and_exported_but_not_loaded_for_an_edit(project, user):
    assert read_project(client_of(user).get(url("export", project)).content).plans == planned_project().plans
    with CaptureQueriesContext(connection) as queries:
        storage.context_of(project)
    assert not [query for query in queries if "storeyplan" in query["sql"]]


def test_each_mark_says_its_verdicts_and_the_page_what_is_covered(project, user):
    client = client_of(user)
    page = client.get(url("plans", project))
    assert badges(page.text) == [
        "1. Wall 2A1 2A2. Airborne: Fail, with a caveat.",
        "2. Wall 2A2 2A3. Airborne: Pass, with a caveat.",
        "3. Floor 1A1 2A1. Airborne: Pass. Impact: Meets the recommendation, provided that…",
        "4. Floor 1A2 2A2. Airborne: Pass. Impact: Not checked.",
        "5. Floor 1A3 2A3. Airborne: Pass. Impact: Not checked.",
    ]
    assert "Level 1 2 not checked Level 2 1 fail 2 airborne only" in words(page)
    assert (
        "The model tower.ifc shows 4 walls and 3 floors to be judged. 5 are checked for airborne sound, and 2 are not. "
        "1 is checked for impact sound too. "
        "Of those checked for airborne sound, 2 have a limit for impact sound, but no verdict on it. "
        "1 other room pair of the project is on no plan."
    ) in words(page)
    assert "Room “Attic” gave no geometry." in words(page)
    assert badges(client.get(url("plans", project), {"storey": 1}).text) == [
        "1. 1A1 and 1A2. Not checked. It was left out by the author.",
        "2. 1A2 and 1A3. Not checked. The project no longer has its room pair.",
    ]


@pytest.mark.any_database
def test_a_floor_is_drawn_as_passed_only_for_the_sound_that_was_checked(project, user):
    client = client_of(user)
    for sound, solid in {"both": 1, "airborne": 3, "impact": 1}.items():
        floors = client.get(url("plans", project), {"sound": sound}).context["views"][1].drawing
        assert floors.count('stroke-dasharray="none"') == solid
    odd = client.get(url("plans", project), {"storey": "99", "sound": "<x>", "pair": "-1"})
    assert "That room pair is on no plan. Level 1" in words(odd)


@pytest.mark.any_database
def test_more_storeys_and_pairs_take_no_more_queries(project, user):
    model = building(storeys=4, columns=6)
    plans = [plan.as_data() for plan in plans_of(model, each_its_own(model), "")]
    pairs = [wall_pair(f"{level}A{n} {level}A{n + 1}", 58) for level in range(1, 5) for n in range(1, 6)]
    client, counts = client_of(user), []
    for each in (project, stored_project(user, *pairs, plans=plans)):
        with CaptureQueriesContext(connection) as queries:
            client.get(url("plans", each))
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.any_database
def test_without_plans_the_tab_leads_to_a_model(user, catalog):
    project = stored_project(user)
    assert re.search(
        f'href="{url("model", project)}">.*\nImport a model', client_of(user).get(url("plans", project)).text
    )


def test_unsaved_plans_have_no_links_and_a_pair_without_a_result_is_not_counted_as_checked():
    spec = planned_project()
    failing, passing = spec.room_pairs[:2]
    brief = summary(evaluated(passing.as_data())) | {"caveats": UNREVIEWED}
    context = unsaved_plans(spec.plans, [(failing, summary(refusal("No wall."))), (passing, brief)], "metric")
    markup = render_to_string("projects/plans/unsaved.html", context)
    assert "href" not in markup
    assert "1 is checked for airborne sound, and 6 are not." in markup
    assert badges(markup)[2:4] == [
        "1. Wall 2A1 2A2. Cannot be calculated. No wall.",
        "2. Wall 2A2 2A3. Airborne: Pass, to be reviewed.",
    ]


def test_from_the_plan_to_a_pair_and_back_by_pointer_and_keyboard(signed_in_page, project):
    page = signed_in_page
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(url("plans", project))
    assert_accessible(page)
    wall = page.locator(".reach").first.bounding_box()
    # Near the wall's end and beside its line, far from the badge.
    page.mouse.click(wall["x"] + wall["width"] / 2 + 5, wall["y"] + 20)
    expect(page.get_by_role("heading", name="Wall 2A2 2A3")).to_be_visible()
    page.get_by_role("link", name="Show on the plan").click()
    expect(page.get_by_role("link", name="2. Wall 2A2 2A3.")).to_be_focused()
    page.keyboard.press("Shift+Tab")
    expect(page.locator("li.pointed")).to_contain_text("Wall 2A1 2A2")
    expect(page.locator(".badge:focus > .halo")).not_to_have_css("stroke", "none")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Wall 2A1 2A2")).to_be_visible()
