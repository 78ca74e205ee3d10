"""Whether a policy accepts what is asked: the category, the reason and the answers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from .refusal import Code, Refusal
from .schema import Category, Policy, Question, Reason
from .vocabulary import Designation, Party

Answer = bool | int | list[int]

FARTHEST_AHEAD = timedelta(days=366)
STAY_OPEN = "Stay open, and phone your EMS agency if patients are at risk."


@dataclass(frozen=True)
class Details:
    """What a request says, and so what its signers sign."""

    reason: str = ""
    description: str = ""
    answers: Mapping[str, Answer] = field(default_factory=dict)
    expected: timedelta | None = None
    planned_start: datetime | None = None


def known_category(policy: Policy, category_id: str) -> Category:
    if category_id not in policy.categories:
        offered = ", ".join(each.name for each in policy.categories.values() if each.offered)
        raise Refusal(
            Code.CATEGORY_NOT_OFFERED,
            f"{policy.agency} has no such kind of diversion.",
            clause=policy.title,
            instead=f"Its kinds are: {offered}.",
        )
    return policy.categories[category_id]


def may_request(category: Category, party: Party) -> bool:
    return party is Party.AGENCY or party in category.requested_by


def is_designated(category: Category, designations: Collection[str]) -> bool:
    return not category.needs or any(need in designations for need in category.needs)


def closed_along_with(
    policy: Policy, category: Category, designations: Collection[str]
) -> list[str]:
    """The other categories that this one closes, among those that the hospital has."""
    return [key for key in category.closes if is_designated(policy.categories[key], designations)]


def check_offered(category: Category, party: Party) -> None:
    if not category.offered:
        raise Refusal(
            Code.CATEGORY_NOT_OFFERED,
            f"{category.name} is not authorized for any hospital.",
            clause=category.clause,
            instead=category.instead or STAY_OPEN,
        )
    if not may_request(category, party):
        askers = " or ".join(f"the {_in_a_sentence(each.label)}" for each in category.requested_by)
        raise Refusal(
            Code.NOT_ALLOWED,
            f"Only {askers} may ask for {category.name} diversion.",
            clause=category.clause,
            instead=category.instead or "Phone the agency's duty officer.",
        )


def check_designation(category: Category, designations: Collection[str]) -> None:
    if not is_designated(category, designations):
        needed = " or ".join(Designation(need).label for need in category.needs)
        raise Refusal(
            Code.NOT_DESIGNATED,
            f"{category.name} diversion needs this designation: {needed}.",
            clause=category.clause,
            instead="If the hospital holds it, ask your manager to have it recorded.",
        )


def questions_for(category: Category, reason: Reason | None) -> dict[str, Question]:
    return category.questions | (reason.questions if reason else {})


def check_details(
    category: Category, details: Details, now: datetime, *, answers_required: bool = True
) -> None:
    reason = _accepted_reason(category, details.reason)
    if reason and reason.described and not details.description.strip():
        raise Refusal(
            Code.INCOMPLETE,
            "Describe what happened.",
            clause=reason.clause or category.clause,
            field="description",
        )
    _check_times(category, reason, details, now)
    clause = (reason and reason.clause) or category.clause
    questions = questions_for(category, reason)
    for question_id, question in questions.items():
        if question_id in details.answers:
            _check_answer(question_id, question, details.answers[question_id], clause)
    for question_id, question in questions.items():
        if answers_required and question_id not in details.answers:
            raise _unanswered(question_id, question, clause)


def _accepted_reason(category: Category, reason_id: str) -> Reason | None:
    if not category.reasons and not reason_id:
        return None
    if not reason_id:
        raise Refusal(Code.INCOMPLETE, "Choose a reason.", clause=category.clause, field="reason")
    reason = category.reasons.get(reason_id)
    if reason and reason.accepted:
        return reason
    accepted = "; ".join(each.name for each in category.reasons.values() if each.accepted)
    subject = f'"{reason.name}"' if reason else "That"
    raise Refusal(
        Code.REASON_NOT_ACCEPTED,
        f"{subject} is not an accepted reason for {category.name} diversion.",
        clause=(reason and reason.clause) or category.clause,
        instead=(reason and reason.instead) or f"The accepted reasons are: {accepted}.",
        field="reason",
    )


def _check_times(
    category: Category, reason: Reason | None, details: Details, now: datetime
) -> None:
    if details.expected is not None and not timedelta(0) < details.expected <= FARTHEST_AHEAD:
        message = "The expected length must be more than nothing, and at most a year."
        raise Refusal(Code.INCOMPLETE, message, field="expected")
    if details.planned_start is None:
        return
    if reason and not reason.plannable:
        raise Refusal(
            Code.CRITERIA_NOT_MET,
            f'A diversion for "{reason.name}" can\'t be planned ahead.',
            clause=reason.clause or category.clause,
            instead="Request it when it happens.",
            field="planned_start",
        )
    if not now < details.planned_start <= now + FARTHEST_AHEAD:
        raise Refusal(
            Code.INCOMPLETE,
            "A planned start must lie ahead, by at most a year.",
            instead="Leave it empty to start at the last signature.",
            field="planned_start",
        )


def _check_answer(question_id: str, question: Question, answer: Answer, clause: str) -> None:
    if type(answer) is not {"yes_no": bool, "number": int, "list": list}[question.kind]:
        raise _unanswered(question_id, question, clause)
    if shortfall := _shortfall(question, answer):
        raise Refusal(
            Code.CRITERIA_NOT_MET,
            f"{question.ask} {shortfall}",
            clause=question.clause or clause,
            instead=question.instead or STAY_OPEN,
            field=question_id,
        )


def _shortfall(question: Question, answer: Answer) -> str:
    if isinstance(answer, bool):
        if question.must_be in (None, answer):
            return ""
        return f"The policy allows this only when the answer is {'no' if answer else 'yes'}."
    if isinstance(answer, list):
        counted = sum(question.over is None or entry > question.over for entry in answer)
        if counted >= (question.at_least or 0):
            return ""
        over = "" if question.over is None else f" over {question.over}"
        return f"The policy needs at least {question.at_least}{over}; you gave {counted}."
    if question.at_least is not None and answer < question.at_least:
        return f"The policy needs at least {question.at_least}; you gave {answer}."
    if question.at_most is not None and answer > question.at_most:
        return f"The answer can be at most {question.at_most}; you gave {answer}."
    return ""


def _unanswered(question_id: str, question: Question, clause: str) -> Refusal:
    return Refusal(
        Code.INCOMPLETE,
        f"Answer this: {question.ask}",
        clause=question.clause or clause,
        field=question_id,
    )


def _in_a_sentence(label: str) -> str:
    return label if label[:2].isupper() else label.lower()
