"""Dates, times and durations as people in the U.S. write them.

Each function raises ValueError with a sentence for the person who made the file.
"""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from itertools import product
from zoneinfo import ZoneInfo

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DATES = [
    re.compile(rf"{_WEEKDAY}{pattern}(?:(?:t|,? (?:at |- |@ )?)(?P<time>.+))?", re.ASCII)
    for pattern in (
        rf"(?P<month>\d\d?)[/-](?P<day>\d\d?)[/-]{_YEAR}",
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?|[a-z]{3})[-/.](?P<day>\d\d?)",
        r"(?P<year>\d{4}) (?P<month>[a-z]{3,9}) (?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<month>[a-z]{{3,9}})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_YEAR}",
        rf"(?P<day>\d\d?)[- ](?P<month>[a-z]{{3,9}})\.?[- ]{_YEAR}",
    )
]
_TIME = re.compile(
    r"(?P<hour>\d\d?)(?::?(?P<minute>\d\d)(?::(?P<second>\d\d)(?P<fraction>[.,]\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?(?:m\.?)?|hrs?|hours)?"
    r" ?(?:(?P<zone>z|utc|gmt|[pmce][sd]t|pt)?(?P<offset>[+-]\d\d(?::?\d\d)?)?)",
    re.ASCII,
)
_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "pst": -8, "pdt": -7, "mst": -7, "mdt": -6}
_OFFSETS |= {"cst": -6, "cdt": -5, "est": -5, "edt": -4}
_ISO_MOMENT = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d")
# Days since Excel's epoch: what a date becomes when its cell loses its format.
_SERIAL = re.compile(r"[2-6]\d{4}(\.\d+)?", re.ASCII)
_EXCEL_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
_YEARS = range(1970, 2200)

_NUMBER = r"\d{1,9}(?:\.\d+)?|\.\d+"
_CLOCK_DURATION = re.compile(r"(\d{1,5}):(\d\d)(?::(\d\d))?", re.ASCII)
_WORDED_DURATION = re.compile(
    "".join(rf"(?:({_NUMBER}) ?{unit}[a-z]*,? ?)?" for unit in "dhms"), re.ASCII
)
# The two readings of a repeated time are an hour apart, and durations come rounded.
_DURATION_TOLERANCE = timedelta(minutes=20)


def parse_date(text: str) -> date:
    """A date, leaving out any time of day after it."""
    return _split(text)[0]


def parse_moment(text: str) -> datetime:
    """A date with a time of day. It is naive unless the text gives a zone or an offset."""
    if _ISO_MOMENT.match(text):
        with suppress(ValueError):
            if (moment := datetime.fromisoformat(text)).year in _YEARS:
                return moment
    day, clock = _split(text)
    if not clock:
        raise ValueError(f"{_quote(text)} has no time of day.")
    return at_time(day, clock)


def at_time(day: date, text: str) -> datetime:
    """A day at a time such as 14:05, 1405, 2:05 PM or 24:00."""
    match = _TIME.fullmatch(" ".join(text.lower().split()))
    if match and (match["minute"] or match["half"]):
        hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
        second_part = float((match["fraction"] or "0").replace(",", "."))
        if match["half"] and hour <= 12:
            hour = hour % 12 + (12 if match["half"] == "p" else 0)
        elif match["half"] == "a":
            raise ValueError(f"{_quote(text)} is both morning and afternoon.")
        if (hour, minute, second) == (24, 0, 0):
            day, hour = day + timedelta(days=1), 0
        with suppress(ValueError):
            clock = time(hour, minute, second, tzinfo=_zone(match["zone"], match["offset"]))
            return datetime.combine(day, clock) + timedelta(seconds=second_part)
    raise ValueError(f"{_quote(text)} is not a time such as 14:05 or 2:05 PM.")


def parse_duration(text: str, unit: timedelta) -> timedelta:
    """A length of time: "1:30", "1h 30m", or a bare number of `unit`."""
    plain = re.sub(r",(?=\d{3}\b)", "", text.lower()).replace(",", ".").replace(". ", " ")
    with suppress(OverflowError):
        if re.fullmatch(rf"(?:{_NUMBER})(?:e[+-]?\d\d?)?", plain, re.ASCII):
            return float(plain) * unit
        if match := _CLOCK_DURATION.fullmatch(plain):
            hours, minutes, seconds = (int(part or 0) for part in match.groups())
            return timedelta(hours=hours, minutes=minutes, seconds=seconds)
        if plain and (match := _WORDED_DURATION.fullmatch(plain)):
            d, h, m, s = (float(part or 0) for part in match.groups())
            return timedelta(days=d, hours=h, minutes=m, seconds=s)
    raise ValueError(f"{_quote(text)} is not a duration such as 90 or 1:30.")


def instants(moment: datetime, zone: ZoneInfo) -> list[datetime]:
    """What a clock reading may mean, in UTC: two instants in the repeated autumn hour."""
    if moment.tzinfo:
        return [moment.astimezone(UTC)]
    first = moment.replace(tzinfo=zone).astimezone(UTC)
    second = moment.replace(tzinfo=zone, fold=1).astimezone(UTC)
    if first > second:
        raise ValueError(
            f"{moment:%m/%d/%Y %H:%M} never happened: clocks went forward over it that night."
        )
    return [first] if first == second else [first, second]


def resolve_period(
    starts: list[datetime], ends: list[datetime], duration: timedelta | None
) -> tuple[datetime, datetime]:
    """The start and end, of their possible `instants`, that are `duration` apart.

    A period wholly inside the repeated hour is as long in either, and is put in the first.
    """
    if len(starts) == len(ends) == 1:
        return starts[0], ends[0]
    if duration is None:
        raise ValueError(
            "A time falls in the hour that repeats when clocks go back. "
            "Add PDT or PST after it, or add a duration column."
        )
    for start, end in product(starts, ends):
        if start <= end and abs(end - start - duration) <= _DURATION_TOLERANCE:
            return start, end
    raise ValueError(
        "A time falls in the hour that repeats when clocks go back, and the duration fits "
        "neither reading. Add PDT or PST after it."
    )


def _split(text: str) -> tuple[date, str]:
    plain = " ".join(text.lower().split())
    if _SERIAL.fullmatch(plain):
        moment = _EXCEL_EPOCH + timedelta(seconds=round(float(plain) * 86_400))
        if moment.year in _YEARS:
            return moment.date(), f"{moment:%H:%M:%S}"
    for pattern in _DATES:
        if match := pattern.fullmatch(plain):
            year = int(match["year"])
            if len(match["year"]) == 2:
                year += 1900 if year >= 70 else 2000
            with suppress(ValueError):
                if year in _YEARS:
                    day = date(year, _month(match["month"]), int(match["day"]))
                    return day, match["time"] or ""
    raise ValueError(f"{_quote(text)} is not a date such as 1/31/2024 (month first) or 2024-01-31.")


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(text)), 0)


def _zone(name: str | None, offset: str | None) -> tzinfo | None:
    if offset:
        digits = offset[1:].replace(":", "")
        size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
        return timezone(-size if offset[0] == "-" else size)
    return timezone(timedelta(hours=_OFFSETS[name])) if name in _OFFSETS else None


def _quote(text: str) -> str:
    return f'"{text[:60]}"'
