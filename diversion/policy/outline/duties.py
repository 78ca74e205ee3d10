"""One duty in words."""

from collections.abc import Iterator

from diversion.policy.schema import DutyRule
from diversion.policy.spans import is_zero
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party

from .parts import Line, Topic, contact_words, labels, length, sentence, topic

_OPENS = {
    "request": "When it is requested",
    "start": "When it starts",
    "renewal": "At each renewal",
    "end": "When it ends",
    "prolonged": "When it is prolonged",
    "asked": "When someone asks for it",
}
_COUNTED_FROM = {
    "opened": "this duty opens",
    "start": "the diversion starts",
    "end": "the diversion ends",
    "event": "the event",
}


def describe_duty(terms: Terms, duty: DutyRule) -> Topic:
    owner = "The EMS agency." if duty.owed_by == Party.AGENCY else "The hospital."
    completers = duty.completed_by and f"Completed by: {labels(duty.completed_by)}."
    names = [terms.policy.categories[each].name for each in duty.categories]
    texts = {
        "For": [*(names or ["Any category"]), *_scope(terms, duty)],
        "Opens": [_opens(terms, duty)],
        "Due": [_due(terms, duty)],
        "Owed by": [owner, completers or ""],
        "Call": [contact_words(terms, duty.contact)],
        "Send to": [terms.policy.recipients[each] for each in duty.recipients],
        "Must cover": list(duty.sections),
        "How": [duty.instructions, "It may be closed as not needed." if duty.optional else ""],
    }
    facts = {label: [Line(text) for text in each if text] for label, each in texts.items()}
    shared = sum(each.id == duty.id for each in terms.policy.duties) > 1
    key = "-".join(["duty", duty.id, *(duty.categories if shared else ())])
    return topic(key, duty.title, duty.clause, facts)


def _scope(terms: Terms, duty: DutyRule) -> Iterator[str]:
    if duty.reasons:
        categories = terms.policy.categories
        names = dict.fromkeys(
            reason.name
            for category_id in duty.categories or categories
            for reason_id, reason in categories[category_id].reasons.items()
            if reason_id in duty.reasons
        )
        yield f"Only for these reasons: {'; '.join(names)}."
    if duty.designations:
        yield f"Only at: {labels(duty.designations)}."
    if duty.origins:
        yield f"Only when requested by the {labels(duty.origins)}."
    if duty.planned is not None:
        yield f"Only when it is {'' if duty.planned else 'not '}planned ahead."


def _opens(terms: Terms, duty: DutyRule) -> str:
    text = _OPENS[duty.opens]
    if duty.longer_than:
        verb = "ran" if duty.opens == "asked" else "is expected to run, or has run,"
        text += f", if the diversion {verb} over {length(terms, duty.longer_than)}"
    if duty.opens == "asked":
        text += f". Who may ask: {labels(duty.asked_by)}"
    return sentence(text)


def _due(terms: Terms, duty: DutyRule) -> str:
    if duty.recurring:
        return f"Every {length(terms, duty.due)} while the diversion runs."
    if duty.due == "at_once":
        return f"At once. It is overdue after {length(terms, duty.due)}."
    if is_zero(terms.resolve(duty.due)):
        return f"By the time {_COUNTED_FROM[duty.due_from]}."
    return f"Within {length(terms, duty.due)} after {_COUNTED_FROM[duty.due_from]}."
