"""Which policy applies."""

from datetime import datetime

from django.utils import timezone

from diversion.directory.models import Agency
from diversion.policy.terms import Terms

from .models import PolicyVersion


def version_in_force(agency: Agency, at: datetime | None = None) -> PolicyVersion:
    """The version in force at a moment; before any was, the agency's first."""
    versions = agency.policy_versions.order_by("effective_at", "pk")
    begun = versions.filter(effective_at__lte=at or timezone.now())
    return begun.last() or versions[0]


def terms_for(agency: Agency, version: PolicyVersion | None = None) -> Terms:
    """A version, by default the one in force, with the agency's present settings."""
    version = version or version_in_force(agency)
    return Terms(version.policy, agency.phones, agency.timings, agency.board_of_record)
