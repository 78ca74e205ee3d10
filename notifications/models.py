"""Ladders become posts; a post becomes an inbox item and deliveries for each person it is for."""

import base64
import secrets
import uuid
from datetime import datetime
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q


class Channel(models.TextChoices):
    EMAIL = "email", "Email"
    SMS = "sms", "Text message"
    PAGER = "pager", "Pager"
    CHAT = "chat", "Chat"
    WEBHOOK = "webhook", "Webhook"


class Ladder(models.Model):
    """The reminders still owed for one thing. It is deleted when that thing is done."""

    key = models.CharField(max_length=100, unique=True)
    steps = models.JSONField()
    urgent = models.BooleanField()
    repeat_every = models.DurationField(null=True)
    # Ids of the organizations whose staff are shown its fault.
    concerns = models.JSONField()
    climbed = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(null=True)
    nobody_to_tell = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["due_at"], condition=Q(due_at__isnull=False), name="ladder_due"),
            models.Index(fields=["id"], condition=Q(nobody_to_tell=True), name="ladder_at_fault"),
        ]

    def __str__(self) -> str:
        return self.key


class Post(models.Model):
    """One message, stored once however many people it goes to."""

    class Kind(models.TextChoices):
        REMINDER = "reminder"
        ANNOUNCEMENT = "announcement"
        LETTER = "letter"
        TEST = "test"

    uid = models.UUIDField(default=uuid.uuid4)
    key = models.CharField(max_length=100, db_index=True)
    kind = models.CharField(max_length=12, choices=Kind)
    subject = models.TextField()
    body = models.TextField(blank=True)
    path = models.TextField(blank=True)
    urgent = models.BooleanField(default=False)
    # When it should have gone out; lateness is counted from here.
    at = models.DateTimeField()
    # What went wrong before there was anyone to deliver to.
    note = models.TextField(blank=True)
    # An announcement's topics, audience and webhook data.
    routing = models.JSONField(null=True)
    # The sweep has yet to fan this announcement out, or to report how this letter fared.
    pending = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["kind", "id"], condition=Q(pending=True), name="post_pending")
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def link(self) -> str:
        return settings.BASE_URL + self.path if self.path else ""


class Enclosure(models.Model):
    post = models.ForeignKey(Post, models.CASCADE, related_name="enclosures")
    name = models.TextField()
    content_type = models.CharField(max_length=200)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class InboxItem(models.Model):
    post = models.ForeignKey(Post, models.CASCADE, related_name="inbox_items")
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+", db_index=False)
    unread = models.BooleanField(default=True)

    class Meta:
        indexes = [
            models.Index(fields=["person", "-id"], name="inbox_newest"),
            models.Index(fields=["person"], condition=Q(unread=True), name="inbox_unread"),
        ]

    def __str__(self) -> str:
        return str(self.post)


class Route(models.Model):
    """A channel that a person chose, and what it carries besides urgent reminders.

    Email needs no row: it goes to the account's address, and carries everything until told not to.
    """

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=10, choices=Channel)
    address = models.CharField(max_length=100, blank=True)
    reminders = models.BooleanField(default=True)
    announcements = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["person", "channel"], name="route_once")]

    def __str__(self) -> str:
        return self.get_channel_display()

    def carries(self, post: Post) -> bool:
        if post.kind == Post.Kind.ANNOUNCEMENT:
            return self.announcements
        return self.reminders or post.urgent or post.kind == Post.Kind.TEST


def new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Webhook(models.Model):
    """Another system that is told of every announcement under one topic."""

    organization_id = models.BigIntegerField()
    topic = models.CharField(max_length=100)
    url = models.URLField(max_length=500)
    secret = models.CharField(max_length=100, default=new_secret)
    # Its receiver answered 410 Gone, which asks for no more.
    gone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.url

    @property
    def lane(self) -> str:
        return f"{Channel.WEBHOOK}:{self.pk}"

    @property
    def test_key(self) -> str:
        return f"test:{self.lane}"


class DeliveryQuerySet(models.QuerySet["Delivery"]):
    def waiting(self) -> Self:
        return self.filter(due_at__isnull=False)

    def skip(self, reason: str) -> None:
        self.waiting().update(state=Delivery.State.SKIPPED, due_at=None, reason=reason)


class Delivery(models.Model):
    """One post on its way to one address. The waiting rows are the outbox."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"
        SKIPPED = "skipped"

    post = models.ForeignKey(Post, models.CASCADE, related_name="deliveries")
    person = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, "+", null=True, db_index=False
    )
    # Deliveries queue behind others only in their own lane: a channel, or "webhook:ID".
    lane = models.CharField(max_length=30)
    address = models.TextField()
    # The post's, copied so that one index orders the outbox.
    urgent = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    # When to try next. A courier's claim moves it to the end of the lease.
    due_at = models.DateTimeField(null=True)
    tries = models.PositiveSmallIntegerField(default=0)
    # [time, reason] for each try that failed.
    failures = models.JSONField(default=list)
    # Why it was skipped.
    reason = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    objects = DeliveryQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["lane", "-urgent", "due_at", "id"],
                condition=Q(due_at__isnull=False),
                name="outbox",
            ),
            models.Index(fields=["lane", "-id"], condition=Q(person=None), name="sent_outside"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(state="waiting", due_at__isnull=False)
                | ~Q(state="waiting") & Q(due_at=None),
                name="due_while_waiting",
            )
        ]

    def __str__(self) -> str:
        return f"{self.channel.label} to {self.address}"

    @property
    def channel(self) -> Channel:
        return Channel(self.lane.partition(":")[0])

    @property
    def failed_tries(self) -> list[tuple[datetime, str]]:
        return [(datetime.fromisoformat(at), reason) for at, reason in self.failures]

    @property
    def uid(self) -> str:
        """The same on every try, so that a receiver can tell a repeat."""
        return f"{self.post.uid.hex}-{self.pk}"


class Pulse(models.Model):
    """The one row in which the senders show the web process that they are alive."""

    swept_at = models.DateTimeField(null=True)
    pinged_at = models.DateTimeField(null=True)
    mail_down_since = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Swept at {self.swept_at}"
