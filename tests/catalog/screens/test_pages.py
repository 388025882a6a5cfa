import pytest
from django.urls import reverse

from catalog.library import usage
from catalog.models import RECORD_MODELS, Assembly, Lining, MeasuredJunction
from catalog.records import AssemblyRecord, JunctionRecord
from catalog.screens.spectrum_charts import aligned
from tests.catalog.curating import W32


def listed(client, **query):
    return [row["record"].code for row in client.get(reverse("catalog:index"), query).context["rows"]]


@pytest.mark.any_database
def test_every_shipped_record_has_a_page_that_credits_its_source(consultant_client):
    for row in (row for model in RECORD_MODELS for row in model.objects.all()):
        text = consultant_client.get(row.get_absolute_url()).text
        credit = (
            "confirm the edition" if row.page_name == "requirement" else "National Research Council Canada"
        )
        assert f"<h1>{row.code}</h1>" in text
        assert ("Standard error" if getattr(row, "build_up", "") else credit) in text


def test_the_chart_has_the_spectrum_and_its_fitted_contour(consultant_client):
    chart = consultant_client.get(reverse("catalog:assembly", args=["cfs-s152-w32"])).context["chart"]
    spectrum, contour, _ = chart["data"]
    assert spectrum["y"] == list(W32.values())
    assert (
        dict(zip(contour["text"], contour["y"], strict=True)).items()
        >= {"125 Hz": 38, "500 Hz": 54, "4000 Hz": 58}.items()
    )


def test_lists_filter_and_sort(consultant_client):
    heavy_floors = listed(
        consultant_client, basis="measured", structure="heavy", use="floor", least="stc-55", sort="-mass"
    )
    assert heavy_floors == ["CON200", "HCON305", "HCON203(344)", "HCON203(Mean)", "HCON203(273)"]
    assert listed(consultant_client, kind="junctions", edge="wall-wall", sort="Ff")[0] == "CFS-WW-NLB92-03"
    assert listed(consultant_client, kind="linings", base="hollowcore", q="carpet") == ["HCON203-F02"]
    assert listed(consultant_client, kind="requirements", sort="limit")[0] == "ADE-CONVERSION"


def test_a_filter_by_rw_takes_no_stc_for_it(consultant_client):
    # CON200 is published with an STC alone.
    found = listed(consultant_client, structure="heavy", least="rw-55")
    assert "HCON305" in found and "CON200" not in found


def test_a_spectrum_is_written_with_the_same_decimals_throughout():
    values = [41.3, 43.0, -0.5]
    assert [aligned(value, values) for value in values] == ["41.3", "43.0", "−0.5"]
    assert aligned(40.0, [40.0, 100.0]) == "40"


@pytest.mark.parametrize("key", ["kind", "sort", "page", "least", "structure"])
def test_a_mangled_address_gives_the_whole_list(consultant_client, key):
    assert (
        consultant_client.get(reverse("catalog:index"), {key: "-\0x"}).context["page"].paginator.count
        == Assembly.objects.count()
    )


def test_retired_records_are_listed_on_request(consultant_client):
    Lining.objects.filter(code="CFS-F02").update(status="retired")
    assert listed(consultant_client, kind="linings", q="laminate") == []
    assert listed(consultant_client, kind="linings", q="laminate", retired="on") == ["CFS-F02"]


def test_drafts_are_for_curators_only(consultant_client, curator_client, client):
    Lining.objects.filter(code="CFS-F02").update(status="draft")
    url = reverse("catalog:lining", args=["CFS-F02"])
    assert [each.get(url).status_code for each in (curator_client, consultant_client, client)] == [
        200,
        404,
        302,
    ]
    assert consultant_client.get(reverse("catalog:lining", args=["a\0"])).status_code == 404


def test_a_records_text_stays_text(consultant_client):
    words = "<b>1/2</b>?"
    row = Assembly.from_record(
        AssemblyRecord(code=words, description=words, source=words, short_code=words, structure="clt")
    )
    row.save()
    for url in (row.get_absolute_url(), reverse("catalog:index")):
        text = consultant_client.get(url).text
        assert words not in text
        assert "&lt;b&gt;1/2&lt;/b&gt;?" in text


def test_a_junction_page_shows_spectra_and_lower_bounds(consultant_client):
    paths = {"Ff": {"spectrum_db": W32, "lower_bound": True}}
    row = MeasuredJunction.from_record(
        JunctionRecord(
            code="J", source="Lab", kind="wall-ceiling", quantity="dnf", lab_length_m=4, paths=paths
        )
    )
    row.save()
    response = consultant_client.get(row.get_absolute_url())
    assert "≥ 54" in response.text
    assert response.context["chart"]["data"][0]["y"] == list(W32.values())


def test_the_page_lists_the_room_pairs_that_the_viewer_may_open(consultant_client, monkeypatch):
    monkeypatch.setattr(usage, "_providers", [])
    usage.register(lambda row, user: usage.Usage([usage.Use(f"{user} uses {row}", "/pair/")], others=2))
    text = consultant_client.get(reverse("catalog:assembly", args=["CON200"])).text
    assert '<a href="/pair/">ada uses CON200</a>' in text
    assert "2 more room pairs in projects that you cannot open" in text
