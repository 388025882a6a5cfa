"""What a person may do across the installation, kept in the flags and groups of Django's user."""

from django.contrib.auth.models import Group, User
from django.db import models

CURATORS = "Curators"  # the catalog app gives this group its permissions


class Role(models.TextChoices):
    CONSULTANT = "consultant"
    CURATOR = "curator"
    ADMINISTRATOR = "administrator"


DUTIES = {
    Role.CONSULTANT: "Works on their own projects and on those shared with them.",
    Role.CURATOR: "Also keeps the catalog of laboratory data.",
    Role.ADMINISTRATOR: "Also manages people and the firm's details.",
}


def role_of(user: User) -> Role:
    if user.is_superuser:
        return Role.ADMINISTRATOR
    return Role.CURATOR if user.is_staff else Role.CONSULTANT


def grant(user: User, role: Role) -> None:
    user.is_superuser = role == Role.ADMINISTRATOR
    user.is_staff = role != Role.CONSULTANT
    user.save(update_fields=["is_superuser", "is_staff"])
    curators, _ = Group.objects.get_or_create(name=CURATORS)
    if role == Role.CURATOR:
        user.groups.add(curators)
    else:
        user.groups.remove(curators)


def administrators() -> models.QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_active=True)
