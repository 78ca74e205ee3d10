"""Damaged files get rows or a clear refusal, never a traceback."""

import io
import random
import zipfile
from contextlib import suppress
from datetime import timedelta
from zoneinfo import ZoneInfo

import pytest

from diversion.tables import Column, TableError, csv_chunks, read_table, xlsx_chunks
from diversion.tables.times import instants, parse_duration, parse_moment

COLUMNS = [Column("name", required=True), Column("start", required=True), Column("minutes")]
HEADINGS = ["Name", "Start", "Minutes"]
ROWS = [
    ['St. Zoë, "North"', "11/3/2024 1:30 AM", 90],
    ["Two\nlines", "2024-03-10T02:30:00.000-08:00", "1:30"],
    ["=1+1", "Tue, Jan 2, 2024 at 2400 PST", "1h 5m"],
    ["Serial", 45292.5, 1.5],
]
SHRAPNEL = [
    *(b'"', b",", b";", b"\t", b"\r", b"\n", b"\0", b"\xff\xfe", b"\xef\xbb\xbf", b"\xef\xbf\xbf"),
    *(b"\x81", b"\xed\xa0\x80", b"<", b"&", b"</c>", b"<row>", b' r="ZZZ9"', b' t="s"', b' t="d"'),
    *(b"-", b":", b"/", b".", b"+99", b"9" * 30, b"1e999", b"0001", b"9999", "²٣".encode()),
]
CASES = 200


def mutate(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        lost = rng.choice([0, 0, 1, 1, 5, 40, len(data)]) if rng.random() < 0.6 else 0
        data[at : at + lost] = rng.choice([b"", rng.randbytes(1), *SHRAPNEL])
    return bytes(data)


def damaged_text(rng):
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return mutate("".join(csv_chunks(HEADINGS, ROWS)).encode(encoding), rng)


def damaged_archive(rng):
    return mutate(b"".join(xlsx_chunks(HEADINGS, ROWS)), rng)


def damaged_part(rng):
    out = io.BytesIO()
    whole = zipfile.ZipFile(io.BytesIO(b"".join(xlsx_chunks(HEADINGS, ROWS))))
    victim = rng.choice([*whole.namelist(), *["xl/worksheets/sheet1.xml"] * 5])
    with zipfile.ZipFile(out, "w") as archive:
        for name in whole.namelist():
            part = whole.read(name)
            archive.writestr(name, mutate(part, rng) if name == victim else part)
    return out.getvalue()


def outcome_of(data):
    try:
        with read_table(io.BytesIO(data), COLUMNS) as table:
            rows = list(table)
    except TableError as refusal:
        return str(refusal)
    return rows


@pytest.mark.parametrize("damage", [damaged_text, damaged_archive, damaged_part])
def test_a_damaged_file_gives_rows_or_a_refusal(damage):
    outcomes = [outcome_of(damage(random.Random(seed))) for seed in range(CASES)]
    refusals = [each for each in outcomes if isinstance(each, str)]
    cells = [
        c for each in outcomes if isinstance(each, list) for r in each for c in r.cells.values()
    ]
    assert refusals
    assert all(refusal.endswith(".") for refusal in refusals)
    assert cells
    # A database takes neither a NUL nor half a surrogate pair.
    assert b"\0" not in "".join(cells + refusals).encode()


def test_a_damaged_time_gives_a_value_or_a_value_error():
    rng, zone = random.Random(0), ZoneInfo("America/Los_Angeles")
    moments, lengths = [], []
    for _ in range(10 * CASES):
        _, start, length = (
            mutate(str(cell).encode(), rng).decode(errors="replace") for cell in rng.choice(ROWS)
        )
        with suppress(ValueError):
            moments += instants(parse_moment(start), zone)
        with suppress(ValueError):
            lengths.append(parse_duration(length, timedelta(minutes=1)))
    assert 1969 <= min(moments).year <= max(moments).year <= 2200
    assert min(lengths) >= timedelta()
