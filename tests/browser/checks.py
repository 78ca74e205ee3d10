"""What every page must pass, and ways to watch someone use it."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

PHONE, DESK = 375, 1440
WIDTHS = (PHONE, DESK)

_WCAG_22_AA = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]},
    "resultTypes": ["violations"],
}


def assert_sound(page, name=None):
    """No WCAG 2.2 AA violation, no console error and no sideways scroll, at the present width.

    With SCREENSHOTS naming a folder, a page that is given a `name` is pictured there.
    """
    page.wait_for_load_state()
    if name and (folder := os.environ.get("SCREENSHOTS")):
        path = Path(folder) / f"{name}-{page.viewport_size['width']}.png"
        page.screenshot(path=path, full_page=True, caret="initial")
    overflow = page.evaluate("document.documentElement.scrollWidth - innerWidth")
    assert overflow <= 0, f"{page.url} scrolls sideways by {overflow} px"
    # Axe arrives through the debugging protocol, so the page's own policy stays in force. It
    # must not fetch stylesheets, which it would do by a request of the page's.
    results = Axe().run(page, options={**_WCAG_22_AA, "preload": 0})
    assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
    # Last, since console messages arrive a moment after their cause.
    assert page.problems == [], f"{page.url}: {page.problems}"


def assert_sound_at_both_widths(page, name=None):
    size = page.viewport_size
    for width in WIDTHS:
        page.set_viewport_size({**size, "width": width})
        assert_sound(page, name)
    page.set_viewport_size(size)


def count_clicks(page):
    """A list that grows with each real press of the pointer, across page loads."""
    clicks = []
    page.expose_function("reportClick", clicks.append)
    listen = "addEventListener('pointerdown', e => { reportClick(e.target.tagName) }, true)"
    page.add_init_script(listen)
    page.evaluate(listen)
    return clicks


def tab_to(page, target):
    """Press Tab until `target` has the focus."""
    for _ in range(60):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")
