"""The backup file: gzipped lines of JSON.

After a line that names the format come the manifest, each table's heading and rows, and last a
SHA-256 of everything before it.
"""

import gzip
import hashlib
import json
import os
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.utils.duration import duration_iso_string

FORMAT = b'"diversion-portal backup 1"\n'


class BackupError(Exception):
    """Says why a backup can't be written or restored, and what to do."""


def write(path: Path, records: Iterable[object]) -> None:
    """Only a whole backup ever appears at `path`, and only its owner can read it."""
    if path.exists() and not _replaceable(path):
        raise BackupError(f"{path} exists and is not a backup. Choose another name.")
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}-", delete=False) as draft:
        try:
            digest = hashlib.sha256(FORMAT)
            with gzip.GzipFile("", "wb", compresslevel=3, fileobj=draft) as packed:
                packed.write(FORMAT)
                for line in map(_line, records):
                    digest.update(line)
                    packed.write(line)
                packed.write(_line(digest.hexdigest()))
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).replace(path)
        finally:
            Path(draft.name).unlink(missing_ok=True)


def check(path: Path) -> None:
    """Read the whole file, and refuse it unless it is exactly what was written."""
    for _ in _lines(path):
        pass


def read(path: Path) -> Iterator[Any]:
    return map(json.loads, _lines(path))


def _lines(path: Path) -> Iterator[bytes]:
    damaged = BackupError(f"{path} is damaged or cut short. Use another backup.")
    digest = hashlib.sha256(FORMAT)
    try:
        with gzip.open(path) as packed:
            if not _opens_as_backup(packed):
                raise BackupError(f"{path} is not a backup, or its beginning is damaged.")
            line = packed.readline()
            for following in packed:
                digest.update(line)
                yield line
                line = following
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise damaged from None
    if line != _line(digest.hexdigest()):
        raise damaged


def _opens_as_backup(packed: gzip.GzipFile) -> bool:
    try:
        return packed.read(len(FORMAT)) == FORMAT
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False


def _replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    with gzip.open(path) as packed:
        return path.stat().st_size == 0 or _opens_as_backup(packed)


def _as_text(value: object) -> str:
    """The form that a field's `to_python` reads back. Django's encoder would drop microseconds."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return str(value)


_ENCODER = json.JSONEncoder(separators=(",", ":"), default=_as_text)


def _line(record: object) -> bytes:
    return f"{_ENCODER.encode(record)}\n".encode()
