"""Takes a backup of one instant, without holding up anyone who is signing."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import BinaryField, Model
from django.utils import timezone

from diversion.ledger import log

from . import archive
from .manifest import Manifest, fingerprint

# Whoever read a session's key in a backup could act as that person.
LEFT_OUT = {"django_session"}


def back_up(path: Path) -> Manifest:
    with _snapshot():
        manifest = Manifest(
            taken_at=timezone.now(),
            migrations=sorted(MigrationRecorder(connection).applied_migrations()),
            head=log.head(),
            key_fingerprint=fingerprint(settings.SECRET_KEY),
            generated_key=settings.SECRET_KEY if settings.SECRET_KEY_GENERATED else None,
        )
        archive.write(path, _records(manifest))
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        # The usual IMMEDIATE would keep the write lock for the whole backup.
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    try:
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        connection.close()  # The next connection has the usual mode again.


def _records(manifest: Manifest) -> Iterator[object]:
    yield manifest.model_dump(mode="json")
    for table, model in manifest.tables().items():
        if table not in LEFT_OUT:
            yield from _table(model)


def _table(model: type[Model]) -> Iterator[object]:
    fields = [field for field in model._meta.local_concrete_fields if not field.generated]
    columns = [field.attname for field in fields]
    holds_files = any(isinstance(field, BinaryField) for field in fields)
    yield {"table": model._meta.db_table, "columns": columns}
    rows = model._base_manager.order_by().values_list(*columns)
    yield from rows.iterator(chunk_size=1 if holds_files else 2000)
