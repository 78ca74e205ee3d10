"""Who else is diverting, for someone who is about to."""

from math import inf
from typing import NamedTuple

from django.db.models import Q

from diversion.directory.models import Hospital
from diversion.policy.schema import Category
from diversion.policy.travel import Point, Trip, trip
from diversion.policy.vocabulary import Service
from diversion.workflow.models import Diversion


class Neighbor(NamedTuple):
    diversion: Diversion
    trip: Trip | None


def diverting_near(hospital: Hospital, category: Category) -> list[Neighbor]:
    """Diversions on the board, here and next door, that turn away the same patients."""
    agency = hospital.agency
    running = (
        Diversion.objects.running()
        .filter(Q(agency=agency) | Q(agency__slug__in=agency.neighbors), suspended=False)
        .exclude(hospital=hospital)
        .select_related("hospital", "agency")
    )
    if category.service is not Service.FACILITY:
        running = running.filter(service__in=[category.service, Service.FACILITY])
    neighbors = [Neighbor(each, trip(_point(hospital), _point(each.hospital))) for each in running]
    return sorted(neighbors, key=lambda each: each.trip.miles if each.trip else inf)


def _point(hospital: Hospital) -> Point | None:
    if hospital.latitude is None or hospital.longitude is None:
        return None
    return Point(hospital.latitude, hospital.longitude)
