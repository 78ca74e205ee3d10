"""Fills the demo by living through its past on a simulated clock, so every record is real."""

import heapq
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from random import Random

import time_machine
from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.test import override_settings
from django.utils import timezone

from diversion.directory.models import Hospital
from diversion.policy.refusal import Refusal
from diversion.policy.spans import parse_span
from diversion.rulebook.versions import load_shipped
from diversion.workflow import clock
from diversion.workflow.models import Diversion
from diversion.workflow.states import State
from notifications.models import InboxItem
from notifications.sweep import sweep

from . import cast, paperwork, stories
from .stories import Story

MONTHS = 3
MONTH = timedelta(days=30)
# The past stops short of today, so that it is over before today's scenes begin.
QUIET = timedelta(days=2)
# Emergency departments fill from late morning, and stay full into the night.
BUSY_HOURS = (1, 9, 11, 12, 13, 14, 15, 16, 16, 17, 18, 18, 19, 19, 20, 21, 22)

Timetable = Iterable[tuple[datetime, Story]]


@transaction.atomic
def populate(months: float = MONTHS) -> None:
    """On a later start, only bring today's scenes back if they have all played out."""
    chance, now = Random(503), timezone.now()
    with override_settings(
        NOTIFICATIONS_INLINE=True, EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend"
    ):
        if not Hospital.objects.exists():
            began = now - months * MONTH - 2 * QUIET
            with time_machine.travel(began, tick=False):
                load_shipped()
                cast.assemble()
                paperwork.file_policies()
            _live_through(_past(now - QUIET, months, chance), now)
            InboxItem.objects.update(unread=False)
            _live_through(_present(now, chance), now)
            return
        clock.catch_up()
        if not Diversion.objects.live().filter(state=State.PENDING).exists():
            # The log only runs forward, so these scenes begin now instead of in the past.
            for _, story in _present(now, chance):
                with suppress(Refusal, ObjectDoesNotExist):
                    list(story)


def _past(until: datetime, months: float, chance: Random) -> Iterator[tuple[datetime, Story]]:
    for entry in cast.world():
        hospital = Hospital.objects.get(name=entry["name"])
        if "base" in hospital.designations:
            yield until - months * MONTH * chance.random(), paperwork.site_visit(hospital)
        for category, a_month in entry["busy"].items():
            for _ in range(round(a_month * months)):
                day = timezone.localtime(until - months * MONTH * chance.random())
                begins = day.replace(hour=chance.choice(BUSY_HOURS), minute=chance.randrange(60))
                yield begins.astimezone(until.tzinfo), stories.past(hospital, category, chance)


def _present(now: datetime, chance: Random) -> Iterator[tuple[datetime, Story]]:
    for entry in cast.world():
        for hospital in Hospital.objects.filter(name=entry["name"]):
            for scene in entry.get("now", []):
                yield now - parse_span(scene["ago"]), stories.present(hospital, scene, chance)


def _live_through(timetable: Timetable, now: datetime) -> None:
    queue = [(begins, number, story) for number, (begins, story) in enumerate(timetable)]
    heapq.heapify(queue)
    while queue:
        moment, number, story = heapq.heappop(queue)
        # A refusal, such as a second trauma center's, ends a story as it would a real request.
        with time_machine.travel(min(moment, now), tick=False), suppress(Refusal):
            if (pause := next(story, None)) is not None:
                heapq.heappush(queue, (moment + pause, number, story))
            if pause is None or pause > timedelta(minutes=2):
                sweep()
