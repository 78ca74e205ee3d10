"""The geometry of charts, which templates draw as SVG.

Positions are percentages, so that a chart stretches to any width and its text stays one size.
"""

from collections.abc import Iterable, Sequence
from math import ceil, floor, log10
from typing import NamedTuple

from .hours.spans import Span

# As many as fit side by side on a phone.
_MOST_LABELS = 5
SHADES = 5


class Tick(NamedTuple):
    at: str
    text: str


class Datum(NamedTuple):
    label: str
    title: str
    value: float
    # Drawn on top of the value, and apart from it.
    extra: float = 0.0
    limit: float | None = None
    flagged: bool = False


class Box(NamedTuple):
    start: str
    size: str


class Column(NamedTuple):
    datum: Datum
    across: Box
    value: Box
    extra: Box
    limit: str


class ColumnChart(NamedTuple):
    columns: list[Column]
    levels: list[Tick]
    labels: list[Tick]


def percent(share: float) -> str:
    return f"{100 * share:.3f}%"


def column_chart(data: Sequence[Datum]) -> ColumnChart:
    levels = round_levels(max(max(each.value + each.extra, each.limit or 0) for each in data))
    top, width = levels[-1], 1 / len(data)

    def upright(base: float, height: float) -> Box:
        return Box(percent(1 - (base + height) / top), percent(height / top))

    columns = [
        Column(
            datum,
            Box(percent((index + 0.12) * width), percent(0.76 * width)),
            upright(0, datum.value),
            upright(datum.value, datum.extra),
            "" if datum.limit is None else percent(1 - datum.limit / top),
        )
        for index, datum in enumerate(data)
    ]
    labels = [Tick(percent((index + 0.5) * width), each.label) for index, each in enumerate(data)]
    return ColumnChart(
        columns, [Tick(percent(1 - level / top), f"{level:,g}") for level in levels], thin(labels)
    )


def round_levels(highest: float) -> list[float]:
    """From zero to at least `highest`, in up to five steps of 1, 2 or 5 times a power of ten."""
    highest = max(highest, 1)
    unit = 10 ** floor(log10(highest / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * 5 >= highest)
    return [step * n for n in range(ceil(highest / step) + 1)]


def thin(ticks: Sequence[Tick]) -> list[Tick]:
    """Evenly spaced labels that don't run into one another."""
    short = all(len(tick.text) <= 3 for tick in ticks)
    every = ceil(len(ticks) / (2 * _MOST_LABELS if short else _MOST_LABELS))
    return list(ticks[::every])


def lane(spans: Iterable[Span], start: float, end: float) -> list[Box]:
    length = end - start
    return [Box(percent((a - start) / length), percent((b - a) / length)) for a, b in spans]


def shade(value: float, highest: float) -> int:
    """0 for nothing, else from 1 to SHADES in equal steps."""
    return ceil(SHADES * (value / highest)) if highest else 0
