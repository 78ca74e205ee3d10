"""CSV and XLSX, produced piece by piece so that a download starts at once and needs no memory."""

import csv
import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import chain, islice
from xml.sax.saxutils import escape as escape_xml

from . import xlsx_parts
from .cells import escape

Cell = str | int | float | Decimal | date | datetime | None

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_ROWS_A_CHUNK = 500
_ROWS_A_SHEET = 1_048_575
_LONGEST_TEXT = 32_767
_EXCEL_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001


def csv_chunks(
    headings: Sequence[str], rows: Iterable[Sequence[Cell]], *, for_excel: bool = False
) -> Iterator[str]:
    """`for_excel` adds the byte-order mark without which Excel garbles accents."""
    if for_excel:
        yield "\ufeff"
    for batch in _batches(chain([headings], rows)):
        buffer = io.StringIO()
        csv.writer(buffer).writerows([_csv_cell(cell) for cell in row] for row in batch)
        yield buffer.getvalue()


def xlsx_chunks(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    """A workbook, with further sheets for rows past Excel's limit. Times lose their zone."""
    pipe = _Pipe()
    remaining = iter(rows)
    sheets = 0
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        while (first := list(islice(remaining, 1))) or not sheets:
            sheets += 1
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                for xml in _sheet(headings, islice(chain(first, remaining), _ROWS_A_SHEET)):
                    sheet.write(xml.encode())
                    yield pipe.drain()
        for name, xml in xlsx_parts.package(sheets).items():
            archive.writestr(name, xml)
    yield pipe.drain()


class _Pipe:
    """Holds what zipfile has written until it is passed on."""

    def __init__(self) -> None:
        self._written = bytearray()

    def write(self, data: bytes) -> int:
        self._written += data
        return len(data)

    def drain(self) -> bytes:
        data = bytes(self._written)
        self._written.clear()
        return data

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass


def _batches(rows: Iterator[Sequence[Cell]]) -> Iterator[list[Sequence[Cell]]]:
    while batch := list(islice(rows, _ROWS_A_CHUNK)):
        yield batch


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return cell and escape(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    return cell


def _sheet(headings: Sequence[str], rows: Iterator[Sequence[Cell]]) -> Iterator[str]:
    yield xlsx_parts.sheet_start(len(headings))
    yield f"<row>{''.join(_text_cell(text, xlsx_parts.HEADING) for text in headings)}</row>"
    for batch in _batches(rows):
        yield "".join(f"<row>{''.join(map(_xlsx_cell, row))}</row>" for row in batch)
    yield xlsx_parts.SHEET_END


def _xlsx_cell(cell: Cell) -> str:
    match cell:
        case None | "":
            return "<c/>"
        case str() | bool():
            return _text_cell(str(cell))
        case datetime():
            days = (cell.replace(tzinfo=None, microsecond=0) - _EXCEL_EPOCH) / timedelta(days=1)
            return f'<c s="{xlsx_parts.MOMENT}"><v>{days}</v></c>'
        case date():
            return f'<c s="{xlsx_parts.DATE}"><v>{(cell - _EXCEL_EPOCH.date()).days}</v></c>'
    return f"<c><v>{cell}</v></c>"


def _text_cell(text: str, style: int = xlsx_parts.PLAIN) -> str:
    content = escape_xml(escape(text)[:_LONGEST_TEXT])
    return f'<c s="{style}" t="inlineStr"><is><t>{content}</t></is></c>'
