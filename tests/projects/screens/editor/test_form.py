"""The editor's form, as the server sees it."""

import pytest
from django.urls import reverse
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from acoustics.projects.models import Draft, Project
from acoustics.projects.samples import SAMPLES, iso_lightweight
from acoustics.projects.screens.editor.form.fields import LISTS, item_fields
from acoustics.projects.storage import saving
from catalog.models import Assembly
from tests.building_blocks import example, stored_project
from tests.projects.screens.editor.driving import Form, stored

SLAB = {
    "type": "framed-on-heavy",
    "assembly": "CON200",
    "source_area_m2": 17.123456,
    "losses": {"constant": 1},
}


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_sending_an_untouched_form_changes_nothing(user, catalog, units):
    projects = [saving.create_project(user, sample.spec()) for sample in SAMPLES.values()]
    lightweight = iso_lightweight.project()
    projects.append(stored_project(user, *lightweight.pop("room_pairs"), **lightweight))
    Project.objects.update(units=units)
    for project in projects:
        for pair in project.pairs.exclude(name__regex=r"4\.\d-[HV][2-4]"):
            before, form = stored(pair), Form(user, pair)
            assert form.send() == 200, form.errors
            assert stored(pair) == before
            assert form.fields["_stamp"] == pair.stamp


def test_an_own_impact_limit_survives_an_edit_and_can_be_changed(user, catalog):
    target = {"limit": 50, "impact_quantity": "iic", "impact_limit": 50, "soft_coverings_count": False}
    pair = stored_project(
        user, example("RR-333 4.2-V1") | {"requirement": target, "impact": True}
    ).pairs.get()
    before, form = stored(pair), Form(user, pair)
    assert form.send() == 200
    assert stored(pair) == before
    assert form.send({"requirement.soft_coverings_count": "yes"}) == 200
    assert stored(pair).requirement.soft_coverings_count


def test_field_tests_are_not_shown_and_survive_an_edit(user, catalog):
    bands = (125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000)
    source, receiving, background, decay = (dict.fromkeys(bands, value) for value in (95, 45, 20, 0.5))
    test = {"sound": "airborne", "background_db": background, "reverberation_s": decay}
    test["positions"] = [{"source_db": [source], "receiving_db": [receiving]}]
    pair = stored_project(user, example("RR-337 4.2-H1") | {"field_tests": [test]}).pairs.get()
    before, form = stored(pair), Form(user, pair)
    assert not [name for name in form.fields if name.startswith("field_tests")]
    assert form.send({"level": "3"}) == 200
    assert stored(pair) == before.model_copy(update={"level": "3"})


def test_every_key_of_every_type_has_a_field():
    for list_key, kinds in LISTS.items():
        for name, kind in kinds.items():
            stored_keys = {node.key for node in item_fields(list_key, name).children if node.stored}
            assert stored_keys == set(kind.model_fields)


def test_what_other_screens_keep_survives_an_edit(user, catalog):
    data = example("RR-337 4.2-H1")
    alternative = {key: data[key] for key in ("standard", "method", "orientation", "separating", "junctions")}
    kept = {"construction": "Party wall", "locked": ["J1"], "alternatives": [alternative | {"name": "B"}]}
    pair = stored_project(user, data | kept).pairs.get()
    before = stored(pair)
    assert Form(user, pair).send({"level": "3"}) == 200
    assert stored(pair) == before.model_copy(update={"level": "3"})


