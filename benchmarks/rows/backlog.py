"""Many reminders due at once, beside a plain loop that sends as many to the same server."""

import time
from collections.abc import Iterator

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.utils import timezone

from benchmarks.results import Finding, Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import reminders
from diversion.directory.models import Person
from tests.processes import eventually

REMINDERS = 10_000
URGENT = "Urgent"
PATIENCE_SECONDS = 600


def measure(rig: Rig) -> Iterator[Result]:
    people = list(Person.objects.order_by("pk")[: rig.scaled(REMINDERS)])
    count, arrivals = len(people), rig.mailbox.arrivals
    # In a process of its own, as the worker is: this one is busy being the mail server.
    floor = count / rig.stack.call(plain_loop, [person.email for person in people])
    with reminders.sending(rig):
        with transaction.atomic():
            for number, person in enumerate(people):
                reminders.plan(f"Reminder {number}", person, timezone.now())
        due = time.time()
        eventually(lambda: len(arrivals) >= count // 10, "a tenth of them", PATIENCE_SECONDS)
        urgent_due = time.time()
        reminders.plan(URGENT, people[0], timezone.now(), urgent=True)
        eventually(lambda: len(arrivals) > count, "all of them", PATIENCE_SECONDS)
    urgent_at = arrivals.pop(URGENT)
    rate = count / (max(arrivals.values()) - due)
    yield Ratio(f"{count:,} reminders due at once", rate, floor, "mails/s", at_least=0.5)
    # It went first if it waited no longer than it may with no backlog at all.
    wait, overtaken = urgent_at - urgent_due, sum(at > urgent_at for at in arrivals.values())
    yield Finding(
        "An urgent one that arrives meanwhile",
        f"sent in {wait:.2f} s, ahead of {overtaken:,} that were due before it",
        overtaken > 0 and wait <= 1.5 * settings.SWEEP_SECONDS,
    )


def plain_loop(addresses: list[str]) -> float:
    """The seconds that it takes to send each a message, over one connection."""
    body = f"{reminders.BODY}\n\n{settings.BASE_URL}{reminders.PATH}"
    began = time.perf_counter()
    with get_connection() as smtp:
        for number, address in enumerate(addresses):
            EmailMessage(f"Reminder {number}", body, to=[address], connection=smtp).send()
    return time.perf_counter() - began
