"""`flankwise rate` and the "Rate a spectrum" page."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from playwright.sync_api import expect

from catalog.reading import write_csv
from catalog.shipped.files import shipped_library
from tests.accessibility import assert_accessible
from tests.catalog.reading.samples import BANDS, OCTAVES, WALL, WALL_RATINGS, across, down, text_of, workbook

TWO_WALLS = [*across(WALL), ["W2", "", *list(WALL.values())[1:]]]


def test_json_has_null_where_bands_are_missing(rate):
    result, notes = rate(workbook(A=TWO_WALLS), "--json")
    assert result == [
        {"name": "W1", **WALL_RATINGS},
        {"name": "W2", "stc": 54, "rw": None, "c": None, "ctr": None},
    ]
    assert notes == "W2: Rw needs a value at 100 Hz.\n"


def test_table(rate):
    assert [line.split() for line in rate(TWO_WALLS)[0].splitlines()] == [
        ["Name", "STC", "Rw", "C", "Ctr"],
        ["W1", "54", "54", "-2", "-6"],
        ["W2", "54", "n/a", "n/a", "n/a"],
    ]


def test_octaves_have_no_stc(rate):
    [result], notes = rate(down(OCTAVES), "--json")
    assert (result["stc"], result["rw"]) == (None, 54)
    assert "ASTM E413 needs one-third octaves" in notes


def test_an_even_improvement_is_its_own_rating(rate):
    [result], _ = rate(down(dict.fromkeys(BANDS, 6)), "--json", "--lining")
    assert result == {"name": "W1", "delta_stc": 6, "delta_rw": 6, "delta_c": 0, "delta_ctr": 0}


def test_published_spectra_get_their_printed_stc(rate):
    records = [
        each for each in shipped_library().assemblies if each.stc and each.tl_db and not each.interpolated_hz
    ]
    rows = [["code", *BANDS], *([each.code, *map(each.tl_db.get, BANDS)] for each in records)]
    result, _ = rate(write_csv(rows), "--json")
    assert len(result) == 62
    assert [(each["name"], each["stc"]) for each in result] == [(each.code, each.stc) for each in records]


def test_bad_files_are_messages(rate, tmp_path):
    with pytest.raises(CommandError, match="lab: Row 9, column B: “x” is not a number"):
        rate(down(WALL | {500: "x"}))
    with pytest.raises(CommandError, match=r"absent\.csv: No such file"):
        call_command("rate", str(tmp_path / "absent.csv"))


@pytest.fixture
def post(client, user):
    client.force_login(user)
    return lambda **data: client.post(reverse("catalog:rate"), {"source": "text", "kind": "level", **data})


def test_the_page_needs_a_sign_in(client, db):
    assert client.get(reverse("catalog:rate")).status_code == 302


def test_the_fit_is_shown_band_by_band(post):
    [result] = post(text=text_of(down(WALL | {3150: "≥56"}))).context["results"]
    assert (result["by_astm"], result["by_iso"], result["terms"]) == ("≥ 54", "≥ 54", "(−2; −6)")
    assert [fit["total"] for fit in result["fits"]] == ["32", "32.0"]
    assert result["bands"][0]["fits"] == [("", ""), ("35", "2.0")]


def test_values_alone_take_the_chosen_bands(post):
    [result] = post(text="36 45 52 55 56", first_band="octave-125").context["results"]
    assert (result["by_astm"], result["by_iso"]) == ("", "54")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"text": "125: <b>"}, "“&lt;b&gt;” is not a number"),
        ({"text": "125\0"}, "Null characters"),
        ({"text": ""}, "Paste the bands"),
        ({"source": "file"}, "Choose a file"),
        ({"source": "file", "file": SimpleUploadedFile("lab.pdf", b"%PDF-1.7")}, "This is a PDF"),
        ({"source": "elsewhere"}, "Select a valid choice"),
    ],
)
def test_bad_input_is_explained(post, data, message):
    response = post(**data)
    assert response.status_code == 422
    assert message in response.text


def test_paste_and_upload_in_a_browser(signed_in_page):
    page = signed_in_page
    page.goto(reverse("catalog:rate"))
    assert_accessible(page)
    box, result = page.get_by_label("Bands and values"), page.locator("#result")

    box.fill(text_of(down(WALL | {500: "x"}), "\t"))
    expect(result).to_contain_text("Row 9, column B: “x” is not a number")
    expect(box).to_be_focused()
    box.fill(text_of(down(WALL), "\t"))
    expect(result).to_contain_text("54 (−2; −6) dB")
    result.locator(".legend", has_text="STC 54 contour").wait_for()
    assert_accessible(page)

    page.get_by_text("Upload a file").click()
    file = {"name": "lab.xlsx", "mimeType": "application/octet-stream", "buffer": workbook(A=TWO_WALLS)}
    page.get_by_label("Laboratory file").set_input_files(file)
    result.locator("summary", has_text="W2").click()
    expect(result.get_by_text("Rw needs a value at 100 Hz.")).to_be_visible()
    assert_accessible(page)

    page.get_by_label("A lining’s improvement").check()
    expect(result).to_contain_text("ΔSTC follows")
