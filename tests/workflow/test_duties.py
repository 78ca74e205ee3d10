from datetime import timedelta

import pytest
from django.utils import timezone

from diversion.directory.models import Grant
from diversion.ledger.models import Event
from diversion.policy.vocabulary import Slot
from diversion.workflow import acts, offers, todo
from diversion.workflow.models import Duty
from notifications.models import Ladder, Post
from tests import cast
from tests.workflow.steps import details_for, divert, refused, request, reread


@pytest.fixture
def call(wait, mercy):
    return request(mercy, "internal_disaster").duties.get(rule="call_duty_officer")


def test_no_answer_keeps_the_duty_open_and_counts_once(call, mercy):
    for _ in range(2):
        acts.log_call(call, actor=mercy.charge_nurse, answered=False, token="form-1")
    assert (reread(call).state, call.calls.count()) == ("open", 1)


def test_a_call_is_done_when_it_was_made_not_when_it_was_typed(call, mercy, wait):
    wait(minutes=30)
    made = call.opened_at + timedelta(minutes=2)
    with refused("incomplete"):
        acts.log_call(call, actor=mercy.charge_nurse, reached=" ")
    with refused("incomplete"):
        acts.log_call(call, actor=mercy.charge_nurse, reached="Dev", at=made + timedelta(days=1))
    done = acts.log_call(call, actor=mercy.charge_nurse, reached="Dev", at=made)
    assert (done.closed_at, done.closed_by_name) == (made, "Nora Nightshift")
    assert not Ladder.objects.filter(key=call.reminder_key).exists()


def test_a_call_cannot_be_ticked_off_or_set_aside(call, mercy):
    with refused("incomplete"):
        acts.complete(call, actor=mercy.charge_nurse)
    with refused("not_allowed"):
        acts.close_not_needed(call, actor=mercy.administrator, note="Too busy")


def test_the_hospitals_own_ladder_sets_the_pace(wait, mercy):
    mercy.hospital.timings = {"tell_administrators": "2m"}
    mercy.hospital.save()
    call = request(mercy, "internal_disaster").duties.get(rule="call_duty_officer")
    second = Ladder.objects.get(key=call.reminder_key).steps[1]
    assert f"role:{mercy.hospital.pk}:administrator" in second["audience"]
    assert f"role:{mercy.hospital.pk}:house_supervisor" not in second["audience"]


def test_a_board_that_is_down_turns_the_entry_into_a_call(harbor):
    diversion = divert(harbor, "ed_als")
    duty = acts.report_board_down(diversion.duties.get(), actor=harbor.charge_nurse)
    assert (duty.kind, duty.phone) == ("call", "(866) 940-4401")
    acts.log_call(duty, actor=harbor.charge_nurse, reached="The desk")
    assert reread(diversion).posted_at == timezone.now()


def test_the_portal_as_board_of_record_opens_no_status_entry(mercy, riverside):
    riverside.agency.board_of_record = True
    riverside.agency.save()
    acts.end(divert(mercy, "stroke"), actor=mercy.charge_nurse)
    assert [duty.rule for duty in Duty.objects.all()] == ["internal_review"]


def test_nobody_is_told_to_enter_a_status_that_is_no_longer_true(harbor):
    first = acts.end(divert(harbor, "ct"), actor=harbor.charge_nurse)
    entry = first.duties.get(rule="post_status")
    assert (entry.state, entry.title) == ("open", "Check that ReddiNet shows the diversion as over")
    divert(harbor, "ct")
    assert first.duties.get(rule="clear_status").state == "not_needed"


def test_contact_recurs_at_the_agreed_interval_until_the_end(wait, db):
    county = cast.staffed_agency("contra-costa")
    delta = cast.staffed_hospital(county.agency, "Supposed Delta Hospital")
    diversion = request(delta, "internal_disaster", by=county.duty_officer)
    contact = diversion.duties.filter(rule="keep_contact")
    acts.log_call(
        contact.get(), actor=delta.charge_nurse, reached="Dev", next_in=timedelta(hours=3)
    )
    assert contact.open().get().due_at == timezone.now() + timedelta(hours=3)
    acts.end(diversion, actor=delta.charge_nurse)
    assert not contact.open()


