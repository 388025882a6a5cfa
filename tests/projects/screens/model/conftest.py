"""An empty project under DIN 4109, with its owner signed in."""

import pytest

from acoustics.projects.schema import ProjectSpec, validated
from acoustics.projects.storage import saving


@pytest.fixture
def project(user, catalog, client):
    client.force_login(user)
    spec = {"format": 1, "name": "Block", "requirement": "DIN-4109-1", "room_pairs": []}
    return saving.create_project(user, validated(ProjectSpec, spec))
