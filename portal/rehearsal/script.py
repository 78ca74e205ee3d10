"""What a scenario file may say. docs/rehearsing.md describes each key."""

from datetime import timedelta
from typing import Annotated, Any, Literal

from pydantic import (
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StrictInt,
    ValidationError,
)

from diversion.policy.refusal import Code
from diversion.policy.spans import parse_span
from diversion.policy.vocabulary import Condition, Designation, Level, Need, Role, Slot


class ScriptError(Exception):
    """A scenario that can't be run as written."""


Length = Annotated[timedelta, BeforeValidator(lambda text: parse_span(str(text)))]
SlotName = Annotated[
    Slot, BeforeValidator(lambda name: Slot.AGENCY if name == Role.DUTY_OFFICER else name)
]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Scenario(Strict):
    name: str
    policy: str
    steps: list[dict[str, Any]] = Field(min_length=1)
    hospitals: dict[str, list[Designation]] = Field(default={"a": []}, min_length=1)
    joint: StrictBool = True
    start: AwareDatetime = Field(default="2026-06-01T09:00:00-07:00", validate_default=True)
    people: dict[str, Annotated[list[Role], Field(min_length=1)]] = {}


class Step(Strict):
    """`verb` is the key that names the step, and `subject` is that key's value."""

    verb: str
    subject: str
    at: str = "a"


class Act(Step):
    by: str | None = None
    refused: Code | None = None


class Request(Act):
    reason: str = ""
    answers: dict[str, StrictBool | StrictInt | list[StrictInt]] = {}
    expected: Length | None = None
    starts: Length | None = None


class Sign(Act):
    slot: SlotName | None = Field(default=None, alias="as")
    initials: str | None = None


class Verbal(Act):
    slot: SlotName = Field(alias="as")
    name: str | None = None
    title: str = "Made-up title"


class Wait(Strict):
    verb: str
    subject: Length


class StatusCheck(Step):
    expected: Literal["diverting", "suspended", "scheduled", "pending", "open"] = Field(alias="is")


class NeedsCheck(Step):
    roles: list[SlotName]


class DutyCheck(Step):
    expected: Literal["open", "overdue", "done", "none"] = Field(alias="is")
    due_in: Length | None = None
    phone: str | None = None


class RemindedCheck(Step):
    role: str
    expected: StrictBool = Field(alias="is")


class PatientFacts(Strict):
    level: Level = Level.ALS
    need: Need = Need.GENERAL
    onset_hours: float | None = Field(default=None, ge=0, le=10_000)
    conditions: frozenset[Condition] = frozenset()


class PatientCheck(Strict):
    verb: str
    subject: PatientFacts
    at: str = "a"
    expected: Literal["accepted", "diverted"] = Field(alias="is")


PLAIN_ACTS = ("sign_all", "approve", "remove", "suspend", "resume", "renew", "decline", "withdraw")
SHAPES: dict[str, type[Strict]] = {
    "request": Request,
    "sign": Sign,
    "verbal": Verbal,
    **dict.fromkeys((*PLAIN_ACTS, "end", "ask", "done"), Act),
    "wait": Wait,
    "status": StatusCheck,
    "needs": NeedsCheck,
    "duty": DutyCheck,
    "reminded": RemindedCheck,
    "patient": PatientCheck,
}


def read_scenario(table: object) -> Scenario:
    try:
        return Scenario.model_validate(table)
    except ValidationError as error:
        raise _explained(error) from error


def read_step(table: dict[str, Any]) -> Strict:
    verbs = [key for key in table if key in SHAPES]
    if len(verbs) != 1:
        raise ScriptError(f"a step needs exactly one of these keys: {', '.join(SHAPES)}")
    verb = verbs[0]
    if reserved := {"verb", "subject"} & set(table):
        raise ScriptError(f"{reserved.pop()}: unknown key")
    keys = {key: value for key, value in table.items() if key != verb}
    try:
        return SHAPES[verb].model_validate({"verb": verb, "subject": table[verb], **keys})
    except ValidationError as error:
        raise _explained(error, subject=verb) from error


def _explained(error: ValidationError, subject: str = "") -> ScriptError:
    problems = []
    for each in error.errors():
        where = ".".join(subject if part == "subject" else str(part) for part in each["loc"])
        cause = "unknown key" if each["type"] == "extra_forbidden" else each["msg"]
        problems.append(f"{where}: {cause}")
    return ScriptError("; ".join(problems))
