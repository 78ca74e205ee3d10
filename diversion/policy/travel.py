"""Rough travel times from straight-line distance. No road map or traffic is consulted."""

from datetime import timedelta
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

_EARTH_RADIUS_MILES = 3958.8
ROAD_MILES_PER_MILE = 1.3
GROUND_MPH = 35
AIR_MPH = 130
AIR_START = timedelta(minutes=15)


class Point(NamedTuple):
    latitude: float
    longitude: float


class Trip(NamedTuple):
    miles: float

    @property
    def by_ground(self) -> timedelta:
        return timedelta(hours=self.miles * ROAD_MILES_PER_MILE / GROUND_MPH)

    @property
    def by_air(self) -> timedelta:
        return AIR_START + timedelta(hours=self.miles / AIR_MPH)


def trip(start: Point | None, end: Point | None) -> Trip | None:
    """The great-circle trip between two places, if both are known."""
    if start is None or end is None:
        return None
    lat1, lon1, lat2, lon2 = map(radians, (*start, *end))
    chord = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2
    return Trip(2 * _EARTH_RADIUS_MILES * asin(min(1.0, sqrt(chord))))