def test_the_agency_corrects_whether_a_building_is_safe(bayside, alameda):
    diversion = request(bayside, "internal_disaster")
    duty = diversion.duties.get(rule="verify_safe_to_enter")
    finish = acts.log_call if duty.kind == "call" else acts.complete
    who = {"reached": "Nora"} if duty.kind == "call" else {}
    with refused("incomplete"):
        finish(duty, actor=alameda.duty_officer, **who)
    finish(duty, actor=alameda.duty_officer, confirmed=False, **who)
    assert reread(diversion).answers["safe_to_enter"] is False


def test_a_hospital_running_the_portal_alone_can_close_the_agencys_duties(bayside, alameda):
    duty = request(bayside, "internal_disaster").duties.get(rule="verify_safe_to_enter")
    assert not offers.duty_offers(duty, bayside.administrator).not_needed
    Grant.objects.filter(organization=alameda.agency).delete()
    closed = acts.close_not_needed(duty, actor=bayside.administrator, note="Told by phone")
    assert closed.state == "not_needed"


def test_a_providers_report_is_the_providers_to_write(wait, bayside, alameda):
    supervisor, happened = alameda.provider_supervisor, timezone.now() - timedelta(days=2)
    told = {"happened_at": happened, "note": "Turned away at the door"}
    duty = acts.ask(bayside.hospital, "unusual_occurrence", actor=supervisor, **told)
    assert "Turned away" not in Event.objects.last().summary
    assert duty.due_at == happened + timedelta(days=7)
    assert todo.for_person(supervisor).duties == [duty]
    assert not todo.for_person(bayside.charge_nurse).duties


def test_a_returned_notice_is_owed_again(mercy, riverside):
    review = acts.end(divert(mercy, "stroke"), actor=mercy.charge_nurse).duties.get(
        rule="internal_review"
    )
    acts.complete(review, actor=mercy.administrator)
    with refused("not_allowed"):
        acts.reopen_duty(review, actor=mercy.administrator, note="Mine")
    returned = acts.reopen_duty(review, actor=riverside.reviewer, note="Say what was fixed")
    assert (returned.state, returned.due_at) == ("open", review.due_at)
    assert Ladder.objects.filter(key=review.reminder_key).exists()


def test_typed_text_reaches_no_subject_and_no_outsider(mercy, riverside):
    secret, due = "TYPED-BY-HAND", timezone.now() + timedelta(days=3)
    acts.assign(
        mercy.hospital, actor=riverside.reviewer, title=secret, instructions=secret, due_at=due
    )
    diversion = request(mercy, "internal_disaster", description=secret)
    acts.suspend(riverside.agency, "internal_disaster", actor=riverside.duty_officer, reason=secret)
    acts.remove(diversion, actor=riverside.duty_officer, reason=secret)
    subjects = [step["subject"] for each in Ladder.objects.all() for step in each.steps]
    news = [f"{post.subject} {post.body} {post.routing}" for post in Post.objects.all()]
    assert subjects
    assert news
    assert not [text for text in subjects + news if secret in text or "Nightshift" in text]


def test_a_paper_sheet_changes_no_status_and_pages_nobody(wait, mercy):
    began = timezone.now() - timedelta(hours=5)
    sheet = {
        "actor": mercy.charge_nurse,
        "started_at": began,
        "ended_at": began + timedelta(hours=2),
        "signers": [acts.PaperSigner(Slot.ADMINISTRATOR, "Ada Away", "Chief Nurse", "AA")],
    }
    details = details_for(mercy.hospital, "internal_disaster")
    entered = acts.enter_paper(mercy.hospital, "internal_disaster", details, **sheet)
    assert (entered.source, entered.live, entered.started_at) == ("paper", False, began)
    assert [model.objects.count() for model in (Duty, Ladder, Post)] == [0, 0, 0]
    assert Event.objects.last().data["public"] is False
    assert not offers.diversion_offers(entered, mercy.ed_physician).sign
    with refused("already_requested"):
        acts.enter_paper(mercy.hospital, "internal_disaster", details, **sheet)