@pytest.mark.parametrize(
    ("name", "text", "title", "message"),
    [
        ("sides_m.0", "0", "Width of the wall", "Must be from 0.1 to 100 m."),
        ("sides_m.0", "-3", "Width of the wall", "Must be from 0.1 to 100 m."),
        ("sides_m.1", "2500", "Height of the wall", "Must be from 0.1 to 100 m."),
        ("depths_m.0", "nan", "Depth of the source room", "Enter the length as a number"),
        ("depths_m.1", "", "Depth of the receiving room", "Enter a number."),
        ("volumes_m3.0", "50", "Volume of the receiving room", "Enter a number."),
        ("design_margin_db", "inf", "Design margin", "Enter a finite number."),
        ("separating.assembly", "CON20", "Separating wall, Assembly", "Did you mean “CON200”?"),
        ("junctions.0.data", "CFS-WC-LBc-13", "J1, Measured junction", "another kind of edge"),
        ("junctions.0.type", "glued", "J1, Type", "not a known type"),
        (
            "junctions.1.lab_flanking_ts_s",
            "1 2 3",
            "J2, Ts of a heavy flanking element in the test",
            "no bands",
        ),
        (
            "junctions.1.losses.ts_s",
            "125: 1; 160: 99; 200: 1",
            "J2, Losses in place, Structural",
            "160 Hz: Must",
        ),
        ("level", "3\x00", "Level", "control characters"),
        ("name", " ", "Name", "This is needed."),
        ("requirement", "NOPE", "Requirement", "There is no requirement"),
    ],
)
def test_bad_input_is_marked_and_kept_with_the_other_typing(user, pair, name, text, title, message):
    before, form = stored(pair), Form(user, pair)
    assert form.send({name: text, "notes": "Check on site"}) == 422
    form.reload()
    ((found_title, found_message),) = form.errors.items()
    assert found_title.startswith(title)
    assert message in found_message
    assert form.text.count('aria-invalid="true"') == 1
    assert (form.fields[name], form.fields["notes"]) == (text, "Check on site")
    assert reverse("reports:worksheet", args=[pair.pk]) + '"' not in form.text
    assert stored(pair) == before


