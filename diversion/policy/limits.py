"""Limits on how many hospitals divert at once, and on how long one may."""

from collections.abc import Collection, Iterable
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from .schema import Limit

Period = tuple[datetime, datetime]


class Standing(NamedTuple):
    """One hospital, and the categories that it has closed."""

    designations: Collection[str]
    closed: frozenset[str]


def binds(limit: Limit, designations: Collection[str]) -> bool:
    return not limit.hospitals or any(each in designations for each in limit.hospitals)


def exempts(limit: Limit, designations: Collection[str]) -> bool:
    return any(each in designations for each in limit.exempt)


def governs(limit: Limit, designations: Collection[str], category: str) -> bool:
    """Whether the limit acts on a diversion of this category at such a hospital.

    One that only closes a limited category along with its own is counted, and left alone: a limit
    on stroke must never re-open a hospital that is on fire.
    """
    return (
        category in limit.categories
        and binds(limit, designations)
        and not exempts(limit, designations)
    )


def counts(limit: Limit, standing: Standing) -> bool:
    closed = not standing.closed.isdisjoint((*limit.categories, *limit.not_open))
    return closed and binds(limit, standing.designations)


def is_reached(limit: Limit, standings: Iterable[Standing]) -> bool:
    bound = [each for each in standings if binds(limit, each.designations)]
    closed = sum(counts(limit, each) for each in bound)
    return closed > 0 and closed >= (len(bound) if limit.at == "all" else limit.at)


def day_around(moment: datetime, zone: ZoneInfo) -> Period:
    """The local calendar day that holds a moment: 23 or 25 hours when the clocks change."""
    day = moment.astimezone(zone).date()
    begin, end = (datetime.combine(day + timedelta(n), time.min, zone) for n in (0, 1))
    return begin.astimezone(UTC), end.astimezone(UTC)


def allowance_runs_out(
    start: datetime, allowance: timedelta, earlier: Iterable[Period], zone: ZoneInfo
) -> datetime:
    """When a diversion that begins at `start` has used up a calendar day's allowance."""
    midnight, next_midnight = day_around(start, zone)
    overlaps = (min(end, start) - max(begin, midnight) for begin, end in earlier)
    used = sum((max(overlap, timedelta(0)) for overlap in overlaps), timedelta(0))
    runs_out = start + max(allowance - used, timedelta(0))
    return runs_out if runs_out < next_midnight else next_midnight + allowance
