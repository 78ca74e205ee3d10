"""Lengths of time as policy files write them: 90m, 2h, 7d, or 5bd for business days."""

import re
from collections.abc import Collection
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

_SPAN = re.compile(r"(\d{1,5})(m|h|d|bd)", re.ASCII)
_UNITS = {"m": timedelta(minutes=1), "h": timedelta(hours=1), "d": timedelta(days=1)}
_SATURDAY = 5


def is_span(text: str) -> bool:
    return _SPAN.fullmatch(text) is not None


def in_business_days(text: str) -> bool:
    return text.endswith("bd")


def is_zero(text: str) -> bool:
    return int(text.rstrip("mhbd")) == 0


def parse_span(text: str) -> timedelta:
    """The elapsed time that `text` stands for. Business days have no fixed length."""
    match = _SPAN.fullmatch(text)
    if match is None or match[2] not in _UNITS:
        raise ValueError(f'"{text}" is not a length of time such as 90m, 2h or 7d')
    return int(match[1]) * _UNITS[match[2]]


def add_span(start: datetime, text: str, zone: ZoneInfo, holidays: Collection[date]) -> datetime:
    """The moment `text` after `start`. Business days keep the local time of day."""
    if not in_business_days(text):
        return start.astimezone(UTC) + parse_span(text)
    local = start.astimezone(zone)
    for _ in range(int(text.removesuffix("bd"))):
        local += timedelta(days=1)
        while local.weekday() >= _SATURDAY or local.date() in holidays:
            local += timedelta(days=1)
    return local.astimezone(UTC)


def describe_span(length: timedelta) -> str:
    """A length of time in words, to the minute: "1 h 30 min", "72 h", "7 days"."""
    hours, minutes = divmod(int(length.total_seconds()) // 60, 60)
    if hours > 72:
        days, hours = divmod(hours, 24)
        return f"{days} days {hours} h" if hours else f"{days} days"
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def span_in_words(text: str) -> str:
    if not in_business_days(text):
        return describe_span(parse_span(text))
    days = int(text.removesuffix("bd"))
    return "1 business day" if days == 1 else f"{days} business days"
