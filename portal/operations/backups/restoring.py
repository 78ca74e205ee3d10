"""Fills an unused database from a backup: wholly, or not at all."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import BinaryField, Field, Model

from diversion.directory.models import Hospital, Person, Provider
from diversion.rulebook.models import PolicyVersion
from portal.operations import readiness, secret_key

from . import archive
from .archive import BackupError
from .manifest import Manifest, fingerprint


def restore(path: Path) -> Manifest:
    """Leaves the database at the backup's migrations; `setup` takes it on from there."""
    archive.check(path)
    records = archive.read(path)
    manifest = Manifest.model_validate(next(records))
    tables = manifest.tables()
    # SQLite can change a schema inside a transaction only while it isn't checking keys.
    with connection.constraint_checks_disabled(), transaction.atomic(durable=True):
        _clear_unused_database()
        new_key = _key_to_install(manifest)
        _migrate_to(manifest)
        _load(records, tables)
        if new_key:
            secret_key.replace(settings.DIVERSION_HOME, new_key)
    return manifest


def _key_to_install(manifest: Manifest) -> str | None:
    """Second factors and channels' addresses are encrypted, and unreadable without their key."""
    known = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
    if manifest.key_fingerprint in map(fingerprint, known):
        return None
    if not manifest.generated_key:
        raise BackupError("Set SECRET_KEY to the value it had when this backup was taken.")
    if not settings.SECRET_KEY_GENERATED:
        raise BackupError("This backup brings its own secret key. Unset SECRET_KEY, and try again.")
    return manifest.generated_key


def _clear_unused_database() -> None:
    """`setup` may have run, as long as nobody has put anything in since."""
    present = set(connection.introspection.table_names())
    if not present:
        return
    if readiness.schema_fault() or _in_use():
        raise BackupError(
            "This database has data, and restore never overwrites any. "
            "Name an empty one with DATABASE_URL, or a new folder with DIVERSION_HOME."
        )
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    with connection.schema_editor() as editor:
        for table in sorted(present & ours):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _in_use() -> bool:
    entered = [model._base_manager.all() for model in (Person, Hospital, Provider)]
    return any(rows.exists() for rows in [*entered, PolicyVersion.objects.filter(shipped=False)])


def _migrate_to(manifest: Manifest) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    whole_plan = executor.migration_plan(graph.leaf_nodes())
    wanted = set(manifest.migrations)
    plan = [step for step in whole_plan if (step[0].app_label, step[0].name) in wanted]
    executor.migrate(targets=None, plan=plan)


def _load(records: Iterator[Any], tables: dict[str, type[Model]]) -> None:
    heading: dict[str, Any] = {}
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # A migration that adds a key leaves it checked row by row until the transaction ends.
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for table in tables:
            # A migration may have put in rows that the backup also has.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
        for is_heading, run in groupby(records, lambda record: isinstance(record, dict)):
            if is_heading:
                *_, heading = run  # Those before the last are of empty tables.
            else:
                _insert(tables[heading["table"]], heading["columns"], run)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    connection.check_constraints()


def _insert(model: type[Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    """In SQL, since the ORM would stamp automatic times anew and can't bulk-insert a subclass."""
    by_column = {field.attname: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in columns]
    quote, table = connection.ops.quote_name, model._meta.db_table
    names = ", ".join(quote(str(field.column)) for field in fields)
    statement = f"INSERT INTO {quote(table)} ({names}) VALUES ({', '.join(['%s'] * len(fields))})"
    size = 1 if any(isinstance(field, BinaryField) for field in fields) else 2000
    prepared = (list(map(_for_database, fields, row)) for row in rows)
    try:
        with connection.cursor() as cursor:
            while batch := list(islice(prepared, size)):
                cursor.executemany(statement, batch)
    except DatabaseError as error:
        cause = str(error).partition("\n")[0]
        raise BackupError(f"This database can't hold a row of {table}: {cause}") from None


def _for_database(field: Field, value: object) -> Any:
    if value is None and field.null:
        return None
    return field.get_db_prep_value(field.to_python(value), connection)
