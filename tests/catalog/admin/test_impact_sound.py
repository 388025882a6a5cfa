"""Impact sound and impact limits in the admin and on the catalog's pages."""

import pytest
from django.urls import reverse

from catalog.library.stored import catalog_library
from catalog.models import Assembly, Lining, MeasuredJunction, Requirement
from tests.catalog.curating import add, admin_url, cells, errors, submit
from tests.catalog.impact_examples import BARE, COVERED, COVERING


@pytest.mark.parametrize(
    ("model", "code", "values", "stated", "shown"),
    [
        (Assembly, "CON200", cells("ln_db", BARE), ("ln_w", 79), "79 (−11) dB"),
        (Lining, "CFS-F01", cells("delta_l_db", COVERING), ("delta_lw", 15), "15 (−9) dB"),
        (
            MeasuredJunction,
            "CFS-WF-LBc-13",
            cells("ln_f_db", COVERED) | {"lab_floor_area_m2": 20},
            ("ln_f_w", 64),
            "64 (−3) dB",
        ),
    ],
)
def test_a_spectrum_of_annex_c_is_rated_and_holds_the_stated_rating_to_it(
    curator_client, model, code, values, stated, shown
):
    row, (key, rating) = model.objects.by_code(code), stated
    refused = errors(submit(curator_client, row, **values, **{key: rating + 2}))
    assert f"stated as {rating + 2}, but the spectrum gives {rating}." in refused[key]
    assert errors(submit(curator_client, row, **values)) == {}
    page = curator_client.get(row.get_absolute_url())
    assert shown in page.context["ratings"].values()
    assert page.context["impact_chart"]

    assert errors(submit(curator_client, row, **{key: rating + 2}, disagreement_reason="As printed")) == {}
    assert f"{rating + 2} dB" in curator_client.get(row.get_absolute_url()).context["ratings"].values()


@pytest.mark.any_database
def test_a_field_level_is_not_pasted_into_a_record(curator_client):
    pasted = "f\tL'nT\n125\t60\n160\t62"
    refused = errors(add(curator_client, Assembly, structure="heavy", ln_db_paste=pasted))
    assert "L′nT is an impact level in a building" in refused["ln_db"]


@pytest.mark.any_database
def test_a_requirement_says_what_binds_and_where(curator_client):
    row = Requirement.objects.by_code("NBC-2020-ASTC47")
    listing = reverse("catalog:index") + "?kind=requirements&q=canada"
    for url in (row.get_absolute_url(), listing, admin_url(Requirement, "changelist") + "?q=canada"):
        text = curator_client.get(url).text
        assert "Required, in the building" in text
        assert "Recommended, in the laboratory" in text
    assert "impact_limit" in errors(submit(curator_client, row, impact_limit=""))


@pytest.mark.any_database
def test_a_form_of_an_earlier_version_still_adds_a_requirement(curator_client):
    posted = {"code": "OURS", "status": "published", "name": "Ours", "clause": "1", "quantity": "astc"}
    assert (
        errors(curator_client.post(admin_url(Requirement), posted | {"limit": 50, "deduction_db": 0})) == {}
    )
    assert catalog_library().requirements["OURS"].as_data().keys() == {
        "code",
        "name",
        "clause",
        "quantity",
        "limit",
    }
