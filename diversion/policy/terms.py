"""A policy as one agency has set it up: the file, with its own phone numbers and defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from .schema import Contact, Default, Policy
from .spans import add_span, in_business_days, is_span, parse_span

STANDARD_DEFAULTS = {
    "at_once": Default(name='Time allowed for something due "at once"', value="5m"),
    "lapse": Default(name="An unsigned request lapses after", value="60m"),
    "countersign": Default(name="Time to countersign a verbal authorization", value="24h"),
    "complete_signatures": Default(name="Time to finish signing after a start", value="60m"),
    "renewal_window": Default(name="A timed diversion may be renewed in its last", value="30m"),
    "still_needed": Default(name='An open-ended diversion asks "still needed?" every', value="2h"),
    "tell_supervisors": Default(name="Reminders reach house supervisors after", value="5m"),
    "tell_administrators": Default(name="Reminders reach administrators after", value="10m"),
    "tell_agency": Default(name="Reminders reach duty officers after", value="15m"),
}
# The defaults that a hospital may change for itself.
LADDER_DEFAULTS = ("tell_supervisors", "tell_administrators", "tell_agency")


@dataclass(frozen=True)
class Terms:
    policy: Policy
    phones: Mapping[str, str] = field(default_factory=dict)
    timings: Mapping[str, str] = field(default_factory=dict)
    board_of_record: bool = False

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.policy.time_zone)

    @property
    def defaults(self) -> dict[str, Default]:
        return STANDARD_DEFAULTS | self.policy.defaults

    def is_default(self, span: str) -> bool:
        """Whether `span` is a setting, which no page may present as the agency's rule."""
        return not is_span(span)

    def resolve(self, span: str) -> str:
        if is_span(span):
            return span
        standard = self.defaults[span].value
        own = self.timings.get(span) or standard
        # A setting made under another version may count in days that this one can't use.
        return standard if in_business_days(own) and not in_business_days(standard) else own

    def length(self, span: str) -> timedelta:
        return parse_span(self.resolve(span))

    def deadline(self, start: datetime, span: str) -> datetime:
        return add_span(start, self.resolve(span), self.zone, self.policy.holidays)

    def contact(self, contact_id: str | None) -> Contact | None:
        if contact_id is None:
            return None
        contact = self.policy.contacts[contact_id]
        return Contact(name=contact.name, phone=self.phones.get(contact_id) or contact.phone)
