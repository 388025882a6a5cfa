import re
from datetime import datetime, timedelta
from io import StringIO

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse

from acoustics.accounts.people import remove, reset_path
from tests.accounts.steps import NEW_PASSWORD, is_signed_in, reset_works, sign_in
from tests.conftest import PASSWORD


def link_in(text):
    return re.search(r"http\S+", text)[0]


def lock_out(name, **where):
    statuses = [sign_in(name, "wrong", **where).status_code for _ in range(5)]
    assert statuses == [200, 200, 200, 200, 429]


@pytest.mark.parametrize("name", ["ada", "Ada", " ada ", "ADA@example.com"])
def test_signing_in_and_out(user, name):
    client = sign_in(name).client
    assert is_signed_in(client)
    assert client.post(reverse("accounts:sign-out")).url == reverse("accounts:sign-in")
    assert not is_signed_in(client)


@pytest.mark.parametrize("name", ["", "nobody", "a\0da", "x" * 5000], ids=["none", "unknown", "NUL", "long"])
def test_a_bad_name_gets_the_form_again(user, name):
    assert sign_in(name).context["form"].errors


def test_sign_in_never_leads_to_another_site(client, user):
    fields = {"username": "ada", "password": PASSWORD, "next": "https://elsewhere.example/"}
    assert client.post(reverse("accounts:sign-in"), fields).url == "/"


@pytest.mark.parametrize("route", ["accounts:sign-in", "admin:login"])
def test_a_lock_out_holds_one_name_at_one_address(administrator, user, route):
    lock_out("grace", route=route)
    for either in ["accounts:sign-in", "admin:login"]:
        refused = sign_in("grace", route=either)
        assert refused.status_code == 429
        assert "Too many wrong passwords" in refused.text
        assert not is_signed_in(refused.client)
    assert is_signed_in(sign_in("ada").client)
    assert is_signed_in(sign_in("grace", address="127.0.0.2").client)


def test_other_spellings_count_towards_the_same_lock_out(user):
    for name in ["ada", "Ada", "ADA", "ada@example.com", "Ada@example.com"]:
        sign_in(name, "wrong")
    assert sign_in("aDa").status_code == 429


def test_a_lock_out_ends_after_fifteen_minutes_whatever_is_tried_meanwhile(user):
    lock_out("ada")
    for minutes, status in [(14, 429), (2, 302)]:
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))
        assert sign_in("ada").status_code == status


def test_a_reset_link_works_once_and_lifts_a_lock_out(as_administrator, user):
    lock_out("ada")
    link = as_administrator.get(reverse("accounts:reset-link", args=[user.pk])).context["link"]
    assert reset_works(link)
    assert not reset_works(link)
    assert is_signed_in(sign_in("ada", NEW_PASSWORD).client)


def test_a_reset_link_lasts_a_day(user, monkeypatch):
    link = reset_path(user)
    for hours, works in [(25, False), (23, True)]:
        later = datetime.now() + timedelta(hours=hours)
        monkeypatch.setattr(default_token_generator, "_now", lambda later=later: later)
        assert reset_works(link) == works


def test_changing_the_password_signs_other_devices_out(user):
    here, there = sign_in("ada").client, sign_in("ada").client
    fields = {"old_password": "wrong", "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    assert list(here.post(reverse("accounts:password"), fields).context["form"].errors) == ["old_password"]
    here.post(reverse("accounts:password"), {**fields, "old_password": PASSWORD})
    assert (is_signed_in(here), is_signed_in(there)) == (True, False)


def ask_for_reset(email):
    return Client().post(reverse("accounts:forgotten-password"), {"email": email})


def test_reset_by_email_sends_one_message_and_does_not_tell_who_has_an_account(user, with_mail, mailoutbox):
    for email in ["ADA@example.com", "ada@example.com", "nobody@example.com"]:
        assert "Check your email" in ask_for_reset(email).text
    (message,) = mailoutbox
    assert message.to == ["ada@example.com"]
    assert reset_works(link_in(message.body))


def test_a_removed_user_gets_no_email(user, with_mail, mailoutbox):
    remove(user)
    ask_for_reset("ada@example.com")
    assert not mailoutbox


def test_without_mail_the_page_says_whom_to_ask(user, mailoutbox):
    assert "Ask an administrator" in ask_for_reset("ada@example.com").text
    assert not mailoutbox


def test_the_command_lets_a_locked_out_sole_administrator_back_in(administrator):
    lock_out("grace")
    call_command("reset_password", stdout=(printed := StringIO()))
    assert reset_works(link_in(printed.getvalue()))
    assert is_signed_in(sign_in("grace", NEW_PASSWORD).client)


def test_the_command_does_not_guess(db):
    with pytest.raises(CommandError, match="no administrator yet"):
        call_command("reset_password")
    for name in ["ann", "bob"]:
        User.objects.create_superuser(name)
    for arguments in [[], ["nobody"]]:
        with pytest.raises(CommandError, match="Administrators: ann, bob"):
            call_command("reset_password", *arguments)


def test_an_expired_sign_in_is_401_for_htmx_and_a_redirect_otherwise(db):
    client, url = Client(enforce_csrf_checks=True), reverse("accounts:profile")
    for send in [client.get, client.post]:
        assert send(url, headers={"HX-Request": "true"}).status_code == 401
    assert client.get(url).url == f"/accounts/sign-in/?next={url}"
    assert client.post(url, headers={"Accept": "text/html"}).status_code == 403


def test_a_password_is_never_written_back_into_a_page(client, db):
    answer = client.post(reverse("accounts:password"), {"old_password": "x"}, headers={"Accept": "text/html"})
    assert answer.status_code == 302
