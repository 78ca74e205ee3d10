"""Which agency a row means, by its name or by a county that it serves."""

from collections.abc import Iterable

from diversion.directory.models import Agency

from .wording import Unreadable, did_you_mean, words

_FILLER = frozenset(
    {"agency", "ca", "california", "co", "county", "emergency", "ems", "medical", "of", "services"}
)


def place_key(text: str) -> str:
    """What stays the same between "Orange", "Orange Co." and "30 - County of Orange EMS"."""
    return "".join(word for word in words(text) if word not in _FILLER and not word.isdigit())


def _initials(county: str) -> str:
    parts = words(county)
    return "".join(part[0] for part in parts) if len(parts) > 1 else place_key(county)


class Territory:
    def __init__(self, agencies: Iterable[Agency]) -> None:
        self.agencies = list(agencies)
        self.counties = {county: agency for agency in self.agencies for county in agency.counties}

    def county(self, text: str) -> str:
        """The county as its agency spells it; empty if none of these agencies serves it."""
        key = place_key(text)
        found = [name for name in self.counties if key in (place_key(name), _initials(name))]
        return found[0] if len(found) == 1 else ""

    def find_agency(self, text: str) -> Agency | None:
        key = place_key(text)
        for agency in self.agencies:
            if key and key in (place_key(agency.slug), place_key(agency.name)):
                return agency
        return self.counties.get(self.county(text))

    def agency(self, text: str) -> Agency:
        if agency := self.find_agency(text):
            return agency
        slugs = ", ".join(agency.slug for agency in self.agencies)
        raise Unreadable(f"“{text}” is not an agency that you can import for. Use one of: {slugs}.")

    def unserved(self, county: str) -> Unreadable:
        hint = did_you_mean(county, self.counties) or f" They serve {', '.join(self.counties)}."
        return Unreadable(f"No agency that you can import for serves “{county}”.{hint}")
