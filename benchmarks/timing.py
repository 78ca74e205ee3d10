"""Timing two things fairly."""

import time
from collections.abc import Callable, Sequence
from math import ceil
from statistics import median

WARM_UPS = 3


def milliseconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - began)


def medians(
    sample: Callable[[], float], sample_floor: Callable[[], float], rounds: int
) -> tuple[float, float]:
    """The two take turns, so that whatever else the machine does slows both alike."""
    pairs = [(sample(), sample_floor()) for _ in range(WARM_UPS + rounds)][WARM_UPS:]
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)


def p99(samples: Sequence[float]) -> float:
    return sorted(samples)[ceil(0.99 * len(samples)) - 1]
