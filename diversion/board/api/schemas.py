"""What the API takes and gives. Within version 1, fields are only ever added."""

from datetime import date, datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from diversion.board.status import Status
from diversion.policy.vocabulary import Condition, Level, Need, Service

LARGEST_ID = 10**18
Slug = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_-]*$", max_length=40)]


def _plausible(day: date) -> date:
    if not 1970 <= day.year <= 2199:
        raise ValueError("the year must be from 1970 to 2199")
    return day


Day = Annotated[date, AfterValidator(_plausible)]


class Error(BaseModel):
    detail: str = Field(description="What was wrong, in a sentence.")


class Category(BaseModel):
    id: str
    name: str
    service: Service = Field(description="What it closes, comparable between agencies.")


class Suspension(BaseModel):
    category: str = Field(description="No hospital of the agency diverts in this category.")
    since: datetime | None
    until: datetime | None


class Diversion(BaseModel):
    id: int = Field(description="A renewal has a new id.")
    category: str
    status: Status = Field(description="A `suspended` diversion diverts no one.")
    reason: str
    reason_name: str
    since: datetime = Field(description="A renewal doesn't move it.")
    expires_at: datetime | None = Field(description="Null if it has no set end.")
    confirmed_at: datetime | None = Field(
        description="When the hospital confirmed it in the agency's status of record."
    )


class Hospital(BaseModel):
    id: int
    facility_id: str = Field(description="The state's id; may be empty.")
    name: str
    city: str
    latitude: float | None
    longitude: float | None
    designations: list[str]
    standby: bool = Field(description="Doesn't ordinarily receive 9-1-1 patients.")
    status: dict[str, Status] = Field(
        description="By category id. A whole-facility diversion closes every category offered."
    )
    diversions: list[Diversion]


class Agency(BaseModel):
    id: str
    name: str
    time_zone: str
    status_of_record: str | None = Field(description="Null where the portal is that record.")
    categories: list[Category]
    suspensions: list[Suspension]
    hospitals: list[Hospital]


class StatusNow(BaseModel):
    agencies: list[Agency]


class StatusQuery(BaseModel):
    agency: Slug | None = Field(None, description="Only this agency.")


class EventsQuery(StatusQuery):
    cursor: int | None = Field(
        None,
        ge=0,
        le=LARGEST_ID,
        description="From the last answer. Leave it out to start from now, or give 0 for all.",
    )
    limit: int = Field(100, ge=1, le=500)


class Event(BaseModel):
    id: int = Field(description="Rises, with gaps.")
    kind: str = Field(description="Such as `diversion.started` or `category.suspended`.")
    occurred_at: datetime
    agency: str
    hospital_id: int | None
    diversion_id: int | None
    category: str | None


class Events(BaseModel):
    events: list[Event]
    cursor: int = Field(description="Send it with the next request.")
    more: bool = Field(description="Whether more events are waiting already.")


class HistoryQuery(BaseModel):
    first_day: Day | None = Field(None, description="Requested on or after this local date.")
    last_day: Day | None = Field(None, description="Requested on or before this local date.")
    hospital: int | None = Field(None, ge=1, le=LARGEST_ID, description="A hospital's id.")
    category: Slug | None = None
    cursor: int | None = Field(None, ge=1, le=LARGEST_ID, description="From the page before.")
    limit: int = Field(100, ge=1, le=500)


class Signature(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    slot: str
    name: str
    title: str
    initials: str
    signed_at: datetime
    verbal: bool
    countersigned_at: datetime | None
    voided_at: datetime | None


class Pause(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    started_at: datetime
    ended_at: datetime | None


class Request(BaseModel):
    id: int
    hospital_id: int
    hospital_name: str
    category: str
    reason: str
    description: str
    state: str = Field(description="Such as `pending`, `active`, `declined` or `expired`.")
    source: str = Field(description="`portal`, `paper` or `import`.")
    episode_id: int = Field(description="The same for a diversion and its renewals.")
    requested_at: datetime
    requested_by: str
    started_at: datetime | None = Field(description="Null if it never took effect.")
    ended_at: datetime | None
    pauses: list[Pause] = Field(description="Times in which it was suspended.")
    signatures: list[Signature]


class History(BaseModel):
    requests: list[Request]
    cursor: int | None = Field(description="Send it for the next page. Null on the last.")


class Location(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    latitude: float = Field(ge=-90, le=90)
    longitude: float = Field(ge=-180, le=180)


class Patient(BaseModel):
    # A misspelled key, silently dropped, would change the advice.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    level: Level = Level.ALS
    need: Need = Need.GENERAL
    onset_hours: float | None = Field(None, ge=0, le=1000, description="Since a stroke began.")
    conditions: list[Condition] = []
    location: Location | None = Field(None, description="The scene.")


class Finding(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    category: str
    diverts: bool
    says: str
    clause: str


class Verdict(BaseModel):
    hospital_id: int
    name: str
    agency: str
    diverted: bool = Field(description="Whether its diversions turn this patient away.")
    suitable: bool = Field(description="Whether it has a designation for the need.")
    base_directs: bool = Field(description="Whether the policy leaves it to the base hospital.")
    straight_line_miles: float | None
    estimated_minutes: int | None = Field(description="By ground.")
    findings: list[Finding] = Field(description="One for each category that it has closed.")


class Advice(BaseModel):
    caution: str = Field(description="Show this with the advice.")
    destinations: list[int] = Field(description="Ids of suitable, open hospitals, nearest first.")
    hospitals: list[Verdict] = Field(description="Nearest first.")
