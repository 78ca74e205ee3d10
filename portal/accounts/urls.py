"""allauth's pages are listed one by one, so sign-up and changing one's address do not exist."""

from allauth.account import views as account
from allauth.mfa.base import views as mfa
from allauth.mfa.webauthn import views as passkey
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.urls import URLPattern, URLResolver, include, path, re_path

from . import single_sign_on
from .views import assist, expiry, invitation, profile

_own = [
    path("", profile.profile, name="profile"),
    path("pin/", profile.pin, name="pin"),
    path("logout/elsewhere/", profile.sign_out_elsewhere, name="sign_out_elsewhere"),
    path("session/", expiry.session, name="session"),
    path("draft/", expiry.draft, name="draft"),
    path("invitation/<str:token>/", invitation.invitation, name="invitation"),
    path("assist/<id:pk>/", assist.assist, name="assist"),
]

_password = [
    path("change/", account.password_change, name="account_change_password"),
    path("set/", account.password_set, name="account_set_password"),
    path("reset/", account.password_reset, name="account_reset_password"),
    path("reset/sent/", account.password_reset_done, name="account_reset_password_done"),
    path(
        "reset/done/",
        account.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^reset/key/(?P<uidb36>[0-9A-Za-z]{1,12})-(?P<key>[-0-9A-Za-z]+)/$",
        account.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
]

_confirm = [
    path("", account.reauthenticate, name="account_reauthenticate"),
    path("app/", mfa.reauthenticate, name="mfa_reauthenticate"),
    path("passkey/", passkey.reauthenticate_webauthn, name="mfa_reauthenticate_webauthn"),
    path(
        "email/",
        account.request_reauthentication_code,
        name="account_request_reauthentication_code",
    ),
    path(
        "email/code/",
        account.confirm_reauthentication_code,
        name="account_confirm_reauthentication_code",
    ),
]

_two_step: list[URLPattern | URLResolver] = [
    path("", profile.two_step, name="mfa_index"),
    path("app/", include("allauth.mfa.totp.urls")),
    path("recovery-codes/", include("allauth.mfa.recovery_codes.urls")),
    path("passkeys/", profile.two_step, name="mfa_list_webauthn"),
    path("passkeys/add/", passkey.add_webauthn, name="mfa_add_webauthn"),
    path("passkeys/<id:pk>/remove/", passkey.remove_webauthn, name="mfa_remove_webauthn"),
]

urlpatterns = [
    path("", include((_own, "accounts"))),
    path("login/", account.login, name="account_login"),
    path("login/code/", mfa.authenticate, name="mfa_authenticate"),
    path("login/passkey/", passkey.login_webauthn, name="mfa_login_webauthn"),
    path("logout/", account.logout, name="account_logout"),
    path("inactive/", account.account_inactive, name="account_inactive"),
    path("oidc/<slug:provider_id>/login/", single_sign_on.begin, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", oidc.callback, name="openid_connect_callback"),
    path("password/", include(_password)),
    path("confirm/", include(_confirm)),
    path("two-step/", include(_two_step)),
]
