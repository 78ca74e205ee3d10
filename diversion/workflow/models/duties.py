from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from diversion.directory.models import Agency, Hospital, Person
from diversion.policy.obligations import FOLLOW_UP
from diversion.policy.vocabulary import Party, Term

from .diversions import Diversion, Signature


class DutyKind(Term):
    CALL = "call", "Call"
    NOTICE = "notice", "Written notice"
    TASK = "task", "Task"
    STATUS = "status", "Status entry"
    SIGNATURE = "signature", "Signature"


class DutyState(Term):
    OPEN = "open", "Open"
    DONE = "done", "Done"
    NOT_NEEDED = "not_needed", "Not needed"


class DutyQuerySet(models.QuerySet["Duty"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def confided_to(self, person: Person) -> Self:
        """Duties that this person may read: their hospital's, their agency's, or their own."""
        access = person.access
        return self.filter(
            Q(hospital__in=access.hospital_ids)
            | Q(agency__in=access.agency_ids)
            | Q(opened_by=person, owed_by=Party.PROVIDER)
        )


class Duty(models.Model):
    """Something owed by a time. It keeps its own copy of the rule, and outlives its diversion."""

    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="duties")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="duties")
    diversion = models.ForeignKey(Diversion, models.PROTECT, "duties", null=True)
    # The verbal authorization that a countersignature is owed for.
    signature = models.ForeignKey(Signature, models.PROTECT, "+", null=True)

    rule = models.CharField(max_length=40)
    kind = models.CharField(max_length=10, choices=DutyKind.choices())
    title = models.CharField(max_length=200)
    instructions = models.TextField(blank=True)
    clause = models.CharField(max_length=200, blank=True)
    owed_by = models.CharField(max_length=10, choices=Party.choices())
    # The roles that are reminded, and the roles that may complete it.
    owners = models.JSONField(default=list)
    completers = models.JSONField(default=list)
    urgent = models.BooleanField(default=False)
    optional = models.BooleanField(default=False)
    contact = models.CharField(max_length=40, blank=True)
    contact_name = models.CharField(max_length=200, blank=True)
    contact_phone = models.CharField(max_length=40, blank=True)
    confirms = models.CharField(max_length=40, blank=True)
    recipients = models.JSONField(default=list)
    sections = models.JSONField(default=list)
    # Set on a duty that opens again each time that it is done.
    every = models.DurationField(null=True)

    # When the thing that a report is about took place, if that was not the diversion itself.
    happened_at = models.DateTimeField(null=True)
    opened_at = models.DateTimeField()
    opened_by = models.ForeignKey(Person, models.PROTECT, "+", null=True)
    due_at = models.DateTimeField()
    # The deadline comes from a setting, so no page may present it as the agency's rule.
    due_by_default = models.BooleanField(default=False)

    state = models.CharField(
        max_length=10, choices=DutyState.choices(), default=DutyState.OPEN.value
    )
    closed_at = models.DateTimeField(null=True)
    closed_by_name = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True)

    objects = DutyQuerySet.as_manager()
    history = HistoricalRecords()

    class Meta:
        indexes = [
            models.Index(fields=["hospital"], condition=Q(closed_at=None), name="open_at_hospital"),
            models.Index(fields=["agency"], condition=Q(closed_at=None), name="open_under_agency"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(state=DutyState.OPEN.value, closed_at=None)
                | ~Q(state=DutyState.OPEN.value) & Q(closed_at__isnull=False),
                name="open_until_closed",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("workflow:duty", args=[self.pk])

    @property
    def reminder_key(self) -> str:
        return f"duty:{self.pk}"

    @property
    def is_follow_up(self) -> bool:
        return self.rule == FOLLOW_UP

    @property
    def is_overdue(self) -> bool:
        return self.closed_at is None and timezone.now() > self.due_at

    @property
    def phone(self) -> str:
        """The number to call today: the agency may have corrected it since the duty opened."""
        return self.agency.phones.get(self.contact) or self.contact_phone


class Call(models.Model):
    """One try at a duty's phone call."""

    duty = models.ForeignKey(Duty, models.PROTECT, related_name="calls")
    called_at = models.DateTimeField()
    answered = models.BooleanField()
    reached = models.CharField(max_length=200, blank=True)
    agreed = models.TextField(blank=True)
    caller_name = models.CharField(max_length=200)
    token = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Reached {self.reached}" if self.answered else "No answer"
