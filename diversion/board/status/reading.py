"""Reads boards from the database, in the same few queries however many hospitals there are."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from diversion.directory.models import Agency, Hospital
from diversion.policy.schema import Policy
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Service
from diversion.rulebook.lookup import terms_for
from diversion.rulebook.models import PolicyVersion
from diversion.workflow import clock
from diversion.workflow.models import Diversion, Pause, Suspension

from .shapes import Banner, Board, Boards, Column, Entry, Row

_HOSPITAL_FACTS = (
    *("pk", "name", "facility_id", "city", "phone"),
    *("latitude", "longitude", "designations", "standby"),
)
_DIVERSION_FACTS = (
    *("pk", "hospital_id", "policy_version_id", "category", "category_name", "service"),
    *("reason", "reason_name", "expires_at", "posted_at", "closes", "answers", "paused"),
)

Facts = Mapping[str, Any]


def at(moment: datetime, agency: Agency, among: QuerySet[Diversion] | None = None) -> Board:
    """An agency's board at a past moment, with its hospitals named and designated as today."""
    clock.catch_up()
    pauses = Pause.objects.filter(_covering(moment), diversion=OuterRef("pk"))
    among = Diversion.objects.all() if among is None else among
    diversions = among.filter(_covering(moment), agency=agency)
    running = _facts(diversions.annotate(paused=Exists(pauses)))
    hospitals = Hospital.objects.filter(
        Q(agency=agency) & (Q(retired_at=None) | Q(retired_at__gt=moment))
        | Q(pk__in={diversion["hospital_id"] for diversion in running})
    )
    return _board(
        agency,
        moment,
        list(agency.policy_versions.order_by("effective_at", "pk")),
        hospitals.values(*_HOSPITAL_FACTS),
        running,
        list(_suspensions(moment).filter(agency=agency)),
    )


def read(now: datetime) -> tuple[Boards, list[datetime]]:
    """Every board as it stands, and the times at which a hold ends or a policy takes effect."""
    versions = _by_agency(PolicyVersion.objects.order_by("effective_at", "pk"))
    hospitals = _by_agency(Hospital.objects.active().values("agency_id", *_HOSPITAL_FACTS))
    running = _by_agency(_facts(Diversion.objects.running().annotate(paused=F("suspended"))))
    suspensions = _by_agency(_suspensions(now))
    boards = Boards(
        _board(agency, now, versions[pk], hospitals[pk], running[pk], suspensions[pk])
        for agency in Agency.objects.order_by("name")
        if versions[pk := agency.pk]
    )
    turns = [banner.until for board in boards for banner in board.banners if banner.until]
    turns += [v.effective_at for each in versions.values() for v in each if v.effective_at > now]
    return boards, turns


def _covering(moment: datetime) -> Q:
    return Q(started_at__lte=moment) & (Q(ended_at=None) | Q(ended_at__gt=moment))


def _suspensions(moment: datetime) -> QuerySet[Suspension]:
    return Suspension.objects.filter(
        _covering(moment), Q(until=None) | Q(until__gt=moment)
    ).order_by("pk")


def _facts(diversions: QuerySet[Diversion]) -> list[Facts]:
    since = Coalesce("episode__started_at", "started_at")
    return list(diversions.values("agency_id", *_DIVERSION_FACTS, since=since))


def _by_agency(rows: Iterable[Any]) -> defaultdict[int, list[Any]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["agency_id"] if isinstance(row, dict) else row.agency_id].append(row)
    return groups


def _board(
    agency: Agency,
    moment: datetime,
    versions: Sequence[PolicyVersion],
    hospitals: Iterable[Facts],
    running: Sequence[Facts],
    suspensions: Collection[Suspension],
) -> Board:
    begun = [version for version in versions if version.effective_at <= moment]
    terms = terms_for(agency, begun[-1] if begun else versions[0])
    by_pk = {version.pk: version for version in versions}
    set_aside = {each.category for each in suspensions if each.until is None}
    entries = defaultdict(list)
    for facts in sorted(running, key=lambda facts: (facts["since"], facts["pk"])):
        version = by_pk.get(facts["policy_version_id"])
        its_terms = terms_for(agency, version) if version else terms
        entries[facts["hospital_id"]].append(_entry(facts, its_terms, moment, set_aside))
    everything = [entry for each in entries.values() for entry in each]
    columns = _columns(terms.policy, everything)
    rows = (
        Row(
            **{name: facts[name] for name in _HOSPITAL_FACTS},
            entries=tuple(entries[facts["pk"]]),
            columns=columns,
        )
        for facts in hospitals
    )
    return Board(
        pk=agency.pk,
        slug=agency.slug,
        name=agency.name,
        area=", ".join(agency.counties) or agency.name,
        zone=agency.zone,
        neighbors=tuple(agency.neighbors),
        outside_record="" if agency.board_of_record else terms.policy.status_of_record.name,
        columns=columns,
        rows=tuple(sorted(rows, key=lambda row: (row.name.casefold(), row.pk))),
        banners=_banners(suspensions, everything),
        terms=terms,
    )


def _entry(facts: Facts, terms: Terms, moment: datetime, set_aside: Collection[str]) -> Entry:
    posted_at = facts["posted_at"]
    return Entry(
        pk=facts["pk"],
        category=facts["category"],
        category_name=facts["category_name"],
        service=Service(facts["service"]),
        reason=facts["reason"],
        # An imported row's reason is whatever someone typed into another system.
        reason_name=facts["reason_name"] if facts["policy_version_id"] else "",
        since=facts["since"],
        expires_at=facts["expires_at"],
        suspended=facts["paused"],
        posted_at=posted_at if posted_at and posted_at <= moment else None,
        closes=tuple(category for category in facts["closes"] if category not in set_aside),
        answers=facts["answers"],
        terms=terms,
    )


def _columns(policy: Policy, entries: Iterable[Entry]) -> tuple[Column, ...]:
    """The policy's categories, and any that it has dropped while a diversion still runs."""
    columns = {
        key: Column(key, c.name, c.short_name or c.name, c.service, c.needs)
        for key, c in policy.categories.items()
        if c.offered
    }
    for entry in entries:
        name = entry.category_name
        columns.setdefault(entry.category, Column(entry.category, name, name, entry.service))
    return tuple(columns.values())


def _banners(suspensions: Iterable[Suspension], entries: Iterable[Entry]) -> tuple[Banner, ...]:
    banners = [Banner(s.category, s.category_name, s.started_at, s.until) for s in suspensions]
    for entry in entries:
        if entry.suspended and all(banner.category != entry.category for banner in banners):
            clauses = (
                limit.clause
                for limit in entry.terms.policy.limits
                if limit.action == "suspend" and entry.category in limit.categories
            )
            banners.append(Banner(entry.category, entry.category_name, clause=next(clauses, "")))
    return tuple(banners)
