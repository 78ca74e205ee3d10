"""What each release wrote must open in this one, with nothing lost."""

import gzip
import json
import sqlite3
from collections import Counter
from contextlib import closing

import pytest
from django.apps import apps

from tests.operations import used_portal
from tests.processes import Stack
from tests.upgrade.write_fixture import RELEASES, SECRET_KEY

pytestmark = pytest.mark.processes


@pytest.fixture(params=sorted(folder.name for folder in RELEASES.iterdir()))
def release(request):
    return RELEASES / request.param


def columns_by_table(database):
    tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
    return {
        table: [column[1] for column in database.execute(f'PRAGMA table_info("{table}")')]
        for (table,) in tables
        if not table.startswith("sqlite_")
    }


def rows(database, table, columns):
    names = ", ".join(f"[{column}]" for column in columns)
    return Counter(database.execute(f'SELECT {names} FROM "{table}"'))


def assert_it_goes_on(stack, release):
    assert stack.call(used_portal.story) == json.loads((release / "story.json").read_text())
    assert stack.call(used_portal.carry_on) == ("ended", "pending")
    stack.run("verify_log")


def test_its_database_migrates(release, tmp_path):
    with Stack(tmp_path, embedded=True, SECRET_KEY=SECRET_KEY) as stack:
        stack.home.mkdir()
        with closing(sqlite3.connect(stack.home / "portal.sqlite3")) as database:
            database.executescript(
                gzip.decompress((release / "portal.sql.gz").read_bytes()).decode()
            )
            old = columns_by_table(database)
            before = {table: rows(database, table, columns) for table, columns in old.items()}

            stack.run("migrate")

            # A migration that moves data on purpose must say here where the data went.
            for table, columns in old.items():
                assert before[table] <= rows(database, table, columns), table
            # This fails if a migration was edited after the release had applied it.
            new = columns_by_table(database)
            for model in apps.get_models(include_auto_created=True):
                fields = model._meta.concrete_model._meta.local_concrete_fields
                assert {field.column for field in fields} == set(new[model._meta.db_table])
        stack.run("setup")
        assert_it_goes_on(stack, release)


def test_its_backup_restores_and_migrates_on_postgresql(release, tmp_path):
    with Stack(tmp_path, SECRET_KEY=SECRET_KEY) as stack:
        stack.run("restore", release / "portal.backup")
        assert_it_goes_on(stack, release)
