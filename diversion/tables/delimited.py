"""Rows of a text file, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO

from . import limits
from .code_pages import is_in_another_alphabet
from .errors import Problem, TableError

SEPARATORS = ",;\t|"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel (.xls) or password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a compressed archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_UNKNOWN_ENCODING = (
    "The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV UTF-8 or XLSX."
)
# Read after the last line. It comes back as a row of its own unless a quotation swallowed it.
_END = "\uffff"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


# Windows-1252 text is all but never valid UTF-8, so one pass reads either, and a file pasted
# together from both.
codecs.register_error("as_windows_1252", _as_windows_1252)


def _encoding_of(start: bytes) -> str:
    for signature, name in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise TableError(f"The file is {name}. Save the table as CSV or XLSX.")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8-sig"


class Delimited:
    """One way to read a text file: with one separator."""

    name = ""
    # Cells are told apart by counting, so a stray separator shifts those after it.
    may_shift = True

    def __init__(self, text: IO[str], separator: str, length: int) -> None:
        self._text = text
        self._separator = separator
        self.length = length

    def rows(self) -> Iterator[list[str]]:
        number = 0
        try:
            self._text.seek(0)
            lines = chain(self._text, [_END])
            reader = csv.reader(lines, delimiter=self._separator, skipinitialspace=True)
            for cells in reader:
                if cells == [_END]:
                    return
                if cells and cells[-1].endswith(_END):
                    raise csv.Error
                number += 1
                yield cells
        except csv.Error:
            cause = "A quotation mark is never closed, or a cell is far too long."
            raise TableError("The file can't be read.", [Problem(number + 1, cause)]) from None


@contextmanager
def open_delimited(file: IO[bytes]) -> Iterator[list[Delimited]]:
    """The file's reading under each separator."""
    encoding = _encoding_of(file.read(1024))
    if encoding == "utf-8-sig" and is_in_another_alphabet(file):
        raise TableError(_UNKNOWN_ENCODING)
    file.seek(0)
    errors = "as_windows_1252" if encoding == "utf-8-sig" else "strict"
    text = io.TextIOWrapper(file, encoding, errors)
    try:
        length = _count_lines(text)
        yield [Delimited(text, separator, length) for separator in SEPARATORS]
    finally:
        # The file is the caller's to close.
        text.detach()


def _count_lines(text: IO[str]) -> int:
    lines = 0
    try:
        while block := text.read(limits.MEGABYTE // 4):
            lines += block.count("\n")
            limits.check_rows(lines)
    except UnicodeError:
        raise TableError(_UNKNOWN_ENCODING) from None
    return lines
