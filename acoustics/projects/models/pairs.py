from django.conf import settings
from django.db import models
from django.urls import reverse

from catalog.validation import MAX_NAME_LENGTH

from .project import Project


class Construction(models.Model):
    """How a pair is built and calculated. One with a name may be shared; one without belongs to one pair."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="constructions")
    name = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    # The keys of a ConstructionSpec, but for its junctions.
    values = models.JSONField()
    version = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["project", "name"], condition=~models.Q(name=""), name="one_construction_per_name"
            )
        ]

    def __str__(self) -> str:
        return self.name or self.values["separating"]["assembly"]


class Junction(models.Model):
    construction = models.ForeignKey(Construction, models.CASCADE, related_name="junctions")
    position = models.PositiveSmallIntegerField()
    values = models.JSONField()

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"J{self.position + 1}"


class RoomPair(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="pairs")
    construction = models.ForeignKey(Construction, models.RESTRICT, related_name="pairs")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    level = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    source_room = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    receiving_room = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    # The other keys of a PairSpec that are the pair's own: sizes, requirement and notes.
    values = models.JSONField()
    locked = models.JSONField(default=list)
    version = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField()
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    # The result in brief, for lists. The transaction that changes any input renews it, or clears it.
    rating = models.IntegerField(null=True)
    rating_name = models.CharField(max_length=10, blank=True)
    # Of airborne and impact sound together. The figures beside it are airborne; `impact` has both verdicts apart.
    verdict = models.CharField(max_length=10, default="unknown")
    quantity_name = models.CharField(max_length=60, blank=True)
    judged_value = models.FloatField(null=True)
    limit = models.FloatField(null=True)
    margin_db = models.FloatField(null=True)
    # Before rounding; it tells the worst of pairs with equal margins.
    exact_margin_db = models.FloatField(null=True)
    weakest_path = models.CharField(max_length=10, blank=True)
    weakest_route = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    warning_count = models.PositiveIntegerField(default=0)
    caveats = models.TextField(blank=True)
    # Those of the caveats that ask for no action: what is specified, and the basis of the data. One a line.
    conditions = models.TextField(blank=True)
    # What must stand beside the verdict, such as "for design only".
    qualifier = models.CharField(max_length=60, blank=True)
    unchecked = models.TextField(blank=True)
    impact = models.JSONField(null=True)
    # Why the pair cannot be calculated, after a change to the catalog.
    problem = models.TextField(blank=True)
    # Empty while its calculation is deferred.
    calculated_by = models.CharField(max_length=40, blank=True)

    class Meta:
        ordering = ["position", "pk"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_pair_per_name")]
        indexes = [
            models.Index(fields=["project"], condition=models.Q(calculated_by=""), name="deferred_pairs")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:pair", args=[self.pk])

    @property
    def stamp(self) -> str:
        """Changes with every saved edit of the pair or its construction. A form carries the one it was made from."""
        return f"{self.version}.{self.construction_id}.{self.construction.version}"


class Alternative(models.Model):
    pair = models.ForeignKey(RoomPair, models.CASCADE, related_name="alternatives")
    # The keys of an AlternativeSpec.
    values = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.values["name"])


class UndoStep(models.Model):
    """What a change found, and what it left. It belongs to one pair, or else to a project."""

    class Kind(models.TextChoices):
        # Of a pair: its construction; all that the editor shows; a draft that was taken back.
        APPLIED = "applied"
        EDIT = "edit"
        DRAFT = "draft"
        # Of a project.
        DELETION = "deletion"
        SHARING = "sharing"
        REPLACEMENT = "replacement"

    pair = models.ForeignKey(RoomPair, models.CASCADE, null=True, related_name="undo_steps")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="undo_steps")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.APPLIED)
    description = models.TextField()
    before = models.JSONField()
    after = models.JSONField()
    # The id of the pair's construction at the time, which may have gone since.
    made_on = models.BigIntegerField(null=True)
    # Names one stay in a text field. All that is typed during it is one step.
    typing = models.CharField(max_length=20, blank=True)
    # It can then be redone.
    undone = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.description


class Draft(models.Model):
    """What someone typed into the editor that could not be saved, as the form's fields."""

    pair = models.ForeignKey(RoomPair, models.CASCADE, related_name="drafts")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    typed = models.JSONField()
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pair", "user"], name="one_draft_per_person")]

    def __str__(self) -> str:
        return f"Draft of {self.pair}"
