"""The states of a request, and the one table of legal moves between them."""

from diversion.policy.vocabulary import Term


class State(Term):
    PENDING = "pending", "Waiting for signatures"
    SCHEDULED = "scheduled", "Scheduled"
    ACTIVE = "active", "On diversion"
    REFUSED = "refused", "Refused by policy"
    DECLINED = "declined", "Declined"
    WITHDRAWN = "withdrawn", "Withdrawn"
    LAPSED = "lapsed", "Lapsed"
    CANCELED = "canceled", "Canceled"
    ENDED = "ended", "Re-opened"
    EXPIRED = "expired", "Re-opened by the clock"
    REMOVED = "removed", "Removed"
    RENEWED = "renewed", "Renewed"


# Each state that is not final, the states that it may move to, and what moves it there.
TRANSITIONS: dict[State, dict[State, str]] = {
    State.PENDING: {
        State.ACTIVE: "last signature",
        State.SCHEDULED: "last signature, start still ahead",
        State.REFUSED: "the policy rules it out",
        State.DECLINED: "a signer declines",
        State.WITHDRAWN: "the requester withdraws",
        State.LAPSED: "unsigned for too long",
        State.CANCELED: "overtaken",
    },
    State.SCHEDULED: {
        State.ACTIVE: "its start comes",
        State.LAPSED: "a limit no longer holds",
        State.CANCELED: "called off",
    },
    State.ACTIVE: {
        State.ENDED: "the hospital re-opens",
        State.EXPIRED: "its time is up",
        State.REMOVED: "the agency or a group limit",
        State.RENEWED: "a signed renewal takes over",
    },
}

LIVE_STATES = tuple(TRANSITIONS)
