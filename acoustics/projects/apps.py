from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "acoustics.projects"
    label = "projects"

    def ready(self) -> None:
        from catalog.library import usage
        from catalog.library.changing import records_changed, records_changing

        from .storage import catalog_uses, deferring, recalculating

        records_changing.connect(deferring.before_records_change)
        records_changed.connect(recalculating.on_records_changed)
        usage.register(catalog_uses.usage)
