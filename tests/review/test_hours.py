import csv
from collections import Counter
from datetime import date, timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from diversion.review.hours import patterns
from diversion.review.hours.tally import Tally
from diversion.review.periods import Period
from diversion.review.scope import Scope
from tests.review.past import PACIFIC, diverted, local

MINUTE = timedelta(minutes=1)


def report(first, last, *flags, agency="riverside"):
    out = StringIO()
    call_command(
        "report_hours", "--agency", agency, "--from", first, "--to", last, *flags, stdout=out
    )
    return list(csv.DictReader(StringIO(out.getvalue())))


def figures(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def test_overlaps_and_renewals_count_once_and_categories_apart(mercy, bayside):
    diverted(mercy.hospital, "2025-01-10 10:00", "2025-01-10 12:00")
    diverted(mercy.hospital, "2025-01-10 11:00", "2025-01-10 13:00")
    diverted(mercy.hospital, "2025-01-10 13:00", "2025-01-10 16:00")
    diverted(mercy.hospital, "2025-01-10 10:00", "2025-01-10 10:30", "trauma")
    diverted(
        mercy.hospital, "2025-01-10 18:00", "2025-01-10 19:00", state="lapsed", started_at=None
    )
    diverted(bayside.hospital, "2025-01-10 10:00", "2025-01-10 12:00")
    rows = report("2025-01-10", "1/10/2025")
    assert list(rows[0])[:4] == ["hospital", "category", "episodes", "hours"]
    assert figures(rows, "category", "episodes", "hours", "percent_of_time") == [
        ("stroke", "1", "6.00", "25.00"),
        ("trauma", "1", "0.50", "2.08"),
    ]


def test_months_are_cut_at_local_midnight(mercy):
    diverted(mercy.hospital, "2025-01-31 22:00", "2025-02-01 03:00")
    assert figures(report("2025-01-01", "2025-03-31", "--by-month"), "month", "hours") == [
        ("2025-01", "2.00"),
        ("2025-02", "3.00"),
    ]


@pytest.mark.parametrize(("day", "hours"), [("2025-03-09", "23.00"), ("2025-11-02", "25.00")])
def test_the_days_when_clocks_change_have_their_real_length(mercy, day, hours):
    diverted(mercy.hospital, "2025-01-01 00:00", "2025-12-01 00:00")
    assert figures(report(day, day), "hours", "percent_of_time") == [(hours, "100.00")]


@time_machine.travel(local("2025-06-01 12:00"), tick=False)
def test_a_running_diversion_counts_to_now_or_to_its_expiry_with_suspension_apart(mercy):
    diverted(mercy.hospital, "2025-06-01 06:00", None, pauses=[("2025-06-01 09:00", None)])
    diverted(
        mercy.hospital, "2025-06-01 06:00", None, "trauma", expires_at=local("2025-06-01 08:00")
    )
    rows = report("2025-06-01", "2025-12-31")
    assert figures(rows, "hours", "suspended_hours", "percent_of_time") == [
        ("3.00", "3.00", "25.00"),
        ("2.00", "0.00", "16.67"),
    ]
    assert report("2025-06-02", "2025-12-31") == []


@pytest.mark.parametrize(
    ("arguments", "agency", "cause"),
    [
        (("2025-02-01", "2025-01-01"), "riverside", "is before"),
        (("2025-02-30", "2025-03-01"), "riverside", "not a date"),
        (("0001-01-01", "9999-12-31"), "riverside", "not a date"),
        (("2025-01-01", "2025-01-01"), "atlantis", "Choose from: riverside"),
    ],
)
def test_bad_arguments_are_explained(riverside, arguments, agency, cause):
    with pytest.raises(CommandError, match=cause):
        report(*arguments, agency=agency)


_stretch = st.tuples(st.integers(0, 4 * 1440), st.integers(0, 900))
_diversion = st.tuples(
    st.integers(0, 1),
    st.sampled_from(["stroke", "trauma"]),
    _stretch,
    st.lists(st.tuples(st.integers(0, 900), st.integers(0, 300)), max_size=2),
)


@settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    first=st.sampled_from([date(2025, 3, 8), date(2025, 11, 1), date(2024, 2, 29)]),
    drawn=st.lists(_diversion, max_size=12),
)
def test_every_figure_equals_a_count_minute_by_minute(mercy, valley, first, drawn):
    hospitals = [mercy.hospital, valley.hospital]
    days = {first, first + timedelta(days=1)}
    origin = local(f"{first - timedelta(days=1)} 00:00")
    clock = {n: (origin + n * MINUTE).astimezone(PACIFIC) for n in range(5 * 1440)}
    counted = {n for n, reading in clock.items() if reading.date() in days}
    running, diverting = set(), set()

    with transaction.atomic():
        for which, category, (start, length), holes in drawn:
            end = start + length
            holes = [(min(start + at, end), min(start + at + size, end)) for at, size in holes]
            pauses = [(origin + a * MINUTE, origin + b * MINUTE) for a, b in holes]
            times = (origin + start * MINUTE, origin + end * MINUTE)
            diverted(hospitals[which], *times, category, pauses)
            for n in counted.intersection(range(start, end)):
                running.add((hospitals[which].pk, category, n))
                if not any(a <= n < b for a, b in holes):
                    diverting.add((hospitals[which].pk, category, n))
        period = Period(min(days), max(days), PACIFIC)
        tally = Tally.of(Scope(mercy.hospital.agency).diversions(), period)
        transaction.set_rollback(True)

    def minutes(pairs):
        return +Counter({key: round(hours * 60) for key, hours in pairs})

    by_category = tally.by_category.items()
    assert minutes((k, s.hours) for k, s in by_category) == Counter(m[:2] for m in diverting)
    assert minutes((k, s.suspended_hours) for k, s in by_category) == Counter(
        m[:2] for m in running - diverting
    )
    closed = [n for _, n in {(hospital, n) for hospital, _, n in diverting}]
    steps = patterns.trend(tally, period.days())
    assert minutes((s.period.first, s.hours) for s in steps) == Counter(
        clock[n].date() for n in closed
    )
    grid = patterns.by_weekday_and_hour(tally)
    assert minutes(((d, h), grid[d][h]) for d in range(7) for h in range(24)) == Counter(
        (clock[n].weekday(), clock[n].hour) for n in closed
    )
    depth = Counter(closed)
    assert minutes(enumerate(patterns.at_once(tally))) == Counter(depth[n] for n in counted)
