from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import TemplateView

from acoustics.accounts.views import administration, entry, own_account

app_name = "accounts"

urlpatterns = [
    path("sign-in/", entry.SignIn.as_view(), name="sign-in"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("signed-in/", TemplateView.as_view(template_name="accounts/signed_in.html"), name="signed-in"),
    path("join/<str:token>/", entry.join, name="join"),
    path("forgotten-password/", entry.forgotten_password, name="forgotten-password"),
    path("reset/<str:uidb64>/<str:token>/", entry.ResetPassword.as_view(), name="reset"),
    path("profile/", own_account.profile, name="profile"),
    path("password/", own_account.ChangePassword.as_view(), name="password"),
    path("people/", administration.list_people, name="people"),
    path("people/invite/", administration.invite, name="invite"),
    path("people/invitations/<uuid:invitation_id>/", administration.show_invitation, name="invitation"),
    path(
        "people/invitations/<uuid:invitation_id>/withdraw/",
        administration.withdraw_invitation,
        name="withdraw",
    ),
    path("people/<int:user_id>/role/", administration.change_role, name="role"),
    path("people/<int:user_id>/reset-link/", administration.reset_link, name="reset-link"),
    path("people/<int:user_id>/remove/", administration.remove, name="remove"),
    path("people/<int:user_id>/restore/", administration.restore, name="restore"),
]
