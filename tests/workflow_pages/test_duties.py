from datetime import timedelta

import pytest
from django.utils import timezone

from diversion.workflow import acts
from diversion.workflow.models import Call, Diversion, Duty
from tests import cast
from tests.workflow_pages import steps
from tests.workflow_pages.steps import errors_of, owed, text_of, url


@pytest.fixture
def call(mercy):
    steps.disaster(mercy)
    return owed("call_duty_officer")


def test_no_answer_keeps_the_duty_open_and_counts_once(at, mercy, call):
    browser = at(mercy.charge_nurse)
    for _ in range(2):
        browser.post(url("duty", call), {"act": "no_answer", "token": "one"})
    assert not Call.objects.get().answered
    assert owed("call_duty_officer") == call


def test_a_call_needs_a_name_and_keeps_what_was_agreed(at, mercy, call):
    response = at(mercy.charge_nurse).post(url("duty", call), {"act": "call", "agreed": "Hourly"})
    assert list(errors_of(response)) == ["reached"]
    assert "Hourly</textarea>" in response.text


def test_a_call_that_a_colleague_logged_first_says_so(at, mercy, call):
    acts.log_call(call, actor=mercy.house_supervisor, reached="Dev")
    typed = {"act": "call", "reached": "Dev", "agreed": "Hourly"}
    page = text_of(at(mercy.charge_nurse).post(url("duty", call), typed))
    assert "already closed by Hana Hypothetical" in page
    assert "Hourly" in page


def test_the_demo_does_not_dial(at, mercy, call, settings):
    browser = at(mercy.charge_nurse)
    assert 'href="tel:' in browser.get(url("duty", call)).text
    settings.DEMO = True
    for page in (url("duty", call), url("hospital", mercy.hospital)):
        markup = browser.get(page).text
        assert "712-3342" in markup
        assert "tel:" not in markup


def test_only_a_default_deadline_is_marked_as_a_setting(at):
    county = cast.staffed_agency("icema")
    staff = cast.staffed_hospital(county.agency, "Sample General")
    steps.requested(staff, "internal_disaster", "fire")
    browser = at(staff.administrator)
    marked = [
        "portal setting" in browser.get(url("duty", owed(rule))).text
        for rule in ("complete_signatures", "written_notice")
    ]
    assert marked == [True, False]


def test_a_notice_cannot_be_ticked_off_and_an_optional_duty_can_be_set_aside(at):
    county = cast.staffed_agency("icema")
    staff = cast.staffed_hospital(county.agency, "Sample General", ["base"])
    steps.requested(staff, "internal_disaster", "fire")
    browser, optional = at(staff.administrator), owed("transfer_base_control")
    browser.post(url("duty", owed("written_notice")), {"act": "complete"})
    assert Duty.objects.get(rule="written_notice").state == "open"
    browser.post(url("duty", optional), {"act": "not_needed", "not_needed-note": "Radio works"})
    assert Duty.objects.get(pk=optional.pk).state == "not_needed"


def test_when_the_board_is_down_the_entry_becomes_a_call(at, mercy):
    steps.diverting(mercy)
    response = at(mercy.charge_nurse).post(
        url("duty", owed("post_status")), {"act": "board_down"}, follow=True
    )
    assert "Log the call" in response.text
    assert "ED physician's initials (Pablo Placeholder) PP" in " ".join(
        text_of(response).replace(")", ") ").split()
    )


def test_an_administrator_countersigns(at, mercy):
    waiting = steps.requested(mercy)
    acts.record_verbal(
        waiting, "administrator", actor=mercy.charge_nurse, name="Adaeze Anybody", title="COO"
    )
    page = url("duty", owed("countersign"))
    assert "Your role does not complete this" in at(mercy.charge_nurse).get(page).text
    at(mercy.administrator).post(page, {"act": "countersign", "initials": "AA"})
    assert waiting.signatures.get(verbal=True).countersigned_by_name == "Adaeze Anybody"


