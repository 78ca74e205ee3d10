"""Runs of whole local days."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)


def midnight(day: date, zone: ZoneInfo) -> datetime:
    """The instant at which a local day begins. In UTC, so that subtracting gives elapsed time."""
    return datetime.combine(day, time(), zone).astimezone(UTC)


@dataclass(frozen=True)
class Period:
    """From one day to another, both included."""

    first: date
    last: date
    zone: ZoneInfo

    @property
    def start(self) -> datetime:
        return midnight(self.first, self.zone)

    @property
    def end(self) -> datetime:
        return midnight(self.last + DAY, self.zone)

    @property
    def day_count(self) -> int:
        return (self.last - self.first).days + 1

    def days(self) -> list["Period"]:
        days = (self.first + DAY * offset for offset in range(self.day_count))
        return [Period(day, day, self.zone) for day in days]

    def months(self) -> list["Period"]:
        """Calendar months, the first and the last cut to the period."""
        months = []
        first = self.first
        while first <= self.last:
            following = (first.replace(day=28) + 4 * DAY).replace(day=1)
            months.append(Period(first, min(following - DAY, self.last), self.zone))
            first = following
        return months
