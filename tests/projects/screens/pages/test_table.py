import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from acoustics.projects.building.worst_cases import worst_among
from acoustics.projects.models import RoomPair
from acoustics.projects.screens.searching import natural
from catalog.models import MeasuredJunction
from tests.building_blocks import stored_project
from tests.projects.screens.pages.steps import H1, H5, bare_wall, correct, url


@pytest.fixture
def project(user, catalog):
    return stored_project(
        user,
        bare_wall("Unit 10", 58, level="10", construction="Heavy", source_room="Séjour"),
        bare_wall("Unit 2", 45, level="2"),
        bare_wall("Unit 3", 47, level="-1"),
        bare_wall("Shaft", 58, construction="Heavy", requirement="NBC-2020-STC55"),
        bare_wall("Abroad", 49, level="2", requirement="ADE-NEW"),
        design_margin_db=2,
    )


def listed(client, project, **query):
    return [line.name for line in client.get(url("project", project), query).context["page"]]


def worst_names(project):
    return set(project.pairs.filter(pk__in=worst_among(project.pairs.all())).values_list("name", flat=True))


def test_numbers_in_names_sort_by_their_value():
    names = ["-2", "−1", "2", "2a", "10", "L2", "l10", "Unit 1-2", "Unit 1-10"]
    assert sorted([*names[4:], *names[3::-1]], key=natural) == names


def test_sorting(client, project):
    assert listed(client, project, sort="level") == ["Unit 3", "Unit 2", "Abroad", "Unit 10", "Shaft"]
    assert listed(client, project, sort="-name")[:3] == ["Unit 10", "Unit 3", "Unit 2"]
    assert listed(client, project, sort="verdict") == ["Unit 2", "Abroad", "Unit 3", "Shaft", "Unit 10"]
    assert listed(client, project, sort="margin") == ["Abroad", "Unit 2", "Unit 3", "Shaft", "Unit 10"]
    assert listed(client, project, sort="construction")[-2:] == ["Shaft", "Unit 10"]


def test_filters_and_search(client, project):
    heavy = project.constructions.get(name="Heavy").pk
    assert listed(client, project, verdict="marginal") == ["Unit 3"]
    assert listed(client, project, level="2", verdict="fail") == ["Unit 2"]
    assert listed(client, project, level=" ") == ["Shaft"]
    assert listed(client, project, construction=heavy) == ["Unit 10", "Shaft"]
    assert listed(client, project, construction=heavy, worst=1) == ["Shaft"]
    assert listed(client, project, q="SEJOUR w33") == ["Unit 10"]


def test_a_nonsensical_query_is_harmless(client, project):
    assert len(listed(client, project, sort="--x", verdict="maybe", page="-1e9")) == 5
    assert listed(client, project, q="\0", level="\0", construction="9" * 50) == []


def test_the_table_shows_caveats_and_why_there_is_no_verdict(client, project):
    project.pairs.filter(name="Unit 2").update(caveats="It rests on <estimated> data.")
    text = client.get(url("project", project)).text
    assert "It rests on &lt;estimated&gt; data." in text
    assert "Change the standard or the requirement." in text


def test_the_worst_case_is_told_by_the_margin_before_rounding(user, catalog):
    # A lower wall has less area for the same floor junction, so that junction weighs more.
    heights = {"High": 2.8, "Low": 2.2, "Usual": 2.5}
    pairs = [
        H1 | {"name": name, "construction": "W", "sides_m": [5, height]} for name, height in heights.items()
    ]
    project = stored_project(user, *pairs, H5)
    assert set(project.pairs.filter(construction__name="W").values_list("rating", flat=True)) == {46}
    assert worst_names(project) == {"Low", H5["name"]}


def test_the_worst_cases_hide_no_pair_that_lacks_a_verdict_or_has_a_worse_one(user, catalog):
    project = stored_project(
        user,
        bare_wall("Closest", 58, construction="W", requirement="NBC-2020-STC55"),
        bare_wall("Within its margin", 58, construction="W", design_margin_db=15),
        bare_wall("Unjudged", 58, construction="W", requirement="ADE-NEW"),
        bare_wall("Broken", 58, construction="W"),
    )
    project.pairs.filter(name="Broken").update(verdict="unknown", problem="No data.", margin_db=None)
    assert worst_names(project) == {"Within its margin", "Unjudged", "Broken"}


def test_queries_do_not_grow_with_the_pairs_and_the_chart_counts_every_page(client, user, project):
    large = stored_project(user, *(bare_wall(f"P{n}", 45 if n < 5 else 58) for n in range(205)))
    counts = {}
    for name in ("project", "constructions", "results-xlsx"):
        for each in (project, large):
            with CaptureQueriesContext(connection) as queries:
                client.get(url(name, each))
            counts.setdefault(name, set()).add(len(queries))
    assert [len(found) for found in counts.values()] == [1, 1, 1]
    response = client.get(url("project", large), {"page": 2})
    assert len(response.context["page"]) == 5
    bars = {trace["name"]: (trace["x"], trace["y"]) for trace in response.context["chart"]["data"]}
    assert bars == {"Fail": ([-2], [5]), "Pass": ([11], [200])}


def test_results_go_to_a_workbook_as_the_table_shows_them(client, user):
    project = stored_project(user, bare_wall("=1+1", 45), bare_wall("Good", 58))
    content = client.get(url("results-xlsx", project), {"verdict": "fail"}).content
    book = load_workbook(io.BytesIO(content))
    headings, row = book["Results"].rows
    cells = {heading.value: cell for heading, cell in zip(headings, row, strict=False)}
    assert (cells["Room pair"].value, cells["Room pair"].data_type) == ("=1+1", "s")
    assert [cells[key].value for key in ("Rating", "Limit (dB)", "Margin (dB)", "Verdict")] == [
        45,
        47,
        -2,
        "Fail",
    ]
    assert dict(book["Project"].values)["Room pairs"] == "1 of 2"


def test_deleting_a_selection_reaches_no_other_project(client, user, project):
    other = stored_project(user, H1).pairs.get()
    chosen = [*project.pairs.filter(level="2").values_list("pk", flat=True), other.pk, "x", "9" * 30]
    response = client.post(url("delete-pairs", project), {"pairs": chosen}, follow=True)
    assert "Deleted 2 room pairs." in response.text
    assert set(RoomPair.objects.values_list("name", flat=True)) == {"Unit 10", "Unit 3", "Shaft", other.name}


def test_every_page_shows_why_a_pair_can_no_longer_be_calculated(client, user):
    project = stored_project(user, H1 | {"construction": "W"})
    correct(MeasuredJunction, "CFS-WF-LBc-13", user, kind="wall-wall")
    pair = project.pairs.get()
    pages = {"project": project, "changes": project, "constructions": project}
    for name, row in (pages | {"construction": pair.construction, "pair-construction": pair}).items():
        assert "another kind of edge" in client.get(url(name, row)).text, name
    sheet = load_workbook(io.BytesIO(client.get(url("results-xlsx", project)).content))["Results"]
    assert "Cannot be calculated" in list(sheet.values)[1]


@pytest.mark.any_database
def test_the_chart_keeps_both_rooms_of_a_long_name(client, user, catalog):
    names = ["101 Living room and 102 Living room", "Living room north above Living room south"]
    project = stored_project(user, *(H5 | {"name": name} for name in names))
    client.force_login(user)
    assert client.get(project.get_absolute_url()).context["chart"]["layout"]["xaxis"]["ticktext"] == [
        "101 and 102",
        "Living room north<br>above Living room south",
    ]
