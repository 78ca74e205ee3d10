"""Prometheus metrics. Requests and streams are this process's; the rest are the whole portal's."""

import math
from collections.abc import Iterator

from django.db import DatabaseError
from prometheus_client import CollectorRegistry, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from diversion.board import stream
from notifications import watchdog

REGISTRY = CollectorRegistry()

REQUEST_SECONDS = Histogram(
    "diversion_request_seconds", "Time taken to answer a request.", ["status"], registry=REGISTRY
)


class Vitals(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield _gauge("open_streams", "Live pages connected now.", stream.open_streams())
        try:
            delivery = _delivery()
        except DatabaseError:
            delivery = []
        yield _gauge("database_up", "1 while the database answers.", bool(delivery))
        yield from delivery


def _delivery() -> list[GaugeMetricFamily]:
    age = watchdog.sweep_age()
    return [
        _gauge(
            "sweep_age_seconds",
            "Time since a reminder sweep last finished; infinite if none has.",
            math.inf if age is None else age.total_seconds(),
        ),
        _gauge("outbox_depth", "Messages waiting to be sent.", watchdog.outbox_depth()),
        _gauge(
            "outbox_lateness_seconds",
            "How long the oldest of those has waited.",
            watchdog.outbox_lateness().total_seconds(),
        ),
    ]


def _gauge(name: str, meaning: str, value: float) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"diversion_{name}", meaning, value)


REGISTRY.register(Vitals())
ProcessCollector(registry=REGISTRY)
