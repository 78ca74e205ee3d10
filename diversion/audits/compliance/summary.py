"""Last month's hours and scorecard, mailed to each agency and to each of its hospitals."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from diversion.audits.models import MonthlySummary
from diversion.audits.selection import Selection
from diversion.audits.wording import DEFAULT_DEADLINE, counted
from diversion.directory.models import Agency, Grant
from diversion.ledger import log
from diversion.policy.vocabulary import Role
from diversion.review.hours.tally import Tally
from diversion.review.periods import DAY, Period
from diversion.review.scope import Scope
from notifications.api import Message, announce

from .scorecard import Score, Scorecard

READERS = (Role.AGENCY_MANAGER, Role.REVIEWER, Role.ADMINISTRATOR, Role.HOSPITAL_MANAGER)
# Its subject may reach a pager, so it waits for the morning.
SENT_AFTER = timedelta(hours=8)


def send_summaries() -> None:
    for agency in Agency.objects.order_by("pk"):
        month, scope = _latest_month(agency), Scope(agency)
        if MonthlySummary.objects.filter(agency=agency, month=month.first).exists():
            continue
        since = scope.recorded_since()
        if since and since < month.end:
            _send(Selection(scope, month))


def _latest_month(agency: Agency) -> Period:
    today = timezone.localdate(timezone.now() - SENT_AFTER, agency.zone)
    last = today.replace(day=1) - DAY
    return Period(last.replace(day=1), last, agency.zone)


def _send(selection: Selection) -> None:
    agency, month = selection.scope.agency, selection.period.first
    messages = dict(_messages(selection))
    readers = _readers(agency)
    with log.exclusive() as now:
        _, first_to_claim = MonthlySummary.objects.get_or_create(
            agency=agency, month=month, defaults={"sent_at": now}
        )
        if not first_to_claim:
            return
        for place in sorted(readers.keys() & messages.keys()):
            announce(f"summary:{place}:{month:%Y-%m}", messages[place], audience=readers[place])
        log.record(
            "summary.sent",
            f"Sent the monthly summary for {month:%B %Y}",
            actor=None,
            agency_id=agency.pk,
            data={"month": month},
        )


def _readers(agency: Agency) -> dict[int, list[str]]:
    """By name, not by role: a role's selector would reach only whoever is on call."""
    grants = Grant.objects.filter(
        Q(organization=agency) | Q(organization__as_hospital__agency=agency), role__in=READERS
    )
    found = defaultdict(list)
    for place, person in grants.values_list("organization", "person").distinct():
        found[place].append(f"person:{person}")
    return found


def _messages(selection: Selection) -> Iterator[tuple[int, Message]]:
    """The agency's, and one for each hospital that tells of that hospital alone."""
    scope, month = selection.scope, f"{selection.period.first:%B %Y}"
    card, tally = Scorecard.of(selection), Tally.of(selection.diversions(), selection.period)
    head = log.head()
    for place in (scope.agency, *(each for each in scope.hospitals if not each.retired_at)):
        hospital = None if place is scope.agency else place.pk
        paragraphs = [
            f"{place}, {month}",
            "\n".join(_hours(scope, tally, hospital)),
            "\n".join(_compliance(card.scores(hospital))),
            f"The event log's head: {head}\n"
            "Keep this message. With the head, the portal's operator can prove later that nothing "
            "logged up to now was changed or removed.",
            "Each figure leads to its records in the scorecard.",
        ]
        path = f"{reverse('audits:scorecard')}?{replace(selection, hospital=hospital).query}"
        subject = f"Diversion summary for {month}: {place}"
        yield place.pk, Message(subject, "\n\n".join(paragraphs), path)


def _hours(scope: Scope, tally: Tally, hospital: int | None) -> Iterator[str]:
    if hospital is None:
        parts = [(tally.names[pk], each) for pk, each in tally.by_hospital.items()]
    else:
        own = {key[1]: each for key, each in tally.by_category.items() if key[0] == hospital}
        parts = [(scope.category_name(category), each) for category, each in own.items()]
    total = sum(each.hours for pk, each in tally.by_hospital.items() if hospital in (None, pk))
    yield f"Hours on diversion: {total:,.1f}"
    for name, each in sorted(parts, key=lambda part: (-part[1].hours, part[0])):
        yield f"- {name}: {each.hours:,.1f} h in {counted(each.episodes, 'episode')}"


def _compliance(scores: list[Score]) -> Iterator[str]:
    yield "Compliance"
    for measure, figure, _ in scores:
        if figure is None:
            yield f"- {measure.name}: {measure.otherwise.lower()}"
            continue
        defaults = counted(figure.by_default, "default deadline") if figure.by_default else ""
        notes = "; ".join(filter(None, [figure.detail, defaults]))
        yield f"- {measure.name}: {figure.value}" + (f" ({notes})" if notes else "")
    if any(score.figure and score.figure.by_default for score in scores):
        yield DEFAULT_DEADLINE
