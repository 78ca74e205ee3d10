"""How large a file may be."""

from .errors import TableError

MEGABYTE = 2**20

MAX_BYTES = 250 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 500


def check_size(size: int) -> None:
    if not size:
        raise TableError("The file is empty.")
    if size > MAX_BYTES:
        raise TableError(
            f"The file is larger than the limit of {MAX_BYTES // MEGABYTE} MB. "
            "Split it and import each part."
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise TableError(
            f"The file has more than the limit of {MAX_ROWS:,} rows. Split it and import each part."
        )
