"""What a row of the table says."""

import re
from dataclasses import dataclass, field

from .people import (
    AGENCY,
    ANYONE,
    CONFIDED,
    HOSPITAL,
    NOBODY,
    OPERATOR,
    OTHER_AGENCY,
    PROVIDER,
    PROVIDERS,
    VIEWER,
)

# Who can tell that a record exists. Of one that is not listed here, only CONFIDED can.
_KNOWN_TO = {
    "agency": ANYONE - OTHER_AGENCY,
    "agency_id": ANYONE - OTHER_AGENCY,
    "webhook": HOSPITAL | VIEWER | OPERATOR,
    "hospital": CONFIDED | VIEWER | PROVIDERS | OPERATOR,
    "provider": AGENCY | PROVIDER | OPERATOR,
}


@dataclass(frozen=True)
class Row:
    """An address, with the world's records in braces, and who may use it."""

    path: str
    # Who is shown the page.
    get: set[str] = field(default_factory=set)
    # Whose POST of `sends`, with the page's own hidden fields, changes something.
    post: set[str] = field(default_factory=set)
    sends: dict[str, object] = field(default_factory=dict)
    # Who may be sent on to another page in place of this one.
    forwards: set[str] = field(default_factory=lambda: NOBODY)
    bearer: str = ""

    def __str__(self):
        return " ".join(filter(None, [self.path, self.bearer, self.sends.get("act")]))

    @property
    def records(self):
        """The names of the records that the address picks out."""
        return re.findall(r"{(\w+)}", self.path)

    @property
    def permitted(self):
        return self.get | self.post

    @property
    def strangers(self):
        """Those to whom this address must look like a missing one."""
        if not self.records:
            return NOBODY
        return ANYONE - _KNOWN_TO.get(self.records[0], CONFIDED) - self.permitted
