"""Mail and the other channels that reminders travel by. docs/reminders.md explains each."""

import re
from email.utils import parseaddr
from urllib.parse import unquote, urlsplit

from .environment import BASE_URL, DEMO, WrongSetting, address, env

NOTIFICATIONS_AUDIENCE = "diversion.subscriptions.audience.resolve"
# Send in the sweep's own thread, for rehearsals.
NOTIFICATIONS_INLINE = False

SEND_TIMEOUT = EMAIL_TIMEOUT = env.int("SEND_TIMEOUT", default=15)
if not 1 <= SEND_TIMEOUT <= 60:
    raise WrongSetting("SEND_TIMEOUT", "between 1 and 60 seconds")

DEFAULT_FROM_EMAIL = env.str(
    "DEFAULT_FROM_EMAIL", default=f"Diversion Portal <portal@{urlsplit(BASE_URL).hostname}>"
)
if "@" not in parseaddr(DEFAULT_FROM_EMAIL)[1]:
    raise WrongSetting("DEFAULT_FROM_EMAIL", "an email address")

_SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
_smtp = address("EMAIL_URL", tuple(_SMTP_PORTS), "smtp+tls://user:password@mail.example.org")
if DEMO:
    EMAIL_BACKEND = "portal.demo.mail.Backend"
elif _smtp.hostname:
    EMAIL_HOST = _smtp.hostname
    EMAIL_PORT = _smtp.port or _SMTP_PORTS[_smtp.scheme]
    EMAIL_HOST_USER = unquote(_smtp.username or "")
    EMAIL_HOST_PASSWORD = unquote(_smtp.password or "")
    EMAIL_USE_TLS = _smtp.scheme == "smtp+tls"
    EMAIL_USE_SSL = _smtp.scheme == "smtp+ssl"
else:
    EMAIL_BACKEND = "notifications.channels.email.NoMailServer"


def _apprise_urls() -> dict[str, str]:
    urls = {}
    for channel in ("sms", "pager", "chat"):
        name = f"{channel.upper()}_URL"
        if url := env.str(name, default=""):
            if not re.fullmatch(r"\w+://[^/]+/.*\{address\}.*", url):
                raise WrongSetting(name, "an Apprise URL with {address} somewhere after its host")
            urls[channel] = url
    return urls


def _webhook_origins() -> list[str]:
    hosts = [host.strip().lower().rstrip("/") for host in env.list("WEBHOOK_HOSTS", default=[])]
    if not all(re.fullmatch(r"(https?://)?[a-z0-9.-]+(:\d+)?", host) for host in hosts):
        raise WrongSetting("WEBHOOK_HOSTS", "host names with commas between, like cad.example.org")
    return [host if "://" in host else f"https://{host}" for host in hosts]


_heartbeat = address("HEARTBEAT_URL", ("http", "https"), "https://monitor.example.org/ping")

# Nothing leaves a demo's machine.
APPRISE_URLS = {} if DEMO else _apprise_urls()
WEBHOOK_ORIGINS = [] if DEMO else _webhook_origins()
HEARTBEAT_URL = "" if DEMO else _heartbeat.geturl()
