"""What needs one person now."""

from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from diversion.directory.models import Person
from diversion.policy.obligations import COMPLETE_SIGNATURES

from . import clock, offers, permissions
from .models import Diversion, Duty


@dataclass(frozen=True)
class Todo:
    to_sign: list[Diversion]
    duties: list[Duty]
    expiring: list[Diversion]
    still_needed: list[Diversion]

    def __len__(self) -> int:
        return len(self.duties) + len(self.to_sign + self.expiring + self.still_needed)


def for_person(person: Person) -> Todo:
    clock.catch_up()
    now = timezone.now()
    open_duties = list(
        Duty.objects.open()
        .confided_to(person)
        .select_related("hospital", "agency", "diversion")
        .order_by("due_at", "pk")
    )
    half_signed = [
        duty.diversion_id
        for duty in open_duties
        if duty.diversion_id and duty.rule == COMPLETE_SIGNATURES
    ]
    followed = Diversion.objects.followed_by(person)
    live_ids = list(followed.live().values_list("pk", flat=True))
    diversions = list(
        Diversion.objects.filter(pk__in=live_ids + half_signed)
        .select_related("hospital", "agency", "policy_version")
        .prefetch_related("signatures")
        .order_by("requested_at", "pk")
    )
    renewed = {each.renews_id for each in diversions if each.live}
    watched = [
        each
        for each in diversions
        if each.is_running
        and each.pk not in renewed
        and permissions.may_confirm_needed(person, each)
    ]
    return Todo(
        to_sign=[each for each in diversions if offers.slots_for(each, person)],
        duties=[duty for duty in open_duties if permissions.may_complete(person, duty)],
        expiring=[each for each in watched if _is_expiring(each, now)],
        still_needed=[each for each in watched if _is_unconfirmed(each, now)],
    )


def _is_expiring(running: Diversion, now: datetime) -> bool:
    window = running.terms.length("renewal_window")
    return running.expires_at is not None and running.expires_at - window <= now


def _is_unconfirmed(running: Diversion, now: datetime) -> bool:
    last_word = running.confirmed_at or running.started_at or now
    return running.expires_at is None and last_word + running.terms.length("still_needed") <= now
