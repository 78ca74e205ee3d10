"""When a row's diversion began and ended."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

from diversion.tables import Row, simplify
from diversion.tables.times import (
    at_time,
    instants,
    parse_date,
    parse_duration,
    parse_moment,
    resolve_period,
)

_MINUTE, _HOUR = timedelta(minutes=1), timedelta(hours=1)
_UNITS = {"min": _MINUTE, "hour": _HOUR, "hr": _HOUR, "sec": timedelta(seconds=1)}
_TIME_ALONE = re.compile(r"(\d\d?:[\d:.]+|\d{1,4})( ?[a-z.]+){0,2}", re.IGNORECASE)


class Timing:
    """Reads rows under one file's headings. Raises ValueError with the cause for a bad one."""

    def __init__(self, headings: Mapping[str, str], zone: ZoneInfo) -> None:
        self._headings = headings
        self._zones = {key: _zone_of(headings.get(key, ""), zone) for key in ("start", "end")}
        duration = simplify(headings.get("duration", ""))
        self._unit = next((unit for word, unit in _UNITS.items() if word in duration), None)
        self._now = timezone.now()

    def of(self, row: Row) -> tuple[datetime, datetime]:
        reading = self._reading(row, "start", None)
        starts = instants(reading, self._zones["start"])
        if "end" in self._headings:
            ends = instants(self._reading(row, "end", reading), self._zones["end"])
            start, end = self._resolve(starts, ends, row["duration"])
        else:
            start, end = self._from_duration(starts, row["duration"])
        if end < start:
            raise ValueError("It ends before it starts.")
        if end > self._now:
            raise ValueError("It ends in the future. Only finished diversions can be imported.")
        return _to_the_second(start), _to_the_second(end)

    def _reading(self, row: Row, key: str, start: datetime | None) -> datetime:
        text, other = row[key], row[f"{key}_date"]
        if not text:
            advice = " Leave out a diversion that was still running." if start else ""
            raise ValueError(f"The {key} is empty.{advice}")
        if other and _TIME_ALONE.fullmatch(text):
            return at_time(parse_date(other), text)
        if other and _TIME_ALONE.fullmatch(other):
            return at_time(parse_date(text), other)
        if start and _TIME_ALONE.fullmatch(text):
            return _next_after(start, text)
        return parse_moment(text)

    def _resolve(
        self, starts: list[datetime], ends: list[datetime], duration: str
    ) -> tuple[datetime, datetime]:
        if not duration or len(starts) == len(ends) == 1:
            return resolve_period(starts, ends, None)
        if self._unit is None:
            # A bare number is minutes if that fits, and else hours.
            with suppress(ValueError):
                return resolve_period(starts, ends, parse_duration(duration, _MINUTE))
        return resolve_period(starts, ends, parse_duration(duration, self._unit or _HOUR))

    def _from_duration(self, starts: list[datetime], duration: str) -> tuple[datetime, datetime]:
        length = parse_duration(duration, self._unit or _MINUTE)
        if self._unit is None and length != parse_duration(duration, _HOUR):
            raise ValueError('The duration has no unit. Add "minutes" or "hours" to its heading.')
        if len(starts) > 1:
            raise ValueError(
                "It starts in the hour that repeats when clocks go back. Add PDT or PST after it."
            )
        # Anything past the present is refused, and this keeps a huge duration from overflowing.
        return starts[0], starts[0] + min(length, abs(self._now - starts[0]) + _HOUR)


def _zone_of(heading: str, local: ZoneInfo) -> ZoneInfo:
    return ZoneInfo("UTC") if re.search("utc|gmt", heading, re.IGNORECASE) else local


def _next_after(start: datetime, clock: str) -> datetime:
    """An end with no date of its own is on the start's day, or past the midnight after it."""
    day = start.date()
    end = at_time(day, clock)
    earlier = end < start if start.tzinfo and end.tzinfo else _plain(end) < _plain(start)
    return at_time(day + timedelta(days=1), clock) if earlier else end


def _plain(moment: datetime) -> datetime:
    return moment.replace(tzinfo=None)


def _to_the_second(moment: datetime) -> datetime:
    """A workbook keeps times as fractions of a day, which come back a hair off."""
    if not moment.microsecond:
        return moment
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)
