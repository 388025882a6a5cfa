from django.urls import path

from . import views

urlpatterns = [
    path("projects/<int:project_id>/plans/", views.show_plans, name="plans"),
]
