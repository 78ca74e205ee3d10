from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from simple_history.models import HistoricalRecords

from diversion.directory.models import Agency, Hospital, Person, Provider
from diversion.policy.criteria import Details
from diversion.policy.obligations import Case
from diversion.policy.schema import Category
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Role, Service, Slot, Term
from diversion.rulebook.lookup import terms_for
from diversion.rulebook.models import PolicyVersion
from diversion.workflow.states import LIVE_STATES, State


class Source(Term):
    PORTAL = "portal", "Portal"
    PAPER = "paper", "On paper, entered late"
    IMPORT = "import", "Imported"


def _confided_to(person: Person) -> Q:
    return Q(hospital__in=person.access.hospital_ids) | Q(agency__in=person.access.agency_ids)


class DiversionQuerySet(models.QuerySet["Diversion"]):
    def live(self) -> Self:
        return self.filter(live=True)

    def running(self) -> Self:
        """In effect, suspended ones included."""
        return self.live().filter(state=State.ACTIVE)

    def confided_to(self, person: Person) -> Self:
        """Requests whose names and free text this person may read."""
        return self.filter(_confided_to(person))

    def followed_by(self, person: Person) -> Self:
        """Those, and the requests that the person's own ambulance provider made."""
        supervised = person.access.where([Role.PROVIDER_SUPERVISOR])
        return self.filter(_confided_to(person) | Q(provider__in=supervised))


