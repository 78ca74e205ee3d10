"""When diversion happens. Hours here are hospital-hours: two hospitals for an hour make two."""

from collections.abc import Sequence
from datetime import datetime
from math import ceil
from typing import NamedTuple

from diversion.review.periods import Period

from . import spans
from .spans import HOUR
from .tally import Tally


class Step(NamedTuple):
    period: Period
    hours: float
    suspended_hours: float


def trend(tally: Tally, steps: Sequence[Period]) -> list[Step]:
    """The hours in each of the days or months that make up the tally's period."""
    edges = [step.start.timestamp() for step in steps] + [tally.period.end.timestamp()]
    diverting = running = spans.spread(tally.diverting(), edges)
    if any(each.was_suspended for each in tally.by_hospital.values()):
        running = spans.spread(tally.running(), edges)
    return [
        Step(step, hours, max(in_effect - hours, 0.0))
        for step, hours, in_effect in zip(steps, diverting, running, strict=True)
    ]


def by_weekday_and_hour(tally: Tally) -> list[list[float]]:
    """Seven rows from Monday, of 24 hours by the local clock."""
    start = tally.period.start.timestamp()
    edges = [start + HOUR * n for n in range(ceil((tally.until - start) / HOUR) + 1)]
    grid = [[0.0] * 24 for _ in range(7)]
    for edge, hours in zip(edges, spans.spread(tally.diverting(), edges), strict=False):
        local = datetime.fromtimestamp(edge, tally.period.zone)
        grid[local.weekday()][local.hour] += hours
    return grid


def at_once(tally: Tally) -> list[float]:
    """The hours with no hospital on diversion, with one, with two, and so on."""
    return spans.hours_by_depth(tally.diverting(), tally.period.start.timestamp(), tally.until)
