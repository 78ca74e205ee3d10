"""Why a file was refused."""

from collections.abc import Sequence
from typing import NamedTuple


class Problem(NamedTuple):
    """What is wrong with one row, numbered as a spreadsheet shows it."""

    row: int
    cause: str

    def __str__(self) -> str:
        return f"Row {self.row}: {self.cause}"


class TableError(Exception):
    """A file that can't be used, with each of its bad rows."""

    def __init__(self, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(message)
        self.message = message
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join([self.message, *map(str, self.problems)])


class MissingColumns(TableError):
    """Required columns were not recognized. A caller may ask which of `headings` they are."""

    def __init__(self, message: str, missing: Sequence[str], headings: Sequence[str]) -> None:
        super().__init__(message)
        self.missing = missing
        self.headings = headings
