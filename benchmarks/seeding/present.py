"""334 hospitals and 10,000 people, with Los Angeles in the middle of a busy day."""

from itertools import cycle, islice

from django.contrib.auth.hashers import make_password

from benchmarks.seeding import cast
from diversion.directory.models import Agency, Grant, Hospital, Person
from diversion.policy.vocabulary import HOSPITAL_ROLES, Designation, Role
from diversion.subscriptions.models import Subscription
from notifications import announcements, ladders
from notifications.models import Delivery

HOSPITALS = 334
IN_LOS_ANGELES = 70
PEOPLE = 10_000
SUBSCRIBERS = 500
DIVERTING_NOW = 20


def seed() -> None:
    los_angeles = cast.los_angeles()
    others = cycle(Agency.objects.exclude(pk=los_angeles.pk))
    areas = [los_angeles] * IN_LOS_ANGELES + list(islice(others, HOSPITALS - IN_LOS_ANGELES))
    _hire(los_angeles, [_hospital(number, agency) for number, agency in enumerate(areas)])
    Subscription.objects.bulk_create(
        Subscription(person=person, agency=los_angeles, topic=f"agency:{los_angeles.pk}")
        for person in cast.hospital_staff()[:SUBSCRIBERS]
    )
    cast.standing_session()
    for hospital in cast.hospitals()[:DIVERTING_NOW]:
        cast.divert(hospital)
    # The news of these lies unread in 500 inboxes, and the sweep is left with nothing to do.
    while ladders.climb() | announcements.fan_out():
        pass
    Delivery.objects.all().skip("Seeded")


def _hospital(number: int, agency: Agency) -> Hospital:
    return Hospital.objects.create(
        name=f"Imaginary Hospital {number:03}",
        agency=agency,
        city="Nowhere",
        phone="(213) 555-0100",
        latitude=33.5 + number / 400,
        longitude=-118.5 + number % 20 / 20,
        designations=[each.value for each in list(Designation)[number % 3 :: 3]],
    )


def _hire(agency: Agency, hospitals: list[Hospital]) -> None:
    """Every hospital gets each role in turn, until the people run out."""
    posts = [(hospital.pk, role) for role in sorted(HOSPITAL_ROLES) for hospital in hospitals]
    jobs = [(agency.pk, Role.DUTY_OFFICER), *islice(cycle(posts), PEOPLE - 1)]
    people = Person.objects.bulk_create(
        Person(
            email=f"person{number}@benchmark.example",
            name=f"Sample Person{number}",
            initials="SP",
            password=make_password(None),
        )
        for number in range(PEOPLE)
    )
    Grant.objects.bulk_create(
        Grant(person=person, organization_id=organization, role=role.value)
        for person, (organization, role) in zip(people, jobs, strict=True)
    )
