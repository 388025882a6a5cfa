from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "acoustics.projects"
    label = "projects"
