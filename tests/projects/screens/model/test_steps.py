"""What the pages of a model's import ask and say."""

import json

import pytest
from django.urls import reverse

from acoustics.projects.building.from_model.current import current_model
from acoustics.projects.building.from_model.planning import plan_import
from acoustics.projects.storage.wording import signed
from tests.forms import form_fields
from tests.projects.ifc.drawn import building, edge, floor, wall
from tests.projects.screens.model.imports import answer, imported, spec_of, upload


def test_the_plans_say_when_they_lag_behind_the_answers_or_the_model(project, client):
    def page():
        return client.get(reverse("projects:plans", args=[project.pk])).text

    upload(project, wall())
    assert "Go on with" in page()
    for change in (lambda: answer(project, method="detailed"), lambda: upload(project, wall("CD"))):
        imported(project)
        assert "out of date" not in page()
        change()
        assert "out of date" in page()


@pytest.mark.any_database
def test_the_plans_list_shows_what_the_code_adds_and_deducts(project, client):
    upload(project, floor())
    answer(project, impact=True)
    imported(project)
    row, page = project.pairs.get(), client.get(reverse("projects:plans", args=[project.pk])).text
    # DIN 4109: R′w − 2 ≥ 54 for a floor, and L′n,w + 3 ≤ 50.
    airborne, impact = row.judged_value - 2 - 54, 50 - 3 - row.impact["judged_value"]
    assert f"Limit ≥ 54, margin {signed(round(airborne, 1))} dB after deducting 2 dB" in page
    assert f"Limit ≤ 50, margin {signed(impact)} dB after adding 3 dB" in page


@pytest.mark.any_database
def test_an_imperial_project_has_square_feet_in_why_a_wall_is_not_checked(project):
    project.units = "imperial"
    project.save()
    plan = imported(project, wall(), wall("CD", sides_m=(0.3, 2.5)))
    assert plan.unchecked[0].unchecked == "The rooms share less than 11 ft²."
    assert plan.plans[0].marks[1].unchecked == plan.unchecked[0].unchecked


@pytest.mark.any_database
def test_the_types_step_says_where_a_lining_will_not_count(project, client):
    upload(project, wall(J1=edge("cross", "screed joists")))
    answer(project, standard="astm")
    said = "It will not count on “Joists”, as no method covers it there. Add its layers"
    page = client.get(reverse("projects:model-types", args=[project.pk])).text
    assert page.count("It will not count") == page.count(said) == 1
    fields = form_fields(page)
    key = next(name for name, text in fields.items() if text == "FF-SCREED55-S20").partition(".")[0]
    live = {name: text for name, text in fields.items() if name.startswith(key)} | {"_field": key}
    assert said in client.get(reverse("projects:model-type-result", args=[project.pk]), live).text


@pytest.mark.any_database
def test_a_pair_that_cannot_be_calculated_stops_the_import_until_it_is_left_out(project, client):
    current = upload(project, wall("AB"), wall("CD", "furring"))
    url = reverse("projects:model-preview", args=[project.pk])
    assert "Cannot be calculated" in client.get(url).text
    assert client.post(url, {"fingerprint": plan_import(current).fingerprint}).status_code == 409
    client.post(url, {"stamp": current.stamp, "leave_out": "C D horizontal"})
    response = client.post(url, {"fingerprint": plan_import(current_model(project)).fingerprint}, follow=True)
    assert "Room pairs: 1 new." in response.text


@pytest.mark.any_database
def test_the_details_step_keeps_what_is_right_and_names_what_is_missing(project, client):
    current = upload(project, wall())
    url = reverse("projects:model-junctions", args=[project.pk])
    fields = form_fields(client.get(url).text)
    first, second, *_ = (name for name in fields if name.startswith("detail-") and "." not in name)
    flexible = json.dumps({"type": "flexible", "isolated": "separating"})
    fields |= {first: flexible, f"{first}.load": "80,5", second: json.dumps({"type": "specified"})}
    response = client.post(url, fields)
    assert response.status_code == 422 and response.text.count('aria-invalid="true"') == 1
    assert {"type": "specified"} in current_model(project).answers.details.values()
    assert client.post(url, fields | {"stamp": current.stamp}).status_code == 409
    response = client.post(url, form_fields(response.text) | {f"{first}.stiffness": "100"})
    assert response.url == reverse("projects:model-preview", args=[project.pk])
    imported(project)
    assert [one.load_kn_m2 for one in spec_of(project, "A and B").junctions if one.type == "flexible"] == [
        80.5
    ]


@pytest.mark.any_database
def test_the_preview_leads_to_the_step_that_has_a_new_question(project, client):
    imported(project, wall())
    text = building(wall(J4=edge("t", "studs"))).model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="revised.ifc", building=text)
    response = client.get(reverse("projects:model-preview", args=[project.pk]), follow=True)
    assert response.redirect_chain[-1][0].endswith("/junctions/") and response.text.count(">New<") == 1


@pytest.mark.any_database
def test_a_room_that_a_revision_renames_keeps_its_answer_but_is_asked_about(project, client):
    imported(project, wall())
    text = building(wall(), B="Stair").model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="revised.ifc", building=text)
    preview = reverse("projects:model-preview", args=[project.pk])
    response = client.get(preview, follow=True)
    assert "<bdi>Stair</bdi> was <bdi>B</bdi>. Your answer: <bdi>B</bdi>." in response.text
    client.post(response.redirect_chain[-1][0], form_fields(response.text))
    assert client.get(preview).status_code == 200


@pytest.mark.any_database
@pytest.mark.parametrize("route", ["projects:project", "reports:project"])
def test_verdicts_are_not_shown_as_current_while_a_revision_waits(project, client, route):
    imported(project, wall())
    url = reverse(route, args=[project.pk])
    assert "may be out of date" not in client.get(url).text
    upload(project, wall(separating="inner"))
    assert "may be out of date" in client.get(url).text
