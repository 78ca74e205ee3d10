"""Mail and the other channels that reminders travel by. docs/reminders.md explains each."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from .environment import BASE_URL, DEMO, env

NOTIFICATIONS_AUDIENCE = "diversion.subscriptions.audience.resolve"
# Send in the sweep's own thread, for rehearsals.
NOTIFICATIONS_INLINE = False

try:
    SEND_TIMEOUT = env.int("SEND_TIMEOUT", default=10)
except ValueError:
    raise ImproperlyConfigured("SEND_TIMEOUT must be a whole number of seconds.") from None

EMAIL_TIMEOUT = SEND_TIMEOUT
DEFAULT_FROM_EMAIL = env.str(
    "EMAIL_FROM", default=f"Diversion Portal <portal@{urlsplit(BASE_URL).hostname}>"
)

if DEMO:
    EMAIL_BACKEND = "portal.demo.mail.Backend"
elif env.str("EMAIL_URL", default=""):
    try:
        _server = env.email_url("EMAIL_URL")
    except (ImproperlyConfigured, ValueError):
        _server = {}
    if not _server.get("EMAIL_HOST") or ".smtp." not in _server["EMAIL_BACKEND"]:
        raise ImproperlyConfigured("EMAIL_URL must look like smtp+tls://user:password@host:587.")
    EMAIL_HOST = _server["EMAIL_HOST"]
    EMAIL_HOST_USER = _server["EMAIL_HOST_USER"] or ""
    EMAIL_HOST_PASSWORD = _server["EMAIL_HOST_PASSWORD"] or ""
    EMAIL_USE_TLS = _server.get("EMAIL_USE_TLS", False)
    EMAIL_USE_SSL = _server.get("EMAIL_USE_SSL", False)
    EMAIL_PORT = _server["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
else:
    EMAIL_BACKEND = "notifications.channels.email.NoMailServer"

# Nothing leaves a demo's machine.
APPRISE_URLS = {
    channel: url
    for channel in ("sms", "pager", "chat")
    if not DEMO and (url := env.str(f"{channel.upper()}_URL", default=""))
}
WEBHOOK_HOSTS = [] if DEMO else env.list("WEBHOOK_HOSTS", default=[])
HEARTBEAT_URL = "" if DEMO else env.str("HEARTBEAT_URL", default="")
