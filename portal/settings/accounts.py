"""Who may sign in, how, and for how long. docs/accounts.md explains the choices."""

from datetime import timedelta
from typing import Any

from .environment import WrongSetting, address, env, is_loopback


def _number(name: str, default: int, least: int, most: int) -> int:
    number: int = env.int(name, default=default)
    if not least <= number <= most:
        raise WrongSetting(name, f"from {least} to {most}")
    return number


ACCOUNT_APPS = [
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
]
ACCOUNT_MIDDLEWARE = [
    "allauth.account.middleware.AccountMiddleware",
    "portal.accounts.middleware.SignInRequiredMiddleware",
]

AUTH_USER_MODEL = "directory.Person"
AUTHENTICATION_BACKENDS = ["portal.accounts.backend.Backend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
INVITER = "portal.accounts.invitations.invite"
SIGNER_CHECK = "portal.accounts.signing.verify_signer"

_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    # This one also keeps a password from being taken for a signing PIN.
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
    {
        "NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["name", "email"]},
    },
]
PASSWORD_RESET_TIMEOUT = 60 * 60

SESSION_ENGINE = "portal.accounts.sessions"
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
SHARED_DEVICE_IDLE = timedelta(minutes=_number("IDLE_MINUTES", 30, 5, 780))
# A twelve-hour shift and its handover.
SHARED_DEVICE_LIFE = timedelta(hours=13)
OWN_DEVICE_LIFE = timedelta(days=_number("OWN_DEVICE_DAYS", 14, 0, 90))
SESSION_COOKIE_AGE = int(max(OWN_DEVICE_LIFE, SHARED_DEVICE_LIFE).total_seconds())

ACCOUNT_ADAPTER = "portal.accounts.adapters.AccountAdapter"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
# A manager enters the address, and the invitation sent there proves it.
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = "Diversion Portal: "
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_REAUTHENTICATION_REQUIRED = True
ACCOUNT_SESSION_REMEMBER = None if OWN_DEVICE_LIFE else False
ACCOUNT_FORMS = {
    "login": "portal.accounts.forms.SignInForm",
    "change_password": "portal.accounts.forms.ChangePasswordForm",
    "set_password": "portal.accounts.forms.SetPasswordForm",
    "reset_password_from_key": "portal.accounts.forms.ResetPasswordForm",
}

# Rate limits live in the cache. In the database, every process shares them without Redis.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "accounts_cacheentry",
        # A full cache drops live entries, which would lift limits in the middle of an attack.
        "OPTIONS": {"MAX_ENTRIES": 1_000_000},
    }
}
# A whole hospital shares one address, so the limits for an address are wide and those for an
# account are tight. Behind a proxy, `serve` has already found the client's own address.
ACCOUNT_RATE_LIMITS = {
    "login": None,
    "login_failed": "5/5m/key",
    "login_failed_here": "200/m/ip",
    "login_failed_anywhere": "100/h/key",
    "reset_password": "60/m/ip,5/h/key",
    "reset_password_from_key": "60/m/ip",
}
MFA_RATE_LIMITS = {"webauthn_login": None}

MFA_ADAPTER = "portal.accounts.adapters.MFAAdapter"
MFA_SUPPORTED_TYPES = ["totp", "webauthn", "recovery_codes"]
MFA_PASSKEY_LOGIN_ENABLED = True
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Diversion Portal"
MFA_TOTP_TOLERANCE = 1
MFA_FORMS = {
    "add_webauthn": "portal.accounts.forms.AddPasskeyForm",
    "authenticate_webauthn": "portal.accounts.forms.PasskeyStepForm",
    "login_webauthn": "portal.accounts.forms.PasskeySignInForm",
    "reauthenticate_webauthn": "portal.accounts.forms.PasskeyConfirmForm",
}


def _identity_provider(slug: str) -> dict[str, Any]:
    if not (slug.isascii() and slug.isalnum()):
        raise WrongSetting("OIDC_PROVIDERS", "short names with commas between, like mercy,county")
    prefix = f"OIDC_{slug.upper()}"
    url = address(f"{prefix}_URL", ("http", "https"), "https://login.example.org")
    # allauth trusts the provider's answer because of the connection that it came over.
    if not (url.hostname and (url.scheme == "https" or is_loopback(url.hostname))):
        raise WrongSetting(f"{prefix}_URL", "the provider's https address")
    return {
        "provider_id": slug,
        "name": env.str(f"{prefix}_NAME"),
        "client_id": env.str(f"{prefix}_CLIENT_ID"),
        "secret": env.str(f"{prefix}_CLIENT_SECRET"),
        "settings": {
            "server_url": url.geturl(),
            "domains": [domain.strip().lower() for domain in env.list(f"{prefix}_DOMAINS")],
            "verified_email": env.bool(f"{prefix}_TRUST_EMAIL", default=False),
            "enforces_mfa": env.bool(f"{prefix}_ENFORCES_MFA", default=False),
            "oauth_pkce_enabled": True,
            # On a shared workstation, the provider may still remember the previous nurse.
            "auth_params": {"prompt": "login"},
        },
    }


SOCIALACCOUNT_ADAPTER = "portal.accounts.single_sign_on.Adapter"
SOCIALACCOUNT_PROVIDERS = {
    "openid_connect": {
        "APPS": [_identity_provider(s.strip()) for s in env.list("OIDC_PROVIDERS", default=[])]
    }
}
