"""Clears up old drafts, and what killed workers left behind. It never touches an issued report."""

from django.utils import timezone

from acoustics.projects.jobs import files
from acoustics.projects.jobs.attempts import KEPT_FOR, forget_old_attempts
from reports.models import ReportJob

DRAFTS, ISSUED = "reports/drafts", "reports/issued"


def clear_up() -> None:
    old = ReportJob.objects.filter(state_since__lt=timezone.now() - KEPT_FOR)
    # Asked first, as deleting nothing would still wait for SQLite's one writer.
    if names := list(old.values_list("file", flat=True)):
        old.delete()
    files.remove(names)
    files.remove_strays(DRAFTS, ReportJob.objects.values_list("file", flat=True))
    forget_old_attempts()
