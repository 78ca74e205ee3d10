import pytest
from django.urls import reverse

from diversion.audits import acts as audit_acts
from diversion.audits.models import Grade
from diversion.audits.packets import committee
from diversion.ledger import log
from diversion.ledger.models import Event
from diversion.notices import acts as notice_acts
from diversion.review.acts import correct
from diversion.workflow import acts
from notifications.sweep import sweep
from tests import cast
from tests.audits.steps import disaster, ended, owed, pages_of, printed, visited
from tests.notices import steps as notices
from tests.review.past import diverted, signed_diversion, text_of
from tests.workflow.steps import details_for, divert, request, sign_all

COMMITTEES = reverse("audits:committees")


@pytest.fixture(autouse=True)
def _send_at_once(settings):
    settings.NOTIFICATIONS_INLINE = True


def packet_path(diversion):
    return reverse("audits:packet", args=[diversion.pk])


def test_the_packet_holds_the_whole_record(as_, riverside, mercy, wait):
    diversion = disaster(mercy, wait, call_after=9)
    sweep()
    event = Event.objects.get(kind="duty.call")
    correct(event, actor=mercy.administrator, correction="It was the deputy", reason="Misheard")
    visit = visited(riverside, mercy, diversion=diversion)
    audit_acts.add_finding(visit, Grade.DEFICIENCY, actor=riverside.reviewer, text="Late <call>")
    client = as_(riverside.reviewer)
    head = log.head()

    pages = pages_of(client.post(packet_path(diversion)))
    assert all(str(head) in page for page in pages)
    for expected in (
        "Nora Nightshift (NN)",
        " ".join(str(diversion.policy_version).split()),
        "(a default)",
        "Done 4 min late",
        "Reached Dev Dummy Update hourly",
        "It was the deputy",
        "Deficiency Late <call>",
        "Nora Nightshift, email: sent Jun 1, 2026, 09:09 PDT",
    ):
        assert expected in " ".join(pages)


def test_a_renewal_gives_the_packet_of_its_whole_episode(as_, db, wait):
    harbor = cast.staffed_hospital(cast.staffed_agency("los-angeles").agency, "Sample Harbor")
    first, nurse = request(harbor, "ed_als"), harbor.charge_nurse
    sweep()
    sign_all(harbor, first)
    wait(minutes=100)
    sweep()
    details = details_for(harbor.hospital, "ed_als")
    renewal = sign_all(harbor, acts.renew(first, details, actor=nurse, initials=nurse.initials))
    wait(hours=3)

    text = printed(as_(nurse).post(packet_path(renewal)))
    for expected in (f"Request {first.pk}", f"Renewal {renewal.pk}", "On diversion 4 h"):
        assert expected in text
    assert "Please sign" in text
    assert "Re-opens Jun 1, 11:00 PDT" in text.partition("Reminders")[2]


def test_a_long_run_of_reminders_is_cut_and_says_so(as_, riverside, mercy, wait):
    diversion = signed_diversion(mercy)
    for _ in range(12):
        wait(hours=2)
        sweep()

    text = printed(as_(riverside.reviewer).post(packet_path(diversion)))
    assert text.count("Still needed?") == 10
    assert "That leaves out" in text
    assert "Not countersigned." in text


def test_every_signed_version_of_a_notice_is_printed_and_no_draft(as_, db):
    fire = notices.internal_disaster()
    first = notices.fax(fire.duty, fire.administrator)
    notice_acts.send_back(first, actor=fire.county.reviewer, comment="Say what was mended")
    notices.write(fire.duty, fire.administrator, summary="We rewired", change="Adds the repair")
    notices.draft(fire.duty, fire.administrator, summary="Unsigned words")

    text = printed(as_(fire.county.reviewer).post(packet_path(fire.diversion)))
    for expected in ("fax.pdf", first.digest, "Say what was mended", "Summary We rewired"):
        assert expected in text
    assert "Unsigned words" not in text


