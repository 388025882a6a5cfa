from django.urls import path

from . import dwellings, junctions, preview, review, types, upload

urlpatterns = [
    path("projects/<int:project_id>/model/", upload.show_model, name="model"),
    path("projects/<int:project_id>/model/progress/", upload.show_progress, name="model-progress"),
    path("models/<int:upload_id>/cancel/", upload.cancel, name="model-cancel"),
    path("models/<int:upload_id>/again/", upload.read_again, name="model-again"),
    path("models/<int:upload_id>/discard/", upload.discard, name="model-discard"),
    path("models/<int:upload_id>/file/", upload.download_file, name="model-file"),
    path("projects/<int:project_id>/model/dwellings/", dwellings.ask_dwellings, name="model-dwellings"),
    path("projects/<int:project_id>/model/types/", types.ask_types, name="model-types"),
    path("projects/<int:project_id>/model/types/result/", types.show_result, name="model-type-result"),
    path("projects/<int:project_id>/model/types/choices/", types.offer_records, name="model-type-choices"),
    path("projects/<int:project_id>/model/types/layers/", types.edit_layers, name="model-type-layers"),
    path("projects/<int:project_id>/model/junctions/", junctions.ask_junctions, name="model-junctions"),
    path("projects/<int:project_id>/model/preview/", preview.preview_import, name="model-preview"),
    path("projects/<int:project_id>/model/review/", review.review_readings, name="model-review"),
]
