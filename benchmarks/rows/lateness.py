"""How late a reminder reaches the mail server at ordinary load, beside the sweep's interval."""

import random
import time
from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast, reminders
from benchmarks.timing import p99

SECONDS = 60
REMINDERS_A_SECOND = 5
PAGES_A_SECOND = 20
LEAD_SECONDS = 3
PATIENCE_SECONDS = 60


def measure(rig: Rig) -> Iterator[Result]:
    seconds, chance, arrivals = rig.scaled(SECONDS), random.Random(0), rig.mailbox.arrivals
    people = cast.hospital_staff()[: seconds * REMINDERS_A_SECOND]
    with rig.web() as web, reminders.sending(rig):
        officer = Client(web.url, cast.standing_session())
        opening, due = timezone.now() + timedelta(seconds=LEAD_SECONDS), {}
        for person in people:
            at = opening + timedelta(seconds=chance.uniform(0, seconds))
            reminders.plan(f"For {person}", person, at)
            due[f"For {person}"] = at.timestamp()
        while not all(subject in arrivals for subject in due):
            if time.time() > max(due.values()) + PATIENCE_SECONDS:
                raise TimeoutError("Some reminders never came.")
            officer.get("/board/los-angeles/")
            time.sleep(1 / PAGES_A_SECOND)
    late = p99([arrivals[subject] - at for subject, at in due.items()])
    yield Ratio("Lateness of a reminder, p99", late, settings.SWEEP_SECONDS, "s", at_most=1.5)
