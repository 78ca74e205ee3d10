"""Phrases that the workflow's refusals and messages share."""

from collections.abc import Iterable
from datetime import datetime

from diversion.directory.models import Agency
from diversion.policy.criteria import questions_for
from diversion.policy.vocabulary import Role, Slot

from .models import Diversion


def local_time(moment: datetime, agency: Agency) -> str:
    local = moment.astimezone(agency.zone)
    return f"{local:%b} {local.day}, {local:%H:%M %Z}"


def labels(terms: Iterable[Slot | Role], joiner: str = ", ") -> str:
    return joiner.join(term.label for term in terms)


def with_note(summary: str, note: str) -> str:
    return f"{summary}: {note}" if note else summary


def answers_in_words(diversion: Diversion) -> list[tuple[str, str]]:
    reason = diversion.rules.reasons.get(diversion.reason)
    return [
        (question.ask, _in_words(diversion.answers[key]))
        for key, question in questions_for(diversion.rules, reason).items()
        if key in diversion.answers
    ]


def _in_words(answer: bool | int | list[int]) -> str:
    if isinstance(answer, bool):
        return "Yes" if answer else "No"
    return ", ".join(map(str, answer)) if isinstance(answer, list) else str(answer)
