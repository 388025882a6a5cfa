import django_stubs_ext
from django.apps import AppConfig

# Lets ModelAdmin[Assembly] and the like stand at run time.
# It is slow, so it comes with the first app and not with the settings, which short commands read too.
django_stubs_ext.monkeypatch()


class AccountsConfig(AppConfig):
    name = "acoustics.accounts"
    label = "accounts"
