from django.urls import path

from . import editing, project_page, views

urlpatterns = [
    path("pairs/<int:pair_id>/tests/", views.tests_page, name="field-tests"),
    path("pairs/<int:pair_id>/tests/edit/", editing.edit, name="field-test-edit"),
    path("pairs/<int:pair_id>/tests/delete/", editing.delete, name="field-test-delete"),
    path("projects/<int:project_id>/tests/", project_page.page, name="project-tests"),
]
