"""Rules that bind an agency's hospitals together: limits, holds and suspensions."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime

from django.db.models import Max

from diversion.directory.models import Agency, Hospital
from diversion.policy import limits
from diversion.policy.limits import Standing
from diversion.policy.refusal import Code, Refusal
from diversion.policy.schema import Limit
from diversion.rulebook.lookup import terms_for

from . import announcements, journal
from .models import Diversion, Pause, Suspension
from .wording import local_time


def running_under(agency_id: int) -> list[Diversion]:
    rows = Diversion.objects.running().filter(agency=agency_id)
    return list(rows.select_related("hospital", "agency").order_by("pk"))


def standings(agency_id: int, diversions: Iterable[Diversion]) -> list[Standing]:
    closed: dict[int, set[str]] = defaultdict(set)
    for diversion in diversions:
        closed[diversion.hospital_id].update(diversion.closed_categories)
    hospitals = Hospital.objects.active().filter(agency=agency_id)
    return [
        Standing(designations, frozenset(closed[pk]))
        for pk, designations in hospitals.values_list("pk", "designations")
    ]


def _governs(limit: Limit, diversion: Diversion) -> bool:
    return limits.governs(limit, diversion.hospital.designations, diversion.category)


def _counts(limit: Limit, diversion: Diversion) -> bool:
    standing = Standing(diversion.hospital.designations, frozenset(diversion.closed_categories))
    return limits.counts(limit, standing)


def check_room(diversion: Diversion, at: datetime) -> None:
    """Refuse a diversion that would break a limit, or fall within the hold after one."""
    for limit in diversion.terms.policy.limits:
        if not _governs(limit, diversion):
            continue
        if limit.hold:
            _check_no_hold(diversion, limit, at)
        if limit.action != "refuse":
            continue
        others = running_under(diversion.agency_id)
        counted = [each for each in others if _counts(limit, each)]
        if any(each.hospital_id == diversion.hospital_id for each in counted):
            continue
        if limits.is_reached(limit, standings(diversion.agency_id, [*others, diversion])):
            names = ", ".join(sorted({each.hospital.name for each in counted}))
            message = f"No more hospitals may be on {diversion.category_name} diversion."
            message += f" Already diverting: {names}." if names else ""
            raise _limit_refusal(diversion, limit, message)


def _check_no_hold(diversion: Diversion, limit: Limit, at: datetime) -> None:
    holds = diversion.agency.suspensions.filter(category__in=limit.categories, ended_at=None)
    if until := holds.filter(until__gt=at).aggregate(latest=Max("until"))["latest"]:
        ends = local_time(until, diversion.agency)
        message = f"Too many hospitals diverted at once, so none may until {ends}."
        raise _limit_refusal(diversion, limit, message)


def _limit_refusal(diversion: Diversion, limit: Limit, message: str) -> Refusal:
    instead = limit.instead or "Phone the agency's duty officer."
    if contact := diversion.terms.contact(limit.contact):
        instead += f" {contact.name}: {contact.phone}."
    return Refusal(Code.GROUP_LIMIT, message, clause=limit.clause, instead=instead)


def swept_away_by(newcomer: Diversion, at: datetime) -> dict[Diversion, Limit]:
    """The diversions that must end because this one reached a limit. Starts that limit's hold."""
    swept: dict[Diversion, Limit] = {}
    for limit in newcomer.terms.policy.limits:
        if limit.action != "reopen_all" or not _counts(limit, newcomer):
            continue
        running = running_under(newcomer.agency_id)
        if limits.is_reached(limit, standings(newcomer.agency_id, running)):
            swept |= {each: limit for each in running if _governs(limit, each)}
            if limit.hold:
                _hold(newcomer, limit, at, newcomer.terms.deadline(at, limit.hold))
    return swept


def _hold(newcomer: Diversion, limit: Limit, at: datetime, until: datetime) -> None:
    for category in limit.categories:
        name = newcomer.terms.policy.categories[category].name
        hold = Suspension(
            agency=newcomer.agency,
            category=category,
            category_name=name,
            reason=f"Too many hospitals diverted at once ({limit.clause})",
            started_at=at,
            until=until,
        )
        journal.save(hold, None)
        headline = f"No {name} diversion until {local_time(until, newcomer.agency)}"
        journal.record_suspension(hold, "held", headline, actor=None, at=at)
        announcements.category_changed(hold, headline)


def rebalance(agency: Agency, at: datetime, newcomer: Diversion | None = None) -> None:
    """Suspend or resume each running diversion, as the agency's orders and limits now require.

    A `newcomer` is changed in place and not announced: the news of its start will say so.
    """
    orders = agency.suspensions.filter(ended_at=None, until=None)
    ordered = set(orders.values_list("category", flat=True))
    suspending = [limit for limit in terms_for(agency).policy.limits if limit.action == "suspend"]
    suspended = Diversion.objects.running().filter(agency=agency, suspended=True)
    if not (ordered or suspending or suspended.exists()):
        return
    running = [newcomer if newcomer == each else each for each in running_under(agency.pk)]
    causes = _causes(agency, running, ordered, suspending)
    for diversion in running:
        cause = causes.get(diversion.pk, "")
        if bool(cause) == diversion.suspended:
            continue
        diversion.suspended = bool(cause)
        journal.save(diversion, None)
        if cause:
            Pause.objects.create(diversion=diversion, cause=cause[:300], started_at=at)
            verb, headline = "suspended", "Suspended, accepting patients"
        else:
            end_pause(diversion, at)
            verb, headline = "resumed", "On diversion again"
        summary = f"{headline}. {cause}".strip()
        journal.record(diversion, verb, summary, actor=None, at=at, public=True)
        if diversion is not newcomer:
            announcements.status_changed(diversion, headline)


def end_pause(diversion: Diversion, at: datetime) -> None:
    diversion.pauses.filter(ended_at=None).update(ended_at=at)


def _causes(
    agency: Agency, running: list[Diversion], ordered: Collection[str], suspending: list[Limit]
) -> dict[int, str]:
    causes = {each.pk: "By order of the agency" for each in running if each.category in ordered}
    effective = [each for each in running if each.pk not in causes]
    for limit in suspending:
        governed = [each for each in effective if _governs(limit, each)]
        if governed and limits.is_reached(limit, standings(agency.pk, effective)):
            cause = f"Too few hospitals are open, so all accept ({limit.clause})"
            causes |= {each.pk: cause for each in governed}
    return causes
