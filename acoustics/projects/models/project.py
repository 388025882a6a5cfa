from django.conf import settings
from django.db import models
from django.urls import reverse

from catalog.validation import MAX_CODE_LENGTH, MAX_NAME_LENGTH


class Project(models.Model):
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="owned_projects")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    number = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    client = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    address = models.TextField(blank=True)
    prepared_by = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    checked_by = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    notes = models.TextField(blank=True)
    units = models.CharField(max_length=10, default="metric")
    # The code of a catalog requirement, or the keys of the project's own.
    requirement = models.JSONField()
    design_margin_db = models.FloatField(default=0)
    # Counts changes of the fields above, so that two people cannot overwrite each other.
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now_add=True)
    deleted_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:project", args=[self.pk])


class Membership(models.Model):
    class Role(models.TextChoices):
        EDITOR = "editor"
        VIEWER = "viewer"

    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_per_person")]

    def __str__(self) -> str:
        return f"{self.user} in {self.project}"


class OwnRecord(models.Model):
    class Kind(models.TextChoices):
        """The values are the keys of the project file."""

        ASSEMBLY = "assemblies", "Assembly"
        LINING = "linings", "Lining"
        JUNCTION = "measured_junctions", "Measured junction"

    project = models.ForeignKey(Project, models.CASCADE, related_name="own_records")
    kind = models.CharField(max_length=20, choices=Kind)
    code = models.CharField(max_length=MAX_CODE_LENGTH)
    values = models.JSONField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "code"], name="one_own_record_per_code")
        ]

    def __str__(self) -> str:
        return self.code