class Diversion(models.Model):
    """One request and what came of it. A renewal is a request of its own in the same episode."""

    hospital = models.ForeignKey(Hospital, models.PROTECT, "diversions", db_index=False)
    agency = models.ForeignKey(Agency, models.PROTECT, "diversions", db_index=False)
    policy_version = models.ForeignKey(
        PolicyVersion, models.PROTECT, "+", null=True, db_index=False
    )
    source = models.CharField(max_length=10, choices=Source.choices(), default=Source.PORTAL.value)

    # What was asked for. Names are kept as text, as they read at the time.
    category = models.CharField(max_length=40)
    category_name = models.CharField(max_length=200)
    service = models.CharField(max_length=20, choices=Service.choices())
    reason = models.CharField(max_length=40, blank=True)
    reason_name = models.CharField(max_length=200, blank=True)
    description = models.TextField(blank=True)
    answers = models.JSONField(default=dict)
    expected = models.DurationField(null=True)
    planned_start = models.DateTimeField(null=True)
    closes = models.JSONField(default=list)
    revision = models.PositiveIntegerField(default=1)

    origin = models.CharField(max_length=10, choices=Party.choices(), default=Party.HOSPITAL.value)
    provider = models.ForeignKey(Provider, models.PROTECT, "diversions", null=True)
    requested_by = models.ForeignKey(Person, models.PROTECT, "+", null=True, db_index=False)
    requested_by_name = models.CharField(max_length=200, blank=True)
    requested_at = models.DateTimeField()
    # A form's token or an imported row's fingerprint: what makes a second try add nothing.
    token = models.CharField(max_length=64, blank=True)

    # Every slot that must be signed, and those among them that hold the diversion back.
    slots = models.JSONField(default=list)
    slots_before = models.JSONField(default=list)

    renews = models.ForeignKey("self", models.PROTECT, "renewals", null=True)
    # The first diversion of a renewed run; empty on that first one.
    episode = models.ForeignKey("self", models.PROTECT, "continuations", null=True)

    state = models.CharField(max_length=10, choices=State.choices(), default=State.PENDING.value)
    # Whether the state is not final. SQLite can use a partial index on a flag, but not on a
    # list of states that arrives as query parameters.
    live = models.BooleanField(default=False)
    suspended = models.BooleanField(default=False)
    lapses_at = models.DateTimeField(null=True)
    authorized_at = models.DateTimeField(null=True)
    started_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField(null=True)
    # When it stopped diverting or, for one that never started, when it was closed.
    ended_at = models.DateTimeField(null=True)
    ended_by_name = models.CharField(max_length=200, blank=True)
    outcome_note = models.TextField(blank=True)
    # When the hospital confirmed it in the outside status of record.
    posted_at = models.DateTimeField(null=True)
    # When someone last answered "still needed?".
    confirmed_at = models.DateTimeField(null=True)
    # The next moment at which the clock has something to do here.
    wake_at = models.DateTimeField(null=True)

    objects = DiversionQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["wake_at", "live", "token"])

    class Meta:
        indexes = [
            models.Index(fields=["agency", "hospital"], condition=Q(live=True), name="live_now"),
            models.Index(fields=["wake_at"], condition=Q(wake_at__isnull=False), name="to_wake"),
            models.Index(fields=["agency", "-requested_at", "-id"], name="asked_of_agency"),
            models.Index(fields=["hospital", "-requested_at", "-id"], name="asked_of_hospital"),
            models.Index(fields=["agency", "ended_at", "started_at"], name="ended_under_agency"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["hospital", "category"],
                condition=Q(state=State.ACTIVE.value),
                name="one_running_per_category",
            ),
            models.UniqueConstraint(
                fields=["hospital", "category"],
                condition=Q(state=State.PENDING.value, planned_start=None),
                name="one_waiting_per_category",
            ),
            models.UniqueConstraint(fields=["token"], condition=~Q(token=""), name="token_once"),
            models.CheckConstraint(
                condition=Q(live=True, ended_at=None, state__in=[s.value for s in LIVE_STATES])
                | Q(live=False, ended_at__isnull=False)
                & ~Q(state__in=[s.value for s in LIVE_STATES]),
                name="live_until_ended",
            ),
            models.CheckConstraint(
                condition=~Q(state=State.ACTIVE.value)
                | Q(authorized_at__isnull=False, started_at__isnull=False),
                name="authorized_before_running",
            ),
            models.CheckConstraint(
                condition=Q(ended_at__gte=F("started_at")), name="ends_after_its_start"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.category_name} at {self.hospital}"

    def get_absolute_url(self) -> str:
        return reverse("workflow:diversion", args=[self.pk])

    @cached_property
    def terms(self) -> Terms:
        """The policy version that this request began under."""
        return terms_for(self.agency, self.policy_version)

    @property
    def rules(self) -> Category:
        return self.terms.policy.categories[self.category]

    @property
    def first(self) -> "Diversion":
        """The diversion that began this one's episode."""
        return self.episode or self

    @property
    def last(self) -> "Diversion":
        """The latest diversion of this one's episode to have started."""
        if self.state != State.RENEWED:
            return self
        return self.first.continuations.filter(started_at__isnull=False).latest("started_at")

    @property
    def is_running(self) -> bool:
        return self.state == State.ACTIVE

    @property
    def is_placed(self) -> bool:
        """Whether a duty officer put the hospital on diversion."""
        return self.origin == Party.AGENCY

    @property
    def closed_categories(self) -> list[str]:
        return [self.category, *self.closes]

    @property
    def details(self) -> Details:
        return Details(
            self.reason, self.description, self.answers, self.expected, self.planned_start
        )

    @property
    def case(self) -> Case:
        designations, planned = self.hospital.designations, self.planned_start is not None
        return Case(self.category, self.reason, designations, Party(self.origin), planned)

    def siblings(self) -> DiversionQuerySet:
        """The hospital's other requests in this category."""
        same = Diversion.objects.filter(hospital=self.hospital_id, category=self.category)
        return same.exclude(pk=self.pk) if self.pk else same

    def standing_signatures(self) -> dict[Slot, "Signature"]:
        return {Slot(s.slot): s for s in self.signatures.all() if s.voided_at is None}

    def unsigned_slots(self) -> list[Slot]:
        signed = self.standing_signatures()
        return [Slot(slot) for slot in self.slots if slot not in signed]

    def blocking_slots(self) -> list[Slot]:
        """The slots that keep this request from taking effect."""
        return [slot for slot in self.unsigned_slots() if slot in self.slots_before]


class Signature(models.Model):
    """A filled slot. A verbal one, or one made on paper, names a signer but has no `person`."""

    diversion = models.ForeignKey(Diversion, models.PROTECT, related_name="signatures")
    slot = models.CharField(max_length=20, choices=Slot.choices())
    revision = models.PositiveIntegerField(default=1)
    person = models.ForeignKey(Person, models.PROTECT, "+", null=True)
    name = models.CharField(max_length=200)
    title = models.CharField(max_length=200, blank=True)
    initials = models.CharField(max_length=6, blank=True)
    signed_at = models.DateTimeField()
    verbal = models.BooleanField(default=False)
    # Who wrote down a verbal or paper authorization, or on whose screen it was signed.
    recorded_by_name = models.CharField(max_length=200, blank=True)
    countersigned_at = models.DateTimeField(null=True)
    countersigned_by_name = models.CharField(max_length=200, blank=True)
    voided_at = models.DateTimeField(null=True)

    history = HistoricalRecords()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["diversion", "slot"], condition=Q(voided_at=None), name="slot_signed_once"
            ),
            models.CheckConstraint(
                condition=Q(verbal=False)
                | Q(slot__in=[slot.value for slot in Slot if slot.may_be_verbal])
                & ~Q(name="")
                & ~Q(title=""),
                name="verbal_by_name_and_title",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_slot_display()}: {self.name}"
