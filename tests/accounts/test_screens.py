"""The account pages in Chromium."""

from django.contrib.auth.models import User
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.accounts.invitations import first_administrator_path
from tests.accessibility import assert_accessible
from tests.accounts.steps import NEW_PASSWORD


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def create_account(page, link, username):
    page.goto(link)
    assert_accessible(page)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(NEW_PASSWORD)
    page.get_by_label("Password again").fill(NEW_PASSWORD)
    press(page, "Create account")
    expect(page.get_by_role("navigation", name="Main")).to_be_visible()


def test_from_the_first_link_to_a_colleague_invited_removed_and_restored(open_page):
    page, colleague = open_page(), open_page()
    page.goto(reverse("accounts:sign-in"))
    expect(page.get_by_text("There is no administrator yet")).to_be_visible()
    create_account(page, first_administrator_path(), "grace")

    page.get_by_role("link", name="People").click()
    page.get_by_role("link", name="Invite someone").click()
    page.get_by_label("Name", exact=True).fill("Noor <b>Haddad</b>")
    page.get_by_label("Curator").check()
    assert_accessible(page)
    press(page, "Make the link")
    link = page.get_by_label("One-time link").input_value()
    assert_accessible(page)
    page.get_by_role("link", name="Done").click()
    assert_accessible(page)

    create_account(colleague, link, "noor")
    colleague.get_by_role("link", name="Admin", exact=True).click()
    assert_accessible(colleague)
    colleague.get_by_role("link", name="Back to Flankwise").click()
    expect(colleague.get_by_role("navigation", name="Main")).to_be_visible()

    page.reload()
    page.get_by_label("Manage Noor <b>Haddad</b>").click()
    press(page, "Remove")
    press(page.get_by_role("dialog"), "Remove")
    expect(page.get_by_role("status")).to_contain_text("Noor <b>Haddad</b> is removed")
    assert_accessible(page)
    colleague.goto(reverse("accounts:profile"))
    expect(colleague.get_by_role("heading")).to_have_text("Sign in")

    press(page, "Restore")
    colleague.goto(page.get_by_label("One-time link").input_value())
    assert_accessible(colleague)
    for field in colleague.get_by_label("New password").all():
        field.fill("another quiet wall")
    press(colleague, "Set password and sign in")
    expect(colleague.get_by_text("Your new password is set")).to_be_visible()
    assert User.objects.get(username="noor").check_password("another quiet wall")


def test_wrong_passwords_lead_to_the_lock_out_page(page, user, with_mail):
    page.goto(reverse("accounts:sign-in"))
    page.get_by_label("Username").fill("ada")
    for attempt in range(5):
        page.get_by_label("Password").fill("wrong")
        press(page, "Sign in")
        if attempt == 0:
            expect(page.get_by_role("alert")).to_contain_text("do not match")
            assert_accessible(page)
    expect(page.get_by_role("heading")).to_have_text("Too many wrong passwords")
    assert_accessible(page)
    page.get_by_role("link", name="Set a new password").click()
    assert_accessible(page)


def test_own_account_pages_are_accessible(signed_in_page):
    for route in ["accounts:profile", "accounts:password"]:
        assert signed_in_page.goto(reverse(route)).ok
        assert_accessible(signed_in_page)
