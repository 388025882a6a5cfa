from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

from acoustics.accounts.invitations import first_administrator_path, invite, path_of
from acoustics.accounts.models import Invitation
from acoustics.accounts.roles import Role
from tests.accounts.steps import at_once, is_signed_in, join


def test_the_first_link_makes_one_administrator(db):
    link = first_administrator_path()
    assert not User.objects.exists()
    assert is_signed_in(join(link).client)
    assert User.objects.get().is_superuser
    assert first_administrator_path() is None
    assert join(link, "second").status_code == 404


def test_the_first_link_dies_when_an_administrator_is_made_another_way(db):
    link = first_administrator_path()
    User.objects.create_superuser("root")
    assert join(link).status_code == 404


def test_replicas_agree_on_the_first_link_and_one_visitor_wins_it(transactional_db):
    (link,) = set(at_once(lambda _: first_administrator_path(), range(4)))
    answers = at_once(lambda name: join(link, name).status_code, ["a", "b", "c", "d"])
    assert sorted(answers) == [302, 404, 404, 404]
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    ("role", "staff", "superuser", "groups"),
    [
        ("consultant", False, False, []),
        ("curator", True, False, ["Curators"]),
        ("administrator", True, True, []),
    ],
)
def test_an_invitation_gives_its_role_once(as_administrator, role, staff, superuser, groups):
    page = as_administrator.post(reverse("accounts:invite"), {"name": "Noor", "role": role}, follow=True)
    join(page.context["link"], is_superuser="on", role="administrator")
    noor = User.objects.get(username="noor")
    assert (noor.is_staff, noor.is_superuser) == (staff, superuser)
    assert [group.name for group in noor.groups.all()] == groups
    assert join(page.context["link"], "again").status_code == 404


@pytest.fixture
def invitation(administrator):
    return invite(administrator, "Noor Haddad", Role.CONSULTANT)


def test_an_invitation_lasts_seven_days(invitation, monkeypatch, client):
    made = timezone.now()
    for age, status in [(timedelta(days=6, hours=23), 200), (timedelta(days=7), 404)]:
        monkeypatch.setattr(timezone, "now", lambda age=age: made + age)
        assert client.get(path_of(invitation)).status_code == status


def test_a_withdrawn_link_is_dead(invitation, as_administrator):
    as_administrator.post(reverse("accounts:withdraw", args=[invitation.pk]))
    assert "no longer works" in join(path_of(invitation)).text


def test_a_damaged_link_is_dead(invitation):
    for link in [path_of(invitation)[:-4], f"/accounts/join/{invitation.pk.hex}", "/accounts/join/%00.é"]:
        assert join(f"{link}/").status_code == 404


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("username", "GRACE"),
        ("username", "grace@example.com"),
        ("username", "no\0or"),
        ("email", "Grace@Example.com"),
        ("last_name", "x" * 151),
        ("password2", "something else"),
    ],
)
def test_a_refused_form_keeps_the_link_and_the_typing(invitation, field, value):
    page = join(path_of(invitation), first_name="Noorie", **{field: value})
    assert list(page.context["form"].errors) == [field]
    assert 'value="Noorie"' in page.text
    assert join(path_of(invitation)).status_code == 302


def test_a_weak_password_is_refused(invitation):
    assert "too short" in join(path_of(invitation), password1="wall", password2="wall").text


def test_an_address_in_use_is_not_invited(as_administrator, user):
    fields = {"name": "Ada", "email": "ADA@example.com", "role": "curator"}
    assert (
        "The account “ada” has this address" in as_administrator.post(reverse("accounts:invite"), fields).text
    )
    assert not Invitation.objects.exists()


NOOR = {"name": "Noor", "email": "noor@example.com", "role": "curator"}


def test_the_link_is_emailed_with_the_public_address(as_administrator, with_mail, mailoutbox, settings):
    settings.PUBLIC_URL = "https://flankwise.example.com"
    as_administrator.post(reverse("accounts:invite"), NOOR)
    (message,) = mailoutbox
    assert message.to == ["noor@example.com"]
    assert f"https://flankwise.example.com{path_of(Invitation.objects.get())}" in message.body


def test_a_failed_email_still_gives_the_link(as_administrator, with_mail, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    monkeypatch.setattr("acoustics.accounts.mail.send_mail", refuse)
    page = as_administrator.post(reverse("accounts:invite"), NOOR, follow=True)
    assert "could not be sent" in page.text
    assert join(page.context["link"]).status_code == 302
