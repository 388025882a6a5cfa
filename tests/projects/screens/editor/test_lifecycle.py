import pytest
from django.urls import reverse

from acoustics.projects.models import Membership
from acoustics.projects.storage.starters import STARTERS
from tests.building_blocks import stored_project
from tests.projects.screens.editor.driving import Form, stored


@pytest.fixture(autouse=True)
def _signed_in(client, user):
    client.force_login(user)


@pytest.mark.any_database
@pytest.mark.parametrize("starter", STARTERS)
def test_every_template_opens_with_a_result(client, pair, starter):
    url = reverse("projects:pair-new", args=[pair.project_id])
    response = client.post(url, {"name": "New", "starter": starter}, follow=True)
    assert response.context["pair"].name == "New"
    assert not response.context["out_of_date"]


@pytest.mark.parametrize(
    ("requirement", "starter", "offered_first", "judged_by"),
    [
        ("IBC-2021-FIELD", "wood-vertical", "tower-horizontal", "NNIC"),
        ("ADE-NEW", "calcium-silicate-vertical", "cavity-horizontal", "DnT,w + Ctr"),
        ("NBC-2020-ASTC47", "calcium-silicate-vertical", "tower-horizontal", "R′w"),
        ("DIN-4109-1", "office-horizontal", "calcium-silicate-horizontal", "DnT,w"),
    ],
)
@pytest.mark.any_database
def test_a_starter_brings_its_requirement_only_where_the_projects_will_not_do(
    client, user, catalog, requirement, starter, offered_first, judged_by
):
    project = stored_project(user, requirement=requirement)
    assert f'value="{offered_first}" checked' in client.get(project.get_absolute_url()).text
    url = reverse("projects:pair-new", args=[project.pk])
    response = client.post(url, {"name": "New", "starter": starter}, follow=True)
    assert response.context["result"]["headline"] == judged_by


def test_a_name_that_is_taken_is_refused_at_its_field(client, user, pair):
    url = reverse("projects:pair-new", args=[pair.project_id])
    response = client.post(url, {"name": pair.name, "starter": "steel-vertical"})
    assert "already has a room pair" in response.context["form"].errors["name"][0]
    assert 'value="steel-vertical" checked' in response.text


def test_a_duplicate_is_independent_and_cannot_take_the_name(client, user, pair):
    copy = client.post(reverse("projects:pair-duplicate", args=[pair.pk]), follow=True).context["pair"]
    form = Form(user, copy)
    assert form.send({"separating.assembly": "CFS-S152-W33"}) == 200
    assert stored(pair).separating.assembly == "CFS-S152-W32"
    assert form.send({"name": pair.name}) == 422
    assert list(form.errors) == ["Name"]


def test_deleting_asks_first(client, pair):
    url = reverse("projects:pair-delete", args=[pair.pk])
    assert f"Delete “{pair.name}”?" in client.get(url).text
    assert pair.project.pairs.exists()
    client.post(url)
    assert not pair.project.pairs.exists()


def test_a_viewer_sees_the_result_and_changes_nothing(pair, colleague):
    Membership.objects.update(role="viewer")
    form = Form(colleague, pair)
    assert 'id="result-value">46<' in form.text
    assert 'class="editor-inputs" disabled' in form.text
    assert "Duplicate" not in form.text
    assert form.post(form.fields | {"level": "2"}).status_code == 403
