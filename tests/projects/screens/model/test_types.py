import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import current_model, save_answers
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.ifc.building import Building
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.ifc.type_records import built_record
from acoustics.projects.storage import own_record_saving
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.forms import form_fields
from tests.reports.issuing.steps import words

PARTY, FACADE, STUDS = "Party wall", "<b>Facade</b>", "Partition"
TYPES = {
    PARTY: [("Concrete", 200)],
    FACADE: [("Unobtainium", 300)],
    STUDS: [("Plasterboard", 16), ("Metal stud", 92), ("Plasterboard", 16)],
}


def upload(project, types=TYPES, **of_each):
    """Two flats of one room each. The first type parts them, and the others flank."""
    stacks = [[{"element": name, "type": name}] for name in types]
    room = {"storey": "s", "volume_m3": 30, "floor_area_m2": 12}
    contact = {
        "rooms": "ab",
        "orientation": "horizontal",
        "area_m2": 10,
        "sides_m": (4, 2.5),
        "depths_m": (3, 3),
    }
    edges = [{"shape": "t", "flanks": (stack, stack)} for stack in stacks[1:]]
    building = Building(
        storeys=[{"id": "s", "name": "Ground", "elevation_m": 0}],
        rooms=[room | {"id": key, "name": key} for key in "ab"],
        types=[
            {"id": name, "name": name, "kind": "wall", "thickness_mm": sum(mm for _, mm in layers)}
            | {"layers": [{"material": material, "thickness_mm": mm} for material, mm in layers]}
            | of_each
            for name, layers in types.items()
        ],
        contacts=[contact | {"rooms": ("a", "b"), "storey": "s", "separating": stacks[0], "edges": edges}],
    )
    project.model_uploads.create(
        uploaded_by=project.owner, file_name="a.ifc", building=building.model_dump_json()
    )


def answer(project, **changes):
    return save_answers(project, current_model(project).stamp, **changes)


def answers(project):
    return current_model(project).answers.types


@pytest.fixture
def project(user, catalog):
    project = stored_project(user)
    upload(project)
    answer(project, rooms={key: {"use": "dwelling", "dwelling": key} for key in "ab"})
    return project


class Form:
    def __init__(self, client, project):
        self.client, self.url = client, reverse("projects:model-types", args=[project.pk])
        self.take(client.get(self.url))

    def take(self, response):
        self.text, self.fields = response.text, form_fields(response.text)

    def key(self, name):
        return re.search(rf'<h2 id="(\w+)-name">[^<]*{name.strip("<b/>")}', self.text)[1]

    def set(self, name, **texts):
        self.fields |= {f"{self.key(name)}.{field}": text for field, text in texts.items()}
        return self

    def error(self, name, field):
        return re.search(rf'id="{self.key(name)}-{field}-error">([^<]*)', self.text)[1]

    def send(self):
        response = self.client.post(self.url, self.fields)
        if response.status_code != 302:
            self.take(response)
        return response.status_code


@pytest.fixture
def form(client, user, project):
    client.force_login(user)
    return lambda: Form(client, project)


def test_what_is_valid_is_saved_while_another_type_waits(form, project):
    asked = form()
    assert "&lt;b&gt;Facade" in asked.text and "“Unobtainium”, 300 mm" in asked.text
    assert answers(project) == {}
    assert asked.set(STUDS, steel="0.46").send() == 422
    assert asked.error(FACADE, "role") == "Choose what it counts as."
    assert answers(project) == {
        PARTY: TypeAnswer(role="assembly", code="PARTY-WALL", build_up="CON200"),
        STUDS: TypeAnswer(role="assembly", code="PARTITION", build_up="GR16_SS92_GR16", steel_mm=0.46),
    }
    assert asked.set(FACADE, role="specified").send() == 302
    assert answers(project)[FACADE] == TypeAnswer(role="specified")


@pytest.mark.any_database
def test_each_mistake_is_named_at_its_field_and_stays_as_typed(form, project):
    asked = form().set(PARTY, role="ignored").set(STUDS, steel="25")
    assert asked.set(FACADE, role="assembly", layers="CON200_XYZ3").send() == 422
    assert "all that parts the rooms of 1 pair" in asked.error(PARTY, "role")
    assert "not its gauge" in asked.error(STUDS, "steel")
    assert asked.error(FACADE, "layers").startswith("Layer 2: “XYZ”")
    assert asked.fields[f"{asked.key(FACADE)}.layers"] == "CON200_XYZ3"
    asked.set(PARTY, role="assembly", source="record", record="NO-SUCH").set(STUDS, layers="G16_" * 999)
    assert asked.set(FACADE, role="lining", layers="RES30_SCR50").send() == 422
    assert "There is no assembly “NO-SUCH”" in asked.error(PARTY, "record")
    assert "goes on a floor" in asked.error(FACADE, "layers")
    assert "at most 20 layers" in asked.error(STUDS, "layers")
    assert answers(project) == {}


@pytest.mark.any_database
def test_after_an_import_the_record_holds_the_layers_until_they_are_changed(form, project):
    project.units = "imperial"
    project.save()
    of_type = current_model(project).building.type_by_id[STUDS]
    layered = TypeAnswer(role="assembly", code="MINE", build_up="2G16_SS92_G16", steel_mm=0.455)
    own_record_saving.add_record(project, "assemblies", built_record(of_type, layered))
    before = {
        PARTY: TypeAnswer(role="assembly", code="PARTY", build_up="CON220"),
        FACADE: TypeAnswer(role="ignored"),
        STUDS: TypeAnswer(role="assembly", code="MINE"),
        "not asked for": TypeAnswer(role="specified"),
    }
    stamp, asked = answer(project, types=before).stamp, form()
    assert asked.fields[f"{asked.key(STUDS)}.layers"] == "2G16_SS92_G16"
    assert asked.send() == 302
    assert current_model(project).stamp == stamp

    assert form().set(STUDS, layers="2g16_ws89_g16").set(PARTY, layers="CON240").send() == 302
    assert answers(project) == before | {
        PARTY: TypeAnswer(role="assembly", code="PARTY", build_up="CON240"),
        STUDS: TypeAnswer(role="assembly", code="MINE", build_up="2G16_WS89_G16"),
    }


