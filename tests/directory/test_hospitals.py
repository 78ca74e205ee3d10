import pytest

from diversion.directory.acts import hospitals, organizations
from diversion.directory.acts.saving import revision
from diversion.directory.models import Hospital
from diversion.policy.refusal import Code, Refusal
from tests.directory.helpers import events


def test_only_its_own_agency_designates_a_hospital(riverside, alameda, mercy):
    for actor in (mercy.hospital_manager, riverside.duty_officer, alameda.agency_manager):
        with pytest.raises(Refusal, match="Only a manager"):
            hospitals.designate(mercy.hospital, ["stemi"], actor=actor)
    hospitals.designate(mercy.hospital, ["base", "stemi"], actor=riverside.agency_manager)
    (event,) = events("hospital.designated")
    assert event.data["changes"]["designations"][1] == ["stemi", "base"]
    assert mercy.hospital.history.latest().history_user == riverside.agency_manager


def test_a_change_made_from_an_old_page_is_refused(mercy):
    seen = revision(mercy.hospital)
    hospitals.designate(mercy.hospital, ["stemi"], actor=None)
    with pytest.raises(Refusal) as caught:
        hospitals.update_hospital(mercy.hospital, actor=None, seen=seen, designations=[])
    assert caught.value.code is Code.STALE


def test_nothing_is_added_twice(riverside, mercy):
    agency = riverside.agency
    hospitals.add_hospital(agency, actor=None, name="First", facility_id="1")
    with pytest.raises(Refusal, match="already belongs to First"):
        hospitals.add_hospital(agency, actor=None, name="Second", facility_id="1")
    with pytest.raises(Refusal, match="already has a hospital named"):
        hospitals.add_hospital(agency, actor=None, name=mercy.hospital.name.upper())
    with pytest.raises(Refusal, match="already has a provider"):
        organizations.add_provider(agency, riverside.provider.name, actor=None)


def test_moving_a_hospital_takes_both_agencies(riverside, alameda, mercy):
    with pytest.raises(Refusal, match="Only a manager"):
        hospitals.move_hospital(mercy.hospital, alameda.agency, actor=riverside.agency_manager)
    hospitals.move_hospital(mercy.hospital, alameda.agency, actor=None)
    assert Hospital.objects.get().agency == alameda.agency
