"""PostgreSQL where DATABASE_URL names it, and otherwise SQLite in DIVERSION_HOME."""

from typing import Any

from .environment import DIVERSION_HOME, WrongSetting, address, env


def _sqlite(path: str) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # SQLite ignores select_for_update, so a transaction takes the write lock as it begins.
            "transaction_mode": "IMMEDIATE",
            "init_command": "PRAGMA journal_mode=WAL",
            "timeout": 30,
        },
    }


def _database() -> dict[str, Any]:
    example = "postgres://user:password@127.0.0.1:5432/diversion"
    if not any(address("DATABASE_URL", ("postgres", "postgresql", "sqlite"), example)):
        return _sqlite(str(DIVERSION_HOME / "portal.sqlite3"))
    database = env.db_url("DATABASE_URL")
    if database["NAME"] in ("", ":memory:"):
        raise WrongSetting("DATABASE_URL", f"an address that names its database, like {example}")
    if database["ENGINE"].endswith("sqlite3"):
        return _sqlite(database["NAME"])
    options = {
        "connect_timeout": 5,
        # The pool doubles its pause between tries until it gives up. Giving up soon lets the
        # next request try at once, however long PostgreSQL was away.
        "pool": {"min_size": 1, "max_size": 20, "timeout": 10, "reconnect_timeout": 4},
    }
    options |= database.get("OPTIONS", {})
    return database | {"ENGINE": "portal.operations.postgresql", "OPTIONS": options}


DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
