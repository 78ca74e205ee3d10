"""What an import did, or would do."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from diversion.ledger import log
from diversion.policy.refusal import Refusal
from diversion.tables import Table

from .wording import Unreadable


class Change(NamedTuple):
    verb: str
    subject: str
    detail: str = ""

    def __str__(self) -> str:
        line = f"{self.verb.capitalize()}: {self.subject}"
        return f"{line} ({self.detail})" if self.detail else line


@dataclass
class Outcome:
    # The kinds of change that the summary counts, even when there is none.
    verbs: tuple[str, ...]
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    # What a person should check: a guess that was made, or something that was left alone.
    notes: list[str] = field(default_factory=list)

    def add(self, verb: str, subject: object, detail: str = "") -> None:
        self.changes.append(Change(verb, str(subject), detail))

    def note_unread_columns(self, table: Table) -> None:
        if unread := [each for each in table.headings if each not in table.found.values()]:
            self.notes.append(f"These columns were not read: {', '.join(unread)}.")

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(change.verb for change in self.changes)
        return {**dict.fromkeys(self.verbs, 0), **counted, "unchanged": self.unchanged}

    @property
    def by_verb(self) -> list[Change]:
        """The changes in groups, the rarest kind first, so that one retirement stands out."""
        counts = self.counts
        return sorted(self.changes, key=lambda change: (counts[change.verb], change.verb))

    @property
    def summary(self) -> str:
        return ", ".join(f"{count} {verb}" for verb, count in self.counts.items())


class _Rehearsed(Exception):
    pass


@contextmanager
def all_or_nothing(table: Table, *, dry_run: bool) -> Iterator[None]:
    """One transaction for a whole file. A dry run is the real import, rolled back."""
    with suppress(_Rehearsed), log.exclusive():
        yield
        table.check()
        if dry_run:
            raise _Rehearsed


@contextmanager
def blaming(table: Table, number: int) -> Iterator[None]:
    """Note what goes wrong against a row, and carry on with the next."""
    try:
        yield
    except (Unreadable, Refusal) as error:
        table.reject(number, str(error))
