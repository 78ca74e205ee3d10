"""The ids that policy files, commands and the API share, and the words that pages use for them."""

from enum import StrEnum
from typing import Self


class Term(StrEnum):
    """An id with a label for people."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label
        return member

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


class Role(Term):
    CHARGE_NURSE = "charge_nurse", "Charge nurse"
    ED_PHYSICIAN = "ed_physician", "ED physician"
    HOUSE_SUPERVISOR = "house_supervisor", "House supervisor"
    ADMINISTRATOR = "administrator", "Administrator"
    TRAUMA_SURGEON = "trauma_surgeon", "Trauma surgeon"
    TRAUMA_DIRECTOR = "trauma_director", "Trauma director"
    SPECIALTY_LEAD = "specialty_lead", "Specialty lead"
    HOSPITAL_MANAGER = "hospital_manager", "Hospital manager"
    DUTY_OFFICER = "duty_officer", "Duty officer"
    REVIEWER = "reviewer", "Reviewer"
    AGENCY_MANAGER = "agency_manager", "Agency manager"
    PROVIDER_SUPERVISOR = "provider_supervisor", "Provider supervisor"
    VIEWER = "viewer", "Viewer"


class Slot(Term):
    """A line on a request that someone must sign, in the order that pages list them."""

    CHARGE_NURSE = "charge_nurse", "Charge nurse"
    ED_PHYSICIAN = "ed_physician", "ED physician"
    HOUSE_SUPERVISOR = "house_supervisor", "House supervisor"
    TRAUMA_SURGEON = "trauma_surgeon", "Trauma surgeon"
    TRAUMA_DIRECTOR = "trauma_director", "Trauma director"
    SPECIALTY_LEAD = "specialty_lead", "Specialty lead"
    ADMINISTRATOR = "administrator", "Administrator"
    AGENCY = "agency", "EMS agency"

    @property
    def role(self) -> Role:
        return Role.DUTY_OFFICER if self is Slot.AGENCY else Role(self.value)

    @property
    def may_be_verbal(self) -> bool:
        return self not in (Slot.CHARGE_NURSE, Slot.ED_PHYSICIAN, Slot.HOUSE_SUPERVISOR)


class Designation(Term):
    TRAUMA = "trauma", "Trauma center (adult)"
    PEDIATRIC_TRAUMA = "pediatric_trauma", "Pediatric trauma center"
    PMC = "pmc", "Pediatric medical center"
    STEMI = "stemi", "STEMI receiving center"
    STROKE_READY = "stroke_ready", "Stroke-ready hospital"
    STROKE_PRIMARY = "stroke_primary", "Primary stroke center"
    STROKE_COMPREHENSIVE = "stroke_comprehensive", "Comprehensive stroke center"
    ECPR = "ecpr", "ECPR receiving center"
    BASE = "base", "Base hospital"
    SEXUAL_ASSAULT = "sexual_assault", "Sexual assault team"


class Service(Term):
    """What a category closes, so that counties with different ids can be compared."""

    ED = "ed", "Emergency department"
    CT = "ct", "CT"
    TRAUMA = "trauma", "Trauma"
    STROKE = "stroke", "Stroke"
    STEMI = "stemi", "STEMI"
    PEDIATRIC = "pediatric", "Pediatric"
    ECPR = "ecpr", "ECPR"
    FACILITY = "facility", "Whole facility"
    OTHER = "other", "Other"


class Party(Term):
    """A kind of organization: who asked for a diversion, or who owes a duty."""

    HOSPITAL = "hospital", "Hospital"
    PROVIDER = "provider", "Ambulance provider"
    AGENCY = "agency", "EMS agency"


class Level(Term):
    ALS = "als", "ALS"
    BLS = "bls", "BLS"


class Need(Term):
    """What a patient needs from a hospital."""

    GENERAL = "general", "General emergency care"
    TRAUMA = "trauma", "Critical trauma"
    HEAD_INJURY = "head_injury", "Isolated head injury"
    PEDIATRIC_TRAUMA = "pediatric_trauma", "Critical trauma in a child"
    STROKE = "stroke", "Suspected stroke"
    ALTERED = "altered", "New altered consciousness"
    STEMI = "stemi", "STEMI"
    POST_ARREST = "post_arrest", "Pulse back after cardiac arrest"
    PEDIATRIC = "pediatric", "Critically ill child"
    ECPR = "ecpr", "ECPR candidate"


class Condition(Term):
    """Something about a patient or a transport that a policy may make an exception for."""

    AIRWAY = "airway", "Unmanageable airway"
    HEMORRHAGE = "hemorrhage", "Uncontrolled bleeding"
    ARREST = "arrest", "In cardiac arrest"
    UNSTABLE = "unstable", "Too unstable to go farther"
    IMMINENT_DELIVERY = "imminent_delivery", "About to deliver"
    SEXUAL_ASSAULT = "sexual_assault", "Sexual assault"
    DIRECT_ADMIT = "direct_admit", "Direct admit"
    ON_PROPERTY = "on_property", "Already on hospital property"
    INTERFACILITY = "interfacility", "Interfacility transfer"
    DIVERTED_ONCE = "diverted_once", "Already diverted once"


JOINT_SLOTS = (Slot.CHARGE_NURSE, Slot.ED_PHYSICIAN, Slot.HOUSE_SUPERVISOR, Slot.ADMINISTRATOR)

SIGNING_ROLES = frozenset(slot.role for slot in Slot if slot is not Slot.AGENCY)
HOSPITAL_ROLES = SIGNING_ROLES | {Role.HOSPITAL_MANAGER}
AGENCY_ROLES = frozenset({Role.DUTY_OFFICER, Role.REVIEWER, Role.AGENCY_MANAGER})

ROLES_HELD_AT = {
    Party.HOSPITAL: HOSPITAL_ROLES | {Role.VIEWER},
    Party.AGENCY: AGENCY_ROLES | {Role.VIEWER},
    Party.PROVIDER: frozenset({Role.PROVIDER_SUPERVISOR, Role.VIEWER}),
}
