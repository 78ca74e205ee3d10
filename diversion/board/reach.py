"""Whose boards each person and each key may read."""

from django.db.models import BigIntegerField
from django.db.models.functions import Coalesce

from diversion.directory.models import Agency, Organization, Person

from . import status
from .status import Boards

# `home_agency_id` in SQL, for any row that has an `organization`.
HOME_AGENCY_ID = Coalesce(
    "organization__as_hospital__agency",
    "organization__as_provider__agency",
    "organization_id",
    output_field=BigIntegerField(),
)


def boards_for(person: Person) -> Boards:
    boards = status.now()
    return boards if person.is_operator else boards.around(person.access.home_agency_ids)


def home_agency_id(organization: Organization) -> int:
    """The agency that an organization is, or answers to."""
    place = organization.specific
    return place.pk if isinstance(place, Agency) else place.agency_id
