import os
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

from notifications.watchdog import note_sweep
from tests.browser.checks import DESK
from tests.browser.server import serving
from tests.needs import missing

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
PATIENCE_MS = 20_000


def pytest_itemcollected(item):
    if item.path.is_relative_to(Path(__file__).parent):
        item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def chromium(django_db_setup):
    """One browser for the package: Playwright holds an event loop that other tests must not see."""
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSER_NAMES)), None)
    if path is None:
        missing("Chromium, on PATH or named by CHROMIUM")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # That loop makes Django take the tests' own queries for asynchronous ones.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        browser = playwright.chromium.launch(
            executable_path=path, args=QUIET, chromium_sandbox=not as_root
        )
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture(scope="package")
def server(django_db_setup):
    with serving() as running:
        yield running


def _session_cookie(person, url):
    client = Client()
    client.force_login(person)
    name = settings.SESSION_COOKIE_NAME
    return {"name": name, "value": client.cookies[name].value, "url": url}


def _collect_problems(page):
    problems = []
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("console", lambda line: line.type == "error" and problems.append(line.text))
    return problems


@pytest.fixture
def visit(chromium, server, transactional_db):
    """Open a page as a person (or as nobody), each time in a browser profile of its own.

    `page.problems` collects its console errors.
    """
    contexts = []
    note_sweep()

    def open_page(person, path="/", *, width=DESK, javascript=True):
        context = chromium.new_context(
            base_url=server.url,
            viewport={"width": width, "height": 900},
            java_script_enabled=javascript,
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        if person is not None:
            context.add_cookies([_session_cookie(person, server.url)])
        page = context.new_page()
        page.problems = _collect_problems(page)
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    server.drain()
