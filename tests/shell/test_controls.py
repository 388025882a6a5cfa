"""The behaviours that pages ask of app.js."""

import pytest
from playwright.sync_api import expect

from tests.accessibility import assert_accessible


@pytest.fixture
def controls(bench):
    return bench("controls")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_a_confirmed_button_asks_first_and_then_sends_its_own_value(controls):
    button(controls, "Delete").click()
    expect(controls.get_by_role("dialog")).to_contain_text("Delete <it>?")
    assert_accessible(controls)
    button(controls, "Cancel").click()
    expect(controls.get_by_role("dialog")).to_have_count(0)
    expect(controls.locator("#sent")).to_have_text("||")
    button(controls, "Delete").click()
    button(controls, "Yes").click()
    expect(controls.locator("#sent")).to_have_text("delete||")


def test_htmx_asks_in_the_same_dialog_and_sends_the_csrf_token(controls):
    button(controls, "Clear").click()
    button(controls, "Confirm").click()
    expect(controls.locator("#saved")).to_have_text("cleared")


def test_a_choice_submits_its_form(controls):
    controls.get_by_label("Level").select_option("2")
    expect(controls.locator("#sent")).to_have_text("|2|")


def test_select_all_follows_its_boxes(controls):
    every = controls.get_by_label("All")
    every.check()
    expect(controls.locator("[name=row]:checked")).to_have_count(2)
    controls.get_by_label("One").uncheck()
    expect(every).to_have_js_property("indeterminate", True)


def test_copy_fills_the_clipboard(controls):
    controls.context.grant_permissions(["clipboard-read", "clipboard-write"])
    button(controls, "Copy").click()
    expect(button(controls, "Copied")).to_be_visible()
    assert controls.evaluate("navigator.clipboard.readText()") == "W-140"


def test_a_menu_and_its_dialog_work_by_keyboard(controls):
    more = controls.get_by_text("More")
    more.press("Enter")
    controls.keyboard.press("ArrowDown")
    expect(button(controls, "First")).to_be_focused()
    controls.keyboard.press("Escape")
    expect(button(controls, "First")).to_be_hidden()
    expect(more).to_be_focused()
    for key in ["Enter", "ArrowUp", "Enter"]:
        controls.keyboard.press(key)
    button(controls, "Close").press("Enter")
    expect(controls.get_by_role("dialog")).to_be_hidden()


def test_a_click_elsewhere_closes_a_menu(controls):
    controls.get_by_text("More").click()
    expect(button(controls, "First")).to_be_visible()
    controls.locator("#sent").click()
    expect(button(controls, "First")).to_be_hidden()
