from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from tests.accounts.steps import is_signed_in, sign_in


def test_a_session_of_an_earlier_version_stays_signed_in(user, settings):
    stored, client = SessionStore(), Client()
    stored.update(
        {
            "_auth_user_id": str(user.pk),
            "_auth_user_backend": "django.contrib.auth.backends.ModelBackend",
            "_auth_user_hash": user.get_session_auth_hash(),
        }
    )
    stored.create()
    client.cookies[settings.SESSION_COOKIE_NAME] = stored.session_key
    assert is_signed_in(client)


def test_an_expired_or_unknown_session_is_not_signed_in(user, settings):
    client = sign_in("ada").client
    assert is_signed_in(client)
    Session.objects.update(expire_date=timezone.now())
    assert not is_signed_in(client)
    client.cookies[settings.SESSION_COOKIE_NAME] = "x" * 32
    assert not is_signed_in(client)


def test_an_inactive_person_is_not_signed_in(user):
    client = sign_in("ada").client
    user.is_active = False
    user.save()
    assert not is_signed_in(client)