def test_a_provider_s_report_stays_out_of_the_hospital_s_packet(as_, alameda, bayside):
    diversion, author = divert(bayside, "ct"), alameda.provider_supervisor
    notices.list_addresses(alameda.agency, agency=["ems@county.example"])
    duty = acts.ask(bayside.hospital, "unusual_occurrence", actor=author, diversion=diversion)
    notices.write(duty, author, summary="The crew was turned away")

    assert "turned away" in printed(as_(alameda.reviewer).post(packet_path(diversion)))
    assert "turned away" not in printed(as_(bayside.administrator).post(packet_path(diversion)))


def test_unsigned_and_imported_records_say_what_they_lack(as_, riverside, mercy):
    client = as_(riverside.reviewer)
    imported = diverted(mercy.hospital, "2020-01-01 10:00", "2020-01-01 12:00", source="import")
    assert "imported from another board" in printed(client.post(packet_path(imported)))
    waiting = request(mercy, "stroke")
    assert "ED physician Not signed" in printed(client.post(packet_path(waiting)))


def test_only_a_download_is_logged_and_only_insiders_get_one(as_, mercy, valley, alameda):
    path = packet_path(divert(mercy, "stroke"))
    for outsider in (valley.administrator, alameda.reviewer, mercy.viewer):
        assert as_(outsider).post(path).status_code == 404
    client = as_(mercy.charge_nurse)
    assert "Download the packet" in text_of(client.get(path))
    assert not Event.objects.filter(kind__startswith="export.").exists()

    assert client.post(path)["Content-Disposition"].startswith('attachment; filename="audit-packet')
    event = Event.objects.get(kind__startswith="export.")
    assert (event.actor_id, event.hospital_id) == (mercy.charge_nurse.pk, mercy.hospital.pk)


@pytest.fixture
def season(riverside, mercy, valley, wait):
    ended(mercy, "stroke", wait, hours=2)
    ended(valley, "stroke", wait, hours=1)
    ended(mercy, "trauma", wait, hours=5)
    acts.decline(request(valley, "stroke"), actor=valley.ed_physician, reason="Scanner is back")


def test_a_committee_gets_its_own_service(as_, riverside, season):
    client = as_(riverside.reviewer)
    head = log.head()
    stroke = printed(client.post(COMMITTEES))
    assert "Diversions 2 Hours on diversion 3.00 Reviews still owed 2 of 2" in stroke
    assert "Declined Scanner is back" in stroke
    assert str(head) in stroke
    assert "Committee: Stroke" in Event.objects.last().summary

    trauma = printed(client.post(f"{COMMITTEES}?committee=trauma"))
    assert "Diversions 1 Hours on diversion 5.00" in trauma
    assert "Valley" not in trauma


def test_a_hospital_gets_a_packet_of_itself_alone(as_, valley, season):
    text = printed(as_(valley.administrator).post(COMMITTEES))
    assert "Diversions 1 Hours on diversion 1.00 Reviews still owed 1 of 1" in text
    assert "Mercy" not in text


def test_a_committee_reads_the_internal_reviews(as_, riverside, mercy, wait):
    notices.list_addresses(riverside.agency, stroke_committee=["stroke@county.example"])
    review = owed(ended(mercy, "stroke", wait, hours=2), "internal_review")
    notices.write(review, mercy.administrator, answers=["The tube failed", "A spare is on site"])
    sweep()

    text = printed(as_(riverside.reviewer).post(COMMITTEES))
    assert "Reviews still owed 0 of 1" in text
    assert "What the review found The tube failed What will change A spare is on site" in text


def test_a_review_still_owed_is_carried_into_later_packets(as_, riverside, season, wait):
    wait(days=100)
    text = text_of(as_(riverside.reviewer).get(COMMITTEES))
    assert "No stroke diversion in this period" in text
    assert text.count("Overdue") == 2


def test_too_long_a_packet_is_refused_with_advice(as_, riverside, season, monkeypatch):
    monkeypatch.setattr(committee, "MOST_REQUESTS", 2)
    assert "Choose a shorter period" in text_of(as_(riverside.reviewer).post(COMMITTEES))
    assert not Event.objects.filter(kind__startswith="export.").exists()
