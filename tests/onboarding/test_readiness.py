from datetime import date

import pytest
from django.template.loader import render_to_string

from diversion.directory.acts.hospitals import add_hospital
from diversion.directory.acts.people import add_person, deactivate
from diversion.directory.acts.roles import grant_role
from diversion.directory.authority import Authority
from diversion.directory.models import Person
from diversion.onboarding.acts import set_signers
from diversion.onboarding.checklist import checklist
from diversion.onboarding.readiness import hospital_gaps, unset_contacts
from diversion.policy.vocabulary import Role
from tests import cast
from tests.directory.helpers import operator


@pytest.fixture
def ready(mercy):
    Person.objects.filter(pk=mercy.administrator.pk).update(phone="951-555-0100")
    assert hospital_gaps(mercy.hospital) == []
    return mercy


def only_gap(hospital):
    (gap,) = hospital_gaps(hospital)
    return gap


def test_a_missing_house_supervisor_blocks_until_one_can_sign_in(ready):
    deactivate(ready.house_supervisor, actor=None)
    gap = only_gap(ready.hospital)
    assert gap.blocks
    assert gap.text == (
        "There is no house supervisor. That holds up every request except Internal disaster."
    )
    add_person(ready.hospital, [Role.HOUSE_SUPERVISOR], actor=None, email="h@a.example", name="H S")
    assert "taken up their invitation" in only_gap(ready.hospital).text


def test_a_missing_administrator_is_a_warning_that_goes_with_the_need_for_one(ready):
    deactivate(ready.administrator, actor=None)
    assert not only_gap(ready.hospital).blocks
    set_signers(ready.hospital, actor=None, always=[], by_category={})
    assert hospital_gaps(ready.hospital) == []


def test_one_person_cannot_stand_for_two_signers(ready):
    deactivate(ready.house_supervisor, actor=None)
    grant_role(ready.charge_nurse, ready.hospital, Role.HOUSE_SUPERVISOR, actor=None)
    assert "Too few people" in only_gap(ready.hospital).text
    cast.hire(ready.hospital, Role.CHARGE_NURSE, name="Second Nurse")
    assert hospital_gaps(ready.hospital) == []


def test_an_administrator_without_a_phone_cannot_be_reached(mercy):
    assert "No administrator has a phone" in only_gap(mercy.hospital).text


def test_a_written_policy_is_asked_for_where_required_and_when_overdue(ready):
    ready.hospital.agency = cast.staffed_agency("icema").agency
    assert "requires a written diversion policy" in only_gap(ready.hospital).text
    ready.hospital.policy_review_on = date(2020, 1, 2)
    assert "due for review on Jan 2, 2020" in only_gap(ready.hospital).text


def test_a_nurse_hears_only_of_what_blocks_and_gets_no_links(mercy, rf):
    request = rf.get("/")
    request.user = mercy.charge_nurse
    context = {"hospital": mercy.hospital, "request": request}
    assert render_to_string("onboarding/readiness.html", context).strip() == ""
    deactivate(mercy.ed_physician, actor=None)
    panel = render_to_string("onboarding/readiness.html", context)
    assert "There is no ED physician" in panel
    assert "href" not in panel


def test_contacts_that_the_policy_leaves_blank_are_listed(db):
    agency = cast.staffed_agency("icema").agency
    assert "a phone number for ICEMA duty officer" in unset_contacts(agency)
    agency.phones = {"duty_officer": "909-555-0100"}
    assert "a phone number for ICEMA duty officer" not in unset_contacts(agency)


def test_the_checklist_follows_the_operators_progress(riverside):
    authority = Authority.of(operator())

    def next_step():
        return next(step.title for step in checklist(authority) if not step.done)

    assert next_step() == "Add your hospital"
    hospital = add_hospital(riverside.agency, actor=None, name="Example General")
    assert next_step() == "Invite the people who sign"
    for role in (Role.CHARGE_NURSE, Role.ED_PHYSICIAN, Role.HOUSE_SUPERVISOR, Role.ADMINISTRATOR):
        add_person(hospital, [role], actor=None, email=f"{role}@a.example", name="A B", title="CEO")
    assert next_step() == "Have them set up their accounts"
