"""The secret key, and what follows from the address that people reach the portal at."""

from ipaddress import ip_network
from urllib.parse import urlsplit

from portal.operations import secret_key

from .environment import BASE_URL, DIVERSION_HOME, WrongSetting, env


def _secret_key() -> str:
    try:
        DIVERSION_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
        given = env.str("SECRET_KEY", default="")
        key: str = given or secret_key.stored(DIVERSION_HOME)
    except OSError as error:
        expected = f"a folder that the portal can write to ({DIVERSION_HOME}: {error.strerror})"
        raise WrongSetting("DIVERSION_HOME", expected) from None
    if len(key) < 50 or len(set(key)) < 5:
        name = "SECRET_KEY" if given else str(DIVERSION_HOME / secret_key.FILE_NAME)
        raise WrongSetting(name, "at least 50 random characters")
    return key


def _trusted_proxies() -> list[str]:
    entries = env.list("TRUSTED_PROXIES", default=["127.0.0.1", "::1"])
    try:
        return [str(ip_network(entry.strip())) for entry in entries]
    except ValueError:
        expected = "IP addresses or networks with commas between, like 127.0.0.1,192.0.2.0/24"
        raise WrongSetting("TRUSTED_PROXIES", expected) from None


DEBUG = False
SECRET_KEY = _secret_key()
SECRET_KEY_GENERATED = not env.str("SECRET_KEY", default="")
SECRET_KEY_FALLBACKS = [key.strip() for key in env.list("SECRET_KEY_FALLBACKS", default=[])]

# The server believes X-Forwarded-For and X-Forwarded-Proto from these, and from nobody else.
TRUSTED_PROXIES = _trusted_proxies()

_host = urlsplit(BASE_URL).hostname or ""
ALLOWED_HOSTS = [f"[{_host}]" if ":" in _host else _host, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]

# Plain HTTP is accepted only for a loopback BASE_URL, where nothing crosses a network.
_https = BASE_URL.startswith("https:")
# The prefix keeps a neighboring subdomain from planting these cookies.
CSRF_COOKIE_NAME = "__Host-csrftoken" if _https else "csrftoken"
SESSION_COOKIE_NAME = "__Host-sessionid" if _https else "sessionid"
CSRF_COOKIE_SECURE = _https
SESSION_COOKIE_SECURE = _https
SECURE_SSL_REDIRECT = _https
SECURE_SSL_HOST = urlsplit(BASE_URL).netloc if _https else None
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = _https
SECURE_HSTS_PRELOAD = _https
# Monitors ask each web process directly, behind the proxy.
SECURE_REDIRECT_EXEMPT = [r"^health/", r"^metrics$"]
