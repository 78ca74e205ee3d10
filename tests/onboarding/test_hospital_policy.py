from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from diversion.directory.acts.saving import revision
from diversion.onboarding import acts
from diversion.policy.criteria import Details
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Role, Slot
from diversion.workflow import acts as workflow
from diversion.workflow import offers
from tests.directory.helpers import PDF, events, text_of


@pytest.fixture
def url(client, mercy):
    client.force_login(mercy.hospital_manager)
    return lambda name, *rows: reverse(
        f"onboarding:{name}", args=[row.pk for row in (mercy.hospital, *rows)]
    )


def slots(mercy, category):
    mercy.hospital.refresh_from_db()
    return set(offers.preview(mercy.hospital, category, None).slots)


def test_a_hospital_goes_down_to_the_agencys_minimum_and_no_further(client, url, mercy):
    assert Slot.ADMINISTRATOR in slots(mercy, "stroke")
    client.post(url("signers"), {"seen": revision(mercy.hospital)})
    assert slots(mercy, "stroke") == {Slot.CHARGE_NURSE, Slot.ED_PHYSICIAN, Slot.HOUSE_SUPERVISOR}
    assert "nobody on every request by Mina Madeup" in text_of(client.get(url("hospital_policy")))


def test_a_signer_added_for_one_category_is_needed_for_that_one(client, url, mercy):
    client.post(url("signers"), {"seen": revision(mercy.hospital), "for_stroke": "specialty_lead"})
    assert Slot.SPECIALTY_LEAD in slots(mercy, "stroke")
    assert Slot.SPECIALTY_LEAD not in slots(mercy, "trauma")
    assert mercy.hospital.history.latest().history_user == mercy.hospital_manager


def test_a_pending_request_keeps_the_signers_that_it_began_with(mercy):
    nurse = mercy.charge_nurse
    diversion = workflow.request(
        mercy.hospital, "stroke", Details("equipment_failure"), actor=nurse, initials=nurse.initials
    )
    acts.set_signers(mercy.hospital, actor=mercy.hospital_manager, always=[], by_category={})
    for slot in (Slot.ED_PHYSICIAN, Slot.HOUSE_SUPERVISOR):
        signer = getattr(mercy, slot)
        diversion = workflow.sign(diversion, slot, actor=signer, initials=signer.initials)
    assert diversion.state == "pending"


def test_a_stale_signers_form_is_refused(client, url, mercy):
    seen = revision(mercy.hospital)
    client.post(url("signers"), {"seen": seen, "always": "administrator"})
    assert "Someone changed" in text_of(client.post(url("signers"), {"seen": seen}))


def test_staff_and_the_agency_read_the_page_and_only_the_manager_changes_it(
    client, url, riverside, mercy, valley
):
    expected = {
        mercy.charge_nurse: (200, 403),
        riverside.reviewer: (200, 403),
        mercy.viewer: (403, 403),
        valley.hospital_manager: (404, 404),
    }
    for person, statuses in expected.items():
        client.force_login(person)
        read, write = client.get(url("hospital_policy")), client.post(url("signers"))
        assert (read.status_code, write.status_code) == statuses
    with pytest.raises(Refusal, match="Only a manager"):
        acts.set_signers(mercy.hospital, actor=mercy.administrator, always=[], by_category={})


def test_a_designee_is_a_house_supervisor_who_also_holds_administrator(client, url, mercy):
    supervisor = mercy.house_supervisor
    client.post(url("designee"), {"person": supervisor.pk, "title": "Night designee"})
    access = supervisor.read_access()
    assert access.title_as(Role.ADMINISTRATOR, mercy.hospital.pk) == "Night designee"
    client.post(url("drop_designee", supervisor))
    assert supervisor.read_access().roles_at(mercy.hospital.pk) == {Role.HOUSE_SUPERVISOR}
    with pytest.raises(Refusal, match="not a house supervisor"):
        acts.name_designee(mercy.hospital, mercy.charge_nurse, actor=None, title="Designee")


def test_a_manager_says_who_is_on_call(client, url, mercy):
    client.post(url("on_call"), {"person": mercy.administrator.pk, "length": "7d"})
    assert "Adaeze Anybody Administrator, until" in text_of(client.get(url("hospital_policy")))
    client.post(url("off_call", mercy.administrator))
    assert "Nobody right now" in text_of(client.get(url("hospital_policy")))


def test_the_ladder_must_climb_in_order(client, url, mercy):
    response = client.post(url("ladder"), {"tell_supervisors": 12})
    assert "tell_administrators" in response.context["form"].errors
    client.post(url("ladder"), {"tell_supervisors": 0, "tell_agency": 20})
    waits = [wait for _, wait in client.get(url("hospital_policy")).context["ladder"]]
    assert waits == [timedelta(minutes=minutes) for minutes in (0, 10, 20)]
    assert len(events("hospital.ladder_set")) == 1


def test_the_written_policy_keeps_its_editions_and_is_served_only_to_insiders(
    client, url, mercy, valley
):
    def file(content, review_on):
        document = {"document": SimpleUploadedFile("policy.pdf", content)} if content else {}
        return client.post(url("written_policy"), {**document, "review_on": review_on})

    assert "Choose the policy's file" in text_of(file(None, "2030-01-01"))
    assert "is not a PDF" in text_of(file(b"MZ", "2030-01-01"))
    for content in (PDF, PDF, PDF + b" revised"):
        file(content, "2030-01-01")
    file(None, "2031-06-01")

    mercy.hospital.refresh_from_db()
    assert mercy.hospital.policy_review_on == date(2031, 6, 1)
    _, first = mercy.hospital.written_policies.all()
    assert client.get(url("policy_document", first)).getvalue() == PDF
    client.force_login(valley.hospital_manager)
    assert client.get(url("policy_document", first)).status_code == 404
