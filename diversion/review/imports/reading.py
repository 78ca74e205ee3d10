"""Reading another board's export, without writing anything."""

from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path
from typing import IO, NamedTuple

from diversion.review.scope import Scope
from diversion.tables import MissingColumns, Row, Table, read_table, simplify

from .columns import history_columns
from .matching import LEAVE_OUT, NEW, Choices, category_matcher, hospital_matcher
from .timing import Timing

# Called now and then with the rows done and the rows expected, which is 0 if unknown.
Progress = Callable[[int, int], None]

_ROWS_A_REPORT = 5000
_LONGEST_COMMENT = 2000


class Record(NamedTuple):
    # The hospital's id or, for one that is yet to be added, NEW and then its name.
    hospital: str
    category: str
    start: datetime
    end: datetime
    reason: str
    comment: str


class HistoryFile:
    """Reads once. What it learned on the way stays in its attributes, even after a refusal."""

    def __init__(self, source: str | Path | IO[bytes], scope: Scope, choices: Choices) -> None:
        self._source = source
        self._choices = choices
        self.scope = scope
        self.hospitals = hospital_matcher(scope, choices)
        self.categories = category_matcher(scope, choices)
        self.headings: list[str] = []
        self.found: dict[str, str] = {}
        self.count = 0
        self.left_out = 0

    def records(self, progress: Progress) -> Iterator[Record]:
        """Every good row, and then a TableError if there were bad ones."""
        chosen = self._choices.columns
        uncategorized = chosen.get("category") == "" or "" in self._choices.categories
        columns = history_columns(category_required=not uncategorized)
        with read_table(self._source, columns, chosen) as table:
            self.headings, self.found = table.headings, table.found
            if not table.found.keys() & {"end", "duration"}:
                listed = ", ".join(table.headings[:30])
                message = f"No column was found for end. The headings are: {listed}."
                raise MissingColumns(message, ["end"], table.headings)
            timing = Timing(table.found, self.scope.agency.zone)
            for done, row in enumerate(table, 1):
                if done % _ROWS_A_REPORT == 0:
                    progress(done, table.estimated_rows)
                if not _is_total(row) and (record := self._record(row, table, timing)):
                    self.count += 1
                    yield record

    def new_hospitals(self) -> list[str]:
        return [each.name for each in self.hospitals.matches.values() if each.target == NEW]

    def _record(self, row: Row, table: Table, timing: Timing) -> Record | None:
        hospital = self.hospitals.match(row["hospital"], row["facility_id"])
        category = self.categories.match(row["category"])
        if LEAVE_OUT in (hospital.target, category.target):
            self.left_out += 1
            return None
        causes = [match.cause for match in (hospital, category) if match.cause]
        try:
            start, end = timing.of(row)
        except ValueError as error:
            causes.append(str(error))
        if causes:
            table.reject(row.number, " ".join(causes))
            return None
        where = NEW + hospital.name if hospital.target == NEW else hospital.target
        reason, comment = row["reason"][:200], row["comment"][:_LONGEST_COMMENT]
        return Record(where, category.target, start, end, reason, comment)


def _is_total(row: Row) -> bool:
    """A report's sum under its rows, or under each hospital's."""
    if row["start"] or row["end"]:
        return False
    return any("total" in simplify(row[key]) for key in ("hospital", "category"))
