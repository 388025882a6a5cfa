"""Impact sound in `flankwise rate` and "Rate a spectrum"."""

import pytest
from django.urls import reverse

from tests.catalog.impact_examples import BARE, COVERED, COVERING, FIELD_OCTAVES
from tests.catalog.reading.samples import STUDS, STUDS_RATINGS, across, down, text_of


def impact_of(result):
    airborne = ("name", "note", "stc", "rw", "c", "ctr")
    return {key: value for key, value in result.items() if key not in airborne and value is not None}


# The 8 dB rule decides both IICs. BARE: 71 dB at 3150 Hz needs a contour of 71 − 8 + 18 = 81.
# COVERED: at 64 the excesses are 1, 3, 3, 4, 5, 5, 5, 3, 1 and 2, which is 32; at 63 they are more.
@pytest.mark.parametrize(
    ("heading", "values", "expected"),
    [
        ("Ln (dB)", BARE, {"quantity": "Ln", "ln_w": 79, "ci": -11, "iic": 29}),
        ("L'n", COVERED, {"quantity": "L′n", "ln_w": 64, "ci": -3, "aiic": 46}),
        ("L′nT", COVERED, {"quantity": "L′nT", "lnt_w": 64, "ci": -3, "nisr": 46}),
        ("Ln,f", COVERED, {"quantity": "Ln,f", "ln_f_w": 64, "ci": -3}),
        ("L'n", FIELD_OCTAVES, {"quantity": "L′n", "ln_w": 54, "ci": 0}),
    ],
)
def test_levels_of_iso_717_2_annex_c_are_rated_for_what_they_are(rate, heading, values, expected):
    [result], _ = rate(text_of(down(values, ("f", heading)), ";").encode(), "--json")
    assert impact_of(result) == expected
    assert (result["stc"], result["rw"]) == (None, None)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (down(COVERING, ("f", "ΔL (dB)")), ()),
        (down(COVERING), ("--covering",)),
        ([["Reduction of impact sound pressure level"], *down(COVERING)], ()),
    ],
)
def test_the_covering_of_annex_c(rate, rows, options):
    [result], _ = rate(rows, "--json", *options)
    assert (result["delta_lw"], result["ci_delta"], result["delta_llin"]) == (15, -9, 6)


def test_r_beside_ln_gives_both_whatever_is_said_of_spectra_without_a_heading(rate):
    rows = [["f", "R", "Ln"], *([band, value, BARE.get(band, "")] for band, value in STUDS.items())]
    for options in ((), ("--covering",)):
        (wall, floor), _ = rate(rows, "--json", *options)
        assert (wall, floor["ln_w"]) == ({"name": "R", **STUDS_RATINGS}, 79)
    assert [line.split() for line in rate(rows)[0].splitlines()[-2:]] == [
        ["Name", "IIC", "Ln,w", "CI", "CI,50-2500"],
        ["Ln", "29", "79", "-11", "n/a"],
    ]


def test_the_user_says_what_a_spectrum_without_a_heading_is(rate):
    table, notes = rate(across(BARE), "--impact")
    assert (table.splitlines()[1].split(), notes) == (["W1", "29", "79", "-11", "n/a"], "")


@pytest.mark.parametrize(
    ("values", "option", "ln_w", "note"),
    [
        (BARE | {100: "-"}, "--impact", None, "Ln,w needs a value at 100 Hz"),
        (BARE | {500: 0}, "--impact", None, "probably means not measured"),
        (BARE, "--covering", None, "Are they impact levels?"),
        (dict.fromkeys(BARE, 3), "--impact", 9, "Are they a covering’s ΔL?"),
    ],
)
def test_what_is_missing_or_unlikely_is_said(rate, values, option, ln_w, note):
    [result], notes = rate(down(values), "--json", option)
    assert result.get("ln_w") == ln_w
    assert note in notes


def test_an_upper_bound_of_an_impact_level_is_taken_as_printed(rate):
    [result], notes = rate(down(COVERED | {2500: "≤ 47.0", 3150: "<48"}, ("f", "Ln")), "--json")
    assert result["ln_w"] == 64
    assert "upper bounds (≤) at 2500, 3150 Hz" in notes


def test_the_page_shows_the_excesses_of_annex_c(client, user):
    client.force_login(user)
    data = {"source": "text", "kind": "standardized", "text": text_of(down(COVERED))}
    response = client.post(reverse("catalog:rate"), data)
    [result] = response.context["results"]
    assert [(fit["name"], fit["total"]) for fit in result["fits"]] == [
        ("NISR 46", "32"),
        ("L′nT,w 64", "30.0"),
    ]
    assert "not a laboratory’s IIC and Ln,w" in response.text
