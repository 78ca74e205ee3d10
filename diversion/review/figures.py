"""Each chart of the report pages, together with the numbers for its table."""

from calendar import day_abbr, day_name
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

from . import charts
from .charts import Box, ColumnChart, Datum, Tick
from .hours import patterns, spans
from .hours.tally import Stretches, Tally
from .hours.warning import Reading

# A longer period is drawn by the month.
_MOST_DAYS = 120
_FEWEST_COLUMNS = 6


class Trend(NamedTuple):
    unit: str
    chart: ColumnChart


class Share(NamedTuple):
    hospital_id: int
    hospital: str
    stretches: Stretches
    percent_of_time: float
    width: str


class HeatCell(NamedTuple):
    x: str
    hour: int
    hours: float
    shade: int


class HeatRow(NamedTuple):
    y: str
    short_name: str
    name: str
    cells: list[HeatCell]


class HeatMap(NamedTuple):
    rows: list[HeatRow]
    labels: list[Tick]
    highest: float


class Level(NamedTuple):
    hospitals: int
    hours: float
    percent_of_time: float


class AtOnce(NamedTuple):
    levels: list[Level]
    chart: ColumnChart


class Stretch(NamedTuple):
    start: datetime
    end: datetime
    hours: float
    suspended_hours: float


class Lane(NamedTuple):
    hospital: str
    running: list[Box]
    diverting: list[Box]
    stretches: list[Stretch]


class Lanes(NamedTuple):
    lanes: list[Lane]
    midnights: list[Tick]
    labels: list[Tick]


def trend(tally: Tally) -> Trend:
    period = tally.period
    daily = period.day_count <= _MOST_DAYS
    data = []
    for step in patterns.trend(tally, period.days() if daily else period.months()):
        first = step.period.first
        label, title = _day_names(first) if daily else (f"{first:%b %Y}", f"{first:%B %Y}")
        data.append(Datum(label, title, step.hours, step.suspended_hours))
    return Trend("day" if daily else "month", charts.column_chart(data))


def shares(tally: Tally) -> list[Share]:
    """The hospital with the most time on diversion first."""
    ranked = sorted(tally.by_hospital.items(), key=lambda each: (-each[1].hours, each[0]))
    most = max((stretches.hours for _, stretches in ranked), default=0) or 1
    return [
        Share(
            pk,
            tally.names[pk],
            stretches,
            tally.percent_of_time(stretches.hours),
            charts.percent(stretches.hours / most),
        )
        for pk, stretches in ranked
    ]


def heat_map(tally: Tally) -> HeatMap:
    grid = patterns.by_weekday_and_hour(tally)
    highest = max(map(max, grid))
    rows = [
        HeatRow(
            charts.percent(weekday / 7),
            day_abbr[weekday],
            day_name[weekday],
            [
                HeatCell(charts.percent(hour / 24), hour, hours, charts.shade(hours, highest))
                for hour, hours in enumerate(row)
            ],
        )
        for weekday, row in enumerate(grid)
    ]
    labels = [Tick(charts.percent(hour / 24), f"{hour:02}:00") for hour in range(0, 24, 6)]
    return HeatMap(rows, labels, highest)


def at_once(tally: Tally) -> AtOnce:
    """The chart leaves out the time with none on diversion, which would dwarf the rest."""
    levels = [
        Level(count, hours, tally.percent_of_time(hours))
        for count, hours in enumerate(patterns.at_once(tally))
    ]
    hours = {level.hospitals: level.hours for level in levels}
    counts = range(1, max(len(levels), _FEWEST_COLUMNS + 1))
    data = [Datum(str(count), f"{count} at once", hours.get(count, 0)) for count in counts]
    return AtOnce(levels, charts.column_chart(data))


def lanes(tally: Tally) -> Lanes:
    start, end = tally.period.start.timestamp(), tally.period.end.timestamp()
    found = [
        Lane(
            tally.names[pk],
            charts.lane(each.running, start, end) if each.suspended_hours else [],
            charts.lane(each.diverting, start, end),
            [_stretch(span, each) for span in each.running],
        )
        for pk, each in tally.by_hospital.items()
    ]
    midnights = [
        Tick(
            charts.percent((day.start.timestamp() - start) / (end - start)),
            _day_names(day.first)[0],
        )
        for day in tally.period.days()
    ]
    return Lanes(sorted(found, key=lambda lane: lane.hospital), midnights, charts.thin(midnights))


def warning(readings: Sequence[Reading]) -> ColumnChart:
    return charts.column_chart(
        [
            Datum(*_day_names(each.day), each.hours, limit=each.threshold, flagged=each.flagged)
            for each in readings
        ]
    )


def _stretch(span: spans.Span, whole: Stretches) -> Stretch:
    part = whole.between(*span)
    start, end = (datetime.fromtimestamp(edge, UTC) for edge in span)
    return Stretch(start, end, part.hours, part.suspended_hours)


def _day_names(day: date) -> tuple[str, str]:
    return f"{day:%b} {day.day}", f"{day:%a, %b} {day.day}, {day.year}"
