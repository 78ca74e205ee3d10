from datetime import date

import pytest
from django.urls import reverse

from diversion.audits.compliance.scorecard import Scorecard
from diversion.audits.selection import Selection
from diversion.directory.models import Hospital
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.policy.vocabulary import Slot
from diversion.review.periods import Period
from diversion.review.scope import Scope
from diversion.workflow import acts
from tests import cast
from tests.audits.steps import disaster, ended, owed
from tests.review.past import downloaded, signed_diversion, soup_of, text_of
from tests.workflow.steps import divert, request, sign_all

SCORECARD = reverse("audits:scorecard")


def june(agency, **narrowed):
    period = Period(date(2026, 6, 1), date(2026, 6, 30), agency.zone)
    return Selection(Scope(agency), period, **narrowed)


def figure(agency, measure, hospital=None, **narrowed):
    return Scorecard.of(june(agency, **narrowed)).figures.get((measure, hospital))


def test_time_to_authorize_is_the_median_wait_for_the_last_signature(riverside, mercy, wait):
    for minutes in (2, 7, 40):
        waiting = request(mercy, "stroke")
        wait(minutes=minutes)
        acts.end(sign_all(mercy, waiting), actor=mercy.charge_nurse)
    request(mercy, "trauma")

    found = figure(riverside.agency, "authorization")
    assert (found.value, found.records) == ("7 min", 3)


def test_a_disaster_that_starts_unsigned_is_timed_to_its_last_signature(riverside, mercy, wait):
    running = request(mercy, "internal_disaster")
    assert running.is_running
    assert figure(riverside.agency, "authorization") is None
    wait(minutes=70)
    sign_all(mercy, running)

    assert figure(riverside.agency, "authorization").value == "1 h 10 min"
    assert figure(riverside.agency, "tasks").missed == 1


def test_a_call_is_on_time_up_to_its_deadline_and_undecided_before_it(riverside, mercy, wait):
    for minutes in (1, 5, 6):
        disaster(mercy, wait, call_after=minutes)
    divert(mercy, "internal_disaster")
    calls = figure(riverside.agency, "calls")
    assert (calls.value, calls.detail, calls.by_default) == ("66%", "2 of 3", 3)

    wait(minutes=6)
    assert figure(riverside.agency, "calls").detail == "2 of 4"


@pytest.mark.parametrize(("minutes", "missed"), [(1, 0), (10, 1)])
def test_setting_a_duty_aside_does_not_undo_a_missed_deadline(
    riverside, mercy, wait, minutes, missed
):
    diversion = ended(mercy, "stroke", wait, minutes=minutes)
    acts.complete(owed(diversion, "clear_status"), actor=mercy.charge_nurse)
    acts.close_not_needed(owed(diversion, "post_status"), actor=mercy.charge_nurse, note="Over")

    entries = figure(riverside.agency, "status")
    assert (entries.records, entries.missed) == (1 + missed, missed)


def test_a_duty_counts_on_the_local_day_that_it_fell_due(riverside, mercy, valley, wait):
    wait(days=29, hours=14, minutes=54)
    divert(mercy, "internal_disaster")
    wait(minutes=1)
    divert(valley, "internal_disaster")
    wait(days=1)

    assert figure(riverside.agency, "calls", mercy.hospital.pk).missed == 1
    assert figure(riverside.agency, "calls", valley.hospital.pk) is None


def test_verbal_authorizations_count_until_countersigned(riverside, mercy, valley):
    signed_diversion(valley)
    duty, signer = owed(signed_diversion(mercy), "countersign"), mercy.administrator
    acts.countersign(duty, actor=signer, initials=signer.initials)

    found = figure(riverside.agency, "verbal")
    assert (found.value, found.detail) == ("1", "of 2 given")
    assert figure(riverside.agency, "verbal", category="trauma") is None


