from django import template

from diversion.directory.authority import Authority
from diversion.directory.models import Hospital, Person
from diversion.onboarding.checklist import Step, checklist
from diversion.onboarding.readiness import Gap, hospital_gaps

register = template.Library()


@register.simple_tag
def readiness_gaps(hospital: Hospital, person: Person) -> list[Gap]:
    """For a manager every gap, with its link. Others hear only of what blocks a request."""
    gaps = hospital_gaps(hospital)
    if Authority.of(person).manages(hospital.pk):
        return gaps
    return [gap._replace(href="") for gap in gaps if gap.blocks]


@register.simple_tag
def first_steps(person: Person) -> list[Step]:
    return checklist(Authority.of(person))
