from django.contrib.auth import views as auth
from django.urls import path
from django.views.generic import RedirectView

app_name = "accounts"

urlpatterns = [
    path("sign-in/", auth.LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(next_page="accounts:sign-in"), name="sign-out"),
    path("signed-in/", RedirectView.as_view(url="/"), name="signed-in"),
    path("profile/", RedirectView.as_view(url="/"), name="profile"),
    path("password/", auth.PasswordChangeView.as_view(success_url="/"), name="password"),
    path("people/", RedirectView.as_view(url="/"), name="people"),
]
