from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from diversion.ledger.models import Event
from diversion.workflow import acts, clock, todo
from diversion.workflow.tasks import sweep
from tests.workflow.steps import divert, refused, request, reread, sign_all


def renew(staff, diversion):
    nurse = staff.charge_nurse
    return acts.renew(diversion, diversion.details, actor=nurse, initials=nurse.initials)


def test_after_an_outage_each_change_is_dated_when_it_fell_due(harbor, wait):
    began = timezone.now()
    first = divert(harbor, "ed_als")
    wait(minutes=100)
    second = sign_all(harbor, renew(harbor, first))
    wait(days=3)
    sweep()
    sweep()
    periods = [
        (row.state, row.started_at - began, row.ended_at - began)
        for row in map(reread, (first, second))
    ]
    two = timedelta(hours=2)
    assert periods == [("renewed", timedelta(0), two), ("expired", two, 2 * two)]
    expiry = Event.objects.get(kind="diversion.expired")
    assert (expiry.occurred_at, expiry.recorded_at) == (began + 2 * two, timezone.now())


def test_an_act_runs_the_clock_first(harbor, wait):
    diversion = divert(harbor, "ed_als")
    wait(hours=2)
    with refused("closed", match="Re-opened by the clock"):
        acts.end(diversion, actor=harbor.charge_nurse)
    assert request(harbor, "ed_als").state == "pending"


def test_an_idle_clock_costs_one_query(harbor, django_assert_num_queries):
    divert(harbor, "ed_als")
    with django_assert_num_queries(1):
        clock.catch_up()


def test_re_opening_from_an_old_page_ends_the_renewal_that_took_over(harbor, wait):
    first = divert(harbor, "ed_als")
    wait(minutes=100)
    second = sign_all(harbor, renew(harbor, first))
    wait(minutes=30)
    assert acts.end(first, actor=harbor.charge_nurse) == second
    assert reread(second).state == "ended"


def test_re_opening_calls_off_a_signed_renewal(harbor, wait):
    first = divert(harbor, "ed_als")
    wait(minutes=100)
    second = sign_all(harbor, renew(harbor, first))
    acts.end(first, actor=harbor.ed_physician)
    assert reread(second).state == "canceled"


def test_a_renewal_signed_too_late_starts_a_new_episode(harbor, wait):
    first = divert(harbor, "ed_als")
    wait(minutes=110)
    second = renew(harbor, first)
    wait(minutes=20)
    second = sign_all(harbor, second)
    assert (reread(first).state, second.state, second.episode) == ("expired", "active", None)
    assert second.started_at == timezone.now()


def test_planned_work_follows_on_from_a_timed_diversion(harbor, wait):
    planned = divert(
        harbor, "stemi", "equipment_failure", planned_start=timezone.now() + timedelta(hours=1)
    )
    running = divert(harbor, "stemi", "equipment_failure")
    wait(hours=4)
    clock.catch_up()
    assert reread(planned).started_at == reread(running).ended_at == running.expires_at


def test_a_failure_renewed_past_a_day_is_phoned_in_once(harbor, wait):
    diversion = divert(harbor, "stemi", "equipment_failure")
    began = diversion.started_at
    for _ in range(9):
        wait(minutes=170)
        diversion = sign_all(harbor, renew(harbor, diversion))
        wait(minutes=10)
    clock.catch_up()
    call = harbor.hospital.duties.get(rule="call_src_manager")
    assert call.opened_at - began == timedelta(hours=24)


def test_the_to_do_page_asks_before_an_expiry_and_after_a_long_silence(harbor, wait):
    timed, open_ended = divert(harbor, "stemi"), divert(harbor, "ct")
    wait(minutes=150)
    waiting = todo.for_person(harbor.charge_nurse)
    assert (waiting.expiring, waiting.still_needed) == ([timed], [open_ended])
    acts.confirm_needed(open_ended, actor=harbor.charge_nurse)
    renew(harbor, timed)
    waiting = todo.for_person(harbor.charge_nurse)
    assert (waiting.expiring, waiting.still_needed) == ([], [])


def test_a_renewal_cannot_be_changed_into_a_planned_diversion(harbor, wait):
    running = divert(harbor, "stemi", "equipment_failure")
    wait(minutes=170)
    later = replace(running.details, planned_start=timezone.now() + timedelta(days=1))
    with refused("incomplete"):
        acts.amend(renew(harbor, running), later, actor=harbor.charge_nurse, initials="NN")
