"""The sample project that is read from our own model."""

import pytest
from django.urls import reverse

from acoustics.projects.building.from_model.current import current_model
from acoustics.projects.ifc.process import caller
from acoustics.projects.models import Project


@pytest.mark.any_database
def test_the_sample_block_is_written_read_answered_and_imported(client, user, catalog):
    client.force_login(user)
    response = client.post(reverse("projects:sample"), {"sample": "model"})
    project = Project.objects.get()
    assert response.url == reverse("projects:plans", args=[project.pk]) and current_model(project).is_imported
    assert project.plans.count() == 3 and not project.pairs.filter(verdict="unknown").exists()
    marks = {
        mark["key"]
        for plan in project.plans.all()
        for mark in plan.values["marks"]
        if "unchecked" not in mark
    }
    assert marks and marks == {row.values["in_model"] for row in project.pairs.all()}


@pytest.mark.any_database
def test_without_the_libraries_it_says_how_to_get_them(client, user, catalog, monkeypatch):
    monkeypatch.setattr(caller, "has_libraries", lambda: False)
    client.force_login(user)
    response = client.post(reverse("projects:sample"), {"sample": "model"}, follow=True)
    assert "pip install" in response.text and not Project.objects.exists()
