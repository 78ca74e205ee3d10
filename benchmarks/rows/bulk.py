"""Export, `verify_log` and import of the whole history, beside the same for a tenth of it."""

import csv
import sys
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from http import HTTPStatus
from typing import NamedTuple

from benchmarks import machine
from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast, past
from tests.processes import Process


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(rig: Rig) -> Iterator[Result]:
    jobs: dict[str, Callable[[Rig, str, int], Cost]] = {
        "Export": _export,
        "verify_log": _verify,
        "Import": _import,
    }
    for name, job in jobs.items():
        full, tenth = (job(rig, database, count) for database, count in rig.histories.items())
        work = f"{name} of {rig.histories[rig.database]:,} rows"
        yield Ratio(f"{work}, time", full.seconds, tenth.seconds, "s", at_most=11)
        yield Ratio(f"{work}, memory", full.megabytes, tenth.megabytes, "MB", at_most=1.5)


def _export(rig: Rig, database: str, count: int) -> Cost:
    with rig.web(database) as web:
        officer = Client(web.url, cast.standing_session())
        began, lines = time.perf_counter(), 0
        download = officer.post("/history/", {"format": "csv"}, HTTPStatus.OK)
        while chunk := download.read(65536):
            lines += chunk.count(b"\n")
        if lines <= count:
            raise RuntimeError(f"The export ended after {lines:,} lines.")
        return Cost(time.perf_counter() - began, machine.peak_megabytes(web.pid))


def _verify(rig: Rig, database: str, count: int) -> Cost:
    return _command(rig, database, ["verify_log"], says="is intact")


def _import(rig: Rig, database: str, count: int) -> Cost:
    names = [hospital.name for hospital in cast.hospitals()]
    latest, apart = datetime.now(UTC) - timedelta(days=1), timedelta(days=365) / past.A_YEAR
    file = rig.stack.folder / "history.csv"
    with file.open("w", newline="") as text:
        writer = csv.writer(text)
        writer.writerow(["Hospital", "Category", "Start", "End"])
        for number in range(count, 0, -1):
            start = (latest - number * apart).replace(microsecond=0)
            times = (start.isoformat(), (start + timedelta(hours=2)).isoformat())
            writer.writerow([names[number % len(names)], cast.CATEGORY, *times])
    arguments = ["import_history", str(file), "--agency", "los-angeles"]
    return _command(rig, database, arguments, says=f"Diversions added: {count}.")


def _command(rig: Rig, database: str, arguments: list[str], *, says: str) -> Cost:
    """The whole command, start-up included."""
    log = rig.stack.folder / "command.log"
    log.unlink(missing_ok=True)
    environment = rig.stack.environment | {"DATABASE_URL": database}
    began, peak = time.perf_counter(), 0.0
    process = Process([sys.executable, "-m", "django", *arguments], log, env=environment)
    try:
        process.start(wait=False)
        # The usage that the kernel reports at the end would count this process's memory too.
        while process.running:
            peak = max(peak, machine.peak_megabytes(process.pid))
            time.sleep(0.02)
    finally:
        process.kill()
    if says not in process.log:
        raise RuntimeError(f"{arguments[0]} failed:\n{process.log[-2000:]}")
    return Cost(time.perf_counter() - began, peak)
