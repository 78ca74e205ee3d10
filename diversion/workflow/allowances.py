"""How long one hospital may divert: at a time, in a day, and how soon again."""

from datetime import datetime

from django.db.models import F, Max, Q

from diversion.policy import limits
from diversion.policy.criteria import STAY_OPEN
from diversion.policy.refusal import Code, Refusal
from diversion.policy.spans import describe_span

from .models import Diversion
from .wording import local_time


def expiry_of(diversion: Diversion, start: datetime) -> datetime | None:
    lasts = diversion.rules.lasts
    ends = [diversion.terms.deadline(start, lasts)] if lasts else []
    if runs_out := _allowance_runs_out(diversion, start):
        ends.append(runs_out)
    return min(ends, default=None)


def check_allowance(diversion: Diversion, start: datetime, *, continues: bool) -> None:
    rules, terms = diversion.rules, diversion.terms
    if rules.daily_limit and _allowance_runs_out(diversion, start) == start:
        allowance = describe_span(terms.length(rules.daily_limit))
        raise Refusal(
            Code.CRITERIA_NOT_MET,
            f"The day's {allowance} of {rules.name} diversion are used up.",
            clause=rules.clause,
            instead=STAY_OPEN,
        )
    if not rules.rest or continues:
        return
    # One that a group limit ended as it began diverted no one.
    ran = diversion.siblings().filter(ended_at__gt=F("started_at"))
    last_end = ran.aggregate(latest=Max("ended_at"))["latest"]
    if last_end and start < (rested := terms.deadline(last_end, rules.rest)):
        raise Refusal(
            Code.TOO_EARLY,
            f"{rules.name} diversions must be {describe_span(rested - last_end)} apart.",
            clause=rules.clause,
            instead=f"Ask again from {local_time(rested, diversion.agency)}.",
        )


def _allowance_runs_out(diversion: Diversion, start: datetime) -> datetime | None:
    terms, allowance = diversion.terms, diversion.rules.daily_limit
    if not allowance or diversion.is_placed:
        return None
    midnight, _ = limits.day_around(start, terms.zone)
    today = diversion.siblings().filter(Q(ended_at=None) | Q(ended_at__gt=midnight))
    rows = today.values_list("started_at", "ended_at")
    earlier = [(began, ended or start) for began, ended in rows if began]
    return limits.allowance_runs_out(start, terms.length(allowance), earlier, terms.zone)
