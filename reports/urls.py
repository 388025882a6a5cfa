from django.urls import include, path

from reports import field_sheet_view, worksheet_views

app_name = "reports"

urlpatterns = [
    path("pairs/<int:pair_id>/worksheet/", worksheet_views.worksheet_page, name="worksheet-page"),
    path("pairs/<int:pair_id>/worksheet.pdf", worksheet_views.worksheet, name="worksheet"),
    path("pairs/<int:pair_id>/test-sheet.pdf", field_sheet_view.field_sheet, name="test-sheet"),
    path("", include("reports.issuing.screens.urls")),
]
