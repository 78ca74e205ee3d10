"""What importing a file would do, and what the portal must still be told."""

from datetime import datetime

from pydantic import BaseModel

from diversion.tables import MissingColumns, TableError

from . import rows
from .matching import Match
from .reading import HistoryFile, Progress, Record
from .spool import batches

_SAMPLE = 5
# A page lists this many bad rows, and offers the rest as a file.
_LISTED = 200


class Preview(BaseModel):
    headings: list[str] = []
    found: dict[str, str] = {}
    missing: list[str] = []
    hospitals: dict[str, Match] = {}
    categories: dict[str, Match] = {}

    rows: int = 0
    known: int = 0
    left_out: int = 0
    first: datetime | None = None
    last: datetime | None = None
    sample: list[Record] = []

    refusal: str = ""
    problems: list[tuple[int, str]] = []
    problem_count: int = 0

    @property
    def new(self) -> int:
        return self.rows - self.known

    @property
    def has_questions(self) -> bool:
        matches = [*self.hospitals.values(), *self.categories.values()]
        return bool(self.missing) or any(not match.target for match in matches)

    @property
    def is_ready(self) -> bool:
        return self.new > 0 and not self.refusal


def preview_of(file: HistoryFile, progress: Progress) -> Preview:
    preview = Preview()
    try:
        for batch in batches(file.records(progress)):
            preview.known += rows.count_known(batch)
            preview.sample = preview.sample or batch[:_SAMPLE]
            first, last = min(each.start for each in batch), max(each.end for each in batch)
            preview.first = min(preview.first or first, first)
            preview.last = max(preview.last or last, last)
    except MissingColumns as error:
        preview.refusal, preview.missing = error.message, list(error.missing)
        preview.headings = list(error.headings)
    except TableError as error:
        preview.refusal, preview.problem_count = error.message, len(error.problems)
        preview.problems = list(error.problems[:_LISTED])
    preview.headings, preview.found = preview.headings or file.headings, file.found
    preview.hospitals, preview.categories = file.hospitals.matches, file.categories.matches
    preview.rows, preview.left_out = file.count, file.left_out
    return preview
