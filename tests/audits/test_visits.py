from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from diversion.audits import acts
from diversion.audits.models import Finding, Grade, Visit
from diversion.ledger.models import Event
from diversion.policy.refusal import Code
from diversion.workflow import acts as workflow_acts
from diversion.workflow import todo
from diversion.workflow.models import Duty
from tests.audits.steps import visited
from tests.review.past import text_of
from tests.workflow.steps import divert, refused, reread

RECORD, VISITS = reverse("audits:record"), reverse("audits:visits")
FINDING = {
    "grade": "deficiency",
    "text": "No <b>initials</b> on the night log",
    "title": "Retrain the night shift",
    "due_at": "2026-06-15",
    "token": "once",
}


def typed(staff, **changes):
    fields = {"kind": "site_visit", "held_on": "2026-06-01", "summary": "The diversion log"}
    return {"hospital": staff.hospital.pk, "token": "once", **fields, **changes}


def test_a_visit_its_finding_and_its_follow_up_are_logged_once(as_, riverside, mercy, valley):
    client = as_(riverside.reviewer)
    for _ in range(2):
        path = client.post(RECORD, typed(mercy)).url
        assert client.post(path, FINDING).url == path

    duty = Finding.objects.get().follow_up
    assert duty.due_at == datetime(2026, 6, 16, 0, tzinfo=UTC)
    assert todo.for_person(mercy.administrator).duties == [duty]
    kinds = Event.objects.filter(hospital_id=mercy.hospital.pk).values_list("kind", flat=True)
    assert list(kinds) == ["visit.recorded", "duty.opened", "visit.finding"]
    assert "1 deficiency 1 owed" in text_of(client.get(VISITS))

    workflow_acts.complete(duty, actor=mercy.administrator, note="All twelve retrained")
    shown = text_of(as_(mercy.charge_nurse).get(path))
    assert FINDING["text"] in shown
    assert "All twelve retrained On time" in shown
    assert "Add a finding" not in shown


def test_an_audit_of_a_diversion_joins_its_timeline(as_, riverside, mercy):
    diversion, client = divert(mercy, "stroke"), as_(riverside.duty_officer)
    path = client.post(reverse("audits:audit", args=[diversion.pk]), typed(mercy, kind="audit")).url
    client.post(path, FINDING)

    assert Finding.objects.get().follow_up.diversion == diversion
    timeline = text_of(client.get(reverse("review:timeline", args=[diversion.pk])))
    assert "Audit on Jun 1, 2026: The diversion log" in timeline
    assert f"Deficiency: {FINDING['text']}" in timeline


def test_a_hospital_audits_itself_and_no_other(as_, riverside, mercy, valley):
    client = as_(mercy.hospital_manager)
    for wrong in (typed(mercy), typed(valley, kind="internal")):
        assert client.post(RECORD, wrong).context["form"].errors
    path = client.post(RECORD, typed(mercy, kind="internal")).url
    client.post(path, FINDING)

    assert Finding.objects.get().follow_up is None
    assert as_(riverside.reviewer).post(path, FINDING).status_code == 403
    assert as_(mercy.charge_nurse).get(RECORD).status_code == 403


def test_outsiders_find_nothing_and_the_visited_change_nothing(
    as_, riverside, mercy, valley, alameda
):
    visit = visited(riverside, mercy)
    finding = acts.add_finding(visit, Grade.DEFICIENCY, actor=riverside.reviewer, text="No log")
    paths = [visit.get_absolute_url(), reverse("audits:withdraw", args=[visit.pk, finding.pk])]
    for outsider in (valley.administrator, alameda.reviewer, mercy.viewer):
        assert [as_(outsider).get(path).status_code for path in paths] == [404, 404]
    assert "Mercy" not in text_of(as_(valley.administrator).get(VISITS))
    assert [as_(mercy.administrator).post(path).status_code for path in paths] == [403, 403]
    with refused(Code.NOT_ALLOWED):
        acts.withdraw_finding(finding, actor=mercy.administrator, reason="We disagree")
    with refused(Code.NOT_ALLOWED):
        acts.add_finding(visit, Grade.COMPLIANT, actor=alameda.reviewer, text="All well")
    with refused(Code.NOT_ALLOWED):
        visited(alameda, mercy)


def test_a_visit_must_fit_its_day_and_its_diversion(riverside, mercy, valley):
    today, diversion = timezone.localdate(), divert(mercy, "stroke")
    with refused(Code.INCOMPLETE, "once it has been held"):
        visited(riverside, mercy, held_on=today + timedelta(days=1))
    with refused(Code.INCOMPLETE, "not requested until Jun 1"):
        visited(riverside, mercy, diversion=diversion, held_on=today - timedelta(days=1))
    with refused(Code.NOT_ALLOWED, "not one of"):
        visited(riverside, valley, diversion=diversion)
    assert not Visit.objects.exists()


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"due_at": "2026-05-31"}, "due_at"),
        ({"due_at": "9999-12-31"}, "due_at"),
        ({"due_at": ""}, "due_at"),
        ({"title": ""}, "title"),
        ({"title": "a\x00"}, "title"),
    ],
)
def test_a_bad_follow_up_saves_nothing_and_loses_nothing(as_, riverside, mercy, change, field):
    path = visited(riverside, mercy).get_absolute_url()
    response = as_(riverside.reviewer).post(path, FINDING | change)

    assert list(response.context["form"].errors) == [field]
    assert FINDING["text"] in text_of(response)
    assert not Finding.objects.exists()
    assert not Duty.objects.exists()


def test_a_withdrawn_finding_stays_on_record_and_ends_its_follow_up(as_, riverside, mercy):
    visit, client = visited(riverside, mercy), as_(riverside.reviewer)
    client.post(visit.get_absolute_url(), FINDING)
    finding = Finding.objects.get()
    path = reverse("audits:withdraw", args=[visit.pk, finding.pk])

    shown = text_of(client.post(path, {"reason": "Wrong hospital"}, follow=True))
    assert FINDING["text"] in shown
    assert "Wrong hospital" in shown
    assert reread(finding.follow_up).state == "not_needed"
    assert "already withdrawn" in text_of(client.post(path, {"reason": "Again"}))
    assert "deficiency" not in text_of(client.get(VISITS))
