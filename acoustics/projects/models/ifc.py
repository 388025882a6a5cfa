"""An architect's model, the answers about it, and the plans drawn from it."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from .jobs import Job
from .project import Project


class ModelUpload(Job):
    """An IFC file, and the job of reading it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="model_uploads")
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    # Empty once the file has been refused.
    file = models.FileField(blank=True)
    file_name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64)
    state_since = models.DateTimeField(default=timezone.now)
    percent_done = models.PositiveSmallIntegerField(default=0)
    doing = models.CharField(max_length=200, blank=True)
    # Once the file has been read: a Building as JSON, and the version of Flankwise that read it.
    building = models.TextField(blank=True)
    version = models.CharField(max_length=40, blank=True)

    class Meta:
        ordering = ["-pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.file_name


class ModelImport(models.Model):
    """The answers outlive each upload. The `imported` fields hold what the project's pairs were last made from."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="model_import")
    answers = models.JSONField(default=dict)
    # Counts changes of the answers, so that two people cannot overwrite each other.
    version = models.PositiveIntegerField(default=1)
    imported = models.ForeignKey(ModelUpload, models.RESTRICT, null=True, related_name="+")
    imported_at = models.DateTimeField(null=True)
    imported_answers = models.JSONField(default=dict)
    # By the key of its contact, each pair as it was made. Whatever differs from it now is the user's own edit.
    imported_pairs = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Model of {self.project}"


class StoreyPlan(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="plans")
    # The keys of a PlanSpec.
    values = models.JSONField()

    class Meta:
        ordering = ["pk"]
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.values["name"])
