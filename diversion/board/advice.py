"""Which hospitals would take a patient. Nothing about the patient is stored or logged."""

from collections.abc import Iterable
from math import ceil, inf
from typing import NamedTuple

from django.utils import timezone

from diversion.directory.models import Hospital
from diversion.policy.patients import Closure, Patient, Site, Verdict, advise
from diversion.policy.refusal import Code, Refusal
from diversion.policy.travel import Point
from diversion.workflow import clock

from . import status
from .status import Board, Boards, Row
from .status.reading import read

CAUTION = (
    "This is advice from the agencies' written policies, not medical direction. The base hospital "
    "decides. Travel times are estimates from straight-line distance, without roads or traffic."
)
# Farther than this from every hospital, a location is a slip of the finger.
FARTHEST_MILES = 300
NEAREST_LISTED = 5


class Option(NamedTuple):
    board: Board
    hospital: Row
    verdict: Verdict

    @property
    def is_destination(self) -> bool:
        return self.verdict.suitable and not self.verdict.diverted

    @property
    def miles(self) -> float:
        return self.verdict.trip.miles if self.verdict.trip else inf

    @property
    def minutes(self) -> int | None:
        """By ground, rounded up."""
        trip = self.verdict.trip
        return ceil(trip.by_ground.total_seconds() / 60) if trip else None


def options(patient: Patient, shown: Boards, scene: Point | None = None) -> list[Option]:
    """The hospitals on these boards, nearest first. Standby departments are left out.

    Rules that ask whether somewhere else is open look at every agency, so that two people who see
    different boards get the same verdict for the same hospital.
    """
    agency_ids = {board.pk for board in shown}
    found = [o for o in _weigh(patient, status.now(), scene) if o.board.pk in agency_ids]
    found.sort(key=lambda option: option.miles)
    if found and FARTHEST_MILES < found[0].miles < inf:
        raise Refusal(
            Code.INCOMPLETE,
            f"That location is {found[0].miles:,.0f} miles from the nearest hospital.",
            instead="Give the latitude first. In the Americas, the longitude is negative.",
            field="location",
        )
    return found


def is_diverted(hospital: Hospital, patient: Patient) -> bool:
    """Whether this hospital's diversions turn the patient away, read afresh from the database."""
    clock.catch_up()
    boards, _ = read(timezone.now())
    weighed = _weigh(patient, boards, None)
    return any(option.verdict.diverted for option in weighed if option.hospital.pk == hospital.pk)


def place_of(hospital: Row) -> Point | None:
    if hospital.latitude is None or hospital.longitude is None:
        return None
    return Point(hospital.latitude, hospital.longitude)


def _weigh(patient: Patient, boards: Iterable[Board], scene: Point | None) -> list[Option]:
    hospitals = [(board, row) for board in boards for row in board.rows if not row.standby]
    verdicts = advise(patient, [_site(row) for _, row in hospitals], scene)
    return [Option(*pair, verdict) for pair, verdict in zip(hospitals, verdicts, strict=True)]


def _site(hospital: Row) -> Site:
    closures = [
        Closure(entry.terms, entry.category, entry.reason, entry.answers, entry.closes)
        for entry in hospital.diversions
    ]
    return Site(hospital.pk, hospital.designations, place_of(hospital), closures)
