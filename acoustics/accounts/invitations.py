"""One-time links that make an account. There is no other way to sign up."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from acoustics.accounts.models import Invitation
from acoustics.accounts.roles import Role, administrators, grant

LIFETIME = timedelta(days=7)


class InvitationGoneError(Exception):
    """The link was used or withdrawn while its form was being sent."""


def _signer() -> signing.Signer:
    # Signed, so that a copy of the database alone yields no working link.
    return signing.Signer(salt="accounts.invitation", sep=".")


def path_of(invitation: Invitation) -> str:
    return reverse("accounts:join", args=[_signer().sign(invitation.id.hex)])


def first_administrator_path() -> str | None:
    """The path that makes the first administrator, the same on every call; None once there is one."""
    if administrators().exists():
        return None
    invitation, _ = Invitation.objects.get_or_create(
        for_first_administrator=True, defaults={"role": Role.ADMINISTRATOR}
    )
    return path_of(invitation)


def invite(by: User, name: str, role: Role, email: str = "") -> Invitation:
    return Invitation.objects.create(
        invited_by=by, name=name, email=email, role=role, expires_at=timezone.now() + LIFETIME
    )


def find(token: str) -> Invitation | None:
    """The invitation behind a link, if it can still be used."""
    try:
        invitation = Invitation.objects.get(pk=_signer().unsign(token))
    except (signing.BadSignature, Invitation.DoesNotExist):
        return None
    if invitation.expired or (invitation.for_first_administrator and administrators().exists()):
        return None
    return invitation


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """Save the new user in the invitation's role."""
    # Of two requests that race for one link, only one deletes the row.
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise InvitationGoneError
    user.save()
    grant(user, Role(invitation.role))
