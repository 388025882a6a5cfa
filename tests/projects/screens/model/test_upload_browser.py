from playwright.sync_api import expect

from acoustics.projects.ifc.limits import MAX_MODEL_BYTES
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.model_block import block_building, block_path
from tests.reports.issuing.steps import work


def test_a_model_goes_from_the_empty_project_to_its_first_step(signed_in_page, user, catalog, tmp_path):
    page, project = signed_in_page, stored_project(user)
    page.goto(project.get_absolute_url())
    page.get_by_role("link", name="Import a model").click()
    assert_accessible(page)

    def send(path):
        page.get_by_label("IFC file").set_input_files(path)
        page.get_by_role("button", name="Upload and read").click()

    with (tmp_path / "huge.ifc").open("wb") as huge:
        huge.truncate(MAX_MODEL_BYTES + 1)
    send(huge.name)
    expect(page.get_by_role("status")).to_contain_text("larger than the limit of 250 MB")
    assert not project.model_uploads.exists()

    send(block_path())
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Read it again").click()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    work()
    expect(page.get_by_role("link", name="Continue to Dwellings")).to_be_visible()
    expect(page.locator(".stat", has_text="Rooms")).to_have_text(f"Rooms {len(block_building().rooms)}")

    (tmp_path / "half.ifc").write_bytes(block_path().read_bytes()[:20_000])
    page.get_by_text("Upload a revised model").click()
    send(tmp_path / "half.ifc")
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    work()
    expect(page.get_by_role("alert").filter(has_text="architect")).to_be_visible()
    assert_accessible(page)
