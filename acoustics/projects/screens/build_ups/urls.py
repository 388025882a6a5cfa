from django.urls import path

from ..up_to_date import reads_no_summaries
from . import views

urlpatterns = [
    path("pairs/<int:pair_id>/build-up/", reads_no_summaries(views.at_picker), name="pair-build-up"),
    path("pairs/<int:pair_id>/listed-value/", views.listed, name="pair-listed"),
    path("projects/<int:project_id>/records/new-build-up/", views.new, name="build-up-new"),
    path("records/<int:record_id>/layers/", views.edit, name="build-up-edit"),
]
