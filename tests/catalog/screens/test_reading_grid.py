"""The grid that shows how a table was read, wherever a spectrum is."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.accessibility import assert_accessible
from tests.catalog.reading.samples import STUDS, across, down, sample_file, text_of
from tests.projects.screens.own_records.entering import iso_pair, iso_project, url

NUMBERED = text_of(across(STUDS, "Type 2"), " ")


@pytest.fixture
def client(client, user):
    client.force_login(user)
    return client


def test_a_correction_serves_only_the_text_that_it_was_made_for(client):
    def post(text, **more):
        return client.post(reverse("catalog:rate"), {"source": "text", "kind": "level", "text": text, **more})

    made_for = re.search(r'name="grid-of" value="(\w+)"', post(NUMBERED).text)[1]
    correction = {"grid-of": made_for, "grid-row-2-": "from-2", "grid-row-0-": "out", "grid-row-1-": "?"}
    assert post(NUMBERED, **correction).context["results"][0]["by_astm"] == "49"
    assert post(NUMBERED.replace("Type", "Wall"), **correction).status_code == 422


def test_a_long_table_shows_its_start_and_its_fault(client):
    rows = [["name", 125, 160], *([f"W{n}", 38, 40] for n in range(200)), ["<b>", 38, "4O"]]
    page = client.post(
        reverse("catalog:rate"), {"source": "text", "kind": "level", "text": text_of(rows)}
    ).text
    assert "141 more rows are not shown" in page
    assert 'at-fault">4O<' in page
    assert "<b>" not in page


@pytest.mark.parametrize(
    ("kind", "heading", "error"),
    [
        ("level", "R'", "field value"),
        ("level", "ΔR", "improvement"),
        ("improvement", "ΔL", "impact"),
        ("seconds", "T", ""),
    ],
)
def test_a_field_takes_only_its_own_quantity(client, kind, heading, error):
    pasted = text_of(down({125: 1, 160: 2}, ("Hz", heading)), "\t")
    answer = client.post(reverse("catalog:spectrum-preview"), {"kind": kind, "pasted": pasted}).json()
    assert error in answer["error"] if error else answer["cells"] == {"125": "1", "160": "2"}
    assert "Column B is" in answer["grid"]


def test_a_refusal_is_settled_by_keyboard_on_the_rate_page(signed_in_page):
    page = signed_in_page
    page.goto(reverse("catalog:rate"))
    box, result = page.get_by_label("Bands and values"), page.locator("#result")
    box.fill(text_of(down(STUDS), "\t"))
    expect(result).to_contain_text("51 (−6; −13) dB")
    expect(result.get_by_text("Bands in column A, values in column B")).to_be_visible()
    expect(result.get_by_label("Column B is")).to_be_hidden()

    box.fill(NUMBERED)
    expect(result).to_contain_text("cannot be matched to the bands")
    assert_accessible(page)
    row = result.get_by_label("Row 2 is")
    row.focus()
    page.keyboard.press("ArrowDown")
    expect(result.get_by_role("heading", name="Type", exact=True)).to_be_visible()
    expect(row).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(result.get_by_role("heading", name="Type 2")).to_be_visible()
    expect(result).to_contain_text("51 (−6; −13) dB")

    page.get_by_text("Upload a file").click()
    file = {"name": "site.csv", "mimeType": "text/csv", "buffer": sample_file("field-sheet.csv")}
    page.get_by_label("Laboratory file").set_input_files(file)
    expect(result).to_contain_text("Not rated: a sound level")
    result.get_by_label("Column B is").select_option("out")
    expect(result.get_by_role("status")).to_have_text("2 spectra")


def test_a_file_and_a_paste_are_corrected_in_an_own_record(signed_in_page, user, catalog):
    page = signed_in_page
    page.goto(url("record-new-assembly", iso_project(user, iso_pair())))
    field = page.locator('[data-key="tl_db"]')
    file = {"name": "lab.txt", "mimeType": "text/plain", "buffer": NUMBERED.encode()}
    field.locator("[type=file]").set_input_files(file)
    field.get_by_label("Row 2 is").select_option(label="Values from 19 25 …")
    expect(field.get_by_label("100 Hz", exact=True)).to_have_value("19")

    field.locator("textarea").fill("Hz\tBare\tLined\n125\t30\t35\n160\t31\t36")
    field.locator("textarea").blur()
    expect(field).to_contain_text("There are 2 spectra here")
    assert_accessible(page)
    bare = field.locator(".spectrum-grid").get_by_label("Column B is")
    bare.focus()
    bare.select_option("out")
    expect(field.get_by_label("160 Hz", exact=True)).to_have_value("36")
    expect(bare).to_be_focused()
