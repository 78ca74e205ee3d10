import csv
import io
from datetime import date, datetime
from itertools import count, islice
from zoneinfo import ZoneInfo

import pytest
from openpyxl import load_workbook

from diversion.tables import Column, csv_chunks, read_table, writers, xlsx_chunks

FORMULAS = ["=1+1", "+1 555 0100", "-2+3", "@SUM(A1)", '="x"', "'=quoted", "\t=1"]
TEXTS = [*FORMULAS[:-1], "'Tis", 'a "b", <c> & d', "José", "two\nlines"]


def as_csv(headings, rows):
    return "".join(csv_chunks(headings, rows, for_excel=True)).encode()


def as_xlsx(headings, rows):
    return b"".join(xlsx_chunks(headings, rows))


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_exports_read_back_unchanged(write):
    data = write(["text", "gap", "number"], [(text, None, -117.4) for text in TEXTS])
    with read_table(io.BytesIO(data), [Column("text"), Column("number")]) as table:
        assert [(row["text"], row["number"]) for row in table] == [(t, "-117.4") for t in TEXTS]


def test_text_never_becomes_a_formula():
    rows = [[text] for text in FORMULAS]
    written = list(csv.reader(io.StringIO(as_csv(["text"], rows).decode())))[1:]
    assert all(cell.startswith("'") for (cell,) in written)
    sheet = load_workbook(io.BytesIO(as_xlsx(["text"], rows))).active
    assert {cell.data_type for (cell,) in sheet.iter_rows()} == {"s"}


def test_a_workbook_holds_real_dates_and_numbers():
    moment = datetime(2024, 11, 3, 1, 30, 15, tzinfo=ZoneInfo("America/Los_Angeles"))
    data = as_xlsx(["a", "b", "c", "d"], [(moment, date(2024, 1, 2), 1.5, "bell\a")])
    _, row = load_workbook(io.BytesIO(data)).active.values
    assert row == (moment.replace(tzinfo=None), datetime.fromisoformat("2024-01-02"), 1.5, "bell ")


def test_rows_past_a_sheets_limit_go_on_further_sheets(monkeypatch):
    monkeypatch.setattr(writers, "_ROWS_A_SHEET", 2)
    book = load_workbook(io.BytesIO(as_xlsx(["n"], [[1], [2], [3]])))
    assert [list(sheet.values) for sheet in book] == [[("n",), (1,), (2,)], [("n",), (3,)]]


@pytest.mark.parametrize("chunks", [csv_chunks, xlsx_chunks])
def test_writing_starts_before_the_rows_end(chunks):
    assert any(islice(chunks(["n"], ([n] for n in count())), 5))
