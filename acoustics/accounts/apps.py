from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "acoustics.accounts"
    label = "accounts"
