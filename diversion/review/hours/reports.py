"""Hours as tables: the portal's own, and the state's yearly layout."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from diversion.directory.models import Hospital
from diversion.policy.vocabulary import Service
from diversion.review.periods import Period
from diversion.review.scope import Scope
from diversion.tables import Cell

from .tally import Stretches, Tally

MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
STATE_HEADINGS = (
    *("OSHPD_ID", "FAC_NAME", "EMS_AMB_DIVERS"),
    *(f"EMS_AMB_DIVERS_{month}_HOURS" for month in (*MONTHS, "TOTL")),
    "CATEGORIES_COUNTED",
)


class Line(NamedTuple):
    hospital_id: int
    hospital: str
    category: str
    period: Period
    stretches: Stretches
    percent_of_time: float


def lines(tally: Tally, *, by_month: bool = False) -> Iterator[Line]:
    """One for each hospital and category, or each month of those, that had any diversion."""
    months = tally.period.months()
    keys = sorted(tally.by_category, key=lambda key: (tally.names[key[0]].casefold(), key))
    for hospital, category in keys:
        whole = tally.by_category[hospital, category]
        parts = [(m, whole.during(m)) for m in months] if by_month else [(tally.period, whole)]
        for period, part in parts:
            if part.episodes:
                share = tally.percent_of_time(part.hours, period)
                yield Line(hospital, tally.names[hospital], category, period, part, share)


def hours_table(tally: Tally, *, by_month: bool) -> tuple[list[str], list[list[Cell]]]:
    headings = ["hospital", "category", "episodes", "hours", "suspended_hours", "percent_of_time"]
    rows: list[list[Cell]] = [
        [
            line.hospital,
            line.category,
            line.stretches.episodes,
            _hundredths(line.stretches.hours),
            _hundredths(line.stretches.suspended_hours),
            _hundredths(line.percent_of_time),
            *([f"{line.period.first:%Y-%m}"] if by_month else []),
        ]
        for line in lines(tally, by_month=by_month)
    ]
    return [*headings, "month"] if by_month else headings, rows


def _hundredths(number: float) -> Decimal:
    return Decimal(f"{number:.2f}")


class StateLine(NamedTuple):
    hospital: Hospital
    diverted: bool
    months: list[int]

    @property
    def total(self) -> int:
        """The state's files have it equal to the sum of the rounded months."""
        return sum(self.months)


def closing_the_ed(scope: Scope) -> list[str]:
    """The categories that the state's layout counts unless others are chosen."""
    closing = (Service.ED, Service.FACILITY)
    return [id_ for id_, c in scope.categories.items() if c.offered and c.service in closing]


def state_lines(scope: Scope, year: int, categories: Collection[str]) -> list[StateLine]:
    """Every hospital, in whole hours. One retired before the year is left out."""
    period = Period(date(year, 1, 1), date(year, 12, 31), scope.agency.zone)
    tally = Tally.of(scope.diversions().filter(category__in=categories), period)
    months = period.months()
    found = []
    for hospital in scope.hospitals:
        closed = tally.by_hospital.get(hospital.pk, Stretches([], []))
        if closed.episodes or not hospital.retired_at or hospital.retired_at > period.start:
            whole_hours = [int(closed.during(month).hours + 0.5) for month in months]
            found.append(StateLine(hospital, closed.hours > 0, whole_hours))
    return found


def state_row(line: StateLine, categories: Collection[str]) -> list[Cell]:
    return [
        line.hospital.facility_id,
        line.hospital.name,
        "Yes" if line.diverted else "",
        *line.months,
        line.total,
        " ".join(categories),
    ]
