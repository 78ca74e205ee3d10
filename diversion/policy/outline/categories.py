"""One kind of diversion in words."""

from collections.abc import Iterator

from diversion.policy.patients import diverted_by
from diversion.policy.schema import Category, Diverts, Limit, Question, Reason
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Party, Slot

from .parts import Line, Topic, category_names, labels, length, sentence, series, topic

_ASKERS = {
    Party.HOSPITAL: "anyone who signs at the hospital",
    Party.PROVIDER: "an ambulance provider's supervisor",
}


def describe_category(terms: Terms, category_id: str) -> Topic:
    category = terms.policy.categories[category_id]
    key = f"category-{category_id}"
    if not category.offered:
        refusal = Line(f"Nobody. {category.instead}".strip())
        return topic(key, category.name, category.clause, {"Who may ask": [refusal]})
    reasons, patients = category.reasons.values(), terms.policy.patients
    facts = {
        "Hospitals": [Line(sentence(labels(category.needs)))] if category.needs else [],
        "Who may ask": [_askers(category)],
        "Reasons": [_reason(each) for each in reasons if each.accepted],
        "Not a reason": [_reason(each) for each in reasons if not each.accepted],
        "Questions": list(_questions(category)),
        "Who signs": [Line(text, category.signers_clause) for text in _signers(category)],
        "How long": [Line(text) for text in _duration(terms, category)],
        "Other categories": [Line(text) for text in _companions(terms, category)],
        "Across hospitals": [
            _limit(terms, each) for each in terms.policy.limits if category_id in each.categories
        ],
        "Patients diverted": [_diverts(terms, category, each) for each in diverted_by(category)],
        "Exceptions": [
            Line(each.says + _proviso(category, each.only_if), each.clause)
            for each in patients.exceptions
            if category_id in (each.categories or [category_id])
        ],
        "Where they go": [
            Line(each.says, each.clause)
            for each in patients.destinations
            if category_id in each.categories
        ],
        "Duties": [
            Line(f"{each.title}.", each.clause)
            for each in terms.policy.duties
            if category_id in (each.categories or [category_id])
        ],
    }
    return topic(key, category.name, category.clause, facts)


def _askers(category: Category) -> Line:
    askers = [_ASKERS[party] for party in category.requested_by if party in _ASKERS]
    return Line(sentence(series(askers, "or")) if askers else "Only the agency's duty officer.")


def _reason(reason: Reason) -> Line:
    notes = [
        f"{reason.name}.",
        "Describe it." if reason.described else "",
        reason.help or ("The agency must approve first." if reason.waiver else ""),
        reason.instead,
        "" if reason.plannable else "It can't be planned ahead.",
    ]
    return Line(" ".join(filter(None, notes)), reason.clause)


def _questions(category: Category) -> Iterator[Line]:
    for question in category.questions.values():
        yield Line(f"{question.ask} {threshold(question)}".strip(), question.clause)
    for reason in category.reasons.values():
        for question in reason.questions.values():
            text = f"{question.ask} {threshold(question)}"
            only = f" (For: {reason.name}.)" if len(category.reasons) > 1 else ""
            yield Line(text.strip() + only, question.clause)


def threshold(question: Question) -> str:
    if question.must_be is not None:
        return f"Must be {'yes' if question.must_be else 'no'}."
    if question.over is not None:
        return f"At least {question.at_least} must be over {question.over}."
    if question.kind == "list" and question.at_least:
        return f"Give at least {question.at_least}."
    bounds = {"at least": question.at_least, "at most": question.at_most}
    given = [f"{words} {bound}" for words, bound in bounds.items() if bound is not None]
    return f"Must be {series(given)}." if given else ""


def _signers(category: Category) -> Iterator[str]:
    if not {Party.HOSPITAL, Party.PROVIDER} & set(category.requested_by):
        return
    everyone = [slot for slot in Slot if slot in category.signers]
    if category.signers_before is None:
        yield sentence(labels(everyone, "and")) if everyone else "Whoever requests it."
    else:
        before = [slot for slot in everyone if slot in category.signers_before]
        after = [slot for slot in everyone if slot not in before]
        yield f"Before it starts: {labels(before, 'and')}." if before else "It starts at once."
        if after:
            yield f"After it starts: {labels(after, 'and')}."
    if {Party.HOSPITAL, Party.PROVIDER} <= set(category.requested_by):
        yield "When a provider asks, the EMS agency alone."
    if category.renewal_signers:
        yield f"A renewal also needs: {labels(category.renewal_signers, 'and')}."


def _duration(terms: Terms, category: Category) -> Iterator[str]:
    if category.lasts:
        renewal = "It may be renewed." if category.renewable else "It can't be renewed."
        yield f"Re-opens by itself after {length(terms, category.lasts)}. {renewal}"
    else:
        yield "Until someone ends it."
    if category.daily_limit:
        yield f"At most {length(terms, category.daily_limit)} in a calendar day."
    if category.rest:
        yield f"At least {length(terms, category.rest)} between one and the next."


def _companions(terms: Terms, category: Category) -> Iterator[str]:
    if category.closes:
        yield f"Also closes {category_names(terms, category.closes, 'and')}."
    if category.prompts:
        yield f"Also request {category_names(terms, category.prompts)}, if it applies."


def _limit(terms: Terms, limit: Limit) -> Line:
    kind = f" ({labels(limit.hospitals)})" if limit.hospitals else ""
    outcome = {
        "refuse": "the last request is refused",
        "reopen_all": "all of them re-open",
        "suspend": "their diversions are suspended, and all take patients",
    }[limit.action]
    notes = [f"When {limit.at} hospitals{kind} would be on diversion at once, {outcome}."]
    if limit.not_open:
        notes.append(f"{category_names(terms, limit.not_open)} counts too.")
    if limit.hold:
        notes.append(f"None may divert for the next {length(terms, limit.hold)}.")
    if limit.exempt:
        notes.append(f"Exempt: {labels(limit.exempt)}.")
    return Line(" ".join([*notes, limit.instead]).strip(), limit.clause)


def _diverts(terms: Terms, category: Category, rule: Diverts) -> Line:
    level = f"{labels(rule.levels, 'and')} patients" if rule.levels else "all patients"
    text = labels(rule.needs, "and") or level
    if rule.needs and rule.levels:
        text += f", {level} only"
    if rule.onset_within:
        text += f", unless onset was over {length(terms, rule.onset_within)} ago"
    if rule.reasons:
        text += f". Only when: {'; '.join(category.reasons[each].name for each in rule.reasons)}"
    return Line(sentence(text), rule.clause)


def _proviso(category: Category, question_id: str | None) -> str:
    question = category.questions.get(question_id or "")
    return f" Void if the answer to “{question.ask}” is no." if question else ""