@pytest.mark.any_database
def test_new_layers_never_overwrite_a_record_that_was_only_chosen(form, project):
    of_type = current_model(project).building.type_by_id[PARTY]
    made = TypeAnswer(role="assembly", code="PARTY-WALL", build_up="CON200")
    own_record_saving.add_record(project, "assemblies", built_record(of_type, made))
    answer(project, types=dict.fromkeys((PARTY, FACADE), TypeAnswer(role="assembly", code="PARTY-WALL")))
    assert form().set(PARTY, source="layers", layers="CON300").send() == 302
    assert [answers(project)[name].code for name in (PARTY, FACADE)] == ["PARTY-WALL-2", "PARTY-WALL"]


@pytest.mark.any_database
def test_a_revision_meanwhile_keeps_the_typing_and_marks_the_new_type(form, project):
    form().set(FACADE, role="ignored").send()
    asked = form().set(PARTY, layers="CON250")
    assert "New in this model" not in asked.text
    upload(project, TYPES | {"Brick": [("Brick", 100)]})
    assert asked.send() == 409
    assert answers(project)[PARTY].build_up == "CON200"
    assert asked.text.count("New in this model") == 1
    assert "This is 250 mm thick, but the model has 200 mm." in asked.text
    assert asked.send() == 302
    assert [answers(project)[name].build_up for name in (PARTY, "Brick")] == ["CON250", "BRK100[1400]"]


@pytest.mark.any_database
def test_the_dwellings_come_first(client, user, project):
    client.force_login(user)
    answer(project, rooms={})
    response = client.get(reverse("projects:model-types", args=[project.pk]))
    assert response.url == reverse("projects:model-dwellings", args=[project.pk])


def test_types_are_answered_without_knowing_the_notation(signed_in_page, project):
    page = signed_in_page
    page.goto(reverse("projects:model-types", args=[project.pk]))
    party, facade, studs = (page.get_by_role("group", name=name) for name in TYPES)
    expect(page.locator("#types-count")).to_have_text("1 to answer · 2 proposed")
    assert_accessible(page)
    studs.get_by_label("Steel thickness").fill("0.5")

    page.get_by_role("button", name="Go to the next").click()
    expect(facade.get_by_label("Counts as")).to_be_focused()
    facade.get_by_label("Counts as").select_option("A wall")
    facade.get_by_role("button", name="Edit layers").click()
    editor = page.locator("#maker")
    editor.locator(".layers [name=thickness]").first.fill("13")
    expect(editor.locator("#builder-short-code")).to_have_value("G13_SS92(406)_GFB92_G16")
    editor.get_by_role("button", name="Use these layers").click()
    expect(facade.get_by_label("Short code")).to_have_value("G13_SS92(406)_GFB92_G16")
    expect(facade).to_contain_text("This is 121 mm thick, but the model has 300 mm.")

    party.get_by_label("Short code").fill("CON2")
    expect(party.get_by_label("Short code")).to_have_attribute("aria-invalid", "true")
    party.get_by_role("radio", name="Record").check()
    party.get_by_role("combobox", name="Record").click()
    page.locator("#picker-query").fill("block measured")
    option = page.locator('[data-query="block measured"]').get_by_role("option").first
    code = option.get_attribute("data-value")
    option.click()
    expect(party).to_contain_text("Measured")
    assert_accessible(page)

    with page.expect_response(lambda response: response.request.method == "POST"):
        page.get_by_role("button", name="Confirm and continue").click()
    saved = answers(project)
    assert saved[PARTY] == TypeAnswer(role="assembly", code=code)
    assert (saved[FACADE].build_up, saved[FACADE].steel_mm) == ("G13_SS92(406)_GFB92_G16", 0.46)
    assert saved[STUDS].steel_mm == 0.5
    assert not project.own_records.exists()


def still_open(project):
    current = current_model(project)
    return Elements(current.building, current.answers, storage.context_of(project).library).unanswered


def test_a_type_that_keeps_its_name_and_thickness_but_not_its_layers_is_asked_again(form, project):
    assert form().set(FACADE, role="assembly", layers="CON300").send() == 302
    assert still_open(project) == []
    upload(project, TYPES | {PARTY: [("Aerated concrete", 200)], FACADE: [("Concrete", 300)]})
    assert still_open(project) == [PARTY, FACADE]
    asked = form()
    assert "They were: 200 mm Concrete." in words(asked) and "Your answer for those was CON200." in asked.text
    assert "Your answer is still the one for those" in asked.text
    assert asked.send() == 302 and still_open(project) == []
    assert answers(project)[PARTY] == TypeAnswer(role="assembly", code="PARTY-WALL", build_up="AAC200[400]")
    assert answers(project)[FACADE].build_up == "CON300"


def test_a_type_of_another_thickness_names_the_former_answer(form, project):
    form().set(PARTY, layers="PLA10_CON180_PLA10").send()
    upload(project, {"thinner": [("Concrete", 150)]}, name=PARTY)
    assert "Where it was 200 mm thick, your answer was PLA10_CON180_PLA10." in words(form())
