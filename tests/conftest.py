"""Fixtures for every area: a user, the shipped catalog, Chromium, and whole installations."""

import os
import secrets

import psycopg
import pytest
from django.test import Client

from scripts.lib.packages import find_chromium
from scripts.lib.postgresql import temporary_server
from tests.installation import PASSWORD, Installation

REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => {
    console.error(`Policy violation: ${event.violatedDirective} blocked ${event.blockedURI}`);
});
"""


@pytest.fixture(autouse=True)
def _own_media_root(settings, tmp_path_factory):
    settings.MEDIA_ROOT = tmp_path_factory.mktemp("files")


@pytest.fixture
def user(db, django_user_model):
    return django_user_model.objects.create_user("ada", "ada@example.com", PASSWORD)


@pytest.fixture
def catalog(db):
    from catalog.shipped import load_shipped_catalog

    load_shipped_catalog()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = find_chromium()
    if path is None:
        pytest.fail("Chromium was not found. Install it, or set FLANKWISE_TEST_CHROMIUM to its path.", False)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, live_server, transactional_db, settings):
    """Opens a page with cookies of its own, signed in as the user given. Addresses may be relative.

    The test fails if a script on any such page throws, or breaks the Content-Security-Policy.
    """
    contexts, faults = [], []

    def note_violation(message):
        if message.text.startswith("Policy violation:"):
            faults.append(message.text)

    def open_as(person=None):
        context = browser.new_context(base_url=live_server.url, viewport={"width": 1440, "height": 900})
        contexts.append(context)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", note_violation)
        context.on("weberror", lambda event: faults.append(f"Uncaught: {event.error}"))
        if person is not None:
            _sign_in(context, person, live_server.url, settings.SESSION_COOKIE_NAME)
        return context.new_page()

    yield open_as
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


def _sign_in(context, person, url, cookie):
    client = Client()
    client.force_login(person)
    context.add_cookies([{"name": cookie, "value": client.cookies[cookie].value, "url": url}])


@pytest.fixture
def page(open_page):
    return open_page()


@pytest.fixture
def signed_in_page(page, user, live_server, settings):
    _sign_in(page.context, user, live_server.url, settings.SESSION_COOKIE_NAME)
    return page


@pytest.fixture(scope="session")
def postgresql_url():
    """The server that scripts/test started, or else one for this run."""
    if url := os.environ.get("FLANKWISE_TEST_POSTGRESQL_URL"):
        yield url
    else:
        with temporary_server() as url:
            yield url


@pytest.fixture
def new_installation(request, tmp_path_factory):
    """Makes an empty installation, on "sqlite" or "postgresql"; by default on the kind the suite is using."""

    def make(database=None):
        installation = Installation(tmp_path_factory.mktemp("installation"))
        if (database or os.environ.get("FLANKWISE_TEST_DATABASE")) == "postgresql":
            server, name = request.getfixturevalue("postgresql_url"), f"flankwise_{secrets.token_hex(6)}"
            _execute(server, f"CREATE DATABASE {name}")
            request.addfinalizer(lambda: _execute(server, f"DROP DATABASE {name} WITH (FORCE)"))
            installation.variables["FLANKWISE_DATABASE_URL"] = f"{server.rpartition('/')[0]}/{name}"
        request.addfinalizer(installation.close)
        return installation

    return make


def _execute(server, statement):
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(statement)


@pytest.fixture
def installation(new_installation):
    return new_installation()
