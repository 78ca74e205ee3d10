"""From a commit to the last open board, beside a bare ASGI broadcast of the same bytes.

The commit is this process's, so the news crosses Redis, as it does between web processes.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from django.db import connection, transaction

from benchmarks import machine
from benchmarks.crowd import Crowd
from benchmarks.results import Finding, Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast
from benchmarks.timing import p99
from diversion.board.live.hub import Message
from diversion.directory.models import Hospital, Person
from diversion.workflow import acts
from tests.processes import Process, eventually, free_port

STREAMS = 2000
ROUNDS = 300
MOST_KILOBYTES = 50
PAUSE_SECONDS = 0.05
CHANGE = Message.CHANGE.value


def measure(rig: Rig) -> Iterator[Result]:
    count = rig.scaled(STREAMS)
    first, *others = (cast.sign_in(person) for person in cast.hospital_staff()[: count + 1])
    hospital, officer = cast.hospitals()[-1], cast.duty_officer()
    with (
        rig.web() as web,
        _broadcaster(rig) as bare,
        closing(Crowd(web.url)) as boards,
        closing(Crowd(bare.url)) as listeners,
    ):
        # What the first stream starts serves them all, so it is no part of the cost of one.
        boards.join([first])
        before = _held(web)
        boards.join(others)
        listeners.join([first, *others])
        rounds = [
            (_time_change(boards, hospital, officer), _time_broadcast(listeners, bare))
            for _ in range(rig.scaled(ROUNDS))
        ]
        kilobytes, threads, connections = (
            now - then for now, then in zip(_held(web), before, strict=True)
        )
    figure, floor = (p99(samples) for samples in zip(*rounds, strict=True))
    yield Ratio(f"Commit to the last of {count:,} boards, p99", figure, floor, "ms", at_most=2)
    each = kilobytes / count
    found = f"{each:.1f} KB (at most {MOST_KILOBYTES})"
    yield Finding("Memory for a stream", found, each <= MOST_KILOBYTES)
    found = f"{threads} more threads, {connections} more database connections"
    yield Finding(f"Held for {count:,} more streams", found, threads <= 0 and connections <= 0)


def _time_change(boards: Crowd, hospital: Hospital, officer: Person) -> float:
    """The duty officer places the hospital on diversion or, if it is on, removes it."""
    _settle(boards)
    committed = []
    with transaction.atomic():
        # Registered first, so that it runs before the bell is rung.
        transaction.on_commit(lambda: committed.append(time.perf_counter()))
        if running := hospital.diversions.filter(live=True).first():
            acts.remove(running, actor=officer, reason="Benchmark")
        else:
            acts.request(
                hospital, cast.CATEGORY, cast.SATURATED, actor=officer, initials=officer.initials
            )
    return 1000 * (boards.last_to_hear(CHANGE) - committed[0])


def _time_broadcast(listeners: Crowd, bare: Process) -> float:
    _settle(listeners)
    with closing(HTTPConnection(urlsplit(bare.url).netloc)) as trigger:
        trigger.connect()
        began = time.perf_counter()
        trigger.request("POST", "/", CHANGE)
        return 1000 * (listeners.last_to_hear(CHANGE) - began)


def _settle(crowd: Crowd) -> None:
    time.sleep(PAUSE_SECONDS)
    crowd.forget()


def _held(web: Process) -> Sequence[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'client backend'"
        )
        [connections] = cursor.fetchone()
    return machine.kilobytes(web.pid), machine.threads(web.pid), connections


@contextmanager
def _broadcaster(rig: Rig) -> Iterator[Process]:
    port = free_port()
    command = [sys.executable, "-m", "uvicorn", "benchmarks.site.broadcast:application"]
    command += ["--host", "127.0.0.1", "--port", str(port), "--lifespan", "off", "--no-access-log"]
    process = Process(command, rig.stack.folder / "broadcast.log", url=f"http://127.0.0.1:{port}")
    try:
        process.start()
        eventually(lambda: "running on" in process.log, "the broadcaster to start")
        yield process
    finally:
        process.kill()
