"""Walks every route, so that a new one cannot skip the check of who is asking."""

import re

import pytest
from django.apps import apps
from django.contrib import admin
from django.test import Client
from django.urls import get_resolver, reverse
from django.utils import timezone
from pypdf import PdfWriter

from acoustics.projects.models import Alternative, Membership, Project
from acoustics.projects.schema import CONSTRUCTION_KEYS
from reports.issuing import making
from tests.building_blocks import example, stored_project
from tests.model_block import with_model
from tests.reports.issuing.steps import ask_for_draft, issue, work

SECRET = "Zanzibar"
# Open to everyone, signed in or not.
PUBLIC = {
    "accounts:sign-in",
    "accounts:join",
    "accounts:forgotten-password",
    "accounts:reset",
    "accounts:sign-out",
}
# Routes of the projects and reports apps that name no project. Each shows only what the user may see.
WITHOUT_A_PROJECT = {
    "projects:list",
    "projects:new",
    "projects:sample",
    "projects:import",
    "projects:orphans",
}
# What a viewer may send. None of it changes the project.
VIEWERS_MAY_POST = {"projects:leave", "reports:project", "reports:draft"}
OWNERS_ONLY = {"projects:delete", "projects:changes-seen", "projects:member", "projects:team"}


def routes(patterns=None, namespace="", prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(pattern.pattern)
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, pattern.namespace or namespace, path)
        elif namespace != "admin":
            yield f"{namespace}:{pattern.name}", re.findall(r"<(\w+):(\w+)>", path)


ROUTES = dict(routes())
OF_A_PROJECT = [
    name
    for name in ROUTES
    if not name.startswith(("accounts:", "catalog:")) and name not in WITHOUT_A_PROJECT
]


def write_attachment_only(report, out, progress):
    """Pages are slow to make, and of no concern here."""
    writer = PdfWriter()
    if report.attachment:
        writer.add_attachment(*report.attachment)
    writer.write(out)


@pytest.fixture
def ids(user, catalog, monkeypatch):
    """One of everything that a route can name. A route with a new kind of parameter fails until it is added."""
    monkeypatch.setattr(making, "write_report", write_attachment_only)
    pair = example("RR-337 4.2-H5") | {"name": SECRET, "construction": SECRET}
    pair["alternatives"] = [{"name": SECRET} | {key: pair[key] for key in CONSTRUCTION_KEYS if key in pair}]
    project = stored_project(
        user, pair, name=SECRET, assemblies=[{"code": SECRET, "structure": "heavy", "stc": 50}]
    )
    job = ask_for_draft(project, user)
    work()
    return {
        "project_id": project.pk,
        "pair_id": project.pairs.get().pk,
        "construction_id": project.constructions.get().pk,
        "record_id": project.own_records.get().pk,
        "alternative_id": Alternative.objects.get().pk,
        "job_id": job.pk,
        "upload_id": with_model(project, user).pk,
        "issue_id": issue(project, user).pk,
    }


@pytest.fixture
def visitor(django_user_model, ids):
    def sign_in(role=None, **flags):
        person = django_user_model.objects.create_user(role or "outsider", **flags)
        if role:
            Membership.objects.create(project_id=ids["project_id"], user=person, role=role)
        client = Client()
        client.force_login(person)
        return client

    return sign_in


def address(name, ids):
    return reverse(name, kwargs={parameter: ids[parameter] for _, parameter in ROUTES[name]})


def answers(client, ids, method, names=OF_A_PROJECT, **options):
    return {name: getattr(client, method)(address(name, ids), **options).status_code for name in names}


def everything_stored():
    models = [*apps.get_app_config("projects").get_models(), *apps.get_app_config("reports").get_models()]
    return {model.__name__: list(model.objects.order_by("pk").values()) for model in models}


def test_every_route_of_a_project_names_what_it_is_about():
    assert len(OF_A_PROJECT) > 60
    assert [name for name in OF_A_PROJECT if not ROUTES[name]] == []
    assert [name for name in WITHOUT_A_PROJECT if ROUTES[name]] == []


@pytest.mark.parametrize(
    "flags", [{}, {"is_staff": True, "is_superuser": True}], ids=["consultant", "administrator"]
)
def test_outsiders_get_404_everywhere(visitor, ids, flags):
    client, before = visitor(**flags), everything_stored()
    for method in ("get", "post", "put", "delete"):
        assert answers(client, ids, method) == dict.fromkeys(OF_A_PROJECT, 404)
    assert answers(client, ids, "get", headers={"HX-Request": "true"}) == dict.fromkeys(OF_A_PROJECT, 404)
    assert everything_stored() == before
    for name in WITHOUT_A_PROJECT:
        assert SECRET not in client.get(reverse(name)).text


def test_the_admin_offers_no_way_round():
    registered = {model._meta.label for model in admin.site._registry}
    assert {label for label in registered if label.startswith(("projects.", "reports."))} == {"reports.Firm"}


def test_strangers_are_sent_to_sign_in(client, ids):
    examples = {
        "int": 1,
        "uuid": "0" * 8 + "-0000" * 3 + "-" + "0" * 12,
        "str": "x",
        "slug": "x",
        "path": "x",
    }
    for name, parameters in ROUTES.items():
        if name not in PUBLIC:
            response = client.get(
                reverse(name, kwargs={key: ids.get(key, examples[kind]) for kind, key in parameters})
            )
            assert (name, response.status_code, response.url.split("?")[0]) == (
                name,
                302,
                reverse("accounts:sign-in"),
            )


@pytest.mark.any_database
def test_a_viewer_can_look_but_changes_nothing(visitor, ids):
    client, before = visitor("viewer"), everything_stored()
    looked = answers(client, ids, "get")
    assert {name for name, status in looked.items() if status == 404} == set()
    assert {looked[name] for name in ("projects:project", "projects:pair", "reports:issued-pdf")} == {200}
    posted = answers(client, ids, "post", [name for name in OF_A_PROJECT if name not in VIEWERS_MAY_POST])
    assert {name: status for name, status in posted.items() if status >= 500} == {}
    assert everything_stored() == before
    assert {posted[name] for name in ("projects:pair-save", "projects:schedule", "reports:issue")} == {403}


def test_an_editor_cannot_do_what_is_the_owners(visitor, ids):
    assert answers(visitor("editor"), ids, "post", OWNERS_ONLY) == dict.fromkeys(OWNERS_ONLY, 403)


@pytest.mark.any_database
def test_the_owner_reaches_every_route_and_a_get_changes_nothing(client, user, ids):
    client.force_login(user)
    before = everything_stored()
    refused = {name for name, status in answers(client, ids, "get").items() if status in (403, 404)}
    assert refused <= {"projects:restore"}
    assert everything_stored() == before


def test_a_deleted_project_is_gone_for_all_but_its_restoring(client, user, ids):
    Project.objects.update(deleted_at=timezone.now())
    client.force_login(user)
    assert {name for name, status in answers(client, ids, "get").items() if status != 404} <= {
        "projects:restore"
    }
