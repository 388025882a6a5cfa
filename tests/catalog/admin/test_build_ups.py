"""Build-ups and listed records in the admin, in imports and on the catalog's pages."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.engine.build_ups.estimate import estimate_assembly
from catalog.exchange.layout import LININGS
from catalog.library.stored import catalog_library
from catalog.models import Assembly, Lining
from tests.accessibility import assert_accessible
from tests.catalog.curating import add, admin_url, errors, submit
from tests.catalog.exchange.test_laboratory_tables import only_record, planned

STUDS, CHANNELS = "G16_SS92(406)_GFB89_G16", "G16_SS92(406)_GFB89_RC13(406)_2G16"


def add_wall(client, **values):
    typed = {"status": "published", "source": "", "build_up": STUDS, "kind": "wall", "steel_mm": "0,46"}
    return errors(add(client, Assembly, **typed | values))


def test_a_build_up_keeps_what_was_typed_and_follows_its_layers(curator_client):
    assert add_wall(curator_client) == {}
    row = Assembly.objects.by_code("NEW")
    assert (row.tl_db, row.mass_kg_m2, row.source, row.structure) == (None, None, None, "framed")

    assert errors(submit(curator_client, row, build_up=CHANNELS)) == {}
    record = catalog_library().assemblies["NEW"]
    assert record.ratings == estimate_assembly(CHANNELS, "wall", 0.46).ratings
    assert errors(submit(curator_client, row, build_up="CON200")) == {}
    assert Assembly.objects.by_code("NEW").structure == "heavy"
    assert errors(submit(curator_client, row, kind="floor")) == {}
    page = curator_client.get(row.get_absolute_url()).context
    assert (bool(page["impact_chart"]), page["disagreements"]) == (True, [])


@pytest.mark.any_database
def test_errors_name_the_layer_or_the_needless_value(curator_client):
    assert add_wall(curator_client, build_up="G16_XX92_G16")["build_up"].startswith("Layer 2 (XX92): ")
    assert "worked out from the build-up" in add_wall(curator_client, stc="60")["stc"]
    assert add_wall(curator_client, build_up="").keys() == {"source", "structure"}
    add_wall(curator_client)
    refused = submit(curator_client, Assembly.objects.by_code("NEW"), build_up="G16_SS92(406)_G160")
    assert errors(refused)["build_up"].startswith("Layer 3 (G160): ")
    assert "SS92(406)_G160" in refused.text


@pytest.mark.django_db
@pytest.mark.any_database
def test_an_import_takes_build_ups_and_listed_values():
    headings = ["code", "build-up", "steel_mm", "listed", "stc"]
    wall, listed = planned([headings, ["W1", STUDS, 0.46, "", ""], ["W2", "", "", "yes", 50]]).new
    assert [entry.row.to_record().basis for entry in (wall, listed)] == ["estimated", "listed"]
    assert wall.row.to_record().ratings == estimate_assembly(STUDS, "any", 0.46).ratings
    assert only_record(planned([["code", "build_up"], ["L1", "RES30[20]_SCR55"]], LININGS)).delta_lw
    [error] = planned([headings, ["W1", "G16_SS92(4)_G16", "", "", ""]]).errors
    assert str(error).startswith("Row 2, column B: build_up: Layer 2 (SS92(4)): ")


@pytest.mark.any_database
def test_lists_put_tests_first_and_filter_by_basis(curator_client):
    add_wall(curator_client, code="A estimated")
    assert (
        errors(
            add(
                curator_client,
                Assembly,
                code="A listed",
                status="published",
                structure="framed",
                stc=50,
                listed="on",
            )
        )
        == {}
    )

    def records(**query):
        page = curator_client.get(reverse("catalog:index"), query).context["page"]
        return page.paginator.object_list

    bases = [record.basis for record in records()]
    assert bases == sorted(bases, key=["measured", "listed", "estimated"].index)
    assert [record.code for record in records(basis="listed")] == ["A listed"]
    assert "A estimated" in [record.code for record in records(q="estimated steel stud wall")]
    for basis in ("measured", "listed", "estimated"):
        rows = curator_client.get(admin_url(Assembly, "changelist"), {"basis": basis}).context["cl"].queryset
        assert {row.to_record().basis for row in rows} == {basis}


def test_a_curator_adds_a_lining_from_its_layers_in_a_browser(signed_in_page, user, curator):
    page = signed_in_page
    user.is_staff = True
    user.save()
    user.groups.set(curator.groups.all())
    page.goto(admin_url(Lining))
    page.get_by_label("Code:", exact=True).fill("Screed")
    page.get_by_label("Build-up").fill("RES30[20]_SCR55")
    expect(page.get_by_label("ΔSTC")).to_be_hidden()
    page.get_by_role("button", name="Save and continue editing").first.click()
    expect(page.locator(".worked-out")).to_contain_text("ΔLw")
    expect(page.locator(".worked-out")).to_contain_text("Standard error")
    assert_accessible(page)
    page.goto(reverse("catalog:lining", args=["Screed"]))
    page.locator("[data-chart=impact-spectrum] .main-svg").first.wait_for()
    assert_accessible(page)
