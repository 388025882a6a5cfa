import re

import pytest
from django.conf import settings
from playwright.sync_api import expect

from acoustics.projects.building.from_model.current import current_model, save_answers
from acoustics.projects.ifc.answers import Judging, RoomAnswer
from acoustics.projects.ifc.limits import MAX_ROOMS
from acoustics.projects.models import ModelUpload
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.forms import form_fields
from tests.projects.drawings.rows_of_rooms import building
from tests.projects.screens.pages.steps import client_of, url
from tests.reports.issuing.steps import words

# In a row: two rooms of flat A, one of flat B, a corridor. Above it the same, but for a shaft.
ROOMS = {
    f"room.{level}A{number}": text
    for level, texts in (
        (1, ("A", "a", "B", "corridor or stair")),
        (2, ("C", "C", "D", "Lift shaft or chute")),
    )
    for number, text in enumerate(texts, 1)
}


def upload(project, **keys):
    text, done = building(**keys).model_dump_json(), ModelUpload.State.DONE
    ModelUpload.objects.create(
        project=project, uploaded_by=project.owner, file_name="a.ifc", building=text, state=done
    )


class Step:
    def __init__(self, user, **keys):
        self.project, self.client = stored_project(user, **keys), client_of(user)
        self.url = url("model-dwellings", self.project)
        upload(self.project)

    def fields(self):
        return form_fields(self.client.get(self.url).text)

    def post(self, **changes):
        return self.client.post(self.url, self.fields() | ROOMS | changes)

    @property
    def answers(self):
        return current_model(self.project).answers


@pytest.fixture
def step(user, catalog):
    return Step(user)


def test_the_table_alone_saves_every_answer(step):
    assert step.post(common="<none>", smallest_area="2,5").url == url("model-types", step.project)
    answers = step.answers
    assert len(answers.rooms) == 8
    assert (answers.rooms["1A1"].dwelling, answers.rooms["1A4"]) == ("A", RoomAnswer(use="common"))
    assert answers.judging == {
        "dwelling": Judging(),
        "common": Judging(judged=False),
        "shaft": Judging(requirement="NBC-2020-STC55"),
        "within": Judging(judged=False),
    }
    assert (answers.standard, answers.impact, answers.smallest_area_m2) == ("astm", False, 2.5)
    assert step.client.post(step.url, step.fields()).status_code == 302
    assert step.answers == answers


@pytest.mark.any_database
def test_pairs_are_counted_without_saving_and_the_largest_model_fits_the_form(step):
    # Two walls and three floors part flats; a wall lies at the corridor, one at the shaft, and two within flats.
    assert words(step.post(recount=1)) == "5 1 1 0 2"
    assert words(step.post(recount=1, smallest_area="13")).startswith("3 and 2 not checked")
    assert not step.answers.rooms
    assert len(step.fields()) - len(ROOMS) + MAX_ROOMS < settings.DATA_UPLOAD_MAX_NUMBER_FIELDS


@pytest.mark.any_database
def test_an_own_limit_keeps_the_deduction_and_impact_limit_of_the_projects_requirement(user, catalog):
    step = Step(user, requirement="DIN-4109-1", units="imperial")
    assert {key: step.fields()[key] for key in ("standard", "impact", "shaft")} == {
        "standard": "iso",
        "impact": "on",
        "shaft": "",
    }
    step.post(common="<own>", common_limit="55 dB")
    own = step.answers.judging["common"].requirement
    assert (own.quantity, own.limit, own.deduction_db, own.impact_limit, own.clause) == ("r_w", 55, 2, 50, "")
    assert (step.fields()["common_limit"], step.answers.smallest_area_m2) == ("55", 1)
    step.project.requirement = "ADE-NEW"
    step.project.save()
    assert step.client.get(step.url).context["form"]["common_limit"].value() is None


