from playwright.sync_api import expect

from catalog.shipped import shipped_library
from tests.accessibility import assert_accessible
from tests.building_blocks import example, stored_project
from tests.projects.screens.build_ups.driving import build, estimated, list_value, open_builder
from tests.projects.screens.editor.driving import expect_result, field, settle
from tests.projects.screens.editor.driving import stored as stored_pair
from tests.projects.screens.own_records.entering import stored, url


def cell(page, name, layer):
    return page.locator("#builder .layer:not(.layer-headings)").nth(layer - 1).locator(f"[name={name}]")


def expect_layers(page, short_code):
    expect(page.locator("#builder-short-code")).to_have_value(short_code)
    estimated(page)


def test_a_wall_is_built_from_a_tested_one_without_leaving_the_pair(signed_in_page, user, catalog):
    page = signed_in_page
    data = example("RR-337 4.2-H1") | {"separating": {"assembly": "CFS-S152-W01"}}
    pair = stored_project(user, data, units="imperial").pairs.get()
    page.goto(pair.get_absolute_url())
    open_builder(page, "separating.assembly")
    expect_layers(page, "G16_SS152(406)_GFB152_G16")
    expect(cell(page, "thickness", 1)).to_have_value("5/8")

    cell(page, "count", 1).fill("2")
    page.get_by_role("button", name="Add a layer", exact=True).click()
    cell(page, "material", 5).select_option("RC")
    expect(page.locator("#builder-fault-4")).to_contain_text("Nothing covers the resilient channels")
    assert_accessible(page)
    cell(page, "spacing", 5).press("Alt+ArrowUp")
    expect(cell(page, "spacing", 4)).to_be_focused()
    expect_layers(page, "2G16_SS152(406)_GFB152_RC13(406)_G16")
    expect(page.locator(".builder-test")).to_contain_text("CFS-S152-W32 is a test of these layers")
    expect(page.locator("#builder-pictures .scatterlayer .trace")).to_have_count(2)

    cell(page, "thickness", 2).fill("36 5/8")
    expect(page.locator("#builder-fault-1")).to_contain_text("930 mm")
    page.get_by_role("button", name="Save and choose").click()
    expect(page.locator("#builder-refusal")).to_contain_text("Not saved. Layer 2")
    expect(cell(page, "thickness", 2)).to_be_focused()
    page.keyboard.press("Escape")
    expect(cell(page, "thickness", 2)).to_have_value("36 5/8")
    cell(page, "thickness", 2).fill("3 5/8")
    page.get_by_role("button", name="Remove, layer 3").click()
    page.get_by_label("mm", exact=True).check()
    expect(cell(page, "thickness", 2)).to_have_value("92")
    expect(page.locator("#builder-steel")).to_have_value("1.37")
    expect_layers(page, "2G16_SS92(406)_RC13(406)_G16")
    expect(page.locator(".builder-test")).to_have_count(0)
    assert_accessible(page)
    shown = page.locator("#builder-estimate .stat-value").first.inner_text()
    page.get_by_role("button", name="Save and choose").click()

    expect(field(page, "separating.assembly")).to_have_text("WALL-1")
    expect(field(page, "separating.assembly")).to_be_focused()
    expect(page.locator("#field-separating-assembly-notes")).to_contain_text(f"STC {shown}")
    assert stored(pair.project, "WALL-1").build_up == "2G16_SS92(406)_RC13(406)_G16"

    page.locator("#field-separating-assembly-layers").click()
    page.locator("#builder-short-code").fill("G16_RC13(406)_GFB152_SS152(406)_2G16")
    page.get_by_role("button", name="Use the test").click()
    expect(field(page, "separating.assembly")).to_have_text("CFS-S152-W32")


def test_a_build_up_stays_editable_and_its_pairs_follow(signed_in_page, open_page, colleague, pair, project):
    page, other = signed_in_page, open_page(colleague)
    other.goto(url("record-edit", project.own_records.get(code="PARTY")))
    page.goto(pair.get_absolute_url())
    page.locator("#field-separating-assembly-layers").click()
    expect(page.locator("#builder .builder-note")).to_contain_text("2 room pairs use PARTY")
    page.route("**/build-up/*", lambda route: route.abort())
    cell(page, "thickness", 2).fill("115")
    expect(page.locator("#builder-refusal")).to_contain_text("The server cannot be reached.")
    expect(page.locator("#builder-estimate .stats")).to_be_hidden()
    page.unroute("**/build-up/*")
    page.locator("#builder-code").fill("W2")
    page.get_by_role("button", name="Save for both pairs").click()
    expect(page.locator("#maker-news")).to_contain_text("W2 is saved. 2 results moved; 2 verdicts changed.")
    for name in ("separating.assembly", "junctions.1.assembly"):
        expect(field(page, name)).to_have_text("W2")
    thinner = project.pairs.get(name="B").rating
    assert thinner < pair.rating
    expect_result(page, thinner, "Fail")

    cell(other, "quality", 2).fill("2200")
    other.get_by_role("button", name="Save for both pairs").click()
    expect(other.locator("#builder-refusal")).to_contain_text("It is now PLA10_CS115[2000]_PLA10")
    expect(cell(other, "quality", 2)).to_have_value("2200")
    assert_accessible(other)
    other.get_by_role("button", name="Save as new").click()
    expect(other.locator("h1")).to_contain_text("PARTY")
    assert stored(project, "W2").build_up == "PLA10_CS115[2000]_PLA10"

    build(page, "junctions.0.source_lining", "RES30[20]_SCR55")
    assert stored_pair(pair).junctions[0].source_lining == "TOPPING-1"


def test_three_flanking_stcs_are_listed_from_the_picker(signed_in_page, user, catalog):
    """With the values that RR-337 Example H1 has for this junction, the result stays the published one."""
    page, data = signed_in_page, example("RR-337 4.2-H1")
    pair = stored_project(user, data).pairs.get()
    paths = shipped_library().junctions[data["junctions"][1]["data"]].paths
    page.goto(pair.get_absolute_url())
    field(page, "junctions.1.data").click()
    expect(page.locator("#picker-build")).to_be_hidden()
    page.locator("#picker-listed").click()
    page.locator("#listed-Ff").fill("8o")
    page.keyboard.press("Enter")
    expect(page.locator("#listed-Ff")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#listed-Ff")).to_have_value("8o")
    assert_accessible(page)
    page.get_by_role("button", name="Cancel").click()
    page.keyboard.press("Escape")
    list_value(page, "junctions.1.data", source="RR-337", **{name: path.stc for name, path in paths.items()})
    expect(page.locator("#field-junctions-1-data-notes")).to_contain_text("Listed")
    settle(page)
    expect_result(page, 46)
    assert stored_pair(pair).junctions[1].data == "JUNCTION-1"


def test_leaving_the_page_with_unsaved_layers_asks_first(signed_in_page, pair):
    page = signed_in_page
    page.goto(pair.get_absolute_url())
    open_builder(page, "separating.assembly")
    cell(page, "thickness", 1).fill("15")
    estimated(page)
    with page.expect_event("dialog") as asked:
        page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.accept()
