from django.urls import path

from ..up_to_date import reads_no_summaries
from . import lifecycle, views

urlpatterns = [
    path("projects/<int:project_id>/pairs/new/", lifecycle.new_pair, name="pair-new"),
    path("pairs/<int:pair_id>/", reads_no_summaries(views.pair), name="pair"),
    path("pairs/<int:pair_id>/save/", reads_no_summaries(views.save), name="pair-save"),
    path("pairs/<int:pair_id>/discard/", views.discard, name="pair-discard"),
    path("pairs/<int:pair_id>/choices/", reads_no_summaries(views.choices), name="pair-choices"),
    path("pairs/<int:pair_id>/duplicate/", lifecycle.duplicate_pair, name="pair-duplicate"),
    path("pairs/<int:pair_id>/delete/", lifecycle.delete_pair, name="pair-delete"),
]
