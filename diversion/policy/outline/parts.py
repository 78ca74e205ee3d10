"""The shape of an outline, and phrases that its parts share."""

from collections.abc import Iterable
from typing import NamedTuple

from diversion.policy.spans import span_in_words
from diversion.policy.terms import Terms
from diversion.policy.vocabulary import Term


class Line(NamedTuple):
    text: str
    clause: str = ""


class Topic(NamedTuple):
    key: str
    title: str
    clause: str
    # Each heading's lines. A heading with none is left out.
    facts: dict[str, list[Line]]


def topic(key: str, title: str, clause: str, facts: dict[str, list[Line]]) -> Topic:
    return Topic(key, title, clause, {label: lines for label, lines in facts.items() if lines})


def series(words: Iterable[str], joiner: str = "and") -> str:
    *first, last = list(words) or [""]
    return f"{', '.join(first)} {joiner} {last}" if first else last


def labels(terms: Iterable[Term], joiner: str = "or") -> str:
    """Labels for the middle of a sentence. Those that begin with an acronym keep it."""
    each = (term.label for term in terms)
    return series((t if t[1].isupper() else t[0].lower() + t[1:] for t in each), joiner)


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def length(terms: Terms, span: str) -> str:
    words = span_in_words(terms.resolve(span))
    return f"{words} (a portal setting)" if terms.is_default(span) else words


def category_names(terms: Terms, category_ids: Iterable[str], joiner: str = "or") -> str:
    return series((terms.policy.categories[each].name for each in category_ids), joiner)


def contact_words(terms: Terms, contact_id: str | None) -> str:
    contact = terms.contact(contact_id)
    return ", ".join(filter(None, [contact.name, contact.phone])) if contact else ""
