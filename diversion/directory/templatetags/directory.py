from django import template

from diversion.directory.acts.shifts import shift_grants
from diversion.directory.models import Grant, Organization, Person

register = template.Library()


@register.simple_tag
def shift_of(person: Person, organization: Organization) -> Grant | None:
    """A role with shifts that the person holds here, by preference one that is on shift."""
    grants = shift_grants(person, organization)
    return max(grants, key=lambda grant: (grant.is_on_shift, grant.pk), default=None)
