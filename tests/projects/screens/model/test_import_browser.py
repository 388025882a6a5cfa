"""From a model that has been read to reviewed pairs, and on through its revision, in Chromium."""

from django.urls import reverse
from playwright.sync_api import expect

from acoustics.projects.schema import ProjectSpec, validated
from acoustics.projects.storage import saving
from tests.accessibility import assert_accessible
from tests.model_block import with_model


def go_on(page, to):
    page.locator(".step-actions .primary").click()
    page.wait_for_url(f"**/{to}/")


def test_the_proposals_lead_to_pairs_whose_edits_outlive_a_revision(signed_in_page, user, catalog):
    page, details = (
        signed_in_page,
        {"format": 1, "name": "Block", "requirement": "DIN-4109-1", "room_pairs": []},
    )
    project = saving.create_project(user, validated(ProjectSpec, details))
    with_model(project, user)
    page.goto(reverse("projects:model-preview", args=[project.pk]))
    go_on(page, "types")
    go_on(page, "junctions")

    detail = page.locator(".meeting").filter(has=page.locator("[data-kind=flexible]")).first
    expect(detail.get_by_label("Dynamic stiffness")).to_be_hidden()
    detail.locator("select").select_option(index=1)
    detail.get_by_label("Load on the interlayer").fill("80")
    detail.get_by_label("Dynamic stiffness").fill("100")
    assert_accessible(page)
    go_on(page, "preview")
    assert_accessible(page)
    assert not project.pairs.exists()
    go_on(page, "plans")
    assert project.constructions.filter(junctions__values__type="flexible").exists()

    page.get_by_role("link", name="To review").click()
    assert_accessible(page)
    page.locator(".readings td a").first.click()
    page.get_by_label("Reviewed").first.check()
    expect(page.get_by_text("The author has reviewed this.")).to_be_attached()
    page.goto(reverse("projects:model-review", args=[project.pk]))
    for box in page.get_by_label("Tick all of these").all():
        box.check()
    page.get_by_role("button", name="Mark the ticked as reviewed").click()
    expect(page.get_by_role("heading", name="Nothing to review")).to_be_visible()

    floors = project.pairs.filter(level="Floor 1", construction__values__orientation="vertical")
    before = list(floors.values_list("pk", "caveats"))
    with_model(project, user, revised=True)
    page.goto(reverse("projects:model-preview", args=[project.pk]))
    for step in ("types", "junctions", "preview"):
        go_on(page, step)
    expect(page.get_by_role("heading", name="Went: these pairs will be deleted")).to_be_visible()
    assert_accessible(page)
    go_on(page, "plans")
    assert before and list(floors.values_list("pk", "caveats")) == before
