"""What an agency may change without a new version of its policy."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from diversion.directory.acts.saving import assign, changed_fields, record, save
from diversion.directory.authority import require_overseer
from diversion.directory.models import Agency, Person
from diversion.ledger import log
from diversion.policy.refusal import Code, Refusal
from diversion.policy.spans import in_business_days, is_span, is_zero
from diversion.policy.terms import LADDER_DEFAULTS, Terms

from .lookup import terms_for

_Value = TypeVar("_Value")


def change_settings(
    agency: Agency,
    *,
    actor: Person | None,
    phones: Mapping[str, str],
    recipients: Mapping[str, Sequence[str]],
    timings: Mapping[str, str],
    board_of_record: bool,
) -> None:
    """An empty value goes back to the policy file's. Ids left out keep what they have."""
    with log.exclusive():
        agency.refresh_from_db()
        require_overseer(actor, agency)
        new_timings = _merge(agency.timings, timings)
        _check_timings(Terms(terms_for(agency).policy, timings=new_timings), timings)
        values = {
            "phones": _merge(agency.phones, phones),
            "recipients": _merge(agency.recipients, {k: list(v) for k, v in recipients.items()}),
            "timings": new_timings,
            "board_of_record": board_of_record,
        }
        if changes := assign(agency, values):
            save(agency, actor)
            summary = f"Changed the settings of {agency}: {changed_fields(changes)}"
            record("policy.configured", summary, actor=actor, at=agency, changes=changes)


def _merge(old: Mapping[str, _Value], new: Mapping[str, _Value]) -> dict[str, _Value]:
    return {key: value for key, value in {**old, **new}.items() if value}


def _check_timings(terms: Terms, changed: Mapping[str, str]) -> None:
    def refusal(default_id: str, message: str) -> Refusal:
        return Refusal(Code.INCOMPLETE, message, field=f"timing_{default_id}")

    for default_id, span in changed.items():
        if default_id not in terms.defaults:
            raise refusal(default_id, f'The policy in force has no setting "{default_id}".')
        if span and (not is_span(span) or is_zero(span)):
            raise refusal(default_id, "Enter a length of time above zero, such as 90m, 2h or 7d.")
        if in_business_days(span) and not in_business_days(terms.defaults[default_id].value):
            raise refusal(default_id, "Enter this one in minutes, hours or days.")
    for earlier, later in pairwise(LADDER_DEFAULTS):
        if terms.length(later) < terms.length(earlier):
            raise refusal(later, "This can't be sooner than the reminder before it.")
