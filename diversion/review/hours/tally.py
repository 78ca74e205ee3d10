"""When each hospital was on diversion in a period. Every report is worked out from this."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, Self

from django.db.models import Exists, FloatField, Func, OuterRef, Q, QuerySet
from django.utils import timezone

from diversion.directory.models import Hospital
from diversion.review.periods import Period
from diversion.workflow.models import Diversion, Pause

from . import spans
from .spans import HOUR, Span


class Epoch(Func):
    """A time as a number: much quicker to fetch and to add up than a datetime."""

    template = "date_part('epoch', %(expressions)s)"
    output_field = FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "round((julianday(%(expressions)s) - 2440587.5) * 86400, 3)"
        return self.as_sql(compiler, connection, template=template, **context)

    def get_db_converters(self, connection: Any) -> list[Any]:
        # Both drivers already give a float.
        return []


@dataclass(frozen=True)
class Stretches:
    """Merged spans: all the time in effect, and the part of it that was not suspended."""

    running: list[Span]
    diverting: list[Span]

    @classmethod
    def union(cls, parts: Iterable[Self]) -> Self:
        parts = list(parts)
        if len(parts) == 1:
            return parts[0]
        running = spans.merge(chain.from_iterable(part.running for part in parts))
        if not any(part.was_suspended for part in parts):
            return cls(running, running)
        return cls(running, spans.merge(chain.from_iterable(part.diverting for part in parts)))

    def between(self, start: float, end: float) -> Self:
        return type(self)(
            spans.clip(self.running, start, end), spans.clip(self.diverting, start, end)
        )

    def during(self, period: Period) -> Self:
        return self.between(period.start.timestamp(), period.end.timestamp())

    @property
    def episodes(self) -> int:
        """Unbroken stretches, so that renewals and overlaps count once."""
        return len(self.running)

    @property
    def was_suspended(self) -> bool:
        """Seldom true, and where it is not, the two lists need working through only once."""
        return self.running != self.diverting

    @cached_property
    def hours(self) -> float:
        return spans.hours(self.diverting)

    @cached_property
    def suspended_hours(self) -> float:
        return max(spans.hours(self.running) - self.hours, 0.0) if self.was_suspended else 0.0


@dataclass(frozen=True)
class Tally:
    period: Period
    # The period's end, or the present if that comes first.
    until: float
    by_category: dict[tuple[int, str], Stretches]

    @classmethod
    def of(cls, diversions: QuerySet[Diversion], period: Period) -> Self:
        start = period.start.timestamp()
        until = max(start, min(period.end, timezone.now()).timestamp())
        begun = diversions.filter(started_at__lt=period.end)
        running, paused = defaultdict(list), _pauses(diversions, period, until)
        diverting: dict[tuple[int, str], list[Span]] = defaultdict(list)
        for pk, hospital, category, began, ended in _rows(begun, period, until):
            running[hospital, category].append(span := (began, ended))
            if paused:
                diverting[hospital, category] += (
                    spans.without(span, paused[pk]) if pk in paused else [span]
                )
        found = {}
        for key, each in running.items():
            merged = spans.merge(each)
            stretches = Stretches(merged, spans.merge(diverting[key]) if paused else merged)
            found[key] = stretches.between(start, until)
        return cls(period, until, {key: each for key, each in found.items() if each.episodes})

    @cached_property
    def by_hospital(self) -> dict[int, Stretches]:
        """Time on any diversion: two categories at once count once."""
        parts = defaultdict(list)
        for (hospital, _), stretches in self.by_category.items():
            parts[hospital].append(stretches)
        return {hospital: Stretches.union(each) for hospital, each in parts.items()}

    @cached_property
    def names(self) -> dict[int, str]:
        hospitals = Hospital.objects.filter(pk__in={hospital for hospital, _ in self.by_category})
        return dict(hospitals.values_list("pk", "name"))

    def percent_of_time(self, hours: float, period: Period | None = None) -> float:
        """Of the part of the period that has passed."""
        period = period or self.period
        elapsed = min(period.end.timestamp(), self.until) - period.start.timestamp()
        return 100 * hours * HOUR / elapsed if elapsed > 0 else 0.0

    def diverting(self) -> Iterator[Span]:
        return chain.from_iterable(each.diverting for each in self.by_hospital.values())

    def running(self) -> Iterator[Span]:
        return chain.from_iterable(each.running for each in self.by_hospital.values())


def _rows(
    begun: QuerySet[Diversion], period: Period, until: float
) -> Iterator[tuple[int, int, str, float, float]]:
    """Running ones first: one that ends between the two queries then shows twice, not never."""
    columns = ("pk", "hospital", "category", Epoch("started_at"))
    running = begun.filter(ended_at=None).values_list(*columns, Epoch("expires_at"))
    ended = begun.filter(ended_at__gt=period.start).values_list(*columns, Epoch("ended_at"))
    so_far = [
        (pk, hospital, category, began, max(began, min(expiry or until, until)))
        for pk, hospital, category, began, expiry in running
    ]
    return chain(so_far, ended)


def _pauses(diversions: QuerySet[Diversion], period: Period, until: float) -> dict[int, list[Span]]:
    pauses = Pause.objects.filter(
        Q(ended_at__gt=period.start) | Q(ended_at=None),
        Exists(diversions.filter(pk=OuterRef("diversion"))),
        started_at__lt=period.end,
    )
    found = defaultdict(list)
    for pk, began, ended in pauses.values_list("diversion", Epoch("started_at"), Epoch("ended_at")):
        found[pk].append((began, ended or until))
    return found
