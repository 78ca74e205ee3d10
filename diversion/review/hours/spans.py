"""Arithmetic on stretches of time, in seconds since the epoch, where no clock ever changes.

A span includes its start and not its end. A merged list is in order, and its spans don't touch.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import itemgetter

Span = tuple[float, float]

HOUR = 3600


def merge(spans: Iterable[Span]) -> list[Span]:
    """Join spans that overlap or touch."""
    merged: list[Span] = []
    reach = float("-inf")
    for span in sorted(spans):
        start, end = span
        if start > reach:
            merged.append(span)
            reach = end
        elif end > reach:
            merged[-1] = (merged[-1][0], end)
            reach = end
    return merged


def without(span: Span, holes: Iterable[Span]) -> list[Span]:
    """What is left of a span."""
    start, end = span
    left = []
    for hole_start, hole_end in merge(holes):
        left.append((start, min(hole_start, end)))
        start = max(start, hole_end)
    return [(a, b) for a, b in [*left, (start, end)] if a < b]


def clip(merged: Sequence[Span], start: float, end: float) -> list[Span]:
    first = bisect_right(merged, start, key=itemgetter(1))
    inside = list(merged[first : bisect_left(merged, end, key=itemgetter(0))])
    if inside:
        inside[0] = (max(inside[0][0], start), inside[0][1])
        inside[-1] = (inside[-1][0], min(inside[-1][1], end))
    return inside


def hours(spans: Iterable[Span]) -> float:
    return sum([end - start for start, end in spans]) / HOUR


def spread(spans: Iterable[Span], edges: Sequence[float]) -> list[float]:
    """The hours between each edge and the next. The spans lie within the outer edges."""
    totals = [0.0] * (len(edges) - 1)
    for start, end in spans:
        index = bisect_right(edges, start)
        while start < end:
            cut = edges[index] if edges[index] < end else end
            totals[index - 1] += cut - start
            start, index = cut, index + 1
    return [seconds / HOUR for seconds in totals]


def hours_by_depth(spans: Iterable[Span], start: float, end: float) -> list[float]:
    """The hours during which none, one, two and so on of the spans ran at once."""
    steps: defaultdict[float, int] = defaultdict(int, {end: 0})
    for span_start, span_end in spans:
        steps[span_start] += 1
        steps[span_end] -= 1
    totals: defaultdict[int, float] = defaultdict(float)
    depth = 0
    for moment in sorted(steps):
        if moment > start:
            totals[depth] += (moment - start) / HOUR
        start, depth = moment, depth + steps[moment]
    return [totals[depth] for depth in range(max(totals, default=0) + 1)]
