"""Finding the header row, and the wanted columns in it."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from .cells import clean
from .errors import TableError

# Title rows and blank rows above the header, at most.
SEARCH_DEPTH = 100


def simplify(text: str) -> str:
    """Only the letters and digits, in lower case and without accents: for matching names."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@dataclass(frozen=True)
class Column:
    """A column to look for: under its key or its usual `names`, the likeliest first."""

    key: str
    names: tuple[str, ...] = ()
    required: bool = False

    @property
    def label(self) -> str:
        return self.key.replace("_", " ")

    @property
    def spellings(self) -> list[str]:
        return [simplify(name) for name in (self.key, *self.names)]


@dataclass(frozen=True)
class Header:
    number: int
    headings: list[str]
    positions: dict[str, int]
    missing: list[Column]

    @property
    def fit(self) -> tuple[int, int, int]:
        """Greater for a likelier header. With no name recognized, the widest row wins."""
        width = sum(map(bool, self.headings))
        complete = bool(self.positions) and not self.missing
        return -len(self.missing), len(self.positions), 0 if complete else width

    @property
    def rank(self) -> tuple[bool, tuple[int, int, int]]:
        """Greater for a likelier sheet. A lone known name may be only a title or a note."""
        return len(self.positions) > 1, self.fit

    def check_unambiguous(self) -> None:
        spellings = [simplify(heading) for heading in self.headings]
        for position in self.positions.values():
            if spellings.count(spellings[position]) > 1:
                raise TableError(
                    f'Two columns are headed "{self.headings[position]}". Rename or remove one.'
                )


def find_header(
    rows: Iterable[list[str]], columns: Sequence[Column], chosen: Mapping[str, str]
) -> Header | None:
    """The early row that reads best as the header; None if there are only blank rows."""
    wanted = {
        column: [simplify(chosen[column.key])] if column.key in chosen else column.spellings
        for column in sorted(columns, key=lambda column: column.key not in chosen)
    }
    headers = (
        _as_header(number, [clean(cell) for cell in cells], wanted)
        for number, cells in enumerate(islice(rows, SEARCH_DEPTH), 1)
    )
    filled = (header for header in headers if any(header.headings))
    # Names recognized come first: a lone cell of data may spell the one column that is required.
    return max(filled, key=lambda header: (len(header.positions), header.fit), default=None)


def _as_header(number: int, headings: list[str], wanted: Mapping[Column, list[str]]) -> Header:
    unclaimed = {simplify(text): position for position, text in enumerate(headings)}
    unclaimed.pop("", None)
    positions = {}
    for column, spellings in wanted.items():
        if spelling := next((name for name in spellings if name in unclaimed), None):
            positions[column.key] = unclaimed.pop(spelling)
    missing = [column for column in wanted if column.required and column.key not in positions]
    return Header(number, headings, positions, missing)
