import re

from playwright.sync_api import expect

from catalog.reading import write_xlsx
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.field_readings import METER, RECEIVED, SOURCE, TIMES, WALL, table
from tests.projects.screens.editor.driving import stored
from tests.projects.screens.pages.steps import url
from tests.reports.documents.papers import pages_of

PASTE = """(field, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_concrete_tower_is_built_tested_and_set_beside_its_prediction(signed_in_page, user, catalog):
    page, project = signed_in_page, stored_project(user)
    page.goto(url("pair-new", project))
    page.locator("[value=tower-horizontal]").check()
    press(page, "Create room pair")
    page.get_by_role("link", name="Field tests").click()
    predicted = project.pairs.get().rating

    page.get_by_role("link", name="Add an airborne test").click()
    page.get_by_label("Tested by").fill("Ada")
    page.get_by_label("Paste the readings").evaluate(PASTE, table(METER | {"T30": TIMES | {500: 0}}))
    expect(page.get_by_role("status")).to_contain_text("Read 4 rows")
    press(page, "Save the test")
    cell = page.get_by_label("Row 4, 500 Hz", exact=True)
    expect(cell).to_have_accessible_description(re.compile("must be above zero"))
    expect(page.get_by_label("Tested by")).to_have_value("Ada")
    assert_accessible(page)
    cell.fill("1,162")
    press(page, "Save the test")

    # The readings rate ASTC 41 for 40.01 m³ and 8.19 m². These rooms add 10 lg(12.5/50 × 40.01/8.19) = 0.9 dB.
    expect(page.locator("#test-verdict")).to_contain_text("Fail ASTC 42, against at least 47")
    beside = ["ASTC", "42", str(predicted), f"−{predicted - 42}"]
    expect(page.locator("#test-compared tbody tr").first.locator("> *")).to_have_text(beside)
    expect(page.locator(".chart .legend")).to_contain_text("Measured")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Test sheet").click()
    (sheet,) = pages_of(download.value.path().read_bytes())
    assert " ".join(beside) in sheet and "Tested by: Ada" in sheet

    page.get_by_role("link", name=project.name).click()
    page.get_by_role("link", name="Field tests").click()
    expect(page.locator("#accuracy")).to_contain_text(f"−{predicted - 42}.0")
    expect(page.locator(".chart .legend")).to_contain_text("As predicted")
    assert_accessible(page)


def test_a_file_a_paste_into_a_cell_and_the_keyboard(signed_in_page, user, catalog):
    page, pair = signed_in_page, stored_project(user, WALL).pairs.get()
    page.goto(url("field-test-edit", pair) + "?sound=impact")
    rows = [["Hz", "Source", "Receiving"], *([band, RECEIVED[band], SOURCE[band]] for band in SOURCE)]
    book = {
        "name": "test.xlsx",
        "mimeType": "application/octet-stream",
        "buffer": write_xlsx({"Levels": rows}),
    }
    page.get_by_label("Or read files").set_input_files(book)
    expect(page.get_by_label("Airborne")).to_be_checked()
    expect(page.get_by_label("Or read files")).to_have_value("")

    page.locator("#r1-100").press("Enter")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#r3-100")).to_be_focused()
    page.locator("#r3-100").evaluate(PASTE, "\t".join(map(str, TIMES.values())))
    expect(page.locator("#r3-4000")).to_have_value("1.051")
    press(page, "Remove row 3")
    expect(page.locator("#r2-role")).to_have_value("reverberation_s")
    press(page, "Save the test")
    press(page, "Swap the rooms")
    expect(page.locator("#r0-role")).to_have_value("receiving_db")
    page.get_by_label("Reference").press("Enter")
    expect(page.locator("#test-warnings")).to_contain_text("no background level")
    assert stored(pair).field_tests[0].positions[0].source_db == (SOURCE,)

    press(page, "Delete")
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("heading", name="No field tests yet")).to_be_visible()
