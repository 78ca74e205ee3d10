"""Reminders that a benchmark plans, and a clean slate for them."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from benchmarks.rig import Rig
from diversion.directory.models import Person
from notifications.api import Message, Step, remind
from notifications.models import Delivery, Ladder, Post
from tests.processes import eventually

BODY = "Enter the diversion in the status of record.\nED saturation, ALS\nDue now."
PATH = "/duties/1/"


def plan(subject: str, person: Person, at: datetime, *, urgent: bool = False) -> None:
    step = Step(at, (f"person:{person.pk}",), Message(subject, BODY, PATH))
    remind(f"benchmark:{subject}", [step], urgent=urgent)


@contextmanager
def sending(rig: Rig) -> Iterator[None]:
    """A worker and beat that are known to work, and that owe nothing from an earlier row."""
    with transaction.atomic():
        Ladder.objects.all().delete()
        Post.objects.filter(pending=True).update(pending=False)
        Delivery.objects.all().skip("Left by an earlier benchmark")
    with rig.workers():
        probe = f"Ready at {time.time()}"
        plan(probe, Person.objects.earliest("pk"), timezone.now())
        eventually(lambda: probe in rig.mailbox.arrivals, "the worker's first mail")
        rig.mailbox.arrivals.clear()
        yield
