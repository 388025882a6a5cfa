import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from acoustics.accounts.roles import Role


class Invitation(models.Model):
    """The right to make one account. Using or withdrawing it deletes the row."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=20, choices=Role.choices, default=Role.CONSULTANT)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    expires_at = models.DateTimeField(null=True)
    for_first_administrator = models.BooleanField(default=False)

    class Meta:
        ordering = ["-expires_at"]
        constraints = [
            # Replicas that start together all end up with the same link.
            models.UniqueConstraint(
                fields=["for_first_administrator"],
                condition=models.Q(for_first_administrator=True),
                name="one_first_administrator_link",
            ),
        ]

    def __str__(self) -> str:
        return self.name or "the first administrator"

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()
