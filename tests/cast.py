"""Made-up organizations, each with one person in every role."""

from types import SimpleNamespace

from django.utils.text import slugify

from diversion.directory.models import Agency, Grant, Hospital, Person, Provider
from diversion.policy.loader import shipped_sources
from diversion.policy.vocabulary import ROLES_HELD_AT, Party, Role
from diversion.rulebook.versions import load_policy

PASSWORD = "correct horse battery"

NAMES = {
    Role.CHARGE_NURSE: "Nora Nightshift",
    Role.ED_PHYSICIAN: "Pablo Placeholder",
    Role.HOUSE_SUPERVISOR: "Hana Hypothetical",
    Role.ADMINISTRATOR: "Adaeze Anybody",
    Role.TRAUMA_SURGEON: "Sam Sample",
    Role.TRAUMA_DIRECTOR: "Tomás Testcase",
    Role.SPECIALTY_LEAD: "Lena Lorem",
    Role.HOSPITAL_MANAGER: "Mina Madeup",
    Role.DUTY_OFFICER: "Dev Dummy",
    Role.REVIEWER: "Rita Rehearsal",
    Role.AGENCY_MANAGER: "Gil Generic",
    Role.PROVIDER_SUPERVISOR: "Eli Example",
    Role.VIEWER: "Vera Virtual",
}


def hire(organization, *roles, name=None):
    name = name or NAMES[roles[0]]
    email = f"{slugify(name)}@{slugify(organization.name)[:50].strip('-')}.example"
    person = Person.objects.create_user(email, name, PASSWORD)
    for role in roles:
        title = "Administrator on Duty" if role == Role.ADMINISTRATOR else ""
        Grant.objects.create(person=person, organization=organization, role=role, title=title)
    return person


def _staff(organization):
    roles = sorted(ROLES_HELD_AT[Party(organization.kind)])
    return {role.value: hire(organization, role) for role in roles}


def staffed_agency(slug, source=None):
    """`.agency`, `.provider`, `.provider_supervisor` and a person for each agency role."""
    if not Agency.objects.filter(slug=slug).exists():
        load_policy(source or shipped_sources()[slug], actor=None, shipped=source is None)
    agency = Agency.objects.get(slug=slug)
    provider = Provider.objects.create(name=f"Pretend Ambulance of {slug}", agency=agency)
    return SimpleNamespace(
        agency=agency,
        provider=provider,
        provider_supervisor=hire(provider, Role.PROVIDER_SUPERVISOR),
        **_staff(agency),
    )


def staffed_hospital(agency, name, designations=(), **fields):
    """`.hospital` and a person for each hospital role, such as `.charge_nurse`."""
    fields = {"latitude": 33.95, "longitude": -117.4, **fields}
    hospital = Hospital.objects.create(
        name=name, agency=agency, designations=list(designations), **fields
    )
    return SimpleNamespace(hospital=hospital, **_staff(hospital))
