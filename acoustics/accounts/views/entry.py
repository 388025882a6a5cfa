"""The ways in: signing in, joining by invitation, and replacing a forgotten password."""

from typing import Any

from axes.utils import reset as lift_lock_out
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.cache import cache
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from acoustics.accounts import invitations, mail, people
from acoustics.accounts.forms import ForgottenPasswordForm, JoinForm, NewPasswordForm, SignInForm
from acoustics.accounts.roles import administrators

BACKEND = "acoustics.accounts.sessions.UserBackend"
SECONDS_BETWEEN_RESET_EMAILS = 300


class SignIn(auth.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(awaits_administrator=not administrators().exists(), **kwargs)


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    """What django-axes answers after too many wrong passwords, here or at the admin's sign-in."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response


@login_not_required
@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.find(token)
    if invitation is None:
        return _dead_invitation(request)
    first_name, _, last_name = invitation.name.partition(" ")
    initial = {"first_name": first_name, "last_name": last_name, "email": invitation.email}
    form = JoinForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        user = form.save(commit=False)
        try:
            invitations.accept(invitation, user)
        except invitations.InvitationGoneError:
            return _dead_invitation(request)
        except IntegrityError:
            form.add_error("username", "Someone has just taken this username.")
        else:
            login(request, user, BACKEND)
            return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/join.html", {"form": form, "invitation": invitation})


def _dead_invitation(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/dead_invitation.html", status=404)


@login_not_required
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = ForgottenPasswordForm(request.POST if request.method == "POST" else None)
    sent = settings.EMAIL_CONFIGURED and form.is_valid()
    if sent:
        address = form.cleaned_data["email"]
        for user in people.people_called(address):
            if user.is_active and people.folded(user.email) == people.folded(address):
                _mail_reset_link(request, user)
    context = {"form": form, "sent": sent, "can_mail": settings.EMAIL_CONFIGURED, "hours": mail.reset_hours()}
    return render(request, "accounts/forgotten_password.html", context)


def _mail_reset_link(request: HttpRequest, user: User) -> None:
    if cache.add(f"reset-email-{user.pk}", True, SECONDS_BETWEEN_RESET_EMAILS):
        link = mail.whole_address(request, people.reset_path(user))
        context = {"person": user, "link": link, "hours": mail.reset_hours()}
        mail.send(user.email, "Set a new Flankwise password", "accounts/reset_email.txt", context)


class ResetPassword(auth.PasswordResetConfirmView):
    template_name = "accounts/reset_password.html"
    form_class = NewPasswordForm
    post_reset_login = True
    post_reset_login_backend = BACKEND
    success_url = settings.LOGIN_REDIRECT_URL

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        lift_lock_out(username=form.user.username)
        messages.success(self.request, "Your new password is set.")
        return response
