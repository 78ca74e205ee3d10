"""Finding the seeded people and places, and having them act."""

from functools import cache

from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY, HASH_SESSION_KEY, SESSION_KEY

from benchmarks.client import signed_in
from diversion.directory.models import Agency, Hospital, Organization, Person
from diversion.policy.criteria import Details
from diversion.policy.vocabulary import Role, Slot
from diversion.workflow import acts
from diversion.workflow.models import Diversion
from portal.accounts.sessions import SessionStore

CATEGORY = "ed_als"
SATURATED = Details("saturation", answers={"bays_full": True, "acute_percent": 40})


def los_angeles() -> Agency:
    return Agency.objects.get(slug="los-angeles")


def hospitals() -> list[Hospital]:
    """Those of Los Angeles. The first are on diversion, and the last is not."""
    return list(los_angeles().hospitals.order_by("pk"))


def hospital_staff() -> list[Person]:
    return list(Person.objects.filter(grants__organization__in=hospitals()).order_by("pk"))


def holder(organization: Organization, role: Role) -> Person:
    return Person.objects.filter(grants__organization=organization, grants__role=role)[0]


def duty_officer() -> Person:
    return holder(los_angeles(), Role.DUTY_OFFICER)


def sign_in(person: Person) -> dict[str, str]:
    """The headers of a new session, made without the third of a second that a password takes."""
    session = SessionStore()
    session[SESSION_KEY] = str(person.pk)
    session[BACKEND_SESSION_KEY] = settings.AUTHENTICATION_BACKENDS[0]
    session[HASH_SESSION_KEY] = person.get_session_auth_hash()
    session.start_clock()
    session.create()
    return signed_in(str(session.session_key))


def lacking_one_signature(hospital: Hospital) -> Diversion:
    """A request that only the administrator has yet to sign."""
    nurse = holder(hospital, Role.CHARGE_NURSE)
    diversion = acts.request(hospital, CATEGORY, SATURATED, actor=nurse, initials=nurse.initials)
    for slot in sorted(set(diversion.unsigned_slots()) - {Slot.ADMINISTRATOR}):
        signer = holder(hospital, slot.role)
        acts.sign(diversion, slot, actor=signer, initials=signer.initials)
    return diversion


def divert(hospital: Hospital) -> Diversion:
    signer = holder(hospital, Role.ADMINISTRATOR)
    waiting = lacking_one_signature(hospital)
    return acts.sign(waiting, Slot.ADMINISTRATOR, actor=signer, initials=signer.initials)


def reopen(diversion: Diversion) -> None:
    """End it, which is refused unless it had started, and do the duties that it leaves."""
    nurse = holder(diversion.hospital, Role.CHARGE_NURSE)
    acts.end(diversion, actor=nurse)
    for duty in diversion.duties.open():
        acts.complete(duty, actor=nurse)


@cache
def standing_session() -> dict[str, str]:
    """The duty officer's. It is made before the database is copied, so it works in both."""
    return sign_in(duty_officer())
