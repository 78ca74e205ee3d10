"""Where a duty's notice goes, by the agency's settings as they are now."""

from typing import NamedTuple

from diversion.rulebook.lookup import terms_for
from diversion.workflow.models import Duty


class Recipient(NamedTuple):
    name: str
    addresses: list[str]


def recipients_of(duty: Duty) -> list[Recipient]:
    terms = duty.diversion.terms if duty.diversion else terms_for(duty.agency)
    names = terms.policy.recipients
    return [
        Recipient(names.get(key, key), duty.agency.recipients.get(key, []))
        for key in duty.recipients
    ]


def gap_in(recipients: list[Recipient]) -> str:
    """Why these can't all be emailed, if they can't."""
    names = "; ".join(each.name for each in recipients if not each.addresses)
    return f"The agency has not entered an email address for: {names}." if names else ""
