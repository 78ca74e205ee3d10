"""Applications, middleware and the database."""

from .accounts import ACCOUNT_APPS, ACCOUNT_MIDDLEWARE
from .environment import BASE_URL, DEMO, DIVERSION_HOME, REDIS_URL, env  # noqa: F401

SECRET_KEY = env.str("SECRET_KEY", default="")
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
ROOT_URLCONF = "portal.urls"
USE_I18N = False
TIME_ZONE = env.str("TIME_ZONE", default="America/Los_Angeles")
MEDIA_ROOT = DIVERSION_HOME / "attachments"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "portal",
    "portal.accounts",
    "portal.demo",
    "diversion.audits",
    "diversion.review",
    "diversion.board",
    "diversion.notices",
    "diversion.workflow",
    "diversion.rulebook",
    "diversion.directory",
    "diversion.ledger",
    "notifications",
    *ACCOUNT_APPS,
    "django_filters",
    "django_htmx",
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
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    *ACCOUNT_MIDDLEWARE,
]

DATABASES = {
    "default": env.db_url("DATABASE_URL", default=f"sqlite:///{DIVERSION_HOME}/portal.sqlite3")
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # SQLite ignores select_for_update, so a transaction takes the write lock as it begins.
        "transaction_mode": "IMMEDIATE",
        "init_command": "PRAGMA journal_mode=WAL",
        "timeout": 30,
    }
