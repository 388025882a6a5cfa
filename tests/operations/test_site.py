from unittest import mock

from django.contrib.staticfiles import finders
from django.db import OperationalError, connection

from acoustics.staticfiles import PlotlyFinder


def test_health_check_needs_no_sign_in_and_no_known_host(client, db):
    response = client.get("/healthz", headers={"host": "replica-2.internal"})
    assert (response.status_code, response.content) == (200, b"ok\n")


def test_health_check_fails_without_the_database(client, db):
    with mock.patch.object(connection, "cursor", side_effect=OperationalError):
        assert client.get("/healthz").status_code == 503


def test_only_the_script_is_taken_from_the_plotly_package():
    assert [name for name, _ in PlotlyFinder().list([])] == ["plotly.min.js"]
    assert finders.find("plotly/plotly.min.js")
    assert not finders.find("plotly/widgetbundle.js")


def test_the_browser_runs_plotly_under_the_policy(page):
    page.goto("/accounts/sign-in/")
    page.add_script_tag(url="/static/plotly/plotly.min.js")
    page.evaluate(
        "Plotly.newPlot(document.body.appendChild(document.createElement('div')), [{y: [1, 3, 2]}])"
    )
    assert page.locator(".scatterlayer .point").count() == 3


def test_the_policy_allows_scripts_from_the_site_only(client, db):
    for path in ["/accounts/sign-in/", "/admin/", "/no-such-page"]:
        directives = client.get(path).headers["Content-Security-Policy"].split("; ")
        assert {"default-src 'self'", "script-src 'self'", "frame-ancestors 'none'"} <= set(directives)
