"""What the catalog notes about itself: its revision, and which shipped records it has been given."""

import secrets

from django.db import models

from acoustics.compiled_queries import compiled


class Revision(models.Model):
    """One row. Its token is random, not counted, so that a rolled-back state is never named twice."""

    token = models.CharField(max_length=32)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.token

    @classmethod
    def current(cls) -> str:
        return "".join(_tokens())

    @classmethod
    def renew(cls) -> None:
        token = secrets.token_hex(16)
        if not cls.objects.filter(pk=1).update(token=token):
            cls.objects.update_or_create(pk=1, defaults={"token": token})

    @classmethod
    def hold(cls) -> None:
        """Lock the row until the transaction ends, so that changes to the catalog take turns."""
        if not cls.objects.filter(pk=1).update(token=models.F("token")):
            cls.renew()


@compiled
def _tokens() -> models.QuerySet[Revision, str]:
    return Revision.objects.filter(pk=1).values_list("token", flat=True)


class ShippedEntry(models.Model):
    """Outlives the record, so that loading again does not bring back one that was renamed or deleted."""

    key = models.CharField(max_length=250, unique=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key
