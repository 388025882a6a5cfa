from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "acoustics.projects"
    label = "projects"

    def ready(self) -> None:
        from catalog import usage
        from catalog.signals import records_changed

        from . import refresh, uses

        records_changed.connect(refresh.on_records_changed)
        usage.register(uses.usage)
