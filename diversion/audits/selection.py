"""Which records a scorecard or a committee's packet is about."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import Q, QuerySet

from diversion.directory.models import Hospital
from diversion.review.periods import Period
from diversion.review.scope import Scope
from diversion.workflow.models import Diversion, Duty


@dataclass(frozen=True)
class Selection:
    scope: Scope
    period: Period
    hospital: int | None = None
    category: str = ""

    def diversions(self) -> QuerySet[Diversion]:
        """Of any time: each reader has its own moment that must fall in the period."""
        return self.scope.diversions().filter(
            _given(hospital=self.hospital, category=self.category)
        )

    def duties(self) -> QuerySet[Duty]:
        own = self.scope.hospital_ids
        return Duty.objects.filter(
            Q(agency=self.scope.agency) if own is None else Q(hospital__in=own),
            _given(hospital=self.hospital, diversion__category=self.category),
        )

    def hospitals(self) -> list[Hospital]:
        return [each for each in self.scope.hospitals if self.hospital in (None, each.pk)]

    def during(self, field: str) -> Q:
        return Q(**{f"{field}__gte": self.period.start, f"{field}__lt": self.period.end})

    @property
    def query(self) -> str:
        """The query string that opens a report on the same records."""
        values = {
            "agency": self.scope.agency.slug,
            "first": self.period.first,
            "last": self.period.last,
            "hospital": self.hospital,
            "category": self.category,
        }
        return urlencode({name: value for name, value in values.items() if value})


def _given(**values: object) -> Q:
    return Q(**{name: value for name, value in values.items() if value})
