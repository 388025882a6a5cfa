from django.urls import path

from . import dwellings, junctions, preview, types, upload

urlpatterns = [
    path("projects/<int:project_id>/model/", upload.show_model, name="model"),
    path("projects/<int:project_id>/model/dwellings/", dwellings.ask_dwellings, name="model-dwellings"),
    path("projects/<int:project_id>/model/types/", types.ask_types, name="model-types"),
    path("projects/<int:project_id>/model/junctions/", junctions.ask_junctions, name="model-junctions"),
    path("projects/<int:project_id>/model/preview/", preview.preview_import, name="model-preview"),
]