def test_a_voided_verbal_authorization_is_not_counted(riverside, mercy):
    waiting = request(mercy, "stroke", "equipment_failure")
    acts.record_verbal(
        waiting, Slot.ADMINISTRATOR, actor=mercy.charge_nurse, name="Al Absent", title="CEO"
    )
    changed = type(waiting.details)(reason="internal_disaster", description="Flooded")
    acts.amend(waiting, changed, actor=mercy.charge_nurse, initials=mercy.charge_nurse.initials)

    assert figure(riverside.agency, "verbal") is None


@pytest.mark.parametrize(("slug", "counts"), [("riverside", (1, 2)), ("los-angeles", (2, 3))])
def test_policies_count_once_past_review_or_missing_where_required(db, slug, counts):
    agency = cast.staffed_agency(slug).agency
    for name, review_on in (("Due", date(2026, 6, 1)), ("Past", date(2026, 5, 31)), ("None", None)):
        Hospital.objects.create(name=name, agency=agency, policy_review_on=review_on)

    found = figure(agency, "policies")
    assert (found.missed, found.records) == counts


@pytest.fixture
def eventful(riverside, mercy, valley, bayside, wait):
    disaster(mercy, wait, call_after=9)
    disaster(valley, wait, call_after=1)
    acts.remove(signed_diversion(valley), actor=riverside.duty_officer, reason="Scanner is back")
    divert(bayside, "internal_disaster")
    wait(days=31)


def test_every_figure_leads_to_as_many_records_as_it_counts(as_, riverside, eventful):
    client = as_(riverside.reviewer)
    response = client.get(SCORECARD)
    card = response.context["card"]
    scores = [*card.scores(), *(each for _, own in card.by_hospital() for each in own)]
    links = {link["href"] for link in soup_of(response).select("main a")}
    assert len(card.measures()) == 7
    for _, found, href in scores:
        if found:
            assert href in links
            assert len(soup_of(client.get(href)).select("tbody tr")) == found.records


def test_default_deadlines_are_marked_and_the_head_is_shown(as_, riverside, eventful):
    client = as_(riverside.reviewer)
    text = text_of(client.get(SCORECARD))
    assert "1 of 2 · 2 default deadlines*" in text
    assert str(log.head()) in text
    calls = text_of(client.get(reverse("audits:records", args=["calls"])))
    assert calls.count("A default, not the agency's rule") == 2
    assert calls.index("Done 4 min late") < calls.index("On time")


def test_a_hospital_sees_itself_alone(as_, mercy, valley, eventful):
    client = as_(mercy.charge_nurse)
    for path in (SCORECARD, reverse("audits:records", args=["calls"])):
        assert "Valley" not in text_of(client.get(path))
        other = client.get(path, {"hospital": valley.hospital.pk})
        assert list(other.context["form"].errors) == ["hospital"]
        assert client.get(path, {"agency": "alameda"}).status_code == 404
    assert client.get(SCORECARD).context["card"].figures["calls", None].detail == "0 of 1"
    assert as_(mercy.viewer).get(SCORECARD).status_code == 403


def test_the_export_is_logged(as_, riverside, eventful):
    rows = downloaded(as_(riverside.reviewer).post(SCORECARD)).decode()
    assert "Imaginary Mercy Hospital,Calls on time,0%,1,1,1" in rows
    assert Event.objects.last().summary.startswith("Exported compliance scorecard as CSV")


def test_queries_do_not_grow_with_the_records(riverside, eventful, django_assert_num_queries):
    with django_assert_num_queries(14):
        Scorecard.of(june(riverside.agency)).by_hospital()


def test_bad_filters_are_explained(as_, riverside):
    client = as_(riverside.reviewer)
    for name, args in (
        ("scorecard", []),
        ("records", ["calls"]),
        ("committees", []),
        ("visits", []),
    ):
        for query in ({"first": "0001-01-01"}, {"last": "9999-12-31"}, {"hospital": "\x00"}):
            response = client.get(reverse(f"audits:{name}", args=args), query)
            assert list(response.context["form"].errors) == list(query)
    assert client.get(reverse("audits:records", args=["nothing"])).status_code == 404
