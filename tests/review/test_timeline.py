"""The timeline and the past board, over a diversion that really went through the workflow."""

from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse

from diversion.ledger.models import Event
from diversion.ledger.verification import verify
from diversion.policy.criteria import Details
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Slot
from diversion.review.acts import correct
from diversion.workflow import acts
from tests import cast
from tests.review.past import diverted, local, signed_diversion, soup_of, text_of


@pytest.fixture
def night(mercy, riverside):
    """On stroke diversion from 02:00 to 04:00, and suspended from 03:00 to 03:30."""
    with time_machine.travel(local("2025-06-01 02:00"), tick=False) as clock:
        diversion = signed_diversion(mercy)
        clock.shift(timedelta(hours=1))
        acts.suspend(riverside.agency, "stroke", actor=riverside.duty_officer, reason="Storm")
        clock.shift(timedelta(minutes=30))
        acts.resume(riverside.agency, "stroke", actor=riverside.duty_officer)
        clock.shift(timedelta(minutes=30))
        return acts.end(diversion, actor=mercy.charge_nurse, note="Scanner <b>fixed</b>")


@pytest.fixture
def reviewer(client, riverside):
    client.force_login(riverside.reviewer)
    return client


def board(client, day, time):
    return client.get(reverse("review:past_board"), {"day": day, "time": time})


def test_the_timeline_keeps_names_as_they_were_and_shows_each_change(reviewer, night, mercy):
    mercy.ed_physician.name = "Someone Else"
    mercy.ed_physician.save()
    page = soup_of(reviewer.get(reverse("review:timeline", args=[night.pk])))
    events = Event.objects.filter(diversion_id=night.pk)
    assert [li["id"] for li in page.select("li[id]")] == [f"event-{e.seq}" for e in events]
    assert "Pablo Placeholder" in page.select_one("ol").text
    text = " ".join(page.text.split())
    assert "State: Re-opened (was On diversion)" in text
    assert "Note: Scanner <b>fixed</b> (was empty)" in text
    assert "On diversion1 h 30 min Suspended30 min" in text
    assert "Verbal, recorded by Hana Hypothetical" in text


def test_a_correction_is_one_new_event_under_the_untouched_original(reviewer, night):
    original = Event.objects.get(kind="diversion.ended")
    url = reverse("review:timeline_correct", args=[night.pk, original.seq])
    typed = {"correction": "It re-opened at 03:50.", "reason": ""}
    assert "It re-opened at 03:50." in text_of(reviewer.post(url, typed))
    for _ in range(2):
        response = reviewer.post(url, typed | {"reason": "Phone log"}, follow=True)
    (shown,) = soup_of(response).select(f"#event-{original.seq} .correction")
    assert "Reason: Phone log" in shown.text
    assert Event.objects.get(seq=original.seq).summary == original.summary
    assert verify().seq == Event.objects.get(kind="event.corrected").seq


def test_only_the_agency_and_the_hospitals_leaders_correct(client, night, mercy, valley, alameda):
    event = Event.objects.get(kind="diversion.ended")
    for outsider in (mercy.charge_nurse, valley.administrator, alameda.reviewer):
        with pytest.raises(Refusal, match="Only agency staff"):
            correct(event, actor=outsider, correction="No", reason="Because")
    with pytest.raises(Refusal, match="reason"):
        correct(event, actor=mercy.administrator, correction="No", reason=" ")
    correction = correct(event, actor=mercy.administrator, correction="No", reason="Because")
    with pytest.raises(Refusal, match="itself a correction"):
        correct(correction, actor=mercy.administrator, correction="Yes", reason="Because")


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("01:59", "no record from that early"),
        ("2:14 AM", "02:14:00 PDT: 1 hospital on diversion"),
        ("02:14", "Administrator: Adaeze Anybody, Chief Executive"),
        ("03:15", "Stroke diversion was suspended"),
        ("03:15", "no hospital on diversion"),
        ("04:00", "no hospital on diversion"),
        ("25:00", "not a time"),
    ],
)
def test_the_past_board_says_who_was_on_diversion_and_by_whose_word(
    reviewer, night, time, expected
):
    assert expected in text_of(board(reviewer, "2025-06-01", time))


def test_a_hospital_sees_only_its_own_past_status(client, night, valley):
    client.force_login(valley.administrator)
    text = text_of(board(client, "2025-06-01", "02:14"))
    assert "Valley" in text
    assert "Mercy" not in text


def test_the_past_board_knows_the_nights_when_clocks_change(reviewer, mercy):
    diverted(mercy.hospital, "2025-11-02 00:30", "2025-11-02 01:45-07:00")
    text = text_of(board(reviewer, "2025-11-02", "01:30"))
    assert "01:30:00 PDT: 1 hospital" in text
    assert "01:30:00 PST: no hospital" in text
    assert "never happened" in text_of(board(reviewer, "2025-03-09", "02:14"))
    assert "still to come" in text_of(board(reviewer, "2199-12-31", "24:00"))


def test_a_real_renewal_and_a_withdrawn_one_join_their_episode(client, db):
    county = cast.staffed_agency("los-angeles")
    staff = cast.staffed_hospital(county.agency, "Notional General", added_signers=[])
    nurse = staff.charge_nurse
    details = Details(reason="saturation", answers={"bays_full": True, "acute_percent": 40})
    signed_by_nurse = {"actor": nurse, "initials": nurse.initials}

    def authorize(request):
        for slot in (Slot.ED_PHYSICIAN, Slot.ADMINISTRATOR):
            signer = getattr(staff, slot)
            acts.sign(request, slot, actor=signer, initials=signer.initials)
        return request

    with time_machine.travel(local("2025-06-01 02:00"), tick=False) as clock:
        first = authorize(acts.request(staff.hospital, "ed_als", details, **signed_by_nurse))
        clock.shift(timedelta(minutes=110))
        second = authorize(acts.renew(first, details, **signed_by_nurse))
        clock.shift(timedelta(hours=2))
        acts.withdraw(acts.renew(second, details, **signed_by_nurse), actor=nurse)

    client.force_login(county.reviewer)
    for outcome in ("", "withdrawn"):
        page = soup_of(client.get(reverse("review:history"), {"outcome": outcome}))
        (row,) = page.select("tbody tr")
        text = " ".join(row.text.split())
        assert "4 h 1 renewal Re-opened by the clock" in text
        assert "Renewal: Withdrawn" in text
