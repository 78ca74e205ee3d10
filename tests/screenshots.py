"""`make screenshots`: retakes the README's pictures from a fresh demo."""

import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.processes.process import Process, eventually, free_port

CHECKOUT = Path(__file__).resolve().parents[1]
IMAGES = CHECKOUT / "docs" / "images"


def become(page, county, role):
    page.goto("/demo/")
    page.get_by_role("link", name=county).click()
    page.get_by_role("button", name=role).click()


def take_pictures(page):
    become(page, "Los Angeles", "Duty officer")
    page.get_by_role("link", name="Board", exact=True).click()
    page.wait_for_selector("html[data-connection=live]")
    page.screenshot(path=IMAGES / "board.png")

    become(page, "Riverside", "Charge nurse")
    page.get_by_role("link", name="Get signatures").click()
    page.screenshot(path=IMAGES / "signing.png")


def main():
    port = free_port()
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        command = [sys.executable, CHECKOUT / "manage.py", "demo", "--port", port]
        demo = Process(command, Path(home, "demo.log"), env=os.environ | {"DIVERSION_HOME": home})
        demo.start()
        try:
            eventually(lambda: "Serving at" in demo.log, "the demo to start", seconds=300)
            chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=chromium)
            size = {"width": 1440, "height": 920}
            take_pictures(browser.new_page(base_url=f"http://127.0.0.1:{port}", viewport=size))
        finally:
            demo.kill()


if __name__ == "__main__":
    main()
