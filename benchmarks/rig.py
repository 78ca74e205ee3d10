"""The servers and the two databases that every benchmark runs on."""

import gc
import os
import resource
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from unittest import mock

import django
import psycopg
from django.db import connection

from tests.processes import Process, Stack

from . import mailbox
from .results import note

PAST_DIVERSIONS = 1_000_000


@dataclass(frozen=True)
class Rig:
    """This process's own Django is on `database`. `tenth` has a tenth of its history."""

    stack: Stack
    mailbox: mailbox.Mailbox
    scale: float

    @property
    def database(self) -> str:
        return self._named("postgres")

    @property
    def tenth(self) -> str:
        return self._named("tenth")

    @property
    def histories(self) -> dict[str, int]:
        """How many past diversions each database holds, the larger first."""
        count = self.scaled(PAST_DIVERSIONS)
        return {self.database: count, self.tenth: count // 10}

    def scaled(self, full_size: int, least: int = 5) -> int:
        return max(round(full_size * self.scale), least)

    @contextmanager
    def web(self, database: str = "") -> Iterator[Process]:
        """A new web process, so that no row finds caches or memory as another left them."""
        with mock.patch.dict(self.stack.environment, DATABASE_URL=database or self.database):
            process = self.stack.web()
        try:
            yield process
        finally:
            process.kill()

    @contextmanager
    def workers(self) -> Iterator[None]:
        processes = [self.stack.worker(), self.stack.beat()]
        try:
            yield
        finally:
            for process in processes:
                process.kill()

    def copy_to_tenth(self) -> None:
        # PostgreSQL copies only a database that nobody is connected to.
        _disconnect()
        with psycopg.connect(self._named("template1"), autocommit=True) as server:
            server.execute("CREATE DATABASE tenth TEMPLATE postgres")

    def _named(self, database: str) -> str:
        return f"{self.stack.postgres.url.rpartition('/')[0]}/{database}"


@contextmanager
def running(scale: float) -> Iterator[Rig]:
    _allow_many_sockets()
    with (
        TemporaryDirectory(prefix="diversion-benchmarks-") as folder,
        mailbox.listening() as mail,
        Stack(
            folder,
            DJANGO_SETTINGS_MODULE="benchmarks.site.settings",
            EMAIL_URL=f"smtp://127.0.0.1:{mail.port}",
        ) as stack,
        mock.patch.dict(os.environ, stack.environment, clear=True),
    ):
        stack.run("setup")
        django.setup()
        rig = Rig(stack, mail, scale)
        try:
            _seed(rig)
            gc.freeze()  # Or this process's own pauses would count against the server.
            yield rig
        finally:
            _disconnect()


def _seed(rig: Rig) -> None:
    from .seeding import past, present  # Their models need Django set up.

    note("Seeding hospitals and people")
    present.seed()
    rig.copy_to_tenth()
    for database, count in rig.histories.items():
        note(f"Seeding {count:,} past diversions")
        past.seed(database, count, a_year=rig.scaled(past.A_YEAR))


def _disconnect() -> None:
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]


def _allow_many_sockets() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
