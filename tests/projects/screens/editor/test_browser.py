"""The day's work, in Chromium."""

import subprocess

from playwright.sync_api import expect

from acoustics.projects.models import Project
from tests.accessibility import assert_accessible
from tests.conftest import PASSWORD
from tests.projects.screens.editor.driving import enter, enter_all, expect_result, field, settle, stored


def test_from_signing_in_to_the_worksheet(page, user, catalog):
    page.goto("/")
    page.get_by_label("Username").fill("ada")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="New project").first.click()
    page.get_by_label("Name", exact=True).fill("Tower B")
    page.get_by_role("button", name="Create project").click()
    page.get_by_label("Concrete, side by side").check()
    page.get_by_label("Name", exact=True).fill("Example H1")
    assert_accessible(page)
    page.get_by_role("button", name="Create room pair").click()

    codes = ("CFS-WF-LBc-13", "CFS-WW-LB152-01", "CFS-WC-LBc-13", "CFS-WW-LB152-01")
    junctions = [{"type": "measured", "data": code} for code in codes]
    sizes = {"sides_m": ["5", "2500 mm"], "depths_m": ["4,0", "4"]}
    enter_all(page, sizes | {"separating": {"assembly": "CFS-S152-W32"}, "junctions": junctions})
    expect_result(page, 46, "Fail")
    expect(page.get_by_role("link", name="Find a fix")).to_be_visible()
    expect(page.locator("#result-paths .point")).to_have_count(13)
    assert_accessible(page)

    for room in ("source", "receiving"):
        field(page, f"junctions.0.{room}_lining").click()
        page.keyboard.type("laminate")
        page.get_by_role("option", name="CFS-F02").click()
    expect_result(page, 48, "Pass")
    with page.expect_download() as download:
        page.get_by_role("link", name="Worksheet PDF").click()
    pdf = subprocess.run(
        ["pdftotext", "-layout", download.value.path(), "-"], capture_output=True, check=True
    )
    assert "ASTC 48" in " ".join(pdf.stdout.decode().split())


def test_bad_input_is_marked_kept_and_discarded(signed_in_page, pair):
    page = signed_in_page
    page.goto(pair.get_absolute_url())
    enter_all(page, {"level": "Third", "sides_m": ["0"]})
    for _ in ("as typed", "after a reload"):
        expect(field(page, "sides_m.0")).to_have_accessible_description("Must be from 0.1 to 100 m.")
        expect(field(page, "level")).to_have_value("Third")
        expect(page.get_by_text("Out of date")).to_be_visible()
        expect(page.get_by_role("link", name="Worksheet PDF")).to_have_count(0)
        page.reload()
    assert_accessible(page)
    page.get_by_role("link", name="Width of the wall").click()
    expect(field(page, "sides_m.0")).to_be_focused()
    page.get_by_role("button", name="Discard my changes").click()
    page.get_by_role("button", name="Discard", exact=True).click()
    expect(field(page, "sides_m.0")).to_have_value("5")
    expect_result(page, 46)


def test_feet_and_inches(signed_in_page, pair):
    Project.objects.update(units="imperial")
    page = signed_in_page
    page.goto(pair.get_absolute_url())
    expect(field(page, "sides_m.1")).to_have_value("8'-2 3/8\"")
    enter_all(page, {"depths_m": ["12 ft 6 in", "3800 mm"], "name": "Renamed"})
    expect_result(page, 46)
    assert (stored(pair).sides_m, stored(pair).depths_m) == ((5, 2.5), (3.81, 3.8))
    expect(page.get_by_role("heading", level=1)).to_have_text("Renamed")
    expect(page).to_have_title("Renamed · Flankwise")


def test_the_keyboard_alone_works_a_picker(signed_in_page, pair):
    page = signed_in_page
    page.goto(pair.get_absolute_url())
    page.get_by_role("link", name="J1 floor").press("Enter")
    expect(field(page, "junctions.0.assembly")).to_be_focused()
    lining = field(page, "junctions.0.source_lining")
    lining.press("Enter")
    expect(page.locator("#picker").get_by_role("option", name="None")).to_have_attribute(
        "aria-selected", "true"
    )
    assert_accessible(page)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(lining).to_have_text("CFS-F01")
    expect(lining).to_be_focused()
    page.keyboard.type("laminate\n")
    expect(lining).to_have_text("CFS-F02")
    settle(page)
    assert stored(pair).junctions[0].source_lining == "CFS-F02"
    page.keyboard.press("Delete")
    settle(page)
    assert stored(pair).junctions[0].source_lining is None


def test_the_result_stays_in_view_on_a_tablet_and_a_warning_leads_to_its_field(signed_in_page, pair):
    page = signed_in_page
    page.set_viewport_size({"width": 820, "height": 700})
    page.goto(pair.get_absolute_url())
    enter(page, "notes", "At the foot of the page")
    settle(page)
    expect(page.locator("#result-value")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("link", name="Show J4, Measured junction").click()
    expect(field(page, "junctions.3.data")).to_be_focused()
    page.get_by_text("Uncertainty", exact=False).first.click()
    expect(page.locator("#result-uncertainty")).to_contain_text("by analogy")
    expect(page.get_by_text("Estimated likelihood")).to_be_visible()
