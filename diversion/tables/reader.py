"""The one reader behind every import."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO

from . import limits
from .cells import CONTROL_CHARACTERS, clean
from .columns import Column, Header, find_header
from .delimited import Delimited, open_delimited
from .errors import MissingColumns, Problem, TableError
from .workbook import SIGNATURE, Sheet, open_workbook

Grid = Delimited | Sheet


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: dict[str, str]

    def __getitem__(self, key: str) -> str:
        """The cell's text, trimmed; empty when the file has no such column."""
        return self.cells.get(key, "")


class Table:
    """The rows below a header, read one at a time, and the problems found in them."""

    def __init__(self, grid: Grid, header: Header) -> None:
        self._grid = grid
        self._header = header
        self.headings = [heading for heading in header.headings if heading]
        # The heading under which each column was found, by key.
        self.found = {key: header.headings[at] for key, at in header.positions.items()}
        # For showing progress; 0 when the file doesn't say.
        self.estimated_rows = max(grid.length - header.number, 0)
        self.problems: list[Problem] = []

    def __iter__(self) -> Iterator[Row]:
        header = self._header
        width = max(at for at, heading in enumerate(header.headings) if heading) + 1
        positions = header.positions.items()
        for number, cells in islice(enumerate(self._grid.rows(), 1), header.number, None):
            limits.check_rows(number)
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            wanted = {key: clean(cells[at]) for key, at in positions}
            content = "".join(wanted.values())
            # Joined files and printed pages repeat the header.
            if wanted == self.found or not (content or any(map(clean, cells))):
                continue
            if self._grid.may_shift and any(map(clean, cells[len(header.headings) :])):
                self.reject(
                    number,
                    "It has more cells than the header. Put quotation marks around text that "
                    "holds the separator.",
                )
            elif CONTROL_CHARACTERS.search(content):
                self.reject(number, "It holds a control character. Type it again.")
            else:
                yield Row(number, wanted)

    def reject(self, number: int, cause: str) -> None:
        """Note a bad row and carry on, so that one refusal lists them all."""
        self.problems.append(Problem(number, cause))

    def check(self) -> None:
        """Refuse the file if any row was rejected."""
        if self.problems:
            count = len({problem.row for problem in self.problems})
            rows = "1 row has a problem" if count == 1 else f"{count:,} rows have problems"
            self.problems.sort(key=lambda problem: problem.row)
            raise TableError(f"{rows}, so nothing was imported.", self.problems)


@contextmanager
def read_table(
    source: str | Path | IO[bytes],
    columns: Sequence[Column],
    chosen: Mapping[str, str] | None = None,
) -> Iterator[Table]:
    """Open a CSV or XLSX file, whatever its name. Leaving the block refuses any bad rows.

    `chosen` gives, by key, the heading that a person picked for a column; an empty one means
    that the file has no such column.
    """
    with ExitStack() as stack:
        file = stack.enter_context(_open(source)) if isinstance(source, str | Path) else source
        limits.check_size(file.seek(0, os.SEEK_END))
        file.seek(0)
        is_workbook = file.read(len(SIGNATURE)) == SIGNATURE
        file.seek(0)
        grids: Sequence[Grid]
        if is_workbook:
            grids = stack.enter_context(open_workbook(file))
        else:
            grids = stack.enter_context(open_delimited(file))
        table = _best_table(grids, columns, chosen or {})
        yield table
        table.check()


def _open(path: str | Path) -> IO[bytes]:
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise TableError(f"Can't open {path}: {error.strerror}.") from None
    if not file.seekable():
        file.close()
        raise TableError(f"{path} is a pipe. Save it as a file first.")
    return file


def _best_table(
    grids: Sequence[Grid], columns: Sequence[Column], chosen: Mapping[str, str]
) -> Table:
    headers = {
        grid: header for grid in grids if (header := find_header(_top(grid), columns, chosen))
    }
    if not headers:
        for grid in grids:
            # Where damage hid the header, say so.
            next(grid.rows(), None)
        raise TableError("The file has no rows.")
    grid, header = max(headers.items(), key=lambda item: item[1].rank)
    if header.missing or not header.positions:
        raise _missing(header.missing or columns, header)
    rivals = [f'"{other.name}"' for other in headers if headers[other].fit == header.fit]
    if grid.name and len(rivals) > 1:
        raise TableError(
            f"The sheets {' and '.join(rivals)} each hold such a table. "
            "Save each one that you want as a file of its own."
        )
    header.check_unambiguous()
    return Table(grid, header)


def _top(grid: Grid) -> Iterator[list[str]]:
    """Rows up to any damage, which under the wrong separator may be no damage at all."""
    try:
        for cells in grid.rows():
            yield cells[: limits.MAX_COLUMNS]
    except TableError:
        return


def _missing(columns: Sequence[Column], header: Header) -> MissingColumns:
    headings = [CONTROL_CHARACTERS.sub("", heading)[:100] for heading in header.headings if heading]
    return MissingColumns(
        f"No column was found for {', '.join(column.label for column in columns)}. "
        f"The headings in row {header.number} are: {', '.join(headings[:30])}.",
        [column.key for column in columns],
        headings,
    )
