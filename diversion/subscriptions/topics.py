"""What there is to follow, and who may: anyone who may see that board."""

from collections.abc import Set

from django.db.models import Q, QuerySet

from diversion.directory.models import Agency, Grant, Hospital
from diversion.rulebook.lookup import version_in_force


def agency_topic(agency: Agency) -> str:
    return f"agency:{agency.pk}"


def category_topics(agency: Agency) -> dict[str, str]:
    categories = version_in_force(agency).policy.categories
    return {
        f"category:{agency.pk}:{category_id}": category.name
        for category_id, category in categories.items()
        if category.offered
    }


def hospital_topics(agency: Agency) -> dict[str, str]:
    hospitals = Hospital.objects.active().filter(agency=agency).order_by("name")
    return {f"hospital:{pk}": name for pk, name in hospitals.values_list("pk", "name")}


def topics_of(agency: Agency) -> dict[str, str]:
    """Every topic with its label, in the order that pages list them."""
    return (
        {agency_topic(agency): "Every change"} | category_topics(agency) | hospital_topics(agency)
    )


def agencies_seen_from(home_ids: Set[int]) -> list[Agency]:
    """These agencies, then their neighbors."""
    agencies = Agency.objects.order_by("name")
    homes = [agency for agency in agencies if agency.pk in home_ids]
    near = {slug for home in homes for slug in home.neighbors}
    return homes + [agency for agency in agencies if agency.slug in near and agency not in homes]


def people_who_see(agency: Agency) -> QuerySet[Grant, int]:
    homes = [
        home for home in Agency.objects.all() if home == agency or agency.slug in home.neighbors
    ]
    grants = Grant.objects.filter(
        Q(organization__in=homes)
        | Q(organization__as_hospital__agency__in=homes)
        | Q(organization__as_provider__agency__in=homes),
        person__is_active=True,
    )
    return grants.values_list("person", flat=True)
