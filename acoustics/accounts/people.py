"""What an administrator does to an existing account."""

from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from acoustics.accounts.models import Invitation
from acoustics.accounts.roles import Role, administrators, grant


class LastAdministratorError(Exception):
    """The change would leave nobody who can manage people."""


def name_of(user: User) -> str:
    return user.get_full_name() or user.username


def find_person(name: str) -> User | None:
    """The user with this username or email address, in any letter case, if only one fits."""
    if not name:
        return None
    matches = list(User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name)))
    if len(matches) > 1:
        matches = [user for user in matches if user.username == name]
    return matches[0] if matches else None


@transaction.atomic
def change_role(user: User, role: Role) -> None:
    if role != Role.ADMINISTRATOR:
        _step_down(user)
    grant(user, role)


@transaction.atomic
def remove(user: User) -> None:
    """End the user's access. The row stays, and with it their projects and their name on issued reports."""
    _step_down(user)
    user.is_active = False
    # Old sign-ins and reset links hang on the password, and must not revive if the user is restored.
    user.set_unusable_password()
    user.save(update_fields=["is_active", "password"])


def restore(user: User) -> None:
    user.is_active = True
    user.save(update_fields=["is_active"])


def reset_path(user: User) -> str:
    """A link that sets a new password. It dies when the user next signs in or changes their password."""
    identity = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("accounts:reset", args=[identity, default_token_generator.make_token(user)])


def _step_down(user: User) -> None:
    # Locked, so that two administrators cannot remove each other at the same moment.
    if list(administrators().select_for_update(no_key=True).order_by("pk")) == [user]:
        raise LastAdministratorError(
            f"{name_of(user)} is the only administrator. Make someone else an administrator first."
        )
    Invitation.objects.filter(invited_by=user).delete()
