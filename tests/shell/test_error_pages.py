import pytest
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from tests.accessibility import assert_accessible


@pytest.mark.parametrize(
    ("address", "status", "advice"),
    [
        ("fail/400", 400, "send less at a time"),
        ("fail/403", 403, "Viewers cannot edit."),
        ("nowhere", 404, "ask its owner to share"),
        ("fail/500", 500, "find the cause in its log"),
    ],
)
def test_an_error_page_is_styled_and_says_what_to_do(bench, address, status, advice):
    page = bench(address)
    expect(page.locator(".panel")).to_contain_text(f"Error {status}")
    expect(page.locator(".panel")).to_contain_text(advice)
    expect(page.locator(".panel")).to_have_css("background-color", "rgb(255, 255, 255)")
    assert "a secret" not in page.content()
    assert_accessible(page)


def test_a_form_without_its_cookie_explains_itself(db):
    answer = Client(enforce_csrf_checks=True).post(reverse("accounts:sign-in"))
    assert answer.status_code == 403
    assert "That form was out of date" in answer.text
    assert "needs cookies" in answer.text


def test_an_unknown_host_name_points_to_the_setting(client):
    answer = client.get("/", headers={"Host": "unknown.example"})
    assert answer.status_code == 400
    assert "FLANKWISE_URL" in answer.text


def test_the_accessibility_check_can_fail(page):
    page.set_content("<html lang=en><title>Bare</title><button></button>")
    with pytest.raises(AssertionError, match="button-name"):
        assert_accessible(page)
