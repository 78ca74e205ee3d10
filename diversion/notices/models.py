from typing import Any, Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse

from diversion.directory.attachments import Attachment
from diversion.directory.models import Person
from diversion.policy.vocabulary import Party, Term
from diversion.workflow.models import Duty


class Sending(Term):
    QUEUED = "queued", "Being emailed"
    FAILED = "failed", "Not sent"
    SENT = "sent", "Sent"
    ANOTHER_WAY = "another_way", "Sent another way"
    REPLACED = "replaced", "Replaced by a later version"


class Verdict(Term):
    ACCEPTED = "accepted", "Accepted"
    RETURNED = "returned", "Returned"


def title_of(duty: Duty) -> str:
    """A duty's own title is an instruction, so the document is named for its rule."""
    return duty.rule.replace("_", " ").capitalize()


class Draft(models.Model):
    """What has been typed for a duty's next version. Its authors share it."""

    duty = models.OneToOneField(Duty, models.PROTECT, related_name="+")
    # Empty until someone rewords it, so that it follows the record.
    summary = models.TextField(blank=True)
    # One for each of the duty's sections.
    answers = models.JSONField(default=list)
    change = models.TextField(blank=True)
    # False once signed or discarded. The row stays, so that its revision never starts over.
    in_progress = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(null=True)
    saved_by_name = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"Draft: {title_of(self.duty)}"

    @classmethod
    def of(cls, duty: Duty) -> "Draft":
        draft = cls.objects.filter(duty=duty).first() or cls(answers=[""] * len(duty.sections))
        draft.duty = duty
        return draft

    @property
    def sections(self) -> list[tuple[str, str]]:
        return list(zip(self.duty.sections, self.answers, strict=True))


class NoticeQuerySet(models.QuerySet["Notice"]):
    def confided_to(self, person: Person) -> Self:
        """A provider's report is between its author and the agency."""
        access, by_provider = person.access, Q(duty__owed_by=Party.PROVIDER)
        return self.filter(
            Q(duty__agency__in=access.agency_ids)
            | Q(duty__hospital__in=access.hospital_ids) & ~by_provider
            | Q(duty__opened_by=person) & by_provider
        )

    def awaiting_review(self) -> Self:
        """Each duty's last version to be sent, unless the agency has answered it."""
        later = Notice.objects.filter(
            duty=OuterRef("duty"), number__gt=OuterRef("number"), sent_at__isnull=False
        )
        return self.filter(~Exists(later), sent_at__isnull=False, verdict="")


class _WithoutFiles(models.Manager["Notice"]):
    def get_queryset(self) -> models.QuerySet["Notice"]:
        return super().get_queryset().defer("content")


NoticeManager = _WithoutFiles.from_queryset(NoticeQuerySet)


class Notice(models.Model):
    """One signed version. What it says is fixed; only how it fared is written afterward."""

    FATE = frozenset(
        {"state", "sent_at", "outcome", "verdict", "comment", "reviewed_at", "reviewed_by_name"}
    )

    duty = models.ForeignKey(Duty, models.PROTECT, "notices", db_index=False)
    number = models.PositiveIntegerField()
    # The `Sheet` that was signed. A document that was written elsewhere has none.
    sheet = models.JSONField(null=True)
    file_name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    # The file's SHA-256, which the event log also holds.
    digest = models.CharField(max_length=64)

    signer = models.ForeignKey(Person, models.PROTECT, "+")
    signer_name = models.CharField(max_length=200)
    signer_title = models.CharField(max_length=200)
    initials = models.CharField(max_length=6)
    signed_at = models.DateTimeField()

    state = models.CharField(max_length=12, choices=Sending.choices(), default=Sending.QUEUED.value)
    sent_at = models.DateTimeField(null=True)
    # How it went and to whom, or why it did not go.
    outcome = models.TextField(blank=True)

    verdict = models.CharField(max_length=10, choices=Verdict.choices(), blank=True)
    comment = models.TextField(blank=True)
    reviewed_at = models.DateTimeField(null=True)
    reviewed_by_name = models.CharField(max_length=200, blank=True)

    objects = NoticeManager()

    class Meta:
        ordering = ["duty_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["duty", "number"], name="version_once"),
            models.CheckConstraint(
                condition=Q(verdict="") | Q(sent_at__isnull=False), name="sent_before_reviewed"
            ),
        ]

    def __str__(self) -> str:
        title = title_of(self.duty)
        return title if self.number == 1 else f"{title}, version {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        changed = kwargs.get("update_fields")
        if not self._state.adding and (changed is None or not self.FATE.issuperset(changed)):
            raise TypeError("A signed notice can't change. Amend it.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("notices:write", args=[self.duty_id])

    @property
    def letter_key(self) -> str:
        return f"notice:{self.pk}"

    @property
    def is_unsent(self) -> bool:
        return self.state in (Sending.QUEUED, Sending.FAILED)

    def as_attachment(self) -> Attachment:
        return Attachment(self.file_name, self.content_type, bytes(self.content))

    def update(self, **fate: object) -> None:
        for name, value in fate.items():
            setattr(self, name, value)
        self.save(update_fields=list(fate))


class CalendarLink(models.Model):
    """The key to one person's calendar of deadlines. Only its hash is kept."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    issued_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Calendar of {self.person}"
