from typing import TYPE_CHECKING, Any, ClassVar, Self
from zoneinfo import ZoneInfo

from django.core.validators import BaseValidator, MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from diversion.policy.vocabulary import JOINT_SLOTS, Designation, Party

if TYPE_CHECKING:
    from .people import Person


class Organization(models.Model):
    """Somewhere that a role is held."""

    party: ClassVar[Party]

    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Party.choices(), editable=False)
    require_mfa = models.BooleanField(default=False)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.kind = self.kind or self.party
        super().save(*args, **kwargs)

    @property
    def specific(self) -> "Agency | Hospital | Provider":
        """This organization as the agency, hospital or provider that it is."""
        if isinstance(self, Agency | Hospital | Provider):
            return self
        return getattr(self, f"as_{self.kind}")


class Agency(Organization):
    party = Party.AGENCY

    organization = models.OneToOneField(
        Organization, models.CASCADE, parent_link=True, related_name="as_agency"
    )
    slug = models.SlugField(unique=True)
    counties = models.JSONField(default=list)
    neighbors = models.JSONField(default=list)
    time_zone = models.CharField(max_length=60)
    # The agency's own settings, keyed by the ids in its policy file.
    phones = models.JSONField(default=dict)
    recipients = models.JSONField(default=dict)
    timings = models.JSONField(default=dict)
    board_of_record = models.BooleanField(default=False)

    history = HistoricalRecords()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class HospitalQuerySet(models.QuerySet["Hospital"]):
    def active(self) -> Self:
        return self.filter(retired_at=None)

    def confided_to(self, person: "Person") -> Self:
        """Hospitals whose requests, names and history this person may read."""
        access = person.access
        return self.filter(Q(pk__in=access.hospital_ids) | Q(agency__in=access.agency_ids))


HospitalManager = models.Manager.from_queryset(HospitalQuerySet)


def joint_signers() -> list[str]:
    return [slot.value for slot in JOINT_SLOTS]


def _within(degrees: int) -> list[BaseValidator]:
    return [MinValueValidator(-degrees), MaxValueValidator(degrees)]


class Hospital(Organization):
    party = Party.HOSPITAL

    organization = models.OneToOneField(
        Organization, models.CASCADE, parent_link=True, related_name="as_hospital"
    )
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="hospitals")
    facility_id = models.CharField(max_length=40, blank=True)
    county = models.CharField(max_length=60, blank=True)
    city = models.CharField(max_length=100, blank=True)
    address = models.CharField(max_length=200, blank=True)
    phone = models.CharField(max_length=40, blank=True)
    latitude = models.FloatField(null=True, blank=True, validators=_within(90))
    longitude = models.FloatField(null=True, blank=True, validators=_within(180))
    designations = models.JSONField(default=list, blank=True)
    standby = models.BooleanField(default=False)
    retired_at = models.DateTimeField(null=True, blank=True)
    # Slots that the hospital adds to the agency's minimum: for every request, and by category.
    added_signers = models.JSONField(default=joint_signers, blank=True)
    category_signers = models.JSONField(default=dict, blank=True)
    timings = models.JSONField(default=dict, blank=True)
    policy_review_on = models.DateField(null=True, blank=True)

    objects: ClassVar[HospitalManager] = HospitalManager()
    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["facility_id"], condition=~Q(facility_id=""), name="one_per_facility_id"
            )
        ]

    @property
    def designation_labels(self) -> list[str]:
        return [each.label for each in Designation if each in self.designations]


class Provider(Organization):
    party = Party.PROVIDER

    organization = models.OneToOneField(
        Organization, models.CASCADE, parent_link=True, related_name="as_provider"
    )
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="providers")
    phone = models.CharField(max_length=40, blank=True)

    history = HistoricalRecords()
