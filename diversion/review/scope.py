"""Whose past a page or a report is about."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Self

from django.db.models import QuerySet

from diversion.directory.models import Agency, Hospital, Person
from diversion.policy.schema import Category
from diversion.workflow.models import Diversion
from diversion.workflow.models.diversions import DiversionQuerySet

from .models import HistoryImport


def on_record() -> DiversionQuerySet:
    """Every request, but for the rows of an import that has not finished."""
    diversions = DiversionQuerySet(Diversion)
    unfinished = HistoryImport.objects.filter(hides_after__isnull=False)
    for job in unfinished.only("agency_id", "hides_after"):
        diversions = diversions.exclude(job.hidden_rows())
    return diversions


@dataclass(frozen=True)
class Scope:
    """One agency's area, or only some hospitals in it. One area has one clock and one policy."""

    agency: Agency
    hospital_ids: frozenset[int] | None = None

    @classmethod
    def open_to(cls, person: Person) -> list[Self]:
        """The whole area where the person is agency staff, and elsewhere their own hospitals."""
        access = person.access
        own = {
            holding.organization_id: holding.agency_id
            for holding in access.holdings
            if holding.organization_id in access.hospital_ids
        }
        agencies = Agency.objects.filter(pk__in=access.agency_ids | set(own.values()))
        return [
            cls(agency)
            if agency.pk in access.agency_ids
            else cls(agency, frozenset(pk for pk in own if own[pk] == agency.pk))
            for agency in agencies.order_by("name")
        ]

    def __str__(self) -> str:
        if self.hospital_ids is None:
            return self.agency.name
        return ", ".join(hospital.name for hospital in self.hospitals)

    @cached_property
    def hospitals(self) -> list[Hospital]:
        """Retired ones too, since they have a past."""
        hospitals = Hospital.objects.order_by("name", "pk")
        if self.hospital_ids is None:
            return list(hospitals.filter(agency=self.agency))
        return list(hospitals.filter(pk__in=self.hospital_ids))

    @cached_property
    def categories(self) -> dict[str, Category]:
        """Those of every version of the policy, each as it was last worded."""
        versions = self.agency.policy_versions.order_by("effective_at", "pk")
        return {id_: each for v in versions for id_, each in v.policy.categories.items()}

    def category_name(self, category: str) -> str:
        return self.categories[category].name if category in self.categories else category

    def recorded_since(self) -> datetime | None:
        """When the agency's records begin. Before that, silence says nothing."""
        requests = on_record().filter(agency=self.agency).order_by("requested_at")
        return requests.values_list("requested_at", flat=True).first()

    def diversions(self) -> QuerySet[Diversion]:
        if self.hospital_ids is None:
            return on_record().filter(agency=self.agency)
        return on_record().filter(hospital__in=self.hospital_ids)
