"""Saving a checked file: all of it or none, without keeping a signature waiting.

One long transaction would hold SQLite's write lock throughout. So rows go in by short
transactions, hidden from `on_record` until a last one shows them all and logs the import.
If the import stops short, they are deleted: by its own process or, if that died, by the next.
"""

import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta

from django.db import IntegrityError, connection
from django.db.models import Max, Q
from django.utils import timezone

from diversion.directory.acts.hospitals import add_hospital
from diversion.directory.acts.saving import record
from diversion.directory.authority import require_overseer
from diversion.ledger import log
from diversion.review.models import HistoryImport, Stage
from diversion.workflow.models import Diversion

from . import rows
from .matching import NEW
from .pacing import Pacer
from .reading import HistoryFile, Progress, Record
from .spool import BATCH

INTERRUPTED = "The import was interrupted, so no diversion was added. Start it again."

# How long a process may be silent before it is taken for dead. A large workbook is slow to open.
_SILENCE_WRITING = timedelta(minutes=1)
_SILENCE_READING = timedelta(minutes=10)


class Abandoned(Exception):
    """Another process took this one for dead, and has undone its work."""


def advance(job: HistoryImport, **changes: object) -> None:
    """Save changes and show life, unless the job has been taken away."""
    changes = {"heartbeat_at": timezone.now(), **changes}
    if not HistoryImport.objects.filter(pk=job.pk, stage=job.stage).update(**changes):
        raise Abandoned(INTERRUPTED)
    for name, value in changes.items():
        setattr(job, name, value)


def save(
    job: HistoryImport, file: HistoryFile, batches: Iterable[list[Record]], progress: Progress
) -> None:
    try:
        _wait_for_turn(job, file.count)
        added = {
            NEW + name: add_hospital(job.agency, actor=job.person, name=name).pk
            for name in file.new_hospitals()
        }
        inserter = rows.Inserter(file.scope, added)
        pacer = Pacer()
        for batch in batches:
            statement = inserter.statement(batch)
            with pacer.transaction(), connection.cursor() as cursor:
                cursor.execute(*statement)
                done, new = job.rows_done + len(batch), job.rows_added + cursor.rowcount
                advance(job, rows_done=done, rows_added=new)
            progress(done, file.count)
        _publish(job)
    except BaseException:
        fail(job, INTERRUPTED)
        raise


def fail(job: HistoryImport, cause: str) -> None:
    """Stop a job that has not finished, and take back whatever it wrote."""
    unfinished = HistoryImport.objects.filter(pk=job.pk).exclude(stage=Stage.DONE)
    unfinished.update(stage=Stage.FAILED, failure=cause, rows_added=0)
    job.refresh_from_db()
    hiding = unfinished.filter(hides_after__isnull=False)
    ids = [job.hides_after or 0]
    pacer = Pacer()
    while job.hides_after is not None and ids:
        hidden = Diversion.objects.filter(job.hidden_rows(), pk__gt=ids[-1]).order_by("pk")
        ids = list(hidden.values_list("pk", flat=True)[:BATCH])
        with pacer.transaction():
            # If someone else has finished this work, the rows are the next import's.
            if not hiding.update(heartbeat_at=timezone.now()):
                return
            if ids:
                rows.delete(ids)
    unfinished.update(hides_after=None, heartbeat_at=None)


def clear_abandoned() -> None:
    now = timezone.now()
    silent = Q(heartbeat_at__lt=now - _SILENCE_READING) | Q(
        heartbeat_at__lt=now - _SILENCE_WRITING, hides_after__isnull=False
    )
    for job in HistoryImport.objects.filter(silent):
        fail(job, INTERRUPTED)


def _wait_for_turn(job: HistoryImport, count: int) -> None:
    """An agency's imports write one at a time, so that each can tell its rows by their ids."""
    advance(job, stage=Stage.WRITING, rows_done=0, rows_expected=count)
    while True:
        clear_abandoned()
        # An import is published under this lock, so none of its rows can lie past the mark.
        with suppress(IntegrityError), log.exclusive():
            require_overseer(job.person, job.agency)
            advance(job, hides_after=Diversion.objects.aggregate(last=Max("pk"))["last"] or 0)
            return
        advance(job)
        time.sleep(1)


def _publish(job: HistoryImport) -> None:
    with log.exclusive():
        advance(job, stage=Stage.DONE, hides_after=None, heartbeat_at=None)
        if job.rows_added:
            summary = f"Imported {job} (rows: {job.rows_done:,}; new: {job.rows_added:,})"
            counts = {"added": job.rows_added, "rows": job.rows_done}
            record("import.history", summary, actor=job.person, at=job.agency, **counts)
