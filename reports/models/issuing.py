"""Issued reports, and the jobs that make them and long drafts."""

from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.urls import reverse

from acoustics.projects.models import Job, Project


class FrozenError(RuntimeError):
    def __init__(self) -> None:
        super().__init__("An issued report cannot be changed or deleted. Issue a new revision instead.")


class Scope(models.TextChoices):
    """Which room pairs get a worksheet."""

    ALL = "all", "All room pairs"
    WORST = "worst", "The worst case of each construction"
    SELECTION = "selection", "A selection"


class ProjectReport(models.Model):
    scope = models.CharField(max_length=10, choices=Scope)
    worksheet_count = models.PositiveIntegerField()
    pair_count = models.PositiveIntegerField()
    note = models.TextField(blank=True)
    # For each cited code that was confirmed as the edition in force: its "citation", "by" whom and "at" what time.
    confirmations = models.JSONField(default=list, blank=True)
    # A Snapshot, as text: PostgreSQL would reorder the keys of a JSON field.
    snapshot = models.TextField()
    file = models.FileField(blank=True)
    file_name = models.CharField(max_length=255, blank=True)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        abstract = True

    @property
    def scope_in_words(self) -> str:
        if self.worksheet_count == self.pair_count:
            return f"All {self.pair_count:,} room pairs" if self.pair_count > 1 else "1 room pair"
        which = "Worst cases: " if self.scope == Scope.WORST else ""
        return f"{which}{self.worksheet_count:,} of {self.pair_count:,} room pairs"


class FrozenQuerySet(models.QuerySet["IssuedReport"]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise FrozenError

    def delete(self) -> NoReturn:
        raise FrozenError

    def bulk_create(self, *args: Any, **kwargs: Any) -> NoReturn:
        """It can overwrite rows too."""
        raise FrozenError


class IssuedReport(ProjectReport):
    """Written once. It is not in the admin, and keeps its project and its issuer from being deleted."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="issued_reports")
    revision = models.PositiveIntegerField()
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    issued_by_name = models.TextField()
    issued_at = models.DateTimeField()
    version = models.CharField(max_length=40)
    # For each pair, in order: the summary that a RoomPair stores, and the whole of `calculate --json`.
    summaries = models.JSONField()
    results = models.JSONField()

    objects = FrozenQuerySet.as_manager()

    class Meta:
        ordering = ["-revision"]
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["project", "revision"], name="one_report_per_revision")
        ]

    def __str__(self) -> str:
        return f"Revision {self.revision}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk is not None:
            raise FrozenError
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("reports:issued", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError


class ReportJob(ProjectReport, Job):
    """The making of a draft or, with a `revision`, of an issued report. Only a draft keeps its file here."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="report_jobs")
    revision = models.PositiveIntegerField(null=True)
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()
    fingerprint = models.CharField(max_length=64)
    worksheets_done = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return "Draft" if self.revision is None else f"Revision {self.revision}"
