"""Puts a policy file in force."""

from datetime import datetime, time
from hashlib import sha256
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from diversion.directory.acts.saving import save
from diversion.directory.authority import Authority, require_overseer
from diversion.directory.models import Agency, Person
from diversion.ledger import log
from diversion.policy.loader import parse_policy, shipped_sources
from diversion.policy.refusal import Code, Refusal
from diversion.policy.schema import Policy

from .models import PolicyVersion


def load_policy(source: str, *, actor: Person | None, shipped: bool = False) -> PolicyVersion:
    """Store a version, and create its agency if this is its first.

    Loading the latest version again changes nothing.
    """
    policy = parse_policy(source)
    with log.exclusive() as now:
        _require_authority(actor, policy)
        latest = _versions_of(policy.id).last()
        if latest and latest.source == source:
            return latest
        agency = _describe_agency(policy, actor)
        version = agency.policy_versions.create(
            source=source,
            effective_at=takes_effect(policy, now, first=latest is None),
            loaded_at=now,
            shipped=shipped,
            loaded_by=actor.name if actor else "",
        )
        data = {
            "version": version.pk,
            "effective_at": version.effective_at,
            "sha256": sha256(source.encode()).hexdigest(),
        }
        summary = f"Loaded {version}"
        log.record("policy.loaded", summary, actor=actor, agency_id=agency.pk, data=data)
    return version


def load_shipped() -> list[PolicyVersion]:
    """Load the policies that come with the portal, and return the versions that are new.

    An agency that has ever loaded a version of its own is left alone.
    """
    with log.exclusive():
        return [
            load_policy(source, actor=None, shipped=True)
            for slug, source in shipped_sources().items()
            if _wants_shipped(slug, source)
        ]


def takes_effect(policy: Policy, now: datetime, *, first: bool = False) -> datetime:
    """Midnight on its effective date. Only a first version may reach into the past."""
    if policy.effective is None:
        return now
    midnight = datetime.combine(policy.effective, time.min, ZoneInfo(policy.time_zone))
    return midnight if first else max(midnight, now)


def _require_authority(actor: Person | None, policy: Policy) -> None:
    if agency := Agency.objects.filter(slug=policy.id).first():
        require_overseer(actor, agency)
    elif not Authority.read(actor).is_operator:
        raise Refusal(Code.NOT_ALLOWED, "Only whoever runs the portal may add an agency.")


def _versions_of(slug: str) -> QuerySet[PolicyVersion]:
    return PolicyVersion.objects.filter(agency__slug=slug).order_by("pk")


def _wants_shipped(slug: str, source: str) -> bool:
    versions = _versions_of(slug)
    latest = versions.last()
    return latest is None or (latest.source != source and not versions.filter(shipped=False))


def _describe_agency(policy: Policy, actor: Person | None) -> Agency:
    agency = Agency.objects.filter(slug=policy.id).first() or Agency(slug=policy.id)
    agency.name = policy.agency
    agency.counties = list(policy.counties)
    agency.neighbors = list(policy.neighbors)
    agency.time_zone = policy.time_zone
    save(agency, actor)
    return agency
