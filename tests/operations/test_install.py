"""Installs as a user would, so it needs the package index."""

import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress

import pytest
import requests

from tests.needs import missing
from tests.processes import Process, Visitor, free_port
from tests.processes.stack import CHECKOUT

PACKAGES = ("diversion", "notifications", "portal")

pytestmark = [pytest.mark.processes, pytest.mark.timeout(900)]


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=outside(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def outside(**more):
    ours = ("DJANGO_SETTINGS_MODULE", "PYTHONPATH")
    return {name: value for name, value in os.environ.items() if name not in ours} | more


def assert_the_demo_is_styled(programs, folder):
    port = free_port()
    url = f"http://127.0.0.1:{port}"

    def ready():
        with suppress(requests.RequestException):
            return requests.get(f"{url}/health/live", timeout=15).ok
        return False

    # The demo must ignore a real portal's database and broker.
    real = {"DATABASE_URL": f"sqlite:///{folder}/real.sqlite3", "REDIS_URL": "not an address"}
    environment = outside(DIVERSION_HOME=str(folder / "home"), **real)
    command = [programs / "diversion-portal", "demo", "--port", port]
    demo = Process(command, folder / "demo.log", ready=ready, env=environment, cwd=folder)
    try:
        demo.start(wait=False).wait_until_ready(400)  # It first acts out months of history.
        visitor = Visitor(url).get("/")
        assert "demo" in visitor.text.lower()
        sheets = [link["href"] for link in visitor.page.select("link[rel=stylesheet]")]
        assert sheets
        for sheet in sheets:
            assert visitor.get(sheet).response.headers["Content-Type"].startswith("text/css")
        assert demo.stop() == 0
    finally:
        demo.kill()
    assert not (folder / "real.sqlite3").exists()


def commit_a_copy(folder):
    """The files as they stand, committed or not, in a repository of their own."""
    run("git", "init", "--quiet", folder, cwd=CHECKOUT)
    git = ["git", f"--git-dir={folder / '.git'}", f"--work-tree={CHECKOUT}"]
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    run(*git, "add", "--all", cwd=CHECKOUT)
    run(*git, *author, "commit", "--quiet", "--no-gpg-sign", "--message=Copy", cwd=CHECKOUT)
    run("git", "reset", "--quiet", "--hard", cwd=folder)
    return folder


def test_the_demo_runs_from_a_wheel_and_from_a_git_url(tmp_path):
    if not shutil.which("git"):
        missing("git")
    source = commit_a_copy(tmp_path / "source")
    programs = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    pip = [programs / "python", "-m", "pip"]

    run(*pip, "wheel", "--no-deps", source, cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    tracked = run("git", "ls-files", *PACKAGES, cwd=source).splitlines()
    assert set(tracked) - set(zipfile.ZipFile(wheel).namelist()) == set()
    run(*pip, "install", "-c", CHECKOUT / "constraints.txt", wheel, cwd=tmp_path)
    version = run(programs / "diversion-portal", "--version", cwd=tmp_path).strip()
    assert f"-{version}-" in wheel.name
    assert_the_demo_is_styled(programs, tmp_path)

    run(*pip, "uninstall", "--yes", "diversion-portal", cwd=tmp_path)
    run(*pip, "install", f"git+{source.as_uri()}", cwd=tmp_path)
    assert_the_demo_is_styled(programs, tmp_path)
