from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "acoustics.operations"
    label = "operations"
