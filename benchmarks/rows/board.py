"""Throughput of the board and of the status API, beside a signed-in view of one word."""

import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast
from benchmarks.timing import medians
from diversion.board import keys
from diversion.board.models import Scope
from diversion.policy.vocabulary import Role

CONNECTIONS = 8
ROUNDS = 7
REQUESTS_A_ROUND = 600


def measure(rig: Rig) -> Iterator[Result]:
    hospital = cast.hospitals()[0]
    nurse = cast.sign_in(cast.holder(hospital, Role.CHARGE_NURSE))
    manager = cast.holder(hospital, Role.HOSPITAL_MANAGER)
    _, secret = keys.issue_token(
        hospital, "Benchmark", [Scope.STATUS], actor=manager, requests_per_minute=1_000_000
    )
    pages = {
        "Signed-in board of 70 hospitals": ("/board/los-angeles/", nurse),
        "/api/v1/status": ("/api/v1/status", {"Authorization": f"Bearer {secret}"}),
    }
    with rig.web() as web:
        rate = partial(_requests_a_second, web.url, rig.scaled(REQUESTS_A_ROUND // CONNECTIONS, 2))
        for work, page in pages.items():
            figure, floor = medians(partial(rate, *page), partial(rate, "/one-word", nurse), ROUNDS)
            yield Ratio(work, figure, floor, "requests/s", at_least=0.5)


def _requests_a_second(url: str, each: int, path: str, headers: Mapping[str, str]) -> float:
    def ask(client: Client) -> None:
        for _ in range(each):
            client.get(path)

    began = time.perf_counter()
    with ThreadPoolExecutor(CONNECTIONS) as pool:
        list(pool.map(ask, [Client(url, headers) for _ in range(CONNECTIONS)]))
    return CONNECTIONS * each / (time.perf_counter() - began)
