import gzip
import sqlite3
import threading
from contextlib import closing

import psycopg
import pytest
from django.db import connection

from diversion.ledger import log
from portal.operations.backups import archive, writing
from tests.operations import used_portal
from tests.processes import Stack

OWN_KEY = "the-operator's-own-key-" + "0123456789" * 3


@pytest.mark.processes
def test_a_hospital_grows_into_a_county_and_back(tmp_path):
    first, second = tmp_path / "first.backup", tmp_path / "second.backup"
    with (
        Stack(tmp_path / "hospital", embedded=True) as hospital,
        Stack(tmp_path / "county") as county,
        Stack(tmp_path / "spare", embedded=True) as spare,
    ):
        hospital.run("setup")
        hospital.call(used_portal.work_a_shift)
        hospital.run("backup", first)
        rows = hospital.call(used_portal.every_row)
        assert used_portal.AUTHENTICATOR_SECRET.encode() not in gzip.decompress(first.read_bytes())

        county.run("setup")
        refused = county.run("restore", first, check=False, SECRET_KEY=OWN_KEY)
        assert refused.returncode
        assert "Unset SECRET_KEY" in refused.stderr
        county.run("restore", first)
        assert county.call(used_portal.every_row) == rows
        story = county.call(used_portal.story)
        assert story["authenticator"] == used_portal.AUTHENTICATOR_SECRET
        assert story["attachment"] == used_portal.ATTACHMENT.hex()
        assert county.call(used_portal.carry_on) == ("ended", "pending")
        with (
            psycopg.connect(county.postgres.url) as database,
            pytest.raises(psycopg.IntegrityError, match="append-only"),
        ):
            database.execute("DELETE FROM ledger_event")

        refused = county.run("restore", first, check=False)
        assert refused.returncode
        assert "has data" in refused.stderr

        county.run("backup", second)
        spare.run("restore", second)
        assert spare.call(used_portal.every_row) == county.call(used_portal.every_row) != rows
        assert spare.run("verify_log").stdout == county.run("verify_log").stdout


@pytest.mark.processes
def test_a_refused_restore_leaves_nothing_behind(tmp_path):
    good, damaged = tmp_path / "good.backup", tmp_path / "damaged.backup"
    with Stack(tmp_path / "old", embedded=True, SECRET_KEY=OWN_KEY) as old:
        old.run("setup")
        old.run("backup", good)
    assert OWN_KEY.encode() not in gzip.decompress(good.read_bytes())
    damaged.write_bytes(good.read_bytes()[:-20])
    with Stack(tmp_path / "new", embedded=True) as new:
        for path, cause in [
            (damaged, "damaged or cut short"),
            (tmp_path / "missing", "No such file"),
            (good, "Set SECRET_KEY"),
        ]:
            refused = new.run("restore", path, check=False)
            assert refused.returncode
            assert cause in refused.stderr
            assert "Traceback" not in refused.stderr
        with closing(sqlite3.connect(new.home / "portal.sqlite3")) as database:
            assert database.execute("SELECT name FROM sqlite_master").fetchall() == []
        assert "log verifies" in new.run("restore", good, SECRET_KEY=OWN_KEY).stdout


@pytest.mark.django_db(transaction=True)
def test_an_act_during_a_backup_neither_waits_nor_shows_in_it(tmp_path, monkeypatch):
    def act(summary):
        with log.exclusive():
            log.record("test.acted", summary, actor=None)
        connection.close()

    def write_after_an_act(path, records, write=archive.write):
        meanwhile = threading.Thread(target=act, args=["During the backup"])
        meanwhile.start()
        meanwhile.join(20)
        assert not meanwhile.is_alive()
        write(path, records)

    act("Before the backup")
    monkeypatch.setattr(archive, "write", write_after_an_act)
    manifest = writing.back_up(tmp_path / "portal.backup")

    content = gzip.decompress((tmp_path / "portal.backup").read_bytes())
    assert b"Before the backup" in content
    assert b"During the backup" not in content
    assert log.head().seq == manifest.head.seq + 1


@pytest.mark.django_db(transaction=True)
def test_no_session_can_be_taken_from_a_backup(tmp_path, client, mercy):
    client.force_login(mercy.charge_nurse)
    writing.back_up(tmp_path / "portal.backup")
    content = gzip.decompress((tmp_path / "portal.backup").read_bytes())
    assert mercy.charge_nurse.email.encode() in content
    assert client.session.session_key.encode() not in content
