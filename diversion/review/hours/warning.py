"""Days with unusual emergency department saturation, by the CDC's EARS C2."""

from collections.abc import Sequence
from datetime import date
from statistics import fmean, stdev
from typing import NamedTuple

from django.utils import timezone

from diversion.policy.vocabulary import Service
from diversion.review.periods import DAY, Period
from diversion.review.scope import Scope

from .patterns import trend
from .tally import Tally

BASELINE_DAYS = 7
# Left between the baseline and the day, so that a slow rise doesn't lift its own baseline.
GUARD_DAYS = 2
DEVIATIONS = 3
# In hours. Without a floor, any diversion at all after a quiet week would be flagged.
LEAST_DEVIATION = 1.0

_LOOKBACK = BASELINE_DAYS + GUARD_DAYS


class Reading(NamedTuple):
    day: date
    hours: float
    # Empty until the records reach back over a whole baseline.
    baseline: float | None = None
    threshold: float | None = None

    @property
    def flagged(self) -> bool:
        return self.threshold is not None and self.hours > self.threshold


def c2(days: Sequence[tuple[date, float]], recorded_since: date) -> list[Reading]:
    """A reading for each of consecutive days, after the first nine."""
    found = []
    for index, (day, hours) in enumerate(days[_LOOKBACK:]):
        baseline = days[index : index + BASELINE_DAYS]
        if baseline[0][0] < recorded_since:
            found.append(Reading(day, hours))
            continue
        values = [value for _, value in baseline]
        mean, deviation = fmean(values), max(stdev(values), LEAST_DEVIATION)
        found.append(Reading(day, hours, mean, mean + DEVIATIONS * deviation))
    return found


def saturation_categories(scope: Scope) -> list[str]:
    return [id_ for id_, c in scope.categories.items() if c.offered and c.service == Service.ED]


def readings(scope: Scope, period: Period, categories: Sequence[str]) -> list[Reading]:
    """Each day's hospital-hours in these categories, against its own recent baseline."""
    earliest = scope.recorded_since()
    longer = Period(period.first - _LOOKBACK * DAY, period.last, period.zone)
    tally = Tally.of(scope.diversions().filter(category__in=categories), longer)
    days = [(step.period.first, step.hours) for step in trend(tally, longer.days())]
    return c2(days, earliest.astimezone(period.zone).date() if earliest else date.max)


def latest_flag(scope: Scope) -> Reading | None:
    """The last day in the past week on which saturation was flagged."""
    today = timezone.localdate(timezone=scope.agency.zone)
    week = readings(
        scope, Period(today - 6 * DAY, today, scope.agency.zone), saturation_categories(scope)
    )
    return next((reading for reading in reversed(week) if reading.flagged), None)
