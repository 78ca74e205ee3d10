"""Rules that are each well formed, but that contradict one another or could never apply."""

from collections.abc import Iterable, Iterator, Sequence

from .mistakes import KeyPath, Mistake, unknown
from .obligations import BUILT_IN, FOLLOW_UP
from .schema import Category, DutyRule, Policy, Question
from .spans import in_business_days, is_zero
from .terms import STANDARD_DEFAULTS, Terms
from .vocabulary import Role

_QUESTION_KEYS = {
    "yes_no": {"must_be"},
    "number": {"at_least", "at_most"},
    "list": {"at_least", "over"},
}


def contradictions(policy: Policy) -> Iterator[Mistake]:
    if policy.effective and policy.expires and policy.expires < policy.effective:
        yield Mistake(("expires",), "This is before the effective date.")
    for category_id, category in policy.categories.items():
        yield from _category(policy, category_id, category)
    for index, limit in enumerate(policy.limits):
        if limit.hold and limit.action != "reopen_all":
            yield Mistake(("limits", index, "hold"), 'This goes only with action = "reopen_all".')
        if limit.at == 1:
            cause = 'The count includes the newcomer, so 1 allows none. "One at a time" is 2.'
            yield Mistake(("limits", index, "at"), cause)
    for index, duty in enumerate(policy.duties):
        yield from _duty_scope(policy, ("duties", index), duty, policy.duties[:index])
        yield from _duty_timing(policy, ("duties", index), duty)
    yield from _patients(policy)
    terms = Terms(policy)
    for path, span in _elapsed_times(policy):
        if span and in_business_days(terms.resolve(span)):
            yield Mistake(path, "Only a duty's `due` may be in business days.")
        elif span and is_zero(terms.resolve(span)):
            yield Mistake(path, "This must be longer than zero.")


def _category(policy: Policy, category_id: str, category: Category) -> Iterator[Mistake]:
    path = ("categories", category_id)
    accepted = any(reason.accepted for reason in category.reasons.values())
    if category.offered and category.reasons and not accepted:
        cause = "Give at least one accepted reason, or set offered = false."
        yield Mistake((*path, "reasons"), cause)
    for slot in category.signers_before or ():
        if slot not in category.signers:
            yield Mistake((*path, "signers_before"), f'List "{slot}" under `signers` too.')
    if category.renewal_signers and not (category.lasts and category.renewable):
        cause = "Only a renewable category with `lasts` has renewals."
        yield Mistake((*path, "renewal_signers"), cause)
    for key in ("closes", "prompts"):
        for other in getattr(category, key):
            if other == category_id or not policy.categories[other].offered:
                yield Mistake((*path, key), f'"{other}" must be another, offered category.')
    for index, rule in enumerate(category.diverts):
        yield from _reasons((*path, "diverts", index), rule.reasons, [category])
    for question_id, question in category.questions.items():
        yield from _question((*path, "questions", question_id), question)
    for reason_id, reason in category.reasons.items():
        for question_id, question in reason.questions.items():
            where = (*path, "reasons", reason_id, "questions", question_id)
            yield from _question(where, question)
            if question_id in category.questions:
                yield Mistake(where, "The category already has a question with this id.")


def _question(path: KeyPath, question: Question) -> Iterator[Mistake]:
    for key in ("must_be", "at_least", "at_most", "over"):
        if getattr(question, key) is not None and key not in _QUESTION_KEYS[question.kind]:
            yield Mistake((*path, key), f'This does not go with kind = "{question.kind}".')
    if question.kind == "list" and question.over is not None and question.at_least is None:
        yield Mistake((*path, "over"), "Say how many entries must be over it, with `at_least`.")
    if question.at_most is not None and (question.at_least or 0) > question.at_most:
        yield Mistake((*path, "at_most"), "This is below `at_least`.")


def _duty_scope(
    policy: Policy, path: KeyPath, duty: DutyRule, earlier: Sequence[DutyRule]
) -> Iterator[Mistake]:
    scope = set(duty.categories or policy.categories)
    if duty.id in (*BUILT_IN, FOLLOW_UP):
        yield Mistake((*path, "id"), f'"{duty.id}" is built in. Leave it out, or use another id.')
    if any(each.id == duty.id and scope & set(each.categories or scope) for each in earlier):
        yield Mistake((*path, "id"), f'"{duty.id}" is already a duty of the same category.')
    categories = _named(policy, duty.categories)
    yield from _reasons(path, duty.reasons, categories)
    yield from _yes_no((*path, "confirms"), duty.confirms, categories)
    if duty.confirms and duty.kind == "notice":
        yield Mistake((*path, "confirms"), "A notice closes by being sent, so nobody can answer.")
    for key in ("owners", "completed_by", "asked_by"):
        if Role.VIEWER in getattr(duty, key):
            yield Mistake((*path, key), "A viewer sees only the board.")
    for key in ("recipients", "sections"):
        if getattr(duty, key) and duty.kind != "notice":
            yield Mistake((*path, key), 'This goes only with kind = "notice".')


