"""The one way that the portal says no."""

from enum import StrEnum


class Code(StrEnum):
    NOT_ALLOWED = "not_allowed"
    CATEGORY_NOT_OFFERED = "category_not_offered"
    NOT_DESIGNATED = "not_designated"
    REASON_NOT_ACCEPTED = "reason_not_accepted"
    CRITERIA_NOT_MET = "criteria_not_met"
    ALREADY_REQUESTED = "already_requested"
    GROUP_LIMIT = "group_limit"
    WRONG_INITIALS = "wrong_initials"
    ONE_SLOT_EACH = "one_slot_each"
    INCOMPLETE = "incomplete"
    TOO_EARLY = "too_early"
    CLOSED = "closed"
    STALE = "stale"


class Refusal(Exception):
    """An act that was not done: why, by which clause, and what to do instead.

    `field` names the input at fault, where one is, so that a form can point to it.
    """

    def __init__(
        self, code: Code, message: str, *, clause: str = "", instead: str = "", field: str = ""
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.clause = clause
        self.instead = instead
        self.field = field

    def __str__(self) -> str:
        citation = f"({self.clause})" if self.clause else ""
        return " ".join(part for part in (self.message, citation, self.instead) if part)
