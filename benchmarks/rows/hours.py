"""A year's hours for Los Angeles, beside one SQL sum over the same rows."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from django.db import connection
from django.utils import timezone

from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast
from benchmarks.timing import medians, milliseconds
from diversion.review.hours.reports import hours_table
from diversion.review.hours.tally import Tally
from diversion.review.periods import Period
from diversion.review.scope import Scope

ROUNDS = 30

_SUM = """
    SELECT sum(ended_at - started_at) FROM workflow_diversion
    WHERE agency_id = %s AND ended_at > %s AND started_at < %s
"""


def measure(rig: Rig) -> Iterator[Result]:
    agency = cast.los_angeles()
    last = timezone.localdate(timezone=agency.zone) - timedelta(days=1)
    year = Period(last - timedelta(days=364), last, agency.zone)

    def one_sum() -> None:
        with connection.cursor() as cursor:
            cursor.execute(_SUM, [agency.pk, year.start, year.end])

    def table() -> None:
        _, rows = hours_table(Tally.of(Scope(agency).diversions(), year), by_month=False)
        list(rows)

    with rig.web() as web:
        officer = Client(web.url, cast.standing_session())
        samples = {
            "A year's hours, the table": partial(milliseconds, table),
            "A year's hours, the page with its charts": partial(
                officer.time, f"/reports/?first={year.first}&last={year.last}"
            ),
        }
        for work, sample in samples.items():
            figure, floor = medians(sample, partial(milliseconds, one_sum), rig.scaled(ROUNDS))
            yield Ratio(work, figure, floor, "ms", at_most=5)
