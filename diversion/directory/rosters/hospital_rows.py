"""Reading a row of the state's facility listing, or of a roster that someone typed."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import product

from diversion.directory.acts.hospitals import Details
from diversion.directory.models import Agency
from diversion.tables import Column, Row, Table, TableError

from . import designations
from .territory import Territory
from .wording import NO, YES, Unreadable, facility_id, nearest, one_line, words, yes_or_no


def _joined(*parts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(" ".join(choice) for choice in product(*parts))


_FACILITY = ("facility", "fac", "hospital", "dba", "site")
_NUMBER = ("id", "no", "number", "num", "code", "")
_DESCRIBED = ("desc", "description", "")

# Map exports cut headings to ten characters, hence FACILITY_N and the like.
COLUMNS = (
    Column(
        "id",
        (
            *_joined(("oshpd", "hcai"), ("", "facility"), _NUMBER),
            *_joined(("facility", "fac", "hospital", "state"), _NUMBER[:-1]),
            *_joined(("facility id",), ("oshpd", "hcai")),
        ),
    ),
    Column(
        "name",
        (
            *_joined(_FACILITY, ("name",)),
            *_joined(("", "receiving", "name of"), ("hospital", "facility")),
            *_joined(("receiving",), ("hospital", "facility"), ("name",)),
            "facility_n",
        ),
        required=True,
    ),
    Column("agency", ("ems agency", "lemsa", "local ems agency", "agency id", "agency name")),
    Column("county", (*_joined(("", *_FACILITY), ("county name", "county")), "county_nam")),
    Column("city", (*_joined(_FACILITY, ("city",)), "town")),
    Column(
        "address",
        (*_joined(("", *_FACILITY), ("address", "address1", "street address")), "fac_str_addr"),
    ),
    Column(
        "phone", _joined(("", "ed", "er", "main", *_FACILITY), ("phone", "phone number", "tel"))
    ),
    Column("latitude", ("lat", *_joined(_FACILITY, ("latitude",)))),
    Column("longitude", ("lon", "long", "lng", *_joined(_FACILITY, ("longitude",)))),
    Column("standby", ("standby ed",)),
    Column(
        "er_service_level",
        _joined(
            ("er", "ed", "emergency", "emergency room", "emergency department", "ems"),
            ("service level", "services level", "level", "service", "services"),
            _DESCRIBED,
        ),
    ),
    Column(
        "facility_status",
        (*_joined(("facility", "fac", "license", ""), ("status",), _DESCRIBED), "facility_s"),
    ),
    Column(
        "license_category", _joined(("license", "lic"), ("category", "cat", "type"), _DESCRIBED)
    ),
    *designations.COLUMNS,
)

# Some programs save the listing's "None" as a blank. That is too little to retire a hospital on.
BLANK_LEVEL = "its emergency service level is blank"

_HAS_ED = frozenset({"emergency", "basic", "comprehensive", "standby"})
_OPEN = frozenset({"open", "active", "operating", *YES})
_NOT_OPEN = frozenset({"closed", "suspense", "suspended", "inactive", "retired", "pending", *NO})


@dataclass(frozen=True)
class Entry:
    number: int
    details: Details
    designations: designations.Reading
    # The agency that the row names, and the one that serves its county.
    agency: Agency | None
    county_agency: Agency | None
    # Why this is no hospital for the portal, if it isn't.
    closed: str


class RowReader:
    def __init__(self, table: Table, territory: Territory) -> None:
        found = table.found.keys()
        if "license_category" in found and "er_service_level" not in found:
            raise TableError(
                "This looks like the state's listing, but no column was found for the emergency "
                "service level, which tells hospitals from clinics. Head it ER_SERVICE_LEVEL_DESC."
            )
        self.territory = territory
        # The state's listing covers every county, and says which hospitals are open.
        self.is_listing = found >= {"id", "county", "er_service_level", "facility_status"} and (
            # It has no designations, unless someone added them to it.
            "license_category" in found or "designations" not in found
        )
        self._may_be_statewide = "er_service_level" in found
        self._county = cache(territory.county)
        self._slip_for = cache(lambda county: nearest(county, territory.counties, cutoff=0.85))

    def read(self, row: Row) -> Entry | None:
        """None for a facility in a county that is not ours."""
        agency = self.territory.agency(row["agency"]) if row["agency"] else None
        county = self._county(row["county"])
        if row["county"] and not (county or agency):
            if self._may_be_statewide and not self._slip_for(row["county"]):
                return None
            raise self.territory.unserved(row["county"])
        details = Details(name=one_line(row["name"]), facility_id=facility_id(row["id"]))
        closed = self._why_closed(row)
        if not closed:
            details.update(_particulars(row, county or row["county"]))
        reading = designations.Reading() if closed else designations.read_designations(row)
        county_agency = self.territory.counties.get(county)
        return Entry(row.number, details, reading, agency, county_agency, closed)

    def _why_closed(self, row: Row) -> str:
        level, status = row["er_service_level"], row["facility_status"]
        if level and not _has_emergency_department(level):
            return "it has no emergency department"
        state = " ".join(words(status)[:1])
        if state in _NOT_OPEN:
            return f"its status is {status}"
        if state and state not in _OPEN:
            raise Unreadable(f"The status “{status}” is not clear. Write Open or Closed.")
        return BLANK_LEVEL if self.is_listing and not level else ""


def _has_emergency_department(level: str) -> bool:
    said = words(level)
    if level.casefold() in NO or said[:1] in (["no"], ["not"]):
        return False
    if level.casefold() in YES or not _HAS_ED.isdisjoint(said):
        return True
    raise Unreadable(
        f"The emergency service level “{level}” is not clear. "
        "Write Basic, Comprehensive, Standby or None."
    )


def _particulars(row: Row, county: str) -> Details:
    """The details that the row gives. A blank cell leaves what the portal has."""
    details = Details()
    if county:
        details["county"] = county
    for key in ("city", "address", "phone"):
        if row[key]:
            details[key] = one_line(row[key])
    for axis in ("latitude", "longitude"):
        if degrees := _degrees(row[axis], axis):
            details[axis] = degrees
    if row["standby"]:
        details["standby"] = yes_or_no(row["standby"], "standby")
    elif row["er_service_level"]:
        details["standby"] = "standby" in "".join(words(row["er_service_level"]))
    return details


def _degrees(cell: str, axis: str) -> float | None:
    if not cell or cell.casefold() in NO:
        return None
    text = cell.replace("\N{MINUS SIGN}", "-").replace(",", ".").removesuffix("°")
    if not re.fullmatch(r"[+-]?\d{1,3}(\.\d+)?([eE][+-]?0?\d)?", text):
        raise Unreadable(f"The {axis} “{cell}” is not in decimal degrees, such as -117.38.")
    return float(text)
