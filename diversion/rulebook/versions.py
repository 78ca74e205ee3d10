"""Puts a policy file in force."""

from datetime import datetime, time
from zoneinfo import ZoneInfo

from diversion.directory.models import Agency, Person
from diversion.ledger import log
from diversion.policy.loader import parse_policy

from .models import PolicyVersion


def load_policy(source: str, *, actor: Person | None, shipped: bool = False) -> PolicyVersion:
    """Store a version, and create its agency if this is its first."""
    policy = parse_policy(source)
    with log.exclusive() as now:
        agency, _ = Agency.objects.update_or_create(
            slug=policy.id,
            defaults={
                "name": policy.agency,
                "counties": list(policy.counties),
                "neighbors": list(policy.neighbors),
                "time_zone": policy.time_zone,
            },
        )
        version = agency.policy_versions.create(
            source=source,
            effective_at=datetime.combine(policy.effective, time.min, ZoneInfo(policy.time_zone)),
            loaded_at=now,
            shipped=shipped,
        )
        log.record("policy.loaded", f"Loaded {version}", actor=actor, agency_id=agency.pk)
    return version
