import uuid

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from acoustics.accounts import people
from acoustics.accounts.invitations import invite, path_of
from acoustics.accounts.roles import Role, administrators, grant, role_of
from acoustics.accounts.urls import urlpatterns
from tests.accounts.steps import at_once, is_signed_in, join, reset_works, sign_in
from tests.conftest import PASSWORD

PEOPLE_ROUTES = [route for route in urlpatterns if str(route.pattern).startswith("people/")]


def act(client, action, person, **fields):
    return client.post(reverse(f"accounts:{action}", args=[person.pk]), fields, follow=True)


@pytest.mark.parametrize("route", PEOPLE_ROUTES, ids=lambda route: route.name)
def test_only_administrators_manage_people(client, user, route):
    known = {"user_id": user.pk, "invitation_id": uuid.uuid4()}
    url = reverse(f"accounts:{route.name}", kwargs={name: known[name] for name in route.pattern.converters})
    assert client.get(url).url.startswith(reverse("accounts:sign-in"))
    grant(user, Role.CURATOR)
    client.force_login(user)
    assert client.get(url).status_code == client.post(url).status_code == 403


def test_roles_change_both_ways(as_administrator, user):
    for role in ["curator", "administrator", "curator", "consultant"]:
        act(as_administrator, "role", user, role=role)
        user.refresh_from_db()
        assert role_of(user) == role
        assert user.groups.filter(name="Curators").exists() == (role == "curator")


def test_removal_ends_access_and_keeps_the_row(as_administrator, client, user):
    client.force_login(user)
    link = people.reset_path(user)
    act(as_administrator, "remove", user)
    assert not User.objects.get(username="ada").is_active
    assert not is_signed_in(client)
    assert not is_signed_in(sign_in("ada").client)
    assert not reset_works(link)


def test_a_restored_user_gets_in_only_by_the_new_link(as_administrator, client, user):
    client.force_login(user)
    old_link = people.reset_path(user)
    act(as_administrator, "remove", user)
    page = act(as_administrator, "restore", user)
    assert not is_signed_in(client)
    assert not reset_works(old_link)
    assert reset_works(page.context["link"])


@pytest.mark.parametrize("action", ["remove", "role"])
def test_the_last_administrator_stays(as_administrator, administrator, action):
    User.objects.create_superuser("gone", is_active=False)
    assert "is the only administrator" in act(as_administrator, action, administrator, role="curator").text
    assert list(administrators()) == [administrator]


def test_two_administrators_cannot_remove_each_other_at_once(transactional_db):
    def try_removing(person):
        try:
            people.remove(person)
        except people.LastAdministratorError:
            return "refused"
        return "removed"

    both = [User.objects.create_superuser(name) for name in "ab"]
    assert sorted(at_once(try_removing, both)) == ["refused", "removed"]
    assert administrators().count() == 1


@pytest.mark.parametrize("action", ["remove", "role"])
def test_a_former_administrators_invitations_die(as_administrator, user, action):
    grant(user, Role.ADMINISTRATOR)
    link = path_of(invite(user, "A friend", Role.ADMINISTRATOR))
    act(as_administrator, action, user, role="consultant")
    assert join(link).status_code == 404


def test_the_admin_neither_deletes_nor_changes_users(as_administrator, user):
    for action in ["delete", "change", "history"]:
        url = reverse(f"admin:auth_user_{action}", args=[user.pk])
        as_administrator.post(url, {"post": "yes", "username": "changed"})
    chosen = {"action": "delete_selected", "_selected_action": user.pk, "post": "yes"}
    as_administrator.post(reverse("admin:auth_user_changelist"), chosen)
    assert User.objects.filter(username="ada", is_active=True).exists()
    assert as_administrator.get(reverse("admin:auth_user_add")).status_code == 403


def test_a_name_changes_freely_and_an_address_with_the_password(client, user, administrator):
    client.force_login(user)

    def save(**fields):
        client.post(reverse("accounts:profile"), {"first_name": "Adèle", "email": user.email, **fields})
        user.refresh_from_db()
        return user.first_name, user.email

    assert save() == ("Adèle", "ada@example.com")
    assert save(email="new@example.com") == ("Adèle", "ada@example.com")
    assert save(email="GRACE@example.com", current_password=PASSWORD) == ("Adèle", "ada@example.com")
    assert save(email="new@example.com", current_password=PASSWORD) == ("Adèle", "new@example.com")
