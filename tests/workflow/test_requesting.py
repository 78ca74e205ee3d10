from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from diversion.directory.acts.hospitals import designate, retire_hospital
from diversion.directory.acts.people import deactivate
from diversion.ledger.models import Event
from diversion.policy.loader import shipped_sources
from diversion.rulebook.versions import load_policy
from diversion.workflow import acts, offers
from diversion.workflow.models import Diversion
from tests.workflow.steps import divert, refused, request, reread, sign, sign_all


def test_a_resubmitted_form_makes_one_request(mercy):
    first = request(mercy, "stroke", token="form-1")
    assert request(mercy, "stroke", token="form-1") == first
    assert Event.objects.filter(kind="diversion.requested").count() == 1


def test_a_token_finds_nobody_elses_request(mercy, valley):
    assert request(mercy, "stroke", token="same") != request(valley, "stroke", token="same")


def test_a_refusal_names_the_clause_and_what_to_do_and_is_kept_once(harbor):
    for _ in range(2):
        with refused("reason_not_accepted") as caught:
            request(harbor, "stemi", "saturation", token="form-1")
    assert "503" in caught.value.clause
    assert caught.value.instead
    kept = Diversion.objects.get()
    assert (kept.state, kept.outcome_note) == ("refused", str(caught.value))
    assert request(harbor, "stemi", token="form-1").state == "pending"


def test_a_slip_of_the_hand_is_not_kept(mercy):
    details = request(mercy, "stroke").details
    with refused("wrong_initials"):
        acts.request(
            mercy.hospital,
            "trauma",
            replace(details, reason="teams_engaged"),
            actor=mercy.charge_nurse,
            initials="XX",
        )
    assert Diversion.objects.count() == 1


def test_a_nurse_is_offered_only_what_the_hospital_may_use(mercy, valley, riverside):
    assert list(offers.categories_for(valley.hospital, valley.charge_nurse)) == [
        "stroke",
        "internal_disaster",
    ]
    assert "ed_saturation" in offers.categories_for(valley.hospital, riverside.duty_officer)
    assert not offers.categories_for(valley.hospital, mercy.charge_nurse)
    assert not offers.categories_for(valley.hospital, valley.hospital_manager)


def test_roles_are_read_again_at_the_act(mercy):
    assert mercy.charge_nurse.access.hospital_ids
    deactivate(reread(mercy.charge_nurse), actor=None)
    with refused("not_allowed"):
        request(mercy, "stroke")


def test_a_change_voids_the_signatures_and_stales_open_pages(mercy):
    diversion = sign(request(mercy, "trauma", "teams_engaged"), "ed_physician", mercy.ed_physician)
    nurse, changed = mercy.charge_nurse, replace(diversion.details, reason="scanner_down")
    for _ in range(2):
        amended = acts.amend(diversion, changed, actor=nurse, initials=nurse.initials, revision=1)
    assert amended.revision == 2
    assert amended.unsigned_slots() == ["ed_physician", "house_supervisor", "administrator"]
    with refused("stale", match="Nora Nightshift: Changed the reason"):
        sign(diversion, "house_supervisor", mercy.house_supervisor, revision=1)


def test_a_request_keeps_the_version_that_it_began_under(harbor):
    diversion = request(harbor, "ed_als")
    load_policy(shipped_sources()["los-angeles"].replace('"2h"', '"1h"'), actor=None)
    diversion = sign_all(harbor, diversion)
    assert diversion.expires_at - diversion.started_at == timedelta(hours=2)
    acts.end(diversion, actor=harbor.charge_nurse)
    later = divert(harbor, "ed_als")
    assert later.expires_at - later.started_at == timedelta(hours=1)


def test_a_hospital_adds_signers_to_one_category(mercy):
    mercy.hospital.category_signers = {"trauma": ["trauma_director"]}
    mercy.hospital.added_signers = []
    mercy.hospital.save()
    assert request(mercy, "trauma").slots == ["charge_nurse", "trauma_director"]
    assert request(mercy, "stroke").slots == ["charge_nurse", "ed_physician", "house_supervisor"]


def test_a_designation_lost_while_waiting_refuses_the_last_signature(mercy):
    diversion = sign_all(mercy, request(mercy, "stroke"), but=["administrator"])
    designate(mercy.hospital, [], actor=None)
    with refused("not_designated"):
        sign(diversion, "administrator", mercy.administrator)
    assert reread(diversion).blocking_slots() == ["administrator"]


def test_a_hospital_is_not_retired_while_diverting(mercy):
    running, waiting = divert(mercy, "stroke"), request(mercy, "trauma")
    with refused("too_early"):
        retire_hospital(mercy.hospital, actor=None)
    acts.end(running, actor=mercy.charge_nurse)
    retire_hospital(mercy.hospital, actor=None)
    assert reread(waiting).state == "canceled"
    with refused("closed"):
        request(mercy, "stroke")


def test_a_placement_overtakes_the_waiting_request(mercy, riverside):
    waiting = request(mercy, "stroke")
    placed = request(mercy, "stroke", by=riverside.duty_officer)
    assert (reread(waiting).state, placed.state, placed.slots) == ("canceled", "active", ["agency"])


def test_planned_work_blocks_only_planned_work_that_overlaps(harbor):
    def plan(days):
        start = timezone.now() + timedelta(days=days)
        return request(harbor, "ct", planned_start=start, expected=timedelta(hours=30))

    plan(7)
    with refused("already_requested"):
        plan(8)
    assert plan(9).state == "pending"
    assert divert(harbor, "ct").state == "active"


@pytest.mark.parametrize(
    "changes",
    [
        {"answers": {"bays_full": True}},
        {"answers": {"bays_full": 1, "acute_percent": 40}},
        {"answers": {"bays_full": True, "acute_percent": True}},
        {"expected": timedelta(0)},
        {"description": "x" * 5001},
    ],
)
def test_bad_details_are_refused_and_name_their_field(harbor, changes):
    with refused("incomplete") as caught:
        request(harbor, "ed_als", "saturation", **changes)
    assert caught.value.field
    assert not Diversion.objects.exists()


def test_text_that_no_database_takes_is_mended(mercy):
    assert request(mercy, "stroke", description="a\x00b\ud800").description == "ab?"
