import pytest

from acoustics.projects.models import Membership
from tests.building_blocks import stored_project
from tests.conftest import PASSWORD

PARTY = {"code": "PARTY", "kind": "wall", "build_up": "PLA10_CS240[2000]_PLA10"}
SLAB = {"code": "SLAB", "kind": "floor", "build_up": "CON200"}


def flats(name):
    return {
        "name": name,
        "standard": "iso",
        "method": "simplified",
        "orientation": "horizontal",
        "sides_m": [5, 2.5],
        "depths_m": [4, 4],
        "separating": {"assembly": "PARTY"},
        "junctions": [{"type": "rigid-cross", "assembly": code} for code in ("SLAB", "PARTY") * 2],
    }


@pytest.fixture
def project(user, catalog):
    requirement = {"quantity": "r_w", "limit": 53}
    return stored_project(user, flats("A"), flats("B"), assemblies=[PARTY, SLAB], requirement=requirement)


@pytest.fixture
def pair(project):
    return project.pairs.get(name="A")


@pytest.fixture
def colleague(project, django_user_model):
    person = django_user_model.objects.create_user("bo", "bo@example.com", PASSWORD)
    Membership.objects.create(project=project, user=person, role="editor")
    return person


@pytest.fixture
def client(client, user):
    client.force_login(user)
    return client
