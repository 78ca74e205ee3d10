"""Where the settings come from. A wrong value stops start-up with a message that names it."""

import os
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

_TRUTHS = {"true", "false", "yes", "no", "on", "off", "1", "0"}


class WrongSetting(ImproperlyConfigured):
    """Never quotes the value, which may hold a password."""

    def __init__(self, name: str, expected: str) -> None:
        super().__init__(f"{name} must be {expected}.")


class Environment(environ.Env):
    """Takes an empty variable as unset, and refuses a value instead of guessing at it."""

    def get_value(
        self,
        var: str,
        cast: Any = None,
        default: Any = environ.Env.NOTSET,
        *args: Any,
        **kwargs: Any,
    ) -> Any:
        value = os.environ.get(var, "").strip()
        if not value:
            if default is self.NOTSET:
                raise WrongSetting(var, "set")
            return default
        if cast is bool and value.lower() not in _TRUTHS:
            raise WrongSetting(var, "true or false")
        try:
            return self.parse_value(value, cast)
        except ValueError:
            raise WrongSetting(var, "a whole number" if cast is int else "a number") from None


env = Environment()


def choice(name: str, choices: tuple[str, ...]) -> str:
    """One of `choices`; the first is the default."""
    value: str = env.str(name, default=choices[0]).lower()
    if value not in choices:
        raise WrongSetting(name, f"one of: {', '.join(choices)}")
    return value


def address(name: str, schemes: tuple[str, ...], example: str, default: str = "") -> SplitResult:
    """A URL in its parts, all empty if it is unset."""
    wrong = WrongSetting(name, f"an address like {example}")
    try:
        parts = urlsplit(env.str(name, default=default))
        _ = parts.port  # Reading it is what checks it.
    except ValueError:
        raise wrong from None
    if any(parts) and parts.scheme not in schemes:
        raise wrong
    return parts


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _base_url() -> str:
    example = "https://diversion.example.org"
    url = address("BASE_URL", ("http", "https"), example, default="http://127.0.0.1:8000")
    if not url.hostname or url.username or url.path.strip("/") or url.query or url.fragment:
        raise WrongSetting("BASE_URL", f"a host with no path, like {example}")
    if url.scheme == "http" and not is_loopback(url.hostname):
        raise WrongSetting("BASE_URL", "an https address, unless it is this machine's own")
    return f"{url.scheme}://{url.netloc.lower()}"


def _redis_url() -> str:
    example = "redis://127.0.0.1:6379/0"
    url = address("REDIS_URL", ("redis", "rediss"), example)
    if any(url) and not (url.hostname and (url.path.strip("/") or "0").isdecimal()):
        raise WrongSetting("REDIS_URL", f"an address like {example}")
    return url.geturl()


DIVERSION_HOME = Path(env.str("DIVERSION_HOME", default="~/.diversion-portal")).expanduser()
DIVERSION_HOME = DIVERSION_HOME.absolute()
# Not a variable of its own: the demo lets a visitor be anyone, so no stray setting may turn it on.
DEMO = os.environ.get("DJANGO_SETTINGS_MODULE") == "portal.settings.demo"
BASE_URL = _base_url()
REDIS_URL = _redis_url()
