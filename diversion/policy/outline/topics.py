"""A whole policy as topics."""

from typing import NamedTuple

from diversion.policy.spans import span_in_words
from diversion.policy.terms import Terms

from .categories import describe_category
from .duties import describe_duty
from .parts import Line, Topic, contact_words, series, topic


class Outline(NamedTuple):
    general: Topic
    categories: list[Topic]
    duties: list[Topic]
    defaults: Topic

    @property
    def topics(self) -> list[Topic]:
        return [self.general, *self.categories, *self.duties, self.defaults]


def outline(terms: Terms) -> Outline:
    defaults = {
        default.name: [Line(span_in_words(terms.resolve(default_id)))]
        for default_id, default in terms.defaults.items()
    }
    return Outline(
        general=_general(terms),
        categories=[describe_category(terms, each) for each in terms.policy.categories],
        duties=[describe_duty(terms, each) for each in terms.policy.duties],
        defaults=topic("settings", "Portal settings", "", defaults),
    )


def _general(terms: Terms) -> Topic:
    policy = terms.policy
    written, last_word = policy.hospital_policy_clause, policy.patients.last_word_clause
    facts = {
        "Text": [Line(f"{policy.title}, from {policy.agency}."), Line(f"{policy.version}.")],
        "Area": [Line(f"{series(policy.counties) or policy.agency} ({policy.time_zone} time).")],
        "Status of record": _status_of_record(terms),
        "Each hospital": [Line("Keeps its own written diversion policy.", written)] * bool(written),
        "Destinations": [Line("The base hospital has the last word.", last_word)] * bool(last_word),
        "Contacts": [Line(contact_words(terms, each)) for each in policy.contacts],
        "Holidays": [Line(f"{day:%B} {day.day}, {day.year}") for day in policy.holidays],
        "Notes": [Line(note) for note in policy.notes],
    }
    return topic("general", "In general", "", facts)


def _status_of_record(terms: Terms) -> list[Line]:
    if terms.board_of_record:
        return [Line("This portal, by the agency's choice.")]
    board = terms.policy.status_of_record
    text = f"Enter each change in {board.name} at once."
    if board.fallback:
        text += f" If it is down, call {contact_words(terms, board.fallback)}."
    return [Line(text, board.clause)]
