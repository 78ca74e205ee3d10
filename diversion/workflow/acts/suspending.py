"""A duty officer sets a category aside across the agency, or brings it back."""

from diversion.directory.models import Agency, Person
from diversion.policy import criteria
from diversion.policy.refusal import Code, Refusal
from diversion.rulebook.lookup import terms_for
from diversion.workflow import announcements, groups, journal, permissions
from diversion.workflow.models import Suspension

from .turns import turn, typed


def suspend(agency: Agency, category: str, *, actor: Person, reason: str) -> Suspension:
    with turn(actor) as now:
        _require_duty_officer(actor, agency)
        name = criteria.known_category(terms_for(agency).policy, category).name
        if agency.suspensions.filter(category=category, ended_at=None, until=None).exists():
            raise Refusal(Code.ALREADY_REQUESTED, f"{name} diversion is already suspended.")
        order = Suspension(
            agency=agency,
            category=category,
            category_name=name,
            reason=typed(reason, "reason", missing="Say why you suspend it."),
            ordered_by_name=actor.name,
            started_at=now,
        )
        journal.save(order, actor)
        journal.record_suspension(
            order, "suspended", f"{order}: {order.reason}", actor=actor, at=now
        )
        announcements.category_changed(order, str(order))
        groups.rebalance(agency, now)
    return order


def resume(agency: Agency, category: str, *, actor: Person) -> Suspension:
    """Lift an order, or cut short the hold that followed a group limit."""
    with turn(actor) as now:
        _require_duty_officer(actor, agency)
        standing = agency.suspensions.filter(category=category, ended_at=None)
        lifted = list(standing.exclude(until__lte=now))
        if not lifted:
            raise Refusal(Code.CLOSED, "That kind of diversion is not suspended.")
        for order in lifted:
            order.ended_at = now
            journal.save(order, actor)
            headline = f"{order.category_name} diversion is no longer suspended"
            journal.record_suspension(order, "resumed", headline, actor=actor, at=now)
            announcements.category_changed(order, headline)
        groups.rebalance(agency, now)
    return order


def _require_duty_officer(actor: Person, agency: Agency) -> None:
    allowed = permissions.may_suspend(actor, agency)
    permissions.require(allowed, "Only the agency's duty officer may suspend or resume a category.")