@pytest.mark.any_database
def test_what_could_give_no_verdict_is_refused_and_nothing_typed_is_lost(step):
    finnish = dict.fromkeys(("dwelling", "common", "shaft"), "FI-796-2017") | {
        "standard": "iso",
        "impact": "on",
    }
    for changes, message in (
        ({"standard": "iso"}, "Its limit is for ASTC, but the pairs are calculated as R′w."),
        ({"common": "ADE-NEW"}, "but the pairs are calculated as ASTC."),
        (finnish, "L′nT,w + CI,50-2500 needs the detailed method."),
        ({"common": "<own>", "common_limit": "high"}, "Enter a number."),
        ({"smallest_area": "21"}, "Enter from 0 to 20 m²."),
        ({"room.1A1": " "}, "Give a dwelling’s name or a use."),
        ({"room.1A1": "x" * 201}, "Use at most 200 characters."),
        (dict.fromkeys(ROOMS, "Other use"), "There is no pair to judge. No room belongs to a dwelling."),
        (dict.fromkeys(ROOMS, '<b a="1">'), "There is no pair to judge. Every kind of neighbour is set to"),
    ):
        page = step.post(**changes)
        assert (page.status_code, message in words(page)) == (422, True), message
        assert form_fields(page.text).items() >= (ROOMS | changes).items()
    assert not step.answers.rooms


def test_a_conflict_keeps_what_was_typed_and_saves_the_second_time(step):
    fields = step.fields() | ROOMS
    save_answers(step.project, fields["stamp"], rooms={"gone": {"use": "common"}})
    page = step.client.post(step.url, fields)
    assert (page.status_code, "Someone changed the answers" in page.text) == (409, True)
    assert step.client.post(step.url, form_fields(page.text)).status_code == 302
    assert (step.answers.rooms["2A3"].dwelling, step.answers.rooms["gone"].use) == ("D", "common")


@pytest.mark.any_database
def test_rooms_that_a_revised_model_brings_are_marked(step):
    step.post()
    upload(step.project, columns=5)
    text = words(step.client.get(step.url))
    assert "2 rooms are new in this model" in text
    assert re.findall(r"(\w+) New Level|(\w+) New Save", text) == [("1A5", ""), ("", "2A5")]


def test_correcting_the_dwellings_on_the_plan(signed_in_page, step):
    page, between = signed_in_page, signed_in_page.locator("#pairs-dwelling")
    page.goto(step.url)

    def room(name):
        return page.get_by_role("button", name=f"{name}:")

    page.get_by_role("button", name="New dwelling").click()
    page.keyboard.type("West")
    page.keyboard.press("Enter")
    for key in ("Enter", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(room("1A2")).to_have_accessible_name("1A2: West")
    page.get_by_role("button", name="New dwelling").click()
    page.keyboard.type("East")
    room("1A3").click()
    expect(room("1A3")).to_have_accessible_name("1A3: East")
    expect(between).to_have_text("1")
    assert_accessible(page)

    page.get_by_label("Name of the dwelling").fill("west")
    page.keyboard.press("Enter")
    expect(page.get_by_text("East is merged into West.")).to_be_visible()
    expect(between).to_have_text("0")
    page.get_by_role("button", name="Undo").click()
    page.get_by_role("radio", name="Corridor or stair").check()
    room("1A4").click()
    page.get_by_role("button", name="Level 2").click()
    page.get_by_text("Many rooms").click()
    page.get_by_role("button", name="Give the whole storey").click()
    page.get_by_label("Dwelling and corridor or stair: judged by").select_option("<own>")
    page.get_by_label("Dwelling and corridor or stair: own limit").fill("50")
    page.get_by_role("button", name="Save and go on").click()
    page.wait_for_url(f"**{url('model-types', step.project)}")
    expect(page.locator("[aria-current=step]")).to_have_text("Types")
    rooms = step.answers.rooms
    assert [rooms[f"1A{number}"].dwelling for number in range(1, 5)] == ["West", "West", "East", ""]
    assert {rooms[key].use for key in ("1A4", "2A1", "2A4")} == {"common"}
    assert step.answers.judging["common"].requirement.limit == 50

    page.goto(step.url)
    page.get_by_text("Many rooms").click()
    page.get_by_role("button", name="Make every room its own").click()
    expect(between).to_have_text("2")
