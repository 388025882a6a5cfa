"""What the Improve page says beside each number."""

import json

import pytest

from acoustics.projects.schema import PairSpec, validated
from tests.building_blocks import stored_project
from tests.projects.screens.pages.steps import H1, H5, client_of, url
from tests.reports.documents.papers import starter

pytestmark = pytest.mark.any_database

# RR-337 Table 3.3.1.3 tested this floor junction under another wall, CFS-S152-W32.
OTHER_WALL = {"separating": {"assembly": "CFS-S152-W33"}}
MISMATCH = "CFS-WF-LBc-13 was tested with CFS-S152-W32"


@pytest.fixture
def client(user, catalog):
    return client_of(user)


def test_a_warning_stands_beside_the_rating_and_each_option_that_keeps_it(client, user):
    pair = stored_project(user, H1 | OTHER_WALL).pairs.get()
    now, *options = client.get(url("improve", pair), {"target": 49}).text.split("<article")
    assert MISMATCH in now
    assert {("CFS-F02" in option, f"As now: {MISMATCH}" in option) for option in options} == {
        (True, True),
        (False, False),
    }


def test_applying_names_the_warnings_before_and_counts_them_after(client, user):
    shared = (H1 | {"name": name, "construction": "Wall"} for name in "AB")
    pair = stored_project(user, *shared).pairs.first()
    built = validated(PairSpec, H5 | OTHER_WALL).only_construction().as_data()
    fields = {"stamp": pair.stamp, "construction": json.dumps(built)}
    assert MISMATCH in client.post(url("improve-apply", pair), fields).text
    done = client.post(url("improve-apply", pair), fields | {"confirmed": "yes"}, follow=True)
    assert "It carries 2 warnings." in done.text
    assert "2 warnings</span>" in client.get(url("constructions", pair.project)).text


@pytest.mark.parametrize(("margin", "offered"), [(0, False), (2, True)])
def test_a_design_margin_does_not_hide_the_least_fix_that_passes(client, user, margin, offered):
    pair = stored_project(user, H1, design_margin_db=margin).pairs.get()
    assert ('href="?target=47"' in client.get(url("improve", pair)).text) == offered


@pytest.mark.parametrize(
    ("typed", "goal"),
    [("50 dB", 50), ("50db", 50), ("dB", None), ("5o", None), ("50.5", None), ("nan", None)],
)
def test_a_target_may_be_typed_with_its_unit(client, user, typed, goal):
    page = client.get(url("improve", stored_project(user, H1).pairs.get()), {"target": typed}).context
    assert (page["found"].target.goal if "found" in page else None) == goal


def test_what_was_skipped_is_prominent_only_when_nothing_reaches(client, user):
    address = url("improve", stored_project(user, H1).pairs.get())
    reached, missed = (client.get(address, {"target": goal}).text for goal in (47, 70))
    assert "records for lack of data</summary>" in reached
    assert "may still be a way" not in reached
    assert "records for lack of data, so there may still be a way." in missed
    assert "out of reach" not in missed
    assert all("CFS-S152-W44" in page for page in (reached, missed))


def test_an_imperial_project_is_offered_inches(client, user):
    project = stored_project(user, starter("wood-horizontal"), units="imperial")
    offers = client.get(url("improve", project.pairs.get()), {"target": 59}).text.split(
        'class="offer-changes"'
    )[1:]
    told = " ".join(offer.partition("</ul>")[0] for offer in offers)
    assert "5/8 in" in told and " mm" not in told
