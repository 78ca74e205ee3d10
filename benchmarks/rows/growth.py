"""Everyday work, beside the same with a tenth of the history."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast
from benchmarks.timing import medians

ROUNDS = 200

WORK: dict[str, Callable[[Client], float]] = {
    "Board": lambda client: client.time("/board/los-angeles/"),
    "To-do page": lambda client: client.time("/to-do/"),
    "First page of history": lambda client: client.time("/history/"),
    "Idle sweep": lambda client: float(client.get("/time-sweeps")),
}


def measure(rig: Rig) -> Iterator[Result]:
    officer = cast.standing_session()
    with rig.web() as web, rig.web(rig.tenth) as tenth:
        clients = Client(web.url, officer), Client(tenth.url, officer)
        for work, sample in WORK.items():
            full, small = (partial(sample, client) for client in clients)
            figure, floor = medians(full, small, rig.scaled(ROUNDS))
            yield Ratio(f"{work}, with ten times the history", figure, floor, "ms", at_most=1.2)
