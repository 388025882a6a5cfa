"""An option's new records are stored with it, or not at all."""

import pytest

from acoustics.projects import storage
from acoustics.projects.storage.own_record_saving import add_record
from catalog.records import AssemblyRecord
from tests.building_blocks import stored_project
from tests.projects.improve.catalogs import build_up
from tests.projects.screens.pages.steps import bare_wall, client_of, ratings, url

WALL = build_up("STUDS", "G13_WS89(406)_G13")


@pytest.fixture
def client(user, catalog):
    return client_of(user)


@pytest.fixture
def project(user, catalog):
    """A and B share a construction. C only uses the same record."""
    pairs = [
        bare_wall(name, 45, separating={"assembly": "STUDS"}, construction=shared)
        for name, shared in (("A", "Party wall"), ("B", "Party wall"), ("C", ""))
    ]
    return stored_project(user, *pairs, assemblies=[WALL])


def first_option(client, pair):
    card = client.get(url("improve", pair)).context["cards"][0]
    fields = {
        "stamp": pair.stamp,
        "name": "Better",
        **{key: card[key] for key in ("construction", "records")},
    }
    return card["offer"], fields


def own(project):
    return dict(project.own_records.values_list("code", "values__build_up"))


def test_applying_and_undoing_leave_other_users_of_the_old_record_alone(client, project):
    pair, before = project.pairs.get(name="A"), ratings(project)
    offer, fields = first_option(client, pair)
    (record,) = offer.records
    asked = client.post(url("improve-apply", pair), fields)
    assert (asked.context["counts_after"], len(own(project))) == ({"pass": 2}, 1)
    client.post(url("improve-apply", pair), dict(asked.context["fields"]) | {"confirmed": "yes"})
    assert ratings(project) == {"A": offer.value, "B": offer.value, "C": before["C"]}
    assert own(project) == {"STUDS": WALL["build_up"], record.code: record.build_up}

    pair = project.pairs.get(name="A")
    client.post(
        url("pair-undo", pair), {"stamp": pair.stamp, "step": pair.undo_steps.get().pk, "confirmed": "yes"}
    )
    assert ratings(project) == before
    again, _ = first_option(client, project.pairs.get(name="A"))
    assert (again.evaluation.spec.separating.assembly, again.records) == (record.code, ())


def test_an_alternative_keeps_its_record_and_changes_no_pair(client, project):
    pair, before = project.pairs.get(name="C"), ratings(project)
    offer, fields = first_option(client, pair)
    for _ in range(2):
        client.post(url("improve-keep", pair), fields)
    kept = storage.pair_spec(project.pairs.get(name="C")).alternatives
    assert [each.separating.assembly for each in kept] == [offer.records[0].code] * 2
    assert (ratings(project), len(own(project))) == (before, 2)
    assert "Kept: compare it" in client.get(url("improve", pair)).text


def test_a_code_that_was_taken_meanwhile_changes_nothing(client, project):
    pair, before = project.pairs.get(name="C"), ratings(project)
    offer, fields = first_option(client, pair)
    code = offer.records[0].code
    add_record(project, "assemblies", AssemblyRecord.model_validate(build_up(code, "CON200")))
    assert (
        f"Another record is named {code}" in client.post(url("improve-apply", pair), fields, follow=True).text
    )
    assert (ratings(project), own(project)[code]) == (before, "CON200")


@pytest.mark.parametrize(
    "spoilt", [{"construction": "{}"}, {"records": "[1"}, {"records": "{}"}, {"stamp": "old"}]
)
def test_an_option_that_cannot_be_applied_stores_no_record(client, project, spoilt):
    pair = project.pairs.get(name="C")
    _, fields = first_option(client, pair)
    assert "Nothing was changed" in client.post(url("improve-apply", pair), fields | spoilt, follow=True).text
    assert list(own(project)) == ["STUDS"]
