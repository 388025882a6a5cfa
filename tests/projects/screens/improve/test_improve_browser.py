import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.projects.samples import designs
from tests.accessibility import assert_accessible
from tests.building_blocks import example, stored_project

H1 = example("RR-337 4.2-H1")


@pytest.fixture
def open_improve(signed_in_page, user, catalog):
    def open_first(*pairs):
        pair = stored_project(user, *pairs).pairs.first()
        signed_in_page.goto(reverse("projects:improve", args=[pair.pk]))
        return signed_in_page

    return open_first


def test_lock_apply_and_undo(open_improve):
    page = open_improve(H1)
    options = page.get_by_role("article")
    expect(options).to_have_count(2)
    expect(options.first).to_contain_text("Add a finish to the floor (J1) in both rooms")
    assert_accessible(page)

    lock = page.get_by_label("Lock J3 ceiling, assembly")
    lock.check()
    expect(options).to_have_count(1)
    expect(lock).to_be_focused()
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("Applied. The pair now has ASTC 48: pass.")).to_be_visible()
    expect(page.get_by_role("heading", name="This pair reaches ASTC 47")).to_be_visible()

    page.get_by_label("Target", exact=True).and_(page.get_by_role("textbox")).fill("52")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The best is 48, as the pair stands, limited by path Ff1")).to_be_visible()
    assert_accessible(page)
    lock.uncheck()
    expect(page.get_by_role("heading", name="to reach ASTC 52")).to_be_visible()

    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("Undone. The pair now has ASTC 46: fail.")).to_be_visible()
    expect(page.get_by_role("heading", name="to reach ASTC 52")).to_be_visible()


def test_a_shared_construction_is_fixed_once(open_improve):
    page = open_improve(*(H1 | {"name": f"Unit {n}", "construction": "Party wall"} for n in range(3)))
    page.get_by_role("button", name="Apply to 3 pairs").first.click()
    expect(page.get_by_text("3 verdicts change.")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Apply to 3 pairs").click()
    expect(page.get_by_text("All 3 pairs of “Party wall” have changed.")).to_be_visible()


def test_layers_are_changed_for_both_limits(open_improve):
    limits = {"quantity": "r_w", "limit": 50, "impact_quantity": "ln_w", "impact_limit": 40}
    page = open_improve(designs.calcium_silicate()[1] | {"name": "Floor", "requirement": limits})
    option = page.get_by_role("article").filter(has_text="Use a softer resilient layer").first
    expect(option).to_contain_text("Impact L′n,w")
    assert_accessible(page)
    option.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("The project’s own records now hold FF-SCREED55-S20~")).to_be_visible()
    expect(page.get_by_role("heading", name="This pair reaches")).to_be_visible()
