"""What must hold after every step of a random walk. WALK_SEEDS=20 walks for longer."""

import os
from collections import defaultdict
from datetime import UTC, datetime
from random import Random

import pytest
import time_machine
from django.utils import timezone

from diversion.ledger.models import Event
from diversion.ledger.verification import verify
from diversion.policy.loader import SHIPPED
from diversion.policy.spans import parse_span
from diversion.workflow.models import Diversion, Duty, Pause
from notifications.models import Ladder
from tests.workflow.walk import Walk

STEPS = 120
SEEDS = range(int(os.environ.get("WALK_SEEDS", "1")))
POLICIES = [
    path
    for path in sorted(SHIPPED.parent.glob("*/*.toml"))
    if "scenarios" not in str(path.relative_to(SHIPPED.parent))
]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("policy", POLICIES, ids=lambda path: path.stem)
def test_no_sequence_of_acts_breaks_a_rule(db, policy, seed):
    # The walk crosses the night that the clocks go back.
    with time_machine.travel(datetime(2026, 10, 31, 20, tzinfo=UTC), tick=False) as traveler:
        walk = Walk(policy.read_text("utf-8"), Random(f"{policy.stem} {seed}"), traveler)
        seen, last_event = {}, 0
        for _ in range(STEPS):
            walk.step()
            events = list(Event.objects.filter(seq__gt=last_event))
            last_event = events[-1].seq if events else last_event
            changed = every_change_has_its_event(seen, events)
            for diversion in Diversion.objects.filter(pk__in=changed, started_at__isnull=False):
                has_its_signatures(diversion)
                has_its_duties(diversion, walk.policy)
            running = list(Diversion.objects.running().select_related("hospital"))
            none_is_past_its_limit(running, walk.policy)
            no_group_limit_is_broken(running, walk)
            every_open_duty_is_chased()
            each_suspended_one_has_one_open_pause(running)
    verify()
    assert Diversion.objects.filter(started_at__isnull=False).count() >= 3
    assert len(walk.outcomes) >= 3


def every_change_has_its_event(seen, events):
    """Gives the ids of the diversions that changed."""
    told = {("diversion", event.diversion_id) for event in events}
    told |= {("duty", event.data.get("duty")) for event in events}
    rows = {
        (kind, row["id"]): row | {"wake_at": None}
        for kind, model in (("diversion", Diversion), ("duty", Duty))
        for row in model.objects.values()
    }
    assert rows.keys() >= seen.keys()
    changed = {key for key, row in rows.items() if seen.get(key) != row}
    assert changed <= told
    seen.update(rows)
    return [pk for kind, pk in changed if kind == "diversion"]


def has_its_signatures(diversion):
    rules = diversion.rules
    if diversion.origin != "hospital":
        needed = {"agency"}
    elif rules.signers_before is not None:
        needed = set(rules.signers_before)
    else:
        needed = {*rules.signers, *diversion.hospital.added_signers}
    if diversion.reason and rules.reasons[diversion.reason].waiver:
        needed.add("agency")
    standing = diversion.signatures.filter(voided_at=None, revision=diversion.revision)
    assert needed <= {each.slot for each in standing if each.signed_at <= diversion.started_at}
    slots_of = defaultdict(set)
    for signature in standing:
        slots_of[signature.name].add(signature.slot)
        if signature.verbal:
            assert signature.slot not in ("charge_nurse", "ed_physician", "house_supervisor")
            assert diversion.duties.filter(signature=signature).exists()
        else:
            role = "duty_officer" if signature.slot == "agency" else signature.slot
            places = (diversion.hospital_id, diversion.agency_id)
            assert signature.person.grants.filter(role=role, organization__in=places).exists()
    for slots in slots_of.values():
        assert len(slots) == 1 or slots == {"house_supervisor", "administrator"}


def has_its_duties(diversion, policy):
    if "all re-open" in diversion.outcome_note and diversion.started_at == diversion.ended_at:
        return
    owed = {"post_status"}
    if diversion.state in ("ended", "removed"):
        owed.add("clear_status")
    if diversion.unsigned_slots():
        owed.add("complete_signatures")
    occasions = {
        "start": diversion.episode is None,
        "end": diversion.state in ("ended", "removed", "expired"),
    }
    for rule in policy.duties:
        narrowed = rule.reasons or rule.designations or rule.origins or rule.planned is not None
        if occasions.get(rule.opens) and diversion.category in rule.categories and not narrowed:
            owed.add(rule.id)
    assert owed <= {duty.rule for duty in diversion.duties.all()}


def none_is_past_its_limit(running, policy):
    for diversion in running:
        if lasts := policy.categories[diversion.category].lasts:
            assert timezone.now() < diversion.started_at + parse_span(lasts)
    assert not Diversion.objects.live().filter(state="pending", lapses_at__lte=timezone.now())


def no_group_limit_is_broken(running, walk):
    for limit in walk.policy.limits:
        bound = {
            hospital.pk
            for hospital in walk.stage.hospitals.values()
            if not limit.hospitals or set(limit.hospitals) & set(hospital.designations)
        }
        counted = [
            row for row in running if row.category in limit.categories and row.hospital_id in bound
        ]
        if limit.action == "refuse":
            counted = [row for row in counted if row.origin != "agency"]
        diverting = {
            row.hospital_id
            for row in counted
            if not row.suspended and not set(limit.exempt) & set(row.hospital.designations)
        }
        assert len(diverting) < (len(bound) if limit.at == "all" else limit.at)


def every_open_duty_is_chased():
    chased = Ladder.objects.filter(key__startswith="duty:").values_list("key", flat=True)
    assert set(chased) == {f"duty:{pk}" for pk in Duty.objects.open().values_list("pk", flat=True)}


def each_suspended_one_has_one_open_pause(running):
    paused = Pause.objects.filter(ended_at=None).values_list("diversion", flat=True)
    assert sorted(paused) == sorted(row.pk for row in running if row.suspended)
