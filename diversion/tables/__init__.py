"""CSV and XLSX files, as people save them."""

from .columns import Column, simplify
from .errors import MissingColumns, Problem, TableError
from .limits import MAX_BYTES, MAX_ROWS
from .reader import Row, Table, read_table
from .writers import CSV_TYPE, XLSX_TYPE, Cell, csv_chunks, xlsx_chunks

__all__ = [
    "CSV_TYPE",
    "MAX_BYTES",
    "MAX_ROWS",
    "XLSX_TYPE",
    "Cell",
    "Column",
    "MissingColumns",
    "Problem",
    "Row",
    "Table",
    "TableError",
    "csv_chunks",
    "read_table",
    "simplify",
    "xlsx_chunks",
]