@settings(max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_no_text_in_any_field_is_a_server_error(user, pair, data):
    Draft.objects.all().delete()
    form = Form(user, pair)
    names = st.sampled_from(sorted(name for name in form.fields if not name.startswith("csrf")))
    odd = [
        "",
        "[]",
        "{}",
        "NaN",
        "1e999",
        "9" * 5000,
        '{"a": []}',
        "true",
        "(own target)",
        *LISTS["junctions"],
    ]
    changes = data.draw(st.dictionaries(names, st.sampled_from(odd) | st.text(max_size=8), max_size=6))
    assert form.post(form.fields | changes).status_code in (200, 400, 409, 422)
    form.reload()
    assert form.response.status_code == 200


def test_a_draft_is_private_and_can_be_discarded(user, pair, colleague):
    form = Form(user, pair)
    form.send({"sides_m.0": "wide"})
    assert Form(colleague, pair).fields["sides_m.0"] == "5"
    assert "could not be saved" in form.client.get(reverse("reports:worksheet-page", args=[pair.pk])).text
    form.client.post(reverse("projects:pair-discard", args=[pair.pk]))
    form.reload()
    assert (form.fields["sides_m.0"], form.errors) == ("5", {})


def test_mending_the_error_saves_all_that_was_typed(user, pair):
    form = Form(user, pair)
    form.send({"sides_m.0": "wide", "level": "2"})
    assert form.send({"sides_m.0": "3800 mm"}) == 200
    assert (stored(pair).sides_m[0], stored(pair).level) == (3.8, "2")
    assert form.fields["sides_m.0"] == "3800 mm"
    assert not Draft.objects.exists()


def test_missing_bands_are_named_at_the_spectrum(user, catalog):
    form = Form(user, stored_project(user, example("RR-333 4.2-H1")).pairs.get())
    form.send({"_action": "add airborne indirect"})
    form.send({"airborne.0.data.spectrum_db": "125: 60; 160: 61; 200: 62"})
    assert "has no value at 250" in form.errors["A1, Dn,s"]


def test_a_lower_bound_in_a_paste_must_be_declared(user, pair):
    form = Form(user, pair)
    form.send({"_action": "add airborne indirect"})
    form.send({"airborne.0.data.stc": "60", "airborne.0.data.spectrum_db": "125\t160\t200\n60\t≥61\t62"})
    assert "Tick “A lower bound”" in form.errors["A1, Dn,s, Spectrum"]
    assert form.send({"airborne.0.data.lower_bound": "on"}) == 200
    assert stored(pair).airborne[0].data.spectrum_db == {125: 60, 160: 61, 200: 62}


def test_a_paste_whose_heading_names_another_quantity_is_refused(user, pair):
    form = Form(user, pair)
    form.send({"_action": "add airborne indirect"})
    form.send(
        {"airborne.0.data.stc": "60", "airborne.0.data.spectrum_db": "Hz\tLn\n125\t60\n160\t61\n200\t62"}
    )
    assert "Ln is an impact level" in form.errors["A1, Dn,s, Spectrum"]
    assert form.send({"airborne.0.data.spectrum_db": "Hz\tDn,s\n125\t60\n160\t61\n200\t62"}) == 200


def test_a_problem_without_a_field_is_still_shown(user, catalog):
    shared = example("RR-333 4.1-H1") | {"construction": "Slab"}
    project = stored_project(user, shared, shared | {"name": "Small", "sides_m": [1, 1]})
    form = Form(user, project.pairs.first())
    assert "is shared with 1 other room pair" in form.text
    form.send({"_action": "add airborne opening"})
    assert form.send({"airborne.0.area_m2": "2", "airborne.0.data.stc": "30"}) == 422
    assert "“Small” could then not be calculated" in form.text


def test_a_pair_that_the_catalog_has_made_impossible_can_be_mended(user, pair):
    Assembly.objects.filter(code="CFS-S152-W32").update(status="draft")
    form = Form(user, pair)
    assert "can no longer be calculated" in form.text
    assert list(form.errors) == ["Separating wall, Assembly"]
    assert form.send({"separating.assembly": "CFS-S152-W33"}) == 200


def test_imperial_sizes_are_exact_until_they_are_touched(user, pair):
    Project.objects.update(units="imperial")
    form = Form(user, pair)
    assert form.fields["sides_m.0"] == "16'-4 7/8\""
    assert form.send({"depths_m.0": "12'-6\"", "depths_m.1": "10"}) == 200
    assert (stored(pair).sides_m, stored(pair).depths_m) == ((5, 2.5), (3.81, 3.048))
    form.send({"depths_m.1": "400"})
    assert form.errors == {
        "Depth of the receiving room": "Must be from 0'-3 7/8\" to 328'-1\". A bare number is read as feet."
    }


def test_an_open_form_keeps_its_units_when_the_project_switches(user, pair):
    form = Form(user, pair)
    Project.objects.update(units="imperial")
    form.send({"depths_m.0": "6"})
    assert (stored(pair).sides_m, stored(pair).depths_m) == ((5, 2.5), (6, 4))


def test_junctions_keep_their_edges_when_one_is_removed_and_added_again(user, pair):
    before, form = stored(pair), Form(user, pair)
    assert form.send({"_action": "remove junctions 1"}) == 200
    assert [junction.edge for junction in stored(pair).junctions] == [1, 3, 4]
    assert form.send({"_action": "add junctions 2"}) == 422
    assert form.send({"junctions.1.data": "CFS-WW-LB152-01"}) == 200
    assert stored(pair) == before


def test_changing_a_type_and_back_loses_nothing(user, catalog):
    pair = stored_project(
        user, example("RR-333 5.4.1") | {"junctions": [SLAB] * 4, "method": "simplified"}
    ).pairs.get()
    before, form = stored(pair), Form(user, pair)
    form.send({"junctions.0.type": "measured"})
    assert form.fields["junctions.0.assembly"] == ""
    assert form.send({"junctions.0.type": "none"}) == 200
    assert form.send({"junctions.0.type": "framed-on-heavy"}) == 200
    assert stored(pair) == before


def test_turning_the_rooms_keeps_their_shape_and_marks_what_no_longer_fits(user, pair):
    form = Form(user, pair)
    assert form.send({"orientation": "vertical"}) == 422
    sizes = [form.fields[name] for name in ("sides_m.0", "sides_m.1", "depths_m.0", "depths_m.1")]
    assert sizes == ["5", "4", "2.5", "2.5"]
    assert list(form.errors) == [
        "Separating floor, Assembly",
        *(f"J{n}, Measured junction" for n in (1, 2, 3, 4)),
    ]
    assert form.send({"orientation": "horizontal"}) == 200
    assert (stored(pair).sides_m, stored(pair).depths_m) == ((5, 2.5), (4, 4))


def test_only_the_sections_that_changed_are_rendered_again(user, pair):
    form = Form(user, pair)
    markup = form.post(form.all_fields | {"junctions.0.source_lining": "CFS-F02"}).text
    assert 'name="junctions.0.type"' in markup
    assert 'name="junctions.1.type"' not in markup


def test_users_text_stays_text(user, pair):
    form = Form(user, pair)
    form.send({"_action": "add airborne indirect"})
    assert form.send({"name": "<b>A</b>", "airborne.0.name": "<i>", "airborne.0.data.stc": "60"}) == 200
    assert "<b>A" not in form.response.text
    assert "<i>" not in form.response.text
