"""Who may give roles and change accounts."""

from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from diversion.directory.acts import people, roles, shifts
from diversion.directory.models import Grant, Person
from diversion.ledger import log
from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import SIGNING_ROLES, Role
from tests.directory.helpers import events, operator


def invite(place, actor, role=Role.CHARGE_NURSE, email="new@example.org", **details):
    return people.add_person(place, [role], actor=actor, email=email, name="Ny Ew", **details)


def change(person, actor, **details):
    current = {name: getattr(person, name) for name in ("name", "initials", "phone", "email")}
    people.update_person(person, actor=actor, **{**current, **details})


def test_a_grant_is_in_both_records_with_who_made_it(mercy):
    person = invite(mercy.hospital, mercy.hospital_manager)
    (event,) = events("role.granted")
    assert (event.actor_name, event.hospital_id) == ("Mina Madeup", mercy.hospital.pk)
    assert Grant.history.get(person=person).history_user == mercy.hospital_manager


def test_nobody_grants_a_role_outside_their_own_organization(riverside, mercy, valley):
    for actor in (valley.hospital_manager, riverside.agency_manager, mercy.administrator):
        with pytest.raises(Refusal, match="Only a manager at Imaginary Mercy"):
            invite(mercy.hospital, actor)
    with pytest.raises(Refusal, match="not a role at"):
        invite(mercy.hospital, mercy.hospital_manager, Role.DUTY_OFFICER)
    assert not Person.objects.filter(email="new@example.org").exists()


def test_nobody_gives_themselves_a_signing_role(riverside, mercy):
    boss = operator()
    attempts = [
        *((mercy.hospital_manager, mercy.hospital, role) for role in SIGNING_ROLES),
        (riverside.agency_manager, riverside.agency, Role.DUTY_OFFICER),
        (boss, mercy.hospital, Role.ED_PHYSICIAN),
        (boss, riverside.provider, Role.PROVIDER_SUPERVISOR),
    ]
    for person, place, role in attempts:
        with pytest.raises(Refusal, match="give yourself"):
            roles.grant_role(person, place, role, actor=person, title="CEO")


def test_an_administrator_needs_a_title(mercy):
    with pytest.raises(Refusal, match="needs a title"):
        invite(mercy.hospital, mercy.hospital_manager, Role.ADMINISTRATOR)


def test_a_manager_cannot_lock_themselves_out(mercy):
    manager = mercy.hospital_manager
    with pytest.raises(Refusal, match="your own role"):
        roles.set_roles(manager, mercy.hospital, [], actor=manager)
    with pytest.raises(Refusal, match="your own account"):
        people.deactivate(manager, actor=manager)
    assert manager.read_access().holds(mercy.hospital.pk, {Role.HOSPITAL_MANAGER})


def test_a_manager_cannot_take_over_or_deactivate_someone_who_works_elsewhere(mercy, valley):
    manager = mercy.hospital_manager
    invited = invite(valley.hospital, valley.hospital_manager)
    for target in (valley.ed_physician, invited, operator()):
        invite(mercy.hospital, manager, Role.VIEWER, target.email)
        with pytest.raises(Refusal, match="also used outside"):
            people.deactivate(target, actor=manager)
        with pytest.raises(Refusal, match="also used outside"):
            change(target, manager, email="mine@example.org")
        roles.set_roles(target, mercy.hospital, [], actor=manager)
        with pytest.raises(Refusal, match="also used outside"):
            people.deactivate(target, actor=manager)


def test_a_manager_corrects_an_address_only_until_the_account_is_set_up(mercy):
    manager = mercy.hospital_manager
    invited = invite(mercy.hospital, manager)
    change(invited, manager, email="Right@example.org")
    assert Person.objects.get(pk=invited.pk).email == "right@example.org"
    with pytest.raises(Refusal, match="another account"):
        change(invited, manager, email=manager.email)
    with pytest.raises(Refusal, match="can't change its address"):
        change(mercy.ed_physician, manager, email="mine@example.org")


def test_deactivation_takes_effect_at_once_and_can_be_undone(mercy, client):
    nurse = mercy.charge_nurse
    client.force_login(nurse)
    people.deactivate(nurse, actor=mercy.hospital_manager)
    assert client.get("/manage/").url.startswith("/accounts/login/")
    assert nurse.read_access().holdings == ()
    people.reactivate(nurse, actor=mercy.hospital_manager)
    assert nurse.read_access().roles_at(mercy.hospital.pk) == {Role.CHARGE_NURSE}


def test_a_manager_deactivated_mid_request_changes_nothing(mercy):
    manager = mercy.hospital_manager
    assert manager.access.holdings
    people.deactivate(Person.objects.get(pk=manager.pk), actor=None)
    with pytest.raises(Refusal, match="Only a manager"):
        invite(mercy.hospital, manager)


def test_a_shift_ends_by_itself_and_a_double_tap_is_one_change(mercy):
    nurse = mercy.charge_nurse
    with time_machine.travel(timezone.now(), tick=False) as clock:
        shifts.start_shift(nurse, mercy.hospital, actor=nurse)
        before = log.head()
        shifts.start_shift(nurse, mercy.hospital, actor=nurse)
        assert log.head() == before
        clock.shift(timedelta(hours=11, minutes=58))
        assert nurse.grants.get().is_on_shift
        clock.shift(timedelta(minutes=2))
        assert not nurse.grants.get().is_on_shift


def test_only_a_manager_puts_someone_else_on_shift(mercy):
    with pytest.raises(Refusal, match="Only a manager"):
        shifts.start_shift(mercy.administrator, mercy.hospital, actor=mercy.charge_nurse)
