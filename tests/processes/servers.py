"""Private PostgreSQL, Redis and SMTP servers, so that a drill may kill them."""

import email
import email.policy
import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis
from aiosmtpd.controller import Controller

from tests.needs import missing

from .process import Process, eventually, free_port


class Postgres(Process):
    def start(self, *, wait=True):
        # After a kill, it refuses to start until the last of its old children has noticed.
        for _ in range(20):
            with suppress(ChildProcessError):
                return super().start(wait=wait)
        return super().start(wait=wait)


def _postgres_programs():
    beside_path = Path(shutil.which("initdb") or "initdb").resolve()
    for initdb in [beside_path, *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))[::-1]]:
        if initdb.exists():
            return initdb.parent
    return missing("PostgreSQL's server programs (initdb)")


@contextmanager
def postgres(logs):
    programs, port = _postgres_programs(), free_port()
    url = f"postgres://portal@127.0.0.1:{port}/postgres"

    def ready():
        with suppress(psycopg.OperationalError), psycopg.connect(url, connect_timeout=5):
            return True
        return False

    # It won't run as root, and another account couldn't enter pytest's own folders.
    account = {"user": "nobody"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory(prefix="diversion-postgres-") as data:
        if account:
            shutil.chown(data, **account)
        initdb = [programs / "initdb", "--auth=trust", "--username=portal", "--no-sync"]
        initdb += ["--encoding=UTF8", "--no-locale", data]
        subprocess.run(initdb, check=True, capture_output=True, cwd=data, **account)
        command = [programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", port, "-k", ""]
        server = Postgres(command, logs / "postgres.log", ready=ready, url=url, cwd=data, **account)
        try:
            yield server.start()
        finally:
            if server.running:
                server.stop(signal.SIGQUIT)


@contextmanager
def redis_server(logs):
    program, port = shutil.which("redis-server") or missing("redis-server"), free_port()
    url = f"redis://127.0.0.1:{port}/0"

    def ready():
        with suppress(redis.ConnectionError), redis.Redis.from_url(url, retry=None) as client:
            return client.ping()
        return False

    command = [program, "--bind", "127.0.0.1", "--port", port, "--save", ""]
    server = Process(command, logs / "redis.log", ready=ready, url=url, cwd=logs)
    try:
        yield server.start()
    finally:
        server.kill()


class Smtp:
    """Keeps what it receives in `messages`, each with its envelope's `recipients`."""

    def __init__(self):
        self.port = free_port()
        self.messages = []
        self._controller = None

    def start(self):
        self._controller = Controller(self, "127.0.0.1", self.port, ready_timeout=30)
        self._controller.start()
        return self

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_DATA(self, server, session, envelope):  # noqa: N802  (aiosmtpd's name)
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        message.recipients = list(envelope.rcpt_tos)
        self.messages.append(message)
        return "250 OK"

    def received(self, *, to=None, subject=""):
        return [
            message
            for message in self.messages
            if (to is None or to in message.recipients) and subject in message["Subject"]
        ]

    def wait_for(self, *, to=None, subject=""):
        return eventually(lambda: self.received(to=to, subject=subject), f"mail {subject!r}")[0]
