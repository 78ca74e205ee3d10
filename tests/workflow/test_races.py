"""Threads with their own connections, let go at one instant."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from diversion.ledger.models import Event
from diversion.ledger.verification import verify
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Role
from diversion.workflow import acts
from diversion.workflow.models import Diversion
from tests import cast
from tests.workflow.steps import request, reread, sign

pytestmark = pytest.mark.django_db(transaction=True)

ROUNDS = 200 if connection.vendor == "postgresql" else 10


@pytest.fixture
def race():
    """Runs two acts at once, and gives for each its refusal's code or "won"."""
    barrier = Barrier(2, timeout=60)

    def run(act):
        barrier.wait()
        try:
            act()
        except Refusal as refusal:
            return refusal.code
        return "won"

    with ThreadPoolExecutor(2) as pool:
        yield lambda *both: sorted(pool.map(run, both))
        list(pool.map(run, [lambda: connection.close()] * 2))


def at_the_minimum(*staffs):
    for staff in staffs:
        staff.hospital.added_signers = []
        staff.hospital.save()
    staffs[0].hospital.agency.board_of_record = True
    staffs[0].hospital.agency.save()


def test_two_people_race_for_the_last_signature(race, bayside):
    at_the_minimum(bayside)
    rival = cast.hire(bayside.hospital, Role.TRAUMA_DIRECTOR, name="Riva Rival")
    for _ in range(ROUNDS):
        diversion = request(bayside, "trauma")
        signers = (bayside.trauma_director, rival)
        outcomes = race(*(partial(sign, diversion, "trauma_director", who) for who in signers))
        assert outcomes == ["closed", "won"]
        acts.end(diversion, actor=bayside.charge_nurse)
    assert Event.objects.filter(kind="diversion.started").count() == ROUNDS
    verify()


def test_two_hospitals_race_for_the_one_trauma_slot(race, alameda, bayside):
    canyon = cast.staffed_hospital(alameda.agency, "Fabled Canyon Hospital", ["trauma"])
    at_the_minimum(bayside, canyon)
    staffs = {staff.hospital.pk: staff for staff in (bayside, canyon)}
    waiting = {}
    for _ in range(ROUNDS):
        waiting |= {
            pk: request(staff, "trauma") for pk, staff in staffs.items() if pk not in waiting
        }
        signings = [
            partial(sign, waiting[pk], "trauma_director", staffs[pk].trauma_director)
            for pk in staffs
        ]
        assert race(*signings) == ["group_limit", "won"]
        winner = Diversion.objects.running().get()
        acts.end(waiting.pop(winner.hospital_id), actor=staffs[winner.hospital_id].charge_nurse)


def test_two_requests_at_once_leave_one(race, mercy):
    askers = (mercy.charge_nurse, mercy.ed_physician)
    assert race(*(partial(request, mercy, "stroke", by=who) for who in askers)) == [
        "already_requested",
        "won",
    ]


def test_a_last_signature_and_a_withdrawal_leave_one_result(race, bayside):
    at_the_minimum(bayside)
    diversion = request(bayside, "trauma")
    outcomes = race(
        partial(sign, diversion, "trauma_director", bayside.trauma_director),
        partial(acts.withdraw, diversion, actor=bayside.charge_nurse),
    )
    assert outcomes == ["closed", "won"]
    assert reread(diversion).state in ("active", "withdrawn")
