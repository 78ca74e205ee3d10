"""Why the portal can't start, in words for whoever runs it."""

import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor


def load_settings() -> None:
    """Exit on a wrong one. Django would call the command unknown, and Celery print a traceback."""
    try:
        _ = settings.BASE_URL
    except ImproperlyConfigured as error:
        sys.exit(str(error))


def fault() -> str | None:
    return connection_fault() or schema_fault()


def connection_fault() -> str | None:
    database = connection.Database  # type: ignore[attr-defined]
    try:
        if connection.vendor == "postgresql":
            # The pool would retry until it timed out, and then hide the cause.
            database.connect(**connection.get_connection_params()).close()
        else:
            connection.ensure_connection()
    except (database.Error, DatabaseError) as error:
        cause = str(error).partition("\n")[0]
        return f"Could not open the database. Check DATABASE_URL and DIVERSION_HOME. ({cause})"
    return None


def schema_fault() -> str | None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return "The database is not set up for this version. Run `diversion-portal setup` first."
    return None
