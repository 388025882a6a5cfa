from django.urls import path

from reports.issuing.screens import issue_views, job_views, tab_views

urlpatterns = [
    path("projects/<int:project_id>/", tab_views.show_reports, name="project"),
    path("projects/<int:project_id>/made/", tab_views.reports_made, name="made"),
    path("projects/<int:project_id>/draft/", tab_views.draft, name="draft"),
    path("projects/<int:project_id>/review/", issue_views.show_review, name="review"),
    path("projects/<int:project_id>/issue/", issue_views.issue, name="issue"),
    path("projects/<int:project_id>/since/", issue_views.since_last_issue, name="since"),
    path("issued/<int:issue_id>/", issue_views.show_issued, name="issued"),
    path("issued/<int:issue_id>/report.pdf", issue_views.issued_pdf, name="issued-pdf"),
    path("issued/<int:issue_id>/project.json", issue_views.issued_project_file, name="issued-file"),
    path("jobs/<int:job_id>/", job_views.progress, name="job"),
    path("jobs/<int:job_id>/cancel/", job_views.cancel, name="job-cancel"),
    path("jobs/<int:job_id>/again/", job_views.run_again, name="job-again"),
    path("jobs/<int:job_id>/draft.pdf", job_views.draft_pdf, name="job-pdf"),
]
