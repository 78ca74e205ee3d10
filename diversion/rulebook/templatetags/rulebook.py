from typing import Any

from django import template
from django.http import HttpRequest

from diversion.directory.models import Agency, Hospital
from diversion.pages.guards import signed_in
from diversion.policy.vocabulary import Role
from diversion.rulebook.lookup import version_in_force

register = template.Library()

_MANAGERS = (Role.HOSPITAL_MANAGER, Role.AGENCY_MANAGER)


@register.inclusion_tag("rulebook/expired.html")
def expired_policies(request: HttpRequest, only: Agency | None = None) -> dict[str, Any]:
    """Warn a manager of each policy that they work under whose text has run out."""
    person = signed_in(request)
    agencies = Agency.objects.filter(pk=only.pk) if only else Agency.objects.all()
    if not person.is_operator:
        managed = {each.agency_id for each in person.access.holdings if each.role in _MANAGERS}
        agencies = agencies.filter(pk__in=managed)
    elif only is None:
        agencies = agencies.filter(pk__in=Hospital.objects.active().values("agency"))
    return {"versions": [each for each in map(version_in_force, agencies) if each.has_expired]}
