"""The People page and its actions."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from acoustics.accounts import invitations, mail, people
from acoustics.accounts.forms import InvitationForm, RoleForm
from acoustics.accounts.models import Invitation
from acoustics.accounts.people import name_of
from acoustics.accounts.roles import DUTIES, Role, administrators, role_of

View = Callable[..., HttpResponse]


def administrators_only(view: View) -> View:
    @wraps(view)
    @never_cache
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not request.user.is_superuser:
            raise PermissionDenied("Only an administrator can manage people.")
        return view(request, **kwargs)

    return guarded


def _sent_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(for_first_administrator=False)


@administrators_only
def list_people(request: HttpRequest) -> HttpResponse:
    everyone = sorted(User.objects.all(), key=lambda user: name_of(user).casefold())
    rows = [{"person": user, "name": name_of(user), "role": role_of(user)} for user in everyone]
    context = {
        "active": [row for row, user in zip(rows, everyone, strict=True) if user.is_active],
        "removed": [row for row, user in zip(rows, everyone, strict=True) if not user.is_active],
        "invitations": _sent_invitations(),
        "sole_administrator": administrators().count() == 1,
    }
    return render(request, "accounts/people.html", context)


@administrators_only
def invite(request: HttpRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        context = {"form": form, "duties": DUTIES.items(), "can_mail": settings.EMAIL_CONFIGURED}
        return render(request, "accounts/invite.html", context)
    invitation = invitations.invite(cast(User, request.user), **form.cleaned_data)
    if settings.EMAIL_CONFIGURED and invitation.email:
        _mail_invitation(request, invitation)
    return redirect("accounts:invitation", invitation.pk)


def _invitation_context(request: HttpRequest, invitation: Invitation) -> dict[str, Any]:
    return {"invitation": invitation, "link": mail.whole_address(request, invitations.path_of(invitation))}


def _mail_invitation(request: HttpRequest, invitation: Invitation) -> None:
    context = _invitation_context(request, invitation)
    if mail.send(invitation.email, "Your invitation to Flankwise", "accounts/invitation_email.txt", context):
        messages.success(request, f"The link was emailed to {invitation.email}.")
    else:
        messages.warning(request, "The email could not be sent. Copy the link and send it yourself.")


@administrators_only
def show_invitation(request: HttpRequest, invitation_id: UUID) -> HttpResponse:
    invitation = get_object_or_404(_sent_invitations(), pk=invitation_id)
    return render(request, "accounts/invitation.html", _invitation_context(request, invitation))


@administrators_only
@require_POST
def withdraw_invitation(request: HttpRequest, invitation_id: UUID) -> HttpResponse:
    if _sent_invitations().filter(pk=invitation_id).delete()[0]:
        messages.success(request, "The invitation is withdrawn. Its link no longer works.")
    else:
        messages.warning(request, "That invitation had already been used or withdrawn.")
    return redirect("accounts:people")


@administrators_only
def change_role(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id, is_active=True)
    form = RoleForm(request.POST if request.method == "POST" else None, initial={"role": role_of(person)})
    if form.is_valid():
        role = form.cleaned_data["role"]
        try:
            people.change_role(person, role)
        except people.LastAdministratorError as error:
            form.add_error("role", str(error))
        else:
            messages.success(request, f"The role of {name_of(person)} is now {role}.")
            stepped_down = person == request.user and role != Role.ADMINISTRATOR
            return redirect(settings.LOGIN_REDIRECT_URL if stepped_down else "accounts:people")
    context = {"form": form, "name": name_of(person), "duties": DUTIES.items()}
    return render(request, "accounts/change_role.html", context)


@administrators_only
def reset_link(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id, is_active=True)
    link = mail.whole_address(request, people.reset_path(person))
    context = {"name": name_of(person), "link": link, "hours": mail.reset_hours()}
    return render(request, "accounts/reset_link.html", context)


@administrators_only
@require_POST
def remove(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    try:
        people.remove(person)
    except people.LastAdministratorError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"{name_of(person)} is removed. Their projects and issued reports stay.")
    return redirect("accounts:people")


@administrators_only
@require_POST
def restore(request: HttpRequest, user_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=user_id)
    people.restore(person)
    messages.success(request, f"{name_of(person)} is restored, and needs this link to choose a password.")
    return redirect("accounts:reset-link", person.pk)
