"""`make test`: the suite on SQLite, and again on PostgreSQL if one answers.

Browser tests run in the first pass. So do those that start real processes, which bring their own
databases.
"""

import os
import subprocess
import sys

import psycopg

LOCAL_SERVERS = ("postgres:///postgres", "postgres://postgres@127.0.0.1/postgres")
# One more than the cores, since the drills spend much of their time waiting.
WORKERS = min((os.cpu_count() or 1) + 1, 4)
PYTEST = [sys.executable, "-m", "pytest", "-q", f"--numprocesses={WORKERS}"]


def find_postgres():
    """A server on which tests may create their own databases. They touch no other."""
    named = os.environ.get("TEST_DATABASE_URL")
    for url in [named] if named else LOCAL_SERVERS:
        try:
            with psycopg.connect(url, connect_timeout=3) as server:
                query = "SELECT rolcreatedb OR rolsuper FROM pg_roles WHERE rolname = current_user"
                if server.execute(query).fetchone()[0]:
                    return url
        except psycopg.OperationalError:
            continue
    return None


def run(title, markers, database_url):
    print(f"\nTests on {title}", flush=True)
    environment = os.environ | {"DATABASE_URL": database_url}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    command = [*PYTEST, "--dist=worksteal", "-m", markers, *sys.argv[1:]]
    return subprocess.run(command, env=environment).returncode == 0


def main():
    passed = run("SQLite, in the browser, and with real processes", "not postgres", "")
    if url := find_postgres():
        return run("PostgreSQL", "not browser and not processes and not sqlite", url) and passed
    required = os.environ.get("CI") == "true" or "TEST_DATABASE_URL" in os.environ
    print(
        f"\n{'FAILED' if required else 'Skipped'}: the tests on PostgreSQL. No server answered "
        "that lets this account create databases. TEST_DATABASE_URL names one."
    )
    return passed and not required


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
