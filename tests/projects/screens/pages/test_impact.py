"""Impact sound in a project's table, workbook, settings, schedule and comparison."""

import io

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from acoustics.projects.building import replacing
from acoustics.projects.models import ResultChange
from acoustics.projects.schema import CONSTRUCTION_KEYS
from catalog.models import Lining
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.engine.impact.floors import COVERINGS, FLOORS, limit, side_by_side, stacked
from tests.engine.made_up import ASSEMBLIES
from tests.projects.screens.building.test_schedule import HEAD, imported
from tests.projects.screens.pages.steps import correct, url
from tests.projects.screens.pages.test_table import listed, worst_names

# Only the direct path: L′n,w is 70 dB less the covering.
ALONE = {"type": "no-contact", "assembly": "HALF"}


def floor(name, **keys):
    return stacked(ALONE, name=name, **keys)


def building(user, *pairs, requirement=None):
    records = {"assemblies": [*ASSEMBLIES, *FLOORS], "linings": COVERINGS}
    return stored_project(user, *pairs, requirement=requirement or limit("ln_w", 53), **records)


def verdicts(project):
    return dict(project.pairs.values_list("name", "verdict"))


@pytest.fixture
def project(user, catalog):
    off = {"impact": False}
    return building(
        user,
        floor("Covered", covering="C20", **off),
        floor("Bare", **off),
        floor("Joists", separating="STUDS", junctions=[{"type": "none"}] * 4, **off),
        side_by_side(ALONE, name="Wall", **off),
    )


def test_floors_are_checked_only_when_asked_and_then_all_at_once(client, project):
    before, stamp = verdicts(project), project.pairs.get(name="Bare").stamp
    assert set(before.values()) == {"pass"}
    assert "Not checked on 3 floors" in client.get(url("project", project)).text
    page = client.post(url("impact", project), {"impact": "on"}, follow=True).text
    assert "now calculated for 3 floors. Failing it: 1. Without a verdict on it: 1." in page
    assert "ot checked" not in page and project.pairs.get(name="Bare").stamp != stamp
    assert verdicts(project) == {"Covered": "pass", "Bare": "fail", "Joists": "unknown", "Wall": "pass"}
    assert listed(client, project, verdict="fail") == ["Bare"]
    assert project.pairs.get(name="Joists").rating == 52
    assert "1 fail" in client.get(url("list")).text
    client.post(url("impact", project), {"impact": "off"})
    assert verdicts(project) == before


def test_a_missed_recommendation_is_no_failure_and_an_unjudged_one_no_doubt(client, user, catalog):
    framed = floor("Joists", separating="STUDS", junctions=[{"type": "none"}] * 4)
    project = building(
        user, floor("Bare"), framed, requirement=limit("ln_w", 53, impact_binding="recommended")
    )
    assert verdicts(project) == {"Bare": "advice", "Joists": "pass"}
    page = client.get(url("project", project)).text
    assert "Short of the recommendation" in page and "verdict fail" not in page


def test_the_workbook_has_both_verdicts(client, project):
    def rows():
        head, *body = load_workbook(io.BytesIO(client.get(url("results-xlsx", project)).getvalue()))[
            "Results"
        ].values
        return {row[0]: dict(zip(head, row, strict=True)) for row in body}

    assert rows()["Bare"]["Not checked"].startswith("Impact sound is not checked")
    client.post(url("impact", project), {"impact": "on"})
    keys = ("Verdict", "Impact rating", "Impact margin (dB)", "Impact verdict", "Overall verdict")
    assert [rows()["Bare"][key] for key in keys] == ["Pass", 70, -17, "Fail", "Fail"]


def test_the_worst_cases_speak_for_both_sounds(user, catalog):
    """L′nT follows the receiving room's volume alone, and DnT the smaller of the two rooms."""
    shared = {"construction": "Slab", "covering": "C20"}
    rooms = {"Small below": [3, 3], "Small above": [2, 4], "Easy": [4, 4]}
    pairs = [floor(name, depths_m=depths, **shared) for name, depths in rooms.items()]
    project = building(user, *pairs, requirement=limit("lnt_w", 53, quantity="dnt_w"))
    assert worst_names(project) == {"Small below", "Small above"}


def test_a_schedules_new_floors_are_checked_like_their_construction(client, user, catalog):
    project = building(user, floor("Bare"))
    imported(client, project, HEAD, "New,Bare,5,4,2.5")
    assert project.pairs.get(name="New").impact["judged_value"] == 70


def test_a_covering_is_followed_through_the_catalog_and_can_be_replaced(user, catalog):
    correct(Lining, "HCON203-F01", user, delta_lw=20)
    project = building(user, floor("Topped", covering="HCON203-F01"))
    correct(Lining, "HCON203-F01", user, delta_lw=10)
    change = ResultChange.objects.get()
    assert (change.verdict_changed, change.before["impact"]["rating"], change.after["impact"]["rating"]) == (
        True,
        50,
        60,
    )
    plan = replacing.plan_replacement(project, replacing.Replacement("lining", "HCON203-F01", "CARPET"))
    assert [step.after["impact"]["rating"] for step in plan.steps] == [45]


def test_the_projects_own_target_takes_an_impact_limit(client, user, catalog):
    project = building(user, floor("Covered", covering="C20"))
    form = client.get(url("settings", project)).context
    typed = form["form"].initial | {"start": form["start"]}
    refused = client.post(url("settings", project), typed | {"target_impact_limit": ""})
    assert list(refused.context["form"].errors) == ["target_impact_limit"]
    client.post(
        url("settings", project), typed | {"target_impact_limit": "52 dB", "target_impact_allowance_db": "3"}
    )
    assert project.pairs.get().impact["margin_db"] == -1


def test_the_table_and_the_comparison_in_a_browser(signed_in_page, user, catalog):
    page, pair = signed_in_page, floor("Bare", method="detailed", impact=False)
    other = {key: pair[key] for key in CONSTRUCTION_KEYS if key in pair} | {
        "name": "Covered",
        "covering": "C20",
    }
    project = building(user, pair | {"alternatives": [other]})
    page.goto(url("project", project))
    page.get_by_role("button", name="Check it on all floors").click()
    expect(page.locator("tr.impact")).to_contain_text("L′n,w ≤ 53")
    expect(page.locator(".chart .point")).to_have_count(2)
    assert_accessible(page)
    page.goto(url("compare", project.pairs.get()))
    expect(page.get_by_role("row", name="Floor covering")).to_contain_text("C20")
    expect(
        page.get_by_role("row").filter(has=page.get_by_role("rowheader", name="L′n,w", exact=True))
    ).to_contain_text("−20")
    expect(page.locator('[data-chart="compared-impact-spectra"] .scatterlayer .trace')).to_have_count(2)
    assert_accessible(page)
