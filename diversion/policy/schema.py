"""What a policy file may say. docs/policy-format.md describes each key."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from .values import (
    AgencyId,
    CategoryId,
    Clause,
    ContactId,
    Count,
    Day,
    Id,
    Length,
    Name,
    Phone,
    RecipientId,
    Span,
    TimeZone,
)
from .vocabulary import Condition, Designation, Level, Need, Party, Role, Service, Slot


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Contact(Section):
    name: Name
    phone: Phone = ""


class Default(Section):
    """A figure that the policy's text doesn't give."""

    name: Name
    value: Length


class Question(Section):
    ask: Name
    kind: Literal["yes_no", "number", "list"]
    clause: Clause = ""
    must_be: bool | None = None
    # For a number, its bounds. For a list, `at_least` of its entries must be above `over`.
    at_least: Count | None = None
    at_most: Count | None = None
    over: Count | None = None
    instead: str = ""


class Reason(Section):
    name: Name
    clause: Clause = ""
    accepted: bool = True
    instead: str = ""
    described: bool = False
    plannable: bool = True
    waiver: bool = False
    help: str = ""
    questions: dict[Id, Question] = {}


class Diverts(Section):
    """Patients whom a category diverts. An empty list narrows nothing."""

    clause: Clause = ""
    levels: tuple[Level, ...] = ()
    needs: tuple[Need, ...] = ()
    reasons: tuple[Id, ...] = ()
    onset_within: Span | None = None


class Category(Section):
    name: Name
    short_name: str = ""
    service: Service = Service.OTHER
    clause: Name
    offered: bool = True
    instead: str = ""
    needs: tuple[Designation, ...] = ()
    requested_by: tuple[Party, ...] = Field((Party.HOSPITAL,), min_length=1)
    # Empty means the requester alone. `agency` here approves after the hospital has signed.
    signers: tuple[Slot, ...] = ()
    # When given, only these hold the diversion back; every other signer follows after it starts.
    signers_before: tuple[Slot, ...] | None = None
    signers_clause: Clause = ""
    lasts: Span | None = None
    renewable: bool = True
    renewal_signers: tuple[Slot, ...] = ()
    daily_limit: Span | None = None
    rest: Span | None = None
    closes: tuple[CategoryId, ...] = ()
    prompts: tuple[CategoryId, ...] = ()
    questions: dict[Id, Question] = {}
    reasons: dict[Id, Reason] = {}
    # Empty means the usual patients of its service.
    diverts: tuple[Diverts, ...] = ()


class Limit(Section):
    """What happens when `at` of the agency's hospitals would be diverting at once."""

    clause: Name
    categories: tuple[CategoryId, ...] = Field(min_length=1)
    # Only hospitals with one of these designations are counted and bound. Empty means all.
    hospitals: tuple[Designation, ...] = ()
    at: Annotated[int, Field(strict=True, ge=1)] | Literal["all"]
    action: Literal["refuse", "reopen_all", "suspend"]
    # After `reopen_all`, how long nobody may divert.
    hold: Span | None = None
    # Hospitals with one of these designations are counted, and never re-opened or held.
    exempt: tuple[Designation, ...] = ()
    # Other categories that make a hospital count as not open.
    not_open: tuple[CategoryId, ...] = ()
    instead: str = ""
    contact: ContactId | None = None


class DutyRule(Section):
    id: Id
    title: Name
    instructions: str = ""
    clause: Clause = ""
    kind: Literal["call", "notice", "task"] = "task"
    opens: Literal["request", "start", "renewal", "end", "prolonged", "asked"] = "start"
    # These narrow when it opens. An empty list narrows nothing.
    categories: tuple[CategoryId, ...] = ()
    reasons: tuple[Id, ...] = ()
    designations: tuple[Designation, ...] = ()
    origins: tuple[Party, ...] = ()
    planned: bool | None = None
    longer_than: Span | None = None
    due: Span = "at_once"
    due_from: Literal["opened", "start", "end", "event"] = "opened"
    # Opens again, `due` after each time it is done, while the diversion runs.
    recurring: bool = False
    owed_by: Literal[Party.HOSPITAL, Party.AGENCY] = Party.HOSPITAL
    owners: tuple[Role, ...] = ()
    completed_by: tuple[Role, ...] = ()
    asked_by: tuple[Role, ...] = (Role.DUTY_OFFICER, Role.REVIEWER, Role.AGENCY_MANAGER)
    optional: bool = False
    contact: ContactId | None = None
    # A yes/no question whose answer whoever completes the duty confirms or corrects.
    confirms: Id | None = None
    recipients: tuple[RecipientId, ...] = ()
    sections: tuple[Name, ...] = ()


class Exemption(Section):
    """Patients whom a diversion does not turn away. An empty list narrows nothing."""

    says: Name
    clause: Name
    categories: tuple[CategoryId, ...] = ()
    levels: tuple[Level, ...] = ()
    needs: tuple[Need, ...] = ()
    conditions: tuple[Condition, ...] = ()
    at: tuple[Designation, ...] = ()
    # A yes/no question. The exception is void for a diversion that answered it no.
    only_if: Id | None = None


class Destination(Section):
    """Where diverted patients go, and what happens when there is no such place."""

    says: Name
    clause: Name
    categories: tuple[CategoryId, ...] = Field(min_length=1)
    to: Literal["suitable", "any_ed"] = "suitable"
    within: Span | None = None
    by_air: bool = False
    otherwise: Literal["accept", "base_directs"] = "base_directs"
    base_directs_when: tuple[Condition, ...] = ()


class Patients(Section):
    # The clause that gives the base hospital the last word.
    last_word_clause: Clause = ""
    exceptions: tuple[Exemption, ...] = ()
    destinations: tuple[Destination, ...] = ()


class StatusOfRecord(Section):
    """The outside board that ambulances go by, and whom to phone when it is down."""

    name: Name = "ReddiNet"
    clause: Clause = ""
    fallback: ContactId | None = None


class Policy(Section):
    format: Literal[1] = 1
    id: AgencyId
    agency: Name
    title: Name
    version: Name
    effective: Day | None = None
    expires: Day | None = None
    unverified: bool = False
    notes: tuple[str, ...] = ()
    time_zone: TimeZone = "America/Los_Angeles"
    counties: tuple[Name, ...] = ()
    neighbors: tuple[AgencyId, ...] = ()
    holidays: tuple[Day, ...] = ()
    # The clause that requires each hospital to keep a written diversion policy.
    hospital_policy_clause: Clause = ""
    status_of_record: StatusOfRecord = StatusOfRecord()
    contacts: dict[Id, Contact] = {}
    recipients: dict[Id, Name] = {}
    defaults: dict[Id, Default] = {}
    categories: dict[Id, Category] = Field(min_length=1)
    limits: tuple[Limit, ...] = ()
    duties: tuple[DutyRule, ...] = ()
    patients: Patients = Patients()
