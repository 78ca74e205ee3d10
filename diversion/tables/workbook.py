"""Rows of an XLSX workbook's sheets."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from typing import IO, Any

from openpyxl import load_workbook

from . import limits
from .errors import TableError

SIGNATURE = b"PK\x03\x04"

_MAX_UNPACKED = 1500 * limits.MEGABYTE
# Sheets are streamed. All else, the table of strings above all, is held in memory.
_MAX_HELD = 150 * limits.MEGABYTE
# A real sheet packs to about a tenth of its size.
_MAX_SWELLING = 100
_MAX_SHEETS = 100


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except TableError:
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip, XML and number parsers raise.
        raise TableError(
            "The file is damaged, or is not an XLSX workbook. Save the table again as XLSX or CSV."
        ) from error


class Sheet:
    may_shift = False

    def __init__(self, worksheet: Any) -> None:
        self._worksheet = worksheet
        self.name: str = worksheet.title
        self.length: int = worksheet.max_row or 0
        limits.check_rows(self.length)
        # Some programs state too small a size, and openpyxl would stop there.
        worksheet.reset_dimensions()

    def rows(self) -> Iterator[list[str]]:
        with _refusing_damage():
            for values in self._worksheet.iter_rows(values_only=True):
                yield [_as_text(value) for value in values[: limits.MAX_COLUMNS]]


@contextmanager
def open_workbook(file: IO[bytes]) -> Iterator[list[Sheet]]:
    """The sheets that a person opening the workbook would see."""
    with _refusing_damage(), warnings.catch_warnings(action="ignore"):
        _check_swelling(file)
        book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        sheets = [Sheet(sheet) for sheet in visible[:_MAX_SHEETS]]
    with closing(book):
        yield sheets


def _check_swelling(file: IO[bytes]) -> None:
    """Stated sizes can be trusted: zipfile reads no further than they say."""
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    held = sum(part.file_size for part in parts if not part.filename.startswith("xl/worksheets/"))
    if held > _MAX_HELD or unpacked > min(_MAX_UNPACKED, limits.MEGABYTE + packed * _MAX_SWELLING):
        raise TableError(
            f"The workbook swells to {unpacked // limits.MEGABYTE:,} MB when opened, which is "
            "past the limit for its size. Save the table as CSV."
        )


def _as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case float() if value.is_integer():
            return str(int(value))
        case datetime():
            return value.isoformat(" ")
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
