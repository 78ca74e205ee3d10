import gzip
from datetime import UTC, datetime, timedelta

import pytest

from portal.operations.backups import archive
from portal.operations.backups.archive import BackupError
from portal.operations.backups.manifest import Manifest

RECORDS = [{"table": "t"}, *([number, "Señora\n\u2028"] for number in range(20))]
GZIP_HEADER_BYTES = 10  # Holds a time and flags that nothing reads.


@pytest.fixture
def backup(tmp_path):
    path = tmp_path / "portal.backup"
    archive.write(path, RECORDS)
    return path


def test_it_reads_back_as_written_and_is_private(backup):
    assert list(archive.read(backup)) == RECORDS
    assert backup.stat().st_mode & 0o077 == 0


def test_times_keep_their_microseconds(backup):
    archive.write(backup, [[datetime(2026, 1, 2, 3, 4, 5, 6, UTC), timedelta(microseconds=7)]])
    assert list(archive.read(backup)) == [
        ["2026-01-02T03:04:05.000006+00:00", "P0DT00H00M00.000007S"]
    ]


def test_any_changed_byte_or_missing_end_is_refused(backup):
    whole = backup.read_bytes()
    cut = [whole[:length] for length in range(len(whole))]
    changed = [
        whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]
        for at in range(GZIP_HEADER_BYTES, len(whole))
    ]
    for damaged in (*cut, *changed, whole + b"more"):
        backup.write_bytes(damaged)
        with pytest.raises(BackupError, match="damaged"):
            archive.check(backup)


def test_an_edit_is_refused_even_when_packed_again(backup):
    backup.write_bytes(gzip.compress(gzip.decompress(backup.read_bytes()).replace(b"[7,", b"[8,")))
    with pytest.raises(BackupError, match="damaged"):
        archive.check(backup)


def test_a_failed_backup_leaves_the_last_good_one(backup):
    def until_the_disk_fills():
        yield [1]
        raise OSError("full")

    with pytest.raises(OSError, match="full"):
        archive.write(backup, until_the_disk_fills())
    assert list(backup.parent.iterdir()) == [backup]
    assert list(archive.read(backup)) == RECORDS


def test_it_never_replaces_another_kind_of_file(tmp_path):
    database = tmp_path / "portal.sqlite3"
    database.write_bytes(b"SQLite format 3")
    with pytest.raises(BackupError, match="not a backup"):
        archive.write(database, RECORDS)
    assert database.read_bytes() == b"SQLite format 3"


def test_data_from_a_newer_version_is_refused():
    manifest = Manifest.model_construct(migrations=[("ledger", "9999_not_written_yet")])
    with pytest.raises(BackupError, match="newer version"):
        manifest.tables()
