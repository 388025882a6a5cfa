from django.urls import include, path

app_name = "projects"
urlpatterns = [
    path("", include(f"acoustics.projects.screens.{part}.urls"))
    for part in (
        "pages",
        "editor",
        "building",
        "improve",
        "compare",
        "own_records",
        "field_tests",
        "build_ups",
        "model",
        "plans",
    )
]
