"""Applications and middleware."""

from zoneinfo import ZoneInfo

from .accounts import ACCOUNT_APPS, ACCOUNT_MIDDLEWARE
from .environment import BASE_URL, DEMO, DIVERSION_HOME, REDIS_URL, WrongSetting, env  # noqa: F401

ROOT_URLCONF = "portal.urls"
USE_I18N = False
TIME_ZONE = env.str("TIME_ZONE", default="America/Los_Angeles")
try:
    ZoneInfo(TIME_ZONE)
except (KeyError, ValueError, OSError):
    raise WrongSetting("TIME_ZONE", "a zone's name, like America/Los_Angeles") from None

INSTALLED_APPS = [
    "portal",
    "portal.accounts",
    "portal.demo",
    "portal.operations",
    "diversion.audits",
    "diversion.review",
    "diversion.subscriptions",
    "diversion.board",
    "diversion.notices",
    "diversion.workflow",
    "diversion.onboarding",
    "diversion.rulebook",
    "diversion.directory",
    "diversion.ledger",
    "notifications",
    *ACCOUNT_APPS,
    "ninja",
    "simple_history",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]

MIDDLEWARE = [
    "portal.operations.middleware.log_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    *ACCOUNT_MIDDLEWARE,
]