def _duty_timing(policy: Policy, path: KeyPath, duty: DutyRule) -> Iterator[Mistake]:
    if duty.opens == "prolonged" and not duty.longer_than:
        yield Mistake((*path, "opens"), "Say how long counts as prolonged, with `longer_than`.")
    if duty.longer_than and duty.opens not in ("prolonged", "asked"):
        yield Mistake((*path, "longer_than"), 'This goes only with opens = "prolonged" or "asked".')
    if duty.due_from == "event" and duty.opens != "asked":
        yield Mistake((*path, "due_from"), '"event" goes only with opens = "asked".')
    if duty.due_from == "end" and duty.opens not in ("end", "asked"):
        yield Mistake((*path, "due_from"), '"end" goes only with opens = "end" or "asked".')
    if duty.recurring and duty.opens == "end":
        yield Mistake((*path, "recurring"), "A duty recurs only while its diversion runs.")
    if duty.recurring and "due" not in duty.model_fields_set:
        yield Mistake((*path, "recurring"), "Say how often it recurs, with `due`.")
    if duty.recurring and is_zero(Terms(policy).resolve(duty.due)):
        yield Mistake((*path, "due"), "A recurring duty's interval must be longer than zero.")


def _patients(policy: Policy) -> Iterator[Mistake]:
    for index, exception in enumerate(policy.patients.exceptions):
        path = ("patients", "exceptions", index)
        if not (exception.levels or exception.needs or exception.conditions):
            yield Mistake(path, "Say which patients, with `levels`, `needs` or `conditions`.")
        categories = _named(policy, exception.categories)
        yield from _yes_no((*path, "only_if"), exception.only_if, categories)
    covered: set[str] = set()
    for index, destination in enumerate(policy.patients.destinations):
        for twice in sorted(covered.intersection(destination.categories)):
            cause = f'"{twice}" already has a destination rule.'
            yield Mistake(("patients", "destinations", index, "categories"), cause)
        covered.update(destination.categories)


def _elapsed_times(policy: Policy) -> Iterator[tuple[KeyPath, str | None]]:
    """Every span that is measured on a clock, and so needs a fixed length."""
    for default_id in STANDARD_DEFAULTS:
        yield ("defaults", default_id, "value"), default_id
    for category_id, category in policy.categories.items():
        for key in ("lasts", "daily_limit", "rest"):
            yield ("categories", category_id, key), getattr(category, key)
        for index, rule in enumerate(category.diverts):
            yield ("categories", category_id, "diverts", index, "onset_within"), rule.onset_within
    for index, limit in enumerate(policy.limits):
        yield ("limits", index, "hold"), limit.hold
    for index, duty in enumerate(policy.duties):
        yield ("duties", index, "longer_than"), duty.longer_than
    for index, destination in enumerate(policy.patients.destinations):
        yield ("patients", "destinations", index, "within"), destination.within


def _named(policy: Policy, category_ids: Sequence[str]) -> list[Category]:
    return [policy.categories[each] for each in category_ids or policy.categories]


def _reasons(path: KeyPath, given: Iterable[str], within: list[Category]) -> Iterator[Mistake]:
    valid = {key for each in within for key, reason in each.reasons.items() if reason.accepted}
    for reason_id in given:
        if reason_id not in valid:
            cause = unknown(reason_id, "an accepted reason here", sorted(valid))
            yield Mistake((*path, "reasons"), cause)


def _yes_no(path: KeyPath, given: str | None, within: list[Category]) -> Iterator[Mistake]:
    asked = [each.questions for each in within]
    asked += [reason.questions for each in within for reason in each.reasons.values()]
    valid = {key for table in asked for key, question in table.items() if question.kind == "yes_no"}
    if given and given not in valid:
        yield Mistake(path, unknown(given, "a yes/no question here", sorted(valid)))
