from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from diversion.directory.models import Agency, Hospital, Person
from diversion.policy.vocabulary import Term
from diversion.workflow.models import Diversion, Duty


class VisitKind(Term):
    SITE_VISIT = "site_visit", "Site visit"
    AUDIT = "audit", "Audit"
    INTERNAL = "internal", "Internal audit"


class Grade(Term):
    DEFICIENCY = "deficiency", "Deficiency"
    RECOMMENDATION = "recommendation", "Recommendation"
    COMPLIANT = "compliant", "Meets the policy"


class VisitQuerySet(models.QuerySet["Visit"]):
    def confided_to(self, person: Person) -> Self:
        access = person.access
        return self.filter(Q(hospital__in=access.hospital_ids) | Q(agency__in=access.agency_ids))


class Visit(models.Model):
    """A site visit or an audit, of a hospital or of one of its diversions. It never changes."""

    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="visits")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="visits")
    diversion = models.ForeignKey(Diversion, models.PROTECT, "visits", null=True)
    kind = models.CharField(max_length=10, choices=VisitKind.choices())
    held_on = models.DateField()
    participants = models.TextField(blank=True)
    summary = models.TextField()
    recorded_at = models.DateTimeField()
    recorded_by_name = models.CharField(max_length=200)
    token = models.CharField(max_length=64, blank=True)

    objects = VisitQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()} at {self.hospital}"

    def get_absolute_url(self) -> str:
        return reverse("audits:visit", args=[self.pk])

    @property
    def is_internal(self) -> bool:
        """Whether the hospital audited itself."""
        return self.kind == VisitKind.INTERNAL


class Finding(models.Model):
    """One thing that a visit found. A mistaken one is withdrawn, and stays on record."""

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="findings")
    grade = models.CharField(max_length=20, choices=Grade.choices())
    text = models.TextField()
    follow_up = models.OneToOneField(Duty, models.PROTECT, related_name="finding", null=True)
    recorded_at = models.DateTimeField()
    recorded_by_name = models.CharField(max_length=200)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_because = models.TextField(blank=True)
    token = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_grade_display()}: {self.text}"


class MonthlySummary(models.Model):
    """Says that a month's summary has gone out, so that it goes out once."""

    agency = models.ForeignKey(Agency, models.PROTECT, "+", db_index=False)
    # The month's first day.
    month = models.DateField()
    sent_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "month"], name="summary_once")]

    def __str__(self) -> str:
        return f"{self.agency}, {self.month:%B %Y}"