def test_the_agency_corrects_an_answer_when_it_verifies(at, alameda, bayside):
    answers = {"walk_ins": False, "safe_to_enter": True}
    steps.requested(bayside, "internal_disaster", "fire", answers=answers)
    duty = owed("verify_safe_to_enter")
    typed = {"act": "call" if duty.kind == "call" else "complete", "reached": "Nora"}
    browser = at(alameda.duty_officer)
    assert list(errors_of(browser.post(url("duty", duty), typed))) == ["confirmed"]
    browser.post(url("duty", duty), typed | {"confirmed": "False"})
    assert Diversion.objects.get().answers["safe_to_enter"] is False


def test_a_recurring_call_takes_the_agreed_interval(at):
    county = cast.staffed_agency("contra-costa")
    staff = cast.staffed_hospital(county.agency, "Sample General")
    declared = steps.signed(staff, steps.requested(staff, "internal_disaster", "fire"))
    acts.sign(declared, "agency", actor=county.duty_officer, initials="DD")
    typed = {"act": "call", "reached": "Dev", "next_in": 1800}
    at(staff.charge_nurse).post(url("duty", owed("keep_contact")), typed)
    assert owed("keep_contact").every == timedelta(minutes=30)


def test_a_provider_reports_an_occurrence_by_its_date(at, alameda, bayside):
    happened = (timezone.now() - timedelta(days=2)).replace(second=0, microsecond=0)
    response = at(alameda.provider_supervisor).post(
        url("ask", bayside.hospital, "unusual_occurrence"),
        {"happened_at": f"{happened.astimezone(alameda.agency.zone):%Y-%m-%dT%H:%M}"},
        follow=True,
    )
    assert response.context["duty"].due_at == happened + timedelta(days=7)


def test_the_agency_is_given_the_number_of_the_hospital_it_must_call(at):
    county = cast.staffed_agency("icema")
    desert = cast.staffed_hospital(county.agency, "Mirage Desert Hospital", phone="(213) 555-0142")
    steps.diverting(desert, "internal_disaster", "power", description="No generator")
    page = text_of(at(county.duty_officer).get(url("duty", owed("contact_hospital"))))
    assert "Mirage Desert Hospital (213) 555-0142" in page


def test_a_providers_note_is_kept_from_the_hospital(at, alameda, bayside):
    author, note = alameda.provider_supervisor, "Turned away at the door"
    event = {"happened_at": timezone.now() - timedelta(days=2), "note": note}
    page = url("duty", acts.ask(bayside.hospital, "unusual_occurrence", actor=author, **event))
    assert note in at(author).get(page).text
    assert note in at(alameda.reviewer).get(page).text
    seen = at(bayside.administrator).get(page).text
    assert "Only its author and the EMS agency" in seen
    assert note not in seen


def test_a_sheet_is_entered_late_and_changes_nothing(at, mercy):
    yesterday = timezone.localdate() - timedelta(days=1)
    typed = {
        "reason": "equipment_failure",
        "started_at": f"{yesterday}T09:00",
        "ended_at": f"{yesterday}T11:30",
        "charge_nurse-name": "Nora Nightshift",
        "ed_physician-initials": "PP",
    }
    browser, page = at(mercy.charge_nurse), url("paper", mercy.hospital, "stroke")
    assert list(errors_of(browser.post(page, typed))) == ["ed_physician-name"]
    response = browser.post(page, typed | {"ed_physician-name": "Pablo P."}, follow=True)
    assert "On paper, entered late" in response.text
    entered = Diversion.objects.get()
    assert entered.ended_at - entered.started_at == timedelta(minutes=150)
    assert (entered.live, entered.signatures.count(), Duty.objects.count()) == (False, 2, 0)


def test_the_sheet_gives_the_thresholds_that_nothing_checks_on_paper(at, los_angeles):
    _, harbor = los_angeles
    sheet = text_of(at(harbor.charge_nurse).get(url("downtime", harbor.hospital)))
    assert "At least 3 must be over 60" in sheet
