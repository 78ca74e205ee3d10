from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diversion.tables.times import instants, parse_duration, parse_moment, resolve_period

PACIFIC = ZoneInfo("America/Los_Angeles")
MINUTE = timedelta(minutes=1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2024-01-31T14:05:00.000", "2024-01-31 14:05"),
        ("2024/1/31 14:05", "2024-01-31 14:05"),
        ("1/31/2024 2:05 PM", "2024-01-31 14:05"),
        ("01-31-24 1405", "2024-01-31 14:05"),
        ("Wed, Jan 31, 2024 at 2:05:09 p.m.", "2024-01-31 14:05:09"),
        ("31-JAN-2024 2pm", "2024-01-31 14:00"),
        ("2024-01-31 02:05 PM", "2024-01-31 14:05"),
        ("1/31/2024 12:05 AM", "2024-01-31 00:05"),
        ("1/31/2024 12:05 PM", "2024-01-31 12:05"),
        ("1/31/2024 24:00", "2024-02-01 00:00"),
        ("11/3/2024 1:30 AM PST", "2024-11-03 01:30-08:00"),
        ("2024-01-31T22:05:00Z", "2024-01-31 14:05-08:00"),
        ("45322.5", "2024-01-31 12:00"),
    ],
)
def test_moments_are_read_as_people_write_them(text, expected):
    assert parse_moment(text) == datetime.fromisoformat(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("31/01/2024 14:05", "month first"),
        ("01.02.2024 14:05", "not a date"),
        ("0001-01-01 00:00", "not a date"),
        ("1/31/2024", "no time of day"),
        ("1/31/2024 25:00", "not a time"),
        ("1/31/2024 14:00 AM", "both morning and afternoon"),
    ],
)
def test_a_doubtful_moment_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_moment(text)


@pytest.mark.parametrize(
    "text", ["90", "90.0", "9.0E+01", "1:30", "01:30:00", "1h 30m", "1,5 hours"]
)
def test_durations(text):
    assert parse_duration(text, MINUTE) == 90 * MINUTE


def period(start, end, minutes=None):
    readings = (instants(parse_moment(f"11/3/2024 {text}"), PACIFIC) for text in (start, end))
    found = resolve_period(*readings, minutes and minutes * MINUTE)
    return [f"{moment.astimezone(PACIFIC):%H:%M %Z}" for moment in found]


def test_a_duration_settles_the_repeated_hour():
    assert period("0:30", "1:30", 60) == ["00:30 PDT", "01:30 PDT"]
    assert period("0:30", "1:30", 120) == ["00:30 PDT", "01:30 PST"]
    assert period("1:50", "1:10", 20) == ["01:50 PDT", "01:10 PST"]


@pytest.mark.parametrize("minutes", [None, 500])
def test_the_repeated_hour_is_reported_without_a_duration_that_fits(minutes):
    with pytest.raises(ValueError, match="Add PDT or PST"):
        period("0:30", "1:30", minutes)


def test_the_skipped_hour_is_reported():
    with pytest.raises(ValueError, match="never happened"):
        instants(parse_moment("3/10/2024 2:30"), PACIFIC)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.sampled_from(["", "1/2/2024 ", "2024-01-02T"]), st.text("0123459/-:.+ apmtzdh"))
def test_any_text_gives_a_value_or_a_sentence(start, rest):
    for parse in (parse_moment, lambda text: parse_duration(text, MINUTE)):
        try:
            outcome = parse(start + rest)
        except ValueError as error:
            outcome = str(error)
        assert isinstance(outcome, datetime | timedelta) or outcome.startswith('"')
