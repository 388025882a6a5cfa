import pytest
from django.core.cache import cache
from django.test import Client

from tests.conftest import PASSWORD


@pytest.fixture
def administrator(db, django_user_model):
    return django_user_model.objects.create_superuser(
        "grace", "grace@example.com", PASSWORD, first_name="Grace", last_name="Okafor"
    )


@pytest.fixture
def as_administrator(administrator):
    client = Client()
    client.force_login(administrator)
    return client


@pytest.fixture
def with_mail(settings):
    settings.EMAIL_CONFIGURED = True
    cache.clear()
