"""`make upgrade-fixture`: store a used portal as this version writes it.

Run it for each release, and never change a folder that an earlier release wrote.
"""

import gzip
import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import django

from portal import __version__
from tests.processes import Stack

RELEASES = Path(__file__).parent / "releases"
SECRET_KEY = "only-for-stored-releases-" + "0123456789" * 3


def main():
    from tests.operations import used_portal  # Its models need Django set up.

    folder = RELEASES / __version__
    folder.mkdir(parents=True, exist_ok=True)
    with (
        TemporaryDirectory() as scratch,
        Stack(scratch, embedded=True, SECRET_KEY=SECRET_KEY) as stack,
    ):
        stack.run("setup")
        stack.call(used_portal.work_a_shift)
        stack.run("backup", folder / "portal.backup")
        story = json.dumps(stack.call(used_portal.story), indent=2)
        (folder / "story.json").write_text(f"{story}\n")
        with closing(sqlite3.connect(stack.home / "portal.sqlite3")) as database:
            (folder / "portal.sql.gz").write_bytes(
                gzip.compress("\n".join(database.iterdump()).encode())
            )
    print(f"Wrote {folder}")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    main()
