from django.urls import path

from .. import undo
from . import changes, details, files, overview, project_page, team

urlpatterns = [
    path("", overview.list_projects, name="list"),
    path("projects/new/", details.new_project, name="new"),
    path("projects/sample/", overview.add_sample, name="sample"),
    path("projects/import/", files.import_project, name="import"),
    path("projects/without-owner/", team.orphaned_projects, name="orphans"),
    path("projects/<int:project_id>/", project_page.show_project, name="project"),
    path("projects/<int:project_id>/delete-pairs/", project_page.delete_selection, name="delete-pairs"),
    path("projects/<int:project_id>/undo/", undo.undo, name="undo"),
    path("projects/<int:project_id>/impact/", project_page.set_impact, name="impact"),
    path("projects/<int:project_id>/settings/", details.show_settings, name="settings"),
    path("projects/<int:project_id>/delete/", overview.delete_project, name="delete"),
    path("projects/<int:project_id>/restore/", overview.restore_project, name="restore"),
    path("projects/<int:project_id>/export/", files.export_project, name="export"),
    path("projects/<int:project_id>/results.xlsx", files.export_results, name="results-xlsx"),
    path("projects/<int:project_id>/changes/", changes.show_changes, name="changes"),
    path("projects/<int:project_id>/changes/seen/", changes.mark_seen, name="changes-seen"),
    path("projects/<int:project_id>/team/", team.show_team, name="team"),
    path("projects/<int:project_id>/team/member/", team.change_member, name="member"),
    path("projects/<int:project_id>/team/leave/", team.leave, name="leave"),
]
