import pytest

from diversion.ledger.models import Event
from diversion.policy.vocabulary import Role, Slot
from diversion.workflow import acts, offers, todo
from diversion.workflow.models import Duty
from tests import cast
from tests.workflow.steps import refused, request, reread, sign, sign_all


def verbal(diversion, actor, slot=Slot.ADMINISTRATOR, name="Ada Away"):
    return acts.record_verbal(diversion, slot, actor=actor, name=name, title="Chief Nurse")


def test_a_double_click_on_the_last_signature_starts_it_once(mercy):
    diversion = sign_all(mercy, request(mercy, "stroke"))
    assert sign(diversion, "administrator", mercy.administrator).state == "active"
    assert Event.objects.filter(kind="diversion.started").count() == 1
    assert Duty.objects.filter(rule="post_status").count() == 1


def test_a_signature_keeps_its_name_and_title_after_a_rename(mercy):
    diversion = sign(
        request(mercy, "stroke"), "administrator", mercy.administrator, witness=mercy.charge_nurse
    )
    mercy.administrator.name = "Someone Else"
    mercy.administrator.save()
    signature = diversion.standing_signatures()[Slot.ADMINISTRATOR]
    assert (signature.name, signature.title) == ("Adaeze Anybody", "Administrator on Duty")
    assert signature.recorded_by_name == "Nora Nightshift"
    assert signature.history.get().history_user == mercy.administrator


@pytest.mark.parametrize("typed", ["pp", " P.P. "])
def test_initials_may_be_typed_as_people_write_them(mercy, typed):
    diversion = acts.sign(
        request(mercy, "stroke"), Slot.ED_PHYSICIAN, actor=mercy.ed_physician, initials=typed
    )
    assert diversion.standing_signatures()[Slot.ED_PHYSICIAN].initials == "PP"


def test_the_designee_fills_two_slots_and_never_a_third(mercy):
    roles = Role.HOUSE_SUPERVISOR, Role.ADMINISTRATOR, Role.ED_PHYSICIAN
    designee = cast.hire(mercy.hospital, *roles, name="Dee Signee")
    diversion = request(mercy, "stroke")
    sign(diversion, "house_supervisor", designee)
    assert offers.slots_for(diversion, designee) == ["administrator"]
    sign(diversion, "administrator", designee)
    with refused("one_slot_each"):
        sign(diversion, "ed_physician", designee)


def test_a_verbal_record_is_no_way_round_one_slot_each(mercy):
    diversion = sign(request(mercy, "stroke"), "ed_physician", mercy.ed_physician)
    with refused("one_slot_each"):
        verbal(diversion, mercy.charge_nurse, name="pablo placeholder, MD")
    with refused("not_allowed"):
        verbal(diversion, mercy.trauma_surgeon, name=mercy.trauma_surgeon.name)
    nurse_too = cast.hire(
        mercy.hospital, Role.ADMINISTRATOR, Role.HOUSE_SUPERVISOR, Role.CHARGE_NURSE, name="Tri Hat"
    )
    other = verbal(request(mercy, "trauma", by=mercy.ed_physician), mercy.ed_physician)
    sign(other, "charge_nurse", nurse_too)
    with refused("one_slot_each"):
        acts.countersign(other.duties.get(), actor=nurse_too, initials="TH")


def test_a_verbal_record_sent_twice_opens_one_countersignature(mercy):
    diversion = request(mercy, "stroke")
    for _ in range(2):
        verbal(diversion, mercy.charge_nurse)
    duty = diversion.duties.get()
    acts.countersign(duty, actor=mercy.administrator, initials="AA")
    assert reread(duty).signature.countersigned_by_name == "Adaeze Anybody"


def test_the_agency_is_asked_only_once_the_hospital_has_signed(harbor, los_angeles):
    officer, diversion = los_angeles.duty_officer, request(harbor, "ed_bls")
    assert not todo.for_person(officer).to_sign
    with refused("too_early"):
        sign(diversion, "agency", officer)
    sign_all(harbor, diversion)
    assert todo.for_person(officer).to_sign == [diversion]
    assert sign(diversion, "agency", officer).state == "active"


def test_a_disaster_that_is_over_still_takes_its_signatures(mercy):
    diversion = acts.end(request(mercy, "internal_disaster"), actor=mercy.charge_nurse)
    assert todo.for_person(mercy.ed_physician).to_sign == [diversion]
    sign_all(mercy, diversion)
    assert diversion.duties.get(rule="complete_signatures").state == "done"
    with refused("closed"):
        sign(diversion, "ed_physician", mercy.ed_physician)


def test_another_agencys_officer_approves_nothing(harbor, alameda):
    diversion = sign_all(harbor, request(harbor, "ed_bls"))
    with refused("not_allowed"):
        sign(diversion, "agency", alameda.duty_officer)
